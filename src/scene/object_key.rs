//! The keyframes of an object, and the tracks that they come to.
//! A [`Track`] is one value, such as the scale, at each keyframe that gives it, ready to be interpolated.

use super::animation::Turning;
use super::keyframes::{Keyframe, Keyframes};
use super::per_axis::PerAxis;
use super::track::Track;
use super::transform::rotation_axis;
use glam::{DQuat, DVec3, DVec4};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// An object's keyframe gives its pose at one moment. The object is scaled, then turned, and then moved.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct ObjectKey {
    /// The moment of the keyframe, in seconds.
    time: f64,
    /// The vector by which the object is moved at this moment.
    translate: Option<[f64; 3]>,
    /// The angle by which the object is turned about `axis` at this moment, in degrees. Keyframes that share an axis
    /// may be many turns apart. Others are joined the short way, by quaternions.
    rotate: Option<f64>,
    /// The axis of the rotation. Default: y.
    #[schemars(extend("format" = "direction"))]
    axis: Option<[f64; 3]>,
    /// The factor by which the object is scaled at this moment.
    scale: Option<PerAxis>,
}

impl Keyframe for ObjectKey {
    fn time(&self) -> f64 {
        self.time
    }
}

impl ObjectKey {
    /// The axis, if the keyframe turns the object at all. A turn by 0° is the same about any axis.
    fn effective_axis(&self) -> Option<DVec3> {
        (self.rotate? != 0.0).then(|| rotation_axis(self.axis))
    }

    /// The keyframe's rotation as the components of a unit quaternion, or `None` if it gives no `rotate`.
    fn quaternion(&self) -> Option<DVec4> {
        Some(DQuat::from_axis_angle(rotation_axis(self.axis), self.rotate?.to_radians()).into())
    }
}

impl Keyframes<'_, ObjectKey> {
    /// The track of the scale factors, or `None` if no keyframe gives any. Two factors leave z as it is.
    pub fn scale(&self) -> Option<Track> {
        self.vector_track(|key| key.scale.map(|factors| factors.or_z(1.0)))
    }

    /// The track of the offsets, or `None` if no keyframe gives one.
    pub fn translation(&self) -> Option<Track> {
        self.vector_track(|key| key.translate.map(DVec3::from))
    }

    /// How the object's rotation changes with time, or `None` if no keyframe rotates it. Keyframes that share an axis
    /// give a track of angles, which can go round more than once. Any others give a track of quaternions.
    pub fn turning(&self) -> Option<Turning> {
        // About a single axis, the angle itself is interpolated. If every angle is 0, any axis will do.
        let mut axes = self.keys.iter().filter_map(ObjectKey::effective_axis);
        let first_axis = axes.next().unwrap_or(DVec3::Y);
        if axes.all(|axis| axis == first_axis) {
            let angles = self.number_track(|key| key.rotate)?;
            return Some(Turning::Angle(first_axis, angles));
        }

        // q and −q are one rotation. A spline must go through whichever lies nearer to the key before.
        let mut track = self.track(ObjectKey::quaternion)?;
        for index in 1..track.keys.len() {
            let previous = track.keys[index - 1].value;
            let quaternion = &mut track.keys[index].value;
            *quaternion *= quaternion.dot(previous).signum();
        }
        Some(Turning::Quaternions(track))
    }
}
