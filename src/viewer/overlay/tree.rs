//! The panel's section for the hierarchy, in which objects are selected, hidden and focused on.
//!
//! A node's *path* is the labels that lead down to it, with slashes between them. The [`Pass`] lends the viewer's
//! state, and takes the edits and commands that the user asks for. The [`Moment`] is the scene and the camera that the
//! picture shows.

use super::pass::{Moment, Pass};
use crate::error::printable;
use crate::scene::scene_bounds::SceneBounds;
use crate::scene::{Edit, FlatScene, Node};
use crate::viewer::history::Gesture;
use crate::viewer::state::size_of;
use egui::Ui;
use egui::collapsing_header::CollapsingState;

/// A node lists this many children at first, and as many more each time that it is asked.
const PAGE: usize = 40;

/// The room that the selected object takes up in all its copies, if one is selected and can be seen.
pub(super) fn selection_bounds(pass: &Pass, flat: &FlatScene) -> Option<SceneBounds> {
    let path = pass.state.tools.selection.as_ref()?;
    if pass.state.workspace.is_outside() {
        return None;
    }

    // Every part that is drawn has a serial number, and those under one node have runs of them. `ranges` are the runs
    // under the selected node, in all its copies.
    let labels: Vec<&str> = path.split('/').collect();
    let ranges = pass.scene().world.root.serials_under(&labels);

    // `framing_of` finds the box and the sphere round the instances that pass a test. The ranges are in order, so a
    // binary search finds the only one that an instance can be in.
    Some(flat.framing_of(|instance| {
        let serial = u64::from(instance.serial);
        let candidate = ranges.partition_point(|range| range.end <= serial);
        ranges.get(candidate).is_some_and(|range| range.contains(&serial))
    }))
}

/// Shows the hierarchy, and under it the button that fits the selected object to the view.
pub(super) fn show(pass: &mut Pass, ui: &mut Ui, moment: &Moment) {
    let scene = pass.scene();
    children(pass, ui, &scene.world.root, "");

    let can_focus = pass.state.tools.selection.is_some() && !pass.state.workspace.is_outside();
    let focus = ui.add_enabled(can_focus, egui::Button::new("Focus"));
    if focus.on_disabled_hover_text("Select an object here or in the picture").clicked()
        && let Some(bounds) = selection_bounds(pass, &moment.flat)
        && bounds.radius > 0.0
    {
        pass.state.workspace.navigate(size_of(pass.window), |navigator| navigator.fit(&bounds));
    }
}

/// Lists a node's children. `prefix` is the node's path with a slash after it, and is empty for the root.
fn children(pass: &mut Pass, ui: &mut Ui, node: &Node, prefix: &str) {
    // egui remembers how many children this node lists.
    let listed_id = ui.make_persistent_id((prefix, "pages"));
    let listed = ui.data(|data| data.get_temp(listed_id)).unwrap_or(PAGE);
    for (index, child) in node.children.iter().enumerate().take(listed) {
        // A child's label is its name, or else its number among its siblings.
        let path = format!("{prefix}{}", node.label(index));
        if child.children.is_empty() {
            // A leaf has no arrow to open it, so it is indented by as much.
            ui.horizontal(|ui| {
                ui.add_space(ui.spacing().indent);
                entry(pass, ui, child, &path);
            });
        } else {
            branch(pass, ui, child, &path, index);
        }
    }

    let unlisted = node.children.len().saturating_sub(listed);
    if unlisted > 0 && ui.small_button(format!("{unlisted} more")).clicked() {
        ui.data_mut(|data| data.insert_temp(listed_id, listed + PAGE));
    }
}

/// Shows a node that can be opened to show its children. It starts open if the selected object is under it. Its index
/// tells it from a sibling of the same name.
fn branch(pass: &mut Pass, ui: &mut Ui, node: &Node, path: &str, index: usize) {
    let prefix = format!("{path}/");
    let holds_selection = pass.state.tools.selection.as_ref().is_some_and(|selection| selection.starts_with(&prefix));
    let id = ui.make_persistent_id((path, index));
    CollapsingState::load_with_default_open(ui.ctx(), id, holds_selection)
        .show_header(ui, |ui| entry(pass, ui, node, path))
        .body(|ui| children(pass, ui, node, &prefix));
}

/// Shows the checkbox that shows or hides a node, and the button that selects it.
fn entry(pass: &mut Pass, ui: &mut Ui, node: &Node, path: &str) {
    let scene = pass.scene();

    // The world lists the paths of the nodes that are hidden, and an edit replaces the whole list.
    let mut is_shown = !scene.world.hidden.iter().any(|hidden| hidden == path);
    if ui.checkbox(&mut is_shown, "").accessible_name(format!("show {path}")).changed() {
        let mut hidden = scene.world.hidden.clone();
        if is_shown {
            hidden.retain(|other| other != path);
        } else {
            hidden.push(path.to_owned());
        }
        pass.edit(Edit::Hidden(hidden), Gesture::Choice);
    }

    // A node with no name goes by its kind, such as `sphere`, and one that is repeated shows its number of copies. A
    // second click on the selected one selects nothing.
    let mut label = printable(node.name.as_ref().unwrap_or(&node.kind));
    if let Some(repeat) = node.repeat {
        label += &format!(" ×{}", repeat.count);
    }
    let selection = &mut pass.state.tools.selection;
    let is_selected = selection.as_deref() == Some(path);
    if ui.add(egui::Button::selectable(is_selected, label).truncate()).clicked() {
        *selection = if is_selected { None } else { Some(path.to_owned()) };
    }
}
