//! The smallest thing that is drawn: one mesh with one material.

use super::material::Material;
use super::shape::Shape;
use super::size::Size;
use crate::mesh::{MaterialMesh, Mesh, MeshBuilder};
use crate::surface::solid::Exact;
use glam::{DAffine3, DVec3};
use std::sync::Arc;

/// The place of a material in the world's table of named materials.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct MaterialId(pub(super) usize);

/// How a node or a part refers to a material.
#[derive(Clone, Debug)]
pub(crate) enum MaterialRef {
    /// A material of the world's table. It can be edited without touching anything that refers to it.
    Named(MaterialId),
    /// The table's material named `default`, or plain plastic if there is none.
    Default,
    /// A material that is in no table, such as the plastic of an object that gives only a colour.
    Own(Arc<Material>),
}

/// A shape, and the material that it asks for.
#[derive(Clone)]
pub(crate) struct Part {
    /// The mesh, which other parts may share.
    pub shape: Arc<Shape>,
    /// The size at which the shape is drawn, unless it is drawn as it is.
    pub size: Option<Arc<Size>>,
    /// The material that its model gave it. Any material that a node above it names takes the place of this one.
    pub material: Option<Arc<Material>>,
    /// A material that nothing takes the place of, such as the one that an operand of CSG named for itself.
    pub fixed_material: Option<MaterialRef>,
}

impl Part {
    /// A part that draws a shape at the size that its mesh has, with the material that its model gave it, if any.
    pub fn new(shape: Arc<Shape>, material: Option<Arc<Material>>) -> Self {
        Self { shape, size: None, material, fixed_material: None }
    }

    /// A part with no material of its own. `exact` is the true surface, such as a sphere, that the mesh stands in for.
    pub fn bare(mesh: Mesh, exact: Exact) -> Self {
        Self::new(Shape::new(mesh, exact), None)
    }

    /// Finishes a mesh, as one part for each material that it uses. `materials` goes by the builder's material
    /// numbers, and a part whose number is past its end gets no material. `crease` is the angle between faces, in
    /// degrees, past which a new normal keeps the edge sharp.
    pub fn all_of(builder: MeshBuilder, materials: &[Option<Arc<Material>>], crease: f64) -> Vec<Self> {
        let mut parts = Vec::new();
        for MaterialMesh { material, mesh, .. } in builder.into_meshes(crease) {
            let material = materials.get(material as usize).cloned().flatten();
            parts.push(Self::new(Shape::new(mesh, Exact::Mesh), material));
        }
        parts
    }

    /// What its mesh's coordinates are multiplied by, to bring it to its size.
    pub fn scale(&self) -> DVec3 {
        self.size.as_ref().map_or(DVec3::ONE, |size| size.scale)
    }

    /// The transform of its mesh's positions as they are stored, into the space of the node that has the part. They
    /// are measured from the mesh's origin, and the mesh may be of another size.
    pub fn node_from_mesh(&self) -> DAffine3 {
        DAffine3::from_scale(self.scale()) * DAffine3::from_translation(self.shape.mesh.origin)
    }

    /// Whether it has any polygons, and not only lines and points.
    pub fn has_faces(&self) -> bool {
        self.shape.mesh.faces.iter().next().is_some()
    }
}
