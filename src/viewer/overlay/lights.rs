//! The panel's section for the lights.
//!
//! The [`Pass`] lends the viewer's state, and takes the edits and commands that the user asks for. The [`Moment`] is
//! the scene and the camera that the picture shows.

use super::form::{Edited, Form};
use super::pass::{Moment, Pass};
use crate::math::projection::upright_frame;
use crate::scene::light::LightKind;
use crate::scene::{Edit, FlatScene, Key, Light, World};
use crate::scene_file::value::short;
use crate::viewer::history::Gesture;
use egui::Ui;
use glam::DVec3;

/// No more than this many lights get a button and a marker.
pub(super) const MAX_SHOWN: usize = 64;

/// The lights that the overlay offers for editing, and the edits that change them.
///
/// A scene with no lights is lit by the default set. The user sees those as the scene's lights, so the first edit to
/// any of them makes them all the scene's own.
pub(super) struct EditableLights {
    pub lights: Vec<Light>,
    /// Whether they are the default lights, and so not yet the scene's own.
    are_the_default_set: bool,
}

impl EditableLights {
    /// The lights of a world. It gets the default set only if it has none of its own, and none of its objects carries
    /// one.
    pub fn of(world: &World) -> Self {
        let are_the_default_set = world.lights.is_empty() && world.root.totals.lights == 0;
        let lights = if are_the_default_set { Light::default_set(&world.options) } else { world.lights.clone() };
        Self { lights, are_the_default_set }
    }

    /// The edit that puts `light` in place of the one with this index.
    pub fn replace(mut self, index: usize, light: Light) -> Edit {
        if !self.are_the_default_set {
            return Edit::Light(index, Box::new(light));
        }
        self.lights[index] = light;
        Edit::Lights(self.lights)
    }

    /// The edit that adds a light after the others.
    fn add(mut self, light: Light) -> Edit {
        if !self.are_the_default_set {
            return Edit::AddLight(Box::new(light));
        }
        self.lights.push(light);
        Edit::Lights(self.lights)
    }

    /// The edit that removes the light with this index.
    fn remove(mut self, index: usize) -> Edit {
        if !self.are_the_default_set {
            return Edit::RemoveLight(index);
        }
        self.lights.remove(index);
        Edit::Lights(self.lights)
    }
}

/// A vector with no more digits than a person would want to see in a saved file.
pub(super) fn shortened(vector: DVec3) -> DVec3 {
    vector.map(short)
}

/// Shows the section: the buttons, and the chosen light's form. While it is open, the lights have markers in the
/// picture.
pub(super) fn show(pass: &mut Pass, ui: &mut Ui, moment: &Moment) {
    pass.shows_lights = true;
    ui.horizontal_wrapped(|ui| buttons(pass, ui, moment));
    form(pass, ui, moment);
}

/// Shows a button that chooses each light, and those that add and remove one.
fn buttons(pass: &mut Pass, ui: &mut Ui, moment: &Moment) {
    let editable = EditableLights::of(&pass.scene().world);
    let count = editable.lights.len();

    // The light that was chosen may be gone, after an undo or a removal. Then the last is chosen.
    let chosen = &mut pass.state.interface.chosen_light;
    *chosen = (*chosen).min(count.saturating_sub(1));
    for index in 0..count.min(MAX_SHOWN) {
        let number = index + 1;
        ui.selectable_value(chosen, index, number.to_string()).accessible_name(format!("Light {number}"));
    }

    // A new light has half the usual intensity, and is chosen at once.
    let adds = ui.button("Add").clicked();
    let removes = ui.add_enabled(count > 0, egui::Button::new("Remove")).clicked();
    if adds {
        *chosen = count;
        let mut light = Light { intensity: 0.5, ..Light::default() };
        light.position = starting_position(&light, &moment.flat);
        pass.edit(editable.add(light), Gesture::Choice);
    } else if removes {
        let edit = editable.remove(*chosen);
        pass.edit(edit, Gesture::Choice);
    }
}

/// Shows the keys of the light that is chosen, without those that its kind ignores. With no lights it shows nothing.
fn form(pass: &mut Pass, ui: &mut Ui, moment: &Moment) {
    let editable = EditableLights::of(&pass.scene().world);
    let index = pass.state.interface.chosen_light;
    let Some(before) = editable.lights.get(index) else { return };

    let unused_keys: &[&str] = match before.kind {
        LightKind::Point => &["direction", "cutoff", "inner_cutoff", "exponent"],
        LightKind::Directional => &["position", "attenuation", "range", "cutoff", "inner_cutoff", "exponent"],
        LightKind::Spot => &[],
    };
    let form = Form::new(Key::of("light").and(index), before);
    if let Some(Edited { table: mut light, gesture }) = form.show(pass, ui, moment, |key| !unused_keys.contains(&key)) {
        // A light that has never had a place would start out inside the model.
        if light.kind != before.kind && before.position == DVec3::ZERO {
            light.position = starting_position(&light, &moment.flat);
        }
        pass.edit(editable.replace(index, light), gesture);
    }
}

/// A place from which a light shows the scene well, in the space that the light's position is measured in.
fn starting_position(light: &Light, flat: &FlatScene) -> DVec3 {
    // The scene's `framing` is the box and the sphere round its objects.
    let radius = flat.framing.radius;
    if light.follow_camera {
        // Such a light is placed in eye space. This is above the eye, and to its left.
        return shortened(DVec3::new(-radius, radius, 0.0));
    }
    // This is just outside the scene, at its upper right front.
    let [right, up, front] = upright_frame(flat.up);
    shortened(flat.framing.bounds.center() + (0.9 * right + 0.5 * up + 0.8 * front) * radius)
}
