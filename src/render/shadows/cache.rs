//! Keeping each light's map from one picture to the next, and choosing how fine its texels are.
//!
//! A light's [shadow map](crate::shading::light) is a picture of depths that is taken from it. It is drawn in small
//! squares, its *pages*, each when a point first needs it.

use super::casters::CastingScene;
use crate::film::CameraTransform;
use crate::scene::{FlatScene, View};
use crate::shading::PreparedMaterial;
use crate::shading::light::{PAGE_SIDE, PreparedLight, ShadowMap, Spot, TexelSize};
use crate::simd::Level;
use glam::{DVec2, Vec4};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// With many lights the texels grow, so that one picture needs no more than about this many in all.
pub(in crate::render) const MAX_TEXELS: f64 = (1 << 27) as f64;
/// A picture needs up to about this many times the square of `shadow_size`, for each light.
const TEXELS_PER_SQUARE: f64 = 2.0;
/// A moving camera asks for ever more pages. The maps are begun afresh when they hold half of [`MAX_TEXELS`], which
/// leaves room for the pages of the next picture.
const MAX_KEPT_PAGES: usize = MAX_TEXELS as usize / (PAGE_SIDE * PAGE_SIDE) as usize / 2;
/// More texels than this across one sample would be wasted.
const MAX_TEXELS_PER_SAMPLE: f64 = 4.0;
/// Texels that were smaller than this share of the scene would be lost in rounding.
const LEAST_TEXEL_SHARE: f64 = 1e-6;

/// All that a light's map depends on, apart from the scene.
#[derive(Clone, Copy, PartialEq)]
struct LightKey {
    /// It is homogeneous: with w = 0, it is the direction to the light.
    position: Vec4,
    /// The cone of a spotlight.
    spot: Option<Spot>,
}

/// The shadow maps of one scene.
pub(in crate::render) struct ShadowMaps {
    /// The scene that the maps are drawn from.
    casting: Arc<CastingScene>,
    /// The maps of the last picture.
    kept: Mutex<Vec<(LightKey, Arc<ShadowMap>)>>,
}

impl ShadowMaps {
    pub fn new(level: Level, scene: Arc<FlatScene>, materials: Vec<PreparedMaterial>) -> Self {
        Self { casting: Arc::new(CastingScene { level, scene, materials }), kept: Mutex::default() }
    }

    /// Locks the list of maps. It is only ever replaced whole, so it is sound even if a thread has panicked with it.
    fn kept(&self) -> MutexGuard<'_, Vec<(LightKey, Arc<ShadowMap>)>> {
        self.kept.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Gives a map to each light that casts shadows. Returns how many have got one.
    pub fn give_to(&self, lights: &mut [PreparedLight]) -> usize {
        // Start afresh if the last picture's maps have grown too large.
        let mut earlier = self.kept().clone();
        if earlier.iter().map(|(_, map)| map.pages_drawn()).sum::<usize>() > MAX_KEPT_PAGES {
            earlier.clear();
        }

        // A light that has not moved keeps its map. Any other gets a new one, unless nothing casts a shadow from it.
        let mut maps = Vec::new();
        for light in lights.iter_mut().filter(|light| light.casts_shadows) {
            let key = LightKey { position: light.position, spot: light.spot };
            light.shadow_map = match earlier.iter().find(|(other, _)| *other == key) {
                Some((_, map)) => Some(map.clone()),
                None => self.casting.shadow_map(light).map(Arc::new),
            };
            if let Some(map) = &light.shadow_map {
                maps.push((key, map.clone()));
            }
        }

        // Keep only the maps that this picture uses.
        let count = maps.len();
        *self.kept() = maps;
        count
    }

    /// The size of texel at which `shadow_size` of them span the diagonal of a view, if so many maps can afford it.
    pub fn texel_size(&self, view: &View, camera: &CameraTransform, map_count: usize) -> TexelSize {
        // Choose how many texels span the diagonal.
        let scene = &self.casting.scene;
        let affordable = (MAX_TEXELS / TEXELS_PER_SQUARE / map_count as f64).sqrt();
        let useful = MAX_TEXELS_PER_SAMPLE * camera.size.length();
        let texels = f64::from(scene.options.shadow_size).min(affordable).min(useful);

        // Clip space is 2 wide and 2 tall, and the projection's x and y scales say how much of that one unit takes.
        // That gives the view's diagonal: at a distance of 1 in perspective, and at any distance in a parallel view,
        // whose viewer is at infinity.
        let clip_per_unit = DVec2::new(view.clip_from_eye.x_axis.x, view.clip_from_eye.y_axis.y);
        let size = (2.0 / clip_per_unit).length() / texels;
        let least = LEAST_TEXEL_SHARE * scene.bounds.radius();
        let is_parallel = camera.viewer.w == 0.0;
        if is_parallel {
            TexelSize { per_distance: 0.0, least: size.max(least) as f32 }
        } else {
            TexelSize { per_distance: size as f32, least: least as f32 }
        }
    }
}
