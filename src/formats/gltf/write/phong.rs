//! The metallic-roughness material that is nearest to one of Phong's model, which glTF does not have.
//!
//! Both have a diffuse part and a highlight. In the metallic-roughness model the highlight comes from tiny mirrors,
//! whose normals are spread as the *GGX* distribution says. Its width is α = roughness², and its strength is F₀, the
//! share of light that is reflected head on. So the two are chosen to give Phong's highlight its width and its height.
//!
//! **The width.** At a small angle θ from its peak, a highlight with the shininess n is cosⁿ θ. As a distribution of
//! normals, it is scaled to have the peak (n + 2) / 2π. GGX has the peak 1 / πα². Those are equal if
//!
//! ```text
//! α² = 2 / (n + 2)
//! ```
//!
//! **The height.** Lit and seen head on, where a white matte surface has the brightness 1, the mirrors give π times
//! their distribution times F₀ / 4, which is F₀ / 4α². Phong's highlight there is its colour kₛ, and so
//!
//! ```text
//! F₀ = 4α² kₛ = 8 kₛ / (n + 2)
//! ```
//!
//! Our default plastic, with kₛ = 0.2 and n = 48, gets the roughness 0.45 and F₀ = 0.032. Real plastic has about 0.04.
//!
//! GGX is from Bruce Walter, Stephen R. Marschner, Hongsong Li and Kenneth E. Torrance, "Microfacet Models for
//! Refraction through Rough Surfaces", Eurographics Symposium on Rendering, 2007.

use crate::color::{Color, Gamma};
use crate::formats::gltf::material::DIELECTRIC_REFLECTANCE;
use crate::scene::options::Highlight;
use crate::scene::texture::TextureMode;
use crate::scene::{Material, Options};
use glam::Vec3;

/// The keys of a Phong material that [`nearest_metallic_roughness`] turns into others.
pub(super) const CONVERTED_KEYS: [&str; 4] = ["specular", "shininess", "reflect", "fresnel"];

/// The metallic-roughness material that looks most like a Phong one, in a scene with these options.
pub(super) fn nearest_metallic_roughness(phong: &Material, options: &Options) -> Material {
    // Phong's own highlight goes by the angle to the mirrored ray, which is twice that to the half vector. Since
    // cosⁿ 2θ ≈ cos⁴ⁿ θ, it is as small as Blinn's is with four times the shininess.
    let shininess = match options.specular {
        Highlight::Blinn => phong.shininess,
        Highlight::Phong => 4.0 * phong.shininess,
    };
    let alpha_squared = 2.0 / (shininess + 2.0);
    let highlight = phong.specular.linear(options.gamma) * (4.0 * alpha_squared) as f32;

    // One roughness must serve the highlight and the mirror image, which is sharp. The stronger of them decides.
    let mirror = phong.reflect as f32;
    let roughness = if mirror > highlight.max_element() || phong.fresnel { 0.0 } else { alpha_squared.powf(0.25) };

    // Start with a non-metal that reflects both. Phong's main texture multiplies the emission too.
    let reflectance = (highlight + mirror).min(Vec3::ONE);
    let modulating_texture = phong.texture.clone().filter(|texture| texture.mode == TextureMode::Modulate);
    let is_emissive = phong.emission.linear(Gamma::None) != Vec3::ZERO;
    let mut material = Material {
        metallic: Some(0.0),
        roughness: Some(roughness),
        ior: None,
        specular_strength: 1.0,
        specular_tint: Color::Linear(reflectance / DIELECTRIC_REFLECTANCE),
        specular_tint_map: phong.specular_map.clone(),
        emission_map: phong.emission_map.clone().or(if is_emissive { modulating_texture } else { None }),
        ..phong.clone()
    };

    let diffuse = phong.diffuse(options.gamma);
    let refracts = phong.opacity < 1.0 && phong.ior() != 1.0 && !phong.unlit;
    if refracts {
        make_glass(&mut material, phong, diffuse);
    } else if mirror > diffuse.max_element() && !phong.unlit {
        // What mirrors more than it scatters is a metal, whose base colour is all that it reflects.
        material.metallic = Some(1.0);
        material.diffuse = Some(Color::Linear((diffuse + mirror).min(Vec3::ONE)));
        material.specular_tint = Color::WHITE;
    } else if phong.fresnel && mirror == 0.0 {
        // Fresnel's equations give F₀ from the index of refraction, in both models.
        material.ior = Some(phong.ior());
        material.specular_tint = Color::WHITE;
    } else if reflectance == Vec3::ZERO {
        // A matte surface is as rough as can be, for a program that knows nothing of `specular_strength`.
        material.roughness = Some(1.0);
        material.specular_strength = 0.0;
        material.specular_tint = Color::WHITE;
    }
    material
}

/// Makes `material` a clear solid, as `phong` is, whose linear colour is `diffuse`.
///
/// With the opacity o, Phong's surface scatters o · diffuse and lets 1 − o through. glTF's has one base colour for
/// both parts, so that is their sum.
fn make_glass(material: &mut Material, phong: &Material, diffuse: Vec3) {
    material.transmission = 1.0 - phong.opacity;
    material.opacity = 1.0;
    material.diffuse = Some(Color::Linear(Vec3::ONE.lerp(diffuse, phong.opacity as f32)));

    // A rough surface would blur what is seen through it. The index of refraction says how much it reflects.
    material.roughness = Some(0.0);
    material.ior = phong.ior;
    material.specular_tint = Color::WHITE;
}
