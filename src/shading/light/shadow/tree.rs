//! The pages of all the cascades, in a quadtree that grows as it is read.
//!
//! ```text
//! ┌───────────────┐   ┌───────┬───────┐   ┌───┬───┬ ─ ─ ─ ┐
//! │               │   │       │       │   ├───┼───┤
//! │   the root    │   ├───────┼───────┤   └───┴───┘       │   and so on down to cascade 0
//! │               │   │       │       │   │
//! └───────────────┘   └───────┴───────┘   └ ─ ─ ─ ─ ─ ─ ─ ┘
//!    cascade 16          cascade 15          cascade 14
//! ```
//!
//! Each node knows the casters that touch its square, which it picks from its parent's. Where there are none the tree
//! ends, and everything there is lit. Places are measured in the texels of cascade 0, from the root's corner.
//!
//! A *cascade* is the light's view at one resolution, with texels twice as wide as those of the cascade below. A *page*
//! is a small square of its depths, and *casters* are the things that cast shadows. *Render space* is the world, with
//! its origin moved near the scene.

use super::page::{PAGE_SIDE, Page};
use crate::simd::MatrixRows;
use glam::{DMat4, DVec3, IVec2};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Each page repeats this many texels of its neighbours on every side, so that the filter never needs two pages.
const BORDER: i32 = 4;
/// The side of the square that a page is chosen for, in its own texels.
pub(super) const INNER_SIDE: i32 = PAGE_SIDE - 2 * BORDER;
/// The cascade that has only one page. With more cascades, an `f32` could not tell the finest texels apart.
pub(super) const ROOT_CASCADE: u32 = 16;
/// The side of the root's square, in the texels of cascade 0.
pub(crate) const ROOT_SIDE: i32 = INNER_SIDE << ROOT_CASCADE;

/// All that one page shows, with its border.
#[derive(Clone, Copy)]
pub(crate) struct PageWindow {
    /// Its corner of least x and y, in the texels of cascade 0.
    pub corner: IVec2,
    /// One of the page's texels is 2 to this power of the finest across.
    pub cascade: u32,
}

impl PageWindow {
    /// The window of the page in some column and row of a cascade.
    fn new(cascade: u32, place: IVec2) -> Self {
        Self { corner: (place * INNER_SIDE - BORDER) << cascade, cascade }
    }

    /// The matrix from the texels of cascade 0 to the page's own, which count from its corner. It leaves the depth
    /// alone.
    fn page_from_root(self) -> DMat4 {
        let scale = 1.0 / f64::from(1 << self.cascade);
        let from_corner = DMat4::from_translation(-self.corner.as_dvec2().extend(0.0));
        DMat4::from_scale(DVec3::new(scale, scale, 1.0)) * from_corner
    }
}

/// Things that cast shadows. The rasterizer supplies them, since it can draw them.
pub(crate) trait PageCasters: Send + Sync {
    /// Those of them that may show in a window, if there are any.
    fn within(&self, window: PageWindow) -> Option<Box<dyn PageCasters>>;

    /// Their depths in a window, row by row; or `None` if they cover none of its texels.
    fn draw(&self, window: PageWindow, page_from_render: &DMat4) -> Option<Vec<f32>>;
}

/// One square of one cascade. Its page and its children are each made when they are first asked for.
struct Node {
    /// The casters that may show in its window.
    casters: Box<dyn PageCasters>,
    /// Its depths, which are `None` if the casters turn out to cover no texel.
    page: OnceLock<Option<Page>>,
    /// The top left, top right, bottom left and bottom right quarters. One that no caster touches is `None`.
    children: [OnceLock<Option<Box<Node>>>; 4],
}

impl Node {
    fn new(casters: Box<dyn PageCasters>) -> Self {
        Self { casters, page: OnceLock::new(), children: Default::default() }
    }
}

/// All the pages of what a light sees in one direction.
pub(super) struct PageTree {
    /// From render space to the texels of cascade 0, and the depth.
    root_from_render: DMat4,
    root: Node,
    /// How many pages have been drawn that are not empty.
    pages_drawn: AtomicUsize,
}

impl PageTree {
    pub fn new(root_from_render: DMat4, casters: Box<dyn PageCasters>) -> Self {
        Self { root_from_render, root: Node::new(casters), pages_drawn: AtomicUsize::new(0) }
    }

    pub fn pages_drawn(&self) -> usize {
        self.pages_drawn.load(Ordering::Relaxed)
    }

    /// The page in some column and row of a cascade, or `None` if it is empty.
    ///
    /// A page depends on nothing but its place, so it does not matter which thread is the first to ask.
    pub fn page(&self, cascade: u32, place: IVec2) -> Option<&Page> {
        // From the top, each bit of the column and of the row chooses a half. A node is made on the first visit, and
        // where no caster touches it there is no page.
        let mut node = &self.root;
        for child_cascade in (cascade..ROOT_CASCADE).rev() {
            let child_place = place >> (child_cascade - cascade);
            let quarter = (child_place.y & 1) * 2 + (child_place.x & 1);
            let grow = || {
                let casters = node.casters.within(PageWindow::new(child_cascade, child_place))?;
                Some(Box::new(Node::new(casters)))
            };
            node = node.children[quarter as usize].get_or_init(grow).as_ref()?;
        }
        node.page.get_or_init(|| self.draw(node, PageWindow::new(cascade, place))).as_ref()
    }

    /// Draws a node's casters into a new page, and counts it. Returns `None` if they cover none of its texels.
    fn draw(&self, node: &Node, window: PageWindow) -> Option<Page> {
        let page_from_render = window.page_from_root() * self.root_from_render;
        let depths = node.casters.draw(window, &page_from_render)?;
        self.pages_drawn.fetch_add(1, Ordering::Relaxed);
        Some(Page::new(MatrixRows::new(&page_from_render), depths))
    }
}
