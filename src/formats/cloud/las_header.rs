//! What comes before the points of a LAS file: the *public header block*, and the *variable length records* (VLRs).

use crate::error::{Result, ensure, fail};
use crate::formats::record::Record;
use crate::formats::text;
use crate::scene::conventions::{NamedUnit, Unit};
use glam::DVec3;

/// The length of the header up to version 1.2, and that of version 1.4.
const SHORT_HEADER: u64 = 227;
const LONG_HEADER: u64 = 375;

/// The offsets of its fields.
const MINOR_VERSION: usize = 25;
const HEADER_LENGTH: usize = 94;
const POINTS_OFFSET: usize = 96;
const VLR_COUNT: usize = 100;
const POINT_FORMAT: usize = 104;
const POINT_LENGTH: usize = 105;
const OLD_POINT_COUNT: usize = 107;
const SCALE: usize = 131;
const OFFSET: usize = 155;
const EXTENDED_VLRS_OFFSET: usize = 235;
const EXTENDED_VLR_COUNT: usize = 243;
const POINT_COUNT: usize = 247;

/// The bits of the point format that are set if the points are compressed.
const COMPRESSED_BITS: u8 = 0b1100_0000;

/// A VLR starts with a header of this length, and an *extended* one with a header of that.
const VLR_HEADER: u64 = 54;
const EXTENDED_VLR_HEADER: u64 = 60;
/// The offsets of the fields of either.
const VLR_USER: std::ops::Range<usize> = 2..18;
const VLR_NUMBER: usize = 18;
const VLR_LENGTH: usize = 20;

/// The user, and the numbers, of the VLRs that describe the coordinates: as GeoTIFF's keys, and as *well-known text*.
const PROJECTION_USER: &str = "LASF_Projection";
const GEO_KEYS: u16 = 34735;
const WELL_KNOWN_TEXT: u16 = 2112;
/// GeoTIFF's key for the unit of length.
const LINEAR_UNITS_KEY: u16 = 3076;

/// One VLR.
struct Vlr<'a> {
    /// Who defines it.
    user: String,
    /// Which of theirs it is.
    number: u16,
    data: &'a [u8],
}

/// What a file says of its points.
pub(super) struct Header<'a> {
    /// Where in the file they start.
    pub points_offset: u64,
    /// The number of their layout.
    pub point_format: u8,
    pub is_compressed: bool,
    /// How many bytes each takes.
    pub point_length: usize,
    pub point_count: u64,
    /// A point has whole numbers for coordinates, which are multiplied by this,
    pub scale: DVec3,
    /// and then moved by this.
    pub offset: DVec3,
    vlrs: Vec<Vlr<'a>>,
}

impl<'a> Header<'a> {
    /// Reads the header of a file.
    pub fn read(file: &'a [u8]) -> Result<Self> {
        let Some(block) = Record::at(file, 0, SHORT_HEADER) else {
            fail!("the file ends within its header");
        };
        let vector = |offset: usize| DVec3::new(block.f64(offset), block.f64(offset + 8), block.f64(offset + 16));
        let mut header = Self {
            points_offset: block.u32(POINTS_OFFSET).into(),
            point_format: block.u8(POINT_FORMAT) & !COMPRESSED_BITS,
            is_compressed: block.u8(POINT_FORMAT) & COMPRESSED_BITS != 0,
            point_length: block.u16(POINT_LENGTH).into(),
            point_count: block.u32(OLD_POINT_COUNT).into(),
            scale: vector(SCALE),
            offset: vector(OFFSET),
            vlrs: Vec::new(),
        };
        ensure!(header.scale.is_finite() && header.offset.is_finite(), "its scale or its offset is not finite");
        header.read_vlrs(file, block.u16(HEADER_LENGTH).into(), block.u32(VLR_COUNT), VLR_HEADER);

        // Version 1.4 has a longer count, and more VLRs after the points.
        if block.u8(MINOR_VERSION) >= 4
            && let Some(block) = Record::at(file, 0, LONG_HEADER)
        {
            header.point_count = header.point_count.max(block.u64(POINT_COUNT));
            header.read_vlrs(file, block.u64(EXTENDED_VLRS_OFFSET), block.u32(EXTENDED_VLR_COUNT), EXTENDED_VLR_HEADER);
        }
        Ok(header)
    }

    /// Reads so many VLRs from some offset, or as many of them as are whole.
    fn read_vlrs(&mut self, file: &'a [u8], mut offset: u64, count: u32, header_length: u64) {
        for _ in 0..count {
            let Some(start) = Record::at(file, offset, header_length) else { return };
            let length = if header_length == VLR_HEADER { start.u16(VLR_LENGTH).into() } else { start.u64(VLR_LENGTH) };
            let Some(data) = Record::at(file, offset + header_length, length) else { return };
            self.vlrs.push(Vlr { user: padded_text(&start.0[VLR_USER]), number: start.u16(VLR_NUMBER), data: data.0 });
            offset += header_length + length;
        }
    }

    /// The data of the VLR that has some user and number.
    pub fn vlr(&self, user: &str, number: u16) -> Option<&'a [u8]> {
        self.vlrs.iter().find(|vlr| vlr.user == user && vlr.number == number).map(|vlr| vlr.data)
    }

    /// The unit of the coordinates, if the file gives it.
    pub fn unit(&self) -> Option<Unit> {
        let of_text = self.vlr(PROJECTION_USER, WELL_KNOWN_TEXT).and_then(|text| unit_in_text(&padded_text(text)));
        of_text.or_else(|| unit_in_keys(self.vlr(PROJECTION_USER, GEO_KEYS)?))
    }
}

/// The text in a field, up to its first zero byte.
pub(super) fn padded_text(field: &[u8]) -> String {
    text::decode(field.split(|&byte| byte == 0).next().unwrap_or_default().to_vec())
}

/// The unit in a list of GeoTIFF's keys. Each has four numbers of 16 bits: the first names it, and the last is its
/// value.
fn unit_in_keys(keys: &[u8]) -> Option<Unit> {
    let key = keys.chunks_exact(8).map(Record).find(|key| key.u16(0) == LINEAR_UNITS_KEY)?;

    // These are the codes of the EPSG's registry.
    match key.u16(6) {
        9001 => Some(NamedUnit::Meter.unit()),
        9002 => Some(NamedUnit::Foot.unit()),
        9003 => Some(Unit::SURVEY_FOOT),
        _ => None,
    }
}

/// The unit in a text such as `PROJCS["…", GEOGCS[…, UNIT["degree", 0.017]], UNIT["foot", 0.3048]]`. That of the map is
/// the last, unless a system for heights follows.
fn unit_in_text(text: &str) -> Option<Unit> {
    let (_, projected) = text.split_once("PROJC")?;
    let horizontal = projected.split("VERT").next()?;
    let (_, unit) = horizontal.rsplit_once("UNIT[")?;
    Unit::of_meters(unit.split([',', ']']).nth(1)?.trim().parse().ok()?)
}
