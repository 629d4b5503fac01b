//! A light's whole shadow map: from a point to its face, its cascade and its page.
//!
//! A *face* is what the light sees in one direction. It is drawn at many resolutions, the *cascades*, each with texels
//! twice as wide as the last. Cascade 0 is the finest, and the *root* is the coarsest, a single square that spans the
//! face. A *page* is a small square of one cascade, which is drawn when it is first read. *Casters* are the things that
//! cast shadows.
//!
//! The code works on sixteen points at once, one in each *lane* of a vector: see [`crate::simd`]. A `mask` picks the
//! lanes that count. *Render space* is the world, with its origin moved near the scene.

use super::page::FILTER_REACH;
use super::tree::{INNER_SIDE, PageCasters, PageTree, ROOT_CASCADE, ROOT_SIDE};
use crate::shading::light::cube::CubeFace;
use crate::simd::*;
use glam::{DMat4, IVec2, Vec3};

/// Even a surface that faces the light squarely is lifted by this many texels, for rounding.
const LEAST_LIFT: f32 = 0.25;
/// A cascade's range of scales runs from 1 to 2 times its own. From here on it fades into the next, so that no line
/// shows between them.
const FADE_START: f32 = 1.7;
/// Texels may be this many times as wide as is wanted, and so at the other end of the range about 2/3 as wide.
const COARSEST_OVER_WANTED: f32 = 1.3;

/// How large the camera wants texels to be, in the scene's units.
#[derive(Clone, Copy)]
pub(crate) struct TexelSize {
    /// The width of a texel for each unit of a point's distance from the eye.
    pub per_distance: f32,
    /// The least width, however near the point is.
    pub least: f32,
}

/// What a light sees in one direction.
pub(crate) struct ShadowFace {
    /// The side of the cube that it is, for a light at some point. A directional light has only one face.
    side: Option<CubeFace>,
    /// From render space to the texels of cascade 0.
    root_from_render: MatrixRows,
    /// The width of one of those, in the scene's units, where w = 1. For a light at some point, w is the distance along
    /// the face's axis, and texels widen in proportion to it. For a directional light it is always 1.
    finest_texel: f32,
    /// The pages of all its cascades.
    pages: PageTree,
}

/// All that one light sees: up to six faces of a cube round it, or one face if it is directional.
pub(crate) struct ShadowMap {
    /// A direction in which nothing casts a shadow has no face.
    pub faces: Vec<ShadowFace>,
    /// Where the light is, if it is not directional.
    pub light: Vec3,
}

/// Points that are to be looked up.
#[derive(Clone, Copy)]
struct Receivers<S: Simd> {
    position: Vec3s<S>,
    /// How far to move each off its surface, for each unit of a texel's width.
    lift: Vec3s<S>,
}

impl ShadowMap {
    /// How many pages have been drawn so far, on all the faces.
    pub fn pages_drawn(&self) -> usize {
        self.faces.iter().map(|face| face.pages.pages_drawn()).sum()
    }

    /// The share of the light that reaches each point of `mask`. `texel_size` is what the camera wants there.
    #[inline(always)]
    pub fn visibility<S: Simd>(
        &self,
        mask: Mask<S>,
        position: Vec3s<S>,
        normal: Vec3s<S>,
        n_dot_l: F32s<S>,
        texel_size: F32s<S>,
    ) -> F32s<S> {
        let simd = mask.token();

        // A surface that slants to the light is nearer in some of the texels round a point than the point is, and
        // would shadow itself: *shadow acne*. The casters are pushed back by their slope as they are drawn, which
        // clears planes and hollows. Beside a ridge, the point must also move clear of the other side. Lifting it
        // along its normal does that, by the filter's reach times the sine of the slant.
        let sine = (-n_dot_l).mul_add(n_dot_l, 1.0).max(0.0).sqrt();
        let receivers = Receivers { position, lift: normal * sine.mul_add(FILTER_REACH, LEAST_LIFT) };

        // Each point reads the first face that its direction from the light meets. One that meets none is fully lit.
        let mut visibility = splat(simd, 1.0);
        let mut remaining = mask;
        for face in &self.faces {
            let mut on_face = remaining;
            if let Some(side) = &face.side {
                on_face &= side.is_met_by(position - self.light);
            }
            remaining &= !on_face;
            if on_face.any_true() {
                visibility = select(on_face, face.visibility(on_face, &receivers, texel_size), visibility);
            }
        }
        visibility
    }
}

impl ShadowFace {
    /// A face that has drawn no page yet. Each page is drawn from `casters` when it is first read.
    ///
    /// `side` is its side of the cube, unless the light is directional. `root_from_render` takes a point to the texels
    /// of cascade 0, and `finest_texel` is the width of one of those where w = 1.
    pub fn new(
        side: Option<CubeFace>,
        root_from_render: DMat4,
        finest_texel: f64,
        casters: Box<dyn PageCasters>,
    ) -> Self {
        Self {
            side,
            root_from_render: MatrixRows::new(&root_from_render),
            finest_texel: finest_texel as f32,
            pages: PageTree::new(root_from_render, casters),
        }
    }

    /// The share of the light that reaches each point of `mask`, by the cascade whose texels are nearest in width to
    /// `texel_size`.
    #[inline(always)]
    fn visibility<S: Simd>(&self, mask: Mask<S>, receivers: &Receivers<S>, texel_size: F32s<S>) -> F32s<S> {
        let simd = mask.token();

        // A cascade's *scale* is the width of its texels in those of cascade 0, and so a power of two. Find the scale
        // that is wanted, keep it among those that exist, and round it down. The dot product with the matrix's last row
        // is each point's w, by which texels widen with distance.
        let finest_here = receivers.position.dot4(self.root_from_render.w) * self.finest_texel;
        let wanted_scale = texel_size * COARSEST_OVER_WANTED * reciprocal(finest_here);
        let wanted_scale = wanted_scale.max(1.0).min((1 << ROOT_CASCADE) as f32);
        let scale = power_of_two_below(wanted_scale);
        let visibility = self.in_cascade(simd, mask, receivers, scale);

        // As the wanted scale comes near to twice that, the next cascade takes over.
        let weight_of_next = (wanted_scale * reciprocal(scale) - FADE_START) * (1.0 / (2.0 - FADE_START));
        let is_fading = mask & weight_of_next.simd_gt(0.0);
        if !is_fading.any_true() {
            return visibility;
        }
        let in_next = self.in_cascade(simd, is_fading, receivers, scale * 2.0);
        lerp(visibility, in_next, masked(is_fading, weight_of_next))
    }

    /// The share of the light that reaches each point, according to the cascade whose scale is given in its lane.
    #[simd]
    fn in_cascade<S: Simd>(&self, simd: S, mask: Mask<S>, receivers: &Receivers<S>, scale: F32s<S>) -> F32s<S> {
        // Lift each point off its surface, in proportion to the width of this cascade's texels there.
        let rows = &self.root_from_render;
        let texel_size = receivers.position.dot4(rows.w) * self.finest_texel * scale;
        let lifted = receivers.lift.mul_add(texel_size, receivers.position);

        // Project each point to the texels of cascade 0: its dot product with a row of the matrix is that homogeneous
        // coordinate. Outside the root there is nothing to cast a shadow.
        let w = lifted.dot4(rows.w);
        let x = lifted.dot4(rows.x) * reciprocal(w);
        let y = lifted.dot4(rows.y) * reciprocal(w);
        let is_inside = w.simd_gt(0.0) & x.min(y).simd_ge(0.0) & x.max(y).simd_lt(ROOT_SIDE as f32);

        // Find each point's page. Without its border, a page spans `INNER_SIDE` of its own cascade's texels.
        let pages_per_finest = reciprocal(scale * INNER_SIDE as f32);
        let column = to_ints(x * pages_per_finest);
        let row = to_ints(y * pages_per_finest);

        // Read one page after another: that of the first lane that remains, for all the lanes that are on it. Most
        // often, all the points are on the same one.
        let mut visibility = splat(simd, 1.0);
        let mut remaining = mask & is_inside;
        while let Some(lane) = lanes(remaining).next() {
            let is_at_place = column.simd_eq(column[lane]) & row.simd_eq(row[lane]);
            let on_page = remaining & is_at_place & scale.simd_eq(scale[lane]);
            remaining &= !on_page;

            // The scale is 2 to the power of the cascade. A page that is missing is empty, and leaves its points lit.
            // Any other compares the points with the depths round them, and gives the share of the light that gets by.
            let cascade = (scale[lane] as u32).checked_ilog2().unwrap_or(0);
            if let Some(page) = self.pages.page(cascade, IVec2::new(column[lane], row[lane])) {
                visibility = select(on_page, page.percentage_closer(on_page, lifted), visibility);
            }
        }
        visibility
    }
}
