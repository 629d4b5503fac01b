//! How far the result of an expression reaches, found with as few booleans as will tell.
//!
//! A camera must know the box round a solid in order to frame it, even if only rays will ever meet the solid. The box
//! of the operands will not do: half a ball would hover above the ground. But most operations cannot change the box.
//!
//! - A union reaches just as far as its operands do.
//! - A cutter changes the box only if it takes away one of the six *tips*: the body's leftmost point, its
//!   topmost, and so on.
//!
//! ```text
//!    *───────────────────────╮
//!    │   ○   ○   ○   ○   ○ ┌─┼─┐      Of all these cutters, only the square one holds a tip (*).
//!    │   ○   ○   ○   ○   ○ │ * │      When it has been subtracted, the body has new tips, which are tried in turn.
//!    ╰─────────────────────┴───┘
//! ```
//!
//! In a difference, the *body* is the solid that is cut, and the *cutters* are those that are taken from it. An
//! [`Envelope`] is a box and a sphere round a mesh. `origin` is a point near the solid, from which it is measured.

use super::clipped_union::ClippedUnion;
use super::evaluate::{evaluate, intersect, subtract};
use super::expression::{Expression, Form, Machined};
use super::volume::{Operation, Volume};
use crate::error::Result;
use crate::mesh::envelope::Envelope;
use crate::mesh::indexed::Mesh;
use glam::DVec3;

/// Each cut may uncover a tip that lies in yet another cutter. After this many rounds, all the rest are cut at once.
const MAX_ROUNDS: usize = 6;

/// Returns the envelopes of some meshes that hold an expression's solid between them. The box round them all is just
/// the solid's own box. There are none if the solid is found to be empty.
pub(crate) fn outermost_envelopes(expression: &Expression, origin: DVec3) -> Result<Vec<Envelope>> {
    // At the top of the tree, no cutters are waiting to be applied.
    envelopes_after_cutting(expression, &[], origin)
}

/// Whether [`outermost_envelopes`] would have to carry out the whole of an expression. Any operand of an intersection
/// may take away a tip, and its box does not tell which do. Only cutters and the terms of a large union can be put off.
pub(crate) fn is_all_outermost(expression: &Expression) -> bool {
    // List the solids that are intersected. An expression that is no intersection is its own only term.
    let terms = expression.terms(Operation::Intersection);
    let has_cutters = terms.iter().any(|term| !term.as_machined().cutters.is_empty());
    let is_intersection = terms.len() > 1;

    // A `ClippedUnion` is an intersection in which one term is a union of many solids.
    is_intersection && !has_cutters && ClippedUnion::of(&terms).is_none()
}

/// Does the work of [`outermost_envelopes`], for what some `cutters` leave of an expression's solid. It calls itself
/// down the tree, and carries along the cutters that it meets, to be subtracted only if they hold a tip.
fn envelopes_after_cutting(expression: &Expression, cutters: &[&Expression], origin: DVec3) -> Result<Vec<Envelope>> {
    // Put off every cutter that can be put off, by (A − C) ∩ B = (A ∩ B) − C. `terms` lists the solids that are
    // intersected, or just the expression if it is no intersection. `as_machined` writes each as a body less cutters.
    let mut bodies = Vec::new();
    let mut cutters = cutters.to_vec();
    for term in expression.terms(Operation::Intersection) {
        let Machined { body, cutters: own_cutters } = term.as_machined();
        bodies.push(body);
        cutters.extend(own_cutters);
    }

    // A cutter whose box misses the solid's takes nothing away.
    cutters.retain(|cutter| cutter.bounds.touches(expression.bounds));

    // Several bodies must be intersected. A single one is taken apart further.
    let [body] = bodies[..] else {
        // If one of them is a union of many solids, most of those need not be cut. That gives one envelope, or none if
        // the result is empty.
        if cutters.is_empty()
            && let Some(clipped_union) = ClippedUnion::of(&bodies)
        {
            return Ok(Vec::from_iter(clipped_union.envelope(origin)?));
        }
        return cut_tips(intersect(&bodies, origin)?, cutters, origin);
    };
    match &body.form {
        // (A ∪ B) − C = (A − C) ∪ (B − C).
        Form::Combined(Operation::Union, operands) => {
            let mut envelopes = Vec::new();
            for operand in operands {
                envelopes.extend(envelopes_after_cutting(operand, &cutters, origin)?);
            }
            Ok(envelopes)
        }
        // Taking the cutters off has uncovered an intersection, whose own terms may have more.
        Form::Combined(Operation::Intersection, _) => envelopes_after_cutting(body, &cutters, origin),
        // The body is a difference only if that has no operands.
        Form::Combined(Operation::Difference, _) => Ok(Vec::new()),
        // A leaf is given by its meshes. They serve as they are, unless a cutter may take one of their tips.
        // `to_mesh` copies one into its place, with a tag that is not needed here.
        Form::Leaf(placed) => {
            let meshes: Vec<Mesh> = placed.iter().map(|mesh| mesh.to_mesh().mesh).collect();
            let tips = tips_of(&meshes);
            if cutters.iter().any(|cutter| may_remove_any(cutter, &tips)) {
                cut_tips(evaluate(body, origin)?, cutters, origin)
            } else {
                Ok(meshes.iter().map(Envelope::of).collect())
            }
        }
    }
}

/// Subtracts cutters from a body until none of the rest holds a tip. Returns the envelopes of its pieces.
fn cut_tips(mut body: Volume, mut cutters: Vec<&Expression>, origin: DVec3) -> Result<Vec<Envelope>> {
    let mut rounds = 0;
    loop {
        // Find the body's tips, and take out of the list the cutters whose boxes hold one. If there are none, the rest
        // cannot change the box. The body's surface comes as a map, with a mesh for each that went into it.
        let meshes: Vec<Mesh> = body.meshes(origin).into_values().collect();
        let tips = tips_of(&meshes);
        let mut chosen: Vec<&Expression> = cutters.extract_if(.., |cutter| may_remove_any(cutter, &tips)).collect();
        if chosen.is_empty() {
            return Ok(meshes.iter().map(Envelope::of).collect());
        }

        // Subtract the chosen cutters; or all that are left, if this has gone on too long.
        rounds += 1;
        if rounds > MAX_ROUNDS {
            chosen.append(&mut cutters);
        }
        body = subtract(body, &chosen, origin)?;
    }
}

/// Returns the six tips of some meshes: the vertices that have the least and the greatest x, y and z. Meshes with no
/// vertices have none.
fn tips_of(meshes: &[Mesh]) -> Vec<DVec3> {
    let mut points = Vec::new();
    for mesh in meshes {
        points.extend(mesh.positions.iter().map(|position| mesh.origin + position.as_dvec3()));
    }

    let mut tips = Vec::new();
    for axis in 0..3 {
        let along_axis = |a: &DVec3, b: &DVec3| a[axis].total_cmp(&b[axis]);
        tips.extend(points.iter().copied().min_by(along_axis));
        tips.extend(points.iter().copied().max_by(along_axis));
    }
    tips
}

/// Whether any of some points is in a cutter's box.
fn may_remove_any(cutter: &Expression, points: &[DVec3]) -> bool {
    points.iter().any(|&point| cutter.bounds.contains(point))
}
