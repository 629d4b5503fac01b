//! Morph targets, which are also called blend shapes: a mesh is mixed from several versions of itself.

use super::vertex::Vertex;
use glam::{Vec3, Vec3A};

/// Another version of a mesh, such as a face that smiles, as its differences from the mesh at rest. Each list has an
/// entry for every vertex, or is empty if the target leaves that attribute alone.
#[derive(Default)]
pub(crate) struct MorphTarget {
    /// What is added to each position.
    pub positions: Vec<Vec3>,
    /// What is added to each normal.
    pub normals: Vec<Vec3>,
    /// What is added to the direction of each tangent.
    pub tangents: Vec<Vec3>,
}

/// A target, and how much of it is mixed in.
#[derive(Clone, Copy)]
pub(crate) struct WeightedTarget<'a> {
    /// The differences from the mesh at rest.
    pub target: &'a MorphTarget,
    /// At 0 the target does nothing, and at 1 it is reached. A weight outside that range exaggerates.
    pub weight: f32,
}

/// Morphing: adds to a vertex a weighted sum of the targets' differences. `index` is its place in their lists.
///
/// ```text
/// p' = p + Σ wᵢ Δpᵢ
/// ```
///
/// Since the targets are differences, a smile and a blink can both be there in full, and the weights need not add up
/// to 1. The normal and the tangent are mixed in the same way. That is only near to the true normal of the mixed
/// surface, but needs no look at the neighbours.
#[inline]
pub(crate) fn morph(mut vertex: Vertex, index: usize, targets: &[WeightedTarget]) -> Vertex {
    let difference = |list: &[Vec3]| list.get(index).copied().map_or(Vec3A::ZERO, Vec3A::from);
    for &WeightedTarget { target, weight } in targets {
        vertex.position += weight * difference(&target.positions);
        vertex.normal += weight * difference(&target.normals);
        vertex.tangent += weight * difference(&target.tangents);
    }
    vertex
}
