//! The choice among the readers of models.

use super::archive::{Folder, gzip};
use super::cloud::{las, model_of_cloud, pcd, read_table};
use super::download::Choice;
#[cfg(feature = "fbx")]
use super::fbx;
use super::files::Files;
use super::foreign::Foreign;
use super::format::Format;
use super::model::RawModel;
use super::{collada, gltf, obj, off, ply, stl, three_mf};
use crate::color::Gamma;
use crate::error::{Error, Result, ensure, fail};
use crate::scene::assets::{Model, Reading};
use crate::scene::conventions::Conventions;
use glam::DVec3;
use std::path::Path;

/// A model may be inside this many compressed files, one within the other.
const MAX_WRAPPINGS: usize = 3;

/// Reads a model in any format. `path` is the file that the bytes came from: messages name it, and its materials and
/// textures are looked for beside it. `gamma` decodes the colours of vertices, in the formats that have no curve of
/// their own.
pub(crate) fn read_model(
    bytes: Vec<u8>,
    path: &Path,
    reading: &Reading,
    gamma: Gamma,
    files: &mut Files,
) -> Result<Model> {
    let mut importer = Importer { crease: reading.crease, entry: reading.entry.as_deref(), gamma, files, wrappings: 0 };
    let model = importer.read(bytes, path)?;
    if importer.entry.is_some() {
        importer.files.warn(path, "it is no archive of models, so `entry` is ignored");
    }
    Ok(model)
}

/// The reading of one model, which may be inside other files.
struct Importer<'a> {
    /// Where normals have to be made, faces that meet at more than so many degrees keep a sharp edge.
    crease: f64,
    /// The name of the model that is wanted from an archive, until one has been opened.
    entry: Option<&'a str>,
    gamma: Gamma,
    files: &'a mut Files,
    /// How many compressed files have been opened on the way.
    wrappings: usize,
}

impl Importer<'_> {
    /// Reads the model in some bytes, and names their file in any error.
    fn read(&mut self, bytes: Vec<u8>, path: &Path) -> Result<Model> {
        let model = self.read_by_format(bytes, path).map_err(|error| error.in_file(path))?;

        // A part is a shape with one material. With none in the whole hierarchy, and no other scene to choose, there is
        // nothing to draw.
        if model.root.totals.parts == 0 && model.repertoire.scenes.len() <= 1 {
            return Err(Error::new("the file holds no faces, lines or points").in_file(path));
        }
        Ok(model)
    }

    /// Works out the format of a file from its name and its first bytes, and hands it to the reader of that format.
    fn read_by_format(&mut self, bytes: Vec<u8>, path: &Path) -> Result<Model> {
        let Self { crease, gamma, .. } = *self;
        let files = &mut *self.files;
        let head = &bytes[..bytes.len().min(Format::HEAD)];
        match Format::detect(path, head, bytes.len() as u64)? {
            Format::Scene => fail!("this is a scene, which cannot be used as a model"),

            // These are one mesh. STL files come from CAD, where z is up.
            Format::Obj => obj::read(bytes, path, files).and_then(|raw| self.finish(raw, DVec3::Y, path)),
            Format::Ply => ply::read(bytes, path, files).and_then(|raw| self.finish(raw, DVec3::Y, path)),
            Format::Off => off::read(bytes, path, files).and_then(|raw| self.finish(raw, DVec3::Y, path)),
            Format::Stl => stl::read(bytes, path, files).and_then(|raw| self.finish(raw, DVec3::Z, path)),

            // These have a hierarchy.
            Format::Gltf => gltf::read(bytes, path, files),
            Format::Collada => collada::read(bytes, path, crease, files),
            #[cfg(feature = "fbx")]
            Format::Fbx => fbx::read(bytes, path, crease, files),
            #[cfg(not(feature = "fbx"))]
            Format::Fbx => Err(super::decoders::lacks_feature("FBX", "fbx")),

            // These are point clouds. They come from surveys and robots, where z is up.
            Format::Las => {
                let (cloud, conventions) = las::read(&bytes, path, files)?;
                drop(bytes);
                model_of_cloud(cloud, conventions, gamma, path, files)
            }
            Format::Pcd => pcd::read(bytes, path, files).and_then(|raw| self.finish(raw, DVec3::Z, path)),
            Format::Table => read_table(bytes, path, files).and_then(|raw| self.finish(raw, DVec3::Z, path)),

            // These hold other files.
            Format::Zip => self.read_zip(bytes, path),
            Format::Gzip => {
                self.count_wrapping()?;
                let expanded = gzip::expand(&bytes, self.files.allowance(bytes.len()))?;
                drop(bytes);
                self.read_by_format(expanded, path)
            }
        }
    }

    /// Makes a model of a file that has one mesh, and in whose format `up` is usually up.
    fn finish(&mut self, raw: RawModel, up: DVec3, path: &Path) -> Result<Model> {
        let conventions = Conventions::usually(up);
        if raw.is_cloud() {
            return model_of_cloud(raw, conventions, self.gamma, path, self.files);
        }
        let root = raw.into_node(self.crease, path, self.files)?;
        Ok(Model::with_encoded_colors(root, self.gamma).following(conventions))
    }

    /// Reads an archive, which is either a 3MF package or a folder with a model somewhere in it.
    fn read_zip(&mut self, bytes: Vec<u8>, path: &Path) -> Result<Model> {
        self.count_wrapping()?;
        let allowance = self.files.allowance(bytes.len());
        let mut folder = Folder::open(bytes, path, allowance)?;
        if three_mf::is_package(&folder) {
            return three_mf::read(&folder, path, self.crease, self.files);
        }

        // Several formats that we do not read are archives too.
        let entry = self.entry.take();
        let choice = Choice::among(&mut folder, entry, allowance);
        let choice = choice.map_err(|error| Foreign::of_extension(path).map_or(error, Foreign::refusal))?;
        if entry.is_none()
            && let Some(warning) = choice.warning()
        {
            self.files.warn(path, warning);
        }

        let model_path = folder.path_of(&choice.names[choice.chosen]);
        self.files.enter(folder);
        let model_bytes = self.files.read(&model_path)?;
        Ok(self.read(model_bytes, &model_path)?.among(choice.names, choice.chosen))
    }

    /// Counts one more compressed file on the way to the model, and refuses too many. A file can even hold itself.
    fn count_wrapping(&mut self) -> Result<()> {
        self.wrappings += 1;
        ensure!(self.wrappings <= MAX_WRAPPINGS, "compressed files are nested more than {MAX_WRAPPINGS} deep");
        Ok(())
    }
}
