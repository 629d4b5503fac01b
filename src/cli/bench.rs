//! `rasterlab bench`: the time that a frame takes, from the camera's move to finished pixels.

use super::arguments::Bench;
use super::destination::{self, is_standard_output, still_format};
use super::failure::{Failure, Outcome};
use super::terminal::{self, print};
use crate::error::{Error, Result};
use crate::formats::files::{Inputs, check_replaceable};
use crate::frame::Frame;
use crate::progress::Progress;
use crate::render::{Quality, Renderer};
use crate::simd;
use serde::Serialize;
use std::fmt;
use std::time::Instant;

/// What was measured. The names of the fields are those of the JSON.
#[derive(Serialize)]
struct Report {
    /// The median time of a frame, in milliseconds. The next two are the least and the greatest.
    median_ms: f64,
    min_ms: f64,
    max_ms: f64,
    frames: u32,
    width: u32,
    height: u32,
    /// The triangles of the scene, with every instance counted.
    triangles: u64,
    threads: usize,
    /// The vector instructions that were used.
    simd: String,
}

/// Times the frames of one orbit of the camera round the scene, and prints the result as text or as JSON.
pub(super) fn run(arguments: &Bench) -> Outcome {
    // Refuse bad usage before any file is read.
    if let Some(path) = &arguments.last_frame {
        if is_standard_output(path) {
            return Err(Failure::usage("the times go to standard output, so the last frame cannot"));
        }
        // This only checks that the picture's format is known.
        still_format(arguments.format.as_deref(), path).map_err(Failure::Usage)?;
    }
    let report = measure(arguments, terminal::warning)?;
    if arguments.json { print(serde_json::to_string_pretty(&report).map_err(Error::new)?) } else { print(report) }
}

/// Opens the scene and times its frames. If the engine leaves out some of the scene, the times are not those of the
/// whole, and `warn` is told so first.
fn measure(arguments: &Bench, warn: impl FnOnce(String)) -> Result<Report> {
    let Bench { input, frames, last_frame, format, .. } = arguments;
    // Open the scene. See before the long work that the last frame would replace no input and no read-only file.
    let scene = input.open()?;
    if let Some(path) = last_frame {
        check_replaceable(path, &Inputs::of(scene.files()))?;
    }

    // The renderer holds the scene at the chosen moment, flattened into lists.
    let renderer = Renderer::of(&scene, input.look.seconds())?;
    if let Some(omissions) = renderer.omissions() {
        warn(omissions);
    }

    // Draw the frames, and save the last if that is asked for.
    let [width, height] = input.look.pixels();
    let mut frame = Frame::try_new([width, height])?;
    let mut times = time_orbit(&renderer, &mut frame, *frames).map_err(|error| error.in_file(&input.file))?;
    if let Some(path) = last_frame {
        destination::save_picture(&frame, still_format(format.as_deref(), path)?, path)?;
    }

    // Sum the times up. There is at least one, since `--frames` cannot be 0.
    times.sort_by(f64::total_cmp);
    let instruction_set = simd::chosen().name;
    Ok(Report {
        median_ms: median(&times),
        min_ms: times[0],
        max_ms: times[times.len() - 1],
        frames: *frames,
        width,
        height,
        triangles: renderer.scene.triangles(),
        threads: rayon::current_num_threads(),
        simd: instruction_set.to_string(),
    })
}

/// The milliseconds that each frame of one orbit takes. The last is left in `frame`.
fn time_orbit(renderer: &Renderer, frame: &mut Frame, frames: u32) -> Result<Vec<f64>> {
    // One frame is not measured. It prepares what depends on the scene alone, and warms the caches.
    draw_orbited(renderer, frame, 0.0)?;

    let mut times = Vec::new();
    for number in 0..frames {
        let start = Instant::now();
        draw_orbited(renderer, frame, 360.0 * f64::from(number) / f64::from(frames))?;
        times.push(1000.0 * start.elapsed().as_secs_f64());
    }
    Ok(times)
}

/// Draws the scene at full quality, with its camera taken `degrees` round the vertical through the camera's target.
fn draw_orbited(renderer: &Renderer, frame: &mut Frame, degrees: f64) -> Result<()> {
    let flat = &renderer.scene;
    let aspect = f64::from(frame.width()) / f64::from(frame.height());
    let camera = flat.camera.orbited(&flat.framing, aspect, degrees);
    renderer.draw(&camera, frame, Quality::FULL, &Progress::default())?;
    Ok(())
}

/// The middle of some numbers that are in order. With an even count, it is halfway between the two in the middle. There
/// must be at least one.
fn median(sorted: &[f64]) -> f64 {
    let lower = sorted[(sorted.len() - 1) / 2];
    let upper = sorted[sorted.len() / 2];
    lower.midpoint(upper)
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { median_ms, min_ms, max_ms, frames, width, height, triangles, threads, simd } = self;
        let rate = 1000.0 / median_ms;
        writeln!(
            f,
            "{median_ms:.2} ms a frame ({rate:.0} a second), the median of {frames}, from {min_ms:.2} to {max_ms:.2}"
        )?;
        write!(f, "{width}x{height}, {triangles} triangles, {threads} threads, {simd}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cli::arguments::{Arguments, Command};
    use clap::Parser;

    /// The warning that comes of timing a scene with shadows on some engine.
    fn warning_with(engine: &str) -> Option<String> {
        let line = format!("rasterlab bench builtin:shadows --size 8x8 --frames 1 --engine {engine}");
        let Some(Command::Bench(arguments)) = Arguments::try_parse_from(line.split(' ')).unwrap().command else {
            panic!("`{line}` is not a benchmark");
        };
        let mut warning = None;
        measure(&arguments, |message| warning = Some(message)).unwrap();
        warning
    }

    #[test]
    fn only_a_reference_engine_warns_of_what_it_leaves_out() {
        let warning = warning_with("reference").unwrap();
        assert!(warning.starts_with("the reference rasterizer leaves out: shadows"), "{warning}");
        assert_eq!(warning_with("raster"), None);
    }
}
