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

use super::decoders;
use super::extension::extension;
use super::footprint::{DecoderMemory, Footprint};
#[cfg(feature = "ktx2")]
use super::ktx2;
#[cfg(feature = "exr")]
use super::openexr;
use super::{radiance, tga, tiff_colors};
use crate::error::{Error, Result, fail};
use crate::frame::{Frame, Rgba};
use crate::memory;
use crate::scene::image::{Image, Pixels};
use glam::Vec3;
use image::codecs::jpeg::JpegEncoder;
use image::codecs::pnm::{PnmEncoder, PnmSubtype, SampleEncoding};
use image::metadata::Orientation;
use image::{DynamicImage, ExtendedColorType, ImageDecoder, ImageEncoder, ImageFormat, ImageReader};
use std::io::{Cursor, Seek, Write};
use std::path::Path;
use std::sync::Arc;
use tiff::encoder::{TiffEncoder, colortype};
use tiff::tags::{ExtraSamples, Tag};

pub(crate) use super::footprint::check_size;

/// The bytes that a KTX2 file starts with.
const KTX2_SIGNATURE: &[u8] = b"\xABKTX 20\xBB\r\n\x1A\n";
/// Light that is too bright for its file is stored as infinity. It counts as this, the largest float of 16 bits.
const OVERFLOWED_LIGHT: f32 = 65504.0;
/// Light is held to this many times white. It is more than the sun in any unit, and sums of it stay finite.
const MAX_LIGHT: f32 = 1e10;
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

/// Whether a photograph is turned as its camera has noted in it that it should be.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Turn {
    /// It is, and so looks as it does in any picture viewer.
    Upright,
    /// It is not. The texture coordinates of a model are made for the pixels as they are stored.
    AsStored,
}

/// Which decoder reads a picture.
#[derive(Clone, Copy)]
enum Decoder {
    /// The one in [`ktx2`].
    #[cfg(feature = "ktx2")]
    Ktx2,
    /// The one in [`openexr`].
    #[cfg(feature = "exr")]
    OpenExr,
    /// The one in [`tiff_colors`].
    Tiff,
    /// The one that the crate `image` has, with the help of [`tga`].
    Tga,
    /// The one that the crate `image` has, with the help of [`radiance`].
    Radiance,
    /// The one that the crate `image` has for this format.
    Common(ImageFormat),
}

impl Decoder {
    /// The decoder for a file. Its signature tells its format; the extension counts only for TGA, which has none.
    fn for_file(bytes: &[u8], extension: &str) -> Result<Self> {
        if bytes.starts_with(KTX2_SIGNATURE) {
            #[cfg(feature = "ktx2")]
            return Ok(Self::Ktx2);
            #[cfg(not(feature = "ktx2"))]
            return Err(decoders::lacks_feature("KTX2", "ktx2"));
        }

        if bytes.starts_with(radiance::SIGNATURE) {
            return Ok(Self::Radiance);
        }

        let by_signature = image::guess_format(bytes).ok();
        match by_signature.or(ImageFormat::from_extension(extension)) {
            #[cfg(feature = "exr")]
            Some(ImageFormat::OpenExr) => Ok(Self::OpenExr),
            #[cfg(not(feature = "exr"))]
            Some(ImageFormat::OpenExr) => Err(decoders::lacks_feature("OpenEXR", "exr")),
            Some(ImageFormat::Tiff) => Ok(Self::Tiff),
            Some(ImageFormat::Tga) => Ok(Self::Tga),
            Some(ImageFormat::Hdr) => Ok(Self::Radiance),
            Some(format) => Ok(Self::Common(format)),
            None => fail!("this is not a PNG, JPEG, BMP, TGA, TIFF, PNM, WebP, KTX2, OpenEXR or Radiance HDR picture"),
        }
    }
}

/// Reads only the header of a picture, and refuses one that is too large. `extension` is that of the file's name.
pub(super) fn measure(bytes: &[u8], extension: &str) -> Result<Footprint> {
    let decoder = Decoder::for_file(bytes, extension)?;
    let footprint = decoders::without_panic("the picture's header", || match decoder {
        #[cfg(feature = "ktx2")]
        Decoder::Ktx2 => ktx2::measure(bytes),
        #[cfg(feature = "exr")]
        Decoder::OpenExr => openexr::measure(bytes),
        Decoder::Tiff => tiff_colors::measure(bytes),
        Decoder::Tga => measure_common(&tga::with_usual_header(bytes), ImageFormat::Tga),
        Decoder::Radiance => measure_common(&radiance::with_usual_header(bytes)?.bytes, ImageFormat::Hdr),
        Decoder::Common(format) => measure_common(bytes, format),
    })?;
    footprint.check(bytes.len())?;
    Ok(footprint)
}

/// Decodes a picture. `extension` is that of the file's name.
pub(super) fn decode(bytes: &[u8], extension: &str, turn: Turn) -> Result<Arc<Image>> {
    // Check the size in the header before any pixel is decoded.
    #[cfg_attr(not(feature = "ktx2"), expect(unused_variables))]
    let footprint = measure(bytes, extension)?;

    let decoder = Decoder::for_file(bytes, extension)?;
    let decoded = decoders::without_panic("the picture", || match decoder {
        #[cfg(feature = "ktx2")]
        Decoder::Ktx2 => ktx2::decode(bytes, footprint.size),
        #[cfg(feature = "exr")]
        Decoder::OpenExr => openexr::decode(bytes),
        Decoder::Tiff => tiff_colors::decode(bytes),
        Decoder::Tga => decode_common(&tga::with_usual_header(bytes), ImageFormat::Tga).map(tga::without_padding),
        Decoder::Radiance => {
            let rewritten = radiance::with_usual_header(bytes)?;
            Ok(turned(decode_common(&rewritten.bytes, ImageFormat::Hdr)?, rewritten.orientation))
        }
        Decoder::Common(format) => match turn {
            Turn::Upright => Ok(turned(decode_common(bytes, format)?, noted_orientation(bytes, format))),
            Turn::AsStored => decode_common(bytes, format),
        },
    })?;
    Ok(Image::new(our_pixels(decoded)))
}

/// How a picture must be turned to be upright, by the Exif data that a camera has put into its file.
fn noted_orientation(bytes: &[u8], format: ImageFormat) -> Orientation {
    let header = ImageReader::with_format(Cursor::new(bytes), format).into_decoder();
    header.and_then(|mut header| header.orientation()).unwrap_or(Orientation::NoTransforms)
}

/// A picture after it is rotated or mirrored.
fn turned(mut picture: DynamicImage, orientation: Orientation) -> DynamicImage {
    picture.apply_orientation(orientation);
    picture
}

/// Reads the header of a picture with the crate `image`.
fn measure_common(bytes: &[u8], format: ImageFormat) -> Result<Footprint> {
    let header = ImageReader::with_format(Cursor::new(bytes), format).into_decoder().map_err(Error::new)?;
    Ok(Footprint { size: header.dimensions().into(), decoded: header.color_type() })
}

/// Decodes a picture with the crate `image`, which may take only as much memory as the file's length allows.
fn decode_common(bytes: &[u8], format: ImageFormat) -> Result<DynamicImage> {
    let allowance = DecoderMemory::for_file(bytes.len());
    let mut decoder_limits = image::Limits::default();
    decoder_limits.max_alloc = Some(allowance.bytes);
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.limits(decoder_limits);

    match reader.decode() {
        Err(image::ImageError::Limits(_)) => Err(allowance.exceeded()),
        Err(image::ImageError::IoError(error)) if error.kind() == std::io::ErrorKind::UnexpectedEof => {
            Err(Error::new("the picture ends too soon"))
        }
        decoded => decoded.map_err(Error::new),
    }
}

/// A picture with a high dynamic range keeps its floats. Any other gets eight bits for each of four channels.
fn our_pixels(decoded: DynamicImage) -> Pixels {
    let width = decoded.width();
    let height = decoded.height();
    if let DynamicImage::ImageRgb32F(floats) = &decoded {
        let light = floats.pixels().map(|&image::Rgb(rgb)| Vec3::from(rgb.map(usable_light)));
        return Pixels::Linear(width, light.collect());
    }

    let mut frame = Frame::new(width, height);
    let bytes = decoded.into_rgba8();
    for (pixel, &image::Rgba([r, g, b, a])) in frame.pixels_mut().iter_mut().zip(bytes.pixels()) {
        *pixel = Rgba::new(r, g, b, a);
    }
    Pixels::Encoded(frame)
}

/// A channel of light as a finite number that is not negative. One bad texel would spoil all that it is blurred into.
fn usable_light(channel: f32) -> f32 {
    if channel.is_nan() {
        0.0
    } else if channel == f32::INFINITY {
        OVERFLOWED_LIGHT
    } else {
        channel.clamp(0.0, MAX_LIGHT)
    }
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
