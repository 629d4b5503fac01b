//! One number for each point of a cloud.

use crate::scene::repertoire::property_name;

/// A cloud keeps no more of its file's properties than this.
pub(super) const MAX_PROPERTIES: usize = 32;
/// Values that start farther from 0 than this are stored as offsets from the first.
const LARGE: f64 = 1e5;
/// But one that is this large is a program's mark for no data, and the others are nowhere near it.
const NO_DATA: f64 = 1e20;

/// A property, with its value at each point.
pub(super) struct Property {
    /// It is in lower case.
    pub name: String,
    /// What the values are measured from. It lets them be `f32` even if they are large, as times are.
    base: f64,
    /// A point that has no value has NaN.
    offsets: Vec<f32>,
}

impl Property {
    /// A property that has no values yet.
    pub fn named(name: &str) -> Self {
        Self { name: property_name(name), base: 0.0, offsets: Vec::new() }
    }

    /// A property that has these values.
    pub fn with_values(name: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let mut property = Self::named(name);
        for value in values {
            property.push(value);
        }
        property
    }

    /// Adds the value of the next point.
    #[inline]
    pub fn push(&mut self, value: f64) {
        if self.offsets.is_empty() && value.abs() > LARGE && value.abs() < NO_DATA {
            self.base = value;
        }
        self.offsets.push((value - self.base) as f32);
    }

    /// The value of the point with some index, or NaN if it has none.
    pub fn value(&self, point: usize) -> f64 {
        self.offsets.get(point).map_or(f64::NAN, |&offset| self.base + f64::from(offset))
    }

    /// Whether every value is 0, which is how a format with fixed fields says that it has none.
    pub fn is_unused(&self) -> bool {
        self.base == 0.0 && self.offsets.iter().all(|&offset| offset == 0.0)
    }
}
