//! Stage 6: from the ids in a block of the buffer to colours.
//!
//! The sixteen samples of a block may show different things. Those that share a meshlet and a side are interpolated
//! together, and then all those that share a style and a material are lit together.
//!
//! A *block* is 4×4 samples, one in each of the sixteen *lanes* of a [vector](crate::simd). A
//! [meshlet](crate::accel::meshlet) is a patch of a mesh with at most 64 vertices, and its *side* is its front or its
//! back. An id names it by a *slot*: its place in the list of those that the tile has drawn.

use super::barycentric::barycentrics;
use super::draw::Style;
use super::id::{SampleId, SampleIds};
use super::traverse::TileWork;
use super::vertex_light::{PatchSamples, flat_shading, gouraud_shading, is_flat, light_meshlet, with_shadows};
use crate::accel::meshlet::Primitive;
use crate::scene::options::Wireframe;
use crate::shading::light::{FacingAway, Shadows};
use crate::shading::material::{DirectLight, Reflected, Viewing};
use crate::shading::{Needs, PreparedMaterial, Shaded, SurfacePoints, Triangles};
use crate::simd::*;
use std::hint::cold_path;

/// The two cases of [`Patch::interpolate`].
const ONE_PRIMITIVE: bool = true;
const MANY_PRIMITIVES: bool = false;

/// Some samples of a block, and what each shows: a *fragment* of a primitive.
#[derive(Clone, Copy)]
pub(super) struct Fragments<S: Simd> {
    /// The lanes that have a fragment.
    pub mask: Mask<S>,
    pub ids: SampleIds<S>,
    /// Where the samples are on the screen.
    pub centers: Vec2s<S>,
}

/// What is interpolated for a block's fragments. It is reused from block to block, and read after shading.
pub(super) struct Varyings<S: Simd> {
    /// The position, the normal, the texture coordinates and the colour of each.
    pub points: SurfacePoints<S>,
    /// The light that was found at the vertices, in flat and Gouraud shading.
    pub vertex_light: Reflected<S>,
    /// For each light, what its shadow map lets through.
    pub transmittances: Vec<Vec3s<S>>,
    /// What the caller wants of the points, even where shading does not need it.
    wanted: Needs,
}

impl<S: Simd> Varyings<S> {
    /// Room with nothing in it yet. Shading will fill in what is `wanted`, as well as what it needs itself.
    #[inline(always)]
    pub fn new(simd: S, wanted: Needs) -> Self {
        Self {
            points: SurfacePoints::new(simd),
            vertex_light: Reflected::zero(simd),
            transmittances: Vec::new(),
            wanted,
        }
    }
}

/// All that decides how a fragment is lit.
#[derive(Clone, Copy)]
pub(super) struct Appearance<'a> {
    pub style: &'a Style<'a>,
    pub material: &'a PreparedMaterial,
}

impl<'a> Appearance<'a> {
    /// The appearance of the fragment with some id.
    #[inline(always)]
    pub fn of(work: &TileWork<'a, '_>, id: SampleId) -> Self {
        let style = work.slots[id.slot()].style;
        Self { style, material: style.material_of_side(id.is_back()) }
    }

    /// Whether the two share their very style and material. Comparing addresses is quick, and to miss an equal copy
    /// costs only time.
    #[inline(always)]
    fn is_same_as(self, other: Self) -> bool {
        std::ptr::eq(self.style, other.style) && std::ptr::eq(self.material, other.material)
    }

    /// What has to be interpolated: whatever the material needs, and the position and normal too if anything is worked
    /// out from them at each sample. That is the lighting itself, a reflection, fog, a shadow or
    /// ambient occlusion.
    #[inline(always)]
    fn needs(self) -> Needs {
        let Self { style, material } = self;
        let has_effects = material.optics.reflects()
            || style.lighting.fog.is_some()
            || style.lighting.has_shadow_maps()
            || style.lighting.occlusion.is_some();
        let geometry = has_effects || !style.is_lit_at_vertices();
        material.needs | Needs { geometry, ..Needs::NOTHING }
    }
}

/// The light that leaves each fragment. `varyings` is left holding what was interpolated.
#[simd]
pub(super) fn shade<S: Simd>(
    simd: S,
    work: &mut TileWork,
    fragments: Fragments<S>,
    varyings: &mut Varyings<S>,
) -> Shaded<S> {
    let ids = fragments.ids;
    let keys = ids.slot_and_facing();
    let mut shaded = Shaded::opaque(Vec3s::zero(simd));
    let mut remaining = fragments.mask;

    while let Some(lane) = lanes(remaining).next() {
        // The first fragment that is left decides which appearance is lit in this round.
        let mut id = ids.lane(lane);
        let appearance = Appearance::of(work, id);
        let needs = appearance.needs() | varyings.wanted;

        // Interpolate one meshlet after another, for as long as they look alike. Two lanes have the same key if they
        // show the same side of the same meshlet.
        let mut alike = no_lanes(simd);
        let mut of_faces = no_lanes(simd);
        loop {
            let mask = remaining & keys.simd_eq(id.slot_and_facing());
            let is_lit_at_vertices = appearance.style.is_lit_at_vertices();
            let patch = Patch {
                fragments: Fragments { mask, ..fragments },
                id,
                writable: remaining | !fragments.mask,
                needs,
                vertex_light: if is_lit_at_vertices { Some(find_vertex_light(simd, work, id)) } else { None },
            };
            let has_many_primitives = (mask & ids.0.simd_ne(id.0)).any_true();
            if has_many_primitives {
                patch.interpolate::<MANY_PRIMITIVES>(work, varyings);
            } else {
                patch.interpolate::<ONE_PRIMITIVE>(work, varyings);
            }
            remaining &= !mask;
            alike |= mask;
            if work.slots[id.slot()].meshlet.kind == Primitive::Triangle {
                of_faces |= mask;
            }

            match lanes(remaining).next() {
                Some(lane) if Appearance::of(work, ids.lane(lane)).is_same_as(appearance) => id = ids.lane(lane),
                _ => break,
            }
        }

        // Light all of those together.
        let lit = light_fragments(appearance, alike, of_faces, ids, varyings, needs);
        shaded = select(alike, lit, shaded);
    }
    shaded
}

/// The place in the tile's vertex lights of the meshlet and the side that an id names. The first time that it is asked
/// for, that side is lit, and its light is appended to the list.
#[inline(always)]
fn find_vertex_light<S: Simd>(simd: S, work: &mut TileWork, id: SampleId) -> usize {
    let slot = &mut work.slots[id.slot()];
    let side = usize::from(id.is_back());
    if let Some(known) = slot.vertex_light[side] {
        return known as usize;
    }

    cold_path();
    let place = work.vertex_lights.len();
    slot.vertex_light[side] = Some(place as u32);
    let draw = &work.instances[slot.drawn_instance as usize].draw;
    light_meshlet(simd, draw, slot.meshlet, id.is_back(), work.vertex_lights);
    place
}

/// The fragments of a block that show one side of one meshlet.
struct Patch<S: Simd> {
    fragments: Fragments<S>,
    /// The id of one of them.
    id: SampleId,
    /// The lanes that no earlier patch has filled. The first patch of a block thus writes whole vectors, and the
    /// processor can read those back at once.
    writable: Mask<S>,
    /// What has to be interpolated.
    needs: Needs,
    /// Where the meshlet's light is, if it is lit at its vertices.
    vertex_light: Option<usize>,
}

impl<S: Simd> Patch<S> {
    /// Interpolates the vertices' attributes, and their light if they are lit, into `varyings`. `SAME` says that all
    /// the fragments are of one primitive, whose corners are then fetched only once.
    #[inline(always)]
    fn interpolate<const SAME: bool>(&self, work: &TileWork, varyings: &mut Varyings<S>) {
        let Fragments { mask, ids, centers } = self.fragments;
        let slot = &work.slots[self.id.slot()];
        let draw = &work.instances[slot.drawn_instance as usize].draw;
        let meshlet = slot.meshlet;
        let points = &mut varyings.points;

        // Find where each sample is in its triangle, and mix the corners' attributes by that. The result goes into
        // `points`, which the draw's placement takes from the model's space to that of the lights.
        let triangles: Triangles<S, SAME> = if SAME {
            Triangles::same(mask.token(), meshlet, self.id.primitive())
        } else {
            Triangles::gathered(meshlet, ids.primitive())
        };
        let positions = triangles.positions();
        let weights = barycentrics(draw, &positions, centers, mask, ids);
        triangles.interpolate(points, self.writable, &positions, &weights, &draw.placement, self.needs);

        // A line or a point has no front, so its normal turns to the viewer.
        if meshlet.kind != Primitive::Triangle && self.needs.geometry && draw.style.two_sided {
            let faces_away = points.normal.dot(draw.style.lighting.to_viewer(points.position)).simd_lt(0.0);
            points.reverse_normals(mask & faces_away);
        }

        // In flat and Gouraud shading, fetch the light that was found beforehand, and take the shadows out of it.
        if let Some(place) = self.vertex_light {
            let mut light = if is_flat(draw, meshlet) {
                flat_shading(&work.vertex_lights[place..], ids.primitive())
            } else {
                gouraud_shading(&work.vertex_lights[place], &triangles, weights.value)
            };
            if draw.style.lighting.has_shadow_maps() {
                cold_path();
                let samples =
                    PatchSamples { draw, meshlet, mask, ids, is_back: self.id.is_back(), weights: weights.value };
                light = with_shadows(mask.token(), light, &samples, points, &mut varyings.transmittances);
            }
            varyings.vertex_light = select(self.writable, light, varyings.vertex_light);
        }
    }
}

/// The light that leaves the fragments of `mask`, which all have one appearance. The material shades them, as it does
/// for the ray tracer. Then come the rasterizer's own reflections, caps, wireframe and fog. `of_faces` are the lanes
/// that show a triangle or one of its edges, and not a line or a point.
#[inline(always)]
fn light_fragments<S: Simd>(
    appearance: Appearance,
    mask: Mask<S>,
    of_faces: Mask<S>,
    ids: SampleIds<S>,
    varyings: &mut Varyings<S>,
    needs: Needs,
) -> Shaded<S> {
    let simd = mask.token();
    let Appearance { style, material } = appearance;
    let lighting = style.lighting;
    let are_back = mask & ids.are_back();
    let Varyings { points, vertex_light, transmittances, .. } = varyings;

    // Without `needs.geometry` the positions and normals have not been interpolated, and nothing reads these two.
    let to_viewer = if needs.geometry { lighting.to_viewer(points.position) } else { Vec3s::zero(simd) };
    let reversed = if needs.geometry && style.two_sided { are_back } else { no_lanes(simd) };

    // Light from the vertices has been through the shadow maps already, as it was interpolated. For any other, reading
    // the maps fills `transmittances` with the share of each light that arrives.
    transmittances.clear();
    if lighting.has_shadow_maps() && !style.is_lit_at_vertices() && !material.is_unlit() {
        let normal = select(reversed, -points.normal, points.normal);
        lighting.read_shadow_maps(simd, mask, points.position, normal, FacingAway::Dark, transmittances);
    }

    // Shade. This also leaves the points' normals as they were lit: tilted by any map, and turned round if `reversed`.
    let direct = direct_light(style, vertex_light, transmittances);
    let mut shaded = material.shade(lighting, points, &Viewing { mask, to_viewer, reversed }, direct);

    // An environment map stands in for the reflected ray that the rasterizer cannot follow. One that was captured for
    // this material comes before the scene's own.
    if material.optics.reflects()
        && let Some(environment) = material.environment(lighting)
    {
        cold_path();
        // Every line of sight is taken to enter the solid, which settles eta, the ratio of the indices of refraction.
        // Taking the reflection also makes `shaded` more opaque, by what Fresnel's equations mirror.
        let is_leaving = no_lanes(simd);
        let eta = material.optics.eta(is_leaving);
        let reflectance = material.optics.take_reflection(&mut shaded, points.normal.dot(to_viewer), eta);
        let mirror_image = environment.radiance(simd, mask, (-to_viewer).reflect(points.normal));
        shaded.color = mirror_image.mul_add(reflectance, shaded.color);
    }

    // Where a solid is cut open, its back faces are painted, so that it looks filled. Holes in them stay holes, and
    // glass stays clear.
    if let Some(cap) = style.cap
        && !material.is_clear()
    {
        let is_painted = are_back & shaded.coverage.simd_gt(0.0);
        shaded = select(is_painted, Shaded::opaque(Vec3s::splat(simd, cap)), shaded);
    }

    // A wireframe over the faces has a colour of its own.
    if style.wireframe == Wireframe::Over {
        shaded = select(of_faces & ids.are_sides(), Shaded::opaque(Vec3s::splat(simd, style.line_color)), shaded);
    }

    // Fog fades all of that with distance.
    if let Some(fog) = &lighting.fog
        && material.takes_fog
    {
        let transmittance = fog.transmittance(lighting.distance_to_viewer(points.position));
        shaded.add_fog(fog.color_towards(-to_viewer), transmittance);
    }
    shaded
}

/// What the material is told of the light that comes straight from the sources: how much of each the shadows let
/// through; and, in flat and Gouraud shading, the sum that has been found at the vertices already.
#[inline(always)]
pub(super) fn direct_light<'a, S: Simd>(
    style: &Style,
    vertex_light: &'a Reflected<S>,
    transmittances: &'a [Vec3s<S>],
) -> DirectLight<'a, S> {
    let interpolated = if style.is_lit_at_vertices() { Some(vertex_light) } else { None };
    DirectLight { shadows: Shadows(transmittances), interpolated }
}
