//! The choice among the readers of models.

use super::files::Files;
use super::format::Format;
use super::{gltf, obj, off, ply, stl};
use crate::color::Gamma;
use crate::error::{Error, Result, fail};
use crate::scene::assets::Model;
use crate::scene::conventions::Conventions;
use glam::DVec3;
use std::path::Path;

/// Reads a model in any format. `path` is the file that the bytes came from: messages name it, and its materials and
/// textures are looked for beside it.
///
/// Where normals have to be made, faces that meet at more than `crease` degrees keep a sharp edge. `gamma` decodes the
/// colours of vertices, in all formats but glTF, which has them linear.
pub(crate) fn read_model(bytes: Vec<u8>, path: &Path, crease: f64, gamma: Gamma, files: &mut Files) -> Result<Model> {
    let model = read_by_format(bytes, path, crease, gamma, files).map_err(|error| error.in_file(path))?;

    // A part is a shape with one material. With none in the whole hierarchy, and no other scene to choose, there is
    // nothing to draw.
    if model.root.totals.parts == 0 && model.repertoire.scenes.len() <= 1 {
        return Err(Error::new("the file holds no faces, lines or points").in_file(path));
    }
    Ok(model)
}

/// Works out the format of a file from its name and its first bytes, and hands it to the reader of that format. The
/// arguments are those of [`read_model`].
fn read_by_format(bytes: Vec<u8>, path: &Path, crease: f64, gamma: Gamma, files: &mut Files) -> Result<Model> {
    let head = &bytes[..bytes.len().min(Format::HEAD)];
    let format = Format::detect(path, head, bytes.len() as u64)?;
    let raw = match format {
        Format::Scene => fail!("this is a scene, which cannot be used as a model"),
        Format::Gltf => return gltf::read(bytes, path, files),
        Format::Obj => obj::read(bytes, path, files)?,
        Format::Ply => ply::read(bytes, path, files)?,
        Format::Stl => stl::read(bytes, path, files)?,
        Format::Off => off::read(bytes, path, files)?,
    };

    // STL files come from CAD, where z is up.
    let up = if format == Format::Stl { DVec3::Z } else { DVec3::Y };
    Ok(Model::with_encoded_colors(raw.into_node(crease, path, files)?, gamma).following(Conventions::usually(up)))
}
