//! The formats that can be opened, and how to tell which of them a file is in.
//!
//! Names mislead: files are renamed, and a failed download saves a web page under the name of a model. So the content
//! decides, and the extension counts only where the content does not say.

use super::extension::extension;
use super::{gltf, off, stl, text};
use crate::error::{Result, ensure, fail};
use std::path::Path;

/// A kind of file that can be opened.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Format {
    /// A scene file of our own, in TOML.
    Scene,
    Obj,
    Ply,
    Stl,
    Off,
    /// glTF, as JSON or as GLB.
    Gltf,
}

/// A kind of file that people try to open, but that we do not read.
struct Foreign {
    /// The bytes that such a file starts with.
    signature: &'static [u8],
    /// The words that follow "this is" in the message.
    description: &'static str,
}

/// The kinds of file that an error can name.
const FOREIGN: &[Foreign] = &[
    Foreign { signature: b"PK\x03\x04", description: "a ZIP archive (or a 3MF or USDZ file)" },
    Foreign { signature: b"\x1f\x8b\x08", description: "compressed with gzip" },
    Foreign { signature: b"Kaydara FBX", description: "an FBX file" },
    Foreign { signature: b"BLENDER", description: "a Blender file" },
    Foreign { signature: b"ISO-10303", description: "a STEP file" },
    Foreign { signature: b"\x89PNG", description: "a PNG picture" },
    Foreign { signature: b"\xff\xd8\xff", description: "a JPEG picture" },
];

impl Format {
    /// How many bytes from the start of a file [`Self::detect`] should be given.
    pub const HEAD: usize = 64 << 10;

    /// The format that a file's name suggests.
    pub fn of_extension(path: &Path) -> Option<Self> {
        match extension(path).as_str() {
            "toml" => Some(Self::Scene),
            "obj" => Some(Self::Obj),
            "ply" => Some(Self::Ply),
            "stl" => Some(Self::Stl),
            "off" => Some(Self::Off),
            "gltf" | "glb" => Some(Self::Gltf),
            _ => None,
        }
    }

    /// The format of a file that starts with `head` and has `length` bytes in all. If it is in none of our formats,
    /// the error says what it is instead.
    pub fn detect(path: &Path, head: &[u8], length: u64) -> Result<Self> {
        // A binary file shows its format by a signature, or in STL's case by a length that fits its header.
        if gltf::is_glb(head) {
            return Ok(Self::Gltf);
        }
        if stl::binary_length(head) == Some(length) {
            return Ok(Self::Stl);
        }
        for Foreign { signature, description } in FOREIGN {
            if head.starts_with(signature) {
                fail!("this is {description}; rasterlab opens OBJ, PLY, STL, OFF, glTF and its own scenes");
            }
        }

        // Anything else is looked at as text.
        let text = text::decode(head.to_vec()).to_lowercase();
        let is_whole_file = length <= head.len() as u64;
        if is_whole_file && text.trim().is_empty() {
            fail!("the file is empty");
        }
        refuse_failed_download(&text)?;

        match Self::of_text(&text, length, Self::of_extension(path)) {
            Some(format) => Ok(format),
            None => fail!("this is not an OBJ, PLY, STL, OFF or glTF model, nor a scene"),
        }
    }

    /// Tells a format from the start of a file, in lower case. The surest signs are tried first. `named` is the format
    /// that the file's extension suggests. It is returned if the text shows no sign. `length` is that of the whole
    /// file, in bytes.
    fn of_text(text: &str, length: u64, named: Option<Self>) -> Option<Self> {
        let first_line = statements(text).next().unwrap_or_default();
        let first_word = first_line.split_whitespace().next().unwrap_or_default();

        // A PLY or OFF file starts with a line of text even if the rest is binary.
        if first_word == "ply" {
            return Some(Self::Ply);
        }
        if off::is_keyword(first_word) {
            return Some(Self::Off);
        }

        // Of our binary formats only STL has no signature, so this may be one that is padded or cut short.
        let may_be_stl = length >= stl::HEADER_LENGTH as u64 && matches!(named, Some(Self::Stl) | None);
        if is_binary(text) && may_be_stl {
            return Some(Self::Stl);
        }

        // Most text formats show in their first line.
        if first_line.starts_with('{') {
            return Some(Self::Gltf);
        }
        if first_word.starts_with("solid") {
            return Some(Self::Stl);
        }
        if looks_like_toml(first_line) || (named == Some(Self::Scene) && !is_obj_vertex(first_line)) {
            return Some(Self::Scene);
        }

        // An OBJ file has no header, but it must have vertices.
        if statements(text).any(is_obj_vertex) {
            return Some(Self::Obj);
        }
        named
    }
}

/// Refuses what a server sends in place of a model, and says how to get the model.
fn refuse_failed_download(text: &str) -> Result<()> {
    let first_line = statements(text).next().unwrap_or_default();

    let is_lfs_pointer = first_line.starts_with("version https://git-lfs");
    ensure!(!is_lfs_pointer, "this is a Git LFS pointer, not the file itself: run `git lfs pull`");

    let is_markup = first_line.starts_with('<') && !is_binary(text);
    ensure!(!is_markup, "this is a web page or XML, not a model: download the raw file");
    Ok(())
}

/// The lines that are neither blank nor comments, without the spaces at their ends.
fn statements(text: &str) -> impl Iterator<Item = &str> {
    let lines = text.split(['\n', '\r']).map(str::trim);
    lines.filter(|line| !line.is_empty() && !line.starts_with('#'))
}

/// Whether what was decoded is not text at all. Text has no zero bytes, and binary numbers have many.
fn is_binary(text: &str) -> bool {
    text.contains('\0')
}

/// Whether a line has the form `[table]` or `key = value`.
fn looks_like_toml(line: &str) -> bool {
    if line.starts_with('[') {
        return true;
    }
    match line.split_once('=') {
        Some((key, _value)) => !key.trim().contains(' '),
        None => false,
    }
}

/// Whether a line is OBJ's statement `v`, which gives a position.
fn is_obj_vertex(line: &str) -> bool {
    line.starts_with("v ") || line.starts_with("v\t")
}
