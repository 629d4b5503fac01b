//! A scene as rays see it from one camera.
//!
//! Rays go sixteen at a time, one in each *lane* of a [vector](crate::simd), and a `mask` says which of them count.

use crate::film::CameraTransform;
use crate::ray::{Hits, RaySpread, Rays, SceneBvh, SurfaceInteraction};
use crate::shading::light::Background;
use crate::shading::texture::Rgbas;
use crate::shading::{Lighting, Needs, PreparedMaterial, SurfacePoints};
use crate::simd::*;
use glam::Vec3;

/// A ray that carries less than this is dropped: it could not change a pixel by more than a level or so.
pub(super) const FAINT: f32 = 1.0 / 1024.0;

/// All that an integrator needs, to follow the rays of one picture.
#[derive(Clone, Copy)]
pub(crate) struct TracedView<'a> {
    pub scene: &'a SceneBvh,
    pub materials: &'a [PreparedMaterial],
    pub lighting: &'a Lighting,
    pub camera: &'a CameraTransform,
    pub background: &'a Background,
    /// The scene's vertical, along which a bounced ray sees the background's gradient.
    pub up: Vec3,
    /// What the integrator wants to know of the points that are hit, even where their materials do not need it.
    pub wanted: Needs,
}

impl TracedView<'_> {
    /// The rays through some points of the screen, between the near and far planes.
    #[inline(always)]
    pub(super) fn camera_rays<S: Simd>(&self, screen: Vec2s<S>) -> Rays<S> {
        let simd = screen.x.simd;
        Rays {
            origin: self.camera.ray_origin.at(screen),
            direction: self.camera.ray_direction.at(screen),
            near: splat(simd, self.camera.near),
            far: splat(simd, self.camera.far),
        }
    }

    /// What the camera's rays see where they meet nothing: the environment if it is shown, or else the gradient at
    /// their place on the screen. Their `direction` is of unit length.
    #[inline(always)]
    pub(super) fn seen_behind<S: Simd>(&self, mask: Mask<S>, direction: Vec3s<S>, screen: Vec2s<S>) -> Rgbas<S> {
        match &self.background.environment {
            Some(environment) => Rgbas::opaque(environment.radiance(mask.token(), mask, direction)),
            None => self.background.at_height(self.camera.height_on_screen(screen.y)),
        }
    }

    /// How far apart the camera's own rays are at the parameter t. A point is origin + t · direction, so from one
    /// sample to the next it moves by the origin's step plus t times the direction's.
    #[inline(always)]
    pub(super) fn camera_spread<S: Simd>(&self, t: F32s<S>) -> RaySpread<S> {
        let simd = t.simd;
        let origin = &self.camera.ray_origin;
        let direction = &self.camera.ray_direction;
        RaySpread {
            dx: Vec3s::splat(simd, direction.dx).mul_add(t, Vec3s::splat(simd, origin.dx)),
            dy: Vec3s::splat(simd, direction.dy).mul_add(t, Vec3s::splat(simd, origin.dy)),
        }
    }

    /// An estimate of the same for rays that have bounced, and have come some distance in all. They are taken to have
    /// spread as they would between flat mirrors. Their direction is of unit length.
    #[inline(always)]
    pub(super) fn bounced_spread<S: Simd>(&self, rays: &Rays<S>, distance: F32s<S>) -> RaySpread<S> {
        let width = self.camera_spread(distance).dx.length();
        let [across, up] = rays.direction.orthonormal_basis();
        RaySpread { dx: across * width, dy: up * width }
    }

    /// Looks at the hits of `mask`, and fills in those lanes of `points`.
    #[inline(always)]
    pub(super) fn interact<S: Simd>(
        &self,
        rays: &Rays<S>,
        hits: &Hits<S>,
        mask: Mask<S>,
        spread: &RaySpread<S>,
        points: &mut SurfacePoints<S>,
    ) -> SurfaceInteraction<S> {
        SurfaceInteraction::new(mask.token(), self.scene, self.materials, self.wanted, rays, hits, mask, spread, points)
    }

    /// The material of the hit in some lane.
    #[inline(always)]
    pub(super) fn material_of<S: Simd>(&self, interaction: &SurfaceInteraction<S>, lane: usize) -> &PreparedMaterial {
        &self.materials[interaction.material[lane] as usize]
    }
}
