//! The microfacet model, and the materials that are made of it.

use crate::frame::Rgba;
use crate::scene_file::Scene;
use crate::shading::material::microfacet::{ggx_distribution, reflectance_head_on, sample_visible_normal};
use crate::simd::*;
use crate::testing::{FRONT, count, differing, middle, rgb, scene};
use glam::{Vec2, Vec3};
use std::f32::consts::{FRAC_PI_2, TAU};

/// GGX's D at some angle from the normal.
fn distribution(angle: f32, roughness: f32) -> f32 {
    dispatch!(chosen().level, simd => {
        let half = Vec3s::splat(simd, Vec3::new(angle.sin(), 0.0, angle.cos()));
        ggx_distribution(Vec3s::splat(simd, Vec3::Z), half, splat(simd, roughness * roughness))[0]
    })
}

#[test]
fn the_textbooks_values_hold() {
    assert!((distribution(0.0, 0.5) - 5.093).abs() < 1e-3);
    assert!((reflectance_head_on(1.5) - 0.04).abs() < 1e-7);
}

#[test]
fn the_facets_cover_the_surface_exactly_once() {
    // ∫ D cos θ dω = 1, by the midpoint rule over rings round the normal.
    const RINGS: usize = 4000;
    let width = FRAC_PI_2 / RINGS as f32;
    for roughness in [0.2, 0.5, 1.0] {
        let mut area = 0.0;
        for ring in 0..RINGS {
            let angle = (ring as f32 + 0.5) * width;
            area += distribution(angle, roughness) * angle.cos() * TAU * angle.sin() * width;
        }
        assert!((area - 1.0).abs() < 2e-3, "{area} at roughness {roughness}");
    }
}

#[test]
fn half_of_the_facets_that_are_seen_head_on_have_a_slope_below_alpha() {
    // Head on, the share with a slope below s is s² / (s² + α²).
    let alpha = 0.3;
    let facet = dispatch!(chosen().level, simd => {
        let up = Vec3s::splat(simd, Vec3::Z);
        sample_visible_normal(up, up, splat(simd, alpha), Vec2s::splat(simd, Vec2::new(0.3, 0.5))).lane(0)
    });
    assert!((facet.truncate().length() / facet.z - alpha).abs() < 1e-3, "{facet}");
}

/// A ball with a material of these keys, in an even light of 0.8 that is also the background.
fn furnace(settings: &str, keys: &str) -> Scene {
    let settings =
        format!("ambient=0;background=0.8;environment={{ zenith = 0.8, horizon = 0.8, nadir = 0.8 }};{settings}");
    let ball = "light = [{ intensity = 0 }]\nobject = [{ shape = 'sphere', radius = 0.9, material = 'm' }]";
    scene(&settings, &format!("{FRONT}material.m = {{ diffuse = 1, {keys} }}\n{ball}"))
}

#[test]
fn a_white_surface_vanishes_in_an_even_light() {
    // 3% of the 204 levels that the light has.
    let is_off = |pixel: Rgba| rgb(pixel).iter().any(|level| level.abs_diff(204) > 6);
    let kinds = [
        "metallic = 1",
        "metallic = 0",
        "metallic = 0.5, clearcoat = 1",
        "sheen = 1",
        "transmission = 1, thickness = 0",
    ];
    for settings in ["engine=raster", "engine=trace;depth=12", "shading=gouraud", "shading=flat"] {
        for kind in kinds {
            // Flat glass reflects by its polygon's normal, and transmits by each sample's own, so the two need not add
            // up.
            if settings == "shading=flat" && kind.starts_with("transmission") {
                continue;
            }
            for roughness in [0.0, 0.25, 0.5, 0.75, 1.0] {
                let picture = furnace(settings, &format!("{kind}, roughness = {roughness}")).render(24, 24).unwrap();
                assert_eq!(count(&picture, is_off), 0, "{settings}, {kind}, roughness {roughness}");
            }
        }
    }
}

#[test]
fn the_lights_and_the_environment_agree_on_how_much_rough_metal_reflects() {
    // Lights from n directions that cover the upper hemisphere evenly stand for an even light of 0.8. Each covers 2π /
    // n, and a light's colour is its irradiance over π.
    const LIGHTS: usize = 200;
    let mut lights = String::new();
    for index in 0..LIGHTS {
        let z = (index as f32 + 0.5) / LIGHTS as f32;
        let [x, y] = (Vec2::from_angle(index as f32 * 2.399_963) * (1.0 - z * z).sqrt()).to_array();
        lights +=
            &format!("{{ type = 'directional', direction = [{x}, {y}, -{z}], intensity = {} }},", 1.6 / LIGHTS as f32);
    }
    for roughness in [0.6, 0.8, 1.0] {
        let material = format!("material.m = {{ diffuse = 1, metallic = 1, roughness = {roughness} }}");
        let text = format!("{FRONT}light = [{lights}]\n{material}\nobject = [{{ shape = 'box', material = 'm' }}]");
        let [level, _, _] = middle(&scene("ambient=0", &text));
        assert!(level.abs_diff(204) <= 6, "{level} at roughness {roughness}");
    }
}

#[test]
fn the_engines_agree_where_nothing_is_in_the_way() {
    for keys in ["metallic = 1, roughness = 0.3", "roughness = 0.2, clearcoat = 1", "sheen = 'red', roughness = 0.8"] {
        let text = format!(
            "{FRONT}material.m = {{ diffuse = 'teal', {keys} }}\n\
             object = [{{ shape = 'icosahedron', radius = 0.9, material = 'm' }}]"
        );
        let picture = |engine| {
            scene(&format!("engine={engine};shadows=false;environment.studio=true"), &text).render(48, 48).unwrap()
        };
        assert!(differing(&picture("raster"), &picture("trace"), 2) <= 4, "{keys}");
    }
}

#[test]
fn traced_metal_mirrors_the_scene_in_its_own_colour() {
    // The mirror is turned by 45°, so it shows what is on its right.
    let text = format!(
        "{FRONT}light = [{{ intensity = 0 }}]
        material.gold = {{ diffuse = [1, 0.5, 0.25], metallic = 1, roughness = 0 }}
        material.lamp = {{ diffuse = 0, emission = 0.8 }}
        object = [
            {{ shape = 'box', size = [1, 1, 0.01], material = 'gold', transform = [{{ rotate = 45 }}] }},
            {{ shape = 'box', material = 'lamp', transform = [{{ translate = [3, 0, 0] }}] }},
        ]"
    );
    let schlick = |head_on: f32| head_on + (1.0 - head_on) * (1.0 - 0.5_f32.sqrt()).powi(5);
    let seen = middle(&scene("engine=trace;ambient=0", &text));
    for (level, head_on) in seen.into_iter().zip([1.0, 0.5, 0.25]) {
        assert!((f32::from(level) - 204.0 * schlick(head_on)).abs() <= 1.5, "{seen:?}");
    }
}
