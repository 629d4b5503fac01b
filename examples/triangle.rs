//! A first triangle: `cargo run --release --example triangle`.

use rasterlab::gl::{Gl, Primitive};
use rasterlab::window::{self, App, Window};

struct Triangle(Gl);

impl App for Triangle {
    fn reshape(&mut self, _: &mut Window, width: u32, height: u32) {
        self.0.resize(width, height);
    }

    fn display(&mut self, window: &mut Window) {
        self.0.clear();
        let mut triangle = self.0.begin(Primitive::Triangles);
        triangle.color([1.0, 0.0, 0.0]).vertex([-0.8, -0.8, 0.0]);
        triangle.color([0.0, 1.0, 0.0]).vertex([0.8, -0.8, 0.0]);
        triangle.color([0.0, 0.0, 1.0]).vertex([0.0, 0.8, 0.0]);
        triangle.end();
        window.present(self.0.frame());
    }
}

fn main() -> rasterlab::Result<()> {
    window::run("Triangle", 640, 480, Triangle(Gl::new(640, 480)))?;
    Ok(())
}
