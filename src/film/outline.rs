//! Outlines, found in the picture itself: wherever the surface jumps or bends sharply between neighbouring samples.
//!
//! Takafumi Saito and Tokiichiro Takahashi, "Comprehensible Rendering of 3-D Shapes", SIGGRAPH 1990.

use super::block::Region;
use super::samples::SampleBuffer;
use crate::simd::*;
use glam::Vec3;

/// A step between two samples is a jump if it leaves their surface by an angle with this sine: about 27°.
const JUMP_SINE: f32 = 0.45;
/// Two normals make a crease if the cosine between them is below this: about 40°.
const CREASE_COSINE: f32 = 0.77;

/// How outlines look.
#[derive(Clone, Copy)]
pub(crate) struct Outline {
    /// The linear colour of the ink.
    pub color: Vec3,
    /// The width of the line, in samples.
    pub width: usize,
}

impl Outline {
    /// How many samples away it looks for an edge, at most.
    pub(super) fn reach(&self) -> usize {
        self.width.div_ceil(2)
    }

    /// Inks each sample that has an edge between its neighbours on either side, or those above and below. A *run* is
    /// sixteen consecutive samples of a row.
    #[simd]
    pub(super) fn draw<S: Simd>(&self, simd: S, samples: &mut SampleBuffer, region: Region) {
        // The two neighbours are `width` apart, so that many samples have an edge between theirs. Each step does one
        // run.
        let ahead = self.reach();
        let behind = self.width / 2;
        for y in ahead..region.height as usize - ahead {
            for x in (ahead..region.width as usize - ahead).step_by(LANES) {
                let across = has_edge_between(simd, samples, [x - behind, y], [x + ahead, y]);
                let down = has_edge_between(simd, samples, [x, y - behind], [x, y + ahead]);
                let is_inked = across | down;

                let color = select(is_inked, Vec3s::splat(simd, self.color), samples.color.run(simd, x, y));
                let alpha = select(is_inked, splat(simd, 1.0), samples.alpha.run(simd, x, y));
                samples.color.put_run(x, y, color);
                samples.alpha.put_run(x, y, alpha);
            }
        }
    }
}

/// Compares the sixteen samples from one place rightwards with those from another. Returns the pairs that have a jump
/// or a crease between them.
#[inline(always)]
fn has_edge_between<S: Simd>(simd: S, samples: &SampleBuffer, [x0, y0]: [usize; 2], [x1, y1]: [usize; 2]) -> Mask<S> {
    let normal_0 = samples.normal.run(simd, x0, y0);
    let normal_1 = samples.normal.run(simd, x1, y1);

    // On one smooth surface, the step between two samples is perpendicular to both normals.
    let step = (samples.position.run(simd, x1, y1) - samples.position.run(simd, x0, y0)).normalize();
    let is_jump = step.dot(normal_0).abs().max(step.dot(normal_1).abs()).simd_gt(JUMP_SINE);

    // The background's normal is zero, so a silhouette counts as a crease.
    let is_crease = normal_0.dot(normal_1).simd_lt(CREASE_COSINE);

    // Background next to background is no edge. Each squared length is 0 or 1, so the sum passes ½ if either is a
    // surface.
    let has_surface = (normal_0.dot(normal_0) + normal_1.dot(normal_1)).simd_gt(0.5);
    (is_jump | is_crease) & has_surface
}
