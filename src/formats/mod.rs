//! From bytes to models and pictures, and back. Each format has a file or a folder, with its reader beside its
//! writer. Its opening comment shows a small example, and names its specification.
//!
//! The formats of models, from the simplest:
//!
//! 1. [`off`]: a list of vertices, and a list of faces that name them by index. Read this one first;
//! 2. [`stl`]: triangles that share nothing, as text or binary;
//! 3. [`obj`], with its materials in [`mtl`]: separate lists of positions, texture coordinates and normals;
//! 4. [`ply`]: records whose layout the file's own header describes;
//! 5. [`gltf`]: a whole scene, with a hierarchy, cameras, lights and animation.
//!
//! The way in:
//!
//! 6. [`mod@format`] tells a file's format from its content, or failing that from its [`mod@extension`];
//! 7. [`import`] calls that format's reader;
//! 8. the reader takes the file apart, with [`text`] if it is text, and checks its numbers with [`values`];
//! 9. [`model`] makes a node of the scene from what the reader found.
//!
//! The way out:
//!
//! 10. [`export`] calls the writer of the format that is asked for;
//! 11. [`export_scene`] gives the writers of OBJ, PLY and STL each mesh in its place in the world, and
//!     [`export_material`] tells what a file can hold of the materials. The writer of GLB keeps the hierarchy.
//!
//! Pictures, and the disk:
//!
//! 12. [`picture`] decodes and encodes still pictures, and [`movie`] encodes moving ones. `ktx2` and `openexr`
//!     read the two formats that are cargo features, and [`radiance`], [`tga`] and [`tiff_colors`] the many variants
//!     of theirs;
//! 13. [`footprint`] holds a picture to the limits, and [`decoders`] keeps another crate's panic from ending the load;
//! 14. [`files`] finds, reads and safely replaces files, and [`builtin`] has those that are part of the program;
//! 15. [`listing`] finds the scenes and the models in a folder;
//! 16. [`frame_file`] has the library's methods that open and save a picture.
//!
//! Why so: a reader knows only its format's syntax. It leaves the polygons as the file gives them, and what every
//! format needs, such as making normals and splitting by material, is done once for all of them. A reader trusts
//! nothing: it compares a count with the file's length before it reads so many, and checks each index. What it cannot
//! use gets a warning, and what it cannot understand gets an error that names the place.
//!
//! To add a format, give it a module here, a variant and its signs in [`mod@format`], and a line in [`import`]. If it
//! has a writer, that gets a line in [`export`].

mod back_to_back;
pub(crate) mod builtin;
mod decoders;
pub(crate) mod export;
mod export_material;
mod export_scene;
mod extension;
pub(crate) mod files;
mod footprint;
mod format;
mod frame_file;
mod gltf;
mod habits;
mod hierarchy;
mod import;
mod invisible;
#[cfg(feature = "ktx2")]
mod ktx2;
pub(crate) mod listing;
mod model;
pub(crate) mod movie;
mod mtl;
mod obj;
mod off;
#[cfg(feature = "exr")]
mod openexr;
pub(crate) mod picture;
mod ply;
mod primitive;
mod radiance;
mod stl;
pub(crate) mod text;
mod tga;
mod tiff_colors;
mod values;

#[cfg(test)]
mod tests;

pub(crate) use extension::extension;
pub(crate) use format::Format;
pub(crate) use import::read_model;
