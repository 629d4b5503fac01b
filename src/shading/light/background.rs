//! What a picture shows where there is no surface.
//!
//! The code works on sixteen samples at once, one in each *lane* of a vector: see [`crate::simd`].

use super::environment::EnvironmentMap;
use crate::color::neutral::with_reflectance_added;
use crate::shading::texture::Rgbas;
use crate::simd::*;
use glam::Vec3;
use std::sync::Arc;

/// A vertical gradient of linear colours, an environment map, or nothing at all.
#[derive(Clone, Default)]
pub(crate) struct Background {
    /// The colour at the bottom of the picture.
    pub bottom: Vec3,
    /// The colour at its top.
    pub top: Vec3,
    /// If there is one, it shows in place of those colours.
    pub environment: Option<Arc<EnvironmentMap>>,
    /// Whether the picture has an alpha of 0 where there is no surface.
    pub transparent: bool,
    /// Whether the film lays the picture over the gradient itself, after tone mapping. An engine must then leave the
    /// background transparent, just as if it were to stay so.
    pub is_left_to_film: bool,
    /// Whether the film will use the [neutral](crate::color::neutral) tone mapping.
    pub has_neutral_tone: bool,
}

impl Background {
    /// The colour at a height that runs from 0 at the bottom to 1 at the top, even if the background is transparent.
    #[inline(always)]
    pub fn gradient<S: Simd>(&self, height: F32s<S>) -> Vec3s<S> {
        let simd = height.simd;
        let color =
            Vec3s::splat(simd, self.top - self.bottom).mul_add(saturate(height), Vec3s::splat(simd, self.bottom));

        // In a mirror or through glass it does go through the tone mapping, and should come out as it is elsewhere.
        if self.has_neutral_tone { with_reflectance_added(color) } else { color }
    }

    /// What the picture holds at such a height, if there is no environment. The colour is premultiplied by the alpha.
    #[inline(always)]
    pub fn at_height<S: Simd>(&self, height: F32s<S>) -> Rgbas<S> {
        if self.transparent || self.is_left_to_film {
            Rgbas { color: Vec3s::zero(height.simd), alpha: splat(height.simd, 0.0) }
        } else {
            Rgbas::opaque(self.gradient(height))
        }
    }
}
