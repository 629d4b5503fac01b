//! Accessors whose elements are 4×4 matrices, as a skin has them: sixteen floats each, column by column.

use super::document::Document;
use super::json::Accessor;
use super::json::{self, item};
use crate::error::{Result, ensure, fail};
use glam::{DAffine3, DMat4};

/// How many bytes a matrix takes.
const MATRIX_SIZE: usize = 16 * size_of::<f32>();

/// Reads the first `count` matrices of the accessor with this index, which may have more.
pub(super) fn read_matrices(document: &Document, index: usize, count: usize) -> Result<Vec<DAffine3>> {
    let accessor = item(&document.root.accessors, index, "accessor")?;
    matrices_of(document, accessor, count).map_err(|error| error.at(format!("accessor {index}")))
}

/// The first `count` matrices of an accessor, all of which must be finite.
fn matrices_of(document: &Document, accessor: &json::Accessor, count: usize) -> Result<Vec<DAffine3>> {
    ensure!(accessor.kind == "MAT4" && accessor.component_type == Accessor::FLOAT, "its type is not a MAT4 of floats");
    ensure!(accessor.count >= count, "it has {} matrices for {count} joints", accessor.count);
    let (Some(view), None) = (accessor.buffer_view, &accessor.sparse) else {
        fail!("matrices are read only from a buffer view, with no sparse part");
    };

    // An offset past the end leaves no bytes. With no stride, or one that is too short, the matrices are end to end.
    let bytes = document.view_bytes(view)?.get(accessor.byte_offset..).unwrap_or_default();
    let stride = document.root.buffer_views[view].byte_stride.unwrap_or(MATRIX_SIZE).max(MATRIX_SIZE);
    let mut elements = bytes.chunks(stride);

    let mut matrices = Vec::new();
    for number in 0..count {
        let Some(element) = elements.next().and_then(|element| element.first_chunk::<MATRIX_SIZE>()) else {
            fail!("it counts {} elements, but buffer view {view} has room for {number}", accessor.count);
        };
        let (floats, _) = element.as_chunks();
        let matrix = DMat4::from_cols_array(&std::array::from_fn(|entry| f32::from_le_bytes(floats[entry]).into()));
        ensure!(matrix.is_finite(), "matrix {number} has a number that is not finite");
        matrices.push(DAffine3::from_mat4(matrix));
    }
    Ok(matrices)
}
