//! The parameters of a metallic-roughness material. Each is a factor times a map, and so varies from point to point.
//!
//! A *map* is a texture, and a [`Sampler`] is one that is ready to be read. glTF keeps several maps in the channels of
//! one picture, so each reads a channel of its own.
//!
//! The code works on sixteen points at once, one in each *lane* of a vector: see [`crate::simd`].

use super::textures::{FOR_TILTING, sampler_of};
use crate::color::{Color, Gamma};
use crate::scene::image::AlphaUse;
use crate::scene::{Material, Texture};
use crate::shading::points::{Needs, SurfacePoints};
use crate::shading::texture::{Rgbas, Sampler};
use crate::simd::*;
use glam::Vec3;

/// What a metallic-roughness surface is like at sixteen points, apart from its base colour and its normals.
#[derive(Clone, Copy)]
pub(super) struct Parameters<S: Simd> {
    /// How much of the surface is metal.
    pub metallic: F32s<S>,
    pub roughness: F32s<S>,
    /// The share of the light from all round that reaches the surface, by its map of occlusion.
    pub openness: F32s<S>,
    /// The factor for what the non-metal reflects at every angle.
    pub specular_strength: F32s<S>,
    /// The factor for what it reflects head on.
    pub specular_tint: Vec3s<S>,
    /// The share of the light that enters the non-metal which goes on through it, and is not scattered back.
    pub transmission: F32s<S>,
    /// How thick the solid is there, in the object's own units.
    pub thickness: F32s<S>,
    pub sheen: Option<SheenParameters<S>>,
    pub coat: Option<CoatParameters<S>>,
}

/// The fuzz of cloth, which lies over the surface.
#[derive(Clone, Copy)]
pub(super) struct SheenParameters<S: Simd> {
    pub color: Vec3s<S>,
    pub roughness: F32s<S>,
}

/// The clear coat, which lies over all else.
#[derive(Clone, Copy)]
pub(super) struct CoatParameters<S: Simd> {
    /// How much of it there is.
    pub weight: F32s<S>,
    pub roughness: F32s<S>,
}

/// One of a texel's four numbers.
#[derive(Clone, Copy, PartialEq)]
enum Channel {
    Red,
    Green,
    Blue,
    Alpha,
}

/// A number that is a factor times one channel of a map, if there is a map.
#[derive(Clone)]
struct MappedNumber {
    factor: f32,
    map: Option<Sampler>,
    channel: Channel,
}

impl MappedNumber {
    /// The map holds plain numbers, which no gamma decodes.
    fn new(factor: f64, map: &Option<Texture>, channel: Channel) -> Self {
        let alpha_use = if channel == Channel::Alpha { AlphaUse::Data } else { AlphaUse::Ignored };
        Self { factor: factor as f32, map: sampler_of(map, Gamma::None, alpha_use), channel }
    }
}

/// A linear colour that is a factor times a map, if there is a map.
#[derive(Clone)]
struct MappedColor {
    factor: Vec3,
    map: Option<Sampler>,
}

impl MappedColor {
    fn new(factor: Color, map: &Option<Texture>, gamma: Gamma) -> Self {
        Self { factor: factor.linear(gamma), map: sampler_of(map, gamma, AlphaUse::Ignored) }
    }
}

/// The factors and the maps from which the [`Parameters`] of those names come.
#[derive(Clone)]
pub(super) struct ParameterMaps {
    metallic: MappedNumber,
    roughness: MappedNumber,
    openness: MappedNumber,
    specular_strength: MappedNumber,
    specular_tint: MappedColor,
    transmission: MappedNumber,
    thickness: MappedNumber,
    sheen: MappedColor,
    sheen_roughness: MappedNumber,
    coat: MappedNumber,
    coat_roughness: MappedNumber,
    /// The normal map of the clear coat, if it has one.
    pub coat_normal: Option<Sampler>,
}

impl ParameterMaps {
    /// Makes a sampler for each map that the material has.
    pub fn new(material: &Material, gamma: Gamma) -> Self {
        use Channel::{Alpha, Blue, Green, Red};
        Self {
            metallic: MappedNumber::new(material.metallic(), &material.metallic_map, Blue),
            roughness: MappedNumber::new(material.roughness(), &material.roughness_map, Green),
            openness: MappedNumber::new(1.0, &material.occlusion_map, Red),
            specular_strength: MappedNumber::new(material.specular_strength, &material.specular_strength_map, Alpha),
            specular_tint: MappedColor::new(material.specular_tint, &material.specular_tint_map, gamma),
            transmission: MappedNumber::new(material.transmission, &material.transmission_map, Red),
            thickness: MappedNumber::new(material.thickness.unwrap_or(0.0), &material.thickness_map, Green),
            sheen: MappedColor::new(material.sheen, &material.sheen_map, gamma),
            sheen_roughness: MappedNumber::new(material.sheen_roughness, &material.sheen_roughness_map, Alpha),
            coat: MappedNumber::new(material.clearcoat, &material.clearcoat_map, Red),
            coat_roughness: MappedNumber::new(material.clearcoat_roughness, &material.clearcoat_roughness_map, Green),
            coat_normal: sampler_of(&material.clearcoat_normal_map, Gamma::None, AlphaUse::Ignored),
        }
    }

    /// Sets the factor of the thickness, for a material that leaves that to its object.
    pub fn set_thickness(&mut self, thickness: f32) {
        self.thickness.factor = thickness;
    }

    /// Whether it has a map of occlusion.
    #[inline(always)]
    pub fn has_occlusion(&self) -> bool {
        self.openness.map.is_some()
    }

    /// What the maps read of a point.
    pub fn needs(&self) -> Needs {
        let maps = [
            &self.metallic.map,
            &self.roughness.map,
            &self.openness.map,
            &self.specular_strength.map,
            &self.specular_tint.map,
            &self.transmission.map,
            &self.thickness.map,
            &self.sheen.map,
            &self.sheen_roughness.map,
            &self.coat.map,
            &self.coat_roughness.map,
            &self.coat_normal,
        ];
        let mut needs = if self.coat_normal.is_some() { FOR_TILTING } else { Needs::NOTHING };
        for map in maps.into_iter().flatten() {
            needs = needs | map.needs();
        }
        needs
    }

    /// The parameters in the lanes of `mask`, at some `points`. Without points, each map counts by its mean.
    #[simd]
    pub fn read<S: Simd>(&self, _simd: S, mask: Mask<S>, points: Option<&SurfacePoints<S>>) -> Parameters<S> {
        // The first three are often in one picture, so they are read one after the other.
        let mut reader = MapReader { mask, points, last: None };
        let mut parameters = Parameters {
            metallic: saturate(reader.number(&self.metallic)),
            roughness: saturate(reader.number(&self.roughness)),
            openness: saturate(reader.number(&self.openness)),
            specular_strength: saturate(reader.number(&self.specular_strength)),
            specular_tint: reader.color(&self.specular_tint),
            transmission: saturate(reader.number(&self.transmission)),
            thickness: reader.number(&self.thickness),
            sheen: None,
            coat: None,
        };

        // An occlusion map's strength says how far it takes the light away from full.
        if let Some(Sampler { strength: Some(strength), .. }) = &self.openness.map {
            parameters.openness = saturate((parameters.openness - 1.0).mul_add(*strength, 1.0));
        }

        // A layer whose factor is 0 is nowhere, whatever its maps say.
        if self.sheen.factor != Vec3::ZERO {
            let color = reader.color(&self.sheen).saturate();
            parameters.sheen =
                Some(SheenParameters { color, roughness: saturate(reader.number(&self.sheen_roughness)) });
        }
        if self.coat.factor > 0.0 {
            let weight = saturate(reader.number(&self.coat));
            parameters.coat = Some(CoatParameters { weight, roughness: saturate(reader.number(&self.coat_roughness)) });
        }
        parameters
    }
}

/// Reads maps at some points, and does not read the same picture twice running.
struct MapReader<'a, S: Simd> {
    /// The lanes that count.
    mask: Mask<S>,
    /// The points, or `None` if each map is to count by its mean.
    points: Option<&'a SurfacePoints<S>>,
    /// The map that was read last, and what it gave.
    last: Option<(&'a Sampler, Rgbas<S>)>,
}

impl<'a, S: Simd> MapReader<'a, S> {
    /// A number's factor times its channel of its map.
    #[inline(always)]
    fn number(&mut self, number: &'a MappedNumber) -> F32s<S> {
        let simd = self.mask.token();
        let Some(map) = &number.map else { return splat(simd, number.factor) };
        let texel = self.texel(simd, map);
        let value = match number.channel {
            Channel::Red => texel.color.x,
            Channel::Green => texel.color.y,
            Channel::Blue => texel.color.z,
            Channel::Alpha => texel.alpha,
        };
        value * number.factor
    }

    /// A colour's factor times its map.
    #[inline(always)]
    fn color(&mut self, color: &'a MappedColor) -> Vec3s<S> {
        let simd = self.mask.token();
        let Some(map) = &color.map else { return Vec3s::splat(simd, color.factor) };
        self.texel(simd, map).color * color.factor
    }

    /// What a map gives at the points, or its mean if there are none.
    #[simd]
    fn texel(&mut self, simd: S, map: &'a Sampler) -> Rgbas<S> {
        let Some(points) = self.points else {
            return Rgbas { color: Vec3s::splat(simd, map.mean.truncate()), alpha: splat(simd, map.mean.w) };
        };
        if let Some((last_map, texel)) = &self.last
            && last_map.reads_same_as(map)
        {
            return *texel;
        }

        let texel = map.sample(self.mask, points);
        self.last = Some((map, texel));
        texel
    }
}
