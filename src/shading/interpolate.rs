//! Barycentric interpolation: from the corners of triangles to points inside them.
//!
//! ```text
//!        c
//!       ╱ ╲          An attribute with the values a, b and c at the corners has the value
//!    γ ╱ • ╲             a + β(b − a) + γ(c − a)
//!     a─────b        at the point whose barycentric coordinates are (1 − β − γ, β, γ).
//!        β
//! ```
//!
//! The code works on sixteen points at once, one in each *lane* of a vector: see [`crate::simd`]. A `mask` picks the
//! lanes that count. A *meshlet* is a small cluster of a mesh's triangles. It keeps each component of each attribute in
//! a [`Table`], with an entry for each vertex.

use super::points::{Differentiated, Needs, Placement, SurfacePoints};
use crate::accel::meshlet::Meshlet;
use crate::simd::*;
use std::hint::cold_path;

/// (β, γ): the weights of a triangle's second and third corners, with their derivatives on the screen.
pub(crate) type Barycentrics<S> = Differentiated<Vec2s<S>>;

/// An attribute over a triangle: its value at the first corner, and how it differs at the other two.
#[derive(Clone, Copy)]
pub(crate) struct Interpolant<T> {
    pub at_a: T,
    pub a_to_b: T,
    pub a_to_c: T,
}

macro_rules! impl_interpolant {
    ($vector:ident) => {
        impl<S: Simd> Interpolant<$vector<S>> {
            /// The value a + β(b − a) + γ(c − a), where `weights` is (β, γ).
            #[inline(always)]
            pub fn at(&self, weights: Vec2s<S>) -> $vector<S> {
                self.a_to_b.mul_add(weights.x, self.a_to_c.mul_add(weights.y, self.at_a))
            }

            /// The value and its derivatives on the screen. It is linear in the weights, so those follow from theirs.
            #[inline(always)]
            pub fn with_derivatives(&self, weights: &Barycentrics<S>) -> Differentiated<$vector<S>> {
                Differentiated {
                    value: self.at(weights.value),
                    dx: self.a_to_b.mul_add(weights.dx.x, self.a_to_c * weights.dx.y),
                    dy: self.a_to_b.mul_add(weights.dy.x, self.a_to_c * weights.dy.y),
                }
            }
        }
    };
}
impl_interpolant!(Vec2s);
impl_interpolant!(Vec3s);

impl<S: Simd> Interpolant<F32s<S>> {
    /// The value a + β(b − a) + γ(c − a), where `weights` is (β, γ).
    #[inline(always)]
    fn at(&self, weights: Vec2s<S>) -> F32s<S> {
        self.a_to_b.mul_add(weights.x, self.a_to_c.mul_add(weights.y, self.at_a))
    }
}

/// One triangle of a meshlet for each lane.
///
/// If `SAME`, it is the same triangle in all lanes. That is common, and an attribute then takes three scalar loads in
/// place of three table look-ups.
pub(crate) struct Triangles<'a, S: Simd, const SAME: bool> {
    meshlet: &'a Meshlet,
    /// The numbers of the corners' vertices in each lane, unless `SAME`.
    vertices: [I32s<S>; 3],
    /// The numbers of the corners' vertices, if `SAME`.
    shared_vertices: [usize; 3],
}

impl<'a, S: Simd, const SAME: bool> Triangles<'a, S, SAME> {
    /// The triangle with this number in the meshlet, in every lane.
    #[inline(always)]
    pub fn same(simd: S, meshlet: &'a Meshlet, primitive: usize) -> Self {
        debug_assert!(SAME);
        let shared_vertices = meshlet.primitive(primitive).vertices();
        Self { meshlet, vertices: [splat_int(simd, 0); 3], shared_vertices }
    }

    /// In each lane, the triangle that has that lane's number in the meshlet.
    #[inline(always)]
    pub fn gathered(meshlet: &'a Meshlet, primitives: I32s<S>) -> Self {
        debug_assert!(!SAME);
        let vertices = meshlet.gather_primitives(primitives).vertices();
        Self { meshlet, vertices, shared_vertices: [0; 3] }
    }

    /// In each lane, the entry of `table` for corner 0, 1 or 2 of that lane's triangle.
    #[inline(always)]
    fn at_corner(&self, table: &Table, corner: usize) -> F32s<S> {
        if SAME {
            splat(self.vertices[0].simd, table.0[self.shared_vertices[corner]])
        } else {
            table.lookup(self.vertices[corner])
        }
    }

    /// An attribute of the meshlet's vertices that is one number.
    #[inline(always)]
    fn scalar(&self, table: &Table) -> Interpolant<F32s<S>> {
        let at_a = self.at_corner(table, 0);
        Interpolant { at_a, a_to_b: self.at_corner(table, 1) - at_a, a_to_c: self.at_corner(table, 2) - at_a }
    }

    /// An attribute of the meshlet's vertices that has two components, with a table for each. Each is fetched by
    /// itself, and they are then paired.
    #[inline(always)]
    fn vec2(&self, tables: &[Table; 2]) -> Interpolant<Vec2s<S>> {
        let x = self.scalar(&tables[0]);
        let y = self.scalar(&tables[1]);
        Interpolant {
            at_a: Vec2s::new(x.at_a, y.at_a),
            a_to_b: Vec2s::new(x.a_to_b, y.a_to_b),
            a_to_c: Vec2s::new(x.a_to_c, y.a_to_c),
        }
    }

    /// An attribute of the meshlet's vertices that has three components.
    #[inline(always)]
    pub fn vec3(&self, tables: &[Table; 3]) -> Interpolant<Vec3s<S>> {
        let x = self.scalar(&tables[0]);
        let y = self.scalar(&tables[1]);
        let z = self.scalar(&tables[2]);
        Interpolant {
            at_a: Vec3s::new(x.at_a, y.at_a, z.at_a),
            a_to_b: Vec3s::new(x.a_to_b, y.a_to_b, z.a_to_b),
            a_to_c: Vec3s::new(x.a_to_c, y.a_to_c, z.a_to_c),
        }
    }

    /// The position in the model's space.
    #[inline(always)]
    pub fn positions(&self) -> Interpolant<Vec3s<S>> {
        self.vec3(&self.meshlet.position)
    }

    /// Interpolates the triangles' attributes at `weights`, and stores them in the lanes of `mask` of `points`. Only
    /// what `needs` asks for is worked out, and the colour. `placement` takes the model to where it is shaded.
    ///
    /// The caller has fetched [`Self::positions`] already, to find the weights.
    #[inline(always)]
    pub fn interpolate(
        &self,
        points: &mut SurfacePoints<S>,
        mask: Mask<S>,
        positions: &Interpolant<Vec3s<S>>,
        weights: &Barycentrics<S>,
        placement: &Placement,
        needs: Needs,
    ) {
        // `geometry` is the position and the normal in render space. `local` is the position in the object's own space,
        // which solid textures use, with the derivatives of the position.
        if needs.geometry {
            let normal = self.vec3(&self.meshlet.normal).at(weights.value);
            points.set_geometry(mask, positions.at(weights.value), normal, placement);
        }
        if needs.local {
            points.set_local(mask, positions.with_derivatives(weights), placement);
        }
        if needs.uv {
            // A mesh without texture coordinates has (0, 0) everywhere.
            let uv = match &self.meshlet.uv {
                Some(tables) => self.vec2(tables).with_derivatives(weights),
                None => Differentiated::all(Vec2s::zero(mask.token())),
            };
            points.set_uv(mask, uv);
        }
        if needs.second_uv || needs.tangent {
            cold_path();
            self.interpolate_for_maps(mask.token(), points, mask, weights, placement, needs);
        }

        // A mesh without colours is white and opaque, which changes nothing that it multiplies.
        if let Some(colors) = &self.meshlet.color {
            let alpha = self.scalar(&colors.alpha).at(weights.value);
            points.set_color(mask, self.vec3(&colors.rgb).at(weights.value), alpha);
        } else {
            points.set_white(mask);
        }
    }

    /// Interpolates what only some maps need: the second set of texture coordinates, and the tangents.
    #[simd]
    fn interpolate_for_maps(
        &self,
        simd: S,
        points: &mut SurfacePoints<S>,
        mask: Mask<S>,
        weights: &Barycentrics<S>,
        placement: &Placement,
        needs: Needs,
    ) {
        if needs.second_uv {
            let uv = match self.meshlet.second_uv.as_ref().or(self.meshlet.uv.as_ref()) {
                Some(tables) => self.vec2(tables).with_derivatives(weights),
                None => Differentiated::all(Vec2s::zero(simd)),
            };
            points.set_second_uv(mask, uv);
        }
        if needs.tangent {
            match &self.meshlet.tangent {
                Some(tangents) => {
                    let tangent = self.vec3(&tangents.direction).at(weights.value);
                    let handedness = self.scalar(&tangents.handedness).at(weights.value);
                    points.set_tangent(mask, tangent, handedness, placement);
                }
                None => points.clear_tangent(mask),
            }
        }
    }
}
