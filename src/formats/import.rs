//! The choice among the readers of models.

use super::files::Files;
use super::format::Format;
use super::{gltf, obj, off, ply, stl};
use crate::error::{Error, Result, fail};
use crate::scene::Node;
use std::path::Path;
use std::sync::Arc;

/// Reads a model in any format, and returns the root of its hierarchy. `path` is the file that the bytes came from:
/// messages name it, and its materials and textures are looked for beside it.
///
/// Where normals have to be made, faces that meet at more than `crease` degrees keep a sharp edge. The colours of
/// vertices are left as the file has them, since the gamma that decodes them belongs to the scene.
pub(crate) fn read_model(bytes: Vec<u8>, path: &Path, crease: f64, files: &mut Files) -> Result<Arc<Node>> {
    let root = read_by_format(bytes, path, crease, files).map_err(|error| error.in_file(path))?;
    // A part is a shape with one material. With none in the whole hierarchy, there is nothing to draw.
    if root.totals.parts == 0 {
        return Err(Error::new("the file holds no faces, lines or points").in_file(path));
    }
    Ok(root)
}

/// Works out the format of a file from its name and its first bytes, and hands it to the reader of that format. Where
/// normals have to be made, an edge stays sharp if its faces meet at more than the angle `crease`.
fn read_by_format(bytes: Vec<u8>, path: &Path, crease: f64, files: &mut Files) -> Result<Arc<Node>> {
    let head = &bytes[..bytes.len().min(Format::HEAD)];
    match Format::detect(path, head, bytes.len() as u64)? {
        Format::Scene => fail!("this is a scene, which cannot be used as a model"),
        Format::Obj => obj::read(bytes, path, files)?.into_node(crease),
        Format::Ply => ply::read(bytes, path, files)?.into_node(crease),
        Format::Stl => stl::read(bytes, path, files)?.into_node(crease),
        Format::Off => off::read(bytes, path, files)?.into_node(crease),
        Format::Gltf => gltf::read(bytes, path, files),
    }
}
