//! Travel along a curve at constant speed.
//!
//! Equal steps of a spline's parameter do not cover equal lengths. So the curve is *parameterised by arc length*: a
//! table holds the length up to each of many evenly spaced parameters, and is searched backwards, from a length to
//! the parameter that reaches it.

use super::roll::Roll;
use crate::math::projection::eye_from_world;
use crate::surface::curve::{CurvePoint, length_fractions};
use crate::surface::spline::Spline;
use glam::{DAffine3, DVec3};

/// The table has this many steps for each segment of the spline.
const STEPS_PER_SEGMENT: usize = 256;
/// It has no more than this many in all.
const MAX_STEPS: usize = 1 << 16;

/// Which way a traveller faces.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Heading {
    /// It does not turn.
    Fixed,
    /// It keeps its −z pointing along the curve.
    AlongCurve,
}

/// A curve that is travelled at constant speed, over and over.
#[derive(Clone, Debug)]
pub(crate) struct Route {
    /// The curve, whose parameter runs from 0 to 1.
    spline: Spline,
    /// The fraction of the curve's length that lies before each of some evenly spaced parameters.
    arc_lengths: Vec<f64>,
    /// The seconds that it takes to travel the curve once.
    pub period: f64,
    /// How the traveller rolls about the curve, if it faces along it.
    roll: Option<Roll>,
}

impl Route {
    /// Prepares a curve to be travelled once in `period` seconds, by making its table of arc lengths.
    pub fn new(spline: Spline, period: f64, heading: Heading) -> Self {
        // Sample the curve at evenly spaced parameters, both ends included.
        let steps = (STEPS_PER_SEGMENT * spline.segments().len()).min(MAX_STEPS);
        let mut samples = Vec::with_capacity(steps + 1);
        for step in 0..=steps {
            samples.push(spline.sample(step as f64 / steps as f64));
        }

        // Measure the curve along the chords between the samples. A traveller that faces along the curve also needs a
        // rule for which way is up, which is its `Roll`.
        let arc_lengths = length_fractions(&samples);
        let roll = match heading {
            Heading::Fixed => None,
            Heading::AlongCurve => Some(Roll::along(samples)),
        };
        Self { spline, arc_lengths, period, roll }
    }

    /// The transform that puts the traveller where it is at some moment.
    pub fn at(&self, time: f64) -> DAffine3 {
        // At constant speed, the fraction of the period that has passed is the fraction of the length that is covered.
        let covered = (time / self.period).rem_euclid(1.0);
        let step = self.step_at_length(covered);
        let CurvePoint { point, tangent } = self.spline.sample(self.parameter_at_length(step, covered));

        match &self.roll {
            Some(roll) if tangent != DVec3::ZERO => {
                // A camera looks along its −z too, so this is the inverse of the viewing transform of an eye at `point`
                // whose z axis points back along the curve.
                let up = roll.up(step, covered, tangent);
                DAffine3::from_mat4(eye_from_world(point, -tangent, up)).inverse()
            }
            // A traveller whose heading is fixed is only moved. So is one at a point where the curve has no tangent.
            _ => DAffine3::from_translation(point),
        }
    }

    /// The number of steps in the table.
    fn steps(&self) -> usize {
        self.arc_lengths.len() - 1
    }

    /// The step of the table in which a fraction of the curve's length is reached.
    fn step_at_length(&self, fraction: f64) -> usize {
        // A binary search finds the first entry beyond the fraction, and the step starts at the entry before. If none
        // is beyond it, the clamp gives the last step.
        self.arc_lengths.partition_point(|&length| length <= fraction).clamp(1, self.steps()) - 1
    }

    /// The spline's parameter at which a fraction of its length is reached, given the step of the table in which that
    /// happens. Within so short a step, the speed counts as constant.
    fn parameter_at_length(&self, step: usize, fraction: f64) -> f64 {
        let start = self.arc_lengths[step];
        let end = self.arc_lengths[step + 1];
        // A step of no length gives NaN or infinity here, and `min` turns either into 1.
        let within_step = ((fraction - start) / (end - start)).min(1.0);
        (step as f64 + within_step) / self.steps() as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use glam::dvec3;
    use std::f64::consts::TAU;

    #[test]
    fn a_route_is_travelled_at_constant_speed() {
        // The curve is a straight line 10 long, but its parameter starts slowly and speeds up.
        let uneven = Spline::bezier(&[0.0, 1.0, 10.0].map(|x| DVec3::X * x), 2).unwrap();
        let after_two_of_five_seconds = Route::new(uneven, 5.0, Heading::AlongCurve).at(2.0);

        assert!((after_two_of_five_seconds.translation.x - 4.0).abs() < 1e-3);
        let ahead = after_two_of_five_seconds.transform_vector3(DVec3::NEG_Z);
        assert!(ahead.abs_diff_eq(DVec3::X, 1e-9));
    }

    /// A route that takes a second, through 25 points of a curve that is given as a function of an angle.
    fn aligned_along(curve: impl Fn(f64) -> DVec3) -> Route {
        let points: Vec<DVec3> = (0..=24).map(|index| curve(TAU * f64::from(index) / 24.0)).collect();
        let is_closed = points[0].abs_diff_eq(points[24], 1e-9);
        let distinct = if is_closed { &points[..24] } else { &points[..] };
        Route::new(Spline::natural(distinct, is_closed).unwrap(), 1.0, Heading::AlongCurve)
    }

    fn aligned_through(corners: &[[i32; 3]]) -> Route {
        let points: Vec<DVec3> = corners.iter().map(|corner| DVec3::from(corner.map(f64::from))).collect();
        Route::new(Spline::bezier(&points, 1).unwrap(), 1.0, Heading::AlongCurve)
    }

    fn up_at(route: &Route, time: f64) -> DVec3 {
        route.at(time).transform_vector3(DVec3::Y)
    }

    /// The greatest angle, in degrees, by which the traveller's y turns in a thousandth of a second.
    fn greatest_jerk(route: &Route, thousandths: u32) -> f64 {
        let ups: Vec<DVec3> = (0..=thousandths).map(|moment| up_at(route, f64::from(moment) / 1000.0)).collect();
        ups.windows(2).map(|pair| pair[0].angle_between(pair[1]).to_degrees()).fold(0.0, f64::max)
    }

    #[test]
    fn in_a_vertical_loop_up_points_to_the_centre() {
        for forward in [DVec3::X, DVec3::NEG_Z, dvec3(0.6, 0.0, 0.8)] {
            let circle = aligned_along(|angle| forward * angle.sin() - DVec3::Y * angle.cos());
            for moment in 0..40 {
                let time = f64::from(moment) / 40.0;
                let to_centre = -circle.at(time).translation;
                assert!(up_at(&circle, time).abs_diff_eq(to_centre, 1e-3), "towards {forward}, at {time}");
            }
        }
    }

    #[test]
    fn a_loop_that_drifts_sideways_does_not_flip_either() {
        let corkscrew = aligned_along(|angle| dvec3(angle.sin(), -angle.cos(), 0.1 * angle));
        assert!(greatest_jerk(&corkscrew, 999) < 1.0);
        assert!(up_at(&corkscrew, 0.5).y < -0.9);
    }

    #[test]
    fn a_curve_may_start_straight_up() {
        let control = [DVec3::X, dvec3(1.0, 1.0, 0.0), dvec3(-1.0, 1.0, 0.0), DVec3::NEG_X];
        let arch = Route::new(Spline::bezier(&control, 3).unwrap(), 1.0, Heading::AlongCurve);
        assert!(greatest_jerk(&arch, 999) < 1.0);
        assert!(up_at(&arch, 0.5).abs_diff_eq(DVec3::Y, 1e-6));
    }

    #[test]
    fn one_lap_of_a_twisted_loop_runs_smoothly_into_the_next() {
        // Parallel transport round this curve comes back turned by 17°. The curve bends by up to 2.1° in a step.
        let twisted = aligned_along(|angle| {
            let sideways = angle.cos() * (1.0 - angle.sin()) + (2.0 * angle).cos() / 2.0;
            dvec3(angle.sin(), -angle.cos(), sideways)
        });
        assert!(greatest_jerk(&twisted, 2000) < 3.0);
    }

    #[test]
    fn a_lift_brings_its_traveller_back_upright() {
        // It waits at the foot of the lift, where the curve has no tangent.
        let lift = aligned_through(&[[0, 0, 0], [1, 0, 0], [1, 0, 0], [1, 1, 0], [1, 0, 0], [0, 0, 0]]);
        assert!(up_at(&lift, 0.1).abs_diff_eq(DVec3::Y, 1e-9));
        assert!(up_at(&lift, 0.4).abs_diff_eq(DVec3::NEG_X, 1e-9));
        assert!(up_at(&lift, 0.9).abs_diff_eq(DVec3::Y, 1e-9));
    }

    #[test]
    fn on_a_spiral_ramp_however_steep_the_traveller_stays_upright() {
        for slope in [0.0, 30.0, 70.0, 85.0] {
            let rise = f64::to_radians(slope).tan();
            let ramp = aligned_along(|angle| dvec3(angle.cos(), rise * angle, angle.sin()));
            for moment in 0..40 {
                let right = ramp.at(f64::from(moment) / 40.0).transform_vector3(DVec3::X);
                assert!(right.y.abs() < 1e-9, "at {slope}°, the right is {right}");
            }
        }
    }
}
