//! Fog: what is distant fades into the fog's own colour.
//!
//! The code works on sixteen points at once, one in each *lane* of a vector: see [`crate::simd`].

use super::air::Air;
use crate::simd::*;
use glam::Vec3;
use std::f32::consts::LOG2_E;

/// The linear colour that distant things fade into.
#[derive(Clone, Copy)]
pub(crate) enum FogColor {
    /// It is the same in every direction.
    Plain(Vec3),
    /// It is the colour of the air in the direction of the view, so that what is far away melts into the sky.
    Air(Air),
}

/// Linear or exponential fog. Its distances are from the viewer, in the scene's units.
#[derive(Clone, Copy)]
pub(crate) struct Fog {
    pub color: FogColor,
    /// The distance at which it begins.
    pub start: f32,
    /// The distance from there to where linear fog hides all. It is `None` for exponential fog.
    pub length: Option<f32>,
    /// The share of the light that exponential fog takes in each unit of distance.
    pub density: f32,
}

impl Fog {
    /// Its colour for one who looks in some unit direction.
    #[inline(always)]
    pub fn color_towards<S: Simd>(&self, direction: Vec3s<S>) -> Vec3s<S> {
        match &self.color {
            FogColor::Plain(color) => Vec3s::splat(direction.x.simd, *color),
            FogColor::Air(air) => air.color(direction.dot3(air.up)),
        }
    }

    /// The share of a colour that comes through from some distance.
    #[inline(always)]
    pub fn transmittance<S: Simd>(&self, distance: F32s<S>) -> F32s<S> {
        let in_fog = (distance - self.start).max(0.0);
        match self.length {
            // It falls in a straight line, as 1 − distance / length.
            Some(length) => saturate(in_fog.mul_add(-1.0 / length, 1.0)),
            // Each stretch takes the same share of what is left, which gives e^(−density · distance). That
            // is worked out as a power of two, since eˣ = 2^(x · log₂ e).
            None => exp2(in_fog * (-self.density * LOG2_E)),
        }
    }
}
