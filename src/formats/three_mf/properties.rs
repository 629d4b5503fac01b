//! The groups of *properties*, which say how a surface looks. A triangle names one group by its id, and an entry of
//! that for each of its corners.

use super::package::Package;
use crate::color::Color;
use crate::error::{Result, ensure, fail, quoted};
use crate::formats::hierarchy::item;
use crate::formats::values::usable_uv;
use crate::formats::xml::{self, Element};
use crate::frame::Rgba;
use crate::scene::image::Pixels;
use crate::scene::texture::{Filter, Wrap};
use crate::scene::{Image, Material, Texture};
use glam::{Vec2, Vec4};
use std::collections::HashMap;
use std::sync::Arc;

/// The most layers that an entry can have.
const MAX_LAYERS: usize = 16;

/// A material, with the colour that it is shown in.
struct BaseMaterial {
    /// It is encoded, as all colours here are.
    color: Vec4,
    material: Arc<Material>,
}

/// How a metallic-roughness material is to be shown.
#[derive(Clone, Copy)]
struct Finish {
    metallic: f64,
    roughness: f64,
}

/// One group, as a list of its entries.
enum Group {
    Materials(Vec<BaseMaterial>),
    Colors(Vec<Vec4>),
    /// Places in the picture that has the id `picture`.
    Coordinates {
        picture: u32,
        uvs: Vec<Vec2>,
    },
    /// Each entry lays one of each of some other `groups` over the one before.
    Layers {
        groups: Vec<u32>,
        entries: Vec<Vec<u32>>,
    },
}

/// One entry of one group, as a layer of another.
struct Layer {
    group: u32,
    index: u32,
}

/// A picture, and the material that shows it.
struct Picture {
    /// The name of its part.
    path: String,
    /// How it is laid on, with no image yet.
    texture: Texture,
    /// It is made when it is first wanted.
    material: Option<Arc<Material>>,
}

/// What an entry gives to a corner.
#[derive(Clone, Default)]
pub(super) struct Look {
    pub material: Option<Arc<Material>>,
    /// The corner's own colour, which is encoded.
    pub color: Option<Vec4>,
    pub uv: Option<Vec2>,
}

/// The properties of one part, by their ids.
#[derive(Default)]
pub(super) struct Properties {
    groups: HashMap<u32, Group>,
    pictures: HashMap<u32, Picture>,
    finishes: HashMap<u32, Vec<Finish>>,
}

impl Properties {
    /// Adds a resource other than an object. Returns a warning if any of it is left out.
    pub fn add(&mut self, resource: &Element) -> Result<Option<String>> {
        let id = || xml::index(resource.required("id")?);
        let group = match resource.name.as_str() {
            "basematerials" => self.read_materials(resource)?,
            "compositematerials" => self.read_mixtures(resource)?,
            "colorgroup" => Group::Colors(read_all(resource, "color", |entry| read_color(entry.required("color")?))?),
            "texture2dgroup" => read_coordinates(resource)?,
            "multiproperties" => read_layers(resource)?,
            "texture2d" => {
                self.pictures.insert(id()?, read_picture(resource)?);
                return Ok(None);
            }
            "pbmetallicdisplayproperties" => {
                self.finishes.insert(id()?, read_all(resource, "pbmetallic", read_finish)?);
                return Ok(None);
            }
            other => return Ok(Some(format!("the resources of the kind {} are left out", quoted(other)))),
        };
        self.groups.insert(id()?, group);

        if resource.name != "basematerials" && resource.attribute("displaypropertiesid").is_some() {
            return Ok(Some("only base materials get the finish that their display properties ask for".into()));
        }
        if resource.attribute("blendmethods").is_some_and(|methods| methods.contains("multiply")) {
            return Ok(Some("layers that should be multiplied are laid over each other".into()));
        }
        Ok(None)
    }

    /// Reads a group of materials, each of which has a name and a colour.
    fn read_materials(&self, resource: &Element) -> Result<Group> {
        let finishes_id = resource.attribute("displaypropertiesid").map(xml::index).transpose()?;
        let finishes = finishes_id.and_then(|id| self.finishes.get(&id));

        let mut materials = Vec::new();
        for (index, entry) in resource.all("base").enumerate() {
            let color = read_color(entry.required("displaycolor")?)?;
            let finish = finishes.and_then(|finishes| finishes.get(index).copied());
            materials.push(BaseMaterial::new(entry.attribute("name").unwrap_or_default(), color, finish));
        }
        Ok(Group::Materials(materials))
    }

    /// Reads a group of materials that are mixed from those of another. Each is shown in the mean of their colours.
    fn read_mixtures(&self, resource: &Element) -> Result<Group> {
        let Some(Group::Materials(bases)) = self.groups.get(&xml::index(resource.required("matid")?)?) else {
            fail!("`matid` names no group of materials");
        };
        let ingredients = xml::list(resource.required("matindices")?, xml::index)?;
        let mix = |entry: &Element| {
            let mut sum = Vec4::ZERO;
            let mut total = 0.0;
            for (&ingredient, share) in ingredients.iter().zip(xml::list(entry.required("values")?, xml::number)?) {
                sum += share as f32 * item(bases, ingredient as usize, "material")?.color;
                total += share as f32;
            }
            let mean = sum / total;
            let color = if mean.is_finite() { mean.clamp(Vec4::ZERO, Vec4::ONE) } else { Vec4::ONE };
            Ok(BaseMaterial::new("composite", color, None))
        };
        read_all(resource, "composite", mix).map(Group::Materials)
    }

    /// What an entry of a group gives to a corner.
    pub fn look(&mut self, group: u32, entry: u32, package: &mut Package) -> Result<Look> {
        // The entry of a plain group is its own only layer.
        let mut layers = vec![Layer { group, index: entry }];
        if let Some(Group::Layers { groups, entries }) = self.groups.get(&group) {
            let indices = item(entries, entry as usize, "property")?.iter().copied().chain(std::iter::repeat(0));
            layers = groups.iter().zip(indices).map(|(&group, index)| Layer { group, index }).collect();
        }

        // Lay each over the colour of those below it. Under them all is white.
        let mut look = Look::default();
        let mut below = Vec4::ONE;
        for (depth, Layer { group, index }) in layers.into_iter().enumerate() {
            let index = index as usize;
            match self.groups.get(&group) {
                Some(Group::Materials(materials)) => {
                    let base = item(materials, index, "property")?;
                    below = base.color;
                    look = Look { material: Some(base.material.clone()), ..Look::default() };
                }
                Some(Group::Colors(colors)) => {
                    // A colour's alpha counts only against another layer.
                    let color = *item(colors, index, "property")?;

                    // We cannot mix a colour with a picture, so whichever of the two counts for more is shown.
                    if look.uv.is_some() && color.w < 0.5 {
                        continue;
                    }
                    below = if depth == 0 { color } else { below.lerp(color, color.w) }.with_w(1.0);
                    look = Look { color: Some(below), ..Look::default() };
                }
                Some(Group::Coordinates { picture, uvs }) => {
                    let uv = Some(*item(uvs, index, "property")?);
                    let Some(picture) = self.pictures.get_mut(picture) else {
                        fail!("there is no texture {picture}");
                    };
                    look = Look { material: picture.material(below, package), color: None, uv };
                }
                Some(Group::Layers { .. }) => fail!("a layer cannot have layers of its own"),
                None => fail!("there is no group of properties {group}"),
            }
        }
        Ok(look)
    }
}

impl BaseMaterial {
    /// A material that is shown as plastic, unless it has a finish.
    fn new(name: &str, color: Vec4, finish: Option<Finish>) -> Self {
        let material = Material {
            name: name.into(),
            opacity: color.w.into(),
            metallic: finish.map(|finish| finish.metallic),
            roughness: finish.map(|finish| finish.roughness),
            ..Material::plastic(Some(Color::Encoded(color.truncate())))
        };
        Self { color, material: Arc::new(material) }
    }
}

impl Picture {
    /// The material that shows the picture. A print has no holes where its picture is clear, so that is laid over the
    /// colour `below`. The first colour that is given serves for all.
    fn material(&mut self, below: Vec4, package: &mut Package) -> Option<Arc<Material>> {
        if self.material.is_some() {
            return self.material.clone();
        }

        // Several resources may name one part, which is decoded only once.
        let path = package.path_of(&self.path);
        let key = path.to_string_lossy().to_lowercase();
        if !package.pictures.contains_key(&key) {
            let bytes = package.bytes(&self.path).inspect_err(|error| package.files.repeat_warning(error.to_string()));
            let image = bytes.ok().and_then(|bytes| package.files.embedded_texture(&path, &self.path, &bytes));
            package.pictures.insert(key.clone(), image.map(|image| laid_over(image, below)));
        }

        let texture = Texture { image: Some(package.pictures[&key].clone()?), ..self.texture.clone() };
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into();
        self.material = Some(Arc::new(Material { name, texture: Some(texture), ..Material::plastic(None) }));
        self.material.clone()
    }
}

/// A picture as it looks over an opaque colour.
fn laid_over(image: Arc<Image>, below: Vec4) -> Arc<Image> {
    if !image.has_alpha() {
        return image;
    }
    let below = Rgba::from(below.with_w(1.0));
    let mut frame = image.to_frame();
    for pixel in frame.pixels_mut() {
        *pixel = pixel.over(below);
    }
    Image::new(Pixels::Encoded(frame))
}

/// Reads each child of a resource that has some name.
fn read_all<T>(resource: &Element, name: &str, read: impl Fn(&Element) -> Result<T>) -> Result<Vec<T>> {
    resource.all(name).map(read).collect()
}

/// Reads `#RRGGBB` or `#RRGGBBAA`.
pub(super) fn read_color(written: &str) -> Result<Vec4> {
    let digits = written.trim().trim_start_matches('#');
    let with_alpha = if digits.len() == "RRGGBB".len() { format!("{digits}ff") } else { digits.to_owned() };
    match u32::from_str_radix(&with_alpha, 16) {
        Ok(number) if with_alpha.len() == "RRGGBBAA".len() => {
            let [red, green, blue, alpha] = number.to_be_bytes();
            Ok(Rgba::new(red, green, blue, alpha).to_vec4())
        }
        _ => fail!("{} is not a colour", quoted(written)),
    }
}

/// Reads how metallic and how rough a material is. Its defaults are those of the specification.
fn read_finish(entry: &Element) -> Result<Finish> {
    let share = |name: &str, default: &str| -> Result<f64> {
        let [number] = xml::finite_numbers(entry.attribute(name).unwrap_or(default))?;
        Ok(number.clamp(0.0, 1.0))
    };
    Ok(Finish { metallic: share("metallicness", "0")?, roughness: share("roughness", "1")? })
}

/// Reads a group of places in a picture.
fn read_coordinates(resource: &Element) -> Result<Group> {
    let read_uv =
        |entry: &Element| Ok(usable_uv(xml::number(entry.required("u")?)?, xml::number(entry.required("v")?)?));
    let picture = xml::index(resource.required("texid")?)?;
    Ok(Group::Coordinates { picture, uvs: read_all(resource, "tex2coord", read_uv)? })
}

/// Reads a group whose entries are made of layers.
fn read_layers(resource: &Element) -> Result<Group> {
    let groups = xml::list(resource.required("pids")?, xml::index)?;
    ensure!(groups.len() <= MAX_LAYERS, "{} layers are more than the limit of {MAX_LAYERS}", groups.len());
    let entries = read_all(resource, "multi", |entry| xml::list(entry.required("pindices")?, xml::index))?;
    Ok(Group::Layers { groups, entries })
}

/// Reads where a picture is, and how it is laid on.
fn read_picture(resource: &Element) -> Result<Picture> {
    let wrap = |name: &str| match resource.attribute(name) {
        Some("mirror") => Wrap::Mirror,
        Some("clamp" | "none") => Wrap::Clamp,
        _ => Wrap::Repeat,
    };
    let filter = if resource.attribute("filter") == Some("nearest") { Filter::Nearest } else { Filter::Trilinear };
    let texture = Texture { wrap: wrap("tilestyleu"), wrap_v: Some(wrap("tilestylev")), filter, ..Texture::default() };
    Ok(Picture { path: resource.required("path")?.into(), texture, material: None })
}
