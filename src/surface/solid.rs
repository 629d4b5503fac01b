//! Shapes that are given by a formula, and their meshes.
//!
//! Most are made by revolving a *profile* about the y axis. That is a plane curve, whose x is the distance from the
//! axis and whose y is the height. Angles are in *turns*, of which a whole circle has 1, and `segments` is the number
//! of faces that go once round the axis. A [`ProfilePoint`] has its place, its normal, and how far `along` the profile
//! it is, from 0 to 1, which becomes a texture coordinate.

use super::angle::{circle, turned};
use super::patch::Patch;
use super::polyhedron::Polyhedron;
use super::sweep::{ProfilePoint, revolve};
use crate::math::Bounds;
use crate::mesh::{GridVertex, Mesh, normals};
use glam::{DVec2, DVec3, dvec2, dvec3};

/// The angle, in turns, through which a profile is revolved to make a closed surface.
const FULL_TURN: f64 = 1.0;

/// The step with which a superellipsoid's gradient is estimated, as a fraction of its least radius.
const GRADIENT_STEP: f64 = 1e-6;

/// A surface that is known exactly, so that the ray tracer need not make do with its mesh.
/// The round ones are centred on the origin, with y as their axis.
#[derive(Clone, Debug)]
pub(crate) enum Solid {
    /// The points at the distance `radius` from the origin.
    Sphere { radius: f64 },
    /// A cone cut off square, with the radii `bottom` and `top` at its ends. It is a cylinder if the two are equal, and
    /// a whole cone if `top` is zero.
    Frustum { bottom: f64, top: f64, height: f64 },
    /// The points at the distance `tube` from a circle of this `radius`.
    Torus { radius: f64, tube: f64 },
    /// A convex solid with flat faces.
    Polyhedron(Polyhedron),
}

/// What a mesh stands in for.
#[derive(Clone, Debug, Default)]
pub(crate) enum Exact {
    /// The mesh is itself the shape.
    #[default]
    Mesh,
    /// The mesh approximates a solid.
    Solid(Solid),
    /// The mesh is a tessellation of these patches.
    Patches(Vec<Patch>),
}

impl Exact {
    /// Whether the surface is known to have no flat face.
    pub fn is_curved_all_over(&self) -> bool {
        matches!(self, Self::Solid(Solid::Sphere { .. } | Solid::Torus { .. }))
    }
}

impl Solid {
    /// The solid, with its coordinates multiplied by `scale`. The scale must leave round what is round.
    pub fn scaled(&self, scale: DVec3) -> Self {
        match *self {
            Self::Sphere { radius } => {
                debug_assert_eq!(scale, DVec3::splat(scale.x));
                Self::Sphere { radius: radius * scale.x }
            }
            Self::Frustum { bottom, top, height } => {
                debug_assert_eq!(scale.x, scale.z);
                Self::Frustum { bottom: bottom * scale.x, top: top * scale.x, height: height * scale.y }
            }
            Self::Torus { radius, tube } => {
                debug_assert_eq!(scale, DVec3::splat(scale.x));
                Self::Torus { radius: radius * scale.x, tube: tube * scale.x }
            }
            Self::Polyhedron(ref polyhedron) => Self::Polyhedron(polyhedron.scaled(scale)),
        }
    }

    /// The box round the exact surface. The mesh may fall a little short of it.
    pub fn bounds(&self) -> Bounds {
        let round_y_axis = |radius: f64, half_height: f64| {
            let corner = dvec3(radius, half_height, radius);
            Bounds { min: -corner, max: corner }
        };
        match *self {
            Self::Sphere { radius } => round_y_axis(radius, radius),
            Self::Frustum { bottom, top, height } => round_y_axis(bottom.max(top), height / 2.0),
            Self::Torus { radius, tube } => round_y_axis(radius + tube, tube),
            Self::Polyhedron(ref polyhedron) => polyhedron.bounds(),
        }
    }

    /// The solid's mesh. If the solid is round, the mesh has this many `segments` round its axis.
    pub fn mesh(&self, segments: usize) -> Mesh {
        match *self {
            Self::Sphere { radius } => sphere(radius, segments),
            Self::Frustum { bottom, top, height } => frustum(bottom, top, height, segments),
            Self::Torus { radius, tube } => torus(radius, tube, segments),
            Self::Polyhedron(ref polyhedron) => polyhedron.mesh(),
        }
    }
}

/// Makes the mesh of a sphere, which is a half circle, from the south pole to the north pole, revolved.
fn sphere(radius: f64, segments: usize) -> Mesh {
    // The south pole is a quarter turn before the equator. Half a circle gets half as many steps as a whole one, but
    // with fewer than two it would lie along the axis.
    let meridian = Arc { center: DVec2::ZERO, radius, start: -0.25, turns: 0.5 };
    let steps = segments.div_ceil(2).max(2);
    let mut mesh = Mesh::default();
    revolve(&mut mesh, &meridian.profile(steps), segments, FULL_TURN);
    mesh
}

/// Makes the mesh of a torus, which is a whole circle that lies beside the axis, revolved. The circle's seam is on the
/// inside of the ring.
fn torus(radius: f64, tube: f64, segments: usize) -> Mesh {
    // The tube gets half as many steps as the ring, but at least the three that it takes to enclose anything.
    let cross_section = Arc { center: dvec2(radius, 0.0), radius: tube, start: -0.5, turns: 1.0 };
    let steps = segments.div_ceil(2).max(3);
    let mut mesh = Mesh::default();
    revolve(&mut mesh, &cross_section.profile(steps), segments, FULL_TURN);
    mesh
}

/// Makes the mesh of a frustum, which is a straight line, revolved, with a disc at each end. `bottom` and `top` are the
/// radii of those.
fn frustum(bottom: f64, top: f64, height: f64, segments: usize) -> Mesh {
    // The line runs along (top − bottom, height), and its normal is that turned to the right.
    let normal = dvec2(height, bottom - top);
    let bottom_rim = ProfilePoint { point: dvec2(bottom, -height / 2.0), normal, along: 0.0 };
    let top_rim = ProfilePoint { point: dvec2(top, height / 2.0), normal, along: 1.0 };

    let mut mesh = Mesh::default();
    revolve(&mut mesh, &[bottom_rim, top_rim], segments, FULL_TURN);
    push_disc(&mut mesh, bottom, bottom_rim.point.y, Facing::Down, segments);
    push_disc(&mut mesh, top, top_rim.point.y, Facing::Up, segments);
    mesh
}

/// An arc of a circle in the plane of a profile.
struct Arc {
    center: DVec2,
    radius: f64,
    /// Where the arc starts, in turns counter-clockwise from the circle's outermost point.
    start: f64,
    /// How far the arc goes on from there, in turns.
    turns: f64,
}

impl Arc {
    /// The arc as a profile of so many equal `steps`.
    fn profile(&self, steps: usize) -> Vec<ProfilePoint> {
        let mut profile = Vec::new();
        for step in 0..=steps {
            let along = step as f64 / steps as f64;
            // A circle's normal is the direction from its centre. `circle` gives (cos, sin) of an angle in turns.
            let normal = circle(self.start + along * self.turns);
            profile.push(ProfilePoint { point: self.center + self.radius * normal, normal, along });
        }
        profile
    }
}

/// The way along the y axis that the front of a disc looks.
#[derive(Clone, Copy)]
pub(crate) enum Facing {
    Up,
    Down,
}

/// Adds a disc round the y axis, at the height `y`, that faces up or down. A disc with no radius adds nothing.
pub(crate) fn push_disc(mesh: &mut Mesh, radius: f64, y: f64, facing: Facing, segments: usize) {
    // `turned` swings the point at this radius and height about the y axis, counter-clockwise as seen from above. Seen
    // from below, the rim must run the other way, and the texture be mirrored.
    let rim_point = |corner: usize| {
        let segment = match facing {
            Facing::Up => corner,
            Facing::Down => segments - corner,
        };
        turned(dvec2(radius, y), segment as f64 / segments as f64)
    };

    // The texture spans the square round the disc.
    let uv_at = |point: DVec3| {
        let in_plane = match facing {
            Facing::Up => dvec2(point.x, -point.z),
            Facing::Down => dvec2(point.x, point.z),
        };
        (in_plane / (2.0 * radius) + 0.5).as_vec2()
    };

    if radius > 0.0 {
        let rim = (0..segments).map(rim_point).collect();
        mesh.push_polygon(&[rim], uv_at);
    }
}

/// A rectangle in the plane y = 0 that faces up, cut into `segments` × `segments` quadrilaterals. `size` is its length
/// along x and along z.
pub(crate) fn plane(size: DVec2, segments: usize) -> Mesh {
    let mut mesh = Mesh::default();
    mesh.push_grid(segments, segments, |column, row| {
        let uv = dvec2(column as f64, row as f64) / segments as f64;
        // Centre it on the origin. The rows run along −z, so that the front of the grid looks up.
        let x = (uv.x - 0.5) * size.x;
        let z = (0.5 - uv.y) * size.y;
        GridVertex { position: dvec3(x, 0.0, z), normal: DVec3::Y, uv: uv.as_vec2() }
    });
    mesh
}

/// Barr's superellipsoid: an ellipsoid whose sines and cosines are raised to powers.
///
/// The two `exponents` shape it round the axis (e) and from pole to pole (n). An exponent of 1 is round, one near 0 is
/// square, and 2 is a diamond. At the longitude θ and the latitude φ, and before it is scaled by `radii`, its point is
///
/// ```text
/// x = cosⁿφ sinᵉθ        y = sinⁿφ        z = cosⁿφ cosᵉθ,
/// ```
///
/// where each power keeps the sign of its base. To eliminate the angles by sin² + cos² = 1 gives the implicit form,
/// whose gradient is the normal:
///
/// ```text
/// (|x|^(2/e) + |z|^(2/e))^(e/n) + |y|^(2/n) = 1
/// ```
///
/// Alan Barr, "Superquadrics and Angle-Preserving Transformations", IEEE Computer Graphics and Applications 1(1), 1981.
pub(crate) fn superellipsoid(radii: DVec3, exponents: [f64; 2], segments: usize) -> Mesh {
    let [e, n] = exponents;
    let implicit_form = |point: DVec3| {
        let [x, y, z] = (point / radii).abs().to_array();
        (x.powf(2.0 / e) + z.powf(2.0 / e)).powf(e / n) + y.powf(2.0 / n)
    };
    let gradient_step = GRADIENT_STEP * radii.min_element();

    // From pole to pole is half a circle, and gets half as many steps as the way round.
    let rows = segments.div_ceil(2);
    let mut mesh = Mesh::default();
    mesh.push_grid(segments, rows, |column, row| {
        // The angles are in turns: the longitude runs from −1/2 to 1/2, and the latitude from −1/4 to 1/4.
        let uv = dvec2(column as f64 / segments as f64, row as f64 / rows as f64);
        let longitude = uv.x - 0.5;
        let latitude = uv.y / 2.0 - 0.25;

        let [cos_theta, sin_theta] = circle(longitude).to_array().map(|base| signed_power(base, e));
        let [cos_phi, sin_phi] = circle(latitude).to_array().map(|base| signed_power(base, n));
        let position = dvec3(cos_phi * sin_theta, sin_phi, cos_phi * cos_theta) * radii;

        // The gradient is estimated by central differences, a `gradient_step` to either side of the position.
        let normal = normals::from_gradient(implicit_form, position, gradient_step);
        GridVertex { position, normal, uv: uv.as_vec2() }
    });
    mesh
}

/// The size of `base` raised to a power, with the sign of `base`. Zero stays zero, whatever the power.
fn signed_power(base: f64, exponent: f64) -> f64 {
    if base == 0.0 { 0.0 } else { base.abs().powf(exponent).copysign(base) }
}
