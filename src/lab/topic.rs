//! What a topic tells the lab: which inputs it has, and how to make a lesson from them.
//!
//! A *lesson* is the steps that an algorithm takes. They are drawn on the *board*, a grid whose unit is the *cell*,
//! with y up.

use super::lesson::Lesson;
use glam::{DVec2, dvec2};

/// One subject of the course, with the algorithms that it compares.
pub(crate) struct Topic {
    /// What the command line calls it.
    pub name: &'static str,
    /// What the window calls it.
    pub title: &'static str,
    /// The file that holds the algorithms, as a path from `src`.
    pub source: &'static str,
    /// The names of the algorithms or variants, which have a button each.
    pub methods: &'static [&'static str],
    /// The points that can be dragged, in the order in which [`Inputs::points`] has them.
    pub handles: &'static [Handle],
    /// Where those can come to rest.
    pub snap: Snap,
    /// The sliders, in the order in which [`Inputs::knobs`] has their values.
    pub knobs: &'static [Knob],
    /// Runs the chosen algorithm, and turns its steps into a lesson.
    pub teach: fn(&Inputs) -> Lesson,
}

/// A point of the board that can be dragged.
pub(crate) struct Handle {
    pub name: &'static str,
    /// Where it is at first, in cells.
    pub start: DVec2,
}

impl Handle {
    pub const fn new(name: &'static str, x: f64, y: f64) -> Self {
        Self { name, start: dvec2(x, y) }
    }
}

/// Where a handle can come to rest.
#[derive(Clone, Copy)]
pub(crate) enum Snap {
    /// It is in the middle of a cell, as the centre of a pixel is.
    CellCenters,
    /// Both its coordinates are multiples of this many cells.
    MultiplesOf(f64),
}

impl Snap {
    /// Returns the resting place that is nearest to a point.
    pub fn nearest(self, point: DVec2) -> DVec2 {
        match self {
            Self::CellCenters => point.floor() + 0.5,
            Self::MultiplesOf(spacing) => (point / spacing).round() * spacing,
        }
    }
}

/// A number that is set with a slider.
pub(crate) struct Knob {
    pub name: &'static str,
    pub min: f64,
    pub max: f64,
    /// Its value at first.
    pub start: f64,
    /// The least amount that the slider changes it by.
    pub step: f64,
}

/// Everything that the user has chosen within a topic.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Inputs {
    /// The index of the chosen method.
    pub method: usize,
    /// Where each handle is, in cells.
    pub points: Vec<DVec2>,
    /// The value of each knob.
    pub knobs: Vec<f64>,
}

impl Inputs {
    /// Returns the inputs that a topic starts with, for one of its methods.
    pub fn initial(topic: &Topic, method: usize) -> Self {
        debug_assert!(method < topic.methods.len());
        let points = topic.handles.iter().map(|handle| handle.start).collect();
        let knobs = topic.knobs.iter().map(|knob| knob.start).collect();
        Self { method, points, knobs }
    }

    /// Returns where the first `N` handles are, so that a topic can give each a name.
    pub fn handle_points<const N: usize>(&self) -> [DVec2; N] {
        std::array::from_fn(|index| self.points[index])
    }

    /// Returns the values of the first `N` knobs, so that a topic can give each a name.
    pub fn knob_values<const N: usize>(&self) -> [f64; N] {
        std::array::from_fn(|index| self.knobs[index])
    }
}
