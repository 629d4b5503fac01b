//! The scene file: a front end that turns text into edits of the typed scene, and the typed scene back into text.
//!
//! ```text
//!   text ── parse ──▶ values ──┐
//!                              ├── revise ──▶ edits ──▶ World
//!   --set KEY=VALUE ─▶ change ─┘                          │
//!                                                         ▼
//!   text ◀── merge ── values ◀──────── spelling ──────────┘
//! ```
//!
//! The files, in the order in which to read them:
//!
//! 1. [`tidy`] forgives what people type, and [`toml_value`] makes of the TOML a tree of JSON [`value`]s.
//! 2. The [`schema`] is derived from the scene's structs, with each shape's keys merged in by [`object_schema`]. A
//!    [`field`] is what it says of one key, and [`validate`] holds values to that. What it refuses gets [`advice`],
//!    such as which of the [`homes`] of keys is the right one.
//! 3. [`table`] takes one table from values to its struct and back. A [`draft`] does so for an object, whose children
//!    and meshes stay typed.
//! 4. A [`change`] gives a key a value, and [`revise`] turns changes into edits. Loading a file is a change to each of
//!    its keys at the top.
//! 5. [`spelling`] remembers how each table was written. With it, [`merge`] writes only what differs into the file's
//!    own text, and [`paths`] keeps the names of files right.
//! 6. [`proofread`] looks for each likely [`slip`], among them [`suspect_colors`] and [`hidden_paths`] that match
//!    nothing.
//! 7. The [`document`] holds that text, and gives a fault its line and column. [`disk`] reads the files that it names,
//!    and [`staging`] makes one up for models that are opened by themselves.
//! 8. [`public_scene`] and [`public_object`] are the library's face on all this, and [`editing`] is the viewer's.
//!
//! Why so: the world is the truth, and nothing here is needed to draw it. A table passes through JSON only when one of
//! its keys is set by name, or when the scene is saved. Even then it starts from the struct, so an edit that was made
//! by other means is never lost.

mod advice;
mod change;
pub(crate) mod disk;
mod document;
mod draft;
#[cfg(feature = "window")]
mod editing;
mod field;
mod hidden_paths;
mod homes;
mod merge;
mod object_schema;
mod paths;
mod proofread;
mod public_object;
mod public_scene;
mod revise;
mod schema;
mod slip;
mod spelling;
mod staging;
mod suspect_colors;
pub(crate) mod table;
mod tidy;
mod toml_value;
mod validate;
pub(crate) mod value;

#[cfg(test)]
mod tests;

pub(crate) use change::Change;
pub(crate) use field::Field;
pub use public_object::Object;
pub use public_scene::Scene;
pub(crate) use schema::SCHEMA;
