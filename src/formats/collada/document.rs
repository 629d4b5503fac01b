//! A whole file, in which things can be found by their ids.

use crate::error::{Error, Result, ensure, fail, quoted};
use crate::formats::text::unescaped_name;
use crate::formats::xml::{self, Element};
use crate::scene::conventions::{Conventions, NamedUnit, Unit};
use glam::DVec3;
use std::cell::Cell;
use std::collections::HashMap;

/// A short file could have one long array read for each of many meshes. So no more bytes are read, in all, than this
/// many times its length,
const MAX_READINGS: usize = 32;
/// and this many more.
const SPARE_BYTES: usize = 64 << 20;

/// An element of a document.
pub(super) type Item<'a> = &'a Element<'a>;

/// Tells one element from all others, whether or not it has an id. It is its address in memory.
pub(super) type Address = usize;

pub(super) fn address(element: Item) -> Address {
    std::ptr::from_ref(element).addr()
}

/// A file that has been parsed.
pub(super) struct Document<'a> {
    pub root: Item<'a>,
    text: &'a str,
    /// Each element that has an id, by its name and that id. An id should be unique, but exporters often give one to a
    /// node and to its geometry.
    by_id: HashMap<[&'a str; 2], Item<'a>>,
    /// The program that wrote the file, in lower case.
    pub tool: String,
    /// How many more bytes may be read.
    bytes_left: Cell<usize>,
}

impl<'a> Document<'a> {
    /// The document whose `text` has been parsed into `root`.
    pub fn new(root: Item<'a>, text: &'a str) -> Self {
        let mut by_id = HashMap::new();
        let mut pending = vec![root];
        while let Some(element) = pending.pop() {
            if let Some(id) = element.attribute("id") {
                by_id.entry([element.name.as_str(), id]).or_insert(element);
            }
            pending.extend(element.children.iter().rev());
        }

        let tool = root.child("asset").and_then(|asset| asset.find("authoring_tool")).map_or("", Element::text);
        let bytes_left = Cell::new(text.len().saturating_mul(MAX_READINGS) + SPARE_BYTES);
        Self { root, text, by_id, tool: tool.to_lowercase(), bytes_left }
    }

    /// The element of some kind that a URL leads to. Exporters may leave out its `#`, or its escapes.
    pub fn find(&self, kind: &str, url: &str) -> Option<Item<'a>> {
        let id = url.strip_prefix('#').unwrap_or(url);
        let with_id = |id: &str| {
            let by_id: &HashMap<[&str; 2], Item<'a>> = &self.by_id;
            by_id.get(&[kind, id]).copied()
        };
        with_id(id).or_else(|| with_id(&unescaped_name(id)))
    }

    /// Does what [`Self::find`] does, for an element that must be there.
    pub fn get(&self, kind: &str, url: &str) -> Result<Item<'a>> {
        match self.find(kind, url) {
            Some(element) => Ok(element),
            None if !url.starts_with('#') && url.contains('#') => {
                fail!("the {kind} {} is in another file", quoted(url))
            }
            None => fail!("there is no {kind} {}", quoted(url)),
        }
    }

    /// Each thing of some kind in the libraries with some name.
    pub fn library(&self, name: &'a str, kind: &'a str) -> impl Iterator<Item = Item<'a>> + use<'a> {
        self.root.all(name).flat_map(move |library| library.all(kind))
    }

    /// Reads the text of an element as a list. `read` reads one word.
    pub fn list<T>(&self, element: Item, read: impl Fn(&str) -> Result<T>) -> Result<Vec<T>> {
        self.count_reading(element.text().len())?;
        xml::list(element.text(), read)
    }

    /// Notes that so many bytes are about to be read, and refuses too many.
    pub fn count_reading(&self, bytes: usize) -> Result<()> {
        let left = self.bytes_left.get();
        ensure!(bytes <= left, "the file uses its own parts more than {MAX_READINGS} times over");
        self.bytes_left.set(left - bytes);
        Ok(())
    }

    /// Adds to an error the line on which an element starts.
    pub fn locate(&self, error: Error, element: Item) -> Error {
        element.locate(error, self.text)
    }

    /// Which way is up, and what the unit is. The defaults are y and the metre.
    pub fn conventions(&self) -> Conventions {
        let up = match self.root.at(&["asset", "up_axis"]).map(Element::text) {
            Some("X_UP") => DVec3::X,
            Some("Z_UP") => DVec3::Z,
            _ => DVec3::Y,
        };
        let unit = match self.root.at(&["asset", "unit"]).and_then(|unit| unit.attribute("meter")) {
            Some(meters) => xml::number(meters).ok().and_then(Unit::of_meters),
            None => Some(NamedUnit::Meter.unit()),
        };
        Conventions::stated(up, unit)
    }
}

/// Reads the text of an element as just so many finite numbers.
pub(super) fn reals<const N: usize>(element: Item) -> Result<[f64; N]> {
    xml::finite_numbers(element.text()).map_err(|error| error.at(quoted(&element.name)))
}

/// What the file calls an element: its name, or failing that its id.
pub(super) fn name_of<'a>(element: Item<'a>) -> Option<&'a str> {
    element.attribute("name").filter(|name| !name.is_empty()).or(element.attribute("id"))
}
