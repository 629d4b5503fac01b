//! The numbers behind one fragment's colour, for the inspector. They come from the kernels that shade the picture.

use super::{Fragments, Lighting, Lit, Shaded, Surface};
use crate::simd::*;
use glam::{Vec2, Vec3};
use serde::Serialize;

/// What one light adds at a point.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct LightTerms {
    pub direction: Vec3,
    pub n_dot_l: f32,
    /// What distance and the spot's cone leave.
    pub k: f32,
    /// What shadows leave.
    pub unshadowed: Vec3,
    pub diffuse: Vec3,
    pub specular: Vec3,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Reading {
    /// In render space.
    #[serde(skip)]
    pub position: Vec3,
    pub normal: Vec3,
    pub uv: Vec2,
    pub mip_level: Option<f32>,
    pub texel: Option<Vec3>,
    /// Emission and ambient light.
    pub ambient: Vec3,
    /// At this very point, even where the shading interpolates light from elsewhere.
    pub lights: Vec<LightTerms>,
    /// The two sums that were used.
    pub body: Vec3,
    pub shine: Vec3,
    /// Linear, before it is blended.
    pub color: Vec3,
    pub alpha: f32,
}

impl Reading {
    /// Of lane 0, after shading. `interpolated` is the light that came from the vertices, if any did.
    #[simd]
    pub fn new<S: Simd>(
        simd: S,
        (lighting, surface): (&Lighting, &Surface),
        fragments: &Fragments<S>,
        (view, traced): (Vec3s<S>, &[Vec3s<S>]),
        (interpolated, shaded): (Option<Lit<S>>, Shaded<S>),
    ) -> Self {
        let (mask, point) = (first_lanes(simd, 1), [fragments.position, fragments.normal, view]);
        // The equation is a sum, so it gives one light's term when it is run with that light alone.
        let (mut sums, mut some) = (Vec::new(), lighting.clone());
        for lamps in [0..lighting.lamps.len(), 0..0].into_iter().chain((0..lighting.lamps.len()).map(|i| i..i + 1)) {
            some.lamps = lighting.lamps[lamps.clone()].to_vec();
            let lit = some.light(surface, mask, point, fragments.color, traced.get(lamps).unwrap_or_default());
            sums.push([lit.body.lane(0), lit.shine.lane(0)]);
        }
        let mut lights = Vec::new();
        for (index, lamp) in lighting.lamps.iter().enumerate() {
            let (incident, [body, specular]) = (lamp.incident(fragments.position), sums[index + 2]);
            let n_dot_l = incident.direction.dot(fragments.normal);
            let unshadowed = match (&lamp.shadow_map, traced.get(index)) {
                (Some(map), _) => {
                    Vec3::splat(map.visibility(simd, mask, fragments.position, fragments.normal, n_dot_l)[0])
                }
                (None, passed) => passed.map_or(Vec3::ONE, |passed| passed.lane(0)),
            };
            let direction = incident.direction.lane(0);
            lights.push(LightTerms {
                direction,
                n_dot_l: n_dot_l[0],
                k: incident.share[0],
                unshadowed,
                diffuse: body - sums[1][0],
                specular,
            });
        }
        let (mut texel, mut mip_level) = (None, None);
        if let Some(texture) = &surface.texture {
            (texel, mip_level) =
                (Some(texture.sample(simd, mask, fragments).0.lane(0)), texture.level(fragments).map(|level| level[0]));
        }
        let [body, shine] = interpolated.map_or(sums[0], |lit| [lit.body.lane(0), lit.shine.lane(0)]);
        let (position, normal, uv) = (fragments.position.lane(0), fragments.normal.lane(0), fragments.uv.lane(0));
        let (color, alpha) = (shaded.color.lane(0), shaded.coverage[0] * shaded.opacity[0]);
        Self { position, normal, uv, mip_level, texel, ambient: sums[1][0], lights, body, shine, color, alpha }
    }
}
