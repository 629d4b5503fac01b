//! Keyframe interpolation: a value that is known at some moments, and worked out between them.

use super::choice::choice;
use crate::surface::bezier::de_casteljau;
use glam::{DQuat, DVec4};

choice!(
    /// Between two keyframes a value changes evenly, holds until the next, or follows a smooth curve.
    Interpolation { Linear, Step, Spline }
);

/// The value of a track at one moment.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TrackKey {
    /// The moment, in seconds.
    pub time: f64,
    /// A number, a vector or a quaternion, in as many of the components as it needs.
    pub value: DVec4,
}

/// Keyframes of up to four numbers. Before the first and after the last, the value holds.
#[derive(Clone, Debug)]
pub(crate) struct Track {
    /// There is at least one key, and they are in order of time.
    pub keys: Vec<TrackKey>,
    /// The slopes of a spline into and out of each key, in that order. If there are none, they are Catmull–Rom's.
    pub slopes: Vec<[DVec4; 2]>,
    /// How the value changes from one key to the next.
    pub interpolation: Interpolation,
}

impl Track {
    /// A track through the keyframes that give a value, each with its time. It is `None` if none of them does.
    pub fn new(
        keyframes: impl IntoIterator<Item = (f64, Option<DVec4>)>,
        interpolation: Interpolation,
    ) -> Option<Self> {
        let mut keys = Vec::new();
        for (time, value) in keyframes {
            if let Some(value) = value {
                keys.push(TrackKey { time, value });
            }
        }
        if keys.is_empty() {
            return None;
        }
        keys.sort_by(|a, b| a.time.total_cmp(&b.time));
        Some(Self { keys, slopes: Vec::new(), interpolation })
    }

    /// A track whose value never changes. It has one key, at time 0.
    pub fn constant(value: DVec4) -> Self {
        Self { keys: vec![TrackKey { time: 0.0, value }], slopes: Vec::new(), interpolation: Interpolation::Step }
    }

    /// The time of the last key.
    pub fn end(&self) -> f64 {
        self.keys[self.keys.len() - 1].time
    }

    /// The value at any moment.
    pub fn at(&self, time: f64) -> DVec4 {
        self.sample(time, DVec4::lerp)
    }

    /// The rotation at any moment, for a track whose values are quaternions.
    ///
    /// A straight line between two unit quaternions cuts through the sphere that they lie on, and so would turn
    /// fastest in the middle. Spherical linear interpolation follows the great circle, at an even rate. See Shoemake,
    /// "Animating Rotation with Quaternion Curves", SIGGRAPH 1985.
    pub(super) fn rotation_at(&self, time: f64) -> DQuat {
        // A spline leaves the unit sphere, so values are normalized. One of no length becomes the identity rotation.
        let unit = |value: DVec4| DQuat::from_vec4(value.normalize_or(DVec4::W));
        let slerp = |from, to, t| DVec4::from(unit(from).slerp(unit(to), t));
        unit(self.sample(time, slerp))
    }

    /// The value at any moment. `linear` says what linear interpolation means for values of this kind.
    fn sample(&self, time: f64, linear: impl Fn(DVec4, DVec4, f64) -> DVec4) -> DVec4 {
        // Find the keys on each side of the moment. Before the first key and after the last, the value holds.
        let next = self.keys.partition_point(|key| key.time <= time);
        if next == 0 {
            return self.keys[0].value;
        }
        let from = self.keys[next - 1];
        let Some(to) = self.keys.get(next) else {
            return from.value;
        };

        // Go a fraction t of the way from one to the other. Since from.time ≤ time < to.time, the duration is not 0.
        let duration = to.time - from.time;
        let t = (time - from.time) / duration;
        match self.interpolation {
            Interpolation::Step => from.value,
            Interpolation::Linear => linear(from.value, to.value, t),
            Interpolation::Spline => {
                // The slopes are per second, and t runs from 0 to 1 in `duration` seconds.
                let [_, leaving] = self.slopes_at(next - 1);
                let [arriving, _] = self.slopes_at(next);
                cubic_hermite(from.value, leaving * duration, to.value, arriving * duration, t)
            }
        }
    }

    /// The slopes into and out of the key with this index, per second: those that were given, or else Catmull–Rom's.
    fn slopes_at(&self, key: usize) -> [DVec4; 2] {
        match self.slopes.get(key) {
            Some(&given) => given,
            None => [self.catmull_rom_slope(key); 2],
        }
    }

    /// The slope at a key is that of the chord from the key before to the key after. See Catmull and Rom, "A Class of
    /// Local Interpolating Splines", in Computer Aided Geometric Design, 1974.
    fn catmull_rom_slope(&self, key: usize) -> DVec4 {
        // The motion starts and ends at rest.
        if key == 0 || key == self.keys.len() - 1 {
            return DVec4::ZERO;
        }
        let before = self.keys[key - 1];
        let after = self.keys[key + 1];
        (after.value - before.value) / (after.time - before.time)
    }
}

/// The cubic that has the given values and derivatives at t = 0 and t = 1.
///
/// A cubic Bézier curve leaves its first point at three times the vector to its second, and arrives likewise. So its
/// inner control points lie a third of each derivative inside the ends.
fn cubic_hermite(start: DVec4, start_derivative: DVec4, end: DVec4, end_derivative: DVec4, t: f64) -> DVec4 {
    let control = [start, start + start_derivative / 3.0, end - end_derivative / 3.0, end];
    de_casteljau(&control, t).point
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The value at `time` of a track through four points of the parabola x = t².
    fn parabola_at(interpolation: Interpolation, time: f64) -> f64 {
        let keys = [0.0, 1.0, 2.0, 3.0].map(|t| (t, Some(DVec4::splat(t * t))));
        Track::new(keys, interpolation).unwrap().at(time).x
    }

    #[test]
    fn a_step_holds_each_value_until_the_next() {
        let values = [-1.0, 1.5, 2.0, 7.0].map(|time| parabola_at(Interpolation::Step, time));
        assert_eq!(values, [0.0, 1.0, 4.0, 9.0]);
    }

    #[test]
    fn linear_interpolation_follows_the_chord() {
        assert_eq!(parabola_at(Interpolation::Linear, 1.5), 2.5);
    }

    #[test]
    fn catmull_rom_reproduces_a_parabola() {
        assert!((parabola_at(Interpolation::Spline, 1.5) - 2.25).abs() < 1e-12);
    }
}
