//! The binary, with no display.

use crate::support::{Failure, Folder, differing_pixels};
use rasterlab::{Frame, Rgba};
use serde_json::json;
use std::fs::{self, File};
use std::io::BufReader;

/// An OBJ file of a rectangle that is two by three, and far from the origin.
const RECTANGLE: &str = "\
v 1000 0 0
v 1002 0 0
v 1002 3 0
v 1000 3 0
f 1 2 3 4
";

/// A folder that holds [`RECTANGLE`] as `a.obj`.
fn with_rectangle() -> Folder {
    let folder = Folder::new();
    folder.write("a.obj", RECTANGLE);
    folder
}

#[test]
fn every_picture_format_holds_the_same_picture() {
    struct Format {
        extension: &'static str,
        /// The bytes that such a file starts with.
        signature: &'static [u8],
        /// By how many levels it may change a pixel.
        loss: u8,
    }
    let formats = [
        Format { extension: "png", signature: b"\x89PNG", loss: 0 },
        Format { extension: "ppm", signature: b"P6", loss: 0 },
        Format { extension: "bmp", signature: b"BM", loss: 0 },
        Format { extension: "tiff", signature: b"II", loss: 0 },
        // An extension may be in capitals.
        Format { extension: "JPG", signature: b"\xff\xd8", loss: 40 },
    ];

    let folder = with_rectangle();
    for Format { extension, signature, loss } in formats {
        let name = format!("a.{extension}");
        folder.run(&format!("render a.obj --size 90x60 -o {name}"));
        assert!(fs::read(folder.path(&name)).unwrap().starts_with(signature), "{name}");
        assert_eq!(differing_pixels(&folder.picture("a.png"), &folder.picture(&name), loss), 0, "{name}");
    }
}

#[test]
fn a_transparent_picture_has_alpha_only_where_the_model_is() {
    let folder = with_rectangle();
    folder.run("render a.obj --size 90x60 --transparent -o clear.png");
    let picture = folder.picture("clear.png");
    assert_eq!(picture.get(0, 0).unwrap().a(), 0);
    assert_eq!(picture.get(45, 30).unwrap().a(), 255);
}

#[test]
fn info_and_export_keep_the_files_own_coordinates() {
    let folder = with_rectangle();
    for name in ["b.glb", "b.obj", "b.ply", "b.stl"] {
        folder.run(&format!("export a.obj -o {name}"));
        let info = folder.json(&format!("info {name} --json"));
        assert_eq!(info["triangles"], json!(2), "{name}");
        assert_eq!(info["area"], json!(6.0), "{name}");
        assert_eq!(info["warnings"], json!([]), "{name}");
        assert_eq!(info["bounds"], json!({ "min": [1000.0, 0.0, 0.0], "max": [1002.0, 3.0, 0.0] }), "{name}");
    }
}

/// A folder that holds `teapot.toml`, in which the eye is at (0, 1, 5).
fn with_teapot() -> Folder {
    let folder = Folder::new();
    folder.write("teapot.toml", "camera = { eye = [0, 1, 5], target = [0, 0, 0] }\nobject = [{ shape = 'teapot' }]");
    folder
}

#[test]
fn explain_agrees_with_render() {
    let folder = with_teapot();
    for engine in ["raster", "trace"] {
        let scene = format!("teapot.toml --size 80x60 --engine {engine}");
        folder.run(&format!("render {scene} -o a.png"));
        let pixel = folder.picture("a.png").get(41, 33).unwrap();
        let history = folder.json(&format!("explain {scene} --pixel 41,33 --json"));
        assert_eq!(history["color"], json!([pixel.r(), pixel.g(), pixel.b()]), "{engine}");
    }
}

#[test]
fn bench_agrees_with_render() {
    let folder = with_teapot();
    let report = folder.json("bench teapot.toml --size 80x60 --frames 4 --json --last-frame last.png");
    assert!(report["median_ms"].is_f64());

    // The last of four frames is three quarters of the way round. The turn is rounded, so a pixel or two may differ.
    folder.run("render teapot.toml --size 80x60 --set camera.eye=[-5,1,0] -o turned.png");
    assert!(differing_pixels(&folder.picture("last.png"), &folder.picture("turned.png"), 1) < 3);
}

/// The start of a command that draws frames of a movie, in which both the robot and the camera move.
const MOVIE: &str = "render builtin:robot --size 64x48 --fps 2 --turntable 9";

/// The first six frames of a movie whose files are named `STEM-0000.png` and up.
fn six_frames(folder: &Folder, stem: &str) -> Vec<Frame> {
    (0..6).map(|number| folder.picture(&format!("{stem}-{number:04}.png"))).collect()
}

#[test]
fn frames_drawn_in_two_ranges_equal_those_of_one_run() {
    let folder = Folder::new();
    folder.run(&format!("{MOVIE} --frames 0..6 -o all/whole-%04d.png"));
    folder.run(&format!("{MOVIE} --frames 4..6 -o part-%04d.png"));
    folder.run(&format!("{MOVIE} --frames 0..4 --threads 1 -o part-%04d.png"));

    let whole = six_frames(&folder, "all/whole");
    assert_eq!(six_frames(&folder, "part"), whole);
    for number in 1..whole.len() {
        assert_ne!(whole[number], whole[number - 1], "nothing moved before frame {number}");
    }
    assert!(!folder.path("all/whole-0006.png").exists(), "a range leaves out its end");
}

#[test]
fn skip_existing_draws_only_the_frames_that_are_missing() {
    let folder = Folder::new();
    folder.run(&format!("{MOVIE} --frames 0..6 -o movie-%04d.png"));
    let third_frame = folder.picture("movie-0002.png");

    folder.write("movie-0001.png", "kept");
    fs::remove_file(folder.path("movie-0002.png")).unwrap();
    folder.run(&format!("{MOVIE} --frames 0..6 --skip-existing -o movie-%04d.png"));
    assert_eq!(fs::read(folder.path("movie-0001.png")).unwrap(), b"kept");
    assert_eq!(folder.picture("movie-0002.png"), third_frame);
}

/// Draws a movie of one second at six frames a second, and opens its file.
fn one_second_movie(folder: &Folder, name: &str) -> BufReader<File> {
    folder.run(&format!("render a.obj --size 40x30 --turntable 1 --fps 6 -o {name}"));
    BufReader::new(File::open(folder.path(name)).unwrap())
}

#[test]
fn a_gif_has_its_frames_and_its_length() {
    let folder = with_rectangle();
    let decoder = gif::Decoder::new(one_second_movie(&folder, "a.gif")).unwrap();
    let delays: Vec<u16> = decoder.into_iter().map(|frame| frame.unwrap().delay).collect();
    assert_eq!(delays.len(), 6);

    // A GIF's delays are in hundredths of a second, so they cannot all be the same here.
    assert_eq!(delays.iter().sum::<u16>(), 100);
}

#[test]
fn an_animated_png_has_its_frames() {
    let folder = with_rectangle();
    let reader = png::Decoder::new(one_second_movie(&folder, "a.apng")).read_info().unwrap();
    assert_eq!(reader.info().animation_control.unwrap().num_frames, 6);
}

#[test]
fn many_files_are_drawn_past_a_bad_one() {
    let folder = with_rectangle();
    folder.write("bad.obj", "v 0 0 0\nf 1 2 3\n");
    folder.write("c.obj", RECTANGLE);

    let arguments = "render a.obj bad.obj c.obj --size 20x20 -o small/{}.png";
    folder.assert_fails(arguments, Failure::BadFile, &["bad.obj", "line 2"]);
    assert_eq!(folder.picture("small/a.png"), folder.picture("small/c.png"));
    assert!(!folder.path("small/bad.png").exists());
}

#[test]
fn a_comparison_has_each_setting_in_its_place() {
    let folder = with_rectangle();
    let settings = "--compare background=red --compare background=blue";
    folder.run(&format!("render a.obj --size 400x300 --set background_top= {settings} -o a.png"));

    let picture = folder.picture("a.png");
    assert_eq!(picture.get(2, 150), Some(Rgba::RED));
    assert_eq!(picture.get(397, 150), Some(Rgba::BLUE));
}

#[test]
fn a_misspelt_key_gets_its_place_and_a_suggestion_and_leaves_the_output_alone() {
    let folder = Folder::new();
    folder.write("typo.toml", "[render]\n  shadng = 'flat'\n");
    folder.write("old.png", "an earlier picture");

    // The key is at line 2, column 3.
    folder.assert_fails("render typo.toml -o old.png", Failure::BadFile, &["typo.toml", "2", "3", "shading"]);
    assert_eq!(fs::read(folder.path("old.png")).unwrap(), b"an earlier picture");
}

#[test]
fn a_file_that_cannot_be_read_or_written_is_named() {
    let folder = with_rectangle();
    folder.assert_fails("info missing.obj", Failure::BadFile, &["missing.obj"]);

    // This file holds the code that clears a terminal, which the message must not pass on.
    folder.write("codes.obj", "mtllib \x1b[2J.mtl\nv \x1b[2J 0 0\n");
    folder.assert_fails("info codes.obj", Failure::BadFile, &["codes.obj", "line 2"]);

    // A file stands where the output's folder should be.
    folder.write("old.png", "an earlier picture");
    folder.assert_fails("render a.obj -o old.png/a.png", Failure::BadFile, &["old.png"]);
}

#[test]
fn bad_usage_has_an_exit_status_of_its_own() {
    let folder = with_rectangle();
    let mistakes = [
        "render a.obj",
        "render a.obj -o a.xyz",
        "info a.obj --size 0x5",
        "info a.obj --size 16385x5",
        "info a.obj --shading shiny",
        "--bogus",
    ];
    for arguments in mistakes {
        folder.assert_fails(arguments, Failure::BadUsage, &["error"]);
    }
}

#[test]
#[cfg(all(feature = "window", target_os = "linux"))]
fn with_no_display_it_points_to_render() {
    with_rectangle().assert_fails("a.obj", Failure::BadFile, &["no display", "rasterlab render"]);
}

#[test]
fn the_starter_scene_opens_and_is_never_written_over() {
    let folder = Folder::new();
    folder.run("new");
    assert_eq!(folder.json("info scene.toml --json")["warnings"], json!([]));
    folder.assert_fails("new", Failure::BadFile, &["scene.toml"]);
}

#[test]
fn the_schema_lists_the_choices_of_a_key() {
    let schema = Folder::new().json("schema");
    assert_eq!(schema["$defs"]["Wireframe"]["enum"], json!(["off", "over", "only", "hidden"]));
}

#[test]
fn the_manual_page_and_the_completions_know_the_options() {
    let folder = Folder::new();
    for command in ["man", "completions bash", "completions zsh", "completions fish"] {
        assert!(folder.run(command).contains("turntable"), "{command}");
    }
}
