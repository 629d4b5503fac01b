//! The panel's section for the materials.
//!
//! The [`Pass`] lends the viewer's state, and takes the edits and commands that the user asks for. The [`Moment`] is
//! the scene and the camera that the picture shows. A *bare model* is a file such as an OBJ that was opened by itself,
//! and not through a scene file.

use super::form::Form;
use super::pass::{Moment, Pass};
use super::widgets::{CONTROL_WIDTH, row};
use crate::color::Color;
use crate::scene::flat::GROUND_NAME;
use crate::scene::material::DEFAULT_NAME;
use crate::scene::{Edit, FlatScene, Key, Material, Object, World};
use crate::viewer::history::Gesture;
use egui::Ui;
use std::sync::Arc;

/// Shows the section: the menu of materials, the switch that overrides a model's own, and the chosen one's keys.
pub(super) fn show(pass: &mut Pass, ui: &mut Ui, moment: &Moment) {
    let name = menu(pass, ui, moment);
    override_switch(pass, ui, moment);
    form(pass, ui, moment, &name);
    pass.state.interface.chosen_material = Some(name);
}

/// The material with some name as it is drawn at this moment, if anything has it.
fn in_use<'a>(flat: &'a FlatScene, name: &str) -> Option<&'a Material> {
    flat.materials.iter().find(|material| material.name == name)
}

/// The names of the materials that can be edited. There is always at least one.
fn editable_names<'a>(world: &'a World, flat: &FlatScene) -> Vec<&'a str> {
    // Start with those that the scene declares. An entry's `given` is the material as the user wrote it.
    let mut names: Vec<&str> = world.materials.entries().iter().map(|entry| entry.given.name.as_str()).collect();

    // The default material need not be declared in order to be edited.
    let wants_default = names.is_empty() || in_use(flat, DEFAULT_NAME).is_some();
    if wants_default && !names.contains(&DEFAULT_NAME) {
        names.push(DEFAULT_NAME);
    }
    names
}

/// Shows the menu of materials, and returns the name of the one that is chosen. It is the one that was chosen last, or
/// the first if that is gone.
fn menu(pass: &Pass, ui: &mut Ui, moment: &Moment) -> String {
    let scene = pass.scene();
    let names = editable_names(&scene.world, &moment.flat);
    let remembered = pass.state.interface.chosen_material.as_deref();
    let mut chosen = remembered.filter(|name| names.contains(name)).unwrap_or(names[0]);

    row(ui, "Name", |ui, _| {
        egui::ComboBox::from_id_salt("material").selected_text(chosen).width(CONTROL_WIDTH).show_ui(ui, |ui| {
            for name in names {
                ui.selectable_value(&mut chosen, name, name);
            }
        })
    });
    chosen.to_owned()
}

/// Shows the switch that puts the default material in place of a bare model's own, which are in no table and cannot be
/// edited. It is shown only if there are such materials, or if the first object has been given the default.
fn override_switch(pass: &mut Pass, ui: &mut Ui, moment: &Moment) {
    let scene = pass.scene();

    // A bare model is the scene's first object. If that names a material, it is drawn in that one and not in its own.
    let Some(model) = scene.world.objects.first().map(|top| &top.object) else { return };
    let is_models_own = |material: &Material| material.name != DEFAULT_NAME && material.name != GROUND_NAME;
    let shows_own_materials = scene.is_bare_model() && moment.flat.materials.iter().any(is_models_own);
    let is_given_the_default = model.material.as_deref() == Some(DEFAULT_NAME);
    if !shows_own_materials && !is_given_the_default {
        return;
    }

    let mut is_overridden = model.material.is_some();
    if ui.checkbox(&mut is_overridden, "Use in place of the model's own").changed() {
        let material = is_overridden.then(|| DEFAULT_NAME.to_owned());
        pass.edit(Edit::Object(Arc::new(Object { material, ..Object::clone(model) })), Gesture::Choice);
    }
}

/// The keys that only a Phong material reads.
const PHONG_KEYS: [&str; 6] = ["ambient", "specular", "shininess", "reflect", "fresnel", "specular_map"];
/// The keys of a metallic-roughness material, by how they start. `metallic` and `roughness` themselves are not here,
/// since a Phong material shows them too: to switch one on is how it becomes the other kind.
const METALLIC_ROUGHNESS_KEYS: [&str; 8] = [
    "roughness_",
    "occlusion_",
    "specular_strength",
    "specular_tint",
    "clearcoat",
    "sheen",
    "transmission",
    "metallic_",
];

/// Whether a key has any effect on a material as it is, or would change its model.
fn applies_to(material: &Material, key: &str) -> bool {
    let starts_with_any = |starts: &[&str]| starts.iter().any(|start| key.starts_with(start));
    if starts_with_any(&["thickness", "attenuation_", "transmission_"]) {
        material.transmission > 0.0
    } else if key.starts_with("clearcoat_") {
        material.clearcoat > 0.0
    } else if key.starts_with("sheen_") {
        material.has_sheen()
    } else if material.is_metallic_roughness() {
        !PHONG_KEYS.contains(&key)
    } else {
        !starts_with_any(&METALLIC_ROUGHNESS_KEYS)
    }
}

/// Shows the keys of the material with some name. The first edit to an undeclared default material declares it.
fn form(pass: &mut Pass, ui: &mut Ui, moment: &Moment, name: &str) {
    let scene = pass.scene();

    // This is the look of an object that names neither a material nor a colour.
    let undeclared_default = Material::plastic(None);
    let material = scene.world.materials.get(name).unwrap_or(&undeclared_default);

    // The default diffuse colour depends on what the material is used on, so show the one that is drawn.
    let gamma = scene.world.options.gamma;
    let diffuse = Color::Linear(in_use(&moment.flat, name).unwrap_or(&Material::default()).diffuse(gamma));

    // The form shows that colour for `diffuse` and `ambient`, wherever the material leaves them out.
    let form = Form::new(Key::of("material").and(name), material);
    let form = form.implying("diffuse", diffuse).implying("ambient", diffuse);
    let form = form.implying("ior", material.ior());
    if let Some(edited) = form.show(pass, ui, moment, |key| applies_to(material, key)) {
        let material = Material { name: name.to_owned(), ..edited.table };
        pass.edit(Edit::Material(Box::new(material)), edited.gesture);
    }
}
