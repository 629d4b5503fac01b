//! The solids with curved surfaces. Each is centred on the origin, with y as its axis.
//!
//! Each makes its *parts*, which are meshes with the exact solid, if any, that rays meet in their place. It also
//! foretells its *cost*, which is about how many triangles those will have.

use super::tessellate::{Cost, DEFAULT_SEGMENTS, Tessellate, solid_parts, steps_round};
use crate::color::Gamma;
use crate::scene::fault::Checked;
use crate::scene::part::Part;
use crate::surface::solid::{self, Exact, Solid};
use glam::DVec3;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A sphere about the origin.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct Sphere {
    /// The radius of the shape.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub radius: f64,
    /// The number of steps that the mesh takes round its axis.
    #[schemars(range(min = 1))]
    pub segments: u32,
}

impl Default for Sphere {
    fn default() -> Self {
        Self { radius: 1.0, segments: DEFAULT_SEGMENTS }
    }
}

impl Tessellate for Sphere {
    fn parts(&self, _: Gamma) -> Checked<Vec<Part>> {
        Ok(solid_parts(Solid::Sphere { radius: self.radius }, self.segments))
    }

    fn cost(&self) -> Checked<Option<Cost>> {
        Ok(Some(Cost::of_globe(self.segments)))
    }
}

/// A cylinder that is closed at both ends.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct Cylinder {
    /// The radius of the shape.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub radius: f64,
    /// The height of a cylinder or a cone.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub height: f64,
    /// The number of steps that the mesh takes round its axis.
    #[schemars(range(min = 1))]
    pub segments: u32,
}

impl Default for Cylinder {
    fn default() -> Self {
        Self { radius: 1.0, height: 1.0, segments: DEFAULT_SEGMENTS }
    }
}

impl Tessellate for Cylinder {
    fn parts(&self, _: Gamma) -> Checked<Vec<Part>> {
        // A frustum is a cone with its tip cut off. With two equal radii, it is a cylinder.
        let solid = Solid::Frustum { bottom: self.radius, top: self.radius, height: self.height };
        Ok(solid_parts(solid, self.segments))
    }

    fn cost(&self) -> Checked<Option<Cost>> {
        // The side is one ring, and the two ends together have as many triangles again.
        Ok(Some(Cost::of_rings(self.segments, 2)))
    }
}

/// A cone that points up, and is closed at its base.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct Cone {
    /// The radius of the shape.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub radius: f64,
    /// The height of a cylinder or a cone.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub height: f64,
    /// The number of steps that the mesh takes round its axis.
    #[schemars(range(min = 1))]
    pub segments: u32,
}

impl Default for Cone {
    fn default() -> Self {
        Self { radius: 1.0, height: 1.0, segments: DEFAULT_SEGMENTS }
    }
}

impl Tessellate for Cone {
    fn parts(&self, _: Gamma) -> Checked<Vec<Part>> {
        // A cone is a frustum whose top has shrunk to a point.
        let solid = Solid::Frustum { bottom: self.radius, top: 0.0, height: self.height };
        Ok(solid_parts(solid, self.segments))
    }

    fn cost(&self) -> Checked<Option<Cost>> {
        // The side and the base are each a fan of triangles, so together they cost one ring of quadrilaterals.
        Ok(Some(Cost::of_rings(self.segments, 1)))
    }
}

/// A ring about y.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct Torus {
    /// The radius of a torus is measured to the middle of its tube.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub radius: f64,
    /// The radius of a torus's tube.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub tube: f64,
    /// The number of steps that the mesh takes round its axis.
    #[schemars(range(min = 1))]
    pub segments: u32,
}

impl Default for Torus {
    fn default() -> Self {
        Self { radius: 1.0, tube: 0.25, segments: DEFAULT_SEGMENTS }
    }
}

impl Tessellate for Torus {
    fn parts(&self, _: Gamma) -> Checked<Vec<Part>> {
        Ok(solid_parts(Solid::Torus { radius: self.radius, tube: self.tube }, self.segments))
    }

    fn cost(&self) -> Checked<Option<Cost>> {
        Ok(Some(Cost::of_globe(self.segments)))
    }
}

/// A sphere that is made squarer or more pinched.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct Superellipsoid {
    /// The radius of the shape.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub radius: f64,
    /// The exponents that shape a superellipsoid round its axis, and from pole to pole. 1 is round, less is squarer,
    /// and more is pinched.
    #[schemars(inner(range(min = 0.05, max = 8)))]
    pub exponents: [f64; 2],
    /// The number of steps that the mesh takes round its axis.
    #[schemars(range(min = 1))]
    pub segments: u32,
}

impl Default for Superellipsoid {
    fn default() -> Self {
        Self { radius: 1.0, exponents: [0.5, 0.5], segments: DEFAULT_SEGMENTS }
    }
}

impl Tessellate for Superellipsoid {
    fn parts(&self, _: Gamma) -> Checked<Vec<Part>> {
        let mesh = solid::superellipsoid(DVec3::splat(self.radius), self.exponents, steps_round(self.segments));
        Ok(vec![Part::bare(mesh, Exact::Mesh)])
    }

    fn cost(&self) -> Checked<Option<Cost>> {
        Ok(Some(Cost::of_globe(self.segments)))
    }
}
