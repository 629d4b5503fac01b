//! Skinning and morphing of one vertex.

use crate::mesh::morph::{MorphTarget, WeightedTarget, morph};
use crate::mesh::skin::{Influence, linear_blend_skinning};
use crate::mesh::vertex::Vertex;
use glam::{Affine3A, Vec3, Vec3A, vec3, vec3a};
use std::f32::consts::FRAC_PI_2;

/// The point (1, 0, 0) of a cylinder round the z axis, on which u runs counter-clockwise.
const ON_CYLINDER: Vertex = Vertex { position: Vec3A::X, normal: Vec3A::X, tangent: Vec3A::Y, handedness: 1.0 };
/// The influences of a vertex that follows only the first joint.
const FIRST_JOINT: [Influence; 1] = [Influence { joint: 0, weight: 1.0 }];

#[track_caller]
fn assert_close(actual: Vec3A, expected: Vec3A) {
    assert!(actual.abs_diff_eq(expected, 1e-6), "{actual} is not {expected}");
}

#[test]
fn a_vertex_bound_half_to_a_still_joint_and_half_to_a_turned_one_cuts_the_corner() {
    let joints = [Affine3A::IDENTITY, Affine3A::from_rotation_z(FRAC_PI_2)];
    let halves = [Influence { joint: 0, weight: 0.5 }, Influence { joint: 1, weight: 0.5 }];
    let skinned = linear_blend_skinning(ON_CYLINDER, &halves, &joints);
    assert_close(skinned.position, vec3a(0.5, 0.5, 0.0));
    assert_close(skinned.normal.normalize(), vec3a(1.0, 1.0, 0.0).normalize());
    assert_close(skinned.tangent.normalize(), vec3a(-1.0, 1.0, 0.0).normalize());
}

#[test]
fn a_skinned_normal_stays_perpendicular_to_a_stretched_surface() {
    // The plane x + y = 1 becomes x/2 + y = 1.
    let slanted = Vertex { normal: vec3a(1.0, 1.0, 0.0), tangent: vec3a(-1.0, 1.0, 0.0), ..ON_CYLINDER };
    let skinned = linear_blend_skinning(slanted, &FIRST_JOINT, &[Affine3A::from_scale(vec3(2.0, 1.0, 1.0))]);
    assert_close(skinned.normal.normalize(), vec3a(0.5, 1.0, 0.0).normalize());
    assert_close(skinned.tangent, vec3a(-2.0, 1.0, 0.0));
}

#[test]
fn a_joint_that_mirrors_keeps_the_normal_outside_and_v_along_z() {
    let skinned = linear_blend_skinning(ON_CYLINDER, &FIRST_JOINT, &[Affine3A::from_scale(vec3(-1.0, 1.0, 1.0))]);
    assert_close(skinned.normal, Vec3A::NEG_X);
    assert_close(skinned.handedness * skinned.normal.cross(skinned.tangent), Vec3A::Z);
}

#[test]
fn morph_targets_add_up_by_their_weights() {
    let raise = MorphTarget { positions: vec![Vec3::Y], normals: vec![Vec3::Z], ..MorphTarget::default() };
    let widen = MorphTarget { positions: vec![Vec3::X], tangents: vec![Vec3::Z], ..MorphTarget::default() };
    let targets = [WeightedTarget { target: &raise, weight: 0.25 }, WeightedTarget { target: &widen, weight: -2.0 }];
    let morphed = morph(ON_CYLINDER, 0, &targets);
    assert_close(morphed.position, vec3a(-1.0, 0.25, 0.0));
    assert_close(morphed.normal, vec3a(1.0, 0.0, 0.25));
    assert_close(morphed.tangent, vec3a(0.0, 1.0, -2.0));
}
