//! COLLADA and ZAE.

use super::support::{
    BLUE, GREEN, Opened, RED, assert_near, assert_refused, assert_spans, open, open_all, red_png, zipped,
};
use crate::random::Random;
use glam::{DAffine3, DVec3};

/// A file with a textured material, a skin, a camera and a node that is used twice.
pub(super) const RICH: &str = r##"<?xml version="1.0"?>
<COLLADA><asset><unit meter="0.01"/><up_axis>Z_UP</up_axis></asset>
<library_images><image id="i"><init_from>a.png</init_from></image></library_images>
<library_effects><effect id="e"><profile_COMMON>
<newparam sid="f"><surface><init_from>i</init_from></surface></newparam>
<newparam sid="s"><sampler2D><source>f</source><wrap_s>CLAMP</wrap_s></sampler2D></newparam>
<technique><phong><diffuse><texture texture="s" texcoord="t"/></diffuse><specular><color>1 1 1 1</color></specular>
<shininess><float>20</float></shininess><transparency><float>0.5</float></transparency></phong></technique>
</profile_COMMON></effect></library_effects>
<library_materials><material id="m"><instance_effect url="#e"/></material></library_materials>
<library_cameras><camera id="c"><optics><technique_common><perspective><yfov>40</yfov></perspective>
</technique_common></optics></camera></library_cameras>
<library_geometries><geometry id="g"><mesh>
<source id="p"><float_array>0 0 0 1 0 0 1 1 0 0 1 0</float_array>
<technique_common><accessor stride="3"/></technique_common></source>
<source id="u"><float_array>0 0 1 1</float_array><technique_common><accessor stride="2"/></technique_common></source>
<vertices id="v"><input semantic="POSITION" source="#p"/><input semantic="COLOR" source="#p"/></vertices>
<polylist material="x"><input semantic="VERTEX" source="#v" offset="0"/>
<input semantic="TEXCOORD" source="#u" offset="1" set="1"/><vcount>4</vcount><p>0 0 1 1 2 1 3 0</p></polylist>
<polygons><input semantic="VERTEX" source="#v" offset="0"/><ph><p>0 1 2 3</p><h>0 1 2</h></ph></polygons>
<tristrips><input semantic="VERTEX" source="#v" offset="0"/><p>0 1 3 2</p></tristrips>
</mesh></geometry></library_geometries>
<library_controllers><controller id="k"><skin source="#g">
<bind_shape_matrix>2 0 0 0 0 2 0 0 0 0 2 0 0 0 0 1</bind_shape_matrix>
<source id="n"><Name_array>bone</Name_array></source>
<source id="b"><float_array>1 0 0 -1 0 1 0 0 0 0 1 0 0 0 0 1</float_array>
<technique_common><accessor stride="16"/></technique_common></source>
<source id="w"><float_array>1</float_array><technique_common><accessor/></technique_common></source>
<joints><input semantic="JOINT" source="#n"/><input semantic="INV_BIND_MATRIX" source="#b"/></joints>
<vertex_weights><input semantic="JOINT" source="#n" offset="0"/><input semantic="WEIGHT" source="#w" offset="1"/>
<vcount>1 1 1 1</vcount><v>0 0 0 0 0 0 0 0</v></vertex_weights></skin></controller></library_controllers>
<library_nodes><node id="part"><rotate>0 0 1 30</rotate><instance_geometry url="#g"><bind_material><technique_common>
<instance_material symbol="x" target="#m"><bind_vertex_input semantic="t" input_set="1"/></instance_material>
</technique_common></bind_material></instance_geometry></node></library_nodes>
<library_visual_scenes><visual_scene id="all">
<node><skew>10 0 1 0 1 0 0</skew><instance_node url="#part"/></node>
<node><scale>1 2 3</scale><instance_node url="#part"/></node>
<node id="root" sid="bone"><translate>11 0 0</translate></node>
<node><instance_controller url="#k"><skeleton>#root</skeleton></instance_controller></node>
<node><lookat>5 0 30 5 0 0 0 1 0</lookat><instance_camera url="#c"/></node>
</visual_scene></library_visual_scenes></COLLADA>"##;

/// The corners of the unit square, and then those of a square of a quarter of its area inside it.
const POSITIONS: &str = "0 0 0  1 0 0  1 1 0  0 1 0   .25 .25 0  .25 .75 0  .75 .75 0  .75 .25 0";
const VERTEX_INPUT: &str = r##"<input semantic="VERTEX" source="#v" offset="0"/>"##;

/// A small file, whose pieces a test can replace.
#[derive(Clone)]
struct File {
    asset: String,
    /// What is in the mesh after its vertices.
    lists: String,
    /// What is in the shader of its material.
    slots: String,
    /// The transform of its node.
    steps: String,
}

impl File {
    /// The unit square.
    fn new() -> Self {
        Self {
            asset: String::new(),
            lists: list("polygons", "<p>0 1 2 3</p>"),
            slots: String::new(),
            steps: String::new(),
        }
    }

    fn text(&self) -> String {
        let Self { asset, lists, slots, steps } = self;
        format!(
            r##"<COLLADA><asset>{asset}</asset>
            <library_images><image id="i"><init_from>package://robot/maps/red%20one.png</init_from></image>
            </library_images>
            <library_effects><effect id="e"><profile_COMMON><technique><phong>{slots}</phong></technique>
            </profile_COMMON></effect></library_effects>
            <library_materials><material id="m"><instance_effect url="#e"/></material></library_materials>
            <library_geometries><geometry id="g"><mesh><source id="p"><float_array>{POSITIONS}</float_array>
            <technique_common><accessor stride="3"/></technique_common></source>
            <vertices id="v"><input semantic="POSITION" source="#p"/></vertices>{lists}</mesh></geometry>
            </library_geometries><library_visual_scenes><visual_scene>
            <node id="n">{steps}<instance_geometry url="#g"><bind_material>
            <technique_common><instance_material symbol="x" target="#m"/></technique_common></bind_material>
            </instance_geometry></node></visual_scene></library_visual_scenes></COLLADA>"##
        )
    }

    #[track_caller]
    fn open(&self) -> Opened {
        open("a.dae", self.text())
    }
}

/// A list of some kind whose corners have only a vertex.
fn list(kind: &str, runs: &str) -> String {
    format!(r#"<{kind} material="x">{VERTEX_INPUT}{runs}</{kind}>"#)
}

#[test]
fn every_kind_of_list_makes_the_square_with_its_front_up() {
    let kinds = [
        ("triangles", "<p>0 1 2 0 2 3</p>"),
        ("polylist", "<vcount>3 3</vcount><p>0 1 2 0 2 3</p>"),
        ("polygons", "<p>0 1 2</p><p>0 2 3</p>"),
        ("trifans", "<p>0 1 2 3</p>"),
        ("tristrips", "<p>0 1 3 2</p>"),
    ];
    for (kind, runs) in kinds {
        let opened = File { lists: list(kind, runs), ..File::new() }.open();
        opened.assert_no_warnings();
        assert_near(opened.area(), 1.0, 1e-9);
        assert!(opened.mesh().normals.iter().all(|normal| normal.z > 0.99), "{kind}");
    }

    let with_hole = File { lists: list("polygons", "<ph><p>0 1 2 3</p><h>4 5 6 7</h></ph>"), ..File::new() };
    assert_near(with_hole.open().area(), 0.75, 1e-9);
    assert_eq!(File { lists: list("linestrips", "<p>0 1 2</p>"), ..File::new() }.open().mesh().lines.len(), 2);
    assert_eq!(File { lists: String::new(), ..File::new() }.open().mesh().points.len(), 8);
}

#[test]
fn the_steps_of_a_transform_apply_from_the_last() {
    let mut random = Random::new(5);
    for _ in 0..10 {
        let [offset, axis, factors] = [random.point(), random.point(), random.point() + 2.0];
        let degrees = random.between(-180.0, 180.0);
        let words = |vector: DVec3| format!("{} {} {}", vector.x, vector.y, vector.z);
        let steps = format!(
            "<translate>{}</translate><rotate>{} {degrees}</rotate><scale>{}</scale>
            <matrix>1 0 0 7  0 1 0 0  0 0 1 0  0 0 0 1</matrix>",
            words(offset),
            words(axis),
            words(factors)
        );
        let turn = DAffine3::from_axis_angle(axis.normalize(), degrees.to_radians());
        let expected = offset + turn.transform_vector3(factors * DVec3::new(8.0, 0.0, 0.0));

        let vertices = super::support::vertices_of(&File { steps, ..File::new() }.open().flat);
        assert!(vertices.iter().any(|vertex| vertex.abs_diff_eq(expected, 1e-5)), "{expected} is not in {vertices:?}");
    }

    // Turning y by 45° towards x slides the top of the square by its height.
    let skewed = File { steps: "<skew>45 0 1 0 1 0 0</skew>".into(), ..File::new() };
    assert_spans(&skewed.open().flat, [0.0, 0.0, 0.0], [2.0, 1.0, 0.0]);
}

#[test]
fn the_asset_gives_the_up_axis_and_the_unit() {
    let opened = File { asset: r#"<unit meter="0,0254"/><up_axis>Z_UP</up_axis>"#.into(), ..File::new() }.open();
    assert_eq!(opened.flat.camera.up, DVec3::Z);
    assert_eq!(opened.scene.world.unit().unwrap().to_string(), "in");
    assert_eq!(File::new().open().flat.camera.up, DVec3::Y);
}

#[test]
fn each_mode_of_transparency_follows_the_specification() {
    let opacity = |tool: &str, mode: &str| {
        let slots = format!(
            r#"<transparent opaque="{mode}"><color>0.5 0.5 0.5 0.25</color></transparent>
            <transparency><float>0.8</float></transparency>"#
        );
        let asset = format!("<contributor><authoring_tool>{tool}</authoring_tool></contributor>");
        File { asset, slots, ..File::new() }.open().material(0).opacity
    };
    for (mode, expected) in [("A_ONE", 0.2), ("A_ZERO", 0.8), ("RGB_ONE", 0.4), ("RGB_ZERO", 0.6)] {
        assert_near(opacity("Maya", mode), expected, 1e-6);
    }
    assert_near(opacity("Google SketchUp 6.0", "A_ONE"), 0.05, 1e-6);
}

#[test]
fn colours_come_from_the_material_or_from_the_corners() {
    for color in ["1 0 0 1", "255 0 0"] {
        let slots = format!("<diffuse><color>{color}</color></diffuse>");
        assert_eq!(File { slots, ..File::new() }.open().diffuse_colors(), [RED]);
    }

    // Two triangles meet at the vertices 0 and 2, and each keeps its own colour there.
    let lists = format!(
        r##"<source id="c"><float_array>0 1 0 0 0 1</float_array>
        <technique_common><accessor stride="3"/></technique_common>
        </source><triangles>{VERTEX_INPUT}<input semantic="COLOR" source="#c" offset="1"/>
        <p>0 0 1 0 2 0  0 1 2 1 3 1</p></triangles>"##
    );
    assert_eq!(File { lists, ..File::new() }.open().mesh().colors, [GREEN, GREEN, GREEN, BLUE, BLUE, BLUE]);
}

#[test]
fn a_texture_is_found_beside_the_file_or_in_its_archive() {
    let text = File { slots: r#"<diffuse><texture texture="i"/></diffuse>"#.into(), ..File::new() }.text();
    let files: [(&str, &[u8]); 2] = [("meshes/a.dae", text.as_bytes()), ("meshes/red one.png", &red_png())];
    for opened in [open_all(&files), open("a.zae", zipped(&files))] {
        opened.assert_no_warnings();
        assert!(opened.material(0).texture.is_some());
    }
    open("a.dae", &text).assert_warns("red one.png");
}

#[test]
fn a_skin_rests_on_its_joints_with_a_warning() {
    // The bind shape doubles the square, the inverse bind matrix moves it by −1, and the joint by 11.
    let only_skin = RICH.replace(r##"<instance_node url="#part"/>"##, "");
    let opened = open("a.dae", only_skin);
    assert_spans(&opened.flat, [10.0, 0.0, 0.0], [12.0, 2.0, 0.0]);
    opened.assert_warns("at rest");
}

#[test]
fn counts_are_obeyed() {
    let bare = File { lists: String::new(), ..File::new() }.text();
    assert_eq!(open("a.dae", bare.replace("<accessor", "<accessor count='3'")).mesh().points.len(), 3);
    File { lists: list("polylist", "<vcount>3</vcount><p>0 1 2 3</p>"), ..File::new() }.open().assert_warns("`vcount`");
}

#[test]
fn what_is_left_out_gets_a_warning() {
    let slots = "<reflective><color>1 1 1 1</color></reflective><reflectivity><float>0.5</float></reflectivity>";
    File { slots: slots.into(), ..File::new() }.open().assert_warns("reflectivity");
    File { slots: slots.replace("0.5", "0"), ..File::new() }.open().assert_no_warnings();

    let with_last_normal = |index: i32| {
        let runs = format!(r##"<input semantic="NORMAL" source="#p" offset="1"/><p>0 1 1 1 2 {index}</p>"##);
        File { lists: list("triangles", &runs), ..File::new() }.open()
    };
    with_last_normal(8).assert_warns("out of range");
    with_last_normal(-1).assert_no_warnings();
}

#[test]
fn faults_are_named_with_their_lines() {
    let with_list = |kind, runs| File { lists: list(kind, runs), ..File::new() }.text();
    assert_refused("a.dae", with_list("triangles", "<p>0 1 8</p>"), "line 9: vertex 8 is out of range");
    assert_refused("a.dae", with_list("polylist", "<vcount>4</vcount><p>0 1 2</p>"), "`vcount` asks for more");
    assert_refused("a.dae", File { steps: r##"<instance_node url="#n"/>"##.into(), ..File::new() }.text(), "cycle");
    File { steps: r#"<instance_node url="other.dae#n"/>"#.into(), ..File::new() }.open().assert_warns("another file");
}
