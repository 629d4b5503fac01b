//! What there is to choose in a scene's models: a clip, one of their own scenes, a variant, a camera, the skeleton, an
//! entry of an archive, or the property by which a point cloud is coloured.
//!
//! A *clip* is one of a model's animations, and a *variant* is a set of materials for it. Each choice is a [`Menu`].
//! The panel shows the menus and a key steps through one, so both make the very same edits.

use crate::error::printable;
use crate::scene::geometry::{Geometry, ModelFile, NameOrNumber};
use crate::scene::model_objects::ModelObject;
use crate::scene::repertoire::Repertoire;
use crate::scene::{Camera, Edit, FlatScene, Key, Object, World};
use std::sync::Arc;

/// What a menu chooses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Choice {
    Clip,
    Scene,
    Variant,
    Skeleton,
    Entry,
    Coloring,
    Camera,
}

impl Choice {
    /// What the user calls it.
    pub fn label(self) -> &'static str {
        match self {
            Self::Clip => "Animation",
            Self::Scene => "Scene",
            Self::Variant => "Variant",
            Self::Skeleton => "Skeleton",
            Self::Entry => "Model",
            Self::Coloring => "Colour by",
            Self::Camera => "Camera",
        }
    }
}

/// Two or more things, of which one is chosen.
pub(super) struct Menu {
    pub choice: Choice,
    /// Where its model is in the scene file, such as `object.0`. The menu of cameras is for the whole scene, and has
    /// none.
    pub object: Option<Key>,
    /// What each thing is called.
    pub items: Vec<String>,
    /// The index of the one that is chosen.
    pub chosen: usize,
}

/// All the menus of a scene. `camera` is the one that the user looks through. A model inside the definition of a module
/// has none, and is left to the file.
pub(super) fn menus(world: &World, flat: &FlatScene, camera: &Camera) -> Vec<Menu> {
    let mut menus = Vec::new();
    for model in world.model_objects() {
        if model.key.steps[0] == "object" {
            menus.extend(menus_of_model(&model));
        }
    }

    // The first item leaves the cameras that objects carry. None of those is in use once the camera has a place.
    let mut items = vec!["Free".to_owned()];
    items.extend(labels("Camera", flat.camera_names.iter().map(Option::as_deref)));
    let mounted = camera.mounted as usize + 1;
    let chosen = if !camera.gives_way() || mounted >= items.len() { 0 } else { mounted };
    menus.push(Menu { choice: Choice::Camera, object: None, items, chosen });

    menus.retain(|menu| menu.items.len() > 1);
    menus
}

/// The menus of one model, even those that have too little in them to show.
fn menus_of_model(model: &ModelObject) -> [Menu; 6] {
    let ModelObject { repertoire, selection, .. } = model;
    let menu = |choice, items, chosen| Menu { choice, object: Some(model.key.clone()), items, chosen };

    let clips = labels("Clip", repertoire.clips.iter().map(|clip| clip.name.as_deref()));
    let scenes = labels("Scene", repertoire.scenes.iter().map(Option::as_deref));

    // The first item leaves the meshes their own materials.
    let mut variants = vec!["Default".to_owned()];
    variants.extend(labels("Variant", repertoire.variants.iter().map(Option::as_deref)));
    let skeleton = if repertoire.has_skeleton { vec!["Hidden".into(), "Shown".into()] } else { Vec::new() };

    let mut colorings = vec!["Own colours".to_owned()];
    colorings.extend(repertoire.properties.iter().map(|name| printable(name)));
    [
        menu(Choice::Entry, repertoire.entries.iter().map(|name| printable(name)).collect(), repertoire.entry),
        menu(Choice::Coloring, colorings, selection.coloring.map_or(0, |coloring| coloring.property + 1)),
        menu(Choice::Clip, clips, selection.clip),
        menu(Choice::Scene, scenes, selection.scene),
        menu(Choice::Variant, variants, selection.variant.map_or(0, |variant| variant + 1)),
        menu(Choice::Skeleton, skeleton, usize::from(selection.skeleton)),
    ]
}

/// A label for each of some things: its name, or else their `kind` and its number.
fn labels<'a>(kind: &str, names: impl Iterator<Item = Option<&'a str>>) -> Vec<String> {
    let label = |(number, name): (usize, Option<&str>)| match name {
        Some(name) if !name.is_empty() => printable(name),
        _ => format!("{kind} {number}"),
    };
    names.enumerate().map(label).collect()
}

impl Menu {
    /// The index of the item after the chosen one. After the last comes the first.
    pub fn next(&self) -> usize {
        (self.chosen + 1) % self.items.len()
    }

    /// The edit that chooses the item with some index. `world` is the one that the menu was made for.
    pub fn edit(&self, world: &World, index: usize) -> Edit {
        let Some(key) = &self.object else { return Edit::Camera(Box::new(camera_for_item(&world.camera, index))) };

        // The key is `object.N`, and then `children.N` for each level down.
        let mut way_down = key.steps.iter().filter_map(|step| step.parse::<usize>().ok());
        let top_index = way_down.next().expect("a model's key names an object");
        let mut top = Object::clone(&world.objects[top_index].object);
        let mut object = &mut top;
        for child in way_down {
            object = Arc::make_mut(&mut object.children[child]);
        }
        if let Geometry::Model(keys) = &mut object.geometry
            && let Some(model) = world.model(keys)
        {
            self.set_key(keys, index, &model.repertoire);
        }
        Edit::Object(Arc::new(top))
    }

    /// Sets a model's key to the item with some index. Where it can, it goes by the number, since two things may have
    /// one name.
    fn set_key(&self, keys: &mut ModelFile, index: usize, repertoire: &Repertoire) {
        let number = index as u32;
        match self.choice {
            Choice::Clip => keys.animation = NameOrNumber::Number(number),
            Choice::Scene => keys.scene = Some(NameOrNumber::Number(number)),
            Choice::Variant => keys.variant = number.checked_sub(1).map(NameOrNumber::Number),
            Choice::Skeleton => keys.skeleton = index == 1,
            Choice::Coloring => {
                keys.color_by = index.checked_sub(1).map(|property| repertoire.properties[property].clone());
                keys.color_range = None;
            }
            // Another model has other things to choose, so those choices are undone.
            Choice::Entry => {
                keys.entry = Some(repertoire.entries[index].clone());
                keys.animation = NameOrNumber::Number(0);
                keys.scene = None;
                keys.variant = None;
                keys.color_by = None;
                keys.color_range = None;
            }
            Choice::Camera => unreachable!("the camera is no key of a model"),
        }
    }
}

/// The scene's camera once an item of the menu of cameras is chosen. The first frames the whole scene, and each other
/// gives way to a camera that an object carries.
fn camera_for_item(camera: &Camera, index: usize) -> Camera {
    let unplaced = Camera { eye: None, target: None, view: None, fit: false, ..camera.clone() };
    match index.checked_sub(1) {
        Some(mounted) => Camera { mounted: mounted as u32, ..unplaced },
        None => Camera { fit: true, ..unplaced },
    }
}
