//! From corners with an index for each attribute to meshes with one index for them all.
//!
//! Corners can share a vertex only if they agree in everything. The 24 corners of a cube's faces have 8 positions
//! between them, but with flat normals they make 24 vertices; with smooth normals they make 8.

use super::builder::{Corner, LineElement, MeshBuilder, NONE, PointElement, color_at};
use super::faces::Faces;
use super::indexed::Mesh;
use super::jobs::in_jobs;
use super::origin::origin_for;
use glam::{DVec3, Vec2, Vec3, Vec4};
use rayon::prelude::*;
use std::collections::BTreeMap;

/// What a vertex with no texture coordinates gets, in a mesh where others have them.
const DEFAULT_UV: Vec2 = Vec2::ZERO;

/// What a vertex with no colour gets, in a mesh where others have one. White leaves the material's colour as it is.
const DEFAULT_COLOR: Vec4 = Vec4::ONE;

/// Of the vertices at one position, only this many of the latest are searched for a match. To miss one merely repeats a
/// vertex, whereas to search them all would take quadratic time at the tip of a cone.
const MAX_SEARCH: usize = 16;

/// All that a builder holds of one material.
pub(crate) struct MaterialMesh {
    /// The builder's number for the material.
    pub material: u32,
    pub mesh: Mesh,
    /// For each of the mesh's vertices, the index of the builder's position that it was made from. By these, a reader
    /// can give the vertices what a builder does not carry.
    pub sources: Vec<u32>,
}

/// Makes a mesh for each material that is in use.
///
/// `made_normals` has an entry for each corner of each face, which is used if the corner has no normal of its own. It
/// may be empty if they all have one.
pub(super) fn by_material(builder: &MeshBuilder, made_normals: &[Vec3]) -> Vec<MaterialMesh> {
    // All the meshes share an origin, so that a position on the border between two rounds alike in both.
    let origin = origin_for(&builder.positions);

    // If the lists need no rearranging, copy them. All the faces then have the material of the first.
    if is_one_mesh_already(builder) {
        let material = builder.styles[0].material;
        let sources = (0..builder.positions.len() as u32).collect();
        return vec![MaterialMesh { material, mesh: copy_as_mesh(builder, origin), sources }];
    }

    // Otherwise make the vertices one corner at a time.
    let mut splitter = Splitter::new(builder, origin);
    splitter.add_faces(made_normals);
    splitter.add_lines();
    splitter.add_points();
    let finished = |Part { material, mesh, sources, .. }| MaterialMesh { material, mesh, sources };
    splitter.parts.into_iter().map(finished).collect()
}

/// Whether the builder's lists can serve as a mesh's just as they are. Many large files are like that.
fn is_one_mesh_already(builder: &MeshBuilder) -> bool {
    // There must be faces of one material, and nothing else.
    let Some(first_style) = builder.styles.first() else { return false };
    if !builder.lines.is_empty() || !builder.points.is_empty() || !builder.face_colors.is_empty() {
        return false;
    }
    if builder.styles.iter().any(|style| style.material != first_style.material) {
        return false;
    }

    // Every position must have a normal. Every position or none must have each of the other attributes.
    let count = builder.positions.len();
    let has_all_normals = builder.normals.len() == count && !builder.normals.contains(&Vec3::ZERO);
    let has_all_uvs = builder.uvs.len() == count;
    let has_all_colors = builder.colors.len() == count && !builder.colors.iter().any(|color| color.is_nan());
    let uvs_fit = has_all_uvs || builder.uvs.is_empty();
    let colors_fit = has_all_colors || builder.colors.is_empty();
    if !(has_all_normals && uvs_fit && colors_fit) {
        return false;
    }

    // Each corner must use one index for them all. `in_jobs` shares a long loop among the threads.
    let has_one_index =
        |corner: &Corner| corner.normal == corner.position && (builder.uvs.is_empty() || corner.uv == corner.position);
    if !in_jobs(&builder.faces.corners).all(has_one_index) {
        return false;
    }

    // Every position must be in use, since one that is not would still count towards the mesh's bounds.
    let mut is_used = vec![false; count];
    for corner in &builder.faces.corners {
        is_used[corner.position as usize] = true;
    }
    !is_used.contains(&false)
}

/// Copies a builder's lists into a mesh, with the positions measured from `origin`. The builder must have passed
/// [`is_one_mesh_already`], so that each corner's position index serves for all its attributes.
fn copy_as_mesh(builder: &MeshBuilder, origin: DVec3) -> Mesh {
    let corners = in_jobs(&builder.faces.corners).map(|corner| corner.position).collect();
    Mesh {
        origin,
        positions: in_jobs(&builder.positions).map(|&position| (position - origin).as_vec3()).collect(),
        normals: builder.normals.clone(),
        uvs: builder.uvs.clone(),
        colors: builder.colors.clone(),
        faces: Faces { corners, ends: builder.faces.ends.clone() },
        ..Mesh::default()
    }
}

/// Everything about a vertex but its position.
struct Attributes {
    normal: Vec3,
    uv: Option<Vec2>,
    color: Option<Vec4>,
}

/// The mesh of one material, while it is being made.
struct Part {
    material: u32,
    mesh: Mesh,
    /// For each vertex, the index of the builder's position that it was made from.
    sources: Vec<u32>,
    /// For each vertex, the one that was made before it from the same position, or [`NONE`]. So the vertices at a
    /// position form a linked list, and finding a match takes no hash table.
    earlier: Vec<u32>,
}

impl Part {
    /// Returns a vertex with these attributes from the linked list that starts at the vertex `latest`, if there is one
    /// among its first [`MAX_SEARCH`]. The list is empty if `latest` is [`NONE`].
    fn find_vertex(&self, latest: u32, attributes: &Attributes) -> Option<u32> {
        let mut candidate = latest;
        for _ in 0..MAX_SEARCH {
            if candidate == NONE {
                break;
            }
            if self.vertex_has(candidate as usize, attributes) {
                return Some(candidate);
            }
            candidate = self.earlier[candidate as usize];
        }
        None
    }

    /// Whether a vertex has just these attributes. One that is missing counts as its default, which is what would be
    /// stored for it.
    fn vertex_has(&self, vertex: usize, attributes: &Attributes) -> bool {
        let uv = self.mesh.uvs.get(vertex).copied();
        let color = self.mesh.colors.get(vertex).copied();
        self.mesh.normals[vertex] == attributes.normal
            && uv.unwrap_or(DEFAULT_UV) == attributes.uv.unwrap_or(DEFAULT_UV)
            && color.unwrap_or(DEFAULT_COLOR) == attributes.color.unwrap_or(DEFAULT_COLOR)
    }

    /// Adds a vertex, in front of the list that starts at the vertex `latest`, and returns its index.
    fn add_vertex(&mut self, latest: u32, position: DVec3, attributes: &Attributes) -> u32 {
        let vertex = self.mesh.positions.len();
        self.mesh.positions.push((position - self.mesh.origin).as_vec3());
        self.mesh.normals.push(attributes.normal);
        push_optional(&mut self.mesh.uvs, vertex, attributes.uv, DEFAULT_UV);
        push_optional(&mut self.mesh.colors, vertex, attributes.color, DEFAULT_COLOR);
        self.earlier.push(latest);
        vertex as u32
    }
}

/// Stores an attribute that a vertex may lack. The list stays empty until some vertex has the attribute, and from then
/// on has an entry for every vertex. The vertices that lack it get the `default`.
pub(super) fn push_optional<T: Copy>(list: &mut Vec<T>, vertex: usize, value: Option<T>, default: T) {
    if value.is_some() || !list.is_empty() {
        list.resize(vertex, default);
        list.push(value.unwrap_or(default));
    }
}

/// A vertex of one of the parts.
#[derive(Clone, Copy)]
struct PartVertex {
    /// The part's index among the splitter's parts.
    part: u32,
    /// The vertex's index in that part's mesh.
    vertex: u32,
}

/// Deals a builder's faces, lines and points out to a [`Part`] for each material.
struct Splitter<'a> {
    builder: &'a MeshBuilder,
    /// The point that every part's positions are measured from.
    origin: DVec3,
    parts: Vec<Part>,
    /// For each material that has been met so far, the index of its part in `parts`.
    part_of_material: BTreeMap<u32, usize>,
    /// For each of the builder's positions, the vertex that was last made from it. Both its indices are [`NONE`] until
    /// there is one.
    latest: Vec<PartVertex>,
}

impl<'a> Splitter<'a> {
    fn new(builder: &'a MeshBuilder, origin: DVec3) -> Self {
        let latest = vec![PartVertex { part: NONE, vertex: NONE }; builder.positions.len()];
        Self { builder, origin, parts: Vec::new(), part_of_material: BTreeMap::new(), latest }
    }

    /// Puts each face into the mesh of its material, with a single vertex index for each corner. `made_normals` has a
    /// normal for every corner of every face, which is used where the corner names none of its own.
    fn add_faces(&mut self, made_normals: &[Vec3]) {
        let builder = self.builder;

        // A position remembers its vertices in only one part, so finish each material before starting the next.
        let mut order: Vec<u32> = (0..builder.faces.len() as u32).collect();
        order.sort_by_key(|&face| builder.styles[face as usize].material);

        for face in order {
            let face = face as usize;
            let part = self.part_for(builder.styles[face].material);
            let face_color = color_at(&builder.face_colors, face);

            // The corners of all the faces are stored end to end, and `made_normals` is in the same order. The vertices
            // that are pushed onto the mesh's own such list become a face at `end_face`.
            for index in builder.faces.range(face) {
                let corner = &builder.faces.corners[index];
                let normal = builder.normal(corner).unwrap_or_else(|| made_normals[index]);
                let vertex = self.vertex_for(part, corner, normal, face_color);
                self.parts[part].mesh.faces.corners.push(vertex);
            }
            self.parts[part].mesh.faces.end_face();
        }
    }

    /// Puts each line segment into the mesh of its material.
    fn add_lines(&mut self) {
        for &LineElement { ends, material } in &self.builder.lines {
            let part = self.part_for(material);
            let line = ends.map(|end| self.vertex_outside_faces(part, &end));
            self.parts[part].mesh.lines.push(line);
        }
    }

    /// Puts each point into the mesh of its material.
    fn add_points(&mut self) {
        for &PointElement { corner, material } in &self.builder.points {
            let part = self.part_for(material);
            let point = self.vertex_outside_faces(part, &corner);
            self.parts[part].mesh.points.push(point);
        }
    }

    /// The index of a material's part, which is started if there is none yet.
    fn part_for(&mut self, material: u32) -> usize {
        if let Some(&part) = self.part_of_material.get(&material) {
            return part;
        }
        let part = self.parts.len();
        let mesh = Mesh { origin: self.origin, ..Mesh::default() };
        self.parts.push(Part { material, mesh, sources: Vec::new(), earlier: Vec::new() });
        self.part_of_material.insert(material, part);
        part
    }

    /// Returns the vertex for a point or for the end of a line, which has no face to take a colour from. If the file
    /// gives it no normal it gets zero, which means that it is left unlit.
    fn vertex_outside_faces(&mut self, part: usize, corner: &Corner) -> u32 {
        let normal = self.builder.normal(corner).unwrap_or(Vec3::ZERO);
        self.vertex_for(part, corner, normal, None)
    }

    /// Returns the index, in the mesh of a `part`, of the vertex for a corner: one that agrees with it in everything,
    /// or else a new one. A `face_color` takes the place of the colour of the corner's position.
    fn vertex_for(&mut self, part: usize, corner: &Corner, normal: Vec3, face_color: Option<Vec4>) -> u32 {
        let builder = self.builder;
        let position = corner.position as usize;
        let color = face_color.or_else(|| color_at(&builder.colors, position));
        let attributes = Attributes { normal, uv: builder.uv(corner), color };

        // Look among the vertices that this part has made from the same position.
        let latest = self.latest[position];
        let latest_in_part = if latest.part == part as u32 { latest.vertex } else { NONE };
        if let Some(vertex) = self.parts[part].find_vertex(latest_in_part, &attributes) {
            return vertex;
        }

        // None agrees, so make one, and put it at the head of the position's list.
        let vertex = self.parts[part].add_vertex(latest_in_part, builder.position(corner), &attributes);
        self.parts[part].sources.push(corner.position);
        self.latest[position] = PartVertex { part: part as u32, vertex };
        vertex
    }
}
