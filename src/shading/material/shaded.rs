//! What goes into the sum over the lights, and what comes out of shading.
//!
//! Each type holds sixteen points, one in each *lane* of a vector: see [`crate::simd`].

use crate::shading::points::SurfacePoints;
use crate::simd::*;

/// A normal whose squared length is below this is no normal at all.
pub(super) const NO_NORMAL: f32 = 0.01;

/// How sixteen points are looked at.
#[derive(Clone, Copy)]
pub(crate) struct Viewing<S: Simd> {
    /// The lanes to shade.
    pub mask: Mask<S>,
    /// The unit direction from each point to the viewer.
    pub to_viewer: Vec3s<S>,
    /// The lanes that are seen from behind, and are to be lit with their normals reversed.
    pub reversed: Mask<S>,
}

/// The geometry that the light equation needs.
#[derive(Clone, Copy)]
pub(crate) struct LitPoints<S: Simd> {
    /// The lanes that count.
    pub mask: Mask<S>,
    pub position: Vec3s<S>,
    /// n: the unit normal, on the side that is seen.
    pub normal: Vec3s<S>,
    /// v: the unit direction towards the viewer.
    pub to_viewer: Vec3s<S>,
}

impl<S: Simd> LitPoints<S> {
    /// The geometry of some points whose normals are on the viewer's side already.
    #[inline(always)]
    pub(super) fn of(points: &SurfacePoints<S>, viewing: &Viewing<S>) -> Self {
        Self { mask: viewing.mask, position: points.position, normal: points.normal, to_viewer: viewing.to_viewer }
    }
}

/// The light that leaves towards the viewer, in two parts. A see-through surface fades the first, but not the second.
#[derive(Clone, Copy)]
pub(crate) struct Reflected<S: Simd> {
    /// What comes from the body of the material: emission, and ambient and diffuse reflection.
    pub diffuse: Vec3s<S>,
    /// The highlights, which come from its surface.
    pub specular: Vec3s<S>,
}

impl<S: Simd> Reflected<S> {
    #[inline(always)]
    pub fn zero(simd: S) -> Self {
        Self { diffuse: Vec3s::zero(simd), specular: Vec3s::zero(simd) }
    }
}

impl<S: Simd> Blend<S> for Reflected<S> {
    #[inline(always)]
    fn blend(mask: Mask<S>, chosen: Self, otherwise: Self) -> Self {
        Self {
            diffuse: select(mask, chosen.diffuse, otherwise.diffuse),
            specular: select(mask, chosen.specular, otherwise.specular),
        }
    }
}

/// Sixteen shaded points. What is seen at one is
///
/// ```text
/// coverage · (color + (1 − opacity) · behind) + (1 − coverage) · behind
/// ```
#[derive(Clone, Copy)]
pub(crate) struct Shaded<S: Simd> {
    /// The linear light that the surface itself sends to the viewer, where it is there.
    pub color: Vec3s<S>,
    /// How much of the sample the surface is there for at all. It is 0 in a hole that a texture cuts.
    pub coverage: F32s<S>,
    /// How much of the light from behind the surface stops, where it is there. It is 0 for clear glass.
    pub opacity: F32s<S>,
}

impl<S: Simd> Shaded<S> {
    /// A surface of this colour that hides all that is behind it.
    #[inline(always)]
    pub fn opaque(color: Vec3s<S>) -> Self {
        let one = splat(color.x.simd, 1.0);
        Self { color, coverage: one, opacity: one }
    }

    /// No surface at all.
    #[inline(always)]
    pub fn nothing(simd: S) -> Self {
        Self { coverage: splat(simd, 0.0), ..Self::opaque(Vec3s::zero(simd)) }
    }

    /// The share of what is behind that is hidden, for either reason.
    #[inline(always)]
    pub fn alpha(&self) -> F32s<S> {
        self.coverage * self.opacity
    }

    /// Mixes in the fog's colour. What shows through the surface is fogged on its own account, so the fog here counts
    /// only as far as the surface is opaque. `transmittance` is the share of the surface's own light that gets through
    /// the fog.
    #[inline(always)]
    pub fn add_fog(&mut self, fog_color: Vec3s<S>, transmittance: F32s<S>) {
        self.color = (fog_color * self.opacity).lerp(self.color, transmittance);
    }
}

impl<S: Simd> Blend<S> for Shaded<S> {
    #[inline(always)]
    fn blend(mask: Mask<S>, chosen: Self, otherwise: Self) -> Self {
        Self {
            color: select(mask, chosen.color, otherwise.color),
            coverage: select(mask, chosen.coverage, otherwise.coverage),
            opacity: select(mask, chosen.opacity, otherwise.opacity),
        }
    }
}

/// Cel shading: raises a diffuse strength, from 0 to 1, to the next of so many even steps.
#[inline(always)]
pub(super) fn in_bands<S: Simd>(strength: F32s<S>, bands: f32) -> F32s<S> {
    (strength * bands).ceil().min(bands) / bands
}

/// Coloured glass before a transparent background. One alpha cannot let more red through than blue. So the glass is as
/// transparent as its darkest channel, and shows the rest as if the background were white.
pub(crate) struct SeeThrough<S: Simd> {
    /// The share of the background that shows in every channel.
    pub share: F32s<S>,
    /// What more each channel lets through.
    pub tint: Vec3s<S>,
}

impl<S: Simd> SeeThrough<S> {
    /// Splits the share of each channel that the glass lets through.
    #[inline(always)]
    pub fn of(transmittance: Vec3s<S>) -> Self {
        let share = transmittance.min_element();
        Self { share, tint: transmittance - Vec3s::grey(share) }
    }
}
