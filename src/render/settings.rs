//! What one *pass* is to draw. A pass is one run of an engine over a whole view, and a picture may take several.
//!
//! *Render space* has the world's axes, and an origin near the scene. A *draft* is a quick picture with one sample in
//! each pixel, and its *coarseness* is how many times it will be enlarged. *False colours* show depth, normals or the
//! like in place of light.

use super::layout::Viewport;
use super::quality::Quality;
use crate::color::Gamma;
use crate::error::Result;
use crate::film::{EyeDome, Film, Matte, Outline, Tone};
use crate::scene::options::{Channel, Engine, Overflow, Reconstruction, Wireframe};
use crate::scene::{FlatScene, Options, View};

/// An outline is this many times as wide as a line, but only for lines up to the next width.
const OUTLINE_FACTOR: f64 = 1.5;
const WIDEST_OUTLINED_LINE: f64 = 4.0;
/// A pass that only helps another has at most this many pixels along a side.
const LONGEST_HELPER_SIDE: u32 = 2048;

/// What a pass is for, which decides what it leaves out.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// It is the picture itself, and has everything.
    Picture,
    /// It is a face of the cube map for the material with this index, and leaves out what has that.
    Capture(u32),
    /// It is what shows through glass, and leaves the glass out.
    Backdrop,
    /// It finds the depths of the objects' faces, for ambient occlusion, and so it is always the rasterizer's.
    Depth,
}

/// What a pass is to draw.
#[derive(Clone, Copy)]
pub(super) struct PassSettings {
    /// The camera's matrices, which start from render space.
    pub view: View,
    /// The view that lights follow. It differs from the other only when a cube map of the surroundings is taken.
    pub lit_from: View,
    /// The width and the height of the picture, in pixels.
    pub size: [u32; 2],
    pub film: Film,
    pub quality: Quality,
    pub purpose: Purpose,
}

impl PassSettings {
    /// The settings for an ordinary picture of a viewport. It fails if the camera is not a valid one.
    pub fn new(scene: &FlatScene, viewport: &Viewport, quality: Quality) -> Result<Self> {
        let view = viewport.view(scene)?.measured_from(scene.origin);
        let film = film_for(&scene.options, &view, quality, viewport.size[1]);
        Ok(Self { view, lit_from: view, size: viewport.size, film, quality, purpose: Purpose::Picture })
    }

    /// The settings for a pass of the same view that helps this one. It keeps the light as it finds it, with no
    /// exposure and no matte, and a very large picture is made smaller.
    pub fn helper(&self, purpose: Purpose) -> Self {
        let [width, height] = self.size;
        let reduction = width.max(height).div_ceil(LONGEST_HELPER_SIDE);
        let film = Film { tone: Tone { exposure: 1.0, ..self.film.tone }, eye_dome: None, matte: None, ..self.film };
        Self { size: self.size.map(|side| side.div_ceil(reduction)), film, purpose, ..*self }
    }
}

/// Whether the picture shows a stage of the engine in place of the colour.
pub(super) fn shows_false_color(options: &Options) -> bool {
    options.show != Channel::Color && matches!(options.engine, Engine::Raster | Engine::Trace)
}

/// Whether the picture shows surfaces in their own colours, and not only lines or false colours.
pub(super) fn shows_shaded_surfaces(options: &Options) -> bool {
    matches!(options.wireframe, Wireframe::Off | Wireframe::Over) && !shows_false_color(options)
}

/// The film that the options ask for, for a picture of a view that has some `height` in pixels. A draft has one sample
/// in each pixel, and no filter.
fn film_for(options: &Options, view: &View, quality: Quality, height: u32) -> Film {
    // A pixel's samples lie on a square grid, whose side is the root of their number.
    let mut film = Film {
        grid: if quality.draft { 1 } else { options.samples.isqrt() as usize },
        filter: if quality.draft { Reconstruction::Box } else { options.filter },
        tone: Tone {
            exposure: options.exposure as f32,
            overflow: options.overflow,
            gamma: options.gamma,
            transparent: options.transparent,
        },
        outline: None,
        eye_dome: None,
        matte: None,
    };

    if shows_false_color(options) {
        // False colours are numbers, to be read off the picture as they are.
        film.tone = Tone { exposure: 1.0, overflow: Overflow::Clamp, gamma: Gamma::None, ..film.tone };
    } else if options.has_outline() {
        // The width goes from pixels of the enlarged picture to samples of this one, and is at least one sample.
        let pixels = OUTLINE_FACTOR * options.line_width.min(WIDEST_OUTLINED_LINE);
        let samples = pixels * film.grid as f64 / f64::from(quality.coarseness);
        let color = options.line_color.linear(options.gamma);
        film.outline = Some(Outline { color, width: samples.round().max(1.0) as usize });
    }

    // The neighbours of eye-dome lighting are a pixel away.
    if options.eye_dome && !shows_false_color(options) {
        film.eye_dome = Some(EyeDome::new(view, f64::from(height) * film.grid as f64, film.grid));
    }

    // Neutral tone mapping must not change the background's gradient.
    if film.tone.overflow == Overflow::Neutral && !options.transparent && !options.has_visible_environment() {
        film.matte = Some(Matte {
            top: options.background_top.unwrap_or(options.background).linear(options.gamma),
            bottom: options.background.linear(options.gamma),
            height: height as f32 * film.grid as f32,
        });
    }
    film
}
