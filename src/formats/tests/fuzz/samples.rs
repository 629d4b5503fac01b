//! Sound files that between them use most of each format. A new format needs one here.

use crate::formats::tests::compression::fixtures;
use crate::formats::tests::compression::packed::{MESHOPT_EXTENSIONS, Packed, green_webp};
use crate::formats::tests::gltf::square::{INDICES, Square};
use crate::formats::tests::models::{TRIANGLES, exported, random_scene};
use crate::formats::tests::support::{gzipped, red_png, zipped};
use crate::formats::tests::{cloud, collada, las, three_mf};
use crate::formats::{builtin, extension};
use crate::random::Random;
use serde_json::json;
use std::fs;
use std::path::{Path, PathBuf};

/// The extensions of the samples that are pictures, and not models or scenes.
pub(super) const PICTURE_EXTENSIONS: [&str; 2] = ["exr", "ktx2"];

/// The extension of a sample that is the main part of a 3MF package. It is packed after it has been damaged, since the
/// archive's checksum would stop the damage from reaching its reader.
pub(super) const PACKAGE_PART: &str = "model";

/// A file to be damaged.
pub(super) struct Sample {
    pub extension: String,
    pub bytes: Vec<u8>,
}

impl Sample {
    fn new(extension: &str, bytes: impl Into<Vec<u8>>) -> Self {
        Self { extension: extension.to_owned(), bytes: bytes.into() }
    }
}

const RICH_OBJ: &str = r"mtllib a.mtl
v 0 0 0 1 0 0
v 4 0 0
v 4 4 0
v 2 1 \
0
v 0 4 1
vt 0.5 1
vn 0 0 1
s 1
usemtl m
f 1/1/1 2/1 3//1 -2 -1
l 1 2 3
p 4
";

const RICH_MTL: &str = "\
newmtl m
Kd 0.5 0.2 1
Ks 1
Ns 20
d 0.5
illum 2
map_Kd -s 2 2 -o 1 -clamp on a.png
bump -bm 2 a.png
";

const RICH_OFF: &str = "\
STCNOFF
3 2 0
0 0 0 0 0 1 1 0 0 1 0 0
1 0 0 0 0 1 0 1 0 1 1 0
0 1 0 0 0 1 0 0 1 1 0 1
3 0 1 2 255 0 0
2 0 1
";

const RICH_PLY: &str = "\
ply
format ascii 1.0
comment TextureFile a.png
element vertex 3
property float x
property float y
property uchar red
element face 1
property list uchar int vertex_indices
property list uchar float texcoord
element tristrips 1
property list int int vertex_indices
end_header
0 0 9
1 0 9
0 1 9
3 0 1 2 6 0 0 1 0 0 1
4 0 1 2 -1
";

/// All the samples, always in the same order.
pub(super) fn samples() -> Vec<Sample> {
    let mut samples = Vec::new();

    // The plainest file of each text format.
    for triangle in TRIANGLES {
        let (_stem, extension) = triangle.name.split_once('.').unwrap();
        samples.push(Sample::new(extension, triangle.text));
    }

    // What our own writers give, which for PLY and STL is binary.
    let scene = random_scene(&mut Random::new(2));
    for extension in ["obj", "ply", "stl"] {
        samples.push(Sample::new(extension, exported(&scene, &format!("a.{extension}"))));
    }

    // Files with as many features as will fit.
    samples.push(Sample::new("gltf", rich_gltf().to_json()));
    samples.push(Sample::new("glb", rich_gltf().to_glb()));
    samples.push(Sample::new("obj", RICH_OBJ));
    samples.push(Sample::new("mtl", RICH_MTL));
    samples.push(Sample::new("off", RICH_OFF));
    samples.push(Sample::new("ply", RICH_PLY));
    for name in ["builtin:splines", "builtin:robot", "builtin:drawing", "builtin:tree"] {
        let text = builtin::file(&builtin::resolve(Path::new(name))).unwrap();
        samples.push(Sample::new("toml", text));
    }

    samples.extend(compressed_samples());
    samples.extend(downloads());
    samples.extend(clouds());
    samples
}

/// The formats that have a hierarchy, other than glTF, and archives.
fn downloads() -> Vec<Sample> {
    let obj = RICH_OBJ.as_bytes();
    vec![
        Sample::new("dae", collada::RICH),
        Sample::new(PACKAGE_PART, three_mf::RICH),
        Sample::new("3mf", three_mf::project()),
        Sample::new("zip", zipped(&[("m/a.obj", obj), ("m/a.mtl", RICH_MTL.as_bytes()), ("a.png", &red_png())])),
        Sample::new("gz", gzipped(obj)),
        #[cfg(feature = "fbx")]
        Sample::new("fbx", crate::formats::tests::fbx::RICH),
    ]
}

/// The formats of point clouds.
fn clouds() -> Vec<Sample> {
    let points = cloud::random_points(20, &mut Random::new(3));
    let mut samples = vec![Sample::new("csv", cloud::RICH_TABLE)];
    samples.extend(cloud::PCD_ENCODINGS.map(|encoding| Sample::new("pcd", cloud::pcd(&points, encoding))));
    for format in [3, 7] {
        let survey = las::Survey { format, points: points.clone() };
        samples.push(Sample::new("las", survey.to_las()));
        #[cfg(feature = "laz")]
        samples.push(Sample::new("laz", survey.to_laz()));
    }
    samples
}

/// A file for each kind of compressed data that this build can read.
fn compressed_samples() -> Vec<Sample> {
    let mut samples = Vec::new();

    // Each meshopt model has a texture too.
    let extensions = json!({ "KHR_texture_basisu": { "source": 1 }, "EXT_texture_webp": { "source": 0 } });
    let [older, newer] = MESHOPT_EXTENSIONS.map(Packed::meshopt_rectangle);
    let images = [green_webp(), fixtures::KTX2_ETC1S.bytes()];
    samples.push(Sample::new("glb", older.with_texture(json!({ "source": 0 }), &images[..1]).to_glb()));
    samples.push(Sample::new("glb", newer.with_texture(json!({ "extensions": extensions }), &images).to_glb()));

    if cfg!(feature = "draco") {
        for (grid, side) in
            [(fixtures::DRACO_SEQUENTIAL, 4), (fixtures::DRACO_EDGEBREAKER, 4), (fixtures::DRACO_VALENCE, 24)]
        {
            samples.push(Sample::new("glb", Packed::draco_grid(&grid.bytes(), side).to_glb()));
        }
    }
    if cfg!(feature = "ktx2") {
        for picture in [fixtures::KTX2_ETC1S, fixtures::KTX2_UASTC, fixtures::KTX2_UASTC_ZSTANDARD] {
            samples.push(Sample::new("ktx2", picture.bytes()));
        }
    }
    if cfg!(feature = "exr") {
        for picture in [fixtures::EXR_ZIP, fixtures::EXR_DWA] {
            samples.push(Sample::new("exr", picture.bytes()));
        }
    }
    samples
}

/// The files in a folder as samples, in the order of their names.
pub(super) fn samples_in(folder: &Path) -> Vec<Sample> {
    let mut paths: Vec<PathBuf> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.is_file());
    paths.sort();
    assert!(!paths.is_empty(), "there is no file in {}", folder.display());
    paths.iter().map(|path| Sample::new(&extension(path), fs::read(path).unwrap())).collect()
}

/// The square with a hierarchy, a camera, a light, indices, textures, a sparse accessor and an animation.
fn rich_gltf() -> Square {
    let parent = json!({ "mesh": 0, "children": [1], "scale": [1, 2, 3] });
    let child = json!({
        "camera": 0,
        "translation": [0, 0, 4],
        "extensions": { "KHR_lights_punctual": { "light": 0 } },
    });
    let material = json!({
        "alphaMode": "BLEND",
        "pbrMetallicRoughness": { "baseColorFactor": [1, 0.5, 1, 0.5], "baseColorTexture": { "index": 0 } },
        "normalTexture": { "index": 0, "scale": 2 },
    });

    Square::new()
        .with_half_turn()
        .with_sparse_corner()
        .with("/nodes", json!([parent, child]))
        .with("/cameras", json!([{ "perspective": { "yfov": 0.7 } }]))
        .with("/extensions", json!({ "KHR_lights_punctual": { "lights": [{ "type": "spot", "intensity": 3 }] } }))
        .with("/meshes/0/primitives/0/indices", INDICES)
        .with_material(material)
        .with("/textures", json!([{ "source": 0 }]))
        .with("/images", json!([{ "uri": "a.png" }]))
}
