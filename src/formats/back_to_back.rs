//! Making sure that of two faces that lie back to back, the one that faces the camera shows.
//!
//! We draw both sides of a face, so the two would be equally near, and rounding would choose between them. The cure is
//! to give them a material that is seen only from the front. Every engine knows such materials.

use super::primitive::Primitive;
use crate::mesh::Mesh;
use crate::mesh::back_to_back::back_to_back;
use crate::scene::{Material, Shape};
use crate::surface::solid::Exact;
use std::sync::Arc;

/// Pairs are not sought among more faces than this. So large a mesh is a scan, which has none.
const MAX_SEARCHED_FACES: usize = 2_000_000;

/// Returns the primitives of one mesh, with the faces that lie back to back made one-sided. A primitive that also has
/// other faces becomes two.
pub(super) fn part_back_to_back_faces(primitives: Vec<Primitive>) -> Vec<Primitive> {
    // If all the faces look alike, no one can tell which of two shows.
    let meshes: Vec<&Mesh> = primitives.iter().map(|primitive| &primitive.shape.mesh).collect();
    let faces_differ = meshes.len() > 1 || meshes.iter().any(|mesh| !mesh.colors.is_empty() || !mesh.uvs.is_empty());
    let face_count: usize = meshes.iter().map(|mesh| mesh.faces.len()).sum();
    if !faces_differ || face_count > MAX_SEARCHED_FACES || !primitives.iter().any(is_two_sided) {
        return primitives;
    }

    let is_paired = back_to_back(&meshes);
    let mut parted = Vec::new();
    for (primitive, is_paired) in primitives.into_iter().zip(is_paired) {
        if !is_paired.contains(&true) || !is_two_sided(&primitive) {
            parted.push(primitive);
        } else if !is_paired.contains(&false) {
            parted.push(one_sided(primitive));
        } else if can_be_parted(&primitive) {
            let faces_that_are =
                |paired: bool| (0..is_paired.len()).filter(|&face| is_paired[face] == paired).collect();
            parted.push(with_faces(&primitive, faces_that_are(false)));
            parted.push(one_sided(with_faces(&primitive, faces_that_are(true))));
        } else {
            parted.push(primitive);
        }
    }
    parted
}

/// Whether the backs of a primitive's faces are drawn. Glass needs its backs, and counts as if they were not.
fn is_two_sided(primitive: &Primitive) -> bool {
    primitive.material.as_ref().is_none_or(|material| material.double_sided && material.transmission == 0.0)
}

/// Whether a primitive has nothing but faces, and does not bend.
fn can_be_parted(primitive: &Primitive) -> bool {
    let mesh = &primitive.shape.mesh;
    primitive.deformer.is_none() && mesh.lines.is_empty() && mesh.points.is_empty()
}

/// A primitive that has only some of another's faces.
fn with_faces(primitive: &Primitive, faces: Vec<usize>) -> Primitive {
    let whole = &primitive.shape.mesh;
    let mut mesh = Mesh { origin: whole.origin, ..Mesh::default() };
    mesh.add_faces_of(whole, faces.into_iter().map(|face| face as u32));
    Primitive { shape: Shape::new(mesh, Exact::Mesh), ..primitive.clone() }
}

/// The primitive with its materials made one-sided. If it has none, it gets one that stands in for the scene's default.
fn one_sided(mut primitive: Primitive) -> Primitive {
    let stand_in = || Arc::new(Material { is_stand_in: true, ..Material::plastic(None) });
    let own = primitive.material.get_or_insert_with(stand_in);
    for material in primitive.variants.values_mut().chain([own]) {
        Arc::make_mut(material).double_sided = false;
    }
    primitive
}
