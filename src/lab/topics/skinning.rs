//! Linear blend skinning: an arm of two joints is bent, one vertex at a time.
//!
//! At rest the arm lies along x. The shoulder stays still, and the elbow turns. Each vertex has a weight for each.
//!
//! A *lesson* is the steps that are shown for one *method*, which a button chooses. They are drawn as [`Mark`]s on the
//! *board*, a grid whose unit is the *cell*, with y up. A *handle* is a point that the user can drag there, and a
//! *knob* is a slider. The width of a line and the radius of a dot are in points of the screen.

use crate::lab::lesson::{Lesson, Step};
use crate::lab::mark::{BLUE, GREY, Mark, ORANGE, WHITE};
use crate::lab::notation::{number, pair};
use crate::lab::topic::{Handle, Inputs, Knob, Snap, Topic};
use crate::mesh::skin::{Influence, linear_blend_skinning};
use crate::mesh::vertex::Vertex;
use glam::{Affine3A, DVec2, Vec3A, dvec2};

pub(super) const TOPIC: Topic = Topic {
    name: "skinning",
    title: "Skinning",
    source: "mesh/skin.rs",
    methods: &["Linear blend", "Rigid", "Twisted"],
    handles: &[Handle::new("hand", 20.0, 19.0)],
    snap: Snap::MultiplesOf(0.5),
    knobs: &[
        Knob { name: "width of the blend", min: 1.0, max: 20.0, start: 9.0, step: 1.0 },
        Knob { name: "twist", min: 0.0, max: 180.0, start: 160.0, step: 10.0 },
    ],
    teach,
};

#[derive(Clone, Copy, PartialEq)]
enum Method {
    /// The weights change smoothly across the elbow.
    Blend,
    /// Each vertex follows one joint alone.
    Rigid,
    /// The weights are smooth, and the forearm is also twisted about its own length.
    Twisted,
}

/// What each of the topic's buttons chooses.
const METHODS: [Method; TOPIC.methods.len()] = [Method::Blend, Method::Rigid, Method::Twisted];

/// The place of the elbow on the board. The arm's own coordinates start from there.
const ELBOW: DVec2 = dvec2(16.0, 8.0);
/// The length of each bone, and half of the arm's thickness, in cells.
const BONE_LENGTH: f64 = 12.0;
const HALF_THICKNESS: f64 = 2.5;
/// The vertices along each side of the arm. The number is odd, so that one is at the elbow.
const VERTICES_ALONG: usize = 17;

/// What becomes of one vertex. The places are measured from the elbow.
struct Skinned {
    /// Where it is at rest, which is also where the still shoulder alone would leave it.
    at_rest: DVec2,
    /// Its weight for the elbow. That for the shoulder is the rest of 1.
    weight: f64,
    /// Where the elbow alone would take it.
    by_elbow: DVec2,
    /// Where it goes.
    blended: DVec2,
}

/// Makes the lesson that skins each vertex round the arm's outline in turn.
fn teach(inputs: &Inputs) -> Lesson {
    let method = METHODS[inputs.method];
    let [hand] = inputs.handle_points();
    let [blend_width, twist] = inputs.knob_values();

    // The elbow's matrix twists the forearm about x, and then turns it about z to point at the hand.
    let bend = (hand - ELBOW).to_angle();
    let twist = if method == Method::Twisted { twist.to_radians() } else { 0.0 };
    let elbow_matrix = Affine3A::from_rotation_z(bend as f32) * Affine3A::from_rotation_x(twist as f32);

    let mut skinned = Vec::new();
    for at_rest in outline_at_rest() {
        let weight = match method {
            Method::Rigid => f64::from(at_rest.x > 0.0),
            Method::Blend | Method::Twisted => (at_rest.x / blend_width + 0.5).clamp(0.0, 1.0),
        };
        skinned.push(Skinned {
            at_rest,
            weight,
            by_elbow: skin(at_rest, 1.0, elbow_matrix),
            blended: skin(at_rest, weight, elbow_matrix),
        });
    }
    let steps = (0..skinned.len()).map(|index| explain(&skinned, index)).collect();

    // Every step shows the bones, the arm as the shoulder alone would have it, the forearm as the elbow would,
    // and faintly the outline that is to come.
    let by_shoulder: Vec<DVec2> = skinned.iter().map(|vertex| ELBOW + vertex.at_rest).collect();
    let forearm = skinned.iter().filter(|vertex| vertex.at_rest.x >= 0.0);
    let by_elbow: Vec<DVec2> = forearm.map(|vertex| ELBOW + vertex.by_elbow).collect();
    let blended: Vec<DVec2> = skinned.iter().map(|vertex| ELBOW + vertex.blended).collect();
    let shoulder = ELBOW - DVec2::X * BONE_LENGTH;
    let guides = vec![
        Mark::dashed_outline(&by_shoulder, BLUE.with_alpha(150)),
        Mark::dashed_outline(&by_elbow, ORANGE.with_alpha(150)),
        Mark::dashed_outline(&blended, GREY),
        Mark::line([shoulder, ELBOW], BLUE, 5.0),
        Mark::line([ELBOW, ELBOW + DVec2::from_angle(bend) * BONE_LENGTH], ORANGE, 5.0),
        Mark::dot(shoulder, BLUE, 7.0),
        Mark::dot(ELBOW, ORANGE, 7.0),
    ];
    Lesson { columns: vec!["at rest", "weight", "skinned"], steps, guides, gridded: false, handle_count: None }
}

/// The vertices of the arm at rest: along its top from the shoulder to the hand, and back along its bottom.
fn outline_at_rest() -> Vec<DVec2> {
    let x_of = |index: usize| BONE_LENGTH * (2.0 * index as f64 / (VERTICES_ALONG - 1) as f64 - 1.0);
    let top = (0..VERTICES_ALONG).map(|index| dvec2(x_of(index), HALF_THICKNESS));
    let bottom = (0..VERTICES_ALONG).rev().map(|index| dvec2(x_of(index), -HALF_THICKNESS));
    top.chain(bottom).collect()
}

/// Where a point goes that has some weight for the elbow, and the rest for the shoulder. It is seen along z.
fn skin(at_rest: DVec2, weight: f64, elbow_matrix: Affine3A) -> DVec2 {
    let position = Vec3A::from(at_rest.as_vec2().extend(0.0));
    let vertex = Vertex { position, normal: Vec3A::Y, tangent: Vec3A::X, handedness: 1.0 };
    let influences =
        [Influence { joint: 0, weight: 1.0 - weight as f32 }, Influence { joint: 1, weight: weight as f32 }];
    linear_blend_skinning(vertex, &influences, &[Affine3A::IDENTITY, elbow_matrix]).position.truncate().as_dvec2()
}

/// Explains the vertex with some index, among all those of the outline.
fn explain(skinned: &[Skinned], index: usize) -> Step {
    let Skinned { at_rest, weight, by_elbow, blended } = skinned[index];
    let sentence = if weight == 0.0 {
        format!("The vertex {} follows the shoulder alone, which is still.", pair(at_rest))
    } else if weight == 1.0 {
        format!("The vertex {} follows the elbow alone, to {}.", pair(at_rest), pair(blended))
    } else {
        format!(
            "The shoulder would leave the vertex at {}, and the elbow would take it to {}. It goes {} of the way along \
             the straight line between them, which cuts the corner: it is {} from the elbow, and was {}.",
            pair(at_rest),
            pair(by_elbow),
            number(weight),
            number(blended.length()),
            number(at_rest.length())
        )
    };

    // The vertex stays on the board, in the colours of its joints, with the edge that leads to it. The last one closes
    // the outline, which is then filled.
    let previous = skinned[index.saturating_sub(1)].blended;
    let color = BLUE.lerp(ORANGE, weight as f32);
    let mut kept =
        vec![Mark::line([ELBOW + previous, ELBOW + blended], WHITE, 2.0), Mark::dot(ELBOW + blended, color, 4.0)];
    if index == skinned.len() - 1 {
        let outline: Vec<DVec2> = skinned.iter().map(|vertex| ELBOW + vertex.blended).collect();
        kept.push(Mark::fill(outline, GREY.with_alpha(70)));
        kept.push(Mark::line([ELBOW + blended, ELBOW + skinned[0].blended], WHITE, 2.0));
    }

    // If the elbow has any say, show the two places that the vertex lies between.
    let mut shown = Vec::new();
    if weight > 0.0 {
        shown.push(Mark::dashed([ELBOW + at_rest, ELBOW + by_elbow], WHITE));
        shown.push(Mark::dot(ELBOW + at_rest, BLUE, 5.0));
        shown.push(Mark::dot(ELBOW + by_elbow, ORANGE, 5.0));
    }
    shown.push(Mark::dot(ELBOW + blended, WHITE, 6.0));
    Step { row: vec![pair(at_rest), number(weight), pair(blended)], sentence, kept, shown }
}
