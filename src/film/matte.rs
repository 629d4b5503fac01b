//! A background that is laid behind the picture after tone mapping.
//!
//! Neutral tone mapping darkens what is dark, and never reaches white. That suits light in a scene, but a background is
//! a colour that the user has chosen, and must come out as it is. So the engines leave it transparent, and the film
//! puts it in last.
//!
//! Sixteen samples are done at once, one in each *lane* of a [vector](crate::simd).

use super::tone::Tone;
use crate::shading::texture::Rgbas;
use crate::simd::*;
use glam::Vec3;

/// A vertical gradient of linear colours.
#[derive(Clone, Copy)]
pub(crate) struct Matte {
    pub top: Vec3,
    pub bottom: Vec3,
    /// The height of the picture, in samples.
    pub height: f32,
}

impl Matte {
    /// Its colour, after the exposure, at some distances from the top of the picture.
    #[inline(always)]
    pub(super) fn color<S: Simd>(&self, tone: &Tone, y: F32s<S>) -> Vec3s<S> {
        let simd = y.simd;
        tone.expose(Vec3s::splat(simd, self.top).lerp(Vec3s::splat(simd, self.bottom), saturate(y / self.height)))
    }

    /// Brings exposed, premultiplied light into range, and lays it over the gradient. `y` is the samples' distance from
    /// the top of the picture.
    #[inline(always)]
    pub(super) fn behind<S: Simd>(&self, tone: &Tone, exposed: Rgbas<S>, y: F32s<S>) -> Vec3s<S> {
        /// Keeps an empty sample from dividing by zero.
        const LEAST_SHARE: f32 = 1e-6;

        // Tone mapping is not linear, so it must act on the colour that the surface would have if it filled the sample.
        // A highlight on clear glass counts as filling as much as it is bright.
        let filled = saturate(exposed.alpha.max(exposed.color.max_element())).max(LEAST_SHARE);
        let in_range = tone.compress(exposed.color * reciprocal(filled)) * filled;
        self.color(tone, y).saturate().mul_add(one_minus(exposed.alpha), in_range).saturate()
    }
}
