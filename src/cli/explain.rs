//! `rasterlab explain`: how one pixel got its colour.

use super::arguments::Explain;
use super::failure::{Failure, Outcome};
use super::terminal::print;
use crate::error::Error;
use crate::progress::Progress;
use crate::render::Renderer;

/// Draws the picture, and prints the history of one of its pixels as text or as JSON.
pub(super) fn run(arguments: &Explain) -> Outcome {
    let Explain { input, pixel, json } = arguments;
    let [x, y] = *pixel;
    let [width, height] = input.look.pixels();
    if x >= width || y >= height {
        return Err(Failure::usage(format!("pixel {x},{y} is outside a picture of {width}x{height}")));
    }

    // A filter or a halftone lets other pixels affect this one, so its final colour comes from the whole picture.
    let scene = input.open()?;
    let renderer = Renderer::of(&scene, input.look.seconds())?;
    let camera = &renderer.scene.camera;
    let picture = renderer.picture(camera, [width, height], &Progress::default())?;
    let color = picture.row(y)[x as usize];

    // Work the pixel out again, step by step. The scene graph is needed to name the object that is seen there.
    let history = renderer.explain(&scene.world.root, camera, [width, height], *pixel, color)?;

    if *json {
        return print(serde_json::to_string_pretty(&history).map_err(Error::new)?);
    }

    // As text, the history is a list of chapters, each a title with some lines under it.
    print(format!("Pixel {x},{y}"))?;
    for chapter in history.chapters() {
        print(format!("\n{}\n  {}", chapter.title, chapter.lines.join("\n  ")))?;
    }
    Ok(())
}
