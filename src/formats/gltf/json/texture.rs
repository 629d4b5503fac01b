//! Textures: images, and the ways in which they are sampled.

use serde::Deserialize;

/// An image, and a way to sample it.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Texture {
    /// The index of the sampler. Without one, the image repeats and is filtered trilinearly.
    pub sampler: Option<usize>,
    /// The index of the image, or of the one to fall back on if an extension names another.
    pub source: Option<usize>,
    /// The same picture in other formats.
    pub extensions: OtherImages,
}

/// The extensions that give a texture an image in a format that not every program reads.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct OtherImages {
    /// The image in KTX2, compressed with Basis Universal.
    #[serde(rename = "KHR_texture_basisu")]
    pub ktx2: OtherImage,
    /// The image in WebP.
    #[serde(rename = "EXT_texture_webp")]
    pub webp: OtherImage,
}

/// One of those extensions.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct OtherImage {
    /// The index of the image.
    pub source: Option<usize>,
}

/// How a texture is filtered and wrapped, in OpenGL's codes. One that is left out reads as 0.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Sampler {
    /// The filter where a texel is larger than a pixel.
    pub mag_filter: u32,
    /// The filter where a texel is smaller than a pixel.
    pub min_filter: u32,
    /// What lies to the left and right of the image.
    pub wrap_s: u32,
    /// What lies above and below it.
    pub wrap_t: u32,
}

/// A picture file, which is either at a URI or in a buffer view.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Image {
    pub uri: Option<String>,
    pub buffer_view: Option<usize>,
}
