//! The properties of a point cloud's vertices that are no [`Field`](super::field::Field) of ours. They are kept, so
//! that the cloud can be coloured by them.

use super::elements::ElementKind;
use super::header::{Element, Layout};
use super::record::Record;
use crate::formats::property::{MAX_PROPERTIES, Property};

/// The starts of the names of the properties that give a Gaussian splat its shape, and its colour from each side.
const SPLAT_PREFIXES: [&str; 3] = ["f_rest_", "scale_", "rot_"];

/// One property that is kept.
struct Extra {
    /// What the header calls it.
    name: String,
    /// Its index among a record's [`others`](Record::others).
    place: usize,
    values: Property,
}

/// The extra properties of a file's vertices. There are none unless it is a cloud.
#[derive(Default)]
pub(super) struct Extras {
    list: Vec<Extra>,
    /// Whether the vertices are Gaussian splats: soft blobs, each with a size and a direction.
    pub are_splats: bool,
}

impl Extras {
    /// Chooses what to keep of a file that has these elements.
    pub fn of(elements: &[Element]) -> Self {
        let mut known =
            elements.iter().filter(|element| element.count > 0 && ElementKind::of(element) != ElementKind::Unknown);
        let (Some(vertices), None) = (known.next(), known.next()) else {
            return Self::default();
        };

        let are_splats = vertices.properties.iter().any(|property| property.name == "f_dc_0");
        let mut extras = Self { list: Vec::new(), are_splats };
        let others =
            vertices.properties.iter().filter(|property| matches!(property.layout, Layout::Single { field: None, .. }));
        for (place, property) in others.enumerate() {
            let name = &property.name;
            if !extras.is_of_splat(name) && extras.list.len() < MAX_PROPERTIES {
                extras.list.push(Extra { name: name.clone(), place, values: Property::named(name) });
            }
        }
        extras
    }

    fn is_of_splat(&self, name: &str) -> bool {
        self.are_splats && SPLAT_PREFIXES.iter().any(|prefix| name.starts_with(prefix))
    }

    /// Whether a property of the vertices needs no warning of its own: it is kept, or it belongs to a splat.
    pub fn covers(&self, name: &str) -> bool {
        self.is_of_splat(name) || self.list.iter().any(|extra| extra.name == name)
    }

    /// Keeps the values of one vertex.
    #[inline]
    pub fn add(&mut self, vertex: &Record) {
        for extra in &mut self.list {
            extra.values.push(vertex.others[extra.place]);
        }
    }

    pub fn into_properties(self) -> Vec<Property> {
        self.list.into_iter().map(|extra| extra.values).collect()
    }
}
