//! Making normals: from a gradient, from partial derivatives, or from the faces round a vertex.
//!
//! A [`Wedge`] is one face's corner at a vertex: it names the face, and the vertices before and after in that face. The
//! lists called `wedges` hold, for each vertex, all the wedges round it. [`in_jobs`] shares a long loop among the
//! threads.

use super::faces::Faces;
use super::jobs::in_jobs;
use super::style::{FaceStyle, Smoothing};
use super::topology::{MAX_VALENCE, Wedge};
use crate::math::polygon;
use glam::{DVec3, Vec3};
use rayon::prelude::*;

/// Faces that meet at more than this many degrees keep a sharp edge, unless the scene says otherwise.
pub(crate) const DEFAULT_CREASE_ANGLE: f64 = 40.0;

/// Cosines are compared with this much to spare, so that faces at just the crease angle are smooth however they round.
const COSINE_TOLERANCE: f32 = 1e-6;

/// Two derivatives span no plane unless their cross product is longer than this, relative to their squared lengths.
const DEGENERATE_PARTIALS: f64 = 1e-9;

/// The unit normal at `point` of an implicit surface, which is where `field` has some constant value.
///
/// Along the surface the field does not change, so its gradient is perpendicular to the surface. Each component of the
/// gradient is estimated by a central difference, such as (f(x + h, y, z) − f(x − h, y, z)) / 2h with h = `step`.
/// Normalising makes the division needless. Where the gradient vanishes, the result is zero.
pub(crate) fn from_gradient(field: impl Fn(DVec3) -> f64, point: DVec3, step: f64) -> DVec3 {
    let difference = |axis: DVec3| field(point + axis * step) - field(point - axis * step);
    let gradient = DVec3::new(difference(DVec3::X), difference(DVec3::Y), difference(DVec3::Z));
    gradient.normalize_or_zero()
}

/// The unit normal of a parametric surface p(u, v), given ∂p/∂u and ∂p/∂v.
///
/// Both derivatives are tangent to the surface, so the normal is along their cross product. Returns `None` where they
/// are parallel or one is zero, as at a pole.
pub(crate) fn from_partials(dp_du: DVec3, dp_dv: DVec3) -> Option<DVec3> {
    let normal = dp_du.cross(dp_dv);
    let scale = dp_du.length_squared() + dp_dv.length_squared();
    if normal.length() > DEGENERATE_PARTIALS * scale { Some(normal.normalize()) } else { None }
}

/// Angle-weighted vertex normals. Returns a normal for each corner of `faces`.
///
/// A corner's normal is the mean of the normals nᵢ of the faces round its vertex, each weighted by its angle αᵢ there:
///
/// ```text
///      \  α₂  /
///    α₃ \    / α₁
///   ------ * ------        n = Σ αᵢ nᵢ, normalised
///          α₄
/// ```
///
/// In a plain mean, a polygon would count double if it happened to be cut in two at the vertex. Its angles add up to
/// the same however it is cut.
///
/// Only the faces that join the corner's own face smoothly take part. So a vertex on a crease gets a different normal
/// on each side, and the edge stays sharp. `crease` is the crease angle in degrees. `faces` lists each face's indices
/// into `positions`, and `styles` says for each face with which neighbours it is smooth.
///
/// Grit Thürmer and Charles Wüthrich, "Computing Vertex Normals from Polygonal Facets", Journal of Graphics Tools 3(1),
/// 1998.
pub(super) fn angle_weighted(
    positions: &[DVec3],
    faces: &Faces,
    wedges: &Faces<Wedge>,
    styles: &[FaceStyle],
    crease: f64,
) -> Vec<Vec3> {
    // Work out the normal of each face and the angle of each wedge once, since many corners will need them.
    let least_cosine = |degrees: f64| degrees.to_radians().cos() as f32 - COSINE_TOLERANCE;
    let averager = Averager {
        wedges,
        styles,
        face_normals: face_normals(positions, faces),
        angles: wedge_angles(positions, wedges),
        crease_cosine: least_cosine(crease),
        half_crease_cosine: least_cosine(crease / 2.0),
    };

    // Most vertices lie on no crease, and one normal serves all their corners.
    let all_vertices = in_jobs(0..wedges.len());
    let shared: Vec<Option<Vec3>> = all_vertices.map(|vertex| averager.shared_normal(vertex)).collect();

    // At the others, each corner gets its own.
    let normal_at = |face: usize, vertex: usize| match shared[vertex] {
        Some(normal) => normal,
        None => averager.corner_normal(face, vertex),
    };
    let normals_of_face = |face: usize| faces.get(face).iter().map(move |&vertex| normal_at(face, vertex as usize));
    in_jobs(0..faces.len()).flat_map_iter(normals_of_face).collect()
}

/// The unit normal of each face, or zero for a face with no area.
fn face_normals(positions: &[DVec3], faces: &Faces) -> Vec<Vec3> {
    let normal_of = |face: usize| {
        let points = faces.get(face).iter().map(|&vertex| positions[vertex as usize]);
        polygon::newell_normal(points).normalize_or_zero().as_vec3()
    };
    in_jobs(0..faces.len()).map(normal_of).collect()
}

/// The angle of each wedge in radians, in the order in which the wedges are stored.
fn wedge_angles(positions: &[DVec3], wedges: &Faces<Wedge>) -> Vec<f32> {
    // The angle lies between the two edges that meet at the vertex. Rounding can take the dot product of their
    // directions just past ±1, where the arc cosine is not defined.
    let angle_of = |vertex: usize, wedge: &Wedge| {
        let to_next = (positions[wedge.next as usize] - positions[vertex]).normalize_or_zero();
        let to_previous = (positions[wedge.previous as usize] - positions[vertex]).normalize_or_zero();
        let cosine = to_next.dot(to_previous) as f32;
        cosine.clamp(-1.0, 1.0).acos()
    };
    let angles_at = |vertex: usize| wedges.get(vertex).iter().map(move |wedge| angle_of(vertex, wedge));
    in_jobs(0..wedges.len()).flat_map_iter(angles_at).collect()
}

/// What it takes to average the normals of the faces round any vertex.
struct Averager<'a> {
    /// For each vertex, the wedges round it.
    wedges: &'a Faces<Wedge>,
    /// The style of each face, which says with which neighbours it is smooth.
    styles: &'a [FaceStyle],
    /// The unit normal of each face, or zero if it has no area.
    face_normals: Vec<Vec3>,
    /// The angle of each wedge, which is its face's weight.
    angles: Vec<f32>,
    /// Two unit normals are within the crease angle of each other if their dot product is at least this.
    crease_cosine: f32,
    /// They are within half the crease angle if it is at least this.
    half_crease_cosine: f32,
}

impl Averager<'_> {
    /// Whether the faces with the indices `a` and `b` should look like parts of one smooth surface. They must have the
    /// same smoothing, which for groups means the same group. A flat face is smooth only with itself.
    fn join_smoothly(&self, a: usize, b: usize) -> bool {
        let smoothing = self.styles[a].smoothing;
        if smoothing != self.styles[b].smoothing {
            return false;
        }
        match smoothing {
            Smoothing::Crease => self.face_normals[a].dot(self.face_normals[b]) >= self.crease_cosine,
            Smoothing::Off => a == b,
            Smoothing::Group(_) => true,
        }
    }

    /// The normal of one face's corner at `vertex`: the mean over the faces there that join that face smoothly.
    fn corner_normal(&self, face: usize, vertex: usize) -> Vec3 {
        // Look at every wedge round the vertex; or, if there are more than `MAX_VALENCE`, at an evenly spaced sample.
        // All the wedges are stored end to end in `wedges.corners`. `around` is where this vertex's are in that list,
        // and so also in `angles`.
        let around = self.wedges.range(vertex);
        let stride = around.len().div_ceil(MAX_VALENCE);

        let mut sum = Vec3::ZERO;
        for wedge in around.step_by(stride) {
            let other = self.wedges.corners[wedge].face as usize;
            if self.join_smoothly(face, other) {
                sum += self.face_normals[other] * self.angles[wedge];
            }
        }

        // If the normals cancel, or the sample has missed every smooth neighbour, the face's own normal must do.
        sum.normalize_or(self.face_normals[face])
    }

    /// The mean normal of all the faces round `vertex`, if it will do for all the corners there. Returns `None` if each
    /// corner must get its own.
    ///
    /// This saves time, and it also looks better. Where a rough surface bends sharply, faces across a vertex from each
    /// other can differ by more than the crease angle with no crease between them. [`Self::corner_normal`] would then
    /// give each corner a different normal, and the facets would show.
    fn shared_normal(&self, vertex: usize) -> Option<Vec3> {
        // Counting sharp edges takes quadratic time, so a huge fan is left to `corner_normal`, which samples it.
        let around = self.wedges.get(vertex);
        if around.len() > MAX_VALENCE {
            return None;
        }

        // Take the mean, unless the file has its own say about which faces are smooth: only `Smoothing::Crease` leaves
        // that to the crease angle. Normals that cancel have no mean.
        let angles_around = &self.angles[self.wedges.range(vertex)];
        let mut sum = Vec3::ZERO;
        for (wedge, &angle) in around.iter().zip(angles_around) {
            let face = wedge.face as usize;
            if self.styles[face].smoothing != Smoothing::Crease {
                return None;
            }
            sum += self.face_normals[face] * angle;
        }
        let mean = sum.try_normalize()?;
        let all_within = |cosine: f32| around.iter().all(|wedge| self.normal_of(wedge).dot(mean) >= cosine);

        // The tip of a cone has no crease, but its faces are far from their mean.
        if !all_within(self.crease_cosine) {
            return None;
        }

        // Faces that are all within half the crease angle of their mean are within the crease angle of each other.
        if all_within(self.half_crease_cosine) {
            return Some(mean);
        }

        // It takes two sharp edges to divide the faces round a vertex into two sides.
        if self.count_sharp_edges(around) < 2 { Some(mean) } else { None }
    }

    /// The normal of a wedge's face.
    fn normal_of(&self, wedge: &Wedge) -> Vec3 {
        self.face_normals[wedge.face as usize]
    }

    /// How many of the wedges round a vertex have no smooth neighbour across the edge by which they leave it.
    fn count_sharp_edges(&self, around: &[Wedge]) -> usize {
        let mut count = 0;
        for wedge in around {
            // The neighbour across that edge runs along it the other way, so it arrives from where this wedge goes to.
            let is_smooth_neighbor = |other: &Wedge| {
                other.previous == wedge.next && self.join_smoothly(wedge.face as usize, other.face as usize)
            };
            if !around.iter().any(is_smooth_neighbor) {
                count += 1;
            }
        }
        count
    }
}
