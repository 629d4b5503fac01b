//! The motion of a node: a transform that changes with time.
//!
//! It is put together from a steady spin, keyframed [`Track`]s, and a [`Route`] along a curve.

use super::route::Route;
use super::track::Track;
use glam::{DAffine3, DQuat, DVec3};

/// A rotation that is given by keyframes.
#[derive(Clone, Debug)]
pub(crate) enum Turning {
    /// The track holds unit quaternions.
    Quaternions(Track),
    /// The track holds degrees about this one axis. Unlike quaternions, they can go more than half a turn from one
    /// key to the next.
    Angle(DVec3, Track),
}

impl Turning {
    fn track(&self) -> &Track {
        match self {
            Self::Quaternions(track) | Self::Angle(_, track) => track,
        }
    }

    /// The rotation after `time` seconds. A track's value has four components, and an angle is read from the first.
    fn at(&self, time: f64) -> DQuat {
        match self {
            Self::Quaternions(track) => track.rotation_at(time),
            Self::Angle(axis, track) => DQuat::from_axis_angle(*axis, track.at(time).x.to_radians()),
        }
    }
}

/// How a node of the scene graph moves. First it spins; then its keyframes scale, turn and move it; and last it travels
/// its route. Any of these that it lacks leaves it as it is.
#[derive(Clone, Debug, Default)]
pub(crate) struct Motion {
    /// The angular velocity. Its direction is the axis, and its length is in degrees a second.
    pub spin: DVec3,
    /// The keyframed factors along x, y and z.
    pub scale: Option<Track>,
    /// The keyframed rotation.
    pub turning: Option<Turning>,
    /// The keyframed offset along x, y and z.
    pub translation: Option<Track>,
    /// Whether the keyframes start again after the last.
    pub looped: bool,
    /// The curve that the node travels along at constant speed.
    pub route: Option<Route>,
}

impl Motion {
    /// The transform at some moment.
    pub fn at(&self, time: f64) -> DAffine3 {
        // Degrees a second times seconds is the angle. Its conversion to radians is a factor, and is applied to `time`.
        let spin = DAffine3::from_quat(DQuat::from_scaled_axis(self.spin * time.to_radians()));
        let keyframed = self.keyframed_at(time);
        let travel = self.route.as_ref().map_or(DAffine3::IDENTITY, |route| route.at(time));
        travel * keyframed * spin
    }

    /// The seconds that it takes for every part of the motion to happen once.
    pub fn duration(&self) -> f64 {
        let one_turn = if self.spin == DVec3::ZERO { 0.0 } else { 360.0 / self.spin.length() };
        let one_lap = self.route.as_ref().map_or(0.0, |route| route.period);
        self.last_key_time().max(one_turn).max(one_lap)
    }

    /// The part of the transform that the keyframes give.
    fn keyframed_at(&self, time: f64) -> DAffine3 {
        // A loop wraps the time round, unless no key lies after time 0 and so there is no length to loop over.
        let end = self.last_key_time();
        let time = if self.looped && end > 0.0 { time.rem_euclid(end) } else { time };

        // A track's value has four components, of which a vector uses the first three.
        let scale = self.scale.as_ref().map_or(DVec3::ONE, |track| track.at(time).truncate());
        let rotation = self.turning.as_ref().map_or(DQuat::IDENTITY, |turning| turning.at(time));
        let translation = self.translation.as_ref().map_or(DVec3::ZERO, |track| track.at(time).truncate());
        DAffine3::from_scale_rotation_translation(scale, rotation, translation)
    }

    /// The time of the latest keyframe of any of the three tracks, in seconds. It is 0 if none is later than that.
    fn last_key_time(&self) -> f64 {
        let tracks = [self.scale.as_ref(), self.turning.as_ref().map(Turning::track), self.translation.as_ref()];
        tracks.into_iter().flatten().map(Track::end).fold(0.0, f64::max)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::track::Interpolation;

    #[test]
    fn quaternions_turn_at_an_even_rate() {
        let about_z = |degrees: f64| Some(DQuat::from_rotation_z(degrees.to_radians()).into());
        let track = Track::new([(0.0, about_z(0.0)), (3.0, about_z(90.0))], Interpolation::Linear);
        let motion = Motion { turning: track.map(Turning::Quaternions), ..Motion::default() };

        // A third of the way, it has turned by 30°, whose sine is one half.
        let turned = motion.at(1.0).transform_point3(DVec3::X);
        assert!((turned.y - 0.5).abs() < 1e-9);
    }
}
