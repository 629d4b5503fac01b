//! The room that things take up in the world, from the envelopes that they have in their own spaces.
//! An [`Envelope`] is a box and a sphere round a mesh, with one centre.
//!
//! The envelopes of a CSG solid are costly, since some of its meshes must be cut to find them. But a loose box round
//! it is known from the start. If that lies within what has been measured already, the solid can add nothing, and is
//! passed over. So the solids are taken from the outermost inwards, and most of a crowd of them are never cut.

use super::instance::CsgInstance;
use crate::math::Bounds;
use crate::mesh::Envelope;
use glam::{DAffine3, DMat3, DVec3};
use std::f64::consts::SQRT_2;

/// A loose box counts as within another if it sticks out by less than this share of its own radius, as it may by
/// rounding alone.
const ROUNDING: f64 = 1e-6;

/// A distance from a point within which all that an envelope holds lies, after a transform: the distance to the centre
/// of its sphere, plus the most that the radius can have grown to.
pub(super) fn reach_from(point: DVec3, envelope: &Envelope, transform: &DAffine3) -> f64 {
    let center = transform.transform_point3(envelope.bounds.center());
    center.distance(point) + envelope.radius * greatest_stretch(&transform.matrix3)
}

/// A bound on the factor by which a matrix M can lengthen a vector.
///
/// That factor is the square root of the largest eigenvalue of MᵀM. By Gershgorin's circle theorem, no eigenvalue
/// exceeds the largest sum of the absolute values in a row. The bound is exact for a rotation after a scaling.
fn greatest_stretch(matrix: &DMat3) -> f64 {
    let row_sums = (matrix.transpose() * *matrix).abs() * DVec3::ONE;
    row_sums.max_element().sqrt()
}

/// Widens a box until it holds some CSG solids too.
pub(super) fn bounds_with_csg(mut bounds: Bounds, solids: &[&CsgInstance]) -> Bounds {
    let loose_box = |csg: &CsgInstance| csg.solid.loose_bounds.transformed(&csg.world_from_solid);

    // The solids that come nearest to the edge of everything are the likeliest to decide the box.
    let round_all = solids.iter().map(|csg| loose_box(csg)).fold(bounds, Bounds::union);
    let clearance = |csg: &CsgInstance| {
        let loose = loose_box(csg);
        (loose.min - round_all.min).min(round_all.max - loose.max).min_element()
    };

    // Measure only those that may stick out of the box so far.
    for csg in in_order_of(solids, clearance) {
        let loose = loose_box(csg);
        let overhang = (bounds.min - loose.min).max(loose.max - bounds.max).max_element();
        if overhang > ROUNDING * loose.radius() {
            for envelope in csg.solid.envelopes() {
                bounds = bounds.union(envelope.bounds.transformed(&csg.world_from_solid));
            }
        }
    }
    bounds
}

/// Lengthens the radius of a sphere about the centre of `bounds` until it holds some CSG solids too. It stops once
/// the sphere holds that whole box, which holds them all.
pub(super) fn radius_with_csg(mut radius: f64, bounds: Bounds, solids: &[&CsgInstance]) -> f64 {
    // Let the vector H be half the loose box's size, and h half that of an envelope in it. The envelope's centre is
    // within |H − h| of the box's, and its radius is at most |h|. No component of h or H − h is negative, so
    // |H − h|² + |h|² ≤ |H|². Since (a + b)² ≤ 2(a² + b²), the sum of the two lengths is at most √2 |H|.
    let center = bounds.center();
    let greatest_reach = |csg: &CsgInstance| {
        let loose = csg.solid.loose_bounds;
        reach_from(center, &Envelope { bounds: loose, radius: SQRT_2 * loose.radius() }, &csg.world_from_solid)
    };

    // Take the solids that may reach farthest first. Once one cannot reach past the sphere, neither can the rest.
    for csg in in_order_of(solids, |csg| -greatest_reach(csg)) {
        if radius >= greatest_reach(csg).min(bounds.radius()) {
            break;
        }
        for envelope in csg.solid.envelopes() {
            radius = radius.max(reach_from(center, envelope, &csg.world_from_solid));
        }
    }
    radius
}

/// The solids that may hold anything, from the least `measure` to the greatest.
fn in_order_of<'a>(solids: &[&'a CsgInstance], measure: impl Fn(&CsgInstance) -> f64) -> Vec<&'a CsgInstance> {
    let mut measured = Vec::new();
    for &csg in solids {
        if !csg.solid.loose_bounds.is_empty() {
            measured.push((measure(csg), csg));
        }
    }
    measured.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    measured.into_iter().map(|(_, csg)| csg).collect()
}
