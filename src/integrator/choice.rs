//! The integrators, as one type.

use super::false_color::FalseColorTracer;
use super::record::RayRecord;
use super::whitted::Whitted;
use crate::film::SampleBlock;
use crate::simd::*;

/// A way of finding what is seen along the camera's rays.
pub(crate) enum Integrator<'a> {
    /// It finds the light, with shadows, mirrors and glass.
    Whitted(Whitted<'a>),
    /// It shows depth, normals or the like in place of the light.
    FalseColor(FalseColorTracer<'a>),
}

impl Integrator<'_> {
    /// What is seen at sixteen points of the screen.
    #[inline(always)]
    pub fn trace_block<S: Simd>(&self, screen: Vec2s<S>) -> SampleBlock<S> {
        match self {
            Self::Whitted(whitted) => whitted.trace_block(screen),
            Self::FalseColor(tracer) => tracer.trace_block(screen.x.simd, screen),
        }
    }

    /// Every ray that the first of those points leads to, each after its parent.
    #[inline(always)]
    pub fn ray_tree<S: Simd>(&self, screen: Vec2s<S>) -> Vec<RayRecord> {
        match self {
            Self::Whitted(whitted) => whitted.ray_tree(screen),
            // Its rays are those of a Whitted tracer that allows no bounce.
            Self::FalseColor(FalseColorTracer { view, cull, .. }) => {
                Whitted { view: *view, max_bounces: 0, cull: *cull, cap: None, soft_shadow_rays: 1, glossy_rays: 1 }
                    .ray_tree(screen)
            }
        }
    }
}
