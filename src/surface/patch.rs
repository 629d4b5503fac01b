//! Bézier and NURBS patches, and their adaptive tessellation.
//!
//! A tensor-product surface is a curve of curves. Its control points form a net. Each row of the net is the control
//! polygon of a curve in u. The points of all those curves at one u are in turn the control polygon of a curve in v,
//! which lies on the surface:
//!
//! ```text
//!  v ^    o-----o---*-o-----o
//!    |    |     |   : |     |        o  the control net
//!    |    o-----o---*-o-----o        *  each row's curve at u
//!    |    |     |   : |     |
//!    |    o-----o---*-o-----o        p(u, v) = Σⱼ Bⱼ(v) Σᵢ Bᵢ(u) Pⱼᵢ
//!    +----------------------> u
//! ```
//!
//! So whatever can be done to a curve is done to a surface by doing it to the rows, and then to the columns.
//!
//! Control points are homogeneous: a point (x, y, z) with the weight w is stored as (w x, w y, w z, w), and `project`
//! divides by w again. A `tolerance` is how far the flat faces of a mesh may stray from the true surface.

use super::bezier::{self, Evaluation, de_casteljau, rational_derivative, wang_steps};
use super::border::Border;
use super::spline::Spline;
use crate::error::{Result, ensure};
use crate::math::Bounds;
use crate::mesh::{GridVertex, Mesh, normals};
use glam::{DVec2, DVec3, DVec4};

/// The directions of a control net, as [`from_net`] numbers them for its caller.
const ALONG_ROWS: usize = 0;
const ALONG_COLUMNS: usize = 1;

/// Where a patch has no normal, the normal is taken from this fraction of the way to the patch's middle.
const NORMAL_NUDGE: f64 = 1e-3;

/// A rational Bézier patch. Along a row u grows, and from row to row v. The outside is towards ∂p/∂u × ∂p/∂v.
#[derive(Clone, Debug)]
pub(crate) struct Patch {
    /// The homogeneous control points, row by row.
    pub rows: Vec<Vec<DVec4>>,
    /// The texture coordinates at the first control point and at the last.
    pub uv: [DVec2; 2],
}

/// A point of a patch.
pub(super) struct PatchPoint {
    pub position: DVec3,
    /// The unit normal, if the patch has one there.
    pub normal: Option<DVec3>,
}

/// How many quadrilaterals a patch is cut into, in each direction.
struct GridSize {
    u_steps: usize,
    v_steps: usize,
}

impl Patch {
    /// The point with the parameters (u, v), by de Casteljau's algorithm in one direction and then in the other.
    pub(super) fn evaluate(&self, parameters: DVec2) -> PatchPoint {
        let [u, v] = parameters.to_array();

        // Reduce each row to its point at u, and its derivative there.
        let mut row_points = Vec::new();
        let mut row_derivatives = Vec::new();
        for row in &self.rows {
            let Evaluation { point, derivative } = de_casteljau(row, u);
            row_points.push(point);
            row_derivatives.push(derivative);
        }

        // The points control a curve in v that lies on the surface. The derivatives control ∂p/∂u along that curve.
        let Evaluation { point, derivative: v_derivative } = de_casteljau(&row_points, v);
        let u_derivative = de_casteljau(&row_derivatives, v).point;

        // Divide by the weight, which for a derivative takes the quotient rule. The normal is along ∂p/∂u × ∂p/∂v, and
        // there is none where that vanishes.
        let dp_du = rational_derivative(point, u_derivative);
        let dp_dv = rational_derivative(point, v_derivative);
        PatchPoint { position: point.project(), normal: normals::from_partials(dp_du, dp_dv) }
    }

    /// The normal just beside a point that has none, such as a pole. It is zero if there is none there either.
    fn normal_beside(&self, parameters: DVec2) -> DVec3 {
        let middle = DVec2::splat(0.5);
        self.evaluate(parameters.lerp(middle, NORMAL_NUDGE)).normal.unwrap_or(DVec3::ZERO)
    }

    /// Returns the size of a grid that is fine enough for the row that bends most, for the column that bends most, and
    /// for the twist. Wang's formula gives the steps that one row or column needs.
    fn grid_size(&self, tolerance: f64) -> GridSize {
        let twist_steps = self.twist_steps(tolerance);
        let steps_for = |curves: &[Vec<DVec4>]| {
            curves.iter().map(|control| wang_steps(control, tolerance)).fold(twist_steps, usize::max)
        };
        GridSize { u_steps: steps_for(&self.rows), v_steps: steps_for(&transposed(&self.rows)) }
    }

    /// Returns how many steps the patch needs in each direction to keep its twist within `tolerance`.
    ///
    /// A patch can be a saddle though all its rows and columns are straight. That shows in the mixed derivative
    /// ∂²p/∂u∂v, whose control points are the product of the two degrees times the twists of the net's cells. A cell's
    /// twist is how far it is from being a parallelogram.
    fn twist_steps(&self, tolerance: f64) -> usize {
        let u_degree = self.rows[0].len() - 1;
        let v_degree = self.rows.len() - 1;
        let control = |i: usize, j: usize| self.rows[j][i].project();

        let mut greatest_twist: f64 = 0.0;
        for j in 0..v_degree {
            for i in 0..u_degree {
                let twist = control(i + 1, j) - control(i, j) - control(i + 1, j + 1) + control(i, j + 1);
                greatest_twist = greatest_twist.max(twist.length());
            }
        }

        // Over a step h, the error is taken to be h²/8 times the bound on this second derivative, as it is for a curve.
        let mixed_derivative_bound = (u_degree * v_degree) as f64 * greatest_twist;
        bezier::steps_for_bound(mixed_derivative_bound, tolerance)
    }
}

/// The columns of a net, given its rows; or its rows, given its columns.
fn transposed(rows: &[Vec<DVec4>]) -> Vec<Vec<DVec4>> {
    let column = |i: usize| rows.iter().map(|row| row[i]).collect();
    (0..rows[0].len()).map(column).collect()
}

/// Cuts a tensor-product surface of any kind into Bézier patches. Its texture coordinates are its parameters.
///
/// `make_spline` makes the curve that some control points define. It is told the direction in which they run: 0 along
/// a row, and 1 along a column.
pub(crate) fn from_net(
    rows: &[Vec<DVec4>],
    make_spline: impl Fn(usize, &[DVec4]) -> Result<Spline>,
) -> Result<Vec<Patch>> {
    let is_a_net = rows.len() >= 2 && rows.iter().all(|row| row.len() == rows[0].len());
    ensure!(is_a_net, "a patch needs two rows or more, of equal length");

    // A spline is a chain of Bézier curves, its *segments*. Its *breaks* are the parameters at which they start and
    // end. All the rows have the same breaks, and so do all the columns, so the first speaks for the rest.
    let splines_of = |direction: usize, polygons: &[Vec<DVec4>]| -> Result<Vec<Spline>> {
        polygons.iter().map(|control| make_spline(direction, control)).collect()
    };
    let segment_of_each = |splines: &[Spline], segment: usize| -> Vec<Vec<DVec4>> {
        splines.iter().map(|spline| spline.segments()[segment].clone()).collect()
    };

    // Cutting every row into Bézier curves cuts the surface into strips.
    let row_splines = splines_of(ALONG_ROWS, rows)?;
    let mut patches = Vec::new();
    for (i, u_range) in row_splines[0].breaks().windows(2).enumerate() {
        let strip = segment_of_each(&row_splines, i);

        // Cutting every column of a strip cuts the strip into patches.
        let column_splines = splines_of(ALONG_COLUMNS, &transposed(&strip))?;
        for (j, v_range) in column_splines[0].breaks().windows(2).enumerate() {
            let columns = segment_of_each(&column_splines, j);
            let first_uv = DVec2::new(u_range[0], v_range[0]);
            let last_uv = DVec2::new(u_range[1], v_range[1]);
            patches.push(Patch { rows: transposed(&columns), uv: [first_uv, last_uv] });
        }
    }
    Ok(patches)
}

/// The box round the control points. A patch lies in their convex hull, so the box holds the surface too.
pub(crate) fn bounds(patches: &[Patch]) -> Bounds {
    let control_points = patches.iter().flat_map(|patch| patch.rows.iter().flatten());
    Bounds::around(control_points.map(|point| point.project()))
}

/// The most triangles that [`tessellate`] can give, found without making them.
pub(crate) fn triangle_count(patches: &[Patch], tolerance: f64) -> u64 {
    let mut count = 0;
    for patch in patches {
        let GridSize { u_steps, v_steps } = patch.grid_size(tolerance);
        // Each quadrilateral of the grid is two triangles.
        count += 2 * (u_steps * v_steps) as u64;
    }
    count
}

/// Adaptive tessellation without cracks. Each patch gets a grid as fine as it needs to stay about within `tolerance`.
///
/// Two patches that share a border may get different grids. If each put its own vertices on the curved border, the
/// finer one's would lie off the coarser one's straight edges, and light would show between them. So the vertices of a
/// border are chosen from that border's curve alone, which both patches know. Each vertex of a grid's outer ring moves
/// to the nearest of them, and some quadrilaterals become triangles:
///
/// ```text
///    +---+---+---+---+           +---+---+---+---+
///    |   |   |   |   |           |     \ |     \ |      the finer patch
///    +---+---+---+---+    -->    o-------o-------o      the border's own vertices
///    +-------+-------+           |       |       |      the coarser patch
///    |       |       |           +-------+-------+
///    +-------+-------+
/// ```
pub(crate) fn tessellate(patches: &[Patch], tolerance: f64) -> Mesh {
    // A mesh stores `f32` offsets from its origin, so a surface that is far away is measured from its own centre.
    let mut mesh = Mesh { origin: bounds(patches).local_origin(), ..Mesh::default() };
    for patch in patches {
        tessellate_patch(&mut mesh, patch, tolerance);
    }
    mesh
}

/// Adds one patch's grid to the mesh.
fn tessellate_patch(mesh: &mut Mesh, patch: &Patch, tolerance: f64) {
    let GridSize { u_steps, v_steps } = patch.grid_size(tolerance);
    let [first_uv, last_uv] = patch.uv;

    // The outermost rows and columns of the net control the patch's four borders. Each `Border` chooses its vertices
    // from its own curve alone, so the patch on its other side gets the very same ones.
    let columns = transposed(&patch.rows);
    let bottom = Border::new(&patch.rows[0], tolerance);
    let top = Border::new(&patch.rows[patch.rows.len() - 1], tolerance);
    let left = Border::new(&columns[0], tolerance);
    let right = Border::new(&columns[columns.len() - 1], tolerance);

    // `push_grid` asks for the vertex at each column i from 0 to `u_steps` and each row j from 0 to `v_steps`, and
    // joins them into quadrilaterals.
    mesh.push_grid(u_steps, v_steps, |i, j| {
        let mut u = i as f64 / u_steps as f64;
        let mut v = j as f64 / v_steps as f64;

        // A vertex of the outer ring takes the parameter of the border's nearest vertex, and that vertex's position.
        let mut border_position = None;
        if j == 0 || j == v_steps {
            let border = if j == 0 { &bottom } else { &top };
            u = border.nearest_vertex(u);
            border_position = Some(border.position(u));
        } else if i == 0 || i == u_steps {
            let border = if i == 0 { &left } else { &right };
            v = border.nearest_vertex(v);
            border_position = Some(border.position(v));
        }

        // The patch itself gives the normal, and the position of any vertex that is not on a border.
        let parameters = DVec2::new(u, v);
        let point = patch.evaluate(parameters);
        GridVertex {
            position: border_position.unwrap_or(point.position),
            normal: point.normal.unwrap_or_else(|| patch.normal_beside(parameters)),
            uv: (first_uv + (last_uv - first_uv) * parameters).as_vec2(),
        }
    });
}
