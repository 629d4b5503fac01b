//! The figure's surfaces at rest. The numbers here are a drawing: sizes and places that were chosen to look right.

use super::joints::{Joint, Side};
use super::surface::{Binding, Mesh, limb, pebble, ring};
use rasterlab::glam::{Vec2, Vec3, vec2, vec3};
use std::f32::consts::TAU;

/// The middle of the helmet, which is an ellipsoid.
const HELMET_CENTER: Vec3 = vec3(0.0, 1.43, 0.01);
/// Its radii.
const HELMET_RADII: Vec3 = vec3(0.315, 0.285, 0.295);
/// How far the visor reaches from its middle, in radians of longitude and of latitude on the helmet.
const VISOR_ANGLES: Vec2 = vec2(0.98, 0.56);
/// The height of the middle of the eyes, towards which they close.
pub const EYE_HEIGHT: f32 = 1.435;

/// The figure, as a mesh for each material.
pub struct Body {
    /// The cloth of the trunk, the arms and the legs.
    pub suit: Mesh,
    /// The helmet and the other hard parts.
    pub shell: Mesh,
    /// The gloves, the boots and the pack.
    pub trim: Mesh,
    /// The rings and the antenna.
    pub metal: Mesh,
    /// The dark glass over the face.
    pub visor: Mesh,
    /// The lamps on the chest and on the antenna.
    pub lamps: Mesh,
    /// The two lights on the visor.
    pub eyes: Mesh,
}

impl Body {
    /// Makes the figure. The number of its triangles grows as the square of `detail`.
    pub fn new(detail: f32) -> Self {
        let mesh = || Mesh::new(detail);
        let mut body = Self {
            suit: mesh(),
            shell: mesh(),
            trim: mesh(),
            metal: mesh(),
            visor: mesh(),
            lamps: mesh(),
            eyes: mesh(),
        };
        body.add_head();
        body.add_trunk();
        for side in Side::BOTH {
            body.add_arm(side);
            body.add_leg(side);
        }
        body
    }

    /// Adds the helmet, with its visor, eyes, earpieces and antenna.
    fn add_head(&mut self) {
        self.shell.add_rigid([28, 12], Joint::Neck, pebble(HELMET_CENTER, HELMET_RADII, 2.0));

        // The visor lies just over the helmet. Its rim is a tube, which goes in and out as it goes up and down.
        self.visor.add_rigid([28, 4], Joint::Neck, |at| over_visor(at.x, 1.0 - at.y, 1.025));
        self.metal.add_rigid([28, 5], Joint::Neck, |at| {
            let angle = TAU * (at.y - 0.5);
            over_visor(at.x, 1.02 - 0.065 * angle.sin(), 1.005 + 0.05 * angle.cos())
        });

        for side in Side::BOTH {
            let eye = vec3(0.095 * side.sign(), EYE_HEIGHT, 0.29);
            self.eyes.add_rigid([8, 8], Joint::Neck, pebble(eye, vec3(0.03, 0.058, 0.022), 2.4));
            let ear = vec3(0.305 * side.sign(), 1.42, -0.01);
            let earpiece = pebble(Vec3::ZERO, vec3(0.088, 0.042, 0.088), 2.3);
            // A quarter turn about z lays the earpiece's axis along x.
            self.trim.add_rigid([12, 5], Joint::Neck, |at| {
                let point = earpiece(at);
                ear + vec3(point.y, -point.x, point.z)
            });
        }

        // The antenna bends from the earpiece up.
        let tip = vec3(0.325, 1.79, -0.01);
        let sway = |height| Binding::across(Joint::Neck, Joint::Antenna, [1.45, 1.85], height);
        self.metal.add([5, 4], limb(tip, 1.0, &[[0.011, 1.45], [0.006, tip.y]]), sway);
        self.lamps.add([8, 5], pebble(tip, Vec3::splat(0.026), 2.0), |_| sway(tip.y));
    }

    /// Adds the trunk, with its collar, belt, chest panel and pack.
    fn add_trunk(&mut self) {
        let bend = |height| Binding::across(Joint::Pelvis, Joint::Chest, [0.74, 0.98], height);
        let profile =
            [[0.0, 0.59], [0.17, 0.62], [0.228, 0.72], [0.232, 0.86], [0.25, 1.02], [0.215, 1.14], [0.1, 1.2]];
        self.suit.add([18, 12], limb(Vec3::ZERO, 0.78, &profile), bend);
        self.metal.add_rigid(
            [18, 5],
            Joint::Chest,
            ring(vec3(0.0, 1.18, 0.005), vec2(0.165, 0.15), vec2(0.035, 0.032)),
        );
        self.trim.add([18, 4], ring(vec3(0.0, 0.77, 0.0), vec2(0.226, 0.176), vec2(0.024, 0.038)), bend);

        self.trim.add_rigid([16, 8], Joint::Chest, pebble(vec3(0.0, 0.99, -0.23), vec3(0.19, 0.2, 0.11), 4.0));
        self.visor.add_rigid([12, 6], Joint::Chest, pebble(vec3(0.0, 0.99, 0.175), vec3(0.105, 0.062, 0.04), 4.0));
        for x in [-0.052, 0.0, 0.052] {
            self.lamps.add_rigid([6, 4], Joint::Chest, pebble(vec3(x, 0.99, 0.211), vec3(0.016, 0.016, 0.009), 2.0));
        }
    }

    /// Adds a sleeve that bends at the elbow, with its cuff and its mitten.
    fn add_arm(&mut self, side: Side) {
        let wrist = Joint::Wrist(side).place();
        let bend = |height| Binding::across(Joint::Elbow(side), Joint::Shoulder(side), [0.78, 0.94], height);
        let profile =
            [[0.058, 0.68], [0.074, 0.77], [0.074, 0.86], [0.082, 0.96], [0.09, 1.07], [0.062, 1.14], [0.0, 1.16]];
        self.suit.add([10, 10], limb(wrist, 1.0, &profile), bend);
        self.metal.add_rigid(
            [10, 4],
            Joint::Elbow(side),
            ring(wrist.with_y(0.69), Vec2::splat(0.06), vec2(0.016, 0.022)),
        );

        let thumb = wrist + vec3(-0.012 * side.sign(), -0.06, 0.062);
        self.trim.add_rigid([10, 7], Joint::Wrist(side), pebble(wrist.with_y(0.605), vec3(0.06, 0.088, 0.074), 2.3));
        self.trim.add_rigid([6, 5], Joint::Wrist(side), pebble(thumb, vec3(0.028, 0.04, 0.034), 2.0));
    }

    /// Adds a leg that bends at the knee, with its cuff and its boot.
    fn add_leg(&mut self, side: Side) {
        let ankle = Joint::Ankle(side).place();
        let bend = |height| Binding::across(Joint::Knee(side), Joint::Hip(side), [0.31, 0.49], height);
        let profile =
            [[0.07, 0.11], [0.09, 0.27], [0.092, 0.4], [0.104, 0.53], [0.11, 0.67], [0.075, 0.76], [0.0, 0.78]];
        self.suit.add([12, 10], limb(ankle, 1.0, &profile), bend);
        self.metal.add_rigid(
            [12, 4],
            Joint::Knee(side),
            ring(ankle.with_y(0.175), Vec2::splat(0.078), vec2(0.018, 0.024)),
        );
        self.trim.add_rigid(
            [12, 8],
            Joint::Ankle(side),
            pebble(vec3(ankle.x, 0.08, 0.042), vec3(0.097, 0.08, 0.155), 2.8),
        );
    }
}

/// A point over the visor, which is a rounded rectangle in longitude and latitude. It is a fraction `turn` of the way
/// round that, and a fraction `reach` of the way from its middle to its edge. `height` is 1 on the helmet's surface.
fn over_visor(turn: f32, reach: f32, height: f32) -> Vec3 {
    const EXPONENT: f32 = 2.8;
    let direction = Vec2::from_angle(TAU * turn);
    let on_outline = direction / direction.abs().powf(EXPONENT).element_sum().powf(1.0 / EXPONENT);
    let [longitude, latitude] = (reach * VISOR_ANGLES * on_outline).to_array();
    let on_sphere = vec3(longitude.sin() * latitude.cos(), latitude.sin(), longitude.cos() * latitude.cos());
    HELMET_CENTER + HELMET_RADII * on_sphere * height
}
