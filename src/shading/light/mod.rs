//! The light that arrives at a point, and the light that arrives from no surface at all.
//!
//! - [`cube`] is the six faces of a cube map, which shadow maps and environments both use;
//! - [`shadow`] has the maps that tell how much of a light a point can see;
//! - [`source`] is a point, directional or spot light;
//! - [`air`] is the colour of a clear sky;
//! - [`fog`] dims what is distant;
//! - [`surroundings`] are what is seen in each direction, far away: a picture, a sky, or the [`studio`];
//! - [`prefiltered`] blurs them for every roughness, on an [`octahedral`] map and by summing [`clusters`] of
//!   directions, and [`recent`] keeps the result;
//! - [`environment`] turns both into a scene, as its background, its reflections and a source of its light;
//! - [`occlusion`] tells how much of the light from all round reaches a point that the camera sees;
//! - [`backdrop`] is what the rasterizer shows through glass;
//! - [`background`] is what a picture shows where there is nothing;
//! - [`lighting`] is all of these together, for one picture.

mod air;
mod backdrop;
mod background;
mod clusters;
mod cube;
mod environment;
mod fog;
mod lighting;
mod occlusion;
mod octahedral;
mod prefiltered;
mod recent;
mod shadow;
mod source;
mod studio;
mod surroundings;

pub(crate) use backdrop::Backdrop;
pub(crate) use background::Background;
pub(crate) use cube::{CUBE_FACES, CubeFace};
pub(crate) use environment::EnvironmentMap;
pub(crate) use fog::{Fog, FogColor};
pub(crate) use lighting::{ArrivingLight, FacingAway, Lighting, Shadows};
pub(crate) use occlusion::{MapView, NO_SURFACE, OcclusionMap};
pub(crate) use shadow::{
    FILTER_REACH, PAGE_SIDE, PageCasters, PageWindow, ROOT_SIDE, ShadowFace, ShadowMap, TexelSize,
};
pub(crate) use source::{IncidentLight, PreparedLight, Spot};
