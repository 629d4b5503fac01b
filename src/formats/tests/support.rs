//! Opening a file that a test has made, and looking at what was read.

use crate::color::Gamma;
use crate::error::Result;
use crate::formats::archive::ZipWriter;
use crate::frame::{Frame, Rgba};
use crate::math::Bounds;
use crate::mesh::Mesh;
use crate::scene::{FlatScene, Material};
use crate::scene_file::Scene;
use flate2::Compression;
use flate2::write::GzEncoder;
use glam::{DVec3, Vec4};
use std::fs;
use std::io::Write;
use std::path::PathBuf;
use tempfile::TempDir;

// Opaque colours, as a mesh holds them.
pub(super) const RED: Vec4 = Vec4::new(1.0, 0.0, 0.0, 1.0);
pub(super) const GREEN: Vec4 = Vec4::new(0.0, 1.0, 0.0, 1.0);
pub(super) const BLUE: Vec4 = Vec4::new(0.0, 0.0, 1.0, 1.0);
pub(super) const WHITE: Vec4 = Vec4::ONE;

/// A model as it was read.
pub(super) struct Opened {
    pub scene: Scene,
    /// The scene at time 0.
    pub flat: FlatScene,
    /// The folder that the model is in. It is deleted when this is dropped.
    folder: TempDir,
}

impl Opened {
    /// The area of all the model's faces.
    pub fn area(&self) -> f64 {
        area_of(&self.flat)
    }

    /// The model's first mesh.
    pub fn mesh(&self) -> &Mesh {
        &self.flat.shapes[0].mesh
    }

    /// The material of the object with some index.
    pub fn material(&self, object: usize) -> &Material {
        &self.flat.materials[self.flat.objects().nth(object).unwrap().material as usize]
    }

    /// The diffuse colour and the opacity of each object.
    pub fn diffuse_colors(&self) -> Vec<Vec4> {
        let materials = (0..self.flat.objects().count()).map(|object| self.material(object));
        materials.map(|material| material.diffuse(Gamma::Srgb).extend(material.opacity as f32)).collect()
    }

    /// Gives a key of the scene a value, and flattens it again.
    #[track_caller]
    pub fn set(&mut self, key: &str, value: &str) {
        self.scene.set(key, value).unwrap();
        self.flat = self.scene.flatten(0.0).unwrap();
    }

    /// The path of a file beside the model.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Asserts that some warning has these words in it.
    #[track_caller]
    pub fn assert_warns(&self, words: &str) {
        let warnings = self.scene.warnings();
        assert!(warnings.iter().any(|warning| warning.contains(words)), "no {words:?} in {warnings:?}");
    }

    #[track_caller]
    pub fn assert_no_warnings(&self) {
        let warnings = self.scene.warnings();
        assert!(warnings.is_empty(), "{warnings:?}");
    }
}

/// The area of all a scene's faces, as they lie in the world.
pub(super) fn area_of(scene: &FlatScene) -> f64 {
    let mut area = 0.0;
    for instance in scene.objects() {
        area += scene.shape(instance).area(&instance.world_from_model.matrix3);
    }
    area
}

/// Writes some files, each given by its name and its bytes, to a new folder. Opens the first.
pub(super) fn try_open_all(files: &[(&str, &[u8])]) -> Result<Opened> {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    let (first_name, _) = files[0];
    let scene = Scene::open(folder.path().join(first_name))?;
    let flat = scene.flatten(0.0)?;
    Ok(Opened { scene, flat, folder })
}

/// Opens the first of some files, which must be readable.
#[track_caller]
pub(super) fn open_all(files: &[(&str, &[u8])]) -> Opened {
    match try_open_all(files) {
        Ok(opened) => opened,
        Err(error) => panic!("{error}"),
    }
}

/// Opens a file that is alone in its folder, and must be readable.
#[track_caller]
pub(super) fn open(name: &str, bytes: impl AsRef<[u8]>) -> Opened {
    open_all(&[(name, bytes.as_ref())])
}

/// Asserts that a file is refused with a proper message that has these words in it.
#[track_caller]
pub(super) fn assert_refused(name: &str, bytes: impl AsRef<[u8]>, words: &str) {
    let Err(error) = try_open_all(&[(name, bytes.as_ref())]) else {
        panic!("{name} was not refused for {words:?}");
    };
    let message = error.to_string();
    assert_proper_message(&message, name);
    assert!(message.contains(words), "no {words:?} in {message:?}");
}

/// Asserts that a message names its file, and has nothing in it that a terminal would obey.
#[track_caller]
pub(super) fn assert_proper_message(message: &str, file_name: &str) {
    assert!(message.contains(file_name), "{file_name} is not named in {message:?}");
    assert!(!message.contains(char::is_control), "there is a control character in {message:?}");
}

#[track_caller]
pub(super) fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() < tolerance, "{actual} is not within {tolerance} of {expected}");
}

/// The bytes of a small PNG file that is red all over.
pub(super) fn red_png() -> Vec<u8> {
    let mut frame = Frame::new(2, 2);
    frame.fill(Rgba::RED);

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("red.png");
    frame.save(&path).unwrap();
    fs::read(path).unwrap()
}

/// The bytes of a ZIP archive of some files, each given by its name and its bytes.
pub(super) fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut archive = ZipWriter::new(&mut bytes);
    for (name, bytes) in files {
        archive.add(name, bytes).unwrap();
    }
    archive.finish().unwrap();
    bytes
}

/// Some bytes, compressed with gzip.
pub(super) fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// Where in the world each vertex of a scene is.
pub(super) fn vertices_of(scene: &FlatScene) -> Vec<DVec3> {
    let mut vertices = Vec::new();
    for instance in scene.objects() {
        let positions = &scene.shape(instance).mesh.positions;
        vertices
            .extend(positions.iter().map(|position| instance.world_from_model.transform_point3(position.as_dvec3())));
    }
    vertices
}

/// Asserts that the box round a scene's vertices has these corners, to a thousandth.
#[track_caller]
pub(super) fn assert_spans(scene: &FlatScene, min: impl Into<DVec3>, max: impl Into<DVec3>) {
    let bounds = Bounds::around(vertices_of(scene));
    let is_near = bounds.min.abs_diff_eq(min.into(), 1e-3) && bounds.max.abs_diff_eq(max.into(), 1e-3);
    assert!(is_near, "the box runs from {} to {}", bounds.min, bounds.max);
}
