//! The *inputs* of a list of polygons. Each gives one attribute of the corners, such as the normal, from a source.
//!
//! The list has a few indices for each corner, and an input's *offset* says which of them it goes by.

use super::document::{Document, Item};
use crate::error::{Result, fail};
use crate::formats::xml;

/// Where one attribute comes from.
#[derive(Clone, Copy)]
pub(super) struct Input<'a> {
    /// Which attribute it is, such as `NORMAL`.
    semantic: &'a str,
    /// The URL of its source.
    pub url: &'a str,
    pub offset: usize,
    /// Its number among the inputs that have its semantic.
    set: Option<&'a str>,
}

/// All the inputs of an element.
pub(super) struct Inputs<'a> {
    list: Vec<Input<'a>>,
    /// How many indices each corner has.
    pub stride: usize,
}

impl<'a> Inputs<'a> {
    /// Reads the inputs that are children of an element.
    pub fn of(element: Item<'a>, document: &Document) -> Result<Self> {
        document.count_reading(element.children.len())?;
        let mut list = Vec::new();
        for input in element.all("input") {
            list.push(Input {
                semantic: input.required("semantic")?,
                url: input.required("source")?,
                offset: xml::index(input.attribute("offset").unwrap_or("0"))? as usize,
                set: input.attribute("set"),
            });
        }
        let stride = list.iter().map(|input| input.offset + 1).max().unwrap_or(1);
        Ok(Self { list, stride })
    }

    /// Adds the inputs of a mesh's `vertices`. They all go by the index of the input `VERTEX`.
    pub fn including(mut self, of_vertices: &Self, document: &Document) -> Result<Self> {
        document.count_reading(size_of_val(of_vertices.list.as_slice()))?;
        let offset = self.required("VERTEX")?.offset;
        self.list.extend(of_vertices.list.iter().map(|&input| Input { offset, ..input }));
        Ok(self)
    }

    /// The first input that has a semantic.
    pub fn first(&self, semantic: &str) -> Option<Input<'a>> {
        self.list.iter().copied().find(|input| input.semantic == semantic)
    }

    /// Does what [`Self::first`] does, for an input that must be there.
    pub fn required(&self, semantic: &str) -> Result<Input<'a>> {
        match self.first(semantic) {
            Some(input) => Ok(input),
            None => fail!("the input {semantic} is missing"),
        }
    }

    /// The texture coordinates of some set, or failing that the first that there are.
    pub fn texture_coordinates(&self, set: Option<&str>) -> Option<Input<'a>> {
        let is_wanted = |input: &Input| input.semantic == "TEXCOORD" && set.is_some() && input.set == set;
        self.list.iter().copied().find(is_wanted).or(self.first("TEXCOORD"))
    }
}
