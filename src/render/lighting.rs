//! The light of one view: the lights, the fog and the background, as shading wants them.
//!
//! *Render space* has the world's axes, and an origin near the scene. *False colours* show depth, normals or the like
//! in place of light.

use super::prepared::Prepared;
use super::settings::PassSettings;
use crate::color::Color;
use crate::color::neutral::with_reflectance_added;
use crate::film::{CameraTransform, Film};
use crate::scene::options::{Overflow, Shading};
use crate::scene::{FlatScene, Light, Options};
use crate::shading::Lighting;
use crate::shading::light::{Background, Fog, FogColor, PreparedLight};
use crate::simd::*;
use glam::DAffine3;

/// The lights, fog and environment of this view, in render space. It has no backdrop or ambient occlusion yet.
pub(super) fn lighting_for(
    scene: &FlatScene,
    prepared: &Prepared,
    settings: &PassSettings,
    camera: &CameraTransform,
) -> Lighting {
    let options = &scene.options;
    let gamma = options.gamma;

    // Take the lights into render space. One that follows the camera is given in the eye's space, and any other in the
    // world.
    let render_from_eye = DAffine3::from_mat4(settings.lit_from.eye_from_world).inverse();
    let render_from_world = DAffine3::from_translation(-scene.origin);
    let prepare = |light: &Light| {
        let placed = light.clone().carried(if light.follow_camera { &render_from_eye } else { &render_from_world });
        PreparedLight::new(&placed, gamma, options.casts_shadows())
    };
    let mut lights: Vec<PreparedLight> = scene.lights.iter().map(prepare).collect();

    // Give them their shadow maps, if the engine uses those, and choose how fine the texels are for this view.
    let mut shadow_texels = None;
    if let Some(maps) = &prepared.shadow_maps {
        let map_count = maps.give_to(&mut lights);
        if map_count > 0 {
            shadow_texels = Some(maps.texel_size(&settings.view, camera, map_count));
        }
    }

    // The length of linear fog is divided by, so it is kept above 0.
    let fog = options.fog.as_ref().map(|fog| Fog {
        color: fog_color(fog.color, options, prepared),
        start: fog.start as f32,
        length: fog.end.map(|end| ((end - fog.start) as f32).max(1e-30)),
        density: fog.density as f32,
    });
    Lighting {
        lights,
        ambient: options.ambient.linear(gamma),
        viewer: camera.viewer.as_vec4(),
        // The camera looks down −z, so this row gives a point's distance along its axis.
        depth_plane: -settings.view.eye_from_world.row(2).as_vec4(),
        highlight: options.specular,
        bands: if options.shading == Shading::Cel { Some(options.bands as f32) } else { None },
        fog,
        environment: prepared.environment.clone(),
        environment_is_ambient: options.has_studio(),
        occlusion: None,
        backdrop: None,
        has_neutral_tone: settings.film.tone.overflow == Overflow::Neutral,
        shadow_texels,
        samples_across_pixel: settings.film.grid as f32,
    }
}

/// The colour of the fog. Unless one is `given`, it is that of what the fog fades into: the sky if that is seen, or
/// else the background.
fn fog_color(given: Option<Color>, options: &Options, prepared: &Prepared) -> FogColor {
    let is_sky_seen = options.has_visible_environment();
    match (given, &prepared.environment) {
        (None, Some(environment)) if is_sky_seen => environment.fog_color(prepared.level),
        _ => {
            // Fog is not lit, so it is given what neutral tone mapping will take off.
            let mut color = given.unwrap_or(options.background).linear(options.gamma);
            if options.overflow == Overflow::Neutral {
                color = dispatch!(prepared.level, simd => with_reflectance_added(Vec3s::splat(simd, color)).lane(0));
            }
            FogColor::Plain(color)
        }
    }
}

/// What shows where no surface does: a gradient, the environment, or nothing.
pub(super) fn background_for(options: &Options, prepared: &Prepared, film: &Film) -> Background {
    // A film for false colours has no gamma, so the background is encoded here, to look as it always does.
    let light_of = |color: Color| {
        let light = color.linear(options.gamma);
        if film.tone.gamma == options.gamma { light } else { light.map(|channel| options.gamma.encode(channel)) }
    };
    let transparent = film.tone.transparent;
    let shows_environment = !transparent && options.has_visible_environment();
    Background {
        bottom: light_of(options.background),
        top: light_of(options.background_top.unwrap_or(options.background)),
        environment: if shows_environment { prepared.environment.clone() } else { None },
        transparent,
        is_left_to_film: film.matte.is_some(),
        has_neutral_tone: film.tone.overflow == Overflow::Neutral,
    }
}
