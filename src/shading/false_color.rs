//! False colour, for what a sample holds on the way to its colour. Both engines show it alike.
//!
//! A *channel* is one such quantity, as the depth or the normal is, and the *engines* are the rasterizer and the ray
//! tracer. The code works on sixteen samples at once, one in each *lane* of a vector: see [`crate::simd`].

use super::material::PreparedMaterial;
use super::points::SurfacePoints;
use super::texture::Rgbas;
use crate::accel::meshlet::PrimitiveId;
use crate::random::Random;
use crate::scene::options::Channel;
use crate::simd::*;
use glam::{Vec3, Vec4};

/// The colours of 0, 1, 2, … in a scale that runs from cold to hot.
const HEAT_SCALE: [Vec3; 8] = [
    Vec3::new(0.12, 0.16, 0.50),
    Vec3::new(0.10, 0.48, 0.90),
    Vec3::new(0.10, 0.78, 0.66),
    Vec3::new(0.55, 0.86, 0.20),
    Vec3::new(0.98, 0.84, 0.15),
    Vec3::new(0.98, 0.52, 0.10),
    Vec3::new(0.86, 0.14, 0.12),
    Vec3::new(1.00, 0.90, 0.95),
];
/// The colour of a surface for which a channel has no value.
const NO_VALUE: Vec3 = Vec3::splat(0.35);

/// A channel to show in place of the colour.
#[derive(Clone, Copy)]
pub(crate) struct FalseColor {
    pub channel: Channel,
    /// The dot product of this with a point is the point's distance along the camera's axis.
    pub depth_plane: Vec4,
    /// The distance that the depth channel shows as white.
    pub nearest: f32,
    /// The distance that it shows as black.
    pub farthest: f32,
}

impl FalseColor {
    /// The colours of points that have one material, and have all their fields filled in.
    #[simd]
    pub fn of_points<S: Simd>(&self, simd: S, material: &PreparedMaterial, points: &SurfacePoints<S>) -> Vec3s<S> {
        match self.channel {
            Channel::Depth => {
                // `dot4` takes the position as (x, y, z, 1), so with the plane it gives the distance along the axis.
                let from_farthest = -points.position.dot4(self.depth_plane) + self.farthest;
                Vec3s::grey(saturate(from_farthest / (self.farthest - self.nearest)))
            }
            // Each component goes from −1…1 to 0…1.
            Channel::Normal => points.normal * Vec3::splat(0.5) + Vec3::splat(0.5),
            // The fractions of u and v are the red and the green.
            Channel::Uv => {
                let Vec2s { x: u, y: v } = points.uv.value;
                Vec3s::new(u - u.floor(), v - v.floor(), splat(simd, 0.0))
            }
            // Only a surface whose main texture is a picture has a level.
            Channel::MipLevel => {
                if let Some(texture) = &material.textures.color
                    && let Some(level) = texture.mip_level(points)
                {
                    heat(level)
                } else {
                    Vec3s::splat(simd, NO_VALUE)
                }
            }
            // The points do not tell these.
            Channel::Color | Channel::Overdraw | Channel::Triangle => Vec3s::splat(simd, NO_VALUE),
        }
    }
}

/// A pale random colour for one primitive, which is the same each time. `instance` is the number of the placed shape
/// that it belongs to.
pub(crate) fn triangle_color(instance: u32, primitive: PrimitiveId) -> Vec3 {
    // The instance goes above the primitive's 32 bits, so that they do not mix. The random point's coordinates run from
    // −1 to 1, and so the channels from 0.2 to 1.
    let seed = u64::from(instance) << 40 ^ u64::from(primitive.0);
    Random::new(seed).point().as_vec3() * 0.4 + 0.6
}

/// The colour that shows how many surfaces cover each sample. One is the coldest on the scale, and none leaves the
/// background.
#[inline(always)]
pub(crate) fn overdraw_colors<S: Simd>(count: F32s<S>, background: Rgbas<S>) -> Rgbas<S> {
    select(count.simd_gt(0.0), Rgbas::opaque(heat(count - 1.0)), background)
}

/// The colour of a value on [`HEAT_SCALE`], blended between the two nearest. A value beyond an end gets that end's.
#[inline(always)]
fn heat<S: Simd>(value: F32s<S>) -> Vec3s<S> {
    // The steps below the value have the weight 1, and those above it 0. So only the step that it is in blends.
    let mut color = Vec3s::splat(value.simd, HEAT_SCALE[0]);
    for (step, &next) in HEAT_SCALE[1..].iter().enumerate() {
        color = color.lerp(Vec3s::splat(value.simd, next), saturate(value - step as f32));
    }
    color
}
