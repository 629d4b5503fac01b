//! The attributes of vertices, and the three kinds of primitive.

use super::support::{Exported, assert_near};
use crate::frame::Rgba;
use crate::mesh::Mesh;
use crate::scene::{Node, Part, World};
use crate::surface::solid::Exact;
use glam::{DAffine3, DMat3, DVec3, Vec2, Vec3, Vec4, vec2, vec4};
use serde_json::json;

/// A triangle in the plane z = 0 that has only positions and normals.
fn triangle() -> Mesh {
    let mut mesh = Mesh { positions: vec![Vec3::ZERO, Vec3::X, Vec3::Y], normals: vec![Vec3::Z; 3], ..Mesh::default() };
    mesh.faces.push([0, 1, 2]);
    mesh
}

/// Writes a scene of one mesh, under a linear transform.
fn exported_mesh(mesh: Mesh, linear: DMat3) -> Exported {
    let parts = vec![Part::bare(mesh, Exact::Mesh)];
    let node = Node { parts, transform: DAffine3::from_mat3(linear), ..Node::default() };
    let root = Node { children: vec![node.finish().unwrap()], ..Node::default() };
    Exported::of_world(&World::of(root.finish().unwrap()), 0.0)
}

#[test]
fn every_attribute_is_written_with_v_turned_over() {
    let mesh = Mesh {
        uvs: vec![Vec2::ZERO, Vec2::X, vec2(0.0, 0.25)],
        second_uvs: vec![vec2(0.5, 2.0); 3],
        tangents: vec![vec4(0.0, 1.0, 0.0, -1.0); 3],
        colors: vec![vec4(0.25, 0.5, 1.0, 0.75); 3],
        ..triangle()
    };
    let exported = exported_mesh(mesh, DMat3::IDENTITY);
    assert_eq!(exported.attribute("POSITION"), [0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0]);
    assert_eq!(exported.attribute("NORMAL"), [0.0, 0.0, 1.0].repeat(3));
    assert_eq!(exported.attribute("TEXCOORD_0"), [0.0, 1.0, 1.0, 1.0, 0.0, 0.75]);
    assert_eq!(exported.attribute("TEXCOORD_1"), [0.5, -1.0].repeat(3));
    assert_eq!(exported.attribute("TANGENT"), [0.0, 1.0, 0.0, -1.0].repeat(3));
    assert_eq!(exported.attribute("COLOR_0"), [0.25, 0.5, 1.0, 0.75].repeat(3));

    // The vertices' alpha would be ignored in an opaque material.
    assert_eq!(exported.json["materials"][0]["alphaMode"], "BLEND");
}

#[test]
fn a_baked_mirror_turns_a_tangent_and_changes_its_hand() {
    let mesh = Mesh { tangents: vec![vec4(1.0, 0.0, 0.0, 1.0); 3], ..triangle() };
    let shear_and_mirror = DMat3::from_cols(DVec3::new(-3.0, 4.0, 0.0), DVec3::Y, DVec3::Z);
    let tangents = exported_mesh(mesh, shear_and_mirror).attribute("TANGENT");
    assert!(Vec4::from_slice(&tangents).abs_diff_eq(vec4(-0.6, 0.8, 0.0, -1.0), 1e-6), "{tangents:?}");
}

#[test]
fn a_flattened_mesh_keeps_its_place() {
    let onto_a_plane = DMat3::from_diagonal(DVec3::new(2.0, 3.0, 0.0));
    exported_mesh(triangle(), onto_a_plane).assert_same_triangles();
}

#[test]
fn faces_lines_and_points_are_three_primitives_and_only_the_lit_have_normals() {
    let mut mesh = Mesh { lines: vec![[0, 1]], points: vec![3], ..triangle() };
    mesh.positions.push(Vec3::ONE);
    mesh.normals.push(Vec3::ZERO);
    let exported = exported_mesh(mesh, DMat3::IDENTITY);

    let primitives = &exported.json["meshes"][0]["primitives"];
    assert_eq!([0, 1, 2].map(|number| primitives[number]["mode"].clone()), [json!(4), json!(1), json!(0)]);
    assert_eq!([0, 1, 2].map(|number| primitives[number]["attributes"].get("NORMAL").is_some()), [true, true, false]);
    assert_near(Vec3::from_slice(&exported.attribute("NORMAL")[9..]).length().into(), 1.0);

    let read_back = exported.read_back();
    let [faces, lines, points] = [0, 1, 2].map(|number| &read_back.shapes[number].mesh);
    assert_eq!(faces.faces.len(), 1);
    assert_eq!(lines.lines[0].map(|vertex| lines.origin + lines.position(vertex)), [DVec3::ZERO, DVec3::X]);
    assert_eq!(points.origin + points.position(points.points[0]), DVec3::ONE);
}

#[test]
fn the_greatest_short_number_is_never_an_index() {
    const UNSIGNED_SHORT: u32 = 5123;
    const UNSIGNED_INT: u32 = 5125;

    for (last, component_type) in [(65534, UNSIGNED_SHORT), (65535, UNSIGNED_INT)] {
        let count = last as usize + 1;
        let mesh = Mesh {
            positions: vec![Vec3::X; count],
            normals: vec![Vec3::Z; count],
            points: vec![last],
            ..Mesh::default()
        };
        let exported = exported_mesh(mesh, DMat3::IDENTITY);
        let indices = exported.item("accessors", &exported.json["meshes"][0]["primitives"][0]["indices"]);
        assert_eq!(indices["componentType"], component_type);
    }
}

/// Writes a triangle in the plane z = 0, which has these further keys, with a normal map.
fn normal_mapped_triangle(keys: &str) -> Exported {
    let text = format!(
        "material.default.normal_map.file = '0.png'
        [[object]]
        shape = 'mesh'
        points = [[0, 0, 0], [1, 0, 0], [0, 1, 0]]
        faces = [[0, 1, 2]]
        {keys}"
    );
    Exported::with_pictures(&text, &[&[Rgba::BLUE]])
}

#[test]
fn a_normal_map_gets_tangents_along_u() {
    let cases = [
        ("uvs = [[0, 0], [2, 0], [0, 3]]", [1.0, 0.0, 0.0, 1.0]),
        ("uvs = [[0, 0], [-2, 0], [0, 3]]", [-1.0, 0.0, 0.0, -1.0]),
        ("uvs = [[0, 0], [0, -1], [1, 0]]", [0.0, 1.0, 0.0, 1.0]),
    ];
    for (uvs, tangent) in cases {
        assert_eq!(normal_mapped_triangle(uvs).attribute("TANGENT"), tangent.repeat(3), "{uvs}");
    }
}

#[test]
fn a_mesh_with_a_texture_and_no_coordinates_gets_some() {
    let exported = normal_mapped_triangle("");
    assert_eq!(exported.attribute("TEXCOORD_0"), [0.0, 1.0].repeat(3));
    assert_near(Vec3::from_slice(&exported.attribute("TANGENT")).length().into(), 1.0);
}
