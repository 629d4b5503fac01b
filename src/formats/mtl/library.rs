//! From the names in an OBJ file to materials.
//!
//! A *library* is an MTL file, and an OBJ file names its libraries in `mtllib` statements.

use super::read::read_library;
use crate::error::{Result, quoted};
use crate::formats::files::Files;
use crate::formats::text::{same_name, without_comment};
use crate::scene::Material;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// No more than this many different `mtllib` statements are followed, since each searches the disk.
const MAX_LIBRARY_STATEMENTS: usize = 256;
/// No more than this many names are taken from one `mtllib` statement.
const MAX_LIBRARIES_IN_STATEMENT: usize = 64;
/// A name with no exact match is compared with no more than this many materials, or the time would be quadratic.
const MAX_LOOSE_COMPARISONS: usize = 1024;

/// Finds the material for each of `names`, or else warns. `library_statements` has what follows each `mtllib` in the
/// OBJ file at `path`.
pub(in crate::formats) fn find_materials(
    library_statements: &[&str],
    names: &[&str],
    path: &Path,
    files: &mut Files,
) -> Vec<Option<Arc<Material>>> {
    // Where two materials have one name, the one that comes first in this list counts.
    let defined = read_libraries(library_statements, path, files);
    let mut by_name = HashMap::new();
    for material in &defined {
        by_name.entry(material.name.as_str()).or_insert(material);
    }

    // Try each name as it is written, then without a comment, and only then loosely.
    let mut materials = Vec::new();
    for &name in names {
        let exact = by_name.get(name).or(by_name.get(without_comment(name))).copied();
        let found = exact.or_else(|| loose_match(name, &defined));
        if found.is_none() {
            files.warn(path, format!("the material {} is not defined", quoted(name)));
        }
        materials.push(found.cloned());
    }
    materials
}

/// The first material whose name is `name` but for letter case, encoding or a comment.
fn loose_match<'a>(name: &str, defined: &'a [Arc<Material>]) -> Option<&'a Arc<Material>> {
    let mut candidates = defined.iter().take(MAX_LOOSE_COMPARISONS);
    candidates.find(|material| same_name(without_comment(name), without_comment(&material.name)))
}

/// All the materials that the libraries define, in the order in which they are searched. That goes from the first
/// library to the last, as the specification asks, but within one library a later material replaces an earlier.
fn read_libraries(statements: &[&str], path: &Path, files: &mut Files) -> Vec<Arc<Material>> {
    let mut materials = Vec::new();
    let mut followed = HashSet::new();
    for &statement in statements {
        // Some exporters repeat the statement before each object.
        let is_new = followed.insert(statement);
        if !is_new {
            continue;
        }
        if followed.len() > MAX_LIBRARY_STATEMENTS {
            files.warn(path, format!("no more than {MAX_LIBRARY_STATEMENTS} `mtllib` statements are followed"));
            break;
        }

        for found in find_libraries(statement, path, files) {
            match found.and_then(|library| read_library(&library, files)) {
                Ok(more) => materials.extend(more.into_iter().rev().map(Arc::new)),
                Err(error) => files.warn(path, format!("a material library is left out: {error}")),
            }
        }
    }
    materials
}

/// The path of each library that one `mtllib` statement names, or the reason that it is not found.
///
/// By the specification, spaces separate several names. In practice they are more often part of one name.
fn find_libraries(statement: &str, path: &Path, files: &mut Files) -> Vec<Result<PathBuf>> {
    // Try the whole statement as one name, with and then without what may be a comment. `Files::find` looks for a name
    // on the disk, starting from the folder of the OBJ file at `path`.
    let uncommented = without_comment(statement);
    let as_one_name = files.find(path, statement).or_else(|_| files.find(path, uncommented));
    if as_one_name.is_ok() {
        return vec![as_one_name];
    }

    // Take it as several names only if each word looks like one. Otherwise report that the one name is not found.
    let words: Vec<&str> = uncommented.split_whitespace().take(MAX_LIBRARIES_IN_STATEMENT).collect();
    let each_is_a_name = words.iter().all(|word| word.to_lowercase().ends_with(".mtl"));
    if !each_is_a_name {
        return vec![as_one_name];
    }
    if uncommented.split_whitespace().count() > MAX_LIBRARIES_IN_STATEMENT {
        files.warn(path, format!("no more than {MAX_LIBRARIES_IN_STATEMENT} libraries of one `mtllib` are read"));
    }
    words.into_iter().map(|name| files.find(path, name)).collect()
}
