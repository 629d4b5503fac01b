//! Light from the environment, against integrals that are worked out by hand or by brute force.

use crate::color::Gamma;
use crate::scene::image::{Image, Pixels};
use crate::scene::options::Environment;
use crate::shading::light::EnvironmentMap;
use crate::simd::*;
use glam::{DVec3, Vec3};
use std::f32::consts::{PI, TAU};

const WIDTH: usize = 256;
const HEIGHT: usize = 128;

/// The direction of the middle of a panorama's pixel, and the solid angle that the pixel covers.
fn pixel_geometry(index: usize) -> (Vec3, f32) {
    let longitude = (((index % WIDTH) as f32 + 0.5) / WIDTH as f32 - 0.5) * TAU;
    let latitude = (0.5 - ((index / WIDTH) as f32 + 0.5) / HEIGHT as f32) * PI;
    let direction = Vec3::new(longitude.sin() * latitude.cos(), latitude.sin(), -longitude.cos() * latitude.cos());
    (direction, latitude.cos() * (TAU / WIDTH as f32) * (PI / HEIGHT as f32))
}

/// A blurred environment of a grey panorama, which has these brightnesses.
fn panorama(pixels: &[f32]) -> EnvironmentMap {
    let image = Image::new(Pixels::Linear(WIDTH as u32, pixels.iter().map(|&light| Vec3::splat(light)).collect()));
    let mut map =
        EnvironmentMap::new(&Environment { image: Some(image), ..Environment::default() }, DVec3::Y, Gamma::Srgb);
    map.prefilter(chosen().level);
    map
}

fn glossy(map: &EnvironmentMap, direction: Vec3, roughness: f32) -> f32 {
    dispatch!(chosen().level, simd => map.glossy(simd, Vec3s::splat(simd, direction), splat(simd, roughness)).x[0])
}

fn diffuse(map: &EnvironmentMap, normal: Vec3) -> f32 {
    dispatch!(chosen().level, simd => map.diffuse(simd, Vec3s::splat(simd, normal)).x[0])
}

/// Directions all over the sphere, with some on the seams and the corners of an octahedral map.
fn directions() -> Vec<Vec3> {
    let mut directions = vec![Vec3::Y, Vec3::NEG_Y, Vec3::X, Vec3::new(0.0, -0.6, 0.8), Vec3::new(-0.8, -0.6, 0.0)];
    directions.extend((0..WIDTH * HEIGHT).step_by(1531).map(|index| pixel_geometry(index).0));
    directions
}

#[test]
fn a_surface_under_a_white_sky_and_over_black_land_gets_half_of_one_plus_the_cosine() {
    let upper_half: Vec<f32> = (0..WIDTH * HEIGHT).map(|index| f32::from(index < WIDTH * HEIGHT / 2)).collect();
    let map = panorama(&upper_half);
    for normal in directions() {
        let found = diffuse(&map, normal);
        assert!((found - (1.0 + normal.y) / 2.0).abs() < 0.01, "{found} for {normal}");
    }
}

#[test]
fn a_sun_of_one_pixel_keeps_all_its_light_at_every_roughness() {
    const SUN: usize = 40 * WIDTH + 77;
    let mut pixels = vec![0.2; WIDTH * HEIGHT];
    pixels[SUN] = 20_000.0;
    let map = panorama(&pixels);

    for roughness in [0.3_f32, 0.5, 0.8, 1.0] {
        for axis in directions().into_iter().chain([pixel_geometry(SUN).0]) {
            // The mean under GGX's lobe, pixel by pixel.
            let mut sum = 0.0;
            let mut total_weight = 0.0;
            for (index, light) in pixels.iter().enumerate() {
                let (direction, solid_angle) = pixel_geometry(index);
                let n_dot_h = (axis + direction).normalize_or_zero().dot(axis);
                let facets = (n_dot_h * n_dot_h * (roughness.powi(4) - 1.0) + 1.0).powi(-2);
                let weight = facets * axis.dot(direction).max(0.0) * solid_angle;
                sum += weight * light;
                total_weight += weight;
            }
            let expected = sum / total_weight;
            let found = glossy(&map, axis, roughness);
            assert!(
                (found - expected).abs() < 0.1 * expected + 0.05,
                "{found}, not {expected}, at {roughness} for {axis}"
            );
        }
    }
}

#[test]
fn a_panorama_keeps_its_full_range() {
    for light in [1e-3, 1.0, 300.0, 1e5] {
        let map = panorama(&[light; WIDTH * HEIGHT]);
        let seen = dispatch!(chosen().level, simd => map.radiance(simd, first_lanes(simd, 1), Vec3s::splat(simd, Vec3::X)).x[0]);
        assert!((seen / light - 1.0).abs() < 0.005, "{seen} for {light}");
        assert!((glossy(&map, Vec3::Z, 0.15) / light - 1.0).abs() < 0.005);
    }
}
