//! Finding the faces that lie back to back.
//!
//! Programs that draw only the fronts of faces need two for a wall that is seen from both sides. So SketchUp and its
//! like write each face twice, at the very same points, and wound both ways.

use super::indexed::Mesh;
use super::jobs::in_jobs;
use super::topology::hash_point;
use crate::math::polygon;
use glam::DVec3;
use rayon::prelude::*;

/// A face, with a hash of the points at its corners. These sort by the hash.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct HashedFace {
    hash: u32,
    /// The index of its mesh in the caller's list.
    mesh: u32,
    /// Its index in that mesh.
    face: u32,
}

/// Of the faces with one hash, no more than this many are compared with each other, or the time would be quadratic.
const MAX_COMPARED: usize = 8;

/// For each of some meshes, and each of its faces, whether a face of any of the meshes lies back to back with it.
pub(crate) fn back_to_back(meshes: &[&Mesh]) -> Vec<Vec<bool>> {
    let points_of = |mesh: &'_ Mesh, face: u32| -> Vec<DVec3> {
        mesh.faces.get(face as usize).iter().map(|&vertex| mesh.origin + mesh.position(vertex)).collect()
    };

    // A sum does not depend on the order of its terms. So sorting by the sum of the corners' hashes brings together the
    // faces that have the same points, however they wind.
    let mut sorted = Vec::new();
    for (index, mesh) in (0..).zip(meshes) {
        let hash_of_vertex = |vertex: u32| hash_point(mesh.origin + mesh.position(vertex));
        let hashes: Vec<u32> = in_jobs(0..mesh.positions.len() as u32).map(hash_of_vertex).collect();
        for (face, corners) in (0..).zip(mesh.faces.iter()) {
            let hash = corners.iter().map(|&vertex| hashes[vertex as usize]).fold(0, u32::wrapping_add);
            sorted.push(HashedFace { hash, mesh: index, face });
        }
    }
    sorted.par_sort_unstable();

    // Compare the faces within each run of one hash.
    let mut is_paired: Vec<Vec<bool>> = meshes.iter().map(|mesh| vec![false; mesh.faces.len()]).collect();
    for run in sorted.chunk_by(|a, b| a.hash == b.hash).filter(|run| run.len() > 1) {
        let outlines: Vec<_> = run.iter().map(|entry| points_of(meshes[entry.mesh as usize], entry.face)).collect();
        for (entry, outline) in run.iter().zip(&outlines) {
            let has_partner = outlines.iter().take(MAX_COMPARED).any(|other| are_back_to_back(outline, other));
            is_paired[entry.mesh as usize][entry.face as usize] = has_partner;
        }
    }
    is_paired
}

/// Whether the second polygon goes through the points of the first in reverse, and they face opposite ways.
fn are_back_to_back(first: &[DVec3], second: &[DVec3]) -> bool {
    let Some(start) = second.iter().position(|&point| point == first[0]) else {
        return false;
    };
    let in_reverse = second[..=start].iter().rev().chain(second[start + 1..].iter().rev());
    let has_area = polygon::newell_normal(first.iter().copied()) != DVec3::ZERO;
    has_area && first.iter().eq(in_reverse)
}
