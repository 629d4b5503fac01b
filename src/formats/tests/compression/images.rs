//! Which of a glTF file's images are decoded, and which one a texture shows.

use super::packed::{Packed, green_webp};
use crate::formats::tests::support::{Opened, open, red_png};
use crate::frame::Rgba;
use serde_json::{Value, json};

/// A file whose one texture is as given.
fn textured(texture: Value, images: &[Vec<u8>]) -> Packed {
    Packed::meshopt_rectangle("EXT_meshopt_compression").with_texture(texture, images)
}

/// The first pixel of the base colour of a model's one textured material.
fn color_shown(opened: &Opened) -> Rgba {
    let texture = opened.flat.materials.iter().find_map(|material| material.texture.as_ref());
    texture.unwrap().image.as_ref().unwrap().to_frame().pixels()[0]
}

/// Bytes that are no picture.
fn junk() -> Vec<u8> {
    b"junk".to_vec()
}

#[test]
fn webp_is_preferred_and_its_fallback_is_not_decoded() {
    let texture = json!({ "source": 0, "extensions": { "EXT_texture_webp": { "source": 1 } } });
    let opened = open("a.glb", textured(texture, &[junk(), green_webp()]).to_glb());
    assert_eq!(color_shown(&opened), Rgba::rgb(0, 255, 0));
    opened.assert_no_warnings();
}

#[cfg(feature = "ktx2")]
#[test]
fn ktx2_is_preferred_to_its_fallback() {
    use super::fixtures::KTX2_UASTC_ZSTANDARD;

    let texture = json!({ "source": 0, "extensions": { "KHR_texture_basisu": { "source": 1 } } });
    let file = textured(texture, &[green_webp(), KTX2_UASTC_ZSTANDARD.bytes()]);
    let opened = open("a.glb", file.with("/extensionsRequired", json!(["KHR_texture_basisu"])).to_glb());
    assert_eq!(color_shown(&opened), Rgba::RED);
    opened.assert_no_warnings();
}

#[test]
fn the_fallback_serves_when_the_others_are_broken_and_they_are_named_in_order() {
    // Image 2 is tried first, and then image 1, which is broken past its header.
    let extensions = json!({ "KHR_texture_basisu": { "source": 2 }, "EXT_texture_webp": { "source": 1 } });
    let mut cut_short = green_webp();
    cut_short.truncate(30);
    let file = textured(json!({ "source": 0, "extensions": extensions }), &[red_png(), cut_short, junk()]);

    let opened = open("a.glb", file.to_glb());
    assert_eq!(color_shown(&opened), Rgba::RED);
    let warnings = opened.scene.warnings();
    assert_eq!(warnings.len(), 2, "{warnings:?}");
    assert!(warnings[0].contains("image 1 is left out"), "{warnings:?}");
    assert!(warnings[1].contains("image 2 is left out"), "{warnings:?}");
}

#[test]
fn an_image_that_no_material_uses_is_not_decoded() {
    let file = textured(json!({}), &[red_png(), junk()]).with("/textures", json!([{ "source": 0 }, { "source": 1 }]));
    open("a.glb", file.to_glb()).assert_no_warnings();

    let using_both = file.with("/materials/0/emissiveTexture", json!({ "index": 1 }));
    open("a.glb", using_both.to_glb()).assert_warns("image 1 is left out");
}
