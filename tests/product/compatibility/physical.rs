//! The metallic-roughness material, by the glTF 2.0 Specification and its extensions. Unless a test says otherwise, it
//! is on a wall whose normal n and direction to the eye v are both +z.

use super::probe::{ENGINES, MIDDLE, Probe, ROUNDING, assert_near, assert_vector, grey, number, wall_pixel};
use crate::support::Folder;
use rasterlab::glam::{DVec3, dvec3};
use rasterlab::{Frame, Rgba, Scene};

/// The wall with a material of these keys, under the one light, which shines head on.
fn lit(keys: &str) -> Probe {
    Probe::wall().with("material.wall", &format!("{{ {keys} }}"))
}

/// The same wall in an even white light from all round, and no other.
fn in_white_room(keys: &str) -> Probe {
    lit(keys).with("light.0.intensity", "0").with("render.ambient", "1")
}

/// A texture that has one colour everywhere.
fn plain(color: &str) -> String {
    format!("{{ colors = [{color}, {color}] }}")
}

#[test]
fn a_matte_white_surface_that_faces_a_light_has_its_colour() {
    let matte = lit("diffuse = 1, roughness = 1, specular_strength = 0").with("light.0.color", "[0.8, 0.4, 0.2]");
    matte.assert_pixel(MIDDLE, dvec3(0.8, 0.4, 0.2));
    matte.with("light.0.direction", "[-4, 0, -3]").assert_pixel(MIDDLE, 0.6 * dvec3(0.8, 0.4, 0.2));
}

#[test]
fn the_peak_of_a_highlight_follows_ggx() {
    // Head on, π · D · G · F / 4 is F₀ / (4α²), and α is the square of the roughness, which is 0.5 unless it is given.
    lit("diffuse = 0, metallic = 0").assert_pixel(MIDDLE, grey(0.04 / (4.0 * 0.5_f64.powi(4))));
    lit("diffuse = 0, roughness = 0.4").assert_pixel(MIDDLE, grey(0.04 / (4.0 * 0.4_f64.powi(4))));
}

#[test]
fn a_non_metal_reflects_as_its_index_says_and_a_metal_its_base_colour() {
    in_white_room("diffuse = 0, roughness = 0").assert_pixel(MIDDLE, grey(0.04));
    in_white_room("diffuse = 0, roughness = 0, ior = 3").assert_pixel(MIDDLE, grey(0.25));
    in_white_room("diffuse = [0.9, 0.6, 0.3], roughness = 0, metallic = 1").assert_pixel(MIDDLE, dvec3(0.9, 0.6, 0.3));
}

#[test]
fn the_specular_keys_scale_what_a_non_metal_reflects() {
    let keys = "diffuse = 0, roughness = 0, ior = 3, specular_strength = 0.5, specular_tint = [1, 0.5, 0]";
    in_white_room(keys).assert_pixel(MIDDLE, dvec3(0.125, 0.0625, 0.0));
}

#[test]
fn a_clear_coat_reflects_as_glass_does_and_dims_what_is_below() {
    let coated = in_white_room("diffuse = [1, 0, 0], specular_strength = 0, clearcoat = 1");
    coated.assert_pixel(MIDDLE, dvec3(1.0, 0.04, 0.04));
    lit("diffuse = 0, specular_strength = 0, emission = 0.5, clearcoat = 1")
        .with("light.0.intensity", "0")
        .assert_pixel(MIDDLE, grey(0.5 * 0.96));
}

#[test]
fn sheen_follows_its_brdf() {
    // With l = (0.96, 0, 0.28), the half vector's cosine is √((1 + 0.28) / 2) = 0.8, and its sine 0.6. At α = 1,
    // D = 3 · 0.6 / 2π. With n·v = 1, the other factor is ¼.
    let cloth = lit("diffuse = 0, specular_strength = 0, sheen = [1, 0.5, 0], sheen_roughness = 1");
    let scene = cloth.with("light.0.direction", "[-0.96, 0, -0.28]").with("light.0.intensity", "10");
    scene.assert_pixel(MIDDLE, dvec3(1.0, 0.5, 0.0) * (10.0 * 0.9 * 0.25 * 0.28));
}

#[test]
fn each_map_multiplies_its_key_by_its_own_channel() {
    let map = plain("[0.2, 0.4, 0.8]");
    let scene = lit(&format!(
        "diffuse = 0.5, texture = {map}, metallic = 0.5, metallic_map = {map}, roughness_map = {map}, \
         occlusion_map = {map}, clearcoat = 0.5, clearcoat_map = {map}, transmission = 1, transmission_map = {map}, \
         sheen = 0.5, sheen_map = {map}"
    ));
    for engine in ENGINES {
        let parameters = &scene.with("render.engine", engine).surface(MIDDLE)["metallic_roughness"];
        assert_vector(&parameters["base_color"], dvec3(0.1, 0.2, 0.4));
        assert_vector(&parameters["sheen"], dvec3(0.1, 0.2, 0.4));
        assert_near(number(&parameters["metallic"]), 0.4, ROUNDING);
        assert_near(number(&parameters["roughness"]), 0.4, ROUNDING);
        assert_near(number(&parameters["occlusion"]), 0.2, ROUNDING);
        assert_near(number(&parameters["clearcoat"]), 0.1, ROUNDING);
        assert_near(number(&parameters["transmission"]), 0.2, ROUNDING);
    }
}

#[test]
fn an_occlusion_map_dims_only_the_light_from_all_round() {
    let keys = "diffuse = 0.8, specular_strength = 0, roughness = 1, occlusion_map = { colors = [0.5, 0.5] }";
    in_white_room(keys).assert_pixel(MIDDLE, grey(0.4));
    in_white_room(keys).with("material.wall.occlusion_map.strength", "0.5").assert_pixel(MIDDLE, grey(0.6));
    lit(keys).assert_pixel(MIDDLE, grey(0.8));
}

#[test]
fn opacity_fades_the_highlights_too() {
    let scene = lit("diffuse = 0, roughness = 0.4, opacity = 0.5").with("render.background", "0.2");
    scene.assert_pixel(MIDDLE, grey(0.5 * 0.04 / (4.0 * 0.4_f64.powi(4)) + 0.5 * 0.2));
}

#[test]
fn a_thin_wall_tints_what_is_behind_it() {
    let glass = lit("diffuse = [1, 0.5, 0], transmission = 1, thickness = 0, roughness = 0");
    let scene = glass.with("light.0.intensity", "0").with("render.background", "0.8");
    scene.assert_pixel(MIDDLE, dvec3(1.0, 0.5, 0.0) * (0.8 * 0.96));
}

#[test]
fn a_solid_absorbs_by_the_way_through_it() {
    // The box is 2 thick, and its index is that of air, so nothing is reflected.
    let keys = "diffuse = [1, 1, 0.5], transmission = 1, roughness = 0, ior = 1, attenuation_color = [1, 0.5, 1], \
                attenuation_distance = 1";
    let scene = lit(keys).with("object.0", "{ shape = 'box', size = 2, material = 'wall' }");
    scene.with("render.background", "0.8").assert_pixel(MIDDLE, dvec3(0.8, 0.2, 0.4));
}

#[test]
fn a_one_sided_surface_is_not_there_from_behind() {
    let scene = lit("emission = 0.5, diffuse = 0, double_sided = false").with("render.background", "0.2");
    scene.assert_pixel(MIDDLE, grey(0.5));
    scene.with("camera.eye", "[0, 0, -5]").assert_pixel(MIDDLE, grey(0.2));
}

#[test]
fn a_light_fades_by_its_range_and_from_its_inner_cone() {
    // The window is 1 − (distance / range)⁴.
    let ranged = Probe::wall().with("light.0", "{ position = [0, 0, 1], range = 2 }");
    ranged.assert_pixel(MIDDLE, grey(1.0 - 0.5_f64.powi(4)));
    ranged.with("light.0.range", "0.9").assert_pixel(MIDDLE, grey(0.0));

    // At x = 0.75 the cosine from the axis is 0.8, and so is n·l. The ramp runs from cos 60° to cos 0°.
    let keys = "{ type = 'spot', position = [0, 0, 1], direction = [0, 0, -1], cutoff = 60, inner_cutoff = 0 }";
    let ramp: f64 = (0.8 - 0.5) / (1.0 - 0.5);
    Probe::wall().with("light.0", keys).assert_pixel(wall_pixel(0.75, 0.0), grey(ramp * ramp * 0.8));
}

#[test]
fn neutral_tone_mapping_follows_its_specification_and_leaves_the_background_alone() {
    let glowing =
        |emission: &str| lit(&format!("diffuse = 0, emission = {emission}")).with("render.overflow", "neutral");
    glowing("[0.6, 0.4, 0.2]").assert_pixel(MIDDLE, dvec3(0.56, 0.36, 0.16));

    // Less the offset the peak is 2, which becomes 1 − 0.24² / (2 + 1 − 1.52).
    let peak = 1.0 - 0.24 * 0.24 / 1.48;
    let hue_kept = 1.0 / (0.15 * (2.0 - peak) + 1.0);
    let expected = DVec3::splat(peak).lerp(dvec3(2.0, 1.0, 0.5) * peak / 2.0, hue_kept);
    glowing("[2.04, 1.04, 0.54]").assert_pixel(MIDDLE, expected);

    let beside_the_wall = wall_pixel(1.5, 0.0);
    glowing("1").with("render.background", "[1, 0.5, 0.02]").assert_pixel(beside_the_wall, dvec3(1.0, 0.5, 0.02));
    lit("diffuse = [0.5, 0.2, 0.01], unlit = true")
        .with("render.overflow", "neutral")
        .assert_pixel(MIDDLE, dvec3(0.5, 0.2, 0.01));
}

#[test]
fn a_pixelated_picture_has_square_texels() {
    let mut black_and_white = Frame::new(2, 1);
    black_and_white.pixels_mut().copy_from_slice(&[Rgba::BLACK, Rgba::WHITE]);
    let scene = lit("diffuse = 1, texture = { file = 'pair.png', pixelated = true }");
    scene.add_picture("pair.png", &black_and_white);
    scene.assert_pixel(wall_pixel(-0.1, 0.0), grey(0.0));
    scene.assert_pixel(wall_pixel(0.1, 0.0), grey(1.0));
}

#[test]
fn the_environment_lights_only_metallic_roughness_materials_and_the_ambient_light_adds_to_it() {
    let even_sky = "{ zenith = 0.5, horizon = 0.5, nadir = 0.5 }";
    let matte =
        in_white_room("diffuse = 1, roughness = 1").with("render.environment", even_sky).with("render.ambient", "0.25");
    matte.assert_pixel(MIDDLE, grey(0.75));
    matte.with("material.wall", "{ diffuse = 1 }").assert_pixel(MIDDLE, grey(0.25));
}

/// The wall, which is matte and white, in the middle of a box of glass that is 2 deep. The glass has the index of air,
/// and halves green light in each unit of distance.
fn wall_in_glass() -> Probe {
    let glass = "{ diffuse = 1, transmission = 1, roughness = 0, ior = 1, attenuation_color = [1, 0.5, 1] }";
    Probe::wall()
        .with("material.glass", glass)
        .with("object.1", "{ shape = 'box', size = [3, 3, 2], material = 'glass' }")
}

#[test]
fn a_traced_solid_absorbs_on_the_way_to_what_is_inside_it_and_in_its_shadow() {
    // The light comes 1 through the glass to the wall, and goes 1 back.
    wall_in_glass().assert_pixel_in("trace", MIDDLE, dvec3(1.0, 0.25, 1.0));
    wall_in_glass().with("render.shadows", "false").assert_pixel_in("trace", MIDDLE, dvec3(1.0, 0.5, 1.0));
}

#[test]
fn a_pane_that_does_nothing_changes_neither_fog_nor_a_mirrors_background() {
    let pane = "{ shape = 'polygon', points = [[-2, -2, 2], [2, -2, 2], [2, 2, 2], [-2, 2, 2]], material = 'pane' }";
    let behind_pane = |keys: &str| {
        let clear = "{ diffuse = 1, transmission = 1, roughness = 0, ior = 1, thickness = 0 }";
        lit(keys).with("material.pane", clear).with("object.1", pane)
    };

    // The wall is 5 from the eye.
    let left = (-0.1_f64 * 5.0).exp();
    let fogged = behind_pane("diffuse = 0.2").with("render.fog", "{ color = 1, density = 0.1 }");
    fogged.assert_pixel(MIDDLE, grey(0.2 * left + (1.0 - left)));

    let mirror = behind_pane("diffuse = 0, reflect = 1").with("render.background", "[0, 0, 1]");
    mirror.assert_pixel_in("trace", MIDDLE, dvec3(0.0, 0.0, 1.0));
}

#[test]
fn flat_and_gouraud_shading_keep_a_decal_and_leave_the_lights_to_no_occlusion_map() {
    let matte = "roughness = 1, specular_strength = 0";
    let decal = lit(&format!("diffuse = [1, 0, 0], {matte}, texture = {}", plain("[0, 0.8, 0]")));
    let decal = decal.with("material.wall.texture.mode", "decal");
    let occluded = lit(&format!("diffuse = 0.8, {matte}, occlusion_map = {}", plain("0")));
    for shading in ["flat", "gouraud", "phong"] {
        decal.with("render.shading", shading).assert_pixel(MIDDLE, dvec3(0.0, 0.8, 0.0));
        occluded.with("render.shading", shading).assert_pixel(MIDDLE, grey(0.8));
    }
}

#[test]
fn a_clear_coat_has_its_highlight_even_where_the_surface_below_faces_away() {
    // The light is 53° to one side, and the eye as far to the other. The map tilts the surface away from the light.
    let coated = lit("diffuse = 0, specular_strength = 0, clearcoat = 1, clearcoat_roughness = 0.6")
        .with("light.0.direction", "[-4, 0, -3]")
        .with("camera.eye", "[-4, 0, 3]");
    let level_of = |scene: &Probe| scene.render().get(MIDDLE.x, MIDDLE.y).unwrap().r();
    assert!(level_of(&coated) > 20);
    assert_eq!(level_of(&coated.with("material.wall.normal_map", &plain("[0, 0.5, 0.7]"))), level_of(&coated));
}

#[test]
fn neutral_tone_mapping_leaves_thick_fog_its_colour() {
    let fogged = lit("roughness = 1").with("render.fog", "{ color = [0.6, 0.3, 0.02], density = 100 }");
    fogged.with("render.overflow", "neutral").assert_pixel(MIDDLE, dvec3(0.6, 0.3, 0.02));
}

#[test]
fn thick_fog_hides_the_ground_and_its_shadows() {
    let scene = Probe::new("[render]\nground = true\nshadows = true\n[[object]]\nshape = 'sphere'")
        .with("render.background", "0.5")
        .with("render.fog", "{ density = 100 }");
    for engine in ENGINES {
        let frame = scene.with("render.engine", engine).render();
        let corner = frame.pixels()[0];
        assert!(frame.pixels().iter().all(|pixel| pixel.r().abs_diff(corner.r()) <= 1), "{engine}");
    }
}

#[test]
fn cel_shading_cuts_the_light_of_the_environment_into_steps() {
    let matte = lit("diffuse = 1, roughness = 1, specular_strength = 0").with("light.0.intensity", "0");
    let under_sky = matte.with("render.environment", "{ zenith = 0.3, horizon = 0.3, nadir = 0.3 }");
    under_sky.with("render.shading", "cel").with("render.bands", "4").assert_pixel(MIDDLE, grey(0.5));
}

#[test]
fn a_section_does_not_paint_the_back_of_glass() {
    let glass = lit("diffuse = 1, transmission = 1, roughness = 0, ior = 1, thickness = 0")
        .with("render.background", "0.2")
        .with("render.section", "{ normal = [0, 1, 0], offset = 0.5, color = 'red' }");
    glass.with("camera.eye", "[0, 0, -5]").assert_pixel(MIDDLE, grey(0.2));
}

#[test]
fn a_bare_obj_file_of_metal_stands_in_the_studio() {
    let folder = Folder::new();
    folder.write("plate.obj", "mtllib plate.mtl\nusemtl plate\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    let saved_with = |statements: &str| {
        folder.write("plate.mtl", format!("newmtl plate\nKd 1 0.8 0.3\n{statements}").as_str());
        Scene::open(folder.path("plate.obj")).unwrap().save(folder.path("plate.toml")).unwrap();
        std::fs::read_to_string(folder.path("plate.toml")).unwrap()
    };
    assert!(saved_with("Pm 1\n").contains("studio = true"));
    assert!(!saved_with("Ns 20\n").contains("studio"));
}
