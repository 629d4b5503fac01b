//! The primitives of a meshlet, each packed into one word, and the numbers that name them.
//!
//! A *meshlet* is a patch of a mesh with at most 64 vertices. A *lane* is one of the sixteen places in a
//! [vector](crate::simd).

use crate::mesh::WireframeSides;
use crate::simd::*;

/// What a meshlet is made of. One meshlet has only one kind.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Primitive {
    Triangle,
    /// It is stored as the triangle (a, b, b).
    Line,
    /// It is stored as the triangle (a, a, a).
    Point,
}

/// A primitive's corners, as numbers of its meshlet's vertices, and which of its sides a wireframe shows.
///
/// ```text
/// │ 31 … 24 │ 23 … 16  │ 15 … 8   │ 7 … 0    │
/// │ sides   │ corner 2 │ corner 1 │ corner 0 │
/// ```
#[derive(Clone, Copy, Default)]
pub(crate) struct PackedPrimitive(pub(super) i32);

const BITS_PER_CORNER: u32 = 8;
/// The lowest of the bits that say which sides are shown.
const SIDES_SHIFT: u32 = 3 * BITS_PER_CORNER;

impl PackedPrimitive {
    pub(super) fn new(corners: [u8; 3], sides: WireframeSides) -> Self {
        let [a, b, c] = corners;
        Self(i32::from_le_bytes([a, b, c, sides.bits()]))
    }

    /// The numbers of its three corners among the meshlet's vertices.
    #[inline(always)]
    pub fn vertices(self) -> [usize; 3] {
        let [a, b, c, _] = self.0.to_le_bytes();
        // The remainders change nothing, but spare the bounds checks when a table is indexed.
        [a as usize % Table::<f32>::LEN, b as usize % Table::<f32>::LEN, c as usize % Table::<f32>::LEN]
    }

    /// Whether the wireframe has the side from corner `side` to the next.
    pub fn shows_side(self, side: usize) -> bool {
        self.0 & 1 << (SIDES_SHIFT + side as u32) != 0
    }
}

/// A [`PackedPrimitive`] in each lane.
#[derive(Clone, Copy)]
pub(crate) struct PackedPrimitives<S: Simd>(pub(super) I32s<S>);

impl<S: Simd> PackedPrimitives<S> {
    /// The vertices, as indices for [`Table::lookup`]. That ignores the higher bits, so they are not cleared.
    #[inline(always)]
    pub fn vertices(self) -> [I32s<S>; 3] {
        [self.0, self.0 >> BITS_PER_CORNER, self.0 >> (2 * BITS_PER_CORNER)]
    }

    /// The lanes whose wireframe has the side from corner `side` to the next.
    #[inline(always)]
    pub fn show_side(self, side: usize) -> Mask<S> {
        (self.0 & (1 << (SIDES_SHIFT + side as u32))).simd_ne(0)
    }
}

/// Names one primitive of a mesh: the meshlet in the high bits, and the primitive's place in it in the low ones.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PrimitiveId(pub u32);

impl PrimitiveId {
    /// The bits that the place of a primitive in its meshlet takes.
    pub const PRIMITIVE_BITS: u32 = 7;

    pub fn new(meshlet: u32, primitive: usize) -> Self {
        debug_assert!(primitive < 1 << Self::PRIMITIVE_BITS);
        Self(meshlet << Self::PRIMITIVE_BITS | primitive as u32)
    }

    /// The number of its meshlet in the mesh.
    pub fn meshlet(self) -> u32 {
        self.0 >> Self::PRIMITIVE_BITS
    }

    /// Its place in its meshlet.
    pub fn primitive(self) -> usize {
        (self.0 & ((1 << Self::PRIMITIVE_BITS) - 1)) as usize
    }
}

/// A [`PrimitiveId`] in each lane.
#[derive(Clone, Copy)]
pub(crate) struct PrimitiveIds<S: Simd>(pub I32s<S>);

impl<S: Simd> PrimitiveIds<S> {
    #[inline(always)]
    pub fn splat(simd: S, id: PrimitiveId) -> Self {
        Self(splat_int(simd, id.0 as i32))
    }

    /// The number of each one's meshlet in the mesh.
    #[inline(always)]
    pub fn meshlet(self) -> I32s<S> {
        self.0 >> PrimitiveId::PRIMITIVE_BITS
    }

    /// The place of each in its meshlet.
    #[inline(always)]
    pub fn primitive(self) -> I32s<S> {
        self.0 & ((1 << PrimitiveId::PRIMITIVE_BITS) - 1)
    }
}
