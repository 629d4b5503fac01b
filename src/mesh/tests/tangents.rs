//! Making tangents, and keeping them when a mesh is copied.

use crate::mesh::Mesh;
use crate::mesh::tangents::{mikktspace, set_corner_tangents};
use glam::{DAffine3, Vec2, Vec3, dvec3, vec2, vec3, vec4};

/// Two triangles in the plane z = 0 that share a side on the y axis. Their texture is mirrored there: u = |x|, v = y.
/// The second set of coordinates is just x and y.
fn butterfly() -> Mesh {
    let points = [vec2(0.0, 0.0), vec2(0.0, 1.0), vec2(1.0, 0.0), vec2(-1.0, 0.0)];
    let mut mesh = Mesh {
        positions: points.map(|point| point.extend(0.0)).to_vec(),
        normals: vec![Vec3::Z; 4],
        uvs: points.map(Vec2::abs).to_vec(),
        second_uvs: points.to_vec(),
        ..Mesh::default()
    };
    mesh.faces.push([0, 2, 1]);
    mesh.faces.push([0, 1, 3]);

    let tangents = mikktspace(&mesh, &mesh.uvs).unwrap();
    set_corner_tangents(&mut mesh, &tangents);
    mesh
}

#[test]
fn vertices_are_parted_where_a_texture_is_mirrored() {
    let mesh = butterfly();
    assert_eq!(mesh.positions.len(), 6);
    for (face, expected) in [vec4(1.0, 0.0, 0.0, 1.0), vec4(-1.0, 0.0, 0.0, -1.0)].into_iter().enumerate() {
        for &vertex in mesh.faces.get(face) {
            let vertex = vertex as usize;
            assert!(mesh.tangents[vertex].abs_diff_eq(expected, 1e-6), "{}", mesh.tangents[vertex]);
            assert_eq!(mesh.second_uvs[vertex], mesh.positions[vertex].truncate());
        }
    }
}

#[test]
fn a_mirrored_mesh_keeps_the_directions_in_which_u_and_v_grow() {
    let mesh = butterfly().transformed(&DAffine3::from_scale(dvec3(-3.0, 1.0, 1.0)));
    let vertex = mesh.faces.get(0)[0] as usize;
    let tangent = mesh.tangents[vertex];
    assert!(tangent.truncate().abs_diff_eq(vec3(-1.0, 0.0, 0.0), 1e-6), "{tangent}");

    let bitangent = tangent.w * mesh.normals[vertex].cross(tangent.truncate());
    assert!(bitangent.abs_diff_eq(Vec3::Y, 1e-6), "{bitangent}");
}

#[test]
fn copied_faces_keep_every_attribute() {
    let mut copy = Mesh::default();
    copy.add_faces_of(&butterfly(), [0, 1]);
    assert_eq!(copy, butterfly());
}

#[test]
fn a_huge_fan_is_given_up() {
    const BLADES: u32 = 20_000;
    let mut fan = Mesh { positions: vec![Vec3::ZERO], ..Mesh::default() };
    for blade in 0..BLADES {
        fan.positions.push(vec3(blade as f32, 1.0, 0.0));
        fan.faces.push([0, 1 + (blade + 1) % BLADES, 1 + blade]);
    }
    fan.normals = vec![Vec3::Z; fan.positions.len()];
    let uvs: Vec<Vec2> = fan.positions.iter().map(|position| position.truncate()).collect();
    assert_eq!(mikktspace(&fan, &uvs), None);
}
