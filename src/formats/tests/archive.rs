//! Models in ZIP archives, and gzipped ones.

use super::models::{AREA_TOLERANCE, OBJ_TRIANGLE, STL_TRIANGLE, TRIANGLE_AREA, TRIANGLES};
use super::support::{assert_near, assert_refused, gzipped, open, open_all, red_png, zipped};
use crate::formats::archive::{Allowance, Folder};
use crate::random::Random;
use std::path::Path;

const TEXTURED_OBJ: &[u8] = b"mtllib a.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 1\nf 1/1 2/1 3/1\n";

/// Where the central header of an archive's first file gives that file's expanded size.
fn place_of_size(archive: &[u8]) -> usize {
    archive.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap() + 24
}

#[test]
fn any_files_come_out_of_an_archive_as_they_went_in() {
    let mut random = Random::new(16);
    for _ in 0..30 {
        let mut files = Vec::new();
        for number in 0..1 + random.below(5) {
            let variety = 1 + random.below(256);
            let bytes: Vec<u8> = (0..random.below(3000)).map(|_| random.below(variety) as u8).collect();
            files.push((format!("größe/{number}.bin"), bytes));
        }
        let archive = zipped(&Vec::from_iter(files.iter().map(|(name, bytes)| (name.as_str(), &bytes[..]))));

        let mut allowance = Allowance::for_file(archive.len());
        let folder = Folder::open(archive, Path::new("a.zip"), &allowance).unwrap();
        for (name, bytes) in &files {
            assert_eq!(&folder.read(name, &mut allowance).unwrap(), bytes);
        }
    }
}

#[test]
fn a_model_is_found_in_an_archive_or_under_gzip() {
    for file in TRIANGLES.iter().filter(|file| !file.name.ends_with("toml")) {
        let bytes = file.text.as_bytes();
        let archive = zipped(&[("licence.txt", b"Free."), (&format!("source/{}", file.name), bytes)]);
        let nested = zipped(&[("source/inner.zip", &archive)]);
        for opened in
            [open("a.zip", &archive), open("a.zip", nested), open(&format!("{}.gz", file.name), gzipped(bytes))]
        {
            assert_near(opened.area(), TRIANGLE_AREA, AREA_TOLERANCE);
            opened.assert_no_warnings();
        }
    }
}

#[test]
fn textures_are_found_anywhere_in_the_archive_and_never_outside_it() {
    let library = b"newmtl m\nmap_Kd C:\\Users\\me\\Red.png\n";
    let archive =
        zipped(&[("source/a.obj", TEXTURED_OBJ), ("source/a.mtl", library), ("textures/red.png", &red_png())]);
    assert!(open("a.zip", archive).material(0).texture.is_some());

    let archive = zipped(&[("a.obj", TEXTURED_OBJ), ("a.mtl", b"newmtl m\nmap_Kd ../red.png\n")]);
    let opened = open_all(&[("a.zip", &archive), ("red.png", &red_png())]);
    assert!(opened.material(0).texture.is_none());
    opened.assert_warns("not found in the archive");
}

#[test]
fn among_several_models_the_choice_is_told_and_can_be_changed() {
    let small = b"v 0 0 0\nv 2 0 0\nv 0 1 0\nf 1 2 3\n";
    let mut opened = open("a.zip", zipped(&[("print/big.stl", STL_TRIANGLE.text.as_bytes()), ("small.obj", small)]));
    opened.assert_warns("`small.obj` is shown");
    opened.assert_warns("--entry");
    assert_near(opened.area(), 1.0, AREA_TOLERANCE);

    opened.set("object.0.entry", "big.stl");
    assert_near(opened.area(), TRIANGLE_AREA, AREA_TOLERANCE);
    let error = opened.scene.set("object.0.entry", "smal.obj").unwrap_err().to_string();
    assert!(error.contains("small.obj"), "{error}");
}

#[test]
fn an_archive_with_no_model_says_what_it_has() {
    assert_refused("a.zip", zipped(&[("notes.txt", b"1")]), "no model in it");
    assert_refused("a.zip", zipped(&[("part.step", b"ISO-10303-21;")]), "STEP");
}

#[test]
fn names_that_differ_only_in_case_are_told_apart() {
    let small = b"v 0 0 0\nv 2 0 0\nv 0 1 0\nf 1 2 3\n";
    let opened = open("a.zip", zipped(&[("a.obj", small), ("A.obj", OBJ_TRIANGLE.text.as_bytes())]));
    assert_near(opened.area(), TRIANGLE_AREA, AREA_TOLERANCE);
}

#[test]
fn a_list_of_credits_does_not_hide_an_inner_archive() {
    let inner = zipped(&[("a.obj", OBJ_TRIANGLE.text.as_bytes())]);
    let opened = open("a.zip", zipped(&[("credits.csv", b"who,what"), ("source/a.zip", &inner)]));
    assert_near(opened.area(), TRIANGLE_AREA, AREA_TOLERANCE);
}

#[test]
fn a_very_long_path_is_refused() {
    assert_refused("a.zip", zipped(&[(&"a".repeat(2000), b"")]), "longer than 1024 bytes");
}

#[test]
fn a_path_that_climbs_out_is_refused() {
    assert_refused("a.zip", zipped(&[("../a.obj", OBJ_TRIANGLE.text.as_bytes())]), "../a.obj");
}

#[test]
fn sizes_are_checked_before_anything_is_expanded() {
    let archive = zipped(&[("a.obj", OBJ_TRIANGLE.text.as_bytes())]);
    let with_size = |size: u32| {
        let mut changed = archive.clone();
        changed[place_of_size(&archive)..][..4].copy_from_slice(&size.to_le_bytes());
        changed
    };
    assert_refused("a.zip", with_size(4_000_000_000), "expand");

    // To claim less than the truth does not get round that.
    assert_refused("a.zip", with_size(5), "damaged");
}

#[test]
fn wrappings_cannot_go_on_for_ever() {
    let mut bytes = OBJ_TRIANGLE.text.as_bytes().to_vec();
    for _ in 0..4 {
        bytes = gzipped(&bytes);
    }
    assert_refused("a.gz", bytes, "nested more than 3 deep");
}
