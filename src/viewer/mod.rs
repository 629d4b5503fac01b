//! The viewer, written on [`crate::window`]'s callbacks as any program would be.
//!
//! It has four layers, and each uses only those before it.
//!
//! *State.* The [`workspace`] holds the scene as the user has it, with its [`history`], and moves its camera by
//! [`navigate`]. The [`tools`] say what a click does, and hold the [`comparison`]. The [`opener`] loads files as a
//! [`job`], finds them in [`folders`], and has a [`watcher`] on them. The [`render_thread`] takes a request for a
//! [`picture`] from its [`mailbox`], and draws it as finely as its [`pacing`] allows. [`interface`] is what the overlay
//! has open, and [`state`] gathers all of these.
//!
//! *Commands.* A [`command`] is something that the user asks for, and [`keys`] gives each key's. [`actions`] carries
//! them out, with the help of [`choices`], [`opening`], [`screenshot`] and [`shell_command`].
//!
//! *Overlay.* The [`overlay`] draws widgets over the picture, and turns them into commands and typed edits.
//!
//! *Callbacks.* [`app`] receives the window's events, and [`mouse`] tells clicks from drags.
//!
//! Why so: a callback only changes the state, and then says which picture is wanted. Another thread draws that,
//! roughly at first and then in full. So the window answers at once, however heavy the scene is.

mod actions;
mod app;
mod choices;
mod command;
mod comparison;
mod folders;
mod history;
mod interface;
mod job;
mod keys;
mod mailbox;
mod mouse;
mod navigate;
mod opener;
mod opening;
mod overlay;
mod pacing;
mod picture;
mod render_thread;
mod screenshot;
mod shell_command;
mod state;
mod tools;
mod watcher;
mod workspace;

#[cfg(test)]
mod tests;

pub(crate) use app::Viewer;
pub(crate) use state::Settings;
