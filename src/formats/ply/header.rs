//! The header, which is text in every file.
//!
//! A [`Scalar`] is a type of number, such as `float`. A [`Field`] or a [`ListField`] is a meaning that we know a
//! property by, such as the x of a position.

use super::field::{Field, ListField};
use crate::error::{Result, ensure, fail, quoted};
use crate::formats::scalar::{ByteOrder, Scalar};
use crate::formats::text::{Lines, Words};

const END_OF_HEADER: &str = "end_header";
/// The character that starts a code for a terminal. It is in text that was saved from a program's coloured output.
const ESCAPE: char = '\u{1b}';

/// How the body's numbers are stored.
#[derive(Clone, Copy)]
pub(super) enum Encoding {
    Text,
    Binary(ByteOrder),
}

/// What a file's header declares.
pub(super) struct Header {
    pub encoding: Encoding,
    /// The elements, in the order that their records have in the body.
    pub elements: Vec<Element>,
    /// The names of the model's pictures, each from a `comment TextureFile NAME` as MeshLab writes it.
    pub textures: Vec<String>,
}

/// A kind of record, such as `vertex` or `face`.
pub(super) struct Element {
    pub name: String,
    /// How many records there are.
    pub count: u64,
    /// What each record has, in order.
    pub properties: Vec<Property>,
}

/// One named part of a record.
pub(super) struct Property {
    pub name: String,
    pub layout: Layout,
}

/// How a property is stored, and which field it fills. One that we have no use for has no field.
#[derive(Clone, Copy)]
pub(super) enum Layout {
    /// One number.
    Single { scalar: Scalar, field: Option<Field> },
    /// A length, and then so many items.
    List { length: Scalar, item: Scalar, field: Option<ListField> },
}

impl Header {
    /// Reads lines up to and including `end_header`.
    pub fn read(lines: &mut Lines) -> Result<Self> {
        let first_word = lines.next_filled().and_then(|words| words.peek_word()).unwrap_or_default();
        ensure!(first_word.eq_ignore_ascii_case("ply"), "a PLY file starts with `ply`");

        // Each line declares one thing. A property belongs to the latest element, and with no `format` the body is
        // text.
        let mut header = Self { encoding: Encoding::Text, elements: Vec::new(), textures: Vec::new() };
        while let Some(mut words) = lines.next_filled() {
            ensure!(!words.rest().starts_with(ESCAPE), "the header has a terminal's colour codes in it");
            match next_word(&mut words).as_str() {
                END_OF_HEADER => return Ok(header),
                "format" => header.encoding = Encoding::read(words)?,
                "element" => header.elements.push(Element::read(words)?),
                "property" => match header.elements.last_mut() {
                    Some(element) => element.properties.push(Property::read(words)?),
                    None => fail!("a property comes before any element"),
                },
                "comment" if next_word(&mut words) == "texturefile" => header.textures.push(words.rest().to_owned()),
                // What is left is comments. Some exporters write theirs without the keyword.
                _ => {}
            }
        }
        fail!("the file ends before `end_header`")
    }
}

impl Encoding {
    /// Reads what follows `format`.
    fn read(mut words: Words) -> Result<Self> {
        match next_word(&mut words).as_str() {
            "ascii" => Ok(Self::Text),
            "binary_little_endian" => Ok(Self::Binary(ByteOrder::LittleEndian)),
            "binary_big_endian" => Ok(Self::Binary(ByteOrder::BigEndian)),
            other => fail!("{} is not a PLY format", quoted(other)),
        }
    }
}

impl Element {
    /// Reads what follows `element`: a name and a count.
    fn read(mut words: Words) -> Result<Self> {
        let name = next_word(&mut words);
        let count_word = next_word(&mut words);
        let Ok(count) = count_word.parse() else {
            fail!("{} is not a count", quoted(&count_word));
        };
        Ok(Self { name, count, properties: Vec::new() })
    }
}

impl Property {
    /// Reads what follows `property`: either `TYPE NAME` or `list TYPE TYPE NAME`.
    fn read(mut words: Words) -> Result<Self> {
        let first_word = next_word(&mut words);
        if first_word == "list" {
            let length = scalar_named(&next_word(&mut words))?;
            let item = scalar_named(&next_word(&mut words))?;
            let name = next_word(&mut words);
            let field = ListField::named(&name);
            Ok(Self { name, layout: Layout::List { length, item, field } })
        } else {
            let scalar = scalar_named(&first_word)?;
            let name = next_word(&mut words);
            let field = Field::named(&name);
            Ok(Self { name, layout: Layout::Single { scalar, field } })
        }
    }

    /// Whether we know what the property means.
    pub fn is_known(&self) -> bool {
        match self.layout {
            Layout::Single { field, .. } => field.is_some(),
            Layout::List { field, .. } => field.is_some(),
        }
    }

    /// The fewest bytes that the property can take in a binary file. A list is shortest when it is empty.
    pub fn min_binary_size(&self) -> usize {
        match self.layout {
            Layout::Single { scalar, .. } => scalar.size(),
            Layout::List { length, .. } => length.size(),
        }
    }
}

/// The next word in lower case. At the end of the line it is empty.
fn next_word(words: &mut Words) -> String {
    words.next().unwrap_or_default().to_lowercase()
}

/// How many of a file's bytes come before the end of the word `end_header`. Only those may be decoded as text until we
/// know how the body is stored. If the word is not found, as it is not in UTF-16, the whole file must be text.
pub(super) fn header_length(bytes: &[u8]) -> usize {
    for (start, word) in bytes.windows(END_OF_HEADER.len()).enumerate() {
        if word.eq_ignore_ascii_case(END_OF_HEADER.as_bytes()) && ends_with_new_line(&bytes[..start]) {
            return start + word.len();
        }
    }
    bytes.len()
}

/// Whether a word that follows these bytes would be the first on a later line, and so not in a comment.
fn ends_with_new_line(bytes: &[u8]) -> bool {
    let last_visible = bytes.iter().rev().find(|&&byte| byte != b' ' && byte != b'\t');
    matches!(last_visible, Some(b'\n' | b'\r'))
}

/// Recognises a type by its name in C, or by the name that gives its size.
fn scalar_named(word: &str) -> Result<Scalar> {
    match word {
        "char" | "int8" => Ok(Scalar::I8),
        "short" | "int16" => Ok(Scalar::I16),
        "int" | "int32" => Ok(Scalar::I32),
        "int64" => Ok(Scalar::I64),
        "uchar" | "uint8" => Ok(Scalar::U8),
        "ushort" | "uint16" => Ok(Scalar::U16),
        "uint" | "uint32" => Ok(Scalar::U32),
        "uint64" => Ok(Scalar::U64),
        "float" | "float32" => Ok(Scalar::F32),
        "double" | "float64" => Ok(Scalar::F64),
        _ => fail!("{} is not a PLY type", quoted(word)),
    }
}
