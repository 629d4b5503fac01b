//! What a reference renderer leaves out of a scene, so that nobody takes a missing shadow for a fault.
//!
//! The *reference* renderers are a plain rasterizer and a plain ray tracer, against which the fast engines are checked.
//! They draw only the core of what a scene can ask for.

use super::texture::ReferenceTexture;
use crate::scene::options::{Channel, Cull, Engine, Shading, Visibility, Wireframe};
use crate::scene::texture::{Mapping, Pattern, TextureMode};
use crate::scene::{FlatScene, Material, Texture};
use crate::surface::solid::{Exact, Solid};

/// A warning that lists what the scene has and its engine does not draw; or `None` if there is nothing, or if the
/// engine is not a reference one.
pub(crate) fn omissions(scene: &FlatScene) -> Option<String> {
    let (name, own) = match scene.options.engine {
        Engine::Reference => ("rasterizer", left_out_by_rasterizer(scene)),
        Engine::ReferenceTrace => ("tracer", left_out_by_tracer(scene)),
        Engine::Raster | Engine::Trace => return None,
    };

    // Of all that this renderer cannot draw, name only what the scene uses.
    let features = own.into_iter().chain(left_out_by_both(scene));
    let missing: Vec<&str> = features.filter(|(_, is_used)| *is_used).map(|(feature, _)| feature).collect();
    if missing.is_empty() { None } else { Some(format!("the reference {name} leaves out: {}", missing.join(", "))) }
}

/// The name of a feature, and whether the scene uses it.
type Feature = (&'static str, bool);

/// Lists the features that only the reference rasterizer lacks, each with whether the scene uses it.
fn left_out_by_rasterizer(scene: &FlatScene) -> Vec<Feature> {
    let options = &scene.options;
    vec![
        ("shadows", options.casts_shadows()),
        ("transparency", any_material(scene, |material| material.opacity < 1.0)),
        ("reflections", any_material(scene, |material| material.reflect > 0.0 || material.fresnel)),
        ("affine interpolation", options.affine),
        ("visibility methods other than the z-buffer", options.visibility != Visibility::ZBuffer),
    ]
}

/// Lists the features that only the reference tracer lacks, each with whether the scene uses it.
fn left_out_by_tracer(scene: &FlatScene) -> Vec<Feature> {
    let options = &scene.options;
    // A light with a radius casts soft shadows. A shape's `exact` is the true surface that its mesh stands in for, and
    // CSG is constructive solid geometry: solids that are added, intersected and subtracted.
    let has_soft_light = scene.lights.iter().any(|light| light.shadows && light.radius > 0.0);
    let is_curved = |exact: &Exact| matches!(exact, Exact::Solid(Solid::Frustum { .. } | Solid::Torus { .. }));
    let has_curved_solid = scene.shapes.iter().any(|shape| is_curved(&shape.exact));
    vec![
        ("soft shadows", options.casts_shadows() && has_soft_light),
        ("mipmaps", any_texture(scene, |texture| texture.image.is_some() && ReferenceTexture::can_draw(texture))),
        ("exact curved solids other than spheres (it traces their meshes)", has_curved_solid),
        ("exact CSG (it traces the mesh)", !scene.csg.is_empty()),
        ("culling", options.cull != Cull::None),
        ("the transparent background", options.transparent),
    ]
}

/// Lists the features that neither reference renderer has, each with whether the scene uses it.
fn left_out_by_both(scene: &FlatScene) -> Vec<Feature> {
    let options = &scene.options;

    // A `mapping` says where a texture's coordinates come from. Only the defaults are drawn: the mesh's u and v for a
    // picture, and the position for a pattern.
    let has_mapping = |texture: &Texture| match texture.mapping {
        Some(Mapping::Uv) => texture.image.is_none(),
        mapping => mapping.is_some(),
    };
    // The main texture has the key "texture". The others are maps of bumps, normals, opacity and so on.
    let has_maps = |material: &Material| material.textures().any(|(key, _)| key != "texture");
    let has_alpha = |material: &Material| {
        let image = material.texture.as_ref().and_then(|texture| texture.image.as_ref());
        image.is_some_and(|image| image.has_alpha())
    };
    let has_lines_or_points =
        scene.shapes.iter().any(|shape| !shape.mesh.lines.is_empty() || !shape.mesh.points.is_empty());
    vec![
        (
            "patterns other than the checker",
            any_texture(scene, |texture| texture.image.is_none() && texture.pattern != Pattern::Checker),
        ),
        ("textures that have a `mapping`", any_texture(scene, has_mapping)),
        (
            "metallic-roughness materials (it lights only their base colour)",
            any_material(scene, Material::is_metallic_roughness),
        ),
        ("one-sided materials", any_material(scene, |material| !material.double_sided)),
        ("pixelated textures", any_texture(scene, |texture| texture.pixelated)),
        (
            "the range and the inner cone of lights",
            scene.lights.iter().any(|light| light.range.or(light.inner_cutoff).is_some()),
        ),
        ("ambient occlusion", options.ambient_occlusion),
        ("decals", any_texture(scene, |texture| texture.mode == TextureMode::Decal)),
        ("maps other than the main texture", any_material(scene, has_maps)),
        ("alpha", any_material(scene, has_alpha) || scene.shapes.iter().any(|shape| shape.translucent)),
        ("lines and points", has_lines_or_points),
        ("the wireframe", options.wireframe != Wireframe::Off),
        ("cel shading", options.shading == Shading::Cel),
        ("outlines", options.has_outline()),
        ("eye-dome lighting", options.eye_dome),
        ("the ground", options.ground),
        ("the environment", options.environment.is_some()),
        ("fog", options.fog.is_some()),
        ("the section", options.section.is_some()),
        ("false colour", options.show != Channel::Color),
    ]
}

/// Whether the main texture of some material has a feature.
fn any_texture(scene: &FlatScene, has_feature: impl Fn(&Texture) -> bool) -> bool {
    any_material(scene, |material| material.texture.as_ref().is_some_and(&has_feature))
}

/// Whether some material of the scene has a feature.
fn any_material(scene: &FlatScene, has_feature: impl Fn(&Material) -> bool) -> bool {
    scene.materials.iter().any(has_feature)
}
