//! STL and PLY.

use super::*;
use glam::{Vec2, Vec4};

const CORNERS: [[f32; 3]; 3] = [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [0.0, 3.0, 0.0]];

fn stl(header: &[u8], count: u32, attribute: u16, tail: &[u8]) -> Vec<u8> {
    let facet = [[0.0; 3]].iter().chain(&CORNERS).flatten().flat_map(|value| value.to_le_bytes());
    header
        .iter()
        .copied()
        .chain([b' '; 80])
        .take(80)
        .chain(count.to_le_bytes())
        .chain(facet)
        .chain(attribute.to_le_bytes())
        .chain(tail.iter().copied())
        .collect()
}

#[test]
fn binary_stl_with_a_misleading_header_padding_or_colour() {
    for tail in [&[][..], &[0; 2], &[0; 170], b"\r\n"] {
        let opened = open("a.stl", stl(b"solid part\nfacet normal 0 0 0", 1, 0, tail));
        assert!(opened.area() == 3.0 && opened.scene.warnings().is_empty() && opened.stage.up == DVec3::Z);
    }
    assert_eq!(open("a.stl", stl(b"", 1, 0x8000 | 31 << 10, &[])).mesh().colors[0], Vec3::X.extend(1.0), "VisCAM");
    assert_eq!(open("a.stl", stl(b"COLOR=\0\xff\0\xff", 1, 31, &[])).mesh().colors[0], Vec3::X.extend(1.0), "Magics");
    assert_eq!(
        open("a.stl", stl(b"COLOR=\0\xff\0\xff", 1, 0x8000, &[])).mesh().colors[0],
        Vec3::Y.extend(1.0),
        "Magics, overall"
    );
    assert_refused("a.stl", stl(b"solid", u32::MAX, 0, &[]), "counts 4294967295 triangles, but the file ends after 1");
    assert_refused("a.stl", &stl(b"", 1, 0, &[])[..100], "ends after 0");
}

#[test]
fn text_stl_with_nameless_empty_and_several_solids() {
    let facet = "facet normal 0 0 0 outer loop vertex 0 0 0 vertex 2 0 0 vertex 0 3 0 endloop endfacet";
    assert_eq!(
        open(
            "a.stl",
            format!(
                "solid\n{facet}\nendsolid\nsolid empty\nendsolid empty\nsolid a facet vertex\n{facet}\nendsolid b\n"
            )
        )
        .area(),
        6.0
    );
    assert_eq!(open("a.stl", format!("solid one line {facet} endsolid one line")).area(), 3.0);
}

#[test]
fn an_stl_part_has_sharp_edges_and_smooth_fillets() {
    let opened = open("a.obj", prism(24, |p| p, |_| false));
    opened.scene.export(opened.folder.path().join("a.stl")).unwrap();
    assert!(is_smooth_with_sharp_rims(
        &Scene::open(opened.folder.path().join("a.stl")).unwrap().stage(0.0).unwrap().shapes[0].mesh
    ));
}

/// The triangle with every coordinate of one type. Its first byte of data is a line feed.
fn ply(scalar: &str, size: usize, big_endian: bool, line_end: &str) -> Vec<u8> {
    let order = if big_endian { "big" } else { "little" };
    let header = format!(
        "ply\nformat binary_{order}_endian 1.0\nelement odd 2\nproperty list uchar uchar stuff\nelement vertex 3\nproperty {scalar} x\nproperty {scalar} y\nproperty {scalar} z\nelement face 1\nproperty list {scalar} {scalar} vertex_index\nend_header\n"
    );
    let encode = |&value: &f32| {
        let mut bytes = match (scalar.starts_with(['f', 'd']), size) {
            (true, 4) => value.to_le_bytes().to_vec(),
            (true, _) => f64::from(value).to_le_bytes().to_vec(),
            _ => (value as i64).to_le_bytes()[..size].to_vec(),
        };
        big_endian.then(|| bytes.reverse());
        bytes
    };
    let sign = if scalar.starts_with('u') { 1.0 } else { -1.0 };
    let values: Vec<f32> =
        CORNERS.as_flattened().iter().map(|value| value * sign).chain([3.0, 0.0, 1.0, 2.0]).collect();
    header.replace('\n', line_end).bytes().chain([10; 11]).chain([0]).chain(values.iter().flat_map(encode)).collect()
}

#[test]
fn binary_ply_of_every_type_byte_order_and_line_end() {
    let types = [
        ("char int8 uchar uint8", 1),
        ("short int16 ushort uint16", 2),
        ("int int32 uint uint32 float float32", 4),
        ("double float64", 8),
    ];
    for (scalar, size) in types.into_iter().flat_map(|(names, size)| names.split(' ').map(move |name| (name, size))) {
        for (big_endian, line_end) in [(false, "\n"), (true, "\r\n"), (false, "\r")] {
            let opened = open("a.ply", ply(scalar, size, big_endian, line_end));
            assert!(opened.area() == 3.0 && opened.warns("`odd` is not read"), "{scalar}");
            assert_eq!(opened.stage.bounds.center().y, if scalar.starts_with('u') { 1.5 } else { -1.5 });
        }
    }
    let whole = ply("float", 4, false, "\n");
    assert_refused("a.ply", &whole[..whole.len() - 1], "face 0: the file ends here");
}

#[test]
fn ply_attributes_edges_and_strips() {
    let file = |vertex: &str, rest: &str, data: &str| {
        let properties: String =
            format!("x y z {vertex}").split_whitespace().map(|name| format!("property float {name}\n")).collect();
        open("a.ply", format!("ply\nformat ascii 1.0\nelement vertex 3\n{properties}{rest}end_header\n{data}"))
    };
    let face = "element face 1\nproperty list uchar int vertex_indices\n";
    for names in ["s t", "u v", "texture_u texture_v"] {
        assert_eq!(
            file(names, face, "0 0 0 .5 .25\n1 0 0 0 0\n0 1 0 0 0\n3 0 1 2").mesh().uvs[0],
            Vec2::new(0.5, 0.25)
        );
    }
    let points = "0 0 0\n1 0 0\n0 1 0\n";
    let colored = file(
        "",
        &format!("{face}property uchar red\nproperty uchar green\nproperty uchar blue\n"),
        &format!("{points}3 0 1 2 0 0 255"),
    );
    assert_eq!(colored.mesh().colors, [Vec4::new(0.0, 0.0, 1.0, 1.0); 3]);
    assert_eq!(
        file("", "element edge 1\nproperty int vertex1\nproperty int vertex2\n", &format!("{points}0 2"))
            .mesh()
            .lines
            .len(),
        1
    );
    assert_eq!(
        file("", "element tristrips 1\nproperty list int int vertex_indices\n", &format!("{points}7 0 1 2 -1 2 1 0"))
            .area(),
        1.0
    );
    assert_eq!(file("", "", points).mesh().points.len(), 3);
}
