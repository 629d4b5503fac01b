//! The pixels of circles and ellipses, by the midpoint algorithms.
//!
//! A conic is where some function f(x, y) is 0; f is negative inside it and positive outside. At each step there are
//! two pixels that could come next, and the sign of f at the midpoint between them tells which is nearer the curve.
//!
//! Every pixel here is an offset from the centre, and the text speaks as if y pointed up. Each algorithm hands its
//! steps to a callback, `on_step`: the canvas keeps only the pixels, and the algorithm lab shows the rest.

use glam::{IVec2, Vec2Swizzles, ivec2};

/// One step of the midpoint circle algorithm.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "window"), allow(dead_code, reason = "only the lab reads every field"))]
pub(crate) struct CircleStep {
    pub pixel: IVec2,
    /// The decision variable p, which is negative if the midpoint between the next two candidates is inside.
    pub decision: i64,
}

/// The midpoint circle algorithm. It hands `on_step` the octant that runs clockwise from the top to where x = y.
///
/// In that octant the slope is between 0 and −1, so after the pixel P = (x, y) comes either E or SE:
///
/// ```text
///   y         P         E
///          ''''---..__       M is inside the circle, so E is nearer
///   y − ½               M''-.
///
///   y − 1     ·         SE
///             x       x + 1
/// ```
///
/// With f(x, y) = x² + y² − r², the value at the midpoint M is p = (x + 1)² + (y − ½)² − r². Subtracting one step's
/// p from the next shows that, in terms of the *new* x and y,
///
/// ```text
///   a step to E adds  2x + 1,    and a step to SE adds  2x + 1 − 2y.
/// ```
///
/// At the top, p = 5/4 − r. Only whole numbers are ever added to it, so starting from 1 − r gives the same choices.
///
/// This is the midpoint form of J. E. Bresenham, "A linear algorithm for incremental digital display of circular
/// arcs", Communications of the ACM 20(2), 1977.
pub(crate) fn midpoint_circle(radius: i32, mut on_step: impl FnMut(CircleStep)) {
    debug_assert!(radius >= 0);
    let mut x = 0;
    let mut y = i64::from(radius);
    let mut decision = 1 - y;

    while x <= y {
        on_step(CircleStep { pixel: ivec2(x as i32, y as i32), decision });

        // Step to E if the midpoint is inside, and otherwise to SE.
        x += 1;
        if decision < 0 {
            decision += 2 * x + 1;
        } else {
            y -= 1;
            decision += 2 * x + 1 - 2 * y;
        }
    }
}

/// The parts of an ellipse's quadrant, in the order that they are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EllipseRegion {
    /// Region 1, where the slope is between 0 and −1. Each step goes right, and the choice is whether to go down.
    Gentle,
    /// Region 2, where the slope is past −1. Each step goes down, and the choice is whether to go right.
    Steep,
    /// The x axis has been reached, and there is nothing left to choose.
    Axis,
}

/// One step of the midpoint ellipse algorithm.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "window"), allow(dead_code, reason = "only the lab reads every field"))]
pub(crate) struct EllipseStep {
    pub pixel: IVec2,
    /// The part of the quadrant that the pixel is in.
    pub region: EllipseRegion,
    /// Four times f at the midpoint between the next two candidates. The factor makes it a whole number.
    pub decision: i128,
}

/// The midpoint ellipse algorithm. It hands `on_step` the quadrant that runs clockwise from (0, b) to (a, 0), where
/// a and b are the `radii` along x and y.
///
/// Here f(x, y) = b²x² + a²y² − a²b². An ellipse is not symmetric about the diagonal, so a whole quadrant is walked,
/// and the major axis changes on the way. It changes where the slope is −1, which is where the two components of the
/// gradient (2b²x, 2a²y) are equal:
///
/// ```text
///   b +---....__    region 1: b²x < a²y. The midpoint is (x + 1, y − ½).
///     |         '-.
///     |        ,-' \
///     |    ,-'      |    region 2: b²x ≥ a²y. The midpoint is (x + ½, y − 1).
///     +-'-----------+
///                   a
/// ```
///
/// As for the circle, f is worked out in full once, and then kept up to date by adding what each step changes.
///
/// J. R. Van Aken, "An efficient ellipse-drawing algorithm", IEEE Computer Graphics and Applications 4(9), 1984.
pub(crate) fn midpoint_ellipse(radii: IVec2, mut on_step: impl FnMut(EllipseStep)) {
    debug_assert!(radii.min_element() >= 0);
    let a = i128::from(radii.x);
    let b = i128::from(radii.y);
    let a2 = a * a;
    let b2 = b * b;
    // A midpoint has a half in it, so this takes twice its coordinates, and gives four times f.
    let four_f = |twice_x: i128, twice_y: i128| b2 * twice_x.pow(2) + a2 * twice_y.pow(2) - 4 * a2 * b2;
    let mut visit = |x: i128, y: i128, region: EllipseRegion, decision: i128| {
        debug_assert!(x <= a);
        on_step(EllipseStep { pixel: ivec2(x as i32, y as i32), region, decision });
    };
    let mut x = 0;
    let mut y = b;

    // Region 1: step right, and also down unless the midpoint is inside. In terms of the new x and y, a step right adds
    // b² (2x + 1) to f, and a step down takes away 2a²y. The decision changes by four times as much.
    let mut decision = four_f(2 * x + 2, 2 * y - 1);
    while b2 * x < a2 * y {
        visit(x, y, EllipseRegion::Gentle, decision);
        if decision >= 0 {
            y -= 1;
            decision -= 8 * a2 * y;
        }
        x += 1;
        decision += 4 * b2 * (2 * x + 1);
    }

    // Region 2: step down, and also right unless the midpoint is outside. Here a step right adds 2b²x to f, and a step
    // down takes away a² (2y − 1).
    let mut decision = four_f(2 * x + 1, 2 * y - 2);
    while y > 0 {
        visit(x, y, EllipseRegion::Steep, decision);
        if decision <= 0 {
            x += 1;
            decision += 8 * b2 * x;
        }
        y -= 1;
        decision -= 4 * a2 * (2 * y - 1);
    }

    // Most ellipses have only the pixel (a, 0) left. A flat one reaches the axis early, and runs along it. The decision
    // chooses nothing here, and is reported as in region 1, for the midpoint (x + 1, −½).
    for x in x..=a {
        visit(x, 0, EllipseRegion::Axis, four_f(2 * x + 2, -1));
    }
}

/// Returns a pixel and its mirror images in the two axes. This is the symmetry of an ellipse.
pub(crate) fn four_way_symmetry(pixel: IVec2) -> [IVec2; 4] {
    let IVec2 { x, y } = pixel;
    [ivec2(x, y), ivec2(-x, -y), ivec2(-x, y), ivec2(x, -y)]
}

/// Returns a pixel and its mirror images in the two axes and the two diagonals. This is the symmetry of a circle.
pub(crate) fn eight_way_symmetry(pixel: IVec2) -> impl Iterator<Item = IVec2> {
    four_way_symmetry(pixel).into_iter().chain(four_way_symmetry(pixel.yx()))
}

/// Returns the whole outline of a circle or an ellipse, sorted by x and then by y.
///
/// A pixel on an axis or a diagonal is its own mirror image, but is listed once. Drawing it twice would show in a
/// translucent paint, and would undo itself in XOR mode.
pub(super) fn outline_pixels(radii: IVec2) -> Vec<IVec2> {
    let mut pixels = Vec::new();
    if radii.x == radii.y {
        midpoint_circle(radii.x, |step| pixels.extend(eight_way_symmetry(step.pixel)));
    } else {
        midpoint_ellipse(radii, |step| pixels.extend(four_way_symmetry(step.pixel)));
    }
    pixels.sort_by_key(IVec2::to_array);
    pixels.dedup();
    pixels
}
