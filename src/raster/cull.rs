//! Stage 1: which of sixteen boxes might be seen, and where on the screen.
//!
//! Every test here is conservative: it may keep what turns out to be unseen, but never drops what is seen.
//!
//! Each box is in one *lane* of a [vector](crate::simd), and holds a [meshlet](crate::accel::meshlet), which is a small
//! patch of a mesh, or a group of them. The *section* is a plane that cuts a part of the scene away. The greater depth
//! is the nearer.

use super::draw::Draw;
use super::screen::SampleBox;
use crate::accel::meshlet::CullingBounds;
use crate::film::Region;
use crate::scene::options::Cull;
use crate::simd::*;
use glam::Vec4;

/// Boxes are taken to be this much larger against planes, for rounding.
const BOX_SLACK: f32 = 1.0001;
/// A box's nearest depth is raised by this share and by this amount, for rounding.
const DEPTH_SLACK_FACTOR: f32 = 1.000_01;
const DEPTH_SLACK: f32 = 1e-7;
/// A box whose least w is below this share of its centre's is taken to reach the plane of the eye.
const LEAST_W_SHARE: f32 = 1e-3;

/// What [`cull_boxes`] finds, with a lane for each box.
pub(super) struct Culled {
    /// A bit is set for each box that might be seen.
    pub visible: u32,
    /// The first and last columns and rows of the screen that each box might cover.
    left: [i32; LANES],
    top: [i32; LANES],
    right: [i32; LANES],
    bottom: [i32; LANES],
    /// Nothing in the box is nearer than this.
    pub nearest_depth: [f32; LANES],
    /// The length of its longer side on the screen, in samples.
    pub size: [f32; LANES],
}

impl Culled {
    /// The samples of the screen that a box might cover.
    #[inline(always)]
    pub fn samples(&self, lane: usize) -> SampleBox {
        SampleBox { left: self.left[lane], top: self.top[lane], right: self.right[lane], bottom: self.bottom[lane] }
    }

    /// The lanes of the boxes that might be seen.
    pub fn visible_lanes(&self) -> impl Iterator<Item = usize> {
        (0..LANES).filter(|lane| self.visible & 1 << lane != 0)
    }
}

/// Culls boxes that are given in the model's space against the frustum of a region, the section, and their facing.
#[simd]
pub(super) fn cull_boxes<S: Simd>(simd: S, draw: &Draw, bounds: &CullingBounds, region: Region) -> Culled {
    let boxes = Boxes { center: Vec3s::load(simd, &bounds.center), half_size: Vec3s::load(simd, &bounds.half_size) };
    let to_screen = draw.screen_from_model;

    // Frustum culling: a box must reach the inner side of all six planes. The four at the sides are moved out by the
    // margin, which is how many samples lines and points can reach beyond their vertices.
    let mut visible = first_lanes(simd, bounds.count);
    for plane in draw.side_planes(region, draw.margin) {
        visible &= boxes.reach_above(plane);
    }
    visible &= boxes.reach_above(draw.far_plane());
    visible &= boxes.reach_above(draw.near_plane());

    // It must also reach the side that the section keeps, and not face wholly away. A draw has a viewer only if it
    // culls faces.
    if let Some(section) = draw.section {
        visible &= boxes.reach_above(section);
    }
    if let Some(viewer) = draw.viewer {
        visible &= !cones_face_away(&boxes, bounds, viewer, draw.style.cull);
    }

    // Project the boxes. One that reaches behind the eye could be anywhere on the screen, at any depth.
    let center_w = boxes.center.dot4(to_screen.w);
    let least_w = center_w - boxes.half_size.dot3(to_screen.w.truncate().abs());
    let is_ahead = least_w.simd_gt(center_w.abs() * LEAST_W_SHARE);
    let division = Division { w_row: to_screen.w, at_center: reciprocal(center_w), at_most: reciprocal(least_w) };
    let x = boxes.projected_range(to_screen.x, &division);
    let y = boxes.projected_range(to_screen.y, &division);
    let depth = boxes.projected_range(to_screen.z, &division);

    // Turn the ranges into columns and rows of samples.
    let (left, right) = samples_within(&x, is_ahead, region.x, region.right(), draw.margin);
    let (top, bottom) = samples_within(&y, is_ahead, region.y, region.bottom(), draw.margin);
    let unbounded = splat(simd, f32::MAX);
    Culled {
        visible: visible.to_bitmask() as u32,
        left: *left,
        top: *top,
        right: *right,
        bottom: *bottom,
        nearest_depth: *select(is_ahead, depth.high.mul_add(DEPTH_SLACK_FACTOR, DEPTH_SLACK), unbounded),
        size: *select(is_ahead, (x.high - x.low).max(y.high - y.low), unbounded),
    }
}

/// Back-face culling of whole meshlets, by the cones that hold their normals.
///
/// A face turns away if its normal is within 90° of the line of sight. That holds for the whole cone if the line of
/// sight is within 90° − α of its axis, where α is the half angle: if `sight · axis > |sight| · sin α`. The line of
/// sight may go to any point of the box, so both sides allow for the box's radius. Returns the lanes in which every
/// face is culled.
#[inline(always)]
fn cones_face_away<S: Simd>(boxes: &Boxes<S>, bounds: &CullingBounds, viewer: Vec4, cull: Cull) -> Mask<S> {
    let simd = boxes.center.x.simd;
    // The viewer is homogeneous. With w = 0 it is a direction, and all lines of sight are alike.
    let sight = boxes.center * splat(simd, viewer.w) - viewer.truncate();
    let radius = boxes.half_size.length() * viewer.w;

    // To cull front faces, turn the cones round.
    let culled_side = if cull == Cull::Back { 1.0 } else { -1.0 };
    let along_axis = sight.dot(Vec3s::load(simd, &bounds.cone_axis)) * culled_side;
    along_axis.simd_gt((sight.length() + radius).mul_add(floats(simd, &bounds.cone_sine), radius))
}

/// Sixteen boxes along the axes of the model's space.
struct Boxes<S: Simd> {
    center: Vec3s<S>,
    /// The distances from the centre to the faces.
    half_size: Vec3s<S>,
}

/// The perspective division over each box.
struct Division<S: Simd> {
    /// The row of the matrix that gives w.
    w_row: Vec4,
    /// 1/w at the centre of the box.
    at_center: F32s<S>,
    /// The greatest 1/w in the box.
    at_most: F32s<S>,
}

struct Interval<S: Simd> {
    low: F32s<S>,
    high: F32s<S>,
}

impl<S: Simd> Boxes<S> {
    /// Whether the corner that is farthest along the plane's normal is above the plane.
    #[inline(always)]
    fn reach_above(&self, plane: Vec4) -> Mask<S> {
        let reach = self.half_size.dot3(plane.truncate().abs() * BOX_SLACK);
        (self.center.dot4(plane) + reach).simd_ge(0.0)
    }

    /// Bounds the quotient (row · p) / w over each box, without visiting its eight corners.
    ///
    /// If the quotient is q at the centre, then an offset d changes it by (row − q · w_row) · d / w.
    #[inline(always)]
    fn projected_range(&self, row: Vec4, division: &Division<S>) -> Interval<S> {
        let simd = self.center.x.simd;
        let middle = self.center.dot4(row) * division.at_center;
        let slope = Vec3s::splat(simd, division.w_row.truncate()).mul_add(-middle, Vec3s::splat(simd, row.truncate()));
        let radius = slope.abs().dot(self.half_size) * division.at_most;
        Interval { low: middle - radius, high: middle + radius }
    }
}

/// The first and the last sample of a range along one axis, widened by `margin` and kept near `start` to `end`. Where
/// the range is not known, they take in all of that.
#[inline(always)]
fn samples_within<S: Simd>(
    range: &Interval<S>,
    is_known: Mask<S>,
    start: i32,
    end: i32,
    margin: f32,
) -> (I32s<S>, I32s<S>) {
    let least = splat(is_known.token(), start as f32 - margin);
    let most = splat(is_known.token(), end as f32 + margin);
    let low = select(is_known, (range.low - margin).max(least).min(most), least);
    let high = select(is_known, (range.high + margin).max(least).min(most), most);
    (to_ints(low.floor()), to_ints(high.floor()))
}
