//! Skinning: a mesh is bent by the joints of a skeleton.
//!
//! A *joint* is a frame of reference that moves, such as a forearm's. Its *joint matrix* takes a point of the mesh at
//! rest to where that point would be if it were fixed to the joint.

use super::vertex::Vertex;
use glam::{Affine3A, Mat3A};

/// How much one joint has to say about where a vertex goes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Influence {
    /// The joint's index among those of the skin.
    pub joint: u32,
    /// It is not negative, and the weights of one vertex add up to 1.
    pub weight: f32,
}

/// Linear blend skinning: a vertex goes to the weighted mean of the places that its joints would take it to.
///
/// ```text
///                                     the turned joint alone  ●
///   p' = Σ wᵢ Mᵢ p                                            │ ╲
///      = (Σ wᵢ Mᵢ) p                                          │   ● half of each
///                                                             │     ╲
///                                                             ○───────● the still joint alone
/// ```
///
/// The second form blends the joint matrices Mᵢ first, so that one matrix serves the position, the normal and the
/// tangent. A mean of rotations is no rotation: it cuts the corner, as the picture shows. That is why a sharply bent
/// elbow loses volume, and a twisted wrist pinches like the wrapper of a sweet.
#[inline]
pub(crate) fn linear_blend_skinning(vertex: Vertex, influences: &[Influence], joint_matrices: &[Affine3A]) -> Vertex {
    // Blend the matrices.
    let mut blend = Affine3A::ZERO;
    for &Influence { joint, weight } in influences {
        let matrix = &joint_matrices[joint as usize];
        blend.matrix3 += matrix.matrix3 * weight;
        blend.translation += matrix.translation * weight;
    }

    // A normal takes the inverse transpose. That is the matrix of cofactors over the determinant, of which only the
    // sign matters to a direction. It is negative if the blend mirrors.
    let Mat3A { x_axis, y_axis, z_axis } = blend.matrix3;
    let cofactors = Mat3A::from_cols(y_axis.cross(z_axis), z_axis.cross(x_axis), x_axis.cross(y_axis));
    let sign = x_axis.dot(cofactors.x_axis).signum();

    Vertex {
        position: blend.transform_point3a(vertex.position),
        normal: sign * (cofactors * vertex.normal),
        tangent: blend.matrix3 * vertex.tangent,
        handedness: sign * vertex.handedness,
    }
}
