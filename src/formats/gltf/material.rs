//! glTF's metallic-roughness materials, approximated by Blinn's.

use super::data::{Data, fetch};
use super::{item, json};
use crate::color::Color;
use crate::error::{Error, Result, fail};
use crate::formats::files::Files;
use crate::formats::picture;
use crate::scene::image::Pixels;
use crate::scene::material::{Filter, PerAxis, Wrap};
use crate::scene::{Image, Material, Texture};
use glam::{Vec3, Vec4};
use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

/// Each material, with the set of texture coordinates that it uses.
pub(super) fn read_all(data: &Data, path: &Path, files: &mut Files) -> Result<Vec<(Arc<Material>, usize)>> {
    let mut reader = Reader { data, path, files, images: HashMap::new() };
    data.root
        .materials
        .iter()
        .enumerate()
        .map(|(i, m)| reader.material(m, i).map_err(|error| error.at(format!("material {i}"))))
        .collect()
}

struct Reader<'a> {
    data: &'a Data<'a>,
    path: &'a Path,
    files: &'a mut Files,
    images: HashMap<usize, Option<Arc<Image>>>,
}

impl Reader<'_> {
    fn material(&mut self, given: &json::Material, index: usize) -> Result<(Arc<Material>, usize)> {
        let pbr = &given.pbr_metallic_roughness;
        let maps = [&pbr.base_color_texture, &given.normal_texture, &given.emissive_texture];
        let sets: Vec<usize> =
            maps.into_iter().flatten().map(|map| map.extensions.transform.tex_coord.unwrap_or(map.tex_coord)).collect();
        let losses = [
            (sets.iter().any(|&set| set != sets[0]), "all of a material's textures use one set of coordinates"),
            (given.occlusion_texture.is_some(), "occlusion textures are not used"),
            (pbr.metallic_roughness_texture.is_some(), "a metallic-roughness texture is replaced by its mean"),
        ];
        losses.into_iter().filter(|loss| loss.0).for_each(|(_, loss)| self.files.warn(self.path, loss));

        let mean = match self
            .texture(&pbr.metallic_roughness_texture)?
            .and_then(|map| map.image)
            .as_deref()
            .map(|image| &image.pixels)
        {
            Some(Pixels::Encoded(frame)) => frame.mean(),
            _ => Vec4::ONE,
        };
        let metallic = (pbr.metallic_factor.unwrap_or(1.0) * mean.z).clamp(0.0, 1.0);
        let roughness = (pbr.roughness_factor.unwrap_or(1.0) * mean.y).clamp(0.0, 1.0);
        let base = pbr.base_color_factor.map_or(Vec4::ONE, Vec4::from).clamp(Vec4::ZERO, Vec4::ONE);
        // Walter et al. match a Blinn lobe to a microfacet one. The narrower it is, the brighter its peak.
        let shininess = (2.0 / roughness.powi(4) - 2.0).clamp(2.0, 1000.0);
        let peak = Vec3::splat(0.04).lerp(base.truncate(), metallic) * (shininess + 2.0) / 32.0;
        let polish = metallic * (1.0 - roughness);
        let material = Material {
            name: given.name.clone().unwrap_or_else(|| format!("material {index}")),
            // True metal has no diffuse colour, but with nothing around to reflect it would be black.
            diffuse: Some(Color::Linear(base.truncate() * (1.0 - 0.6 * polish))),
            specular: Color::Linear(peak / peak.max_element().max(1.0)),
            shininess: shininess.into(),
            reflect: (0.6 * polish * polish).into(),
            emission: Color::Linear(Vec3::from(given.emissive_factor).clamp(Vec3::ZERO, Vec3::ONE)),
            opacity: if given.alpha_mode == "BLEND" { base.w.into() } else { 1.0 },
            alpha_cutoff: match given.alpha_mode.as_str() {
                "BLEND" => None,
                "MASK" => Some(given.alpha_cutoff.unwrap_or(0.5) / f64::from(base.w).max(1e-6)),
                _ => Some(0.0),
            },
            unlit: given.extensions.unlit.is_some(),
            texture: self.texture(&pbr.base_color_texture)?,
            normal_map: self.texture(&given.normal_texture)?,
            emission_map: self.texture(&given.emissive_texture)?,
            ..Material::default()
        };
        let diffuse = if material.unlit { Some(Color::Linear(base.truncate())) } else { material.diffuse };
        Ok((Arc::new(Material { diffuse, ..material }), sets.first().copied().unwrap_or(0)))
    }

    fn texture(&mut self, used: &Option<json::TextureUse>) -> Result<Option<Texture>> {
        let Some(used) = used else { return Ok(None) };
        let root = self.data.root;
        let (texture, plain) = (item(&root.textures, used.index, "texture")?, json::Sampler::default());
        let sampler = texture.sampler.map_or(Ok(&plain), |index| item(&root.samplers, index, "sampler"))?;
        let wrap = |code| match code {
            33071 => Wrap::Clamp,
            33648 => Wrap::Mirror,
            _ => Wrap::Repeat,
        };
        // glTF's v runs down the picture, and ours up: this is its transform between two such flips.
        let json::TextureTransform { offset: [x, y], rotation, scale, .. } = used.extensions.transform;
        let ([sx, sy], (sin, cos)) = (scale.unwrap_or([1.0; 2]), rotation.sin_cos());
        Ok(texture.source.and_then(|source| self.image(source)).map(|image| Texture {
            filter: match (sampler.mag_filter, sampler.min_filter) {
                (9728, _) => Filter::Nearest,
                (_, 9728 | 9729) => Filter::Bilinear,
                _ => Filter::Trilinear,
            },
            wrap: wrap(sampler.wrap_s),
            wrap_v: Some(wrap(sampler.wrap_t)),
            scale: PerAxis::Two([sx, sy]),
            rotate: rotation.to_degrees(),
            offset: PerAxis::Two([x + sin * sy, 1.0 - y - cos * sy]),
            strength: used.scale,
            ..Texture::of(image)
        }))
    }

    fn image(&mut self, index: usize) -> Option<Arc<Image>> {
        let Self { data, path, files, images } = self;
        let load = |files: &mut Files| match item(&data.root.images, index, "image")? {
            json::Image { uri: Some(uri), .. } => picture::decode(&fetch(uri, path, files)?, ""),
            json::Image { buffer_view: Some(view), .. } => picture::decode(data.view(*view)?, ""),
            _ => fail!("it has no data"),
        };
        let warn = |files: &mut Files, error: Error| files.warn(path, format!("image {index} is left out: {error}"));
        images.entry(index).or_insert_with(|| load(files).map_err(|error| warn(files, error)).ok()).clone()
    }
}
