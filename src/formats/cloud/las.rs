//! LAS, in which surveys from the air are kept. See the ASPRS's *LAS Specification 1.4*, revision 15, 2019.
//!
//! After the header, every point has the same fields in the same places. There are eleven such layouts. Each starts
//! with x, y and z as whole numbers, and a file can add *extra bytes* at the end. Layout 3 has these fields,
//! at these *places*:
//!
//! ```text
//! 0   4   8   12         14       15     16     17    18      20        28   30     32    34
//! x   y   z   intensity  returns  class  angle  user  source  GPS time  red  green  blue  extra bytes
//! ```

use super::las_header::{Header, padded_text};
#[cfg(feature = "laz")]
use super::laz;
use crate::error::{Result, ensure, fail};
use crate::formats::files::Files;
use crate::formats::model::RawModel;
use crate::formats::property::{MAX_PROPERTIES, Property};
use crate::formats::record::Record;
use crate::formats::scalar::{ByteOrder, Scalar};
use crate::formats::values::{ChannelRange, check_position, scale_colors};
use crate::memory;
use crate::scene::conventions::Conventions;
use glam::{DVec3, Vec3, Vec4};
use std::path::Path;

/// The bytes that a file starts with.
pub(in crate::formats) const SIGNATURE: &[u8] = b"LASF";

/// The length of a point in each layout.
const POINT_LENGTHS: [usize; 11] = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];
/// The first of the layouts of version 1.4, whose fields are wider.
const FIRST_WIDE_FORMAT: u8 = 6;
/// About how many bytes a point takes once it is read.
const BYTES_PER_POINT: u64 = 100;

/// The user and the number of the VLR that describes the extra bytes.
const EXTRA_VLR_USER: &str = "LASF_Spec";
const EXTRA_VLR_NUMBER: u16 = 4;
/// It has a *descriptor* of this length for each of their fields.
const DESCRIPTOR_LENGTH: usize = 192;
/// The offsets of a descriptor's own fields.
const DESCRIPTOR_TYPE: usize = 2;
const DESCRIPTOR_OPTIONS: usize = 3;
const DESCRIPTOR_NAME: std::ops::Range<usize> = 4..36;
const DESCRIPTOR_SCALE: usize = 112;
const DESCRIPTOR_OFFSET: usize = 136;
/// The types that a descriptor can give, which it numbers from 1.
const EXTRA_TYPES: [Scalar; 10] = {
    use Scalar::*;
    [U8, I8, U16, I16, U32, I32, U64, I64, F32, F64]
};

/// One of the fields that become properties.
struct Field {
    name: String,
    /// Where in a point it is.
    place: usize,
    scalar: Scalar,
    /// If it has only some of the bits of a byte, this has those set.
    mask: Option<u8>,
    /// The stored number is multiplied by this,
    scale: f64,
    /// and then this is added.
    offset: f64,
}

impl Field {
    fn new(name: &str, place: usize, scalar: Scalar) -> Self {
        Self { name: name.into(), place, scalar, mask: None, scale: 1.0, offset: 0.0 }
    }

    fn of_bits(name: &str, place: usize, mask: u8) -> Self {
        Self { mask: Some(mask), ..Self::new(name, place, Scalar::U8) }
    }

    /// Its value in a point.
    fn value(&self, point: Record) -> f64 {
        let stored = match self.mask {
            Some(mask) => f64::from((point.u8(self.place) & mask) >> mask.trailing_zeros()),
            None => self.scalar.decode(&point.0[self.place..][..self.scalar.size()], ByteOrder::LittleEndian),
        };
        stored * self.scale + self.offset
    }
}

/// Reads the LAS or LAZ file at `path`. Returns its points, and what their coordinates mean.
pub(in crate::formats) fn read(file: &[u8], path: &Path, files: &mut Files) -> Result<(RawModel, Conventions)> {
    let header = Header::read(file)?;
    let Header { point_format, point_length, point_count, .. } = header;
    let Some(&least_length) = POINT_LENGTHS.get(usize::from(point_format)) else {
        fail!("there is no point format {point_format}");
    };
    ensure!(point_length >= least_length, "a point of format {point_format} cannot fit {point_length} bytes");

    let data_length = point_count.saturating_mul(point_length as u64);
    let expanded;
    let data = if header.is_compressed {
        files.allowance(file.len()).take(data_length)?;
        expanded = expand(file, &header)?;
        &expanded
    } else if let Some(data) = Record::at(file, header.points_offset, data_length) {
        data.0
    } else {
        fail!("the header counts {point_count} points, more than the file holds");
    };
    memory::check(point_count * BYTES_PER_POINT, format_args!("{point_count} points"))?;
    let points = || data.chunks_exact(point_length).map(Record);

    let mut model = RawModel::default();
    for (index, point) in points().enumerate() {
        let whole = DVec3::from_array([0, 4, 8].map(|place| f64::from(point.u32(place) as i32)));
        let position = check_position(whole * header.scale + header.offset);
        model.builder.positions.push(position.map_err(|error| error.at(format!("point {index}")))?);
    }

    // Colours that are all black are those of a scanner that has no camera.
    if let Some(place) = color_place(point_format) {
        let color = |point: Record| Vec3::from_array([0, 2, 4].map(|step| point.u16(place + step).into())).extend(1.0);
        if points().any(|point| color(point) != Vec4::W) {
            model.builder.colors = points().map(color).collect();
            scale_colors(&mut model.builder.colors, ChannelRange::of_integers);
        }
    }

    let mut fields = standard_fields(point_format);
    if !add_extra_fields(&header, least_length, &mut fields) {
        files.warn(path, "some extra bytes of its points are left out");
    }
    for field in fields {
        let property = Property::with_values(&field.name, points().map(|point| field.value(point)));
        if !property.is_unused() {
            model.properties.push(property);
        }
    }
    Ok((model, Conventions::stated(DVec3::Z, header.unit())))
}

#[cfg(feature = "laz")]
fn expand(file: &[u8], header: &Header) -> Result<Vec<u8>> {
    laz::expand(file, header)
}

#[cfg(not(feature = "laz"))]
fn expand(_file: &[u8], _header: &Header) -> Result<Vec<u8>> {
    Err(crate::formats::decoders::lacks_feature("LAZ", "laz"))
}

/// Where the red, green and blue are in a point of some layout, if it has them.
fn color_place(point_format: u8) -> Option<usize> {
    match point_format {
        2 => Some(20),
        3 | 5 => Some(28),
        7 | 8 | 10 => Some(30),
        _ => None,
    }
}

/// The fields that the specification gives to a layout, other than the position, the colour and the flags.
fn standard_fields(point_format: u8) -> Vec<Field> {
    let mut fields = vec![Field::new("intensity", 12, Scalar::U16), Field::new("user_data", 17, Scalar::U8)];
    if point_format < FIRST_WIDE_FORMAT {
        fields.push(Field::of_bits("classification", 15, 0b0001_1111));
        fields.push(Field::of_bits("return_number", 14, 0b0000_0111));
        fields.push(Field::of_bits("number_of_returns", 14, 0b0011_1000));
        fields.push(Field::new("scan_angle", 16, Scalar::I8));
        fields.push(Field::new("point_source", 18, Scalar::U16));
    } else {
        fields.push(Field::new("classification", 16, Scalar::U8));
        fields.push(Field::of_bits("return_number", 14, 0b0000_1111));
        fields.push(Field::of_bits("number_of_returns", 14, 0b1111_0000));
        fields.push(Field { scale: 0.006, ..Field::new("scan_angle", 18, Scalar::I16) });
        fields.push(Field::new("point_source", 20, Scalar::U16));
    }

    match point_format {
        0 | 2 => {}
        1 | 3 | 4 | 5 => fields.push(Field::new("gps_time", 20, Scalar::F64)),
        _ => fields.push(Field::new("gps_time", 22, Scalar::F64)),
    }
    if matches!(point_format, 8 | 10) {
        fields.push(Field::new("near_infrared", 36, Scalar::U16));
    }
    fields
}

/// Adds the fields of the extra bytes, which start at some place in a point. Returns whether that is all of those
/// bytes.
fn add_extra_fields(header: &Header, mut place: usize, fields: &mut Vec<Field>) -> bool {
    /// The bits of a descriptor's options which say that it has a scale, and an offset.
    const HAS_SCALE: u8 = 1 << 3;
    const HAS_OFFSET: u8 = 1 << 4;

    let descriptors = header.vlr(EXTRA_VLR_USER, EXTRA_VLR_NUMBER).unwrap_or_default();
    for descriptor in descriptors.chunks_exact(DESCRIPTOR_LENGTH).map(Record) {
        let Some(&scalar) = EXTRA_TYPES.get(usize::from(descriptor.u8(DESCRIPTOR_TYPE)).wrapping_sub(1)) else { break };
        if place + scalar.size() > header.point_length || fields.len() == MAX_PROPERTIES {
            break;
        }
        let options = descriptor.u8(DESCRIPTOR_OPTIONS);
        fields.push(Field {
            scale: if options & HAS_SCALE != 0 { descriptor.f64(DESCRIPTOR_SCALE) } else { 1.0 },
            offset: if options & HAS_OFFSET != 0 { descriptor.f64(DESCRIPTOR_OFFSET) } else { 0.0 },
            ..Field::new(&padded_text(&descriptor.0[DESCRIPTOR_NAME]), place, scalar)
        });
        place += scalar.size();
    }
    place == header.point_length
}
