//! A marker in the picture for each light, by which it can be dragged.
//!
//! The [`Plotter`] takes points of the world to the screen, which is measured in egui's points. The [`Pass`] lends the
//! viewer's state, and takes the edits and commands that the user asks for. The [`Moment`] is the scene and the camera
//! that the picture shows.

use super::lights::{EditableLights, MAX_SHOWN, shortened};
use super::pass::{Moment, Pass};
use super::plotter::Plotter;
use super::widgets::{dragged_to, handle};
use crate::limits;
use crate::scene::Light;
use crate::scene::light::LightKind;
use crate::scene::scene_bounds::SceneBounds;
use crate::viewer::history::Gesture;
use crate::window::theme::{ACCENT, INK, PAPER};
use egui::{Align2, Color32, FontId, Pos2, Rect, Stroke, Ui, Vec2};
use glam::{DAffine3, DVec3};

/// A directional light is nowhere, so its marker is put this many radii of the scene from its centre.
const DIRECTIONAL_DISTANCE: f64 = 0.9;
/// The line that shows a light's direction is this many radii of the scene long.
const DIRECTION_LENGTH: f64 = 0.25;
/// The radius of a marker, in points.
const RADIUS: f32 = 9.0;
/// The side of the square by which it is dragged.
const HANDLE_SIDE: f32 = 22.0;
/// A marker stays this many points inside the viewport.
const EDGE_MARGIN: f32 = 12.0;
/// A marker that is brighter than this, from 0 to 1, has its number in black.
const BRIGHT: f32 = 0.4;

/// A light as it is shown in the world.
struct Marker {
    /// The transform from the space that the light's own position and direction are in.
    world_from_light: DAffine3,
    /// Where the marker is, in world space.
    position: DVec3,
    /// The unit direction in which it shines, unless it shines every way.
    direction: Option<DVec3>,
    color: Color32,
}

/// Paints a numbered disc for each light. Dragging one moves its light, at the depth that the disc has.
pub(super) fn show(pass: &mut Pass, ui: &Ui, plotter: &Plotter, moment: &Moment) {
    let scene = pass.scene();
    let bounds = &moment.flat.framing;
    for (index, light) in EditableLights::of(&scene.world).lights.iter().enumerate().take(MAX_SHOWN) {
        let marker = Marker::of(light, pass, plotter, bounds);
        marker.paint_direction(plotter, bounds);

        // A light that is out of view waits at the edge, where it can still be dragged. One that is behind the eye gets
        // no marker.
        let Some(projected) = plotter.project(marker.position) else { continue };
        let inside = plotter.area.shrink(EDGE_MARGIN);
        let center = projected.max(inside.min).min(inside.max);
        let rim = if index == pass.state.interface.chosen_light { ACCENT } else { PAPER };
        let number = index + 1;
        marker.paint_disc(plotter, center, number, rim);

        // A press chooses the light for the panel, and a drag moves it. The `grip` is an invisible square over the
        // disc. `unproject` finds the point of the world that is under the pointer and as deep as the marker.
        let grip = handle(ui, &format!("Marker {number}"), Rect::from_center_size(center, Vec2::splat(HANDLE_SIDE)));
        if grip.is_pointer_button_down_on() {
            pass.state.interface.chosen_light = index;
        }
        if let Some(pointer) = dragged_to(&grip) {
            let moved = marker.light_at(light, plotter.unproject(pointer, marker.position), bounds);
            pass.edit(EditableLights::of(&scene.world).replace(index, moved), Gesture::Drag(grip.id));
        }
    }
}

impl Marker {
    /// The marker of a light at the present moment, in world space. A directional light has no position, so its marker
    /// stands off from the scene on the side that the light comes from. `scene` is the box and the sphere round the
    /// objects.
    fn of(light: &Light, pass: &Pass, plotter: &Plotter, scene: &SceneBounds) -> Self {
        // A light that follows the camera is given in eye space. `at` works out its keyframes for this moment, and
        // `carried` takes its position and its direction into the world.
        let world_from_eye = DAffine3::from_mat4(plotter.view.eye_from_world).inverse();
        let world_from_light = if light.follow_camera { world_from_eye } else { DAffine3::IDENTITY };
        let gamma = pass.scene().world.options.gamma;
        let in_world = light.at(pass.state.workspace.time(), gamma).carried(&world_from_light);

        let direction = in_world.direction.normalize_or_zero();
        let position = match light.kind {
            LightKind::Directional => scene.bounds.center() - direction * DIRECTIONAL_DISTANCE * scene.radius,
            LightKind::Point | LightKind::Spot => in_world.position,
        };
        let direction = if light.kind == LightKind::Point { None } else { Some(direction) };
        let [r, g, b] = in_world.color.bytes(gamma);
        Self { world_from_light, position, direction, color: Color32::from_rgb(r, g, b) }
    }

    /// Paints a short line from the marker in the direction that the light shines, if it has one. A marker that is out
    /// of view waits at the edge, and gets no line, which would not start from it.
    fn paint_direction(&self, plotter: &Plotter, scene: &SceneBounds) {
        if let Some(direction) = self.direction
            && plotter.project_visible(self.position).is_some()
        {
            let tip = self.position + direction * DIRECTION_LENGTH * scene.radius;
            plotter.line([self.position, tip], Stroke::new(2.0, self.color));
        }
    }

    /// Paints a disc of the light's colour, with its number in it and a rim round it.
    fn paint_disc(&self, plotter: &Plotter, center: Pos2, number: usize, rim: Color32) {
        let ink = if self.color.intensity() > BRIGHT { Color32::BLACK } else { INK };
        plotter.painter.circle(center, RADIUS, self.color, Stroke::new(2.0, rim));
        plotter.painter.text(center, Align2::CENTER_CENTER, number, FontId::monospace(11.0), ink);
    }

    /// The light whose marker would be at a point of the world. A directional one shines from there into the scene.
    fn light_at(&self, light: &Light, point: DVec3, scene: &SceneBounds) -> Light {
        // `shortened` rounds a vector to the digits of an `f32`, so that it reads well in a saved file.
        let light_from_world = self.world_from_light.inverse();
        let mut moved = light.clone();
        if light.kind == LightKind::Directional {
            let inwards = light_from_world.transform_vector3(scene.bounds.center() - point);
            // A marker at the very centre gives no direction, and then the light shines along −y.
            moved.direction = shortened(inwards.normalize_or(DVec3::NEG_Y));
        } else {
            // A drag that is seen edge-on can run off to infinity.
            let position = light_from_world.transform_point3(point);
            if position.abs().cmple(DVec3::splat(limits::MAX_COORDINATE)).all() {
                moved.position = shortened(position);
            }
        }
        moved
    }
}
