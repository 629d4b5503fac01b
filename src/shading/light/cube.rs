//! A cube map: six square pictures that together show every direction from one point.

use crate::simd::*;
use glam::Vec3;

/// The orientation of one of the six pictures, as three unit vectors.
#[derive(Clone, Copy)]
pub(crate) struct CubeFace {
    /// The direction from the centre of the cube to the centre of the face.
    pub ahead: Vec3,
    /// The direction of the picture's right.
    pub right: Vec3,
    /// The direction of its top.
    pub up: Vec3,
}

/// The faces in OpenGL's order and orientation.
pub(crate) const CUBE_FACES: [CubeFace; 6] = [
    CubeFace { ahead: Vec3::X, right: Vec3::NEG_Z, up: Vec3::Y },
    CubeFace { ahead: Vec3::NEG_X, right: Vec3::Z, up: Vec3::Y },
    CubeFace { ahead: Vec3::Y, right: Vec3::X, up: Vec3::NEG_Z },
    CubeFace { ahead: Vec3::NEG_Y, right: Vec3::X, up: Vec3::Z },
    CubeFace { ahead: Vec3::Z, right: Vec3::X, up: Vec3::Y },
    CubeFace { ahead: Vec3::NEG_Z, right: Vec3::NEG_X, up: Vec3::Y },
];

impl CubeFace {
    /// Which of sixteen directions from the centre meet this face. A direction meets the face that its largest
    /// component points to. On an edge, both faces claim it.
    #[inline(always)]
    pub(super) fn is_met_by<S: Simd>(&self, direction: Vec3s<S>) -> Mask<S> {
        direction.dot3(self.ahead).simd_ge(direction.abs().max_element())
    }
}
