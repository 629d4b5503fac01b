//! The choice among the writers of models.
//!
//! GLB keeps a scene's hierarchy. In the other formats it is written *flat*, with that unfolded into a list of
//! *instances*: shapes, each with a material and a place in the world. A *loss* is a sentence that tells the user of
//! something that the files cannot hold.

use super::export_scene::ExportScene;
use super::extension::extension;
use super::files::{Inputs, Transaction, check_replaceable};
use super::{gltf, obj, ply, stl, three_mf};
use crate::error::{Error, Result, ensure};
use crate::limits;
use crate::mesh::Mesh;
use crate::scene::conventions::NamedUnit;
use crate::scene::repertoire::FROM_POSITIONS;
use crate::scene::{FlatScene, Instance, Role, Shape, World};
use crate::surface::solid::Exact;
use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;

/// A format in which we write models.
#[derive(Clone, Copy)]
pub(crate) enum ModelFormat {
    Glb,
    Obj,
    Ply,
    Stl,
    ThreeMf,
}

impl ModelFormat {
    /// The format that an extension in lower case stands for.
    pub fn named(extension: &str) -> Option<Self> {
        match extension {
            "glb" => Some(Self::Glb),
            "obj" => Some(Self::Obj),
            "ply" => Some(Self::Ply),
            "stl" => Some(Self::Stl),
            "3mf" => Some(Self::ThreeMf),
            _ => None,
        }
    }

    /// The format that a file's name asks for.
    pub fn for_path(path: &Path) -> Result<Self> {
        let unknown = || Error::new("a model's name must end in .glb, .obj, .ply, .stl or .3mf").in_file(path);
        Self::named(&extension(path)).ok_or_else(unknown)
    }
}

/// A function that writes a scene with no hierarchy at a path, with any files that go beside it. It returns its losses.
type FlatWriter = fn(&ExportScene, &Path, &mut Transaction) -> Result<Vec<String>>;

/// Writes `world` as it is after `time` seconds, which is the moment that `flat` shows, with any files that go beside
/// it. They are written all or not at all, and none replaces one of `inputs`. Returns warnings about what the files do
/// not hold.
pub(crate) fn export(
    world: &World,
    mut flat: FlatScene,
    time: f64,
    path: &Path,
    format: ModelFormat,
    inputs: &Inputs,
) -> Result<Vec<String>> {
    check_replaceable(path, inputs)?;

    // Each writer tells, in a sentence each, what the scene has that its files lack.
    let mut transaction = Transaction::new(inputs);
    let mut losses = Vec::new();
    match format {
        ModelFormat::Glb => transaction.write(path, |output| {
            losses = export_glb(world, &flat, time, output)?;
            Ok(())
        })?,
        ModelFormat::ThreeMf => transaction.write(path, |output| {
            check_size(&flat)?;
            losses = three_mf::write(world, &flat, output)?;
            losses.extend(losses_of_flat_formats(world, &flat));
            Ok(())
        })?,
        ModelFormat::Obj => losses = export_flat(world, &flat, obj::write, path, &mut transaction)?,
        ModelFormat::Stl => losses = export_flat(world, &flat, stl::write, path, &mut transaction)?,
        ModelFormat::Ply => {
            // In a PLY file, faces are joined only if they name the same vertices.
            join_csg_surfaces(&mut flat);
            losses = export_flat(world, &flat, ply::write, path, &mut transaction)?;
        }
    }
    transaction.commit()?;
    Ok(losses.into_iter().map(|loss| Error::new(loss).in_file(path).to_string()).collect())
}

/// Writes `world` as it is after `time` seconds, which is the moment that `flat` shows, in the format GLB. That is one
/// file, and so can go to any output. Returns its losses.
pub(crate) fn export_glb(world: &World, flat: &FlatScene, time: f64, output: &mut dyn Write) -> Result<Vec<String>> {
    let mut losses = gltf::write(world, flat, time, output)?;
    losses.extend(losses_of_all_formats(world));
    Ok(losses)
}

/// Writes `flat`, which is `world` at one moment, with the writer of a format that has only meshes and materials.
/// Returns the losses of that writer, and then those that all such formats have.
fn export_flat(
    world: &World,
    flat: &FlatScene,
    write: FlatWriter,
    path: &Path,
    transaction: &mut Transaction,
) -> Result<Vec<String>> {
    check_size(flat).map_err(|error| error.in_file(path))?;
    let mut losses = write(&ExportScene::new(flat), path, transaction)?;

    // Programs take a file that has no unit to be in metres, or if they print it in millimetres.
    if let Some(unit) = world.unit()
        && !matches!(unit.named(), Some(NamedUnit::Meter | NamedUnit::Millimeter))
    {
        losses.push(format!("its lengths are in {unit}, which this format cannot say"));
    }
    losses.extend(losses_of_flat_formats(world, flat));
    Ok(losses)
}

/// The losses of every format that has only meshes and materials.
fn losses_of_flat_formats(world: &World, flat: &FlatScene) -> Vec<String> {
    let mut losses = Vec::new();

    // The world has its own lights, and the root's totals count those that nodes carry. The camera has an `eye` only if
    // the scene gives it one.
    let has_lights = !world.lights.is_empty() || world.root.totals.lights > 0;
    if has_lights || flat.camera.eye.is_some() {
        losses.push("lights and cameras are left out".into());
    }
    losses.extend(losses_of_all_formats(world));
    losses
}

/// The losses that every format has.
fn losses_of_all_formats(world: &World) -> Vec<String> {
    let mut losses = Vec::new();
    if world.moves() {
        losses.push("only one moment of the animation is written".into());
    }
    if world.model_objects().iter().any(|model| model.repertoire.properties.len() > FROM_POSITIONS.len()) {
        losses.push("the properties of points, such as their intensity, are left out".into());
    }
    losses
}

/// Refuses a scene that has too many triangles. Every instance is written out in full, so a scene that fits in memory
/// can still be too large.
fn check_size(flat: &FlatScene) -> Result<()> {
    let count = flat.triangles();
    ensure!(count <= limits::MAX_TRIANGLES, "{count} triangles are more than the limit of {}", limits::MAX_TRIANGLES);
    Ok(())
}

/// The surface of a solid that is made by constructive solid geometry (CSG) has a piece from each operand, and each
/// piece is an instance. This makes one mesh of those that have one material, so that they can share the vertices along
/// their seams.
fn join_csg_surfaces(flat: &mut FlatScene) {
    // The pieces of one solid are next to each other in the list, and have the same serial number.
    let of_one_solid =
        |a: &Instance, b: &Instance| a.role == Role::CsgSurface && b.role == Role::CsgSurface && a.serial == b.serial;
    if flat.csg.is_empty() {
        return;
    }

    for pieces in std::mem::take(&mut flat.instances).chunk_by(of_one_solid) {
        // An ordinary object, or a surface that is in one piece, stays as it is.
        if let [instance] = pieces {
            flat.instances.push(*instance);
            continue;
        }

        // Gather the faces by the index of their material. Each mesh then becomes an instance in the pieces' place.
        // `Exact::Mesh` says that the mesh is itself the shape, and approximates no solid.
        let mut meshes: BTreeMap<u32, Mesh> = BTreeMap::new();
        for piece in pieces {
            let own = &flat.shape(piece).mesh;
            let joined = meshes.entry(piece.material).or_insert(Mesh { origin: own.origin, ..Mesh::default() });
            joined.add_faces_of(own, 0..own.faces.len() as u32);
        }
        for (material, mesh) in meshes {
            let shape = flat.add_shape(Shape::new(mesh, Exact::Mesh));
            flat.instances.push(Instance { shape, material, ..pieces[0] });
        }
    }
}
