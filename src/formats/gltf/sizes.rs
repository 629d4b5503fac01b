//! The limits on what a file may ask for.
//!
//! A small file can ask for a great deal, since many primitives can share one accessor, and many nodes one mesh or one
//! skin. So each size is counted from the JSON alone, before the thing is made.

use super::codes::TRIANGLES;
use super::json;
use crate::error::{Result, ensure};
use crate::formats::hierarchy::MAX_DEFORMING_ELEMENTS;
use crate::scene::Node;
use crate::scene::totals::check_triangles;
use crate::{limits, memory};

/// About how many bytes an element of a morph target, or of joints or weights, takes.
const BYTES_PER_DEFORMING_ELEMENT: u64 = 16;

/// Refuses a file whose meshes or whose copies of them would be too large, before any is read.
pub(super) fn check_sizes(root: &json::Root) -> Result<()> {
    let mut triangles: u64 = 0;
    let mut deforming: u64 = 0;
    for primitive in root.meshes.iter().flat_map(|mesh| &mesh.primitives) {
        triangles = triangles.saturating_add(estimated_triangles(root, primitive));
        deforming = deforming.saturating_add(deforming_elements(root, primitive));
    }
    check_triangles(triangles)?;
    ensure!(
        deforming <= MAX_DEFORMING_ELEMENTS,
        "the skins and morph targets have {deforming} elements: more than the limit of {MAX_DEFORMING_ELEMENTS}"
    );
    memory::check(deforming * BYTES_PER_DEFORMING_ELEMENT, "the skins and morph targets")?;

    // Each copy of a mesh becomes a node, which has a part for each primitive.
    let mut instances: u64 = 0;
    for node in &root.nodes {
        let accessors = node.extensions.instancing.attributes.values();
        let copies = accessors.map(|&accessor| element_count(root, accessor)).max().unwrap_or(0);
        let parts = node.mesh.and_then(|mesh| root.meshes.get(mesh)).map_or(0, |mesh| mesh.primitives.len());
        instances = instances.saturating_add(copies.saturating_mul(parts.max(1) as u64));
    }
    ensure!(instances <= limits::MAX_INSTANCES, "this unfolds into more than {} instances", limits::MAX_INSTANCES);
    memory::check(2 * instances * size_of::<Node>() as u64, format_args!("{instances} instances"))
}

/// How many elements the accessor with this index has. One that is out of range has none, and is reported when it is
/// read.
pub(super) fn element_count(root: &json::Root, accessor: usize) -> u64 {
    root.accessors.get(accessor).map_or(0, |accessor| accessor.count as u64)
}

/// About how many triangles a primitive has, or how many would take as much memory as it does.
fn estimated_triangles(root: &json::Root, primitive: &json::Primitive) -> u64 {
    let vertex_count = primitive.attributes.get("POSITION").map_or(0, |&accessor| element_count(root, accessor));
    let index_count = primitive.indices.map_or(0, |accessor| element_count(root, accessor));

    // In any other mode, each index can add a triangle, a line or a point.
    let indices_for_each = if primitive.mode.unwrap_or(TRIANGLES) == TRIANGLES { 3 } else { 1 };
    // The vertices count too, three to a triangle, since there may be few indices or none.
    (index_count / indices_for_each).max(vertex_count / 3)
}

/// How many elements a primitive's morph targets, joints and weights have together.
fn deforming_elements(root: &json::Root, primitive: &json::Primitive) -> u64 {
    let is_of_skin = |name: &str| name.starts_with("JOINTS_") || name.starts_with("WEIGHTS_");
    let of_skin = primitive.attributes.iter().filter(|(name, _)| is_of_skin(name));
    let of_targets = primitive.targets.iter().flatten();
    of_skin.chain(of_targets).map(|(_, &accessor)| element_count(root, accessor)).fold(0, u64::saturating_add)
}
