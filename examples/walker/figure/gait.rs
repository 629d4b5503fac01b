//! How the figure moves. It stays in one place, as on a treadmill.
//!
//! A *stride* is two steps, and its *phase* runs from 0 to 1, starting when the left heel strikes. Each foot is on the
//! ground for a part of it, the *stance*, and then swings forward. Angles are in radians. A positive turn about x takes
//! a hanging limb backwards.

use super::joints::{Joint, Side};
use super::surface::smoothstep;
use rasterlab::glam::{FloatExt, Quat, Vec3, vec3};
use std::f32::consts::{PI, TAU};

/// The length of every clip, in seconds.
pub const DURATION: f32 = 2.4;

/// How far a boot reaches in front of its ankle.
const TOE_LENGTH: f32 = 0.15;
/// How far it reaches behind it.
const HEEL_LENGTH: f32 = 0.06;

/// One way of moving, which becomes a clip.
#[derive(Clone, Copy)]
pub struct Gait {
    /// The name of the clip.
    pub name: &'static str,
    /// How many strides the clip has.
    pub strides: u32,
    /// How far the ground moves in one stride.
    stride_length: f32,
    /// The part of a stride for which each foot is on the ground.
    stance: f32,
    /// How high a foot is lifted as it swings.
    lift: f32,
    /// How far the pelvis is below its place at rest, on average.
    crouch: f32,
    /// How far it is above that average in the middle of a stance. A runner is lowest there.
    bounce: f32,
    /// How far the chest leans forward.
    lean: f32,
    /// How far the arms swing each way.
    arm_swing: f32,
    /// How far the elbows are bent, on average.
    elbow_bend: f32,
    /// Whether the right arm waves instead of swinging.
    waves: bool,
}

/// An easy walk.
const WALK: Gait = Gait {
    name: "Walk",
    strides: 2,
    stride_length: 0.8,
    stance: 0.58,
    lift: 0.05,
    crouch: 0.024,
    bounce: 0.016,
    lean: 0.05,
    arm_swing: 0.5,
    elbow_bend: 0.5,
    waves: false,
};

/// A run, in which both feet are off the ground for a while.
const RUN: Gait = Gait {
    name: "Run",
    strides: 3,
    stride_length: 1.4,
    stance: 0.36,
    lift: 0.17,
    crouch: 0.03,
    bounce: -0.035,
    lean: 0.22,
    arm_swing: 0.8,
    elbow_bend: 1.45,
    waves: false,
};

/// The clips, in the order of the file.
pub const GAITS: [Gait; 3] = [WALK, RUN, Gait { name: "Wave", waves: true, ..WALK }];

/// How the three joints of a leg are turned about x, each within the one above it.
struct LegAngles {
    hip: f32,
    knee: f32,
    ankle: f32,
}

impl Gait {
    /// Where the pelvis is at some phase. It goes up and down once in each step.
    pub fn pelvis(&self, phase: f32) -> Vec3 {
        let from_mid_stance = phase - self.stance / 2.0;
        Joint::Pelvis.place() + Vec3::Y * (self.bounce * (2.0 * TAU * from_mid_stance).cos() - self.crouch)
    }

    /// How a joint is turned within its parent at some phase.
    pub fn rotation(&self, joint: Joint, phase: f32) -> Quat {
        // The right side does what the left did half a stride before. An arm goes back as its leg comes forward.
        let phase_of = |side: Side| (if side == Side::Left { phase } else { phase + 0.5 }).fract();
        let swing = |side: Side| (TAU * phase_of(side)).cos();
        let wave = (2.0 * TAU * phase).sin();
        match joint {
            Joint::Shoulder(Side::Right) if self.waves => Quat::from_rotation_x(0.25) * Quat::from_rotation_z(-1.85),
            Joint::Elbow(Side::Right) if self.waves => Quat::from_rotation_z(-0.7 + 0.38 * wave),
            Joint::Wrist(Side::Right) if self.waves => Quat::from_rotation_z(0.25 * wave) * Quat::from_rotation_y(-1.4),

            Joint::Pelvis | Joint::Wrist(_) => Quat::IDENTITY,
            Joint::Chest => {
                let roll = Quat::from_rotation_z(-0.035 * (TAU * phase).sin());
                Quat::from_rotation_x(self.lean) * Quat::from_rotation_y(0.14 * swing(Side::Left)) * roll
            }
            // The head undoes most of what the chest does, and so looks ahead.
            Joint::Neck => Quat::IDENTITY.slerp(self.rotation(Joint::Chest, phase).inverse(), 0.7),
            Joint::Antenna => Quat::from_rotation_x(-0.08 + 0.14 * wave),

            Joint::Shoulder(side) => {
                Quat::from_rotation_x(0.1 + self.arm_swing * swing(side)) * Quat::from_rotation_z(0.24 * side.sign())
            }
            Joint::Elbow(side) => Quat::from_rotation_x(0.25 * swing(side) - self.elbow_bend),
            Joint::Hip(side) => Quat::from_rotation_x(self.leg(phase_of(side)).hip),
            Joint::Knee(side) => Quat::from_rotation_x(self.leg(phase_of(side)).knee),
            Joint::Ankle(side) => Quat::from_rotation_x(self.leg(phase_of(side)).ankle),
        }
    }

    /// Inverse kinematics: the angles that put a foot where it should be, at some phase since its heel struck.
    ///
    /// The thigh, the shin and the line from hip to ankle make a triangle, whose angles the law of cosines gives.
    fn leg(&self, phase: f32) -> LegAngles {
        let [hip, knee, ankle] = [Joint::Hip, Joint::Knee, Joint::Ankle].map(|joint| joint(Side::Left).place());
        let thigh = hip.distance(knee);
        let shin = knee.distance(ankle);

        // Find the line from the hip to the ankle. A leg cannot reach farther than when it is nearly straight.
        let moved_hip = hip + self.pelvis(phase) - Joint::Pelvis.place();
        let to_ankle = ankle + self.ankle_offset(phase) - moved_hip;
        let reach = to_ankle.length().min(0.998 * (thigh + shin));

        let angle_between =
            |a: f32, b: f32, opposite: f32| ((a * a + b * b - opposite * opposite) / (2.0 * a * b)).acos();
        let hip = -to_ankle.z.atan2(-to_ankle.y) - angle_between(thigh, reach, shin);
        let knee = PI - angle_between(thigh, shin, reach);
        LegAngles { hip, knee, ankle: self.foot_pitch(phase) - hip - knee }
    }

    /// How far an ankle is from its place at rest, at some phase since its heel struck.
    fn ankle_offset(&self, phase: f32) -> Vec3 {
        // A foot that is tipped stands on its toe or on its heel, which raises the ankle.
        let pitch = self.foot_pitch(phase);
        let raised = pitch.sin() * if pitch > 0.0 { TOE_LENGTH } else { -HEEL_LENGTH };

        // It goes back with the ground at an even speed, and then forward in an arc.
        let front = self.stride_length * self.stance / 2.0;
        if phase < self.stance {
            return vec3(0.0, raised, front.lerp(-front, phase / self.stance));
        }
        let angle = PI * f32::inverse_lerp(self.stance, 1.0, phase);
        vec3(0.0, raised + self.lift * angle.sin(), -front * angle.cos())
    }

    /// How far a foot's toe points down: it lands on its heel, lies flat, and pushes off with its toe.
    fn foot_pitch(&self, phase: f32) -> f32 {
        const AT_STRIKE: f32 = -0.32;
        const AT_PUSH: f32 = 0.6;
        let between = |start: f32, end: f32| smoothstep(f32::inverse_lerp(start, end, phase));
        let settling = AT_STRIKE * (1.0 - between(0.0, 0.25 * self.stance));
        let pushing = AT_PUSH * between(0.55 * self.stance, self.stance);
        let swinging = (AT_STRIKE - AT_PUSH) * between(self.stance, 1.0);
        settling + pushing + swinging
    }
}
