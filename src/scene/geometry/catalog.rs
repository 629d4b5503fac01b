//! The list of all shapes.

use super::fractals::{Asteroid, Mountain};
use super::inline::{InlineMesh, PointCloud};
use super::patches::{SplineSurface, Teapot};
use super::planar::{Disc, Plane, Polygon};
use super::polyhedra::{ConvexPolyhedron, Cuboid, PlatonicSolid};
use super::round::{Cone, Cylinder, Sphere, Superellipsoid, Torus};
use super::structure::{Group, ModelFile, ModuleUse};
use super::swept::{Extrusion, Polyline, Revolution, SpaceCurve};
use super::tessellate::Tessellate;
use crate::scene::choice::choice;
#[cfg(test)]
use crate::{color::Gamma, scene::part::Part};
use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::{Deserialize, Deserializer, Serialize};

/// Declares [`Geometry`] and [`ShapeKind`] from one list of variants, each with the struct of its keys.
///
/// A `tessellated` shape makes its own mesh, and a `structural` one gathers other objects or names a file or a module.
/// The first rule declares what tells the two apart, and hands both lists to the second, which declares all the rest.
macro_rules! catalog {
    (
        structural { $($structural:ident($structural_keys:ty),)* }
        tessellated { $($tessellated:ident($tessellated_keys:ty),)* }
    ) => {
        catalog!(all { $($structural($structural_keys),)* $($tessellated($tessellated_keys),)* });

        impl Geometry {
            /// The shape's way of making its own mesh, if it is one that does.
            pub(in crate::scene) fn tessellator(&self) -> Option<&dyn Tessellate> {
                match self {
                    $(Self::$structural(_) => None,)*
                    $(Self::$tessellated(shape) => Some(shape),)*
                }
            }
        }
    };
    (all { $($variant:ident($keys:ty),)* }) => {
        /// A shape, with the values of its own keys. It serializes as a table of those keys.
        #[derive(Clone, Debug, PartialEq, Serialize)]
        #[serde(untagged)]
        pub(crate) enum Geometry {
            $($variant($keys),)*
        }

        choice!(
            /// The name of a shape.
            ShapeKind { $($variant),* }
        );

        impl Geometry {
            pub fn kind(&self) -> ShapeKind {
                match self {
                    $(Self::$variant(_) => ShapeKind::$variant,)*
                }
            }
        }

        impl ShapeKind {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Reads a shape of this kind from an object's table. It passes over the keys that are not its own.
            pub fn read<'de, D: Deserializer<'de>>(self, table: D) -> Result<Geometry, D::Error> {
                match self {
                    $(Self::$variant => <$keys>::deserialize(table).map(Geometry::$variant),)*
                }
            }

            /// The schema of the shape's own keys.
            pub fn schema_of_keys(self, generator: &mut SchemaGenerator) -> Schema {
                match self {
                    $(Self::$variant => <$keys>::json_schema(generator),)*
                }
            }
        }
    };
}

// A variant's name, in lower case, is the `shape` of the scene file.
catalog! {
    structural {
        Group(Group),
        Union(Group),
        Intersection(Group),
        Difference(Group),
        Module(ModuleUse),
        Model(ModelFile),
    }
    tessellated {
        Sphere(Sphere),
        Box(Cuboid),
        Cylinder(Cylinder),
        Cone(Cone),
        Torus(Torus),
        Plane(Plane),
        Disc(Disc),
        Superellipsoid(Superellipsoid),
        Tetrahedron(PlatonicSolid<4>),
        Cube(PlatonicSolid<6>),
        Octahedron(PlatonicSolid<8>),
        Dodecahedron(PlatonicSolid<12>),
        Icosahedron(PlatonicSolid<20>),
        Polyhedron(ConvexPolyhedron),
        Points(PointCloud),
        Polyline(Polyline),
        Polygon(Polygon),
        Mesh(InlineMesh),
        Curve(SpaceCurve),
        Revolution(Revolution),
        Extrusion(Extrusion),
        Patch(SplineSurface),
        Teapot(Teapot),
        Mountain(Mountain),
        Asteroid(Asteroid),
    }
}

impl Geometry {
    /// The shape's meshes, made at its own size and shared with nothing.
    #[cfg(test)]
    pub fn unshared_parts(&self) -> Vec<Part> {
        self.tessellator().unwrap().parts(Gamma::None).unwrap()
    }
}

impl Default for Geometry {
    fn default() -> Self {
        Self::Group(Group {})
    }
}

impl ShapeKind {
    /// The name as the scene file spells it.
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}
