//! Pictures that serve as textures.
//!
//! - [`mipmap`] is a picture at every size, in the form that shading reads;
//! - [`radiance`] is a picture whose light may be of any brightness, as an environment's is;
//! - [`source`] is the picture as it was loaded, which makes its mipmap when that is first wanted.

mod mipmap;
mod radiance;
mod source;

pub(crate) use mipmap::{AlphaUse, Mipmap};
pub(crate) use radiance::{RadianceMap, RadianceTexels};
pub(crate) use source::{Image, Pixels};
