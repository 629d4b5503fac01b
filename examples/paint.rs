//! A paint program on the canvas, with an egui toolbar: `cargo run --release --example paint`.

use rasterlab::canvas::{Canvas, Cap, Connectivity, Join, Stroke};
use rasterlab::glam::DVec2;
use rasterlab::window::{self, App, Button, Window, egui};
use rasterlab::{Frame, Rgba};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Tool {
    Brush,
    Line,
    Circle,
    Rectangle,
    Fill,
}

struct Paint {
    paper: Frame,
    tool: Tool,
    color: [u8; 3],
    width: f64,
    /// Where the pointer has been since its button went down.
    path: Vec<DVec2>,
}

impl Paint {
    /// The paper, with the shape that is being dragged.
    fn picture(&self) -> Frame {
        let mut picture = self.paper.clone();
        let (Some(&from), Some(&to)) = (self.path.first(), self.path.last()) else { return picture };
        let (mut canvas, color) = (Canvas::new(&mut picture), Rgba::rgb(self.color[0], self.color[1], self.color[2]));
        let pen = Stroke::new(self.width).join(Join::Round).cap(Cap::Round);
        match self.tool {
            Tool::Brush => canvas.stroke(&self.path, &pen, color),
            Tool::Line => canvas.stroke(&[from, to], &pen, color),
            Tool::Circle => canvas.circle(from, from.distance(to), color),
            Tool::Rectangle => canvas.fill_rectangle(from, to, color),
            Tool::Fill => canvas.span_fill(to, Connectivity::Four, color),
        }
        picture
    }
}

impl App for Paint {
    fn display(&mut self, window: &mut Window) {
        window.present(&self.picture());
    }

    fn mouse(&mut self, window: &mut Window, _: Button, pressed: bool, at: DVec2) {
        self.paper = self.picture();
        self.path = if pressed { vec![at] } else { Vec::new() };
        window.post_redisplay();
    }

    fn motion(&mut self, window: &mut Window, at: DVec2) {
        self.path.push(at);
        window.post_redisplay();
    }

    fn overlay(&mut self, window: &mut Window, ui: &mut egui::Ui) {
        egui::Window::new("Tools").resizable(false).show(ui.ctx(), |ui| {
            for tool in [Tool::Brush, Tool::Line, Tool::Circle, Tool::Rectangle, Tool::Fill] {
                ui.radio_value(&mut self.tool, tool, format!("{tool:?}"));
            }
            ui.color_edit_button_srgb(&mut self.color);
            ui.add(egui::Slider::new(&mut self.width, 1.0..=40.0).text("width"));
            if ui.button("Clear").clicked() {
                self.paper.fill(Rgba::WHITE);
                window.post_redisplay();
            }
        });
    }
}

fn main() -> rasterlab::Result<()> {
    let mut paper = Frame::new(1920, 1200);
    paper.fill(Rgba::WHITE);
    window::run(
        "Paint",
        960,
        640,
        Paint { paper, tool: Tool::Brush, color: [40, 90, 200], width: 6.0, path: Vec::new() },
    )?;
    Ok(())
}
