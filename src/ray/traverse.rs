//! Taking a packet through a BVH. A node is entered if any of the rays meets its box, and the nearer child goes first.
//!
//! A *packet* is sixteen rays, and a `mask` says which of them count. A BVH is a
//! [bounding volume hierarchy](crate::accel::bvh).

use super::packet::Rays;
use crate::accel::bvh::{Bvh, BvhNode, MAX_DEPTH};
use crate::simd::*;
use std::ops::Range;

/// Boxes are grown by this share of the coordinates' size, which is more than rounding could lose.
const BOX_SLACK: f32 = 1e-6;
/// A component of a direction is kept this far from zero, so that its inverse is finite.
const LEAST_COMPONENT: f32 = 1e-25;

/// A leaf that some rays have reached.
pub(super) struct Leaf<S: Simd> {
    /// The places of its items, in the order of the hierarchy's leaves.
    pub items: Range<usize>,
    /// The rays that meet its box.
    pub mask: Mask<S>,
}

/// A depth-first search that pauses at each leaf.
pub(super) struct Traversal<'a, S: Simd> {
    nodes: &'a [BvhNode],
    /// The origin is moved up a little for the low corners of boxes, and down for the high ones. That grows each box.
    origin_for_low: Vec3s<S>,
    origin_for_high: Vec3s<S>,
    /// 1 over each component of the direction, so that a box test needs no division.
    inverse_direction: Vec3s<S>,
    /// The t at which each ray starts.
    near: F32s<S>,
    /// For each axis, whether the first ray runs down it. The fourth entry only spares a bounds check.
    runs_backwards: [bool; 4],
    /// The nodes that are still to be visited.
    stack: [u32; MAX_DEPTH],
    /// How many of them there are. It is taken modulo the stack's length only to spare bounds checks.
    stack_height: usize,
}

impl<'a, S: Simd> Traversal<'a, S> {
    /// Starts a walk down the hierarchy for the rays in `mask`, and works out once what every box test needs.
    #[inline(always)]
    pub fn new(bvh: &'a Bvh, rays: &Rays<S>, mask: Mask<S>) -> Self {
        // The root's box says how large the coordinates get. An empty tree has no root, and nothing to grow.
        let size = bvh.nodes.first().map_or(0.0, |root| root.corners[0].abs().max(root.corners[1].abs()).max_element());
        let slack = Vec3s::grey((rays.origin.abs().max_element() + size) * BOX_SLACK);

        // The rays of a packet run much the same way, so the first decides the order for all. With none, any order will
        // do.
        let Vec3s { x, y, z } = rays.direction;
        let first = lanes(mask).next().unwrap_or(0);
        Self {
            nodes: &bvh.nodes,
            origin_for_low: rays.origin + slack,
            origin_for_high: rays.origin - slack,
            inverse_direction: Vec3s::new(finite_inverse(x), finite_inverse(y), finite_inverse(z)),
            near: rays.near,
            runs_backwards: [x[first] < 0.0, y[first] < 0.0, z[first] < 0.0, false],
            // The stack starts with the root, which is node 0, if there is one.
            stack: [0; MAX_DEPTH],
            stack_height: usize::from(!bvh.nodes.is_empty()),
        }
    }

    /// The next leaf that a ray of `mask` meets before `far`. The caller lowers `far` as it finds hits.
    #[inline(always)]
    pub fn next_leaf(&mut self, far: F32s<S>, mask: Mask<S>) -> Option<Leaf<S>> {
        while self.stack_height > 0 {
            self.stack_height -= 1;
            let mut index = self.stack[self.stack_height % MAX_DEPTH];

            // Go down by the nearer children, and leave the farther ones on the stack.
            loop {
                let node = &self.nodes[index as usize];
                let meets_box = mask & self.intersect_box(node, far);
                if !meets_box.any_true() {
                    break;
                }
                // Only a leaf has items, and its link is the place of the first.
                if node.count > 0 {
                    let first = node.link as usize;
                    return Some(Leaf { items: first..first + usize::from(node.count), mask: meets_box });
                }

                // The first child comes next in the array, and the link says how far ahead the second is.
                let lower = index + 1;
                let upper = index + node.link;
                let runs_backwards = self.runs_backwards[usize::from(node.axis) % 4];
                let (nearer, farther) = if runs_backwards { (upper, lower) } else { (lower, upper) };
                debug_assert!(self.stack_height < MAX_DEPTH);
                self.stack[self.stack_height % MAX_DEPTH] = farther;
                self.stack_height += 1;
                index = nearer;
            }
        }
        None
    }

    /// The slab test. A box is the space between three pairs of parallel planes, and a ray is between each pair for
    /// one interval of t. It meets the box if the three intervals overlap: if the last entry is before the first exit.
    ///
    /// Timothy L. Kay and James T. Kajiya, "Ray Tracing Complex Scenes", SIGGRAPH 1986.
    #[inline(always)]
    fn intersect_box(&self, node: &BvhNode, far: F32s<S>) -> Mask<S> {
        let low = (Vec3s::splat(far.simd, node.corners[0]) - self.origin_for_low) * self.inverse_direction;
        let high = (Vec3s::splat(far.simd, node.corners[1]) - self.origin_for_high) * self.inverse_direction;
        let entries = Vec3s::new(low.x.min(high.x), low.y.min(high.y), low.z.min(high.z));
        let exits = Vec3s::new(low.x.max(high.x), low.y.max(high.y), low.z.max(high.z));

        let last_entry = entries.x.max(entries.y).max(entries.z.max(self.near));
        let first_exit = exits.x.min(exits.y).min(exits.z.min(far));
        last_entry.simd_le(first_exit)
    }
}

/// 1/x, with x kept away from 0. An infinity would give 0 · ∞ for a ray that lies in a side of a box.
#[inline(always)]
fn finite_inverse<S: Simd>(x: F32s<S>) -> F32s<S> {
    reciprocal(x.abs().max(LEAST_COMPONENT).copysign(x))
}
