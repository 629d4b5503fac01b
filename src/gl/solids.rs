//! GLUT's solids and stroke text, as meshes.
//!
//! [`crate::surface`] makes the shapes. This file only gives them the sizes and axes of Mark J. Kilgard's "The OpenGL
//! Utility Toolkit (GLUT) Programming Interface", API Version 3, Silicon Graphics.

use super::batch::Batch;
use super::mesh::Mesh;
use super::primitive::Primitive;
use crate::canvas::Font;
use crate::mesh::Mesh as IndexedMesh;
use crate::surface::polyhedron::{Platonic, Polyhedron};
use crate::surface::solid::Solid;
use crate::surface::{patch, teapot};
use glam::{DAffine3, DVec3};

/// Fewer slices round an axis than this enclose nothing.
const MIN_SLICES: u32 = 3;

/// A sphere with this many slices has two million faces. Many more would take all memory.
const MAX_SLICES: u32 = 2048;

/// How far the teapot's polygons may stray from its patches, as a share of its size.
const TEAPOT_TOLERANCE: f64 = 0.002;

/// How far the lines of text may stray from the font's curves, as a share of its size.
const TEXT_TOLERANCE: f64 = 0.002;

impl Mesh {
    /// A sphere about the origin, with so many slices round z, and half as many stacks along it.
    pub fn sphere(radius: f32, slices: u32) -> Self {
        let sphere = Solid::Sphere { radius: radius.into() };
        round_solid(&sphere, slices, 0.0)
    }

    /// A cube about the origin, with sides of this length.
    pub fn cube(size: f32) -> Self {
        let cube = Polyhedron::cuboid(DVec3::splat(size.into()));
        from_indexed(cube.mesh())
    }

    /// A cone that stands on the plane z = 0, and points along z.
    pub fn cone(radius: f32, height: f32, slices: u32) -> Self {
        let cone = Solid::Frustum { bottom: radius.into(), top: 0.0, height: height.into() };
        round_solid(&cone, slices, height / 2.0)
    }

    /// A closed cylinder that stands on the plane z = 0.
    pub fn cylinder(radius: f32, height: f32, slices: u32) -> Self {
        let cylinder = Solid::Frustum { bottom: radius.into(), top: radius.into(), height: height.into() };
        round_solid(&cylinder, slices, height / 2.0)
    }

    /// A ring round z. `tube` is the radius of its tube, and `radius` that of the circle that the tube follows.
    pub fn torus(tube: f32, radius: f32, slices: u32) -> Self {
        let torus = Solid::Torus { radius: radius.into(), tube: tube.into() };
        round_solid(&torus, slices, 0.0)
    }

    /// A regular tetrahedron, with its corners at √3 from the origin.
    pub fn tetrahedron() -> Self {
        platonic_solid(Platonic::Tetrahedron, f64::sqrt(3.0))
    }

    /// A regular octahedron, with its corners at 1 from the origin.
    pub fn octahedron() -> Self {
        platonic_solid(Platonic::Octahedron, 1.0)
    }

    /// A regular dodecahedron, with its corners at √3 from the origin.
    pub fn dodecahedron() -> Self {
        platonic_solid(Platonic::Dodecahedron, f64::sqrt(3.0))
    }

    /// A regular icosahedron, with its corners at 1 from the origin.
    pub fn icosahedron() -> Self {
        platonic_solid(Platonic::Icosahedron, 1.0)
    }

    /// Newell's teapot, upright along y, with a body of radius `size`. Unlike GLUT's, it winds counter-clockwise.
    pub fn teapot(size: f32) -> Self {
        let radius = f64::from(size);
        let patches = teapot::patches(radius);
        from_indexed(patch::tessellate(&patches, TEAPOT_TOLERANCE * radius.abs()))
    }

    /// The outlines of some text, as lines in the plane z = 0, with its baseline along x.
    pub fn text(text: &str, font: &Font, size: f32) -> Self {
        let size = f64::from(size);
        let outlines = font.outlines(text, size, TEXT_TOLERANCE * size);
        Self::build(|builder| {
            for outline in outlines {
                let mut run = builder.begin(Primitive::LineLoop);
                for point in outline {
                    run.vertex_2d(point.as_vec2());
                }
            }
        })
    }
}

/// A solid of revolution with z as its axis, as GLUT has it, and with its centre at z = `center_z`. `slices` is the
/// number of its sides round the axis, and is kept from [`MIN_SLICES`] to [`MAX_SLICES`].
fn round_solid(solid: &Solid, slices: u32, center_z: f32) -> Mesh {
    // The solid's own mesh has y as its axis, and is centred on the origin.
    let slices = slices.clamp(MIN_SLICES, MAX_SLICES);
    let round_y = solid.mesh(slices as usize);

    // A quarter turn about x takes y to z, and z to −y. The columns of a matrix are where the axes and the origin go.
    let center = DVec3::Z * f64::from(center_z);
    let placement = DAffine3::from_cols(DVec3::X, DVec3::Z, DVec3::NEG_Y, center);
    from_indexed(round_y.transformed(&placement))
}

/// A regular polyhedron with its corners at `radius` from the origin.
fn platonic_solid(kind: Platonic, radius: f64) -> Mesh {
    let solid = Polyhedron::platonic(kind, radius).expect("a Platonic solid of a positive size has a convex hull");
    from_indexed(solid.mesh())
}

/// A mesh of one batch. It is empty if a size that is not finite has spoilt the vertices.
fn from_indexed(indexed: IndexedMesh) -> Mesh {
    let mut batches = Vec::new();
    if indexed.positions.iter().all(|position| position.is_finite()) {
        batches.push(Batch::from_mesh(indexed));
    }
    Mesh::from_batches(batches)
}
