//! Materials and textures. FBX itself has only Lambert's and Phong's models. Programs add their own physically based
//! ones, which `ufbx` gathers into one set of *maps*. Each map has a value, a texture, or both.

use super::convert::{quaternion, vec4};
use crate::color::Color;
use crate::error::quoted;
use crate::formats::files::Files;
use crate::formats::habits::{MAX_SHININESS, allow_for_habits, set_bump_map};
use crate::scene::per_axis::PerAxis;
use crate::scene::texture::Wrap;
use crate::scene::{Image, Material, Texture};
use glam::{DVec3, EulerRot};
use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::sync::Arc;
use ufbx::MaterialMap;

/// Reads each material of the scene in the file at `path`.
pub(super) fn read_materials(scene: &ufbx::Scene, path: &Path, files: &mut Files) -> Vec<Arc<Material>> {
    let mut reader = MaterialReader { scene, path, files, pictures: HashMap::new(), textures_met: HashSet::new() };
    (&scene.materials).into_iter().map(|material| Arc::new(reader.read(material))).collect()
}

/// The name of the set of texture coordinates that lays on a material's main picture, if it has one.
pub(super) fn uv_set_of(material: &ufbx::Material) -> Option<&str> {
    material.pbr.base_color.texture.as_ref().map(|texture| &*texture.uv_set)
}

struct MaterialReader<'a> {
    scene: &'a ufbx::Scene,
    path: &'a Path,
    files: &'a mut Files,
    /// Each picture that has been asked for, by its index among the scene's files.
    pictures: HashMap<u32, Option<Arc<Image>>>,
    /// The index of each texture that is in a map that we read.
    textures_met: HashSet<u32>,
}

impl MaterialReader<'_> {
    fn read(&mut self, given: &ufbx::Material) -> Material {
        let mut material = if given.features.pbr.enabled { self.physically_based(given) } else { self.phong(given) };
        material.name = given.element.name.to_string();

        // A texture takes the place of the colour, and does not multiply it.
        if material.texture.is_some() {
            material.diffuse = None;
        }
        set_bump_map(&mut material, self.texture(&given.fbx.bump));
        if let Some(normals) = self.texture(&given.pbr.normal_map).or_else(|| self.texture(&given.fbx.normal_map)) {
            set_bump_map(&mut material, Some(normals));
        }
        allow_for_habits(&mut material);

        for attached in &given.textures {
            if !self.textures_met.contains(&attached.texture.element.typed_id) {
                self.files
                    .warn(self.path, format!("the textures for {} are left out", quoted(&attached.material_prop)));
            }
        }
        material
    }

    fn phong(&mut self, given: &ufbx::Material) -> Material {
        let maps = &given.fbx;
        let color = |color: &MaterialMap, factor: &MaterialMap| {
            let rgb = scaled(color, factor)?.min(DVec3::ONE).as_vec3();
            Some(Color::Linear(rgb))
        };

        if scaled(&maps.reflection_color, &maps.reflection_factor).is_some_and(|mirrored| mirrored != DVec3::ZERO) {
            self.files.warn(self.path, "the reflectivity of its materials is left out");
        }

        // `Opacity` is an old property, but where it is there, it is what the exporter worked out from the other two.
        let stated = given.element.props.props.iter().find(|property| property.name == "Opacity");
        let transparency = match (value(&maps.transparency_factor), rgb(&maps.transparency_color)) {
            (Some(factor), Some(color)) => factor * color.element_sum() / 3.0,
            _ => 0.0,
        };
        let opacity = stated.map_or(1.0 - transparency, |property| property.value_vec4.x);
        let opacity_map = self.texture(&maps.transparency_color).or_else(|| self.texture(&maps.transparency_factor));

        Material {
            diffuse: color(&maps.diffuse_color, &maps.diffuse_factor),
            specular: color(&maps.specular_color, &maps.specular_factor).unwrap_or(Color::BLACK),
            emission: color(&maps.emission_color, &maps.emission_factor).unwrap_or(Color::BLACK),
            shininess: value(&maps.specular_exponent).unwrap_or(0.0).min(MAX_SHININESS),
            opacity: if opacity_map.is_some() || opacity.is_nan() { 1.0 } else { opacity.clamp(0.0, 1.0) },
            texture: self.texture(&maps.diffuse_color),
            specular_map: self.texture(&maps.specular_color).or_else(|| self.texture(&maps.specular_factor)),
            emission_map: self.texture(&maps.emission_color).or_else(|| self.texture(&maps.emission_factor)),
            opacity_map,
            ..Material::default()
        }
    }

    fn physically_based(&mut self, given: &ufbx::Material) -> Material {
        let maps = &given.pbr;
        let share = |map: &MaterialMap| value(map).map(|number| number.min(1.0));
        let linear = |rgb: DVec3| Color::Linear(rgb.as_vec3());

        let opacity_map = self.texture(&maps.opacity).or_else(|| self.texture(&given.fbx.transparency_factor));
        Material {
            diffuse: scaled(&maps.base_color, &maps.base_factor).map(|rgb| linear(rgb.min(DVec3::ONE))),
            metallic: Some(share(&maps.metalness).unwrap_or(0.0)),
            roughness: share(&maps.roughness),
            emission: scaled(&maps.emission_color, &maps.emission_factor).map_or(Color::BLACK, linear),
            opacity: if opacity_map.is_some() { 1.0 } else { share(&maps.opacity).unwrap_or(1.0) },
            transmission: share(&maps.transmission_factor).unwrap_or(0.0),
            clearcoat: share(&maps.coat_factor).unwrap_or(0.0),
            clearcoat_roughness: share(&maps.coat_roughness).unwrap_or(0.0),
            texture: self.texture(&maps.base_color),
            metallic_map: self.texture(&maps.metalness),
            roughness_map: self.texture(&maps.roughness),
            emission_map: self.texture(&maps.emission_color),
            occlusion_map: self.texture(&maps.ambient_occlusion),
            opacity_map,
            ..Material::default()
        }
    }

    /// The texture of a map, if it has one that can be read. Of several layers, only the first is taken.
    fn texture(&mut self, map: &MaterialMap) -> Option<Texture> {
        let whole = map.texture.as_ref()?;
        self.textures_met.insert(whole.element.typed_id);
        let Some(texture) = whole.file_textures.first().filter(|texture| texture.has_file) else {
            self.files
                .warn(self.path, format!("the texture {} is left out: it is no picture", quoted(&whole.element.name)));
            return None;
        };
        if whole.file_textures.len() > 1 {
            self.files
                .warn(self.path, format!("of the texture {}, only one layer is shown", quoted(&whole.element.name)));
        }

        let wrap = |mode| if mode == ufbx::WrapMode::Clamp { Wrap::Clamp } else { Wrap::Repeat };
        let mut laid = Texture {
            wrap: wrap(texture.wrap_u),
            wrap_v: Some(wrap(texture.wrap_v)),
            ..Texture::of(self.picture(texture)?)
        };
        let ufbx::Transform { translation, rotation, scale } = texture.uv_transform;
        let (angle, _, _) = quaternion(rotation).to_euler(EulerRot::ZYX);
        if texture.has_uv_transform
            && [translation.x, translation.y, scale.x, scale.y, angle].iter().all(|x| x.is_finite())
        {
            laid.scale = PerAxis::Two([scale.x, scale.y]);
            laid.rotate = angle.to_degrees();
            laid.offset = PerAxis::Two([translation.x, translation.y]);
        }
        Some(laid)
    }

    /// The picture of a texture, which is either inside the file or beside it.
    fn picture(&mut self, texture: &ufbx::Texture) -> Option<Arc<Image>> {
        let Self { scene, path, files, pictures, .. } = self;
        let file = scene.texture_files.get(texture.file_index as usize)?;
        let read = || {
            let name =
                if file.relative_filename.is_empty() { &file.absolute_filename } else { &file.relative_filename };
            if !file.content.is_empty() {
                return files.embedded_texture(path, name, &file.content);
            }
            let found =
                files.find(path, name).or_else(|error| files.find(path, &file.absolute_filename).map_err(|_| error));
            files.found_texture(path, found)
        };
        pictures.entry(texture.file_index).or_insert_with(read).clone()
    }
}

/// The three numbers of a map, if it has finite ones. None is below 0.
fn rgb(map: &MaterialMap) -> Option<DVec3> {
    let numbers = vec4(map.value_vec4).truncate();
    if map.has_value && numbers.as_vec3().is_finite() { Some(numbers.max(DVec3::ZERO)) } else { None }
}

/// The one number of a map.
fn value(map: &MaterialMap) -> Option<f64> {
    rgb(map).map(|numbers| numbers.x)
}

/// A colour times its factor.
fn scaled(color: &MaterialMap, factor: &MaterialMap) -> Option<DVec3> {
    Some(rgb(color)? * value(factor).unwrap_or(1.0)).filter(|product| product.as_vec3().is_finite())
}
