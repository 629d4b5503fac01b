//! Drawing the *backdrop*: the scene without its glass, which the rasterizer then shows through that glass.

use super::pass::RenderPass;
use super::prepared::Prepared;
use super::settings::{PassSettings, Purpose, shows_shaded_surfaces};
use crate::error::Result;
use crate::progress::Progress;
use crate::scene::FlatScene;
use crate::scene::options::Engine;
use crate::shading::light::{Backdrop, OcclusionMap};
use glam::Vec4;
use std::sync::Arc;

/// The backdrop for the pass with some settings; or `None` if that shows no glass, or is not the rasterizer's.
/// `occlusion` is the view's ambient occlusion, if it has any.
pub(super) fn draw_backdrop(
    scene: &FlatScene,
    prepared: &Prepared,
    settings: &PassSettings,
    occlusion: Option<Arc<OcclusionMap>>,
    progress: &Progress,
) -> Result<Option<Backdrop>> {
    let options = &scene.options;
    let has_glass = prepared.materials.iter().any(|material| material.interior().is_some());
    if !has_glass || !shows_shaded_surfaces(options) || options.engine != Engine::Raster {
        return Ok(None);
    }

    let settings = settings.helper(Purpose::Backdrop);
    let mut pass = RenderPass::new(scene, prepared, settings);
    pass.lighting.occlusion = occlusion;

    let [width, height] = settings.size.map(|side| side as usize);
    let mut pixels = vec![Vec4::ZERO; width * height];
    progress.add_work(pixels.len());
    pass.draw(&mut pixels, progress)?;

    let clip_from_render = settings.view.clip_from_eye * settings.view.eye_from_world;
    Ok(Some(Backdrop::new(&pixels, [width, height], options.transparent, &clip_from_render)))
}
