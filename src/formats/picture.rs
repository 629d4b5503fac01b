//! Still pictures. The crates `image`, `png` and `tiff` do the encoding. Here the format is chosen, the size is held
//! to our limits, and the pixels are converted to and from our own.
//!
//! A picture file starts with a signature that tells its format, and then gives its size. The simplest is Netpbm's
//! PPM, in which three bytes follow for each pixel, in rows from the top:
//!
//! ```text
//! P6            the signature
//! 2 1           the width and the height
//! 255           the value of a channel that is fully on
//! FF 00 00  00 00 FF      as bytes: a red pixel and a blue one
//! ```

use super::extension::extension;
use crate::error::{Error, Result, ensure, fail};
use crate::frame::{Frame, Rgba};
use crate::limits;
use crate::memory;
use crate::scene::image::{Image, Pixels};
use glam::Vec3;
use image::codecs::jpeg::JpegEncoder;
use image::codecs::pnm::{PnmEncoder, PnmSubtype, SampleEncoding};
use image::{DynamicImage, ExtendedColorType, ImageDecoder, ImageEncoder, ImageFormat, ImageReader};
use std::io::{Cursor, Seek, Write};
use std::path::Path;
use std::sync::Arc;
use tiff::encoder::{TiffEncoder, colortype};
use tiff::tags::{ExtraSamples, Tag};

/// The number of bytes in a MiB.
const MEBIBYTE: u64 = 1 << 20;
/// No format that we read expands a byte of its file into more bytes than this.
const MAX_COMPRESSION_RATIO: u64 = 16384;
/// A decoder may take this many bytes of memory, however small its file is.
const MIN_DECODER_MEMORY: u64 = 64 * MEBIBYTE;
/// A decoder may take no more bytes of memory than this, however large its file is.
const MAX_DECODER_MEMORY: u64 = 4 << 30;
/// The quality of the JPEG files that we write, on a scale to 100. Less than this blurs a rendering's sharp edges.
const JPEG_QUALITY: u8 = 92;
/// A PNG file's compressed pixels are written in chunks of this many bytes.
const PNG_CHUNK_LENGTH: usize = 64 << 10;

/// The channels that a file stores for each pixel, at one byte each.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Channels {
    Rgb,
    Rgba,
}

impl Channels {
    /// How many channels there are, which is also the number of bytes in a pixel.
    pub fn count(self) -> u64 {
        match self {
            Self::Rgb => 3,
            Self::Rgba => 4,
        }
    }
}

/// Refuses a width and height that no picture of ours can have.
pub(crate) fn check_size(size: [u32; 2]) -> Result<()> {
    let [width, height] = size;
    let allowed = 1..=limits::MAX_SIDE;
    ensure!(
        allowed.contains(&width) && allowed.contains(&height),
        "{width}×{height} is no size for a picture: each side takes 1 to {} pixels",
        limits::MAX_SIDE
    );
    Ok(())
}

/// Decodes a picture. Its signature tells its format; the extension counts only for TGA, which has none.
pub(super) fn decode(bytes: &[u8], extension: &str) -> Result<Arc<Image>> {
    let by_signature = image::guess_format(bytes).ok();
    let Some(format) = by_signature.or(ImageFormat::from_extension(extension)) else {
        fail!("this is not a PNG, JPEG, BMP, TGA, TIFF, PNM, WebP or Radiance HDR picture");
    };
    let new_reader = || ImageReader::with_format(Cursor::new(bytes), format);

    // Check the size in the header before any pixel is decoded.
    let header = new_reader().into_decoder().map_err(Error::new)?;
    let (width, height) = header.dimensions();
    check_size([width, height])?;

    // The pixels are held as they are decoded, and again as they are converted, and again as our own.
    let decoded_bytes = u64::from(header.color_type().bytes_per_pixel());
    memory::check_for_pixels([width, height], decoded_bytes + decoded_bytes.max(2 * size_of::<Rgba>() as u64))?;
    drop(header);

    // Limit the decoder's memory by the length of the file, so that a tiny file cannot ask for gigabytes.
    let fully_expanded = bytes.len() as u64 * MAX_COMPRESSION_RATIO;
    let memory = fully_expanded.clamp(MIN_DECODER_MEMORY, MAX_DECODER_MEMORY);
    let mut decoder_limits = image::Limits::default();
    decoder_limits.max_alloc = Some(memory);
    let mut reader = new_reader();
    reader.limits(decoder_limits);

    let decoded = match reader.decode() {
        Err(image::ImageError::Limits(_)) => {
            fail!("decoding it takes more than {} MiB, the limit for a file of its length", memory / MEBIBYTE)
        }
        decoded => decoded.map_err(Error::new)?,
    };
    Ok(Image::new(our_pixels(decoded, width, height)))
}

/// A picture with a high dynamic range keeps its floats. Any other gets eight bits for each of four channels. Negative
/// light is raised to 0.
fn our_pixels(decoded: DynamicImage, width: u32, height: u32) -> Pixels {
    if let DynamicImage::ImageRgb32F(floats) = &decoded {
        let light = floats.pixels().map(|&image::Rgb(rgb)| Vec3::from(rgb).max(Vec3::ZERO));
        return Pixels::Linear(width, light.collect());
    }

    let mut frame = Frame::new(width, height);
    let bytes = decoded.into_rgba8();
    for (pixel, &image::Rgba([r, g, b, a])) in frame.pixels_mut().iter_mut().zip(bytes.pixels()) {
        *pixel = Rgba::new(r, g, b, a);
    }
    Pixels::Encoded(frame)
}

/// The format in which to write a picture, by the extension of its name.
pub(crate) fn format(path: &Path) -> Result<ImageFormat> {
    let unknown = || Error::new("a picture's name must end in .png, .jpg, .ppm, .bmp or .tiff").in_file(path);
    format_named(&extension(path)).ok_or_else(unknown)
}

/// The format that an extension in lower case stands for, if it is one in which we write pictures.
pub(crate) fn format_named(extension: &str) -> Option<ImageFormat> {
    match extension {
        "png" => Some(ImageFormat::Png),
        "jpg" | "jpeg" => Some(ImageFormat::Jpeg),
        "ppm" => Some(ImageFormat::Pnm),
        "bmp" => Some(ImageFormat::Bmp),
        "tif" | "tiff" => Some(ImageFormat::Tiff),
        _ => None,
    }
}

/// Writes a picture. It gets an alpha channel only if it needs one and the format can hold one.
pub(crate) fn encode(frame: &Frame, format: ImageFormat, mut output: impl Write + Seek) -> Result<()> {
    check_size(frame.size())?;

    let holds_alpha = !matches!(format, ImageFormat::Jpeg | ImageFormat::Pnm);
    let keeps_alpha = holds_alpha && frame.pixels().iter().any(|pixel| pixel.a() < u8::MAX);
    let channels = if keeps_alpha { Channels::Rgba } else { Channels::Rgb };
    if format == ImageFormat::Png {
        return encode_png(frame, channels, output);
    }

    // The other encoders take the whole picture at once.
    memory::check_for_pixels(frame.size(), channels.count())?;
    let [width, height] = frame.size();
    let bytes = pixel_bytes(frame.pixels(), channels);
    if format == ImageFormat::Tiff && channels == Channels::Rgba {
        return encode_tiff_with_alpha(&bytes, frame.size(), output).map_err(Error::new);
    }

    let color_type = match channels {
        Channels::Rgb => ExtendedColorType::Rgb8,
        Channels::Rgba => ExtendedColorType::Rgba8,
    };
    let outcome = match format {
        ImageFormat::Jpeg => {
            let encoder = JpegEncoder::new_with_quality(output, JPEG_QUALITY);
            encoder.write_image(&bytes, width, height, color_type)
        }
        ImageFormat::Pnm => {
            let encoder = PnmEncoder::new(output).with_subtype(PnmSubtype::Pixmap(SampleEncoding::Binary));
            encoder.write_image(&bytes, width, height, color_type)
        }
        _ => image::write_buffer_with_format(&mut output, &bytes, width, height, color_type, format),
    };
    outcome.map_err(Error::new)
}

/// Writes a TIFF file of four channels. The format gives a fourth channel no meaning until a tag declares one, and
/// "unassociated" says that the colours have not been multiplied by this alpha.
fn encode_tiff_with_alpha(rgba: &[u8], size: [u32; 2], output: impl Write + Seek) -> tiff::TiffResult<()> {
    let [width, height] = size;
    let mut encoder = TiffEncoder::new(output)?;
    let mut image = encoder.new_image::<colortype::RGBA8>(width, height)?;
    image.encoder().write_tag(Tag::ExtraSamples, ExtraSamples::UnassociatedAlpha.to_u16())?;
    image.write_data(rgba)
}

/// Writes a PNG file row by row, so that a huge picture is not in memory twice.
fn encode_png(frame: &Frame, channels: Channels, output: impl Write) -> Result<()> {
    let mut writer = png_encoder(output, frame.size(), channels).write_header().map_err(Error::new)?;

    let mut rows = writer.stream_writer_with_size(PNG_CHUNK_LENGTH).map_err(Error::new)?;
    for y in 0..frame.height() {
        rows.write_all(&pixel_bytes(frame.row(y), channels))?;
    }
    rows.finish().map_err(Error::new)?;

    writer.finish().map_err(Error::new)
}

/// An encoder for a still or animated PNG. It favours speed, or saving a picture would take longer than drawing it.
pub(super) fn png_encoder<W: Write>(output: W, size: [u32; 2], channels: Channels) -> png::Encoder<'static, W> {
    let [width, height] = size;
    let mut encoder = png::Encoder::new(output, width, height);
    encoder.set_color(match channels {
        Channels::Rgb => png::ColorType::Rgb,
        Channels::Rgba => png::ColorType::Rgba,
    });
    encoder.set_compression(png::Compression::Fast);
    encoder
}

/// The channels of some pixels, end to end. Without alpha, what is transparent is shown over white.
pub(super) fn pixel_bytes(pixels: &[Rgba], channels: Channels) -> Vec<u8> {
    match channels {
        Channels::Rgba => {
            let rgba: Vec<[u8; 4]> = pixels.iter().map(|pixel| pixel.to_array()).collect();
            rgba.into_flattened()
        }
        Channels::Rgb => {
            let opaque = pixels.iter().map(|pixel| pixel.over(Rgba::WHITE));
            let rgb: Vec<[u8; 3]> = opaque.map(|pixel| [pixel.r(), pixel.g(), pixel.b()]).collect();
            rgb.into_flattened()
        }
    }
}
