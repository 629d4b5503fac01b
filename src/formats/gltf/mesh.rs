//! Meshes. Each is a list of *primitives*, which have vertices, a way to join them, and one material.
//!
//! Each becomes a *part* of ours, which is a shape with one material. A *corner* is one use of a vertex in a triangle,
//! a line or a point. Here one index names all its attributes, which is what [`Corner::shared`] stands for.

use super::accessor::read_accessor;
use super::document::Document;
use super::json::{self, item};
use super::material::ImportedMaterial;
use crate::error::{Result, ensure, fail};
use crate::formats::values::{ChannelRange, check_index, check_position, unit_color, usable_uv};
use crate::mesh::{Corner, FaceStyle, MeshBuilder, Smoothing};
use crate::scene::Part;
use crate::scene::totals::check_triangles;

// The codes for how a primitive's vertices are joined, under their names in OpenGL.
const POINTS: u32 = 0;
const LINES: u32 = 1;
const LINE_LOOP: u32 = 2;
const LINE_STRIP: u32 = 3;
const TRIANGLES: u32 = 4;
const TRIANGLE_STRIP: u32 = 5;
const TRIANGLE_FAN: u32 = 6;

/// The style of every face. Where a primitive has no normals, the specification asks for flat faces.
const FLAT: FaceStyle = FaceStyle { material: 0, smoothing: Smoothing::Off };
/// The crease angle that goes with flat faces: every edge is sharp.
const FLAT_CREASE: f64 = 0.0;

/// Refuses meshes that would be too large, before any is read. A small file can ask for a great deal, since many
/// primitives can share one accessor.
pub(super) fn check_mesh_sizes(root: &json::Root) -> Result<()> {
    let mut triangles: u64 = 0;
    for mesh in &root.meshes {
        for primitive in &mesh.primitives {
            triangles = triangles.saturating_add(estimated_triangles(root, primitive));
        }
    }
    check_triangles(triangles)
}

/// About how many triangles a primitive has, or how many would take as much memory as it does.
fn estimated_triangles(root: &json::Root, primitive: &json::Primitive) -> u64 {
    // An accessor that is out of range is reported when it is read.
    let count_of = |accessor: Option<usize>| match accessor.and_then(|index| root.accessors.get(index)) {
        Some(accessor) => accessor.count as u64,
        None => 0,
    };
    let vertex_count = count_of(primitive.attributes.get("POSITION").copied());
    let index_count = count_of(primitive.indices);

    // In any other mode, each index can add a triangle, a line or a point.
    let indices_for_each = if primitive.mode.unwrap_or(TRIANGLES) == TRIANGLES { 3 } else { 1 };
    // The vertices count too, three to a triangle, since there may be few indices or none.
    (index_count / indices_for_each).max(vertex_count / 3)
}

/// Reads the mesh with this index, as a part for each of its primitives that draws anything.
pub(super) fn read_mesh(document: &Document, index: usize, materials: &[ImportedMaterial]) -> Result<Vec<Part>> {
    let mesh = item(&document.root.meshes, index, "mesh")?;
    let mut parts = Vec::new();
    for (number, primitive) in mesh.primitives.iter().enumerate() {
        let outcome = read_primitive(document, primitive, materials);
        parts.extend(outcome.map_err(|error| error.at(format!("mesh {index}, primitive {number}")))?);
    }
    Ok(parts)
}

/// Reads one primitive's vertices, and joins them into the triangles, lines or points that its mode calls for.
/// `materials` are those of the whole file. The primitive's own decides which set of texture coordinates is read.
fn read_primitive(
    document: &Document,
    primitive: &json::Primitive,
    materials: &[ImportedMaterial],
) -> Result<Vec<Part>> {
    // A primitive that names no material gets the scene's default.
    let mut material = None;
    let mut uv_set = 0;
    if let Some(index) = primitive.material {
        let imported = item(materials, index, "material")?;
        material = Some(imported.material.clone());
        uv_set = imported.uv_sets[0];
    }

    // Fill a builder with the vertices, and join them.
    let mut builder = read_vertices(document, primitive, uv_set)?;
    let corners = read_corners(document, primitive, builder.positions.len())?;
    assemble(&corners, primitive.mode.unwrap_or(TRIANGLES), &mut builder)?;

    // Finishing the builder makes any missing normals, and gives a part for each material in use. Everything here has
    // the material number 0, so the list of materials has one entry.
    Ok(Part::all_of(builder, &[material], FLAT_CREASE))
}

/// A builder that has a primitive's attributes, and no faces yet. Only the positions are required. `uv_set` is the n of
/// the attribute `TEXCOORD_n` that is read.
fn read_vertices(document: &Document, primitive: &json::Primitive, uv_set: usize) -> Result<MeshBuilder> {
    let attribute = |name: &str| primitive.attributes.get(name).copied();
    let mut builder = MeshBuilder::default();

    let Some(positions) = attribute("POSITION") else {
        fail!("it has no POSITION");
    };
    builder.positions = read_accessor(document, positions, |position| position.truncate())?;
    for (vertex, &position) in builder.positions.iter().enumerate() {
        check_position(position).map_err(|error| error.at(format!("vertex {vertex}")))?;
    }

    if let Some(normals) = attribute("NORMAL") {
        builder.normals = read_accessor(document, normals, |normal| normal.truncate().as_vec3())?;
    }
    if let Some(uvs) = attribute(&format!("TEXCOORD_{uv_set}")) {
        // glTF's v runs down the picture, and ours runs up.
        builder.uvs = read_accessor(document, uvs, |uv| usable_uv(uv.x, 1.0 - uv.y))?;
    }
    if let Some(colors) = attribute("COLOR_0") {
        builder.colors = read_accessor(document, colors, |color| unit_color(color.as_vec4(), ChannelRange::ZeroToOne))?;
    }

    for length in [builder.normals.len(), builder.uvs.len(), builder.colors.len()] {
        ensure!(length == 0 || length == builder.positions.len(), "its attributes differ in length");
    }
    Ok(builder)
}

/// A primitive's vertices in the order in which they are to be joined. Without indices, that is the order in which they
/// are stored.
fn read_corners(document: &Document, primitive: &json::Primitive, vertex_count: usize) -> Result<Vec<Corner>> {
    let Some(accessor) = primitive.indices else {
        return Ok((0..vertex_count as u32).map(Corner::shared).collect());
    };

    let indices = read_accessor(document, accessor, |index| index.x)?;
    let mut corners = Vec::with_capacity(indices.len());
    for index in indices {
        corners.push(Corner::shared(check_index(index, vertex_count)?));
    }
    Ok(corners)
}

/// Primitive assembly: joins a sequence of corners into points, lines or triangles. From five corners come:
///
/// ```text
/// POINTS       0, 1, 2, 3, 4              TRIANGLES        012
/// LINES        01, 23                     TRIANGLE_STRIP   012, 132, 234
/// LINE_STRIP   01, 12, 23, 34             TRIANGLE_FAN     120, 230, 340
/// LINE_LOOP    01, 12, 23, 34, 40
/// ```
fn assemble(corners: &[Corner], mode: u32, builder: &mut MeshBuilder) -> Result<()> {
    // The builder takes one corner for a point, two for a line, and three for a face.
    let mut add = |element: &[Corner]| builder.push_element(element, FLAT);
    match mode {
        POINTS => {
            for &point in corners {
                add(&[point]);
            }
        }
        LINES => {
            for line in corners.chunks_exact(2) {
                add(line);
            }
        }
        LINE_STRIP => {
            for line in corners.windows(2) {
                add(line);
            }
        }
        LINE_LOOP => {
            for start in 0..corners.len() {
                let end = (start + 1) % corners.len();
                add(&[corners[start], corners[end]]);
            }
        }
        TRIANGLES => {
            for triangle in corners.chunks_exact(3) {
                add(triangle);
            }
        }
        TRIANGLE_STRIP => {
            // Every other triangle would go round the wrong way, so two of its corners are swapped.
            for (number, &[a, b, c]) in corners.array_windows().enumerate() {
                let triangle = if number % 2 == 0 { [a, b, c] } else { [a, c, b] };
                add(&triangle);
            }
        }
        TRIANGLE_FAN => {
            if let Some((&hub, rim)) = corners.split_first() {
                for &[a, b] in rim.array_windows() {
                    add(&[a, b, hub]);
                }
            }
        }
        _ => fail!("{mode} is not a primitive mode"),
    }
    Ok(())
}
