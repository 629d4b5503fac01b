//! The Point Cloud Library's PCD. See "The PCD (Point Cloud Data) file format" in that library's documentation.
//!
//! ```text
//! FIELDS x y z rgb
//! SIZE 4 4 4 4             the bytes in each field,
//! TYPE F F F U             and whether it is a float, an unsigned integer or a signed one
//! POINTS 1
//! DATA ascii               or `binary`, or `binary_compressed`
//! 0.5 1 2 16711680
//! ```
//!
//! Binary data has one point after another. Compressed data, once it is expanded, has one field after another.

use super::columns::{COLOR_NAMES, Column, points_of_columns};
use super::lzf;
use crate::error::{Error, Result, ensure, fail, quoted};
use crate::formats::files::Files;
use crate::formats::model::RawModel;
use crate::formats::record::Record;
use crate::formats::scalar::{ByteOrder, Scalar};
use crate::formats::text::{self, Lines};
use crate::memory;
use std::collections::HashMap;
use std::path::Path;

/// The name of a field that is only there to fill a gap.
const PADDING: &str = "_";
/// The most fields that a point can have.
const MAX_FIELDS: usize = 1024;
/// About how many bytes each value takes while it is read: as a column, as a vector, and in the mesh.
const BYTES_PER_VALUE: u64 = 32;

/// One field of every point.
struct Field {
    name: String,
    scalar: Scalar,
    /// How many numbers it has. Only the fields that have one are read.
    count: usize,
}

impl Field {
    /// How many bytes it takes for one point.
    fn size(&self) -> usize {
        self.scalar.size() * self.count
    }

    fn is_read(&self) -> bool {
        self.count == 1 && self.name != PADDING
    }

    /// Whether it has a colour in its bits, as 0xAARRGGBB. Its type is often said to be a float all the same.
    fn is_packed_color(&self) -> bool {
        matches!(self.name.as_str(), "rgb" | "rgba") && self.size() == 4
    }
}

/// What the lines before the data say.
struct Header {
    fields: Vec<Field>,
    point_count: usize,
    encoding: String,
}

/// Reads the file at `path`.
pub(in crate::formats) fn read(bytes: Vec<u8>, path: &Path, files: &mut Files) -> Result<RawModel> {
    // Read the header by itself first, since what follows it may not be text.
    let (header_bytes, data) = bytes.split_at(header_length(&bytes));
    let header = Header::read(&mut Lines::new(&text::decode(header_bytes.to_vec())))?;
    let values = match header.encoding.as_str() {
        "ascii" => read_text(&text::decode(bytes), &header, path, files)?,
        "binary" => read_binary(data, &header)?,
        "binary_compressed" => read_compressed(data, &header, files)?,
        other => fail!("{} is not an encoding of PCD", quoted(other)),
    };

    let mut columns = Vec::new();
    for (field, values) in header.fields.iter().zip(values) {
        if !field.is_read() {
            if field.name != PADDING {
                files.warn(path, format!("the field {} is left out, since it is a list", quoted(&field.name)));
            }
        } else if field.is_packed_color() {
            // The alpha is ignored, as it is by the library's own viewer.
            for (name, shift) in COLOR_NAMES[0].into_iter().zip([16, 8, 0]) {
                let channel = |&bits: &f64| f64::from((bits as i64 >> shift) as u8) / 255.0;
                columns.push(Column { name: name.into(), values: values.iter().map(channel).collect() });
            }
        } else {
            columns.push(Column { name: field.name.clone(), values });
        }
    }
    points_of_columns(columns, |point| format!("point {point}"), path, files)
}

/// How many bytes there are up to the end of the line `DATA`. If that is not found, it is all of them.
fn header_length(bytes: &[u8]) -> usize {
    let mut length = 0;
    for line in bytes.split_inclusive(|&byte| byte == b'\n') {
        length += line.len();
        if line.trim_ascii_start().get(..4).is_some_and(|start| start.eq_ignore_ascii_case(b"DATA")) {
            break;
        }
    }
    length
}

impl Header {
    /// Reads up to the end of the line `DATA`.
    fn read(lines: &mut Lines) -> Result<Self> {
        let mut entries: HashMap<String, Vec<&str>> = HashMap::new();
        while !entries.contains_key("data") {
            let Some(mut words) = lines.next_filled() else {
                fail!("the header does not end with the line `DATA`");
            };
            let keyword = words.next().unwrap_or_default().to_lowercase();
            entries.insert(keyword, words.collect());
        }
        let word = |keyword: &str, index: usize| entries.get(keyword)?.get(index).copied();
        let whole = |keyword: &str, index: usize| -> Result<Option<usize>> {
            let parse =
                |word: &str| word.parse::<u32>().map_err(|_| Error::new(format!("{} is not a count", quoted(word))));
            Ok(word(keyword, index).map(parse).transpose()?.map(|count| count as usize))
        };

        // The first versions call the fields columns, and have only floats.
        let names = entries.get("fields").or(entries.get("columns")).cloned().unwrap_or_default();
        ensure!((1..=MAX_FIELDS).contains(&names.len()), "a point must have from 1 to {MAX_FIELDS} fields");
        let mut fields = Vec::new();
        for (index, name) in names.into_iter().enumerate() {
            let scalar = scalar_of(word("type", index).unwrap_or("F"), whole("size", index)?.unwrap_or(4))?;
            fields.push(Field { name: name.to_lowercase(), scalar, count: whole("count", index)?.unwrap_or(1) });
        }

        let of_grid = whole("width", 0)?.unwrap_or(0).saturating_mul(whole("height", 0)?.unwrap_or(1));
        let encoding = word("data", 0).unwrap_or_default().to_lowercase();
        Ok(Self { fields, point_count: whole("points", 0)?.unwrap_or(of_grid), encoding })
    }

    /// How many bytes one point takes.
    fn point_size(&self) -> usize {
        self.fields.iter().map(Field::size).sum()
    }

    /// How many bytes all the points take.
    fn data_size(&self) -> usize {
        self.point_size().saturating_mul(self.point_count)
    }

    /// The error for a file that has too few points.
    fn cut_short(&self) -> Error {
        Error::new(format!("the header counts {} points, more than the file holds", self.point_count))
    }
}

fn scalar_of(kind: &str, size: usize) -> Result<Scalar> {
    Ok(match (kind.to_uppercase().as_str(), size) {
        ("I", 1) => Scalar::I8,
        ("I", 2) => Scalar::I16,
        ("I", 4) => Scalar::I32,
        ("I", 8) => Scalar::I64,
        ("U", 1) => Scalar::U8,
        ("U", 2) => Scalar::U16,
        ("U", 4) => Scalar::U32,
        ("U", 8) => Scalar::U64,
        ("F", 4) => Scalar::F32,
        ("F", 8) => Scalar::F64,
        _ => fail!("there is no type {} of {size} bytes", quoted(kind)),
    })
}

/// The values of each field, from the text of a whole file. A field that is not read has none.
fn read_text(text: &str, header: &Header, path: &Path, files: &mut Files) -> Result<Vec<Vec<f64>>> {
    let mut lines = Lines::new(text);
    Header::read(&mut lines)?;

    let mut values = vec![Vec::new(); header.fields.len()];
    for _ in 0..header.point_count {
        let mut words = lines.next_filled().ok_or_else(|| header.cut_short())?;
        for (field, values) in header.fields.iter().zip(&mut values) {
            for _ in 0..field.count {
                // A colour is written as its bits, or as the float that has those bits.
                let is_whole = words.peek_word().is_some_and(|word| word.parse::<i64>().is_ok());
                let number = words.number().map_err(|error| error.at(lines.place()))?;
                if field.is_packed_color() && !is_whole {
                    values.push((number as f32).to_bits().into());
                } else if field.is_read() {
                    values.push(number);
                }
            }
        }
    }
    if lines.next_filled().is_some() {
        files.warn(path, format!("what follows the {} points that the header counts is left out", header.point_count));
    }
    Ok(values)
}

/// The values of each field, from data that has one point after another.
fn read_binary(data: &[u8], header: &Header) -> Result<Vec<Vec<f64>>> {
    if data.len() < header.data_size() {
        return Err(header.cut_short());
    }
    let mut values = Vec::new();
    let mut start = 0;
    for field in &header.fields {
        values.push(decode_field(field, data, start, header.point_size(), header.point_count));
        start += field.size();
    }
    Ok(values)
}

/// The values of each field, from compressed data. That starts with its own length, and with the length that it has
/// once it is expanded.
fn read_compressed(data: &[u8], header: &Header, files: &mut Files) -> Result<Vec<Vec<f64>>> {
    let lengths = Record::at(data, 0, 8).ok_or_else(|| header.cut_short())?;
    let packed = Record::at(data, 8, lengths.u32(0).into()).ok_or_else(|| header.cut_short())?;
    let length = lengths.u32(4) as usize;
    if length < header.data_size() {
        return Err(header.cut_short());
    }
    files.allowance(data.len()).take(length as u64)?;
    let value_count = header.point_count * header.fields.len();
    memory::check(value_count as u64 * BYTES_PER_VALUE, format_args!("{} points", header.point_count))?;
    let Some(expanded) = lzf::expand(packed.0, length) else {
        fail!("the compressed data is damaged");
    };

    let mut values = Vec::new();
    let mut start = 0;
    for field in &header.fields {
        values.push(decode_field(field, &expanded, start, field.size(), header.point_count));
        start += field.size() * header.point_count;
    }
    Ok(values)
}

/// So many values of a field. The first is at `start` in the data, and each is `stride` bytes after the last.
fn decode_field(field: &Field, data: &[u8], start: usize, stride: usize, count: usize) -> Vec<f64> {
    if !field.is_read() {
        return Vec::new();
    }
    let scalar = if field.is_packed_color() { Scalar::U32 } else { field.scalar };
    let value = |point: usize| scalar.decode(&data[start + point * stride..][..scalar.size()], ByteOrder::LittleEndian);
    (0..count).map(value).collect()
}
