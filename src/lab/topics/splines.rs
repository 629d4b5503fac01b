//! De Casteljau's algorithm, and each kind of spline with its blending functions.
//!
//! A *lesson* is the steps that are shown for one *method*, which a button chooses. They are drawn as [`Mark`]s on the
//! *board*, a grid whose unit is the *cell*, with y up. A *handle* is a point that the user can drag there, and a
//! *knob* is a slider. The width of a line and the radius of a dot are in points of the screen.

use crate::error::Result;
use crate::frame::Rgba;
use crate::lab::lesson::{Lesson, Step};
use crate::lab::mark::{GREEN, GREY, Mark, ORANGE, RED, WHITE};
use crate::lab::notation::{number, pair, rounded};
use crate::lab::topic::{Handle, Inputs, Knob, Snap, Topic};
use crate::surface::spline::Spline;
use crate::surface::{b_spline, bezier};
use glam::{DVec2, DVec3, DVec4, dvec2};

pub(super) const TOPIC: Topic = Topic {
    name: "splines",
    title: "Splines",
    source: "surface/spline.rs",
    methods: &["de Casteljau", "Bézier", "Hermite", "Cardinal", "Natural", "B-spline", "NURBS"],
    handles: &[
        Handle::new("P0", 3.0, 9.0),
        Handle::new("P1", 6.0, 19.0),
        Handle::new("P2", 15.0, 20.0),
        Handle::new("P3", 18.0, 9.5),
        Handle::new("P4", 26.0, 10.0),
        Handle::new("P5", 29.0, 19.0),
    ],
    snap: Snap::MultiplesOf(0.25),
    knobs: &[
        Knob { name: "t (de Casteljau)", min: 0.0, max: 1.0, start: 0.4, step: 0.01 },
        Knob { name: "tension", min: -1.0, max: 1.0, start: 0.0, step: 0.05 },
        Knob { name: "weight of P2", min: 0.1, max: 8.0, start: 3.0, step: 0.1 },
    ],
    teach,
};

#[derive(Clone, Copy, PartialEq)]
enum Method {
    DeCasteljau,
    Bezier,
    Hermite,
    Cardinal,
    Natural,
    BSpline,
    Nurbs,
}

/// What each of the topic's buttons chooses.
const METHODS: [Method; TOPIC.methods.len()] = [
    Method::DeCasteljau,
    Method::Bezier,
    Method::Hermite,
    Method::Cardinal,
    Method::Natural,
    Method::BSpline,
    Method::Nurbs,
];

const POINT_COUNT: usize = TOPIC.handles.len();
/// The colour of each control point, and of its blending function.
const COLORS: [Rgba; POINT_COUNT] = [RED, ORANGE, GREEN, Rgba::hex(0x5cd6ff), Rgba::hex(0x8f9bff), Rgba::hex(0xe58cff)];
/// The degree of the B-spline and of the NURBS.
const CUBIC: usize = 3;
/// A Hermite tangent is this many times as long as it is drawn. Its tip is then the control point of a Bézier curve.
const TANGENT_SCALE: f64 = 3.0;
/// A lesson takes t from 0 to 1 in this many equal steps.
const T_STEPS: u32 = 40;
/// A curve or a graph is drawn as this many straight pieces.
const DRAWN_PIECES: u32 = 120;
/// A weight counts as negative only if it is more than this far below 0, since rounding can take it a little way.
const WEIGHT_TOLERANCE: f64 = 1e-9;

/// The graph of the blending functions has its origin here, and this many cells to a unit of t and of weight.
const GRAPH_ORIGIN: DVec2 = dvec2(2.0, 1.5);
const GRAPH_SCALE: DVec2 = dvec2(28.0, 4.5);

/// A curve, with the blending function of each of its control points. The curve is P(t) = Σ Bᵢ(t) Pᵢ.
struct BlendedCurve {
    curve: Spline,
    /// The x of each of these is one blending function Bᵢ.
    blending_functions: Vec<Spline>,
}

impl BlendedCurve {
    /// The chosen kind of spline over the handles, with the blending function of each: the weight that this control
    /// point has in the curve, as a function of t.
    fn new(inputs: &Inputs) -> Result<Self> {
        // Splines are in space, so the board is taken as the plane z = 0.
        let points = inputs.handle_points().map(|point| point.extend(0.0));
        let curve = spline_of(&points, inputs)?;

        // A curve is linear in its points, so one that is 1 while the rest are 0 traces its own blending function.
        let mut blending_functions = Vec::new();
        for index in 0..POINT_COUNT {
            let mut points = [DVec3::ZERO; POINT_COUNT];
            points[index] = DVec3::X;
            blending_functions.push(spline_of(&points, inputs)?);
        }
        Ok(Self { curve, blending_functions })
    }

    /// Returns the place of the curve on the board at t, which runs from 0 to 1.
    fn point(&self, t: f64) -> DVec2 {
        self.curve.point(t).truncate()
    }

    /// Returns how much the control point with this index counts at t.
    fn weight(&self, index: usize, t: f64) -> f64 {
        self.blending_functions[index].point(t).x
    }
}

/// Makes the chosen kind of spline from some control points. Only the cardinal spline uses the tension, and only the
/// NURBS the weight.
fn spline_of(points: &[DVec3; POINT_COUNT], inputs: &Inputs) -> Result<Spline> {
    let [_, tension, weight_of_p2] = inputs.knob_values();
    let closed = false;
    match METHODS[inputs.method] {
        // One Bézier curve takes all the points, so its degree is one less than their number.
        Method::DeCasteljau | Method::Bezier => Spline::bezier(points, POINT_COUNT - 1),
        Method::Hermite => {
            // The handles come in pairs: a point of the curve, and the tip of the tangent there.
            let [p0, tip0, p1, tip1, p2, tip2] = *points;
            let tangents = [tip0 - p0, tip1 - p1, tip2 - p2].map(|drawn| TANGENT_SCALE * drawn);
            Spline::hermite(&[p0, p1, p2], &tangents)
        }
        Method::Cardinal => Spline::cardinal(points, tension, closed),
        Method::Natural => Spline::natural(points, closed),
        Method::BSpline => Spline::b_spline(points, CUBIC, closed),
        Method::Nurbs => {
            // Clamped knots are those of the open B-spline above, so the two curves differ only by the weight.
            let weights = [1.0, 1.0, weight_of_p2, 1.0, 1.0, 1.0];
            Spline::nurbs(points, &weights, &b_spline::clamped_knots(POINT_COUNT, CUBIC), CUBIC)
        }
    }
}

/// Makes the lesson for the curve whose control points are the handles. For de Casteljau's algorithm, a step is one
/// round of interpolation at the knob's t. Otherwise the steps move t along the curve, and give each point's weight.
fn teach(inputs: &Inputs) -> Lesson {
    let method = METHODS[inputs.method];
    // A lesson needs a step, even if no spline can be made.
    let Ok(curve) = BlendedCurve::new(inputs) else {
        let step = Step { sentence: "These points make no curve.".into(), ..Step::default() };
        return Lesson { steps: vec![step], ..Lesson::default() };
    };

    let mut lesson = Lesson { guides: guides(&curve, &inputs.points, method), ..Lesson::default() };
    if method == Method::DeCasteljau {
        let [t] = inputs.knob_values();
        lesson.columns = vec!["round", "points", "the first of them"];
        lesson.guides.extend(progress_marks(&curve, t));
        lesson.steps = de_casteljau_steps(&inputs.points, t);
    } else {
        lesson.columns = vec!["t", "P0", "P1", "P2", "P3", "P4", "P5"];
        for step in 0..=T_STEPS {
            lesson.steps.push(explain_weights(&curve, f64::from(step) / f64::from(T_STEPS)));
        }
    }
    lesson
}

/// Returns the place on the board of a point of the graph.
fn on_graph(t: f64, weight: f64) -> DVec2 {
    GRAPH_ORIGIN + GRAPH_SCALE * dvec2(t, weight)
}

/// Returns points along a path, for t from 0 to `end`.
fn trace(end: f64, path: impl Fn(f64) -> DVec2) -> Vec<DVec2> {
    (0..=DRAWN_PIECES).map(|piece| path(end * f64::from(piece) / f64::from(DRAWN_PIECES))).collect()
}

/// Draws what every step shows: the control points, the whole curve, and the graph of the blending functions.
fn guides(curve: &BlendedCurve, points: &[DVec2], method: Method) -> Vec<Mark> {
    let mut marks = Vec::new();

    // Draw the control polygon and the curve. Of a Hermite curve's polygon, only the tangents mean anything.
    let stride = if method == Method::Hermite { 2 } else { 1 };
    for leg in points.windows(2).step_by(stride) {
        marks.push(Mark::dashed(leg, GREY));
    }
    marks.push(Mark::line(trace(1.0, |t| curve.point(t)), GREY, 1.5));

    // Graph each blending function, between rules at the weights 0 and 1.
    for weight in [0.0, 1.0] {
        marks.push(Mark::line([on_graph(0.0, weight), on_graph(1.0, weight)], GREY, 1.0));
    }
    for (index, color) in COLORS.into_iter().enumerate() {
        marks.push(Mark::line(trace(1.0, |t| on_graph(t, curve.weight(index, t))), color, 2.0));
    }

    // Give each control point the colour of its function.
    for (&point, color) in points.iter().zip(COLORS) {
        marks.push(Mark::dot(point, color, 10.0));
    }
    marks.push(Mark::text(on_graph(0.0, 1.08), "blending functions, for t from 0 to 1", WHITE));
    marks
}

/// Draws the curve as far as t, and a line across the graph there.
fn progress_marks(curve: &BlendedCurve, t: f64) -> Vec<Mark> {
    let curve_so_far = Mark::line(trace(t, |t| curve.point(t)), WHITE, 3.0);
    let cursor = Mark::dashed([on_graph(t, -0.2), on_graph(t, 1.0)], WHITE);
    vec![curve_so_far, cursor]
}

/// Explains the curve's point at t as a weighted sum of the control points.
fn explain_weights(curve: &BlendedCurve, t: f64) -> Step {
    let point = curve.point(t);
    let weights: Vec<f64> = (0..POINT_COUNT).map(|index| curve.weight(index, t)).collect();

    let two_decimals = |value: f64| format!("{:.2}", rounded(value, 2));
    let mut row = vec![two_decimals(t)];
    row.extend(weights.iter().map(|&weight| two_decimals(weight)));

    // Say which point counts most, and whether the curve must keep to their convex hull.
    let heaviest = (0..POINT_COUNT).max_by(|&a, &b| weights[a].total_cmp(&weights[b])).unwrap_or(0);
    let hull = if weights.iter().any(|&weight| weight < -WEIGHT_TOLERANCE) {
        "Some weights are negative, so the curve can leave the points' hull"
    } else {
        "No weight is negative, so the curve stays in the points' hull"
    };
    let sentence = format!(
        "At t = {} the weighted sum of the points is {}, and P{heaviest} counts most. {hull}.",
        number(t),
        pair(point)
    );

    let mut shown = progress_marks(curve, t);
    shown.push(Mark::dot(point, WHITE, 5.0));
    Step { row, sentence, kept: Vec::new(), shown }
}

/// Runs de Casteljau's algorithm at t, with a step for each round.
fn de_casteljau_steps(points: &[DVec2], t: f64) -> Vec<Step> {
    // The algorithm works on homogeneous points in space, so each gets z = 0 and w = 1, and `project` divides by w
    // again. A round replaces the polygon by the points that divide its legs at t. They are one fewer each time.
    let mut polygon: Vec<DVec4> = points.iter().map(|point| point.extend(0.0).extend(1.0)).collect();
    let mut steps = Vec::new();
    for round in 1..points.len() {
        bezier::de_casteljau_round(&mut polygon, t);
        let corners: Vec<DVec2> = polygon.iter().map(|point| point.project().truncate()).collect();
        steps.push(explain_round(round, &corners, t));
    }
    steps
}

/// Explains one round of de Casteljau's algorithm, which has left these corners.
fn explain_round(round: usize, corners: &[DVec2], t: f64) -> Step {
    let row = vec![round.to_string(), corners.len().to_string(), pair(corners[0])];
    let sentence = if let [last] = corners {
        format!("One point is left, {}. It is on the curve, and the last leg is the tangent there.", pair(*last))
    } else {
        format!(
            "Each leg of the polygon is divided {} of the way along. The {} new points make a shorter polygon.",
            number(t),
            corners.len()
        )
    };

    // The new polygon is `kept` on the board. Larger corners are `shown` over it, for this step only.
    let color = COLORS[round];
    let mut kept: Vec<Mark> = corners.iter().map(|&corner| Mark::dot(corner, color, 4.5)).collect();
    kept.push(Mark::line(corners, color, 2.0));
    let shown = corners.iter().map(|&corner| Mark::dot(corner, color, 6.0)).collect();
    Step { row, sentence, kept, shown }
}
