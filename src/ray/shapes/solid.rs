//! The choice among the solids that have a formula.
//!
//! Sixteen rays or points go at once, and a `mask` says which of them count.

use super::frustum::{Frustum, frustum_normal, frustum_uv, intersect_frustum};
use super::line::{Crossings, Line};
use super::polyhedron::{intersect_polyhedron, nearest_face, polyhedron_uv};
use super::sphere::intersect_sphere;
use super::torus::{Torus, intersect_torus, torus_normal, torus_uv};
use crate::ray::packet::Rays;
use crate::shading::Differentiated;
use crate::shading::texture::spherical_mapping;
use crate::simd::*;
use crate::surface::solid::Solid;

/// Where the whole lines of some rays cross a solid. They are in its space, and `size` is about its radius.
#[simd]
pub(in crate::ray) fn intersect_solid<S: Simd>(simd: S, solid: &Solid, size: f32, rays: &Rays<S>) -> Crossings<S> {
    // A line is a ray that is measured in units of `size`, so the solid's lengths are scaled to match.
    let line = Line::new(rays, size);
    // A convex solid holds one span of a line. The torus is not convex, and lists its own crossings.
    let inside = match *solid {
        Solid::Sphere { radius } => intersect_sphere(&line, line.scaled(radius)),
        Solid::Frustum { bottom, top, height } => {
            let frustum = Frustum {
                bottom_radius: line.scaled(bottom),
                top_radius: line.scaled(top),
                height: line.scaled(height),
            };
            intersect_frustum(&line, frustum)
        }
        Solid::Polyhedron(ref polyhedron) => intersect_polyhedron(&line, polyhedron),
        Solid::Torus { radius, tube } => {
            return intersect_torus(simd, &line, Torus { ring: line.scaled(radius), tube: line.scaled(tube) });
        }
    };

    // The span's two ends are the crossings, once they are turned back into the rays' t.
    line.crossings_of(inside)
}

/// Points on a solid, in its own space.
pub(in crate::ray) struct SolidSurface<S: Simd> {
    pub position: Vec3s<S>,
    /// It points outwards, and need not be of unit length.
    pub normal: Vec3s<S>,
}

/// The surface at points where rays have met a solid.
#[inline(always)]
pub(in crate::ray) fn solid_surface<S: Simd>(solid: &Solid, p: Vec3s<S>) -> SolidSurface<S> {
    let normal = match *solid {
        Solid::Sphere { .. } => p,
        Solid::Frustum { bottom, top, height } => frustum_normal(frustum(bottom, top, height), p),
        Solid::Torus { radius, tube } => torus_normal(torus(radius, tube), p),
        Solid::Polyhedron(ref polyhedron) => {
            // Go back onto the face exactly, so that a solid texture with a boundary there does not speckle.
            let face = nearest_face(polyhedron, p);
            return SolidSurface { position: face.normal.mul_add(-face.height, p), normal: face.normal };
        }
    };
    SolidSurface { position: p, normal }
}

/// The texture coordinates at the points of `mask`.
#[simd]
pub(in crate::ray) fn solid_uv<S: Simd>(
    _simd: S,
    solid: &Solid,
    mask: Mask<S>,
    p: &Differentiated<Vec3s<S>>,
) -> Differentiated<Vec2s<S>> {
    match *solid {
        Solid::Sphere { .. } => spherical_mapping(p),
        Solid::Frustum { bottom, top, height } => frustum_uv(frustum(bottom, top, height), p),
        Solid::Torus { radius, tube } => torus_uv(torus(radius, tube), p),
        Solid::Polyhedron(ref polyhedron) => polyhedron_uv(polyhedron, mask, p),
    }
}

/// A [`Solid::Frustum`] in `f32`, in the solid's own units.
#[inline(always)]
fn frustum(bottom: f64, top: f64, height: f64) -> Frustum {
    Frustum { bottom_radius: bottom as f32, top_radius: top as f32, height: height as f32 }
}

/// A [`Solid::Torus`] in `f32`, in the solid's own units.
#[inline(always)]
fn torus(ring: f64, tube: f64) -> Torus {
    Torus { ring: ring as f32, tube: tube as f32 }
}
