//! One colour in every model, and the CIE chromaticity diagram with a gamut.
//!
//! A *lesson* is the steps that are shown for one *method*, which a button chooses. They are drawn as [`Mark`]s on the
//! *board*, a grid whose unit is the *cell*, with y up. A *handle* is a point that the user can drag there, and a
//! *knob* is a slider. A *chromaticity* is a colour without its brightness: (x, y) = (X, Y) / (X + Y + Z).

use crate::canvas::Canvas;
use crate::canvas::outline::rectangle;
use crate::color::Gamma;
use crate::color::models::{Cmyk, Model, linear_rgb_from_xyz};
use crate::frame::{Frame, Rgba};
use crate::lab::lesson::{Lesson, Step};
use crate::lab::mark::{BLUE, GREY, Mark, WHITE};
use crate::lab::notation::number;
use crate::lab::topic::{Handle, Inputs, Knob, Snap, Topic};
use glam::{DVec2, Vec3, dvec2};
use std::ops::RangeInclusive;
use std::sync::LazyLock;

pub(super) const TOPIC: Topic = Topic {
    name: "colour",
    title: "Colour models",
    source: "color/models.rs",
    methods: &["sRGB gamut", "Display P3 beside it"],
    handles: &[Handle::new("colour", 11.4, 10.9)],
    snap: Snap::MultiplesOf(0.05),
    knobs: &[Knob { name: "brightness", min: 0.0, max: 1.0, start: 1.0, step: 0.01 }],
    teach,
};

#[derive(Clone, Copy, PartialEq)]
enum Method {
    SrgbAlone,
    WithDisplayP3,
}

/// What each of the topic's buttons chooses.
const METHODS: [Method; TOPIC.methods.len()] = [Method::SrgbAlone, Method::WithDisplayP3];

/// The table has room for the four values of CMYK.
const COLUMNS: [&str; 5] = ["model", "1st", "2nd", "3rd", "4th"];

/// Light of a single wavelength.
struct SpectralColor {
    nanometres: u32,
    chromaticity: DVec2,
}

const fn spectral(nanometres: u32, x: f64, y: f64) -> SpectralColor {
    SpectralColor { nanometres, chromaticity: dvec2(x, y) }
}

/// The spectral locus of the CIE's 1931 observer. Every colour is a mixture of these, and so lies inside it.
const LOCUS: [SpectralColor; 28] = [
    spectral(380, 0.1741, 0.0050),
    spectral(430, 0.1689, 0.0069),
    spectral(450, 0.1566, 0.0177),
    spectral(460, 0.1440, 0.0297),
    spectral(470, 0.1241, 0.0578),
    spectral(475, 0.1096, 0.0868),
    spectral(480, 0.0913, 0.1327),
    spectral(485, 0.0687, 0.2007),
    spectral(490, 0.0454, 0.2950),
    spectral(495, 0.0235, 0.4127),
    spectral(500, 0.0082, 0.5384),
    spectral(505, 0.0039, 0.6548),
    spectral(510, 0.0139, 0.7502),
    spectral(515, 0.0389, 0.8120),
    spectral(520, 0.0743, 0.8338),
    spectral(525, 0.1142, 0.8262),
    spectral(530, 0.1547, 0.8059),
    spectral(540, 0.2296, 0.7543),
    spectral(550, 0.3016, 0.6923),
    spectral(560, 0.3731, 0.6245),
    spectral(570, 0.4441, 0.5547),
    spectral(580, 0.5125, 0.4866),
    spectral(590, 0.5752, 0.4242),
    spectral(600, 0.6270, 0.3725),
    spectral(610, 0.6658, 0.3340),
    spectral(620, 0.6915, 0.3083),
    spectral(640, 0.7190, 0.2809),
    spectral(700, 0.7347, 0.2653),
];
/// The chromaticities of the red, green and blue of a Display P3 screen.
const DISPLAY_P3: [DVec2; 3] = [dvec2(0.680, 0.320), dvec2(0.265, 0.690), dvec2(0.150, 0.060)];

/// The place on the board of the diagram's origin.
const DIAGRAM_ORIGIN: DVec2 = dvec2(2.0, 1.5);
/// The length on the board of 1 in x or y.
const CELLS_PER_UNIT: f64 = 22.0;
/// The diagram's picture reaches from 0 to this in both x and y.
const DIAGRAM_EXTENT: f64 = 0.9;
/// The number of pixels along a side of that picture.
const DIAGRAM_PIXELS: u32 = 400;
/// Colours that the screen cannot show are dimmed by this factor.
const OUT_OF_GAMUT_DIMMING: f32 = 0.6;
/// The wavelengths in this range are labelled, at these intervals. Outside it they crowd together.
const LABELLED_NANOMETRES: RangeInclusive<u32> = 460..=620;
const LABEL_INTERVAL: u32 = 20;
/// The handle counts as no nearer to an axis than this, since a chromaticity is never negative.
const MIN_CHROMATICITY: DVec2 = DVec2::splat(1e-3);

/// The corners of the patch that shows the colour.
const SWATCH: [DVec2; 2] = [dvec2(22.0, 15.0), dvec2(31.0, 21.0)];
/// The lower left corner of the first bar, which stands for a model's first value.
const FIRST_BAR: DVec2 = dvec2(22.0, 6.0);
/// The distance from one bar to the next, in cells.
const BAR_SPACING: f64 = 2.3;
/// The size of a bar whose value is 1.
const FULL_BAR: DVec2 = dvec2(1.8, 7.0);
/// The way from the lower left corner of a bar to its letter.
const TO_BAR_LETTER: DVec2 = dvec2(0.6, 7.8);

/// What a screen shows for a chromaticity.
struct ScreenColor {
    /// The colour in sRGB, encoded, with each channel from 0 to 1.
    rgb: Vec3,
    /// Whether the screen has that chromaticity. If not, a primary that would be negative is left out.
    is_in_gamut: bool,
}

impl ScreenColor {
    /// Finds the colour whose strongest primary gives `brightness` of its full light.
    fn new(chromaticity: DVec2, brightness: f32) -> Self {
        // x, y and z sum to 1, and are in proportion to X, Y and Z. `linear` is how much of the screen's red, green and
        // blue light would match them. One of those amounts is negative if the screen cannot.
        let z = 1.0 - chromaticity.x - chromaticity.y;
        let linear = linear_rgb_from_xyz(chromaticity.extend(z).as_vec3());

        // Scale the strongest primary to 1, dim all three, and encode them for the screen.
        let brightest = linear / linear.max_element();
        let rgb = brightest.map(|channel| Gamma::Srgb.encode(channel * brightness));
        Self { rgb, is_in_gamut: linear.min_element() >= 0.0 }
    }
}

/// Makes the lesson for the colour whose chromaticity is at the handle and whose brightness the knob sets. Each step
/// gives that same colour in another model.
fn teach(inputs: &Inputs) -> Lesson {
    let [handle] = inputs.handle_points();
    let [brightness] = inputs.knob_values();
    // The handle is on the diagram, so undo what `on_diagram` does.
    let chromaticity = ((handle - DIAGRAM_ORIGIN) / CELLS_PER_UNIT).max(MIN_CHROMATICITY);
    let color = ScreenColor::new(chromaticity, brightness as f32);

    // Each model is a step, and CMYK follows the model that it grows from.
    let mut steps = Vec::new();
    for model in Model::ALL {
        steps.push(explain_model(model, color.rgb));
        if model == Model::Cmy {
            steps.push(explain_cmyk(color.rgb));
        }
    }
    if !color.is_in_gamut {
        for step in &mut steps {
            step.sentence += " This chromaticity is outside the screen's triangle, so a primary that would be \
                              negative is left out.";
        }
    }

    // The guides, which are there at every step, are the diagram and a patch of the colour.
    let [swatch_min, swatch_max] = SWATCH;
    let mut guides = diagram_marks(METHODS[inputs.method]);
    guides.push(Mark::fill(rectangle(swatch_min, swatch_max), color.rgb.into()));
    Lesson { columns: COLUMNS.to_vec(), steps, guides, ..Lesson::default() }
}

/// The step that converts `rgb` to one colour model, and shows its three components as a row of the table and as bars.
fn explain_model(model: Model, rgb: Vec3) -> Step {
    let sentence = match model {
        Model::Rgb => "A screen adds red, green and blue light.",
        Model::Cmy => "Cyan, magenta and yellow inks take red, green and blue away from white.",
        Model::Hsv => "Hue goes round the colour hexagon; the value is the largest of R, G and B.",
        Model::Hsi => "Hue is an angle about the grey axis; the intensity is the mean of R, G and B.",
        Model::Yiq => "NTSC sends the luma Y = 0.299 R + 0.587 G + 0.114 B, and two colour differences.",
        Model::Yuv => "PAL has the same luma, with U and V in proportion to B − Y and R − Y.",
        Model::Xyz => {
            "The CIE's primaries, from linear light. Every visible colour has positive amounts, and Y is luminance."
        }
        Model::Xyy => "x and y are X and Y as shares of the sum: the place on this diagram.",
    };

    // A hue runs to 360, so its bar is scaled down.
    let values = model.of_rgb(rgb);
    let mut heights = values;
    if matches!(model, Model::Hsv | Model::Hsi) {
        heights.x /= 360.0;
    }

    let row = table_row(model.name(), &values.to_array());
    let shown = bars(model.name(), &heights.to_array());
    Step { row, sentence: sentence.into(), kept: Vec::new(), shown }
}

/// The step that converts `rgb` to CMYK. It is apart from the other models because it has four values.
fn explain_cmyk(rgb: Vec3) -> Step {
    let Cmyk { cyan, magenta, yellow, black } = Cmyk::from_rgb(rgb);
    let values = [cyan, magenta, yellow, black];
    let sentence = "Black ink takes over what the three inks have in common.".into();
    Step { row: table_row("CMYK", &values), sentence, kept: Vec::new(), shown: bars("CMYK", &values) }
}

/// Returns a model's name and values, with a blank for a value that it lacks.
fn table_row(name: &str, values: &[f32]) -> Vec<String> {
    let mut row = vec![name.to_owned()];
    row.extend(values.iter().map(|&value| number(value)));
    row.resize(COLUMNS.len(), String::new());
    row
}

/// Draws a bar for each of a model's values, under a letter of its name. The bar of a negative value hangs down.
fn bars(name: &str, heights: &[f32]) -> Vec<Mark> {
    let mut marks = Vec::new();
    for (index, letter) in name.chars().enumerate() {
        let corner = FIRST_BAR + dvec2(BAR_SPACING * index as f64, 0.0);
        let size = FULL_BAR * dvec2(1.0, heights[index].into());
        marks.push(Mark::fill(rectangle(corner, corner + size), BLUE));
        marks.push(Mark::text(corner + TO_BAR_LETTER, letter, WHITE));
    }
    marks
}

/// Returns the place on the board of a chromaticity.
fn on_diagram(chromaticity: DVec2) -> DVec2 {
    DIAGRAM_ORIGIN + chromaticity * CELLS_PER_UNIT
}

/// Draws the chromaticity diagram, with its gamuts, labels and axes.
fn diagram_marks(method: Method) -> Vec<Mark> {
    /// A label stands a cell outside the locus, on the line from about here, where white is.
    const MIDDLE: DVec2 = DVec2::splat(0.33);
    /// The way from the middle of a label to the start of its baseline.
    const TO_LABEL_START: DVec2 = dvec2(-0.5, -0.2);
    /// The picture never changes, so it is drawn once.
    static PICTURE: LazyLock<Frame> = LazyLock::new(draw_diagram);

    let far_corner = on_diagram(DVec2::splat(DIAGRAM_EXTENT));
    let mut marks = vec![Mark::picture(PICTURE.clone(), [DIAGRAM_ORIGIN, far_corner])];

    // A screen's gamut is the triangle between its three primaries. Those of sRGB are the unit vectors of RGB, and the
    // first two values of xyY are the chromaticity.
    let srgb = Vec3::AXES.map(|primary| Model::Xyy.of_rgb(primary).truncate().as_dvec2());
    marks.push(Mark::outline(&srgb.map(on_diagram), WHITE));
    if method == Method::WithDisplayP3 {
        marks.push(Mark::dashed_outline(&DISPLAY_P3.map(on_diagram), WHITE));
    }

    // Label some of the wavelengths.
    for SpectralColor { nanometres, chromaticity } in LOCUS {
        if LABELLED_NANOMETRES.contains(&nanometres) && nanometres.is_multiple_of(LABEL_INTERVAL) {
            let outward = (chromaticity - MIDDLE).normalize();
            let start = on_diagram(chromaticity) + outward + TO_LABEL_START;
            marks.push(Mark::text(start, nanometres.to_string(), WHITE));
        }
    }

    // Draw and name the axes.
    let axes = [dvec2(0.0, 0.9), DVec2::ZERO, dvec2(0.8, 0.0)];
    marks.push(Mark::line(axes.map(on_diagram), GREY, 1.0));
    marks.push(Mark::text(on_diagram(dvec2(0.81, -0.01)), "x", WHITE));
    marks.push(Mark::text(on_diagram(dvec2(-0.04, 0.89)), "y", WHITE));
    marks
}

/// Draws the horseshoe of all visible chromaticities, on a transparent background.
fn draw_diagram() -> Frame {
    // Fill the locus in white on black, to find how much of each pixel lies inside it. `set_window` makes the canvas
    // take chromaticities, with y up, and a smooth canvas paints each pixel by how much of it is covered.
    let mut frame = Frame::new(DIAGRAM_PIXELS, DIAGRAM_PIXELS);
    let mut canvas = Canvas::new(&mut frame);
    canvas.set_window(DVec2::ZERO, DVec2::splat(DIAGRAM_EXTENT));
    canvas.set_smooth(true);
    canvas.fill_polygon(&LOCUS.map(|color| color.chromaticity), Rgba::WHITE);

    // Give each pixel its colour, with that coverage as its alpha.
    let side = f64::from(DIAGRAM_PIXELS);
    for y in 0..DIAGRAM_PIXELS {
        for (x, pixel) in frame.row_mut(y).iter_mut().enumerate() {
            let coverage = pixel.r();
            if coverage == 0 {
                *pixel = Rgba::TRANSPARENT;
                continue;
            }
            // The pixel's centre gives its chromaticity. The picture's rows run down, and the diagram's y runs up.
            let from_lower_left = dvec2(x as f64 + 0.5, side - (f64::from(y) + 0.5));
            let color = ScreenColor::new(from_lower_left * DIAGRAM_EXTENT / side, 1.0);
            let dimming = if color.is_in_gamut { 1.0 } else { OUT_OF_GAMUT_DIMMING };
            *pixel = Rgba::from(color.rgb * dimming).with_alpha(coverage);
        }
    }
    frame
}
