//! A solid that is made by CSG, whose meshes are cut only when something asks for them.
//!
//! The tracer needs only the tree. The rasterizer and the writers need the triangles of the surface, which take far
//! longer to find. Nothing needs those of a tree that is only an operand, since the outer tree has all its leaves.
//!
//! A *part* is one mesh of a leaf of the tree, and the parts are numbered from left to right. An [`Envelope`] is a box
//! and a sphere round a mesh, which is all that a camera needs in order to frame it.

use super::csg::Csg;
use super::shape::{Shape, cached};
use crate::error::Result;
use crate::math::Bounds;
use crate::mesh::Envelope;
use crate::mesh::boolean::{Expression, Faceting, PlacedMesh, evaluate, is_all_outermost, outermost_envelopes};
use crate::surface::solid::Exact;
use glam::DVec3;
use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

/// A small tree with no more triangles than this is framed by its whole surface. That is found about as
/// quickly as its outermost parts would be, and gives a closer sphere.
const FEW_TRIANGLES: u64 = 50_000;

/// The surface of a CSG tree: a mesh for each part of the tree that some of it lies on, by that part's number.
pub(super) type CsgSurface = BTreeMap<u32, Arc<Shape>>;

/// What has been worked out of a tree's meshes. Trees that differ only in their materials share one of these.
#[derive(Default)]
pub(crate) struct CsgMeshes {
    /// The triangles of the solid's surface, or the reason why they could not be cut.
    surface: OnceLock<Result<CsgSurface>>,
    /// Boxes and spheres that hold the solid between them.
    envelopes: OnceLock<Vec<Envelope>>,
}

/// A CSG tree, and the meshes that it comes to.
pub(crate) struct CsgSolid {
    /// The set operations, with the solids that they act on.
    pub tree: Csg,
    /// The number of the parts of all its leaves.
    pub part_count: usize,
    /// A box that holds the solid. It follows from the boxes of the parts, and may be much too large.
    pub loose_bounds: Bounds,
    /// The results that are worked out when they are first wanted.
    meshes: Arc<CsgMeshes>,
}

impl CsgSolid {
    /// Wraps a tree and measures its loose box, without cutting any mesh. `meshes` is new, or is that of a tree with
    /// the same shapes in the same places.
    pub(super) fn new(tree: Csg, meshes: Arc<CsgMeshes>) -> Self {
        let part_bounds = tree.part_bounds();
        let part_count = part_bounds.len();
        let loose_bounds = tree.bounds(&mut part_bounds.into_iter());
        Self { tree, part_count, loose_bounds, meshes }
    }

    /// The meshes of the surface, which are found by cutting the operands' meshes against each other.
    /// That is done on the first call. Its outcome is kept, even if it is an error.
    pub(super) fn surface(&self) -> Result<&CsgSurface> {
        let cut = || {
            // Carry out the set operations on the parts' meshes.
            let origin = self.origin();
            let mut next_part_number = 0;
            let solid = evaluate(&expression_of(&self.tree, &mut next_part_number), origin)?;

            // Each triangle of the result is tagged with the part that it was cut from. Make a mesh for each such part.
            let mut surface = CsgSurface::new();
            for (part_number, mesh) in solid.meshes(origin) {
                surface.insert(part_number, Shape::new(mesh, Exact::Mesh));
            }
            Ok(surface)
        };
        cached(&self.meshes.surface, cut).as_ref().map_err(Clone::clone)
    }

    /// Whether the surface has been cut.
    #[cfg(test)]
    pub fn has_surface(&self) -> bool {
        self.meshes.surface.get().is_some()
    }

    /// Envelopes that hold the solid between them, for a camera to frame. Their box is just the solid's own.
    pub(super) fn envelopes(&self) -> &[Envelope] {
        // If the meshes cannot be cut, that is reported to whatever needs the surface. Rays can do without.
        let loose = Envelope { bounds: self.loose_bounds, radius: self.loose_bounds.radius() };
        cached::<Vec<_>>(&self.meshes.envelopes, || self.find_envelopes().unwrap_or_else(|_| vec![loose]))
    }

    /// Returns envelopes that hold the solid between them, found with as little cutting of meshes as will do.
    fn find_envelopes(&self) -> Result<Vec<Envelope>> {
        let mut next_part_number = 0;
        let expression = expression_of(&self.tree, &mut next_part_number);

        // Measure the whole surface if that is cheap to cut, or if the short cut below would have to cut it all anyway,
        // as it would for a plain intersection. A small tree has few leaves, or little work (leaves × triangles).
        let is_cheap = expression.is_small() && expression.triangle_count <= FEW_TRIANGLES;
        if is_cheap || is_all_outermost(&expression) {
            return Ok(self.surface()?.values().map(|piece| Envelope::of(&piece.mesh)).collect());
        }

        // Otherwise cut only what decides how far the solid reaches.
        outermost_envelopes(&expression, self.origin())
    }

    /// A point near the parts to measure from, so that no digits are lost far from the origin.
    fn origin(&self) -> DVec3 {
        self.tree.part_bounds().into_iter().fold(Bounds::EMPTY, Bounds::union).local_origin()
    }
}

/// The tree in the form that the mesh booleans take: the same operations, on bare meshes with no materials. Each mesh
/// is tagged with the number of its part, and `next_number` counts those from left to right.
fn expression_of<'a>(tree: &'a Csg, next_number: &mut u32) -> Expression<'a> {
    match tree {
        Csg::Leaf(parts) => {
            let mut meshes = Vec::new();
            for (part, place) in parts {
                meshes.push(PlacedMesh {
                    tag: *next_number,
                    mesh: &part.shape.mesh,
                    scale: part.scale(),
                    place: *place,
                });
                *next_number += 1;
            }
            // A solid with no flat face, such as a sphere, cannot have a face in one plane with another solid's.
            let is_curved = parts.iter().all(|(part, _)| part.shape.exact.is_curved_all_over());
            Expression::leaf(meshes, if is_curved { Faceting::Curved } else { Faceting::MayBeFlat })
        }
        Csg::Combined(operation, operands) => {
            let operands = operands.iter().map(|operand| expression_of(operand, next_number));
            Expression::combined(*operation, operands.collect())
        }
    }
}
