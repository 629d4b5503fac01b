//! Constructive solid geometry on meshes: the union, intersection and difference of what closed surfaces enclose.
//!
//! A ray tracer combines solids one ray at a time, as intervals along it. A rasterizer needs the result as triangles.
//! To get them, each surface is cut where the other passes through it, and some of the pieces are kept:
//!
//! ```text
//!                   of A's surface      of B's surface
//! union             what is outside B   what is outside A
//! intersection      what is inside B    what is inside A
//! difference        what is outside B   what is inside A, turned inside out
//! ```
//!
//! 1. [`closed`] tells whether a surface has an inside at all;
//! 2. a [`volume`] is such a surface, and can be cut against one other;
//! 3. an [`expression`] is a tree of operations on meshes, of which none has been carried out;
//! 4. [`mod@evaluate`] carries them out, in an order that keeps the cost in proportion to the operands;
//! 5. [`outermost`] finds how far the result reaches, and carries out only the operations that decide that;
//! 6. [`clipped_union`] does that for an intersection with a union of many solids.
//!
//! Why so: one boolean takes time in proportion to both of its operands, however little of them it changes. What
//! makes a large tree quick or slow is therefore how often each triangle goes through one.

mod clipped_union;
mod closed;
mod evaluate;
mod expression;
mod outermost;
mod volume;

pub(crate) use closed::check_closed;
pub(crate) use evaluate::evaluate;
pub(crate) use expression::{Expression, Faceting, PlacedMesh};
pub(crate) use outermost::{is_all_outermost, outermost_envelopes};
pub(crate) use volume::Operation;
#[cfg(test)]
pub(crate) use volume::{TaggedMesh, Volume};
