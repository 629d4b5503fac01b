//! Three turning gears: `cargo run --release --example gears`. Drag to look round them.

use rasterlab::Rgba;
use rasterlab::gl::{Compare, Face, Gl, Light, Material, MatrixMode, Mesh, Primitive, ShadeModel};
use rasterlab::glam::{DVec2, Vec2, Vec3};
use rasterlab::window::{self, App, Button, Window};
use std::f32::consts::TAU;
use std::time::Duration;

/// Gears mesh if their radii are in proportion to their numbers of teeth.
const RADIUS_PER_TOOTH: f32 = 0.1;

fn gear(teeth: u32) -> Mesh {
    let radius = teeth as f32 * RADIUS_PER_TOOTH;
    // Four corners to a tooth: two on its tip, and two in the gap after it.
    let rim = |corner: u32| {
        let (along, out) = [(-0.12, 0.16), (0.12, 0.16), (0.33, -0.2), (0.67, -0.2)][corner as usize % 4];
        Vec2::from_angle(TAU * ((corner / 4) as f32 + along) / teeth as f32) * (radius + out)
    };
    Mesh::build(|mesh| {
        let mut quads = mesh.begin(Primitive::Quads);
        for corner in 0..4 * teeth {
            let (a, b) = (rim(corner), rim(corner + 1));
            let (c, d) = (b.normalize() * radius * 0.3, a.normalize() * radius * 0.3);
            let wall =
                |from: Vec2, to: Vec2| [from.extend(0.25), from.extend(-0.25), to.extend(-0.25), to.extend(0.25)];
            for quad in
                [[a, b, c, d].map(|p| p.extend(0.25)), [d, c, b, a].map(|p| p.extend(-0.25)), wall(a, b), wall(c, d)]
            {
                quads.normal((quad[2] - quad[0]).cross(quad[3] - quad[1]));
                quads.vertex(quad[0]).vertex(quad[1]).vertex(quad[2]).vertex(quad[3]);
            }
        }
    })
}

struct Gears {
    gl: Gl,
    large: Mesh,
    small: Mesh,
    view: Vec2,
    pointer: DVec2,
}

impl App for Gears {
    fn reshape(&mut self, _: &mut Window, width: u32, height: u32) {
        self.gl.resize(width, height);
        self.gl.matrix_mode(MatrixMode::Projection);
        self.gl.load_identity();
        self.gl.perspective(35.0, width as f32 / height as f32, 1.0, 50.0);
        self.gl.matrix_mode(MatrixMode::ModelView);
    }

    fn display(&mut self, window: &mut Window) {
        let (gl, turn) = (&mut self.gl, 30.0 * window.elapsed().as_secs_f32());
        gl.clear();
        gl.load_identity();
        gl.translate([0.0, 0.0, -13.0]);
        gl.rotate(self.view.y, Vec3::X);
        gl.rotate(self.view.x, Vec3::Y);
        for (mesh, place, angle, color) in [
            (&self.large, [-1.0, -1.0, 0.0], turn, 0xd9534a),
            (&self.small, [2.0, -1.0, 0.0], 18.0 - 2.0 * turn, 0x4caf72),
            (&self.small, [-1.0, 2.0, 0.0], -2.0 * turn, 0x4a86e8),
        ] {
            gl.material(Face::Front, Material::plastic(Rgba::hex(color)));
            gl.with_matrix(|gl| {
                gl.translate(place);
                gl.rotate(angle, Vec3::Z);
                gl.draw(mesh);
            });
        }
        window.present(gl.frame());
    }

    fn timer(&mut self, window: &mut Window, id: u32) {
        window.post_redisplay();
        window.set_timer(Duration::from_millis(16), id);
    }

    fn mouse(&mut self, _: &mut Window, _: Button, _: bool, at: DVec2) {
        self.pointer = at;
    }

    fn motion(&mut self, _: &mut Window, at: DVec2) {
        self.view += (at - self.pointer).as_vec2() * 0.4;
        self.pointer = at;
    }

    fn start(&mut self, window: &mut Window) {
        self.gl.clear_color(Rgba::hex(0x202428));
        self.gl.depth_test(Some(Compare::Less));
        self.gl.shade_model(ShadeModel::Phong);
        self.gl.lighting(true);
        self.gl.light(0, Some(Light::point([4.0, 6.0, 0.0])));
        window.set_timer(Duration::ZERO, 0);
    }
}

fn main() -> rasterlab::Result<()> {
    let (gl, view) = (Gl::new(800, 600), Vec2::new(25.0, 15.0));
    window::run("Gears", 800, 600, Gears { gl, large: gear(20), small: gear(10), view, pointer: DVec2::ZERO })?;
    Ok(())
}
