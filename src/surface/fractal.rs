//! Mountains and asteroids, by midpoint displacement.
//!
//! Start with a coarse shape. Put a new point half way between old ones, move it by a random amount, and repeat:
//!
//! ```text
//!                             . * .               *----*
//!                         . '       ' .          /      \
//!    *-----------*       *             *        *        *----*
//! ```
//!
//! Each round halves the spacing, and displaces by `roughness` times as much as the round before. So a small part looks
//! like the whole, as in real terrain. At a roughness of 1/2 the slopes that each round adds are equally steep. Below
//! that the surface is rolling, and above it jagged.
//!
//! Alain Fournier, Don Fussell and Loren Carpenter, "Computer Rendering of Stochastic Models", Communications of the
//! ACM 25(6), 1982.

use super::polyhedron::{Platonic, Polyhedron};
use crate::error::Result;
use crate::mesh::{Corner, FaceStyle, MeshBuilder, Smoothing, edge};
use crate::random::Random;
use glam::{DVec2, DVec3, Vec2};
use std::collections::HashMap;
use std::f64::consts::PI;

/// However steep a fractal gets, it is shaded as one smooth surface: all its faces are in one smoothing group. They
/// have the first material.
const SMOOTH: FaceStyle = FaceStyle { material: 0, smoothing: Smoothing::Group(1) };

/// A mountain's peak is taken to be at least this high before it is scaled, so that flat ground stays flat.
const LEAST_PEAK: f64 = 1e-9;

/// The first round changes the logarithm of an asteroid's radius by up to this much.
const ASTEROID_AMPLITUDE: f64 = 0.25;

/// The random amounts by which points are moved.
struct Displacements {
    random: Random,
    /// Each round displaces by this many times as much as the round before.
    roughness: f64,
}

impl Displacements {
    /// Returns the next random amount, which lies within ± roughness^`round`. So in round 0 it is between −1 and 1.
    fn next(&mut self, round: u32) -> f64 {
        self.random.between(-1.0, 1.0) * self.roughness.powi(round as i32)
    }
}

/// A mountain on a grid of 2^`detail` cells a side, which covers `size.x` by `size.z` of the ground. Its border is on
/// the ground, what would fall below the ground is mirrored up, and its highest peak is at `size.y`.
pub(crate) fn mountain(size: DVec3, detail: u32, roughness: f64, seed: u64) -> MeshBuilder {
    // Make the heights, and find the greatest, by which they are all scaled.
    let field = diamond_square(detail, &mut Displacements { random: Random::new(seed), roughness });
    let cells = field.cells;
    let peak = field.heights.iter().map(|height| height.abs()).fold(LEAST_PEAK, f64::max);

    // Make a vertex at each point of the grid. The grid is centred on the origin, and its y runs along −z.
    let mut builder = MeshBuilder::default();
    for y in 0..=cells {
        for x in 0..=cells {
            let uv = DVec2::new(x as f64, y as f64) / cells as f64;
            let height = field.get(x, y).abs() / peak;
            builder.positions.push(DVec3::new(uv.x - 0.5, height, 0.5 - uv.y) * size);
            builder.uvs.push(uv.as_vec2());
        }
    }

    // Cut each cell into two triangles. A `shared` corner has one index for its position and its texture coordinates.
    let corner = |x: usize, y: usize| Corner::shared(field.index(x, y) as u32);
    for y in 0..cells {
        for x in 0..cells {
            builder.push_face([corner(x, y), corner(x + 1, y), corner(x + 1, y + 1)], SMOOTH);
            builder.push_face([corner(x, y), corner(x + 1, y + 1), corner(x, y + 1)], SMOOTH);
        }
    }
    builder
}

/// A height at each corner of a square grid of `cells` × `cells` cells.
struct HeightField {
    cells: usize,
    /// The heights, row by row.
    heights: Vec<f64>,
}

impl HeightField {
    fn index(&self, x: usize, y: usize) -> usize {
        y * (self.cells + 1) + x
    }

    fn get(&self, x: usize, y: usize) -> f64 {
        self.heights[self.index(x, y)]
    }

    fn set(&mut self, x: usize, y: usize, height: f64) {
        let index = self.index(x, y);
        self.heights[index] = height;
    }
}

/// The diamond–square algorithm: midpoint displacement on a square grid, in so many `rounds`. Returns the heights on a
/// grid of 2^`rounds` cells a side.
///
/// Each round has two steps. In both, a new point (*) gets the mean height of four known points (o), and is displaced:
///
/// ```text
///    o       o              o
///      \   /                |
///        *              o - * - o
///      /   \                |
///    o       o              o
///
///   diamond step       square step
/// ```
///
/// The diamond step fills in the centre of each square, which leaves the known points in diamonds. The square step
/// fills in the centre of each diamond, which leaves them in squares of half the side. The border stays at height 0.
fn diamond_square(rounds: u32, displacements: &mut Displacements) -> HeightField {
    let cells = 1 << rounds;
    let mut field = HeightField { cells, heights: vec![0.0; (cells + 1) * (cells + 1)] };

    for round in 0..rounds {
        // The known points are the corners of squares, whose side is this many cells.
        let side = cells >> round;
        let half = side / 2;

        // The diamond step.
        for y in (half..cells).step_by(side) {
            for x in (half..cells).step_by(side) {
                let sum = field.get(x - half, y - half)
                    + field.get(x + half, y - half)
                    + field.get(x - half, y + half)
                    + field.get(x + half, y + half);
                field.set(x, y, sum / 4.0 + displacements.next(round));
            }
        }

        // The square step. Its points lie between the squares' centres in one row, and their corners in the next.
        for y in (half..cells).step_by(half) {
            let is_row_of_corners = y.is_multiple_of(side);
            let first_x = if is_row_of_corners { half } else { side };
            for x in (first_x..cells).step_by(side) {
                let sum =
                    field.get(x - half, y) + field.get(x + half, y) + field.get(x, y - half) + field.get(x, y + half);
                field.set(x, y, sum / 4.0 + displacements.next(round));
            }
        }
    }
    field
}

/// An asteroid: an icosahedron whose triangles are quartered `detail` times, with every vertex moved in or out.
pub(crate) fn asteroid(radius: f64, detail: u32, roughness: f64, seed: u64) -> Result<MeshBuilder> {
    let mut displacements = Displacements { random: Random::new(seed), roughness };

    // Start with an icosahedron, and displace its corners. Its mesh repeats a corner for each face, but `welded_faces`
    // names each point by just one index, so that the triangles share their corners and stay joined.
    let icosahedron = MeshBuilder::of_meshes(&[&Polyhedron::platonic(Platonic::Icosahedron, radius)?.mesh()]);
    let mut triangles: Vec<[u32; 3]> =
        icosahedron.welded_faces().iter().map(|face| [face[0], face[1], face[2]]).collect();
    let mut positions = icosahedron.positions;
    for position in &mut positions {
        *position = displaced_radially(*position, displacements.next(0));
    }

    // Each round quarters the triangles, and displaces the new vertices.
    for round in 1..=detail {
        triangles = midpoint_displacement(&triangles, &mut positions, || displacements.next(round));
    }

    // Wrap the texture round it as round a globe, and collect the faces.
    let uvs = positions.iter().map(|&position| longitude_and_latitude(position)).collect();
    let mut builder = MeshBuilder { positions, uvs, ..MeshBuilder::default() };
    for triangle in triangles {
        builder.push_face(triangle.map(Corner::shared), SMOOTH);
    }
    Ok(builder)
}

/// One round of midpoint displacement on a closed surface round the origin. Adds a displaced midpoint to `positions`
/// for each edge, and returns four triangles in place of each one.
fn midpoint_displacement(
    triangles: &[[u32; 3]],
    positions: &mut Vec<DVec3>,
    mut next_displacement: impl FnMut() -> f64,
) -> Vec<[u32; 3]> {
    // The two triangles at an edge must share its midpoint, or they would be torn apart.
    let mut midpoints = HashMap::new();
    let mut midpoint_of = |from: u32, to: u32| {
        *midpoints.entry(edge(from, to)).or_insert_with(|| {
            // Half way in direction and half way in distance, so that with no displacement the limit is a sphere.
            let a = positions[from as usize];
            let b = positions[to as usize];
            let midpoint = (a + b).normalize() * (a.length() + b.length()) / 2.0;
            positions.push(displaced_radially(midpoint, next_displacement()));
            positions.len() as u32 - 1
        })
    };

    // Cut a triangle off each corner, which leaves one in the middle.
    let mut quarters = Vec::with_capacity(4 * triangles.len());
    for &[a, b, c] in triangles {
        let ab = midpoint_of(a, b);
        let bc = midpoint_of(b, c);
        let ca = midpoint_of(c, a);
        quarters.extend([[a, ab, ca], [b, bc, ab], [c, ca, bc], [ab, bc, ca]]);
    }
    quarters
}

/// Moves a point away from the origin or towards it. The factor is an exponential, so the point never passes through.
fn displaced_radially(point: DVec3, displacement: f64) -> DVec3 {
    point * (ASTEROID_AMPLITUDE * displacement).exp()
}

/// A point's longitude and latitude about the origin, each scaled to run from 0 to 1.
fn longitude_and_latitude(point: DVec3) -> Vec2 {
    let longitude = point.x.atan2(point.z);
    let latitude = point.normalize().y.asin();

    // The longitude runs from −π to π, and the latitude from −π/2 to π/2.
    (DVec2::new(longitude / 2.0, latitude) / PI + 0.5).as_vec2()
}
