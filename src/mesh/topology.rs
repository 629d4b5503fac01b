//! How a mesh is connected: which vertices are the same point, which faces meet there, and whether they wind alike.

use super::faces::{Faces, sides};
use super::jobs::in_jobs;
use crate::random::Random;
use glam::DVec3;
use rayon::prelude::*;

/// A vertex's valence is the number of faces round it. Where it is greater than this, not all of them are looked at, so
/// that a huge fan of triangles costs linear time and not quadratic.
pub(super) const MAX_VALENCE: usize = 256;

/// A point's index, with a hash of its coordinates. These sort by the hash, and then by the index.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct HashedPoint {
    hash: u32,
    index: u32,
}

/// Vertex welding: gives each point the index of the first point that equals it exactly.
///
/// Sorting brings equal points together. We sort short hashes and not the points themselves, which moves far less
/// memory; and unlike filling a hash table, sorting is easily shared between threads.
pub(crate) fn weld(points: &[DVec3]) -> Vec<u32> {
    let bits_of = |point: &HashedPoint| coordinate_bits(points[point.index as usize]);

    // Sort the points by their hashes.
    let hashed = |index: u32| HashedPoint { hash: hash_point(points[index as usize]), index };
    let mut sorted: Vec<HashedPoint> = in_jobs(0..points.len() as u32).map(hashed).collect();
    sorted.par_sort_unstable();

    // Within each run of one hash, find the runs of equal points, and give each point the first index of its run.
    let mut first_equal = vec![0; points.len()];
    for same_hash in sorted.chunk_by_mut(|a, b| a.hash == b.hash) {
        // Different points may share a hash. This sort parts them, and being stable it keeps the lowest index first.
        same_hash.sort_by_key(bits_of);
        for same_point in same_hash.chunk_by(|a, b| bits_of(a) == bits_of(b)) {
            for point in same_point {
                first_equal[point.index as usize] = same_point[0].index;
            }
        }
    }
    first_equal
}

/// A point's coordinates as integers, which can be hashed and sorted.
pub(crate) fn coordinate_bits(point: DVec3) -> [u64; 3] {
    // The numbers −0 and 0 are equal, but their bits differ. Adding zero turns the one into the other.
    (point + 0.0).to_array().map(f64::to_bits)
}

/// Scrambles a point's coordinates into one number, by using each in turn to seed the random number generator.
pub(super) fn hash_point(point: DVec3) -> u32 {
    let mut hash = 0;
    for coordinate in coordinate_bits(point) {
        hash = Random::new(hash ^ coordinate).bits();
    }
    hash as u32
}

/// One face's corner at some vertex.
///
/// ```text
///   previous        next
///        \   face   ^
///         \        /
///          v      /
///           vertex
/// ```
#[derive(Clone, Copy, Default)]
pub(super) struct Wedge {
    /// The index of the face.
    pub face: u32,
    /// The vertex before this one, going round the face.
    pub previous: u32,
    /// The vertex after this one.
    pub next: u32,
}

/// For each vertex, the list of the wedges round it, in the order of their faces.
///
/// `faces` lists the vertices of each face, and this is the reverse: a counting sort of all the corners by vertex.
/// A [`Faces`] can hold any lists. It stores them end to end in `corners`, and `ends` says where each stops.
pub(super) fn wedges(faces: &Faces, vertex_count: usize) -> Faces<Wedge> {
    // Count the corners at each vertex.
    let mut cursors = vec![0u32; vertex_count];
    for &vertex in &faces.corners {
        cursors[vertex as usize] += 1;
    }

    // Replace each count by the sum of those before it. That is where the vertex's list starts.
    let mut total = 0;
    for cursor in &mut cursors {
        let count = *cursor;
        *cursor = total;
        total += count;
    }

    // Write each wedge at its vertex's cursor, and move the cursor on.
    let mut wedges = vec![Wedge::default(); faces.corners.len()];
    for (face, corners) in faces.iter().enumerate() {
        let mut previous = corners[corners.len() - 1];
        for [vertex, next] in sides(corners) {
            let cursor = &mut cursors[vertex as usize];
            wedges[*cursor as usize] = Wedge { face: face as u32, previous, next };
            *cursor += 1;
            previous = vertex;
        }
    }

    // Every cursor has reached the end of its list.
    Faces { corners: wedges, ends: cursors }
}

/// For each face, whether it must be turned over so that neighbours wind alike. `wedges` holds the [`wedges`] round
/// each vertex.
///
/// Two faces wind alike if they run along their common edge in opposite directions:
///
/// ```text
///    +-----<-----+-----<-----+
///    |           |           |
///    v         ^ | v         ^
///    |           |           |
///    +----->-----+----->-----+
/// ```
///
/// A breadth-first search spreads the winding of one face over the whole connected piece. That face may itself be the
/// wrong one, so in each piece it is the majority that stays as it is.
pub(super) fn misoriented(faces: &Faces, wedges: &Faces<Wedge>) -> Vec<bool> {
    let mut must_turn = vec![false; faces.len()];
    let mut reached = vec![false; faces.len()];
    let mut piece = Vec::new();

    // Each face that no search has reached is the seed of a new piece.
    for seed in 0..faces.len() {
        if reached[seed] {
            continue;
        }
        reached[seed] = true;
        piece.clear();
        piece.push(seed);

        // The list of the piece's faces is also the queue of the search.
        let mut visited = 0;
        while visited < piece.len() {
            let face = piece[visited];
            visited += 1;
            for [from, to] in sides(faces.get(face)) {
                let Some(wedge) = across_edge(wedges, face, from, to) else { continue };
                let neighbor = wedge.face as usize;
                if !reached[neighbor] {
                    // This face runs from `from` to `to`. If the neighbour does so too, the two disagree.
                    let winds_alike = wedge.next != to;
                    must_turn[neighbor] = if winds_alike { must_turn[face] } else { !must_turn[face] };
                    reached[neighbor] = true;
                    piece.push(neighbor);
                }
            }
        }

        // If most of the piece disagrees with the seed, it is the others that must turn.
        let turned = piece.iter().filter(|&&face| must_turn[face]).count();
        if 2 * turned > piece.len() {
            for &face in &piece {
                must_turn[face] = !must_turn[face];
            }
        }
    }
    must_turn
}

/// The wedge at `from` of the face that shares with `face` the edge from `from` to `to`. Returns `None` unless there is
/// just one such face: where three faces share an edge, they cannot all wind alike. Only the first [`MAX_VALENCE`]
/// wedges at `from` are searched.
fn across_edge(wedges: &Faces<Wedge>, face: usize, from: u32, to: u32) -> Option<&Wedge> {
    let mut found = None;
    for wedge in wedges.get(from as usize).iter().take(MAX_VALENCE) {
        let has_edge = wedge.next == to || wedge.previous == to;
        if has_edge && wedge.face as usize != face {
            if found.is_some() {
                return None;
            }
            found = Some(wedge);
        }
    }
    found
}
