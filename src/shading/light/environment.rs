//! Environment mapping: the surroundings are taken to be so far away that only the direction matters.
//!
//! J. F. Blinn and M. E. Newell, "Texture and Reflection in Computer Generated Images", Communications of the ACM
//! 19(10), 1976.
//!
//! The code works on sixteen directions at once, one in each *lane* of a vector: see [`crate::simd`]. A `mask` picks
//! the lanes that count. *Render space* is the world, with its origin moved near the scene.

use super::air::Air;
use super::fog::FogColor;
use super::prefiltered::Prefiltered;
use super::recent::{Recipe, kept_or_made};
use super::surroundings::{Picture, Sky, Surroundings};
use crate::color::Gamma;
use crate::math::projection::upright_frame;
use crate::scene::image::Mipmap;
use crate::scene::options::Environment;
use crate::simd::*;
use glam::{DMat3, DVec3, Mat3A, Vec3};
use std::sync::Arc;

/// The light that comes from far away, by its direction.
pub(crate) struct EnvironmentMap {
    surroundings: Surroundings,
    /// What they are made from, by which their blurred light can be found again. A capture of the scene has none.
    recipe: Option<Recipe>,
    /// The surroundings, blurred for every roughness, if they are to light anything.
    prefiltered: Option<Arc<Prefiltered>>,
    /// It turns directions into the map's own space, in which y is up.
    map_from_render: Mat3A,
    /// The factor for all its light.
    intensity: f32,
}

impl EnvironmentMap {
    /// Prepares a scene's environment: a cube map if it has six faces, a panorama if it has one picture, and otherwise
    /// a sky or the studio. `up` is the scene's vertical, and `gamma` decodes the colours.
    pub fn new(environment: &Environment, up: DVec3, gamma: Gamma) -> Self {
        // Turn the scene's vertical to y, and then undo the environment's own turn about that. The inverse of a
        // rotation is its transpose.
        let [right, up, front] = upright_frame(up);
        let upright_from_render = DMat3::from_cols(right, up, front).transpose();
        let map_from_render = DMat3::from_rotation_y(-environment.rotate.to_radians()) * upright_from_render;

        // `faces` names the six files of a cube map. Once they are read, `image` holds them one below the other.
        let (surroundings, recipe) = if let Some(image) = &environment.image {
            let picture = Picture::new(image, gamma);
            let is_cube = environment.faces.is_some();
            let surroundings = if is_cube { Surroundings::Cube(picture) } else { Surroundings::Panorama(picture) };
            (surroundings, Recipe::Picture(Arc::downgrade(image), gamma))
        } else if environment.studio {
            (Surroundings::Studio, Recipe::Studio)
        } else {
            let sky = Sky {
                air: Air {
                    zenith: environment.zenith.linear(gamma),
                    horizon: environment.horizon.linear(gamma),
                    up: up.as_vec3(),
                },
                nadir: environment.nadir.linear(gamma),
                sun: environment.sun.map(|sun| (map_from_render * sun).normalize_or_zero().as_vec3()),
            };
            (Surroundings::Sky(sky.clone()), Recipe::Sky(sky))
        };
        Self {
            surroundings,
            recipe: Some(recipe),
            prefiltered: None,
            map_from_render: map_from_render.as_mat3().into(),
            intensity: environment.intensity as f32,
        }
    }

    /// A cube map whose faces lie along the axes of render space.
    pub fn cube(faces: Arc<Mipmap>) -> Self {
        Self {
            surroundings: Surroundings::Cube(Picture::Ordinary(faces)),
            recipe: None,
            prefiltered: None,
            map_from_render: Mat3A::IDENTITY,
            intensity: 1.0,
        }
    }

    /// Blurs the environment, so that it can light surfaces. Until then, [`Self::glossy`] and [`Self::diffuse`] give
    /// black. `level` is the instruction set to work with.
    pub fn prefilter(&mut self, level: Level) {
        let make = || Prefiltered::new(level, &self.surroundings);
        self.prefiltered = Some(match &self.recipe {
            Some(recipe) => kept_or_made(recipe, make),
            None => Arc::new(make()),
        });
    }

    /// The colour that fog needs, to fade into this. A picture gives its mean colour just above the horizon: if the
    /// fog had its detail, distant things would look like glass. `level` is the instruction set to work that out with.
    pub fn fog_color(&self, level: Level) -> FogColor {
        match &self.surroundings {
            Surroundings::Sky(Sky { air, .. }) => FogColor::Air(Air {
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
    pub fn radiance<S: Simd>(&self, simd: S, mask: Mask<S>, direction: Vec3s<S>) -> Vec3s<S> {
        let color = self.surroundings.radiance(simd, direction.transform_vector(&self.map_from_render));
        (color * Vec3::splat(self.intensity)).masked(mask)
    }

    /// The mean light under the lobe of a surface with some roughness, round some directions.
    #[simd]
    pub fn glossy<S: Simd>(&self, simd: S, direction: Vec3s<S>, roughness: F32s<S>) -> Vec3s<S> {
        let Some(prefiltered) = &self.prefiltered else { return Vec3s::zero(simd) };
        prefiltered.glossy(direction.transform_vector(&self.map_from_render), roughness) * Vec3::splat(self.intensity)
    }

    /// The light that leaves a white matte surface with some normals, if this is all that lights it.
    #[simd]
    pub fn diffuse<S: Simd>(&self, simd: S, normal: Vec3s<S>) -> Vec3s<S> {
        let Some(prefiltered) = &self.prefiltered else { return Vec3s::zero(simd) };
        prefiltered.diffuse(normal.transform_vector(&self.map_from_render)) * Vec3::splat(self.intensity)
    }
}
