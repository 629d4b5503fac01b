//! From the mesh of one object to our meshes, one for each material.

use super::package::Package;
use super::part::{Object, Triangle};
use super::properties::{Look, Properties};
use super::slicer::{Project, Volume};
use crate::error::Result;
use crate::formats::corner_colors::CornerColors;
use crate::formats::model::RawModel;
use crate::formats::values::{check_index, decode_srgb};
use crate::mesh::{Corner, FaceStyle, NONE};
use crate::scene::Material;
use std::collections::HashMap;
use std::sync::Arc;

/// What a slicer's project says of a mesh.
pub(super) struct Printing<'a> {
    pub project: &'a Project,
    /// The runs of its triangles that have settings of their own, in order.
    pub volumes: &'a [Volume],
    /// The number of the filament for the triangles that have no other.
    pub filament: u8,
}

/// The making of one object's polygons.
#[derive(Default)]
pub(super) struct MeshReader {
    model: RawModel,
    colors: CornerColors,
    /// The model's number for each material so far. A material is known by its address in memory.
    material_numbers: HashMap<Option<*const Material>, u32>,
}

impl MeshReader {
    /// Makes the triangles and the beams of an object, without those of its volumes that are helpers.
    pub fn read(
        object: &Object,
        properties: &mut Properties,
        printing: &Printing,
        package: &mut Package,
    ) -> Result<RawModel> {
        let mut reader = Self::default();
        reader.model.builder.positions = object.positions.clone();
        reader.model.builder.trusts_winding = true;

        for (index, triangle) in object.triangles.iter().enumerate() {
            let Some(filament) = printing.filament_of(triangle, index) else {
                continue;
            };
            let of_filament = printing.project.filament(filament);
            let added = looks_of(triangle, object, properties, package)
                .and_then(|looks| reader.add_triangle(triangle, looks, of_filament, object));
            added.map_err(|error| error.at(format!("triangle {index}")))?;
        }

        let material = reader.number_of(printing.project.filament(printing.filament));
        for &[start, end] in &object.beams {
            let ends = [plain_corner(start, object)?, plain_corner(end, object)?];
            reader.model.builder.push_element(&ends, FaceStyle { material, ..FaceStyle::default() });
        }

        decode_srgb(&mut reader.model.builder.colors);
        Ok(reader.model)
    }

    /// Adds a triangle whose corners have these looks. If they give it no colour, it has that of its filament.
    fn add_triangle(
        &mut self,
        triangle: &Triangle,
        looks: [Look; 3],
        of_filament: Option<Arc<Material>>,
        object: &Object,
    ) -> Result<()> {
        // A material cannot change across a triangle, so the first corner decides it.
        let own_material = looks[0].material.clone();
        let material =
            self.number_of(if looks[0].color.is_some() { own_material } else { own_material.or(of_filament) });

        let builder = &mut self.model.builder;
        let mut corners = [Corner::shared(NONE); 3];
        for ((corner, vertex), look) in corners.iter_mut().zip(triangle.vertices).zip(looks) {
            let position = plain_corner(vertex, object)?.position;
            corner.position = self.colors.position_with(look.color, position, builder);
            if let Some(uv) = look.uv {
                corner.uv = builder.uvs.len() as u32;
                builder.uvs.push(uv);
            }
        }
        builder.push_face(corners, FaceStyle { material, ..FaceStyle::default() });
        Ok(())
    }

    /// The model's number for a material, or for none.
    fn number_of(&mut self, material: Option<Arc<Material>>) -> u32 {
        *self.material_numbers.entry(material.as_ref().map(Arc::as_ptr)).or_insert_with(|| {
            self.model.materials.push(material);
            self.model.materials.len() as u32 - 1
        })
    }
}

impl Printing<'_> {
    /// The number of the filament that prints the triangle with some index. It is `None` if that is in a helper.
    fn filament_of(&self, triangle: &Triangle, index: usize) -> Option<u8> {
        let started = self.volumes.partition_point(|volume| *volume.triangles.start() <= index);
        let volume = self.volumes[..started].last().filter(|volume| volume.triangles.contains(&index));
        if volume.is_some_and(|volume| volume.settings.is_helper) {
            return None;
        }

        // Paint comes before the volume's filament, and that before the object's. The number 0 stands for none.
        let of_volume = volume.map_or(0, |volume| volume.settings.filament);
        let chosen = [triangle.paint.filament, of_volume].into_iter().find(|&number| number != 0);
        Some(chosen.unwrap_or(self.filament))
    }
}

/// A corner at one of an object's vertices, with nothing but its position.
fn plain_corner(vertex: u32, object: &Object) -> Result<Corner> {
    Ok(Corner { position: check_index(vertex.into(), object.positions.len())?, uv: NONE, normal: NONE })
}

/// What the properties give to each corner of a triangle. One that names no entry has that of its object.
fn looks_of(
    triangle: &Triangle,
    object: &Object,
    properties: &mut Properties,
    package: &mut Package,
) -> Result<[Look; 3]> {
    let (group, entries) = match triangle.entries {
        [Some(first), second, third] => {
            (triangle.group.or(object.group), [first, second.unwrap_or(first), third.unwrap_or(first)])
        }
        [None, ..] => (object.group, [object.entry; 3]),
    };
    let Some(group) = group else {
        return Ok(Default::default());
    };
    let [a, b, c] = entries.map(|entry| properties.look(group, entry, package));
    Ok([a?, b?, c?])
}
