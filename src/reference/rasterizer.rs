//! The whole rasterization pipeline, for one triangle after another:
//!
//! ```text
//! 1 transform → 2 clip → 3 divide by w → 4 viewport → 5 cull → 6 cover → 7 test the depth → 8 interpolate → 9 shade
//! ```
//!
//! The depth here is OpenGL's normalised z: −1 on the near plane and 1 on the far one, so the smaller is the nearer.
//!
//! A *sample* is a point of the screen whose colour is worked out; a pixel is made of one or more. A *fragment* is what
//! one sample sees of one triangle. An [`Instance`] is a shape with a material, at a place in the world. Clipping can
//! turn a triangle into a polygon, and a *piece* is one of the triangles that this is cut into.

use super::lighting::LitScene;
use super::samples::Samples;
use super::shader::{Fragment, Shader};
use crate::film::Region;
use crate::math::clip::clip_polygon;
use crate::mesh::Triangle;
use crate::scene::Instance;
use crate::scene::options::Cull;
use glam::{DMat4, DVec2, DVec3, DVec4, I64Vec2, IVec2};
use std::ops::{Add, Mul, Sub};

/// Vertices snap to a grid this many times finer than the samples, so that coverage is decided in exact integers. A
/// step of that grid is a *subsample*.
const SUBSAMPLES: i64 = 256;

/// Draws every face of a scene, as if it were opaque, into a region of the screen.
pub(crate) fn rasterize(lit: &LitScene, region: Region) -> Samples {
    // Start with the background, infinitely far away, so that any fragment is nearer.
    let mut rasterizer = Rasterizer {
        lit,
        samples: Samples::of_background(lit, region),
        z_buffer: vec![f64::INFINITY; (region.width * region.height) as usize],
    };

    // Draw each instance's triangles, with the one matrix that takes its vertices all the way to clip space.
    for instance in lit.scene.objects() {
        let clip_from_model = lit.view.clip_from_eye * lit.view.eye_from_world * DMat4::from(instance.world_from_model);
        let mesh = &lit.scene.shape(instance).mesh;
        mesh.for_each_triangle(|triangle| rasterizer.draw_triangle(instance, &clip_from_model, triangle));
    }
    rasterizer.samples
}

/// The picture of one region of the screen, while it is being drawn.
struct Rasterizer<'a> {
    /// The scene, with its camera and its lights.
    lit: &'a LitScene<'a>,
    /// The colour of each sample so far.
    samples: Samples,
    /// For each sample, the depth of the nearest fragment so far.
    z_buffer: Vec<f64>,
}

impl Rasterizer<'_> {
    /// Takes one triangle of an instance through all nine stages.
    fn draw_triangle(&mut self, instance: &Instance, clip_from_model: &DMat4, triangle: Triangle) {
        let lit = self.lit;
        let mesh = &lit.scene.shape(instance).mesh;

        // 1. Transform the corners into clip space.
        let corners = triangle.corners.map(|vertex| *clip_from_model * mesh.position(vertex).extend(1.0));

        // 2. Clip. What is left is a convex polygon.
        let clipped = clip(corners);

        // 3 and 4. Take the polygon to the screen, and cut it into a fan of triangles.
        let polygon: Vec<ScreenVertex> = clipped.iter().map(|vertex| to_screen(vertex, lit.size)).collect();
        for last in 2..polygon.len() {
            let piece = [polygon[0], polygon[last - 1], polygon[last]];

            // 5. Cull by facing.
            let is_back = is_back_face(&piece, instance);
            let is_culled = match lit.scene.options.cull {
                Cull::None => false,
                Cull::Back => is_back,
                Cull::Front => !is_back,
            };
            if is_culled {
                continue;
            }

            // 6. Find the samples that it covers.
            let shader = Shader { lit, instance, mesh, triangle, is_back };
            for sample in covered_samples(piece, self.samples.region) {
                let center = sample.as_dvec2() + 0.5;

                // 7, 8 and 9. Colour those in which it is the nearest thing so far. They become opaque, with the alpha
                // 1.
                if self.depth_test(sample, depth_at(&piece, center)) {
                    let color = shader.color(&fragment_at(&piece, center));
                    self.samples.set(sample.x, sample.y, color, 1.0);
                }
            }
        }
    }

    /// The z-buffer algorithm. Returns whether a fragment is nearer than the sample's nearest so far. If it is, it
    /// takes that one's place. So the triangles may come in any order.
    fn depth_test(&mut self, sample: IVec2, depth: f64) -> bool {
        let nearest = &mut self.z_buffer[self.samples.index(sample.x, sample.y)];
        let is_nearer = depth < *nearest;
        if is_nearer {
            *nearest = depth;
        }
        is_nearer
    }
}

/// A vertex in clip space. Clipping makes new ones, so each knows where it is in the original triangle.
#[derive(Clone, Copy)]
struct ClipVertex {
    position: DVec4,
    /// Its barycentric coordinates in the original triangle.
    barycentric: DVec3,
}

/// Clips a triangle to the view, which is −w ≤ x, y, z ≤ w, by one of its six planes after another. Returns the corners
/// of what is left, of which there are none if it is all outside.
fn clip([a, b, c]: [DVec4; 3]) -> Vec<ClipVertex> {
    let mut polygon = vec![
        ClipVertex { position: a, barycentric: DVec3::X },
        ClipVertex { position: b, barycentric: DVec3::Y },
        ClipVertex { position: c, barycentric: DVec3::Z },
    ];

    // Each of x, y and z has a plane at −w and one at w. A plane that has no corner outside it changes nothing, and is
    // skipped.
    for axis in 0..3 {
        for side in [-1.0, 1.0] {
            let distance_inside = |vertex: ClipVertex| vertex.position.w - side * vertex.position[axis];
            if polygon.iter().any(|&vertex| distance_inside(vertex) < 0.0) {
                // One stage of Sutherland and Hodgman's algorithm fills `kept` with the part that is inside.
                let mut kept = Vec::new();
                clip_polygon(&polygon, distance_inside, &mut kept);
                polygon = kept;
            }
        }
    }
    polygon
}

/// A vertex on the screen.
#[derive(Clone, Copy)]
struct ScreenVertex {
    /// Its position, in samples from the top left corner.
    position: DVec2,
    /// The same, rounded to whole subsamples.
    snapped: I64Vec2,
    /// Its z after the division by w, from −1 on the near plane to 1 on the far one.
    depth: f64,
    /// The w that it had in clip space. In perspective, that is its distance along the camera's axis.
    w: f64,
    /// Its barycentric coordinates in the original triangle.
    barycentric: DVec3,
}

/// The perspective division, and then the viewport transform for a screen of some size.
fn to_screen(vertex: &ClipVertex, size: DVec2) -> ScreenVertex {
    let w = vertex.position.w;
    let normalized = vertex.position.truncate() / w;

    // x and y run from −1 to 1, with y up. The screen's run from 0 to its size, with y down.
    let position = DVec2::new(1.0 + normalized.x, 1.0 - normalized.y) / 2.0 * size;
    let snapped = (position * SUBSAMPLES as f64).map(f64::round_ties_even).as_i64vec2();
    ScreenVertex { position, snapped, depth: normalized.z, w, barycentric: vertex.barycentric }
}

/// Twice the signed area of the triangle that a point makes with an edge. Its sign tells which side the point is on.
///
/// ```text
///          −  −  −
///   from ●────────→● to        y runs down the screen
///          +  +  +
/// ```
///
/// Juan Pineda, "A Parallel Algorithm for Polygon Rasterization", SIGGRAPH 1988.
fn edge_function(from: &ScreenVertex, to: &ScreenVertex, point: I64Vec2) -> i64 {
    (to.snapped - from.snapped).perp_dot(point - from.snapped)
}

/// Whether a triangle is seen from behind. A front face's corners look counter-clockwise, unless the instance is a
/// mirror image, which turns every face over.
fn is_back_face([a, b, c]: &[ScreenVertex; 3], instance: &Instance) -> bool {
    let looks_clockwise = edge_function(a, b, c.snapped) > 0;
    let is_mirror_image = instance.world_from_model.matrix3.determinant() < 0.0;
    if is_mirror_image { !looks_clockwise } else { looks_clockwise }
}

/// The samples of a region whose centres are inside all three edges of a triangle.
fn covered_samples([a, b, c]: [ScreenVertex; 3], region: Region) -> Vec<IVec2> {
    // Put the corners clockwise, which makes the edge functions positive inside.
    let [a, b, c] = if edge_function(&a, &b, c.snapped) < 0 { [a, c, b] } else { [a, b, c] };
    debug_assert!(edge_function(&a, &b, c.snapped) >= 0);

    // Try each sample of the triangle's bounding box.
    let low = a.position.min(b.position).min(c.position).floor().as_ivec2();
    let high = a.position.max(b.position).max(c.position).ceil().as_ivec2();
    let mut covered = Vec::new();
    for y in low.y.max(region.y)..high.y.min(region.bottom()) {
        for x in low.x.max(region.x)..high.x.min(region.right()) {
            // This is the sample's centre, in subsamples.
            let center = I64Vec2::new(x.into(), y.into()) * SUBSAMPLES + SUBSAMPLES / 2;
            if is_inside(&a, &b, center) && is_inside(&b, &c, center) && is_inside(&c, &a, center) {
                covered.push(IVec2::new(x, y));
            }
        }
    }
    covered
}

/// Whether a point is inside one edge of a clockwise triangle, by the *top-left rule*.
///
/// ```text
///        top
///     ●━━━━━━→●      A point exactly on an edge is inside only if that is a top edge, which runs to the right, or
///      ↖     ╱       a left edge, which runs up. Two triangles run along the edge that they share in opposite
///  left ╲   ↙        directions, so exactly one of them gets the point.
///         ●
/// ```
fn is_inside(from: &ScreenVertex, to: &ScreenVertex, point: I64Vec2) -> bool {
    let along = to.snapped - from.snapped;
    let is_top = along.y == 0 && along.x > 0;
    let is_left = along.y < 0;
    let side = edge_function(from, to, point);
    side > 0 || (side == 0 && (is_top || is_left))
}

/// The barycentric coordinates of a point in a triangle on the screen. A corner's is the area of the triangle that the
/// point makes with the other two corners, over the whole area.
fn screen_barycentric(piece: &[ScreenVertex; 3], point: DVec2) -> DVec3 {
    // Measured from the point, the cross product of two corners is twice the area that they make with it.
    let [a, b, c] = piece.map(|corner| corner.position - point);
    let areas = DVec3::new(b.perp_dot(c), c.perp_dot(a), a.perp_dot(b));
    areas / areas.element_sum()
}

/// The depth at a point of the screen. It has been divided by w already, so it is linear there.
fn depth_at(piece: &[ScreenVertex; 3], point: DVec2) -> f64 {
    let depths = DVec3::from_array(piece.map(|corner| corner.depth));
    screen_barycentric(piece, point).dot(depths)
}

/// Perspective-correct interpolation: the barycentric coordinates, in the original triangle, of a point of the screen.
///
/// An attribute is not linear on the screen, since the far part of a triangle is foreshortened. But the attribute over
/// w is, and so is 1 / w. So those two are interpolated, and the one is divided by the other.
fn perspective_correct_barycentric(piece: &[ScreenVertex; 3], point: DVec2) -> DVec3 {
    let on_screen = screen_barycentric(piece, point);
    let mut barycentric_over_w = DVec3::ZERO;
    let mut one_over_w = 0.0;
    for (corner, weight) in piece.iter().zip(on_screen.to_array()) {
        barycentric_over_w += weight * corner.barycentric / corner.w;
        one_over_w += weight / corner.w;
    }
    barycentric_over_w / one_over_w
}

/// Where a point of the screen is in the original triangle, and how fast that changes.
fn fragment_at(piece: &[ScreenVertex; 3], point: DVec2) -> Fragment {
    /// The derivatives are taken over this fraction of a sample.
    const STEP: f64 = 1e-4;

    // Estimate the derivatives by finite differences: take a small step each way, and divide the change by the step.
    let here = perspective_correct_barycentric(piece, point);
    let to_the_right = perspective_correct_barycentric(piece, point + STEP * DVec2::X);
    let below = perspective_correct_barycentric(piece, point + STEP * DVec2::Y);
    Fragment { barycentric: here, dx: (to_the_right - here) / STEP, dy: (below - here) / STEP }
}

// The clipper finds new vertices by interpolating between old ones, so it needs their arithmetic.

impl Add for ClipVertex {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { position: self.position + other.position, barycentric: self.barycentric + other.barycentric }
    }
}

impl Sub for ClipVertex {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self { position: self.position - other.position, barycentric: self.barycentric - other.barycentric }
    }
}

impl Mul<f64> for ClipVertex {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self { position: self.position * factor, barycentric: self.barycentric * factor }
    }
}
