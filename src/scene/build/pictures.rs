//! The pictures of materials and of the environment. One that is missing is only a warning.

use crate::error::{Result, ensure};
use crate::frame::Frame;
use crate::limits;
use crate::scene::assets::{Asset, AssetData, AssetKey, ByAddress, CacheTransaction, Loaded};
use crate::scene::image::{Image, Pixels};
use crate::scene::material::Material;
use crate::scene::material_table::NamedMaterial;
use crate::scene::options::Environment;
use std::sync::Arc;

/// The most pixels along a side of a cube map's face.
const MAX_FACE_SIDE: u32 = limits::MAX_SIDE / 4;

/// Reads the pictures of a material's textures. A texture whose picture is missing is not drawn.
/// Returns the material both as it was given and as it is drawn, with the cached pictures that it uses.
pub(in crate::scene) fn load_material(given: Material, mut cache: CacheTransaction) -> NamedMaterial {
    let mut loaded = given.clone();
    for slot in loaded.textures_mut() {
        if let Some(texture) = slot
            && let Some(name) = &texture.file
        {
            match picture(name, &mut cache) {
                Some(image) => texture.image = Some(image),
                None => *slot = None,
            }
        }
    }
    NamedMaterial { given: Arc::new(given), loaded: Arc::new(loaded), assets: cache.take_used() }
}

/// Reads an environment's panorama or its six faces. If one is missing, the procedural sky is drawn.
/// The picture is stored in `environment.image`.
pub(in crate::scene) fn load_environment(environment: &mut Environment, cache: &mut CacheTransaction) -> Result<()> {
    ensure!(environment.file.is_none() || environment.faces.is_none(), "give `file` or `faces`, not both");
    environment.image = match (&environment.file, &environment.faces) {
        (Some(name), _) => picture(name, cache),
        (None, Some(names)) => cube_map(names, cache)?,
        (None, None) => None,
    };
    Ok(())
}

/// The picture in the file that the scene calls `name`, from the cache or else from the loader. If it cannot be read
/// there is none, and an asset with no data is cached to carry the warning.
fn picture(name: &str, cache: &mut CacheTransaction) -> Option<Arc<Image>> {
    let key = AssetKey::Picture { name: name.to_owned() }.hashed();
    if let Some(AssetData::Picture(image)) = cache.get(&key) {
        return Some(image);
    }

    // The source lists the files that were tried, with any warnings. A failure is cached under a key that is never
    // looked up, so that the file is tried again the next time.
    let Loaded { value: image, source } = cache.loader.picture(name);
    let asset = match &image {
        Some(image) => Asset::new(key, AssetData::Picture(image.clone())),
        None => Asset::new(AssetKey::MissingPicture { warnings: source.warnings.clone() }.hashed(), AssetData::Nothing),
    };
    cache.insert(Asset { source: Some(source), ..asset });
    image
}

/// Returns one picture that has the six faces of a cube one below the other, or `None` if any face cannot be read. It
/// fails unless the faces are squares of one size.
fn cube_map(names: &[String; 6], cache: &mut CacheTransaction) -> Result<Option<Arc<Image>>> {
    // Read the faces, and see whether these very pictures have been put together before.
    let mut faces = Vec::new();
    for name in names {
        match picture(name, cache) {
            Some(face) => faces.push(face),
            None => return Ok(None),
        }
    }
    let key = AssetKey::CubeMap { faces: faces.iter().cloned().map(ByAddress).collect() }.hashed();
    if let Some(AssetData::Picture(image)) = cache.get(&key) {
        return Ok(Some(image));
    }

    let [side, _] = faces[0].size();
    let are_equal_squares = faces.iter().all(|face| face.size() == [side, side]);
    ensure!(
        are_equal_squares && side <= MAX_FACE_SIDE,
        "the six faces must be squares of one size, up to {MAX_FACE_SIDE} pixels along a side"
    );

    // Stack them from the top down, and cache the result.
    let image = Image::new(one_below_the_other(&faces, side));
    cache.insert(Asset::new(key, AssetData::Picture(image.clone())));
    Ok(Some(image))
}

/// Joins square pictures of one `side` into a strip. It keeps a high dynamic range if all of them have one.
fn one_below_the_other(faces: &[Arc<Image>], side: u32) -> Pixels {
    if faces.iter().all(|face| matches!(face.pixels, Pixels::Linear(..))) {
        let mut strip = Vec::new();
        for face in faces {
            if let Pixels::Linear(_, lights) = &face.pixels {
                strip.extend_from_slice(lights);
            }
        }
        return Pixels::Linear(side, strip);
    }

    let mut strip = Frame::new(side, side * faces.len() as u32);
    for (index, face) in faces.iter().enumerate() {
        strip.paste(&face.to_frame(), 0, side * index as u32);
    }
    Pixels::Encoded(strip)
}
