//! The ground: only a grid and the shadows that fall on it, fading away into whatever the background is.

use super::{Fragments, Lighting, Shaded, Surface};
use crate::simd::*;
use glam::Vec3;

/// The share of a sample that lines one sample wide, at whole numbers, cover. They fade where they would crowd.
#[inline(always)]
fn grid_lines<S: Simd>(x: F32s<S>, width: F32s<S>) -> F32s<S> {
    saturate(-(x - x.round_ties_even()).abs() / width.max(1e-9) + 1.0) * saturate(width.mul_add(-4.0, 1.0))
}

/// `reach` is the ground's half width. For `traced`, see [`Lighting::light`].
#[simd]
pub(crate) fn shade<S: Simd>(
    simd: S,
    (surface, reach): (&Surface, f32),
    lighting: &Lighting,
    mask: Mask<S>,
    fragments: &Fragments<S>,
    traced: &[Vec3s<S>],
) -> Shaded<S> {
    let mut shadow = splat(simd, 0.0);
    for (index, lamp) in lighting.lamps.iter().enumerate().filter(|(_, lamp)| lamp.casts_shadows) {
        let n_dot_l = fragments.normal.dot(lamp.incident(fragments.position).direction);
        let visibility = match (&lamp.shadow_map, traced.get(index)) {
            (Some(map), _) => map.visibility(simd, mask, fragments.position, fragments.normal, n_dot_l),
            (None, Some(passed)) => passed.max_element(),
            (None, None) => continue,
        };
        shadow = lerp(shadow, splat(simd, 1.0), (-visibility + 1.0) * saturate(n_dot_l * 4.0) * 0.55);
    }
    let (p, width) = (
        fragments.local,
        (fragments.steps[0].local.abs() + fragments.steps[1].local.abs()) * Vec3::splat(lighting.pixel),
    );
    let line = grid_lines(p.x, width.x).max(grid_lines(p.z, width.z)) * 0.3;
    let fade = smoothstep(p.x.mul_add(p.x, p.z * p.z).sqrt().mul_add(-1.6 / reach, 1.6));
    Shaded {
        color: Vec3s::splat(simd, surface.diffuse * 0.3) * line,
        coverage: fade,
        opacity: lerp(shadow, splat(simd, 1.0), line),
    }
}
