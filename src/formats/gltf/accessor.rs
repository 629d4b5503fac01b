//! Accessors, which read bytes as arrays of numbers or vectors.
//!
//! Several accessors can share a buffer view, and so interleave the attributes of each vertex:
//!
//! ```text
//!                 |<--- stride --->|
//! buffer view     | x  y  z  u  v  | x  y  z  u  v  | x  y  z  u  v  |
//! positions         `--0--'          `--1--'          `--2--'             VEC3, offset 0
//! coordinates                `-0'             `-1'             `-2'       VEC2, offset 12
//! ```

use super::document::Document;
use super::json::{self, item};
use crate::error::{Error, Result, ensure, fail};
use crate::formats::values::check_index;
use glam::DVec4;

/// An accessor with no buffer view may count no more elements than this. The file's length does not limit it.
const MAX_ELEMENTS_WITHOUT_BUFFER: usize = 1 << 22;

/// What an element's missing components are: 0 for y and z, and 1 for w, which makes a colour without alpha opaque.
const DEFAULT_COMPONENTS: DVec4 = DVec4::W;

/// The type of each number in an element.
#[derive(Clone, Copy)]
enum Component {
    I8,
    U8,
    I16,
    U16,
    U32,
    F32,
}

impl Component {
    /// The type that an accessor's `componentType` stands for. glTF uses OpenGL's numbers for the types.
    fn from_code(code: u32) -> Result<Self> {
        match code {
            json::Accessor::BYTE => Ok(Self::I8),
            json::Accessor::UNSIGNED_BYTE => Ok(Self::U8),
            json::Accessor::SHORT => Ok(Self::I16),
            json::Accessor::UNSIGNED_SHORT => Ok(Self::U16),
            json::Accessor::UNSIGNED_INT => Ok(Self::U32),
            json::Accessor::FLOAT => Ok(Self::F32),
            _ => fail!("{code} is not a component type"),
        }
    }

    /// How many bytes one takes.
    #[inline]
    fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::U32 | Self::F32 => 4,
        }
    }

    /// The number at the start of some bytes, which are little-endian.
    #[inline]
    fn decode(self, bytes: &[u8]) -> f64 {
        match self {
            Self::I8 => f64::from(bytes[0] as i8),
            Self::U8 => f64::from(bytes[0]),
            Self::I16 => f64::from(i16::from_le_bytes([bytes[0], bytes[1]])),
            Self::U16 => f64::from(u16::from_le_bytes([bytes[0], bytes[1]])),
            Self::U32 => f64::from(u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]])),
            Self::F32 => f64::from(f32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]])),
        }
    }

    /// An integer as a fraction of its type's largest value. A signed type has one more value below zero than above
    /// it, so both −128 and −127 stand for −1.
    #[inline]
    fn normalize(self, value: f64) -> f64 {
        let largest = match self {
            Self::I8 => f64::from(i8::MAX),
            Self::U8 => f64::from(u8::MAX),
            Self::I16 => f64::from(i16::MAX),
            Self::U16 => f64::from(u16::MAX),
            Self::U32 => f64::from(u32::MAX),
            Self::F32 => return value,
        };
        (value / largest).max(-1.0)
    }
}

/// How one element is stored.
#[derive(Clone, Copy)]
struct ElementType {
    component: Component,
    /// How many components it has, from 1 to 4.
    width: usize,
    /// Whether integers stand for fractions of their type's largest value.
    normalized: bool,
}

impl ElementType {
    /// The type of an accessor's elements. It is an error if they are matrices, or their components' code is unknown.
    fn of(accessor: &json::Accessor) -> Result<Self> {
        let width = width_of(accessor)?;
        let component = Component::from_code(accessor.component_type)?;
        Ok(Self { component, width, normalized: accessor.normalized })
    }

    /// How many bytes an element takes.
    fn size(self) -> usize {
        self.width * self.component.size()
    }

    /// The element at the start of some bytes.
    #[inline]
    fn decode(self, bytes: &[u8]) -> DVec4 {
        let mut element = DEFAULT_COMPONENTS;
        for axis in 0..self.width {
            let value = self.component.decode(&bytes[axis * self.component.size()..]);
            element[axis] = if self.normalized { self.component.normalize(value) } else { value };
        }
        element
    }
}

/// How many components each of an accessor's elements has.
fn width_of(accessor: &json::Accessor) -> Result<usize> {
    match accessor.kind.as_str() {
        "SCALAR" => Ok(1),
        "VEC2" => Ok(2),
        "VEC3" => Ok(3),
        "VEC4" => Ok(4),
        _ => fail!("its type is not a scalar or a vector"),
    }
}

/// Reads the accessor with this index. Each element is filled out to four components, and `convert` makes of it what
/// the caller wants to keep.
pub(super) fn read_accessor<T: Clone>(
    document: &Document,
    index: usize,
    convert: impl Fn(DVec4) -> T,
) -> Result<Vec<T>> {
    let accessor = item(&document.root.accessors, index, "accessor")?;
    let in_accessor = |error: Error| error.at(format!("accessor {index}"));

    let mut values = read_dense(document, accessor, &convert).map_err(in_accessor)?;
    if let Some(sparse) = &accessor.sparse {
        apply_sparse(document, accessor, sparse, &convert, &mut values).map_err(in_accessor)?;
    }
    Ok(values)
}

/// An accessor's elements, before those that its `sparse` part lists are replaced.
fn read_dense<T: Clone>(
    document: &Document,
    accessor: &json::Accessor,
    convert: impl Fn(DVec4) -> T,
) -> Result<Vec<T>> {
    let count = accessor.count;
    if let Some(view) = accessor.buffer_view {
        let elements = elements_in_view(document, view, accessor.byte_offset, count, ElementType::of(accessor)?)?;
        return Ok(elements.map(convert).collect());
    }

    // Without a view, every component that an element has is zero.
    let zero = if width_of(accessor)? == 4 { DVec4::ZERO } else { DEFAULT_COMPONENTS };
    ensure!(
        count <= MAX_ELEMENTS_WITHOUT_BUFFER,
        "it counts {count} elements, but has no buffer: the limit for that is {MAX_ELEMENTS_WITHOUT_BUFFER}"
    );
    Ok(vec![convert(zero); count])
}

/// Replaces the elements that a sparse accessor lists. Such an accessor has two more arrays of one length: the indices
/// of the elements that differ from `values`, and what they are to be.
fn apply_sparse<T>(
    document: &Document,
    accessor: &json::Accessor,
    sparse: &json::Sparse,
    convert: impl Fn(DVec4) -> T,
    values: &mut [T],
) -> Result<()> {
    let in_list = |list: &json::SparseList, element_type: ElementType| {
        elements_in_view(document, list.buffer_view, list.byte_offset, sparse.count, element_type)
    };
    let index_component = Component::from_code(sparse.indices.component_type)?;
    let indices = in_list(&sparse.indices, ElementType { component: index_component, width: 1, normalized: false })?;
    let replacements = in_list(&sparse.values, ElementType::of(accessor)?)?;

    for (index, replacement) in indices.zip(replacements) {
        let index = check_index(index.x, values.len())?;
        values[index as usize] = convert(replacement);
    }
    Ok(())
}

/// The `count` elements that start `offset` bytes into a buffer view.
fn elements_in_view(
    document: &Document,
    view: usize,
    offset: usize,
    count: usize,
    element_type: ElementType,
) -> Result<impl Iterator<Item = DVec4>> {
    // An offset past the end leaves no bytes. With no stride, or one that is too short, the elements are end to end.
    let bytes = document.view_bytes(view)?.get(offset..).unwrap_or_default();
    let size = element_type.size();
    let stride = document.root.buffer_views[view].byte_stride.unwrap_or(size).max(size);

    // The last element needs only its own size, and not a whole stride.
    let room = if bytes.len() < size { 0 } else { 1 + (bytes.len() - size) / stride };
    ensure!(count <= room, "it counts {count} elements, but buffer view {view} has room for {room}");

    Ok(bytes.chunks(stride).take(count).map(move |element| element_type.decode(element)))
}
