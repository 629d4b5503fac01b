//! The formats that can be opened, and how to tell which of them a file is in.
//!
//! Names mislead: files are renamed, and a failed download saves a web page under the name of a model. So the content
//! decides, and the extension counts only where the content does not say.

use super::archive::{gzip, is_zip};
use super::cloud::{las, looks_like_table};
use super::extension::model_extension;
use super::foreign::Foreign;
use super::{gltf, off, stl, text};
use crate::error::{Result, ensure, fail, quoted};
use std::path::Path;

/// The bytes that a binary FBX file starts with.
pub(super) const FBX_SIGNATURE: &[u8] = b"Kaydara FBX Binary";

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
    /// FBX, as text or binary.
    Fbx,
    Collada,
    /// LAS, or LAZ, which is the same compressed.
    Las,
    Pcd,
    /// A table of points as text: XYZ, PTS or CSV.
    Table,
    /// A ZIP archive. 3MF and ZAE files are such archives too.
    Zip,
    /// Any of the others, compressed with gzip.
    Gzip,
}

impl Format {
    /// How many bytes from the start of a file [`Self::detect`] should be given.
    pub const HEAD: usize = 64 << 10;

    /// The format that a file's name suggests. For a name such as `a.obj.gz`, it is that of what is compressed.
    pub fn of_extension(path: &Path) -> Option<Self> {
        match model_extension(path).as_str() {
            "toml" => Some(Self::Scene),
            "obj" => Some(Self::Obj),
            "ply" => Some(Self::Ply),
            "stl" => Some(Self::Stl),
            "off" => Some(Self::Off),
            "gltf" | "glb" => Some(Self::Gltf),
            "fbx" => Some(Self::Fbx),
            "dae" => Some(Self::Collada),
            "las" | "laz" => Some(Self::Las),
            "pcd" => Some(Self::Pcd),
            "xyz" | "xyzn" | "xyzrgb" | "pts" | "csv" => Some(Self::Table),
            "zip" | "3mf" | "zae" | "kmz" => Some(Self::Zip),
            _ => None,
        }
    }

    /// The format of a file that starts with `head` and has `length` bytes in all. If it is in none of our formats,
    /// the error says what it is instead.
    pub fn detect(path: &Path, head: &[u8], length: u64) -> Result<Self> {
        // A binary file shows its format by a signature, or in STL's case by a length that fits its header.
        if let Some(format) = Self::of_signature(head, length) {
            return Ok(format);
        }
        let foreign_by_name = Foreign::of_extension(path);
        if let Some(foreign) = Foreign::of_signature(head) {
            return Err(foreign_by_name.unwrap_or(foreign).refusal());
        }

        // Anything else is looked at as text.
        let text = text::decode(head.to_vec()).to_lowercase();
        let is_whole_file = length <= head.len() as u64;
        if is_whole_file && text.trim().is_empty() {
            fail!("the file is empty");
        }
        let is_lfs_pointer = text.trim_start().starts_with("version https://git-lfs");
        ensure!(!is_lfs_pointer, "this is a Git LFS pointer, not the file itself: run `git lfs pull`");
        if statements(&text).next().is_some_and(|line| line.starts_with('<')) && !is_binary(&text) {
            return Self::of_markup(&text, foreign_by_name);
        }

        // The name of a format that we do not read counts for more than a guess.
        let named = Self::of_extension(path);
        let shown = Self::of_text(&text, length, named);
        match (shown, foreign_by_name) {
            (None | Some(Self::Scene | Self::Table), Some(foreign)) => Err(foreign.refusal()),
            (Some(Self::Stl), Some(foreign)) if is_binary(&text) => Err(foreign.refusal()),
            (Some(format), _) => Ok(format),
            (None, None) => fail!("this is not a model, a point cloud or a scene in any format that rasterlab reads"),
        }
    }

    /// Tells a binary format from the first bytes of a file that has `length` bytes in all.
    fn of_signature(head: &[u8], length: u64) -> Option<Self> {
        if gltf::is_glb(head) {
            Some(Self::Gltf)
        } else if stl::binary_length(head) == Some(length) {
            Some(Self::Stl)
        } else if is_zip(head) {
            Some(Self::Zip)
        } else if head.starts_with(gzip::SIGNATURE) {
            Some(Self::Gzip)
        } else if head.starts_with(FBX_SIGNATURE) {
            Some(Self::Fbx)
        } else if head.starts_with(las::SIGNATURE) {
            Some(Self::Las)
        } else {
            None
        }
    }

    /// Tells a format from the start of a text in lower case that is XML or HTML. `foreign_by_name` is what its
    /// extension suggests, if that is something that we do not read.
    fn of_markup(text: &str, foreign_by_name: Option<&Foreign>) -> Result<Self> {
        let root = root_element(text);
        if root == "collada" {
            return Ok(Self::Collada);
        }
        let is_web_page = root == "html" || text.contains("<!doctype html");
        ensure!(!is_web_page, "this is a web page, not a model: download the raw file");
        match Foreign::of_root(root).or(foreign_by_name) {
            Some(foreign) => Err(foreign.refusal()),
            None => fail!("this is XML, but not COLLADA: it starts with the element {}", quoted(root)),
        }
    }

    /// Tells a format from the start of a file, in lower case. The surest signs are tried first. `named` is the format
    /// that the file's extension suggests. It is returned if the text shows no sign. `length` is that of the whole
    /// file, in bytes.
    fn of_text(text: &str, length: u64, named: Option<Self>) -> Option<Self> {
        let first_line = statements(text).next().unwrap_or_default();
        let first_word = first_line.split_whitespace().next().unwrap_or_default();

        // A PLY, OFF or PCD file starts with a line of text even if the rest is binary.
        if first_word == "ply" {
            return Some(Self::Ply);
        }
        if off::is_keyword(first_word) {
            return Some(Self::Off);
        }
        let has_pcd_fields =
            statements(text).take(2).any(|line| line.starts_with("fields ") || line.starts_with("columns "));
        if has_pcd_fields && !first_line.contains('=') {
            return Some(Self::Pcd);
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
        if first_line.starts_with("; fbx") || statements(text).any(|line| line.starts_with("fbxheaderextension:")) {
            return Some(Self::Fbx);
        }
        if named == Some(Self::Table) && looks_like_table(text) {
            return named;
        }
        if looks_like_toml(first_line) || (named == Some(Self::Scene) && !is_obj_vertex(first_line)) {
            return Some(Self::Scene);
        }

        // An OBJ file has no header, but it must have vertices.
        if statements(text).any(is_obj_vertex) {
            return Some(Self::Obj);
        }

        // Nor has a table of points. But an OFF file with no keyword looks just like one, so the name comes first.
        named.or(if looks_like_table(text) { Some(Self::Table) } else { None })
    }
}

/// The name of the first element in some XML, without any prefix. Comments and declarations are passed over.
fn root_element(mut text: &str) -> &str {
    while let Some((_before, tag)) = text.split_once('<') {
        text = match tag.strip_prefix("!--") {
            Some(comment) => comment.split_once("-->").map_or("", |(_comment, after)| after),
            None if tag.starts_with(['?', '!']) => tag,
            None => {
                let name = tag.split(|c: char| c.is_whitespace() || c == '>' || c == '/').next().unwrap_or_default();
                return name.rsplit(':').next().unwrap_or_default();
            }
        };
    }
    ""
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
