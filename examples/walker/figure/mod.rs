//! An astronaut, made from formulas. It is about 1.8 high, stands on y = 0, and faces +z.
//!
//! The files, in reading order:
//!
//! 1. [`joints`] is its skeleton;
//! 2. [`surface`] cuts parametric surfaces into triangles, and [`body`] puts the figure together from those;
//! 3. [`gait`] says how the joints turn in each clip;
//! 4. [`buffer`] packs arrays of numbers as glTF wants them, and [`file`](mod@file) writes the whole.
//!
//! Why so: a figure that is computed can be made with any number of triangles, so the benchmark uses it too.

mod body;
mod buffer;
mod file;
mod gait;
mod joints;
mod surface;

pub use file::to_glb;
