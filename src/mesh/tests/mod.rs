//! Meshes against the areas, volumes, counts and masks that geometry gives.

mod boolean;
mod builder;
mod deform;
mod expression;
mod indexed;
pub(crate) mod measure;
mod normals;
mod subdivide;
mod tangents;
mod topology;

use super::{Corner, FaceStyle, Mesh, MeshBuilder};
use crate::surface::polyhedron::Polyhedron;
use glam::DVec3;

/// The cube from −1 to 1.
fn cube() -> Mesh {
    Polyhedron::cuboid(DVec3::splat(2.0)).mesh()
}

/// A builder with these positions and faces, and nothing else.
fn builder_of(positions: &[DVec3], faces: &[&[u32]]) -> MeshBuilder {
    let mut builder = MeshBuilder { positions: positions.to_vec(), ..MeshBuilder::default() };
    for face in faces {
        builder.push_face(face.iter().map(|&index| Corner::shared(index)), FaceStyle::default());
    }
    builder
}
