//! A photographer's studio, as an environment: a grey room with a few large, soft lamps.
//!
//! A metal has no colour but what it reflects, so it looks like metal only where there is both light and dark to
//! reflect. The lamps are *softboxes*, glowing rectangles. They stand all round, so that no side of a model is dull,
//! and a white matte surface comes out near white.
//!
//! The code works on sixteen points at once, one in each *lane* of a vector: see [`crate::simd`].

use crate::simd::*;
use glam::Vec3;

/// The brightness of the floor, of the walls at eye level, and of the ceiling.
const FLOOR: f32 = 0.2;
const WALLS: f32 = 0.1;
const CEILING: f32 = 0.22;
/// The floor gives way to the walls over this much of the sine of the angle below the horizon.
const FLOOR_FADE: f32 = 0.35;
/// A softbox fades out over this share of the way from its middle to its edge.
const SOFT_EDGE: f32 = 0.25;

/// A glowing rectangle, which faces the middle of the room from a distance of 1.
struct Softbox {
    /// The direction to its middle, of any length. y is up, and z is the front of the scene.
    towards: Vec3,
    /// Half of its width, which is level.
    half_width: f32,
    /// Half of its height.
    half_height: f32,
    /// Its light, as a multiple of white.
    brightness: f32,
}

const SOFTBOXES: [Softbox; 6] = [
    // The key light is high on the left, and the fill is a tall strip on the right.
    Softbox { towards: Vec3::new(-0.55, 0.6, 0.75), half_width: 0.42, half_height: 0.32, brightness: 6.0 },
    Softbox { towards: Vec3::new(1.0, 0.25, 0.3), half_width: 0.17, half_height: 0.6, brightness: 4.5 },
    // A wide, dim panel in front gives flat metal that faces the viewer something to show.
    Softbox { towards: Vec3::new(0.1, -0.02, 1.0), half_width: 0.75, half_height: 0.3, brightness: 0.7 },
    // One lamp hangs overhead, and two behind the scene draw its outline.
    Softbox { towards: Vec3::new(0.1, 1.0, -0.25), half_width: 0.5, half_height: 0.35, brightness: 1.3 },
    Softbox { towards: Vec3::new(-1.0, 0.2, -0.5), half_width: 0.2, half_height: 0.6, brightness: 4.0 },
    Softbox { towards: Vec3::new(0.45, 0.3, -1.0), half_width: 0.5, half_height: 0.28, brightness: 3.0 },
];

/// The studio's light from some unit directions. It is all grey, so that it tints nothing.
#[inline(always)]
pub(super) fn studio_radiance<S: Simd>(direction: Vec3s<S>) -> Vec3s<S> {
    // The room darkens from the ceiling down to the horizon, and the floor is brighter again.
    let height = direction.y;
    let above = height.max(0.0).mul_add(CEILING - WALLS, WALLS);
    let mut light = lerp(above, splat(height.simd, FLOOR), smoothstep(height * (-1.0 / FLOOR_FADE)));

    for softbox in &SOFTBOXES {
        light += softbox.coverage(direction) * softbox.brightness;
    }
    Vec3s::grey(light)
}

impl Softbox {
    /// It is 1 for a direction that meets the rectangle well inside, and falls smoothly to 0 at its edge.
    #[inline(always)]
    fn coverage<S: Simd>(&self, direction: Vec3s<S>) -> F32s<S> {
        /// A direction that does not point towards the rectangle's plane is taken to meet it very far out.
        const LEAST_AHEAD: f32 = 1e-6;

        let ahead = self.towards.normalize();
        let right = ahead.cross(Vec3::Y).normalize();
        let up = right.cross(ahead);

        // Find where the direction meets the plane, in units that put the edges at 1. Straight behind, both would be 0,
        // so that side is masked.
        let along = direction.dot3(ahead);
        let across = direction.dot3(right).abs() / (along.max(LEAST_AHEAD) * self.half_width);
        let upwards = direction.dot3(up).abs() / (along.max(LEAST_AHEAD) * self.half_height);
        let inside = smoothstep(one_minus(across) / SOFT_EDGE) * smoothstep(one_minus(upwards) / SOFT_EDGE);
        masked(along.simd_gt(0.0), inside)
    }
}
