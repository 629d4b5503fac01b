//! What culling knows of a meshlet or a group: a box round its vertices, and a cone round its normals.
//!
//! ```text
//!        ╲   axis   ╱
//!         ╲   ↑    ╱      Every face's normal lies within `half_angle` of the axis.
//!          ╲ ↖│↗  ╱       Seen from far enough behind the cone, all the faces turn away.
//!           ╲ │  ╱
//! ```
//!
//! A *meshlet* is a patch of a mesh with at most 64 vertices, and a *group* is up to sixteen of them. Sixteen boxes are
//! tested at once, one in each *lane* of a [vector](crate::simd).

use super::piece::{MAX_PRIMITIVES, MAX_VERTICES, Meshlet};
use super::primitive::Primitive;
use crate::simd::*;
use glam::{Vec3, Vec3A};
use std::f32::consts::PI;

/// A cone that is wider than this, in radians, is so near a half space that it would never cull anything.
const WIDEST_USEFUL_CONE: f32 = 1.5;
/// Cones are widened by this angle, for rounding and for faces that snapping to the sample grid turns over.
const CONE_SLACK: f32 = 0.02;
/// No angle has this sine, so a cone that claims it is never culled.
const NEVER_CULLED: f32 = 2.0;
/// A triangle has no normal if the square of the cross product of its sides is below this, in a meshlet of size 1.
const LEAST_SQUARED_AREA: f32 = 1e-36;
/// How many vectors it takes to hold something for each primitive of a full meshlet.
const PRIMITIVE_ROWS: usize = MAX_PRIMITIVES / LANES;

/// The box and the cone of one meshlet or group.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    /// The lowest and highest corners of the box, in the model's space.
    min: Vec3A,
    max: Vec3A,
    /// The cone's axis, of unit length.
    axis: Vec3A,
    /// The angle between the cone's axis and its side, in radians.
    half_angle: f32,
}

impl Extent {
    /// The box round a meshlet's vertices, and the cone round the normals of its triangles.
    pub fn of(meshlet: &Meshlet) -> Self {
        dispatch!(chosen().level, simd => measure(simd, meshlet))
    }

    /// The box round some boxes, and the cone round their cones. Its axis is the mean of theirs, or any if they cancel.
    /// It must open as far as each one's axis, and then by that one's own half angle.
    pub fn union(extents: &[Self]) -> Self {
        let axis = extents.iter().map(|extent| extent.axis).sum::<Vec3A>().normalize_or(Vec3A::X);
        let mut union = Self { min: Vec3A::INFINITY, max: Vec3A::NEG_INFINITY, axis, half_angle: 0.0 };
        for extent in extents {
            union.min = union.min.min(extent.min);
            union.max = union.max.max(extent.max);
            union.half_angle = union.half_angle.max(angle_of(axis.dot(extent.axis)) + extent.half_angle);
        }
        union
    }
}

/// The extent of a meshlet, worked out for a *row* of sixteen vertices or triangles at a time. A mesh that bends needs
/// this for every meshlet in every frame.
#[simd]
fn measure<S: Simd>(simd: S, meshlet: &Meshlet) -> Extent {
    // Find the box. The spare entries of the tables repeat a vertex, and so do no harm.
    let mut min = Vec3A::INFINITY;
    let mut max = Vec3A::NEG_INFINITY;
    for (axis, table) in meshlet.position.iter().enumerate() {
        let mut least = floats(simd, table.row(0));
        let mut greatest = least;
        for row in 1..MAX_VERTICES / LANES {
            least = least.min(floats(simd, table.row(row)));
            greatest = greatest.max(floats(simd, table.row(row)));
        }
        min[axis] = least.reduce_min();
        max[axis] = greatest.reduce_max();
    }

    // Find the unit normals, and their sum. Bringing the sides to about unit length keeps their products in range.
    // Lines and points have no normal, and neither have the spare lanes of the last row.
    let scale = splat(simd, (max - min).max_element().recip());
    let rows = if meshlet.kind == Primitive::Triangle { meshlet.primitive_count.div_ceil(LANES) } else { 0 };
    let mut normals = [Vec3s::zero(simd); PRIMITIVE_ROWS];
    let mut has_normal = [no_lanes(simd); PRIMITIVE_ROWS];
    let mut sums = Vec3s::zero(simd);
    for row in 0..rows {
        let [first, second, third] = meshlet.primitive_row(simd, row).vertices();
        let a = Vec3s::lookup(&meshlet.position, first);
        let b = Vec3s::lookup(&meshlet.position, second);
        let c = Vec3s::lookup(&meshlet.position, third);
        let normal = ((b - a) * scale).cross((c - a) * scale);

        let in_use = first_lanes(simd, meshlet.primitive_count - row * LANES);
        has_normal[row] = in_use & normal.dot(normal).simd_gt(LEAST_SQUARED_AREA);
        normals[row] = normal.normalize().masked(has_normal[row]);
        sums = sums + normals[row];
    }

    // The cone's axis is the mean normal. If the normals cancel, any axis will do.
    let axis = Vec3::new(sums.x.reduce_sum(), sums.y.reduce_sum(), sums.z.reduce_sum()).normalize_or(Vec3::X);

    // Its side passes through the normal that is farthest from the axis. If there are no normals, the cone takes in
    // every direction, and is never culled.
    let mut least_cosines = splat(simd, f32::INFINITY);
    for row in 0..rows {
        least_cosines = select(has_normal[row], least_cosines.min(normals[row].dot3(axis)), least_cosines);
    }
    let least_cosine = least_cosines.reduce_min();
    let half_angle = if least_cosine.is_finite() { angle_of(least_cosine) } else { PI };
    Extent { min, max, axis: axis.into(), half_angle }
}

/// The angle with some cosine, in radians. Rounding may have taken the cosine a little beyond ±1.
fn angle_of(cosine: f32) -> f32 {
    cosine.clamp(-1.0, 1.0).acos()
}

/// The boxes and cones of up to sixteen meshlets or groups, with a lane for each.
#[derive(Clone, Default)]
#[repr(C, align(64))]
pub(crate) struct CullingBounds {
    /// The centre of the box, in the model's space. This and the next two hold all the x, all the y and all the z.
    pub center: [[f32; LANES]; 3],
    /// The distances from the centre of the box to its faces.
    pub half_size: [[f32; LANES]; 3],
    pub cone_axis: [[f32; LANES]; 3],
    /// The sine of the cone's half angle, or [`NEVER_CULLED`] if the cone is too wide to be of use.
    pub cone_sine: [f32; LANES],
    /// How many of the lanes are in use.
    pub count: usize,
}

impl CullingBounds {
    /// Lays up to sixteen extents side by side, one in each lane, so that they can be culled together.
    pub(super) fn new(extents: &[Extent]) -> Self {
        debug_assert!(extents.len() <= LANES);
        let mut bounds = Self { count: extents.len(), ..Self::default() };
        for (lane, extent) in extents.iter().enumerate() {
            // The centre is rounded, so the two faces are not quite equally far from it.
            let center = (extent.min + extent.max) / 2.0;
            let half_size = (extent.max - center).max(center - extent.min);
            for axis in 0..3 {
                bounds.center[axis][lane] = center[axis];
                bounds.half_size[axis][lane] = half_size[axis];
                bounds.cone_axis[axis][lane] = extent.axis[axis];
            }

            let is_useful = extent.half_angle < WIDEST_USEFUL_CONE;
            bounds.cone_sine[lane] = if is_useful { (extent.half_angle + CONE_SLACK).sin() } else { NEVER_CULLED };
        }
        bounds
    }
}
