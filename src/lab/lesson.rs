//! What a topic gives the lab: its inputs, and for any values of them the steps that the real algorithm takes.

use crate::frame::{Frame, Rgba};
use glam::{DVec2, IVec2};

/// The board, in cells. y runs up, and cell (3, 4) is the square from (3, 4) to (4, 5).
pub(crate) const BOARD: IVec2 = IVec2::new(32, 22);

pub(crate) const BLUE: Rgba = Rgba::hex(0x3d7be0);
pub(crate) const ORANGE: Rgba = Rgba::hex(0xffb454);
pub(crate) const GREEN: Rgba = Rgba::hex(0x6fd08c);
pub(crate) const RED: Rgba = Rgba::hex(0xff7b72);
pub(crate) const GREY: Rgba = Rgba::hex(0x7c8594);
pub(crate) const WHITE: Rgba = Rgba::hex(0xe9ecf1);

pub(crate) struct Topic {
    /// For the command line.
    pub name: &'static str,
    pub title: &'static str,
    /// The file that holds the algorithm.
    pub source: &'static str,
    pub methods: &'static [&'static str],
    /// What can be dragged, and where each starts.
    pub handles: &'static [(&'static str, [f64; 2])],
    /// Handles snap to multiples of this; or to the centres of cells if it is 0.
    pub snap: f64,
    pub knobs: &'static [Knob],
    pub teach: fn(&Inputs) -> Lesson,
}

pub(crate) struct Knob {
    pub name: &'static str,
    /// The least, the first and the most.
    pub range: [f64; 3],
    pub step: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Inputs {
    pub method: usize,
    pub points: Vec<DVec2>,
    pub knobs: Vec<f64>,
}

impl Inputs {
    pub fn of(topic: &Topic) -> Self {
        Self {
            method: 0,
            points: topic.handles.iter().map(|handle| handle.1.into()).collect(),
            knobs: topic.knobs.iter().map(|knob| knob.range[1]).collect(),
        }
    }

    /// The cell that holds a handle.
    pub fn cell(&self, handle: usize) -> IVec2 {
        self.points[handle].floor().as_ivec2()
    }
}

#[derive(Clone)]
pub(crate) enum Mark {
    Cell(IVec2, Rgba),
    /// Through some points, so many points of the screen wide.
    Line(Vec<DVec2>, Rgba, f64),
    Dashed(Vec<DVec2>, Rgba),
    Fill(Vec<DVec2>, Rgba),
    /// With a radius in points of the screen.
    Dot(DVec2, Rgba, f64),
    Text(DVec2, String, Rgba),
    /// Stretched between its lower left and upper right corners.
    Picture(Frame, [DVec2; 2]),
}

impl Mark {
    pub fn outline(points: &[DVec2], color: Rgba) -> Self {
        Self::Line(points.iter().chain(points.first()).copied().collect(), color, 2.0)
    }

    pub fn rectangle(a: DVec2, b: DVec2) -> Vec<DVec2> {
        vec![a, a.with_x(b.x), b, b.with_x(a.x)]
    }

    /// Picks a cell out.
    pub fn ring(cell: IVec2, color: Rgba) -> Self {
        Self::outline(&Self::rectangle(cell.as_dvec2(), cell.as_dvec2() + 1.0), color)
    }
}

pub(crate) fn center(cell: IVec2) -> DVec2 {
    cell.as_dvec2() + 0.5
}

/// With no more decimals than it needs, up to three.
pub(crate) fn number(value: impl Into<f64>) -> String {
    ((value.into() * 1000.0).round() / 1000.0 + 0.0).to_string()
}

pub(crate) fn pair(point: DVec2) -> String {
    format!("({}, {})", number((point.x * 100.0).round() / 100.0), number((point.y * 100.0).round() / 100.0))
}

#[derive(Default)]
pub(crate) struct Step {
    /// The algorithm's variables.
    pub row: Vec<String>,
    /// What this step decided.
    pub sentence: String,
    /// These stay for the steps that follow.
    pub kept: Vec<Mark>,
    /// These are for this step only.
    pub shown: Vec<Mark>,
}

#[derive(Default)]
pub(crate) struct Lesson {
    pub columns: Vec<&'static str>,
    /// Never empty.
    pub steps: Vec<Step>,
    /// Drawn over what the steps keep.
    pub guides: Vec<Mark>,
    /// The cells are pixels, and have a grid.
    pub gridded: bool,
    /// The handles from this one on are not used by this method.
    pub handles: Option<usize>,
}
