//! What is drawn in the scene's own space: the axes, the selection, a measurement, and a pixel's rays.
//!
//! A [`Plotter`] takes points of the world to one *viewport*, a part of the window with a view of its own. Sizes on the
//! screen are in egui's points. The [`Pass`] lends the viewer's state, and takes the edits and commands that the user
//! asks for. The [`Moment`] is the scene and the camera that the picture shows.

use super::pass::{Moment, Pass};
use super::plotter::Plotter;
use super::widgets::{decimals_for, tag};
use super::{light_markers, tree};
use crate::inspect::{PixelHistory, Place};
use crate::integrator::RayKind;
use crate::math::Bounds;
use crate::render::layout;
use crate::scene::conventions::{Unit, after_number};
use crate::viewer::state::size_of;
use crate::window::theme::{ACCENT, ALARM, INK};
use egui::{Align2, Color32, FontId, Stroke, Ui, vec2};
use glam::DVec3;

/// One arm of the gizmo that shows which way the world's axes point.
#[derive(Clone, Copy)]
struct Axis {
    name: &'static str,
    direction: DVec3,
    color: Color32,
}

const AXES: [Axis; 3] = [
    Axis { name: "X", direction: DVec3::X, color: Color32::from_rgb(0xf2, 0x6d, 0x6d) },
    Axis { name: "Y", direction: DVec3::Y, color: Color32::from_rgb(0x7d, 0xd6, 0x7d) },
    Axis { name: "Z", direction: DVec3::Z, color: Color32::from_rgb(0x6c, 0xa9, 0xff) },
];
/// The gizmo's centre is this many points in from the right and the bottom of its viewport.
const GIZMO_INSET: f32 = 46.0;
/// The length of its arms, in points.
const GIZMO_ARM: f32 = 26.0;

/// The colour of a reflected ray.
const REFLECTED: Color32 = Color32::from_rgb(0x5c, 0xd6, 0xff);
/// The colour of a refracted ray.
const REFRACTED: Color32 = Color32::from_rgb(0x8c, 0xf0, 0x7a);
/// A hit shows its shadow rays to no more than this many lights.
const MAX_SHADOW_RAYS: usize = 8;
/// A shadow ray is drawn this many radii of the scene long.
const SHADOW_RAY_LENGTH: f64 = 0.15;

/// Paints over each viewport what is no part of the picture: the axes, the selection's box, the measurement, the
/// inspected pixel's history and the lights.
pub(super) fn show(pass: &mut Pass, ui: &Ui, moment: &Moment) {
    let plotters = plotters(pass, ui, moment);
    let selected = tree::selection_bounds(pass, &moment.flat).map(|selection| selection.bounds);
    let unit = pass.scene().world.unit();
    for plotter in &plotters {
        axes(plotter);
        // A box round everything would tell nothing.
        if let Some(bounds) = selected
            && bounds != moment.flat.bounds
        {
            outline(plotter, bounds);
        }
        measurement(plotter, &pass.state.tools.measured, unit);
        if let Some(inspection) = &pass.state.tools.inspection {
            pixel_history(plotter, &inspection.history, moment.flat.framing.radius);
        }
    }

    // Lights are dragged in the camera's own view, which is the last.
    if pass.shows_lights
        && !pass.state.workspace.is_outside()
        && let Some(plotter) = plotters.last()
    {
        light_markers::show(pass, ui, plotter, moment);
    }
}

/// A plotter for each of the views that the window is divided into. A view whose camera can take no picture gets none.
fn plotters(pass: &Pass, ui: &Ui, moment: &Moment) -> Vec<Plotter> {
    // The picture can be a frame behind the camera, and markers must stay with the picture.
    let camera = pass.state.picture.as_ref().map_or(&moment.camera, |picture| picture.camera());
    let mut plotters = Vec::new();
    for viewport in layout::viewports(&moment.flat, camera, size_of(pass.window)) {
        if let Ok(view) = viewport.view(&moment.flat) {
            plotters.push(Plotter::new(ui, &viewport, view));
        }
    }
    plotters
}

/// Paints the world's three axes in the corner of a viewport, turned as the camera sees them.
fn axes(plotter: &Plotter) {
    // Turn the axes into eye space, and paint them from the farthest to the nearest.
    let eye_from_world = plotter.view.eye_from_world;
    let mut axes = AXES.map(|axis| Axis { direction: eye_from_world.transform_vector3(axis.direction), ..axis });
    axes.sort_by(|a, b| a.direction.z.total_cmp(&b.direction.z));

    // Dropping z projects an axis on to the screen, where y runs down.
    let center = plotter.area.right_bottom() - vec2(GIZMO_INSET, GIZMO_INSET);
    for Axis { name, direction, color } in axes {
        let tip = center + GIZMO_ARM * vec2(direction.x as f32, -direction.y as f32);
        plotter.painter.line_segment([center, tip], Stroke::new(2.0, color));
        plotter.painter.circle_filled(tip, 8.0, color);
        plotter.painter.text(tip, Align2::CENTER_CENTER, name, FontId::monospace(11.0), Color32::BLACK);
    }
}

/// Paints the twelve edges of a box of the world, unless it is empty.
fn outline(plotter: &Plotter, bounds: Bounds) {
    if bounds.is_empty() {
        return;
    }
    let corners = bounds.corners();
    for [from, to] in Bounds::edges() {
        plotter.line([corners[from], corners[to]], Stroke::new(1.0, ACCENT));
    }
}

/// Paints the ends of the measurement, and once there are two, the line between them with its length in the scene's
/// unit.
fn measurement(plotter: &Plotter, points: &[DVec3], unit: Option<Unit>) {
    if let &[start, end] = points {
        plotter.line([start, end], Stroke::new(2.0, ACCENT));
        if let Some(middle) = plotter.project_visible(start.midpoint(end)) {
            let length = start.distance(end);
            let unit = after_number(unit);
            let text = format!("{length:.*}{unit}", decimals_for(length));
            tag(&plotter.painter, middle - vec2(0.0, 16.0), Align2::CENTER_CENTER, &text);
        }
    }
    for &point in points {
        plotter.dot(point, ACCENT);
    }
}

/// Paints the rays that were traced for a pixel, and the point that it shows. A ray that hits nothing is drawn one
/// radius of the scene long.
fn pixel_history(plotter: &Plotter, history: &PixelHistory, scene_radius: f64) {
    for ray in &history.rays {
        let color = match ray.kind {
            RayKind::Camera | RayKind::Transmitted => INK,
            RayKind::Reflected => REFLECTED,
            RayKind::Refracted => REFRACTED,
        };
        // A ray's `weight` is how much it adds to the pixel. The greater that is, the thicker the ray.
        let stroke = Stroke::new(1.0 + 1.5 * ray.weight.min(1.0), color);
        if let Some(hit) = &ray.hit {
            plotter.line([ray.origin, hit.position], stroke);
            shadow_rays(plotter, hit, scene_radius);
            plotter.dot(hit.position, color);
        } else {
            plotter.line([ray.origin, ray.origin + ray.direction.as_dvec3() * scene_radius], stroke);
        }
    }

    // Mark the first point of an object that is seen straight through the pixel.
    if let Some(place) = history.place() {
        plotter.dot(place.position, ACCENT);
    }
}

/// Paints a short line towards each light that a point faces, which is where N · L > 0. It is red if shadows leave none
/// of that light.
fn shadow_rays(plotter: &Plotter, hit: &Place, scene_radius: f64) {
    // A hit's `terms` have an entry for each light, in which `unshadowed` is the share of its red, green and blue that
    // shadows leave.
    for light in hit.terms.lights.iter().take(MAX_SHADOW_RAYS) {
        if light.n_dot_l > 0.0 {
            let color = if light.unshadowed.max_element() > 0.0 { ACCENT } else { ALARM };
            let end = hit.position + light.direction.as_dvec3() * scene_radius * SHADOW_RAY_LENGTH;
            plotter.line([hit.position, end], Stroke::new(1.0, color));
        }
    }
}
