//! Room on the stack for kernels that are compiled without optimisation.
//!
//! A kernel has all its helpers inlined into it. The optimiser keeps their values in registers, but without it every
//! temporary vector has a place of its own on the stack, and one kernel can need several megabytes. A worker thread has
//! two. Since `cargo run` builds a program's dependencies that way, such a build moves to a larger stack first.
//!
//! A *kernel* is a function that works on sixteen values at once. See [`crate::simd`].

const MEBIBYTE: usize = 1 << 20;

/// Several times what the deepest chain of kernels needs.
const NEEDED: usize = 48 * MEBIBYTE;

/// The size of the larger stack. Only the part that is used takes any memory.
const STACK_SIZE: usize = 64 * MEBIBYTE;

/// Runs a kernel, on a larger stack if this build needs one. The build script sets `unoptimised` for such a build.
#[inline(always)]
pub(crate) fn with_room_on_stack<R>(kernel: impl FnOnce() -> R) -> R {
    if cfg!(unoptimised) { stacker::maybe_grow(NEEDED, STACK_SIZE, kernel) } else { kernel() }
}
