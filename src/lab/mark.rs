//! The board, and the marks that a lesson can put on it.
//!
//! Places on the board are measured in cells, with y up. Widths and radii are measured in points of the screen, so
//! that lines look the same on a board of any size.
//!
//! The *board* is the grid on which the steps of an algorithm are drawn, and a *lesson* is the list of those steps.

use crate::canvas::outline::rectangle;
use crate::frame::{Frame, Rgba};
use glam::{DVec2, IVec2};

/// The size of the board, in cells. Cell (3, 4) is the square from (3, 4) to (4, 5).
pub(crate) const BOARD: IVec2 = IVec2::new(32, 22);

pub(crate) const BLUE: Rgba = Rgba::hex(0x3d7be0);
pub(crate) const ORANGE: Rgba = Rgba::hex(0xffb454);
pub(crate) const GREEN: Rgba = Rgba::hex(0x6fd08c);
pub(crate) const RED: Rgba = Rgba::hex(0xff7b72);
pub(crate) const GREY: Rgba = Rgba::hex(0x7c8594);
pub(crate) const WHITE: Rgba = Rgba::hex(0xe9ecf1);

/// The width of the line round a polygon or a cell.
const OUTLINE_WIDTH: f64 = 2.0;

/// Returns the centre of a cell.
pub(crate) fn center(cell: IVec2) -> DVec2 {
    cell.as_dvec2() + 0.5
}

/// One thing that is drawn on the board.
#[derive(Clone)]
pub(crate) enum Mark {
    /// A filled cell, by its column and its row.
    Cell { cell: IVec2, color: Rgba },
    /// A line through some points. Its width is in points of the screen.
    Line { points: Vec<DVec2>, color: Rgba, width: f64 },
    /// A thin dashed line through some points.
    Dashed { points: Vec<DVec2>, color: Rgba },
    /// A filled polygon.
    Fill { corners: Vec<DVec2>, color: Rgba },
    /// A disc round `at`. Its radius is in points of the screen.
    Dot { at: DVec2, color: Rgba, radius: f64 },
    /// Text whose baseline starts at `at`.
    Text { at: DVec2, text: String, color: Rgba },
    /// A picture that is stretched over a rectangle.
    Picture { picture: Frame, lower_left: DVec2, upper_right: DVec2 },
}

impl Mark {
    /// Fills one cell, as if it were a pixel.
    pub fn cell(cell: IVec2, color: Rgba) -> Self {
        Self::Cell { cell, color }
    }

    /// Picks a cell out with a line round it.
    pub fn ring(cell: IVec2, color: Rgba) -> Self {
        let corner = cell.as_dvec2();
        Self::outline(&rectangle(corner, corner + 1.0), color)
    }

    /// Draws a solid line through some points.
    pub fn line(points: impl Into<Vec<DVec2>>, color: Rgba, width: f64) -> Self {
        Self::Line { points: points.into(), color, width }
    }

    /// Draws a thin dashed line through some points.
    pub fn dashed(points: impl Into<Vec<DVec2>>, color: Rgba) -> Self {
        Self::Dashed { points: points.into(), color }
    }

    /// Draws a solid line round a polygon.
    pub fn outline(corners: &[DVec2], color: Rgba) -> Self {
        Self::line(closed(corners), color, OUTLINE_WIDTH)
    }

    /// Draws a dashed line round a polygon.
    pub fn dashed_outline(corners: &[DVec2], color: Rgba) -> Self {
        Self::dashed(closed(corners), color)
    }

    /// Fills a polygon.
    pub fn fill(corners: impl Into<Vec<DVec2>>, color: Rgba) -> Self {
        Self::Fill { corners: corners.into(), color }
    }

    /// Draws a disc.
    pub fn dot(at: DVec2, color: Rgba, radius: f64) -> Self {
        Self::Dot { at, color, radius }
    }

    /// Writes text whose baseline starts at a point.
    pub fn text(at: DVec2, text: impl Into<String>, color: Rgba) -> Self {
        Self::Text { at, text: text.into(), color }
    }

    /// Stretches a picture between its lower left and upper right corners.
    pub fn picture(picture: Frame, corners: [DVec2; 2]) -> Self {
        let [lower_left, upper_right] = corners;
        Self::Picture { picture, lower_left, upper_right }
    }
}

/// Returns the corners of a polygon, with the first again at the end.
fn closed(corners: &[DVec2]) -> Vec<DVec2> {
    corners.iter().chain(corners.first()).copied().collect()
}
