//! Giving the flat pieces of a mesh instances of their own.
//!
//! Surfaces that share a plane are [put in order](crate::accel::coplanar) instance by instance. But a wall and its
//! label may come as one mesh, as they must in a PLY file. Such a mesh is drawn as its
//! [parts](crate::scene::Shape::sheets_and_rest).

use crate::accel::coplanar::MAX_BODIES;
use crate::scene::{FlatScene, Instance, Role};
use rayon::prelude::*;

/// It is not worth handing fewer shapes than this to another thread.
const SHAPES_PER_JOB: usize = 16;

/// Replaces each instance of a mesh that has flat pieces by an instance for each of its parts.
pub(super) fn separate_sheets(scene: &mut FlatScene) {
    // No more instances than these would be put in order.
    if scene.instances.len() > MAX_BODIES {
        return;
    }
    let shapes = scene.shapes.par_iter().with_min_len(SHAPES_PER_JOB);
    // A shape that can be drawn whole has no parts. If there are none at all, or too many to put in order, nothing
    // changes.
    let parts_of_shapes: Vec<_> = shapes.map(|shape| shape.sheets_and_rest().to_vec()).collect();
    let part_count: usize = scene.instances.iter().map(|instance| parts_of_shapes[instance.shape as usize].len()).sum();
    if part_count == 0 || part_count > MAX_BODIES {
        return;
    }

    // Add the parts to the scene's shapes.
    let mut numbers_of_parts: Vec<Vec<u32>> = Vec::new();
    for parts in parts_of_shapes {
        numbers_of_parts.push(parts.into_iter().map(|part| scene.add_shape(part)).collect());
    }

    // Replace the instances. Only ordinary objects are parted, and not those that draw a shared shape at another size.
    for instance in std::mem::take(&mut scene.instances) {
        let parts = &numbers_of_parts[instance.shape as usize];
        let is_resized = scene.size(&instance).is_some();
        if parts.is_empty() || instance.role != Role::Object || is_resized {
            scene.instances.push(instance);
        } else {
            scene.instances.extend(parts.iter().map(|&shape| Instance { shape, ..instance }));
        }
    }
}
