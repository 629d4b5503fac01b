//! The text of a scene file: where its keys are, for messages, and its comments, for saving.
//!
//! The *world* is the typed scene, and *values* are the same as a tree of JSON. A [`Fault`] is an error that knows its
//! key but not its line. A [`Slip`] is something legal but likely unmeant, which gets a warning. A *bare model* is a
//! model's file that was opened by itself, with no scene file.

use super::change::{Change, differences};
use super::field::Field;
use super::merge::{merge, name_as_spelt};
use super::slip::Slip;
use super::spelling::{MeshData, Spelling};
use super::tidy::tidy;
use super::toml_value::from_toml;
use super::value::{self, is_empty};
use super::{advice, paths, validate};
use crate::error::{Error, Result};
use crate::formats::text;
use crate::limits;
use crate::scene::{Fault, Key, World};
use serde_json::{Map, Value, json};
use std::cell::LazyCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use toml_edit::{DocumentMut, Item};

/// What messages call a scene that came from no file.
pub(super) const UNNAMED: &str = "scene";

/// The text of a scene that has nothing in it.
const EMPTY: &str = "version = 1\n";

/// A scene file as it was read.
#[derive(Clone)]
pub(super) struct Document {
    /// The file that was opened. It is this scene's own, or a bare model.
    pub path: PathBuf,
    /// Whether that file is a model, and the text is one that was made up to show it.
    pub is_model: bool,
    /// The other models that were opened with that one, as one assembly.
    #[cfg_attr(not(feature = "window"), allow(dead_code, reason = "only the window opens them again"))]
    pub companions: Vec<PathBuf>,
    /// Warnings about the way in which such a text shows its models.
    pub notes: Vec<String>,
    /// The file's text, tidied into strict TOML. Its lines keep their numbers.
    text: Arc<str>,
    /// What the text says, as a tree of values.
    pub original: Arc<Value>,
    /// How each table was last written, such as `"red"` for a colour, so that saving can keep the user's words.
    pub spelling: Arc<Spelling>,
}

impl Document {
    /// The document of a new, empty world.
    pub fn empty() -> Self {
        let original = json!({ "version": 1 });
        // The world does not hold the version, so only the spelling can bring it back when the scene is saved.
        let mut spelling = Spelling::default();
        spelling.remember_table(Key::of("version"), original["version"].clone());
        Self {
            path: UNNAMED.into(),
            is_model: false,
            companions: Vec::new(),
            notes: Vec::new(),
            text: EMPTY.into(),
            original: Arc::new(original),
            spelling: Arc::new(spelling),
        }
    }

    /// Parses a file as TOML. Whether it is a scene is not checked here.
    pub fn parse(path: &Path, bytes: Vec<u8>) -> Result<Self> {
        // The document is made first, without its values, so that it can give an error a line and a column.
        let mut document = Self {
            path: path.into(),
            is_model: false,
            companions: Vec::new(),
            notes: Vec::new(),
            text: tidy(&text::decode(bytes)).into(),
            original: Arc::default(),
            spelling: Arc::default(),
        };

        // Parse the TOML, turn it into a tree of JSON, and put its keys and keywords in the schema's own spelling.
        let parsed = toml_edit::Document::parse(&*document.text).map_err(|error| document.syntax_error(&error))?;
        let mut values = from_toml(parsed.as_item()).map_err(|fault| document.locate(fault))?;
        validate::normalize(&mut values, Field::root());
        document.original = Arc::new(values);
        Ok(document)
    }

    /// The document whose `text` has been made up to show some bare models. `paths` are their files, of which there
    /// must be at least one.
    pub fn of_models(paths: &[PathBuf], text: String, notes: Vec<String>) -> Result<Self> {
        let companions = paths[1..].to_vec();
        Ok(Self { is_model: true, companions, notes, ..Self::parse(&paths[0], text.into())? })
    }

    /// Whether a name in the scene is that of the bare model which it shows.
    pub fn is_own_model(&self, name: &str) -> bool {
        self.is_model && self.original["object"][0]["file"] == name
    }

    /// The changes that make an empty world into what the text says: one for each key at the top of the file.
    pub fn as_changes(&self) -> Vec<Change> {
        let top_keys = self.original.as_object().into_iter().flatten();
        top_keys.map(|(name, value)| Change { key: Key::default().and(name), value: Some(value.clone()) }).collect()
    }

    /// A world as the values of a whole scene file.
    pub fn values(&self, world: &World) -> Value {
        let mut values = Map::new();
        for (name, _) in Field::root().keys() {
            // Write each key at the top, such as `camera`, in the user's own words. One that can be left out is null.
            let value = self.spelling.write_top(name, world, MeshData::Written);
            let in_file = &self.original[name];
            if !value.is_null() {
                values.insert(name.to_owned(), value);
            } else if is_empty(in_file) {
                // An empty list or table need not be there, but the user wrote it.
                values.insert(name.to_owned(), in_file.clone());
            }
        }
        Value::Object(values)
    }

    /// The text, changed to say what a world is, and with its paths right for a file at `path`.
    pub fn text_for(&self, world: &World, path: &Path) -> Result<String> {
        let mut values = self.values(world);
        // The names of models and pictures are relative to the file, which may be moving to another folder.
        paths::rebase(&mut values, &self.path, path);

        // Write only what differs into the old text, so that its comments and layout stay.
        let mut file: DocumentMut = self.text.parse().map_err(Error::new)?;
        merge(&mut file, &self.original, &values);
        Ok(file.to_string())
    }

    /// Says where a fault lies: in a change to the file, or else in the file itself. `changes` are those that were
    /// being made when it was found. `values_before` gives a key at the top as it was before them.
    pub fn blame(&self, fault: Fault, changes: &[Change], values_before: impl FnOnce(&str) -> Value) -> Error {
        // A change to the very key is to blame.
        if changes.iter().any(|change| change.key == fault.key) {
            return self.blame_setting(&fault.key, fault.error);
        }

        // Find all the ways in which the fault's key at the top, such as `light`, differs from the file. Each
        // difference is a change to one key inside it.
        let top = fault.key.top();
        let mut values = values_before(top);
        for change in changes.iter().filter(|change| change.key.top() == top) {
            // One that cannot be made is not the one at fault, or it would have been found above.
            // `values` is what the first step of the key leads to, so the depth is 1.
            _ = change.clone().apply(&mut values, 1);
        }
        let new = if values.is_null() { None } else { Some(&values) };
        let different = differences(&Key::default().and(top), self.original.get(top), new);

        // A difference in or round the key is to blame. Otherwise the file is, but a bare model has no lines to name.
        match different.iter().find(|change| change.key.overlaps(&fault.key)) {
            Some(change) => self.blame_setting(&change.key, fault.error),
            None if self.is_model => fault.error.in_file(&self.path),
            None => self.locate(fault),
        }
    }

    /// An error that lies in the value that a key was given after the file was read.
    pub fn blame_setting(&self, key: &Key, error: Error) -> Error {
        Error::new(error).at(format!("setting {key}")).in_file(&self.path)
    }

    /// The warning for each slip. It gives a line if the file has what is suspect, and otherwise the key that was set.
    pub fn warnings_of(&self, slips: Vec<Slip>) -> Vec<String> {
        // The text is parsed again, for the places of its keys, only if some slip needs that.
        let parsed = LazyCell::new(|| toml_edit::Document::parse(&*self.text));
        let mut warnings = Vec::new();
        for Slip { key, value, cause } in slips {
            let is_in_file = value::at(&self.original, &key).is_some_and(|written| value::same(written, &value));
            let warning = if is_in_file && let Ok(parsed) = &*parsed {
                Error::new(cause).at(self.line_and_column(offset_of(parsed.as_item(), &key))).in_file(&self.path)
            } else {
                self.blame_setting(&key, Error::new(cause))
            };
            warnings.push(warning.to_string());
        }
        warnings
    }

    /// Turns an error of the TOML parser into one of ours, with the file and, if the parser knows it, the line.
    fn syntax_error(&self, error: &toml_edit::TomlError) -> Error {
        // Put the message on one line. Two messages, which can be told only by their words, are made more helpful: the
        // parser's limit on nesting, and a header such as `[light]` that is repeated.
        let mut cause = error.message().replace('\n', ": ");
        if cause.contains("recursion") {
            cause = format!("tables and lists are nested more than {} deep", limits::MAX_TOML_NESTING);
        } else if cause.starts_with("duplicate key")
            && let Some(span) = error.span()
            && let Some(advice) = advice::for_repeated_header(self.line_at(span.start))
        {
            cause += &advice;
        }

        let mut located = Error::new(cause);
        if let Some(span) = error.span() {
            located = located.at(self.line_and_column(span.start));
        }
        located.in_file(&self.path)
    }

    /// An error at the line and column of a fault's key.
    fn locate(&self, fault: Fault) -> Error {
        // The tree of values has no places in it, so the text is parsed again. Failing that, only the file is named.
        let Ok(parsed) = toml_edit::Document::parse(&*self.text) else {
            return fault.error.in_file(&self.path);
        };
        let place = self.line_and_column(offset_of(parsed.as_item(), &fault.key));
        Error::new(fault.error).at(place).in_file(&self.path)
    }

    /// The line of the text that holds a byte offset. It is empty after a final newline.
    fn line_at(&self, offset: usize) -> &str {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        let start = before.rfind('\n').map_or(0, |newline| newline + 1);
        self.text[start..].lines().next().unwrap_or_default()
    }

    /// A phrase such as "line 3, column 7" for a byte offset. Both count from 1, and a column counts characters.
    fn line_and_column(&self, offset: usize) -> String {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        let line = 1 + before.matches('\n').count();
        let column = 1 + before.chars().rev().take_while(|&c| c != '\n').count();
        format!("line {line}, column {column}")
    }
}

/// The offset in the text at which a key is written, or else the nearest table or list round it that is.
fn offset_of(root: &Item, key: &Key) -> usize {
    let mut item = root;
    let mut offset = 0;
    for step in &key.steps {
        // The key of a table is pointed at by its name, which the file may spell with other capitals. The item of a
        // list is pointed at by its value.
        let named = item.as_table_like().and_then(|table| table.get_key_value(name_as_spelt(table, step)?));
        let (child, span) = if let Some((name, child)) = named {
            (child, name.span().or(child.span()))
        } else if let Some(child) = value::index(step).and_then(|index| item.get(index)) {
            (child, child.span())
        } else {
            break;
        };
        // A table that is only implied, as `a` is by `[a.b]`, may have no place of its own.
        offset = span.map_or(offset, |span| span.start);
        item = child;
    }
    offset
}
