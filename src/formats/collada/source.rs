//! A *source*: an array of numbers, with an *accessor* that says how they are grouped into entries.

use super::document::{Document, Item};
use crate::error::{Result, ensure, quoted};
use crate::formats::xml;
use glam::{DMat4, DVec4};

/// A source that has been read.
pub(super) struct Source {
    /// The numbers, from the first entry on.
    numbers: Vec<f64>,
    /// How many entries there are.
    pub count: usize,
    /// How many numbers there are from one entry to the next.
    stride: usize,
    /// Where in an entry each of its values is.
    places: Vec<usize>,
}

impl Source {
    /// Reads a `source` element.
    pub fn read(element: Item, document: &Document) -> Result<Self> {
        let place = || format!("source {}", quoted(element.attribute("id").unwrap_or_default()));
        Self::read_array(element, document).map_err(|error| error.at(place()))
    }

    fn read_array(element: Item, document: &Document) -> Result<Self> {
        let accessor = element.required_child("technique_common")?.required_child("accessor")?;
        let array = match element.child("float_array").or(element.child("int_array")) {
            Some(own) => own,
            None => document.get("float_array", accessor.required("source")?)?,
        };
        let mut numbers = document.list(array, xml::number)?;

        let setting = |name: &str, default: &str| xml::index(accessor.attribute(name).unwrap_or(default));
        let offset = setting("offset", "0")? as usize;
        let stride = setting("stride", "1")? as usize;
        ensure!(stride > 0, "its stride is 0");
        numbers.drain(..offset.min(numbers.len()));

        // A parameter with no name stands for a number that is passed over. But some exporters name none.
        let parameters = accessor.all("param").take(stride).enumerate();
        let named = parameters.filter(|(_, parameter)| parameter.attribute("name").is_some());
        let mut places: Vec<usize> = named.map(|(place, _)| place).take(4).collect();
        if places.is_empty() {
            places = (0..stride.min(4)).collect();
        }

        // The last entry need not have the numbers that are passed over at its end. The count that is stated holds
        // only if the array has so many.
        let entry_length = places[places.len() - 1] + 1;
        let mut count = (numbers.len() + stride - entry_length) / stride;
        if let Some(stated) = accessor.attribute("count") {
            count = count.min(xml::index(stated)? as usize);
        }
        Ok(Self { numbers, count, stride, places })
    }

    /// The entry with an index below the count. Any value that it lacks is taken from `defaults`.
    pub fn entry(&self, index: usize, defaults: DVec4) -> DVec4 {
        let mut entry = defaults;
        for (component, place) in self.places.iter().enumerate() {
            entry[component] = self.numbers[index * self.stride + place];
        }
        entry
    }

    /// Each entry in turn. Any value that it lacks is 0.
    pub fn entries(&self) -> impl Iterator<Item = DVec4> {
        (0..self.count).map(|index| self.entry(index, DVec4::ZERO))
    }

    /// The numbers as matrices, each of which is written row by row.
    pub fn matrices(&self) -> impl Iterator<Item = DMat4> {
        self.numbers.as_chunks().0.iter().map(|rows| DMat4::from_cols_array(rows).transpose())
    }
}
