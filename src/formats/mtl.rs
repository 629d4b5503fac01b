//! Wavefront's material libraries.

use super::files::Files;
use super::text::{self, Lines, Words, quoted, without_comment};
use crate::color::Color;
use crate::error::{Result, ensure, fail};
use crate::scene::image::Pixels;
use crate::scene::material::{PerAxis, Wrap};
use crate::scene::{Material, Texture};
use glam::{DVec3, Vec3};
use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::sync::Arc;

/// The materials with these names, from the libraries that the OBJ file at `path` names.
pub(super) fn materials(
    libraries: &[&str],
    names: &[&str],
    path: &Path,
    files: &mut Files,
) -> Vec<Option<Arc<Material>>> {
    let (mut known, mut seen) = (Vec::new(), HashSet::new());
    for &line in libraries.iter().filter(|line| seen.insert(**line)).take(256) {
        // The line is one name with spaces in it, or several names.
        let whole = files.find(path, line).or_else(|_| files.find(path, without_comment(line)));
        let each = || without_comment(line).split_whitespace().take(64);
        let several = whole.is_err() && each().all(|name| name.to_lowercase().ends_with(".mtl"));
        for found in if several { each().map(|name| files.find(path, name)).collect() } else { vec![whole] } {
            match found.and_then(|library| Ok((files.read(&library)?, library))) {
                Ok((bytes, library)) => known.extend(read(bytes, &library, files).into_iter().map(Arc::new)),
                Err(error) => files.warn(path, format!("a material library is left out: {error}")),
            }
        }
    }
    let exact: HashMap<&str, &Arc<Material>> =
        known.iter().map(|material| (material.name.as_str(), material)).collect();
    let mut material = |name: &str| {
        let alike = |material: &&Arc<Material>| text::same_name(without_comment(name), without_comment(&material.name));
        let found = exact
            .get(name)
            .or(exact.get(without_comment(name)))
            .copied()
            .or_else(|| known.iter().take(1024).find(alike));
        if found.is_none() {
            files.warn(path, format!("the material {} is not defined", quoted(name)));
        }
        found.cloned()
    };
    names.iter().map(|name| material(name)).collect()
}

/// A material, and what can only be settled at its end.
#[derive(Default)]
struct Draft {
    material: Material,
    dissolve: Option<f64>,
    transparency: Option<f64>,
    illumination: Option<f64>,
}

fn read(bytes: Vec<u8>, path: &Path, files: &mut Files) -> Vec<Material> {
    let (text, mut drafts) = (text::decode(bytes), Vec::<Draft>::new());
    let (mut lines, mut unread) = (Lines::continued(&text), HashSet::new());
    while let Some(mut words) = lines.next() {
        let Some(keyword) = words.next().map(str::to_lowercase) else { continue };
        if keyword == "newmtl" {
            drafts.push(Draft {
                material: Material { name: words.rest().into(), ..Material::default() },
                ..Draft::default()
            });
            continue;
        }
        let outcome = match drafts.last_mut() {
            Some(draft) => draft.statement(&keyword, words, path, files),
            None => Err(crate::error::Error::new("it comes before any `newmtl`")),
        };
        if let Err(error) = outcome
            && unread.insert(keyword.clone())
        {
            files.warn(path, format!("{}: {} is left out: {error}", lines.place(), quoted(&keyword)));
        }
    }
    drafts.into_iter().map(Draft::finish).collect()
}

fn finite(mut words: Words) -> Result<f64> {
    let number = words.number()?;
    ensure!(number.is_finite(), "its value is not finite");
    Ok(number)
}

/// One number stands for all three.
fn color(mut words: Words) -> Result<Color> {
    let red = words.number()?;
    let rgb = DVec3::new(red, words.optional_number()?.unwrap_or(red), words.optional_number()?.unwrap_or(red));
    ensure!(rgb.is_finite(), "its value is not finite");
    Ok(Color::Linear(rgb.as_vec3().clamp(Vec3::ZERO, Vec3::splat(1e3))))
}

impl Draft {
    fn statement(&mut self, keyword: &str, mut words: Words, path: &Path, files: &mut Files) -> Result<()> {
        let material = &mut self.material;
        match keyword {
            "kd" => material.diffuse = Some(color(words)?),
            "ka" => material.ambient = Some(color(words)?),
            "ks" => material.specular = color(words)?,
            "ke" => material.emission = color(words)?,
            "ns" => material.shininess = finite(words)?.clamp(0.0, 1e4),
            "ni" => material.ior = finite(words)?.clamp(1.0, 10.0),
            "d" => {
                if words.rest().starts_with("-halo") {
                    words.next();
                }
                self.dissolve = Some(finite(words)?);
            }
            "tr" => self.transparency = Some(finite(words)?),
            "illum" => self.illumination = Some(finite(words)?),
            "map_kd" => material.texture = map(words, path, files)?,
            "map_ks" => material.specular_map = map(words, path, files)?,
            "map_ke" => material.emission_map = map(words, path, files)?,
            "map_d" => material.opacity_map = map(words, path, files)?,
            "norm" | "map_kn" => material.normal_map = map(words, path, files)?,
            "bump" | "map_bump" => match map(words, path, files)? {
                // Blender writes its normal maps under this name.
                Some(map) if looks_like_normals(&map) => material.normal_map = Some(map),
                map => material.bump_map = map.map(|map| Texture { strength: map.strength.map(|bm| 0.02 * bm), ..map }),
            },
            // Exporters write these by habit: a filter of white, and the diffuse map again.
            "tf" if color(words.clone()) == Ok(Color::WHITE) => {}
            "map_ka" => {}
            _ => fail!("rasterlab has nothing like it"),
        }
        Ok(())
    }

    fn finish(self) -> Material {
        let mut material = self.material;
        // Some exporters write opacity under `Tr`; a material that is wholly invisible is surely one of theirs.
        let from_tr = self.transparency.filter(|&tr| tr < 1.0).map(|tr| 1.0 - tr);
        material.opacity = self.dissolve.or(from_tr).unwrap_or(1.0).clamp(0.0, 1.0);
        if material.texture.is_some() && material.diffuse == Some(Color::BLACK) {
            material.diffuse = None;
        }
        if material.emission_map.is_some() && material.emission == Color::BLACK {
            material.emission = Color::WHITE;
        }
        // Black, or one grey for every material, is what exporters write when they have no ambient colour.
        material.ambient = material
            .ambient
            .filter(|ambient| matches!(ambient, Color::Linear(rgb) if rgb.min_element() < rgb.max_element()));
        // An exponent below 1 would wash the whole surface with the highlight.
        if material.shininess < 1.0 || self.illumination.is_some_and(|model| model < 2.0) {
            material.specular = Color::BLACK;
        }
        material
    }
}

fn looks_like_normals(map: &Texture) -> bool {
    let Some(Pixels::Encoded(frame)) = map.image.as_ref().map(|image| &image.pixels) else { return false };
    let mean = frame.mean();
    mean.z > 0.75 && (mean.x - 0.5).abs() < 0.15 && (mean.y - 0.5).abs() < 0.15
}

/// Options, and then a file's name.
fn map(mut words: Words, path: &Path, files: &mut Files) -> Result<Option<Texture>> {
    let mut texture = Texture::default();
    while let Some(option) = words.clone().next().map(str::to_lowercase) {
        let most = match option.as_str() {
            "-s" | "-o" | "-t" => 3,
            "-mm" => 2,
            "-bm" | "-clamp" | "-blendu" | "-blendv" | "-boost" | "-cc" | "-texres" | "-imfchan" | "-type" => 1,
            _ => break,
        };
        words.next();
        let first = words.next().unwrap_or_default();
        let mut values = vec![text::number(first).filter(|value| value.abs() < 1e9)];
        while let Some(value) =
            words.clone().next().and_then(text::number).filter(|value| values.len() < most && value.abs() < 1e9)
        {
            values.push(Some(value));
            words.next();
        }
        let pair = |default: f64| PerAxis::Two([0, 1].map(|i| values.get(i).copied().flatten().unwrap_or(default)));
        match option.as_str() {
            "-s" => texture.scale = pair(1.0),
            "-o" => texture.offset = pair(0.0),
            "-bm" => texture.strength = values[0],
            "-clamp" => texture.wrap = if first.eq_ignore_ascii_case("on") { Wrap::Clamp } else { Wrap::Repeat },
            _ => files.warn(path, format!("the map option `{option}` is ignored")),
        }
    }
    ensure!(!words.rest().is_empty(), "it names no file");
    let name = if files.find(path, words.rest()).is_ok() { words.rest() } else { without_comment(words.rest()) };
    Ok(files.texture(path, name).map(|image| Texture { image: Some(image), ..texture }))
}
