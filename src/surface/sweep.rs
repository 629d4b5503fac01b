//! Surfaces that a moving curve sweeps out: round an axis, along a line, or along another curve.
//!
//! Each is a grid, with the curve's own parameter in one direction and the motion in the other. The curve's normals
//! move with it, so the surface's normals are exact and need no averaging.

use super::angle::turned;
use super::curve::{CurvePoint, length_fractions};
use crate::math::{Bounds, polygon};
use crate::mesh::{GridVertex, Mesh};
use glam::{DVec2, DVec3, Vec2};

/// A point of a profile, which is the plane curve that gets swept. A sharp corner is two of these in one place.
#[derive(Clone, Copy)]
pub(crate) struct ProfilePoint {
    pub point: DVec2,
    /// The normal points to the right of the way that the curve runs. It may have any length.
    pub normal: DVec2,
    /// How far along the curve the point is, from 0 to 1. This becomes a texture coordinate.
    pub along: f64,
}

/// Makes a profile of the x and y of a curve in space. Each normal is the curve's tangent, turned a quarter to the
/// right.
pub(crate) fn profile(curve: &[CurvePoint]) -> Vec<ProfilePoint> {
    let mut profile = Vec::new();
    // `along` is the fraction of the curve's length that lies before the sample.
    for (sample, along) in curve.iter().zip(length_fractions(curve)) {
        let to_the_left = sample.tangent.truncate().perp();
        profile.push(ProfilePoint { point: sample.point.truncate(), normal: -to_the_left, along });
    }
    profile
}

/// Adds a surface of revolution: a profile that makes so many `turns` about the y axis, in so many `segments`.
///
/// ```text
///    y |  *
///      |   *            The profile's point (r, y) sweeps out
///      |   * --> n      the circle (r sin θ, y, r cos θ).
///      | *
///      +-------- r
/// ```
///
/// A profile that runs upwards gets its outside away from the axis.
pub(crate) fn revolve(mesh: &mut Mesh, profile: &[ProfilePoint], segments: usize, turns: f64) {
    // Each row of the grid is the circle of one point of the profile, and each column is the profile at one angle.
    // `turned` takes a pair (r, y) into space, so many turns about the y axis from −z. It serves for the normal too.
    mesh.push_grid(segments, profile.len() - 1, |segment, row| {
        let ProfilePoint { point, normal, along } = profile[row];
        let around = segment as f64 / segments as f64;
        GridVertex {
            position: turned(point, around * turns),
            normal: turned(normal, around * turns),
            uv: Vec2::new(around as f32, along as f32),
        }
    });
}

/// Adds an extrusion: outlines in the xy plane that are pulled along z, by half of `depth` each way.
///
/// The first outline is the outer one, and the others are holes in it. Each may run either way round. If they are all
/// closed, the ends are capped and the result is a solid.
pub(crate) fn extrude(mesh: &mut Mesh, outlines: &[Vec<ProfilePoint>], depth: f64) {
    let mut rings = Vec::new();
    for (index, outline) in outlines.iter().enumerate() {
        // Normals point to the right. For them to point out of the solid, the outer outline must run counter-clockwise
        // and the holes clockwise.
        let is_outer = index == 0;
        let outline = if is_counter_clockwise(outline) == is_outer { outline.clone() } else { reversed(outline) };

        push_wall(mesh, &outline, depth);
        if let Some(ring) = closed_ring(&outline) {
            rings.push(ring);
        }
    }

    // Only closed outlines gave rings, so this asks whether all of them are closed.
    if rings.len() == outlines.len() {
        push_caps(mesh, &rings, depth);
    }
}

/// Whether an outline runs counter-clockwise when seen from +z. If it does, Newell's normal points that way.
fn is_counter_clockwise(outline: &[ProfilePoint]) -> bool {
    let normal = polygon::newell_normal(outline.iter().map(|sample| sample.point.extend(0.0)));
    normal.z > 0.0
}

/// The same profile, run through from its other end. Its right is then the other side, so the normals are reversed too.
fn reversed(profile: &[ProfilePoint]) -> Vec<ProfilePoint> {
    let from_other_end =
        |sample: &ProfilePoint| ProfilePoint { point: sample.point, normal: -sample.normal, along: 1.0 - sample.along };
    profile.iter().rev().map(from_other_end).collect()
}

/// Adds the wall that one outline of an extrusion sweeps out: a single row of quadrilaterals, from back to front.
fn push_wall(mesh: &mut Mesh, outline: &[ProfilePoint], depth: f64) {
    mesh.push_grid(outline.len() - 1, 1, |column, row| {
        let ProfilePoint { point, normal, along } = outline[column];
        // Row 0 is at the back, and row 1 at the front.
        let z = (row as f64 - 0.5) * depth;
        GridVertex { position: point.extend(z), normal: normal.extend(0.0), uv: Vec2::new(along as f32, row as f32) }
    });
}

/// Returns an outline's corners, each only once, if it ends where it starts and has at least three. Otherwise it is
/// open or encloses nothing, and the result is `None`.
fn closed_ring(outline: &[ProfilePoint]) -> Option<Vec<DVec2>> {
    // A sharp corner is in the outline twice.
    let mut corners: Vec<DVec2> = outline.iter().map(|sample| sample.point).collect();
    corners.dedup();

    // The first corner is there again at the end, so a triangle has four entries. One of the two is dropped.
    let is_closed = corners.len() > 3 && corners.first() == corners.last();
    if is_closed { Some(corners[1..].to_vec()) } else { None }
}

/// Adds the two flat ends of an extrusion. The first of `rings` is their outline, and the others are holes. The texture
/// spans the box round the outline.
fn push_caps(mesh: &mut Mesh, rings: &[Vec<DVec2>], depth: f64) {
    let bounds = Bounds::around(rings[0].iter().map(|corner| corner.extend(0.0)));
    let uv_at = |point: DVec3| ((point - bounds.min) / bounds.size()).truncate().as_vec2();

    // The back faces the other way, so its corners run the other way round.
    let mut front = Vec::new();
    let mut back = Vec::new();
    for ring in rings {
        front.push(ring.iter().map(|corner| corner.extend(depth / 2.0)).collect());
        back.push(ring.iter().rev().map(|corner| corner.extend(-depth / 2.0)).collect());
    }
    mesh.push_polygon(&front, uv_at);
    mesh.push_polygon(&back, uv_at);
}
