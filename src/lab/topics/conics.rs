//! The midpoint circle and ellipse.
//!
//! A *lesson* is the steps that are shown for one *method*, which a button chooses. They are drawn as [`Mark`]s on the
//! *board*, a grid whose unit is the *cell*, with y up. A *handle* is a point that the user can drag there. The width
//! of a line and the radius of a dot are in points of the screen. Each cell stands for a pixel, and the algorithms
//! count their pixels from the curve's centre.

use crate::canvas::conic::{CircleStep, EllipseRegion, EllipseStep, midpoint_circle, midpoint_ellipse};
use crate::canvas::conic::{eight_way_symmetry, four_way_symmetry};
use crate::lab::lesson::{Lesson, Step};
use crate::lab::mark::{BLUE, GREY, Mark, ORANGE, WHITE, center};
use crate::lab::notation::{NO_VALUE, number};
use crate::lab::topic::{Handle, Inputs, Snap, Topic};
use glam::{DVec2, IVec2, dvec2};

pub(super) const TOPIC: Topic = Topic {
    name: "conics",
    title: "Circles and ellipses",
    source: "canvas/conic.rs",
    methods: &["Circle", "Ellipse"],
    handles: &[Handle::new("centre", 15.5, 10.5), Handle::new("radius", 25.5, 16.5)],
    snap: Snap::CellCenters,
    knobs: &[],
    teach,
};

#[derive(Clone, Copy)]
enum Method {
    Circle,
    Ellipse,
}

/// What each of the topic's buttons chooses.
const METHODS: [Method; TOPIC.methods.len()] = [Method::Circle, Method::Ellipse];

/// The way from a pixel to the midpoint that is tested, where the slope is gentle and where it is steep.
const TO_GENTLE_MIDPOINT: DVec2 = dvec2(1.0, -0.5);
const TO_STEEP_MIDPOINT: DVec2 = dvec2(0.5, -1.0);
/// The true curve is drawn with a point after each turn of this many degrees.
const CURVE_DEGREES: usize = 3;

/// Makes the lesson for the curve whose centre is the first handle. The second is a corner of the box round the
/// ellipse, and a circle takes the larger of those two radii. Each pixel that the algorithm finds is a step.
fn teach(inputs: &Inputs) -> Lesson {
    let [origin, corner] = inputs.handle_points().map(|point| point.floor().as_ivec2());
    let radii = (corner - origin).abs();

    // The algorithms call back with each pixel of one octant of the circle, or of one quadrant of the ellipse.
    let mut lesson = Lesson { gridded: true, ..Lesson::default() };
    match METHODS[inputs.method] {
        Method::Circle => {
            let radius = radii.max_element();
            lesson.columns = vec!["x", "y", "decision p"];
            lesson.guides.push(true_curve(origin, IVec2::splat(radius)));
            midpoint_circle(radius, |step| lesson.steps.push(explain_circle(origin, step)));
        }
        Method::Ellipse => {
            lesson.columns = vec!["x", "y", "region", "decision p"];
            lesson.guides.push(true_curve(origin, radii));
            midpoint_ellipse(radii, |step| lesson.steps.push(explain_ellipse(origin, step)));
        }
    }
    lesson
}

/// Explains one step of a circle whose centre is in the cell `origin`. The decision variable p is negative if the
/// midpoint between the two pixels that could come next is inside the circle.
fn explain_circle(origin: IVec2, step: CircleStep) -> Step {
    let CircleStep { pixel, decision } = step;
    let choice = if decision < 0 {
        format!("p = {decision} is negative: the midpoint is inside, so y stays.")
    } else {
        format!("p = {decision} is not negative: the midpoint is outside, so y steps down.")
    };

    // The pixels are `kept` on the board for the later steps. The midpoint is `shown` for this step only.
    Step {
        row: vec![pixel.x.to_string(), pixel.y.to_string(), decision.to_string()],
        sentence: sentence(pixel, &choice),
        kept: mirrored_cells(origin, pixel, eight_way_symmetry(pixel)),
        shown: cell_and_midpoint(origin + pixel, TO_GENTLE_MIDPOINT),
    }
}

/// Explains one step of an ellipse whose centre is in the cell `origin`. The algorithm walks a quadrant from the top.
/// It steps along x while the slope is gentle, and then along y. The decision variable is negative if the midpoint
/// between the two pixels that could come next is inside the ellipse.
fn explain_ellipse(origin: IVec2, step: EllipseStep) -> Step {
    let EllipseStep { pixel, region, decision } = step;
    let choice = match region {
        EllipseRegion::Gentle if decision < 0 => "The slope is gentle, so x steps. The midpoint is inside, so y stays.",
        EllipseRegion::Gentle => "The slope is gentle, so x steps. The midpoint is outside, so y steps too.",
        EllipseRegion::Steep if decision > 0 => "The slope is steep, so y steps. The midpoint is outside, so x stays.",
        EllipseRegion::Steep => "The slope is steep, so y steps. The midpoint is inside, so x steps too.",
        EllipseRegion::Axis => "The axis is reached.",
    };

    // The table gives the textbook's numbers: region 1 or 2, and the decision variable without its factor of four.
    // The algorithm keeps that factor in order to stay in whole numbers. On the axis nothing is decided.
    let region_name = match region {
        EllipseRegion::Gentle => "1",
        EllipseRegion::Steep => "2",
        EllipseRegion::Axis => "axis",
    };
    let decision = if region == EllipseRegion::Axis { NO_VALUE.into() } else { number(decision as f64 / 4.0) };

    // The midpoint is `shown` for this step only. The pixels are `kept` on the board for the later steps.
    let shown = match region {
        EllipseRegion::Gentle => cell_and_midpoint(origin + pixel, TO_GENTLE_MIDPOINT),
        EllipseRegion::Steep => cell_and_midpoint(origin + pixel, TO_STEEP_MIDPOINT),
        EllipseRegion::Axis => vec![Mark::ring(origin + pixel, ORANGE)],
    };
    Step {
        row: vec![pixel.x.to_string(), pixel.y.to_string(), region_name.into(), decision],
        sentence: sentence(pixel, choice),
        kept: mirrored_cells(origin, pixel, four_way_symmetry(pixel)),
        shown,
    }
}

/// Says which pixel is drawn, and then how the next is chosen.
fn sentence(pixel: IVec2, choice: &str) -> String {
    format!("({}, {}) is drawn, and its mirror images. {choice}", pixel.x, pixel.y)
}

/// Fills the pixel that the algorithm found, and more dimly its mirror images, which symmetry gives for free. All are
/// counted from `origin`, the cell of the centre.
fn mirrored_cells(origin: IVec2, pixel: IVec2, images: impl IntoIterator<Item = IVec2>) -> Vec<Mark> {
    let mut marks = Vec::new();
    for image in images {
        if image != pixel {
            marks.push(Mark::cell(origin + image, BLUE.lerp(GREY, 0.6)));
        }
    }
    marks.push(Mark::cell(origin + pixel, BLUE));
    marks
}

/// Picks out the current cell, and the midpoint that is tested from it.
fn cell_and_midpoint(cell: IVec2, to_midpoint: DVec2) -> Vec<Mark> {
    vec![Mark::ring(cell, ORANGE), Mark::dot(center(cell) + to_midpoint, ORANGE, 3.5)]
}

/// Draws the ellipse that the pixels stand for.
fn true_curve(origin: IVec2, radii: IVec2) -> Mark {
    let mut points = Vec::new();
    for degrees in (0..=360).step_by(CURVE_DEGREES) {
        let direction = DVec2::from_angle(f64::from(degrees).to_radians());
        points.push(center(origin) + radii.as_dvec2() * direction);
    }
    Mark::line(points, WHITE, 1.2)
}
