//! Fractals of the plane, and the measuring of their dimension.
//!
//! There are three ways to make one here: by testing whether an orbit escapes ([`julia`], [`mandelbrot`]), by
//! replacing each piece with smaller copies of the whole ([`koch`], [`sierpinski`]), and by the chaos game ([`Ifs`]).
//!
//! ```
//! use rasterlab::canvas::fractal::{Ifs, box_dimension};
//!
//! let points = Ifs::sierpinski().points(100_000, 1);
//! assert!((box_dimension(&points) - 1.585).abs() < 0.03);
//! ```

use crate::math::Bounds;
use crate::random::Random;
use glam::{DAffine2, DVec2, I64Vec2, dvec2};
use std::collections::HashSet;
use std::ops::RangeInclusive;

/// An orbit that gets farther than this from the origin has escaped.
const ESCAPE_RADIUS: f64 = 2.0;

/// Returns how many rounds of z ← z² + c take the point z farther than 2 from the origin, or `None` if `limit` rounds
/// do not. The points that never escape are the filled Julia set of c.
///
/// A point (x, y) stands for the complex number x + iy. Once |z| is more than both 2 and |c|, the next value has
/// |z² + c| ≥ |z|² − |c| > |z|, and the orbit runs off to infinity.
pub fn julia(mut z: DVec2, c: DVec2, limit: u32) -> Option<u32> {
    for rounds in 0..=limit {
        if z.length_squared() > ESCAPE_RADIUS * ESCAPE_RADIUS {
            return Some(rounds);
        }
        let z_squared = dvec2(z.x * z.x - z.y * z.y, 2.0 * (z.x * z.y));
        z = z_squared + c;
    }
    None
}

/// Returns what [`julia`] does for z = 0. The values of c that never escape are the Mandelbrot set.
pub fn mandelbrot(c: DVec2, limit: u32) -> Option<u32> {
    julia(DVec2::ZERO, c, limit)
}

/// At this level Koch's curve has a million segments.
const MAX_KOCH_LEVEL: u32 = 10;

/// Returns the corners of Koch's curve, whose bumps turn from x towards y. Levels past 10 count as 10.
///
/// Each level replaces every segment with four that are a third as long, so the dimension is log 4 / log 3 ≈ 1.262:
///
/// ```text
///                               /\
///   ____________   becomes ____/  \____
/// ```
///
/// H. von Koch, "Sur une courbe continue sans tangente, obtenue par une construction géométrique élémentaire", Arkiv
/// för Matematik, Astronomi och Fysik 1, 1904.
pub fn koch(from: DVec2, to: DVec2, level: u32) -> Vec<DVec2> {
    let sixth_of_a_turn = DVec2::from_angle(60f64.to_radians());
    let mut corners = vec![from, to];
    for _ in 0..level.min(MAX_KOCH_LEVEL) {
        let mut finer = Vec::with_capacity(4 * corners.len());
        for &[start, end] in corners.array_windows() {
            // The middle third gives way to the other two sides of an equilateral triangle.
            let third = (end - start) / 3.0;
            let peak = start + third + sixth_of_a_turn.rotate(third);
            finer.extend([start, start + third, peak, end - third]);
        }

        // Each segment has given its start but not its end, so the very last corner is still missing.
        finer.push(to);
        corners = finer;
    }
    corners
}

/// At this level Sierpinski's triangle has half a million pieces.
const MAX_SIERPINSKI_LEVEL: u32 = 12;

/// Returns the pieces of Sierpinski's triangle. Levels past 12 count as 12.
///
/// Each level replaces every triangle with three copies of half the size, one shrunk towards each corner. So the
/// dimension is log 3 / log 2 ≈ 1.585.
pub fn sierpinski(corners: [DVec2; 3], level: u32) -> Vec<[DVec2; 3]> {
    let mut triangles = vec![corners];
    for _ in 0..level.min(MAX_SIERPINSKI_LEVEL) {
        let mut finer = Vec::with_capacity(3 * triangles.len());
        for triangle in triangles {
            // To move every corner half way to one of them shrinks the triangle towards that one.
            for fixed_corner in triangle {
                finer.push(triangle.map(|corner| corner.midpoint(fixed_corner)));
            }
        }
        triangles = finer;
    }
    triangles
}

/// The chaos game throws away this many points at first, while they are still on their way to the attractor.
const SETTLING_JUMPS: usize = 100;
/// A map counts as keeping at least this much of the area, so that one that flattens the plane is still chosen.
const MIN_WEIGHT: f64 = 0.01;

/// An iterated function system: a set of maps that shrink the plane.
///
/// There is just one shape that is made up of its own images under the maps. It is called the attractor.
///
/// M. F. Barnsley and S. Demko, "Iterated function systems and the global construction of fractals", Proceedings of
/// the Royal Society of London A 399, 1985.
#[derive(Clone, Debug)]
pub struct Ifs {
    maps: Vec<DAffine2>,
}

impl Ifs {
    /// Makes a system from its maps. Each is chosen about as often as its share of the area.
    pub fn new(maps: impl IntoIterator<Item = DAffine2>) -> Self {
        Self { maps: maps.into_iter().collect() }
    }

    /// Makes the system for Sierpinski's triangle, in the unit square.
    pub fn sierpinski() -> Self {
        // Each map halves the square, without turning it, and moves it to the lower left, the lower right or the top
        // middle.
        let halve_and_move = |shift| DAffine2::from_scale_angle_translation(DVec2::splat(0.5), 0.0, shift);
        Self::new([dvec2(0.0, 0.0), dvec2(0.5, 0.0), dvec2(0.25, 0.5)].map(halve_and_move))
    }

    /// Makes the system for Barnsley's fern, which is about 5 wide and 10 high.
    pub fn fern() -> Self {
        // Each map is given by where it takes the x axis, the y axis and the origin.
        let stem = DAffine2::from_cols(dvec2(0.0, 0.0), dvec2(0.0, 0.16), dvec2(0.0, 0.0));
        let upper_part = DAffine2::from_cols(dvec2(0.85, -0.04), dvec2(0.04, 0.85), dvec2(0.0, 1.6));
        let left_leaflet = DAffine2::from_cols(dvec2(0.2, 0.23), dvec2(-0.26, 0.22), dvec2(0.0, 1.6));
        let right_leaflet = DAffine2::from_cols(dvec2(-0.15, 0.26), dvec2(0.28, 0.24), dvec2(0.0, 0.44));
        Self::new([stem, upper_part, left_leaflet, right_leaflet])
    }

    /// Returns points of the attractor, by the chaos game. The same seed gives the same points. A system with no maps
    /// has none.
    ///
    /// Start anywhere, and again and again apply a map that is chosen at random. Each jump shrinks the distance to the
    /// attractor, and a point that is on it stays on it, so the point soon wanders over the attractor alone.
    pub fn points(&self, count: usize, seed: u64) -> Vec<DVec2> {
        if self.maps.is_empty() {
            return Vec::new();
        }
        let mut random = Random::new(seed);
        let total_weight: f64 = self.maps.iter().map(weight).sum();
        let mut jump = |point| self.map_at(random.between(0.0, total_weight)).transform_point2(point);

        // Let the point settle onto the attractor.
        let mut point = DVec2::ZERO;
        for _ in 0..SETTLING_JUMPS {
            point = jump(point);
        }

        // From then on, keep every place that it visits.
        let mut points = Vec::with_capacity(count);
        for _ in 0..count {
            points.push(point);
            point = jump(point);
        }
        points
    }

    /// Lays the maps' weights end to end, and returns the map that is found at a position along them.
    fn map_at(&self, mut position: f64) -> &DAffine2 {
        for map in &self.maps {
            position -= weight(map);
            if position <= 0.0 {
                return map;
            }
        }
        // Rounding can carry the position just past the end.
        &self.maps[self.maps.len() - 1]
    }
}

/// Returns how likely a map is to be chosen, relative to the others. That is the factor by which it scales areas, which
/// is the size of its determinant. Choosing by area spreads the points evenly.
fn weight(map: &DAffine2) -> f64 {
    map.matrix2.determinant().abs().max(MIN_WEIGHT)
}

/// Returns the squares of a grid that hold any of the points, in no order. The grid has a corner at the origin. Each
/// square has this `side`, and is given by its column and its row.
pub fn boxes(points: &[DVec2], side: f64) -> Vec<I64Vec2> {
    let mut occupied = HashSet::new();
    for &point in points {
        occupied.insert((point / side).floor().as_i64vec2());
    }
    occupied.into_iter().collect()
}

/// Boxes are counted after each of these numbers of halvings of the set's size.
const BOX_LEVELS: RangeInclusive<i32> = 4..=8;
/// The grid is this much larger than the set, so that the farthest point does not get a box of its own.
const GRID_SLACK: f64 = 1.0 + 1e-9;

/// Returns the box-counting dimension of a set, measured with [`boxes`] from 1/16 to 1/256 of its size. A single point
/// has the dimension 0, and for no points at all the result is not a number.
///
/// Halving the side r of the boxes doubles the number N that a line touches, and multiplies the number that an area
/// touches by four. In general N is proportional to (1/r)^D, where D is the dimension. So D is the slope of log N
/// against log 1/r.
pub fn box_dimension(points: &[DVec2]) -> f64 {
    // Fit the set into the unit square.
    let bounds = Bounds::around(points.iter().map(|point| point.extend(0.0)));
    let corner = bounds.min.truncate();
    let size = bounds.size().max_element() * GRID_SLACK;
    let scaled: Vec<DVec2> = points.iter().map(|&point| (point - corner) / size).collect();

    // Plot the counts. With logarithms to base 2, log 1/r is the level.
    let mut graph = Vec::new();
    for level in BOX_LEVELS {
        let count = boxes(&scaled, 0.5f64.powi(level)).len();
        graph.push(dvec2(level.into(), (count as f64).log2()));
    }
    least_squares_slope(&graph)
}

/// Returns the slope of the line that best fits some points: Σ (x − x̄)(y − ȳ) / Σ (x − x̄)².
pub(crate) fn least_squares_slope(points: &[DVec2]) -> f64 {
    let mean = points.iter().sum::<DVec2>() / points.len() as f64;
    let mut sum_xy = 0.0;
    let mut sum_xx = 0.0;
    for &point in points {
        let deviation = point - mean;
        sum_xy += deviation.x * deviation.y;
        sum_xx += deviation.x * deviation.x;
    }
    sum_xy / sum_xx
}
