//! The colour of a clear sky, which pales towards the horizon.
//!
//! The code works on sixteen directions at once, one in each *lane* of a vector: see [`crate::simd`].

use crate::simd::*;
use glam::Vec3;

/// The haze halves this many times between the horizon and the zenith.
const HAZE_HALVINGS: f32 = 7.0;

/// The two linear colours that a sky runs between, and which way is up.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Air {
    /// The colour straight overhead.
    pub zenith: Vec3,
    /// The colour at the horizon, which is that of the haze.
    pub horizon: Vec3,
    /// The unit direction to the zenith, along the world's axes.
    pub up: Vec3,
}

impl Air {
    /// The sky's colour at a `height`, which is the sine of the angle above the horizon. The haze's share is 1 at the
    /// horizon and below it, and falls exponentially above.
    #[inline(always)]
    pub fn color<S: Simd>(&self, height: F32s<S>) -> Vec3s<S> {
        let haze = exp2(height.max(0.0) * -HAZE_HALVINGS);
        Vec3s::splat(height.simd, self.zenith).lerp(Vec3s::splat(height.simd, self.horizon), haze)
    }
}
