//! The convex solids with flat faces.

use super::tessellate::{Subdivision, Tessellate, sides};
use crate::color::Gamma;
use crate::scene::fault::{Checked, Locate};
use crate::scene::part::Part;
use crate::scene::per_axis::PerAxis;
use crate::surface::polyhedron::{Platonic, Polyhedron};
use crate::surface::solid::{Exact, Solid};
use glam::{DVec3, DVec4};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A box about the origin.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct Cuboid {
    /// The lengths of the shape's sides.
    pub size: PerAxis,
    #[serde(flatten)]
    pub subdivision: Subdivision,
}

impl Default for Cuboid {
    fn default() -> Self {
        Self { size: PerAxis::All(1.0), subdivision: Subdivision::default() }
    }
}

impl Cuboid {
    /// The lengths along x, y and z. A `size` of two numbers leaves the length along z at 1.
    pub(super) fn sides(&self) -> Checked<DVec3> {
        sides(self.size, 1.0)
    }
}

impl Tessellate for Cuboid {
    fn parts(&self, _: Gamma) -> Checked<Vec<Part>> {
        Ok(parts_of(Polyhedron::cuboid(self.sides()?)))
    }

    fn subdivision(&self) -> Subdivision {
        self.subdivision
    }
}

/// The regular polyhedron that has `FACES` faces.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(transparent)]
pub(crate) struct PlatonicSolid<const FACES: u8>(PlatonicKeys);

/// The keys that all five Platonic solids take.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
#[schemars(inline)]
struct PlatonicKeys {
    /// The radius of a Platonic solid is measured to its corners.
    #[schemars(extend("exclusiveMinimum" = 0))]
    radius: f64,
    #[serde(flatten)]
    subdivision: Subdivision,
}

impl Default for PlatonicKeys {
    fn default() -> Self {
        Self { radius: 1.0, subdivision: Subdivision::default() }
    }
}

impl<const FACES: u8> PlatonicSolid<FACES> {
    pub(super) fn radius(&self) -> f64 {
        self.0.radius
    }

    /// The same solid, with the same subdivision, at another radius.
    pub(super) fn with_radius(&self, radius: f64) -> Self {
        Self(PlatonicKeys { radius, ..self.0 })
    }
}

impl<const FACES: u8> Tessellate for PlatonicSolid<FACES> {
    fn parts(&self, _: Gamma) -> Checked<Vec<Part>> {
        const { assert!(matches!(FACES, 4 | 6 | 8 | 12 | 20), "there are only five Platonic solids") };
        let radius = self.0.radius;
        let polyhedron = match FACES {
            4 => Polyhedron::platonic(Platonic::Tetrahedron, radius)?,
            // A cube's diagonal, which is twice its radius, is √3 times its side.
            6 => Polyhedron::cuboid(DVec3::splat(2.0 * radius / 3f64.sqrt())),
            8 => Polyhedron::platonic(Platonic::Octahedron, radius)?,
            12 => Polyhedron::platonic(Platonic::Dodecahedron, radius)?,
            _ => Polyhedron::platonic(Platonic::Icosahedron, radius)?,
        };
        Ok(parts_of(polyhedron))
    }

    fn subdivision(&self) -> Subdivision {
        self.0.subdivision
    }
}

/// The intersection of some half-spaces.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct ConvexPolyhedron {
    /// The planes that bound a polyhedron. Each [a, b, c, d] keeps the points with a·x + b·y + c·z ≤ d.
    #[schemars(length(max = 256))]
    pub planes: Vec<[f64; 4]>,
    #[serde(flatten)]
    pub subdivision: Subdivision,
}

impl Tessellate for ConvexPolyhedron {
    fn parts(&self, _: Gamma) -> Checked<Vec<Part>> {
        let planes: Vec<DVec4> = self.planes.iter().copied().map(DVec4::from).collect();
        Ok(parts_of(Polyhedron::from_planes(&planes).under("planes")?))
    }

    fn subdivision(&self) -> Subdivision {
        self.subdivision
    }
}

/// A polyhedron as a single part, which has both a mesh for the rasterizer and the exact solid for the tracer.
fn parts_of(polyhedron: Polyhedron) -> Vec<Part> {
    vec![Part::bare(polyhedron.mesh(), Exact::Solid(Solid::Polyhedron(polyhedron)))]
}
