//! A tree of operations on meshes, of which none has been carried out.
//!
//! Its *leaves* are solids that are given by their meshes. Its other nodes are *booleans*: unions, intersections and
//! differences.

use super::volume::{Operation, TaggedMesh};
use crate::math::Bounds;
use crate::mesh::indexed::Mesh;
use glam::{DAffine3, DVec3};

/// A leaf's box is grown by this share of its coordinates, which is more than rounding to `f32` can move a vertex.
const ROUNDING: f64 = 1e-6;

/// An expression is small if it has no more leaves than this.
const FEW_LEAVES: u64 = 16;
/// An expression is also small if its leaves times its triangles are no more than this. That product is the work of
/// taking it from left to right, since each leaf is then a boolean that may go through all the triangles. Ninety boxes
/// have 90 × 1080.
const LITTLE_WORK: u64 = 100_000;

/// A mesh that may be shared, with the size and the place that it has in one leaf.
#[derive(Clone, Copy)]
pub(crate) struct PlacedMesh<'a> {
    /// The number by which its faces can be told from those of other meshes once they are combined.
    pub tag: u32,
    pub mesh: &'a Mesh,
    /// What the mesh's coordinates are multiplied by, before it is placed.
    pub scale: DVec3,
    /// The transform from the scaled mesh's space to the space in which the solids are combined.
    pub place: DAffine3,
}

impl PlacedMesh<'_> {
    /// A copy of the mesh, in its place.
    pub(super) fn to_mesh(self) -> TaggedMesh {
        // It is brought to its size first. Two faces that are flush are then rounded alike, whatever mesh each is from.
        let sized = self.mesh.transformed(&DAffine3::from_scale(self.scale));
        TaggedMesh { tag: self.tag, mesh: sized.transformed(&self.place_of_origin()) }
    }

    /// Returns the transform that takes the mesh's stored positions, once they are scaled, to their place. They are
    /// measured from the mesh's origin, so it first moves them by that origin, scaled likewise.
    fn place_of_origin(&self) -> DAffine3 {
        self.place * DAffine3::from_translation(self.mesh.origin * self.scale)
    }

    /// A box that holds [`Self::to_mesh`] however that is rounded.
    fn bounds(&self) -> Bounds {
        // The placed mesh stores its positions in `f32`, as offsets from the translation. So it is the size of the
        // offsets that decides how much they are rounded.
        let DAffine3 { matrix3, translation } = self.place_of_origin();
        let offsets = self.mesh.positions.iter().map(|position| matrix3 * (position.as_dvec3() * self.scale));
        let Bounds { min, max } = Bounds::around(offsets);
        let slack = ROUNDING * min.abs().max(max.abs()).max_element();
        Bounds { min: translation + min - slack, max: translation + max + slack }
    }
}

/// Whether a solid's faces are really flat, or only stand in for a curved surface.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Faceting {
    /// Some face may be flat, and so may lie in one plane with a face of another solid.
    MayBeFlat,
    /// The solid is curved all over, as a sphere is.
    Curved,
}

/// What an expression is at its top.
pub(super) enum Form<'a> {
    /// Meshes that together enclose one solid.
    Leaf(Vec<PlacedMesh<'a>>),
    /// An operation, and its operands in order.
    Combined(Operation, Vec<Expression<'a>>),
}

/// A solid that is made from closed meshes by union, intersection and difference.
pub(crate) struct Expression<'a> {
    /// Whether it is a leaf or an operation, and what it is made of.
    pub(super) form: Form<'a>,
    /// A box round the solid, which may be larger than it need be.
    pub(super) bounds: Bounds,
    /// Whether the solid may have a flat face. It counts as curved only if all its leaves are.
    pub(super) faceting: Faceting,
    /// The number of leaves in the whole tree.
    leaf_count: u64,
    /// The number of triangles in all its leaves together.
    pub triangle_count: u64,
}

/// A solid, written as one body less some cutters.
pub(super) struct Machined<'e, 'a> {
    /// The solid that is cut. It is not itself a difference, unless it is one of no operands.
    pub body: &'e Expression<'a>,
    /// The solids that are taken away from the body. None of them is a union, since a union is listed as its terms.
    pub cutters: Vec<&'e Expression<'a>>,
}

impl<'a> Expression<'a> {
    /// The solid that some meshes enclose together.
    pub fn leaf(meshes: Vec<PlacedMesh<'a>>, faceting: Faceting) -> Self {
        let bounds = meshes.iter().map(PlacedMesh::bounds).fold(Bounds::EMPTY, Bounds::union);
        let triangle_count = meshes.iter().map(|placed| placed.mesh.faces.triangle_count()).sum();
        Self { form: Form::Leaf(meshes), bounds, faceting, leaf_count: 1, triangle_count }
    }

    /// The result of an operation on any number of operands. With none, it is empty.
    pub fn combined(operation: Operation, operands: Vec<Self>) -> Self {
        let bounds = operation.bounds_of(operands.iter().map(|operand| operand.bounds));
        let is_curved = operands.iter().all(|operand| operand.faceting == Faceting::Curved);
        let faceting = if is_curved { Faceting::Curved } else { Faceting::MayBeFlat };
        let leaf_count = operands.iter().map(|operand| operand.leaf_count).sum();
        let triangle_count = operands.iter().map(|operand| operand.triangle_count).sum();
        Self { form: Form::Combined(operation, operands), bounds, faceting, leaf_count, triangle_count }
    }

    /// Whether it is so small that the order of its operations makes little difference to their cost.
    pub fn is_small(&self) -> bool {
        self.leaf_count <= FEW_LEAVES || self.leaf_count * self.triangle_count <= LITTLE_WORK
    }

    /// The solids that this is the union of, or the intersection of, however they are bracketed: (A ∪ B) ∪ C gives
    /// A, B and C. If it is not the result of that `operation` at all, it is its own only term.
    pub(super) fn terms(&self, operation: Operation) -> Vec<&Self> {
        debug_assert_ne!(operation, Operation::Difference, "a difference depends on its brackets");
        match &self.form {
            Form::Combined(own, operands) if *own == operation => {
                operands.iter().flat_map(|operand| operand.terms(operation)).collect()
            }
            _ => vec![self],
        }
    }

    /// The same solid as one body less a list of cutters. Both (A − B) − C and A − (B ∪ C) are A less B and C.
    pub(super) fn as_machined(&self) -> Machined<'_, 'a> {
        if let Form::Combined(Operation::Difference, operands) = &self.form
            && let Some((first, others)) = operands.split_first()
        {
            // The first operand may itself be a body less some cutters. The other operands join those cutters.
            let mut machined = first.as_machined();
            for other in others {
                machined.cutters.extend(other.terms(Operation::Union));
            }
            return machined;
        }

        // Anything else is a body from which nothing is cut.
        Machined { body: self, cutters: Vec::new() }
    }
}
