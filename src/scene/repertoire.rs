//! What there is to choose in a model: its animation clips, its scenes, its material variants and its properties.
//!
//! A *clip* is one of a model's animations, such as a walk. A *scene* of a model is a set of its nodes that are shown
//! together. A *variant* gives some of its meshes other materials, as when a shoe comes in three colours.
//! A *property* is a number that each point of a cloud has, such as its height.

use super::fault::{Checked, Locate};
use super::geometry::{ModelFile, NameOrNumber};
use super::node::Node;
use crate::error::{Result, ensure, fail, quoted};
use crate::suggest::{closest, suggestion_before};
use serde::Serialize;
use std::sync::Arc;

/// A message lists no more of a model's clips, scenes or variants than this.
const MAX_LISTED: usize = 40;

/// The property that is a point's place along its model's up axis. Every cloud has it.
pub(crate) const HEIGHT: &str = "height";
/// The properties that every cloud has, which come before those of its file.
pub(crate) const FROM_POSITIONS: [&str; 4] = [HEIGHT, "x", "y", "z"];

/// One of a model's animations. The names of the fields are those of the JSON of `info`.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Clip {
    /// What the file calls it, if anything.
    pub name: Option<String>,
    /// The time of its last keyframe, in seconds.
    pub duration: f64,
}

/// All that a model offers, in the order of its file. In most formats, that is nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Repertoire {
    /// Its animations.
    pub clips: Vec<Clip>,
    /// The name of each scene, if it has one.
    pub scenes: Vec<Option<String>>,
    /// The index of the scene that the file asks to have shown.
    pub default_scene: usize,
    /// The name of each variant, if it has one.
    pub variants: Vec<Option<String>>,
    /// Whether it has joints, which the key `skeleton` can show.
    pub has_skeleton: bool,
    /// If it is a point cloud, the names of the properties that it can be coloured by. They are in lower case.
    pub properties: Vec<String>,
    /// If it is in an archive, the names of all the models there.
    pub entries: Vec<String>,
    /// Its own index among those.
    pub entry: usize,
}

/// One way to show a model.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Selection {
    /// The index of the clip that plays. It is 0 if there are none.
    pub clip: usize,
    /// The index of the scene that is shown. It is 0 if there are none.
    pub scene: usize,
    /// The index of the variant. Without one, each mesh has its own material.
    pub variant: Option<usize>,
    /// Whether the joints and bones are shown.
    pub skeleton: bool,
    /// What a cloud is coloured by. Without this, it has its own colours.
    pub coloring: Option<Coloring>,
}

/// The colouring of a point cloud by one of its properties.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Coloring {
    /// The index of the property.
    pub property: usize,
    /// The values at the two ends of the scale, unless those are to be found from the points.
    pub range: Option<[f64; 2]>,
}

/// What a reader keeps of a file that can be shown in several ways, so that the file need not be read for each.
pub(crate) trait Assembler: Send + Sync {
    /// Builds the model's hierarchy for a selection from its repertoire. All selections share the meshes.
    fn assemble(&self, selection: Selection) -> Result<Arc<Node>>;
}

impl Repertoire {
    /// How the model is shown if no key says otherwise.
    pub fn default_selection(&self) -> Selection {
        Selection { clip: 0, scene: self.default_scene, variant: None, skeleton: false, coloring: None }
    }

    /// The selection that the keys of a model object make. A name or a number that the model lacks is a fault.
    pub(super) fn select(&self, keys: &ModelFile) -> Checked<Selection> {
        let mut selection = self.default_selection();
        selection.skeleton = keys.skeleton && self.has_skeleton;

        // The number 0 is right even for a model with no clips or no scenes, since it is what leaving the key out
        // means.
        let first = NameOrNumber::Number(0);
        if keys.animation != first {
            let names: Vec<Option<String>> = self.clips.iter().map(|clip| clip.name.clone()).collect();
            selection.clip = index_of(&keys.animation, &names, "animation").under("animation")?;
        }
        if let Some(scene) = &keys.scene {
            selection.scene =
                if *scene == first { 0 } else { index_of(scene, &self.scenes, "scene").under("scene")? };
        }
        if let Some(variant) = &keys.variant {
            selection.variant = Some(index_of(variant, &self.variants, "variant").under("variant")?);
        }
        if let Some(name) = &keys.color_by {
            let property = self.property(name).under("color_by")?;
            selection.coloring = Some(Coloring { property, range: keys.color_range });
        }
        Ok(selection)
    }

    /// The index of the property that has a name, in any letter case.
    fn property(&self, name: &str) -> Result<usize> {
        ensure!(!self.properties.is_empty(), "only a point cloud can be coloured by a property");
        let names: Vec<Option<String>> = self.properties.iter().cloned().map(Some).collect();
        index_of(&NameOrNumber::Name(property_name(name)), &names, "property")
    }
}

/// What we call the property that a file or a user has given some name. CloudCompare starts each with `scalar_`.
pub(crate) fn property_name(written: &str) -> String {
    let name = written.trim().to_lowercase();
    name.strip_prefix("scalar_").unwrap_or(&name).into()
}

/// The index of the `wanted` one among some things that may have names. Of two with one name, it is the first. If there
/// is none, the error lists what there is, and calls each a `kind`.
fn index_of(wanted: &NameOrNumber, names: &[Option<String>], kind: &str) -> Result<usize> {
    match wanted {
        NameOrNumber::Number(number) => {
            if *number as usize >= names.len() {
                fail!("the model has no {kind} {number}; {}", listing(names));
            }
            Ok(*number as usize)
        }
        NameOrNumber::Name(name) => {
            let Some(index) = names.iter().position(|other| other.as_ref() == Some(name)) else {
                let suggestion = closest(name, names.iter().flatten().map(String::as_str));
                fail!("the model has no {kind} {}{}", quoted(name), suggestion_before(suggestion, &listing(names)));
            };
            Ok(index)
        }
    }
}

/// A clause that gives the number of each thing, with its name if it has one, such as "it has 0 `Walk`, 1 `Run`, 2".
fn listing(names: &[Option<String>]) -> String {
    if names.is_empty() {
        return "it has none".into();
    }

    let mut items = Vec::new();
    for (number, name) in names.iter().enumerate().take(MAX_LISTED) {
        items.push(match name {
            Some(name) => format!("{number} {}", quoted(name)),
            None => number.to_string(),
        });
    }
    if names.len() > MAX_LISTED {
        items.push(format!("and {} more", names.len() - MAX_LISTED));
    }
    format!("it has {}", items.join(", "))
}
