//! The habits that exporters have with materials, whichever format they write. What they mean is not always what they
//! say.

use crate::color::{Color, Gamma};
use crate::scene::image::Pixels;
use crate::scene::{Material, Texture};
use std::sync::Arc;

/// The height of white in a bump map whose multiplier is 1. It is in the model's units.
pub(super) const UNIT_BUMP_HEIGHT: f64 = 0.02;
/// The specular exponent is held to this, as it is in a scene file.
pub(super) const MAX_SHININESS: f64 = 1e4;

/// Makes a material, which has been read just as its file gives it, into what its exporter meant.
pub(super) fn allow_for_habits(material: &mut Material) {
    // A map multiplies its colour, so black would hide it. Exporters write black when they mean the map alone.
    if material.texture.is_some() && material.diffuse.is_some_and(is_black) {
        material.diffuse = None;
    }
    if material.emission_map.is_some() && is_black(material.emission) {
        material.emission = Color::WHITE;
    }
    if material.sheen_map.is_some() && is_black(material.sheen) {
        material.sheen = Color::WHITE;
    }

    // A map of metalness or roughness stands alone: the number beside it is the one that it has replaced.
    if material.metallic_map.is_some() {
        material.metallic = None;
    }
    if material.roughness_map.is_some() {
        material.roughness = None;
    }

    // To name the colour's picture for the opacity too only says that its alpha is to be used. Ours always is, and it
    // must not count twice.
    if is_same_picture(&material.texture, &material.opacity_map) {
        material.opacity_map = None;
    }

    // An index of 1 is what exporters write when they have none. In this model it would put out all reflections.
    if material.is_metallic_roughness() && material.ior == Some(1.0) {
        material.ior = None;
    }

    // Black, or one grey for every material, is what exporters write when they have no ambient colour.
    material.ambient = material.ambient.filter(|&color| has_hue(color));

    // An exponent below 1 would wash the whole surface with the highlight.
    if material.shininess < 1.0 {
        material.specular = Color::BLACK;
    }
}

fn is_black(color: Color) -> bool {
    color.linear(Gamma::None).max_element() == 0.0
}

/// Whether a colour is anything but black, grey or white.
pub(super) fn has_hue(color: Color) -> bool {
    let rgb = color.linear(Gamma::None);
    rgb.min_element() < rgb.max_element()
}

/// Whether both textures are there, and have the very same picture.
fn is_same_picture(first: &Option<Texture>, second: &Option<Texture>) -> bool {
    let [first, second] = [first, second].map(|texture| texture.as_ref()?.image.as_ref());
    first.zip(second).is_some_and(|(first, second)| Arc::ptr_eq(first, second))
}

/// Gives a material the texture that its file calls a bump map. That should hold heights, but many programs put normal
/// maps there too. The multiplier of a map of heights becomes a height in the model's units.
pub(super) fn set_bump_map(material: &mut Material, map: Option<Texture>) {
    match map {
        Some(normals) if looks_like_normals(&normals) => material.normal_map = Some(normals),
        Some(mut heights) => {
            heights.strength = heights.strength.map(|multiplier| UNIT_BUMP_HEIGHT * multiplier);
            material.bump_map = Some(heights);
        }
        None => material.bump_map = None,
    }
}

/// Whether a picture is a normal map. Its normals are mostly near (0, 0, 1), which is stored as the colour (½, ½, 1),
/// so on average it is light blue. A map of heights is grey.
fn looks_like_normals(map: &Texture) -> bool {
    /// A normal map's mean blue is above this.
    const MIN_MEAN_BLUE: f32 = 0.75;
    /// Its mean red and green are within this of ½.
    const MAX_DISTANCE_FROM_HALF: f32 = 0.15;

    // Only a picture of eight bits to a channel is looked at. Any other is taken for heights.
    let Some(image) = &map.image else {
        return false;
    };
    let Pixels::Encoded(frame) = &image.pixels else {
        return false;
    };

    let [red, green, blue, _alpha] = frame.mean().to_array();
    let is_near_half = |channel: f32| (channel - 0.5).abs() < MAX_DISTANCE_FROM_HALF;
    is_near_half(red) && is_near_half(green) && blue > MIN_MEAN_BLUE
}
