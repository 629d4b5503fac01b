//! Shapes that are made by displacing midpoints at random.
//!
//! Each makes its *parts*, which are its meshes, and foretells its *cost*, which is how many triangles they will have.

use super::tessellate::{Cost, Tessellate, sides};
use crate::color::Gamma;
use crate::mesh::normals;
use crate::scene::fault::Checked;
use crate::scene::part::Part;
use crate::scene::per_axis::PerAxis;
use crate::surface::fractal;
use glam::DVec3;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The width and the depth of a mountain that does not give them.
const MOUNTAIN_WIDTH: f64 = 4.0;

/// A height field that stands on the plane y = 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct Mountain {
    /// The side of a mountain along y is the height of its peak.
    pub size: PerAxis,
    /// The number of rounds of random displacement in a fractal.
    pub detail: u32,
    /// How far each round of a fractal displaces, as a fraction of the round before.
    #[schemars(range(min = 0, max = 1))]
    pub roughness: f64,
    /// The seed of a fractal's random numbers. Another seed gives another shape.
    pub seed: u32,
}

impl Default for Mountain {
    fn default() -> Self {
        Self { size: PerAxis::Three([MOUNTAIN_WIDTH, 1.0, MOUNTAIN_WIDTH]), detail: 7, roughness: 0.5, seed: 0 }
    }
}

impl Mountain {
    /// The width, the height and the depth. A `size` of two numbers leaves the depth at its default.
    pub(super) fn sides(&self) -> Checked<DVec3> {
        sides(self.size, MOUNTAIN_WIDTH)
    }
}

impl Tessellate for Mountain {
    fn parts(&self, _: Gamma) -> Checked<Vec<Part>> {
        let builder = fractal::mountain(self.sides()?, self.detail, self.roughness, self.seed.into());
        let no_materials = &[];
        Ok(Part::all_of(builder, no_materials, normals::DEFAULT_CREASE_ANGLE))
    }

    fn cost(&self) -> Checked<Option<Cost>> {
        // It starts as one square, which is 2 triangles.
        Ok(Some(cost_of_quartering(2, self.detail)))
    }
}

/// A lumpy ball.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct Asteroid {
    /// The radius of the shape.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub radius: f64,
    /// The number of rounds of random displacement in a fractal.
    pub detail: u32,
    /// How far each round of a fractal displaces, as a fraction of the round before.
    #[schemars(range(min = 0, max = 1))]
    pub roughness: f64,
    /// The seed of a fractal's random numbers. Another seed gives another shape.
    pub seed: u32,
}

impl Default for Asteroid {
    fn default() -> Self {
        Self { radius: 1.0, detail: 5, roughness: 0.5, seed: 0 }
    }
}

impl Tessellate for Asteroid {
    fn parts(&self, _: Gamma) -> Checked<Vec<Part>> {
        let builder = fractal::asteroid(self.radius, self.detail, self.roughness, self.seed.into())?;
        let no_materials = &[];
        Ok(Part::all_of(builder, no_materials, normals::DEFAULT_CREASE_ANGLE))
    }

    fn cost(&self) -> Checked<Option<Cost>> {
        // It starts as an icosahedron, which is 20 triangles.
        Ok(Some(cost_of_quartering(20, self.detail)))
    }
}

/// The number of triangles after some rounds of displacement, each of which makes four triangles of one. If they are
/// too many, the key `detail` is to blame.
fn cost_of_quartering(first_triangles: u64, rounds: u32) -> Cost {
    Cost { triangles: 4u64.saturating_pow(rounds).saturating_mul(first_triangles), key: "detail" }
}
