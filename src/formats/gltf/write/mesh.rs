//! Meshes. A mesh of glTF is a list of *primitives*, each of which is some geometry with one material.
//!
//! An *instance* of the flat scene is one use of a *shape*, which is a mesh of ours, with a material. Instances that
//! are alike share a mesh of the file, and those that differ only in their material still share their geometry. A
//! transform is *baked* when it is applied to the vertices, because no node can hold it.

use super::document::{Document, List};
use super::geometry::{Needs, Primitive, write_geometry};
use super::material::MaterialWriter;
use super::parameters::Wearer;
use crate::error::Result;
use crate::scene::{FlatScene, Instance, Shape};
use glam::{DAffine3, DMat3};
use serde_json::{Value, json};
use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;

/// Baked transforms count as equal if they agree to one part in this many, which is all that an `f32` can show.
const BAKING_STEPS: f64 = (1 << f32::MANTISSA_DIGITS) as f64;

/// A baked transform, rounded so that two which differ only by errors of rounding are equal.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct BakingKey {
    /// The bits of the size of its largest entry, as an `f32`.
    largest: u32,
    /// Each entry over that size, in [`BAKING_STEPS`].
    entries: [i32; 9],
}

impl BakingKey {
    /// The key of a transform. For one that is all zeros the entries are 0 / 0, which the cast makes 0.
    fn of(baked: DMat3) -> Self {
        let entries = baked.to_cols_array();
        let largest = entries.map(f64::abs).into_iter().fold(0.0, f64::max);
        Self {
            largest: (largest as f32).to_bits(),
            entries: entries.map(|entry| (entry / largest * BAKING_STEPS).round() as i32),
        }
    }
}

/// All that an instance's primitives depend on.
#[derive(PartialEq, Eq, Hash)]
struct PartKey {
    /// The address of the shape, which serves only to identify it.
    shape: *const Shape,
    /// The transform that is baked into it, if any.
    baking: Option<BakingKey>,
    /// The index of the material in the flat scene.
    material: u32,
}

/// All that their geometry depends on.
#[derive(PartialEq, Eq, Hash)]
struct GeometryKey {
    /// The address of the shape.
    shape: *const Shape,
    /// The transform that is baked into it, if any.
    baking: Option<BakingKey>,
    /// The attributes that it must have for its material.
    needs: Needs,
}

/// All that a material of the file depends on. See [`Wearer`].
#[derive(PartialEq, Eq, Hash)]
struct MaterialKey {
    /// The index of our material in the flat scene.
    material: u32,
    /// Whether the primitive has alpha at its vertices.
    has_alpha: bool,
    /// Whether it has normals.
    has_normals: bool,
    /// The bits of its mesh's narrowest side, if any light passes through the material.
    narrowest_side: Option<u64>,
}

/// Writes the meshes of one scene. It remembers what it has written, so that no work is done twice.
pub(super) struct MeshWriter<'a> {
    /// The scene that has the shapes and the materials.
    flat: &'a FlatScene,
    /// What writes the materials.
    pub materials: MaterialWriter<'a>,
    /// The index of the mesh for each list of instances, unless they have nothing to draw.
    mesh_indices: HashMap<Vec<PartKey>, Option<usize>>,
    /// The primitives of each shape, without their material.
    geometries: HashMap<GeometryKey, Vec<Primitive>>,
    /// The index of each material in the file.
    material_indices: HashMap<MaterialKey, usize>,
}

impl<'a> MeshWriter<'a> {
    /// A writer that has written none of a scene's meshes yet.
    pub fn new(flat: &'a FlatScene) -> Self {
        Self {
            flat,
            materials: MaterialWriter::new(&flat.options),
            mesh_indices: HashMap::new(),
            geometries: HashMap::new(),
            material_indices: HashMap::new(),
        }
    }

    /// Writes one mesh for some instances that are in the same place, with `baked` applied to their vertices. Returns
    /// its index, or `None` if they have no faces, lines or points.
    pub fn write(
        &mut self,
        document: &mut Document,
        instances: &[&Instance],
        baked: Option<DMat3>,
    ) -> Result<Option<usize>> {
        let key_of = |instance: &&Instance| PartKey {
            shape: Arc::as_ptr(self.flat.shape(instance)),
            baking: baked.map(BakingKey::of),
            material: instance.material,
        };
        let key: Vec<PartKey> = instances.iter().map(key_of).collect();
        if let Some(&index) = self.mesh_indices.get(&key) {
            return Ok(index);
        }

        let mut primitives = Vec::new();
        for instance in instances {
            primitives.extend(self.primitives(document, instance, baked)?);
        }
        let mut index = None;
        if !primitives.is_empty() {
            index = Some(document.add(List::Meshes, &json!({ "primitives": primitives }))?);
        }
        self.mesh_indices.insert(key, index);
        Ok(index)
    }

    /// The primitives of one instance. Their geometry and their material are written, unless that has been done.
    fn primitives(&mut self, document: &mut Document, instance: &Instance, baked: Option<DMat3>) -> Result<Vec<Value>> {
        let shape = self.flat.shape(instance);
        let material = &self.flat.materials[instance.material as usize];

        let needs = Needs::of(material);
        let key = GeometryKey { shape: Arc::as_ptr(shape), baking: baked.map(BakingKey::of), needs };
        let geometry = match self.geometries.entry(key) {
            Entry::Occupied(written) => written.into_mut(),
            Entry::Vacant(place) => place.insert(write_geometry(document, &shape.mesh, baked, needs)?),
        };

        // A Phong material that is not opaque may become glass.
        let may_transmit = material.transmission > 0.0 || material.opacity < 1.0;
        let bounds = shape.bounds.transformed(&DAffine3::from_mat3(baked.unwrap_or(DMat3::IDENTITY)));
        let narrowest_side = bounds.size().min_element();

        let mut primitives = Vec::new();
        for Primitive { object, has_normals } in geometry {
            let wearer = Wearer { has_alpha: shape.translucent, has_normals: *has_normals, narrowest_side };
            let key = MaterialKey {
                material: instance.material,
                has_alpha: wearer.has_alpha,
                has_normals: wearer.has_normals,
                narrowest_side: may_transmit.then_some(narrowest_side.to_bits()),
            };
            let index = match self.material_indices.entry(key) {
                Entry::Occupied(written) => *written.get(),
                Entry::Vacant(place) => *place.insert(self.materials.write(document, material, wearer)?),
            };

            let mut primitive = object.clone();
            primitive["material"] = json!(index);
            primitives.push(primitive);
        }
        Ok(primitives)
    }
}
