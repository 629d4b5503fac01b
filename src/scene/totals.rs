//! What a hierarchy would come to if it were unfolded, counted without unfolding it.
//! To *unfold* the scene graph is to walk every path down it, and list each mesh once for each place where it is drawn.
//!
//! Shared nodes let a few lines describe more instances than any machine can hold. Each node's totals follow from its
//! children's, so such a scene is refused in the time that it takes to read it.

use crate::error::{Result, ensure};
use crate::{limits, memory};

/// Unfolding may pass this many nodes, which is several for each instance. Empty groups take time too.
const MAX_VISITS: u64 = 8 * limits::MAX_INSTANCES;
/// The levels of a hierarchy that the user did not write, such as the scene's root and a model's.
const IMPLICIT_LEVELS: usize = 3;
/// About how many bytes each triangle takes while a mesh is being built and made ready to draw.
const BYTES_PER_TRIANGLE: u64 = 112;

/// The size of a node, with everything under it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Totals {
    /// The parts (meshes with their materials) that are drawn, with every copy counted. Each becomes an instance.
    pub parts: u64,
    /// The nodes that unfolding passes on the way to them.
    pub visits: u64,
    /// The lights that the nodes carry, with every copy counted.
    pub lights: u64,
    /// The vertices that are posed anew at each moment. The copies that a repetition makes share theirs.
    pub posed_vertices: u64,
    /// The number of nodes on the longest way down.
    pub levels: usize,
    /// The length of the longest animation, in seconds.
    pub duration: f64,
}

impl Totals {
    /// The totals of a node that holds nothing.
    pub const EMPTY_NODE: Self = Self { parts: 0, visits: 1, lights: 0, posed_vertices: 0, levels: 1, duration: 0.0 };

    /// The totals of a node after it has gained a child. The counts add up, and saturate so that an overflow cannot
    /// slip under a limit. The depth and the duration are the greatest of any child's, the depth with this level added.
    pub fn with_child(self, child: Self) -> Self {
        Self {
            parts: self.parts.saturating_add(child.parts),
            visits: self.visits.saturating_add(child.visits),
            lights: self.lights.saturating_add(child.lights),
            posed_vertices: self.posed_vertices.saturating_add(child.posed_vertices),
            levels: self.levels.max(child.levels + 1),
            duration: self.duration.max(child.duration),
        }
    }

    /// The totals of so many copies, side by side.
    pub fn repeated(self, copies: u64) -> Self {
        Self {
            parts: self.parts.saturating_mul(copies),
            visits: self.visits.saturating_mul(copies),
            lights: self.lights.saturating_mul(copies),
            ..self
        }
    }

    /// Refuses totals that are past the limits.
    pub fn check(self) -> Result<Self> {
        ensure!(self.parts <= limits::MAX_INSTANCES, "this unfolds into more than {} instances", limits::MAX_INSTANCES);
        ensure!(self.visits <= MAX_VISITS, "this unfolds into more than {MAX_VISITS} objects, groups included");
        ensure!(self.lights <= limits::MAX_LIGHTS, "this unfolds into more than {} lights", limits::MAX_LIGHTS);
        ensure!(
            self.levels <= limits::MAX_NESTING + IMPLICIT_LEVELS,
            "objects are nested more than {} deep",
            limits::MAX_NESTING
        );
        Ok(self)
    }
}

/// Refuses more triangles than the limit, or than there is memory for. It is called with a count, before so many are
/// made or read.
pub(crate) fn check_triangles(count: u64) -> Result<()> {
    ensure!(count <= limits::MAX_TRIANGLES, "{count} triangles are more than the limit of {}", limits::MAX_TRIANGLES);
    memory::check(count * BYTES_PER_TRIANGLE, format_args!("{count} triangles"))
}
