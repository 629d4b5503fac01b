//! From the scene that `ufbx` gives to a hierarchy. Each of its nodes keeps its index.

use super::animation::ClipReader;
use super::bending::{channels_of, read_bending, read_skin, stops_of, target_count, weight_of_shape};
use super::convert::{affine, direction, name_of};
use super::load::load;
use super::material::read_materials;
use super::mesh::{read_lines, read_polygons};
use crate::error::{Result, ensure, left_out, printable, quoted};
use crate::formats::camera::{orthographic, perspective};
use crate::formats::corner_colors::CornerColors;
use crate::formats::files::Files;
use crate::formats::hierarchy::{Contents, ImportedMesh, ImportedNode, MAX_DEFORMING_ELEMENTS};
use crate::scene::assets::Model;
use crate::scene::conventions::{Conventions, Unit};
use crate::scene::{Camera, Material};
use glam::{DAffine3, DVec3};
use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;
use ufbx::{ElementType, ProjectionMode, SkinningMethod, WarningType};

/// Reads the file at `path`. Where normals have to be made, faces that meet at more than `crease` degrees keep a sharp
/// edge.
pub(in crate::formats) fn read(bytes: Vec<u8>, path: &Path, crease: f64, files: &mut Files) -> Result<Model> {
    let file_length = bytes.len();
    let scene = load(bytes)?;
    let mut reader = SceneReader {
        materials: read_materials(&scene, path, files),
        crease,
        shows_hidden: !scene.nodes.iter().any(|node| node.visible && node.mesh.is_some()),
        contents: Contents::default(),
        meshes: HashMap::new(),
        deforming_elements: 0,
        hidden: 0,
    };
    for node in &scene.nodes {
        let read = reader.read_node(node).map_err(|error| error.at(format!("node {}", quoted(&node.element.name))))?;
        reader.contents.nodes.push(read);
    }
    let SceneReader { mut contents, hidden, .. } = reader;
    let root = scene.root_node.element.typed_id as usize;
    contents.nodes[root].transform *= into_right_handed(&scene.settings.axes);
    contents.scenes.push(vec![root]);

    let mut clips = Vec::new();
    let mut clip_reader = ClipReader::new(&scene, file_length);
    for stack in &scene.anim_stacks {
        let read =
            clip_reader.read(stack).map_err(|error| error.at(format!("animation {}", quoted(&stack.element.name))))?;
        if let Some((description, clip)) = read {
            clips.push(description);
            contents.clips.push(Ok(clip));
        }
    }

    for warning in omissions(&scene, hidden) {
        files.warn(path, warning);
    }
    let up = direction(scene.settings.axes.up).unwrap_or(DVec3::Y);
    contents.into_model(clips, Conventions::stated(up, Unit::of_meters(scene.settings.unit_meters)), path, files)
}

/// The mirror that a file needs if its axes are left-handed, or else the identity.
fn into_right_handed(axes: &ufbx::CoordinateAxes) -> DAffine3 {
    match [axes.right, axes.up, axes.front].map(direction) {
        [Some(right), Some(up), Some(front)] if right.cross(up).dot(front) < 0.0 => {
            DAffine3::from_scale(DVec3::ONE - 2.0 * front.abs())
        }
        _ => DAffine3::IDENTITY,
    }
}

/// The reading of a scene's nodes, and of what they carry.
struct SceneReader {
    materials: Vec<Arc<Material>>,
    crease: f64,
    /// Whether hidden objects are shown. They are if there is nothing else.
    shows_hidden: bool,
    contents: Contents,
    /// The index of each mesh that has been made, by the ids of its geometry and then of its materials.
    meshes: HashMap<Vec<u32>, usize>,
    /// How many weights and offsets those have.
    deforming_elements: u64,
    /// How many hidden objects have been left out.
    hidden: usize,
}

impl SceneReader {
    fn read_node(&mut self, given: &ufbx::Node) -> Result<ImportedNode> {
        let mut node = ImportedNode {
            name: name_of(&given.element),
            transform: affine(&given.node_to_parent)?,
            children: given.children.iter().map(|child| child.element.typed_id as usize).collect(),
            camera: given.camera.as_deref().and_then(read_camera).map(|camera| Ok(Box::new(camera))),
            ..ImportedNode::default()
        };

        // The children of such a group are one thing at several levels of detail, from the finest.
        if given.attrib_type == ElementType::LodGroup {
            node.children.truncate(1);
        }

        let lines = given.attrib.as_deref().and_then(ufbx::as_line_curve);
        if !is_visible(given) && !self.shows_hidden {
            self.hidden += usize::from(given.mesh.is_some() || lines.is_some());
        } else if let Some(mesh) = &given.mesh {
            node.mesh = Some(self.add_mesh(mesh, given)?);
            if let Some(skin) = mesh.skin_deformers.first() {
                self.count_deforming(skin.clusters.len())?;
                node.skin = Some(self.contents.skins.len());
                self.contents.skins.push(read_skin(skin, given.element.typed_id as usize));
            }
        } else if let Some(curve) = lines {
            node.mesh = Some(self.add_lines(curve)?);
        }
        Ok(node)
    }

    /// The index of the mesh of a curve. It is made if it is new.
    fn add_lines(&mut self, curve: &ufbx::LineCurve) -> Result<usize> {
        let key = vec![curve.element.element_id];
        if let Some(&index) = self.meshes.get(&key) {
            return Ok(index);
        }
        let primitives = read_lines(curve)?.into_rigid_primitives(self.crease)?;
        let index = self.contents.add_mesh(ImportedMesh { primitives, ..ImportedMesh::default() })?;
        self.meshes.insert(key, index);
        Ok(index)
    }

    /// The index of a mesh with the materials that a node gives it. It is made if it is new.
    fn add_mesh(&mut self, mesh: &ufbx::Mesh, node: &ufbx::Node) -> Result<usize> {
        let mut key = vec![mesh.element.element_id];
        key.extend(node.materials.iter().map(|material| material.element.typed_id));
        if let Some(&index) = self.meshes.get(&key) {
            return Ok(index);
        }

        let target_count = target_count(mesh);
        self.count_deforming(target_count.saturating_mul(mesh.num_vertices.max(mesh.num_triangles)))?;
        let mut colors = CornerColors::default();
        let polygons = read_polygons(mesh, node, &self.materials, &mut colors)?;
        let primitives = read_bending(mesh).primitives_of(polygons, &colors.originals, self.crease)?;

        let mut weights = Vec::new();
        for channel in channels_of(mesh) {
            let stops = stops_of(channel);
            weights.extend((0..stops.len()).map(|shape| weight_of_shape(shape, &stops, channel.weight)));
        }
        let index = self.contents.add_mesh(ImportedMesh { primitives, target_count, weights })?;
        self.meshes.insert(key, index);
        Ok(index)
    }

    /// Counts some more joints or offsets, and refuses too many.
    fn count_deforming(&mut self, elements: usize) -> Result<()> {
        self.deforming_elements = self.deforming_elements.saturating_add(elements as u64);
        ensure!(
            self.deforming_elements <= MAX_DEFORMING_ELEMENTS,
            "the skins and blend shapes have more elements than the limit of {MAX_DEFORMING_ELEMENTS}"
        );
        Ok(())
    }
}

/// Whether the file shows what a node carries. The node that `ufbx` adds for a mesh's own transform follows its parent.
fn is_visible(node: &ufbx::Node) -> bool {
    match &node.parent {
        Some(parent) if node.is_geometry_transform_helper => parent.visible,
        _ => node.visible,
    }
}

fn read_camera(camera: &ufbx::Camera) -> Option<Camera> {
    match camera.projection_mode {
        ProjectionMode::Perspective => perspective(camera.field_of_view_deg.y),
        ProjectionMode::Orthographic => orthographic(camera.orthographic_size.y),
    }
}

/// A warning for each kind of thing in a scene that is not shown as it should be. So many objects were `hidden`.
fn omissions(scene: &ufbx::Scene, hidden: usize) -> Vec<String> {
    let counts = [
        (hidden, "hidden object"),
        (scene.lights.len(), "light"),
        (scene.nurbs_curves.len(), "NURBS curve"),
        (scene.nurbs_surfaces.len(), "NURBS surface"),
        (scene.cache_deformers.len(), "cached animation"),
        (scene.meshes.iter().map(|mesh| mesh.skin_deformers.len().saturating_sub(1)).sum(), "second skin"),
    ];
    let mut warnings: Vec<String> =
        counts.iter().filter(|(count, _)| *count > 0).map(|&(count, noun)| left_out(count, noun)).collect();

    if !scene.lod_groups.is_empty() {
        warnings.push("only the finest level of detail is shown".into());
    }
    if scene
        .skin_deformers
        .iter()
        .any(|skin| !matches!(skin.skinning_method, SkinningMethod::Linear | SkinningMethod::Rigid))
    {
        warnings.push("skins that ask for dual quaternions are blended linearly".into());
    }

    // `ufbx` mends some faults, and tells of them.
    for warning in &scene.metadata.warnings {
        if matches!(
            warning.type_,
            WarningType::IndexClamped | WarningType::TruncatedArray | WarningType::MissingGeometryData
        ) {
            warnings.push(format!(
                "the file is damaged, and is shown as far as it can be: {}",
                printable(&warning.description)
            ));
        }
    }
    warnings
}
