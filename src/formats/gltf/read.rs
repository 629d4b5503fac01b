//! Reading a whole file.

use super::contents::read_contents;
use super::document::Document;
use super::sizes::check_sizes;
use super::support::check_features;
use super::{glb, json};
use crate::error::{Error, Result, ensure, fail, quoted};
use crate::formats::files::Files;
use crate::formats::text;
use crate::scene::assets::Model;
use crate::scene::conventions::{Conventions, NamedUnit};
use glam::DVec3;
use serde_json::Value;
use std::path::Path;
use std::sync::Arc;

/// Reads a glTF file in either form, with its buffers and images.
pub(in crate::formats) fn read(bytes: Vec<u8>, path: &Path, files: &mut Files) -> Result<Model> {
    // Whatever can be refused from the JSON alone is refused before any buffer is fetched.
    let unpacked = glb::unpack(bytes)?;
    let root = parse(&text::decode(unpacked.json))?;
    check_features(&root, path, files)?;
    check_sizes(&root)?;

    // Fetch the buffers, and read all that is in them. The model keeps that, to build any of its scenes from.
    let document = Document::load(root, unpacked.binary, path, files)?;
    let (contents, repertoire) = read_contents(&document, path, files)?;
    let conventions =
        Conventions { is_physically_based: true, ..Conventions::stated(DVec3::Y, Some(NamedUnit::Meter.unit())) };
    Ok(Model::with_repertoire(repertoire, Arc::new(contents))?.following(conventions))
}

/// Reads the JSON of a glTF file into structs, and refuses any version but 2. No index in it is checked yet.
fn parse(text: &str) -> Result<json::Root> {
    // Look at the version alone first. glTF 1 has another structure, and the errors about that would only confuse.
    let version = match serde_json::from_str::<json::Versioned>(text) {
        Ok(versioned) => versioned.asset.version,
        Err(error) => fail!("the JSON is broken: {error}"),
    };
    ensure!(!version.is_empty(), "this JSON is not glTF: it has no asset.version");
    ensure!(version.starts_with('2'), "this is glTF version {}; only 2 is read", quoted(&version));

    let strict_error = match serde_json::from_str(text) {
        Ok(root) => return Ok(root),
        Err(error) => error.to_string(),
    };

    // glTF lets an integer be written as 4.0, which serde refuses. Few files do so, and they take this slower way.
    let mut tree: Value = serde_json::from_str(text).map_err(Error::new)?;
    respell_whole_numbers(&mut tree);
    serde_json::from_value(tree).map_err(|error| {
        // A tree has no lines and columns. If the first try met the same fault, its message goes on to give them.
        let cause = error.to_string();
        Error::new(if strict_error.starts_with(&cause) { strict_error } else { cause })
    })
}

/// Turns each number in a tree of JSON that is whole and not negative into an integer. A field that takes any number
/// takes that as well. The parser has limited the depth of the tree.
fn respell_whole_numbers(value: &mut Value) {
    match value {
        Value::Array(items) => {
            for item in items {
                respell_whole_numbers(item);
            }
        }
        Value::Object(members) => {
            for member in members.values_mut() {
                respell_whole_numbers(member);
            }
        }
        Value::Number(number) if number.is_f64() => {
            if let Some(real) = number.as_f64()
                && real.fract() == 0.0
                && (0.0..u64::MAX as f64).contains(&real)
            {
                *value = Value::from(real as u64);
            }
        }
        _ => {}
    }
}
