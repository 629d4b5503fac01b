//! Frame times beside llvmpipe's, and what threads, gamma and the vector width do to them.

use super::scenes::Case;
use super::{Outcome, llvmpipe, median};
use rasterlab::Frame;
use std::path::Path;
use std::process::Command;

pub const SIZE: [u32; 2] = [1920, 1080];
pub const FRAMES: u32 = 24;
/// The renderers take turns so many times, so that a busy moment of the machine falls on both.
const ROUNDS: usize = 3;

/// The median milliseconds a frame.
pub fn bench(scene: &Path, options: &[&str], simd: Option<&str>) -> Outcome<f64> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rasterlab"));
    command.arg("bench").arg(scene).args(["--json", "--frames", &FRAMES.to_string()]).args(options);
    let output = command.envs(simd.map(|level| ("RASTERLAB_SIMD", level))).output()?;
    let report = serde_json::from_slice::<serde_json::Value>(&output.stdout).unwrap_or_default();
    Ok(report["median_ms"].as_f64().ok_or_else(|| String::from_utf8_lossy(&output.stderr).into_owned())?)
}

/// Of the pixels that either picture draws, the share that differ by more than eight levels.
fn unlike(a: &Frame, b: &Frame) -> f64 {
    let pairs = a.pixels().iter().zip(b.pixels()).map(|(a, b)| [a, b].map(|pixel| pixel.to_vec4().truncate()));
    let drawn = pairs.filter(|[a, b]| (a + b).max_element() > 0.0);
    drawn.clone().filter(|[a, b]| !a.abs_diff_eq(*b, 8.0 / 255.0)).count() as f64 / drawn.count() as f64
}

pub fn table(folder: &Path) -> Outcome {
    println!(
        "| Scene | llvmpipe, ms | rasterlab, ms | Times as fast | With AVX2 only | Gain from all cores | Cost of sRGB | Pixels unlike |"
    );
    println!("| --- |{}", " ---: |".repeat(7));
    let (size, last) = (format!("{}x{}", SIZE[0], SIZE[1]), folder.join("last.png"));
    let mut ratios = Vec::new();
    for case in Case::all() {
        let (scene, mut times, mut difference) = (case.save(folder)?, [const { Vec::new() }; 5], 0.0);
        let ours = |options: &[&str], simd| bench(&scene, &[&["--size", &size], options].concat(), simd);
        for _ in 0..ROUNDS {
            let (peer, picture) = llvmpipe::orbit(&case)?;
            let round = [
                peer,
                ours(&["--last-frame", &last.to_string_lossy()], None)?,
                ours(&["--set", "render.gamma=srgb"], None)?,
                ours(&["--threads", "1"], None)?,
                ours(&[], Some("avx2"))?,
            ];
            times.iter_mut().zip(round).for_each(|(times, time)| times.push(time));
            difference = 100.0 * unlike(&picture, &Frame::open(&last)?);
        }
        let [peer, ours, srgb, alone, narrow] = times.map(median);
        let (ratio, narrow, gain, cost) = (peer / ours, peer / narrow, alone / ours, 100.0 * (srgb / ours - 1.0));
        println!(
            "| {} | {peer:.1} | {ours:.1} | {ratio:.1} | {narrow:.1} | {gain:.2} | {cost:.0}% | {difference:.2}% |",
            case.name
        );
        ratios.push([ratio, narrow]);
    }
    let [all, narrow] =
        [0, 1].map(|i| ratios.iter().map(|ratio| ratio[i]).product::<f64>().powf(1.0 / ratios.len() as f64));
    println!("| geometric mean | | | {all:.1} | {narrow:.1} | | | |");
    Ok(())
}
