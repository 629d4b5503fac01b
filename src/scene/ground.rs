//! The grid that can be laid under a scene.

use super::scene_bounds::SceneBounds;
use super::shape::Shape;
use crate::math::projection::upright_frame;
use crate::surface::solid::{self, Exact};
use glam::{DAffine3, DMat3, DVec2, DVec3};
use std::sync::Arc;

/// Half the side of the ground, in radii of the scene.
const REACH: f64 = 3.0;
/// At least this many squares of the grid fit into the scene's radius.
const SQUARES_PER_RADIUS: f64 = 3.0;
/// The ground lies this many radii below the scene, so that a flat underside does not fight with it for depth.
const CLEARANCE: f64 = 1e-3;

/// A square of ground. Its own coordinates count the squares of its grid.
pub(super) struct Ground {
    /// Its mesh: one quadrilateral about the origin, in the plane y = 0.
    pub shape: Arc<Shape>,
    /// The transform that scales a unit to a square of the grid, and lays the mesh under the scene.
    pub world_from_model: DAffine3,
}

impl Ground {
    /// The ground under a scene whose vertical is `up`. A scene with no size has none.
    pub fn under(scene: &SceneBounds, up: DVec3) -> Option<Self> {
        let SceneBounds { bounds, radius, .. } = *scene;
        if radius == 0.0 {
            return None;
        }

        // Choose a round length for the side of a square, and make a mesh that is measured in squares.
        let square = round_number_up_to(radius / SQUARES_PER_RADIUS);
        let squares_across = 2.0 * REACH * radius / square;
        let segments = 1;
        let shape = Shape::new(solid::plane(DVec2::splat(squares_across), segments), Exact::Mesh);

        // Lay the mesh just below the scene's box, in three perpendicular axes of which the second is the vertical.
        // Along a unit vector u, a box with the sides s is |u.x| s.x + |u.y| s.y + |u.z| s.z long.
        let [right, up, front] = upright_frame(up);
        let half_height = up.abs().dot(bounds.size()) / 2.0;
        let center = bounds.center() - up * (half_height + CLEARANCE * radius);
        let world_from_model = DAffine3::from_mat3_translation(DMat3::from_cols(right, up, front) * square, center);
        Some(Self { shape, world_from_model })
    }
}

/// The largest of …, 0.5, 1, 2, 5, 10, 20, … that is no larger than `limit`.
fn round_number_up_to(limit: f64) -> f64 {
    let power_of_ten = 10f64.powf(limit.log10().floor());
    for multiple in [5.0, 2.0] {
        if multiple * power_of_ten <= limit {
            return multiple * power_of_ten;
        }
    }
    power_of_ten
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_grid_has_squares_of_one_two_or_five_times_a_power_of_ten() {
        assert_eq!([1.0, 1.9, 2.0, 4.9, 7.0, 340.0].map(round_number_up_to), [1.0, 1.0, 2.0, 2.0, 5.0, 200.0]);
    }
}
