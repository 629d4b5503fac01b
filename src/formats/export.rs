//! The choice among the writers of models.
//!
//! The scene is written *flat*, with its hierarchy unfolded into a list of *instances*: shapes, each with a material
//! and a place in the world. A *loss* is a sentence that tells the user of something that the files cannot hold.

use super::export_scene::ExportScene;
use super::extension::extension;
use super::files::{Inputs, Transaction, check_replaceable};
use super::{obj, ply, stl};
use crate::error::{Error, Result, ensure};
use crate::limits;
use crate::mesh::Mesh;
use crate::scene::{FlatScene, Instance, Role, Shape, World};
use crate::surface::solid::Exact;
use std::collections::BTreeMap;
use std::path::Path;

/// A format in which we write models.
#[derive(Clone, Copy)]
pub(crate) enum ModelFormat {
    Obj,
    Ply,
    Stl,
}

impl ModelFormat {
    /// The format that an extension in lower case stands for.
    pub fn named(extension: &str) -> Option<Self> {
        match extension {
            "obj" => Some(Self::Obj),
            "ply" => Some(Self::Ply),
            "stl" => Some(Self::Stl),
            _ => None,
        }
    }

    /// The format that a file's name asks for.
    pub fn for_path(path: &Path) -> Result<Self> {
        let unknown = || Error::new("a model's name must end in .obj, .ply or .stl").in_file(path);
        Self::named(&extension(path)).ok_or_else(unknown)
    }
}

/// Writes the geometry of `flat`, which is `world` at one moment, with any files that go beside it. They are written
/// all or not at all, and none replaces one of `inputs`. Returns warnings about what the files do not hold.
pub(crate) fn export(
    world: &World,
    mut flat: FlatScene,
    path: &Path,
    format: ModelFormat,
    inputs: &Inputs,
) -> Result<Vec<String>> {
    check_replaceable(path, inputs)?;
    check_size(&flat).map_err(|error| error.in_file(path))?;

    // In a PLY file, faces are joined only if they name the same vertices.
    if matches!(format, ModelFormat::Ply) {
        join_csg_surfaces(&mut flat);
    }

    // Each writer tells, in a sentence each, what the scene has that its files lack.
    let scene = ExportScene::new(&flat);
    let mut transaction = Transaction::new(inputs);
    let mut losses = match format {
        ModelFormat::Obj => obj::write(&scene, path, &mut transaction)?,
        ModelFormat::Ply => ply::write(&scene, path, &mut transaction)?,
        ModelFormat::Stl => stl::write(&scene, path, &mut transaction)?,
    };
    transaction.commit()?;

    losses.extend(losses_in_every_format(world, &flat));
    Ok(losses.into_iter().map(|loss| Error::new(loss).in_file(path).to_string()).collect())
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

/// A sentence for each thing that a world has besides its geometry and its materials, since no writer keeps those.
fn losses_in_every_format(world: &World, flat: &FlatScene) -> Vec<String> {
    let mut losses = Vec::new();

    // The world has its own lights, and the root's totals count those that nodes carry. The camera has an `eye` only if
    // the scene gives it one.
    let has_lights = !world.lights.is_empty() || world.root.totals.lights > 0;
    if has_lights || flat.camera.eye.is_some() {
        losses.push("lights and cameras are left out".into());
    }
    if world.moves() {
        losses.push("only one moment of the animation is written".into());
    }
    losses
}
