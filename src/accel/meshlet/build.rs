//! Dividing a mesh into meshlets, and those into groups.
//!
//! The primitives are halved across their longest axis again and again, as for a k-d tree, of which only the leaves
//! are kept. So each meshlet is a compact patch, and has a small box, whatever the order of the faces in the file.
//!
//! A *primitive* is a triangle, a line or a point. A *meshlet* has up to 96 of them, and up to 64 vertices. A *group*
//! has up to sixteen meshlets, one for each *lane* of a [vector](crate::simd).

use super::bounds::{CullingBounds, Extent};
use super::pack::{Packing, refill};
use super::piece::{MAX_PRIMITIVES, Meshlet};
use super::primitive::Primitive;
use super::spacing::spacing_of;
use crate::math::quantile::even_sample;
use crate::mesh::{Mesh, Triangle, WireframeSides, in_jobs};
use crate::simd::LANES;
use glam::Vec3;
use rayon::prelude::*;

/// The triangles to aim for in a meshlet. A patch of this many seldom has more than 64 vertices.
const TRIANGLES_PER_MESHLET: usize = 80;
/// The same, for lines and points.
const OTHERS_PER_MESHLET: usize = 64;
/// The meshlets to aim for in a group. Three lanes are spare, for those that have to be split again.
const MESHLETS_PER_GROUP: usize = LANES - 3;
/// It is not worth handing fewer groups than this to another thread to refit.
const GROUPS_PER_JOB: usize = 2;
/// The longest axis of some primitives is judged from at most this many of them.
const AXIS_SAMPLE: usize = 256;

/// All the meshlets of a mesh. A meshlet's number is 16 times that of its group, plus its lane in the group.
#[derive(Clone)]
pub(crate) struct Meshlets {
    pub groups: Vec<Group>,
    /// The bounds of the groups, sixteen in each entry.
    pub group_bounds: Vec<CullingBounds>,
}

/// Up to sixteen meshlets that lie close together.
#[derive(Clone)]
pub(crate) struct Group {
    pub meshlets: Vec<Meshlet>,
    /// The box and the cone of normals of each meshlet, one in each of a vector's sixteen lanes, to be culled at once.
    pub meshlet_bounds: CullingBounds,
    /// The number of triangles in all its meshlets.
    pub triangle_count: usize,
    /// One box and one cone round all the meshlets together.
    extent: Extent,
}

impl Group {
    /// Makes a group of up to sixteen meshlets, and finds the bounds of each and of them all.
    fn new(meshlets: Vec<Meshlet>) -> Self {
        let extents: Vec<Extent> = meshlets.iter().map(Extent::of).collect();
        let of_triangles = meshlets.iter().filter(|meshlet| meshlet.kind == Primitive::Triangle);
        Self {
            triangle_count: of_triangles.map(|meshlet| meshlet.primitive_count).sum(),
            meshlet_bounds: CullingBounds::new(&extents),
            extent: Extent::union(&extents),
            meshlets,
        }
    }
}

impl Meshlets {
    /// Divides a mesh so that primitives that lie close together share a meshlet, whatever their order.
    pub fn new(mesh: &Mesh) -> Self {
        let mut groups = Vec::new();
        for (kind, primitives) in primitives_by_kind(mesh) {
            // Sum each primitive's corners, to sort it by. `in_jobs` shares a long list among the cores.
            let sort_key = |(index, primitive): (usize, &Triangle)| SortKey {
                center: primitive.corners.iter().map(|&vertex| mesh.positions[vertex as usize]).sum(),
                index: index as u32,
            };
            let mut keys: Vec<SortKey> = in_jobs(&primitives).enumerate().map(sort_key).collect();
            let splitter = Splitter { mesh, kind, primitives: &primitives };
            groups.extend(splitter.split_into_groups(&mut keys));
        }
        mend_last_spacing(&mut groups);
        Self::of_groups(groups)
    }

    /// Divides a mesh by filling one meshlet after another. That keeps the order of the primitives of each kind, for
    /// drawing in which that matters.
    pub fn in_order(mesh: &Mesh) -> Self {
        let mut meshlets = Vec::new();
        for (kind, primitives) in primitives_by_kind(mesh) {
            let mut remaining = &primitives[..];
            while !remaining.is_empty() {
                // A packing takes primitives from the front until one does not fit. The next starts at that one.
                let packing = Packing::new(remaining.iter().copied());
                remaining = &remaining[packing.primitive_count..];
                meshlets.push(packing.into_meshlet(mesh, kind));
            }
        }
        Self::of_groups(into_groups(meshlets))
    }

    /// Refitting: makes these the meshlets of `moved`, which is the mesh that they were cut from, after it has been
    /// bent.
    ///
    /// Triangles that were neighbours still are, so nothing is divided anew, and every primitive keeps its number. Each
    /// meshlet only fetches its vertices again, and gets a new box and a new cone.
    pub fn refit(self, moved: &Mesh) -> Self {
        let refit_group = |mut group: Group| {
            for meshlet in &mut group.meshlets {
                refill(meshlet, moved);
            }
            Group::new(group.meshlets)
        };
        Self::of_groups(self.groups.into_par_iter().with_min_len(GROUPS_PER_JOB).map(refit_group).collect())
    }

    /// Takes the finished groups, and lays out their bounds for culling.
    fn of_groups(mut groups: Vec<Group>) -> Self {
        // A list starts with room for four groups, which is more memory than a small mesh takes in all.
        groups.shrink_to_fit();

        let extents: Vec<Extent> = groups.iter().map(|group| group.extent).collect();
        Self { group_bounds: extents.chunks(LANES).map(CullingBounds::new).collect(), groups }
    }

    /// The number of the meshlet in a lane of a group.
    #[inline(always)]
    pub fn number(group: u32, lane: usize) -> u32 {
        group * LANES as u32 + lane as u32
    }

    /// The meshlet with some number.
    #[inline(always)]
    pub fn get(&self, number: u32) -> &Meshlet {
        &self.groups[number as usize / LANES].meshlets[number as usize % LANES]
    }

    /// The meshlets that are made of triangles, each with its number.
    pub fn of_triangles(&self) -> impl Iterator<Item = (u32, &Meshlet)> {
        let first_numbers = (0..).step_by(LANES);
        let all = first_numbers.zip(&self.groups).flat_map(|(first, group)| (first..).zip(&group.meshlets));
        all.filter(|(_, meshlet)| meshlet.kind == Primitive::Triangle)
    }
}

/// The mesh's triangles, its lines and its points, each in the form of a triangle.
fn primitives_by_kind(mesh: &Mesh) -> [(Primitive, Vec<Triangle>); 3] {
    /// Of a line or a point, only the side from corner 0 to corner 1 is drawn.
    const FIRST_SIDE: WireframeSides = WireframeSides::NONE.with(0);

    let mut triangles = Vec::with_capacity(mesh.faces.triangle_count() as usize);
    mesh.for_each_triangle(|triangle| triangles.push(triangle));

    let mut lines = Vec::with_capacity(mesh.lines.len());
    for (face, &[a, b]) in (0..).zip(&mesh.lines) {
        lines.push(Triangle { corners: [a, b, b], face, wireframe: FIRST_SIDE });
    }

    let mut points = Vec::with_capacity(mesh.points.len());
    for (face, &a) in (0..).zip(&mesh.points) {
        points.push(Triangle { corners: [a, a, a], face, wireframe: FIRST_SIDE });
    }

    [(Primitive::Triangle, triangles), (Primitive::Line, lines), (Primitive::Point, points)]
}

/// The last meshlet of points has whatever was left over, which may be too few to judge their spacing by. It then takes
/// that of the meshlet before it.
fn mend_last_spacing(groups: &mut [Group]) {
    let mut from_last = groups.iter_mut().flat_map(|group| &mut group.meshlets).rev();
    if let (Some(last), Some(before)) = (from_last.next(), from_last.next())
        && before.kind == Primitive::Point
        && last.primitive_count < OTHERS_PER_MESHLET / 2
    {
        last.spacing = before.spacing;
    }
}

/// Makes a group of each sixteen meshlets in their order, and one of those that are left over.
fn into_groups(meshlets: Vec<Meshlet>) -> Vec<Group> {
    let mut groups = Vec::new();
    let mut remaining = meshlets.into_iter();
    while remaining.len() > 0 {
        groups.push(Group::new(remaining.by_ref().take(LANES).collect()));
    }
    groups
}

/// Stands for a primitive while the primitives are partitioned.
#[derive(Clone, Copy)]
struct SortKey {
    /// The sum of the three corners, which sorts as their mean does.
    center: Vec3,
    /// The primitive's index among those of its kind.
    index: u32,
}

/// Partitions the primitives of one kind.
struct Splitter<'a> {
    mesh: &'a Mesh,
    kind: Primitive,
    primitives: &'a [Triangle],
}

impl Splitter<'_> {
    fn primitives_per_meshlet(&self) -> usize {
        if self.kind == Primitive::Triangle { TRIANGLES_PER_MESHLET } else { OTHERS_PER_MESHLET }
    }

    /// Halves the primitives, on all cores, until each part is small enough to be one group of meshlets.
    fn split_into_groups(&self, keys: &mut [SortKey]) -> Vec<Group> {
        let primitives_per_group = MESHLETS_PER_GROUP * self.primitives_per_meshlet();
        if keys.len() <= primitives_per_group {
            let mut meshlets = Vec::new();
            self.split_into_meshlets(keys, &mut meshlets);
            return into_groups(meshlets);
        }

        let (lower, upper) = halve(keys, primitives_per_group);
        let (mut groups, upper_groups) =
            rayon::join(|| self.split_into_groups(lower), || self.split_into_groups(upper));
        groups.extend(upper_groups);
        groups
    }

    /// Halves the primitives until both they and their vertices fit a meshlet, and adds each to `meshlets`.
    fn split_into_meshlets(&self, keys: &mut [SortKey], meshlets: &mut Vec<Meshlet>) {
        // A mesh may have no primitives of this kind.
        if keys.is_empty() {
            return;
        }

        let few_enough = keys.len() <= MAX_PRIMITIVES;
        if few_enough {
            // Of two faces in the same place, the first in the file should be seen.
            keys.sort_unstable_by_key(|key| key.index);
            let packing = Packing::new(keys.iter().map(|key| self.primitives[key.index as usize]));
            let all_fit = packing.primitive_count == keys.len();
            if all_fit {
                let mut meshlet = packing.into_meshlet(self.mesh, self.kind);
                if self.kind == Primitive::Point {
                    meshlet.spacing = spacing_of(&meshlet);
                }
                meshlets.push(meshlet);
                return;
            }
        }

        // If it was only the vertices that were too many, the halves should at least fill whole vectors.
        let unit = if few_enough { LANES } else { self.primitives_per_meshlet() };
        let (lower, upper) = halve(keys, unit);
        self.split_into_meshlets(lower, meshlets);
        self.split_into_meshlets(upper, meshlets);
    }
}

/// Splits the keys near their median along their longest axis. The lower part has a multiple of `unit` keys. There must
/// be more keys than that, so that neither part is empty.
fn halve(keys: &mut [SortKey], unit: usize) -> (&mut [SortKey], &mut [SortKey]) {
    // Find the longest axis of the box round an evenly spaced sample of the centres.
    let mut min = Vec3::INFINITY;
    let mut max = Vec3::NEG_INFINITY;
    for key in even_sample(keys, AXIS_SAMPLE) {
        min = min.min(key.center);
        max = max.max(key.center);
    }
    let axis = (max - min).max_position();

    // Give the lower part half of the units, rounded down.
    let middle = keys.len().div_ceil(unit) / 2 * unit;
    keys.select_nth_unstable_by(middle, |a, b| a.center[axis].total_cmp(&b.center[axis]));
    keys.split_at_mut(middle)
}
