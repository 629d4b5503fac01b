//! The camera seen from outside: its frustum, and what culling and clipping make of each triangle.
//!
//! The picture can also show the projection at work, by morphing the frustum, and all that is in it, into the cube of
//! normalised device coordinates.

use crate::color::Color;
use crate::error::{Result, ensure};
use crate::math::clip::clip_polygon;
use crate::math::{Bounds, polygon};
use crate::mesh::Mesh;
use crate::scene::options::Cull;
use crate::scene::{Camera, FlatScene, Material, Node, Options, Part, Shape, View, World};
use crate::surface::solid::Exact;
use glam::{DMat4, DVec3, DVec4, Vec2};
use std::sync::Arc;

/// What can become of a triangle, or of a part of one.
#[derive(Clone, Copy)]
enum Fate {
    /// It is inside the frustum, and is not culled.
    Drawn,
    /// It is a part that a plane of the frustum cuts off a triangle that is drawn.
    ClippedAway,
    /// Nothing of the triangle is inside the frustum.
    OutsideFrustum,
    /// The triangle shows the side that is culled.
    CulledByFacing,
}

/// The name of each [`Fate`], in their order, and the colour that shows it.
pub(crate) const FATES: [(&str, u32); 4] = [
    ("drawn", 0xd9dce1),
    ("clipped away", 0xff9f43),
    ("outside the frustum", 0x8c4048),
    ("culled by facing", 0x4f8ff7),
];
/// The colour of the frustum's edges and of the eye, as 0xRRGGBB.
const FRUSTUM_COLOR: u32 = 0xffe27a;
/// When the morph is complete, nothing is shown outside a box that is this many times as wide as the cube.
const BOX_OVER_CUBE: f64 = 3.0;
/// Every triangle is clipped anew for each picture, so there cannot be more than this.
const MAX_TRIANGLES: u64 = 400_000;

/// A world that shows a scene as some camera sees it. `morph` runs from 0, where things are as they are in the scene,
/// to 1, where the frustum has become the cube. `aspect` is the width of the camera's picture over its height.
pub(crate) fn world(scene: &FlatScene, camera: &Camera, aspect: f64, morph: f64) -> Result<World> {
    let count = scene.triangles();
    ensure!(
        count <= MAX_TRIANGLES,
        "the outside view takes up to {MAX_TRIANGLES} triangles, and this scene has {count}"
    );
    let view = camera.view(&scene.framing, aspect)?;
    let morph = Morph::new(&view, morph);

    // Take every triangle to clip space, and add each of its pieces to the mesh for that piece's fate.
    let mut meshes = FATES.map(|_| Mesh { origin: scene.origin, ..Mesh::default() });
    for instance in scene.objects() {
        let mesh = &scene.shape(instance).mesh;
        let clip_from_model = view.clip_from_world() * DMat4::from(instance.world_from_model);
        let is_mirrored = instance.world_from_model.matrix3.determinant() < 0.0;
        mesh.for_each_triangle(|triangle| {
            let corners = triangle.corners.map(|vertex| clip_from_model * mesh.position(vertex).extend(1.0));
            for (fate, piece) in fates_of_triangle(corners, is_mirrored, scene.options.cull) {
                morph.add_polygon(&mut meshes[fate as usize], &piece);
            }
        });
    }

    // The frustum is the cube from −1 to 1, taken back from normalised coordinates. The eye is marked only if nothing
    // is morphed, since the projection sends it to infinity.
    let frustum_corners = Bounds { min: DVec3::NEG_ONE, max: DVec3::ONE }.corners().map(|corner| morph.place(corner));
    let mut frustum = Mesh { origin: scene.origin, ..Mesh::default() };

    // Each of a box's twelve edges is a pair of indices into its corners.
    for ends in Bounds::edges() {
        frustum.push_polyline(&ends.map(|end| frustum_corners[end]));
    }
    if morph.amount == 0.0 {
        frustum.push_points(&[morph.eye()]);
    }

    // Give each mesh that is not empty a material in its colour.
    let mut parts = Vec::new();
    for (mesh, (name, color)) in meshes.into_iter().zip(FATES).chain([(frustum, ("frustum", FRUSTUM_COLOR))]) {
        if !mesh.positions.is_empty() {
            let material = Material { diffuse: Some(Color::hex(color)), name: name.into(), ..Material::default() };
            parts.push(Part::new(Shape::new(mesh, Exact::Mesh), Some(Arc::new(material))));
        }
    }

    // Draw the lines and the eye boldly, and look at it all from the side.
    let mut world = World::of(Node { parts, ..Node::default() }.finish()?);
    world.options = Options { line_width: 1.5, point_size: 8.0, ambient: Color::grey(0.3), ..Options::default() };
    world.camera = side_view(&morph, &frustum_corners, view.far, scene.up);
    Ok(world)
}

/// The pieces that clipping cuts a triangle into, in clip space, each with its fate. A triangle that is wholly outside,
/// or is culled, stays in one piece. `is_mirrored` says that its object's transform reverses the winding.
fn fates_of_triangle(corners: [DVec4; 3], is_mirrored: bool, cull: Cull) -> Vec<(Fate, Vec<DVec4>)> {
    // Clip to the six planes w ± x = 0, w ± y = 0 and w ± z = 0, and keep what each cuts off.
    let mut kept = corners.to_vec();
    let mut pieces = Vec::new();
    for axis in DVec3::AXES {
        for plane in [axis.extend(1.0), (-axis).extend(1.0)] {
            if kept.iter().any(|&corner| plane.dot(corner) < 0.0) {
                pieces.push((Fate::ClippedAway, part_above(&kept, -plane)));
                kept = part_above(&kept, plane);
            }
        }
    }
    if kept.len() < 3 {
        return vec![(Fate::OutsideFrustum, corners.to_vec())];
    }

    // Find the winding in the picture from the sign of the normal's z. A front face runs counter-clockwise, unless its
    // object is mirrored.
    let is_clockwise = polygon::newell_normal(kept.iter().map(|corner| corner.project())).z < 0.0;
    let is_front = is_clockwise == is_mirrored;
    let culled_by = if is_front { Cull::Front } else { Cull::Back };
    if cull == culled_by {
        return vec![(Fate::CulledByFacing, corners.to_vec())];
    }
    pieces.push((Fate::Drawn, kept));
    pieces
}

/// The part of a homogeneous polygon that is above a plane: where its dot product with `plane` is not negative.
fn part_above(polygon: &[DVec4], plane: DVec4) -> Vec<DVec4> {
    let mut part = Vec::new();
    clip_polygon(polygon, |corner| plane.dot(corner), &mut part);
    part
}

/// The way from clip space to the world that is shown.
struct Morph {
    /// It runs from 0 to 1.
    amount: f64,
    /// The inverse of the projection at an amount of 0, and the map onto the cube at 1. It is a blend of those in
    /// between.
    eye_from_clip: DMat4,
    /// The inverse of the view matrix.
    world_from_eye: DMat4,
    /// The distance from the eye to the centre of the cube.
    cube_distance: f64,
    /// Half of the cube's side.
    cube_half_side: f64,
}

impl Morph {
    /// The map that takes the view's frustum a share `amount` of the way to the cube of clip space.
    fn new(view: &View, amount: f64) -> Self {
        // The cube stands between the near and far planes, and its z is negated because the eye looks along −z. Any
        // multiple of a projective matrix is the same map, but the multiples count in a blend. So this one is divided
        // by the clip w of its centre, to give that point the w of 1 that the inverse projection gives it.
        let cube_distance = (view.near + view.far) / 2.0;
        let half = (view.far - view.near) / 2.0;
        let center_w = (view.clip_from_eye * DVec4::new(0.0, 0.0, -cube_distance, 1.0)).w;
        let to_center = DMat4::from_translation(DVec3::NEG_Z * cube_distance);
        let cube_from_clip = to_center * DMat4::from_scale(DVec3::new(half, half, -half)) * center_w.recip();

        // A blend of two projective maps is a third, so straight lines stay straight all the way.
        Self {
            amount,
            eye_from_clip: view.clip_from_eye.inverse() * (1.0 - amount) + cube_from_clip * amount,
            world_from_eye: view.eye_from_world.inverse(),
            cube_distance,
            cube_half_side: half,
        }
    }

    /// Where the camera is in the world.
    fn eye(&self) -> DVec3 {
        self.world_from_eye.transform_point3(DVec3::ZERO)
    }

    /// Where a point with these normalised device coordinates is shown.
    fn place(&self, normalized: DVec3) -> DVec3 {
        self.world_from_eye.transform_point3(self.eye_from_clip.project_point3(normalized))
    }

    /// Adds a polygon that is given in clip space. It goes into `mesh` where the morph shows it, unless nothing of it
    /// is left after the cut below.
    fn add_polygon(&self, mesh: &mut Mesh, in_clip_space: &[DVec4]) {
        let mut corners: Vec<DVec4> = in_clip_space.iter().map(|&corner| self.eye_from_clip * corner).collect();

        // Towards the eye's plane the map runs off to infinity, so the picture is cut to a box round the cube. The
        // box grows as the morph shrinks. Each side keeps the points p with inward · (p − centre) + reach ≥ 0.
        if self.amount > 0.0 {
            let reach = BOX_OVER_CUBE * self.cube_half_side / self.amount;
            for axis in DVec3::AXES {
                for inward in [axis, -axis] {
                    corners = part_above(&corners, inward.extend(inward.z * self.cube_distance + reach));
                }
            }
        }

        // Divide by w, and go on to the world. The polygon has no holes, and needs no texture coordinates.
        if corners.len() >= 3 {
            let outline = corners.iter().map(|corner| self.world_from_eye.transform_point3(corner.project())).collect();
            mesh.push_polygon(&[outline], |_| Vec2::ZERO);
        }
    }
}

/// A camera that looks at the frustum from the side and a little from above, where its shape is plainest.
fn side_view(morph: &Morph, frustum_corners: &[DVec3; 8], far: f64, up: DVec3) -> Camera {
    /// The camera looks at the point of the frustum's axis that is this share of the way to the far plane.
    const TARGET_SHARE: f64 = 0.55;
    /// The way from there to the camera, in the frustum's eye space: to the right, and a little up and back.
    const DIRECTION: DVec3 = DVec3::new(1.0, 0.45, 0.4);
    /// The camera's distance, in radii of a sphere round the frustum and its eye.
    const DISTANCE: f64 = 2.2;

    let radius = Bounds::around(frustum_corners.iter().copied().chain([morph.eye()])).radius();
    let target = morph.world_from_eye.transform_point3(DVec3::NEG_Z * TARGET_SHARE * far);
    let to_eye = morph.world_from_eye.transform_vector3(DIRECTION).normalize();
    Camera { eye: Some(target + to_eye * DISTANCE * radius), target: Some(target), up, ..Camera::default() }
}
