//! Whether a surface is closed, and so has an inside.

use crate::error::{Result, ensure};
use crate::mesh::faces::sides;
use crate::mesh::indexed::Mesh;
use crate::mesh::topology;
use std::cmp::Ordering;

/// What is wrong with an operand that has a hole in it.
pub(super) const NOT_CLOSED: &str = "this is not a closed surface, so it has no inside to combine";

/// No closed surface has fewer triangles than a tetrahedron.
const LEAST_TRIANGLES: usize = 4;

/// Refuses meshes unless they together make a closed surface.
///
/// On a closed surface, two triangles meet at each edge, and they run along it in opposite directions. So the edges
/// that run from a lower vertex to a higher one must be just those that run from a higher one to a lower.
pub(crate) fn check_closed(meshes: &[&Mesh]) -> Result<()> {
    // List the vertices and the triangles of all the meshes, measured from the first mesh's origin.
    let mut positions = Vec::new();
    let mut triangles = Vec::new();
    for mesh in meshes {
        let first_vertex = positions.len();
        let offset = mesh.origin - meshes[0].origin;
        positions.extend(mesh.positions.iter().map(|position| offset + position.as_dvec3()));
        mesh.for_each_triangle(|triangle| {
            triangles.push(triangle.corners.map(|vertex| first_vertex + vertex as usize))
        });
    }

    // Weld them, which gives the vertices at one point one index, or every seam would be taken for a hole. Then part
    // the edges by their direction.
    let first_equal = topology::weld(&positions);
    let mut rising = Vec::new();
    let mut falling = Vec::new();
    for triangle in &triangles {
        for [from, to] in sides(&triangle.map(|vertex| first_equal[vertex])) {
            match from.cmp(&to) {
                Ordering::Less => rising.push([from, to]),
                Ordering::Greater => falling.push([to, from]),
                // An edge whose ends are one point has no length, and borders nothing.
                Ordering::Equal => {}
            }
        }
    }

    // Once they are sorted, the two lists are equal just if every edge has its opposite.
    rising.sort_unstable();
    falling.sort_unstable();
    ensure!(triangles.len() >= LEAST_TRIANGLES && rising == falling, "{NOT_CLOSED}");
    Ok(())
}
