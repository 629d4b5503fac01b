//! The settings that a slicer adds to a package, which make it a *project*. They are no part of the specification.
//!
//! A project has *helpers* among its meshes: boxes that block supports, or change the settings of what they overlap.
//! Only the settings tell them from what is printed. They also say which filament prints what, and what colour it has.
//!
//! | Slicer | A piece of an object is | The colours are in |
//! | --- | --- | --- |
//! | PrusaSlicer | a `volume`: a run of the triangles of its mesh | lines of the form `; key = value` |
//! | Bambu Studio, OrcaSlicer | a `part`: one of its components | JSON |

use super::package::Package;
use super::properties::read_color;
use crate::color::Color;
use crate::error::Result;
use crate::formats::xml::{self, Element};
use crate::scene::Material;
use glam::Vec4;
use serde_json::Value;
use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

/// The parts that have the settings of the objects, in PrusaSlicer and in Bambu Studio.
const OBJECT_SETTINGS: [&str; 2] = ["Metadata/Slic3r_PE_model.config", "Metadata/model_settings.config"];
/// The part that has the colours of the filaments in the first,
const PRUSA_SETTINGS: &str = "Metadata/Slic3r_PE.config";
/// and in the second.
const BAMBU_SETTINGS: &str = "Metadata/project_settings.config";
/// What each calls a piece that is printed.
const PRINTED_KINDS: [&str; 2] = ["ModelPart", "normal_part"];

/// What a project says of an object, or of a piece of one.
#[derive(Clone, Default)]
pub(super) struct Settings {
    pub name: Option<String>,
    /// The number of the filament that prints it, counted from 1. It is 0 if it has none of its own.
    pub filament: u8,
    /// Whether it is not printed.
    pub is_helper: bool,
}

/// A run of the triangles of an object's mesh.
pub(super) struct Volume {
    pub triangles: RangeInclusive<usize>,
    pub settings: Settings,
}

/// What a project says of one object and its pieces.
#[derive(Default)]
pub(super) struct ObjectSettings {
    pub own: Settings,
    /// They are in the order of their triangles.
    pub volumes: Vec<Volume>,
    /// The settings of its components, by the ids of their objects.
    pub components: HashMap<u32, Settings>,
}

/// A slicer's settings. They are empty for a file that is no project.
#[derive(Default)]
pub(super) struct Project {
    /// The settings of the main part's objects, by their ids.
    pub objects: HashMap<u32, ObjectSettings>,
    /// A material for each filament whose colour is given.
    filaments: Vec<Option<Arc<Material>>>,
}

impl Project {
    /// Reads whatever settings a package has. Any that are broken are left out with a warning.
    pub fn read(package: &mut Package) -> Self {
        let mut project = Self::default();
        for name in OBJECT_SETTINGS {
            if package.folder.has(name)
                && let Err(error) = package.text(name).and_then(|text| project.read_objects(&text))
            {
                package.warn(name, format!("the slicer's settings are left out: {error}"));
            }
        }

        let of_prusa = package.text(PRUSA_SETTINGS).ok().map(|text| prusa_colors(&text));
        let colors = of_prusa.or_else(|| bambu_colors(&package.text(BAMBU_SETTINGS).ok()?)).unwrap_or_default();
        for (number, written) in (1..=u8::MAX).zip(colors) {
            let plastic = |color: Vec4| Material::plastic(Some(Color::Encoded(color.truncate())));
            let named = |material| Arc::new(Material { name: format!("filament {number}"), ..material });
            project.filaments.push(read_color(&written).ok().map(plastic).map(named));
        }
        project
    }

    /// The material of the filament with some number, if it has a colour. What names none is printed by the first.
    pub fn filament(&self, number: u8) -> Option<Arc<Material>> {
        self.filaments.get(usize::from(number.max(1)) - 1)?.clone()
    }

    /// Reads the settings of the objects.
    fn read_objects(&mut self, text: &str) -> Result<()> {
        for object in Element::parse(text)?.all("object") {
            let mut settings = ObjectSettings { own: Settings::of(object), ..ObjectSettings::default() };
            for volume in object.all("volume") {
                let first = xml::index(volume.required("firstid")?)? as usize;
                let last = xml::index(volume.required("lastid")?)? as usize;
                settings.volumes.push(Volume { triangles: first..=last, settings: Settings::of(volume) });
            }
            settings.volumes.sort_by_key(|volume| *volume.triangles.start());
            for part in object.all("part") {
                settings.components.insert(xml::index(part.required("id")?)?, Settings::of(part));
            }
            self.objects.insert(xml::index(object.required("id")?)?, settings);
        }
        Ok(())
    }
}

impl Settings {
    /// The number of its filament, or `inherited` if it has none of its own.
    pub fn filament_or(&self, inherited: u8) -> u8 {
        if self.filament == 0 { inherited } else { self.filament }
    }

    /// Reads the settings of an element, most of which are children such as `<metadata key="name" value="Lid"/>`.
    fn of(element: &Element) -> Self {
        let value =
            |key: &str| element.all("metadata").find(|entry| entry.attribute("key") == Some(key))?.attribute("value");
        let kind = element.attribute("subtype").or(value("volume_type"));
        Self {
            name: value("name").map(String::from),
            filament: value("extruder").and_then(|number| number.parse().ok()).unwrap_or(0),
            is_helper: kind.map_or(value("modifier") == Some("1"), |kind| !PRINTED_KINDS.contains(&kind)),
        }
    }
}

/// The colour of each filament in PrusaSlicer's settings. That of its extruder comes first, if one is given.
fn prusa_colors(text: &str) -> Vec<String> {
    let list = |key: &str| -> Vec<&str> {
        let values = text.lines().find_map(|line| line.strip_prefix("; ")?.strip_prefix(key)?.strip_prefix(" = "));
        values.unwrap_or_default().split(';').map(|value| value.trim_matches('"')).collect()
    };
    let of_extruders = list("extruder_colour");
    let color = |(index, of_filament): (usize, &str)| match of_extruders.get(index) {
        Some(&of_extruder) if !of_extruder.is_empty() => of_extruder.to_owned(),
        _ => of_filament.to_owned(),
    };
    list("filament_colour").into_iter().enumerate().map(color).collect()
}

/// The colour of each filament in Bambu Studio's settings.
fn bambu_colors(text: &str) -> Option<Vec<String>> {
    let mut settings: Value = serde_json::from_str(text).ok()?;
    serde_json::from_value(settings.get_mut("filament_colour")?.take()).ok()
}
