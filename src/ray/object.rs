//! One instance of a shape, in its place.
//!
//! *Render space* has the world's axes, and an origin near the scene. A shape has a *formula* if it is a solid that
//! rays can meet exactly, such as a sphere. Any other is met as a mesh. Rays go sixteen at a time, and a `mask` says
//! which of them count.

use super::packet::{Hits, Query, Rays};
use super::shapes::{Crossings, intersect_mesh, intersect_solid};
use crate::math::Bounds;
use crate::scene::{FlatScene, Instance, Shape};
use crate::shading::{Placement, PreparedMaterial};
use crate::simd::*;
use crate::surface::solid::{Exact, Solid};
use glam::{Affine3A, DAffine3, DVec3};
use std::sync::Arc;

/// What an object does to a shadow ray.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shadowing {
    /// It stops all the light.
    Opaque,
    /// It may let some light through, which only shading it can tell.
    Translucent,
    /// It casts no shadow.
    Clear,
}

impl Shadowing {
    /// That of a solid that is made of one or more parts. If they differ, only shading can tell which a ray has met.
    pub fn of_parts(parts: &[Object]) -> Self {
        let first = parts[0].shadowing;
        if parts.iter().all(|part| part.shadowing == first) { first } else { Self::Translucent }
    }
}

/// An instance, ready for rays.
pub(super) struct Object {
    pub instance: Instance,
    pub shape: Arc<Shape>,
    /// The shape's formula at the instance's size, if the shape itself has it at another.
    resized_solid: Option<Arc<Solid>>,
    /// The radius of a sphere round it, in its model's space.
    radius: f32,
    /// What takes its points and normals into render space.
    pub placement: Placement,
    pub model_from_render: Affine3A,
    /// The box round it, in render space.
    pub bounds: Bounds,
    /// None of its coordinates in render space is larger than this, which says how coarsely they are rounded.
    pub magnitude: f32,
    pub shadowing: Shadowing,
}

impl Object {
    /// Readies an instance for rays: its box in render space, and the transform that takes rays to its model.
    pub fn new(scene: &FlatScene, materials: &[PreparedMaterial], instance: &Instance) -> Self {
        // Rays meet a finer mesh of Bézier patches than the rasterizer draws, and any other shape as it is. A shape may
        // be shared by instances of several sizes, and the local scale brings it to this one's.
        let mut shape = scene.shape(instance).for_rays().clone();
        let render_from_mesh = scene.render_from_model(instance);
        let mut render_from_model = render_from_mesh;
        let mut local_scale = scene.scale(instance);
        let mut radius = shape.radius;

        // A formula is used at its true size. If a thin plate were a stretched cube, its rounding would stretch too. So
        // the scale is taken out of the transform, and goes into the solid.
        let mut resized_solid = None;
        if let Some(size) = scene.size(instance)
            && let Some(solid) = size.solid(&shape)
        {
            resized_solid = Some(solid.clone());
            render_from_model = size.taken_out_of(&render_from_mesh);
            local_scale = DVec3::ONE;
            radius = size.envelope.radius;
        }

        // Rays cannot be taken into the space of an object that is squashed flat, so its triangles come out instead.
        // The new mesh's positions are measured from an origin of its own, so only a translation is left.
        if !render_from_model.as_affine3a().inverse().is_finite() {
            let squashed = shape.mesh.transformed(&render_from_mesh);
            render_from_model = DAffine3::from_translation(squashed.origin);
            shape = Shape::new(squashed, Exact::Mesh);
            resized_solid = None;
            local_scale = DVec3::ONE;
        }

        // Find its box, and how large its coordinates get.
        let own_bounds = solid_of(&shape, resized_solid.as_deref()).map_or(shape.bounds, Solid::bounds);
        let bounds = own_bounds.transformed(&render_from_model);
        let farthest = bounds.min.abs().max(bounds.max.abs()).max(render_from_model.translation.abs());

        // Light may get through by the material, or because some of the shape's vertices have an alpha below 1.
        let material = &materials[instance.material as usize];
        let shadowing = if !material.casts_shadows {
            Shadowing::Clear
        } else if material.is_translucent(shape.translucent) {
            Shadowing::Translucent
        } else {
            Shadowing::Opaque
        };

        Self {
            instance: *instance,
            shape,
            resized_solid,
            radius: radius as f32,
            placement: Placement::new(&render_from_model).with_local_scale(local_scale),
            model_from_render: render_from_model.inverse().as_affine3a(),
            bounds,
            magnitude: farthest.max_element() as f32,
            shadowing,
        }
    }

    /// Its formula, unless it is a mesh.
    #[inline(always)]
    pub fn solid(&self) -> Option<&Solid> {
        solid_of(&self.shape, self.resized_solid.as_deref())
    }

    /// All the places where the rays' lines cross it, unless it is a mesh.
    #[inline(always)]
    pub fn crossings<S: Simd>(&self, rays: &Rays<S>) -> Option<Crossings<S>> {
        let solid = self.solid()?;
        let local_rays = rays.transformed(&self.model_from_render);
        Some(intersect_solid(rays.far.simd, solid, self.radius, &local_rays))
    }

    /// Finds where the rays of `mask` hit it, between their `near` and `far`. The hits do not say which object this is.
    #[inline(always)]
    pub fn intersect<S: Simd>(&self, rays: &Rays<S>, mask: Mask<S>, query: Query) -> Hits<S> {
        let simd = mask.token();
        if let Some(crossings) = self.crossings(rays) {
            // A formula gives the crossings of the whole line. One that does not count gets −1 as its object, for no
            // hit.
            let hits = crossings.first_after(rays.near);
            let counts = mask & hits.t.simd_lt(rays.far);
            Hits { object: select(counts, hits.object, splat_int(simd, -1)), ..hits }
        } else {
            let local_rays = rays.transformed(&self.model_from_render);
            intersect_mesh(simd, self.shape.triangle_bvh(), &local_rays, mask, query)
        }
    }
}

/// The formula that rays meet, unless the shape is a mesh: the `resized` one if there is one, or else the shape's own.
#[inline(always)]
fn solid_of<'a>(shape: &'a Shape, resized: Option<&'a Solid>) -> Option<&'a Solid> {
    if let Exact::Solid(own) = &shape.exact { Some(resized.unwrap_or(own)) } else { None }
}
