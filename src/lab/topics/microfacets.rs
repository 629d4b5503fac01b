//! A microfacet lobe: how much of one light a rough surface sends in each direction, factor by factor.
//!
//! The surface is seen from the side, and each step looks at it from another direction v. The light comes from l, and h
//! is half way between the two. The numbers come from the very kernels that shade a picture.
//!
//! A *lesson* is the steps that are shown for one *method*, which a button chooses. They are drawn as [`Mark`]s on the
//! *board*, a grid whose unit is the *cell*, with y up. A *handle* is a point that the user can drag there, and a
//! *knob* is a slider. The width of a line and the radius of a dot are in points of the screen.

use crate::lab::lesson::{Lesson, Step};
use crate::lab::mark::{BLUE, BOARD, GREEN, GREY, Mark, ORANGE, WHITE};
use crate::lab::notation::number;
use crate::lab::topic::{Handle, Inputs, Knob, Snap, Topic};
use crate::random::Random;
use crate::shading::material::microfacet::{ggx_distribution, schlick_weight, smith_visibility};
use crate::simd::*;
use glam::{DVec2, Vec3, dvec2};

pub(super) const TOPIC: Topic = Topic {
    name: "microfacets",
    title: "Microfacets",
    source: "shading/material/microfacet.rs",
    methods: &["The whole lobe", "D: facets", "G: shadows", "F: Fresnel"],
    handles: &[Handle::new("light", 7.0, 16.0)],
    snap: Snap::MultiplesOf(0.5),
    knobs: &[
        Knob { name: "roughness", min: 0.2, max: 1.0, start: 0.5, step: 0.05 },
        Knob { name: "F head on", min: 0.02, max: 1.0, start: 0.04, step: 0.02 },
    ],
    teach,
};

/// The quantity that is plotted.
#[derive(Clone, Copy)]
enum Method {
    Whole,
    Distribution,
    Shadowing,
    Fresnel,
}

/// What each of the topic's buttons chooses.
const METHODS: [Method; TOPIC.methods.len()] =
    [Method::Whole, Method::Distribution, Method::Shadowing, Method::Fresnel];

/// The point of the surface that is lit.
const POINT: DVec2 = dvec2(16.0, 4.0);
/// The greatest value of a plot is this many cells from that point, and the arrows are as long as the next.
const PLOT_RADIUS: f64 = 13.0;
const ARROW_LENGTH: f64 = 14.5;
/// The viewer goes from this many degrees left of the normal to as many right of it, in steps of the next. The light is
/// held within the same angle.
const WIDEST_ANGLE: i32 = 88;
const ANGLE_STEP: usize = 4;
/// The facets that are drawn are each this many cells wide.
const FACET_WIDTH: f64 = 0.5;

/// The factors of the BRDF, for one direction of the light and one of the viewer.
struct Factors {
    /// D: how many facets mirror the one into the other.
    distribution: f64,
    /// G: the share of those that both the light and the viewer can see.
    shadowing: f64,
    /// F: the share of the light that each reflects.
    fresnel: f64,
    /// BRDF · (n·l): the radiance that leaves, for a light of strength 1.
    reflected: f64,
}

impl Factors {
    /// `to_light` and `to_viewer` are unit directions on the board, whose y is the normal. `head_on` is F₀.
    #[simd]
    fn new<S: Simd>(simd: S, to_light: DVec2, to_viewer: DVec2, roughness: f64, head_on: f64) -> Self {
        // The kernels work on sixteen points at once. All get the same here, and the first is read.
        let l = Vec3s::splat(simd, to_light.as_vec2().extend(0.0));
        let v = Vec3s::splat(simd, to_viewer.as_vec2().extend(0.0));
        let h = (l + v).normalize();
        let alpha = splat(simd, (roughness * roughness) as f32);

        let distribution = f64::from(ggx_distribution(Vec3s::splat(simd, Vec3::Y), h, alpha)[0]);
        let fresnel = head_on + (1.0 - head_on) * f64::from(schlick_weight(v.dot(h))[0]);

        // The kernel has divided G by 4 (n·l)(n·v) already.
        let visibility = f64::from(smith_visibility(l.y, v.y, alpha)[0]);
        let shadowing = visibility * 4.0 * to_light.y * to_viewer.y;
        Self { distribution, shadowing, fresnel, reflected: distribution * visibility * fresnel * to_light.y }
    }

    /// The one that a method plots.
    fn plotted(&self, method: Method) -> f64 {
        match method {
            Method::Whole => self.reflected,
            Method::Distribution => self.distribution,
            Method::Shadowing => self.shadowing,
            Method::Fresnel => self.fresnel,
        }
    }
}

/// The unit direction at so many degrees to the right of the normal.
fn direction_at(degrees: f64) -> DVec2 {
    let (sine, cosine) = degrees.to_radians().sin_cos();
    dvec2(sine, cosine)
}

/// Makes the lesson that sweeps the viewer over the surface, and plots one quantity as the distance from the lit point.
fn teach(inputs: &Inputs) -> Lesson {
    let method = METHODS[inputs.method];
    let [light_handle] = inputs.handle_points();
    let [roughness, head_on] = inputs.knob_values();

    // A light that is dragged below the surface stays just above it.
    let offset = light_handle - POINT;
    let light_angle = offset.x.atan2(offset.y).to_degrees().clamp((-WIDEST_ANGLE).into(), WIDEST_ANGLE.into());
    let to_light = direction_at(light_angle);
    let factors_at = |degrees: i32| {
        let to_viewer = direction_at(degrees.into());
        dispatch!(chosen().level, simd => Factors::new(simd, to_light, to_viewer, roughness, head_on))
    };

    // The plot has a point for each degree, and is scaled to fit the board.
    let values: Vec<f64> = (-WIDEST_ANGLE..=WIDEST_ANGLE).map(|degrees| factors_at(degrees).plotted(method)).collect();
    let greatest = values.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let on_plot =
        |(degrees, value): (i32, &f64)| POINT + direction_at(degrees.into()) * (PLOT_RADIUS * value / greatest);
    let plot: Vec<DVec2> = (-WIDEST_ANGLE..).zip(&values).map(on_plot).collect();

    let mut steps = Vec::new();
    for (index, degrees) in (-WIDEST_ANGLE..=WIDEST_ANGLE).enumerate().step_by(ANGLE_STEP) {
        steps.push(explain(method, light_angle, degrees.into(), &factors_at(degrees), &plot[..=index]));
    }

    let mirror_direction = direction_at(-light_angle);
    let guides = vec![
        Mark::line(facets(roughness), GREY, 2.0),
        Mark::line(plot, BLUE.with_alpha(110), 1.5),
        Mark::dashed([POINT, POINT + DVec2::Y * ARROW_LENGTH], GREY),
        Mark::text(POINT + dvec2(-0.2, ARROW_LENGTH + 0.4), "n", GREY),
        Mark::dashed([POINT, POINT + mirror_direction * ARROW_LENGTH], ORANGE),
        Mark::line([POINT, POINT + to_light * offset.length()], ORANGE, 2.5),
        Mark::text(dvec2(0.5, 20.8), format!("The farthest point of the plot stands for {}.", number(greatest)), WHITE),
    ];
    Lesson { columns: vec!["view", "h", "D", "G", "F", "reflected"], steps, guides, gridded: false, handle_count: None }
}

/// Explains one direction of view. The angles are in degrees, and `plot` is the plot as far as this direction.
fn explain(method: Method, light_angle: f64, view_angle: f64, factors: &Factors, plot: &[DVec2]) -> Step {
    let half_angle = ((light_angle + view_angle) / 2.0).round() + 0.0;
    let [d, g, f, reflected] =
        [factors.distribution, factors.shadowing, factors.fresnel, factors.reflected].map(number);
    let sentence = match method {
        Method::Whole => format!(
            "Only facets that are tilted by {half_angle}° mirror the light this way. Together they send \
             D · G · F / (4 n·v) = {reflected}. Rough surfaces peak beyond the dashed mirror direction."
        ),
        Method::Distribution => format!(
            "The facets that are tilted by {half_angle}° have the density D = {d}. It is greatest for level ones, and \
             a rougher surface has fewer of those."
        ),
        Method::Shadowing => format!(
            "Of those facets, the share G = {g} is neither in the shadow of another nor hidden by one. It falls as the \
             light or the viewer nears the surface."
        ),
        Method::Fresnel => format!(
            "The light meets each of those facets at {}°, and the share F = {f} is mirrored. Drag the light down: at a \
             grazing angle, anything is a mirror.",
            ((view_angle - light_angle) / 2.0).abs().round()
        ),
    };

    // Fill the plot so far, and show v, h, and the facet that is perpendicular to h.
    let to_viewer = direction_at(view_angle);
    let half = direction_at(half_angle);
    let filled: Vec<DVec2> = plot.iter().copied().chain([POINT]).collect();
    let shown = vec![
        Mark::fill(filled, BLUE.with_alpha(110)),
        Mark::line(plot, BLUE, 2.5),
        Mark::line([POINT, POINT + to_viewer * ARROW_LENGTH], WHITE, 2.0),
        Mark::text(POINT + to_viewer * (ARROW_LENGTH + 0.5), "v", WHITE),
        Mark::line([POINT, POINT + half * 4.0], GREEN, 2.0),
        Mark::text(POINT + half * 4.5, "h", GREEN),
        Mark::line([POINT - half.perp(), POINT + half.perp()], GREEN, 4.0),
        Mark::dot(plot[plot.len() - 1], WHITE, 4.5),
    ];
    let row = vec![format!("{view_angle}°"), format!("{half_angle}°"), d, g, f, reflected];
    Step { row, sentence, kept: Vec::new(), shown }
}

/// A jagged line across the board, which pictures the surface. Its slopes are of the order of α, the roughness squared.
fn facets(roughness: f64) -> Vec<DVec2> {
    let mut random = Random::new(1);
    let count = (f64::from(BOARD.x) / FACET_WIDTH) as u32;
    let corner = |index: u32| {
        dvec2(f64::from(index) * FACET_WIDTH, POINT.y + random.point().y * roughness * roughness * FACET_WIDTH)
    };
    (0..=count).map(corner).collect()
}
