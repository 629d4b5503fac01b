//! Colouring a cloud by one of its properties.

use crate::color::{Color, Gamma};
use crate::error::Result;
use crate::formats::property::Property;
use crate::math::quantile::{even_sample, trimmed_range};
use crate::mesh::{Mesh, in_jobs};
use crate::scene::conventions::Conventions;
use crate::scene::legend::{Class, Legend, Scale};
use crate::scene::repertoire::{Assembler, Coloring, FROM_POSITIONS, Selection};
use crate::scene::{Node, Part, Shape};
use crate::surface::solid::Exact;
use glam::DVec3;
use rayon::prelude::*;
use std::collections::BTreeSet;
use std::sync::Arc;

/// The ends of a scale are found from this many points,
const RANGE_SAMPLE: usize = 100_000;
/// less this share at each end, so that a few strays do not leave all the rest one colour.
const RANGE_TRIM: f64 = 0.01;

/// The property that says what each point of a survey is part of.
const CLASSIFICATION: &str = "classification";
/// The classes of the LAS specification, by their numbers, with a colour for each.
const CLASSES: [(&str, u32); 19] = [
    ("never classified", 0x8c8c8c),
    ("unclassified", 0xbdbdbd),
    ("ground", 0xb5854b),
    ("low vegetation", 0xb8e186),
    ("medium vegetation", 0x66bd63),
    ("high vegetation", 0x1a9850),
    ("building", 0xe6603c),
    ("low noise", 0xe377c2),
    ("model key", 0xf5e642),
    ("water", 0x3f8fe0),
    ("rail", 0x9467bd),
    ("road", 0x6b7280),
    ("overlap", 0xf2d7a0),
    ("wire guard", 0xffd92f),
    ("wire", 0xffa600),
    ("tower", 0x17becf),
    ("connector", 0x9edae5),
    ("bridge", 0xc5b0d5),
    ("high noise", 0xff3d9e),
];

/// All that it takes to colour a cloud anew.
pub(super) struct Colorist {
    /// The cloud in its own colours. It has one part.
    pub root: Arc<Node>,
    pub conventions: Conventions,
    /// The properties of its file.
    pub properties: Vec<Property>,
    /// For each vertex of its mesh, the index of the file's point that it was made from.
    pub sources: Vec<u32>,
}

impl Colorist {
    /// The name of each property that can be chosen. One of the file's that has the name of one of ours gets a suffix.
    pub fn names(&self) -> Vec<String> {
        let distinct =
            |name: &str| if FROM_POSITIONS.contains(&name) { format!("{name}_in_file") } else { name.into() };
        let of_file = self.properties.iter().map(|property| distinct(&property.name));
        FROM_POSITIONS.into_iter().map(String::from).chain(of_file).collect()
    }

    /// The value at each vertex of the property with some index among [`Self::names`].
    fn values(&self, property: usize, mesh: &Mesh) -> Vec<f64> {
        match [self.conventions.up, DVec3::X, DVec3::Y, DVec3::Z].get(property) {
            Some(axis) => mesh.positions.iter().map(|offset| (mesh.origin + offset.as_dvec3()).dot(*axis)).collect(),
            None => {
                let of_file = &self.properties[property - FROM_POSITIONS.len()];
                self.sources.iter().map(|&point| of_file.value(point as usize)).collect()
            }
        }
    }

    /// The legend for a colouring whose property has these values.
    fn legend(&self, coloring: Coloring, values: &[f64]) -> Legend {
        let mut title = self.names().swap_remove(coloring.property);
        if title == CLASSIFICATION
            && coloring.range.is_none()
            && let Some(classes) = classes_among(values)
        {
            return Legend { title, scale: Scale::Classes(classes) };
        }

        // The file's unit is one of length, and only the properties that come from the positions are lengths.
        let is_length = coloring.property < FROM_POSITIONS.len();
        if is_length && let Some(unit) = self.conventions.unit {
            title += &format!(" ({unit})");
        }
        Legend { title, scale: Scale::Ramp(coloring.range.unwrap_or_else(|| range_of(values))) }
    }
}

impl Assembler for Colorist {
    fn assemble(&self, selection: Selection) -> Result<Arc<Node>> {
        let Some(coloring) = selection.coloring else {
            return Ok(self.root.clone());
        };
        let own = &self.root.parts[0];
        let values = self.values(coloring.property, &own.shape.mesh);
        let legend = self.legend(coloring, &values);

        let color_of = |&value: &f64| Color::Encoded(legend.scale.color_of(value)).linear(Gamma::Srgb).extend(1.0);
        let mesh = Mesh { colors: in_jobs(&values).map(color_of).collect(), ..own.shape.mesh.clone() };
        let part = Part { shape: Shape::new(mesh, Exact::Mesh), ..own.clone() };
        Node { parts: vec![part], legend: Some(Arc::new(legend)), ..Node::default() }.finish()
    }
}

/// The values at the two ends of a scale for some values. If nearly all are alike, it runs to the very ends.
fn range_of(values: &[f64]) -> [f64; 2] {
    let sample: Vec<f64> = even_sample(values, RANGE_SAMPLE).copied().filter(|value| value.is_finite()).collect();
    if sample.is_empty() {
        return [0.0, 1.0];
    }
    let [low, high] = trimmed_range(sample.clone(), RANGE_TRIM);
    if low < high { [low, high] } else { trimmed_range(sample, 0.0) }
}

/// The classes that some values stand for, if they are all bytes and a legend has room for so many.
fn classes_among(values: &[f64]) -> Option<Vec<Class>> {
    let as_byte = |&value: &f64| Some(value as u8).filter(|&byte| f64::from(byte) == value);
    let numbers: BTreeSet<u8> = values.iter().map(as_byte).collect::<Option<_>>()?;
    if numbers.len() > CLASSES.len() {
        return None;
    }

    // A class that the specification does not name borrows a colour.
    let class = |number: u8| {
        let (name, color) = CLASSES[usize::from(number) % CLASSES.len()];
        let name = if usize::from(number) < CLASSES.len() { name.into() } else { format!("class {number}") };
        Class { value: number.into(), name, color }
    };
    Some(numbers.into_iter().map(class).collect())
}
