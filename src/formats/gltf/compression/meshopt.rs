//! The extensions `EXT_meshopt_compression` and `KHR_meshopt_compression`, which compress one buffer view at a time.
//!
//! A view is taken as a list of *elements* of one length, the *stride*. Its compressed bytes, or *stream*, are in one
//! of three *modes*, each of which codes an element by how it differs from those before it. A *filter* may then turn
//! each element from a form that compresses well into the one that an accessor reads:
//!
//! ```text
//! stream  --mode-->  count × stride bytes  --filter-->  the view's bytes
//! ```
//!
//! The second extension only adds a filter and a newer coding, which a stream names itself. So both are read alike.

use crate::error::{Error, Result, ensure, fail, quoted};
use crate::formats::decoders::without_panic;
use crate::formats::gltf::buffers::Buffers;
use crate::formats::gltf::json::{BufferView, MeshoptStream};
use crate::memory;
use meshoptimizer_rs::{Limits, Workspace, codec};
use rayon::prelude::*;

/// All of a file's streams together may expand into no more bytes than this. The file's length does not limit them,
/// since any number of views can share one stream.
const MAX_EXPANDED_BYTES: u64 = 4 << 30;
/// The longest element that a stream of attributes can have, in bytes.
const MAX_STRIDE: usize = 256;

/// What a stream's elements are.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    /// Any values, such as vertices or keyframes. Each byte is coded by its change since the element before.
    Attributes,
    /// Indices, three to a triangle. Most triangles are coded as an edge of a recent one, and one more vertex.
    Triangles,
    /// Indices in any other order.
    Indices,
}

/// The form in which the elements of a stream of attributes are stored.
#[derive(Clone, Copy, PartialEq)]
enum Filter {
    /// They are as an accessor reads them.
    None,
    /// Each is a unit vector, as two coordinates on an octahedron that has been unfolded into a square.
    Octahedral,
    /// Each is a unit quaternion without its largest component, which follows from the other three.
    Quaternion,
    /// Each float is a whole number of 24 bits, and the power of two that multiplies it.
    Exponential,
    /// Each is a colour, as a brightness and two differences of hue.
    Color,
}

/// A view whose description has been checked, and that is ready to be expanded.
struct CompressedView<'a> {
    /// The view's index in the file.
    index: usize,
    /// The compressed bytes.
    stream: &'a [u8],
    /// What the elements are.
    mode: Mode,
    /// The form in which they are stored.
    filter: Filter,
    /// How many elements there are.
    count: usize,
    /// How many bytes each takes.
    stride: usize,
}

/// Expands each compressed view into a new buffer, and makes it a plain view of that.
pub(in crate::formats::gltf) fn expand_meshopt_views(views: &mut [BufferView], buffers: &mut Buffers) -> Result<()> {
    let in_view = |error: Error, index: usize| error.at(format!("buffer view {index}"));

    // Check every description, and the sum of the lengths, before anything is expanded.
    let mut compressed = Vec::new();
    let mut total_bytes: u64 = 0;
    for (index, view) in views.iter().enumerate() {
        if let Some(given) = view.meshopt_stream() {
            total_bytes = total_bytes.saturating_add(view.byte_length as u64);
            check_total(total_bytes).map_err(|error| in_view(error, index))?;
            let checked = CompressedView::new(index, view.byte_length, given, buffers);
            compressed.push(checked.map_err(|error| in_view(error, index))?);
        }
    }
    memory::check(total_bytes, "the compressed buffer views")?;

    let outcomes: Vec<_> = compressed.into_par_iter().map(|view| (view.index, view.expand())).collect();

    // A view keeps its own stride, which is the one that its accessors step by.
    for (index, outcome) in outcomes {
        let bytes = outcome.map_err(|error| in_view(error, index))?;
        views[index] = BufferView { byte_stride: views[index].byte_stride, ..buffers.add(bytes) };
    }
    Ok(())
}

/// Refuses streams that together expand into too many bytes.
fn check_total(bytes: u64) -> Result<()> {
    ensure!(
        bytes <= MAX_EXPANDED_BYTES,
        "the compressed views would expand to {bytes} bytes, more than the limit of {MAX_EXPANDED_BYTES}"
    );
    Ok(())
}

impl<'a> CompressedView<'a> {
    /// Finds the stream of the view with this `index`, which declares `length` bytes, and checks what is said of it.
    fn new(index: usize, length: usize, given: &MeshoptStream, buffers: &'a Buffers) -> Result<Self> {
        let count = given.count;
        let stride = given.byte_stride;
        ensure!(
            count.checked_mul(stride) == Some(length),
            "it should have {length} bytes, but its meshopt stream counts {count} elements of {stride}"
        );

        let mode = Mode::named(&given.mode)?;
        let filter = Filter::named(given.filter.as_deref().unwrap_or("NONE"))?;
        ensure!(mode == Mode::Attributes || filter == Filter::None, "a meshopt stream of indices can have no filter");
        ensure!(mode != Mode::Triangles || count.is_multiple_of(3), "{count} indices do not make whole triangles");
        ensure!(
            mode.allows(stride) && filter.allows(stride),
            "the mode and filter of its meshopt stream do not allow a stride of {stride}"
        );

        let Some(stream) = buffers.range(given.buffer, given.byte_offset, given.byte_length)? else {
            fail!("its meshopt stream runs past the end of buffer {}", given.buffer);
        };
        Ok(Self { index, stream, mode, filter, count, stride })
    }

    /// The view's plain bytes.
    fn expand(&self) -> Result<Vec<u8>> {
        without_panic("its meshopt stream", || {
            self.decode().map_err(|error| Error::new(format!("its meshopt stream is broken: {error}")))
        })
    }

    /// Decodes the stream, and undoes its filter. The decoder of each mode makes sure that the stream is long enough
    /// for so many elements before it allocates them.
    fn decode(&self) -> std::result::Result<Vec<u8>, meshoptimizer_rs::Error> {
        let Self { stream, count, stride, .. } = *self;

        // The workspace holds the crate's own limit on memory, which is lower than the one that we have applied.
        let workspace = &mut Workspace::new(Limits { max_bytes: usize::MAX, ..Limits::default() });
        let mut bytes = match self.mode {
            Mode::Attributes => codec::decode_vertex_buffer(count, stride, stream, workspace)?,
            Mode::Triangles => codec::decode_index_buffer(count, stride, stream, workspace)?,
            Mode::Indices => codec::decode_index_sequence(count, stride, stream, workspace)?,
        };

        match self.filter {
            Filter::None => {}
            Filter::Octahedral => codec::decode_filter_oct(&mut bytes, count, stride, workspace)?,
            Filter::Quaternion => codec::decode_filter_quat(&mut bytes, count, stride, workspace)?,
            Filter::Exponential => codec::decode_filter_exp(&mut bytes, count, stride, workspace)?,
            Filter::Color => codec::decode_filter_color(&mut bytes, count, stride, workspace)?,
        }
        Ok(bytes)
    }
}

impl Mode {
    /// The mode that has this name in the JSON.
    fn named(name: &str) -> Result<Self> {
        match name {
            "ATTRIBUTES" => Ok(Self::Attributes),
            "TRIANGLES" => Ok(Self::Triangles),
            "INDICES" => Ok(Self::Indices),
            _ => fail!("{} is not a mode of meshopt", quoted(name)),
        }
    }

    /// Whether an element can have so many bytes. Attributes are coded four bytes at a time, and an index has 16 or 32
    /// bits.
    fn allows(self, stride: usize) -> bool {
        match self {
            Self::Attributes => (1..=MAX_STRIDE).contains(&stride) && stride.is_multiple_of(4),
            Self::Triangles | Self::Indices => matches!(stride, 2 | 4),
        }
    }
}

impl Filter {
    /// The filter that has this name in the JSON.
    fn named(name: &str) -> Result<Self> {
        match name {
            "NONE" => Ok(Self::None),
            "OCTAHEDRAL" => Ok(Self::Octahedral),
            "QUATERNION" => Ok(Self::Quaternion),
            "EXPONENTIAL" => Ok(Self::Exponential),
            "COLOR" => Ok(Self::Color),
            _ => fail!("{} is not a filter of meshopt", quoted(name)),
        }
    }

    /// Whether an element can have so many bytes. A vector or a colour has four components of 8 or 16 bits, and a
    /// quaternion has four of 16.
    fn allows(self, stride: usize) -> bool {
        match self {
            Self::None | Self::Exponential => true,
            Self::Octahedral | Self::Color => matches!(stride, 4 | 8),
            Self::Quaternion => stride == 8,
        }
    }
}
