//! Carrying out an expression's operations, in an order that keeps their cost in proportion to the operands.
//!
//! Drill n holes in a plate one after another, and the last boolean must go through all the holes before it. That is
//! n² / 2 holes' worth of work in all. Two ideas avoid it.
//!
//! The union of solids that lie apart needs no cutting: it is just all their triangles. So the operands are dealt into
//! a few *batches*, in each of which no two boxes touch, and a whole batch is one operand.
//!
//! ```text
//!    ( 0 ) ( 0 ) ( 0 ) ( 0 )          Neighbours overlap, and yet two batches hold them all.
//!       ( 1 ) ( 1 ) ( 1 )
//! ```
//!
//! Where that leaves many batches, they are combined in pairs, and the results in pairs, as in a merge sort. Each
//! triangle then goes through log n booleans, and not n. The last few results are applied to the body one after
//! another, and each of those booleans is a *turn*.
//!
//! Operands that overlap cut each other into more triangles. Where each overlaps hundreds, that outgrows the rest.
//!
//! A *boolean* is one union, intersection or difference of two [`Volume`]s, which are closed surfaces. A *leaf* of an
//! expression is a solid that is given by its meshes. In a difference, the *body* is the first operand, and the
//! *cutters* are what is taken from it. Every volume is measured from `origin`, a point near the solid.

use super::expression::{Expression, Faceting, Form, Machined};
use super::volume::{Operation, Volume};
use crate::error::Result;
use glam::DVec3;
use rayon::prelude::*;

/// Up to this many batches are taken one after another, and only more than that are first united in pairs. Most of a
/// cutter lies outside the body, and it is wasted work to cut that part against other cutters.
const MAX_TURNS: usize = 8;

/// Operands whose boxes do not touch each other.
type Batch<'e, 'a> = Vec<&'e Expression<'a>>;

/// Carries out an expression's operations, and returns the resulting solid, measured from `origin`. It fails if the
/// meshes of a leaf are not closed.
pub(crate) fn evaluate(expression: &Expression, origin: DVec3) -> Result<Volume> {
    // A leaf needs no boolean.
    let Form::Combined(operation, operands) = &expression.form else {
        return evaluate_batch(&[expression], origin);
    };

    // A few operands are simply taken from left to right. With none, the result is empty.
    if expression.is_small() {
        let Some((first, others)) = operands.split_first() else { return Ok(Volume::empty()) };
        let mut volume = evaluate(first, origin)?;
        for operand in others {
            volume = volume.combine(*operation, &evaluate(operand, origin)?);
        }
        return Ok(volume);
    }

    // A large expression is regrouped into one long list of operands, whatever its brackets were. `terms` turns
    // (A ∪ B) ∪ C into A, B and C, and `as_machined` turns (A − B) − C into the body A and the cutters B and C.
    match operation {
        Operation::Union => unite(&expression.terms(Operation::Union), origin),
        Operation::Intersection => intersect(&expression.terms(Operation::Intersection), origin),
        Operation::Difference => {
            // A cutter whose box misses the body's takes nothing away.
            let Machined { body, mut cutters } = expression.as_machined();
            cutters.retain(|cutter| cutter.bounds.touches(body.bounds));
            subtract(evaluate(body, origin)?, &cutters, origin)
        }
    }
}

/// Returns the union of some solids, by adding them to an empty body.
pub(super) fn unite(operands: &[&Expression], origin: DVec3) -> Result<Volume> {
    take_in_turns(Volume::empty(), Operation::Union, operands, origin)
}

/// Returns the intersection of some solids. A batch stands for the union of its members, so here each solid must be a
/// batch by itself.
pub(super) fn intersect(operands: &[&Expression], origin: DVec3) -> Result<Volume> {
    let each_alone: Vec<Batch> = operands.iter().map(|&operand| vec![operand]).collect();
    combine_in_pairs(Operation::Intersection, &each_alone, origin)
}

/// What is left of a body when all of some cutters are taken from it.
pub(super) fn subtract(body: Volume, cutters: &[&Expression], origin: DVec3) -> Result<Volume> {
    take_in_turns(body, Operation::Difference, cutters, origin)
}

/// Adds all of some operands to a body, or subtracts them all from it, in a few turns of many operands each.
fn take_in_turns(mut body: Volume, operation: Operation, operands: &[&Expression], origin: DVec3) -> Result<Volume> {
    debug_assert_ne!(operation, Operation::Intersection);

    // Divide the batches among at most `MAX_TURNS` turns, and unite those of each turn, in parallel. There may be no
    // batches at all, but the size of a chunk must not be 0.
    let batches = deal_into_batches(operands);
    let batches_per_turn = batches.len().div_ceil(MAX_TURNS).max(1);
    let union_of = |batches: &[Batch]| combine_in_pairs(Operation::Union, batches, origin);
    let turns: Vec<Volume> = batches.par_chunks(batches_per_turn).map(union_of).collect::<Result<_>>()?;

    // Apply the turns to the body, one boolean each.
    for turn in turns {
        body = body.combine(operation, &turn);
    }
    Ok(body)
}

/// Deals operands into batches by greedy colouring: each goes into the first batch in which its box touches no other,
/// or starts a new batch if there is none.
///
/// Where flat faces of two operands lie in one plane, their order decides whose material is seen there. So an
/// operand never goes ahead of one with which it might share a face.
///
/// Every pair of boxes may be compared. Even at the limit on solids, that takes less time than a single boolean does.
fn deal_into_batches<'e, 'a>(operands: &[&'e Expression<'a>]) -> Vec<Batch<'e, 'a>> {
    let mut batches: Vec<Batch> = Vec::new();
    for &operand in operands {
        // A solid's `faceting` says whether it may have a flat face, and only flat faces count as shared.
        let touches = |other: &&Expression| other.bounds.touches(operand.bounds);
        let may_share_a_face = |other: &&Expression| other.faceting == Faceting::MayBeFlat && touches(other);

        // Go back from the last batch, and stop at one that the operand may not go ahead of. The last batch with room
        // that is met on the way is the earliest that the operand may join.
        let mut first_with_room = None;
        for (index, batch) in batches.iter().enumerate().rev() {
            if !batch.iter().any(touches) {
                first_with_room = Some(index);
            } else if operand.faceting == Faceting::MayBeFlat && batch.iter().any(may_share_a_face) {
                break;
            }
        }

        match first_with_room {
            Some(index) => batches[index].push(operand),
            None => batches.push(vec![operand]),
        }
    }
    batches
}

/// The union or the intersection of some batches: that of the first half of them with that of the second half.
fn combine_in_pairs(operation: Operation, batches: &[Batch], origin: DVec3) -> Result<Volume> {
    match batches {
        [] => Ok(Volume::empty()),
        [batch] => evaluate_batch(batch, origin),
        _ => {
            let (earlier, later) = batches.split_at(batches.len() / 2);
            let (earlier, later) = rayon::join(
                || combine_in_pairs(operation, earlier, origin),
                || combine_in_pairs(operation, later, origin),
            );
            Ok(earlier?.combine(operation, &later?))
        }
    }
}

/// The union of solids that lie apart. The meshes of all the leaves among them make one volume, with no boolean.
fn evaluate_batch(batch: &[&Expression], origin: DVec3) -> Result<Volume> {
    // Evaluate the operands that are operations, and gather the leaves' meshes. A leaf only refers to its meshes, and
    // `to_mesh` makes a copy of one, scaled and in its place.
    let mut volumes = Vec::new();
    let mut meshes = Vec::new();
    for operand in batch {
        match &operand.form {
            Form::Leaf(placed) => meshes.extend(placed.iter().map(|mesh| mesh.to_mesh())),
            Form::Combined(..) => volumes.push(evaluate(operand, origin)?),
        }
    }

    // Make one volume of those meshes. Nothing touches, so `side_by_side` only gathers all the surfaces into one.
    if !meshes.is_empty() {
        volumes.push(Volume::new(&meshes, origin)?);
    }
    Ok(Volume::side_by_side(volumes))
}
