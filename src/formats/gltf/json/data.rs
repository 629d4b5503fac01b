//! The three layers between bytes and numbers.

use super::compression::MeshoptStream;
use serde::Deserialize;

/// A block of bytes.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Buffer {
    /// Where the bytes are. Without it, they are the binary chunk of a GLB file.
    pub uri: Option<String>,
    pub byte_length: usize,
}

/// A range of a buffer's bytes.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct BufferView {
    /// The index of the buffer.
    pub buffer: usize,
    pub byte_offset: usize,
    pub byte_length: usize,
    /// The distance from the start of one element to the start of the next. Without it, they are end to end.
    pub byte_stride: Option<usize>,
    /// What says that the view is compressed, if it is.
    pub extensions: BufferViewExtensions,
}

impl BufferView {
    /// The compressed bytes that the view is to be expanded from, if there are any.
    pub fn meshopt_stream(&self) -> Option<&MeshoptStream> {
        self.extensions.khronos_meshopt.as_ref().or(self.extensions.older_meshopt.as_ref())
    }
}

/// The extensions that we read on a buffer view. They have the same fields, and a view may have only one of them.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct BufferViewExtensions {
    /// The extension as Khronos adopted it.
    #[serde(rename = "KHR_meshopt_compression")]
    khronos_meshopt: Option<MeshoptStream>,
    /// The extension that it grew from.
    #[serde(rename = "EXT_meshopt_compression")]
    older_meshopt: Option<MeshoptStream>,
}

/// A way to read a buffer view as an array of numbers or vectors, which are its elements.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Accessor {
    /// The view that has the elements. Without it, they are all zero.
    pub buffer_view: Option<usize>,
    /// Where in the view the first element starts.
    pub byte_offset: usize,
    /// OpenGL's code for the type of each component.
    pub component_type: u32,
    /// Integers stand for fractions of their largest value.
    pub normalized: bool,
    /// How many elements there are.
    pub count: usize,
    /// The shape of an element, such as `SCALAR` or `VEC3`.
    #[serde(rename = "type")]
    pub kind: String,
    /// Replacements for some of the elements, if there are any.
    pub sparse: Option<Sparse>,
}

/// The codes for a component's type, under their names in OpenGL.
impl Accessor {
    pub const BYTE: u32 = 5120;
    pub const UNSIGNED_BYTE: u32 = 5121;
    pub const SHORT: u32 = 5122;
    pub const UNSIGNED_SHORT: u32 = 5123;
    pub const UNSIGNED_INT: u32 = 5125;
    pub const FLOAT: u32 = 5126;
}

/// Replacements for a few of an accessor's elements.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Sparse {
    /// How many elements are replaced.
    pub count: usize,
    /// Which elements they are.
    pub indices: SparseList,
    /// What replaces them.
    pub values: SparseList,
}

/// Where the indices or the values of a sparse accessor are.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct SparseList {
    /// The index of the view that has the list.
    pub buffer_view: usize,
    pub byte_offset: usize,
    /// The type of the indices. The values have their accessor's type.
    pub component_type: u32,
}
