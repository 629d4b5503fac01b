//! *Point clouds*, which scanners make: points with no faces between them. Besides a position and perhaps a colour and
//! a normal, each point may have *properties*, such as the intensity of its echo.
//!
//! 1. [`columns`] makes a cloud of named lists of numbers, which is what [`table`] finds in a text, and [`pcd`] in a
//!    file of the Point Cloud Library. [`fields`] cuts the lines of the first, [`naming`] tells what its columns are,
//!    and [`lzf`] expands the second;
//! 2. [`las`] reads the format of surveys from the air. [`las_header`] has what comes before its points, and `laz`
//!    expands them if they are compressed;
//! 3. [`model`] makes a model of any cloud, and [`coloring`] colours that by a property.

mod coloring;
mod columns;
mod fields;
pub(super) mod las;
mod las_header;
#[cfg(feature = "laz")]
mod laz;
mod lzf;
mod model;
mod naming;
pub(super) mod pcd;
mod table;

pub(super) use model::model_of_cloud;
pub(super) use table::{looks_like_table, read_table};
