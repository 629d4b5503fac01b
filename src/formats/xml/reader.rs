//! Going through the elements of an XML text, one at a time.

use crate::error::{Error, Result, ensure, fail};
use crate::formats::text::Lines;
use crate::limits;
use quick_xml::escape::{resolve_predefined_entity, unescape};
use quick_xml::events::{BytesRef, BytesStart, Event};
use std::borrow::Cow;

/// The most levels of elements within each other. It leaves room for nodes that are nested as deep as ours may be.
const MAX_DEPTH: usize = limits::MAX_NESTING + 16;

/// The tag that starts an element.
pub(in crate::formats) struct Tag<'a> {
    start: BytesStart<'a>,
    /// How many elements are open once this one is. The root has 1.
    depth: usize,
}

/// What comes next in a text.
pub(super) enum Item<'a> {
    Open(Tag<'a>),
    Text(Cow<'a, str>),
    /// The element that was opened last ends.
    Close,
}

/// A place in an XML text.
pub(in crate::formats) struct Reader<'a> {
    text: &'a str,
    events: quick_xml::Reader<&'a [u8]>,
    /// How many elements are open.
    depth: usize,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Self {
        // An empty element, `<a/>`, comes as a start and an end. A lone `&`, as in the name of a file, stays as it is.
        let mut events = quick_xml::Reader::from_str(text);
        events.config_mut().expand_empty_elements = true;
        events.config_mut().allow_dangling_amp = true;
        Self { text, events, depth: 0 }
    }

    /// Goes to the element that holds all the others.
    pub fn root(&mut self) -> Result<Tag<'a>> {
        loop {
            if let Item::Open(tag) = self.next_item()? {
                return Ok(tag);
            }
        }
    }

    /// Goes to the next child of an element, past whatever is left of the one before. Returns `None` at its end.
    pub fn next_child(&mut self, parent: &Tag) -> Result<Option<Tag<'a>>> {
        while self.depth >= parent.depth {
            if let Item::Open(tag) = self.next_item()?
                && tag.depth == parent.depth + 1
            {
                return Ok(Some(tag));
            }
        }
        Ok(None)
    }

    /// Reads the next tag or run of text. Comments and declarations are passed over.
    pub(super) fn next_item(&mut self) -> Result<Item<'a>> {
        loop {
            let event = self.events.read_event().map_err(|error| Error::new(format!("the XML is broken: {error}")))?;
            match event {
                Event::Start(start) => {
                    self.depth += 1;
                    ensure!(self.depth <= MAX_DEPTH, "the XML's elements are nested more than {MAX_DEPTH} deep");
                    return Ok(Item::Open(Tag { start, depth: self.depth }));
                }
                Event::End(_) => {
                    self.depth -= 1;
                    return Ok(Item::Close);
                }
                Event::Text(text) => return Ok(Item::Text(text.decode().map_err(Error::new)?)),
                Event::CData(text) => return Ok(Item::Text(text.decode().map_err(Error::new)?)),
                Event::GeneralRef(reference) => return Ok(Item::Text(resolve(&reference).into())),
                Event::DocType(declaration) => {
                    let defines_entities = memchr::memmem::find(&declaration, b"<!ENTITY").is_some();
                    ensure!(!defines_entities, "the XML defines entities, and those are never expanded");
                }
                Event::Eof => fail!("the XML ends too soon, so the file is cut short"),
                _ => {}
            }
        }
    }

    /// How many bytes of the text have been read.
    pub(super) fn offset(&self) -> usize {
        self.events.buffer_position() as usize
    }

    /// Adds to an error the line that the reader has come to.
    pub fn locate(&self, error: Error) -> Error {
        error.at(line_at(self.text, self.offset()))
    }
}

/// The line of a text that ends its first `length` bytes, as an error names it.
pub(super) fn line_at(text: &str, length: usize) -> String {
    let count = Lines::new(&text[..text.floor_char_boundary(length)]).count();
    format!("line {}", count.max(1))
}

/// The text that a reference stands for, if it is to a character by its number, or is one of the five that XML itself
/// defines, such as `&amp;`. Any other stays as it is written.
fn resolve(reference: &BytesRef) -> String {
    if let Ok(Some(character)) = reference.resolve_char_ref() {
        return character.into();
    }
    let name = String::from_utf8_lossy(reference);
    resolve_predefined_entity(&name).map_or_else(|| format!("&{name};"), String::from)
}

impl Tag<'_> {
    /// The element's name.
    pub fn name(&self) -> &str {
        str::from_utf8(self.start.local_name().into_inner()).unwrap_or_default()
    }

    /// Gives the name and the value of each attribute to `visit`.
    pub fn for_each_attribute(&self, mut visit: impl FnMut(&str, &str) -> Result<()>) -> Result<()> {
        // To check that no name is repeated would take quadratic time.
        for attribute in self.start.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| Error::new(format!("the XML is broken: {error}")))?;
            let name = str::from_utf8(attribute.key.local_name().into_inner()).unwrap_or_default();
            let written = str::from_utf8(&attribute.value).unwrap_or_default();
            visit(name, &unescape(written).unwrap_or(written.into()))?;
        }
        Ok(())
    }
}
