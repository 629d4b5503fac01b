//! All the light of one picture, and what of it arrives at a point.
//!
//! The code works on sixteen points at once, one in each *lane* of a vector: see [`crate::simd`]. A `mask` picks the
//! lanes that count. A *transmittance* is the share of a light that gets past whatever is in its way.

use super::backdrop::Backdrop;
use super::environment::EnvironmentMap;
use super::fog::Fog;
use super::occlusion::OcclusionMap;
use super::shadow::TexelSize;
use super::source::PreparedLight;
use crate::scene::options::Highlight;
use crate::simd::*;
use glam::{Vec3, Vec4};
use std::sync::Arc;

/// All that shading needs beyond the points and their material.
#[derive(Clone, Default)]
pub(crate) struct Lighting {
    pub lights: Vec<PreparedLight>,
    /// The linear colour of the light that comes from everywhere.
    pub ambient: Vec3,
    /// The eye, in homogeneous coordinates. In a parallel view w is 0, and it is the unit direction towards the eye.
    pub viewer: Vec4,
    /// The dot product of this with a point is the point's distance along the camera's axis.
    pub depth_plane: Vec4,
    /// Whether highlights follow Phong's formula or Blinn's.
    pub highlight: Highlight,
    /// The number of steps of light, in cel shading.
    pub bands: Option<f32>,
    pub fog: Option<Fog>,
    /// The far surroundings, which shiny surfaces mirror, and which light metallic-roughness materials.
    pub environment: Option<Arc<EnvironmentMap>>,
    /// Whether the environment adds to the ambient light of Phong materials too. Only the studio does.
    pub environment_is_ambient: bool,
    /// The ambient occlusion of this view, if it has any.
    pub occlusion: Option<Arc<OcclusionMap>>,
    /// What the rasterizer shows through glass, if the scene has any.
    pub backdrop: Option<Arc<Backdrop>>,
    /// Whether the film will use the [neutral](crate::color::neutral) tone mapping.
    pub has_neutral_tone: bool,
    /// How fine the camera wants the shadow maps, if any light has one.
    pub shadow_texels: Option<TexelSize>,
    /// The width of a pixel, in samples.
    pub samples_across_pixel: f32,
}

/// For each light, the share of its red, green and blue that gets to sixteen points. It is empty if nothing casts a
/// shadow. An engine finds it before the material step: the tracer by rays, and the rasterizer by shadow maps.
#[derive(Clone, Copy)]
pub(crate) struct Shadows<'a, S: Simd>(pub &'a [Vec3s<S>]);

impl<S: Simd> Shadows<'_, S> {
    /// What gets through of the light with this index. It is all of it if nothing casts a shadow.
    #[inline(always)]
    pub fn transmittance(self, simd: S, index: usize) -> Vec3s<S> {
        if let Some(&transmittance) = self.0.get(index) { transmittance } else { Vec3s::one(simd) }
    }
}

/// What becomes of a point that faces away from a light, or is outside a spot's cone.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum FacingAway {
    /// It is dark whatever is in the way.
    Dark,
    /// Its shadow is looked up all the same, since it may show light that was found elsewhere, as in flat and Gouraud
    /// shading.
    LookedUp,
}

/// What one light sends to sixteen points.
pub(crate) struct ArrivingLight<S: Simd> {
    /// The points that face it and are in its cone.
    pub mask: Mask<S>,
    /// l: the unit direction towards it.
    pub direction: Vec3s<S>,
    /// The cosine of the angle between the normal and l.
    pub n_dot_l: F32s<S>,
    /// The share of it that distance and a spot's cone leave. It is 0 outside `mask`.
    pub strength: F32s<S>,
    /// The tangent of the angle from its middle to its edge. It is 0 for a light with no radius.
    pub angular_radius: F32s<S>,
    /// Its colour for diffuse reflection, less what shadows take.
    pub diffuse: Vec3s<S>,
    /// The same for highlights.
    pub specular: Vec3s<S>,
}

impl Lighting {
    /// v: the unit direction from each point to the viewer. In a parallel view it is the same for all.
    #[inline(always)]
    pub fn to_viewer<S: Simd>(&self, position: Vec3s<S>) -> Vec3s<S> {
        let viewer = Vec3s::splat(position.x.simd, self.viewer.truncate());
        if self.viewer.w == 0.0 { viewer } else { (viewer - position).normalize() }
    }

    /// How far each point is from the eye; or, in a parallel view, from the plane of the eye.
    #[inline(always)]
    pub fn distance_to_viewer<S: Simd>(&self, position: Vec3s<S>) -> F32s<S> {
        if self.viewer.w == 0.0 {
            position.dot4(self.depth_plane)
        } else {
            (position - self.viewer.truncate()).length()
        }
    }

    /// The light that comes from everywhere. The ambient part of an OpenGL light falls off as the rest of it does.
    #[inline(always)]
    pub fn ambient_at<S: Simd>(&self, position: Vec3s<S>) -> Vec3s<S> {
        let simd = position.x.simd;
        let mut ambient = Vec3s::splat(simd, self.ambient);
        for light in &self.lights {
            if let Some(own) = light.ambient {
                ambient = Vec3s::splat(simd, own).mul_add(light.incident_at(position).falloff, ambient);
            }
        }
        ambient
    }

    /// The light that a white matte surface with some normals has from all round: from the environment, if there is
    /// one, and from the ambient light, which counts as an even environment.
    #[inline(always)]
    pub fn diffuse_from_all_round<S: Simd>(&self, environment: Option<&EnvironmentMap>, normal: Vec3s<S>) -> Vec3s<S> {
        let simd = normal.x.simd;
        match environment {
            Some(environment) => environment.diffuse(simd, normal) + self.ambient,
            None => Vec3s::splat(simd, self.ambient),
        }
    }

    /// The mean of the same light under the lobe of a surface with some roughness, round some directions.
    #[inline(always)]
    pub fn glossy_from_all_round<S: Simd>(
        &self,
        environment: Option<&EnvironmentMap>,
        direction: Vec3s<S>,
        roughness: F32s<S>,
    ) -> Vec3s<S> {
        match environment {
            Some(environment) => environment.glossy(roughness.simd, direction, roughness) + self.ambient,
            None => Vec3s::splat(roughness.simd, self.ambient),
        }
    }

    /// What the light with this index sends to the points of `mask`; or `None` if it can reach none of them.
    #[inline(always)]
    pub fn arriving<S: Simd>(
        &self,
        index: usize,
        mask: Mask<S>,
        position: Vec3s<S>,
        normal: Vec3s<S>,
        shadows: Shadows<S>,
    ) -> Option<ArrivingLight<S>> {
        let simd = mask.token();

        // `incident` has the unit direction to the light, and its `falloff`: the share that distance and a spot's cone
        // leave.
        let light = &self.lights[index];
        let incident = light.incident_at(position);
        let n_dot_l = normal.dot(incident.direction);

        // Keep the points that face the light, and that get some of it.
        let mask = mask & n_dot_l.simd_gt(0.0) & incident.falloff.simd_gt(0.0);
        if !mask.any_true() {
            return None;
        }

        let mut arriving = ArrivingLight {
            mask,
            direction: incident.direction,
            n_dot_l,
            strength: masked(mask, incident.falloff),
            angular_radius: light.angular_radius(&incident),
            diffuse: Vec3s::splat(simd, light.diffuse),
            specular: Vec3s::splat(simd, light.specular),
        };

        // Shadows dim each channel by itself, since coloured glass tints the light.
        if let Some(&transmittance) = shadows.0.get(index) {
            arriving.diffuse = arriving.diffuse * transmittance;
            arriving.specular = arriving.specular * transmittance;
        }
        Some(arriving)
    }

    #[inline(always)]
    pub fn has_shadow_maps(&self) -> bool {
        self.shadow_texels.is_some()
    }

    /// Leaves in `transmittances` what the shadow maps let through to the points, for use as [`Shadows`]. It gets an
    /// entry for each light, or none at all if no light has a map. A light without a map gets through in full.
    #[simd]
    pub fn read_shadow_maps<S: Simd>(
        &self,
        simd: S,
        mask: Mask<S>,
        position: Vec3s<S>,
        normal: Vec3s<S>,
        facing_away: FacingAway,
        transmittances: &mut Vec<Vec3s<S>>,
    ) {
        transmittances.clear();
        let Some(texels) = self.shadow_texels else { return };

        // The farther a point is from the eye, the larger the texels that will do for it.
        let texel_size = (self.distance_to_viewer(position) * texels.per_distance).max(texels.least);

        for light in &self.lights {
            let Some(map) = &light.shadow_map else {
                transmittances.push(Vec3s::one(simd));
                continue;
            };
            let incident = light.incident_at(position);
            let n_dot_l = normal.dot(incident.direction);

            // A point that is dark in any case is not looked up, and gets 0. That is one which faces away, or whose
            // `falloff`, the share that distance and a spot's cone leave, is 0.
            let mut may_be_lit = mask;
            if facing_away == FacingAway::Dark {
                may_be_lit &= n_dot_l.simd_gt(0.0) & incident.falloff.simd_gt(0.0);
            }

            // The map gives one share for all three channels.
            let visibility = map.visibility(may_be_lit, position, normal, n_dot_l, texel_size);
            transmittances.push(Vec3s::grey(masked(may_be_lit, visibility)));
        }
    }
}
