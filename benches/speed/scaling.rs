//! How time and memory grow with triangles, instances and pixels.

use super::scenes::Case;
use super::{Outcome, frames};
use rasterlab::Scene;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

/// Peak memory belongs to a process, so each row is measured by the benchmark running itself with this argument.
pub const CHILD: &str = "measure";

pub fn child(file: &Path, width: u32, height: u32) -> Outcome {
    let start = Instant::now();
    let scene = Scene::open(file)?;
    let loaded = start.elapsed().as_secs_f64();
    std::hint::black_box(scene.render(width, height)?);
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kibibytes =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim_end_matches("kB").trim().parse::<u64>().ok());
    let peak = kibibytes.map_or("needs Linux".into(), |size| (size / 1024).to_string());
    print!("{loaded:.2} | {:.2} | {peak}", start.elapsed().as_secs_f64() - loaded);
    Ok(())
}

fn row(name: &str, file: &Path, [width, height]: [u32; 2], orbits: bool) -> Outcome {
    let output = Command::new(std::env::current_exe()?)
        .arg(CHILD)
        .arg(file)
        .args([width.to_string(), height.to_string()])
        .output()?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    let frame = orbits.then(|| frames::bench(file, &["--size", &format!("{width}x{height}")], None)).transpose()?;
    let frame = frame.map_or(String::new(), |time| format!("{time:.1}"));
    println!("| {name} | {width}×{height} | {} | {frame} |", String::from_utf8_lossy(&output.stdout));
    Ok(())
}

pub fn table(folder: &Path) -> Outcome {
    println!(
        "| Scene | Picture | Loading, s | First frame, s | Peak, MiB | Later frames, ms |\n| --- |{}",
        " ---: |".repeat(5)
    );
    for millions in [1, 3, 10] {
        row(
            &format!("{millions} million triangles"),
            &Case::single("", millions * 1_000_000).save(folder)?,
            frames::SIZE,
            true,
        )?;
    }
    let scene = Case { phong: true, ..Case::single("", 70_000) }.save(folder)?;
    for size in [frames::SIZE, [6072, 3415]] {
        row("70,000 triangles", &scene, size, true)?;
    }
    std::fs::write(&scene, std::fs::read_to_string(&scene)?.replace("samples = 1,", "samples = 16,"))?;
    row("the same at 16 samples", &scene, [8192, 8192], false)?;
    let copies = |count, step| format!("repeat = {{ count = {count}, transform = [{{ translate = {step} }}] }}");
    let [a, b, c] = [copies(50, "[3, 0, 0]"), copies(40, "[0, 3, 0]"), copies(50, "[0, 0, 3]")];
    let lattice = format!(
        "render.samples = 1\nobject = [{{ {a}, children = [{{ {b}, children = [{{ {c}, shape = 'torus', segments = 16 }}] }}] }}]"
    );
    std::fs::write(&scene, lattice)?;
    row("100,000 instances of a torus", &scene, frames::SIZE, true)
}
