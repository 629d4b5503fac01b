//! A glTF file that is being made: its lists of objects, its one *buffer* of binary data, and what it leaves out.
//!
//! Whatever is added twice is stored once, and gets the same index both times. So two meshes with the same indices
//! share them, as do two materials with the same picture, and no writer has to see to that.

use super::container::{check_length, write_container};
use crate::error::{Result, ensure};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::hash::BuildHasher;
use std::io::Write;

/// Each stretch of the buffer starts at a multiple of this many bytes, which is the size of our widest number.
const BUFFER_ALIGNMENT: usize = 4;

/// The extension that holds lights.
pub(super) const LIGHTS_EXTENSION: &str = "KHR_lights_punctual";

/// The file's lists of objects.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum List {
    Nodes,
    Cameras,
    Lights,
    Meshes,
    Materials,
    Textures,
    Samplers,
    Images,
    Accessors,
    BufferViews,
}

impl List {
    /// The JSON that comes before the list's first object, starting with the comma after whatever went before.
    fn opening(self) -> &'static str {
        match self {
            Self::Nodes => r#","nodes":["#,
            Self::Cameras => r#","cameras":["#,
            Self::Lights => r#","extensions":{"KHR_lights_punctual":{"lights":["#,
            Self::Meshes => r#","meshes":["#,
            Self::Materials => r#","materials":["#,
            Self::Textures => r#","textures":["#,
            Self::Samplers => r#","samplers":["#,
            Self::Images => r#","images":["#,
            Self::Accessors => r#","accessors":["#,
            Self::BufferViews => r#","bufferViews":["#,
        }
    }

    /// The JSON that comes after the list's last object.
    fn closing(self) -> &'static str {
        if self == Self::Lights { "]}}" } else { "]" }
    }
}

/// The objects of one list. They are kept as text, since a tree of values would take ten times the memory.
#[derive(Default)]
struct Objects {
    /// The JSON of the objects, with commas between them.
    text: Vec<u8>,
    /// How many there are.
    count: usize,
    /// The index of each object that may be shared, by its JSON.
    indices: HashMap<String, usize>,
}

/// The contents of a file so far.
#[derive(Default)]
pub(super) struct Document {
    /// The lists that have any objects. glTF forbids an empty list.
    lists: BTreeMap<List, Objects>,
    /// The bytes of the vertices, the indices and the pictures.
    buffer: Vec<u8>,
    /// Where each stretch of the buffer starts, by a hash of its bytes.
    offsets: HashMap<u64, usize>,
    /// The names of the extensions that some object uses.
    extensions: BTreeSet<&'static str>,
    /// The sentences that tell the user what the scene has that the file lacks.
    losses: BTreeSet<String>,
}

impl Document {
    /// Adds an object to a list, unless that has one just like it, and returns its index. A node is always added, since
    /// no two parents may share one.
    pub fn add(&mut self, list: List, object: &Value) -> Result<usize> {
        let text = object.to_string();
        if let Some(&index) = self.lists.get(&list).and_then(|objects| objects.indices.get(&text)) {
            return Ok(index);
        }
        check_length(self.length() + text.len() as u64)?;

        let objects = self.lists.entry(list).or_default();
        let index = objects.count;
        if index > 0 {
            append(&mut objects.text, b",")?;
        }
        append(&mut objects.text, text.as_bytes())?;
        objects.count += 1;
        if list != List::Nodes {
            objects.indices.insert(text, index);
        }
        Ok(index)
    }

    /// Adds bytes to the buffer, unless it has them already. Returns the index of a *buffer view*, which is an object
    /// that says where they are. `view` has any other properties that this is to have.
    pub fn add_view(&mut self, bytes: &[u8], mut view: Value) -> Result<usize> {
        // Different bytes can have the same hash, so those that it leads to are compared.
        let hash = self.offsets.hasher().hash_one(bytes);
        let offset = match self.offsets.get(&hash) {
            Some(&earlier) if self.buffer[earlier..].starts_with(bytes) => earlier,
            _ => self.append_to_buffer(bytes)?,
        };
        self.offsets.insert(hash, offset);

        view["buffer"] = json!(0);
        view["byteOffset"] = json!(offset);
        view["byteLength"] = json!(bytes.len());
        self.add(List::BufferViews, &view)
    }

    /// Puts bytes at the end of the buffer, after any zeros that it takes to align them. Returns where they start.
    fn append_to_buffer(&mut self, bytes: &[u8]) -> Result<usize> {
        check_length(self.length() + bytes.len() as u64)?;
        let offset = self.buffer.len().next_multiple_of(BUFFER_ALIGNMENT);
        let gap = offset - self.buffer.len();
        append(&mut self.buffer, &[0; BUFFER_ALIGNMENT][..gap])?;
        append(&mut self.buffer, bytes)?;
        Ok(offset)
    }

    /// The number of bytes in the lists and the buffer. The file will have a few more.
    fn length(&self) -> u64 {
        let in_lists: u64 = self.lists.values().map(|objects| objects.text.len() as u64).sum();
        in_lists + self.buffer.len() as u64
    }

    /// Gives an object the `properties` of the extension with this name, and notes that the file uses that extension.
    pub fn extend(&mut self, object: &mut Value, name: &'static str, properties: Value) {
        self.extensions.insert(name);
        object["extensions"][name] = properties;
    }

    /// Notes a sentence about something that the file cannot hold. The user gets each sentence once.
    pub fn note_loss(&mut self, sentence: impl Into<String>) {
        self.losses.insert(sentence.into());
    }

    /// Writes the file, with one scene that has these nodes at its top. Returns the losses that were noted.
    pub fn finish(self, top_nodes: &[usize], output: &mut dyn Write) -> Result<Vec<String>> {
        // Start with what is in none of our lists. No extension is *required*, as the scene can be drawn without any.
        let generator = format!("rasterlab {}", env!("CARGO_PKG_VERSION"));
        let scene = if top_nodes.is_empty() { json!({}) } else { json!({ "nodes": top_nodes }) };
        let mut head = json!({ "asset": { "version": "2.0", "generator": generator }, "scene": 0, "scenes": [scene] });
        if !self.extensions.is_empty() {
            head["extensionsUsed"] = json!(self.extensions);
        }
        if !self.buffer.is_empty() {
            head["buffers"] = json!([{ "byteLength": self.buffer.len() }]);
        }

        // The lists go inside the same object, before its closing brace.
        let head = head.to_string();
        let (open_head, closing_brace) = head.as_bytes().split_at(head.len() - 1);
        let mut pieces = vec![open_head];
        for (list, objects) in &self.lists {
            pieces.extend([list.opening().as_bytes(), &objects.text, list.closing().as_bytes()]);
        }
        pieces.push(closing_brace);

        write_container(&pieces, &self.buffer, output)?;
        Ok(self.losses.into_iter().collect())
    }
}

/// Appends some bytes to others. A lack of memory gives an error, where a list that just grew would end the program.
fn append(to: &mut Vec<u8>, bytes: &[u8]) -> Result<()> {
    ensure!(to.try_reserve(bytes.len()).is_ok(), "there is not enough memory to put the file together");
    to.extend_from_slice(bytes);
    Ok(())
}
