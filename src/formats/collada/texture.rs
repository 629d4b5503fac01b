//! The way from a material to one of its pictures.
//!
//! ```text
//! <texture texture="s">  →  <newparam sid="s"> <sampler2D>  →  <newparam> <surface>  →  <image>  →  a file's name
//! ```
//!
//! Release 1.5 has no surfaces, and some exporters go straight to the image.

use super::document::{Document, Item, name_of, reals};
use crate::error::quoted;
use crate::formats::files::Files;
use crate::scene::per_axis::PerAxis;
use crate::scene::texture::Wrap;
use crate::scene::{Image, Texture};
use std::path::Path;
use std::sync::Arc;

/// The descriptions of robots name a file by one of these, then a package, and then the path within that.
const PACKAGE_SCHEMES: [&str; 2] = ["package://", "model://"];

/// The pictures of one effect.
pub(super) struct Textures<'a, 'r> {
    pub effect: Item<'a>,
    pub document: &'r Document<'a>,
    /// The path of the model.
    pub path: &'r Path,
    pub files: &'r mut Files,
}

impl<'a> Textures<'a, '_> {
    /// The texture in one of a shader's slots, such as its `diffuse`, if it has one that can be read.
    pub fn in_slot(&mut self, slot: Option<Item<'a>>) -> Option<Texture> {
        let reference = slot?.child("texture")?;
        let name = reference.attribute("texture").unwrap_or_default();
        let sampler = self.parameter(name).and_then(|parameter| parameter.child("sampler2D"));
        let image_id = sampler.and_then(|sampler| self.image_id(sampler)).unwrap_or(name);
        let Some(image) = self.document.find("image", image_id) else {
            self.files.warn(self.path, format!("a texture is left out: there is no image {}", quoted(image_id)));
            return None;
        };

        let wrap = |name: &str| match sampler.and_then(|sampler| sampler.child(name)).map(|mode| mode.text()) {
            Some("MIRROR") => Wrap::Mirror,
            Some("CLAMP" | "BORDER") => Wrap::Clamp,
            _ => Wrap::Repeat,
        };

        // Maya and 3ds Max add how often the picture is repeated, and how far it is moved.
        let extra = |name: &str, default: f64| {
            reference.find(name).and_then(|value| reals(value).ok()).map_or(default, |[x]| x)
        };
        Some(Texture {
            wrap: wrap("wrap_s"),
            wrap_v: Some(wrap("wrap_t")),
            scale: PerAxis::Two([extra("repeatU", 1.0), extra("repeatV", 1.0)]),
            offset: PerAxis::Two([extra("offsetU", 0.0), extra("offsetV", 0.0)]),
            ..Texture::of(self.picture(image)?)
        })
    }

    /// The effect's parameter that has some name.
    pub fn parameter(&self, name: &str) -> Option<Item<'a>> {
        let profile = self.effect.child("profile_COMMON");
        let technique = profile.and_then(|profile| profile.child("technique"));
        let scopes = [technique, profile, Some(self.effect)].into_iter().flatten();
        scopes.flat_map(|scope| scope.all("newparam")).find(|parameter| parameter.attribute("sid") == Some(name))
    }

    /// The id of the image that a sampler reads.
    fn image_id(&self, sampler: Item<'a>) -> Option<&'a str> {
        if let Some(instance) = sampler.child("instance_image") {
            return instance.attribute("url");
        }
        let surface = self.parameter(sampler.child("source")?.text())?;
        Some(surface.at(&["surface", "init_from"])?.text())
    }

    /// Reads the picture of an `image`, which is in a file or is written out in hexadecimal digits.
    fn picture(&mut self, image: Item) -> Option<Arc<Image>> {
        if let Some(digits) = image.at(&["init_from", "hex"]).or(image.child("data")) {
            self.document
                .count_reading(digits.text().len())
                .inspect_err(|error| self.files.warn(self.path, error))
                .ok()?;
            let name =
                format!("{}.{}", name_of(image).unwrap_or_default(), digits.attribute("format").unwrap_or_default());
            return self.files.embedded_texture(self.path, &name, &bytes_of_digits(digits.text()));
        }

        let uri = image.at(&["init_from", "ref"]).or(image.child("init_from")).map_or("", |name| name.text());
        let in_package = PACKAGE_SCHEMES.iter().find_map(|scheme| Some(uri.strip_prefix(scheme)?.split_once('/')?.1));
        let found = self.files.find_by_uri(self.path, in_package.unwrap_or(uri));
        self.files.found_texture(self.path, found)
    }
}

/// The bytes that pairs of hexadecimal digits stand for. Anything else in the text is passed over.
fn bytes_of_digits(text: &str) -> Vec<u8> {
    let digits: Vec<u8> = text.chars().filter_map(|digit| digit.to_digit(16)).map(|digit| digit as u8).collect();
    digits.as_chunks().0.iter().map(|&[high, low]| 16 * high + low).collect()
}
