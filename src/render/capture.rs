//! Cube maps of the scene itself, for materials that ask to mirror it.
//!
//! Six pictures are taken from the middle of what has the material, with that left out. They are exact only for that
//! one point, so near neighbours are mirrored a little out of place.

use super::layout::Viewport;
use super::pass::RenderPass;
use super::prepared::Prepared;
use super::quality::Quality;
use super::settings::{PassSettings, Purpose};
use crate::color::Gamma;
use crate::error::Result;
use crate::film::{Film, Tone};
use crate::limits::MAX_CAPTURES;
use crate::math::projection;
use crate::progress::Progress;
use crate::scene::image::{AlphaUse, Image, Pixels};
use crate::scene::{FlatScene, View};
use crate::shading::light::{CUBE_FACES, EnvironmentMap};
use glam::{Vec3, Vec4};
use std::sync::Arc;

/// Pixels along a side of a face.
const SIDE: u32 = 512;
/// The near plane's distance, as a share of the far one's.
const NEAR_SHARE: f64 = 1e-4;
/// The far plane's distance, in radii of the scene. From anywhere in that, the rest is within a diameter.
const FAR_IN_RADII: f64 = 2.1;
/// From the centre of a cube, each face is a square that is this many degrees across.
const FACE_ANGLE: f64 = 90.0;

/// Gives a cube map to each material that asks for one. Only the first [`MAX_CAPTURES`] of them get one.
pub(super) fn capture_surroundings(scene: &FlatScene, prepared: &mut Prepared) {
    let asking = (0..scene.materials.len()).filter(|&material| scene.materials[material].capture);
    for material in asking.take(MAX_CAPTURES) {
        // Whatever stops a capture, such as a bad camera, stops the picture too, and is reported then.
        if let Ok(mut map) = capture(scene, prepared, material as u32) {
            if prepared.materials[material].is_metallic_roughness() {
                map.prefilter(prepared.level);
            }
            prepared.materials[material].captured_environment = Some(Arc::new(map));
        }
    }
}

/// Renders the six faces of a cube map from the centre of the objects that have this material.
fn capture(scene: &FlatScene, prepared: &Prepared, material: u32) -> Result<EnvironmentMap> {
    // The lights stay where the scene's own camera has them, and the light is kept as it is found.
    let usual = PassSettings::new(scene, &Viewport::whole(scene.camera.clone(), [SIDE; 2]), Quality::DRAFT)?;
    let tone = Tone { exposure: 1.0, gamma: scene.options.gamma, transparent: false, ..usual.film.tone };
    let film = Film { tone, outline: None, eye_dome: None, matte: None, ..usual.film };

    // Stand at the centre of those objects' box, measured from the scene's origin as the engines do. The extent is the
    // box round all that is drawn, the ground included.
    let center = scene.framing_of(|instance| instance.material == material).bounds.center() - scene.origin;
    let far = FAR_IN_RADII * scene.framing.extent.radius();
    let near = NEAR_SHARE * far;
    let aspect = 1.0;
    let clip_from_eye = projection::perspective(FACE_ANGLE, aspect, near, far);

    let mut faces: Vec<Vec3> = Vec::new();
    let mut picture = vec![Vec4::ZERO; (SIDE * SIDE) as usize];
    for face in CUBE_FACES {
        // The viewing transform takes the direction that points back out of the picture.
        let eye_from_world = projection::eye_from_world(center, -face.ahead.as_dvec3(), face.up.as_dvec3());
        let view = View { eye_from_world, clip_from_eye, near, far };
        let settings = PassSettings { view, film, purpose: Purpose::Capture(material), ..usual };
        RenderPass::new(scene, prepared, settings).draw(&mut picture, &Progress::default())?;

        // A cube map's faces are laid out as if seen from outside, so each row is reversed. The mirror is to show what
        // a screen would, which is nothing brighter than white.
        for row in picture.chunks(SIDE as usize) {
            faces.extend(row.iter().rev().map(|light| light.truncate().min(Vec3::ONE)));
        }
    }

    // The faces make one tall picture. It holds linear light, so there is no gamma to undo.
    Ok(EnvironmentMap::cube(Image::new(Pixels::Linear(SIDE, faces)).mipmap(Gamma::None, AlphaUse::Ignored)))
}
