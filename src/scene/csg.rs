//! Constructive solid geometry: solids that are made by adding, intersecting and subtracting simpler ones.
//!
//! ```text
//!            difference
//!            ╱        ╲
//!     intersection   cylinder          a rounded block with a hole through it
//!       ╱      ╲
//!     box     sphere
//! ```
//!
//! See Requicha, "Representations for Rigid Solids: Theory, Methods, and Systems", ACM Computing Surveys, 1980.

use super::part::Part;
use crate::math::Bounds;
use crate::mesh::boolean::Operation;
use glam::DAffine3;

/// A tree of set operations on solids. The tracer follows rays through it, and needs no mesh of the result.
pub(crate) enum Csg {
    /// Parts (meshes with their materials) that together enclose one solid, each with its transform into the space of
    /// the tree's root.
    Leaf(Vec<(Part, DAffine3)>),
    /// The union, intersection or difference of some operands. A difference takes all the others from the first.
    Combined(Operation, Vec<Csg>),
}

impl Csg {
    /// The parts of all the leaves with their places, from left to right.
    pub fn parts(&self) -> Vec<&(Part, DAffine3)> {
        match self {
            Self::Leaf(parts) => parts.iter().collect(),
            Self::Combined(_, operands) => operands.iter().flat_map(Self::parts).collect(),
        }
    }

    /// A box round the mesh of each of its [parts](Self::parts), in the space of the root.
    pub fn part_bounds(&self) -> Vec<Bounds> {
        let mut boxes = Vec::new();
        for (part, place) in self.parts() {
            boxes.push(part.shape.bounds.transformed(&(*place * part.node_from_mesh())));
        }
        boxes
    }

    /// A box round the solid. `part_bounds` gives a box round each of its [parts](Self::parts) in turn, and each leaf
    /// takes as many of those as it has parts. A union's box holds all its operands' boxes, an intersection's is their
    /// overlap, and a difference's is that of its first operand.
    pub fn bounds(&self, part_bounds: &mut impl Iterator<Item = Bounds>) -> Bounds {
        match self {
            Self::Leaf(parts) => part_bounds.take(parts.len()).fold(Bounds::EMPTY, Bounds::union),
            Self::Combined(operation, operands) => {
                operation.bounds_of(operands.iter().map(|operand| operand.bounds(part_bounds)))
            }
        }
    }
}
