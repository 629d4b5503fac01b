//! Reading TIFF, as in Adobe's *TIFF Revision 6.0*, 1992.
//!
//! A file has a directory of numbered *tags*, which say how its pixels are stored. A pixel is a few *samples*, of any
//! size from one bit to a float. The crate `tiff` unpacks those, and this file turns them into colours.

use super::footprint::{DecoderMemory, Footprint};
use crate::error::{Error, Result, ensure, fail};
use glam::{Mat3, Vec3, Vec4, vec3};
use image::{DynamicImage, ImageBuffer};
use std::borrow::Cow;
use std::io::Cursor;
use tiff::ColorType;
use tiff::decoder::{BufferLayoutPreference, Decoder, DecodingResult, Limits};
use tiff::tags::{ByteOrder, ExtraSamples, PhotometricInterpretation, SampleFormat, Tag};

/// It takes luma and the two differences of colour to red, green and blue, by the weights of ITU-R BT.601.
const RGB_FROM_YCBCR: Mat3 = Mat3::from_cols(Vec3::ONE, vec3(0.0, -0.344_136, 1.772), vec3(1.402, -0.714_136, 0.0));
/// The value of such a difference that stands for none.
const NO_DIFFERENCE: f32 = 128.0 / 255.0;
/// The number that follows the byte order in a BigTIFF file, whose offsets have 64 bits.
const BIG_TIFF_VERSION: u8 = 43;

/// What the samples of a pixel stand for. Alpha, if there is any, follows these.
enum ColorModel {
    Grey,
    /// One sample chooses among these colours.
    Palette(Vec<Vec3>),
    Rgb,
    YCbCr,
    /// Amounts of cyan, magenta, yellow and black ink.
    Cmyk,
}

/// Reads the header of a picture.
pub(super) fn measure(bytes: &[u8]) -> Result<Footprint> {
    let mut decoder = Decoder::new(Cursor::new(bytes)).map_err(Error::new)?;
    let size = decoder.dimensions().map_err(Error::new)?.into();
    let formats: Vec<u16> = decoder.find_tag_unsigned_vec(Tag::SampleFormat).ok().flatten().unwrap_or_default();
    let has_floats = formats.contains(&SampleFormat::IEEEFP.to_u16());
    Ok(Footprint { size, decoded: if has_floats { image::ColorType::Rgb32F } else { image::ColorType::Rgba8 } })
}

/// Decodes the first picture of a file. Floats with no alpha are taken for light, and keep their range.
pub(super) fn decode(bytes: &[u8]) -> Result<DynamicImage> {
    let allowance = DecoderMemory::for_file(bytes.len());
    let mut bytes = Cow::from(bytes);
    let palette = take_palette(&mut bytes).map_err(Error::new)?;
    let has_padding = take_padding(&mut bytes).map_err(Error::new)?;
    let mut limits = Limits::default();
    limits.decoding_buffer_size = allowance.bytes as usize;
    limits.intermediate_buffer_size = allowance.bytes as usize;
    let mut decoder = Decoder::new(Cursor::new(&*bytes)).map_err(Error::new)?.with_limits(limits);

    // Find what the samples are.
    let (width, height) = decoder.dimensions().map_err(Error::new)?;
    let color_type = decoder.colortype().map_err(Error::new)?;
    let model = ColorModel::of(color_type, palette)?;
    let has_alpha = usize::from(color_type.num_samples()) > model.sample_count() && !has_padding;
    let extras: Vec<u16> = decoder.find_tag_unsigned_vec(Tag::ExtraSamples).ok().flatten().unwrap_or_default();
    let is_premultiplied = extras.first() == Some(&ExtraSamples::AssociatedAlpha.to_u16());

    // Unpack them.
    let mut values = DecodingResult::U8(Vec::new());
    let layout = match decoder.read_image_to_buffer(&mut values) {
        Err(tiff::TiffError::LimitsExceeded) => return Err(allowance.exceeded()),
        outcome => outcome.map_err(Error::new)?,
    };
    allowance.check(layout.complete_len as u64)?;
    let samples = Samples::new(values, &layout, color_type)?;

    // Make a colour of each pixel's.
    let color_at = |x: u32, y: u32| {
        let sample = |index: usize| samples.at(x as usize, y as usize, index);
        let color = model.color(sample);
        let alpha = if has_alpha { sample(model.sample_count()) } else { 1.0 };
        if is_premultiplied && alpha > 0.0 { (color / alpha).extend(alpha) } else { color.extend(alpha) }
    };
    if layout.sample_format == SampleFormat::IEEEFP && !has_alpha {
        return Ok(ImageBuffer::from_fn(width, height, |x, y| image::Rgb(color_at(x, y).truncate().to_array())).into());
    }
    let to_bytes = |color: Vec4| (255.0 * color).round().to_array().map(|level| level as u8);
    Ok(ImageBuffer::from_fn(width, height, |x, y| image::Rgba(to_bytes(color_at(x, y)))).into())
}

impl ColorModel {
    /// The model of a picture whose samples the decoder calls `color_type`, and which may have a palette.
    fn of(color_type: ColorType, palette: Option<Vec<Vec3>>) -> Result<Self> {
        if let Some(colors) = palette {
            return Ok(Self::Palette(colors));
        }
        match color_type {
            ColorType::Gray(_) | ColorType::GrayA(_) | ColorType::Multiband { num_samples: 2, .. } => Ok(Self::Grey),
            ColorType::RGB(_) | ColorType::RGBA(_) => Ok(Self::Rgb),
            ColorType::YCbCr(_) => Ok(Self::YCbCr),
            ColorType::CMYK(_) | ColorType::CMYKA(_) => Ok(Self::Cmyk),
            _ => fail!("its colours are not grey, RGB, YCbCr or CMYK, nor from a palette"),
        }
    }

    /// How many samples make a colour.
    fn sample_count(&self) -> usize {
        match self {
            Self::Grey | Self::Palette(_) => 1,
            Self::Rgb | Self::YCbCr => 3,
            Self::Cmyk => 4,
        }
    }

    /// The colour of a pixel. `sample` gives each of its samples by its index, on a scale from 0 to 1.
    fn color(&self, sample: impl Fn(usize) -> f32) -> Vec3 {
        let first_three = || vec3(sample(0), sample(1), sample(2));
        match self {
            Self::Grey => Vec3::splat(sample(0)),
            // A palette has an entry for each value that a sample can have.
            Self::Palette(colors) => {
                let index = (sample(0) * (colors.len() as f32 - 1.0)).round() as usize;
                colors.get(index).copied().unwrap_or_default()
            }
            Self::Rgb => first_three(),
            Self::YCbCr => RGB_FROM_YCBCR * (first_three() - vec3(0.0, NO_DIFFERENCE, NO_DIFFERENCE)),
            Self::Cmyk => (1.0 - first_three()) * (1.0 - sample(3)),
        }
    }
}

/// The samples of a whole picture. Either those of a pixel lie together, or each has a *plane* of its own.
struct Samples {
    values: DecodingResult,
    /// The number of bits in one sample.
    bits: usize,
    /// How many bits it is from a sample to the same one of the next row,
    row_step: usize,
    /// to the same one of the next pixel,
    pixel_step: usize,
    /// and to the next one of the same pixel.
    sample_step: usize,
}

impl Samples {
    /// Works out where each sample is among the unpacked values. It refuses a type of sample that we do not read.
    fn new(values: DecodingResult, layout: &BufferLayoutPreference, color_type: ColorType) -> Result<Self> {
        let bits = usize::from(color_type.bit_depth());
        let is_signed = layout.sample_format == SampleFormat::Int;
        ensure!(!is_signed && bits.is_power_of_two(), "its samples are signed, or have an odd size: {bits} bits");

        let to_bits = |bytes: Option<std::num::NonZeroUsize>| 8 * bytes.map_or(0, usize::from);
        let is_planar = layout.planes > 1;
        Ok(Self {
            values,
            bits,
            row_step: to_bits(layout.row_stride),
            pixel_step: if is_planar { bits } else { bits * usize::from(color_type.num_samples()) },
            sample_step: if is_planar { to_bits(layout.plane_stride) } else { bits },
        })
    }

    /// One sample of a pixel. A whole number is given as a share of the greatest that it could be.
    fn at(&self, x: usize, y: usize, sample: usize) -> f32 {
        let first_bit = y * self.row_step + x * self.pixel_step + sample * self.sample_step;
        let index = first_bit / self.bits;
        match &self.values {
            DecodingResult::U8(bytes) => {
                // Samples of less than a byte are packed from its highest bit down.
                let greatest = u8::MAX >> (8 - self.bits);
                let bits_below = 8 - self.bits - first_bit % 8;
                f32::from((bytes[first_bit / 8] >> bits_below) & greatest) / f32::from(greatest)
            }
            DecodingResult::U16(values) => f32::from(values[index]) / f32::from(u16::MAX),
            DecodingResult::U32(values) => values[index] as f32 / u32::MAX as f32,
            DecodingResult::U64(values) => values[index] as f32 / u64::MAX as f32,
            DecodingResult::F16(values) => values[index].to_f32(),
            DecodingResult::F32(values) => values[index],
            DecodingResult::F64(values) => values[index] as f32,
            _ => unreachable!("signed samples have been refused"),
        }
    }
}

/// Returns a file's palette, if it has one. The decoder refuses such a file, so its `bytes` are then changed to say
/// that it is grey. Its greys are the indices into the palette.
fn take_palette(bytes: &mut Cow<[u8]>) -> tiff::TiffResult<Option<Vec<Vec3>>> {
    let mut decoder = Decoder::new(Cursor::new(&**bytes))?;
    let interpretation: Option<u16> = decoder.find_tag_unsigned(Tag::PhotometricInterpretation)?;
    if interpretation != Some(PhotometricInterpretation::RGBPalette.to_u16()) {
        return Ok(None);
    }

    // The palette lists all the reds, then all the greens, and then all the blues.
    let levels = decoder.get_tag_u16_vec(Tag::ColorMap)?;
    let count = levels.len() / 3;
    let color = |entry: usize| Vec3::from([0, 1, 2].map(|channel| f32::from(levels[channel * count + entry])));
    let palette = (0..count).map(|entry| color(entry) / f32::from(u16::MAX)).collect();

    let directory = decoder.ifd_pointer().map_or(0, |pointer| pointer.0 as usize);
    let order = decoder.byte_order();
    let grey = PhotometricInterpretation::BlackIsZero.to_u16();
    set_tag(bytes.to_mut(), directory, order, Tag::PhotometricInterpretation, grey);
    Ok(Some(palette))
}

/// Returns whether each pixel ends with one sample that means nothing. The decoder mixes up the colours of such a file
/// if it is compressed, so its `bytes` are then changed to call that sample alpha.
fn take_padding(bytes: &mut Cow<[u8]>) -> tiff::TiffResult<bool> {
    let mut decoder = Decoder::new(Cursor::new(&**bytes))?;
    let extras: Vec<u16> = decoder.find_tag_unsigned_vec(Tag::ExtraSamples).ok().flatten().unwrap_or_default();
    if extras != [ExtraSamples::Unspecified.to_u16()] {
        return Ok(false);
    }

    let directory = decoder.ifd_pointer().map_or(0, |pointer| pointer.0 as usize);
    let order = decoder.byte_order();
    set_tag(bytes.to_mut(), directory, order, Tag::ExtraSamples, ExtraSamples::UnassociatedAlpha.to_u16());
    Ok(true)
}

/// Gives another value to a tag that has one number, in a file's directory, which starts at some offset.
///
/// A directory is a count and then its entries. Each has a tag and a type of 2 bytes, and then a count and a value of 4
/// bytes. In BigTIFF both counts and the value have 8.
fn set_tag(bytes: &mut [u8], directory: usize, order: ByteOrder, tag: Tag, number: u16) {
    let spelt =
        |number: u16| if order == ByteOrder::LittleEndian { number.to_le_bytes() } else { number.to_be_bytes() };
    let is_big = bytes[2..4].contains(&BIG_TIFF_VERSION);
    let first_entry = directory + if is_big { 8 } else { 2 };
    let field_length = if is_big { 8 } else { 4 };

    for entry in bytes[first_entry..].chunks_exact_mut(4 + 2 * field_length) {
        if entry.starts_with(&spelt(tag.to_u16())) {
            let value = &mut entry[4 + field_length..];
            value[..2].copy_from_slice(&spelt(number));
            break;
        }
    }
}
