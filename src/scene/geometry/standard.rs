//! The standard size of each shape, at which its mesh is made and shared.
//!
//! A scale may be taken out of a shape only if it leaves the texture coordinates as they are, and if the normals that
//! it gives are those that the shape would have been made with. A scale that is alike along every axis always does.
//! For a box, a plane, a cylinder and a cone, so does one that differs from axis to axis.

use super::catalog::Geometry;
use super::fractals::Mountain;
use super::patches::Teapot;
use super::planar::{Disc, Plane};
use super::polyhedra::{Cuboid, PlatonicSolid};
use super::round::{Cone, Cylinder, Sphere, Superellipsoid, Torus};
use crate::scene::per_axis::PerAxis;
use glam::{DVec3, dvec3};

/// A shape that would be scaled by more than this, or by less than its inverse, gets a mesh of its own. The engines
/// hold an instance's transform in `f32`, which has no room for the determinants of much greater scales.
const MAX_SCALE: f64 = 1e6;
/// So does one that would be scaled this many times more along one axis than along another.
const MAX_STRETCH: f64 = 1e5;

/// A shape, written as another that is scaled.
pub(crate) struct StandardForm {
    /// The shape at its standard size, such as the sphere of radius 1.
    pub geometry: Geometry,
    /// The factors along x, y and z that bring that to the size which was asked for.
    pub scale: DVec3,
}

impl StandardForm {
    /// The form that a shape has in common with those that differ from it only in size, if it has one.
    /// It has none if the scale would be too large, too small or too uneven.
    pub fn of(geometry: &Geometry) -> Option<Self> {
        let form = Self::at_any_scale(geometry)?;
        let least = form.scale.min_element();
        let greatest = form.scale.max_element();
        let is_moderate = least >= 1.0 / MAX_SCALE && greatest <= MAX_SCALE && greatest <= MAX_STRETCH * least;
        is_moderate.then_some(form)
    }

    /// Takes the size out of a shape. A shape whose size is at fault has no such form, and says so when it is made.
    fn at_any_scale(geometry: &Geometry) -> Option<Self> {
        let form = match *geometry {
            // These have a radius, and nothing else that is a length.
            Geometry::Sphere(ref own) => Self::uniform(Geometry::Sphere(Sphere { radius: 1.0, ..*own }), own.radius),
            Geometry::Disc(ref own) => Self::uniform(Geometry::Disc(Disc { radius: 1.0, ..*own }), own.radius),
            Geometry::Superellipsoid(ref own) => {
                Self::uniform(Geometry::Superellipsoid(Superellipsoid { radius: 1.0, ..*own }), own.radius)
            }
            Geometry::Tetrahedron(ref own) => Self::of_platonic(own, Geometry::Tetrahedron),
            Geometry::Cube(ref own) => Self::of_platonic(own, Geometry::Cube),
            Geometry::Octahedron(ref own) => Self::of_platonic(own, Geometry::Octahedron),
            Geometry::Dodecahedron(ref own) => Self::of_platonic(own, Geometry::Dodecahedron),
            Geometry::Icosahedron(ref own) => Self::of_platonic(own, Geometry::Icosahedron),

            // These have several lengths, and keep the proportions between them.
            Geometry::Torus(Torus { radius, tube, segments }) => {
                let tube = proportion(tube, radius)?;
                Self::uniform(Geometry::Torus(Torus { radius: 1.0, tube, segments }), radius)
            }
            Geometry::Teapot(Teapot { radius, control, tolerance }) => {
                let tolerance = match tolerance {
                    Some(given) => Some(proportion(given, radius)?),
                    None => None,
                };
                Self::uniform(Geometry::Teapot(Teapot { radius: 1.0, control, tolerance }), radius)
            }
            Geometry::Mountain(ref own) => {
                let sides = own.sides().ok()?;
                let size = proportions(sides)?;
                Self::uniform(Geometry::Mountain(Mountain { size, ..*own }), sides.max_element())
            }
            // Subdivision makes normals by the angles between faces, which a stretch would change.
            Geometry::Box(ref own) if own.subdivision.steps > 0 => {
                let sides = own.sides().ok()?;
                let size = proportions(sides)?;
                Self::uniform(Geometry::Box(Cuboid { size, ..*own }), sides.max_element())
            }

            // These can be stretched.
            Geometry::Box(ref own) => {
                Self { geometry: Geometry::Box(Cuboid { size: PerAxis::All(1.0), ..*own }), scale: own.sides().ok()? }
            }
            Geometry::Plane(ref own) => {
                // It has no height, so any scale will do for y.
                let sides = own.sides().ok()?;
                let scale = dvec3(sides.x, sides.max_element(), sides.y);
                Self { geometry: Geometry::Plane(Plane { size: PerAxis::All(1.0), ..*own }), scale }
            }
            Geometry::Cylinder(Cylinder { radius, height, segments }) => Self {
                geometry: Geometry::Cylinder(Cylinder { radius: 1.0, height: 1.0, segments }),
                scale: dvec3(radius, height, radius),
            },
            Geometry::Cone(Cone { radius, height, segments }) => Self {
                geometry: Geometry::Cone(Cone { radius: 1.0, height: 1.0, segments }),
                scale: dvec3(radius, height, radius),
            },

            // The others are given by their points, and have no size apart from those. An asteroid has one, but another
            // radius can deal its random numbers to other vertices, and so give another shape.
            _ => return None,
        };
        Some(form)
    }

    /// The form of a shape that is `geometry`, scaled alike along every axis.
    fn uniform(geometry: Geometry, scale: f64) -> Self {
        Self { geometry, scale: DVec3::splat(scale) }
    }

    /// The form of a Platonic solid: the same solid with radius 1, scaled by its own radius. `variant` is the variant
    /// of [`Geometry`] that holds this kind of solid.
    fn of_platonic<const FACES: u8>(own: &PlatonicSolid<FACES>, variant: fn(PlatonicSolid<FACES>) -> Geometry) -> Self {
        Self::uniform(variant(own.with_radius(1.0)), own.radius())
    }
}

/// The ratio of two lengths, to the precision that a mesh has. Unrounded, 0.3 / 3 and 0.1 / 1 would differ in their
/// last bits. Returns `None` if it is beyond the range of that precision.
fn proportion(length: f64, unit: f64) -> Option<f64> {
    let rounded = (length / unit) as f32;
    rounded.is_normal().then_some(f64::from(rounded))
}

/// Three sides, each as a proportion of the longest.
fn proportions(sides: DVec3) -> Option<PerAxis> {
    let [x, y, z] = sides.to_array().map(|side| proportion(side, sides.max_element()));
    Some(PerAxis::Three([x?, y?, z?]))
}
