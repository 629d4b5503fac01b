//! The one way in: a scene and a camera, and out comes a frame. The window and every command draw through here.
//!
//! - [`quality`] says how good a picture is wanted;
//! - [`layout`] puts several pictures in one frame;
//! - [`sheets`] parts a label from the wall that it shares a mesh with;
//! - [`caps`] closes the solids that a section cuts;
//! - [`shadows`] takes a shadow map for each light;
//! - [`footprint`] refuses a scene that there is not the memory to draw;
//! - [`prepared`] holds what can be worked out before the camera is known;
//! - [`engine`] is the one loop over the tiles, and each engine's place in it;
//! - [`settings`] says what one pass of an engine is to draw, and [`lighting`] works out its light;
//! - [`pass`] sets the engines up for that;
//! - [`occlusion`] finds a view's ambient occlusion from its depths;
//! - [`backdrop`] draws what shows through the rasterizer's glass;
//! - [`capture`] takes cube maps of the scene, for materials that mirror it;
//! - [`legend`] draws the key to a point cloud's colours;
//! - [`renderer`] does all of that for a whole frame.

mod backdrop;
mod caps;
mod capture;
mod engine;
mod footprint;
pub(crate) mod layout;
mod legend;
mod lighting;
mod occlusion;
mod pass;
mod prepared;
mod quality;
mod renderer;
mod settings;
mod shadows;
mod sheets;

#[cfg(test)]
mod tests;

pub(crate) use quality::Quality;
pub(crate) use renderer::Renderer;
