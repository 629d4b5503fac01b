//! A bounding volume hierarchy (BVH): a binary tree of boxes, split by the surface area heuristic.
//!
//! Each node's box holds all the items below it. A ray that misses the box misses all of them, so a ray visits about
//! log n nodes, not n items. The tree is built from the top down, by dividing the items in two again and again. It is
//! stored in one array, depth first, so that a node's first child comes straight after it:
//!
//! ```text
//!         A
//!       /   \                           .--- A.link ---.
//!      B     E          nodes:        [ A   B   C   D   E ]
//!     / \                                   '-------'
//!    C   D                                   B.link
//! ```
//!
//! The builder knows its items only by their boxes, so it serves the triangles of a mesh and the objects of a scene.

use glam::{Vec3, Vec3A};
use std::ops::Range;

/// No path from the root is longer than this, so a traversal can keep its stack in an array of this length.
pub(crate) const MAX_DEPTH: usize = 64;

/// The heuristic may split very unevenly, and so sets no bound on the depth. From this depth on, the items are simply
/// halved. The 30 levels that remain are enough for 2³⁰ leaves.
const HEURISTIC_DEPTH: usize = MAX_DEPTH - 30;

/// The items are sorted into this many bins along each axis, and a split is tried between each bin and the next.
const BINS: usize = 16;

/// A second child with more items than this is worth building on another thread.
const PARALLEL_ITEMS: usize = 4096;

/// The lowest and highest corners of a box.
pub(crate) type Corners = [Vec3; 2];

/// A node of the tree. It takes 32 bytes, so that two fit in a cache line.
#[derive(Clone, Copy, Default)]
pub(crate) struct BvhNode {
    /// The box round every item below this node.
    pub corners: Corners,
    /// In a leaf, this is the place of its first item. In an interior node, it is how far ahead the second child is.
    pub link: u32,
    /// In a leaf, this is the number of its items. In an interior node, it is 0.
    pub count: u16,
    /// The axis along which an interior node was split. Its first child is the lower one.
    pub axis: u16,
}

/// What lies under a node.
pub(crate) enum Contents {
    /// The indices of an interior node's two children.
    Children([usize; 2]),
    /// The places of a leaf's items.
    Items(Range<usize>),
}

/// A bounding volume hierarchy.
pub(crate) struct Bvh {
    /// The nodes in depth-first order, starting with the root. With no items there are no nodes.
    pub nodes: Vec<BvhNode>,
}

impl Bvh {
    /// Builds a tree over `boxes`, with up to `leaf_size` of them in a leaf.
    ///
    /// Building puts the items of each leaf next to each other. The list that is returned with the tree gives that
    /// order, as indices into `boxes`, and the leaves refer to places in that list.
    pub fn new(boxes: Vec<Corners>, leaf_size: usize) -> (Self, Vec<u32>) {
        debug_assert!((1..=usize::from(u16::MAX)).contains(&leaf_size));
        let mut items: Vec<Item> = (0..).zip(boxes).map(|(index, corners)| Item { corners, index }).collect();

        let mut nodes = Vec::new();
        if !items.is_empty() {
            build(&mut items, 0, leaf_size, 0, &mut nodes);
        }

        let order = items.iter().map(|item| item.index).collect();
        (Self { nodes }, order)
    }

    /// Refitting: the same tree, with new boxes for items that have moved. `box_at` gives the box of the item at a
    /// place in the order of the leaves.
    ///
    /// This takes linear time, and far less than building does. The tree is right however the items move, but it is
    /// quick to search only while those that were near each other stay so, as the triangles of a bent mesh do.
    pub fn refitted(&self, box_at: impl Fn(usize) -> Corners) -> Self {
        // Children come after their parent, so going backwards finishes them first.
        let mut nodes = self.nodes.clone();
        for index in (0..nodes.len()).rev() {
            let below = match self.contents(index) {
                Contents::Items(places) => places.map(&box_at).map(Group::of).fold(Group::EMPTY, Group::union),
                Contents::Children([first, second]) => {
                    Group::of(nodes[first].corners).union(Group::of(nodes[second].corners))
                }
            };
            nodes[index].corners = [below.min.into(), below.max.into()];
        }
        Self { nodes }
    }

    /// The index of the root, unless the tree is empty.
    pub fn root(&self) -> Option<usize> {
        if self.nodes.is_empty() { None } else { Some(0) }
    }

    /// What lies under the node with some index.
    pub fn contents(&self, index: usize) -> Contents {
        let BvhNode { link, count, .. } = self.nodes[index];
        let link = link as usize;
        if count == 0 {
            Contents::Children([index + 1, index + link])
        } else {
            Contents::Items(link..link + usize::from(count))
        }
    }

    /// The places of the items in the leaves whose boxes touch some box. The search is depth first, and skips all that
    /// is under a node whose box is apart from that one.
    pub fn items_touching(&self, [min, max]: Corners) -> impl Iterator<Item = usize> {
        let mut waiting = Vec::from_iter(self.root());
        let next_leaf = move || {
            while let Some(index) = waiting.pop() {
                let [node_min, node_max] = self.nodes[index].corners;
                if node_min.cmpgt(max).any() || node_max.cmplt(min).any() {
                    continue;
                }
                match self.contents(index) {
                    Contents::Items(items) => return Some(items),
                    Contents::Children([first, second]) => waiting.extend([second, first]),
                }
            }
            None
        };
        std::iter::from_fn(next_leaf).flatten()
    }
}

/// One of the things that the tree is built over.
#[derive(Clone, Copy)]
struct Item {
    corners: Corners,
    /// The item's index in the caller's list.
    index: u32,
}

impl Item {
    /// Twice the centre of the item's box. Centres are only compared with each other, so there is no need to halve it.
    fn center(&self) -> Vec3 {
        let [min, max] = self.corners;
        min + max
    }
}

/// Some items, known only by their number and by the box round them all.
#[derive(Clone, Copy)]
struct Group {
    /// The lowest and highest corners of the box.
    min: Vec3A,
    max: Vec3A,
    count: u32,
}

impl Group {
    /// No items. Its box is inside out, so that its union with another group is that group.
    const EMPTY: Self = Self { min: Vec3A::INFINITY, max: Vec3A::NEG_INFINITY, count: 0 };

    /// The group of one item with this box.
    fn of(corners: Corners) -> Self {
        let [min, max] = corners;
        Self { min: min.into(), max: max.into(), count: 1 }
    }

    fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max), count: self.count + other.count }
    }

    fn size(self) -> Vec3A {
        self.max - self.min
    }
}

/// A division of some items in two, after they have been rearranged to put the lower part first.
struct Split {
    /// 0, 1 or 2, for x, y or z.
    axis: usize,
    /// How many items are in the lower part.
    lower_count: usize,
}

/// Appends to `nodes` the subtree over `items`, which start at the place `first_item` in the list of all items. `depth`
/// is the number of nodes above it. The items are rearranged into the order of the leaves.
fn build(items: &mut [Item], first_item: usize, leaf_size: usize, depth: usize, nodes: &mut Vec<BvhNode>) {
    debug_assert!(!items.is_empty());
    debug_assert!(depth <= MAX_DEPTH);

    // Find the box round the items, and the box round their centres.
    let mut all = Group::EMPTY;
    let mut centers = Group::EMPTY;
    for item in items.iter() {
        all = all.union(Group::of(item.corners));
        centers = centers.union(Group::of([item.center(); 2]));
    }
    let corners = [all.min.into(), all.max.into()];

    // A few items make a leaf.
    if items.len() <= leaf_size {
        nodes.push(BvhNode { corners, link: first_item as u32, count: items.len() as u16, axis: 0 });
        return;
    }

    // More are divided between two children.
    let split = match split_by_surface_area(items, centers) {
        Some(split) if depth < HEURISTIC_DEPTH => split,
        _ => split_at_median(items, centers),
    };
    let (lower, upper) = items.split_at_mut(split.lower_count);
    let first_upper = first_item + split.lower_count;

    // The node's link is known only when its first subtree is complete.
    let parent = nodes.len();
    nodes.push(BvhNode { corners, link: 0, count: 0, axis: split.axis as u16 });
    if upper.len() > PARALLEL_ITEMS {
        // Links between nodes are relative, so a subtree can be built in a list of its own and then moved.
        let mut upper_nodes = Vec::new();
        rayon::join(
            || build(lower, first_item, leaf_size, depth + 1, nodes),
            || build(upper, first_upper, leaf_size, depth + 1, &mut upper_nodes),
        );
        nodes[parent].link = (nodes.len() - parent) as u32;
        nodes.append(&mut upper_nodes);
    } else {
        build(lower, first_item, leaf_size, depth + 1, nodes);
        nodes[parent].link = (nodes.len() - parent) as u32;
        build(upper, first_upper, leaf_size, depth + 1, nodes);
    }
}

/// The surface area heuristic: an estimate of what a ray will cost in a node with these two children.
///
/// Of the random lines that meet a convex body, the fraction that also meet a convex body inside it is the ratio of
/// their surface areas S. A ray that meets a child is supposed to test all its N items. So the expected work is
///
/// ```text
/// (S(lower) · N(lower) + S(upper) · N(upper)) / S(parent).
/// ```
///
/// We only compare splits of one parent, and so leave out the factors that they share.
///
/// J. D. MacDonald and K. S. Booth, "Heuristics for Ray Tracing Using Space Subdivision", The Visual Computer 6(3),
/// 1990.
fn surface_area_heuristic(lower: Group, upper: Group) -> f32 {
    // To put everything on one side is no split at all.
    if lower.count == 0 || upper.count == 0 {
        return f32::INFINITY;
    }
    let cost = |child: Group| {
        let size = child.size();
        let half_area = size.x * size.y + size.y * size.z + size.z * size.x;
        half_area * child.count as f32
    };
    cost(lower) + cost(upper)
}

/// Divides the items where the [`surface_area_heuristic`] is least. Returns `None` if it finds no split of finite
/// cost, as when all the centres coincide. `centers` has the box round the items' centres.
///
/// To try a split between every two items would mean sorting them. Instead one pass drops them into a few bins by their
/// centres, and only the boundaries between the bins are tried.
///
/// Ingo Wald, "On Fast Construction of SAH-based Bounding Volume Hierarchies", IEEE Symposium on Interactive Ray
/// Tracing, 2007.
fn split_by_surface_area(items: &mut [Item], centers: Group) -> Option<Split> {
    // An item has a bin along each axis. Along one on which all centres agree, 0 · ∞ is NaN, and that casts to bin 0.
    // The highest centre lands just past the last bin, and is put into it.
    let bins_per_unit = BINS as f32 / centers.size();
    let bins_of = |item: &Item| {
        let place = (Vec3A::from(item.center()) - centers.min) * bins_per_unit;
        place.to_array().map(|coordinate| (coordinate as usize).min(BINS - 1))
    };

    // Fill the three rows of bins.
    let mut rows = [[Group::EMPTY; BINS]; 3];
    for item in items.iter() {
        for (row, bin) in rows.iter_mut().zip(bins_of(item)) {
            row[bin] = row[bin].union(Group::of(item.corners));
        }
    }

    let Boundary { axis, first_upper_bin } = cheapest_boundary(&rows)?;

    // Move the items below the boundary to the front.
    let mut lower_count = 0;
    for i in 0..items.len() {
        if bins_of(&items[i])[axis] < first_upper_bin {
            items.swap(i, lower_count);
            lower_count += 1;
        }
    }
    Some(Split { axis, lower_count })
}

/// The plane between two neighbouring bins.
struct Boundary {
    /// The axis along which the bins lie: 0, 1 or 2, for x, y or z.
    axis: usize,
    /// The first of the bins that are above the plane.
    first_upper_bin: usize,
}

/// The boundary with the least cost, given a row of bins for each axis. Two sweeps along a row price all of its
/// boundaries. Returns `None` if none has a finite cost.
fn cheapest_boundary(rows: &[[Group; BINS]; 3]) -> Option<Boundary> {
    let mut least_cost = f32::INFINITY;
    let mut cheapest = None;
    for (axis, bins) in rows.iter().enumerate() {
        // Sweep downwards, so that `upper[i]` holds bin i and all the bins above it.
        let mut upper = *bins;
        for i in (0..BINS - 1).rev() {
            upper[i] = upper[i].union(upper[i + 1]);
        }

        // Sweep upwards, gathering the bins below each boundary.
        let mut lower = Group::EMPTY;
        for first_upper_bin in 1..BINS {
            lower = lower.union(bins[first_upper_bin - 1]);
            let cost = surface_area_heuristic(lower, upper[first_upper_bin]);
            if cost < least_cost {
                least_cost = cost;
                cheapest = Some(Boundary { axis, first_upper_bin });
            }
        }
    }
    cheapest
}

/// Divides the items into equal halves, along the axis on which their centres are most spread out. `centers` has the
/// box round those.
fn split_at_median(items: &mut [Item], centers: Group) -> Split {
    let axis = centers.size().max_position();
    let lower_count = items.len() / 2;
    items.select_nth_unstable_by(lower_count, |a, b| a.center()[axis].total_cmp(&b.center()[axis]));
    Split { axis, lower_count }
}

#[cfg(test)]
mod tests;
