//! From samples of light to finished pixels, one tile at a time, while the tile is still in the cache.
//!
//! - [`block`] has the rectangles of samples that engines work in;
//! - [`tile`] shares a picture among the cores;
//! - [`camera`] goes between render space and the samples;
//! - [`samples`] holds a tile's samples, as floats;
//! - [`outline`] draws silhouettes and creases on them;
//! - [`eye_dome`] shades them by their depths, for point clouds;
//! - [`filter`] makes one pixel of many samples;
//! - [`tone`] brings light into the range of a screen, and encodes it;
//! - [`matte`] puts a background behind what has been brought into range;
//! - [`settings`] is the film as a whole: how many samples, which filter, what exposure;
//! - [`film_tile`] is what an engine draws on. It gives pixels of eight bits, or of floats.
//!
//! In *screen space*, x and y count samples from the top left corner. Its z is the *depth*, and that is reversed: 1 on
//! the near plane and 0 on the far one, so the greater depth is the nearer. Perspective crowds distant depths
//! together, and floats are densest near 0, so this way round the two make up for each other. See Paul Upchurch and
//! Mathieu Desbrun, "Tightening the Precision of Perspective Rendering", Journal of Graphics Tools, 2012.

mod block;
mod camera;
mod eye_dome;
mod film_tile;
mod filter;
mod matte;
mod outline;
mod samples;
mod settings;
mod tile;
mod tone;

pub(crate) use block::{BLOCK, BLOCKS, Block, Region, TILE, lane_columns, lane_rows};
pub(crate) use camera::{CameraTransform, screen_from_clip};
pub(crate) use eye_dome::EyeDome;
pub(crate) use film_tile::{FilmPixel, FilmTile};
pub(crate) use matte::Matte;
pub(crate) use outline::Outline;
pub(crate) use samples::SampleBlock;
pub(crate) use settings::Film;
pub(crate) use tile::{Tile, for_each_tile};
pub(crate) use tone::{Pixels, Tone};
