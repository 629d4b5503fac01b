//! A 4×4 matrix in the form that kernels take it.
//!
//! A *kernel* is a function that works on sixteen values at once. See [`crate::simd`].

use glam::{DMat4, Vec4};

/// The rows of a projective matrix. Each is named for the coordinate that its dot product with a point gives.
#[derive(Clone, Copy)]
pub(crate) struct MatrixRows {
    pub x: Vec4,
    pub y: Vec4,
    pub z: Vec4,
    pub w: Vec4,
}

impl MatrixRows {
    pub fn new(matrix: &DMat4) -> Self {
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| matrix.row(row).as_vec4());
        Self { x, y, z, w }
    }
}
