//! What is drawn over the picture.
//!
//! 1. [`root`] draws the whole overlay once for each frame. It hands each part a [`pass`], through which the part reads
//!    the viewer's state and asks for changes.
//! 2. The [`panel`] at the left holds a section for the [`camera`], the [`lights`], the [`material`], the [`options`],
//!    the [`tree`] of objects and the tools for [`study`]. Above them are the menus of the [`models`], and under
//!    them the [`figures`] of the last frame.
//! 3. Most sections are a [`form`], which is made from the schema, with a [`control`] for each key.
//! 4. [`markers`] and [`light_markers`] are drawn in the scene's own space by a [`plotter`], and the [`divider`] of a
//!    comparison across it.
//! 5. The [`inspector`] is at the right. The [`timeline`] and the [`messages`] are at the bottom.
//! 6. The [`dialogs`] cover everything: the file [`browser`], the [`gallery`] and the help.
//!
//! [`widgets`] has the pieces that several of them share.
//!
//! Why so: egui is an immediate-mode library. A widget is a function call that both draws it and says what the user
//! did to it, so the overlay keeps almost no state, and can never show anything but what the scene is.

mod browser;
mod camera;
mod control;
mod dialogs;
mod divider;
mod figures;
mod form;
mod gallery;
mod inspector;
mod light_markers;
mod lights;
mod markers;
mod material;
mod messages;
mod models;
mod options;
mod panel;
mod pass;
mod plotter;
mod root;
mod study;
mod timeline;
mod tree;
mod widgets;

pub(super) use root::Overlay;
