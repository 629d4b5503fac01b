//! Caps: the faces that make solids look solid where a section cuts them.
//!
//! Each is a real surface in the section's plane, so in every engine it hides what is behind it, casts a shadow and has
//! an outline. A surface that is not closed, or that a texture cuts holes in, gets no cap. The engines paint its back
//! in the cap's colour, unless it is clear.
//!
//! The *section* is a plane that cuts a part of the scene away. An object is cut into line *segments*, those are joined
//! end to end into *loops*, and the loops are filled. The instances that come from one part of the scene share a
//! *serial number*. *Render space* has the world's axes, and an origin near the scene.

use crate::color::Color;
use crate::math::{Bounds, projection};
use crate::mesh::Mesh;
use crate::mesh::slice::{self, Joined};
use crate::scene::{FlatScene, Instance, Material, Role, Shape};
use crate::shading::PreparedMaterial;
use crate::surface::solid::Exact;
use glam::{DAffine3, DVec3, DVec4};
use rayon::prelude::*;

/// Solids are sliced this share of their size inside the section's plane, so a face that lies in it gets a cap too.
const INSET: f64 = 4e-6;
/// Ends of the cut are joined if they are nearer than this share of the size of what is cut.
const JOINING: f64 = 1e-5;

/// Adds the caps to a scene, if its section has a colour.
pub(super) fn add_caps(scene: &mut FlatScene) {
    let color = scene.options.section.as_ref().and_then(|section| section.color);
    let (Some(plane), Some(color)) = (scene.section(), color) else { return };
    let world_from_plane = frame_of(scene, plane);
    let plane_from_world = world_from_plane.inverse();

    // Cut each object. The surface of a solid that is made by union, intersection or difference is several instances
    // with one serial number, and those are cut together. A material with holes makes a mere shell, which is not cut.
    let has_holes = |material: &Material| PreparedMaterial::new(material, scene.options.gamma).has_holes;
    let is_shell: Vec<bool> = scene.materials.iter().map(has_holes).collect();
    let solids = scene.instances.par_chunk_by(|a, b| a.serial == b.serial && a.role == b.role);
    let cuts: Vec<Cut> = solids.filter_map(|pieces| cut(scene, pieces, &is_shell, &plane_from_world)).collect();

    // A model's solid that has several materials is several objects, whose segments make loops only together. Those
    // loops become one cap, which counts as part of the first of the objects.
    let mut loops_of_caps = Vec::new();
    let mut serials = Vec::new();
    let mut loose = Vec::new();
    let mut first_with_loose = None;
    for Cut { joined, serial } in cuts {
        if !joined.loose.is_empty() {
            first_with_loose.get_or_insert(serial);
        }
        loose.extend(joined.loose);
        loops_of_caps.push(joined.loops);
        serials.push(serial);
    }
    if let Some(serial) = first_with_loose {
        loops_of_caps.push(slice::join(&loose, JOINING * scene.bounds.radius()).loops);
        serials.push(serial);
    }

    // Fill each cap's loops, which gives a flat mesh for each, in the same order as `serials`.
    place(scene, slice::fill(&loops_of_caps), &serials, world_from_plane, color);
}

/// Where the plane meets one object, and the serial number of that.
struct Cut {
    /// The loops that its segments make, and the segments that are left loose.
    joined: Joined,
    serial: u32,
}

/// A space in which the caps lie at z = 0, and what is left out is above them. `plane` is in render space, and
/// its dot product with a point (x, y, z, 1) is how far that lies inside the part that is kept.
fn frame_of(scene: &FlatScene, plane: DVec4) -> DAffine3 {
    let outwards = -plane.truncate();
    let center = scene.bounds.center() - scene.origin;
    // The space's origin is the point of the plane that is nearest the scene's centre. Its y axis could be any.
    let on_plane = center + outwards * plane.dot(center.extend(1.0));

    // The viewing transform of an eye at that point has its z axis along `outwards`. Its inverse leads to the world.
    DAffine3::from_mat4(projection::eye_from_world(on_plane + scene.origin, outwards, DVec3::Y)).inverse()
}

/// Cuts the instances that make up one object. Returns `None` if the plane misses them. `is_shell` says of each
/// material whether it has holes. Pieces with such a material are not cut, and neither is the ground.
fn cut(scene: &FlatScene, pieces: &[Instance], is_shell: &[bool], plane_from_world: &DAffine3) -> Option<Cut> {
    // In the plane's space, the slice is at z = −inset, and the object's box must reach both sides of that.
    let bounds_of =
        |piece: &Instance| scene.shape(piece).bounds.transformed(&(*plane_from_world * piece.world_from_model));
    let bounds = pieces.iter().map(bounds_of).fold(Bounds::default(), Bounds::union);
    let inset = INSET * bounds.radius();
    if pieces[0].role == Role::Ground || bounds.min.z > -inset || bounds.max.z <= -inset {
        return None;
    }

    // Each triangle that crosses z = 0 gives one segment.
    let slice_from_world = DAffine3::from_translation(DVec3::Z * inset) * *plane_from_world;
    let mut segments = Vec::new();
    for piece in pieces {
        if !is_shell[piece.material as usize] {
            segments.extend(slice::segments(&scene.shape(piece).mesh, &(slice_from_world * piece.world_from_model)));
        }
    }
    Some(Cut { joined: slice::join(&segments, JOINING * bounds.radius()), serial: pieces[0].serial })
}

/// Adds an instance for each cap, with the serial number of the object that it closes. The caps' meshes lie in the
/// space of `world_from_model`. Empty ones are skipped, and the rest share one new, unlit material.
fn place(scene: &mut FlatScene, caps: Vec<Mesh>, serials: &[u32], world_from_model: DAffine3, color: Color) {
    let material = scene.materials.len() as u32;
    scene.materials.push(Material { name: "section".into(), diffuse: Some(color), unlit: true, ..Material::default() });

    // The ground stays the last instance.
    let ground = scene.instances.pop_if(|last| last.role == Role::Ground);
    for (mesh, &serial) in caps.into_iter().zip(serials) {
        if mesh.faces.len() > 0 {
            let shape = scene.add_shape(Shape::new(mesh, Exact::Mesh));
            scene.instances.push(Instance { world_from_model, shape, material, serial, role: Role::Cap });
        }
    }
    scene.instances.extend(ground);
}
