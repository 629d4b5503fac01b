//! The pictures that a file's textures show.
//!
//! A texture names an *image*, which is a picture file. An extension may name a better one, in KTX2 or WebP, and the
//! first is then the *fallback*. Decoding takes most of the time of loading a textured model, so it is done on all
//! cores, once for each image, and only for the images that a material will show.

use super::document::Document;
use super::json::{self, item};
use super::uri::fetch;
use crate::error::{Result, fail};
use crate::formats::files::Files;
use crate::formats::footprint::Footprint;
use crate::formats::picture;
use crate::memory;
use crate::scene::Image;
use rayon::prelude::*;
use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::Arc;

/// The formats that glTF allows all have signatures, so the decoder needs no extension of a file's name.
const NO_EXTENSION: &str = "";

/// What came of each image that has been tried, by its index.
type Outcomes = BTreeMap<usize, Result<Arc<Image>>>;

/// The picture of each texture of the model at `path`, by the texture's index. A texture has none if no material uses
/// it, or if none of its images can be read. Each image that cannot be read gets a warning, in the file's order.
pub(super) fn read_pictures(document: &Document, path: &Path, files: &mut Files) -> Vec<Option<Arc<Image>>> {
    let textures = &document.root.textures;
    let used = used_textures(&document.root);

    // The first round tries the best image of each texture, and each later one the fallbacks of those that failed.
    let mut outcomes = Outcomes::new();
    loop {
        let best = used.iter().filter_map(|texture| best_image(texture, &outcomes));
        let untried: BTreeSet<usize> = best.filter(|index| !outcomes.contains_key(index)).collect();
        if untried.is_empty() {
            break;
        }
        outcomes.extend(decode_images(document, &untried, path, files));
    }

    for (index, outcome) in &outcomes {
        if let Err(error) = outcome {
            files.warn(path, format!("image {index} is left out: {error}"));
        }
    }

    let picture_of = |texture: &json::Texture| {
        let index = best_image(texture, &outcomes)?;
        outcomes.get(&index)?.clone().ok()
    };
    textures.iter().map(picture_of).collect()
}

/// The index of the best of a texture's images that has not failed, if there is one. It may not have been tried yet.
fn best_image(texture: &json::Texture, outcomes: &Outcomes) -> Option<usize> {
    let has_failed = |index: &usize| outcomes.get(index).is_some_and(Result::is_err);
    let by_preference = [texture.extensions.ktx2.source, texture.extensions.webp.source, texture.source];
    by_preference.into_iter().flatten().find(|index| !has_failed(index))
}

/// The textures that some material uses. An index that is out of range is reported when the material is read.
fn used_textures(root: &json::Root) -> Vec<&json::Texture> {
    let mut used = Vec::new();
    for material in &root.materials {
        for reference in texture_slots(material).into_iter().flatten() {
            if let Some(texture) = root.textures.get(reference.index) {
                used.push(texture);
            }
        }
    }
    used
}

/// Every place where a material can name a texture that we read. One that is not listed here gets no picture.
fn texture_slots(material: &json::Material) -> Vec<&Option<json::TextureUse>> {
    let core = &material.pbr_metallic_roughness;
    let extensions = &material.extensions;
    let mut slots = vec![
        &material.normal_texture,
        &material.occlusion_texture,
        &material.emissive_texture,
        &extensions.specular.specular_texture,
        &extensions.specular.specular_color_texture,
        &extensions.clearcoat.clearcoat_texture,
        &extensions.clearcoat.clearcoat_roughness_texture,
        &extensions.clearcoat.clearcoat_normal_texture,
        &extensions.transmission.transmission_texture,
        &extensions.volume.thickness_texture,
    ];
    if let Some(sheen) = &extensions.sheen {
        slots.extend([&sheen.sheen_color_texture, &sheen.sheen_roughness_texture]);
    }

    // The older model takes the place of the core one, whose textures are then only a fallback.
    match &extensions.specular_glossiness {
        Some(older) => slots.extend([&older.diffuse_texture, &older.specular_glossiness_texture]),
        None => slots.extend([&core.base_color_texture, &core.metallic_roughness_texture]),
    }
    slots
}

/// Decodes the images with these indices, on all cores.
fn decode_images(document: &Document, indices: &BTreeSet<usize>, path: &Path, files: &mut Files) -> Outcomes {
    // Fetch the files one by one, and see from their headers whether there is room for them all.
    let mut budget = MemoryBudget::default();
    let mut fetched = Vec::new();
    for &index in indices {
        let file = fetch_image(document, index, path, files).and_then(|file| {
            budget.admit(picture::measure(&file, NO_EXTENSION)?)?;
            Ok(file)
        });
        fetched.push((index, file));
    }

    let decode = |file: Cow<[u8]>| picture::decode(&file, NO_EXTENSION, picture::Turn::AsStored);
    fetched.into_par_iter().with_max_len(1).map(|(index, file)| (index, file.and_then(decode))).collect()
}

/// The bytes of the image with this index. They are either at a URI or in a view of one of the file's buffers.
fn fetch_image<'a>(document: &'a Document, index: usize, path: &Path, files: &mut Files) -> Result<Cow<'a, [u8]>> {
    let given = item(&document.root.images, index, "image")?;
    if let Some(uri) = &given.uri {
        fetch(uri, path, files).map(Cow::Owned)
    } else if let Some(view) = given.buffer_view {
        document.view_bytes(view).map(Cow::Borrowed)
    } else {
        fail!("it has no data")
    }
}

/// The memory that some pictures will take, if they are decoded together.
#[derive(Clone, Copy, Default)]
struct MemoryBudget {
    /// How many pictures there are.
    pictures: usize,
    /// The bytes that they all take once they are decoded.
    kept_bytes: u64,
    /// The most bytes that any one of them takes beyond that, while it is being decoded.
    most_passing_bytes: u64,
}

impl MemoryBudget {
    /// Adds a picture, unless there is no memory for it as well as for those before it.
    fn admit(&mut self, picture: Footprint) -> Result<()> {
        let enlarged = Self {
            pictures: self.pictures + 1,
            kept_bytes: self.kept_bytes + picture.kept_bytes(),
            most_passing_bytes: self.most_passing_bytes.max(picture.passing_bytes()),
        };

        // Each core decodes one picture at a time.
        let at_once = enlarged.pictures.min(rayon::current_num_threads()) as u64;
        let peak_bytes = enlarged.kept_bytes + at_once * enlarged.most_passing_bytes;
        memory::check(peak_bytes, "this image and those before it")?;

        *self = enlarged;
        Ok(())
    }
}
