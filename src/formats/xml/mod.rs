//! XML, in which 3MF and COLLADA are written. The crate `quick-xml` cuts it into tags and text.
//!
//! ```text
//! <vertex x="1" y="0">text<child/></vertex>       an *element*, with two *attributes*, some text and a child
//! ```
//!
//! 1. [`reader`] goes through the elements one at a time, and keeps none, which suits a list of a million vertices;
//! 2. [`tree`] keeps an element with all that is in it, which suits parts that refer to one another;
//! 3. [`values`] reads the numbers in either.
//!
//! A name is taken without the prefix of its namespace, so `m:color` is `color`.
//!
//! Why so: XML lets a file define *entities*, which are abbreviations that can name each other or other files. A few
//! lines of them can expand to gigabytes. No model needs any, so a file that defines one is refused.

mod reader;
mod tree;
mod values;

pub(super) use quick_xml::escape::escape;
pub(super) use reader::{Reader, Tag};
pub(super) use tree::Element;
pub(super) use values::{finite_numbers, index, integer, list, number};
