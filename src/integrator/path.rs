//! Rays that wait to be followed, with what is known of the way that led to them.
//!
//! Rays go in *packets* of sixteen, one in each *lane* of a [vector](crate::simd), and a `mask` says which of them
//! count.

use super::record::{RayKind, RayRecord};
use super::view::FAINT;
use crate::ray::{Hits, Rays};
use crate::shading::material::beer_lambert;
use crate::simd::*;

/// A packet of rays that is yet to be followed, and how it came about.
#[derive(Clone, Copy)]
pub(super) struct PathState<S: Simd> {
    pub rays: Rays<S>,
    pub mask: Mask<S>,
    /// The *rank* of the last surface that the rays have gone straight through: its place in the order of hits along
    /// them. Only hits of a greater rank count.
    pub passed: F32s<S>,
    /// The share of each channel of what the rays find that reaches the camera.
    pub weight: Vec3s<S>,
    /// The length of the way from the camera to their origin.
    pub distance: F32s<S>,
    /// The fog's transmittance as far as the last mirror, which `weight` has taken in already.
    pub fog_so_far: F32s<S>,
    /// How many reflections and refractions lie on the way here.
    pub bounces: u32,
    pub kind: RayKind,
    /// A reflection lies on the way here, so the background is not seen *through* the scene.
    pub is_mirrored: bool,
    /// The lobe that the rays stand for, if they have last come from a metallic-roughness surface or through one.
    /// Through a smooth one it has no width.
    pub lobe: Option<Lobe<S>>,
    /// If a rough surface on the way here has been looked at with several rays, which of those this goes on from. Later
    /// surfaces then get only one ray each.
    pub strand: Option<u32>,
    /// What the rays are inside of, once any has entered a coloured solid: log₂ of the share of each channel that is
    /// left after a distance of 1. It is 0 in the open.
    pub medium: Option<Vec3s<S>>,
    /// The record of the rays that these branch from, if records are kept.
    pub parent: Option<usize>,
}

/// A bundle of directions, in which a rough surface looks for light.
#[derive(Clone, Copy)]
pub(super) struct Lobe<S: Simd> {
    /// The unit direction in its middle.
    pub axis: Vec3s<S>,
    /// How wide it is: the roughness of a surface whose reflection is as blurred.
    pub roughness: F32s<S>,
    /// Whether a metallic-roughness surface on the way has reflected it, and not only let it through.
    pub is_reflected: bool,
}

impl<S: Simd> PathState<S> {
    /// The camera's own rays, in the lanes of `mask`.
    #[inline(always)]
    pub fn from_camera(rays: Rays<S>, mask: Mask<S>) -> Self {
        let simd = mask.token();
        Self {
            rays,
            mask,
            passed: Hits::nothing_passed(simd),
            weight: Vec3s::one(simd),
            fog_so_far: splat(simd, 1.0),
            distance: splat(simd, 0.0),
            bounces: 0,
            kind: RayKind::Camera,
            is_mirrored: false,
            lobe: None,
            strand: None,
            medium: None,
            parent: None,
        }
    }

    /// The path after one more bounce in the lanes of `mask`, which are `distance` from the camera along it. The caller
    /// gives it its new rays.
    #[inline(always)]
    pub fn bounced(&self, mask: Mask<S>, distance: F32s<S>) -> Self {
        let passed = Hits::nothing_passed(distance.simd);
        Self { mask, passed, distance, bounces: self.bounces + 1, lobe: None, ..*self }
    }

    /// Takes from the weight what the medium absorbs, from the last surface as far as the rays' parameter `t`.
    #[inline(always)]
    pub fn absorb(&mut self, t: F32s<S>) {
        if let Some(medium) = self.medium {
            // A ray that has bounced has a direction of unit length. The rank of a surface that it has passed since is
            // about that surface's t.
            self.weight = self.weight * beer_lambert(medium, (t - self.passed.max(0.0)).max(0.0));
        }
    }

    /// The path with a share of its weight, in the lanes where that is not too faint; or `None` if there are none.
    #[inline(always)]
    pub fn with_share(&self, share: Vec3s<S>) -> Option<Self> {
        let weight = self.weight * share;
        let mask = self.mask & weight.max_element().simd_gt(FAINT);
        if mask.any_true() { Some(Self { mask, weight, ..*self }) } else { None }
    }

    /// The record of the ray in lane 0, before it is known what it hits. Its weight is that of the strongest channel.
    #[inline(always)]
    pub fn record(&self) -> RayRecord {
        RayRecord {
            parent: self.parent,
            kind: self.kind,
            // A ray that has gone straight on keeps its origin, so it is shown from the last surface that it has
            // passed.
            origin: self.rays.at(self.rays.near.max(self.passed)).lane(0),
            direction: self.rays.direction.lane(0).normalize(),
            weight: self.weight.lane(0).max_element(),
            hit: None,
        }
    }
}
