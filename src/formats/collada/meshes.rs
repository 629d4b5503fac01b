//! The meshes that nodes instantiate, with the materials that they bind.

use super::document::{Address, Document, Item, address, name_of};
use super::geometry::{Binding, GeometryReader};
use super::material::{Effect, read_effect};
use super::skin::read_influences;
use crate::error::{Result, quoted};
use crate::formats::back_to_back::part_back_to_back_faces;
use crate::formats::files::Files;
use crate::formats::hierarchy::{Contents, ImportedMesh};
use crate::formats::primitive::Primitive;
use crate::formats::skinning::Bending;
use crate::scene::Material;
use crate::scene::totals::check_triangles;
use std::collections::HashMap;
use std::fmt::Display;
use std::path::Path;
use std::sync::Arc;

/// A geometry, with what is bound to its symbols. Two that are equal make the same mesh.
#[derive(PartialEq, Eq, Hash)]
struct InstanceKey<'a> {
    url: &'a str,
    /// For each symbol: its name, the URL of its material, and the sets of texture coordinates that are bound.
    bindings: Vec<Option<&'a str>>,
}

/// A material that has been read. It is empty if that failed.
#[derive(Clone, Default)]
struct KnownMaterial<'a> {
    material: Option<Arc<Material>>,
    /// The symbol for the texture coordinates of its main picture.
    uv_symbol: Option<&'a str>,
}

/// The making of a file's meshes.
pub(super) struct Meshes<'a, 'r> {
    document: &'r Document<'a>,
    path: &'r Path,
    files: &'r mut Files,
    /// Where normals have to be made, faces that meet at more than so many degrees keep a sharp edge.
    crease: f64,
    /// Each effect and each material is read once, however many things name it.
    effects: HashMap<Address, Result<Effect<'a>>>,
    materials: HashMap<Address, KnownMaterial<'a>>,
    /// The index of the mesh that has been made for each list of instances.
    rigid: HashMap<Vec<InstanceKey<'a>>, usize>,
}

impl<'a, 'r> Meshes<'a, 'r> {
    pub fn new(document: &'r Document<'a>, path: &'r Path, crease: f64, files: &'r mut Files) -> Self {
        Self {
            document,
            path,
            files,
            crease,
            effects: HashMap::new(),
            materials: HashMap::new(),
            rigid: HashMap::new(),
        }
    }

    /// Adds a warning about the file.
    pub fn warn(&mut self, warning: impl Display) {
        self.files.warn(self.path, warning);
    }

    /// Adds one mesh for all the geometries that a node instantiates, and returns its index. They are taken together
    /// since SketchUp writes the front and the back of a face as two.
    pub fn add_rigid(&mut self, instances: &[Item<'a>], contents: &mut Contents) -> Result<usize> {
        let key: Vec<InstanceKey> = instances.iter().map(|&instance| key_of(instance)).collect();
        if let Some(&index) = self.rigid.get(&key) {
            return Ok(index);
        }

        let mut primitives = Vec::new();
        let mut triangles = contents.triangles;
        for &instance in instances {
            let Some(reader) = self.read_geometry(instance.attribute("url").unwrap_or_default(), instance)? else {
                continue;
            };
            triangles += reader.model.builder.faces.triangle_count();
            check_triangles(triangles)?;
            primitives.extend(reader.model.into_primitives(self.crease)?.into_iter().map(|(primitive, _)| primitive));
        }
        let primitives = part_back_to_back_faces(primitives);
        let index = contents.add_mesh(ImportedMesh { primitives, ..ImportedMesh::default() })?;
        self.rigid.insert(key, index);
        Ok(index)
    }

    /// The primitives of a geometry that no node instantiates, and that so has no materials.
    pub fn unbound(&mut self, geometry: Item<'a>) -> Result<Vec<Primitive>> {
        match self.read_geometry(geometry.attribute("id").unwrap_or_default(), geometry)? {
            Some(reader) => reader.model.into_rigid_primitives(self.crease),
            None => Ok(Vec::new()),
        }
    }

    /// The primitives for an instance of a controller. `skin` is its skin, if it has one, with so many joints.
    pub fn controlled(
        &mut self,
        instance: Item<'a>,
        url: &str,
        skin: Option<Item<'a>>,
        joint_count: usize,
    ) -> Result<Vec<Primitive>> {
        let Some(reader) = self.read_geometry(url, instance)? else {
            return Ok(Vec::new());
        };
        let mut bending = Bending::default();
        if let Some(skin) = skin {
            let influences = read_influences(skin, joint_count, self.document);
            bending.influences = influences.map_err(|error| self.document.locate(error, skin))?;
        }
        bending.primitives_of(reader.model, &reader.corner_colors.originals, self.crease)
    }

    /// Reads the geometry at a URL, with the materials that an instance binds. One that is not there, or is no mesh, is
    /// left out with a warning.
    fn read_geometry(&mut self, url: &str, instance: Item<'a>) -> Result<Option<GeometryReader<'a, 'r>>> {
        let geometry = match self.document.get("geometry", url) {
            Ok(geometry) => geometry,
            Err(error) => {
                self.warn(format!("a mesh is left out: {error}"));
                return Ok(None);
            }
        };
        let Some(mesh) = geometry.child("mesh") else {
            self.warn(format!("the geometry {} is left out, since it is no mesh", quoted(url)));
            return Ok(None);
        };

        let bindings =
            bound_materials(instance).filter_map(|bound| Some((bound.attribute("symbol")?, self.binding(bound))));
        let mut reader = GeometryReader::read(mesh, &bindings.collect(), self.document)?;
        if let Some(warning) = reader.model.leave_out_bad_points().map_err(|error| self.document.locate(error, mesh))? {
            self.warn(warning);
        }
        if reader.has_bad_attributes {
            self.warn("the normals, texture coordinates and colours whose indices are out of range are left out");
        }
        if reader.has_spare_corners {
            self.warn("the corners past those that a `vcount` asks for are left out");
        }
        Ok(Some(reader))
    }

    /// What an `instance_material` puts in the place of its symbol.
    fn binding(&mut self, bound: Item<'a>) -> Binding<'a> {
        let KnownMaterial { material, uv_symbol } = self.material(bound.attribute("target").unwrap_or_default());
        let input = bound.all("bind_vertex_input").find(|input| input.attribute("semantic") == uv_symbol);
        Binding { material, uv_set: input.and_then(|input| input.attribute("input_set")) }
    }

    /// The effect that a material names.
    fn effect_of(&mut self, material: Item<'a>) -> Result<Effect<'a>> {
        let effect = self.document.get("effect", material.required_child("instance_effect")?.required("url")?)?;
        let read = || read_effect(effect, self.document, self.path, self.files);
        self.effects.entry(address(effect)).or_insert_with(read).clone()
    }

    /// The material at a URL. One that cannot be read is left out with a warning.
    fn material(&mut self, url: &str) -> KnownMaterial<'a> {
        let Some(element) = self.document.find("material", url) else {
            self.warn(format!("there is no material {}", quoted(url)));
            return KnownMaterial::default();
        };
        if let Some(known) = self.materials.get(&address(element)) {
            return known.clone();
        }

        let known = match self.effect_of(element) {
            Ok(Effect { material, uv_symbol }) => {
                let name = name_of(element).unwrap_or_default().to_owned();
                KnownMaterial { material: Some(Arc::new(Material { name, ..material })), uv_symbol }
            }
            Err(error) => {
                self.warn(format!("the material {} is left out: {error}", quoted(name_of(element).unwrap_or(url))));
                KnownMaterial::default()
            }
        };
        self.materials.insert(address(element), known.clone());
        known
    }
}

/// Each `instance_material` of an instance of a geometry or a controller.
fn bound_materials(instance: Item<'_>) -> impl Iterator<Item = Item<'_>> {
    instance.at(&["bind_material", "technique_common"]).into_iter().flat_map(|list| list.all("instance_material"))
}

fn key_of(instance: Item<'_>) -> InstanceKey<'_> {
    let mut bindings = Vec::new();
    for bound in bound_materials(instance) {
        bindings.extend([bound.attribute("symbol"), bound.attribute("target")]);
        bindings.extend(bound.all("bind_vertex_input").map(|input| input.attribute("input_set")));
    }
    InstanceKey { url: instance.attribute("url").unwrap_or_default(), bindings }
}
