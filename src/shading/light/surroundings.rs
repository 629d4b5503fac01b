//! What an environment is made of: a panorama, a cube map, a sky or a studio.
//!
//! Directions here are in the environment's own space, in which y is up.
//!
//! The code works on sixteen points at once, one in each *lane* of a vector: see [`crate::simd`].

use super::air::Air;
use super::cube::CUBE_FACES;
use super::studio::studio_radiance;
use crate::color::Gamma;
use crate::scene::Image;
use crate::scene::image::{AlphaUse, Mipmap, RadianceMap};
use crate::scene::texture::Wrap;
use crate::shading::texture::{bilinear_in_radiance_strip, bilinear_in_strip};
use crate::simd::*;
use glam::Vec3;
use std::f32::consts::{PI, TAU};
use std::sync::Arc;

/// Where the colour of a direction comes from.
pub(super) enum Surroundings {
    /// One picture of all directions, by longitude and latitude.
    Panorama(Picture),
    /// The six faces lie one above the other, with the first at the top.
    Cube(Picture),
    /// A formula for the open air, which needs no picture.
    Sky(Sky),
    /// A formula for a room with lamps.
    Studio,
}

/// A picture of surroundings, in the form that suits its range of light.
pub(super) enum Picture {
    /// It is no brighter than white. Only the largest level of the mipmap is read.
    Ordinary(Arc<Mipmap>),
    HighRange(Arc<RadianceMap>),
}

/// A clear sky over plain land.
#[derive(Clone, PartialEq)]
pub(super) struct Sky {
    /// The colours above the horizon.
    pub air: Air,
    /// The colour of the land.
    pub nadir: Vec3,
    /// The unit direction towards the sun, in the environment's own space.
    pub sun: Option<Vec3>,
}

impl Surroundings {
    /// The light that comes from some unit directions.
    #[simd]
    pub fn radiance<S: Simd>(&self, _simd: S, direction: Vec3s<S>) -> Vec3s<S> {
        match self {
            Self::Panorama(picture) => panorama_lookup(picture, direction),
            Self::Cube(faces) => cube_map_lookup(faces, direction),
            Self::Sky(sky) => sky.color(direction),
            Self::Studio => studio_radiance(direction),
        }
    }

    /// How many pixels its picture has. A formula has none.
    pub fn pixel_count(&self) -> usize {
        let (Self::Panorama(picture) | Self::Cube(picture)) = self else { return 0 };
        let [width, height] = match picture {
            Picture::Ordinary(mipmap) => mipmap.size,
            Picture::HighRange(map) => map.size,
        };
        width as usize * height as usize
    }
}

impl Picture {
    /// Readies a picture that has been loaded. `gamma` decodes it, unless it is of high dynamic range.
    pub fn new(image: &Image, gamma: Gamma) -> Self {
        match image.radiance_map() {
            Some(map) => Self::HighRange(map),
            None => Self::Ordinary(image.mipmap(gamma, AlphaUse::Ignored)),
        }
    }

    /// Bilinear filtering in one of `count` parts of the picture, which lie one above the other. `index` counts them
    /// from the bottom, `uv` runs from 0 to 1 within the part, and `wrap` says what lies beyond it along each axis.
    #[inline(always)]
    fn bilinear<S: Simd>(&self, count: i32, index: I32s<S>, uv: Vec2s<S>, wrap: [Wrap; 2]) -> Vec3s<S> {
        match self {
            Self::Ordinary(mipmap) => bilinear_in_strip(mipmap, count, index, uv, wrap),
            Self::HighRange(map) => bilinear_in_radiance_strip(map, count, index, uv, wrap),
        }
    }
}

/// The colour of a panorama in some directions. It has the longitude across it, with −z in the middle, and the latitude
/// up it.
#[inline(always)]
fn panorama_lookup<S: Simd>(picture: &Picture, direction: Vec3s<S>) -> Vec3s<S> {
    let Vec3s { x, y, z } = direction;
    let longitude = atan2(x, -z);
    let latitude = atan2(y, x.mul_add(x, z * z).sqrt());

    // The longitude runs from −π to π and the latitude from −π/2 to π/2. Both are taken to the range from 0 to 1.
    let uv = Vec2s::new(longitude.mul_add(1.0 / TAU, 0.5), latitude.mul_add(1.0 / PI, 0.5));

    // Read it as the only picture of a strip of one. It joins up from side to side, but not over the poles.
    picture.bilinear(1, splat_int(x.simd, 0), uv, [Wrap::Repeat, Wrap::Clamp])
}

/// The colour of a cube map in some directions. `faces` is a strip of six pictures, with the first at the top.
///
/// Dividing a direction by its largest component puts it on the surface of the cube from −1 to 1. Halving its
/// coordinates on that face, and adding ½, gives u and v.
#[inline(always)]
fn cube_map_lookup<S: Simd>(faces: &Picture, direction: Vec3s<S>) -> Vec3s<S> {
    const COUNT: i32 = CUBE_FACES.len() as i32;
    let simd = direction.x.simd;
    let scale = splat(simd, 0.5) / direction.abs().max_element();

    // Try each face. A lane keeps the coordinates on the face that it meets, and that face's place in the strip. The
    // face's `right` and `up` are the directions in which its u and v grow.
    let mut from_bottom = splat_int(simd, 0);
    let mut uv = Vec2s::zero(simd);
    for (index, face) in (0..).zip(&CUBE_FACES) {
        let is_met = face.is_met_by(direction);
        let u = direction.dot3(face.right).mul_add(scale, 0.5);
        let v = direction.dot3(face.up).mul_add(scale, 0.5);
        uv = select(is_met, Vec2s::new(u, v), uv);
        from_bottom = select(is_met, splat_int(simd, COUNT - 1 - index), from_bottom);
    }
    faces.bilinear(COUNT, from_bottom, uv, [Wrap::Clamp; 2])
}

impl Sky {
    /// The land is in its full colour from this far below the horizon, as the sine of the angle.
    const LAND_FADE: f32 = 1.0 / 6.0;
    /// A warm white, in linear light.
    const SUN_COLOR: Vec3 = Vec3::new(1.0, 0.86, 0.64);
    /// The sun's disc falls off as the cosine of the angle from it to this power, which halves it at 1.5°.
    const DISC_EXPONENT: f32 = 2000.0;
    /// The middle of the disc is this many times as bright as the sun's colour.
    const DISC_BRIGHTNESS: f32 = 6.0;
    /// The halo falls off by this power, which halves it at about 11°.
    const HALO_EXPONENT: f32 = 40.0;
    /// The middle of the halo has this share of the sun's colour.
    const HALO_BRIGHTNESS: f32 = 0.3;
    /// The sun is gone at 1 / this below the horizon, as the sine of the angle.
    const SUNSET_STEEPNESS: f32 = 40.0;

    /// The colour of the sky in a direction of unit length: hazy towards the horizon, with land below it.
    #[inline(always)]
    fn color<S: Simd>(&self, direction: Vec3s<S>) -> Vec3s<S> {
        let simd = direction.x.simd;
        let height = direction.y;

        let air = self.air.color(height);
        let color = air.lerp(Vec3s::splat(simd, self.nadir), smoothstep(height * (-1.0 / Self::LAND_FADE)));
        let Some(sun) = self.sun else { return color };

        // The sun is a small bright disc in a wide faint halo, and the land cuts off both.
        let cosine = direction.dot3(sun);
        let disc = pow(cosine, Self::DISC_EXPONENT) * Self::DISC_BRIGHTNESS;
        let halo = pow(cosine, Self::HALO_EXPONENT) * Self::HALO_BRIGHTNESS;
        let above_land = smoothstep(height.mul_add(Self::SUNSET_STEEPNESS, 1.0));
        Vec3s::splat(simd, Self::SUN_COLOR).mul_add((disc + halo) * above_land, color)
    }
}
