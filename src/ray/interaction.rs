//! From hits to points for shading: the normal, the texture coordinates and their derivatives at each.
//!
//! Rays go sixteen at a time, one in each *lane* of a [vector](crate::simd), and a `mask` says which of them count.

use super::object::Object;
use super::packet::{Hits, Rays};
use super::rank::SCENE_SHARE;
use super::scene_bvh::SceneBvh;
use super::shapes::{solid_surface, solid_uv};
use crate::scene::options::Cull;
use crate::shading::{Barycentrics, Differentiated, Needs, PreparedMaterial, SurfacePoints, Triangles};
use crate::simd::*;
use crate::surface::solid::Solid;

/// How far rounding can move a hit, as a share of the numbers that went into it: some thirty of an `f32`'s last place.
const ROUNDING: f32 = 2e-6;
/// A ray that runs along a surface is taken to near it at this rate, so that nothing is divided by zero.
const LEAST_RATE: f32 = 1e-20;
/// A triangle is taken to have at least this area, for the same reason.
const LEAST_AREA: f32 = 1e-36;

/// Where the rays of the neighbouring samples are, on the right and below, as offsets from each hit. They are
/// *ray differentials*, and tell how much of a texture a sample covers.
///
/// Homan Igehy, "Tracing Ray Differentials", SIGGRAPH 1999.
#[derive(Clone, Copy)]
pub(crate) struct RaySpread<S: Simd> {
    pub dx: Vec3s<S>,
    pub dy: Vec3s<S>,
}

/// What an integrator needs to know of the places that rays have hit, beyond their [`SurfacePoints`].
pub(crate) struct SurfaceInteraction<S: Simd> {
    /// The lanes that have hit something.
    pub mask: Mask<S>,
    /// The points that are hit, in the space of the rays.
    pub position: Vec3s<S>,
    /// The number of each one's material.
    pub material: I32s<S>,
    /// The unit normal of the true surface, on the side that the ray came from.
    facing_normal: Vec3s<S>,
    /// That side is the opposite of the one that the surface's own normal points to.
    pub is_reversed: Mask<S>,
    /// The ray is leaving a solid. Where one solid is subtracted from another, that is not the same as `is_reversed`.
    pub is_leaving: Mask<S>,
    /// A distance that is more than rounding can have moved the point, or a larger surface that lies in the same plane.
    pub error_bound: F32s<S>,
}

impl<S: Simd> SurfaceInteraction<S> {
    /// Looks at the hits of `mask`, and fills in those lanes of `points` with what their materials need and what is
    /// `wanted`. `spread` says how far apart the rays of neighbouring samples are there.
    #[simd]
    #[allow(clippy::too_many_arguments, reason = "each is an input of its own")]
    pub fn new(
        simd: S,
        scene: &SceneBvh,
        materials: &[PreparedMaterial],
        wanted: Needs,
        rays: &Rays<S>,
        hits: &Hits<S>,
        mask: Mask<S>,
        spread: &RaySpread<S>,
        points: &mut SurfacePoints<S>,
    ) -> Self {
        let mut material = splat_int(simd, 0);
        let mut magnitude = splat(simd, 0.0);
        let mut true_normal = Vec3s::zero(simd);

        // Take the hits object by object, each in its own space.
        let mut remaining = mask;
        while let Some(group) = take_lanes_alike(&mut remaining, hits.object) {
            let object = &scene.objects[hits.object[group.lane] as usize];
            let needs = materials[object.instance.material as usize].needs | wanted;
            let on_object = OnObject { object, rays: rays.transformed(&object.model_from_render), hits, spread, needs };
            let normal = match object.solid() {
                Some(solid) => on_object.fill_in_solid(solid, group.mask, points),
                None => on_object.fill_in_mesh(group.mask, points),
            };

            true_normal = select(group.mask, normal.transform_vector(&object.placement.normal_matrix), true_normal);
            material = select(group.mask, splat_int(simd, object.instance.material as i32), material);
            magnitude = select(group.mask, splat(simd, object.magnitude), magnitude);
        }

        // Turn the normal to face the ray. Rounding goes with the size of the object's coordinates, of the ray's
        // origin, and of the way between them. A share of the whole scene's coordinates is added, for a larger surface
        // that lies in the same plane.
        let is_reversed = mask & true_normal.dot(rays.direction).simd_gt(0.0);
        let true_normal = true_normal.normalize();
        let distance = (hits.t * rays.direction.length()).abs();
        Self {
            mask,
            position: points.position,
            material,
            facing_normal: select(is_reversed, -true_normal, true_normal),
            is_reversed,
            is_leaving: hits.is_leaving,
            error_bound: (magnitude + distance + rays.origin.abs().max_element())
                .mul_add(ROUNDING, scene.magnitude * SCENE_SHARE),
        }
    }

    /// The lanes whose faces culling leaves.
    #[inline(always)]
    pub fn not_culled(&self, cull: Cull) -> Mask<S> {
        match cull {
            Cull::None => self.mask,
            Cull::Back => self.mask & !self.is_leaving,
            Cull::Front => self.mask & self.is_leaving,
        }
    }

    /// Rays that start just clear of the surface, on the side that the last ray came from. If they started on it,
    /// rounding would have half of them hit it again at once.
    #[inline(always)]
    pub fn spawn_in_front(&self, direction: Vec3s<S>) -> Rays<S> {
        Rays::unbounded(self.facing_normal.mul_add(self.error_bound, self.position), direction)
    }

    /// Whether some directions point to the side of the surface that the last ray came from.
    #[inline(always)]
    pub fn is_in_front(&self, direction: Vec3s<S>) -> Mask<S> {
        direction.dot(self.facing_normal).simd_gt(0.0)
    }

    /// Rays that start just clear of the surface, each on the side that it points to.
    #[inline(always)]
    pub fn spawn(&self, direction: Vec3s<S>) -> Rays<S> {
        let clearance = self.error_bound.copysign(direction.dot(self.facing_normal));
        Rays::unbounded(self.facing_normal.mul_add(clearance, self.position), direction)
    }

    /// Rays that start just beyond the surface.
    #[inline(always)]
    pub fn spawn_behind(&self, direction: Vec3s<S>) -> Rays<S> {
        Rays::unbounded(self.facing_normal.mul_add(-self.error_bound, self.position), direction)
    }
}

/// The rays that have hit one object.
struct OnObject<'a, S: Simd> {
    object: &'a Object,
    /// They are in the object's space.
    rays: Rays<S>,
    hits: &'a Hits<S>,
    /// Unlike the rays, it is still in the scene's space.
    spread: &'a RaySpread<S>,
    /// Which parts of the points are to be worked out.
    needs: Needs,
}

impl<S: Simd> OnObject<'_, S> {
    /// Fills in the lanes of `mask` by interpolating over the triangles that are hit. Returns the triangles' own
    /// normals, in the object's space.
    #[inline(always)]
    fn fill_in_mesh(&self, mask: Mask<S>, points: &mut SurfacePoints<S>) -> Vec3s<S> {
        let simd = mask.token();
        let triangle_ids = self.hits.triangle;
        let mut normals = Vec3s::zero(simd);

        // Take the hits by their *meshlet*: the small patch of the mesh that holds the triangle's vertices.
        let mut remaining = mask;
        while let Some(group) = take_lanes_alike(&mut remaining, triangle_ids.meshlet()) {
            let meshlet = self.object.shape.meshlets().get(triangle_ids.meshlet()[group.lane] as u32);
            const SAME_IN_ALL_LANES: bool = false;
            let triangles = Triangles::<S, SAME_IN_ALL_LANES>::gathered(meshlet, triangle_ids.primitive());
            let positions = triangles.positions();

            // The normal is the cross product of the two sides from the first corner. Sides of unit length keep the
            // product in range, however small or large the triangle is.
            let normal = positions.a_to_b.normalize().cross(positions.a_to_c.normalize()).normalize();

            // Texture filtering needs to know how the barycentric weights change from one sample to the next.
            let mut weights = Barycentrics { value: self.hits.weights, ..Differentiated::all(Vec2s::zero(simd)) };
            if self.needs.has_derivatives() {
                let on_plane = self.spread_on_plane(normal);
                weights.dx = weights_of_step(on_plane.dx, positions.a_to_b, positions.a_to_c, normal);
                weights.dy = weights_of_step(on_plane.dy, positions.a_to_b, positions.a_to_c, normal);
            }

            triangles.interpolate(points, group.mask, &positions, &weights, &self.object.placement, self.needs);
            normals = select(group.mask, normal, normals);
        }
        normals
    }

    /// Fills in the lanes of `mask` from a solid's formula, and returns its normals in the object's space. Such a solid
    /// has no vertices, so their colour is taken as white.
    #[inline(always)]
    fn fill_in_solid(&self, solid: &Solid, mask: Mask<S>, points: &mut SurfacePoints<S>) -> Vec3s<S> {
        // Find the position and the normal in the solid's space. The placement takes them to the space of the rays.
        let placement = &self.object.placement;
        let surface = solid_surface(solid, self.rays.at(self.hits.t));
        points.set_geometry(mask, surface.position, surface.normal, placement);
        points.set_white(mask);

        if self.needs.has_derivatives() {
            // Textures are read by the local position or by (u, v), and filtered by how those change from one sample to
            // the next.
            let RaySpread { dx, dy } = self.spread_on_plane(surface.normal);
            let local = Differentiated { value: surface.position, dx, dy };
            points.set_local(mask, local, placement);

            // A solid has one set of texture coordinates, which serves as the second too, and it brings no tangents.
            let uv = solid_uv(mask.token(), solid, mask, &local);
            points.set_uv(mask, uv);
            points.set_second_uv(mask, uv);
            points.clear_tangent(mask);
        }
        surface.normal
    }

    /// The steps from each hit to where the neighbouring rays meet its tangent plane, in the object's space.
    #[inline(always)]
    fn spread_on_plane(&self, normal: Vec3s<S>) -> RaySpread<S> {
        let to_model = &self.object.model_from_render.matrix3;
        let dx = self.spread.dx.transform_vector(to_model);
        let dy = self.spread.dy.transform_vector(to_model);

        // Slide each offset along the ray until it has no height above the plane.
        let direction = self.rays.direction;
        let rate = direction.dot(normal);
        let rate = rate.abs().max(LEAST_RATE).copysign(rate);
        RaySpread {
            dx: direction.mul_add(-dx.dot(normal) / rate, dx),
            dy: direction.mul_add(-dy.dot(normal) / rate, dy),
        }
    }
}

/// Solves step = β · `side_b` + γ · `side_c`, for a step in the plane of a triangle. Each weight is a ratio of areas.
/// Crossing both sides of the equation with `side_c` leaves only β, and with `side_b` only γ. The dot product with the
/// unit `normal` makes a signed area of each cross product.
#[inline(always)]
fn weights_of_step<S: Simd>(step: Vec3s<S>, side_b: Vec3s<S>, side_c: Vec3s<S>, normal: Vec3s<S>) -> Vec2s<S> {
    let inverse_area = splat(step.x.simd, 1.0) / side_b.cross(side_c).dot(normal).max(LEAST_AREA);
    Vec2s::new(step.cross(side_c).dot(normal), side_b.cross(step).dot(normal)) * inverse_area
}
