//! The numbers behind one point's colour, for the inspector. They come from the kernels that shade the picture.
//!
//! Those kernels shade sixteen points at once, one in each *lane* of a vector: see [`crate::simd`]. The point that is
//! asked about is in lane 0.

use super::light::{Lighting, Shadows};
use super::material::{DirectLight, LitPoints, PreparedMaterial, Shaded, SurfaceTerms};
use super::points::SurfacePoints;
use crate::simd::*;
use glam::{Vec2, Vec3};
use serde::Serialize;
use std::ops::Range;

/// What one light adds at a point. For a Phong material, that is before any texture.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct LightTerms {
    /// The unit direction towards the light.
    pub direction: Vec3,
    /// The cosine of the angle between the normal and that direction.
    pub n_dot_l: f32,
    /// The share that distance and a spot's cone leave.
    pub k: f32,
    /// The share that shadows leave.
    pub unshadowed: Vec3,
    /// The light that the surface scatters evenly.
    pub diffuse: Vec3,
    /// The highlight.
    pub specular: Vec3,
}

/// All that went into one point's colour. The colours are linear.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct ShadingTerms {
    /// The position in render space, which is the world with its origin moved near the scene.
    #[serde(skip)]
    pub position: Vec3,
    /// The normal that the point was lit with.
    pub normal: Vec3,
    /// The texture coordinates.
    pub uv: Vec2,
    /// The level of the mipmap that fits the sample, if the main texture is a picture.
    pub mip_level: Option<f32>,
    /// The filtered colour of the main texture, if there is one.
    pub texel: Option<Vec3>,
    /// The parameters, if the material is a metallic-roughness one. Its terms below include its textures.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub metallic_roughness: Option<SurfaceTerms>,
    /// Emission, and the diffuse light from all round.
    pub ambient: Vec3,
    /// What a metallic-roughness material mirrors of the light from all round, if nothing is in the way.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mirrored: Option<Vec3>,
    /// What each light adds. It is found at this very point, even where the shading interpolates light from elsewhere.
    pub lights: Vec<LightTerms>,
    /// The sum of the emitted, ambient and diffuse light that was used, before any texture.
    #[serde(rename = "body")]
    pub diffuse: Vec3,
    /// Likewise the sum of the highlights.
    #[serde(rename = "shine")]
    pub specular: Vec3,
    /// The linear colour, before it is blended.
    pub color: Vec3,
    /// The share of what is behind the point that it hides.
    pub alpha: f32,
}

/// The two parts of the reflected light in lane 0.
struct Sums {
    diffuse: Vec3,
    specular: Vec3,
}

impl ShadingTerms {
    /// Takes lane 0 apart, after [`PreparedMaterial::shade`] has made `shaded` of it.
    #[simd]
    pub fn new<S: Simd>(
        simd: S,
        lighting: &Lighting,
        material: &PreparedMaterial,
        points: &SurfacePoints<S>,
        to_viewer: Vec3s<S>,
        direct: DirectLight<S>,
        shaded: &Shaded<S>,
    ) -> Self {
        // Only lane 0 counts. Below, `[0]` takes that lane of a number, and `lane(0)` of a vector or a colour.
        let mask = first_lanes(simd, 1);
        let shadows = direct.shadows;
        let at = LitPoints { mask, position: points.position, normal: points.normal, to_viewer };
        let equation = Equation { lighting, material, at, points, shadows };

        // The equation is a sum, so it gives one light's term when it is run with that light alone. Emission and
        // ambient light are in every run, so they are found with no light, and taken off.
        let from_all_round = equation.with_lights(simd, 0..0);
        let mut lights = Vec::new();
        for (index, light) in lighting.lights.iter().enumerate() {
            let incident = light.incident_at(at.position);
            let alone = equation.with_lights(simd, index..index + 1);
            lights.push(LightTerms {
                direction: incident.direction.lane(0),
                n_dot_l: incident.direction.dot(at.normal)[0],
                k: incident.falloff[0],
                unshadowed: shadows.transmittance(simd, index).lane(0),
                diffuse: alone.diffuse - from_all_round.diffuse,
                specular: alone.specular - from_all_round.specular,
            });
        }

        // Flat and Gouraud shading bring their sums with them. Otherwise all the lights are summed here.
        let used = match direct.interpolated {
            None => equation.with_lights(simd, 0..lighting.lights.len()),
            Some(light) => Sums { diffuse: light.diffuse.lane(0), specular: light.specular.lane(0) },
        };

        let examined = material.examine(simd, lighting, points, to_viewer, shadows);
        let mut texel = None;
        let mut mip_level = None;
        if let Some(texture) = &material.textures.color {
            // Rounding in a filter can leave black a little below zero, which would only puzzle a reader.
            texel = Some(texture.sample(mask, points).color.lane(0).max(Vec3::ZERO));
            mip_level = texture.mip_level(points).map(|levels| levels[0]);
        }

        Self {
            position: points.position.lane(0),
            normal: points.normal.lane(0),
            uv: points.uv.value.lane(0),
            mip_level,
            texel,
            mirrored: if examined.is_some() { Some(from_all_round.specular) } else { None },
            metallic_roughness: examined.map(|(parameters, _light)| parameters),
            ambient: from_all_round.diffuse,
            lights,
            diffuse: used.diffuse,
            specular: used.specular,
            color: shaded.color.lane(0),
            alpha: shaded.alpha()[0],
        }
    }
}

/// The light equation at one point, to be run with different lights.
struct Equation<'a, S: Simd> {
    lighting: &'a Lighting,
    material: &'a PreparedMaterial,
    at: LitPoints<S>,
    /// The point as shading has left it.
    points: &'a SurfacePoints<S>,
    shadows: Shadows<'a, S>,
}

impl<S: Simd> Equation<'_, S> {
    /// The diffuse and specular sums with only some of the lights on, which is how each light's share is found.
    #[simd]
    fn with_lights(&self, simd: S, lights: Range<usize>) -> Sums {
        // Keep only those lights, and their shadows. The list of shadows is empty if nothing casts one.
        let lighting = Lighting { lights: self.lighting.lights[lights.clone()].to_vec(), ..self.lighting.clone() };
        let shadows = Shadows(self.shadows.0.get(lights).unwrap_or_default());
        let light = match self.material.examine(simd, &lighting, self.points, self.at.to_viewer, shadows) {
            Some((_parameters, light)) => light,
            None => self.material.untextured_light(&lighting, &self.at, self.points.color, shadows),
        };
        Sums { diffuse: light.diffuse.lane(0), specular: light.specular.lane(0) }
    }
}
