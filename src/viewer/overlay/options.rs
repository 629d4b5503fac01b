//! The panel's sections for the keys of `[render]`.
//!
//! The [`Pass`] lends the viewer's state, and takes the edits and commands that the user asks for. The [`Moment`] is
//! the scene and the camera that the picture shows.

use super::form::Form;
use super::pass::{Moment, Pass};
use crate::scene::{Edit, Key};
use egui::Ui;

/// The place in the panel where an option is shown.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Group {
    /// These have buttons of their own at the top, and are in no form.
    Buttons,
    Camera,
    Picture,
    Effects,
    Color,
    Study,
}

impl Group {
    /// The group of a key. One that is not named here is under "Picture".
    fn of(key: &str) -> Self {
        match key {
            "wireframe" => Self::Buttons,
            "layout" => Self::Camera,
            "shadows" | "shadow_size" | "depth" | "ground" | "bands" | "outline" => Self::Effects,
            "ambient_occlusion" | "occlusion_radius" | "eye_dome" => Self::Effects,
            "fog" | "environment" | "section" | "transparent" => Self::Effects,
            "gamma" | "exposure" | "overflow" => Self::Color,
            "levels" | "grey" | "palette" | "halftone" | "halftone_size" => Self::Color,
            "engine" | "show" | "visibility" | "affine" => Self::Study,
            _ => Self::Picture,
        }
    }
}

/// Shows the options of one group.
pub(super) fn show(pass: &mut Pass, ui: &mut Ui, moment: &Moment, group: Group) {
    let scene = pass.scene();
    let options = &scene.world.options;
    // The defaults of these two keys depend on other options, so the form is told what they come to.
    let form = Form::new(Key::of("render"), options)
        .implying("shadows", options.casts_shadows())
        .implying("outline", options.has_outline());
    if let Some(edited) = form.show(pass, ui, moment, |key| Group::of(key) == group) {
        pass.edit(Edit::Options(Box::new(edited.table)), edited.gesture);
    }
}
