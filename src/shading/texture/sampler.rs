//! A texture that is ready to be read.
//!
//! A sample's *footprint* is the patch of a texture that it covers: a centre, and the steps `dx` and `dy` to the next
//! samples on the right and below. The code works on sixteen points at once, one in each *lane* of a vector: see
//! [`crate::simd`]. A `mask` picks the lanes that count.

use super::filter::{Footprint, Rgbas, mip_level, sample_picture, snap_to_texels};
use super::mapping::wrap;
use super::pattern::SolidTexture;
use crate::color::Gamma;
use crate::scene::Texture;
use crate::scene::image::{AlphaUse, Mipmap};
use crate::scene::texture::{Filter, Mapping, Wrap};
use crate::shading::points::{Differentiated, Needs, SurfacePoints};
use crate::simd::*;
use glam::{Affine3A, DAffine3, DQuat, Vec4};
use std::hint::cold_path;
use std::sync::Arc;

/// Where a texture's colours come from.
#[derive(Clone)]
enum Source {
    /// A picture, with what lies outside it along u and along v.
    Picture { mipmap: Arc<Mipmap>, filter: Filter, wrap: [Wrap; 2] },
    /// A pattern, which is a function of a point in space.
    Solid(SolidTexture),
}

/// A texture, with the way from a point of a surface to a point in it.
#[derive(Clone)]
pub(crate) struct Sampler {
    source: Source,
    /// How a point gets its texture coordinates. `None` takes the position in the object as it is.
    mapping: Option<Mapping>,
    /// It acts on the coordinates. `None` stands for the identity.
    transform: Option<Affine3A>,
    /// Whether texels that are larger than samples show as sharp squares.
    is_pixelated: bool,
    /// Its mean colour and alpha. For a pattern, it is taken to be midway between the two colours.
    pub mean: Vec4,
    /// The height of white in a bump map, or the factor for a normal map's slopes, if the scene gives one.
    pub strength: Option<f32>,
}

impl Sampler {
    /// Prepares a scene's texture. `gamma` decodes its colours, and `alpha_use` says what its alpha means.
    pub fn new(texture: &Texture, gamma: Gamma, alpha_use: AlphaUse) -> Self {
        // Unless the scene chooses a mapping, a picture goes by the mesh's own coordinates, and a pattern by the
        // position.
        let (source, default_mapping) = match &texture.image {
            Some(image) => {
                let wrap = texture.wraps();
                (
                    Source::Picture { mipmap: image.mipmap(gamma, alpha_use), filter: texture.filter, wrap },
                    Some(Mapping::Uv),
                )
            }
            None => (Source::Solid(SolidTexture::new(texture, gamma)), None),
        };
        let mean = match &source {
            Source::Picture { mipmap, .. } => mipmap.mean(),
            Source::Solid(_) => texture.colors[0].linear(gamma).midpoint(texture.colors[1].linear(gamma)).extend(1.0),
        };
        let mut sampler = Self {
            source,
            is_pixelated: texture.pixelated,
            mean,
            mapping: texture.mapping.or(default_mapping),
            transform: None,
            strength: texture.strength.map(|strength| strength as f32),
        };

        // The coordinates are scaled, then turned, then moved. Where only two numbers are given, z is left alone.
        let scale = texture.scale.or_z(1.0);
        let rotation = DQuat::from_rotation_z(texture.rotate.to_radians());
        let offset = texture.offset.or_z(0.0);
        sampler.set_transform(DAffine3::from_scale_rotation_translation(scale, rotation, offset));
        sampler
    }

    /// Sets the transform that acts on the coordinates. The identity is not kept, so that no point pays for it.
    pub fn set_transform(&mut self, transform: DAffine3) {
        self.transform = if transform == DAffine3::IDENTITY { None } else { Some(transform.as_affine3a()) };
    }

    /// What it reads of a point.
    pub fn needs(&self) -> Needs {
        match self.mapping {
            Some(Mapping::Uv) => Needs { uv: true, ..Needs::NOTHING },
            Some(Mapping::SecondUv) => Needs { second_uv: true, ..Needs::NOTHING },
            _ => Needs { local: true, ..Needs::NOTHING },
        }
    }

    /// Whether it lies by coordinates that the mesh brings, and so by those that the mesh's tangents follow.
    #[inline(always)]
    pub(super) fn follows_mesh(&self) -> bool {
        matches!(self.mapping, Some(Mapping::Uv | Mapping::SecondUv))
    }

    /// Whether another sampler is known to give the same texel at every point, so that one reading serves both.
    #[inline(always)]
    pub fn reads_same_as(&self, other: &Self) -> bool {
        let (
            Source::Picture { mipmap, filter, wrap },
            Source::Picture { mipmap: its_mipmap, filter: its_filter, wrap: its_wrap },
        ) = (&self.source, &other.source)
        else {
            return false;
        };
        let is_same_picture = Arc::ptr_eq(mipmap, its_mipmap) && wrap == its_wrap;
        let is_filtered_alike = filter == its_filter && self.is_pixelated == other.is_pixelated;
        is_same_picture && is_filtered_alike && self.mapping == other.mapping && self.transform == other.transform
    }

    /// Its mipmap, if it is a picture.
    #[inline(always)]
    pub(super) fn mipmap(&self) -> Option<&Mipmap> {
        match &self.source {
            Source::Picture { mipmap, .. } => Some(mipmap),
            Source::Solid(_) => None,
        }
    }

    /// Whether it is a picture that is not wholly opaque.
    pub fn has_alpha(&self) -> bool {
        self.mipmap().is_some_and(|mipmap| !mipmap.alphas.is_empty())
    }

    /// The texture's colour and alpha at the points of `mask`.
    #[inline(always)]
    pub fn sample<S: Simd>(&self, mask: Mask<S>, points: &SurfacePoints<S>) -> Rgbas<S> {
        self.sample_at(mask, &self.footprint(points))
    }

    /// The mipmap level that fits, which is negative where the picture is magnified. A solid texture has none.
    #[inline(always)]
    pub fn mip_level<S: Simd>(&self, points: &SurfacePoints<S>) -> Option<F32s<S>> {
        Some(mip_level(self.mipmap()?, &self.footprint(points)))
    }

    /// Takes the points and their derivatives into the texture's own space, by its mapping and then its transform.
    #[inline(always)]
    pub(super) fn footprint<S: Simd>(&self, points: &SurfacePoints<S>) -> Footprint<S> {
        let simd = points.alpha.simd;

        // `points.uv` are the mesh's own coordinates. `points.local` is the position in the object's own space, which
        // `wrap` projects on to a plane, a cylinder or a sphere.
        let mapped = match self.mapping {
            Some(Mapping::Uv) => in_plane(&points.uv),
            Some(Mapping::SecondUv) => in_plane(&points.second_uv),
            Some(mapping) => in_plane(&wrap(simd, mapping, &points.local)),
            None => points.local,
        };

        // A derivative is a difference of points, so only the linear part of the transform acts on it.
        let Some(transform) = &self.transform else { return mapped };
        Differentiated {
            value: mapped.value.transform_point(transform),
            dx: mapped.dx.transform_vector(&transform.matrix3),
            dy: mapped.dy.transform_vector(&transform.matrix3),
        }
    }

    /// The texture's colour and alpha over footprints that are in its own space already. A pattern is always opaque.
    #[inline(always)]
    pub(super) fn sample_at<S: Simd>(&self, mask: Mask<S>, footprint: &Footprint<S>) -> Rgbas<S> {
        let simd = mask.token();
        match &self.source {
            Source::Picture { mipmap, filter, wrap } if self.is_pixelated => {
                cold_path();
                sample_picture(simd, mipmap, *filter, *wrap, mask, &snap_to_texels(simd, mipmap, footprint))
            }
            Source::Picture { mipmap, filter, wrap } => sample_picture(simd, mipmap, *filter, *wrap, mask, footprint),
            Source::Solid(texture) => Rgbas::opaque(texture.color(simd, mask, footprint)),
        }
    }
}

/// (u, v) as the point (u, v, 0).
#[inline(always)]
fn in_plane<S: Simd>(uv: &Differentiated<Vec2s<S>>) -> Footprint<S> {
    let zero = splat(uv.value.x.simd, 0.0);
    Differentiated { value: uv.value.extend(zero), dx: uv.dx.extend(zero), dy: uv.dy.extend(zero) }
}
