//! The panel's section for the camera.
//!
//! The [`Pass`] lends the viewer's state, and takes the edits and commands that the user asks for. The [`Moment`] is
//! the scene and the camera that the picture shows.

use super::form::{Edited, Form};
use super::options::{self, Group};
use super::pass::{Moment, Pass};
use super::widgets::{choose, row};
use crate::scene::projection::Side;
use crate::scene::{Camera, Edit, Key};
use crate::viewer::command::Command;
use crate::viewer::history::Gesture;
use crate::viewer::state::aspect_of;
use egui::Ui;
use glam::DVec3;

/// What a button at the top of the section does.
#[derive(Clone, Copy, PartialEq)]
enum Viewpoint {
    /// It looks at the scene from this side.
    From(Side),
    /// It frames the whole scene, from the present direction.
    Fit,
}

/// The two rows of buttons, each with its label.
const VIEWPOINTS: [[(&str, Viewpoint); 4]; 2] = [
    [
        ("Front", Viewpoint::From(Side::Front)),
        ("Left", Viewpoint::From(Side::Left)),
        ("Top", Viewpoint::From(Side::Top)),
        ("Isometric", Viewpoint::From(Side::Isometric)),
    ],
    [
        ("Back", Viewpoint::From(Side::Back)),
        ("Right", Viewpoint::From(Side::Right)),
        ("Bottom", Viewpoint::From(Side::Bottom)),
        ("Fit", Viewpoint::Fit),
    ],
];

const UP_AXES: [(&str, DVec3); 3] = [("X", DVec3::X), ("Y", DVec3::Y), ("Z", DVec3::Z)];

/// Shows the section: the buttons, the keys of `[camera]`, and the options that belong with them.
pub(super) fn show(pass: &mut Pass, ui: &mut Ui, moment: &Moment) {
    viewpoint_buttons(pass, ui);
    up_axis_buttons(pass, ui, moment);
    form(pass, ui, moment);
    options::show(pass, ui, moment, Group::Camera);
}

/// Shows the buttons that look from each side, and the one that fits the scene to the view. Choosing a side is an edit,
/// and can be undone.
fn viewpoint_buttons(pass: &mut Pass, ui: &mut Ui) {
    for buttons in &VIEWPOINTS {
        // None of these buttons is ever shown as selected.
        match choose(ui, buttons, None) {
            Some(Viewpoint::From(side)) => {
                let camera = Camera { view: Some(side), ..pass.state.workspace.camera().clone() };
                pass.edit(Edit::Camera(Box::new(camera)), Gesture::Choice);
            }
            Some(Viewpoint::Fit) => pass.request(Command::Fit),
            None => {}
        }
    }
}

/// Shows a button for each axis that can be the scene's vertical, with the present one selected.
fn up_axis_buttons(pass: &mut Pass, ui: &mut Ui, moment: &Moment) {
    if let Some(up) = row(ui, "Up axis", |ui, _| choose(ui, &UP_AXES, Some(&moment.flat.up))) {
        // With another vertical, the scene is framed afresh.
        let camera = Camera { up, eye: None, target: None, ..pass.state.workspace.camera().clone() };
        pass.edit(Edit::Camera(Box::new(camera)), Gesture::Choice);
    }
}

/// Shows those keys of `[camera]` that mean something in the present projection.
fn form(pass: &mut Pass, ui: &mut Ui, moment: &Moment) {
    let projection = moment.camera.projection;
    let is_wanted = |key: &str| match key {
        // The first two have buttons, the next two a menu, and the last is left to the file.
        "view" | "up" | "mounted" | "fit" | "subject" => false,
        "angle" => projection.is_oblique(),
        "height" => projection.is_parallel(),
        _ => true,
    };

    // The form shows where the camera really is, even if the scene leaves that to its defaults or its keyframes.
    // `settled` is the camera with its eye and its target written out. It is shown, and `before` is edited.
    let settled = moment.camera.settled(&moment.flat.framing, aspect_of(pass.window));
    let before = pass.state.workspace.camera().clone();
    let form = Form::new(Key::of("camera"), &before).showing(&settled);
    if let Some(Edited { table: mut camera, gesture }) = form.show(pass, ui, moment, is_wanted) {
        // An eye that is typed in would be overruled by a named view.
        if camera.eye != before.eye {
            camera.view = None;
        }
        pass.edit(Edit::Camera(Box::new(camera)), gesture);
    }
}
