//! Running the pipeline for a single sample, to tell what it did there.
//!
//! The sample is the first of its region, so it is in lane 0 of the first *block*, a [vector](crate::simd) of 4×4
//! samples. A *fragment* is what one primitive leaves there, and the buffer's *layers* are a list of fragments. A
//! *group* is up to sixteen [meshlets](crate::accel::meshlet), which are small patches of a mesh.

use super::barycentric::barycentrics;
use super::bin::BinnedGroup;
use super::buffer::DepthMode;
use super::id::{SampleId, SampleIds};
use super::pipeline::Rasterizer;
use super::shade::{Appearance, Fragments, Varyings, direct_light, shade};
use super::traverse::{Faces, TileWork};
use crate::accel::meshlet::Primitive;
use crate::film::{Block, Region, SampleBlock};
use crate::shading::light::FacingAway;
use crate::shading::{Needs, ShadingTerms, SurfacePoints, Triangles};
use crate::simd::*;
use glam::Vec3;

/// One of the fragments that fell on a sample.
pub(crate) struct ProbedFragment {
    /// The number of its instance in the scene.
    pub instance: u32,
    pub kind: Primitive,
    /// The number of the polygon, line or point in its mesh.
    pub face: u32,
    /// The corners of its triangle, in the model's space.
    pub corners: [Vec3; 3],
    /// The barycentric coordinates of the sample.
    pub weights: Vec3,
    /// From 1 on the near plane to 0 on the far one.
    pub depth: f32,
    /// Its face is seen from behind.
    pub is_back: bool,
    /// It is a line of a wireframe.
    pub is_edge: bool,
    /// It is the opaque surface that won the depth test, or something transparent in front of that.
    pub is_visible: bool,
    /// What went into its colour.
    pub terms: ShadingTerms,
}

/// What an id stands for. Unlike the id, it is the same each time that the sample is drawn.
#[derive(PartialEq)]
struct Identity {
    instance: u32,
    /// The meshlet's number in its mesh. The id has only a *slot*, which depends on what was drawn before.
    meshlet: u32,
    /// The primitive, its side and its facing.
    rest_of_id: SampleId,
}

impl Identity {
    fn of(work: &TileWork, id: SampleId) -> Self {
        let instance = work.instance_of(id).instance;
        Self { instance, meshlet: work.slots[id.slot()].meshlet_number, rest_of_id: id.without_slot() }
    }
}

impl Rasterizer<'_> {
    /// The first block of a region, just as it would go to the film.
    #[simd]
    pub fn first_block<S: Simd>(&self, simd: S, work: &mut TileWork) -> SampleBlock<S> {
        self.over_background(simd, work, Block::FIRST, &mut Varyings::new(simd, Needs::ALL))
    }

    /// All the fragments at the first sample of a region, nearest first. `groups` are those that touch it.
    pub fn probe(&self, groups: &[BinnedGroup], region: Region) -> Vec<ProbedFragment> {
        self.find_visible(groups, region, |work| {
            // The buffer is as it is for the picture, so it tells what is visible: the transparent fragments in the
            // layers, and the opaque one whose id is the buffer's first.
            let mut visible: Vec<Identity> = Vec::new();
            for (id, _) in layers_of_first_sample(work) {
                visible.push(Identity::of(work, id));
            }
            let opaque = SampleId(work.buffer.ids.0[0]);
            if opaque.is_something() {
                visible.push(Identity::of(work, opaque));
            }

            // Empty the sample's row and draw again, into the layers, which keep the hidden fragments too.
            work.buffer.clear(1);
            work.buffer.mode = DepthMode::SortedLayers;
            work.draw_groups(groups, Faces::Drawn);

            let mut fragments = Vec::new();
            for (id, depth) in layers_of_first_sample(work) {
                let is_visible = visible.contains(&Identity::of(work, id));
                fragments.push(dispatch!(self.level, simd => describe(simd, work, id, depth, is_visible)));
            }
            fragments
        })
    }
}

/// The id and the depth of each fragment that the layers hold for the region's first sample.
fn layers_of_first_sample(work: &TileWork) -> Vec<(SampleId, f32)> {
    let fragments = work.buffer.layers.of(0).iter().map(|layer| (SampleId(layer.ids[0]), layer.depth[0]));
    fragments.filter(|(id, _)| id.is_something()).collect()
}

/// Shades one fragment in lane 0, and reads off what went into that.
#[simd]
fn describe<S: Simd>(simd: S, work: &mut TileWork, id: SampleId, depth: f32, is_visible: bool) -> ProbedFragment {
    let mask = first_lanes(simd, 1);
    let ids = SampleIds::splat(simd, id);
    let centers = work.region.sample_centers(simd, Block::FIRST);
    let mut varyings = Varyings::new(simd, Needs::ALL);
    let shaded = shade(simd, work, Fragments { mask, ids, centers }, &mut varyings);

    // Find each light's part. Shading skips the shadow maps in some cases, so they are read again here, even for lights
    // that the point faces away from. That leaves in `transmittances` the share of each light that arrives.
    let Appearance { style, material } = Appearance::of(work, id);
    let to_viewer = style.lighting.to_viewer(varyings.points.position);
    let SurfacePoints { position, normal, .. } = varyings.points;
    style.lighting.read_shadow_maps(simd, mask, position, normal, FacingAway::LookedUp, &mut varyings.transmittances);
    let direct = direct_light(style, &varyings.vertex_light, &varyings.transmittances);
    let terms = ShadingTerms::new(simd, style.lighting, material, &varyings.points, to_viewer, direct, &shaded);

    // Find where the sample is in its triangle, which is the same one in all lanes. That gives the weights of the
    // second and third corners, and the first has the rest.
    let drawn = work.instance_of(id);
    let meshlet = work.slots[id.slot()].meshlet;
    const SAME_IN_ALL_LANES: bool = true;
    let positions = Triangles::<S, SAME_IN_ALL_LANES>::same(simd, meshlet, id.primitive()).positions();
    let weights = barycentrics(&drawn.draw, &positions, centers, mask, ids).value.lane(0);

    ProbedFragment {
        instance: drawn.instance,
        kind: meshlet.kind,
        face: meshlet.faces[id.primitive()],
        corners: meshlet.corners(id.primitive()),
        weights: Vec3::new(1.0 - weights.x - weights.y, weights.x, weights.y),
        depth,
        is_back: id.is_back(),
        is_edge: meshlet.kind == Primitive::Triangle && id.is_side(),
        is_visible,
        terms,
    }
}
