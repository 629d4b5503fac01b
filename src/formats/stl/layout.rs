//! The bytes of a binary file. Numbers are little-endian.
//!
//! ```text
//! header      80 bytes     a title, which may be anything
//!             u32          the number of facets
//! each facet  3 × f32      its normal
//!             9 × f32      its three corners
//!             u16          its "attribute", which the specification asks to be 0
//! ```

// The lengths of those parts, in bytes. A facet is one triangle, and has four vectors: its normal and its corners.
pub(super) const TITLE_LENGTH: usize = 80;
pub(in crate::formats) const HEADER_LENGTH: usize = TITLE_LENGTH + size_of::<u32>();

pub(super) const VECTOR_LENGTH: usize = 3 * size_of::<f32>();
pub(super) const FACET_LENGTH: usize = 4 * VECTOR_LENGTH + size_of::<u16>();

/// The number of facets that a binary file's header gives, if the file is long enough to have a header.
pub(super) fn declared_facets(head: &[u8]) -> Option<u32> {
    let after_title = head.get(TITLE_LENGTH..)?;
    let count_bytes = after_title.first_chunk()?;
    Some(u32::from_le_bytes(*count_bytes))
}

/// The length that a binary file with this start should have. That is all that marks the format.
pub(in crate::formats) fn binary_length(head: &[u8]) -> Option<u64> {
    let facets = u64::from(declared_facets(head)?);
    Some(HEADER_LENGTH as u64 + facets * FACET_LENGTH as u64)
}
