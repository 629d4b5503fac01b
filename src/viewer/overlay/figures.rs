//! The two lines at the foot of the panel, which say what the last frame took.
//!
//! A view is first drawn roughly, and then in *refining* passes until it is finished.

use crate::scene::options::Engine;
use crate::viewer::picture::Picture;
use crate::viewer::state::State;
use crate::window::theme;
use egui::{RichText, Ui};
use std::ops::Range;

/// What stands between two figures on a line.
const SEPARATOR: &str = "  ·  ";
/// What stands between the thousands of a number.
const THIN_SPACE: char = '\u{2009}';
/// The progress of a refining pass is shown only within this range. Outside it, none may be under way.
const UNDER_WAY: Range<f32> = 0.01..0.99;
/// The seconds after which that progress is shown anew.
const PROGRESS_INTERVAL: f32 = 0.25;

/// Shows how long the last picture took and how many triangles it had, with the progress of any finer one. Until the
/// first picture comes, it shows a spinner.
pub(super) fn show(state: &State, ui: &mut Ui) {
    let Some(picture) = &state.picture else {
        ui.spinner();
        return;
    };

    let mut timing = timing_of(picture);
    let is_refining = !picture.is_finished() && state.interface.drawing_error.is_none();
    if is_refining && let Some(render_thread) = &state.render_thread {
        let fraction = render_thread.mailbox.refined_fraction();
        if UNDER_WAY.contains(&fraction) {
            timing += &format!("{SEPARATOR}{:.0}%", 100.0 * fraction);
        }
        ui.ctx().request_repaint_after_secs(PROGRESS_INTERVAL);
    }

    ui.spacing_mut().item_spacing.y = 1.0;
    for line in [timing, triangles_of(picture)] {
        ui.add(egui::Label::new(RichText::new(line).small().color(theme::FAINT)).truncate());
    }
}

/// A line such as "4.2 ms · 1280×720 · 4 samples". A rough pass ends in the fraction of the size that it was drawn at,
/// and any pass but the last has one sample for each pixel.
fn timing_of(picture: &Picture) -> String {
    let milliseconds = 1000.0 * picture.took.as_secs_f64();
    let [width, height] = picture.request.size;
    let samples = picture.renderer.scene.options.samples;
    let coarseness = picture.quality.coarseness;
    let quality = if coarseness > 1 {
        format!("1/{coarseness} size")
    } else if picture.is_finished() && samples > 1 {
        format!("{samples} samples")
    } else {
        "1 sample".to_owned()
    };
    format!("{milliseconds:.1} ms{SEPARATOR}{width}×{height}{SEPARATOR}{quality}")
}

/// A line such as "6 320 triangles, 3 100 in view". Only the rasterizer counts those in view. A cloud has its points
/// counted.
fn triangles_of(picture: &Picture) -> String {
    let flat = &picture.renderer.scene;
    let total = flat.triangles();
    if total == 0 {
        let points: usize = flat.objects().map(|instance| flat.shape(instance).mesh.points.len()).sum();
        if points > 0 {
            return format!("{} points", with_thousands(points as u64));
        }
    }

    // `picture.triangles` counts those that were not culled early. It adds up over the window's views, and so is held
    // to the total.
    let mut line = format!("{} triangles", with_thousands(total));
    if flat.options.engine == Engine::Raster {
        line += &format!(", {} in view", with_thousands(picture.triangles.min(total)));
    }
    line
}

/// Writes a number with a thin space between each three digits. It writes all but the last three by calling itself.
fn with_thousands(number: u64) -> String {
    if number < 1000 {
        return number.to_string();
    }
    format!("{}{THIN_SPACE}{:03}", with_thousands(number / 1000), number % 1000)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thousands_are_set_apart() {
        assert_eq!(with_thousands(999), "999");
        assert_eq!(with_thousands(12_003_040), "12\u{2009}003\u{2009}040");
    }
}
