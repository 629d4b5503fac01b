//! The Object File Format. It is defined in the manual of Geomview, the Geometry Center's viewer.
//!
//! This is an indexed mesh at its plainest. Each vertex is given once, and the faces name vertices by their indices:
//!
//! ```text
//! OFF
//! 4 2 0                # the numbers of vertices, faces and edges; the last is not used
//! 0 0 0                # vertex 0: x, y and z
//! 1 0 0
//! 1 1 0
//! 0 1 0
//! 3 0 1 2              # a face with three corners, which are the vertices 0, 1 and 2
//! 3 0 2 3  255 0 0     # another, with a colour
//! ```
//!
//! Letters before `OFF` say what else a vertex has. In full, the keyword and a vertex's line are:
//!
//! ```text
//! [ST][C][N][4][n]OFF
//! x y z   [w, if 4]   [nx ny nz, if N]   [red green blue alpha, if C]   [s t, if ST]
//! ```
//!
//! After a small `n`, the number of dimensions comes before the counts. After the word `BINARY`, the same numbers
//! follow as big-endian integers and floats of 32 bits.
//!
//! 1. [`keyword`] takes the first word apart;
//! 2. [`body`] gives the numbers that follow it, whether they are text or binary;
//! 3. [`colors`] tells on which scale they give colours;
//! 4. [`mod@read`] makes a mesh of them.

mod body;
mod colors;
mod keyword;
mod read;

pub(super) use keyword::is_keyword;
pub(super) use read::read;
