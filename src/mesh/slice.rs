//! The flat faces that a plane leaves where it cuts solids.
//!
//! ```text
//!      ╱╲╱╲          ┌────────┐
//!   ──●──●──●── →    │  ┌──┐  │      Each triangle that crosses the plane gives a segment. The segments of a closed
//!     ╲╱╲╱╲╱         │  └──┘  │      mesh join into loops: counter-clockwise round the solid, and clockwise round
//!                    └────────┘      its holes.
//! ```

use super::indexed::Mesh;
use crate::math::polygon;
use glam::{DAffine3, DVec2, DVec3, I64Vec2, Vec2};
use std::collections::HashMap;

/// A straight piece of the cut, in the plane z = 0. Seen from above, the solid is on its left.
#[derive(Clone, Copy)]
pub(crate) struct Segment {
    from: DVec2,
    to: DVec2,
}

/// Returns a segment for each triangle of a mesh that crosses the cutting plane. `plane_from_model` takes the mesh's
/// positions to a space in which that plane is z = 0.
pub(crate) fn segments(mesh: &Mesh, plane_from_model: &DAffine3) -> Vec<Segment> {
    let is_mirrored = plane_from_model.matrix3.determinant() < 0.0;
    let mut segments = Vec::new();
    mesh.for_each_triangle(|triangle| {
        let corners = triangle.corners.map(|vertex| plane_from_model.transform_point3(mesh.position(vertex)));

        // One side of the triangle goes down through the plane and another comes up, or else none crosses it. A corner
        // that is exactly in the plane counts as below it.
        let mut down = None;
        let mut up = None;
        for side in 0..3 {
            let start = corners[side];
            let end = corners[(side + 1) % 3];
            if start.z > 0.0 && end.z <= 0.0 {
                down = Some(crossing(start, end));
            } else if start.z <= 0.0 && end.z > 0.0 {
                up = Some(crossing(end, start));
            }
        }

        // The corners run counter-clockwise from outside, so going from the downward crossing to the upward one keeps
        // the solid on the left. A mirror reverses that. The two are one point if the triangle only touches the plane
        // with a corner.
        if let (Some(from), Some(to)) = (down, up)
            && from != to
        {
            segments.push(if is_mirrored { Segment { from: to, to: from } } else { Segment { from, to } });
        }
    });
    segments
}

/// Returns the x and y at which the edge between a corner above the plane z = 0 and one below it meets that plane. Both
/// triangles at an edge give its ends in the same order, and so find the very same point.
fn crossing(above: DVec3, below: DVec3) -> DVec2 {
    // Along the edge z = below.z + t (above.z − below.z), and this is the t at which that is 0.
    below.lerp(above, below.z / (below.z - above.z)).truncate()
}

/// What some segments come to when they are joined end to end.
#[derive(Default)]
pub(crate) struct Joined {
    /// The corners of each closed loop, in order. The first is not repeated at the end.
    pub loops: Vec<Vec<DVec2>>,
    /// The segments that are in no loop. They may be of an open surface, or of a solid that has several meshes.
    pub loose: Vec<Segment>,
}

/// Joins segments end to end into loops, wherever one ends within `tolerance` of where another starts. It goes by
/// distance because a mesh repeats its vertices at a seam, so their indices are no help.
pub(crate) fn join(segments: &[Segment], tolerance: f64) -> Joined {
    let mut unused = Starts::new(segments, tolerance);
    let mut joined = Joined::default();

    // Each segment that no chain has used yet begins a new chain.
    for first in 0..segments.len() {
        if !unused.take(first) {
            continue;
        }

        // Go on to the nearest start, until the chain's own start is the nearest or there is none.
        let mut chain = vec![segments[first]];
        loop {
            let end = chain[chain.len() - 1].to;
            let gap_to_close = end.distance(chain[0].from);
            match unused.nearest(end) {
                // Another segment starts nearer than the chain itself does, so the chain goes on.
                Some(next) if end.distance(segments[next].from) < gap_to_close => {
                    unused.take(next);
                    chain.push(segments[next]);
                }
                // The chain has come back to its start.
                _ if gap_to_close <= tolerance => {
                    joined.loops.push(chain.iter().map(|segment| segment.from).collect());
                    break;
                }
                // The chain stops short.
                _ => {
                    joined.loose.append(&mut chain);
                    break;
                }
            }
        }
    }
    joined
}

/// The segments that have not been used yet, sorted into the squares of a grid by where they start. So a search for
/// those that start near a point need not try them all.
struct Starts<'a> {
    /// All the segments, used or not.
    segments: &'a [Segment],
    /// Two points are joined only if they are closer than this. It is also the side of a square.
    tolerance: f64,
    /// For each square, by its column and row, the indices of the unused segments that start in it.
    by_square: HashMap<I64Vec2, Vec<usize>>,
}

impl<'a> Starts<'a> {
    /// Puts every segment into the square in which it starts.
    fn new(segments: &'a [Segment], tolerance: f64) -> Self {
        let mut starts = Self { segments, tolerance, by_square: HashMap::new() };
        for (index, segment) in segments.iter().enumerate() {
            starts.by_square.entry(starts.square_of(segment.from)).or_default().push(index);
        }
        starts
    }

    /// The column and the row of the square that holds a point.
    fn square_of(&self, point: DVec2) -> I64Vec2 {
        (point / self.tolerance).floor().as_i64vec2()
    }

    /// Removes a segment. Returns whether it was still there.
    fn take(&mut self, index: usize) -> bool {
        let square = self.by_square.entry(self.square_of(self.segments[index].from)).or_default();
        let Some(place) = square.iter().position(|&other| other == index) else { return false };
        square.swap_remove(place);
        true
    }

    /// The index of the unused segment that starts nearest to a point, if one is within the tolerance.
    fn nearest(&self, point: DVec2) -> Option<usize> {
        let mut nearest = None;
        let mut least = self.tolerance;

        // A square is as wide as the tolerance, so it is enough to search the point's own and the eight round it.
        for dy in -1..=1 {
            for dx in -1..=1 {
                let square = self.square_of(point).saturating_add(I64Vec2::new(dx, dy));
                for &index in self.by_square.get(&square).into_iter().flatten() {
                    let distance = point.distance(self.segments[index].from);
                    if distance < least {
                        least = distance;
                        nearest = Some(index);
                    }
                }
            }
        }
        nearest
    }
}

/// Fills the loops in which the plane has cut some objects. Returns a mesh for each object, which lies in the plane z =
/// 0 and faces up.
pub(crate) fn fill(loops_of_objects: &[Vec<Vec<DVec2>>]) -> Vec<Mesh> {
    let mut outlines_of_objects: Vec<Vec<Outline>> = Vec::new();
    // These are the holes that lie in no outline of their own object.
    let mut strays: Vec<Ring> = Vec::new();
    for loops in loops_of_objects {
        // A loop that runs counter-clockwise has a positive area, and is an outline. One that runs clockwise is a hole.
        // One with no area is dropped.
        let mut outlines = Vec::new();
        let mut holes = Vec::new();
        for ring in loops.iter().map(|points| Ring::new(points)) {
            if ring.area > 0.0 {
                outlines.push(Outline { ring, holes: Vec::new() });
            } else if ring.area < 0.0 {
                holes.push(ring);
            }
        }

        // Give each hole to the outline that it lies in.
        for hole in holes {
            match smallest_round(&hole, outlines.iter_mut()) {
                Some(outline) => outline.holes.push(hole.points),
                None => strays.push(hole),
            }
        }
        outlines_of_objects.push(outlines);
    }

    // Try the strays in every object's outlines, since the wall of a drilled hole may be an object of its own. A hole
    // that is in no outline at all comes from an inside-out mesh, and is dropped.
    for hole in strays {
        if let Some(outline) = smallest_round(&hole, outlines_of_objects.iter_mut().flatten()) {
            outline.holes.push(hole.points);
        }
    }
    outlines_of_objects.into_iter().map(mesh_of).collect()
}

/// A loop round some of a solid, with the loops of the holes in that.
struct Outline {
    ring: Ring,
    holes: Vec<Vec<DVec3>>,
}

/// The outline that a hole belongs to, which is the smallest that holds it.
fn smallest_round<'a>(hole: &Ring, outlines: impl Iterator<Item = &'a mut Outline>) -> Option<&'a mut Outline> {
    outlines.filter(|outline| outline.ring.holds(hole)).min_by(|a, b| a.ring.area.total_cmp(&b.ring.area))
}

/// Makes a mesh with a flat polygon for each outline, less its holes. The polygons have no texture, so all their
/// texture coordinates are zero.
fn mesh_of(outlines: Vec<Outline>) -> Mesh {
    let mut mesh = Mesh::default();
    for Outline { ring, holes } in outlines {
        let mut rings = vec![ring.points];
        rings.extend(holes);
        mesh.push_polygon(&rings, |_| Vec2::ZERO);
    }
    mesh
}

/// A loop, with its signed area and its box.
struct Ring {
    /// The corners, in the plane z = 0.
    points: Vec<DVec3>,
    /// The area is positive if the corners run counter-clockwise when seen from above, and negative if clockwise.
    area: f64,
    /// The least x and y of any corner.
    min: DVec2,
    /// The greatest x and y of any corner.
    max: DVec2,
}

impl Ring {
    /// Measures the loop through some points. Newell's normal is twice the area long, and here it lies along z.
    fn new(points: &[DVec2]) -> Self {
        let in_space: Vec<DVec3> = points.iter().map(|point| point.extend(0.0)).collect();
        Self {
            area: polygon::newell_normal(in_space.iter().copied()).z / 2.0,
            points: in_space,
            min: points.iter().copied().fold(DVec2::INFINITY, DVec2::min),
            max: points.iter().copied().fold(DVec2::NEG_INFINITY, DVec2::max),
        }
    }

    /// Whether another ring, which does not cross this one, is inside it.
    fn holds(&self, other: &Self) -> bool {
        // A ring whose box sticks out of this box cannot be inside.
        if other.min.cmplt(self.min).any() || other.max.cmpgt(self.max).any() {
            return false;
        }

        // The rings do not cross, so any one point of the other decides. By the even-odd rule, a ray from a point
        // inside crosses this ring an odd number of times. The ray here runs along +x.
        let point = other.points[0];
        let mut is_inside = false;
        let mut from = self.points[self.points.len() - 1];
        for &to in &self.points {
            // An edge with an end on each side of the ray's line meets that line at x. It is crossed if x is to the
            // right.
            if (from.y > point.y) != (to.y > point.y) {
                let x = from.x + (to.x - from.x) * (point.y - from.y) / (to.y - from.y);
                is_inside ^= x > point.x;
            }
            from = to;
        }
        is_inside
    }
}
