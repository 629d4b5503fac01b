//! What it costs to play a skinned figure, beside drawing it at rest.

use super::figure;
use super::measure::{FRAMES, HEIGHT, Outcome, WIDTH, bench_command, frame_time, median, output_of};
use rasterlab::Scene;
use serde_json::Value;
use std::fs;
use std::path::Path;
use std::time::Instant;

/// At this detail, the figure has a little over 100,000 triangles.
const DETAIL: f32 = 4.45;
/// The two are timed in turn so many times, so that a busy moment of the machine falls on both.
const ROUNDS: usize = 5;

/// One way to draw the figure.
struct Row {
    name: &'static str,
    /// The keys of the scene's table `render`, beside those that all rows have.
    options: &'static str,
}

const ROWS: [Row; 3] = [
    Row { name: "rasterized", options: "" },
    Row { name: "rasterized, with shadows", options: "shadows = true" },
    Row { name: "traced", options: "engine = 'trace'" },
];

/// A scene in which the figure is nearly as high as the picture, and is lit by the default lights.
fn scene_text(row: &Row) -> String {
    format!(
        "version = 1
        camera = {{ eye = [-2, 1.3, 3], target = [0, 0.9, 0], fov = 30 }}
        object = [{{ shape = 'model', file = 'figure.glb' }}]

        [render]
        samples = 1
        {}",
        row.options
    )
}

/// The median time of a frame as a scene's clip plays once, in milliseconds. Each frame poses the figure, refits its
/// meshlets and any BVH, prepares the scene, and draws a new picture.
fn playing_time(scene: &Scene) -> Outcome<f64> {
    // One frame is not measured. It builds the meshlets and the BVH of the figure at rest.
    scene.render(WIDTH, HEIGHT)?;

    let mut times = Vec::new();
    for frame in 0..FRAMES {
        let start = Instant::now();
        scene.render_at(scene.duration() * f64::from(frame) / f64::from(FRAMES), WIDTH, HEIGHT)?;
        times.push(1000.0 * start.elapsed().as_secs_f64());
    }
    Ok(median(times))
}

/// Measures every row, and prints the table in Markdown.
pub fn print_table(folder: &Path) -> Outcome {
    fs::write(folder.join("figure.glb"), figure::to_glb(DETAIL))?;
    let path = folder.join("figure.toml");

    println!("| Figure | Triangles | Still, ms | Playing, ms | Times the cost |");
    println!("| --- | ---: | ---: | ---: | ---: |");
    for row in ROWS {
        fs::write(&path, scene_text(&row))?;
        let scene = Scene::open(&path)?;
        let report: Value = serde_json::from_str(&output_of(&mut bench_command(&path, WIDTH, HEIGHT))?)?;

        // `rasterlab bench` poses the figure once, and takes the camera round it.
        let mut still = Vec::new();
        let mut playing = Vec::new();
        for _ in 0..ROUNDS {
            still.push(frame_time(&mut bench_command(&path, WIDTH, HEIGHT))?);
            playing.push(playing_time(&scene)?);
        }

        let still = median(still);
        let playing = median(playing);
        let ratio = playing / still;
        println!("| {} | {} | {still:.1} | {playing:.1} | {ratio:.2} |", row.name, report["triangles"]);
    }
    Ok(())
}
