//! Stanford's PLY, as in Greg Turk, "The PLY Polygon File Format", 1994. It is what most 3D scanners write.
//!
//! A file describes itself. Its header declares *elements*, each with a count and a list of typed *properties*. The
//! body then has that many records of each element, as text or in binary of either byte order.
//!
//! ```text
//! ply
//! format ascii 1.0
//! element vertex 3
//! property float x
//! property float y
//! property float z
//! element face 1
//! property list uchar int vertex_indices      a length, which is a uchar, and then so many ints
//! end_header
//! 0 0 0                                       the three vertices
//! 1 0 0
//! 0 1 0
//! 3 0 1 2                                     the face
//! ```
//!
//! 1. [`field`] has the properties whose names we know;
//! 2. [`header`] reads the declarations;
//! 3. [`body`] gives the numbers that follow, one at a time, whether they are text or binary;
//! 4. [`record`] gathers the numbers of one record under their fields;
//! 5. [`elements`] makes vertices, faces and lines of the records, and [`extras`] keeps the rest of a cloud's;
//! 6. [`mod@read`] takes a whole file through those steps.
//!
//! To write a scene:
//!
//! 7. [`sharing`] joins the vertices that a mesh repeats, so that a solid is watertight;
//! 8. [`schema`] chooses the properties, and declares them in the header;
//! 9. [`mod@write`] writes the records.
//!
//! Why so: names are compared only while the header is read. A record is then only a run of numbers, each of which
//! goes to a place that is already known, and elements that we do not know can be stepped over in the same way.

mod body;
mod elements;
mod extras;
mod field;
mod header;
mod read;
mod record;
mod schema;
mod sharing;
mod write;

pub(super) use read::read;
pub(super) use write::write;
