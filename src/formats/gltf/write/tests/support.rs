//! Writing a scene, and taking the file apart.

use crate::formats::export::export_glb;
use crate::frame::{Frame, Rgba};
use crate::scene::{FlatScene, Material, Texture, World};
use crate::scene_file::Scene;
use glam::DVec3;
use serde_json::Value;
use std::fs;

/// Files hold `f32`s, which have about seven digits.
pub(super) const TOLERANCE: f64 = 1e-5;

/// A scene that has been written.
pub(super) struct Exported {
    /// The scene as it was before.
    pub original: FlatScene,
    /// The file's JSON.
    pub json: Value,
    /// What the user is told that the file lacks, on one line.
    pub losses: String,
    /// The whole file.
    bytes: Vec<u8>,
    /// Where its buffer starts, if it has one.
    buffer_start: usize,
}

impl Exported {
    /// Writes the scene that has this text, at time 0.
    #[track_caller]
    pub fn of(text: &str) -> Self {
        Self::with_pictures(text, &[])
    }

    /// Writes the scene that has this text, and beside it the pictures `0.png` and up. Each is one row of pixels.
    #[track_caller]
    pub fn with_pictures(text: &str, pictures: &[&[Rgba]]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        for (number, pixels) in pictures.iter().enumerate() {
            let mut frame = Frame::new(pixels.len() as u32, 1);
            frame.pixels_mut().copy_from_slice(pixels);
            frame.save(folder.path().join(format!("{number}.png"))).unwrap();
        }
        let path = folder.path().join("a.toml");
        fs::write(&path, text).unwrap();
        Self::of_world(&Scene::open(path).unwrap().world, 0.0)
    }

    /// Writes a world as it is after `time` seconds.
    pub fn of_world(world: &World, time: f64) -> Self {
        let original = FlatScene::new(world, time).unwrap();
        let mut bytes = Vec::new();
        let losses = export_glb(world, &original, time, &mut bytes).unwrap().join("; ");

        // The JSON's length is at byte 12, and its text at byte 20. The next chunk has a header of 8 bytes.
        let json_end = 20 + u32::from_le_bytes(bytes[12..16].try_into().unwrap()) as usize;
        let json = serde_json::from_slice(&bytes[20..json_end]).unwrap();
        Self { original, json, losses, bytes, buffer_start: json_end + 8 }
    }

    /// The scene that our reader makes of the file, which must give no warning.
    #[track_caller]
    pub fn read_back(&self) -> FlatScene {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.glb");
        fs::write(&path, &self.bytes).unwrap();
        let scene = Scene::open(path).unwrap();
        assert!(scene.warnings().is_empty(), "{:?}", scene.warnings());
        scene.flatten(0.0).unwrap()
    }

    /// How many objects one of the file's lists has.
    pub fn count(&self, list: &str) -> usize {
        self.json[list].as_array().map_or(0, Vec::len)
    }

    /// The object of one of the file's lists that has this index.
    #[track_caller]
    pub fn item(&self, list: &str, index: &Value) -> &Value {
        &self.json[list][index.as_u64().unwrap() as usize]
    }

    /// The numbers of one attribute of the first primitive, end to end.
    #[track_caller]
    pub fn attribute(&self, name: &str) -> Vec<f32> {
        let accessor = self.item("accessors", &self.json["meshes"][0]["primitives"][0]["attributes"][name]);
        let view = self.item("bufferViews", &accessor["bufferView"]);
        let start = self.buffer_start + view["byteOffset"].as_u64().unwrap() as usize;
        let bytes = &self.bytes[start..][..view["byteLength"].as_u64().unwrap() as usize];
        bytes.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect()
    }

    /// Asserts that the triangles which are read back are where the original ones were, with the same normals.
    #[track_caller]
    pub fn assert_same_triangles(&self) {
        let expected = corners_in_world(&self.original);
        let found = corners_in_world(&self.read_back());
        assert_eq!(found.len(), expected.len());

        // The order of the triangles is kept, but a mirrored one may start from another corner.
        for (found, expected) in found.chunks(3).zip(expected.chunks(3)) {
            let agrees_from =
                |start: usize| (0..3).all(|corner| found[(start + corner) % 3].is_near(&expected[corner]));
            assert!((0..3).any(agrees_from), "{found:?} is not {expected:?}");
        }
    }
}

/// A corner of a triangle, in the world.
#[derive(Debug)]
struct Corner {
    position: DVec3,
    normal: DVec3,
}

impl Corner {
    /// Whether two corners agree to within [`TOLERANCE`].
    fn is_near(&self, other: &Self) -> bool {
        self.position.abs_diff_eq(other.position, TOLERANCE) && self.normal.abs_diff_eq(other.normal, TOLERANCE)
    }
}

/// The corners of all a scene's triangles, three by three, each counter-clockwise from outside.
fn corners_in_world(scene: &FlatScene) -> Vec<Corner> {
    let mut corners = Vec::new();
    for instance in scene.objects() {
        let mesh = &scene.shape(instance).mesh;
        let placed = mesh.transformed(&instance.world_from_model);
        let is_mirrored = instance.world_from_model.matrix3.determinant() < 0.0;
        mesh.for_each_triangle(|triangle| {
            let [a, b, c] = triangle.corners;
            for vertex in if is_mirrored { [a, c, b] } else { [a, b, c] } {
                let normal = placed.normals[vertex as usize].as_dvec3();
                corners.push(Corner { position: placed.origin + placed.position(vertex), normal });
            }
        });
    }
    corners
}

/// The text of a scene in which a box has a material with these keys.
pub(super) fn box_with(material: &str) -> String {
    format!("object = [{{ shape = 'box', material = 'm' }}]\n[material.m]\n{material}")
}

/// The material of the first object that is read back.
#[track_caller]
pub(super) fn material_read_back(exported: &Exported) -> Material {
    exported.read_back().materials[0].clone()
}

/// The pixels of the picture in one of a material's places.
#[track_caller]
pub(super) fn pixels_of(place: &Option<Texture>) -> Vec<Rgba> {
    place.as_ref().unwrap().image.as_ref().unwrap().to_frame().pixels().to_vec()
}

/// Asserts that two numbers agree to within [`TOLERANCE`].
#[track_caller]
pub(super) fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() < TOLERANCE, "{found} is not {expected}");
}
