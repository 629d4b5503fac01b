//! Fine relief without fine geometry: the surface stays where it is, and only its normal is tilted.
//!
//! A sample's *footprint* is the patch of a texture that it covers: a centre, and the steps `dx` and `dy` to the next
//! samples on the right and below. The code works on sixteen points at once, one in each *lane* of a vector: see
//! [`crate::simd`]. A `mask` picks the lanes that count.

use super::filter::{Footprint, texels_squared};
use super::sampler::Sampler;
use crate::shading::points::SurfacePoints;
use crate::simd::*;
use glam::Vec3;

/// The height of white in a bump map, in the object's units, unless the scene says otherwise.
const DEFAULT_BUMP_HEIGHT: f32 = 0.02;
/// Guards divisions by the size of a footprint, which can be zero.
const TINY: f32 = 1e-30;
/// Keeps a trace of the surface's own normal where the two directions to the neighbours are parallel, or zero.
const LEAST_DETERMINANT: f32 = 1e-6;
/// Guards the division by the length of a step in texels, which is zero where the texture coordinates do not change.
const LEAST_TEXELS_SQUARED: f32 = 1e-12;

/// Bump mapping: the normal of the surface as it would be if a height h were added along its normal n.
///
/// That is about n − ∇h, where the gradient lies in the surface. It is found from the slopes of h along the two
/// directions a and b in which the neighbouring samples lie, so it needs no tangents:
///
/// ```text
/// ∇h = (slope along a · (b × n) + slope along b · (n × a)) / (a · (b × n))
/// ```
///
/// James F. Blinn, "Simulation of Wrinkled Surfaces", SIGGRAPH 1978. This form is from Morten S. Mikkelsen, "Bump
/// Mapping Unparametrized Surfaces on the GPU", 2010.
#[simd]
pub(crate) fn bump_mapped_normal<S: Simd>(
    simd: S,
    map: &Sampler,
    mask: Mask<S>,
    points: &SurfacePoints<S>,
) -> Vec3s<S> {
    // Measure the slope of the height towards the next sample on the right, and towards the next below.
    let footprint = map.footprint(points);
    let slope_a = slope_along(simd, map, mask, &footprint, footprint.dx, points.local.dx.length());
    let slope_b = slope_along(simd, map, mask, &footprint, footprint.dy, points.local.dy.length());

    // `position_dx` and `position_dy` are the steps along the surface to those two samples. The formula's numerator is
    // the gradient times its denominator, the determinant.
    let n = points.normal;
    let a = points.position_dx.normalize();
    let b = points.position_dy.normalize();
    let determinant = a.dot(b.cross(n));
    let scaled_gradient = b.cross(n).mul_add(slope_a, n.cross(a) * slope_b);

    // Multiplying through by the size of the determinant avoids dividing by it.
    scaled_gradient.mul_add(-sign(determinant), n * determinant.abs().max(LEAST_DETERMINANT)).normalize()
}

/// The slope of the height along `step`, which is `step_length` long in the object's own space. Measuring it there
/// lets a scaled object keep its slopes.
#[simd]
fn slope_along<S: Simd>(
    simd: S,
    map: &Sampler,
    mask: Mask<S>,
    footprint: &Footprint<S>,
    step: Vec3s<S>,
    step_length: F32s<S>,
) -> F32s<S> {
    // Take a central difference over one sample, or over one texel if that is larger. `reach` is how far it goes to
    // each side, in steps. Only a picture has a mipmap, and so texels.
    let mut reach = splat(simd, 0.5);
    if let Some(mipmap) = map.mipmap() {
        let samples_per_texel = inverse_sqrt(texels_squared(mipmap, step).max(LEAST_TEXELS_SQUARED));
        reach *= samples_per_texel.max(1.0);
    }
    let ahead = map.sample_at(mask, &Footprint { value: step.mul_add(reach, footprint.value), ..*footprint });
    let behind = map.sample_at(mask, &Footprint { value: step.mul_add(-reach, footprint.value), ..*footprint });

    // The green channel stands for the brightness. `strength` is the height of white.
    let rise = (ahead.color.y - behind.color.y) * map.strength.unwrap_or(DEFAULT_BUMP_HEIGHT);
    rise / (reach * 2.0 * step_length).max(TINY)
}

/// Normal mapping: the map holds the normal itself, in *tangent space*. The axes of that are the directions in which
/// u and v grow, and the surface's own normal.
#[simd]
pub(crate) fn normal_mapped_normal<S: Simd>(
    _simd: S,
    map: &Sampler,
    mask: Mask<S>,
    points: &SurfacePoints<S>,
) -> Vec3s<S> {
    /// The map's colour for a normal that is not tilted. A byte has no middle, and 128 stands for 0.
    const UNTILTED: Vec3 = Vec3::new(128.0 / 255.0, 128.0 / 255.0, 0.5);
    /// A normal in the plane of the surface, or below it, is lifted to this height.
    const LEAST_HEIGHT: f32 = 0.01;

    // Read the map, and take its channels from 0…1 to −1…1.
    let footprint = map.footprint(points);
    let stored = (map.sample_at(mask, &footprint).color - UNTILTED) * Vec3::splat(2.0);

    // Take the axes from the mesh's tangents, which are the ones that the map was made for. A mesh that has none has
    // zeros there, and its axes are worked out from how the map lies.
    let mut axes =
        TangentAxes { along_u: points.tangent, along_v: points.normal.cross(points.tangent) * points.handedness };
    let mut lacks_tangent = mask;
    if map.follows_mesh() {
        lacks_tangent &= points.tangent.dot(points.tangent).simd_eq(0.0);
    }
    if lacks_tangent.any_true() {
        let derived = TangentAxes::from_derivatives(&footprint, points);
        axes.along_u = select(lacks_tangent, derived.along_u, axes.along_u);
        axes.along_v = select(lacks_tangent, derived.along_v, axes.along_v);
    }

    // Make the three axes perpendicular, as Gram and Schmidt do. A mirrored texture has a left-handed set.
    let normal = points.normal;
    let tangent = normal.mul_add(-axes.along_u.dot(normal), axes.along_u).normalize();
    let right_handed = normal.cross(tangent);
    let bitangent = right_handed * sign(right_handed.dot(axes.along_v));

    // Go from tangent space to the surface's. The strength scales the tilt, and leaves the height alone.
    let strength = map.strength.unwrap_or(1.0);
    let upright = normal * stored.z.max(LEAST_HEIGHT);
    tangent.mul_add(stored.x * strength, bitangent.mul_add(stored.y * strength, upright)).normalize()
}

/// The directions along a surface in which u and v grow. They may have any length.
struct TangentAxes<S: Simd> {
    along_u: Vec3s<S>,
    along_v: Vec3s<S>,
}

impl<S: Simd> TangentAxes<S> {
    /// Finds them from the derivatives on the screen, where x is across and y is down. The footprint has those of
    /// (u, v), and the points those of the position p.
    ///
    /// By the chain rule, ∂p/∂x = ∂p/∂u · ∂u/∂x + ∂p/∂v · ∂v/∂x, and likewise for y. That is solved by Cramer's rule.
    #[inline(always)]
    fn from_derivatives(footprint: &Footprint<S>, points: &SurfacePoints<S>) -> Self {
        // Only directions are wanted, so the determinant gives just its sign, and the other factor keeps them in range.
        let uv_dx = footprint.dx;
        let uv_dy = footprint.dy;
        let scale = sign(uv_dx.xy().cross(uv_dy.xy())) / (uv_dx.abs() + uv_dy.abs()).max_element().max(TINY);

        let p_dx = points.position_dx * scale;
        let p_dy = points.position_dy * scale;
        Self { along_u: p_dx * uv_dy.y - p_dy * uv_dx.y, along_v: p_dy * uv_dx.x - p_dx * uv_dy.x }
    }
}
