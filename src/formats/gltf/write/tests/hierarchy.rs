//! Nodes, their transforms, and the meshes that they share.

use super::support::{Exported, TOLERANCE};
use crate::scene_file::Scene;
use glam::dvec3;
use serde_json::{Value, json};

/// The file's hierarchy on one line, such as `arm(hand* _*)`. A star marks a node with a mesh, and `_` has no name.
fn outline(exported: &Exported, nodes: &Value) -> String {
    let mut words = Vec::new();
    for index in nodes.as_array().unwrap() {
        let node = exported.item("nodes", index);
        let mut word = node["name"].as_str().unwrap_or("_").to_owned();
        if node.get("mesh").is_some() {
            word += "*";
        }
        if let Some(children) = node.get("children") {
            word += &format!("({})", outline(exported, children));
        }
        words.push(word);
    }
    words.join(" ")
}

/// The outline of the whole scene.
fn whole_outline(exported: &Exported) -> String {
    outline(exported, &exported.json["scenes"][0]["nodes"])
}

const ARM: &str = "
[[object]]
name = 'arm'
shape = 'box'
transform = [{ rotate = 30 }, { translate = [1, 2, 3] }]
children = [
    { name = 'finger', shape = 'cone', repeat = { count = 3, transform = [{ translate = [1, 0, 0] }] } },
    { name = 'socket' },
    { name = 'elbow', shape = 'sphere', radius = 2, children = [{ name = 'pad', shape = 'torus' }] },
]
[[object]]
name = 'ball'
shape = 'sphere'
radius = 3
";

#[test]
fn names_and_nesting_are_kept_and_repeats_are_unfolded() {
    // The elbow's mesh is scaled and its child is not, so the mesh needs a node of its own.
    let exported = Exported::of(ARM);
    assert_eq!(whole_outline(&exported), "arm*(finger* finger* finger* socket elbow(_* pad*)) ball*");
    assert_eq!(exported.losses, "");
    exported.assert_same_triangles();
}

#[test]
fn what_is_hidden_is_left_out() {
    let exported = Exported::of(&format!("hide = ['arm/finger', 'arm/elbow/pad']\n{ARM}"));
    assert_eq!(whole_outline(&exported), "arm*(socket elbow(_*)) ball*");
    exported.assert_same_triangles();
}

#[test]
fn instances_share_a_mesh_and_other_colours_share_its_geometry() {
    let exported = Exported::of(
        "object = [
            { shape = 'torus', repeat = { count = 50, transform = [{ rotate = 7 }, { translate = [1, 0, 0] }] } },
            { shape = 'torus', color = 'red' },
        ]",
    );
    assert_eq!(exported.count("nodes"), 51);
    assert_eq!(exported.count("meshes"), 2);

    let [plain, red] = [0, 1].map(|mesh| &exported.json["meshes"][mesh]["primitives"][0]);
    assert_eq!(plain["attributes"], red["attributes"]);
    assert_eq!(plain["indices"], red["indices"]);
    assert_eq!(exported.read_back().objects().count(), 51);
}

#[test]
fn every_kind_of_transform_leaves_the_triangles_where_they_were() {
    let transforms = [
        "{ scale = [1, 2, 3] }, { rotate = 40, axis = [1, 2, 3] }",
        "{ scale = [-1, 1, 1] }",
        "{ reflect = [1, 2, 3] }, { translate = [1, 0, 0] }",
        "{ shear = { xy = 0.5 } }",
        "{ shear = { yx = 0.5, zx = -1 } }, { scale = [1, -2, 1] }",
        "{ rotate = 40 }, { scale = [3, 1, 1] }",
    ];
    for outer in transforms {
        for inner in transforms {
            let child = format!("{{ shape = 'tetrahedron', transform = [{inner}, {{ translate = [0, 1, 0] }}] }}");
            let text = format!("object = [{{ shape = 'box', transform = [{outer}], children = [{child}] }}]");
            Exported::of(&text).assert_same_triangles();
        }
    }
}

#[test]
fn copies_with_one_shear_share_the_mesh_that_it_is_baked_into() {
    let exported = Exported::of(
        "[[object]]
        shape = 'box'
        transform = [{ shear = { xy = 0.5 } }]
        repeat = { count = 9, transform = [{ rotate = 40, axis = [1, 1, 0] }, { translate = [2, 0, 0] }] }",
    );
    assert_eq!(exported.count("meshes"), 1);
    exported.assert_same_triangles();
}

#[test]
fn a_far_off_mesh_keeps_its_small_details() {
    let exported = Exported::of(
        "[[object]]
        transform = [{ translate = [1e9, 0, 0.125] }]
        children = [
            { shape = 'box', size = 0.001, transform = [{ translate = [0.003, 0, 0] }] },
            { shape = 'mesh', points = [[5e8, 0, 0], [500000000.001, 0, 0], [5e8, 0.001, 0]], faces = [[0, 1, 2]] },
        ]",
    );
    exported.assert_same_triangles();
}

#[test]
fn a_scene_with_z_up_stands_upright() {
    let text = "camera.up = [0, 0, 1]
        object = [{ shape = 'box', size = [2, 4, 6], transform = [{ translate = [10, 20, 30] }] }]";

    // (x, y, z) becomes (x, z, −y).
    let bounds = Exported::of(text).read_back().bounds;
    assert!(bounds.min.abs_diff_eq(dvec3(9.0, 27.0, -22.0), TOLERANCE), "{}", bounds.min);
    assert!(bounds.max.abs_diff_eq(dvec3(11.0, 33.0, -18.0), TOLERANCE), "{}", bounds.max);
}

#[test]
fn a_csg_solid_is_one_mesh_and_what_follows_keeps_its_own() {
    let exported = Exported::of(
        "object = [
            { name = 'cut', shape = 'difference', children = [
                { shape = 'box', color = 'red' },
                { shape = 'cylinder', radius = 0.3, height = 3, color = 'blue' },
            ] },
            { name = 'after', shape = 'cone' },
        ]",
    );
    assert_eq!(whole_outline(&exported), "cut* after*");
    assert_eq!(exported.json["meshes"][0]["primitives"].as_array().unwrap().len(), 2);
    exported.assert_same_triangles();
}

#[test]
fn a_moving_scene_is_written_as_it_is_at_one_moment() {
    let scene = Scene::open("builtin:robot").unwrap();
    let exported = Exported::of_world(&scene.world, 1.3);
    assert!(exported.losses.contains("only one moment"), "{}", exported.losses);
    exported.assert_same_triangles();
}

#[test]
fn an_empty_scene_has_no_empty_lists() {
    let exported = Exported::of_world(&Scene::new().world, 0.0);
    let properties: Vec<&String> = exported.json.as_object().unwrap().keys().collect();
    assert_eq!(properties, ["asset", "scene", "scenes"]);
    assert_eq!(exported.json["scenes"], json!([{}]));
}
