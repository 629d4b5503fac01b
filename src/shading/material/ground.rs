//! The ground: only a grid and the shadows that fall on it, fading away into whatever the background is.
//!
//! Its own coordinates count the squares of the grid, in the plane y = 0.
//!
//! The code works on sixteen points at once, one in each *lane* of a vector: see [`crate::simd`].

use super::shaded::Shaded;
use crate::shading::light::{Lighting, Shadows};
use crate::shading::points::SurfacePoints;
use crate::simd::*;
use glam::Vec3;

/// The opacity of a grid line.
const LINE_OPACITY: f32 = 0.3;
/// A line's brightness, as a share of the material's colour.
const LINE_BRIGHTNESS: f32 = 0.3;
/// The opacity of one light's full shadow.
const SHADOW_OPACITY: f32 = 0.55;
/// The shadow of a light that is lower than this, as the sine of its height, is fainter.
const LOW_LIGHT: f32 = 0.25;
/// The ground fades over the outer 1 / this of its radius.
const FADE_STEEPNESS: f32 = 1.6;

/// The look of the grid under a scene.
#[derive(Clone)]
pub(super) struct GroundMaterial {
    /// The linear colour that its lines have a share of.
    pub color: Vec3,
    /// The radius at which it has faded away, in squares.
    pub radius: f32,
}

impl GroundMaterial {
    /// Shades points of the ground. Between its lines it has no colour of its own: it is black, and as opaque as the
    /// shadows on it are deep.
    #[simd]
    pub fn shade<S: Simd>(
        &self,
        simd: S,
        lighting: &Lighting,
        points: &SurfacePoints<S>,
        shadows: Shadows<S>,
    ) -> Shaded<S> {
        // A shadow is a black veil over the background. Each light's is laid over those before it. Its darkness goes by
        // the share that is blocked of the light's least blocked channel, and is less if the light is low.
        let one = splat(simd, 1.0);
        let mut shadow = splat(simd, 0.0);
        for (index, light) in lighting.lights.iter().enumerate() {
            if light.casts_shadows {
                let n_dot_l = points.normal.dot(light.incident_at(points.position).direction);
                let unshadowed = shadows.transmittance(simd, index).max_element();
                let darkness = one_minus(unshadowed) * saturate(n_dot_l * (1.0 / LOW_LIGHT)) * SHADOW_OPACITY;
                shadow = lerp(shadow, one, darkness);
            }
        }

        // The lines are about a pixel wide, however far away they are. `local` is the position in squares of the grid,
        // and its `dx` and `dy` are how that changes from one sample to the next. So `pixel_size` is how many squares a
        // pixel spans along each axis.
        let p = points.local.value;
        let pixel_size = (points.local.dx.abs() + points.local.dy.abs()) * Vec3::splat(lighting.samples_across_pixel);
        let line = grid_line(p.x, pixel_size.x).max(grid_line(p.z, pixel_size.z)) * LINE_OPACITY;

        // The lines lie over the shadows. The whole fades by smoothstep(steepness · (1 − distance / radius)).
        let from_center = p.x.mul_add(p.x, p.z * p.z).sqrt();
        let mut coverage = smoothstep(from_center.mul_add(-FADE_STEEPNESS / self.radius, FADE_STEEPNESS));

        // In fog it fades further, so that what is lost from sight leaves no shadow behind.
        if let Some(fog) = &lighting.fog {
            coverage *= fog.transmittance(lighting.distance_to_viewer(points.position));
        }
        Shaded {
            color: Vec3s::splat(simd, self.color * LINE_BRIGHTNESS) * line,
            coverage,
            opacity: lerp(shadow, one, line),
        }
    }
}

/// How much of a pixel the lines at whole values of `x` cover, where a pixel spans `pixel_size` of x. It falls from 1
/// on a line to 0 a pixel away. The lines fade out as they crowd together.
#[inline(always)]
fn grid_line<S: Simd>(x: F32s<S>, pixel_size: F32s<S>) -> F32s<S> {
    /// Keeps a pixel that spans nothing along this axis from dividing by zero.
    const LEAST_PIXEL_SIZE: f32 = 1e-9;
    /// The lines are gone when they are this many pixels apart.
    const FADED_SPACING: f32 = 4.0;

    let pixels_from_line = (x - x.round_ties_even()).abs() / pixel_size.max(LEAST_PIXEL_SIZE);
    saturate(one_minus(pixels_from_line)) * saturate(pixel_size.mul_add(-FADED_SPACING, 1.0))
}
