//! A tube: the surface that a circle sweeps out as it is carried along a curve.

use super::angle::circle;
use super::curve::{CurvePoint, length_fractions};
use super::transport::{parallel_transport, turns_between};
use crate::mesh::{GridVertex, Mesh};
use glam::{DVec3, Vec2};

/// A mitre widens a tube by no more than this factor. Without a limit, a hairpin would grow an endless spike.
const MITER_LIMIT: f64 = 4.0;

/// Adds a tube round a curve, with `segments` quadrilaterals round it. If the curve ends where it starts, the tube is
/// joined into a ring. Otherwise its ends are capped.
pub(crate) fn tube(mesh: &mut Mesh, curve: &[CurvePoint], radius: f64, segments: usize) {
    // Group the samples into *joints*, one for each distinct point of the curve. At a corner there are two samples in
    // one place. A curve can come back to its start only by way of another joint.
    let joints: Vec<&[CurvePoint]> = curve.chunk_by(|a, b| a.point == b.point).collect();
    let last = joints.len() - 1;
    let is_closed = last > 1 && joints[0][0].point == joints[last][0].point;

    // Put a cross-section at each joint, mitred between the tangents with which the curve arrives and leaves.
    let mut sections = Vec::new();
    for (index, joint) in joints.iter().enumerate() {
        // At its seam, a closed curve arrives with its last samples and leaves with its first.
        let is_seam = is_closed && (index == 0 || index == last);
        let arriving = if is_seam { joints[last] } else { joint };
        let leaving = if is_seam { joints[0] } else { joint };
        sections.push(Section::mitered(joint[0].point, arriving[0].tangent, leaving[leaving.len() - 1].tangent));
    }

    // Decide where round each section its first vertex lies, by carrying an axis along the sections' centres without
    // twisting it. `along` is how far along the curve each section is, from 0 to 1.
    let spine: Vec<CurvePoint> = sections.iter().map(|section| section.center).collect();
    let x_axes = parallel_transport(&spine, spine[0].tangent.any_orthonormal_vector());
    let along = length_fractions(&spine);

    // Carried once round a closed curve, an axis comes back turned. We undo that bit by bit along the whole length.
    // `twist` is the angle, in whole turns about the tangent, that takes the last axis back to the first.
    let twist = if is_closed { turns_between(x_axes[last], x_axes[0], spine[0].tangent) } else { 0.0 };

    // At both seams of the grid, the last vertices are the first ones again, to the last bit.
    let position_at = |segment: usize, row: usize| {
        let segment = segment % segments;
        let row = if is_closed { row % last } else { row };
        let turns = segment as f64 / segments as f64 + twist * along[row];
        sections[row].rim_point(x_axes[row], turns, radius)
    };

    // Each row of the grid is the rim of one section. The normals point away from its centre. `push_grid` asks for the
    // vertex at each segment from 0 to `segments` and each row from 0 to `last`, and joins them into quadrilaterals.
    mesh.push_grid(segments, last, |segment, row| {
        let position = position_at(segment, row);
        let uv = Vec2::new(segment as f32 / segments as f32, along[row] as f32);
        GridVertex { position, normal: position - spine[row].point, uv }
    });

    // The cap at the start faces backwards, so its corners run the other way round. Each cap has the texture
    // coordinates of the seam at its end of the tube.
    if !is_closed {
        let start_cap = (0..segments).rev().map(|segment| position_at(segment, 0)).collect();
        let end_cap = (0..segments).map(|segment| position_at(segment, last)).collect();
        mesh.push_polygon(&[start_cap], |_| Vec2::ZERO);
        mesh.push_polygon(&[end_cap], |_| Vec2::Y);
    }
}

/// A cross-section of a tube: a circle, or at a corner an ellipse.
struct Section {
    /// The section's centre, and the normal of its plane.
    center: CurvePoint,
    /// A vector s along the ellipse's long axis, such that v + s (s · v) takes the unit circle to the ellipse. So the
    /// long axis is 1 + |s|² times the short one. For a circle, s is zero.
    stretch: DVec3,
}

impl Section {
    /// The section at a point where the curve's unit tangent changes from `arriving` to `leaving`.
    ///
    /// The two stretches of tube meet as the sides of a picture frame do, in the plane that halves the corner:
    ///
    /// ```text
    ///    -----------+
    ///    arriving  /|       If the curve turns by 2θ, that plane cuts both stretches at the slant θ.
    ///    --------+  |       The cut is an ellipse, which is 1 / cos θ times as long as it is wide.
    ///            |  |
    ///           leaving
    /// ```
    fn mitered(point: DVec3, arriving: DVec3, leaving: DVec3) -> Self {
        // A curve that doubles back, or has no tangent, has no direction half way.
        let fallback = leaving.normalize_or(DVec3::Y);
        let tangent = (arriving + leaving).normalize_or(fallback);

        // The ellipse is long in the direction in which the tangent changes. For 1 + |s|² to be 1 / cos θ, the stretch
        // s must have the length √(1 / cos θ − 1). Where the curve runs straight on, that is zero.
        let cosine = tangent.dot(leaving).clamp(1.0 / MITER_LIMIT, 1.0);
        let long_axis = (leaving - arriving).normalize_or_zero();
        let stretch = long_axis * (1.0 / cosine - 1.0).sqrt();
        Self { center: CurvePoint { point, tangent }, stretch }
    }

    /// The point of the section's rim that is so many `turns` round from `x_axis`.
    fn rim_point(&self, x_axis: DVec3, turns: f64, radius: f64) -> DVec3 {
        let y_axis = self.center.tangent.cross(x_axis);
        let [cosine, sine] = circle(turns).to_array();
        let on_circle = x_axis * cosine + y_axis * sine;
        let on_ellipse = on_circle + self.stretch * self.stretch.dot(on_circle);
        self.center.point + radius * on_ellipse
    }
}
