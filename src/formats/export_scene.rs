//! A scene as the simpler writers see it: a list of meshes, each already in its place in the world.
//!
//! OBJ, PLY and STL have no hierarchy and no instances, so a mesh that is used ten times is written ten times.
//!
//! An *object* is one use of a *shape*, which is a mesh as it is stored, with a material and a transform. The *ground*
//! is the grid that is drawn under a scene.

use super::export_material::{keys_set, uv_transform};
use crate::color::{Color, Gamma};
use crate::mesh::Mesh;
use crate::scene::material::DEFAULT_NAME;
use crate::scene::{FlatScene, Material};
use glam::{DAffine2, DVec3, Vec4};
use std::collections::BTreeSet;

/// The objects of a scene at one moment, without its ground.
pub(super) struct ExportScene<'a> {
    scene: &'a FlatScene,
    /// The indices of the shapes that the objects have.
    used_shapes: BTreeSet<u32>,
    /// The indices of the materials that the objects have.
    used_materials: BTreeSet<u32>,
}

/// A copy of one object's mesh, moved into the world.
pub(super) struct PlacedMesh {
    /// Its normals are in the world's axes, and its faces go round the right way even if the object is mirrored. Its
    /// texture coordinates have been through its material's [`uv_transform`].
    pub mesh: Mesh,
    /// The position of each vertex in the world.
    pub positions: Vec<DVec3>,
    /// The index of the shape that it is a copy of.
    pub shape: u32,
    /// The index of its material, for [`ExportScene::material`].
    pub material: u32,
}

impl<'a> ExportScene<'a> {
    /// Notes which of a scene's shapes and materials its objects use.
    pub fn new(scene: &'a FlatScene) -> Self {
        let used_shapes = scene.objects().map(|instance| instance.shape).collect();
        let used_materials = scene.objects().map(|instance| instance.material).collect();
        Self { scene, used_shapes, used_materials }
    }

    /// Each object's mesh in the world. The copies are made one at a time, as they are asked for.
    pub fn placed_meshes(&self) -> impl Iterator<Item = PlacedMesh> {
        self.scene.objects().map(|instance| {
            // A mesh stores its positions in `f32`, as offsets from an origin of its own in `f64`.
            let mut mesh = self.scene.shape(instance).mesh.transformed(&instance.world_from_model);
            let positions = mesh.positions.iter().map(|offset| mesh.origin + offset.as_dvec3()).collect();

            // The files cannot scale, turn or move a picture, so do that to the texture coordinates.
            let transform = uv_transform(self.material(instance.material));
            if transform != DAffine2::IDENTITY {
                for uv in &mut mesh.uvs {
                    *uv = transform.transform_point2(uv.as_dvec2()).as_vec2();
                }
            }
            PlacedMesh { mesh, positions, shape: instance.shape, material: instance.material }
        })
    }

    /// The index of each object's shape.
    pub fn shapes_of_objects(&self) -> impl Iterator<Item = u32> {
        self.scene.objects().map(|instance| instance.shape)
    }

    /// Each mesh as it is stored, once however many objects have it, with the index of its shape.
    pub fn distinct_meshes(&self) -> impl Iterator<Item = (u32, &Mesh)> {
        self.used_shapes.iter().map(|&shape| (shape, &self.scene.shapes[shape as usize].mesh))
    }

    /// The sum of `count` over every object's mesh. No mesh is copied or moved for it.
    pub fn total(&self, count: impl Fn(&Mesh) -> usize) -> usize {
        self.scene.objects().map(|instance| count(&self.scene.shape(instance).mesh)).sum()
    }

    /// Whether `test` holds for some object's mesh. No mesh is copied or moved for it.
    pub fn any_mesh(&self, test: impl Fn(&Mesh) -> bool) -> bool {
        self.distinct_meshes().any(|(_, mesh)| test(mesh))
    }

    /// The material with this index.
    pub fn material(&self, index: u32) -> &Material {
        &self.scene.materials[index as usize]
    }

    /// Each material that some object has, with its index.
    pub fn used_materials(&self) -> impl Iterator<Item = (u32, &Material)> {
        self.used_materials.iter().map(|&index| (index, self.material(index)))
    }

    /// Whether some object looks other than it would if it were read from a file that has no materials.
    pub fn has_materials(&self) -> bool {
        // A mesh that has colours at its vertices gets white under them, and any other mesh gets no colour.
        let objects_without_colors =
            self.scene.objects().filter(|object| self.scene.shape(object).mesh.colors.is_empty());
        let without_colors: BTreeSet<u32> = objects_without_colors.map(|object| object.material).collect();

        // A file with no materials would give each object `Material::plastic`, under the default name. Look for a
        // material that differs from this in its name or in any key.
        self.used_materials().any(|(index, material)| {
            let diffuse = if without_colors.contains(&index) { None } else { Some(Color::WHITE) };
            material.name != DEFAULT_NAME || !keys_set(material, &[Material::plastic(diffuse)]).is_empty()
        })
    }

    /// Whether some object is given a diffuse colour, as one with colours at its vertices is, or an opacity.
    pub fn is_colored(&self) -> bool {
        self.used_materials().any(|(_, material)| material.diffuse.is_some() || material.opacity < 1.0)
    }

    /// Whether some object has a diffuse texture.
    pub fn is_textured(&self) -> bool {
        self.used_materials().any(|(_, material)| material.texture.is_some())
    }

    /// Whether the scene is so far from the origin, for its size, that coordinates in `f32` would lose its detail. Only
    /// such a scene is given an origin of its own to be drawn from.
    pub fn is_far_from_origin(&self) -> bool {
        self.scene.origin != DVec3::ZERO
    }

    /// The gamma with which the scene's colours are encoded.
    pub fn gamma(&self) -> Gamma {
        self.scene.options.gamma
    }

    /// A linear colour as files store one for a vertex: with gamma in its red, green and blue, but not in its alpha.
    pub fn encoded(&self, color: Vec4) -> Vec4 {
        let encoded = color.truncate().map(|channel| self.gamma().encode(channel));
        encoded.extend(color.w)
    }
}
