//! What happens between `glBegin` and `glEnd`: vertices are given one at a time, and are gathered into batches.
//!
//! A *run* is the vertices between one such pair of calls. They make *elements*, which are points, lines or polygons. A
//! *batch* holds elements that the rasterizer can take as one draw.

use super::batch::{Attributes, Batch};
use super::color::Color;
use super::primitive::{ElementKind, Primitive};
use glam::{Vec2, Vec3};
use std::mem;

/// Gathers runs of vertices into batches.
///
/// Runs that follow one another share a batch, so a thousand single quadrilaterals are still one draw. But a batch
/// keeps its points, lines and polygons in three lists, which would lose the order between them. So a run of another
/// kind of element starts another batch.
pub(super) struct Recorder {
    /// OpenGL's *current values*, which each new vertex takes a copy of.
    pub current: Attributes,
    /// The batch that vertices are being added to.
    open_batch: Batch,
    /// The kind of element that the open batch holds.
    open_kind: ElementKind,
    /// All that came before the open batch.
    recording: Recording,
}

/// What a [`Recorder`] has gathered.
#[derive(Default)]
pub(super) struct Recording {
    /// The batches, in the order in which they are to be drawn. None of them is empty.
    pub batches: Vec<Batch>,
    /// Whether a colour was given inside any run.
    pub sets_color: bool,
    /// Whether any element was left out, because a coordinate of one of its vertices is not finite.
    pub is_incomplete: bool,
}

impl Recorder {
    /// A recorder that holds nothing, with OpenGL's initial current values. Its first batch is empty, so any kind of
    /// element would do for that.
    pub fn new() -> Self {
        Self {
            current: Attributes::default(),
            open_batch: Batch::default(),
            open_kind: ElementKind::Polygon,
            recording: Recording::default(),
        }
    }

    /// Starts a run of vertices.
    pub fn begin(&mut self, primitive: Primitive) -> Vertices<'_> {
        let kind = primitive.element_kind();
        if kind != self.open_kind {
            self.close_batch();
            self.open_kind = kind;
        }
        let first_vertex = self.open_batch.vertex_count();
        Vertices { recorder: self, primitive, first_vertex }
    }

    /// Ends the run that started at `first_vertex`, and assembles its elements. One with a vertex that is not finite is
    /// left out, and the recording notes that.
    fn end(&mut self, primitive: Primitive, first_vertex: u32) {
        let run = first_vertex..self.open_batch.vertex_count();
        primitive.assemble(run, |element| {
            if self.open_batch.is_finite(element) {
                self.open_batch.push_element(element);
            } else {
                self.recording.is_incomplete = true;
            }
        });
    }

    /// Hands over all that has been gathered, and starts afresh. The current values stay.
    pub fn take(&mut self) -> Recording {
        self.close_batch();
        mem::take(&mut self.recording)
    }

    /// Moves the open batch to the recording, unless its vertices have made nothing.
    fn close_batch(&mut self) {
        if self.open_batch.vertex_count() == 0 {
            return;
        }
        let batch = mem::take(&mut self.open_batch);
        if batch.has_elements() {
            self.recording.batches.push(batch);
        }
    }
}

/// A run of vertices: what lies between `glBegin` and `glEnd`. The run ends when this is dropped.
///
/// A colour, a normal or texture coordinates hold until they are changed, so they are given *before* their vertex.
pub struct Vertices<'a> {
    recorder: &'a mut Recorder,
    primitive: Primitive,
    /// The index, in the open batch, of the run's first vertex.
    first_vertex: u32,
}

impl Vertices<'_> {
    /// Sets the colour of the vertices that follow.
    pub fn color(&mut self, color: impl Into<Color>) -> &mut Self {
        let Color(rgba) = color.into();
        self.recorder.current.color = rgba;
        self.recorder.recording.sets_color = true;
        self
    }

    /// Sets the normal of the vertices that follow. It need not be of unit length.
    pub fn normal(&mut self, normal: impl Into<Vec3>) -> &mut Self {
        self.recorder.current.normal = normal.into();
        self
    }

    /// Sets the texture coordinates of the vertices that follow.
    pub fn tex_coord(&mut self, uv: impl Into<Vec2>) -> &mut Self {
        self.recorder.current.uv = uv.into();
        self
    }

    /// Adds a vertex, with the current colour, normal and texture coordinates.
    pub fn vertex(&mut self, position: impl Into<Vec3>) -> &mut Self {
        self.recorder.open_batch.push_vertex(position.into(), self.recorder.current);
        self
    }

    /// Adds a vertex in the plane z = 0.
    pub fn vertex_2d(&mut self, position: impl Into<Vec2>) -> &mut Self {
        self.vertex(position.into().extend(0.0))
    }

    /// Ends the run, as dropping this does.
    pub fn end(self) {}
}

impl Drop for Vertices<'_> {
    fn drop(&mut self) {
        self.recorder.end(self.primitive, self.first_vertex);
    }
}
