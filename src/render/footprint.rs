//! The memory that drawing a scene takes, beyond the scene's own.
//!
//! An engine builds its meshlets (small patches of the meshes), bounding volume hierarchies (BVHs) and mipmaps as it
//! comes to need them, deep in work that cannot fail. So their size is estimated and asked for beforehand. The figures
//! are measured ones, and count what the building takes too.

use super::shadows::MAX_TEXELS;
use crate::error::Result;
use crate::memory;
use crate::scene::FlatScene;
use crate::scene::options::Engine;
use std::collections::HashSet;
use std::sync::Arc;

/// The bytes that an engine takes for each part of a scene.
struct Cost {
    per_triangle: u64,
    per_instance: u64,
}

const RASTER_COST: Cost = Cost { per_triangle: 80, per_instance: 240 };
/// A tracer has the rasterizer's meshlets, and a BVH over them and another over the instances.
const TRACE_COST: Cost = Cost { per_triangle: 180, per_instance: 560 };
/// The bytes that making a mipmap takes for each texel of its picture.
const BYTES_PER_TEXEL: u64 = 13;
/// A texel of a shadow map is a float of four bytes. Each 2×2 of them also keep the nearest and the farthest depth
/// round about, by which most points skip the filter. That is two bytes more for each.
const BYTES_PER_SHADOW_TEXEL: u64 = 6;

/// Refuses a scene if the system will not give the memory that drawing it takes.
pub(super) fn check(scene: &FlatScene) -> Result<()> {
    let cost = if scene.options.engine == Engine::Trace { TRACE_COST } else { RASTER_COST };
    let for_meshes = cost.per_triangle * unprepared_triangles(scene);
    // The solids that are combined by union, intersection or difference are not among the instances, but cost as much.
    let csg_leaves: usize = scene.csg.iter().map(|csg| csg.leaves.len()).sum();
    let for_instances = cost.per_instance * (scene.instances.len() + csg_leaves) as u64;
    let for_textures = BYTES_PER_TEXEL * unprepared_texels(scene);
    memory::check(for_meshes + for_instances + for_textures + shadow_map_bytes(scene), "drawing this scene")
}

/// The triangles of the shapes that no earlier frame has drawn. A mesh that has several sizes counts once.
fn unprepared_triangles(scene: &FlatScene) -> u64 {
    let mut counted = HashSet::new();
    let mut triangles = 0;
    for shape in &scene.shapes {
        if !shape.has_meshlets() && counted.insert(Arc::as_ptr(shape)) {
            triangles += shape.mesh.faces.triangle_count();
        }
    }
    triangles
}

/// The texels of the pictures that no earlier frame has drawn. Materials that share a picture share its mipmap.
fn unprepared_texels(scene: &FlatScene) -> u64 {
    let mut counted = HashSet::new();
    let mut texels = 0;
    for (_, texture) in scene.materials.iter().flat_map(|material| material.textures()) {
        if let Some(image) = &texture.image
            && !image.has_mipmap()
            && counted.insert(Arc::as_ptr(image))
        {
            let [width, height] = image.size();
            texels += u64::from(width) * u64::from(height);
        }
    }
    texels
}

/// The bytes of a square of `shadow_size` texels for each light that casts shadows. A map is drawn only where the
/// camera looks, and no finer than the picture needs, so this is about right for a large picture and too much for a
/// small one. Only the rasterizer has such maps, and all of them together are kept to [`MAX_TEXELS`].
fn shadow_map_bytes(scene: &FlatScene) -> u64 {
    let options = &scene.options;
    if !options.casts_shadows() || options.engine != Engine::Raster {
        return 0;
    }

    let maps = scene.lights.iter().filter(|light| light.shadows).count() as u64;
    let texels = maps * u64::from(options.shadow_size).pow(2);
    texels.min(MAX_TEXELS as u64) * BYTES_PER_SHADOW_TEXEL
}
