//! The top level: a BVH over a scene's objects and CSG trees.
//!
//! A BVH is a [bounding volume hierarchy](crate::accel::bvh), and a CSG tree is a solid that is made by union,
//! intersection and difference. Rays go sixteen at a time, one in each *lane* of a [vector](crate::simd), and a `mask`
//! says which of them count. Hits are ordered by their [rank](super::rank): their t, plus a tiny *setback* that decides
//! between surfaces in one plane.

use super::csg::CsgTree;
use super::object::{Object, Shadowing};
use super::packet::{Hits, Query, Rays};
use super::rank::Steps;
use super::traverse::Traversal;
use crate::accel::bvh::Bvh;
use crate::accel::coplanar::{Body, Setback, bring_caps_forward, setbacks};
use crate::math::Bounds;
use crate::scene::{FlatScene, Instance, Role};
use crate::shading::PreparedMaterial;
use crate::simd::*;
use crate::surface::solid::Exact;
use rayon::prelude::*;

/// It is not worth handing fewer objects than this to another thread.
const OBJECTS_PER_JOB: usize = 256;
/// Each item has a leaf to itself, so a query looks only at a leaf's first item.
const ITEMS_PER_LEAF: usize = 1;

/// What a leaf holds.
#[derive(Clone, Copy)]
struct Item {
    content: Content,
    shadowing: Shadowing,
    setback: Setback,
}

/// What a ray is tested against at a leaf.
#[derive(Clone, Copy)]
enum Content {
    /// The object with this index in [`SceneBvh::objects`].
    Object(usize),
    /// The tree with this index in [`SceneBvh::csg_trees`].
    Csg(usize),
}

/// A whole scene, ready for rays.
pub(crate) struct SceneBvh {
    bvh: Bvh,
    /// One for each leaf.
    items: Vec<Item>,
    /// Those that stand alone come first, and then the parts of each CSG tree.
    pub(super) objects: Vec<Object>,
    /// The number in the scene of each object that stands alone.
    numbers: Vec<u32>,
    pub(super) csg_trees: Vec<CsgTree>,
    /// None of the objects' coordinates is larger than this.
    pub(super) magnitude: f32,
    /// The greatest setback of any item's front.
    deepest_front: u8,
}

/// What stands in the way of some shadow rays.
pub(crate) struct Occlusion<S: Simd> {
    /// Something opaque does.
    pub is_blocked: Mask<S>,
    /// Nothing opaque does, but something that may dim the light.
    pub is_dimmed: Mask<S>,
}

impl SceneBvh {
    /// Builds the top level: a hierarchy whose items are whole instances and CSG trees.
    pub fn new(scene: &FlatScene, materials: &[PreparedMaterial]) -> Self {
        // Rays meet the solids of a CSG tree themselves, and not the mesh that the rasterizer draws in their place.
        // They cannot meet a mesh that has only lines and points.
        let mut instances = Vec::new();
        let mut numbers = Vec::new();
        for (number, instance) in (0..).zip(&scene.instances) {
            if instance.role != Role::CsgSurface && scene.shape(instance).mesh.faces.len() > 0 {
                instances.push(instance);
                numbers.push(number);
            }
        }
        let alone_count = instances.len();
        instances.extend(scene.csg.iter().flat_map(|csg| &csg.leaves));

        build_triangle_bvhs(scene, &instances);
        let object_of = |instance: &&Instance| Object::new(scene, materials, instance);
        let objects: Vec<Object> = instances.par_iter().with_min_len(OBJECTS_PER_JOB).map(object_of).collect();

        // List what stands alone, and then the CSG trees, each with its box. A tree that comes to nothing is left out.
        let mut contents: Vec<Content> = (0..alone_count).map(Content::Object).collect();
        let mut boxes: Vec<Bounds> = objects[..alone_count].iter().map(|object| object.bounds).collect();
        let mut csg_trees: Vec<CsgTree> = Vec::new();
        for csg in &scene.csg {
            // A tree's objects start where those of the tree before it end.
            let first = csg_trees.last().map_or(alone_count, |before| before.objects.end);
            let tree = CsgTree::new(&csg.solid.tree, &objects, first);
            if !tree.bounds.is_empty() {
                contents.push(Content::Csg(csg_trees.len()));
                boxes.push(tree.bounds);
            }
            csg_trees.push(tree);
        }

        // Decide which shows where two lie in one plane. A *body* is what that takes of an item: its box, its area and
        // whether it is flat. The caps that close a scene that is cut open come before all else.
        let mut setbacks = setbacks(contents.len(), |index| match contents[index] {
            Content::Object(_) => scene.body_of(instances[index]),
            Content::Csg(_) => Some(Body::of_box(boxes[index])),
        });
        bring_caps_forward(&mut setbacks, |index| index < alone_count && instances[index].role == Role::Cap);

        // Build the hierarchy, and store the items in the order of its leaves. `order` lists their indices in that
        // order.
        let item_of = |index: u32| {
            let content = contents[index as usize];
            let shadowing = match content {
                Content::Object(object) => objects[object].shadowing,
                Content::Csg(tree) => Shadowing::of_parts(&objects[csg_trees[tree].objects.clone()]),
            };
            Item { content, shadowing, setback: setbacks[index as usize] }
        };

        let (bvh, order) = Bvh::new(boxes.iter().copied().map(corners).collect(), ITEMS_PER_LEAF);
        Self {
            bvh,
            items: order.into_iter().map(item_of).collect(),
            magnitude: objects.iter().map(|object| object.magnitude).fold(0.0, f32::max),
            deepest_front: setbacks.iter().map(|setback| setback.front).max().unwrap_or(0),
            objects,
            numbers,
            csg_trees,
        }
    }

    /// The number in the scene of the instance that the ray in some lane has hit. The parts of CSG trees are not in
    /// the scene's list, and get numbers from the other end of the range.
    pub fn number_hit<S: Simd>(&self, hits: &Hits<S>, lane: usize) -> u32 {
        let object = hits.object[lane] as u32;
        self.numbers.get(object as usize).copied().unwrap_or(u32::MAX - object)
    }

    /// The instance that the ray in some lane has hit.
    pub fn instance_hit<S: Simd>(&self, hits: &Hits<S>, lane: usize) -> Instance {
        self.objects[hits.object[lane] as usize].instance
    }

    /// The nearest hit of each ray of `mask`, of those that come after the rank `passed`. That is the rank of the last
    /// surface that the ray has gone through, or [`Hits::nothing_passed`].
    #[simd]
    pub fn closest_hits_beyond<S: Simd>(&self, _simd: S, rays: &Rays<S>, passed: F32s<S>, mask: Mask<S>) -> Hits<S> {
        // `steps` turns a setback into a stretch of t. The search starts where even the surface that is set back
        // farthest would rank after `passed`.
        let steps = Steps::along(rays, self.magnitude);
        let near = rays.near.max(steps.first_t_after(passed, self.deepest_front));
        let mut traversal = Traversal::new(&self.bvh, &Rays { near, ..*rays }, mask);

        // No hit's t is greater than its rank, so the search can end at the best rank so far.
        let mut closest = Hits::none(rays.far);
        while let Some(leaf) = traversal.next_leaf(closest.rank, mask) {
            let Item { content, setback, .. } = self.items[leaf.items.start];
            let near = rays.near.max(steps.first_t_after(passed, setback.front));
            let far = rays.far.min(closest.rank);
            let mut hits = self.intersect(content, &Rays { near, far, ..*rays }, leaf.mask, Query::ClosestHit);

            // Keep the hit if it is the first, or ranks before the best so far.
            hits.rank = steps.rank(hits.t, hits.is_leaving, setback);
            let is_better = !closest.found() | hits.rank.simd_lt(closest.rank);
            closest = select(leaf.mask & hits.found() & is_better, hits, closest);
        }
        closest
    }

    /// The nearest hit of each ray of `mask`.
    #[cfg(test)]
    pub(super) fn closest_hits<S: Simd>(&self, simd: S, rays: &Rays<S>, mask: Mask<S>) -> Hits<S> {
        self.closest_hits_beyond(simd, rays, Hits::nothing_passed(simd), mask)
    }

    /// What lies along each ray of `mask`. The order does not matter, so this is quicker than the nearest hit.
    #[simd]
    pub fn occlusion<S: Simd>(&self, simd: S, rays: &Rays<S>, mask: Mask<S>) -> Occlusion<S> {
        // A ray is open until something opaque is found on it, and then it leaves the search.
        let mut is_open = mask;
        let mut is_dimmed = no_lanes(simd);
        let mut traversal = Traversal::new(&self.bvh, rays, mask);
        while let Some(leaf) = traversal.next_leaf(rays.far, is_open) {
            let Item { content, shadowing, .. } = self.items[leaf.items.start];
            if shadowing == Shadowing::Clear {
                continue;
            }

            let is_hit = leaf.mask & self.intersect(content, rays, leaf.mask, Query::AnyHit).found();
            if shadowing == Shadowing::Opaque {
                is_open &= !is_hit;
            } else {
                is_dimmed |= is_hit;
            }
            if !is_open.any_true() {
                break;
            }
        }
        Occlusion { is_blocked: mask & !is_open, is_dimmed: is_dimmed & is_open }
    }

    /// Where the rays of `mask` hit one item. A CSG tree always gives its closest hit, whatever the query.
    #[inline(always)]
    fn intersect<S: Simd>(&self, content: Content, rays: &Rays<S>, mask: Mask<S>, query: Query) -> Hits<S> {
        match content {
            Content::Object(index) => self.objects[index].intersect(rays, mask, query).on_object(index),
            Content::Csg(index) => self.csg_trees[index].intersect(mask.token(), &self.objects, rays, mask),
        }
    }

    /// Tries every item, with no hierarchy.
    #[cfg(test)]
    pub(super) fn closest_hits_by_brute_force<S: Simd>(&self, rays: &Rays<S>, mask: Mask<S>) -> Hits<S> {
        let mut closest = Hits::none(rays.far);
        for item in &self.items {
            let hits = self.intersect(item.content, &Rays { far: closest.t, ..*rays }, mask, Query::ClosestHit);
            closest = select(hits.found(), hits, closest);
        }
        closest
    }
}

/// A box in the form that the hierarchy's builder takes.
fn corners(bounds: Bounds) -> [glam::Vec3; 2] {
    [bounds.min.as_vec3(), bounds.max.as_vec3()]
}

/// Builds the lower level on all cores, once for each mesh that some of the instances have.
fn build_triangle_bvhs(scene: &FlatScene, instances: &[&Instance]) {
    let mut is_used = vec![false; scene.shapes.len()];
    for instance in instances {
        is_used[instance.shape as usize] = true;
    }
    scene.shapes.par_iter().zip(is_used).for_each(|(shape, is_used)| {
        let has_formula = matches!(shape.exact, Exact::Solid(_));
        if is_used && !has_formula {
            // The shape builds its hierarchy when first asked, and keeps it.
            shape.for_rays().triangle_bvh();
        }
    });
}
