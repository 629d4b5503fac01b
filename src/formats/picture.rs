//! Still pictures.

use super::files::{Output, write_atomically};
use crate::error::{Error, Result, ensure, fail};
use crate::frame::{Frame, Rgba};
use crate::limits;
use crate::scene::image::{Image, Pixels};
use image::codecs::{jpeg::JpegEncoder, pnm};
use image::{DynamicImage, ExtendedColorType, ImageEncoder, ImageFormat, ImageReader};
use std::io::{Cursor, Write};
use std::path::Path;
use std::sync::Arc;

/// The extension is only for TGA, which has no signature.
pub(crate) fn decode(bytes: &[u8], extension: &str) -> Result<Arc<Image>> {
    let Some(format) = image::guess_format(bytes).ok().or(ImageFormat::from_extension(extension)) else {
        fail!("this is not a PNG, JPEG, BMP, TGA, TIFF, PNM, WebP or Radiance HDR picture");
    };
    let (width, height) = ImageReader::with_format(Cursor::new(bytes), format).into_dimensions().map_err(Error::new)?;
    check_size([width, height])?;
    let (mut reader, mut limits) = (ImageReader::with_format(Cursor::new(bytes), format), image::Limits::default());
    // No format that we read packs pixels more tightly than this, so a tiny file cannot ask for gigabytes.
    limits.max_alloc = Some((bytes.len() as u64 * 16384).clamp(1 << 26, 1 << 32));
    reader.limits(limits);
    Ok(Image::new(match reader.decode().map_err(Error::new)? {
        DynamicImage::ImageRgb32F(image) => {
            Pixels::Linear(width, image.pixels().map(|pixel| glam::Vec3::from(pixel.0).max(glam::Vec3::ZERO)).collect())
        }
        image => {
            let mut frame = Frame::new(width, height);
            for (pixel, &image::Rgba([r, g, b, a])) in frame.pixels_mut().iter_mut().zip(image.into_rgba8().pixels()) {
                *pixel = Rgba::new(r, g, b, a);
            }
            Pixels::Encoded(frame)
        }
    }))
}

pub(crate) fn check_size([width, height]: [u32; 2]) -> Result<()> {
    let sides = 1..=limits::SIDE;
    ensure!(
        sides.contains(&width) && sides.contains(&height),
        "{width}×{height} is no size for a picture: each side takes 1 to {} pixels",
        limits::SIDE
    );
    Ok(())
}

/// The format that a name asks for.
pub(crate) fn format(path: &Path) -> Result<ImageFormat> {
    Ok(match super::extension(path).as_str() {
        "png" => ImageFormat::Png,
        "jpg" | "jpeg" => ImageFormat::Jpeg,
        "ppm" => ImageFormat::Pnm,
        "bmp" => ImageFormat::Bmp,
        "tif" | "tiff" => ImageFormat::Tiff,
        _ => return Err(Error::new("a picture's name must end in .png, .jpg, .ppm, .bmp or .tiff").in_file(path)),
    })
}

/// Red, green and blue, and alpha if asked. Without alpha, what is transparent lies over white.
pub(crate) fn bytes(pixels: &[Rgba], alpha: bool) -> Vec<u8> {
    if alpha {
        return pixels.iter().map(|pixel| pixel.to_array()).collect::<Vec<_>>().into_flattened();
    }
    pixels
        .iter()
        .map(|pixel| pixel.over(Rgba::WHITE))
        .map(|p| [p.r(), p.g(), p.b()])
        .collect::<Vec<_>>()
        .into_flattened()
}

pub(crate) fn png_encoder<W: Write>(output: W, [width, height]: [u32; 2], alpha: bool) -> png::Encoder<'static, W> {
    let mut encoder = png::Encoder::new(output, width, height);
    encoder.set_color(if alpha { png::ColorType::Rgba } else { png::ColorType::Rgb });
    encoder.set_compression(png::Compression::Fast);
    encoder
}

fn encode(frame: &Frame, format: ImageFormat, mut output: &mut dyn Output) -> Result<()> {
    let alpha =
        !matches!(format, ImageFormat::Jpeg | ImageFormat::Pnm) && frame.pixels().iter().any(|pixel| pixel.a() < 255);
    if format == ImageFormat::Png {
        // Row by row, so that a huge picture is not in memory twice.
        let mut writer = png_encoder(output, frame.size(), alpha).write_header().map_err(Error::new)?;
        let mut stream = writer.stream_writer_with_size(1 << 16).map_err(Error::new)?;
        (0..frame.height()).try_for_each(|y| stream.write_all(&bytes(frame.row(y), alpha)))?;
        stream.finish().map_err(Error::new)?;
        return writer.finish().map_err(Error::new);
    }
    let (data, [width, height]) = (bytes(frame.pixels(), alpha), frame.size());
    let color = if alpha { ExtendedColorType::Rgba8 } else { ExtendedColorType::Rgb8 };
    let pixmap = pnm::PnmSubtype::Pixmap(pnm::SampleEncoding::Binary);
    match format {
        ImageFormat::Jpeg => JpegEncoder::new_with_quality(output, 92).write_image(&data, width, height, color),
        ImageFormat::Pnm => pnm::PnmEncoder::new(output).with_subtype(pixmap).write_image(&data, width, height, color),
        _ => image::write_buffer_with_format(&mut output, &data, width, height, color, format),
    }
    .map_err(Error::new)
}

impl Frame {
    /// Reads a PNG, JPEG, BMP, TGA, TIFF, PNM, WebP or Radiance HDR picture.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Ok(super::files::Files::default().image(path.as_ref())?.to_frame())
    }

    /// Writes a PNG, JPEG, PPM, BMP or TIFF picture, as the extension says. If that fails, an earlier file stays whole.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let format = format(path.as_ref())?;
        write_atomically(path.as_ref(), |output| check_size(self.size()).and_then(|()| encode(self, format, output)))
    }
}
