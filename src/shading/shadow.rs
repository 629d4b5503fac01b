//! Shadow maps (Williams), softened by percentage-closer filtering (Reeves, Salesin and Cook).

use super::environment::meets_face;
use crate::simd::*;
use glam::{Vec3, Vec4};

/// The depth buffer of a picture taken from a light.
pub(crate) struct ShadowFace {
    /// The rows of the matrix from render space to texels across, texels down, nearness and w.
    pub rows: [Vec4; 4],
    /// The width of a texel, in the scene's units, where w = 1.
    pub texel: f32,
    pub nearness: Vec<f32>,
}

pub(crate) struct ShadowMap {
    /// Texels along a side of each face.
    pub size: i32,
    /// One; or six round `light`, in the order of a cube map.
    pub faces: Vec<ShadowFace>,
    pub light: Vec3,
}

impl ShadowMap {
    /// The share of the light that reaches each point.
    #[simd]
    pub fn visibility<S: Simd>(
        &self,
        simd: S,
        mask: Mask<S>,
        position: Vec3s<S>,
        normal: Vec3s<S>,
        n_dot_l: F32s<S>,
    ) -> F32s<S> {
        // Lifting the point off its surface by the filter's radius times this sine clears every texel that the filter
        // reads. So the bias follows the texel's size, and needs no setting.
        let lift = (-n_dot_l).mul_add(n_dot_l, 1.0).max(0.0).sqrt().mul_add(2.6, 0.5);
        let (mut visibility, mut remaining) = (splat(simd, 1.0), mask);
        for (index, face) in self.faces.iter().enumerate() {
            let met = if self.faces.len() == 1 { mask } else { remaining & meets_face(position + -self.light, index) };
            remaining &= !met;
            if met.any_true() {
                let lifted = normal.mul_add(lift * position.above(face.rows[3]) * face.texel, position);
                visibility = met.select(self.filtered(face, met, lifted), visibility);
            }
        }
        visibility
    }

    #[inline(always)]
    fn filtered<S: Simd>(&self, face: &ShadowFace, mask: Mask<S>, point: Vec3s<S>) -> F32s<S> {
        let (w, one) = (point.above(face.rows[3]), splat(point.x.simd, 1.0));
        let (x, y) = (point.above(face.rows[0]) / w - 1.5, point.above(face.rows[1]) / w - 1.5);
        // What lies beyond the far plane can still be in shadow.
        let nearness = (point.above(face.rows[2]) / w).max(0.0);
        let inside = mask & w.simd_gt(0.0) & x.min(y).simd_ge(0.0) & x.max(y).simd_lt(self.size as f32 - 3.0);
        if !inside.any_true() {
            return one;
        }
        let (first, across, down) =
            (to_ints(y) * self.size + to_ints(x), cubic_weights(x - x.floor()), cubic_weights(y - y.floor()));
        let mut blocked = splat(one.simd, 0.0);
        for (row, height) in down.into_iter().enumerate() {
            for (column, width) in across.into_iter().enumerate() {
                let nearest = gather_floats(&face.nearness, first + (row as i32 * self.size + column as i32));
                blocked += only(inside & nearest.simd_gt(nearness), width * height);
            }
        }
        saturate(one - blocked)
    }
}

/// The uniform cubic B-spline's, which leave no trace of the texel grid.
#[inline(always)]
fn cubic_weights<S: Simd>(t: F32s<S>) -> [F32s<S>; 4] {
    let s = -t + 1.0;
    [
        s * s * s * (1.0 / 6.0),
        (t * t).mul_add(t.mul_sub(0.5, 1.0), 2.0 / 3.0),
        (s * s).mul_add(s.mul_sub(0.5, 1.0), 2.0 / 3.0),
        t * t * t * (1.0 / 6.0),
    ]
}
