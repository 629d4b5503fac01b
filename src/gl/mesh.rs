//! Geometry that is made once and drawn many times, as OpenGL's display lists are.

use super::batch::Batch;
use super::primitive::Primitive;
use super::recorder::{Recorder, Vertices};
use crate::error::Result;
use crate::scene::totals::check_triangles;
use crate::scene_file::Scene;
use std::fmt;
use std::path::Path;
use std::sync::Arc;

/// Primitives that are ready to [draw](super::Gl::draw). A clone shares them.
///
/// Drawing a mesh again costs less than giving its vertices again, since they are assembled, and cut into the
/// rasterizer's small clusters, only once. A mesh holds no state: it is drawn with the matrices, lights and material of
/// the moment.
///
/// The solids have normals and texture coordinates, and GLUT's sizes and axes. For GLUT's wire solids, draw them in
/// [`PolygonMode::Line`](super::PolygonMode::Line).
#[derive(Clone)]
pub struct Mesh {
    /// The primitives, in the order in which they are drawn. Each batch is one draw for the rasterizer.
    batches: Arc<[Batch]>,
}

/// Takes the primitives of a [`Mesh`], while [`Mesh::build`] records them.
pub struct MeshBuilder {
    /// It gathers the vertices into batches.
    recorder: Recorder,
}

impl MeshBuilder {
    /// Starts a run of vertices, as [`Gl::begin`](super::Gl::begin) does.
    pub fn begin(&mut self, primitive: Primitive) -> Vertices<'_> {
        self.recorder.begin(primitive)
    }
}

impl Mesh {
    /// Records primitives. If no colour is given among them, the mesh takes the current one when it is drawn.
    pub fn build(record: impl FnOnce(&mut MeshBuilder)) -> Self {
        let mut builder = MeshBuilder { recorder: Recorder::new() };
        record(&mut builder);
        let mut recording = builder.recorder.take();

        // Each vertex has copied the recorder's initial white. That is not a colour that anyone asked for.
        if !recording.sets_color {
            for batch in &mut recording.batches {
                batch.remove_colors();
            }
        }
        Self::from_batches(recording.batches)
    }

    /// Loads the geometry of a model or a scene, as it is at time 0, without its materials.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        // Flattening unfolds the hierarchy into *instances*, each of which is a shape with its place in the world.
        let scene = Scene::open(path)?.flatten(0.0)?;

        // Each instance becomes a copy of its shape, so a small file can ask for a great many triangles.
        check_triangles(scene.triangles())?;

        let mut batches = Vec::new();
        for instance in scene.objects() {
            let in_world = scene.shape(instance).mesh.transformed(&instance.world_from_model);
            batches.push(Batch::from_mesh(in_world));
        }
        Ok(Self::from_batches(batches))
    }

    pub(super) fn from_batches(batches: Vec<Batch>) -> Self {
        Self { batches: batches.into() }
    }

    pub(super) fn batches(&self) -> &[Batch] {
        &self.batches
    }
}

impl fmt::Debug for Mesh {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let vertices: usize = self.batches.iter().map(|batch| batch.vertex_count() as usize).sum();
        write!(f, "Mesh({vertices} vertices)")
    }
}
