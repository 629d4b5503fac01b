//! An arm with three joints, on the matrix stack: `cargo run --release --example robot`.

use rasterlab::Rgba;
use rasterlab::canvas::Font;
use rasterlab::gl::{Compare, Gl, Light, MatrixMode, Mesh, ShadeModel};
use rasterlab::glam::{Vec3, dvec2};
use rasterlab::window::{self, App, Special, Window};

struct Robot {
    gl: Gl,
    /// Of the base, and then of the shoulder, the elbow and the wrist.
    angles: [f32; 4],
    chosen: usize,
}

impl App for Robot {
    fn start(&mut self, _: &mut Window) {
        self.gl.clear_color(Rgba::hex(0x202428));
        self.gl.depth_test(Some(Compare::Less));
        self.gl.shade_model(ShadeModel::Phong);
        self.gl.lighting(true);
        self.gl.color_material(true);
        self.gl.light(0, Some(Light::directional([0.4, 0.6, 1.0])));
    }

    fn reshape(&mut self, _: &mut Window, width: u32, height: u32) {
        self.gl.resize(width, height);
        self.gl.matrix_mode(MatrixMode::Projection);
        self.gl.load_identity();
        self.gl.perspective(40.0, width as f32 / height as f32, 1.0, 50.0);
        self.gl.matrix_mode(MatrixMode::ModelView);
    }

    fn display(&mut self, window: &mut Window) {
        let gl = &mut self.gl;
        let (cube, hinge) = (Mesh::cube(1.0), Mesh::sphere(0.33, 32));
        let block = |gl: &mut Gl, size: Vec3| {
            gl.color(Rgba::hex(0xc9ced6));
            gl.with_matrix(|gl| {
                gl.translate(Vec3::Y * size.y / 2.0);
                gl.scale(size);
                gl.draw(&cube);
            });
            // What follows stands on the block's far end.
            gl.translate(Vec3::Y * size.y);
        };
        gl.clear();
        gl.load_identity();
        gl.look_at([0.0, 4.0, 9.0], [0.0, 2.0, 0.0], Vec3::Y);
        gl.rotate(self.angles[0], Vec3::Y);
        block(gl, Vec3::new(1.8, 0.3, 1.8));
        for (joint, length) in [(1, 2.0), (2, 1.6), (3, 0.8)] {
            gl.rotate(self.angles[joint], Vec3::Z);
            gl.color(Rgba::hex(if joint == self.chosen { 0xffa030 } else { 0x4a86e8 }));
            gl.draw(&hinge);
            block(gl, Vec3::new(0.3, length, 0.3));
        }
        let help = "1, 2, 3: choose a joint     Up, Down: bend it     Left, Right: turn the base";
        gl.canvas().text(help, dvec2(16.0, 28.0), &Font::default(), 17.0, Rgba::WHITE);
        window.present(gl.frame());
    }

    fn keyboard(&mut self, window: &mut Window, key: char) {
        if let Some(joint @ 1..=3) = key.to_digit(10) {
            self.chosen = joint as usize;
            window.post_redisplay();
        }
    }

    fn special(&mut self, window: &mut Window, key: Special) {
        match key {
            Special::Left => self.angles[0] -= 5.0,
            Special::Right => self.angles[0] += 5.0,
            Special::Up => self.angles[self.chosen] += 5.0,
            Special::Down => self.angles[self.chosen] -= 5.0,
            Special::Escape => window.quit(),
            _ => {}
        }
        window.post_redisplay();
    }
}

fn main() -> rasterlab::Result<()> {
    window::run("Robot", 800, 600, Robot { gl: Gl::new(800, 600), angles: [20.0, 25.0, -80.0, -45.0], chosen: 1 })?;
    Ok(())
}
