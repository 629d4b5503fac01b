//! Metallic-roughness materials, their textures, and what they lose.

use super::support::{Exported, assert_near, box_with, material_read_back, pixels_of};
use crate::color::Gamma;
use crate::formats::export_material::transform_of;
use crate::frame::Rgba;
use crate::scene::Material;
use crate::scene::texture::{Filter, Mapping, Wrap};
use serde_json::json;

/// A picture of one pixel that is half transparent.
const VEIL: &[Rgba] = &[Rgba::new(10, 20, 30, 128)];
/// An opaque picture of one pixel.
const PAINT: &[Rgba] = &[Rgba::rgb(40, 50, 60)];

/// A value other than the default for each factor. They are sums of powers of 2, which an `f32` holds exactly.
const EVERY_FACTOR: &str = "
diffuse = [0.5, 0.25, 1]
metallic = 0.25
roughness = 0.75
emission = [4, 2, 1]
opacity = 0.5
ior = 1.25
specular_strength = 0.5
specular_tint = [2, 1, 0.5]
clearcoat = 0.75
clearcoat_roughness = 0.125
sheen = [0.25, 0.5, 0.75]
sheen_roughness = 0.375
transmission = 0.625
thickness = 3
attenuation_color = [1, 0.5, 0.25]
attenuation_distance = 7
double_sided = false
";

/// Writes a box with a material of these keys, which may name [`VEIL`] as `0.png` and [`PAINT`] as `1.png`.
#[track_caller]
fn exported_box(keys: &str) -> Exported {
    Exported::with_pictures(&box_with(keys), &[VEIL, PAINT])
}

#[test]
fn every_factor_is_read_back_as_it_was() {
    let exported = exported_box(EVERY_FACTOR);
    let read_back = material_read_back(&exported);
    assert_eq!(json!(read_back), json!(exported.original.materials[0]));
    assert_eq!(read_back.name, "m");
    assert_eq!(exported.losses, "");
}

#[test]
fn every_map_is_read_back_in_its_place() {
    let keys = [
        "texture",
        "emission_map",
        "normal_map",
        "occlusion_map",
        "specular_strength_map",
        "specular_tint_map",
        "clearcoat_map",
        "clearcoat_roughness_map",
        "clearcoat_normal_map",
        "sheen_map",
        "sheen_roughness_map",
        "transmission_map",
        "thickness_map",
        "roughness_map",
    ];
    // Each has a picture of its own, but for the map of metalness, which shares the last.
    let pixels: Vec<Rgba> = (0..keys.len() as u8).map(|number| Rgba::new(number, 100, 200, 250 - number)).collect();
    let pictures: Vec<&[Rgba]> = pixels.chunks(1).collect();
    let mut text = format!("{EVERY_FACTOR}metallic_map.file = '{}.png'\n", keys.len() - 1);
    for (number, key) in keys.iter().enumerate() {
        text += &format!("{key}.file = '{number}.png'\n");
    }
    let exported = Exported::with_pictures(&box_with(&text), &pictures);
    assert_eq!(exported.losses, "");
    assert_eq!(exported.count("images"), keys.len());

    let pixels_by_key = |material: &Material| -> Vec<_> {
        material.textures().map(|(key, texture)| (key, pixels_of(&Some(texture.clone())))).collect()
    };
    assert_eq!(pixels_by_key(&material_read_back(&exported)), pixels_by_key(&exported.original.materials[0]));
}

#[test]
fn a_plain_material_uses_no_extension() {
    let exported = exported_box("metallic = 1\ntexture.file = '1.png'");
    assert!(exported.json.get("extensionsUsed").is_none(), "{}", exported.json["extensionsUsed"]);
    assert!(material_read_back(&exported).double_sided);
}

#[test]
fn an_unlit_material_stays_unlit() {
    let read_back = material_read_back(&exported_box("unlit = true\ndiffuse = [1, 0.5, 0]\ntexture.file = '1.png'"));
    assert!(read_back.unlit);
    assert_eq!(read_back.diffuse(Gamma::None).to_array(), [1.0, 0.5, 0.0]);
    assert_eq!(pixels_of(&read_back.texture), PAINT);
}

#[test]
fn a_texture_keeps_its_transform_its_sampler_its_strength_and_its_coordinates() {
    let exported = exported_box(
        "metallic = 0
        texture = { file = '1.png', scale = [2, 3], rotate = 30, offset = 0.25, wrap = 'clamp', wrap_v = 'mirror' }
        emission_map = { file = '1.png', filter = 'nearest' }
        normal_map = { file = '1.png', filter = 'bilinear', strength = 2 }
        occlusion_map = { file = '1.png', pixelated = true, strength = 0.5, mapping = 'second-uv' }",
    );
    assert_eq!(exported.losses, "");
    let read_back = material_read_back(&exported);

    let texture = read_back.texture.unwrap();
    let original = exported.original.materials[0].texture.as_ref().unwrap();
    assert!(transform_of(&texture).abs_diff_eq(transform_of(original), 1e-12));
    assert_eq!(texture.wrap, Wrap::Clamp);
    assert_eq!(texture.wrap_v, Some(Wrap::Mirror));
    assert_eq!(texture.filter, Filter::Trilinear);
    assert_eq!(read_back.emission_map.unwrap().filter, Filter::Nearest);

    let normal_map = read_back.normal_map.unwrap();
    assert_eq!(normal_map.filter, Filter::Bilinear);
    assert_eq!(normal_map.strength, Some(2.0));

    let occlusion_map = read_back.occlusion_map.unwrap();
    assert!(occlusion_map.pixelated);
    assert_eq!(occlusion_map.strength, Some(0.5));
    assert_eq!(occlusion_map.mapping, Some(Mapping::SecondUv));

    // One picture serves as colours and as numbers.
    assert_eq!(exported.count("images"), 1);
}

#[test]
fn metalness_and_roughness_are_packed_into_blue_and_green() {
    let cases = [
        ("metallic_map.file = '0.png'\nroughness_map.file = '1.png'", Rgba::rgb(255, 50, 30)),
        ("metallic_map.file = '1.png'", Rgba::rgb(255, 255, 60)),
        ("roughness_map.file = '1.png'\nmetallic = 1", Rgba::rgb(255, 50, 255)),
        // Where there is no metal, the blue makes no difference.
        ("roughness_map.file = '1.png'", PAINT[0]),
    ];
    for (keys, expected) in cases {
        assert_eq!(pixels_of(&material_read_back(&exported_box(keys)).roughness_map), [expected], "{keys}");
    }
}

#[test]
fn of_two_packed_maps_the_smaller_is_stretched() {
    let text = box_with("metallic_map.file = '0.png'\nroughness_map.file = '1.png'");
    let exported = Exported::with_pictures(&text, &[&[Rgba::BLACK, Rgba::rgb(0, 0, 200)], &[Rgba::BLACK; 4]]);

    // The four centres lie at −¼, ¼, ¾ and 1¼ of the way from the first pixel's to the second's.
    let blues: Vec<u8> = pixels_of(&material_read_back(&exported).metallic_map).into_iter().map(Rgba::b).collect();
    assert_eq!(blues, [0, 50, 150, 200]);
}

#[test]
fn an_opacity_map_is_packed_into_the_base_colours_alpha() {
    let cases = [
        ("texture.file = '1.png'\nopacity_map.file = '0.png'", Rgba::new(40, 50, 60, 128)),
        ("texture.file = '0.png'\nopacity_map.file = '0.png'", Rgba::new(10, 20, 30, 64)),
        ("opacity_map.file = '1.png'", Rgba::new(255, 255, 255, 50)),
    ];
    for (keys, expected) in cases {
        let exported = exported_box(keys);
        assert_eq!(pixels_of(&material_read_back(&exported).texture), [expected], "{keys}");
        assert_eq!(exported.json["materials"][0]["alphaMode"], "BLEND", "{keys}");
    }
}

#[test]
fn a_decal_is_painted_over_the_surfaces_colour() {
    let text = box_with("diffuse = '#0000ff'\ntexture = { file = '0.png', mode = 'decal' }");
    let exported = Exported::with_pictures(&text, &[&[Rgba::RED, Rgba::TRANSPARENT]]);
    let read_back = material_read_back(&exported);
    assert_eq!(pixels_of(&read_back.texture), [Rgba::RED, Rgba::BLUE]);
    assert_eq!(read_back.diffuse(Gamma::None).to_array(), [1.0; 3]);
}

#[test]
fn colours_are_encoded_as_srgb_and_numbers_are_not() {
    let text = format!("render.gamma = 'none'\n{}", box_with("texture.file = '0.png'\nnormal_map.file = '0.png'"));
    let grey = Rgba::rgb(128, 128, 128);
    let read_back = material_read_back(&Exported::with_pictures(&text, &[&[grey]]));
    assert_eq!(pixels_of(&read_back.texture), [Rgba::rgb(188, 188, 188)]);
    assert_eq!(pixels_of(&read_back.normal_map), [grey]);
}

#[test]
fn alpha_blends_or_masks_or_is_ignored() {
    let cases = [
        ("texture.file = '1.png'", None, None),
        ("texture.file = '0.png'", Some("BLEND"), None),
        ("opacity = 0.5", Some("BLEND"), None),
        ("texture.file = '0.png'\nalpha_cutoff = 0.25", Some("MASK"), Some(0.25)),
        ("texture.file = '0.png'\nalpha_cutoff = 0", None, None),
    ];
    for (keys, mode, cutoff) in cases {
        let exported = exported_box(keys);
        assert_eq!(exported.json["materials"][0]["alphaMode"].as_str(), mode, "{keys}");
        assert_eq!(exported.json["materials"][0]["alphaCutoff"].as_f64(), cutoff, "{keys}");
        assert_eq!(exported.losses, "", "{keys}");
    }
}

#[test]
fn a_solid_is_as_thick_as_its_mesh_is_narrow_and_a_thin_wall_has_no_volume() {
    let solid = Exported::of(
        "material.default.transmission = 1
        object = [{ shape = 'torus', radius = 1, tube = 0.25 }]",
    );
    assert_near(material_read_back(&solid).thickness.unwrap(), 0.5);

    let wall = exported_box("transmission = 1\nthickness = 0");
    assert_eq!(wall.json["extensionsUsed"], json!(["KHR_materials_transmission"]));
}

#[test]
fn what_gltf_cannot_hold_is_reported() {
    let cases = [
        ("bump_map.file = '1.png'", "`bump_map`"),
        ("texture.pattern = 'wood'", "`texture`"),
        ("texture.pattern = 'wood'", "no patterns or projections"),
        ("specular_map = { file = '1.png', mapping = 'spherical' }", "`specular_map`"),
        ("texture = { file = '0.png', mode = 'decal' }", "`texture.mode`"),
        ("texture.file = '1.png'\nopacity_map = { file = '0.png', scale = 2 }", "`opacity_map`"),
        ("roughness_map.file = '1.png'\nmetallic_map = { file = '0.png', wrap = 'clamp' }", "`metallic_map`"),
        ("texture.file = '0.png'\nalpha_cutoff = 0.5\nopacity = 0.5", "`alpha_cutoff`"),
        ("occlusion_map = { file = '1.png', strength = 2 }", "`occlusion_map.strength`"),
        ("diffuse = 2", "`diffuse`"),
        ("ambient = 'red'", "`ambient`"),
        ("capture = true", "`capture`"),
        ("casts_shadows = false", "`casts_shadows`"),
        ("metallic = 0\nior = 0.5", "`ior`"),
        ("metallic = 0\nreflect = 0.5", "`reflect`"),
    ];
    for (keys, words) in cases {
        let losses = exported_box(keys).losses;
        assert!(losses.contains(words), "{keys}: {losses}");
    }
}
