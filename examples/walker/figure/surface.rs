//! Parametric surfaces, and meshes of them whose vertices are bound to joints.
//!
//! A surface takes (u, v) in the unit square to a point. It is closed along u, and ∂p/∂u × ∂p/∂v points outwards.

use super::joints::Joint;
use rasterlab::glam::{FloatExt, Vec2, Vec3, vec2, vec3};
use std::f32::consts::{PI, TAU};

/// The step in u or v over which a slope is measured.
const DIFFERENCE_STEP: f32 = 2e-3;
/// At a pole there is no slope along u, so slopes are never measured nearer to one than this.
const POLE_MARGIN: f32 = 5e-3;

/// The two joints that a vertex follows.
#[derive(Clone, Copy)]
pub struct Binding {
    /// They may be one and the same.
    pub joints: [Joint; 2],
    /// The weight of the second. The first has the rest.
    pub blend: f32,
}

impl Binding {
    /// A vertex that follows only one joint.
    pub fn rigid(joint: Joint) -> Self {
        Self { joints: [joint; 2], blend: 0.0 }
    }

    /// A vertex at some `height`, in a limb that passes smoothly from the joint `below` to the joint `above` between
    /// the two heights of `zone`.
    pub fn across(below: Joint, above: Joint, zone: [f32; 2], height: f32) -> Self {
        Self { joints: [below, above], blend: smoothstep(f32::inverse_lerp(zone[0], zone[1], height)) }
    }
}

/// Goes from 0 to 1 as t does, starts and ends with no slope, and holds outside that range.
pub fn smoothstep(t: f32) -> f32 {
    let t = t.clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// A vertex of the figure at rest.
pub struct Vertex {
    /// Its place in the figure.
    pub position: Vec3,
    /// Its unit normal.
    pub normal: Vec3,
    /// The joints that it follows.
    pub binding: Binding,
}

/// All the surfaces of one material.
pub struct Mesh {
    /// What the numbers of columns and rows of each surface are multiplied by.
    detail: f32,
    /// The vertices of one surface after another.
    pub vertices: Vec<Vertex>,
    /// Three indices for each triangle, counter-clockwise.
    pub indices: Vec<u32>,
}

impl Mesh {
    /// A mesh with no surfaces yet, which will cut them `detail` times as finely as they ask.
    pub fn new(detail: f32) -> Self {
        Self { detail, vertices: Vec::new(), indices: Vec::new() }
    }

    /// Adds a surface that follows one joint, as a grid of so many columns and rows.
    pub fn add_rigid(&mut self, grid: [u32; 2], joint: Joint, surface: impl Fn(Vec2) -> Vec3) {
        self.add(grid, surface, |_| Binding::rigid(joint));
    }

    /// Adds a surface as a grid of so many columns and rows. `bind` gives the joints of a vertex from its height.
    pub fn add(&mut self, grid: [u32; 2], surface: impl Fn(Vec2) -> Vec3, bind: impl Fn(f32) -> Binding) {
        let [columns, rows] = grid.map(|count| (count as f32 * self.detail).round() as u32);
        let first = self.vertices.len() as u32;

        // The normal is the cross product of the two partial derivatives, which central differences estimate.
        for row in 0..=rows {
            for column in 0..columns {
                let at = vec2(column as f32 / columns as f32, row as f32 / rows as f32);
                let off_pole = at.with_y(at.y.clamp(POLE_MARGIN, 1.0 - POLE_MARGIN));
                let slope = |step: Vec2| surface(off_pole + step) - surface(off_pole - step);
                let normal = slope(DIFFERENCE_STEP * Vec2::X).cross(slope(DIFFERENCE_STEP * Vec2::Y)).normalize();
                let position = surface(at);
                self.vertices.push(Vertex { position, normal, binding: bind(position.y) });
            }
        }

        // Each cell has two triangles. The last column of cells closes the surface with the first column of vertices.
        for row in 0..rows {
            for column in 0..columns {
                let bottom_left = first + row * columns + column;
                let bottom_right = first + row * columns + (column + 1) % columns;
                let top_left = bottom_left + columns;
                let top_right = bottom_right + columns;
                self.indices.extend([bottom_left, bottom_right, top_right]);
                self.indices.extend([bottom_left, top_right, top_left]);
            }
        }
    }
}

/// The point that is a fraction u of the way round the unit circle about the y axis, counter-clockwise from +z.
fn round_y(u: f32) -> Vec3 {
    vec3((TAU * u).sin(), 0.0, (TAU * u).cos())
}

/// The superellipsoid |x|ⁿ + |y|ⁿ + |z|ⁿ = 1, scaled by `radii`. With an `exponent` n of 2 it is an ellipsoid, and with
/// more it becomes a box with rounded edges.
pub fn pebble(center: Vec3, radii: Vec3, exponent: f32) -> impl Fn(Vec2) -> Vec3 {
    move |at| {
        let latitude = PI * (at.y - 0.5);
        let direction = round_y(at.x) * latitude.cos() + Vec3::Y * latitude.sin();
        center + radii * direction / direction.abs().powf(exponent).element_sum().powf(1.0 / exponent)
    }
}

/// A limb round the vertical through `axis`. Its `profile` is a Catmull–Rom spline through points that each give a
/// radius and a height, from the bottom up. It is `depth` times as thick along z as along x.
pub fn limb(axis: Vec3, depth: f32, profile: &[[f32; 2]]) -> impl Fn(Vec2) -> Vec3 {
    move |at| {
        // Find the span of the spline, and the four points that shape it. The end points count twice.
        let last = profile.len() - 1;
        let span = ((at.y * last as f32) as usize).min(last - 1);
        let t = at.y * last as f32 - span as f32;
        let [a, b, c, d] =
            [span.saturating_sub(1), span, span + 1, (span + 2).min(last)].map(|i| Vec2::from(profile[i]));

        let point = b + 0.5 * t * (c - a + t * (2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a)));
        axis.with_y(point.y) + round_y(at.x) * vec3(1.0, 0.0, depth) * point.x
    }
}

/// A level ring, whose middle line is an ellipse with `radii` along x and z. Its cross-section is an ellipse too, and
/// `tube` gives its half width and its half height.
pub fn ring(center: Vec3, radii: Vec2, tube: Vec2) -> impl Fn(Vec2) -> Vec3 {
    move |at| {
        // The seam of the tube, at v = 0, is on the inside.
        let outwards = round_y(at.x);
        let angle = TAU * (at.y - 0.5);
        let middle = center + outwards * vec3(radii.x, 0.0, radii.y);
        middle + outwards * tube.x * angle.cos() + Vec3::Y * tube.y * angle.sin()
    }
}
