//! Whether rays are inside a CSG tree's solid, given whether they are inside the leaves that lie along them.
//!
//! CSG, or constructive solid geometry, makes a solid by the union, intersection and difference of others. Those that
//! it starts from are the tree's *leaves*. Rays go sixteen at a time, and t is the parameter along each.

use crate::mesh::boolean::Operation;
use crate::scene::csg::Csg;
use crate::simd::*;

/// Whether each ray is inside a solid where it has got to, and how far that is sure to stay so.
#[derive(Clone, Copy)]
pub(super) struct Membership<S: Simd> {
    pub is_inside: Mask<S>,
    /// Nothing changes before this t. Nothing need change there, either.
    pub until: F32s<S>,
}

impl<S: Simd> Membership<S> {
    /// The membership of a solid that the rays never meet.
    #[inline(always)]
    fn never(simd: S) -> Self {
        Self { is_inside: no_lanes(simd), until: splat(simd, f32::INFINITY) }
    }

    /// The membership of all the space outside the solid.
    #[inline(always)]
    fn complement(self) -> Self {
        Self { is_inside: !self.is_inside, ..self }
    }

    /// A ray that is in both solids stays in their intersection until it leaves either. Any other ray stays out of
    /// that until it has entered each solid that it is outside.
    #[inline(always)]
    fn intersection(self, other: Self) -> Self {
        let is_inside = self.is_inside & other.is_inside;
        let first_exit = self.until.min(other.until);
        let last_entry = self.entry().max(other.entry());
        Self { is_inside, until: select(is_inside, first_exit, last_entry) }
    }

    /// By De Morgan's law, what is outside a union is outside the one solid and outside the other.
    #[inline(always)]
    fn union(self, other: Self) -> Self {
        self.complement().intersection(other.complement()).complement()
    }

    /// The least t at which each ray can be inside. For one that is inside already, that is as early as can be.
    #[inline(always)]
    fn entry(self) -> F32s<S> {
        select(self.is_inside, splat(self.until.simd, f32::NEG_INFINITY), self.until)
    }
}

/// What is known of one leaf that lies along some rays.
pub(super) trait LeafMembership<S: Simd> {
    /// The leaf's number.
    fn leaf(&self) -> usize;

    fn membership(&self) -> Membership<S>;
}

/// A [`Csg`] tree whose leaves are numbered from left to right.
pub(super) struct Expression {
    form: Form,
    /// The number that comes after that of its last leaf.
    leaves_end: usize,
}

/// What a node of the tree is.
enum Form {
    /// One of the solids that the tree starts from.
    Leaf,
    /// An operation on some operands. A difference takes all the others from the first.
    Combined(Operation, Vec<Expression>),
}

impl Expression {
    /// Numbers the leaves of a tree. It adds the number of the parts of each leaf to `part_counts`, and a leaf's place
    /// in that list is its number.
    pub fn new(csg: &Csg, part_counts: &mut Vec<usize>) -> Self {
        let form = match csg {
            Csg::Leaf(parts) => {
                part_counts.push(parts.len());
                Form::Leaf
            }
            Csg::Combined(operation, operands) => {
                Form::Combined(*operation, operands.iter().map(|operand| Self::new(operand, part_counts)).collect())
            }
        };
        Self { form, leaves_end: part_counts.len() }
    }

    /// The rays' membership of the whole. `leaves` are those of its leaves that the rays meet, in the order of their
    /// numbers. An operand that has none of them is not looked at, so the time goes with their number alone.
    #[simd]
    pub fn membership<S: Simd, L: LeafMembership<S>>(&self, simd: S, leaves: &[L]) -> Membership<S> {
        // A tree that is a single leaf has that leaf's membership, if the rays meet it at all.
        let Form::Combined(operation, operands) = &self.form else {
            return if let Some(leaf) = leaves.first() { leaf.membership() } else { Membership::never(simd) };
        };

        let mut whole = Membership::never(simd);
        let mut operands_met = 0;
        let mut remaining = leaves;
        while let Some(next) = remaining.first() {
            // Find the operand that the next leaf is in, and take all the leaves that it has.
            let index = operands.partition_point(|operand| operand.leaves_end <= next.leaf());
            let operand = &operands[index];
            let (own, others) = remaining.split_at(remaining.partition_point(|one| one.leaf() < operand.leaves_end));
            remaining = others;
            operands_met += 1;

            // Combine the operand with those before it. If the rays miss the first, `whole` starts as the empty solid.
            let membership = match operand.form {
                Form::Leaf => next.membership(),
                Form::Combined(..) => operand.membership(simd, own),
            };
            whole = match operation {
                _ if index == 0 => membership,
                Operation::Union => whole.union(membership),
                Operation::Intersection => whole.intersection(membership),
                Operation::Difference => whole.intersection(membership.complement()),
            };
        }

        // Rays that miss any operand of an intersection miss the intersection.
        let misses_an_operand = operands_met < operands.len();
        if *operation == Operation::Intersection && misses_an_operand { Membership::never(simd) } else { whole }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The membership of rays that are all alike.
    fn alike<S: Simd>(simd: S, is_inside: bool, until: f32) -> Membership<S> {
        let lanes_inside = if is_inside { LANES } else { 0 };
        Membership { is_inside: first_lanes(simd, lanes_inside), until: splat(simd, until) }
    }

    #[test]
    fn a_ray_leaps_to_the_first_place_where_the_combination_can_change() {
        dispatch!(chosen().level, simd => {
            let leaves_at_1 = alike(simd, true, 1.0);
            let enters_at_2 = alike(simd, false, 2.0);
            let enters_at_3 = alike(simd, false, 3.0);
            let leaves_at_4 = alike(simd, true, 4.0);

            assert_eq!(leaves_at_1.intersection(leaves_at_4).until[0], 1.0);
            assert_eq!(enters_at_2.intersection(enters_at_3).until[0], 3.0);
            assert_eq!(enters_at_2.intersection(leaves_at_4).until[0], 2.0);

            assert_eq!(leaves_at_1.union(leaves_at_4).until[0], 4.0);
            assert_eq!(enters_at_2.union(enters_at_3).until[0], 2.0);
            assert_eq!(enters_at_2.union(leaves_at_1).until[0], 1.0);
        });
    }
}
