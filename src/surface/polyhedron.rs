//! Convex polyhedra, as intersections of half-spaces.
//!
//! A plane is four numbers, whose dot product with (x, y, z, 1) is a point's signed distance outside it. A polyhedron
//! is where no plane's distance is positive. The ray tracer uses the planes, and the rasterizer the faces.

use super::angle::turned;
use crate::error::{Result, ensure};
use crate::math::clip::sutherland_hodgman;
use crate::math::{Bounds, polygon, projection};
use crate::mesh::Mesh;
use glam::{DMat4, DVec3, DVec4, Vec2, dvec2, dvec3};

/// A plane's normal counts as zero unless it is longer than this.
const ZERO_NORMAL: f64 = 1e-12;

/// A polyhedron's size is the distance from the origin to its farthest plane, but is taken to be at least this.
const LEAST_SIZE: f64 = 1e-30;

/// Two planes are the same if their unit normals, and their offsets in sizes, differ by less than this in all.
const SAME_PLANE: f64 = 1e-9;

/// Two corners are the same if they are less than this many sizes apart.
const SAME_CORNER: f64 = 1e-7;

/// A plane makes no face unless twice the face's area is greater than this many square sizes.
const ZERO_AREA: f64 = 1e-12;

/// Each face starts as a square whose corners are this many sizes from its centre, which stands in for the whole plane.
const HUGE: f64 = 1e4;

/// A face of a polyhedron.
#[derive(Clone, Debug)]
pub(crate) struct Face {
    /// The face's plane. Its dot product with (x, y, z, 1) is the distance outside.
    pub plane: DVec4,
    /// The dot products of these with (x, y, z, 1) are the texture coordinates u and v.
    pub uv: [DVec4; 2],
    /// The corners, which run counter-clockwise when seen from outside.
    pub corners: Vec<DVec3>,
}

impl Face {
    /// A face whose texture stands upright and just covers it, for someone who looks straight at it from outside.
    pub fn new(plane: DVec4, corners: Vec<DVec3>) -> Self {
        let view = view_from(plane.truncate());
        let seen = Bounds::around(corners.iter().map(|&corner| view.transform_point3(corner)));

        // The view's first two rows give a point's x and y as it is seen. Shift and scale those to run from 0 to 1.
        let u = (view.row(0) - DVec4::W * seen.min.x) / seen.size().x;
        let v = (view.row(1) - DVec4::W * seen.min.y) / seen.size().y;
        Self { plane, uv: [u, v], corners }
    }

    /// The texture coordinates at a point of the face.
    pub fn uv_at(&self, point: DVec3) -> Vec2 {
        let [u, v] = self.uv.map(|row| row.dot(point.extend(1.0)));
        dvec2(u, v).as_vec2()
    }
}

/// Returns the transform into the frame of an upright viewer who looks straight at a face with this normal. Its first
/// row is the direction of the viewer's right, and its second that of the viewer's up.
fn view_from(normal: DVec3) -> DMat4 {
    projection::eye_from_world(DVec3::ZERO, normal, DVec3::Y)
}

/// The regular polyhedra, other than the cube.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Platonic {
    Tetrahedron,
    Octahedron,
    Dodecahedron,
    Icosahedron,
}

impl Platonic {
    /// The directions in which the faces face. They are the corners of the dual solid: the octahedron's dual is the
    /// cube, the dodecahedron and the icosahedron are each other's, and the tetrahedron is its own.
    fn face_normals(self) -> Vec<DVec3> {
        let golden_ratio = (1.0 + 5f64.sqrt()) / 2.0;
        let cube = Bounds { min: DVec3::NEG_ONE, max: DVec3::ONE }.corners().to_vec();
        match self {
            Self::Tetrahedron => {
                // It stands on a face, with a corner towards the front. The other normals rise by 1 in a length of 3,
                // and so go √8 outwards. They lie a third of a turn apart about the y axis. `turned` takes a distance
                // from that axis and a height, and swings them about it by so many turns, starting from −z.
                let rising = dvec2(8f64.sqrt(), 1.0);
                vec![DVec3::NEG_Y, turned(rising, 0.0), turned(rising, 1.0 / 3.0), turned(rising, 2.0 / 3.0)]
            }
            Self::Octahedron => cube,
            // The corners of an icosahedron are those of three golden rectangles.
            Self::Dodecahedron => three_rectangles(1.0, golden_ratio),
            // The corners of a dodecahedron are a cube's eight and twelve more.
            Self::Icosahedron => [three_rectangles(1.0 / golden_ratio, golden_ratio), cube].concat(),
        }
    }
}

/// The twelve corners of three rectangles at right angles to each other: (0, ±a, ±b) and its cyclic permutations.
fn three_rectangles(a: f64, b: f64) -> Vec<DVec3> {
    let mut corners = Vec::new();
    for b in [-b, b] {
        for a in [-a, a] {
            corners.extend([dvec3(0.0, a, b), dvec3(b, 0.0, a), dvec3(a, b, 0.0)]);
        }
    }
    corners
}

/// A convex solid with flat faces.
#[derive(Clone, Debug)]
pub(crate) struct Polyhedron {
    pub faces: Vec<Face>,
}

impl Polyhedron {
    /// A box of this size, centred on the origin.
    pub fn cuboid(size: DVec3) -> Self {
        let mut faces = Vec::new();
        // There is a face at each end of each axis.
        for normal in DVec3::AXES.into_iter().flat_map(|axis| [axis, -axis]) {
            // Find the directions of right and up for someone who looks at this face from outside.
            let view = view_from(normal);
            let right = view.row(0).truncate();
            let up = view.row(1).truncate();

            // Make the face of the cube from −1 to 1, and scale it.
            let corner = |x: f64, y: f64| (normal + right * x + up * y) * size / 2.0;
            let corners = vec![corner(-1.0, -1.0), corner(1.0, -1.0), corner(1.0, 1.0), corner(-1.0, 1.0)];

            // The face lies half the box's length along its normal from the origin.
            let distance = normal.abs().dot(size) / 2.0;
            faces.push(Face::new(normal.extend(-distance), corners));
        }
        Self { faces }
    }

    /// A regular polyhedron whose corners are at the distance `radius` from the origin.
    pub fn platonic(kind: Platonic, radius: f64) -> Result<Self> {
        let normals = kind.face_normals();
        // This makes the polyhedron whose faces are all at one distance from the origin.
        let with_faces_at = |distance: f64| {
            let planes: Vec<DVec4> = normals.iter().map(|normal| normal.normalize().extend(distance)).collect();
            Self::from_planes(&planes)
        };

        // Make it once to see how much farther out the corners are than the faces.
        let trial = with_faces_at(1.0)?;
        let trial_radius = trial.faces[0].corners[0].length();
        with_faces_at(radius / trial_radius)
    }

    /// The intersection of half-spaces: the points with a·x + b·y + c·z ≤ d for every (a, b, c, d). It fails if they
    /// leave no solid, or one that is not bounded.
    ///
    /// Each face is what the other planes leave of its own plane. So we lay a huge square on each plane in turn, and
    /// clip it against all the others.
    pub fn from_planes(half_spaces: &[DVec4]) -> Result<Self> {
        // Bring each plane to the form that measures distance: (a, b, c, −d), over the length of its normal.
        let mut planes = Vec::new();
        for half_space in half_spaces {
            let normal_length = half_space.truncate().length();
            ensure!(normal_length > ZERO_NORMAL, "a plane's normal is zero");
            planes.push(half_space.with_w(-half_space.w) / normal_length);
        }

        // Every tolerance is relative to the polyhedron's size, which is the distance to its farthest plane.
        let size = planes.iter().map(|plane| plane.w.abs()).fold(LEAST_SIZE, f64::max);
        let huge = HUGE * size;

        let mut faces = Vec::new();
        let mut known_corners = Vec::new();
        for (index, &plane) in planes.iter().enumerate() {
            // A plane that is given twice makes one face, and must not cut that face away.
            if planes[..index].iter().any(|&earlier| is_same_plane(earlier, plane, size)) {
                continue;
            }

            // Clip the square by the other planes. The clipper keeps what is at a positive distance, so the signs are
            // reversed. Its last argument could watch each step, and here does nothing.
            let others = planes.iter().filter(|&&other| !is_same_plane(other, plane, size));
            let distances_inside = others.map(|other| |point: DVec3| -other.dot(point.extend(1.0)));
            let mut corners = sutherland_hodgman(&square_on(plane, huge), distances_inside, |_| {});

            // If anything is left of the square's own edges, the face goes on for ever.
            let is_bounded = corners.iter().all(|corner| corner.length() < huge / 2.0);
            ensure!(is_bounded, "the planes do not enclose a solid on every side");

            // A plane that misses the solid, or only touches it, makes no face. Newell's normal is twice as long as a
            // polygon's area.
            merge_corners(&mut corners, &mut known_corners, SAME_CORNER * size);
            let twice_area = polygon::newell_normal(corners.iter().copied()).length();
            if twice_area > ZERO_AREA * size * size {
                faces.push(Face::new(plane, corners));
            }
        }

        // No solid has fewer faces than a tetrahedron.
        ensure!(faces.len() >= 4, "the planes leave nothing between them");
        Ok(Self { faces })
    }

    /// The polyhedron, with its coordinates multiplied by the positive factors of `scale`.
    pub fn scaled(&self, scale: DVec3) -> Self {
        let mut faces = Vec::with_capacity(self.faces.len());
        for face in &self.faces {
            // A point p is on the new plane if p / scale is on the old one. So the normal is divided by the scale.
            let normal = face.plane.truncate() / scale;
            let plane = normal.extend(face.plane.w) / normal.length();
            faces.push(Face::new(plane, face.corners.iter().map(|&corner| corner * scale).collect()));
        }
        Self { faces }
    }

    /// The box round the polyhedron.
    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.faces.iter().flat_map(|face| face.corners.iter().copied()))
    }

    /// A mesh with a flat polygon for each face.
    pub fn mesh(&self) -> Mesh {
        let mut mesh = Mesh::default();
        for face in &self.faces {
            // A face has just one ring of corners: an outline, with no holes.
            let rings = std::slice::from_ref(&face.corners);
            mesh.push_polygon(rings, |point| face.uv_at(point));
        }
        mesh
    }
}

/// Whether two planes of a polyhedron of this `size` are the same but for rounding.
fn is_same_plane(a: DVec4, b: DVec4, size: f64) -> bool {
    let difference = a - b;
    difference.truncate().length() + difference.w.abs() / size < SAME_PLANE
}

/// A square on a plane, counter-clockwise from outside. Its corners are `radius` from the point nearest to the origin.
fn square_on(plane: DVec4, radius: f64) -> [DVec3; 4] {
    let normal = plane.truncate();
    let center = -normal * plane.w;
    let x_axis = normal.any_orthonormal_vector();
    let y_axis = normal.cross(x_axis);
    [x_axis, y_axis, -x_axis, -y_axis].map(|direction| center + direction * radius)
}

/// Makes a face share its corners with the earlier faces to the last bit, so that the mesh is watertight.
///
/// Each face finds a corner by its own arithmetic, and rounds it differently. So a corner that is within `tolerance` of
/// a `known` one is replaced by that, and any other becomes known.
fn merge_corners(corners: &mut Vec<DVec3>, known: &mut Vec<DVec3>, tolerance: f64) {
    for corner in corners.iter_mut() {
        match known.iter().find(|other| other.distance(*corner) < tolerance) {
            Some(&other) => *corner = other,
            None => known.push(*corner),
        }
    }

    // Where more than three planes meet, a face may have got the same corner several times over.
    corners.dedup();
    if corners.len() > 1 && corners.first() == corners.last() {
        corners.pop();
    }
}
