//! Reading a whole file.
//!
//! The header declares *elements*, which are kinds of record such as `vertex`, and the *properties* that each record of
//! them has. The *body* is the records themselves.

use super::body::Body;
use super::elements::{Assembler, ElementKind};
use super::extras::Extras;
use super::header::{Element, Encoding, Header, header_length};
use super::record::Record;
use crate::error::{Error, Result, ensure, quoted, shortened};
use crate::formats::files::Files;
use crate::formats::model::RawModel;
use crate::formats::text::{self, Lines};
use crate::formats::values::not_finite;
use crate::scene::totals::check_triangles;
use crate::scene::{Material, Texture};
use std::path::Path;
use std::sync::Arc;

/// A warning names no more of an element's unknown properties than this.
const MAX_LISTED_PROPERTIES: usize = 8;

/// Reads a PLY file, and the textures that it names.
pub(in crate::formats) fn read(bytes: Vec<u8>, path: &Path, files: &mut Files) -> Result<RawModel> {
    // Read the header by itself first, since what follows it may not be text.
    let (header_bytes, after_header) = bytes.split_at(header_length(&bytes));
    let header_text = text::decode(header_bytes.to_vec());
    let mut header_lines = Lines::new(&header_text);
    let header = Header::read(&mut header_lines).map_err(|error| error.at(header_lines.place()))?;

    let mut model = match header.encoding {
        Encoding::Binary(order) => {
            let body = Body::Binary { bytes: skip_line_end(after_header, &header_text), order };
            read_body(&header, body, path, files)?
        }
        Encoding::Text => {
            // Go through the header again as part of the whole text, so that the lines keep their numbers.
            let text = text::decode(bytes);
            let mut lines = Lines::new(&text);
            Header::read(&mut lines)?;
            read_body(&header, Body::Text { words: None, lines }, path, files)?
        }
    };

    // Each picture has a material, which is the default plastic with that picture on it. One that cannot be read gives
    // a warning, and no material.
    for name in &header.textures {
        let textured = |image| Material { texture: Some(Texture::of(image)), ..Material::plastic(None) };
        model.materials.push(files.texture(path, name).map(textured).map(Arc::new));
    }
    Ok(model)
}

/// Steps from just after the word `end_header` to the first byte of binary data.
///
/// The data may itself start with the byte of a line feed. So the line is taken to end as the header's other lines do:
/// if those end in CR alone, a line feed after its CR is data.
fn skip_line_end<'a>(after_header: &'a [u8], header_text: &str) -> &'a [u8] {
    // Pass over any spaces, and then one line end. A file that stops before that has no data.
    let mut rest = after_header;
    while let [b' ', after @ ..] = rest {
        rest = after;
    }

    let ends_in_crlf = rest.starts_with(b"\r\n") && header_text.contains('\n');
    let line_end_length = if ends_in_crlf { 2 } else { 1 };
    rest.get(line_end_length..).unwrap_or_default()
}

/// Reads the records that follow the header into a mesh. They come element by element, in the order in which the header
/// declares the elements. Even an unknown element must be gone through, to reach the next.
fn read_body(header: &Header, mut body: Body, path: &Path, files: &mut Files) -> Result<RawModel> {
    let mut assembler = Assembler::new(&header.elements);
    let mut not_finite = None;
    let mut extras = Extras::of(&header.elements);
    if extras.are_splats {
        files.warn(path, "it holds Gaussian splats, which are shown as plain points in their mean colours");
    }

    for element in &header.elements {
        // An element with no records, or with no properties, takes up nothing in the body.
        if element.count == 0 {
            continue;
        }
        warn_of_what_is_not_read(element, &extras, path, files);
        if !element.properties.is_empty() {
            read_records(element, &mut body, &mut assembler, &mut extras, &mut not_finite)?;
        }
    }
    let properties = extras.into_properties();
    Ok(RawModel { not_finite, properties, ..RawModel::without_materials(assembler.finish()) })
}

/// Reads all the records of one element. The error for the file's first vertex that is not finite goes into
/// `first_bad`.
fn read_records(
    element: &Element,
    body: &mut Body,
    assembler: &mut Assembler,
    extras: &mut Extras,
    first_bad: &mut Option<Error>,
) -> Result<()> {
    let kind = ElementKind::of(element);
    let count = element.count;

    // Believe the count only if the rest of the file has room for so many.
    let name = &element.name;
    ensure!(count <= body.room_for(element), "the header counts {count} of {}, more than the file holds", quoted(name));
    if kind == ElementKind::Face {
        check_triangles(count)?;
    }

    // Each record's numbers are read into `record`, and the assembler makes a vertex, a face or a line of them. An
    // error names the record, and in a text file `locate` adds the line.
    let mut record = Record::of(element);
    for index in 0..count {
        let outcome = record.read_next(body).and_then(|()| assembler.add(kind, &record));
        let located = |error: Error| body.locate(error.at(format!("{} {index}", shortened(name))));
        outcome.map_err(located)?;
        if kind == ElementKind::Vertex {
            extras.add(&record);
            if first_bad.is_none() && !assembler.is_last_vertex_finite() {
                *first_bad = Some(located(not_finite()));
            }
        }
    }
    assembler.end_element(kind, &record);
    Ok(())
}

/// Warns that an element is unknown to us, or else that some of its properties are.
fn warn_of_what_is_not_read(element: &Element, extras: &Extras, path: &Path, files: &mut Files) {
    let name = &element.name;
    if ElementKind::of(element) == ElementKind::Unknown {
        files.warn(path, format!("the element {} is not read", quoted(name)));
        return;
    }

    let mut unknown = Vec::new();
    for property in &element.properties {
        if !property.is_known() && !extras.covers(&property.name) && unknown.len() < MAX_LISTED_PROPERTIES {
            unknown.push(quoted(&property.name));
        }
    }
    if !unknown.is_empty() {
        files.warn(path, format!("these properties of `{name}` are not read: {}", unknown.join(", ")));
    }
}
