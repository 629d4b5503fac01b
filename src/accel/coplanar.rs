//! Deciding which of two surfaces shows, where they lie in one plane.
//!
//! A label on a wall is exactly as deep as the wall, so rounding alone would choose between them, differently at each
//! sample. That speckle is called *z-fighting*. The cure is to count one of the two as lying a little farther back.
//! This file chooses by how many *steps*, and each engine makes a step a little larger than its own rounding.
//!
//! ```text
//!   eye →   0   2   4   7   13          steps back
//!           │   │   │   │   │
//!           │   │   │   │   └ the far side of a solid, such as the bottom of a glass
//!           │   │   │   └ the wall, seen from behind
//!           │   │   └ the wall
//!           │   └ a box that is sunk flush into it
//!           └ a label
//! ```
//!
//! Of two things that overlap, the smaller lies on top; or the later, if they are of one size. A face that is seen from
//! the front beats one that is seen from behind. Fronts have even numbers and backs odd ones, so those never tie.
//!
//! A *sheet* is a body that lies all in one plane, and any other is a *solid*. *Render space* has the world's axes, and
//! an origin near the scene.

use super::bvh::{Bvh, Corners};
use crate::math::Bounds;
use glam::{DAffine3, DVec3};
use rayon::prelude::*;

/// What lies under a sheet of its own size goes this many steps behind that sheet's front.
const UNDER_TWIN: u8 = 2;
/// The back of a sheet is this many steps behind its front. So of two sheets that lie back to back, the one that
/// faces the eye shows.
const BACK_OF_SHEET: u8 = 3;
/// What lies under a smaller sheet goes back this many, so a label shows whichever way it faces.
const UNDER_LABEL: u8 = 4;
/// No front goes back farther than this, or it would be seen to sink.
const DEEPEST_FRONT: u8 = 24;

/// Only this many of the largest bodies are looked at.
pub(crate) const MAX_BODIES: usize = 20_000;
/// A body makes demands of no more than this many of those that it touches.
const MAX_NEIGHBOURS: usize = 256;
/// Areas are of one size if their logarithms round to the same multiple of this.
const SIZE_STEP: f64 = 1e-4;
/// Boxes touch if the gap between them is less than this share of their size, or of their coordinates'.
const TOUCHING: f64 = 1e-5;
/// Sheets are parallel if the sine of the angle between them is less than this.
const PARALLEL: f64 = 1e-2;

/// Something that may have flat faces.
pub(crate) struct Body {
    /// The box round it, in the body's own space.
    pub bounds: Bounds,
    pub render_from_model: DAffine3,
    /// The area of its surface, roughly.
    pub area: f64,
    /// If all of it lies in one plane, it is a *sheet*, and this is the plane's normal in the body's own space.
    pub sheet_normal: Option<DVec3>,
}

/// How many steps back a body's faces count as lying, when they are seen from the front and from behind.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Setback {
    pub front: u8,
    pub back: u8,
}

/// The setback of each of `count` things. `body_of` returns `None` for one that has no flat face.
pub(crate) fn setbacks(count: usize, body_of: impl Fn(usize) -> Option<Body> + Sync) -> Vec<Setback> {
    // Stack the bodies from the smallest down. One thing alone has nothing to tie with.
    let ranks = if count > 1 { from_small_to_large(count, &body_of) } else { Vec::new() };
    let bodies: Vec<Body> = ranks.iter().filter_map(|rank| body_of(rank.index)).collect();
    let fronts = stack(&bodies, &ranks);

    // The far side of a solid lies behind everything else, so it starts at the next odd number after the deepest sheet.
    // Seen from inside, the order is reversed: the larger solid is a room, whose floor hides the bottom of the smaller.
    let deepest_front = fronts.iter().copied().max().unwrap_or(0);
    let behind_all_sheets = deepest_front + BACK_OF_SHEET + 2;
    let back_of_solid = |front: u8| behind_all_sheets + (deepest_front - front);

    // What has not been stacked keeps its front where it is.
    let mut setbacks = vec![Setback { front: 0, back: back_of_solid(0) }; count];
    for ((rank, body), front) in ranks.iter().zip(&bodies).zip(fronts) {
        let back = if body.is_sheet() { front + BACK_OF_SHEET } else { back_of_solid(front) };
        setbacks[rank.index] = Setback { front, back };
    }
    setbacks
}

/// Brings the *caps* before all else, by pushing all else back. They are the faces that close solids where a plane cuts
/// a part of the scene away. The surfaces that are cut end in the caps' plane, and would tie along the cut.
pub(crate) fn bring_caps_forward(setbacks: &mut [Setback], is_cap: impl Fn(usize) -> bool) {
    if !(0..setbacks.len()).any(&is_cap) {
        return;
    }
    for (index, setback) in setbacks.iter_mut().enumerate() {
        if is_cap(index) {
            setback.front = 0;
        } else {
            setback.front += UNDER_LABEL;
        }
        setback.back += UNDER_LABEL;
    }
}

/// A body's place in the order from top to bottom.
#[derive(Clone, Copy)]
struct Rank {
    /// The logarithm of its area, in multiples of [`SIZE_STEP`].
    size: i32,
    /// Its index in the caller's list.
    index: usize,
}

/// The ranks of the things that have a body, from the smallest area to the largest. Of two of one size, the later comes
/// first, and so lies on top. If there are more than [`MAX_BODIES`], the smallest are left out.
fn from_small_to_large(count: usize, body_of: &(impl Fn(usize) -> Option<Body> + Sync)) -> Vec<Rank> {
    let rank_of = |index: usize| Some(Rank { size: (body_of(index)?.area.ln() / SIZE_STEP).round() as i32, index });
    let mut ranks: Vec<Rank> = (0..count).into_par_iter().with_min_len(MAX_BODIES).filter_map(rank_of).collect();
    let order = |a: &Rank, b: &Rank| a.size.cmp(&b.size).then(b.index.cmp(&a.index));

    if ranks.len() > MAX_BODIES {
        let left_out = ranks.len() - MAX_BODIES;
        ranks.select_nth_unstable_by(left_out, order);
        ranks.drain(..left_out);
    }
    ranks.sort_unstable_by(order);
    ranks
}

/// What the smaller bodies ask of a larger one.
#[derive(Clone, Copy, Default)]
struct Demands {
    /// It must go back at least this far, to lie under the sheets.
    least: u8,
    /// A bit is set for each setback that one of them has.
    taken: u32,
}

impl Demands {
    /// The least setback that meets them. Failing that, any free one avoids a tie. If all are taken, the body may tie.
    fn least_that_meets(self) -> u8 {
        self.first_free_from(self.least).or(self.first_free_from(0)).unwrap_or(0)
    }

    /// The first even setback from `least` on that no smaller neighbour has, or `None` if all are taken.
    fn first_free_from(self, least: u8) -> Option<u8> {
        debug_assert!(least.is_multiple_of(2));
        let is_free = |steps: &u8| self.taken & (1 << steps) == 0;
        (least..=DEEPEST_FRONT).step_by(2).find(is_free)
    }
}

/// The setback of each body's front. The bodies are in the order of their ranks.
///
/// This is the greedy colouring of a graph: each body in turn takes the least number that its neighbours have left.
fn stack(bodies: &[Body], ranks: &[Rank]) -> Vec<u8> {
    let boxes: Vec<Corners> = bodies.iter().map(Body::loose_corners).collect();

    // A hierarchy of the boxes finds each body's neighbours. With one box in a leaf, it reports only the boxes that
    // really touch. It gives their places in its own order, and `body_at_place` turns those back into indices.
    let leaf_size = 1;
    let (bvh, body_at_place) = Bvh::new(boxes.clone(), leaf_size);
    let mut demands = vec![Demands::default(); bodies.len()];
    let mut fronts = Vec::new();

    for (upper, body) in bodies.iter().enumerate() {
        let front = demands[upper].least_that_meets();
        fronts.push(front);

        // Tell each larger neighbour that this setback is taken, and that it must go behind it if this is a sheet.
        for place in bvh.items_touching(boxes[upper]).take(MAX_NEIGHBOURS) {
            let lower = body_at_place[place] as usize;
            if lower <= upper || !body.may_share_a_plane_with(&bodies[lower]) {
                continue;
            }
            demands[lower].taken |= 1 << front;
            if body.is_sheet() {
                let steps = if ranks[lower].size == ranks[upper].size { UNDER_TWIN } else { UNDER_LABEL };
                demands[lower].least = demands[lower].least.max(front + steps);
            }
        }
    }
    fronts
}

impl Body {
    /// A solid of which only the box in render space is known.
    pub fn of_box(bounds: Bounds) -> Self {
        let size = bounds.size();
        let area = 2.0 * (size.x * size.y + size.y * size.z + size.z * size.x);
        Self { bounds, render_from_model: DAffine3::IDENTITY, area, sheet_normal: None }
    }

    fn is_sheet(&self) -> bool {
        self.sheet_normal.is_some()
    }

    /// The unit normal of a sheet, in render space: the cross product of two of its directions, after they are
    /// transformed. It is `None` for a solid, and for a sheet that is squashed to a line.
    fn normal_in_render_space(&self) -> Option<DVec3> {
        let (across, along) = self.sheet_normal?.any_orthonormal_pair();
        let linear = self.render_from_model.matrix3;
        (linear * across).cross(linear * along).try_normalize()
    }

    /// Its box in render space, grown so that it overlaps those that it touches.
    fn loose_corners(&self) -> Corners {
        let bounds = self.bounds.transformed(&self.render_from_model);
        let slack = TOUCHING * bounds.min.abs().max(bounds.max.abs()).max_element();
        [(bounds.min - slack).as_vec3(), (bounds.max + slack).as_vec3()]
    }

    /// Whether faces of the two might cover each other and face the same way. Solids that only abut, as bricks do,
    /// cannot. They are left alone, so that nothing shows through the seams between them.
    fn may_share_a_plane_with(&self, larger: &Self) -> bool {
        // Two sheets at an angle only cross.
        if let Some(own_normal) = self.normal_in_render_space()
            && let Some(larger_normal) = larger.normal_in_render_space()
            && own_normal.cross(larger_normal).length() > PARALLEL
        {
            return false;
        }

        // Compare their boxes in the larger one's space. If that is squashed flat, there is no way into it, so assume
        // the worst.
        let larger_from_own = larger.render_from_model.inverse() * self.render_from_model;
        if !larger_from_own.is_finite() {
            return true;
        }
        let own = self.bounds.transformed(&larger_from_own);
        let overlap = own.max.min(larger.bounds.max) - own.min.max(larger.bounds.min);
        let thinner = own.size().min(larger.bounds.size());
        let tolerance = TOUCHING * larger.bounds.radius();

        // Along each axis they must overlap, unless one is flat there and lies against the other.
        let overlaps = |axis: usize| overlap[axis] > tolerance;
        let lies_flat_against = |axis: usize| thinner[axis] <= tolerance && overlap[axis] >= -tolerance;
        (0..3).all(|axis| overlaps(axis) || lies_flat_against(axis))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use glam::dvec3;

    /// The setbacks of some boxes, each with a centre and a size, after they have all been turned alike.
    fn setbacks_of(boxes: &[(DVec3, DVec3)]) -> Vec<Setback> {
        let turn = DAffine3::from_axis_angle(dvec3(0.6, 0.0, 0.8), 1.0);
        setbacks(boxes.len(), |index| {
            let (center, size) = boxes[index];
            Some(Body {
                bounds: Bounds { min: -size / 2.0, max: size / 2.0 },
                render_from_model: turn * DAffine3::from_translation(center),
                area: size.x * size.y + size.y * size.z + size.z * size.x,
                sheet_normal: if size.z == 0.0 { Some(DVec3::Z) } else { None },
            })
        })
    }

    #[test]
    fn bricks_that_only_abut_are_not_set_back() {
        let bricks: Vec<_> = (0..9).map(|i| (dvec3(f64::from(i % 3), f64::from(i / 3), 0.0), DVec3::ONE)).collect();
        for setback in setbacks_of(&bricks) {
            assert_eq!(setback.front, 0);
        }
    }

    #[test]
    fn both_sides_of_a_smaller_sheet_lie_over_a_larger_one() {
        let sheet = |side: f64| (DVec3::ZERO, dvec3(side, side, 0.0));
        let [middle, small, large] = setbacks_of(&[sheet(2.0), sheet(1.0), sheet(3.0)])[..] else { panic!() };
        assert!(small.back < middle.front);
        assert!(middle.back < large.front);
    }

    #[test]
    fn of_twin_sheets_the_later_lies_on_top_unless_it_faces_away() {
        let [earlier, later] = setbacks_of(&[(DVec3::ZERO, dvec3(1.0, 1.0, 0.0)); 2])[..] else { panic!() };
        assert!(later.front < earlier.front);
        assert!(earlier.front < later.back);
    }

    #[test]
    fn the_bottom_of_a_solid_lies_under_the_floor_of_its_room() {
        let room = (DVec3::ZERO, DVec3::splat(4.0));
        let glass = (dvec3(0.0, -1.5, 0.0), DVec3::ONE);
        let [room, glass] = setbacks_of(&[room, glass])[..] else { panic!() };
        assert!(room.back < glass.back);
    }
}
