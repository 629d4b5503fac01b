//! How far a union of many solids reaches once another solid has clipped it, as a round frame clips a grille.
//!
//! (A ∪ B ∪ …) ∩ F is (A ∩ F) ∪ (B ∩ F) ∪ …, and each of those terms lies in the overlap of two boxes. So the terms
//! whose overlaps reach farthest are cut first. A term whose overlap is within the box found so far need not be cut.
//!
//! F is the *frame*. A term is stored as its solid alone, A for A ∩ F, and to *cut* it is to work out that
//! intersection, which is the slow step.

use super::evaluate::{intersect, unite};
use super::expression::Expression;
use super::volume::Operation;
use crate::error::Result;
use crate::math::Bounds;
use crate::mesh::envelope::Envelope;
use glam::DVec3;

/// A union with no more terms than this is simply cut whole.
const FEW_TERMS: usize = 16;
/// A box that sticks out of another by less than this share of the frame's size does so only by rounding.
const ROUNDING: f64 = 1e-5;
/// Each round cuts this many times as many terms as the last, so there are few rounds.
const GROWTH: usize = 2;
/// The outward normals of a box's six sides.
const SIDES: [DVec3; 6] = [DVec3::X, DVec3::NEG_X, DVec3::Y, DVec3::NEG_Y, DVec3::Z, DVec3::NEG_Z];

/// An intersection, of which one operand is a union of many terms.
pub(super) struct ClippedUnion<'e, 'a> {
    /// The solids that the large union is made of.
    terms: Vec<&'e Expression<'a>>,
    /// The other operands of the intersection. What they have in common is the frame.
    frame: Vec<&'e Expression<'a>>,
}

impl<'e, 'a> ClippedUnion<'e, 'a> {
    /// Sees the intersection of some operands as a clipped union. Returns `None` unless one of them is a union of more
    /// than [`FEW_TERMS`] terms, and there is another to clip it.
    pub fn of(operands: &[&'e Expression<'a>]) -> Option<Self> {
        // The operand with the most terms is taken as the union, and the rest as the frame. `terms` lists the solids
        // that an operand is the union of. An operand that is no union is its own only term.
        let largest = (0..operands.len()).max_by_key(|&index| operands[index].terms(Operation::Union).len())?;
        let mut frame = operands.to_vec();
        let terms = frame.remove(largest).terms(Operation::Union);
        if terms.len() > FEW_TERMS && !frame.is_empty() { Some(Self { terms, frame }) } else { None }
    }

    /// Returns the tightest box round the solid, and a sphere that holds it; or `None` if the solid is empty. `origin`
    /// is a point near the solid, from which its meshes are measured.
    pub fn envelope(&self, origin: DVec3) -> Result<Option<Envelope>> {
        // Work out the frame, and drop the terms whose boxes miss the frame's.
        let frame = intersect(&self.frame, origin)?;
        let frame_bounds = Operation::Intersection.bounds_of(self.frame.iter().map(|operand| operand.bounds));
        let overlap_of = |term: &Expression| term.bounds.intersection(frame_bounds);
        let mut uncut = self.terms.clone();
        uncut.retain(|term| !overlap_of(term).is_empty());

        // Grow `found`, the box round what has been cut so far, until no uncut term sticks out of it.
        let mut found = Bounds::EMPTY;
        let mut terms_per_side = 1;
        loop {
            // On each side, choose the terms that stick out farthest.
            let mut chosen = Vec::new();
            for side in SIDES {
                let reach_of = |term: &Expression| reach(overlap_of(term), side);
                let known_reach = reach(found, side) + ROUNDING * frame_bounds.radius();
                uncut.sort_by(|a, b| reach_of(b).total_cmp(&reach_of(a)));
                let sticking_out = uncut.partition_point(|term| reach_of(term) > known_reach);
                chosen.extend(uncut.drain(..sticking_out.min(terms_per_side)));
            }
            if chosen.is_empty() {
                break;
            }

            // Cut them, and widen the box by what is left of them. That comes back as several meshes, and an
            // `Envelope` is the box and the sphere round one.
            let clipped = unite(&chosen, origin)?.combine(Operation::Intersection, &frame);
            for mesh in clipped.meshes(origin).values() {
                found = found.union(Envelope::of(mesh).bounds);
            }
            terms_per_side *= GROWTH;
        }

        // Nothing is left if the frame misses every term.
        if found.is_empty() {
            return Ok(None);
        }

        // The solid lies within the frame, within the terms' boxes and within its own box. Each of those gives a sphere
        // round it, and the smallest is taken. All three are centred on `found`: `Envelope::new` makes the sphere about
        // that box's centre that holds the given points.
        let mut frame_points = Vec::new();
        for mesh in frame.meshes(origin).values() {
            frame_points.extend(mesh.positions.iter().map(|position| mesh.origin + position.as_dvec3()));
        }
        let term_corners = self.terms.iter().flat_map(|term| term.bounds.corners());
        let round_frame = Envelope::new(found, frame_points.into_iter()).radius;
        let round_terms = Envelope::new(found, term_corners).radius;
        Ok(Some(Envelope { bounds: found, radius: found.radius().min(round_frame).min(round_terms) }))
    }
}

/// How far a box reaches along the outward normal of one of its sides. An empty one reaches to −∞.
fn reach(bounds: Bounds, side: DVec3) -> f64 {
    if bounds.is_empty() { f64::NEG_INFINITY } else { bounds.min.dot(side).max(bounds.max.dot(side)) }
}
