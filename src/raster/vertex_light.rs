//! Gouraud and flat shading: the lights are summed at a meshlet's vertices, or once for each of its polygons, and the
//! result is spread over the samples. That is done when a sample first needs it, so what is hidden is never lit.
//!
//! A [meshlet](crate::accel::meshlet) is a patch of a mesh with at most 64 vertices, and its *side* is its front or its
//! back. A [`Table`] has a number for each vertex, in four *rows* that each fill the sixteen *lanes* of a
//! [vector](crate::simd). A meshlet may have more than 64 triangles, so the *facets* that describe their polygons take
//! two sets of tables.
//!
//! Henri Gouraud, "Continuous Shading of Curved Surfaces", IEEE Transactions on Computers C-20(6), 1971.

use super::draw::Draw;
use super::id::SampleIds;
use crate::accel::meshlet::{Meshlet, Primitive};
use crate::scene::options::Shading;
use crate::shading::light::{FacingAway, Shadows};
use crate::shading::material::{LitPoints, Reflected};
use crate::shading::{SurfacePoints, Triangles};
use crate::simd::*;

const TABLE_LEN: usize = Table::<f32>::LEN;
const TABLE_ROWS: usize = Table::<f32>::ROWS;

/// The light that leaves 64 vertices or polygons.
#[derive(Clone, Default)]
pub(super) struct VertexLight {
    /// The red, green and blue of the emitted, ambient and diffuse light.
    diffuse: [Table; 3],
    /// Those of the highlights.
    specular: [Table; 3],
}

/// Whether light is found for each polygon. Lines and points have only their vertices.
#[inline(always)]
pub(super) fn is_flat(draw: &Draw, meshlet: &Meshlet) -> bool {
    draw.style.shading == Shading::Flat && meshlet.kind == Primitive::Triangle
}

/// Lights one side of a meshlet. It appends one entry to `lights` for the vertices; or, in flat shading, two entries
/// for the polygons of its triangles.
#[simd]
pub(super) fn light_meshlet<S: Simd>(
    simd: S,
    draw: &Draw,
    meshlet: &Meshlet,
    is_back: bool,
    lights: &mut Vec<VertexLight>,
) {
    let facets = if is_flat(draw, meshlet) { Some(meshlet.facets(&draw.shape.mesh)) } else { None };
    let (count, entries) = if facets.is_some() { (meshlet.primitive_count, 2) } else { (meshlet.vertex_count, 1) };
    let first_entry = lights.len();
    lights.resize(first_entry + entries, VertexLight::default());

    for row in 0..count.div_ceil(LANES) {
        // Fetch sixteen of the places to be lit.
        let (positions, normals, colors) = match facets {
            Some(facets) => {
                let facets = &facets[row / TABLE_ROWS];
                (&facets.position, &facets.normal, Some(&facets.color))
            }
            None => (&meshlet.position, &meshlet.normal, meshlet.color.as_ref().map(|colors| &colors.rgb)),
        };
        let places = Places {
            mask: first_lanes(simd, count - row * LANES),
            position: Vec3s::row(simd, positions, row),
            normal: Vec3s::row(simd, normals, row),
            color: if let Some(colors) = colors { Vec3s::row(simd, colors, row) } else { Vec3s::one(simd) },
        };

        // Light them as if there were no shadows. `with_shadows` takes those out, sample by sample.
        let light = places.light(simd, draw, meshlet.kind, is_back, Shadows(&[]));

        let entry = &mut lights[first_entry + row / TABLE_ROWS];
        light.diffuse.store_row(&mut entry.diffuse, row);
        light.specular.store_row(&mut entry.specular, row);
    }
}

/// Sixteen vertices or polygons, in the model's space.
struct Places<S: Simd> {
    /// The lanes that are in use.
    mask: Mask<S>,
    position: Vec3s<S>,
    normal: Vec3s<S>,
    /// The colour of the vertices, which is white if the mesh has none.
    color: Vec3s<S>,
}

impl<S: Simd> Places<S> {
    /// The light that leaves their back, or their front, by the lighting model and with no texture. `kind` is that of
    /// the primitives that they belong to.
    #[simd]
    fn light(&self, _simd: S, draw: &Draw, kind: Primitive, is_back: bool, shadows: Shadows<S>) -> Reflected<S> {
        // Take the places out of the model's space, into that of the lights.
        let style = draw.style;
        let position = self.position.transform_point(&draw.placement.render_from_model);
        let mut normal = self.normal.transform_vector(&draw.placement.normal_matrix).normalize();

        // Turn the normals to the side that is seen. A line or a point has no front, so its normal faces the viewer.
        let to_viewer = style.lighting.to_viewer(position);
        if style.two_sided && is_back {
            normal = -normal;
        } else if style.two_sided && kind != Primitive::Triangle {
            normal = select(normal.dot(to_viewer).simd_lt(0.0), -normal, normal);
        }

        // Sum the lights. A style may cut the sum to white before it is interpolated, as OpenGL does.
        let at = LitPoints { mask: self.mask, position, normal, to_viewer };
        let light = style.material_of_side(is_back).untextured_light(style.lighting, &at, self.color, shadows);
        if style.clamp_vertices {
            Reflected { diffuse: light.diffuse.saturate(), specular: light.specular.saturate() }
        } else {
            light
        }
    }
}

/// Gouraud shading: the light at the corners of each triangle is interpolated, as any attribute is.
#[inline(always)]
pub(super) fn gouraud_shading<S: Simd, const SAME: bool>(
    light: &VertexLight,
    triangles: &Triangles<S, SAME>,
    weights: Vec2s<S>,
) -> Reflected<S> {
    Reflected {
        diffuse: triangles.vec3(&light.diffuse).at(weights),
        specular: triangles.vec3(&light.specular).at(weights),
    }
}

/// Flat shading: each triangle shows the light of its polygon. `lights` starts with the meshlet's two entries.
#[inline(always)]
pub(super) fn flat_shading<S: Simd>(lights: &[VertexLight], primitives: I32s<S>) -> Reflected<S> {
    let in_second = primitives.simd_ge(TABLE_LEN as i32);
    select(in_second, lights[1].lookup(primitives), lights[0].lookup(primitives))
}

impl VertexLight {
    #[inline(always)]
    fn lookup<S: Simd>(&self, index: I32s<S>) -> Reflected<S> {
        Reflected { diffuse: Vec3s::lookup(&self.diffuse, index), specular: Vec3s::lookup(&self.specular, index) }
    }
}

/// Samples that show one side of one meshlet.
pub(super) struct PatchSamples<'a, S: Simd> {
    pub draw: &'a Draw<'a>,
    pub meshlet: &'a Meshlet,
    pub mask: Mask<S>,
    pub ids: SampleIds<S>,
    pub is_back: bool,
    /// Where each is in its triangle: the barycentric weights of the second and third corners.
    pub weights: Vec2s<S>,
}

/// Takes out of interpolated light what shadows keep from the samples. `transmittances` is only room to work in.
///
/// A shadow's edge does not wait for a vertex, so each sample reads the shadow maps for itself. If one of them is in
/// shadow, the corners or the polygons are lit again, with only as much of each light as reaches the *sample*.
#[simd]
pub(super) fn with_shadows<S: Simd>(
    simd: S,
    unshadowed: Reflected<S>,
    samples: &PatchSamples<S>,
    points: &SurfacePoints<S>,
    transmittances: &mut Vec<Vec3s<S>>,
) -> Reflected<S> {
    let PatchSamples { draw, meshlet, mask, ids, is_back, weights } = *samples;

    // Fill `transmittances` with the share of each light that reaches the samples. Even one that faces away from a
    // light is looked up, since its corners may face that light.
    let normal = if draw.style.two_sided && is_back { -points.normal } else { points.normal };
    draw.style.lighting.read_shadow_maps(simd, mask, points.position, normal, FacingAway::LookedUp, transmittances);

    // A shadow map has no colour, so one channel tells. Most samples are in no shadow, and keep their light.
    let mut is_shadowed = no_lanes(simd);
    for transmittance in transmittances.iter() {
        is_shadowed |= mask & transmittance.x.simd_lt(1.0);
    }
    if !is_shadowed.any_true() {
        return unshadowed;
    }

    let shadows = Shadows(transmittances);

    // In flat shading, light each sample's polygon again. The first set of facets is for triangles 0 to 63, and the
    // second for the rest. A look-up takes its index modulo 64, so the same index serves for both.
    if is_flat(draw, meshlet) {
        let [first, second] = meshlet.facets(&draw.shape.mesh);
        let index = ids.primitive();
        let in_second = index.simd_ge(TABLE_LEN as i32);
        let polygons = Places {
            mask,
            position: select(in_second, Vec3s::lookup(&second.position, index), Vec3s::lookup(&first.position, index)),
            normal: select(in_second, Vec3s::lookup(&second.normal, index), Vec3s::lookup(&first.normal, index)),
            color: select(in_second, Vec3s::lookup(&second.color, index), Vec3s::lookup(&first.color, index)),
        };
        return polygons.light(simd, draw, meshlet.kind, is_back, shadows);
    }

    // In Gouraud shading, light its three corners again, and mix them by its weights.
    let mut sum = Reflected::zero(simd);
    let vertices = meshlet.gather_primitives(ids.primitive()).vertices();
    for (vertex, weight) in vertices.into_iter().zip([one_minus(weights.x + weights.y), weights.x, weights.y]) {
        let corners = Places {
            mask,
            position: Vec3s::lookup(&meshlet.position, vertex),
            normal: Vec3s::lookup(&meshlet.normal, vertex),
            color: if let Some(colors) = &meshlet.color {
                Vec3s::lookup(&colors.rgb, vertex)
            } else {
                Vec3s::one(simd)
            },
        };
        let light = corners.light(simd, draw, meshlet.kind, is_back, shadows);
        sum.diffuse = light.diffuse.mul_add(weight, sum.diffuse);
        sum.specular = light.specular.mul_add(weight, sum.specular);
    }
    sum
}
