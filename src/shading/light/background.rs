//! What a picture shows where there is no surface.
//!
//! The code works on sixteen samples at once, one in each *lane* of a vector: see [`crate::simd`].

use super::environment::EnvironmentMap;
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
}

impl Background {
    /// The colour at a height that runs from 0 at the bottom to 1 at the top, even if the background is transparent.
    #[inline(always)]
    pub fn gradient<S: Simd>(&self, height: F32s<S>) -> Vec3s<S> {
        let simd = height.simd;
        Vec3s::splat(simd, self.top - self.bottom).mul_add(saturate(height), Vec3s::splat(simd, self.bottom))
    }

    /// What the picture holds at such a height, if there is no environment. The colour is premultiplied by the alpha.
    #[inline(always)]
    pub fn at_height<S: Simd>(&self, height: F32s<S>) -> Rgbas<S> {
        if self.transparent {
            Rgbas { color: Vec3s::zero(height.simd), alpha: splat(height.simd, 0.0) }
        } else {
            Rgbas::opaque(self.gradient(height))
        }
    }
}
