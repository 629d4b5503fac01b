//! Finding the model in a ZIP archive, as a site that hosts models gives it.
//!
//! Such an archive has the model somewhere among its pictures and its licence, often in several formats, and sometimes
//! inside a second archive.

use super::archive::{Allowance, Folder};
use super::cloud::looks_like_table;
use super::extension::{extension, model_extension};
use super::foreign::Foreign;
use super::format::Format;
use super::text::{self, unescaped_name};
use super::xml::Element;
use crate::error::{Error, Result, fail, quoted};
use crate::suggest::did_you_mean;
use std::cmp::Reverse;
use std::path::Path;

/// The extensions of models, from the format that keeps the most of one to the format that keeps the least. Those that
/// are not here come last.
const BY_PREFERENCE: [&str; 13] =
    ["glb", "gltf", "fbx", "dae", "zae", "obj", "3mf", "ply", "stl", "off", "laz", "las", "pcd"];
/// The file in which a ZAE archive names its model.
const MANIFEST: &str = "manifest.xml";
/// No more archives than this are opened inside another.
const MAX_INNER_ARCHIVES: usize = 16;
/// A message lists no more models than this.
const MAX_LISTED: usize = 8;

/// The models in an archive.
pub(super) struct Choice {
    /// Their names, from the likeliest to be wanted to the least likely.
    pub names: Vec<String>,
    /// The index of the one that is to be shown.
    pub chosen: usize,
}

impl Choice {
    /// Finds the models in an archive, and chooses the one that the key `entry` names, or else the likeliest.
    pub fn among(folder: &mut Folder, entry: Option<&str>, allowance: &mut Allowance) -> Result<Self> {
        // A CSV file is more often a list of credits than a model.
        let mut names = models_in(folder);
        if names.iter().all(|name| extension(Path::new(name)) == "csv") {
            let is_archive = |name: &&str| extension(Path::new(name)) == "zip";
            let archives: Vec<String> = visible_names(folder).filter(is_archive).map(String::from).collect();
            for archive in archives.iter().take(MAX_INNER_ARCHIVES) {
                folder.open_member(archive, allowance)?;
            }
            names = models_in(folder);
        }

        if names.is_empty() {
            names = tables_among_texts(folder, allowance);
        }

        // The manifest overrules our own guess.
        if let Some(root) = root_by_manifest(folder, allowance)
            && let Some(index) = names.iter().position(|name| name.eq_ignore_ascii_case(&root))
        {
            names[..=index].rotate_right(1);
        }

        let chosen = match entry {
            Some(entry) => index_of(entry, &mut names, folder)?,
            None if names.is_empty() => return Err(lack_of_models(folder)),
            None => 0,
        };
        Ok(Self { names, chosen })
    }

    /// The warning that there are other models than the first, if there are.
    pub fn warning(&self) -> Option<String> {
        let (first, others) = self.names.split_first()?;
        if others.is_empty() {
            return None;
        }
        Some(format!(
            "of the {} models in the archive, `{first}` is shown; \
             `--entry NAME`, or the key `entry`, chooses another: {}",
            self.names.len(),
            listing(others)
        ))
    }
}

/// The names of an archive's files, but for the hidden ones and those that macOS adds.
fn visible_names(folder: &Folder) -> impl Iterator<Item = &str> {
    folder.members.iter().map(|member| member.name.as_str()).filter(|name| !is_hidden(name))
}

fn is_hidden(name: &str) -> bool {
    name.split('/').any(|step| step.starts_with('.') || step == "__MACOSX")
}

/// The names of the models in an archive. The best format comes first, and within one format the largest file.
fn models_in(folder: &Folder) -> Vec<String> {
    let is_model = |name: &str| {
        let path = Path::new(name);
        Format::of_extension(path).is_some_and(|format| format != Format::Scene) && model_extension(path) != "zip"
    };
    let mut models: Vec<_> =
        folder.members.iter().filter(|file| is_model(&file.name) && !is_hidden(&file.name)).collect();
    models.sort_by_cached_key(|model| {
        let extension = model_extension(Path::new(&model.name));
        let rank = BY_PREFERENCE.iter().position(|&known| known == extension).unwrap_or(BY_PREFERENCE.len());
        (rank, Reverse(model.size))
    });
    models.into_iter().map(|model| model.name.clone()).collect()
}

/// The names of the texts in an archive that are tables of points. Scanners save those under such names too.
fn tables_among_texts(folder: &Folder, allowance: &mut Allowance) -> Vec<String> {
    let is_text = |name: &&str| matches!(extension(Path::new(name)).as_str(), "txt" | "asc");
    let is_table = |name: &&str| {
        let Ok(mut bytes) = folder.read(name, allowance) else { return false };
        bytes.truncate(Format::HEAD);
        looks_like_table(&text::decode(bytes))
    };
    visible_names(folder).filter(is_text).filter(is_table).map(String::from).collect()
}

/// The name of the model that a ZAE archive's manifest gives, as in `<dae_root>./chair.dae#scene</dae_root>`.
fn root_by_manifest(folder: &Folder, allowance: &mut Allowance) -> Option<String> {
    let text = text::decode(folder.read(MANIFEST, allowance).ok()?);
    let manifest = Element::parse(&text).ok()?;
    let root = manifest.find("dae_root").unwrap_or(&manifest);
    let uri = root.text().split('#').next()?;
    Some(unescaped_name(uri.trim_start_matches("./")))
}

/// The index among `names` of the model that the user calls `entry`: by its whole name, or by the end of that. A file
/// that has no model's extension can be named too, and is then added to the list.
fn index_of(entry: &str, names: &mut Vec<String>, folder: &Folder) -> Result<usize> {
    let wanted = entry.to_lowercase();
    let ending = format!("/{wanted}");
    let exact = names.iter().position(|name| name == entry);
    let exact = exact.or_else(|| names.iter().position(|name| name.to_lowercase() == wanted));
    if let Some(index) = exact.or_else(|| names.iter().position(|name| name.to_lowercase().ends_with(&ending))) {
        return Ok(index);
    }
    if folder.has(entry) {
        names.push(entry.to_owned());
        return Ok(names.len() - 1);
    }
    let suggestion = did_you_mean(entry, names.iter().map(String::as_str));
    let hint =
        if suggestion.is_empty() && !names.is_empty() { format!("; it has {}", listing(names)) } else { suggestion };
    fail!("the archive has no model {}{hint}", quoted(entry))
}

/// The error for an archive that has no model that we read. If it has one that we do not, that is named.
fn lack_of_models(folder: &Folder) -> Error {
    for name in visible_names(folder) {
        if let Some(foreign) = Foreign::of_extension(Path::new(name)) {
            return foreign.refusal().in_file(&folder.path_of(name));
        }
    }
    Error::new("this ZIP archive has no model in it")
}

/// The first few of some names, with commas between them.
fn listing(names: &[String]) -> String {
    let mut items: Vec<String> = names.iter().take(MAX_LISTED).map(|name| format!("`{name}`")).collect();
    if names.len() > MAX_LISTED {
        items.push(format!("and {} more", names.len() - MAX_LISTED));
    }
    items.join(", ")
}
