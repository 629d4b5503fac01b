//! Constructive solid geometry (CSG): union, intersection and difference, worked out along each ray.
//!
//! ```text
//! A        ━━━━━━━━━━━━━━              Along a ray, each solid is a set of intervals. The ray is followed from
//! B               ━━━━━━━━━━━━         one crossing to the next, knowing which solids it is in. It hits the
//! A − B    ━━━━━━━                     combination where it first goes into that, or out of it.
//! ```
//!
//! Two things keep that quick when there are many solids. A hierarchy of boxes finds the few leaves that lie along
//! the ray, and it is outside all the others. And the ray leaps over crossings that cannot matter: it is in no
//! intersection before it has entered the last of the operands that it is outside.
//!
//! A *leaf* is one of the solids that are combined, and a *crossing* is a place where a ray goes through its surface.
//! Rays go sixteen at a time, one in each *lane* of a [vector](crate::simd), and a `mask` says which of them count.
//!
//! Scott D. Roth, "Ray Casting for Modeling Solids", Computer Graphics and Image Processing 18(2), 1982.

use super::membership::{Expression, LeafMembership, Membership};
use super::object::Object;
use super::packet::{Hits, Query, Rays};
use super::shapes::Crossings;
use super::traverse::Traversal;
use crate::accel::bvh::Bvh;
use crate::math::Bounds;
use crate::scene::csg::Csg;
use crate::simd::*;
use std::ops::Range;

/// Crossings that are closer together than this share of the coordinates' size happen at once. That is what
/// *regularises* the result: where a cutter's face lies in the face that it cuts, no skin is left.
const COINCIDENT: f32 = 2e-6;

/// A combination of solids, ready for rays. It names [`Object`]s by their places in the scene's list of them.
pub(super) struct CsgTree {
    /// How the leaves are combined.
    expression: Expression,
    /// For each leaf, the objects that together enclose it.
    leaves: Vec<Range<usize>>,
    /// The objects of all the leaves.
    pub objects: Range<usize>,
    /// A box round the combination, in the space of the rays.
    pub bounds: Bounds,
    /// A hierarchy over the leaves that reach into that box.
    bvh: Bvh,
    /// The number of the leaf that each of the hierarchy's items stands for.
    leaf_of_item: Vec<usize>,
    /// No coordinate of the objects is larger than this.
    magnitude: f32,
}

/// A leaf whose box some rays meet.
pub(super) struct LeafOnRays<S: Simd> {
    /// The leaf's number.
    leaf: usize,
    /// The rays that meet its box.
    mask: Mask<S>,
}

/// Where each ray has got to in one leaf.
struct Cursor<S: Simd> {
    /// The leaf's number.
    leaf: usize,
    /// A solid with a formula gives all its crossings at once, and they are kept.
    crossings: Option<Crossings<S>>,
    /// Each ray's next crossing. Its t is infinite if there are no more.
    next: Hits<S>,
}

impl<S: Simd> LeafMembership<S> for Cursor<S> {
    #[inline(always)]
    fn leaf(&self) -> usize {
        self.leaf
    }

    /// A ray is inside a leaf if its next crossing leads out.
    #[inline(always)]
    fn membership(&self) -> Membership<S> {
        Membership { is_inside: self.next.is_leaving, until: self.next.t }
    }
}

impl CsgTree {
    /// Readies a tree for rays. Each leaf is enclosed by one or more *parts*, which are shapes with their materials.
    /// Every part has an object, and those follow each other from number `first` on, leaf by leaf from left to right.
    pub fn new(csg: &Csg, objects: &[Object], first: usize) -> Self {
        // Number the leaves from left to right. That also fills `part_counts` with how many parts each has.
        let mut part_counts = Vec::new();
        let expression = Expression::new(csg, &mut part_counts);

        // Give each leaf as many objects as it has parts.
        let mut leaves = Vec::new();
        let mut end = first;
        for count in part_counts {
            leaves.push(end..end + count);
            end += count;
        }

        // Find the combination's box. The tree takes the parts' boxes in that same order, and combines them by its
        // operations, so an intersection or a difference may have a smaller box than its leaves together.
        let parts = &objects[first..end];
        let bounds = csg.bounds(&mut parts.iter().map(|part| part.bounds));
        let magnitude = parts.iter().map(|part| part.magnitude).fold(0.0, f32::max);

        // Of a long cutter, only what lies in the combination's box matters.
        let mut boxes = Vec::new();
        let mut leaf_of_box = Vec::new();
        for (leaf, own_parts) in leaves.iter().enumerate() {
            let whole = objects[own_parts.clone()].iter().map(|part| part.bounds).fold(Bounds::EMPTY, Bounds::union);
            let clipped = whole.intersection(bounds);
            if !clipped.is_empty() {
                boxes.push([clipped.min.as_vec3(), clipped.max.as_vec3()]);
                leaf_of_box.push(leaf);
            }
        }

        // A traversal tests only the nodes' boxes, so each box gets a node to itself. Building the hierarchy rearranges
        // the boxes, and `order` lists their indices as it has them.
        let boxes_per_node = 1;
        let (bvh, order) = Bvh::new(boxes, boxes_per_node);
        let leaf_of_item = order.into_iter().map(|index| leaf_of_box[index as usize]).collect();

        Self { expression, leaves, objects: first..end, bounds, bvh, leaf_of_item, magnitude }
    }

    /// The first place where each ray of `mask` goes into the combination, or out of it.
    #[simd]
    pub fn intersect<S: Simd>(&self, simd: S, objects: &[Object], rays: &Rays<S>, mask: Mask<S>) -> Hits<S> {
        let t_per_unit = inverse_sqrt(rays.direction.dot(rays.direction));

        // Rounding grows with the coordinates, which `tolerance` covers, and with t, so each use adds a share of its t.
        let tolerance = (rays.origin.abs().max_element() + self.magnitude) * t_per_unit * COINCIDENT;

        // Find the first crossing of each leaf along the rays. One just past their end may coincide with one before it.
        let far = rays.far.abs().mul_add(COINCIDENT, rays.far + tolerance);
        let leaves = self.leaves_along(&Rays { far, ..*rays }, mask);
        let mut cursors = Vec::with_capacity(leaves.len());
        for LeafOnRays { leaf, mask } in leaves {
            // A leaf that is one solid with a formula gives all its crossings now. Any other is searched as it goes.
            let parts = &self.leaves[leaf];
            let crossings = if parts.len() == 1 { objects[parts.start].crossings(rays) } else { None };
            let mut cursor = Cursor { leaf, crossings, next: Hits::none(splat(simd, f32::INFINITY)) };
            self.advance(objects, &mut cursor, rays, mask);
            if cursor.next.found().any_true() {
                cursors.push(cursor);
            }
        }

        // Walk along the rays, until each has a hit or has reached its end. The membership says whether each ray is in
        // the combination, where its cursors have got to. That cannot change before the t called `until`.
        let mut membership = self.expression.membership(simd, &cursors);
        let started_inside = membership.is_inside;
        let mut hits = Hits::none(rays.far);
        let mut searching = mask;
        loop {
            // The rays cannot go into the combination or out of it before `until`, so leap to just before there.
            searching &= membership.until.simd_lt(far);
            if !searching.any_true() {
                return hits;
            }
            let landing = membership.until.abs().mul_add(-COINCIDENT, membership.until - tolerance);
            self.advance_all(objects, &mut cursors, &Rays { near: landing, ..*rays }, searching);

            // Find the nearest of the crossings that lie ahead.
            let mut nearest = Hits::none(rays.far);
            for cursor in &cursors {
                nearest = select(cursor.next.t.simd_lt(nearest.t), cursor.next, nearest);
            }
            searching &= nearest.found();

            // Step over it, and over any others that coincide with it.
            let beyond = nearest.t.abs().mul_add(COINCIDENT, nearest.t + tolerance);
            self.advance_all(objects, &mut cursors, &Rays { near: beyond, ..*rays }, searching);

            // The crossing is a hit if it has changed whether the ray is in the combination.
            membership = self.expression.membership(simd, &cursors);
            let is_hit = searching & (membership.is_inside ^ started_inside);
            hits = select(is_hit, Hits { is_leaving: started_inside, ..nearest }, hits);
            searching &= !is_hit;
        }
    }

    /// The leaves whose boxes some ray of `mask` meets, in the order of their numbers.
    #[inline(always)]
    pub fn leaves_along<S: Simd>(&self, rays: &Rays<S>, mask: Mask<S>) -> Vec<LeafOnRays<S>> {
        // The traversal stops at each bottom node of the hierarchy that a ray meets. That node's items are the boxes of
        // the combination's leaves.
        let mut leaves = Vec::new();
        let mut traversal = Traversal::new(&self.bvh, rays, mask);
        while let Some(reached) = traversal.next_leaf(rays.far, mask) {
            for &leaf in &self.leaf_of_item[reached.items] {
                leaves.push(LeafOnRays { leaf, mask: reached.mask });
            }
        }
        leaves.sort_unstable_by_key(|on_rays| on_rays.leaf);
        leaves
    }

    /// Moves every cursor, in the lanes of `mask`, past the crossings that are not beyond the rays' `near`.
    #[inline(always)]
    fn advance_all<S: Simd>(&self, objects: &[Object], cursors: &mut [Cursor<S>], rays: &Rays<S>, mask: Mask<S>) {
        for cursor in cursors {
            let has_crossed = mask & cursor.next.t.simd_le(rays.near);
            if has_crossed.any_true() {
                self.advance(objects, cursor, rays, has_crossed);
            }
        }
    }

    /// Moves a cursor, in the lanes of `mask`, to its leaf's first crossing beyond the rays' `near`, however far.
    #[inline(always)]
    fn advance<S: Simd>(&self, objects: &[Object], cursor: &mut Cursor<S>, rays: &Rays<S>, mask: Mask<S>) {
        // Take the nearest crossing of any part. Crossings are kept only for a leaf of one part.
        let mut next = Hits::none(splat(mask.token(), f32::INFINITY));
        for index in self.leaves[cursor.leaf].clone() {
            let hits = match &cursor.crossings {
                Some(crossings) => crossings.first_after(rays.near),
                None => objects[index].intersect(&Rays { far: next.t, ..*rays }, mask, Query::ClosestHit),
            };
            next = select(hits.found(), hits.on_object(index), next);
        }
        cursor.next = select(mask, next, cursor.next);
    }
}
