//! From bytes to models and pictures, and back. Each format has a file or a folder, with its reader beside its
//! writer. Its opening comment shows a small example, and names its specification.
//!
//! The formats of models, from the simplest:
//!
//! 1. [`off`]: a list of vertices, and a list of faces that name them by index. Read this one first;
//! 2. [`stl`]: triangles that share nothing, as text or binary;
//! 3. [`obj`], with its materials in [`mtl`]: separate lists of positions, texture coordinates and normals;
//! 4. [`ply`]: records whose layout the file's own header describes;
//! 5. [`cloud`]: points with no faces, as tables of text, PCD, LAS or LAZ;
//! 6. [`three_mf`]: objects to be printed, as [`xml`] in an [`archive`];
//! 7. [`gltf`]: a whole scene, with a hierarchy, cameras, lights and animation;
//! 8. [`collada`] and `fbx`: two older formats for whole scenes.
//!
//! The way in:
//!
//! 9. [`mod@format`] tells a file's format from its content, or failing that from its [`mod@extension`], and
//!    [`foreign`] names those that we do not read;
//! 10. [`import`] calls that format's reader. In an archive, [`download`] first chooses the model;
//! 11. the reader takes the file apart, with [`text`], or with [`record`] and [`scalar`]. It checks its numbers with
//!     [`values`], and allows for the [`habits`] of exporters;
//! 12. [`corner_colors`], [`skinning`], [`property`] and [`camera`] help with what several formats have;
//! 13. [`model`] makes each mesh into a [`primitive`] for each material. [`back_to_back`] and [`invisible`] mend those
//!     that would look wrong, and [`hierarchy`] puts them in their places.
//!
//! The way out:
//!
//! 14. [`export`] calls the writer of the format that is asked for;
//! 15. [`export_scene`] gives the writers of OBJ, PLY, STL and 3MF each mesh in its place in the world, and
//!     [`export_material`] tells what a file can hold of the materials. The writer of GLB keeps the hierarchy.
//!
//! Pictures, and the disk:
//!
//! 16. [`picture`] decodes and encodes still pictures, and [`movie`] encodes moving ones. `ktx2` and `openexr`
//!     read the two formats that are cargo features, and [`radiance`], [`tga`] and [`tiff_colors`] the many variants
//!     of theirs;
//! 17. [`footprint`] holds a picture to the limits, and [`decoders`] keeps another crate's panic from ending the load;
//! 18. [`files`] finds, reads and safely replaces files, and [`builtin`] has those that are part of the program;
//! 19. [`listing`] finds the scenes and the models in a folder;
//! 20. [`frame_file`] has the library's methods that open and save a picture.
//!
//! Why so: a reader knows only its format's syntax. It leaves the polygons as the file gives them, and what every
//! format needs, such as making normals and splitting by material, is done once for all of them. A reader trusts
//! nothing: it compares a count with the file's length before it reads so many, and checks each index. What it cannot
//! use gets a warning, and what it cannot understand gets an error that names the place.
//!
//! To add a format, give it a module here, a variant and its signs in [`mod@format`], and a line in [`import`]. If it
//! has a writer, that gets a line in [`export`].

mod archive;
mod back_to_back;
pub(crate) mod builtin;
mod camera;
mod cloud;
mod collada;
mod corner_colors;
mod decoders;
mod download;
pub(crate) mod export;
mod export_material;
mod export_scene;
mod extension;
#[cfg(feature = "fbx")]
mod fbx;
pub(crate) mod files;
mod footprint;
mod foreign;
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
mod property;
mod radiance;
mod record;
mod scalar;
mod skinning;
mod stl;
pub(crate) mod text;
mod tga;
mod three_mf;
mod tiff_colors;
mod values;
mod xml;

#[cfg(test)]
mod tests;

pub(crate) use extension::extension;
pub(crate) use format::Format;
pub(crate) use import::read_model;
