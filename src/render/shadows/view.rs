//! What a light sees, as the root of a shadow map.
//!
//! A [shadow map](crate::shading::light) comes in *cascades*, each with texels twice as large as the last. Its *root*
//! is the whole square that they cover, measured in the finest texels. The *casters* are what shows in it. *Render
//! space* has the world's axes, and an origin near the scene.
//!
//! The root is [`ROOT_SIDE`] texels wide, a texel's width in the scene's units is a power of two, and the root's corner
//! lies on a grid of half its side. So the texels of every cascade have the same places in the world, whichever root
//! the casters happen to need.

use crate::math::{Bounds, projection};
use crate::shading::light::{CUBE_FACES, CubeFace, PreparedLight, ROOT_SIDE};
use glam::{DAffine3, DMat4, DVec2, DVec3, DVec4};

/// The view takes in this share more than the casters, for their shadows' soft edges.
const MARGIN: f64 = 0.05;
/// A light sees nothing that is nearer than about this share of the casters' radius.
const NEAR_SHARE: f64 = 1e-5;
/// The angle between the centre of a cube's face and its corners, in degrees, rounded up.
const FACE_HALF_ANGLE: f32 = 55.0;

/// What a light sees in one direction.
pub(super) struct LightView {
    /// The side of the cube that it is, unless the light is directional.
    pub side: Option<CubeFace>,
    /// From render space to the finest texels across and down, and to depth.
    pub root_from_render: DMat4,
    /// The width of one of those texels, in the scene's units, where w = 1.
    pub finest_texel: f64,
}

/// The views that take in a light's shadows. `casters` is in the world, and `origin` is that of render space.
pub(super) fn views_of(light: &PreparedLight, casters: Bounds, origin: DVec3) -> Vec<LightView> {
    // For a directional light, this is the direction to it.
    let position = light.position.truncate().as_dvec3();
    if light.is_directional() {
        return vec![parallel_view(position, casters, origin)];
    }

    // A light at a point looks through the six sides of a cube. A spotlight needs only those that its cone may reach:
    // `cos_cutoff` is the cosine of the cone's half angle, and `ahead` points at the middle of a side.
    let near = power_of_two_above(NEAR_SHARE * casters.radius());
    let is_lit = |side: &CubeFace| match light.spot {
        Some(spot) => spot.axis.angle_between(side.ahead) < spot.cos_cutoff.acos() + FACE_HALF_ANGLE.to_radians(),
        None => true,
    };
    CUBE_FACES.into_iter().filter(is_lit).map(|side| cube_view(position, side, near)).collect()
}

/// The view of a directional light, which takes in all the casters. `casters` is in the world, and `origin` is that of
/// render space.
fn parallel_view(to_light: DVec3, casters: Bounds, origin: DVec3) -> LightView {
    // Look along the light, and choose a root round the casters as they are seen from there. Any up would do.
    let light_from_world = projection::eye_from_world(DVec3::ZERO, to_light, DVec3::Y);
    let seen = casters.transformed(&DAffine3::from_mat4(light_from_world));
    let margin = MARGIN * seen.radius();
    let root = Root::enclosing(seen.min - margin, seen.size().max_element() + 2.0 * margin);

    // The root is a cube, and the depth goes from 0 at its far side to 1 at the side that faces the light.
    let scale = DVec2::splat(1.0 / root.finest_texel).extend(1.0 / root.side());
    let root_from_light = DMat4::from_scale(scale) * DMat4::from_translation(-root.corner);
    LightView {
        side: None,
        root_from_render: root_from_light * light_from_world * DMat4::from_translation(origin),
        finest_texel: root.finest_texel,
    }
}

/// The view through one side of a cube round a light. It has no far plane. `position` is the light's, in render space,
/// and `near` is the distance of the near plane.
fn cube_view(position: DVec3, side: CubeFace, near: f64) -> LightView {
    // At w = 1, the side reaches from −1 to 1.
    let root = Root::enclosing(DVec3::splat(-1.0 - MARGIN), 2.0 + 2.0 * MARGIN);

    // Each row of the matrix starts as a point's distance from the light along an axis. After the division by w, x and
    // y are measured from the root's corner, in texels.
    let from_light = |axis: DVec3| axis.extend(-axis.dot(position));

    let w = from_light(side.ahead.as_dvec3());
    let x = (from_light(side.right.as_dvec3()) - w * root.corner.x) / root.finest_texel;
    let y = (from_light(side.up.as_dvec3()) - w * root.corner.y) / root.finest_texel;

    // The depth is z / w = near / w, which falls from 1 at the near plane to 0 at infinity.
    let z = DVec4::W * near;
    LightView {
        side: Some(side),
        root_from_render: DMat4::from_cols(x, y, z, w).transpose(),
        finest_texel: root.finest_texel,
    }
}

/// A cube on the world's grid.
struct Root {
    /// Its lowest corner, along the light's axes.
    corner: DVec3,
    /// The width of one of the finest texels. It is a power of two.
    finest_texel: f64,
}

impl Root {
    /// One that holds the cube with some lowest corner and side. It is at least twice as large, so that it still does
    /// when its corner has moved down to the grid.
    fn enclosing(corner: DVec3, side: f64) -> Self {
        let finest_texel = power_of_two_above(2.0 * side / f64::from(ROOT_SIDE));
        let grid = finest_texel * f64::from(ROOT_SIDE) / 2.0;
        Self { corner: (corner / grid).floor() * grid, finest_texel }
    }

    fn side(&self) -> f64 {
        self.finest_texel * f64::from(ROOT_SIDE)
    }
}

/// The least power of two that is not below a positive x.
fn power_of_two_above(x: f64) -> f64 {
    x.log2().ceil().exp2()
}
