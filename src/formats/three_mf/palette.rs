//! The groups of properties of a file that is being written: one of materials, one of colours, and one of texture
//! coordinates for each picture.

use super::solid::Facet;
use crate::error::{Result, printable};
use crate::formats::export_material::writable_picture;
use crate::formats::export_scene::ExportScene;
use crate::formats::xml::escape;
use crate::frame::Rgba;
use crate::scene::texture::{Filter, Wrap};
use crate::scene::{Image, Material, Texture};
use glam::{Vec2, Vec4};
use std::collections::HashMap;
use std::hash::Hash;
use std::io::Write;
use std::sync::Arc;

/// The id of the group of materials.
pub(super) const MATERIALS_ID: usize = 1;
/// The id of the group of colours.
const COLORS_ID: usize = 2;
/// From this id on, each picture has two: its own, and that of its group of coordinates.
const FIRST_PICTURE_ID: usize = 3;

/// A list in which no entry is repeated.
struct Entries<T> {
    list: Vec<T>,
    indices: HashMap<T, usize>,
}

impl<T: Copy + Eq + Hash> Entries<T> {
    fn new() -> Self {
        Self { list: Vec::new(), indices: HashMap::new() }
    }

    /// The index of an entry, which is added if it is new.
    fn index_of(&mut self, entry: T) -> usize {
        *self.indices.entry(entry).or_insert_with(|| {
            self.list.push(entry);
            self.list.len() - 1
        })
    }
}

/// The picture of one material, and the places in it that triangles use.
pub(super) struct Picture<'a> {
    /// The name of its part.
    pub name: String,
    pub image: &'a Arc<Image>,
    texture: &'a Texture,
    /// The bits of each u and v.
    places: Entries<[u32; 2]>,
}

/// How a triangle looks, as the file says it.
pub(super) struct Choice {
    /// The id of a group.
    pub group: usize,
    /// The entry of that group at each corner.
    pub entries: [usize; 3],
}

/// All the properties that the triangles so far have needed.
pub(super) struct Palette<'a> {
    scene: &'a ExportScene<'a>,
    /// The scene's index of each material.
    materials: Entries<u32>,
    /// The red, green, blue and alpha of each colour.
    colors: Entries<[u8; 4]>,
    pub pictures: Vec<Picture<'a>>,
    /// The scene's index of the material of each picture.
    textured: Entries<u32>,
}

impl<'a> Palette<'a> {
    pub fn new(scene: &'a ExportScene<'a>) -> Self {
        let mut materials = Entries::new();
        for (index, _material) in scene.used_materials() {
            materials.index_of(index);
        }
        Self { scene, materials, colors: Entries::new(), pictures: Vec::new(), textured: Entries::new() }
    }

    /// The properties for a triangle. It can have only one of a picture, colours at its corners, and a material.
    pub fn choose(&mut self, facet: &Facet) -> Choice {
        let material = self.scene.material(facet.material);
        if let (Some(texture), Some(uvs)) = (&material.texture, facet.uvs)
            && let Some(image) = writable_picture(texture, material)
        {
            let number = self.textured.index_of(facet.material);
            if number == self.pictures.len() {
                let name = format!("3D/Textures/{number}.png");
                self.pictures.push(Picture { name, image, texture, places: Entries::new() });
            }
            let index_of = |uv: Vec2| self.pictures[number].places.index_of(uv.to_array().map(f32::to_bits));
            return Choice { group: picture_id(number) + 1, entries: uvs.map(index_of) };
        }

        if let Some(colors) = facet.colors {
            let tinted = colors.map(|color| self.encoded(color, material));
            return Choice { group: COLORS_ID, entries: tinted.map(|color| self.colors.index_of(color)) };
        }
        Choice { group: MATERIALS_ID, entries: [self.materials.index_of(facet.material); 3] }
    }

    /// The first id that no group has.
    pub fn next_id(&self) -> usize {
        picture_id(self.pictures.len())
    }

    /// A linear colour times that of a material, as the bytes that the file has.
    fn encoded(&self, color: Vec4, material: &Material) -> [u8; 4] {
        let tint = material.diffuse(self.scene.gamma()).extend(material.opacity as f32);
        Rgba::from(self.scene.encoded(color * tint)).to_array()
    }

    /// Writes all the groups.
    pub fn write(&self, xml: &mut Vec<u8>) -> Result<()> {
        writeln!(xml, r#"<basematerials id="{MATERIALS_ID}">"#)?;
        for &index in &self.materials.list {
            let material = self.scene.material(index);
            let name = printable(&material.name);
            let color = hexadecimal(self.encoded(Vec4::ONE, material));
            writeln!(xml, r#"<base name="{}" displaycolor="{color}"/>"#, escape(name))?;
        }
        writeln!(xml, "</basematerials>")?;

        if !self.colors.list.is_empty() {
            writeln!(xml, r#"<m:colorgroup id="{COLORS_ID}">"#)?;
            for &color in &self.colors.list {
                writeln!(xml, r#"<m:color color="{}"/>"#, hexadecimal(color))?;
            }
            writeln!(xml, "</m:colorgroup>")?;
        }

        for (number, picture) in self.pictures.iter().enumerate() {
            picture.write(picture_id(number), xml)?;
        }
        Ok(())
    }
}

impl Picture<'_> {
    /// Writes the resource that names the picture under some id, and then its group of coordinates.
    fn write(&self, id: usize, xml: &mut Vec<u8>) -> Result<()> {
        let name = &self.name;
        let [along_u, along_v] = self.texture.wraps().map(|wrap| match wrap {
            Wrap::Repeat => "wrap",
            Wrap::Clamp => "clamp",
            Wrap::Mirror => "mirror",
        });
        let filter = if self.texture.filter == Filter::Nearest { "nearest" } else { "auto" };
        write!(xml, r#"<m:texture2d id="{id}" path="/{name}" contenttype="image/png""#)?;
        writeln!(xml, r#" tilestyleu="{along_u}" tilestylev="{along_v}" filter="{filter}"/>"#)?;

        writeln!(xml, r#"<m:texture2dgroup id="{}" texid="{id}">"#, id + 1)?;
        for place in &self.places.list {
            let [u, v] = place.map(f32::from_bits);
            writeln!(xml, r#"<m:tex2coord u="{u}" v="{v}"/>"#)?;
        }
        Ok(writeln!(xml, "</m:texture2dgroup>")?)
    }
}

/// The id of the picture with some number, counted from 0.
fn picture_id(number: usize) -> usize {
    FIRST_PICTURE_ID + 2 * number
}

/// A colour as `#RRGGBBAA`.
fn hexadecimal(channels: [u8; 4]) -> String {
    format!("#{:08X}", u32::from_be_bytes(channels))
}
