//! What the binary writes, and what it leaves alone.
//!
//! - [`fixtures`] has the models that these tests share.
//! - [`safety`]: no input is replaced, and a failure leaves nothing half done.
//! - `limits`: nor does an interruption, a full disk or a lack of memory.
//! - [`names`]: how outputs are named, and their formats chosen.
//! - [`pictures`], [`models`] and [`glb`]: what is written opens rightly in other programs.
//! - `desktop`: a Linux desktop learns of the program.

#[cfg(target_os = "linux")]
mod desktop;
mod fixtures;
mod glb;
#[cfg(target_os = "linux")]
mod limits;
mod models;
mod names;
mod pictures;
mod safety;
