//! Martin Newell's teapot (University of Utah, 1975), as 32 bicubic Bézier patches.
//!
//! The control points are his, in the proportions that Jim Blinn made familiar, with the later bottom. They were
//! read from POV-Ray's sample scene, which Alexander Enzmann adapted. Here they are reduced by their symmetries: the
//! round parts are six profiles of four quarters each, and the handle and the spout are each two lengths of two halves.
//!
//! Frank Crow tells the story in "The Origins of the Teapot", IEEE Computer Graphics and Applications 7(1), 1987.

use super::angle::quarter_turned;
use super::patch::Patch;
use glam::{DVec2, DVec3, dvec2, dvec3};

/// The radius of the body, in the units of the tables.
const BODY_RADIUS: f64 = 2.0;

/// The height of the top of the knob, in the units of the tables.
const HEIGHT: f64 = 3.15;

/// The profiles of the knob, lid, rim, upper body, lower body and bottom. Each is a cubic Bézier curve, whose control
/// points are a radius and a height.
const PROFILES: [[[f64; 2]; 4]; 6] = [
    [[0.0, 3.15], [0.8, 3.15], [0.0, 2.85], [0.2, 2.7]],
    [[0.2, 2.7], [0.4, 2.55], [1.3, 2.55], [1.3, 2.4]],
    [[1.4, 2.4], [1.3375, 2.53125], [1.4375, 2.53125], [1.5, 2.4]],
    [[1.5, 2.4], [1.75, 1.875], [2.0, 1.35], [2.0, 0.9]],
    [[2.0, 0.9], [2.0, 0.45], [1.5, 0.225], [1.5, 0.15]],
    [[1.5, 0.15], [1.5, 0.075], [1.425, 0.0], [0.0, 0.0]],
];

/// Newell's quarter of a circle, as a cubic Bézier curve. No cubic is an exact circle, so the pot is not quite round.
const QUARTER_CIRCLE: [DVec2; 4] = [dvec2(1.0, 0.0), dvec2(1.0, 0.56), dvec2(0.56, 1.0), dvec2(0.0, 1.0)];

/// A cross-section of the handle or the spout. It crosses the pot's plane of symmetry, z = 0, at two points.
#[derive(Clone, Copy)]
struct Section {
    /// The x and y of one of those points.
    from: [f64; 2],
    /// The x and y of the other.
    to: [f64; 2],
    /// How far from the plane the control points between them lie.
    bulge: f64,
}

/// The cross-sections of the handle, from its top to its bottom.
const HANDLE: [Section; 7] = [
    Section { from: [-1.6, 2.025], to: [-1.5, 2.25], bulge: 0.3 },
    Section { from: [-2.3, 2.025], to: [-2.5, 2.25], bulge: 0.3 },
    Section { from: [-2.7, 2.025], to: [-3.0, 2.25], bulge: 0.3 },
    Section { from: [-2.7, 1.8], to: [-3.0, 1.8], bulge: 0.3 },
    Section { from: [-2.7, 1.575], to: [-3.0, 1.35], bulge: 0.3 },
    Section { from: [-2.5, 1.125], to: [-2.65, 0.9375], bulge: 0.3 },
    Section { from: [-2.0, 0.9], to: [-1.9, 0.6], bulge: 0.3 },
];

/// The cross-sections of the spout, from the body to its lip.
const SPOUT: [Section; 7] = [
    Section { from: [1.7, 1.425], to: [1.7, 0.6], bulge: 0.66 },
    Section { from: [2.6, 1.425], to: [3.1, 0.825], bulge: 0.66 },
    Section { from: [2.3, 2.1], to: [2.4, 2.025], bulge: 0.25 },
    Section { from: [2.7, 2.4], to: [3.3, 2.4], bulge: 0.25 },
    Section { from: [2.8, 2.475], to: [3.525, 2.49375], bulge: 0.25 },
    Section { from: [2.9, 2.475], to: [3.45, 2.5125], bulge: 0.15 },
    Section { from: [2.8, 2.4], to: [3.2, 2.4], bulge: 0.15 },
];

/// The control points of a bicubic patch, row by row.
type Net = [[DVec3; 4]; 4];

/// The teapot's patches. The body has the given radius, the height is centred on the origin, and the spout points
/// along x.
pub(crate) fn patches(radius: f64) -> Vec<Patch> {
    // The round parts are made a quarter at a time.
    let mut nets = Vec::new();
    for profile in PROFILES {
        for quarter in 0..4 {
            nets.push(revolved_quarter(profile, quarter));
        }
    }

    // The handle and the spout are pipes. Each is two cubics long, and they share its middle section.
    for [a, b, c, d, e, f, g] in [HANDLE, SPOUT] {
        for sections in [[a, b, c, d], [d, e, f, g]] {
            nets.push(sections.map(front_half));
            nets.push(sections.map(back_half));
        }
    }

    nets.iter().map(|net| placed_patch(net, radius)).collect()
}

/// The net of one of the four quarters of a revolved profile. Each row is the quarter circle at one control point.
fn revolved_quarter(profile: [[f64; 2]; 4], quarter: u32) -> Net {
    let arc = QUARTER_CIRCLE.map(|point| quarter_turned(point, quarter));
    profile.map(|[radius, height]| arc.map(|point| dvec3(radius * point.x, height, radius * point.y)))
}

/// The control points of the half of a cross-section that lies in front of the plane of symmetry.
fn front_half(section: Section) -> [DVec3; 4] {
    let from = DVec2::from(section.from);
    let to = DVec2::from(section.to);
    [from.extend(0.0), from.extend(section.bulge), to.extend(section.bulge), to.extend(0.0)]
}

/// The control points of the half behind the plane, which goes on round the pipe from where the front half ends.
fn back_half(section: Section) -> [DVec3; 4] {
    front_half(Section { from: section.to, to: section.from, bulge: -section.bulge })
}

/// Makes the patch of a net, centred and scaled for a body of this radius. The patches are not rational, so each
/// control point gets the weight 1.
fn placed_patch(net: &Net, radius: f64) -> Patch {
    let center = dvec3(0.0, HEIGHT / 2.0, 0.0);
    let placed = |point: DVec3| ((point - center) * radius / BODY_RADIUS).extend(1.0);
    let rows = net.iter().map(|row| row.map(placed).to_vec()).collect();

    // The nets run downwards and to the left, so the texture runs against them in order to stand upright.
    Patch { rows, uv: [DVec2::ONE, DVec2::ZERO] }
}
