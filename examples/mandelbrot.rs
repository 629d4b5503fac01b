//! A Mandelbrot explorer: `cargo run --release --example mandelbrot`. Drag to move, and turn the wheel to zoom.

use rasterlab::Rgba;
use rasterlab::canvas::fractal::mandelbrot;
use rasterlab::glam::{DVec2, Vec3, dvec2};
use rasterlab::window::{self, App, Button, Window};
use rayon::prelude::*;

struct Explorer {
    /// The complex number at the window's top left.
    corner: DVec2,
    /// The side of a pixel in the complex plane.
    pixel: f64,
    pointer: DVec2,
}

fn color(steps_to_escape: u32) -> Rgba {
    let phase = Vec3::new(3.0, 3.5, 4.1) + (steps_to_escape as f32).sqrt() * 0.7;
    (phase.map(f32::cos) * 0.5 + 0.5).into()
}

impl App for Explorer {
    fn display(&mut self, window: &mut Window) {
        // Finer detail takes more steps to tell apart.
        let (width, limit) = (window.width() as usize, (-25.0 * self.pixel.log2()).max(50.0) as u32);
        window.frame().pixels_mut().par_iter_mut().enumerate().for_each(|(index, pixel)| {
            let c = self.corner + dvec2((index % width) as f64, (index / width) as f64) * self.pixel;
            *pixel = mandelbrot(c, limit).map_or(Rgba::BLACK, color);
        });
        window.swap_buffers();
    }

    fn mouse(&mut self, _: &mut Window, _: Button, _: bool, at: DVec2) {
        self.pointer = at;
    }

    fn motion(&mut self, window: &mut Window, at: DVec2) {
        self.corner -= (at - self.pointer) * self.pixel;
        self.pointer = at;
        window.post_redisplay();
    }

    fn wheel(&mut self, window: &mut Window, notches: f64, at: DVec2) {
        // The number under the pointer stays there.
        let zoomed = (self.pixel * 0.75f64.powf(notches)).clamp(1e-15, 0.01);
        self.corner += at * (self.pixel - zoomed);
        self.pixel = zoomed;
        window.post_redisplay();
    }
}

fn main() -> rasterlab::Result<()> {
    window::run("Mandelbrot", 800, 600, Explorer { corner: dvec2(-2.3, -1.2), pixel: 0.004, pointer: DVec2::ZERO })?;
    Ok(())
}
