//! 3MF, read and written.

use super::models::{exported, random_scene};
use super::support::{BLUE, GREEN, RED, area_of, assert_near, assert_refused, assert_spans, open, red_png, zipped};
use crate::mesh::boolean::check_closed;
use crate::random::Random;
use crate::scene_file::Scene;
use glam::DVec3;

/// A right triangle whose short sides are 2 and 1 long, and so whose area is 1.
const VERTICES: &str =
    r#"<vertices><vertex x="0" y="0" z="0"/><vertex x="2" y="0" z="0"/><vertex x="0" y="1" z="0"/></vertices>"#;

/// A main part with every kind of resource.
pub(super) const RICH: &str = r##"<?xml version="1.0"?>
<model unit="inch" xmlns:m="m"><resources>
<m:pbmetallicdisplayproperties id="9"><m:pbmetallic metallicness="1" roughness="0.3"/></m:pbmetallicdisplayproperties>
<basematerials id="1" displaypropertiesid="9">
<base name="red" displaycolor="#FF0000"/><base name="blue" displaycolor="#0000FF80"/></basematerials>
<m:colorgroup id="2"><m:color color="#00FF00"/><m:color color="#0000FF"/></m:colorgroup>
<m:texture2d id="3" path="/3D/a.png" tilestyleu="clamp"/>
<m:texture2dgroup id="4" texid="3"><m:tex2coord u="0" v="0"/><m:tex2coord u="1" v="0.5"/></m:texture2dgroup>
<m:multiproperties id="5" pids="1 2"><m:multi pindices="0 1"/></m:multiproperties>
<m:compositematerials id="6" matid="1" matindices="0 1"><m:composite values="0.5 0.5"/></m:compositematerials>
<object id="7" pid="1" pindex="0"><mesh><vertices><vertex x="0" y="0" z="0"/><vertex x="1" y="0" z="0"/>
<vertex x="0" y="1" z="0"/><vertex x="0" y="0" z="1"/></vertices><triangles>
<triangle v1="0" v2="2" v3="1" paint_color="0C841"/><triangle v1="0" v2="1" v3="3" pid="2" p1="0" p2="1" p3="0"/>
<triangle v1="1" v2="2" v3="3" pid="4" p1="0" p2="1" p3="1"/><triangle v1="2" v2="0" v3="3" pid="5" p1="0"/>
</triangles><b:beamlattice><b:beams><b:beam v1="0" v2="3"/></b:beams></b:beamlattice></mesh></object>
<object id="8"><components><component objectid="7" transform="2 0 0 0 2 0 0 0 2 1 0 0"/></components></object>
</resources><build><item objectid="8"/><item objectid="7"/></build></model>"##;

/// A package with this main part, and the picture `3D/a.png`.
pub(super) fn package(main_part: &[u8]) -> Vec<u8> {
    zipped(&[("3D/3dmodel.model", main_part), ("3D/a.png", &red_png())])
}

fn part(resources: &str, items: &str) -> String {
    format!("<model><resources>{resources}</resources><build>{items}</build></model>")
}

/// An object that has the triangle once for each of some lists of attributes.
fn object(id: u32, triangles: &[&str]) -> String {
    let triangles: String =
        triangles.iter().map(|more| format!(r#"<triangle v1="0" v2="1" v3="2" {more}/>"#)).collect();
    format!(r#"<object id="{id}"><mesh>{VERTICES}<triangles>{triangles}</triangles></mesh></object>"#)
}

/// A package whose one item is the object 1.
fn of_resources(resources: &str) -> Vec<u8> {
    package(part(resources, r#"<item objectid="1"/>"#).as_bytes())
}

/// A project of PrusaSlicer. Of its three triangles, the second is painted and the third blocks supports.
pub(super) fn project() -> Vec<u8> {
    let main = part(&object(1, &["", r#"slic3rpe:mmu_segmentation="4""#, ""]), r#"<item objectid="1"/>"#);
    let objects = r#"<config><object id="1"><metadata key="extruder" value="2"/>
        <volume firstid="0" lastid="1"><metadata key="volume_type" value="ModelPart"/></volume>
        <volume firstid="2" lastid="2"><metadata key="volume_type" value="SupportBlocker"/></volume>
        </object></config>"#;
    zipped(&[
        ("3D/3dmodel.model", main.as_bytes()),
        ("Metadata/Slic3r_PE_model.config", objects.as_bytes()),
        ("Metadata/Slic3r_PE.config", b"; filament_colour = #FF0000;#0000FF\n"),
    ])
}

#[test]
fn a_package_has_z_up_and_a_unit() {
    let plain = open("a.3mf", of_resources(&object(1, &[""])));
    plain.assert_no_warnings();
    assert_eq!(plain.flat.camera.up, DVec3::Z);
    assert_eq!(plain.scene.world.unit().unwrap().meters(), 0.001);
    assert_eq!(open("a.3mf", package(RICH.as_bytes())).scene.world.unit().unwrap().meters(), 0.0254);
}

#[test]
fn a_component_is_transformed_before_its_item() {
    // The component turns x into y, and the item then moves along x.
    let assembly = r#"<object id="2"><components>
        <component objectid="1" transform="0 1 0 -1 0 0 0 0 1 0 0 0"/></components></object>"#;
    let item = r#"<item objectid="2" transform="1 0 0 0 1 0 0 0 1 10 0 0"/>"#;
    let opened = open("a.3mf", package(part(&(object(1, &[""]) + assembly), item).as_bytes()));
    assert_spans(&opened.flat, [9.0, 0.0, 0.0], [10.0, 2.0, 0.0]);
}

#[test]
fn properties_give_materials_colours_and_textures() {
    let groups = r##"<basematerials id="5"><base name="a" displaycolor="#FF0000"/></basematerials>
        <colorgroup id="6"><color color="#00FF00"/><color color="#0000FF"/></colorgroup>
        <texture2d id="7" path="/3D/a.png"/>
        <texture2dgroup id="8" texid="7"><tex2coord u="0.25" v="1"/></texture2dgroup>"##;
    let with = |attributes| open("a.3mf", of_resources(&format!("{groups}{}", object(1, &[attributes]))));

    assert_eq!(with(r#"pid="5" p1="0""#).diffuse_colors(), [RED]);
    assert_eq!(with(r#"pid="6" p1="0" p2="1" p3="0""#).mesh().colors, [GREEN, BLUE, GREEN]);
    let textured = with(r#"pid="8" p1="0""#);
    assert!(textured.material(0).texture.is_some());
    assert_eq!(textured.mesh().uvs[0].to_array(), [0.25, 1.0]);
}

#[test]
fn resources_share_a_picture_and_a_clear_layer_leaves_it_showing() {
    let group = |id: u32| {
        let picture = format!(r#"<texture2d id="1{id}" path="/3D/a.png"/>"#);
        picture + &format!(r#"<texture2dgroup id="{id}" texid="1{id}"><tex2coord u="0" v="0"/></texture2dgroup>"#)
    };
    let layers = r##"<colorgroup id="4"><color color="#FFFFFF00"/></colorgroup>
        <multiproperties id="5" pids="3 4"><multi pindices="0 0"/></multiproperties>"##;
    let mesh = object(1, &[r#"pid="2" p1="0""#, r#"pid="5" p1="0""#]);
    let opened = open("a.3mf", of_resources(&[&group(2), &group(3), layers, &mesh].concat()));

    let [first, second] = [0, 1].map(|object| opened.material(object).texture.clone().unwrap().image.unwrap());
    assert!(std::sync::Arc::ptr_eq(&first, &second));
}

#[test]
fn a_project_hides_its_helpers_and_shows_its_filaments() {
    let opened = open("a.3mf", project());
    assert_near(opened.area(), 2.0, 1e-9);
    assert_eq!(opened.diffuse_colors(), [BLUE, RED]);
    opened.assert_warns("are hidden, and cut no holes: 1 part");
}

#[test]
fn objects_may_be_in_other_parts_and_be_modifiers() {
    let assembly = r#"<object id="9"><components><component p:path="/3D/Objects/a.model" objectid="1"/>
        <component p:path="/3D/Objects/a.model" objectid="2"/></components></object>"#;
    let settings = r#"<config><object id="9">
        <part id="1" subtype="normal_part"><metadata key="extruder" value="2"/></part>
        <part id="2" subtype="modifier_part"/></object></config>"#;
    let bytes = zipped(&[
        ("3D/3dmodel.model", part(assembly, r#"<item objectid="9"/>"#).as_bytes()),
        ("3D/Objects/a.model", part(&(object(1, &[""]) + &object(2, &[""])), "").as_bytes()),
        ("Metadata/model_settings.config", settings.as_bytes()),
        ("Metadata/project_settings.config", br##"{"filament_colour": ["#FF0000", "#00FF00"]}"##),
    ]);
    assert_eq!(open("a.3mf", bytes).diffuse_colors(), [GREEN]);
}

#[test]
fn an_extension_that_is_needed_but_not_read_gets_a_warning() {
    let needing = |name: &str| {
        let namespace = format!("http://schemas.microsoft.com/3dmanufacturing/{name}/2015/06");
        let root = format!("<model xmlns:e='{namespace}' requiredextensions='e'>");
        let text = part(&object(1, &[""]), r#"<item objectid="1"/>"#).replace("<model>", &root);
        open("a.3mf", package(text.as_bytes()))
    };
    needing("production").assert_no_warnings();
    needing("slice").assert_warns("needs the extension `e`");
}

#[test]
fn faults_are_named() {
    let refused = |resources: &str, words| assert_refused("a.3mf", of_resources(resources), words);
    refused(&object(2, &[""]), "no object 1");
    refused(&object(1, &[""]).replace(r#"v3="2""#, r#"v3="3""#), "triangle 0: vertex 3 is out of range");
    refused(&object(1, &[r#"pid="4" p1="0""#]), "no group of properties 4");
    refused(r#"<object id="1"><components><component objectid="1"/></components></object>"#, "cycle");
}

#[test]
fn xml_defines_no_entities_and_has_a_limit_to_its_depth() {
    let with_entity = format!("<!DOCTYPE model [<!ENTITY a 'b'>]>{}", part(&object(1, &[""]), ""));
    assert_refused("a.3mf", package(with_entity.as_bytes()), "entit");
    assert_refused("a.3mf", of_resources(&"<a>".repeat(100_000)), "deep");
}

#[test]
fn a_written_scene_reads_back_with_its_area() {
    let mut random = Random::new(7);
    for _ in 0..8 {
        let scene = random_scene(&mut random);
        let area = area_of(&scene.flatten(0.0).unwrap());
        assert_near(open("a.3mf", exported(&scene, "a.3mf")).area(), area, 1e-4 * area);
    }
}

#[test]
fn a_written_solid_is_closed_upright_and_coloured() {
    let scene = Scene::parse("[[object]]\nshape = 'box'\nsize = [2, 6, 2]\ncolor = '#0000ff'").unwrap();
    let opened = open("a.3mf", exported(&scene, "a.3mf"));
    assert_spans(&opened.flat, [-1.0, -1.0, -3.0], [1.0, 1.0, 3.0]);
    assert_eq!(opened.diffuse_colors(), [BLUE]);
    check_closed(&[opened.mesh()]).unwrap();
}

#[test]
fn written_solids_keep_their_names_and_stay_together() {
    let text = "[[object]]\nchildren = [{ shape = 'box', name = 'a <lid>' }, { shape = 'sphere', name = 'knob' }]";
    let opened = open("a.3mf", exported(&Scene::parse(text).unwrap(), "a.3mf"));
    let [(first, _), (second, _)] = [0, 1].map(|serial| opened.scene.world.root.path_to(serial));
    assert_eq!([first.last().unwrap(), second.last().unwrap()], ["a <lid>", "knob"]);
    assert_eq!(first[..first.len() - 1], second[..second.len() - 1]);
}

#[test]
fn a_print_becomes_metres_in_glb() {
    let print = open("a.3mf", of_resources(&object(1, &[""])));
    assert_near(open("a.glb", exported(&print.scene, "a.glb")).area(), 1e-6, 1e-12);
}

#[test]
fn colours_and_textures_survive_being_written() {
    let original = open("a.3mf", package(RICH.as_bytes()));
    let again = open("b.3mf", exported(&original.scene, "b.3mf"));
    assert_near(again.area(), original.area(), 1e-6);
    assert_eq!(again.scene.world.unit(), original.scene.world.unit());
    assert!(again.flat.materials.iter().any(|material| material.texture.is_some()));
    assert!(again.flat.shapes.iter().any(|shape| shape.mesh.colors.contains(&GREEN)));
}
