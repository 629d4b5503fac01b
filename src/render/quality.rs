//! How good a picture is wanted. While the view moves, the window asks for rougher ones, so that it keeps up.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Quality {
    /// There is one sample for each pixel, and no filter.
    pub draft: bool,
    /// The picture will be enlarged this many times. So its lines are thinner, the smallest patches of its meshes are
    /// mere blobs, and of a crowd of tiny instances only some are drawn.
    pub coarseness: u32,
}

impl Quality {
    pub const FULL: Self = Self { draft: false, coarseness: 1 };
    pub const DRAFT: Self = Self { draft: true, coarseness: 1 };
}
