//! From a point on a surface to a texture's value there.

use super::pattern::Procedural;
use super::{Fragments, mipmap};
use crate::color::Gamma;
use crate::scene::Texture;
use crate::scene::image::Mipmap;
use crate::scene::material::{Filter, Mapping, Wrap};
use crate::simd::*;
use glam::{Affine3A, DAffine3, DQuat, Vec3};
use std::f32::consts::{PI, TAU};
use std::sync::Arc;

#[derive(Clone)]
enum Source {
    Image(Arc<Mipmap>, [Wrap; 2]),
    Pattern(Procedural),
}

#[derive(Clone)]
pub(crate) struct Sampler {
    source: Source,
    filter: Filter,
    /// `None` takes the position in the object as it is.
    mapping: Option<Mapping>,
    /// `None` for the identity.
    transform: Option<Affine3A>,
    strength: Option<f32>,
}

/// Points in a texture's own space, and their steps right and down.
#[derive(Clone, Copy)]
pub(super) struct Footprint<S: Simd> {
    pub at: Vec3s<S>,
    pub steps: [Vec3s<S>; 2],
}

impl Sampler {
    pub fn new(texture: &Texture, gamma: Gamma) -> Self {
        let turn = DQuat::from_rotation_z(texture.rotate.to_radians());
        let transform =
            DAffine3::from_scale_rotation_translation(texture.scale.or_z(1.0), turn, texture.offset.or_z(0.0));
        Self {
            source: match &texture.image {
                Some(image) => {
                    Source::Image(image.mipmap(gamma), [texture.wrap, texture.wrap_v.unwrap_or(texture.wrap)])
                }
                None => Source::Pattern(Procedural::new(texture, gamma)),
            },
            filter: texture.filter,
            mapping: texture.mapping.or(texture.image.as_ref().map(|_| Mapping::Uv)),
            transform: (transform != DAffine3::IDENTITY).then(|| transform.as_affine3a()),
            strength: texture.strength.map(|strength| strength as f32),
        }
    }

    pub fn set_transform(&mut self, transform: DAffine3) {
        self.transform = (transform != DAffine3::IDENTITY).then(|| transform.as_affine3a());
    }

    pub fn reads_uv(&self) -> bool {
        self.mapping == Some(Mapping::Uv)
    }

    pub fn has_alpha(&self) -> bool {
        matches!(&self.source, Source::Image(mipmap, _) if !mipmap.alphas.is_empty())
    }

    #[inline(always)]
    fn footprint<S: Simd>(&self, fragments: &Fragments<S>) -> Footprint<S> {
        let (zero, [right, down]) = (splat(fragments.uv.x.simd, 0.0), &fragments.steps);
        let mut footprint = if self.reads_uv() {
            let steps = [Vec3s::new(right.uv.x, right.uv.y, zero), Vec3s::new(down.uv.x, down.uv.y, zero)];
            Footprint { at: Vec3s::new(fragments.uv.x, fragments.uv.y, zero), steps }
        } else {
            wrapped(zero.simd, self.mapping, &Footprint { at: fragments.local, steps: [right.local, down.local] })
        };
        if let Some(m) = &self.transform {
            let [right, down] = footprint.steps;
            footprint = Footprint {
                at: footprint.at.transform_point(m),
                steps: [right.transform_vector(&m.matrix3), down.transform_vector(&m.matrix3)],
            };
        }
        footprint
    }

    #[inline(always)]
    fn value<S: Simd>(&self, mask: Mask<S>, footprint: &Footprint<S>) -> (Vec3s<S>, F32s<S>) {
        let simd = mask.token();
        match &self.source {
            Source::Image(image, wrap) => mipmap::sample(simd, image, self.filter, *wrap, mask, footprint),
            Source::Pattern(pattern) => {
                (pattern.color(simd, mask, footprint, self.filter != Filter::Nearest), splat(simd, 1.0))
            }
        }
    }

    /// Colour and alpha.
    #[inline(always)]
    pub fn sample<S: Simd>(&self, _: S, mask: Mask<S>, fragments: &Fragments<S>) -> (Vec3s<S>, F32s<S>) {
        self.value(mask, &self.footprint(fragments))
    }

    /// The mipmap level that fits, which is negative where the picture is magnified. `None` for a pattern.
    #[inline(always)]
    pub fn level<S: Simd>(&self, fragments: &Fragments<S>) -> Option<F32s<S>> {
        let Source::Image(image, _) = &self.source else { return None };
        Some(mipmap::level(image, &self.footprint(fragments)))
    }

    /// Blinn's bump mapping, in Mikkelsen's form: the normal, less the gradient of the height along the surface.
    #[simd]
    pub(super) fn bumped_normal<S: Simd>(&self, simd: S, mask: Mask<S>, fragments: &Fragments<S>) -> Vec3s<S> {
        let footprint = self.footprint(fragments);
        let mut slopes = [splat(simd, 0.0); 2];
        for (axis, slope) in slopes.iter_mut().enumerate() {
            // A central difference over one sample, or over one texel if that is larger.
            let (step, mut reach) = (footprint.steps[axis], splat(simd, 0.5));
            if let Source::Image(image, _) = &self.source {
                reach *= inverse_sqrt(mipmap::texels_squared(image, step).max(1e-12)).max(1.0);
            }
            let ahead = self.value(mask, &Footprint { at: step.mul_add(reach, footprint.at), ..footprint }).0.y;
            let behind = self.value(mask, &Footprint { at: step.mul_add(-reach, footprint.at), ..footprint }).0.y;
            // Dividing by the step in the object's own space makes a scaled object keep its slopes.
            *slope = (ahead - behind) * self.strength.unwrap_or(0.02)
                / (reach * 2.0 * fragments.steps[axis].local.length()).max(1e-30);
        }
        let (normal, right, down) =
            (fragments.normal, fragments.steps[0].position.normalize(), fragments.steps[1].position.normalize());
        let area = right.dot(down.cross(normal));
        let gradient = down.cross(normal).mul_add(slopes[0], normal.cross(right) * slopes[1]);
        gradient.mul_add(-splat(simd, 1.0).copysign(area), normal * area.abs().max(1e-6)).normalize()
    }

    /// The tangents are the directions in which u and v grow, found from the steps.
    #[simd]
    pub(super) fn mapped_normal<S: Simd>(&self, simd: S, mask: Mask<S>, fragments: &Fragments<S>) -> Vec3s<S> {
        let (footprint, normal) = (self.footprint(fragments), fragments.normal);
        let tilt = self.value(mask, &footprint).0 * Vec3::splat(2.0) + Vec3::new(-256.0 / 255.0, -256.0 / 255.0, -1.0);
        let [right, down] = footprint.steps;
        let scale = splat(simd, 1.0).copysign(right.x * down.y - right.y * down.x)
            / (right.abs() + down.abs()).max_element().max(1e-30);
        let (dp_right, dp_down) = (fragments.steps[0].position * scale, fragments.steps[1].position * scale);
        let (along_u, along_v) = (dp_right * down.y - dp_down * right.y, dp_down * right.x - dp_right * down.x);
        let tangent = normal.mul_add(-along_u.dot(normal), along_u).normalize();
        let bitangent = normal.cross(tangent) * splat(simd, 1.0).copysign(normal.cross(tangent).dot(along_v));
        let strength = self.strength.unwrap_or(1.0);
        tangent.mul_add(tilt.x * strength, bitangent.mul_add(tilt.y * strength, normal * tilt.z.max(0.01))).normalize()
    }
}

/// Wraps a picture round the object. The steps come from derivatives, so the seam does not upset the mipmaps.
#[simd]
fn wrapped<S: Simd>(simd: S, mapping: Option<Mapping>, local: &Footprint<S>) -> Footprint<S> {
    let (p, zero, mut mapped) = (local.at, splat(simd, 0.0), *local);
    let Some(mapping) = mapping else { return mapped };
    let ring_squared = p.x.mul_add(p.x, p.z * p.z).max(1e-30);
    let ring = ring_squared.sqrt();
    mapped.at = Vec3s::new(p.x + 0.5, p.y + 0.5, zero);
    if mapping != Mapping::Planar {
        mapped.at.x = atan2(p.x, p.z).mul_add(1.0 / TAU, 0.5);
    }
    if mapping == Mapping::Spherical {
        mapped.at.y = atan2(p.y, ring).mul_add(1.0 / PI, 0.5);
    }
    for (step, d) in mapped.steps.iter_mut().zip(local.steps) {
        step.z = zero;
        if mapping != Mapping::Planar {
            step.x = (p.z * d.x - p.x * d.z) / (ring_squared * TAU);
        }
        if mapping == Mapping::Spherical {
            step.y = (ring * d.y - p.y * (p.x * d.x + p.z * d.z) / ring) / (p.y.mul_add(p.y, ring_squared) * PI);
        }
    }
    mapped
}

/// Longitude and latitude as u and v, with their steps: a sphere's own texture coordinates.
#[inline(always)]
pub(crate) fn wrapped_uv<S: Simd>(mapping: Mapping, at: Vec3s<S>, steps: [Vec3s<S>; 2]) -> (Vec2s<S>, [Vec2s<S>; 2]) {
    let Footprint { at, steps: [right, down] } = wrapped(at.x.simd, Some(mapping), &Footprint { at, steps });
    (Vec2s::new(at.x, at.y), [Vec2s::new(right.x, right.y), Vec2s::new(down.x, down.y)])
}
