//! The queue of draws that wait, each with the state that it was given in.
//!
//! To draw each batch at once would wake every core for what may be a single triangle. So batches wait until the
//! picture is wanted, and then go through the rasterizer together. Each tile of the picture takes its draws in their
//! order, so the picture is the one that drawing them one by one would give.
//!
//! A *batch* is some primitives that share one state, and its *shape* is its mesh in the form that the rasterizer
//! takes.

use super::batch::{Batch, VertexColors};
use super::framebuffer::Framebuffer;
use super::modes::Winding;
use super::prepared::{PreparedState, prepare_merge};
use super::state::State;
use crate::raster::ordered::{Merge, draw_in_order};
use crate::raster::{Draw, DrawList, Style};
use crate::scene::Shape;
use crate::simd;
use glam::{DAffine3, DMat4, Vec4};
use std::mem;
use std::sync::Arc;

/// The queue is full when it holds this many draws. The limit keeps it from taking all memory.
pub(super) const MAX_DRAWS: usize = 1 << 15;

/// A batch that waits, with the matrices that place it.
struct QueuedDraw {
    shape: Arc<Shape>,
    /// The index of its prepared state, among those of the queue.
    state_index: usize,
    /// The matrix that takes its vertices and normals to where they are lit.
    eye_from_shape: DAffine3,
    /// The matrix that takes its vertices to where they are drawn.
    screen_from_shape: DMat4,
    /// The way that the corners of its front faces run in the picture.
    front_face: Winding,
}

/// Draws in the order in which they were given. Those that follow one another in the same state share a copy of it:
///
/// ```text
/// draws:    wheel  wheel  wheel  wheel    door   door    window
///             └──────┴───┬──┴──────┘        └──┬───┘       │
/// states:             rubber                 paint       glass
/// ```
#[derive(Default)]
pub(super) struct Queue {
    draws: Vec<QueuedDraw>,
    /// For each draw, how its fragments join the picture.
    merges: Vec<Merge>,
    states: Vec<PreparedState>,
    /// Whether the state has changed since the last of `states` was prepared. Graphics drivers call this a dirty flag.
    state_is_dirty: bool,
}

impl Queue {
    /// Notes that the state is changing, so that the next draw has it prepared anew.
    pub fn mark_state_dirty(&mut self) {
        self.state_is_dirty = true;
    }

    pub fn is_full(&self) -> bool {
        self.draws.len() >= MAX_DRAWS
    }

    /// Adds a batch, to be drawn with the state as it is now. It takes `current_color` if it has no colours of its own.
    pub fn push(&mut self, batch: &Batch, current_color: Vec4, state: &State, framebuffer: &Framebuffer) {
        // The rasterizer multiplies the base colour by the vertices' colours. Where those are used, the base is white.
        let uses_vertex_colors = batch.has_colors() && state.lighting.uses_given_color();
        let vertex_colors = if uses_vertex_colors { VertexColors::Used } else { VertexColors::Ignored };
        let base_color = if uses_vertex_colors { Vec4::ONE } else { current_color };

        let shape = batch.shape(state.lighting.shade_model, vertex_colors);
        let state_index = self.prepare_state(state, base_color);

        // A mesh's positions are measured from an origin of its own, so a translation acts on them first.
        let model_from_shape = DAffine3::from_translation(batch.mesh().origin);
        let eye_from_model = DAffine3::from_mat4(state.matrices.model_view.top);
        let eye_from_shape = eye_from_model * model_from_shape;
        let screen_from_shape = state.screen_from_model(framebuffer) * DMat4::from(model_from_shape);

        let front_face = state.rasterization.front_face;
        self.draws.push(QueuedDraw { shape, state_index, eye_from_shape, screen_from_shape, front_face });
        self.merges.push(prepare_merge(state, framebuffer));
    }

    /// Prepares the state, unless the last that was prepared will still do. Returns its index.
    fn prepare_state(&mut self, state: &State, base_color: Vec4) -> usize {
        let has_same_color = self.states.last().is_some_and(|last| last.base_color == base_color);
        if self.state_is_dirty || !has_same_color {
            self.states.push(PreparedState::new(state, base_color));
            self.state_is_dirty = false;
        }
        self.states.len() - 1
    }

    /// Draws all that waits, and leaves the queue empty.
    pub fn flush(&mut self, framebuffer: &mut Framebuffer) {
        if self.draws.is_empty() {
            return;
        }
        let Self { draws, merges, states, .. } = mem::take(self);

        // The rasterizer asks for each draw by its number, from whichever core needs it. A `Style` is a prepared state
        // in the rasterizer's terms.
        let styles: Vec<Style> = states.iter().map(PreparedState::style).collect();
        let get = |index: u32| {
            let draw = &draws[index as usize];
            Some(draw.for_rasterizer(&styles[draw.state_index]))
        };

        // Only a draft draws tiny clusters of triangles as blobs. A size of 0 turns that off.
        let list = DrawList { count: draws.len() as u32, get: &get, blob_size: 0.0 };

        // Draw with the vector instructions that have been chosen for this processor.
        let instruction_set = simd::chosen().level;
        draw_in_order(instruction_set, &list, &merges, &mut framebuffer.color, &framebuffer.depth);
    }
}

impl QueuedDraw {
    /// This draw as the rasterizer takes it. `style` is its prepared state, which says how it is shaded and culled.
    fn for_rasterizer<'a>(&'a self, style: &'a Style<'a>) -> Draw<'a> {
        let mut draw = Draw::on_screen(&self.shape, style, &self.eye_from_shape, &self.screen_from_shape);

        // A mirroring matrix reverses the winding. A scene makes up for that, so that the outside stays the front.
        // OpenGL does not: it goes by the winding in the picture alone. The flag tells the rasterizer that front faces
        // wind clockwise.
        draw.mirrored = self.front_face == Winding::Clockwise;
        draw
    }
}
