//! The number that the visibility buffer stores for a sample. It says what is seen there.
//!
//! ```text
//! │ 31 │ 30 … 10 │ 9 … 3     │ 2  1 │ 0    │
//! │ 0  │ slot    │ primitive │ side │ back │
//! ```
//!
//! - *slot* names a meshlet of an instance, by its place in the list of those that the tile has drawn;
//! - *primitive* is the triangle, line or point in that meshlet;
//! - *side* is 0 for a face, and for a line along a side it is 1 plus the corner at which the side starts;
//! - *back* is 1 if the face is seen from behind.
//!
//! So what is drawn later has a higher number. All bits set, which is −1, stands for nothing.
//!
//! A [meshlet](crate::accel::meshlet) is a patch of a mesh with at most 64 vertices. A *lane* is one of the sixteen
//! places in a [vector](crate::simd).

use crate::accel::meshlet::PrimitiveId;
use crate::simd::*;

// The fields of the diagram above. A shift is a field's lowest bit, and a mask picks the field out after the shift.
const BACK: i32 = 1;
const SIDE_SHIFT: u32 = 1;
const SIDE_MASK: i32 = 3;
const PRIMITIVE_SHIFT: u32 = 3;
const PRIMITIVE_MASK: i32 = (1 << PrimitiveId::PRIMITIVE_BITS) - 1;
const SLOT_SHIFT: u32 = PRIMITIVE_SHIFT + PrimitiveId::PRIMITIVE_BITS;
/// The bits of *slot* and *back*, where they are.
const SLOT_AND_FACING: i32 = -1 << SLOT_SHIFT | BACK;

/// A tile can draw this many meshlets.
pub(super) const MAX_SLOTS: usize = 1 << (31 - SLOT_SHIFT);

/// What one sample shows, packed as in the diagram above.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct SampleId(pub i32);

impl SampleId {
    pub const NOTHING: Self = Self(-1);

    /// The face of a primitive, with the slot yet to be added.
    #[inline(always)]
    pub fn of_face(primitive: usize, is_back: bool) -> Self {
        Self((primitive as i32) << PRIMITIVE_SHIFT | i32::from(is_back))
    }

    /// The line along one side of the same primitive.
    #[inline(always)]
    pub fn on_side(self, side: usize) -> Self {
        Self(self.0 | (side as i32 + 1) << SIDE_SHIFT)
    }

    /// Adds the slot. Nothing stays nothing.
    #[inline(always)]
    pub fn in_slot(self, slot: usize) -> Self {
        debug_assert!(slot < MAX_SLOTS);
        Self(self.0 | (slot as i32) << SLOT_SHIFT)
    }

    #[inline(always)]
    pub fn without_slot(self) -> Self {
        Self(self.0 & ((1 << SLOT_SHIFT) - 1))
    }

    #[inline(always)]
    pub fn is_something(self) -> bool {
        self.0 >= 0
    }

    #[inline(always)]
    pub fn slot(self) -> usize {
        (self.0 >> SLOT_SHIFT) as usize
    }

    #[inline(always)]
    pub fn primitive(self) -> usize {
        (self.0 >> PRIMITIVE_SHIFT & PRIMITIVE_MASK) as usize
    }

    /// See [`SampleIds::slot_and_facing`].
    #[inline(always)]
    pub fn slot_and_facing(self) -> i32 {
        self.0 & SLOT_AND_FACING
    }

    /// Whether it shows a line along a side of its primitive, and not the face.
    pub fn is_side(self) -> bool {
        self.0 >> SIDE_SHIFT & SIDE_MASK != 0
    }

    #[inline(always)]
    pub fn is_back(self) -> bool {
        self.0 & BACK != 0
    }
}

/// A [`SampleId`] in each lane.
#[derive(Clone, Copy)]
pub(super) struct SampleIds<S: Simd>(pub I32s<S>);

impl<S: Simd> Blend<S> for SampleIds<S> {
    #[inline(always)]
    fn blend(mask: Mask<S>, chosen: Self, otherwise: Self) -> Self {
        Self(select(mask, chosen.0, otherwise.0))
    }
}

impl<S: Simd> SampleIds<S> {
    #[inline(always)]
    pub fn splat(simd: S, id: SampleId) -> Self {
        Self(splat_int(simd, id.0))
    }

    #[inline(always)]
    pub fn load(simd: S, ids: &[i32; LANES]) -> Self {
        Self(ints(simd, ids))
    }

    #[inline(always)]
    pub fn lane(self, lane: usize) -> SampleId {
        SampleId(self.0[lane])
    }

    /// The faces of the sixteen primitives from number `first` on, with the slot yet to be added.
    #[inline(always)]
    pub fn of_faces(first: usize, are_back: Mask<S>) -> Self {
        let front = (lane_indices(are_back.token()) + first as i32) << PRIMITIVE_SHIFT;
        Self(select(are_back, front | BACK, front))
    }

    /// The lines along one side of the same primitives.
    #[inline(always)]
    pub fn on_side(self, side: usize) -> Self {
        Self(self.0 | (side as i32 + 1) << SIDE_SHIFT)
    }

    #[inline(always)]
    pub fn are_something(self) -> Mask<S> {
        self.0.simd_ge(0)
    }

    #[inline(always)]
    pub fn slot(self) -> I32s<S> {
        self.0 >> SLOT_SHIFT
    }

    /// A key that is equal in the lanes that show one meshlet from one side, front or back.
    #[inline(always)]
    pub fn slot_and_facing(self) -> I32s<S> {
        self.0 & SLOT_AND_FACING
    }

    #[inline(always)]
    pub fn primitive(self) -> I32s<S> {
        (self.0 >> PRIMITIVE_SHIFT) & PRIMITIVE_MASK
    }

    /// The lanes that show a line along a side of their primitive, and not its face.
    #[inline(always)]
    pub fn are_sides(self) -> Mask<S> {
        (self.0 & (SIDE_MASK << SIDE_SHIFT)).simd_ne(0)
    }

    /// The lanes that show the side that starts at corner `side`.
    #[inline(always)]
    pub fn are_side(self, side: usize) -> Mask<S> {
        ((self.0 >> SIDE_SHIFT) & SIDE_MASK).simd_eq(side as i32 + 1)
    }

    #[inline(always)]
    pub fn are_back(self) -> Mask<S> {
        (self.0 & BACK).simd_ne(0)
    }

    /// The lanes whose primitive is drawn before the other's. Taken as unsigned, nothing comes last of all.
    #[inline(always)]
    pub fn are_drawn_before(self, other: Self) -> Mask<S> {
        self.0.cast_unsigned().simd_lt(other.0.cast_unsigned())
    }
}
