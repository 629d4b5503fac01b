//! The keyframes of a camera, a light, a material or an object.
//!
//! A keyframe gives any of several values. Each value is animated on its own, by the keyframes that give it.

use super::track::{Interpolation, Track};
use crate::color::{Color, Gamma};
use glam::{DVec3, DVec4, Vec3};

/// A table that gives some values at one moment.
pub(super) trait Keyframe {
    /// The moment, in seconds.
    fn time(&self) -> f64;
}

/// A list of keyframes. Its methods take a function that picks one value out of a keyframe, and return `None` if no
/// keyframe gives that value.
pub(super) struct Keyframes<'a, K> {
    /// The keyframes as the user gave them, in any order of time.
    pub keys: &'a [K],
    /// How a value changes from one keyframe to the next.
    interpolation: Interpolation,
}

impl<'a, K: Keyframe> Keyframes<'a, K> {
    pub fn new(keys: &'a [K], interpolation: Interpolation) -> Self {
        Self { keys, interpolation }
    }

    /// The time of the last keyframe, or 0 if there is none after that.
    pub fn end(&self) -> f64 {
        self.keys.iter().map(K::time).fold(0.0, f64::max)
    }

    /// The [`Track`] of one value: its four components at each keyframe that gives it, ready to be interpolated.
    pub fn track(&self, pick: impl Fn(&K) -> Option<DVec4>) -> Option<Track> {
        Track::new(self.keys.iter().map(|key| (key.time(), pick(key))), self.interpolation)
    }

    /// The track of a single number, which is copied into all four components.
    pub fn number_track(&self, pick: impl Fn(&K) -> Option<f64>) -> Option<Track> {
        self.track(|key| pick(key).map(DVec4::splat))
    }

    /// The track of a vector, whose fourth component is unused.
    pub fn vector_track(&self, pick: impl Fn(&K) -> Option<DVec3>) -> Option<Track> {
        self.track(|key| pick(key).map(|vector| vector.extend(0.0)))
    }

    /// A number, interpolated at `time` seconds.
    pub fn number_at(&self, time: f64, pick: impl Fn(&K) -> Option<f64>) -> Option<f64> {
        let track = self.number_track(pick)?;
        Some(track.at(time).x)
    }

    /// A vector, interpolated at `time` seconds.
    pub fn vector_at(&self, time: f64, pick: impl Fn(&K) -> Option<DVec3>) -> Option<DVec3> {
        let track = self.vector_track(pick)?;
        Some(track.at(time).truncate())
    }

    /// A colour, interpolated at `time` seconds. Colours are blended as amounts of light, so `gamma` decodes them
    /// first.
    pub fn color_at(&self, time: f64, gamma: Gamma, pick: impl Fn(&K) -> Option<Color>) -> Option<Color> {
        let light = self.vector_at(time, |key| pick(key).map(|color| color.linear(gamma).as_dvec3()))?;
        // A spline can overshoot its keyframes, but there is no less light than none.
        Some(Color::Linear(light.as_vec3().max(Vec3::ZERO)))
    }
}
