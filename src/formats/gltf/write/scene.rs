//! Writing a whole file.

use super::hierarchy::{HierarchyWriter, Spaces};
use crate::error::Result;
use crate::math::projection::upright_frame;
use crate::scene::{FlatScene, Instance, World};
use glam::{DAffine3, DVec3};
use std::io::Write;

/// Writes `world` as a GLB file, as it is after `time` seconds. `flat` is the same moment of it, flattened. Returns a
/// sentence for each thing that the file cannot hold. Nothing is written until the whole file is ready.
pub(in crate::formats) fn write(
    world: &World,
    flat: &FlatScene,
    time: f64,
    output: &mut dyn Write,
) -> Result<Vec<String>> {
    let instances: Vec<&Instance> = flat.objects().collect();
    let mut writer = HierarchyWriter::new(world, flat, time, &instances);

    // Gather what hangs on no object: the scene's own camera and lights, and not the defaults that stand in for those.
    // The camera comes first, since a viewer that opens with one takes the first.
    let world_from_root = DAffine3::IDENTITY;
    let mut attachments = Vec::new();
    let own_camera = world.camera.at(time);
    if own_camera.eye.is_some() || own_camera.view.is_some() {
        attachments.extend(writer.camera(&own_camera)?);
    }
    for light in &world.lights {
        attachments.push(writer.light(light, &world_from_root)?);
    }
    attachments.extend(writer.attachments_of(&world.root, &world_from_root)?);

    // In glTF, y is up. So the file's axes are the scene's right, up and front, whichever of its own those are.
    let [right, up, front] = upright_frame(flat.up);
    let world_from_file = DAffine3::from_cols(right, up, front, DVec3::ZERO) * writer.units_from_meters();

    // The root needs no node: its attachments and its children stand at the top of the file's scene.
    let mut top_nodes = Vec::new();
    for attachment in &attachments {
        top_nodes.push(writer.write_alone(attachment, &world_from_file)?);
    }
    let spaces = Spaces { world_from_ours: world_from_root, world_from_written: world_from_file };
    let root_path = "";
    top_nodes.extend(writer.write_children(&world.root, spaces, root_path)?);

    writer.into_document().finish(&top_nodes, output)
}
