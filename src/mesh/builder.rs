//! Polygons as files give them, before they are made into meshes that can be drawn.

use super::faces::Faces;
use super::indexed::Mesh;
use super::style::FaceStyle;
use super::topology;
use glam::{DVec3, Vec2, Vec3, Vec4};

/// Stands in place of an index to say that there is no such thing. It is past the end of every list.
pub(crate) const NONE: u32 = u32::MAX;

/// Stands in a list of colours for a position or a face that has none.
pub(super) const NO_COLOR: Vec4 = Vec4::NAN;

/// A corner of a face, as indices into a [`MeshBuilder`]'s lists. As in an OBJ file, each attribute has its own index.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Corner {
    /// The index of its position.
    pub position: u32,
    /// The index of its texture coordinates, or [`NONE`].
    pub uv: u32,
    /// The index of its normal, or [`NONE`].
    pub normal: u32,
}

impl Corner {
    /// A corner for the formats in which one index serves every attribute.
    pub fn shared(index: u32) -> Self {
        Self { position: index, uv: index, normal: index }
    }
}

/// A line segment of a [`MeshBuilder`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct LineElement {
    pub ends: [Corner; 2],
    /// The material's index, as in a [`FaceStyle`].
    pub material: u32,
}

/// A point of a [`MeshBuilder`] that is drawn by itself.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PointElement {
    pub corner: Corner,
    /// The material's index, as in a [`FaceStyle`].
    pub material: u32,
}

/// Polygons, lines and points as they are collected from a file. They may be of many materials, wind either way, and
/// lack normals. [`Self::into_meshes`] puts all that right.
///
/// Every corner's position index must be in range. Any other index that is past the end of its list means that the
/// corner has no such attribute.
#[derive(Clone, Default)]
pub(crate) struct MeshBuilder {
    pub positions: Vec<DVec3>,
    /// The texture coordinates.
    pub uvs: Vec<Vec2>,
    /// The normals may have any length. One that is zero counts as missing.
    pub normals: Vec<Vec3>,
    /// The linear colour of each position. A position has none if its entry is not a number, or the list is too short.
    pub colors: Vec<Vec4>,
    /// The corners of each polygon.
    pub faces: Faces<Corner>,
    /// The style of each face: its material, and with which neighbours it is smooth.
    pub styles: Vec<FaceStyle>,
    /// The colour of each face, stored as `colors` are. It takes the place of the colours of the face's positions.
    pub face_colors: Vec<Vec4>,
    pub lines: Vec<LineElement>,
    pub points: Vec<PointElement>,
    /// Whether each face's winding is known to say which side is its front, so that none may be turned over.
    pub trusts_winding: bool,
}

impl MeshBuilder {
    /// Gathers the faces of several meshes. Each mesh's index in the list becomes the material of its faces. Their
    /// normals are left behind, to be made anew. So are their tangents, which go with those normals, and any second set
    /// of texture coordinates, since a corner has room for only one.
    pub fn of_meshes(meshes: &[&Mesh]) -> Self {
        let mut builder = Self::default();
        for (material, mesh) in (0..).zip(meshes) {
            builder.push_mesh(mesh, FaceStyle { material, ..FaceStyle::default() });
        }
        builder
    }

    /// Adds the faces of a mesh, without their normals.
    fn push_mesh(&mut self, mesh: &Mesh, style: FaceStyle) {
        let first_position = self.positions.len() as u32;
        let first_uv = self.uvs.len() as u32;

        // Append the mesh's lists to ours. Colours go by position, so any earlier positions that lack one are padded
        // first.
        if !mesh.colors.is_empty() {
            self.colors.resize(self.positions.len(), NO_COLOR);
            self.colors.extend(&mesh.colors);
        }
        self.positions.extend(mesh.positions.iter().map(|position| mesh.origin + position.as_dvec3()));
        self.uvs.extend(&mesh.uvs);

        // Its indices move up by what our lists held before.
        let corner = |&vertex: &u32| {
            let uv = if mesh.uvs.is_empty() { NONE } else { first_uv + vertex };
            Corner { position: first_position + vertex, uv, normal: NONE }
        };
        for face in mesh.faces.iter() {
            self.push_face(face.iter().map(corner), style);
        }
    }

    /// Adds a face, which must have three corners or more.
    pub fn push_face(&mut self, corners: impl IntoIterator<Item = Corner>, style: FaceStyle) {
        self.faces.push(corners);
        self.styles.push(style);
    }

    /// Adds a face; or a line or a point, if that is all that its corners make.
    pub fn push_element(&mut self, corners: &[Corner], style: FaceStyle) {
        match *corners {
            [] => {}
            [corner] => self.points.push(PointElement { corner, material: style.material }),
            [start, end] => self.lines.push(LineElement { ends: [start, end], material: style.material }),
            _ => self.push_face(corners.iter().copied(), style),
        }
    }

    /// Gives a colour to the face that was added last. Earlier faces that were given none get [`NO_COLOR`].
    pub fn color_face(&mut self, color: Vec4) {
        self.face_colors.resize(self.faces.len() - 1, NO_COLOR);
        self.face_colors.push(color);
    }

    /// Gives a colour to the position that was added last. Earlier positions that were given none get [`NO_COLOR`].
    pub fn color_position(&mut self, color: Vec4) {
        self.colors.resize(self.positions.len() - 1, NO_COLOR);
        self.colors.push(color);
    }

    /// Adds a copy of a position that has another colour, and returns the copy's index.
    pub fn colored_copy(&mut self, position: u32, color: Vec4) -> u32 {
        self.positions.push(self.positions[position as usize]);
        self.color_position(color);
        self.positions.len() as u32 - 1
    }

    /// Whether there is no face, line or point to use the positions.
    pub fn is_bare(&self) -> bool {
        self.faces.len() == 0 && self.lines.is_empty() && self.points.is_empty()
    }

    /// Drops the points whose positions are not finite, and returns how many such positions there are. Returns `None`,
    /// and changes nothing, if a face or a line uses one.
    pub fn drop_points_that_are_not_finite(&mut self) -> Option<usize> {
        let count = self.positions.iter().filter(|position| !position.is_finite()).count();
        if count == 0 {
            return Some(0);
        }
        let is_sound = |corner: &Corner| self.positions[corner.position as usize].is_finite();
        let ends = self.lines.iter().flat_map(|line| &line.ends);
        if !self.faces.corners.iter().chain(ends).all(is_sound) {
            return None;
        }
        self.points.retain(|point| is_sound(&point.corner));

        // The positions keep their numbers. Those that are no longer used move to where they widen no box.
        let sound_position = self.positions.iter().copied().find(|position| position.is_finite()).unwrap_or_default();
        for position in &mut self.positions {
            if !position.is_finite() {
                *position = sound_position;
            }
        }
        Some(count)
    }

    /// Makes a point cloud of the positions, if there is no face, line or point to use them. The points all get the
    /// first material.
    pub fn points_if_bare(&mut self) {
        if self.is_bare() {
            let point = |index| PointElement { corner: Corner::shared(index), material: 0 };
            self.points = (0..self.positions.len() as u32).map(point).collect();
        }
    }

    /// A corner's position.
    pub(super) fn position(&self, corner: &Corner) -> DVec3 {
        self.positions[corner.position as usize]
    }

    /// A corner's texture coordinates, if it has any.
    pub(super) fn uv(&self, corner: &Corner) -> Option<Vec2> {
        self.uvs.get(corner.uv as usize).copied()
    }

    /// A corner's normal, if it has one. A normal of zero has no direction, and counts as none.
    pub(super) fn normal(&self, corner: &Corner) -> Option<Vec3> {
        let normal = *self.normals.get(corner.normal as usize)?;
        if normal == Vec3::ZERO { None } else { Some(normal) }
    }

    /// The faces as lists of position indices, in which each point is named by the first position that is there. So
    /// faces that touch have indices in common, even if the file gave each its own.
    pub fn welded_faces(&self) -> Faces {
        // `weld` gives each position the index of the first that equals it. Every face keeps its number of corners, so
        // `ends`, which says where each face stops in the list of corners, stays as it is.
        let first_equal = topology::weld(&self.positions);
        let corners = self.faces.corners.iter().map(|corner| first_equal[corner.position as usize]).collect();
        Faces { corners, ends: self.faces.ends.clone() }
    }

    /// Makes the faces that meet at a point use one position for it, and drops the positions that no face then uses.
    /// Lines and points are not renumbered, so this is for a builder that holds only faces.
    pub fn weld(&mut self) {
        let welded = self.welded_faces();
        let old_positions = std::mem::take(&mut self.positions);
        let old_colors = std::mem::take(&mut self.colors);

        // A position gets its new index when a corner first uses it.
        let mut new_indices = vec![NONE; old_positions.len()];
        for (corner, old_index) in self.faces.corners.iter_mut().zip(welded.corners) {
            let old_index = old_index as usize;
            if new_indices[old_index] == NONE {
                new_indices[old_index] = self.positions.len() as u32;
                self.positions.push(old_positions[old_index]);
                if !old_colors.is_empty() {
                    self.colors.push(old_colors.get(old_index).copied().unwrap_or(NO_COLOR));
                }
            }
            corner.position = new_indices[old_index];
        }
    }
}

/// The colour at `index` in one of a builder's lists of colours, if there is one.
pub(super) fn color_at(colors: &[Vec4], index: usize) -> Option<Vec4> {
    let color = *colors.get(index)?;
    if color.is_nan() { None } else { Some(color) }
}
