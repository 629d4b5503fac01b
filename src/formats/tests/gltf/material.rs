//! Materials and textures.

use super::square::{Square, data_uri};
use crate::color::Gamma;
use crate::formats::tests::support::red_png;
use crate::scene::Material;
use crate::scene::texture::{Filter, Mapping, Wrap};
use glam::{DVec2, Vec3, dvec2, vec3};
use serde_json::{Value, json};
use std::f64::consts::FRAC_PI_2;

// The specification's codes for a sampler. The tests do not take them from the reader.
const NEAREST: u32 = 9728;
const CLAMP_TO_EDGE: u32 = 33071;
const MIRRORED_REPEAT: u32 = 33648;

/// What we make of a material, in a file that has one texture for it to use.
fn read_material(material: Value) -> Material {
    let opened = Square::new()
        .with("/images", json!([{ "uri": data_uri("image/png", &red_png()) }]))
        .with("/samplers", json!([{ "magFilter": NEAREST, "wrapS": CLAMP_TO_EDGE, "wrapT": MIRRORED_REPEAT }]))
        .with("/textures", json!([{ "source": 0, "sampler": 0 }]))
        .with_material(material)
        .open();
    opened.flat.materials[0].clone()
}

#[test]
fn a_sampler_gives_the_filter_and_the_wrapping() {
    let material = read_material(json!({ "pbrMetallicRoughness": { "baseColorTexture": { "index": 0 } } }));
    let texture = material.texture.unwrap();
    assert!(texture.pixelated);
    assert_eq!(texture.filter, Filter::Trilinear, "texels that are small still need their mipmaps");
    assert_eq!(texture.wrap, Wrap::Clamp);
    assert_eq!(texture.wrap_v, Some(Wrap::Mirror));
}

#[test]
fn a_texture_transform_reaches_the_same_texel() {
    let transform = json!({ "offset": [0.1, 0.2], "rotation": FRAC_PI_2, "scale": [2, 3] });
    let reference = json!({ "index": 0, "extensions": { "KHR_texture_transform": transform } });
    let material = read_material(json!({ "pbrMetallicRoughness": { "baseColorTexture": reference } }));
    let texture = material.texture.unwrap();

    // The extension's matrix does this to one point.
    let before = dvec2(0.5, 0.25);
    let after = dvec2(0.1 + 3.0 * 0.25, 0.2 - 2.0 * 0.5);

    // Our transform must do the same in our coordinates, whose v is 1 less glTF's.
    let ours = |gltf: DVec2| dvec2(gltf.x, 1.0 - gltf.y);
    let scaled = ours(before) * texture.scale.or_z(1.0).truncate();
    let turned = DVec2::from_angle(texture.rotate.to_radians()).rotate(scaled);
    let moved = turned + texture.offset.or_z(0.0).truncate();
    assert!(moved.abs_diff_eq(ours(after), 1e-12), "{moved}");
}

#[test]
fn the_alpha_mode_says_what_alpha_does() {
    let with_half_alpha = |mode: &str| {
        read_material(json!({ "alphaMode": mode, "pbrMetallicRoughness": { "baseColorFactor": [1, 1, 1, 0.5] } }))
    };

    let opaque = with_half_alpha("OPAQUE");
    assert_eq!(opaque.opacity, 1.0);
    assert_eq!(opaque.alpha_cutoff, Some(0.0));

    let blended = with_half_alpha("BLEND");
    assert_eq!(blended.opacity, 0.5);
    assert_eq!(blended.alpha_cutoff, None);

    // Half of a texel's alpha reaches the default cutoff, ½, only if that alpha is 1.
    let masked = with_half_alpha("MASK");
    assert_eq!(masked.opacity, 1.0);
    assert_eq!(masked.alpha_cutoff, Some(1.0));
}

#[test]
fn a_primitive_with_no_material_is_rough_white_metal_unless_the_scene_has_a_default() {
    let mut opened = Square::new().open();
    assert_eq!(opened.flat.materials[0].metallic(), 1.0);
    assert_eq!(opened.flat.materials[0].roughness(), 1.0);

    opened.scene.set("material.default.diffuse", "[1, 0, 0]").unwrap();
    let flat = opened.scene.flatten_for_drawing(0.0).unwrap();
    assert_eq!(flat.materials[0].diffuse(Gamma::Srgb), Vec3::X);
    assert!(!flat.materials[0].is_metallic_roughness());
}

#[test]
fn a_material_may_be_unlit() {
    assert!(read_material(json!({ "extensions": { "KHR_materials_unlit": {} } })).unlit);
}

#[test]
fn a_material_that_says_nothing_is_rough_white_metal_with_one_side() {
    let material = read_material(json!({}));
    assert_eq!(material.diffuse(Gamma::Srgb), Vec3::ONE);
    assert_eq!(material.metallic(), 1.0);
    assert_eq!(material.roughness(), 1.0);
    assert_eq!(material.ior(), 1.5);
    assert!(!material.double_sided);
}

#[test]
fn the_extensions_reach_their_keys() {
    let material = read_material(json!({
        "emissiveFactor": [1, 0.5, 0],
        "extensions": {
            "KHR_materials_emissive_strength": { "emissiveStrength": 4 },
            "KHR_materials_ior": { "ior": 2.4 },
            "KHR_materials_specular": { "specularFactor": 0.5, "specularColorFactor": [2, 1, 0] },
            "KHR_materials_clearcoat": { "clearcoatFactor": 0.75, "clearcoatRoughnessFactor": 0.25 },
            "KHR_materials_sheen": { "sheenColorFactor": [0, 0, 1], "sheenRoughnessTexture": { "index": 0 } },
            "KHR_materials_transmission": { "transmissionFactor": 0.5 },
            "KHR_materials_volume": { "thicknessFactor": 3, "attenuationDistance": 2, "attenuationColor": [1, 0, 0] },
        },
    }));
    assert_eq!(material.emission.linear(Gamma::Srgb), vec3(4.0, 2.0, 0.0));
    assert_eq!(material.ior(), 2.4);
    assert_eq!(material.specular_strength, 0.5);
    assert_eq!(material.specular_tint.linear(Gamma::Srgb), vec3(2.0, 1.0, 0.0));
    assert_eq!([material.clearcoat, material.clearcoat_roughness], [0.75, 0.25]);
    assert_eq!(material.sheen.linear(Gamma::Srgb), Vec3::Z);
    assert_eq!(material.sheen_roughness, 0.0);
    assert!(material.sheen_roughness_map.is_some());
    assert_eq!(material.transmission, 0.5);
    assert_eq!(material.thickness, Some(3.0));
    assert_eq!(material.attenuation_distance, 2.0);
    assert_eq!(material.attenuation_color.linear(Gamma::Srgb), Vec3::X);
}

#[test]
fn transmission_without_a_volume_is_a_thin_wall() {
    let extensions = json!({ "KHR_materials_transmission": { "transmissionFactor": 1 } });
    assert_eq!(read_material(json!({ "extensions": extensions })).thickness, Some(0.0));
}

#[test]
fn a_specular_glossiness_material_reflects_its_specular_colour_head_on() {
    let parameters = json!({ "specularFactor": [0.8, 0.4, 0.2], "glossinessFactor": 0.75 });
    let material = read_material(json!({ "extensions": { "KHR_materials_pbrSpecularGlossiness": parameters } }));
    let reflectance = 0.04 * material.specular_tint.linear(Gamma::Srgb);
    assert!(reflectance.abs_diff_eq(vec3(0.8, 0.4, 0.2), 1e-6), "{reflectance}");
    assert_eq!(material.metallic(), 0.0);
    assert_eq!(material.roughness(), 0.25);
}

#[test]
fn a_texture_may_use_the_second_set_of_coordinates() {
    let material = read_material(json!({
        "emissiveTexture": { "index": 0, "texCoord": 1 },
        "occlusionTexture": { "index": 0, "strength": 0.5 },
    }));
    assert_eq!(material.emission_map.unwrap().mapping, Some(Mapping::SecondUv));
    let occlusion = material.occlusion_map.unwrap();
    assert_eq!(occlusion.mapping, None);
    assert_eq!(occlusion.strength, Some(0.5));
}
