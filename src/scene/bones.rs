//! A mesh that shows a skeleton: a ball at each joint, and a *bone* from each joint to each of its children.
//!
//! ```text
//!            ╱╲‾‾‾‾‾────____
//!   parent  ●  ▏            ● child      A bone is an octahedron, and is thickest near the parent.
//!            ╲╱_____────‾‾‾‾
//! ```
//!
//! The mesh is itself skinned to the joints that it shows. So it moves with them, and every engine can draw it. A
//! [`Skeleton`] is a list of *links*, which are the joints and the nodes above them.

use super::deformation::{Deformable, Deformation};
use super::material::Material;
use super::node::Node;
use super::part::{MaterialRef, Part};
use super::shape::Shape;
use super::skeleton::{Joint, Skeleton, Skin};
use super::totals::check_triangles;
use crate::color::Color;
use crate::error::Result;
use crate::mesh::deform::Deformer;
use crate::mesh::skin::Influence;
use crate::mesh::{Corner, FaceStyle, Faces, MaterialMesh, Mesh, MeshBuilder, Smoothing};
use crate::surface::polyhedron::{Platonic, Polyhedron};
use crate::surface::solid::Exact;
use glam::{DAffine3, DVec3, Vec4};
use std::collections::HashMap;
use std::sync::Arc;

/// What the node and its material are called.
const NAME: &str = "skeleton";

/// The linear colour of the balls, which is a light blue.
const BALL_COLOR: Vec4 = Vec4::new(0.05, 0.55, 1.0, 1.0);
/// The linear colour of the bones, which is amber.
const BONE_COLOR: Vec4 = Vec4::new(1.0, 0.5, 0.02, 1.0);

/// A bone is thickest at this share of its length.
const WAIST_PLACE: f64 = 0.2;
/// Its radius there is this share of its length.
const WAIST_RADIUS: f64 = 0.1;
/// A ball's radius is this share of the length of the shortest bone that ends in it.
const BALL_RADIUS: f64 = 0.14;
/// The radius of a ball that no bone ends in is this share of the model's.
const LONE_BALL_RADIUS: f64 = 0.03;

/// Each joint adds the 20 triangles of its ball, and the 8 of a bone.
const TRIANGLES_PER_JOINT: u64 = 28;

/// A node that shows the `joints` of a skeleton, which are given as indices of its links. There must be at least one.
/// The node belongs directly under the root of a model, whose radius is `model_radius`.
pub(crate) fn node_of_bones(skeleton: Skeleton, joints: &[usize], model_radius: f64) -> Result<Arc<Node>> {
    check_triangles(TRIANGLES_PER_JOINT * joints.len() as u64)?;

    // The mesh is made round the joints as they are at time 0, in the model's space.
    let model_from_links = skeleton.forward_kinematics(0.0);
    let places: Vec<DVec3> = joints.iter().map(|&link| model_from_links[link].translation).collect();
    let joint_of_link: HashMap<usize, usize> = joints.iter().copied().zip(0..).collect();

    // Add a bone to each joint whose parent is a joint too, unless the two are in one place.
    let mut drawing = Drawing { places: &places, builder: MeshBuilder::default(), influences: Faces::default() };
    let mut shortest_bones = vec![f64::INFINITY; joints.len()];
    for (child, &link) in joints.iter().enumerate() {
        let Some(&parent) = skeleton.links[link].parent.and_then(|link| joint_of_link.get(&link)) else {
            continue;
        };
        let length = places[parent].distance(places[child]);
        if length > 0.0 {
            drawing.add_bone(parent, child);
            shortest_bones[parent] = shortest_bones[parent].min(length);
            shortest_bones[child] = shortest_bones[child].min(length);
        }
    }

    // Add the balls.
    let unit_ball = Polyhedron::platonic(Platonic::Icosahedron, 1.0)?.mesh();
    for (joint, length) in shortest_bones.into_iter().enumerate() {
        let radius = if length.is_finite() { BALL_RADIUS * length } else { LONE_BALL_RADIUS * model_radius };
        drawing.add_ball(joint, &unit_ball, radius);
    }

    // Bind the mesh to the joints. Its material is fixed, so that none that the model is given takes its place.
    let mesh = drawing.finish();
    let bound = |&link: &usize| Joint { link, joint_from_mesh: inverse_bind_matrix(model_from_links[link]) };
    let skin = Skin { joints: joints.iter().map(bound).collect(), skeleton, holder: None };
    let material = MaterialRef::Own(Arc::new(Material { name: NAME.into(), ..Material::plastic(Some(Color::WHITE)) }));
    let part = Part { fixed_material: Some(material), ..Part::new(mesh.rest.clone(), None) };

    let mut node = Node { name: Some(NAME.into()), kind: NAME.into(), parts: vec![part], ..Node::default() };
    node.deform(Deformation { meshes: vec![mesh], skin: Some(skin), weights: Vec::new() })?;
    node.finish()
}

/// The transform that undoes a joint's place in the model. If the joint is scaled to nothing, only its translation can
/// be undone.
fn inverse_bind_matrix(model_from_joint: DAffine3) -> DAffine3 {
    let inverse = model_from_joint.inverse();
    if inverse.is_finite() { inverse } else { DAffine3::from_translation(-model_from_joint.translation) }
}

/// The mesh of a skeleton, while it is being made.
struct Drawing<'a> {
    /// Where each joint is.
    places: &'a [DVec3],
    /// The faces so far.
    builder: MeshBuilder,
    /// For each of the builder's positions, the one joint that it follows.
    influences: Faces<Influence>,
}

impl Drawing<'_> {
    /// Adds a position that follows a joint, and returns a corner that is there.
    fn add_point(&mut self, position: DVec3, joint: usize, color: Vec4) -> Corner {
        self.builder.positions.push(position);
        self.builder.colors.push(color);
        self.influences.push([Influence { joint: joint as u32, weight: 1.0 }]);
        Corner::shared(self.builder.positions.len() as u32 - 1)
    }

    /// Adds a flat face.
    fn add_face(&mut self, corners: impl IntoIterator<Item = Corner>) {
        self.builder.push_face(corners, FaceStyle { material: 0, smoothing: Smoothing::Off });
    }

    /// Adds the bone between two joints that are apart. Its tip follows the child, so it stretches if that slides.
    fn add_bone(&mut self, parent: usize, child: usize) {
        let start = self.places[parent];
        let along = self.places[child] - start;
        let base = self.add_point(start, parent, BONE_COLOR);
        let tip = self.add_point(start + along, child, BONE_COLOR);

        // The four corners of the waist go counter-clockwise, as seen from the tip.
        let axis = along.normalize_or(DVec3::Y);
        let side = axis.any_orthonormal_vector() * WAIST_RADIUS * along.length();
        let offsets = [side, axis.cross(side), -side, -axis.cross(side)];
        let waist = offsets.map(|offset| self.add_point(start + WAIST_PLACE * along + offset, parent, BONE_COLOR));

        for (index, &corner) in waist.iter().enumerate() {
            let next = waist[(index + 1) % waist.len()];
            self.add_face([corner, next, tip]);
            self.add_face([next, corner, base]);
        }
    }

    /// Adds a copy of `unit_ball`, with some radius, round a joint.
    fn add_ball(&mut self, joint: usize, unit_ball: &Mesh, radius: f64) {
        let mut corners = Vec::new();
        for position in &unit_ball.positions {
            corners.push(self.add_point(self.places[joint] + radius * position.as_dvec3(), joint, BALL_COLOR));
        }
        for face in unit_ball.faces.iter() {
            self.add_face(face.iter().map(|&vertex| corners[vertex as usize]));
        }
    }

    /// Makes the normals, and returns the mesh. There must be some face.
    fn finish(self) -> Deformable {
        // The faces are flat, so the crease angle makes no difference. They have one material, and so make one mesh.
        let any_crease = 0.0;
        let builder = MeshBuilder { trusts_winding: true, ..self.builder };
        let MaterialMesh { mesh, sources, .. } = builder.into_meshes(any_crease).remove(0);
        let deformer = Deformer { sources, influences: self.influences, ..Deformer::default() };
        Deformable::new(Shape::new(mesh, Exact::Mesh), Arc::new(deformer))
    }
}
