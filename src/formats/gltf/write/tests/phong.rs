//! What Phong materials become.

use super::support::{Exported, assert_near, box_with, material_read_back, pixels_of};
use crate::color::Gamma;
use crate::frame::Rgba;
use crate::scene::Material;

/// The material that is read back for one with these keys, which must lose nothing.
#[track_caller]
fn converted(keys: &str) -> Material {
    let exported = Exported::with_pictures(&box_with(keys), &[&[Rgba::RED], &[Rgba::GREEN]]);
    assert_eq!(exported.losses, "");
    material_read_back(&exported)
}

/// The share of red light that a non-metal with the usual index of refraction reflects head on.
fn reflectance(material: &Material) -> f64 {
    0.04 * material.specular_strength * f64::from(material.specular_tint.linear(Gamma::None).x)
}

#[test]
fn a_highlight_keeps_its_width_and_its_height() {
    // With n = 30, α² = 2 / 32, so α = ¼. The peak of the highlight is F₀ / 4α².
    let material = converted("specular = 0.5\nshininess = 30");
    assert_eq!(material.metallic(), 0.0);
    assert_near(material.roughness(), 0.5);
    assert_near(reflectance(&material) / (4.0 / 16.0), 0.5);
}

#[test]
fn phongs_own_highlight_is_as_small_as_blinns_with_four_times_the_shininess() {
    let text = format!("render.specular = 'phong'\n{}", box_with("specular = 0.5\nshininess = 7.5"));
    assert_near(material_read_back(&Exported::of(&text)).roughness(), 0.5);
}

#[test]
fn a_matte_surface_reflects_nothing() {
    let material = converted("diffuse = [0.5, 0.25, 0]");
    assert_eq!(material.diffuse(Gamma::None).to_array(), [0.5, 0.25, 0.0]);
    assert_eq!(reflectance(&material), 0.0);
}

#[test]
fn a_strong_mirror_is_a_metal_and_a_weak_one_is_not() {
    let strong = converted("diffuse = 0.125\nreflect = 0.75");
    assert_eq!(strong.metallic(), 1.0);
    assert_eq!(strong.roughness(), 0.0);
    assert_eq!(strong.diffuse(Gamma::None).to_array(), [0.875; 3]);

    let weak = converted("diffuse = 0.5\nreflect = 0.25");
    assert_eq!(weak.metallic(), 0.0);
    assert_near(reflectance(&weak), 0.25);
}

#[test]
fn a_surface_that_refracts_is_glass_and_one_that_does_not_is_blended() {
    let glass = converted("diffuse = [0, 1, 0]\nopacity = 0.25\nior = 1.4\nfresnel = true");
    assert_eq!(glass.transmission, 0.75);
    assert_eq!(glass.opacity, 1.0);
    assert_eq!(glass.ior(), 1.4);
    assert_eq!(glass.diffuse(Gamma::None).to_array(), [0.75, 1.0, 0.75]);

    let veil = converted("opacity = 0.25");
    assert_eq!(veil.transmission, 0.0);
    assert_eq!(veil.opacity, 0.25);
}

#[test]
fn the_textures_go_where_they_do_the_same() {
    let material = converted("texture.file = '0.png'\nemission = 0.5\nspecular = 1\nspecular_map.file = '1.png'");
    assert_eq!(pixels_of(&material.texture), [Rgba::RED]);
    assert_eq!(pixels_of(&material.emission_map), [Rgba::RED]);
    assert_eq!(pixels_of(&material.specular_tint_map), [Rgba::GREEN]);
}
