//! Environment mapping: the surroundings are taken to be so far away that only the direction matters.
//!
//! J. F. Blinn and M. E. Newell, "Texture and Reflection in Computer Generated Images", Communications of the ACM
//! 19(10), 1976.
//!
//! The code works on sixteen directions at once, one in each *lane* of a vector: see [`crate::simd`]. A `mask` picks
//! the lanes that count. *Render space* is the world, with its origin moved near the scene.

use super::air::Air;
use super::cube::CUBE_FACES;
use super::fog::FogColor;
use crate::color::Gamma;
use crate::math::projection::upright_frame;
use crate::scene::image::Mipmap;
use crate::scene::options::Environment;
use crate::scene::texture::Wrap;
use crate::shading::texture::bilinear_in_strip;
use crate::simd::*;
use glam::{DMat3, DVec3, Mat3A, Vec3};
use std::f32::consts::{PI, TAU};
use std::sync::Arc;

/// The light that comes from far away, by its direction.
pub(crate) struct EnvironmentMap {
    source: Source,
    /// It turns directions into the map's own space, in which y is up.
    map_from_render: Mat3A,
    /// The factor for all its light.
    intensity: f32,
}

/// Where the colour of a direction comes from.
enum Source {
    /// One picture of all directions, by longitude and latitude.
    Panorama(Arc<Mipmap>),
    /// The six faces lie one above the other, with the first at the top.
    Cube(Arc<Mipmap>),
    /// A formula, which needs no picture.
    Sky(Sky),
}

/// A clear sky over plain land, in the map's own space.
struct Sky {
    /// The colours above the horizon.
    air: Air,
    /// The colour of the land.
    nadir: Vec3,
    /// The unit direction towards the sun.
    sun: Option<Vec3>,
}

impl EnvironmentMap {
    /// Prepares a scene's environment: a cube map if it has six faces, a panorama if it has one picture, and otherwise
    /// a sky. `up` is the scene's vertical, and `gamma` decodes the colours.
    pub fn new(environment: &Environment, up: DVec3, gamma: Gamma) -> Self {
        // Turn the scene's vertical to y, and then undo the environment's own turn about that. The inverse of a
        // rotation is its transpose.
        let [right, up, front] = upright_frame(up);
        let upright_from_render = DMat3::from_cols(right, up, front).transpose();
        let map_from_render = DMat3::from_rotation_y(-environment.rotate.to_radians()) * upright_from_render;

        // `faces` names the six files of a cube map. Once they are read, `image` holds them one below the other.
        let source = match &environment.image {
            Some(image) if environment.faces.is_some() => Source::Cube(image.mipmap(gamma)),
            Some(image) => Source::Panorama(image.mipmap(gamma)),
            None => Source::Sky(Sky {
                air: Air {
                    zenith: environment.zenith.linear(gamma),
                    horizon: environment.horizon.linear(gamma),
                    up: up.as_vec3(),
                },
                nadir: environment.nadir.linear(gamma),
                sun: environment.sun.map(|sun| (map_from_render * sun).normalize_or_zero().as_vec3()),
            }),
        };
        Self { source, map_from_render: map_from_render.as_mat3().into(), intensity: environment.intensity as f32 }
    }

    /// A cube map whose faces lie along the axes of render space.
    pub fn cube(faces: Arc<Mipmap>) -> Self {
        Self { source: Source::Cube(faces), map_from_render: Mat3A::IDENTITY, intensity: 1.0 }
    }

    /// The colour that fog needs, to fade into this. A picture gives its mean colour just above the horizon: if the
    /// fog had its detail, distant things would look like glass. `level` is the instruction set to work that out with.
    pub fn fog_color(&self, level: Level) -> FogColor {
        match &self.source {
            Source::Sky(Sky { air, .. }) => FogColor::Air(Air {
                zenith: air.zenith * self.intensity,
                horizon: air.horizon * self.intensity,
                up: air.up,
            }),
            _ => FogColor::Plain(dispatch!(level, simd => self.mean_at_horizon(simd))),
        }
    }

    /// The mean colour of a ring of directions that are evenly spaced, just above the horizon.
    #[simd]
    fn mean_at_horizon<S: Simd>(&self, simd: S) -> Vec3 {
        /// The tangent of the angle above the horizon at which it looks.
        const HEIGHT: f32 = 0.05;
        /// It looks this many times, each time in a direction for every lane.
        const ROUNDS: usize = 8;
        /// How many directions that makes.
        const COUNT: f32 = (ROUNDS * LANES) as f32;

        let render_from_map = self.map_from_render.transpose();
        let mut sum = Vec3s::zero(simd);
        for round in 0..ROUNDS {
            // The angles round the ring are in whole turns. A sine that is a quarter of a turn ahead is the cosine.
            let turns = to_floats(lane_indices(simd) + (round * LANES) as i32) / COUNT;
            let in_map = Vec3s::new(sin_turns(turns), splat(simd, HEIGHT), sin_turns(turns + 0.25));
            let direction = in_map.transform_vector(&render_from_map).normalize();

            // A sun that is far brighter than white is not to outweigh the rest.
            sum = sum + self.radiance(simd, first_lanes(simd, LANES), direction).saturate();
        }
        (0..LANES).map(|lane| sum.lane(lane)).sum::<Vec3>() / COUNT
    }

    /// The light that comes from a unit direction, in the lanes of `mask`. It is 0 in the others.
    #[simd]
    pub fn radiance<S: Simd>(&self, _simd: S, mask: Mask<S>, direction: Vec3s<S>) -> Vec3s<S> {
        let direction = direction.transform_vector(&self.map_from_render);
        let color = match &self.source {
            Source::Panorama(picture) => panorama_lookup(picture, direction),
            Source::Cube(faces) => cube_map_lookup(faces, direction),
            Source::Sky(sky) => sky.color(direction),
        };
        (color * Vec3::splat(self.intensity)).masked(mask)
    }
}

/// The colour of a panorama in some directions. It has the longitude across it, with −z in the middle, and the latitude
/// up it.
#[inline(always)]
fn panorama_lookup<S: Simd>(picture: &Mipmap, direction: Vec3s<S>) -> Vec3s<S> {
    let Vec3s { x, y, z } = direction;
    let longitude = atan2(x, -z);
    let latitude = atan2(y, x.mul_add(x, z * z).sqrt());

    // The longitude runs from −π to π and the latitude from −π/2 to π/2. Both are taken to the range from 0 to 1.
    let uv = Vec2s::new(longitude.mul_add(1.0 / TAU, 0.5), latitude.mul_add(1.0 / PI, 0.5));

    // Read it as the only picture of a strip of one. It joins up from side to side, but not over the poles.
    bilinear_in_strip(picture, 1, splat_int(x.simd, 0), uv, [Wrap::Repeat, Wrap::Clamp])
}

/// The colour of a cube map in some directions. `faces` is a strip of six pictures, with the first at the top.
///
/// Dividing a direction by its largest component puts it on the surface of the cube from −1 to 1. Halving its
/// coordinates on that face, and adding ½, gives u and v.
#[inline(always)]
fn cube_map_lookup<S: Simd>(faces: &Mipmap, direction: Vec3s<S>) -> Vec3s<S> {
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
    bilinear_in_strip(faces, COUNT, from_bottom, uv, [Wrap::Clamp; 2])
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
