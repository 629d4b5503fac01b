//! Shading, by what it makes of whole pictures.

mod environment;
mod film;
mod light;
mod microfacet;
mod texture;

use crate::frame::{Frame, Rgba};
use crate::scene_file::Scene;
use crate::testing::{FRONT, scene, sheet};
use tempfile::TempDir;

/// A sheet before the front camera, whose material has the given keys.
fn swatch(settings: &str, material: &str) -> Scene {
    let sheet = sheet(0.0);
    scene(settings, &format!("{FRONT}material.m = {{ {material} }}\nobject = [{{ {sheet}, material = 'm' }}]"))
}

/// Saves a picture where a scene can name it, and returns its name in quotes. Row 0 is the top one.
fn picture(folder: &TempDir, name: &str, [width, height]: [u32; 2], color: impl Fn(u32, u32) -> Rgba) -> String {
    let mut frame = Frame::new(width, height);
    for y in 0..height {
        for (x, pixel) in (0..).zip(frame.row_mut(y)) {
            *pixel = color(x, y);
        }
    }
    let path = folder.path().join(name).with_extension("png");
    frame.save(&path).unwrap();
    format!("'{}'", path.display())
}
