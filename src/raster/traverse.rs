//! Stage 3: going through a tile's groups and their meshlets, and skipping what cannot be seen.
//!
//! A *tile* is the square of the picture that one thread draws at a time. A [meshlet](crate::accel::meshlet) is a patch
//! of a mesh with at most 64 vertices, and a *group* is up to sixteen of them, one for each *lane* of a
//! [vector](crate::simd). A *fragment* is what one primitive leaves at one sample. Transparent ones go into *layers*, a
//! list for each sample. The greater depth is the nearer.

use super::bin::BinnedGroup;
use super::buffer::{DepthMode, VisibilityBuffer, column_address, row_address};
use super::cull::cull_boxes;
use super::draw::{Draw, DrawList, Style};
use super::id::{MAX_SLOTS, SampleId, SampleIds};
use super::project::ProjectedVertices;
use super::screen::SampleBox;
use super::setup::draw_meshlet;
use super::target::Target;
use super::vertex_light::VertexLight;
use crate::accel::meshlet::{Meshlet, Meshlets, Primitive};
use crate::film::{Region, lane_columns, lane_rows};
use crate::scene::options::Wireframe;
use crate::simd::*;
use glam::Vec3;
use std::cell::RefCell;

/// A thread's working memory. It is kept from tile to tile and from frame to frame, so it stays in the cache.
#[derive(Default)]
struct Scratch {
    buffer: VisibilityBuffer,
    vertex_lights: Vec<VertexLight>,
}

thread_local!(
    /// Those that are not in use. A thread needs two when it stops shading a tile to draw a part of a shadow map.
    static SPARE_SCRATCH: RefCell<Vec<Box<Scratch>>> = const { RefCell::new(Vec::new()) }
);

/// An instance that has been drawn in a tile.
#[derive(Clone, Copy)]
pub(super) struct DrawnInstance<'a> {
    /// Its number in the [`DrawList`].
    pub instance: u32,
    pub draw: Draw<'a>,
}

/// A meshlet that has been drawn in a tile. The ids in the visibility buffer refer to these.
#[derive(Clone, Copy)]
pub(super) struct Slot<'a> {
    pub meshlet: &'a Meshlet,
    /// It is its instance's, and is kept here because shading asks for it in every block.
    pub style: &'a Style<'a>,
    /// The meshlet's number in its mesh.
    pub meshlet_number: u32,
    /// Where its instance is in [`TileWork::instances`].
    pub drawn_instance: u32,
    /// Where the light on its front, and on its back, is in [`TileWork::vertex_lights`], once that has been found.
    pub vertex_light: [Option<u32>; 2],
}

/// Whether faces are drawn, or only lines and points.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Faces {
    Drawn,
    Skipped,
}

/// How many instances a tile remembers having drawn.
const RECENT_INSTANCES: usize = 64;

/// All that the rasterizer knows of one tile.
pub(crate) struct TileWork<'a, 's> {
    /// The instruction set to draw with.
    pub(super) level: Level,
    list: &'s DrawList<'a>,
    /// The samples of the tile.
    pub(super) region: Region,
    pub(super) buffer: &'s mut VisibilityBuffer,
    /// The light at the vertices of those meshlets that flat or Gouraud shading has lit so far.
    pub(super) vertex_lights: &'s mut Vec<VertexLight>,
    /// The instances that the slots belong to.
    pub(super) instances: Vec<DrawnInstance<'a>>,
    /// The meshlets that may have left a fragment, in the order of drawing. A meshlet's place here is its *slot*.
    pub(super) slots: Vec<Slot<'a>>,
    /// Where in `instances` some were put, by the low bits of their numbers. An entry may be out of date.
    recent: [u32; RECENT_INSTANCES],
}

/// Calls `run` with an empty tile for a region, and returns its result. The tile's buffers are borrowed from the
/// thread's spare ones, or made if there are none. `level` is the instruction set to draw with.
pub(super) fn with_empty_tile<'a, R>(
    level: Level,
    list: &DrawList<'a>,
    region: Region,
    run: impl FnOnce(&mut TileWork<'a, '_>) -> R,
) -> R {
    let mut scratch = SPARE_SCRATCH.with_borrow_mut(Vec::pop).unwrap_or_default();
    scratch.buffer.clear(region.height as usize);
    scratch.vertex_lights.clear();

    let result = run(&mut TileWork {
        level,
        list,
        region,
        buffer: &mut scratch.buffer,
        vertex_lights: &mut scratch.vertex_lights,
        // These are only first guesses, and the lists grow as they must.
        instances: Vec::with_capacity(8),
        slots: Vec::with_capacity(256),
        recent: [0; _],
    });
    SPARE_SCRATCH.with_borrow_mut(|spare| spare.push(scratch));
    result
}

impl<'a> TileWork<'a, '_> {
    /// The place in `instances` of an instance; or `None` if the list of draws leaves it out. It is added unless
    /// `recent` remembers it. One that has been forgotten is added again, which does no harm.
    pub(super) fn add_instance(&mut self, instance: u32) -> Option<usize> {
        let recent = &mut self.recent[instance as usize % RECENT_INSTANCES];
        let is_known = self.instances.get(*recent as usize).is_some_and(|known| known.instance == instance);
        if !is_known {
            let draw = (self.list.get)(instance)?;
            *recent = self.instances.len() as u32;
            self.instances.push(DrawnInstance { instance, draw });
        }
        Some(*recent as usize)
    }

    /// Gives a slot to a meshlet of an instance that has been added, and returns the slot.
    pub(super) fn add_slot(&mut self, drawn_instance: usize, meshlet_number: u32) -> usize {
        let draw = &self.instances[drawn_instance].draw;
        self.slots.push(Slot {
            meshlet: draw.meshlets.get(meshlet_number),
            style: draw.style,
            meshlet_number,
            drawn_instance: drawn_instance as u32,
            vertex_light: [None; 2],
        });
        self.slots.len() - 1
    }

    /// The instance that a sample shows.
    #[inline(always)]
    pub(super) fn instance_of(&self, id: SampleId) -> &DrawnInstance<'a> {
        &self.instances[self.slots[id.slot()].drawn_instance as usize]
    }

    /// Draws groups that are sorted with the translucent ones last. Those go into layers. `opaque_faces` says whether
    /// the faces of the others are drawn, or only their lines and points.
    pub(super) fn draw_opaque_first(&mut self, groups: &[BinnedGroup], opaque_faces: Faces) {
        let (opaque, translucent) = groups.split_at(groups.partition_point(|group| !group.translucent));
        self.draw_groups(opaque, opaque_faces);
        self.buffer.mode = DepthMode::SortedLayers;
        self.draw_groups(translucent, Faces::Drawn);
    }

    /// Draws groups in their order, and in the buffer's present mode.
    pub(super) fn draw_groups(&mut self, groups: &[BinnedGroup], faces: Faces) {
        dispatch!(self.level, simd => self.draw_visible_groups(simd, groups, faces));
    }

    /// Draws the groups in the order given, but skips each that is wholly behind what the tile already has.
    #[simd]
    fn draw_visible_groups<S: Simd>(&mut self, simd: S, groups: &[BinnedGroup], faces: Faces) {
        let mut vertices = ProjectedVertices::default();
        for group in groups {
            // Find the part of the group's box that is in the tile, and ask whether all that is drawn there is nearer.
            let Some(samples) = group.samples.within(self.region) else { continue };
            if self.buffer.hides(simd, samples, group.nearest_depth) {
                continue;
            }

            let instances_before = self.instances.len();
            let slots_before = self.slots.len();
            let Some(drawn_instance) = self.add_instance(group.instance) else { continue };
            self.draw_group(simd, group, drawn_instance, faces, &mut vertices);

            // An instance that has left no fragment need not be remembered.
            if self.slots.len() == slots_before {
                self.instances.truncate(instances_before);
            }
        }
    }

    /// Culls a group's meshlets against the tile, and draws those that are not hidden.
    #[inline(always)]
    fn draw_group<S: Simd>(
        &mut self,
        simd: S,
        binned: &BinnedGroup,
        drawn_instance: usize,
        faces: Faces,
        vertices: &mut ProjectedVertices,
    ) {
        // Cull the meshlets' boxes all at once. For each, that gives the samples that it may cover, its nearest depth,
        // its size on the screen, and a bit that says whether it may be seen.
        let draw = self.instances[drawn_instance].draw;
        let group = &draw.meshlets.groups[binned.group as usize];
        let culled = cull_boxes(simd, &draw, &group.meshlet_bounds, self.region);
        let nearest_depths = floats(simd, &culled.nearest_depth);
        let mut remaining = Mask::from_bitmask(simd, culled.visible.into());

        while let Some(lane) = take_next_meshlet(&mut remaining, nearest_depths, self.buffer.mode) {
            // Skip a meshlet that is outside the tile or hidden. So too if there are no more slots for an id to name.
            let meshlet = &group.meshlets[lane];
            let nearest_depth = culled.nearest_depth[lane];
            let is_unwanted = meshlet.kind == Primitive::Triangle && draw.style.no_faces;
            let Some(samples) = culled.samples(lane).within(self.region) else { continue };
            if is_unwanted || self.slots.len() == MAX_SLOTS || self.buffer.hides(simd, samples, nearest_depth) {
                continue;
            }

            // Draw the meshlet. The buffer adds its slot to every id, and sets `touched` if it may have got a fragment.
            // In a rough draft, one that is tiny is only a blob.
            self.buffer.slot = self.add_slot(drawn_instance, Meshlets::number(binned.group, lane));
            self.buffer.touched = false;
            if culled.size[lane] < self.list.blob_size {
                draw_blob(simd, self.buffer, &draw, meshlet, samples, nearest_depth);
            } else {
                let target = target_for(self.region, &draw, meshlet, faces);
                draw_meshlet(simd, self.buffer, &target, meshlet, vertices);
            }

            // Take back the slot of one that has left no fragment. If the whole group is tiny, one blob stands for it
            // all.
            if !self.buffer.touched {
                self.slots.pop();
            } else if binned.is_blob {
                break;
            }
        }
    }
}

/// Decides whether a meshlet is to be filled, outlined or both. Lines and points count as outlines.
#[inline(always)]
fn target_for<'a>(region: Region, draw: &'a Draw<'a>, meshlet: &Meshlet, faces: Faces) -> Target<'a> {
    let has_faces = meshlet.kind == Primitive::Triangle;
    let wireframe = draw.style.wireframe;
    Target {
        region,
        draw,
        filled: has_faces && faces == Faces::Drawn && wireframe != Wireframe::Only,
        outlined: !has_faces || wireframe != Wireframe::Off,
    }
}

/// Takes the nearest of the remaining meshlets, since it hides the most; or the first, if their order matters. Returns
/// its lane, or `None` if none remain.
#[inline(always)]
fn take_next_meshlet<S: Simd>(remaining: &mut Mask<S>, nearest_depths: F32s<S>, mode: DepthMode) -> Option<usize> {
    let simd = nearest_depths.simd;
    let mut lane = lanes(*remaining).next()?;
    if mode != DepthMode::OrderedLayers {
        let depths = select(*remaining, nearest_depths, splat(simd, f32::MIN));
        let is_nearest = *remaining & depths.simd_eq(depths.reduce_max());
        // A depth that is not a number equals nothing, and then the first will do.
        lane = lanes(is_nearest).next().unwrap_or(lane);
    }
    *remaining &= lane_indices(simd).simd_ne(lane as i32);
    Some(lane)
}

/// Draws a *blob*, which is a rough draft's stand-in for a tiny meshlet: its first primitive, spread at one depth over
/// up to 4×4 samples in the middle of its box.
#[inline(always)]
fn draw_blob<S: Simd>(
    simd: S,
    buffer: &mut VisibilityBuffer,
    draw: &Draw,
    meshlet: &Meshlet,
    samples: SampleBox,
    depth: f32,
) {
    let id = if meshlet.kind == Primitive::Triangle {
        // The determinant of the corners' (x, y, w) has the sign of the area on the screen. A face that looks clockwise
        // is seen from behind, unless the model is mirrored.
        let rows = draw.screen_from_model;
        let homogeneous = |p: Vec3| Vec3::from_array([rows.x, rows.y, rows.w].map(|row| row.dot(p.extend(1.0))));
        let [a, b, c] = meshlet.corners(0).map(homogeneous);
        let is_clockwise = a.dot((b - a).cross(c - a)) > 0.0;
        SampleId::of_face(0, is_clockwise != draw.mirrored)
    } else {
        // A line or a point is the first side of its primitive, and counts as seen from the front.
        SampleId::of_face(0, false).on_side(0)
    };

    // Lay one block's worth of samples over the centre of the box. The block starts one sample before that.
    let SampleBox { left, top, right, bottom } = samples;
    let x = lane_columns(simd) + (left + right - 2) / 2;
    let y = lane_rows(simd) + (top + bottom - 2) / 2;
    let is_inside = x.simd_ge(left) & x.simd_le(right) & y.simd_ge(top) & y.simd_le(bottom);
    buffer.enqueue(is_inside, row_address(y) | column_address(x), splat(simd, depth), SampleIds::splat(simd, id));
    buffer.flush(simd);
}
