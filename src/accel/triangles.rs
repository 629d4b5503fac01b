//! The triangles of one mesh, sorted into a bounding volume hierarchy for rays.
//!
//! They are taken from the mesh's [meshlets](crate::accel::meshlet), the small patches that hold its vertices'
//! attributes.

use super::bvh::{Bvh, Corners};
use super::meshlet::{Meshlets, PrimitiveId};
use crate::mesh::in_jobs;
use glam::Vec3;
use rayon::prelude::*;

/// Testing this many triangles costs about as much as testing the boxes of two more levels would.
const TRIANGLES_PER_LEAF: usize = 4;

/// A hierarchy over a mesh's triangles, in the model's space.
pub(crate) struct TriangleBvh {
    pub bvh: Bvh,
    /// They are in the order that the leaves refer to.
    pub triangles: Vec<LeafTriangle>,
}

/// A triangle, with all that a ray needs to test it.
#[derive(Clone, Copy)]
pub(crate) struct LeafTriangle {
    pub corners: [Vec3; 3],
    /// Where its normals, texture coordinates and colours are to be found.
    pub id: PrimitiveId,
}

impl LeafTriangle {
    /// The box round the triangle.
    fn bounds(&self) -> Corners {
        let [a, b, c] = self.corners;
        [a.min(b).min(c), a.max(b).max(c)]
    }
}

impl TriangleBvh {
    /// Builds the hierarchy over a mesh's triangles, and stores them in the order of its leaves.
    pub fn new(meshlets: &Meshlets) -> Self {
        let mut triangles = Vec::new();
        for (number, meshlet) in meshlets.of_triangles() {
            for primitive in 0..meshlet.primitive_count {
                let id = PrimitiveId::new(number, primitive);
                triangles.push(LeafTriangle { corners: meshlet.corners(primitive), id });
            }
        }

        // Building the tree rearranges the boxes. `order` lists their indices as the leaves have them.
        let (bvh, order) = Bvh::new(triangles.iter().map(LeafTriangle::bounds).collect(), TRIANGLES_PER_LEAF);
        Self { bvh, triangles: order.into_iter().map(|index| triangles[index as usize]).collect() }
    }

    /// The same hierarchy over the triangles of `moved`, which are this one's own meshlets, refitted to a bent mesh.
    pub fn refitted(&self, moved: &Meshlets) -> Self {
        let follow =
            |&LeafTriangle { id, .. }| LeafTriangle { corners: moved.get(id.meshlet()).corners(id.primitive()), id };
        let triangles: Vec<LeafTriangle> = in_jobs(&self.triangles).map(follow).collect();
        Self { bvh: self.bvh.refitted(|place| triangles[place].bounds()), triangles }
    }
}
