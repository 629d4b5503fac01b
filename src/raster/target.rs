//! Where a meshlet is being drawn, and which parts of it.
//!
//! A [meshlet](crate::accel::meshlet) is a patch of a mesh with at most 64 vertices. Its *primitives* are triangles,
//! lines or points.

use super::draw::Draw;
use super::id::SampleId;
use crate::film::Region;

/// A face behind its own edges is also pushed back by this share of its depth, for rounding.
pub(super) const OFFSET_FOR_ROUNDING: f32 = 2e-6;

/// The tile that a meshlet is drawn into, and how it is drawn there.
pub(super) struct Target<'a> {
    /// The samples of the tile.
    pub region: Region,
    /// The instance that the meshlet belongs to.
    pub draw: &'a Draw<'a>,
    /// The faces of the primitives are drawn.
    pub filled: bool,
    /// Lines are drawn along their sides.
    pub outlined: bool,
}

impl Target<'_> {
    /// The tile's first sample, from which the coordinates of vertices are measured.
    pub fn origin(&self) -> [i32; 2] {
        [self.region.x, self.region.y]
    }

    /// By how many samples' worth of its own slope a face is pushed back, beyond its draw's polygon offset, so that the
    /// whole width of the lines along its sides passes the depth test. That is half their width, and half a sample for
    /// rounding.
    #[inline(always)]
    pub fn offset_for_lines(&self) -> f32 {
        if self.outlined { 0.5 * self.draw.style.line_width + 0.5 } else { 0.0 }
    }

    /// The faces of a hidden-line drawing hide what is behind them, but they show only the background.
    #[inline(always)]
    pub fn faces_are_blank(&self) -> bool {
        self.draw.style.blank_faces
    }

    /// What to store for a face.
    #[inline(always)]
    pub fn shown_id(&self, face: SampleId) -> SampleId {
        if self.faces_are_blank() { SampleId::NOTHING } else { face }
    }
}
