//! Outlines, found in the picture as Saito and Takahashi find them: wherever the surface jumps or bends sharply.

use super::{Negative, Plane, Region};
use crate::simd::*;
use glam::Vec3;

#[derive(Clone, Copy)]
pub(crate) struct Outline {
    pub color: Vec3,
    /// In samples.
    pub width: usize,
}

impl Negative {
    /// The normal is zero where there is no surface.
    #[inline(always)]
    pub fn put_shape<S: Simd>(&mut self, [x, y]: [usize; 2], position: Vec3s<S>, normal: Vec3s<S>) {
        for (plane, block) in
            self.shape.iter_mut().zip([position.x, position.y, position.z, normal.x, normal.y, normal.z])
        {
            plane.put(x, y, block);
        }
    }
}

#[inline(always)]
fn vectors<S: Simd>(simd: S, planes: &[Plane], [x, y]: [usize; 2]) -> Vec3s<S> {
    Vec3s::new(planes[0].run(simd, x, y), planes[1].run(simd, x, y), planes[2].run(simd, x, y))
}

impl Outline {
    /// How far from a sample it looks.
    pub fn reach(&self) -> usize {
        self.width.div_ceil(2)
    }

    #[simd]
    pub(super) fn draw<S: Simd>(&self, simd: S, negative: &mut Negative, region: Region) {
        let (reach, back) = (self.reach(), self.width / 2);
        for y in reach..region.height as usize - reach {
            for x in (reach..region.width as usize - reach).step_by(LANES) {
                let mut edge = first_lanes(simd, 0);
                for (from, to) in [([x - back, y], [x + reach, y]), ([x, y - back], [x, y + reach])] {
                    let (a, b) = (vectors(simd, &negative.shape[3..], from), vectors(simd, &negative.shape[3..], to));
                    // On one smooth surface, the step between two samples is square to both normals.
                    let step = (vectors(simd, &negative.shape, to) - vectors(simd, &negative.shape, from)).normalize();
                    let jumps = step.dot(a).abs().max(step.dot(b).abs()).simd_gt(0.45);
                    edge |= (jumps | a.dot(b).simd_lt(0.77)) & (a.dot(a) + b.dot(b)).simd_gt(0.5);
                }
                for (plane, ink) in negative.color.iter_mut().zip(self.color.extend(1.0).to_array()) {
                    edge.select(splat(simd, ink), plane.run(simd, x, y)).store_slice(&mut plane.0[y][x..x + LANES]);
                }
            }
        }
    }
}
