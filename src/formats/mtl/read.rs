//! Reading one library.

use super::map::{note_unread_map, read_map};
use crate::color::Color;
use crate::error::{Error, Result, ensure, fail, quoted};
use crate::formats::files::Files;
use crate::formats::text::{self, Lines, Words};
use crate::limits;
use crate::scene::image::Pixels;
use crate::scene::{Material, Texture};
use glam::{DVec3, Vec3};
use std::collections::HashSet;
use std::path::Path;

/// The reason that is given for leaving out a statement which has no counterpart here.
const UNKNOWN_STATEMENT: &str = "rasterlab has nothing like it";

/// A colour's channel is held to this. It is above 1 because emission can be.
const MAX_CHANNEL: f32 = 1e3;
/// The specular exponent is held to this, as it is in a scene file.
const MAX_SHININESS: f64 = 1e4;
/// The first of the models that `illum` chooses among to have highlights. Model 0 is a plain colour, and 1 is diffuse.
const FIRST_MODEL_WITH_HIGHLIGHTS: f64 = 2.0;
/// The height of white in a bump map whose multiplier, `-bm`, is 1. It is in the model's units.
pub(super) const UNIT_BUMP_HEIGHT: f64 = 0.02;

/// Reads the materials of the library at `path`. A statement that cannot be used is left out with a warning.
pub(super) fn read_library(path: &Path, files: &mut Files) -> Result<Vec<Material>> {
    let text = text::decode(files.read(path)?);

    // A backslash at the end of a line joins the next to it. Each line comes as its words, less any comment.
    let mut lines = Lines::continued(&text);
    let mut drafts: Vec<Draft> = Vec::new();
    let mut keywords_warned_of = HashSet::new();

    while let Some(mut words) = lines.next() {
        let Some(keyword) = words.next().map(str::to_lowercase) else {
            continue;
        };
        if keyword == "newmtl" {
            drafts.push(Draft::named(words.rest()));
            continue;
        }

        // Any other statement is about the latest material.
        let outcome = match drafts.last_mut() {
            Some(draft) => draft.read_statement(&keyword, words, path, files),
            None => Err(Error::new("it comes before any `newmtl`")),
        };

        // An exporter writes the same statements for every material, so one warning for each keyword is enough.
        if let Err(error) = outcome
            && !keywords_warned_of.contains(&keyword)
        {
            files.warn(path, format!("{}: {} is left out: {error}", lines.place(), quoted(&keyword)));
            keywords_warned_of.insert(keyword);
        }
    }
    Ok(drafts.into_iter().map(Draft::finish).collect())
}

/// A material that is being read, with the statements whose effect depends on others that may still come.
#[derive(Default)]
struct Draft {
    material: Material,
    /// The value of `d`, which is the opacity.
    dissolve: Option<f64>,
    /// The value of `Tr`, which should be 1 − `d`.
    transparency: Option<f64>,
    /// The value of `illum`.
    illumination_model: Option<f64>,
}

impl Draft {
    /// A material that has this name, and no statements yet.
    fn named(name: &str) -> Self {
        let material = Material { name: name.into(), ..Material::default() };
        Self { material, ..Self::default() }
    }

    /// Applies one statement, whose keyword is in lower case. An error gives the reason that it is left out.
    fn read_statement(&mut self, keyword: &str, words: Words, path: &Path, files: &mut Files) -> Result<()> {
        let material = &mut self.material;
        match keyword {
            // Colours.
            "kd" => material.diffuse = Some(read_color(words)?),
            "ka" => material.ambient = Some(read_color(words)?),
            "ks" => material.specular = read_color(words)?,
            "ke" => material.emission = read_color(words)?,

            // Numbers.
            "ns" => material.shininess = read_finite(words)?.clamp(0.0, MAX_SHININESS),
            "ni" => material.ior = Some(read_finite(words)?.clamp(1.0, limits::MAX_IOR)),
            "pr" => material.roughness = Some(read_share(words)?),
            "pm" => material.metallic = Some(read_share(words)?),
            "ps" => material.sheen = read_color(words)?,
            "pc" => material.clearcoat = read_share(words)?,
            "pcr" => material.clearcoat_roughness = read_share(words)?,
            "d" => self.dissolve = Some(read_dissolve(words)?),
            "tr" => self.transparency = Some(read_finite(words)?),
            "illum" => self.illumination_model = Some(read_finite(words)?),

            // Textures.
            "map_kd" => material.texture = read_map(words, path, files)?,
            "map_ks" => material.specular_map = read_map(words, path, files)?,
            "map_ke" => material.emission_map = read_map(words, path, files)?,
            "map_pr" => material.roughness_map = read_map(words, path, files)?,
            "map_pm" => material.metallic_map = read_map(words, path, files)?,
            "map_ps" => material.sheen_map = read_map(words, path, files)?,
            "map_d" => material.opacity_map = read_map(words, path, files)?,
            "norm" | "map_kn" => material.normal_map = read_map(words, path, files)?,
            "bump" | "map_bump" => set_bump_map(material, read_map(words, path, files)?),

            // Exporters write these by habit: a transmission filter of white, no anisotropy, and the diffuse map again.
            "tf" => {
                ensure!(read_color(words) == Ok(Color::WHITE), "{UNKNOWN_STATEMENT}");
            }
            "aniso" | "anisor" => {
                ensure!(read_finite(words) == Ok(0.0), "{UNKNOWN_STATEMENT}");
            }
            "map_ka" => note_unread_map(words, path, files),

            // Any other texture is not drawn, but its picture is noted, so that no output replaces it.
            _ if keyword.starts_with("map_") || matches!(keyword, "disp" | "decal" | "refl") => {
                note_unread_map(words, path, files);
                fail!("{UNKNOWN_STATEMENT}")
            }
            _ => fail!("{UNKNOWN_STATEMENT}"),
        }
        Ok(())
    }

    /// Settles what depends on several statements, going by what exporters mean where that is not what they write.
    fn finish(self) -> Material {
        let opacity = self.opacity();
        let mut material = Material { opacity, ..self.material };

        // A map multiplies its colour, so black would hide it. Exporters write black when they mean the map alone.
        if material.texture.is_some() && material.diffuse == Some(Color::BLACK) {
            material.diffuse = None;
        }
        if material.emission_map.is_some() && material.emission == Color::BLACK {
            material.emission = Color::WHITE;
        }

        if material.sheen_map.is_some() && material.sheen == Color::BLACK {
            material.sheen = Color::WHITE;
        }

        // A map of metalness or roughness stands alone: the number beside it is the one that it has replaced.
        if material.metallic_map.is_some() {
            material.metallic = None;
        }
        if material.roughness_map.is_some() {
            material.roughness = None;
        }

        // An index of 1 is what exporters write when they have none. In this model it would put out all reflections.
        if material.is_metallic_roughness() && material.ior == Some(1.0) {
            material.ior = None;
        }

        // Black, or one grey for every material, is what exporters write when they have no ambient colour.
        material.ambient = material.ambient.filter(has_hue);

        // An exponent below 1 would wash the whole surface with the highlight.
        let model_is_matt = self.illumination_model.is_some_and(|model| model < FIRST_MODEL_WITH_HIGHLIGHTS);
        if model_is_matt || material.shininess < 1.0 {
            material.specular = Color::BLACK;
        }
        material
    }

    /// The opacity, by `d` if that is given and otherwise by `Tr`.
    fn opacity(&self) -> f64 {
        // Some exporters write the opacity itself under `Tr`. A wholly invisible material is surely one of theirs.
        let opacity = match (self.dissolve, self.transparency) {
            (Some(dissolve), _) => dissolve,
            (None, Some(transparency)) if transparency < 1.0 => 1.0 - transparency,
            (None, _) => 1.0,
        };
        opacity.clamp(0.0, 1.0)
    }
}

/// Reads the next word as a number. It is an error if that is missing, infinite or NaN.
fn read_finite(mut words: Words) -> Result<f64> {
    let number = words.number()?;
    ensure!(number.is_finite(), "its value is not finite");
    Ok(number)
}

/// Reads a number, and holds it between 0 and 1.
fn read_share(words: Words) -> Result<f64> {
    Ok(read_finite(words)?.clamp(0.0, 1.0))
}

/// Reads what follows `d`. The option `-halo`, which makes the opacity depend on the angle of view, is passed over.
fn read_dissolve(mut words: Words) -> Result<f64> {
    if words.rest().starts_with("-halo") {
        words.next();
    }
    read_finite(words)
}

/// Reads red, green and blue. A single number stands for all three.
fn read_color(mut words: Words) -> Result<Color> {
    let red = words.number()?;
    let green = words.optional_number()?.unwrap_or(red);
    let blue = words.optional_number()?.unwrap_or(red);

    let rgb = DVec3::new(red, green, blue);
    ensure!(rgb.is_finite(), "its value is not finite");
    Ok(Color::Linear(rgb.as_vec3().clamp(Vec3::ZERO, Vec3::splat(MAX_CHANNEL))))
}

/// Whether a colour that [`read_color`] gave is anything but black, grey or white.
fn has_hue(color: &Color) -> bool {
    matches!(color, Color::Linear(rgb) if rgb.min_element() < rgb.max_element())
}

/// Gives a material the texture of a `bump` statement. That should hold heights, but Blender writes its normal maps
/// under the same keyword. The multiplier of a map of heights becomes a height in the model's units.
fn set_bump_map(material: &mut Material, map: Option<Texture>) {
    match map {
        Some(normals) if looks_like_normals(&normals) => material.normal_map = Some(normals),
        Some(mut heights) => {
            heights.strength = heights.strength.map(|multiplier| UNIT_BUMP_HEIGHT * multiplier);
            material.bump_map = Some(heights);
        }
        None => material.bump_map = None,
    }
}

/// Whether a picture is a normal map. Its normals are mostly near (0, 0, 1), which is stored as the colour (½, ½, 1),
/// so on average it is light blue. A map of heights is grey.
fn looks_like_normals(map: &Texture) -> bool {
    /// A normal map's mean blue is above this.
    const MIN_MEAN_BLUE: f32 = 0.75;
    /// Its mean red and green are within this of ½.
    const MAX_DISTANCE_FROM_HALF: f32 = 0.15;

    // Only a picture of eight bits to a channel is looked at. Any other is taken for heights.
    let Some(image) = &map.image else {
        return false;
    };
    let Pixels::Encoded(frame) = &image.pixels else {
        return false;
    };

    let [red, green, blue, _alpha] = frame.mean().to_array();
    let is_near_half = |channel: f32| (channel - 0.5).abs() < MAX_DISTANCE_FROM_HALF;
    is_near_half(red) && is_near_half(green) && blue > MIN_MEAN_BLUE
}
