//! Wavefront's material libraries, which OBJ files refer to. See Ramey, Rose and Tyerman, "Material Library File
//! (.mtl)", in *File Formats, Version 4.2*, Alias|Wavefront, 1995.
//!
//! A material is a list of the terms of Phong's lighting model, so nearly every statement sets one field of ours:
//!
//! ```text
//! newmtl brick                 # starts a material
//! Ka 0.2 0.1 0.1               # the ambient, diffuse and specular colours
//! Kd 0.8 0.4 0.3
//! Ks 0.1 0.1 0.1
//! Ns 20                        # the specular exponent
//! d 1                          # the opacity, which Wavefront calls "dissolve"
//! map_Kd -s 4 4 brick.png      # a picture that multiplies Kd, repeated four times each way
//! ```
//!
//! 1. [`library`] finds the libraries that an OBJ file names, and its materials in them;
//! 2. [`mod@read`] reads one library;
//! 3. [`map`] reads a statement that names a texture, and [`illumination`] applies the statement `illum`;
//! 4. [`mod@write`] writes a scene's materials and their pictures.
//!
//! Nothing in a library is an error. A model is worth seeing without its materials, so each fault is only a warning.

mod illumination;
mod library;
mod map;
mod read;
mod write;

pub(super) use library::find_materials;
pub(super) use write::{losses, material_name, write_library};
