//! Meshes. Each is a list of *primitives*, which have vertices, a way to join them, and one material.
//!
//! Each becomes a *shape* of ours, which is a mesh that can be shared. A *corner* is one use of a vertex in a triangle,
//! a line or a point. Here one index names all its attributes, which is what [`Corner::shared`] stands for.
//!
//! Our mesh does not have the file's very vertices: those that are not used go, and one that needs two normals or two
//! tangents becomes two. So each of ours remembers its *source*, which is the index of the file's vertex.

use super::accessor::read_accessor;
use super::attribute::VertexAttributes;
use super::codes::{LINE_LOOP, LINE_STRIP, LINES, POINTS, TRIANGLE_FAN, TRIANGLE_STRIP, TRIANGLES};
use super::deformer::{read_influences, read_targets};
use super::document::Document;
use super::json::{self, item};
use super::material::ImportedMaterial;
use super::variants::PrimitiveMaterials;
use crate::error::{Result, fail};
use crate::formats::back_to_back::part_back_to_back_faces;
use crate::formats::hierarchy::ImportedMesh;
use crate::formats::model::RawModel;
use crate::formats::primitive::Primitive;
use crate::formats::values::{ChannelRange, check_index, check_point, scale_colors, usable_uv};
use crate::mesh::deform::Deformer;
use crate::mesh::pieces::picked;
use crate::mesh::tangents::{mikktspace, set_corner_tangents, usable_tangent};
use crate::mesh::{Corner, FaceStyle, MaterialMesh, Mesh, MeshBuilder, Smoothing};
use crate::scene::texture::Mapping;
use crate::scene::{Shape, Texture};
use crate::surface::solid::Exact;
use glam::{DVec3, Vec2};

/// The style of every face. Where a primitive has no normals, the specification asks for flat faces.
const FLAT: FaceStyle = FaceStyle { material: 0, smoothing: Smoothing::Off };
/// The crease angle that goes with flat faces: every edge is sharp.
const FLAT_CREASE: f64 = 0.0;

/// One of a file's meshes, as it was read.
pub(super) struct ReadMesh {
    pub mesh: ImportedMesh,
    /// What has been left out of it, if anything.
    pub warning: Option<String>,
}

/// Reads the mesh with this index. `materials` are those of the whole file.
pub(super) fn read_mesh(document: &Document, index: usize, materials: &[ImportedMaterial]) -> Result<ReadMesh> {
    let given = item(&document.root.meshes, index, "mesh")?;
    let mut primitives = Vec::with_capacity(given.primitives.len());
    let mut warning = None;
    for (number, primitive) in given.primitives.iter().enumerate() {
        let place = || format!("mesh {index}, primitive {number}");
        let warn = |cause: String| warning = Some(format!("{}, {cause}", place()));
        let outcome = read_primitive(document, primitive, materials, warn);
        if let Some(primitive) = outcome.map_err(|error| error.at(place()))? {
            primitives.push(primitive);
        }
    }

    let primitives = part_back_to_back_faces(primitives);
    let mesh = ImportedMesh { primitives, target_count: given.target_count(), weights: given.weights.clone() };
    Ok(ReadMesh { mesh, warning })
}

/// Reads one primitive's vertices, and joins them into the triangles, lines or points that its mode calls for. Returns
/// `None` if it draws nothing. If any points are left out, `warn` is told why.
fn read_primitive(
    document: &Document,
    primitive: &json::Primitive,
    all_materials: &[ImportedMaterial],
    warn: impl FnOnce(String),
) -> Result<Option<Primitive>> {
    // The specification asks that a primitive with no positions be skipped.
    let Some(&positions) = primitive.attributes.get("POSITION") else {
        return Ok(None);
    };
    let positions = read_positions(document, positions)?;
    let attributes = VertexAttributes { document, accessors: &primitive.attributes, vertex_count: positions.len() };
    let materials = PrimitiveMaterials::read(&document.root, primitive, all_materials)?;

    // Fill a builder with the vertices, and join them.
    let mut builder = read_vertices(positions, attributes, &materials)?;
    let has_normals = !builder.normals.is_empty();
    let corners = read_corners(document, primitive, attributes.vertex_count)?;
    assemble(&corners, primitive.mode.unwrap_or(TRIANGLES), &mut builder)?;
    let mut model = RawModel::without_materials(builder);
    model.note_first_bad_point(|vertex| format!("vertex {vertex}"));
    if let Some(warning) = model.leave_out_bad_points()? {
        warn(warning);
    }

    // Finishing the builder makes any missing normals. Everything in it has the material number 0, so it gives one
    // mesh, or none if there were too few corners to join.
    let Some(MaterialMesh { mut mesh, mut sources, .. }) = model.builder.into_meshes(FLAT_CREASE).pop() else {
        return Ok(None);
    };

    // Add what a builder does not carry. A file's tangents go with its normals, and count for nothing without them.
    let [_, second_set] = materials.uv_sets;
    mesh.second_uvs = picked(&read_uvs(attributes, second_set)?, &sources);
    if has_normals {
        // glTF's w · (normal × tangent) points up the picture, as ours does, although its v grows the other way.
        let tangents = picked(&attributes.read("TANGENT", |tangent| tangent.as_vec4())?, &sources);
        mesh.tangents =
            tangents.iter().zip(&mesh.normals).map(|(&given, &normal)| usable_tangent(given, normal)).collect();
    }
    if let Some(normal_map) = materials.normal_map()
        && mesh.tangents.is_empty()
    {
        make_tangents(&mut mesh, &mut sources, normal_map);
    }

    // Read what bends it. Flat faces that share a vertex while they lie in one plane may not do so in every pose.
    let influences = read_influences(attributes)?;
    let targets = read_targets(attributes, &primitive.targets)?;
    let mut deformer = None;
    if influences.len() > 0 || !targets.is_empty() {
        let has_flat_faces = !has_normals && mesh.faces.len() > 0;
        if has_flat_faces {
            sources = picked(&sources, &mesh.separate_faces());
        }
        deformer = Some(Deformer { sources, influences, targets, has_flat_faces });
    }
    Ok(Some(materials.dress(Shape::new(mesh, Exact::Mesh)).bent_by(deformer)))
}

/// Reads the accessor with this index as positions, none of which may be too far away to draw.
fn read_positions(document: &Document, accessor: usize) -> Result<Vec<DVec3>> {
    let positions = read_accessor(document, accessor, |position| position.truncate())?;
    for (vertex, &position) in positions.iter().enumerate() {
        check_point(position).map_err(|error| error.at(format!("vertex {vertex}")))?;
    }
    Ok(positions)
}

/// A builder that has a primitive's positions, and any normals, texture coordinates and colours, but no faces yet.
fn read_vertices(
    positions: Vec<DVec3>,
    attributes: VertexAttributes,
    materials: &PrimitiveMaterials,
) -> Result<MeshBuilder> {
    // A primitive with no material is opaque. It may get the scene's default material, which would heed its alpha.
    let mut colors = attributes.read("COLOR_0", |color| color.as_vec4())?;
    scale_colors(&mut colors, ChannelRange::of_reals);
    if materials.all().next().is_none() {
        for color in &mut colors {
            color.w = 1.0;
        }
    }

    // Where only one side of a face shows, its winding says which, whatever its normals and its neighbours say.
    let [first_set, _] = materials.uv_sets;
    Ok(MeshBuilder {
        positions,
        normals: attributes.read("NORMAL", |normal| normal.truncate().as_vec3())?,
        uvs: read_uvs(attributes, first_set)?,
        colors,
        trusts_winding: materials.all().any(|material| !material.double_sided),
        ..MeshBuilder::default()
    })
}

/// Reads the attribute `TEXCOORD_n`, where n is `set`. The list is empty if the primitive lacks it.
fn read_uvs(attributes: VertexAttributes, set: usize) -> Result<Vec<Vec2>> {
    // glTF's v runs down the picture, and ours runs up.
    attributes.read(&format!("TEXCOORD_{set}"), |uv| usable_uv(uv.x, 1.0 - uv.y))
}

/// Gives a mesh MikkTSpace's tangents for the coordinates that a normal map uses, and keeps its vertices' `sources` in
/// step. A mesh that lacks faces or those coordinates, or whose tangents cannot be made, stays as it is.
fn make_tangents(mesh: &mut Mesh, sources: &mut Vec<u32>, normal_map: &Texture) {
    let uvs = if normal_map.mapping == Some(Mapping::SecondUv) { &mesh.second_uvs } else { &mesh.uvs };
    if uvs.is_empty() || mesh.faces.len() == 0 {
        return;
    }
    if let Some(corner_tangents) = mikktspace(mesh, uvs) {
        let originals = set_corner_tangents(mesh, &corner_tangents);
        *sources = picked(sources, &originals);
    }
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
