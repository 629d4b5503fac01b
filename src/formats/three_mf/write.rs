//! Writing a scene as a package. Each solid becomes an object. Those of one object of the scene make one item of the
//! build, so that a slicer keeps them together.

use super::package::{MODEL_RELATIONSHIP, RELATIONSHIPS, USUAL_MODEL};
use super::palette::{Choice, MATERIALS_ID, Palette};
use super::solid::Solid;
use crate::error::{Result, counted, ensure, printable};
use crate::formats::archive::ZipWriter;
use crate::formats::export_material::{LostKeys, writable_picture};
use crate::formats::export_scene::ExportScene;
use crate::formats::picture;
use crate::formats::xml::escape;
use crate::scene::conventions::{Axis, Conventions, NamedUnit, Unit};
use crate::scene::{FlatScene, Node, World};
use glam::DAffine3;
use image::ImageFormat;
use std::io::Write;

const XML_DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;
const CORE_NAMESPACE: &str = "http://schemas.microsoft.com/3dmanufacturing/core/2015/02";
const MATERIALS_NAMESPACE: &str = "http://schemas.microsoft.com/3dmanufacturing/material/2015/02";
const RELATIONSHIPS_NAMESPACE: &str = "http://schemas.openxmlformats.org/package/2006/relationships";
/// The part that has the main part's own relationships, and the type of those that lead to its pictures.
const MODEL_RELATIONSHIPS: &str = "3D/_rels/3dmodel.model.rels";
const TEXTURE_RELATIONSHIP: &str = "http://schemas.microsoft.com/3dmanufacturing/2013/01/3dtexture";
/// The part that says what each extension in the package stands for, and its text.
const CONTENT_TYPES_PART: &str = "[Content_Types].xml";
const CONTENT_TYPES: &str = r#"<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
<Default Extension="png" ContentType="image/png"/>
</Types>"#;

/// Writes `flat`, which is `world` at one moment. Returns what the scene has that the file lacks.
pub(in crate::formats) fn write(world: &World, flat: &FlatScene, output: &mut dyn Write) -> Result<Vec<String>> {
    let scene = ExportScene::new(flat);
    let solids = solids_of(&scene, flat, &world.root);
    ensure!(!solids.is_empty(), "3MF holds only triangles, and the scene has none");

    // The format has z up, and one of six units. A scene that has no unit is taken to be in millimetres.
    let unit = world.unit().and_then(Unit::named).unwrap_or(NamedUnit::Millimeter);
    let file_from_world = Conventions::stated(flat.up, world.unit()).converted_from_own(Some(Axis::Z), Some(unit));

    let mut palette = Palette::new(&scene);
    let model = model_part(&solids, unit, &file_from_world, &mut palette)?;

    let mut archive = ZipWriter::new(output);
    archive.add(CONTENT_TYPES_PART, format!("{XML_DECLARATION}\n{CONTENT_TYPES}\n").as_bytes())?;
    archive.add(RELATIONSHIPS, &relationships(MODEL_RELATIONSHIP, &[USUAL_MODEL])?)?;
    archive.add(USUAL_MODEL, &model)?;
    if !palette.pictures.is_empty() {
        let names: Vec<&str> = palette.pictures.iter().map(|picture| picture.name.as_str()).collect();
        archive.add(MODEL_RELATIONSHIPS, &relationships(TEXTURE_RELATIONSHIP, &names)?)?;
    }
    for picture in &palette.pictures {
        let mut png = std::io::Cursor::new(Vec::new());
        picture::encode(&picture.image.to_frame(), ImageFormat::Png, &mut png)?;
        archive.add(&picture.name, png.get_ref())?;
    }
    archive.finish()?;
    Ok(losses(&scene, &solids))
}

/// Joins the scene's meshes. The pieces of one thing come one after another and have one transform. They are gathered
/// until they close.
fn solids_of(scene: &ExportScene, flat: &FlatScene, root: &Node) -> Vec<Solid> {
    let mut solids: Vec<Solid> = Vec::new();
    let mut last_transform = None;
    for (instance, placed) in flat.objects().zip(scene.placed_meshes()) {
        let is_same_thing = last_transform == Some(instance.world_from_model);
        if !is_same_thing || solids.last().is_some_and(Solid::is_closed) {
            let (labels, _node) = root.path_to(instance.serial.into());
            solids.push(Solid::at(labels));
        }
        solids.last_mut().expect("the first mesh starts a solid").add(&placed);
        last_transform = Some(instance.world_from_model);
    }
    solids.retain(|solid| !solid.facets.is_empty());
    solids
}

/// The text of the main part.
fn model_part(solids: &[Solid], unit: NamedUnit, file_from_world: &DAffine3, palette: &mut Palette) -> Result<Vec<u8>> {
    // The groups must come before the objects, but are not known until every triangle has chosen from them.
    let choose_all = |solid: &Solid| solid.facets.iter().map(|facet| palette.choose(facet)).collect();
    let choices: Vec<Vec<Choice>> = solids.iter().map(choose_all).collect();
    let first_id = palette.next_id();

    let mut xml = Vec::new();
    writeln!(xml, "{XML_DECLARATION}")?;
    writeln!(xml, r#"<model unit="{}" xmlns="{CORE_NAMESPACE}" xmlns:m="{MATERIALS_NAMESPACE}">"#, unit.name())?;
    writeln!(xml, "<resources>")?;
    palette.write(&mut xml)?;
    for ((id, solid), choices) in (first_id..).zip(solids).zip(&choices) {
        let name = escape(printable(solid.name()));
        writeln!(xml, r#"<object id="{id}" name="{name}" type="model" pid="{MATERIALS_ID}" pindex="0">"#)?;
        write_mesh(solid, choices, file_from_world, &mut xml)?;
        writeln!(xml, "</object>")?;
    }
    let items = write_assemblies(solids, first_id, &mut xml)?;
    writeln!(xml, "</resources>\n<build>")?;
    for id in items {
        writeln!(xml, r#"<item objectid="{id}"/>"#)?;
    }
    writeln!(xml, "</build>\n</model>")?;
    Ok(xml)
}

/// Writes an object of components for each run of solids that belong together. The solids have the ids from `first_id`
/// on. Returns the id of each thing that is to be built.
fn write_assemblies(solids: &[Solid], first_id: usize, xml: &mut Vec<u8>) -> Result<Vec<usize>> {
    let mut items = Vec::new();
    let mut ids = first_id..first_id + solids.len();
    for run in solids.chunk_by(|a, b| a.labels.first() == b.labels.first()) {
        if run.len() == 1 {
            items.extend(ids.next());
            continue;
        }

        let assembly_id = ids.end + items.len();
        writeln!(xml, r#"<object id="{assembly_id}" type="model">"#)?;
        writeln!(xml, "<components>")?;
        for id in ids.by_ref().take(run.len()) {
            writeln!(xml, r#"<component objectid="{id}"/>"#)?;
        }
        writeln!(xml, "</components>\n</object>")?;
        items.push(assembly_id);
    }
    Ok(items)
}

/// Writes a solid, whose facets have made these choices.
fn write_mesh(solid: &Solid, choices: &[Choice], file_from_world: &DAffine3, xml: &mut Vec<u8>) -> Result<()> {
    writeln!(xml, "<mesh>\n<vertices>")?;
    for &position in &solid.positions {
        let [x, y, z] = file_from_world.transform_point3(position).to_array();
        writeln!(xml, r#"<vertex x="{x}" y="{y}" z="{z}"/>"#)?;
    }

    writeln!(xml, "</vertices>\n<triangles>")?;
    for (facet, choice) in solid.facets.iter().zip(choices) {
        let [v1, v2, v3] = facet.vertices;
        let [p1, p2, p3] = choice.entries;
        write!(xml, r#"<triangle v1="{v1}" v2="{v2}" v3="{v3}" pid="{}" p1="{p1}""#, choice.group)?;
        if p2 != p1 || p3 != p1 {
            write!(xml, r#" p2="{p2}" p3="{p3}""#)?;
        }
        writeln!(xml, "/>")?;
    }
    Ok(writeln!(xml, "</triangles>\n</mesh>")?)
}

/// The text of a part that has a relationship of one kind to each of some parts.
fn relationships(kind: &str, targets: &[&str]) -> Result<Vec<u8>> {
    let mut xml = Vec::new();
    writeln!(xml, "{XML_DECLARATION}")?;
    writeln!(xml, r#"<Relationships xmlns="{RELATIONSHIPS_NAMESPACE}">"#)?;
    for (number, target) in targets.iter().enumerate() {
        writeln!(xml, r#"<Relationship Id="rel{number}" Target="/{target}" Type="{kind}"/>"#)?;
    }
    writeln!(xml, "</Relationships>")?;
    Ok(xml)
}

/// What a scene has that is not in a file with these solids.
fn losses(scene: &ExportScene, solids: &[Solid]) -> Vec<String> {
    let mut losses = Vec::new();
    let open = solids.iter().filter(|solid| !solid.is_closed()).count();
    if open > 0 {
        losses.push(format!("a printer needs closed surfaces, and there are holes in {}", counted(open, "object")));
    }
    if scene.any_mesh(|mesh| !mesh.lines.is_empty() || !mesh.points.is_empty()) {
        losses.push("lines and points are left out".into());
    }

    // A triangle that shows a picture has no colour besides.
    let mut lost_keys = LostKeys::default();
    for (_, material) in scene.used_materials() {
        match material.texture.as_ref().filter(|texture| writable_picture(texture, material).is_some()) {
            Some(texture) => {
                lost_keys.note_material(material, &["texture", "diffuse"]);
                lost_keys.note_texture_keys("texture", texture, &["filter"]);
                if material.diffuse(scene.gamma()).min_element() < 1.0 {
                    lost_keys.note("diffuse");
                }
            }
            None => lost_keys.note_material(material, &["diffuse", "opacity"]),
        }
    }
    losses.extend(lost_keys.warning());
    losses
}
