//! FBX. The files here are text, which `ufbx` reads into the same lists as it does a binary file.

use super::support::{RED, assert_near, assert_refused, assert_spans, open, open_all, red_png};
use crate::random::Random;
use glam::DVec3;

/// The unit square, with a red material. In one second its joint moves 4 along x, and its blend shape lifts a corner 2
/// along z. The file is in inches, with z up.
pub(super) const RICH: &str = r#"; FBX 7.4.0 project file
FBXHeaderExtension: { FBXVersion: 7400 }
GlobalSettings: { Properties70: {
  P: "UpAxis", "int", "Integer", "",2
  P: "UpAxisSign", "int", "Integer", "",1
  P: "FrontAxis", "int", "Integer", "",1
  P: "FrontAxisSign", "int", "Integer", "",-1
  P: "CoordAxis", "int", "Integer", "",0
  P: "CoordAxisSign", "int", "Integer", "",1
  P: "UnitScaleFactor", "double", "Number", "",2.54
} }
Objects: {
  Geometry: 1, "Geometry::", "Mesh" {
    Vertices: *12 { a: 0,0,0,1,0,0,1,1,0,0,1,0 }
    PolygonVertexIndex: *4 { a: 0,1,2,-4 }
    LayerElementUV: 0 {
      MappingInformationType: "ByPolygonVertex"
      ReferenceInformationType: "Direct"
      UV: *8 { a: 0,0,1,0,1,1,0,1 }
    }
  }
  Model: 2, "Model::Sail", "Mesh" { }
  Model: 3, "Model::Mast", "LimbNode" { }
  Material: 4, "Material::Paint", "" {
    ShadingModel: "phong"
    Properties70: {
      P: "DiffuseColor", "Color", "", "A",1,0,0
      P: "TransparentColor", "Color", "", "A",1,1,1
      P: "TransparencyFactor", "Number", "", "A",0
    }
  }
  Deformer: 5, "Deformer::", "Skin" { }
  Deformer: 6, "SubDeformer::", "Cluster" {
    Indexes: *4 { a: 0,1,2,3 }
    Weights: *4 { a: 1,1,1,1 }
    Transform: *16 { a: 1,0,0,0,0,1,0,0,0,0,1,0,0,0,0,1 }
    TransformLink: *16 { a: 1,0,0,0,0,1,0,0,0,0,1,0,0,0,0,1 }
  }
  Deformer: 7, "Deformer::", "BlendShape" { }
  Deformer: 8, "SubDeformer::Lift", "BlendShapeChannel" {
    DeformPercent: 0
    FullWeights: *1 { a: 100 }
  }
  Geometry: 9, "Geometry::Lift", "Shape" {
    Indexes: *1 { a: 2 }
    Vertices: *3 { a: 0,0,2 }
  }
  AnimationStack: 10, "AnimStack::Gust", "" { }
  AnimationLayer: 11, "AnimLayer::", "" { }
  AnimationCurveNode: 12, "AnimCurveNode::T", "" { }
  AnimationCurve: 13, "AnimCurve::", "" {
    KeyTime: *2 { a: 0,46186158000 }
    KeyValueFloat: *2 { a: 0,4 }
    KeyAttrFlags: *1 { a: 4 }
    KeyAttrDataFloat: *4 { a: 0,0,0,0 }
    KeyAttrRefCount: *1 { a: 2 }
  }
  AnimationCurveNode: 14, "AnimCurveNode::DeformPercent", "" { }
  AnimationCurve: 15, "AnimCurve::", "" {
    KeyTime: *2 { a: 0,46186158000 }
    KeyValueFloat: *2 { a: 0,100 }
    KeyAttrFlags: *1 { a: 4 }
    KeyAttrDataFloat: *4 { a: 0,0,0,0 }
    KeyAttrRefCount: *1 { a: 2 }
  }
  Texture: 16, "Texture::", "" { RelativeFilename: "maps\a.png" }
}
Connections: {
  C: "OO",2,0
  C: "OO",3,0
  C: "OO",1,2
  C: "OO",4,2
  C: "OO",5,1
  C: "OO",6,5
  C: "OO",3,6
  C: "OO",7,1
  C: "OO",8,7
  C: "OO",9,8
  C: "OO",11,10
  C: "OO",12,11
  C: "OO",14,11
  C: "OP",12,3, "Lcl Translation"
  C: "OP",13,12, "d|X"
  C: "OP",14,8, "DeformPercent"
  C: "OP",15,14, "d|DeformPercent"
}
"#;

/// The file with more connections.
fn connected(text: &str, more: &str) -> String {
    text.replace("Connections: {\n", &format!("Connections: {{\n{more}\n"))
}

/// The file with no skin, and with these properties for the square's node.
fn rigid_with(properties: &str) -> String {
    let node = format!("\"Mesh\" {{ Properties70: {{\n{properties}\n}} }}");
    RICH.replace("  C: \"OO\",5,1\n", "").replace("\"Mesh\" { }", &node)
}

#[test]
fn the_file_gives_its_axes_its_unit_and_its_materials() {
    let opened = open("a.fbx", RICH);
    opened.assert_no_warnings();
    assert_near(opened.area(), 1.0, 1e-6);
    assert_eq!(opened.flat.camera.up, DVec3::Z);
    assert_eq!(opened.scene.world.unit().unwrap().to_string(), "in");
    assert_eq!(opened.diffuse_colors(), [RED]);

    let glassy = open("a.fbx", RICH.replace("\"A\",0\n", "\"A\",0.25\n"));
    assert_near(glassy.material(0).opacity, 0.75, 1e-9);
}

#[test]
fn the_skin_and_the_blend_shape_follow_the_clip() {
    let scene = open("a.fbx", RICH).scene;
    assert_near(scene.world.duration(), 1.0, 1e-9);
    for time in [0.0, 0.25, 1.0] {
        assert_spans(&scene.flatten(time).unwrap(), [4.0 * time, 0.0, 0.0], [4.0 * time + 1.0, 1.0, 2.0 * time]);
    }
}

#[test]
fn a_channel_passes_through_its_in_between() {
    // The corner is at 2 half way, and at 3 in the end.
    let last_shape =
        "Geometry: 17, \"Geometry::Top\", \"Shape\" {\nIndexes: *1 { a: 2 }\nVertices: *3 { a: 0,0,3 }\n}\n";
    let text = RICH
        .replace("*1 { a: 100 }", "*2 { a: 50,100 }")
        .replace("  AnimationStack:", &format!("{last_shape}AnimationStack:"))
        .replace("  C: \"OO\",9,8\n", "C: \"OO\",9,8\nC: \"OO\",17,8\n");
    let scene = open("a.fbx", text).scene;
    for (time, height) in [(0.25, 1.0), (0.5, 2.0), (0.75, 2.5)] {
        assert_spans(&scene.flatten(time).unwrap(), [4.0 * time, 0.0, 0.0], [4.0 * time + 1.0, 1.0, height]);
    }
}

#[test]
fn a_mesh_is_moved_by_its_own_transform_and_then_by_its_nodes() {
    let mut random = Random::new(9);
    for _ in 0..8 {
        let [own, offset, scale] = [random.point(), random.point(), random.point() + 2.0];
        let property = |name: &str, DVec3 { x, y, z }| format!("P: \"{name}\", \"Vector3D\", \"\", \"\",{x},{y},{z}\n");
        let properties = property("GeometricTranslation", own)
            + &property("Lcl Translation", offset)
            + &property("Lcl Scaling", scale);
        let corner = offset + scale * own;
        assert_spans(&open("a.fbx", rigid_with(&properties)).flat, corner, corner + scale.with_z(0.0));
    }
}

#[test]
fn a_texture_is_beside_the_file_or_inside_it() {
    let textured = connected(RICH, r#"C: "OP",16,4, "DiffuseColor""#);
    assert!(open_all(&[("a.fbx", textured.as_bytes()), ("maps/a.png", &red_png())]).material(0).texture.is_some());
    open("a.fbx", &textured).assert_warns("a.png");

    // This is a PPM picture of one pixel, in base 64.
    let video = "Video: 17, \"Video::\", \"Clip\" {\nRelativeFilename: \"maps\\a.png\"\n\
                 Content: , \"UDMgMSAxIDI1NSAyNTUgMCAwCg==\"\n}\n";
    let embedded = connected(&textured, r#"C: "OO",17,16"#).replace("  Texture: 16", &format!("{video}Texture: 16"));
    let opened = open("a.fbx", embedded);
    opened.assert_no_warnings();
    assert!(opened.material(0).texture.is_some());
}

#[test]
fn what_is_left_out_gets_a_warning() {
    let light = "NodeAttribute: 17, \"NodeAttribute::\", \"Light\" { }\n  Texture: 16";
    open("a.fbx", RICH.replace("  Texture: 16", light)).assert_warns("1 light is left out");

    let mirror = RICH.replace("TransparentColor", "ReflectionColor").replace("TransparencyFactor", "ReflectionFactor");
    open("a.fbx", &mirror).assert_no_warnings();
    open("a.fbx", mirror.replace("\"A\",0\n", "\"A\",0.5\n")).assert_warns("reflectivity");
}

#[test]
fn a_damaged_file_is_refused() {
    assert_refused("a.fbx", b"Kaydara FBX Binary  \0\x1a\0\xe8\x1c\0\0\xff\xff", "cut short");
    assert_refused("a.fbx", RICH.replace("a: 0,0,0,1,0,0,1", "a: 0,0,0,1e99,0,0,1"), "a coordinate is larger");
}
