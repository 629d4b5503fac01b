//! An element of XML with all that is in it.

use super::reader::{Item, Reader, Tag, line_at};
use crate::error::{Error, Result, ensure, fail, quoted};
use std::borrow::Cow;

/// The most elements in one tree. Each takes a few hundred bytes, however few it has in the file.
const MAX_ELEMENTS: usize = 4_000_000;

/// One attribute of an element.
struct Attribute {
    name: String,
    value: String,
}

/// An element. Its text is not copied from the file's, unless it comes in pieces.
pub(in crate::formats) struct Element<'a> {
    pub name: String,
    attributes: Vec<Attribute>,
    text: Cow<'a, str>,
    pub children: Vec<Element<'a>>,
    /// How many bytes of the file come before the end of its first tag.
    offset: usize,
}

impl<'a> Element<'a> {
    /// Reads a whole text.
    pub fn parse(text: &'a str) -> Result<Self> {
        let mut reader = Reader::new(text);
        let outcome = reader.root().and_then(|root| Self::read(&root, &mut reader));
        outcome.map_err(|error| reader.locate(error))
    }

    /// Reads the element that a reader has just come to, up to its end.
    pub fn read(tag: &Tag, reader: &mut Reader<'a>) -> Result<Self> {
        // `current` is the innermost element that is open, and `outer` has the others.
        let mut current = Self::started(tag, reader)?;
        let mut outer = Vec::new();
        let mut count = 1;
        loop {
            match reader.next_item()? {
                Item::Open(tag) => {
                    count += 1;
                    ensure!(count <= MAX_ELEMENTS, "the XML has more elements than the limit of {MAX_ELEMENTS}");
                    outer.push(std::mem::replace(&mut current, Self::started(&tag, reader)?));
                }
                // Text that follows a child is only the space between children.
                Item::Text(text) if current.children.is_empty() => current.text += text,
                Item::Text(_) => {}
                Item::Close => {
                    let Some(parent) = outer.pop() else {
                        return Ok(current);
                    };
                    let child = std::mem::replace(&mut current, parent);
                    current.children.push(child);
                }
            }
        }
    }

    /// An element that has only its name and its attributes so far.
    fn started(tag: &Tag, reader: &Reader) -> Result<Self> {
        let mut attributes = Vec::new();
        tag.for_each_attribute(|name, value| {
            attributes.push(Attribute { name: name.into(), value: value.into() });
            Ok(())
        })?;
        Ok(Self { name: tag.name().into(), attributes, text: "".into(), children: Vec::new(), offset: reader.offset() })
    }

    /// The value of an attribute, if it has that one.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        let attribute = self.attributes.iter().find(|attribute| attribute.name == name)?;
        Some(&attribute.value)
    }

    /// The value of an attribute that it must have.
    pub fn required(&self, name: &str) -> Result<&str> {
        match self.attribute(name) {
            Some(value) => Ok(value),
            None => fail!("`{}` lacks its `{name}`", self.name),
        }
    }

    /// Its text, without the spaces at its ends.
    pub fn text(&self) -> &str {
        self.text.trim()
    }

    /// Its children that have a name.
    pub fn all(&self, name: &str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// Its first child that has a name.
    pub fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name == name)
    }

    /// Does what [`Self::child`] does, for a child that it must have.
    pub fn required_child(&self, name: &str) -> Result<&Self> {
        self.child(name).ok_or_else(|| Error::new(format!("{} has no `{name}`", quoted(&self.name))))
    }

    /// The element that is reached by taking the first child with each of some names in turn.
    pub fn at(&self, path: &[&str]) -> Option<&Self> {
        path.iter().try_fold(self, |element, name| element.child(name))
    }

    /// The first element with a name that is in it, at any depth.
    pub fn find(&self, name: &str) -> Option<&Self> {
        self.children.iter().find_map(|child| if child.name == name { Some(child) } else { child.find(name) })
    }

    /// Adds to an error the line on which the element starts. `text` is that of its whole file.
    pub fn locate(&self, error: Error, text: &str) -> Error {
        error.at(line_at(text, self.offset))
    }
}
