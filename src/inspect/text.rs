//! A pixel's history in words, laid out for a fixed-width font.
//!
//! The history is that of one of the pixel's samples. A *fragment* is what one primitive put on that sample, and a
//! [`Place`] is a point on an object, with the terms of its shading.

use super::history::{Corner, Fragment, PixelHistory, Place, Ray};
use crate::error::printable;
use crate::shading::material::SurfaceTerms;
use glam::{DVec4, Vec3};

/// The width of the column of names, in characters.
const NAME_WIDTH: usize = 11;
/// The width of each column of numbers.
const NUMBER_WIDTH: usize = 10;
/// Only so many fragments, and so many rays, are listed.
const MAX_FRAGMENTS: usize = 16;
const MAX_RAYS: usize = 64;

/// A heading and its lines.
pub(crate) struct Chapter {
    pub title: String,
    pub lines: Vec<String>,
}

impl Chapter {
    fn new(title: &str, lines: Vec<String>) -> Self {
        Self { title: title.into(), lines }
    }
}

impl PixelHistory {
    /// The history, in the order of the pipeline. A chapter that would have nothing to say is left out.
    pub fn chapters(&self) -> Vec<Chapter> {
        let mut chapters = Vec::new();
        if !self.fragments.is_empty() {
            chapters.push(Chapter::new(
                "Depth test",
                self.fragments.iter().take(MAX_FRAGMENTS).map(depth_test_line).collect(),
            ));
        }

        // Only the nearest visible fragment is followed through the pipeline.
        let seen = self.fragments.iter().find(|fragment| fragment.visible);
        if let Some(fragment) = seen {
            chapters.push(Chapter::new("Corners", corner_lines(fragment)));
            chapters.push(Chapter::new("Interpolation", interpolation_lines(fragment)));
        }
        if !self.rays.is_empty() {
            chapters
                .push(Chapter::new("Rays", self.rays.iter().take(MAX_RAYS).map(|ray| self.ray_line(ray)).collect()));
        }

        // The point that was shaded is that fragment's, or else the first that a ray met.
        let first_hit = self.rays.iter().find_map(|ray| ray.hit.as_ref());
        if let Some(place) = seen.map(|fragment| &fragment.place).or(first_hit) {
            chapters.push(Chapter::new("Surface", surface_lines(place)));
            chapters.push(Chapter::new("Light", light_lines(place)));
        }
        chapters.push(Chapter::new("Colour", self.color_lines()));
        chapters
    }

    /// One line that gives a ray's kind, its weight in the pixel and what it meets. It is indented by its depth in the
    /// tree.
    fn ray_line(&self, ray: &Ray) -> String {
        let ancestors = std::iter::successors(ray.parent, |&parent| self.rays[parent].parent);
        let indent = "  ".repeat(ancestors.count());
        let kind = format!("{:?}", ray.kind).to_lowercase();
        let end = ray.hit.as_ref().map_or("the background".into(), Place::name);
        format!("{indent}{kind} ×{:.3} meets {end}", ray.weight)
    }

    /// The steps from the sample's light to the pixel's bytes, one to a line.
    fn color_lines(&self) -> Vec<String> {
        let steps = &self.tone_steps;

        // Spell the gamma as JSON does, but without the quotes round a name.
        let gamma = serde_json::to_string(&self.gamma).unwrap_or_default().replace('"', "");
        let mut pixel = bytes_line("pixel", self.color);
        if self.samples > 1 {
            pixel += &format!("  of {} samples", self.samples);
        }
        vec![
            line("sample at", self.sample.to_array()),
            line("linear", steps.linear.to_array()),
            line("in range", steps.exposed.to_array()),
            bytes_line(&format!("gamma {gamma}"), steps.encoded),
            pixel,
        ]
    }
}

impl Place {
    /// What the point is on, in a form that is safe to print.
    pub fn name(&self) -> String {
        printable(&format!("{} `{}`, material `{}`", self.shape, self.object, self.material))
    }
}

/// One line that says whether a fragment won the depth test, at what depth, and which primitive it came from.
fn depth_test_line(fragment: &Fragment) -> String {
    let Fragment { depth, primitive, index, place, .. } = fragment;
    let outcome = if fragment.visible { "seen" } else { "lost" };
    format!("{outcome} depth {depth:.7}  {primitive} {index} of {}", place.name())
}

/// The three corners in each space, with the step that leads from one space to the next.
fn corner_lines(fragment: &Fragment) -> Vec<String> {
    let corners = &fragment.corners;
    let mut lines = Vec::new();
    push_corners(&mut lines, "model", corners, |corner| corner.model.to_array());
    push_matrix(&mut lines, "model matrix", &fragment.world_from_model);
    push_corners(&mut lines, "world", corners, |corner| corner.world.to_array());
    push_matrix(&mut lines, "view matrix", &fragment.eye_from_world);
    push_corners(&mut lines, "eye", corners, |corner| corner.eye.to_array());
    push_matrix(&mut lines, "projection matrix", &fragment.clip_from_eye);
    push_corners(&mut lines, "clip", corners, |corner| corner.clip.to_array());
    lines.push("  ÷ w".into());
    push_corners(&mut lines, "normalised", corners, |corner| corner.normalized.to_array());
    push_matrix(&mut lines, "viewport matrix", &fragment.window_from_normalized);
    push_corners(&mut lines, "window", corners, |corner| corner.window.to_array());
    lines
}

/// Adds a line for each corner of a triangle in one space. Only the first has the space's name.
fn push_corners<const N: usize>(
    lines: &mut Vec<String>,
    space: &str,
    corners: &[Corner; 3],
    in_space: fn(&Corner) -> [f64; N],
) {
    for (name, corner) in [space, "", ""].into_iter().zip(corners) {
        lines.push(line(name, in_space(corner)));
    }
}

/// Adds a matrix's name and its four rows, each behind a bar.
fn push_matrix(lines: &mut Vec<String>, name: &str, rows: &[DVec4; 4]) {
    lines.push(format!("  × {name}"));
    for row in rows {
        lines.push(format!("{:>NUMBER_WIDTH$}{}", "|", numbers(row.to_array())));
    }
}

/// Where the sample is in its triangle: its three barycentric weights, its depth, and which side of the triangle is
/// seen.
fn interpolation_lines(fragment: &Fragment) -> Vec<String> {
    let side = if fragment.back_face { "back" } else { "front" };
    vec![
        line("weights", fragment.weights.to_array()),
        line("depth", [fragment.depth]),
        format!("{:<NAME_WIDTH$}{side:>NUMBER_WIDTH$}", "side"),
    ]
}

/// What is known of a point before it is lit: its position, normal and place in the texture.
fn surface_lines(place: &Place) -> Vec<String> {
    let terms = &place.terms;
    let mut lines = vec![
        line("position", place.position.to_array()),
        line("normal", terms.normal.to_array()),
        line("u, v", terms.uv.to_array()),
    ];
    if let Some(level) = terms.mip_level {
        lines.push(line("mip level", [level]));
    }
    if let Some(texel) = terms.texel {
        lines.push(line("texel", texel.to_array()));
    }
    if let Some(parameters) = &terms.metallic_roughness {
        lines.extend(parameter_lines(parameters));
    }
    lines
}

/// The parameters of a metallic-roughness material at a point. Those that have no effect there are left out.
fn parameter_lines(parameters: &SurfaceTerms) -> Vec<String> {
    let mut lines = vec![
        line("base colour", parameters.base_color.to_array()),
        line("metallic", [parameters.metallic]),
        line("roughness", [parameters.roughness]),
    ];
    if parameters.occlusion < 1.0 {
        lines.push(line("occlusion", [parameters.occlusion]));
    }
    if parameters.transmission > 0.0 {
        lines.push(line("transmits", [parameters.transmission]));
    }
    if parameters.clearcoat > 0.0 {
        lines.push(line("clear coat", [parameters.clearcoat]));
    }
    if parameters.sheen != Vec3::ZERO {
        lines.push(line("sheen", parameters.sheen.to_array()));
    }
    if parameters.emission != Vec3::ZERO {
        lines.push(line("emission", parameters.emission.to_array()));
    }
    lines
}

/// The terms of the lighting equation at a point: the ambient light, each light's share, and the sums. For a light, k
/// is the share that distance and a spot's cone leave. The share that shadows leave is given only if they take some,
/// and the surface faces the light.
fn light_lines(place: &Place) -> Vec<String> {
    let terms = &place.terms;
    let mut lines = vec![line("ambient", terms.ambient.to_array())];
    if let Some(mirrored) = terms.mirrored {
        lines.push(line("mirrored", mirrored.to_array()));
    }
    for (index, light) in terms.lights.iter().enumerate() {
        let mut heading = format!("light {index}: n·l {:.4}, k {:.4}", light.n_dot_l, light.k);
        if light.n_dot_l > 0.0 && light.unshadowed != Vec3::ONE {
            heading += &format!(", unshadowed {:.2}", light.unshadowed.max_element());
        }
        lines.push(heading);
        lines.push(line("  diffuse", light.diffuse.to_array()));
        lines.push(line("  specular", light.specular.to_array()));
    }

    // The *body* is the emitted, ambient and diffuse light together, and the *shine* is the sum of the highlights.
    lines.push(line("body", terms.diffuse.to_array()));
    lines.push(line("shine", terms.specular.to_array()));
    lines.push(line("colour", terms.color.to_array()));
    if terms.alpha < 1.0 {
        lines.push(line("alpha", [terms.alpha]));
    }
    lines
}

/// A name and some numbers, in columns.
fn line<T: Into<f64>>(name: &str, values: impl IntoIterator<Item = T>) -> String {
    format!("{name:<NAME_WIDTH$}{}", numbers(values))
}

/// A name and the three bytes of a colour, in the same columns.
fn bytes_line(name: &str, [r, g, b]: [u8; 3]) -> String {
    format!("{name:<NAME_WIDTH$}{r:>NUMBER_WIDTH$}{g:>NUMBER_WIDTH$}{b:>NUMBER_WIDTH$}")
}

/// Some numbers, each in its column.
fn numbers<T: Into<f64>>(values: impl IntoIterator<Item = T>) -> String {
    values.into_iter().map(|value| number(value.into())).collect()
}

/// A number with as many digits as its column has room for. One that is very large or very small is written with an
/// exponent.
fn number(value: f64) -> String {
    match value.abs() {
        // This is only rounding.
        ..1e-12 => format!("{:>NUMBER_WIDTH$.4}", 0.0),
        1e-3..100.0 => format!("{value:>NUMBER_WIDTH$.4}"),
        100.0..1e5 => format!("{value:>NUMBER_WIDTH$.2}"),
        _ => format!("{value:>NUMBER_WIDTH$.2e}"),
    }
}
