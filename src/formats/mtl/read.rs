//! Reading one library.

use super::illumination::apply_illumination_model;
use super::map::{note_unread_map, read_map};
use crate::color::{Color, Gamma};
use crate::error::{Error, Result, ensure, fail, quoted};
use crate::formats::files::Files;
use crate::formats::habits::{MAX_SHININESS, allow_for_habits, set_bump_map};
use crate::formats::text::{self, Lines, Words};
use crate::formats::values::ChannelRange;
use crate::limits;
use crate::scene::Material;
use glam::{DVec3, Vec3};
use std::collections::HashSet;
use std::path::Path;

/// The reason that is given for leaving out a statement which has no counterpart here.
const UNKNOWN_STATEMENT: &str = "rasterlab has nothing like it";

/// A colour's channel is held to this. It is above 1 because emission can be.
const MAX_CHANNEL: f32 = 1e3;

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
    Ok(drafts.into_iter().map(|draft| draft.finish(path, files)).collect())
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
    illumination_model: Option<u8>,
    /// The value of `Tf`, which is the colour of the light that glass lets through.
    transmission_filter: Option<Color>,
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
            "kd" => material.diffuse = Some(read_reflectance(words)?),
            "ka" => material.ambient = Some(read_reflectance(words)?),
            "ks" => material.specular = read_reflectance(words)?,
            "ke" => material.emission = read_color(words)?,
            "tf" => self.transmission_filter = Some(read_color(words)?),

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
            "illum" => self.illumination_model = Some(read_finite(words)? as u8),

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

            // Exporters write these by habit: no anisotropy, and the diffuse map again.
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
    fn finish(self, path: &Path, files: &mut Files) -> Material {
        let opacity = self.opacity();
        let mut material = Material { opacity, ..self.material };

        if let Some(model) = self.illumination_model {
            apply_illumination_model(&mut material, model, self.transmission_filter);
        }
        allow_for_habits(&mut material);

        // A filter of white is what exporters write when they have none.
        if material.transmission == 0.0 && self.transmission_filter.is_some_and(|filter| filter != Color::WHITE) {
            files.warn(path, "`tf` is left out of the materials that are not glass by `illum 6` or `illum 7`");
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

/// Reads a colour that is a share of the light, and so cannot be much above 1. Some exporters write it from 0 to 255.
fn read_reflectance(words: Words) -> Result<Color> {
    let rgb = read_color(words)?.linear(Gamma::None);
    let is_of_bytes = rgb == rgb.round() && ChannelRange::of_reals(rgb.max_element()) == ChannelRange::ZeroTo255;
    Ok(if is_of_bytes { Color::Encoded(rgb / ChannelRange::ZeroTo255.full()) } else { Color::Linear(rgb) })
}
