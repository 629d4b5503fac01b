//! The matrices that lead from the world to the canonical view volume.
//!
//! ```text
//!         eye_from_world           frustum, perspective,              division
//! world ------------------> eye --------------------------> clip ----------------> the cube from −1 to 1
//!                                  orthographic, oblique                by w
//! ```
//!
//! The conventions are OpenGL's. In eye space the viewer is at the origin and looks along −z, with x to the right and y
//! up. `near` and `far` are distances in front of the viewer, so their planes are z = −near and z = −far. In clip space
//! what can be seen is −w ≤ x, y, z ≤ w, with the near plane at z = −w.
//!
//! Ingrid Carlbom and Joseph Paciorek survey the kinds of projection in "Planar Geometric Projections and Viewing
//! Transformations", ACM Computing Surveys 10(4), 1978.

use glam::{DMat4, DVec2, DVec3, DVec4, dvec4};

/// A unit vector whose x is greater than this in size lies too near the x axis to be told well from it.
const NEARLY_ALONG_X: f64 = 0.9;

/// Two directions count as parallel unless the sine of the angle between them is greater than this.
const PARALLEL_SINE: f64 = 1e-9;

/// Builds a matrix from its rows, as a book prints it. `glam` itself takes columns.
fn from_rows(rows: [DVec4; 4]) -> DMat4 {
    DMat4::from_cols_array_2d(&rows.map(|row| row.to_array())).transpose()
}

/// The viewing transform, as `gluLookAt` makes it: from the world to the frame of a viewer at `eye`.
///
/// `back` points out of the picture, towards the viewer. `up` need not be perpendicular to it: it only says which
/// direction should look upright. The two give three perpendicular unit axes, and a point's coordinate along each is
/// axis · (point − eye). So each row of the matrix is an axis, followed by −axis · eye.
pub(crate) fn eye_from_world(eye: DVec3, back: DVec3, up: DVec3) -> DMat4 {
    let z_axis = back.normalize();

    // Looking straight along `up` leaves the picture free to spin. Then the world's right stays on the right.
    let across = up.normalize().cross(z_axis);
    let x_axis = if across.length() > PARALLEL_SINE {
        across.normalize()
    } else {
        let [right, _, _] = upright_frame(up);
        right
    };
    let y_axis = z_axis.cross(x_axis);

    let row = |axis: DVec3| axis.extend(-axis.dot(eye));
    from_rows([row(x_axis), row(y_axis), row(z_axis), DVec4::W])
}

/// The world's right, up and front, in that order: a right-handed frame in which `up` plays the part of y. With z up,
/// the front is −y, as in CAD. An `up` of zero counts as y.
pub(crate) fn upright_frame(up: DVec3) -> [DVec3; 3] {
    let up = up.normalize_or(DVec3::Y);

    // One step of Gram–Schmidt: take from the x axis whatever part of it lies along `up`. If `up` is nearly the x axis,
    // too little would be left, so start from the y axis.
    let roughly_right = if up.x.abs() > NEARLY_ALONG_X { DVec3::Y } else { DVec3::X };
    let right = roughly_right.reject_from(up).normalize();

    let front = right.cross(up);
    [right, up, front]
}

/// The orthographic projection, as `glOrtho` makes it. It takes a box to the canonical cube: the window from `low` to
/// `high`, between the near and far planes.
///
/// Each axis is scaled and shifted by itself, and w stays 1:
///
/// ```text
/// x′ = (2x − (high.x + low.x)) / (high.x − low.x)     takes low.x to −1 and high.x to 1, and likewise for y;
/// z′ = (2z + (far + near)) / (near − far)             takes −near to −1 and −far to 1.
/// ```
pub(crate) fn orthographic(low: DVec2, high: DVec2, near: f64, far: f64) -> DMat4 {
    let size = high - low;
    let sum = high + low;
    from_rows([
        dvec4(2.0, 0.0, 0.0, -sum.x) / size.x,
        dvec4(0.0, 2.0, 0.0, -sum.y) / size.y,
        dvec4(0.0, 0.0, 2.0, far + near) / (near - far),
        dvec4(0.0, 0.0, 0.0, 1.0),
    ])
}

/// The shear that turns an oblique projection into an orthographic one. It makes the direction of projection,
/// (slant.x, slant.y, 1), parallel to z, and leaves the picture plane z = `plane` in place:
///
/// ```text
/// x′ = x − slant.x (z − plane)
/// y′ = y − slant.y (z − plane)
/// ```
///
/// A unit of depth is drawn as long as `slant` is: 1 in a cavalier projection, and 1/2 in a cabinet projection.
pub(crate) fn oblique(slant: DVec2, plane: f64) -> DMat4 {
    from_rows([
        dvec4(1.0, 0.0, -slant.x, slant.x * plane),
        dvec4(0.0, 1.0, -slant.y, slant.y * plane),
        dvec4(0.0, 0.0, 1.0, 0.0),
        dvec4(0.0, 0.0, 0.0, 1.0),
    ])
}

/// The general perspective projection, as `glFrustum` makes it. The window from `low` to `high` lies on the near
/// plane, and need not be centred on the axis.
///
/// ```text
///                              * (x, z)
///                        . '   |
///                  * '         |          By similar triangles, the point is
///            . '   | xₙ        | x        seen on the near plane at
///   eye o----------+-----------+---> −z
///                near                     xₙ = near · x / −z.
/// ```
///
/// A matrix cannot divide, so its last row sets w = −z and leaves the division for later. The first row takes xₙ from
/// the window to −1…1, as [`orthographic`] does, and multiplies that by w:
///
/// ```text
/// x′ = w (2xₙ − (high.x + low.x)) / (high.x − low.x) = (2 near x + (high.x + low.x) z) / (high.x − low.x)
/// ```
///
/// The second row does the same for y. The third is z′ = A z + B. For z′/w to be −1 at z = −near and 1 at z = −far,
///
/// ```text
/// A = (far + near) / (near − far)    and    B = 2 far near / (near − far).
/// ```
///
/// So depth after the division is linear in 1/z, not in z. It keeps the order of distances, and planes stay flat.
pub(crate) fn frustum(low: DVec2, high: DVec2, near: f64, far: f64) -> DMat4 {
    let size = high - low;
    let sum = high + low;
    from_rows([
        dvec4(2.0 * near, 0.0, sum.x, 0.0) / size.x,
        dvec4(0.0, 2.0 * near, sum.y, 0.0) / size.y,
        dvec4(0.0, 0.0, far + near, 2.0 * far * near) / (near - far),
        dvec4(0.0, 0.0, -1.0, 0.0),
    ])
}

/// The symmetric perspective projection, as `gluPerspective` makes it: a [`frustum`] whose window is centred on the
/// axis. `fov` is the vertical field of view in degrees, and `aspect` is the window's width over its height.
pub(crate) fn perspective(fov: f64, aspect: f64, near: f64, far: f64) -> DMat4 {
    let half_height = near * (fov.to_radians() / 2.0).tan();
    let half_width = half_height * aspect;
    let corner = DVec2::new(half_width, half_height);
    frustum(-corner, corner, near, far)
}

/// The centre of projection of `clip_from_space`, as a homogeneous point of that space.
///
/// The lines of sight all meet in one point. It lies on every one of them and so has no place in the picture: it is the
/// point that the matrix sends to x = y = w = 0. In perspective it is the eye, and is returned with w = 1. In a
/// parallel projection it is infinitely far away, and is returned as the unit direction to the viewer, with w = 0.
pub(crate) fn viewer(clip_from_space: &DMat4) -> DVec4 {
    // In clip space that point is (0, 0, z, 0). Depth grows away from the viewer, so z = −1 is the sign that points
    // back towards the viewer.
    let center = clip_from_space.inverse() * dvec4(0.0, 0.0, -1.0, 0.0);

    // A projection is parallel if w does not depend on the position.
    let is_parallel = clip_from_space.row(3).truncate() == DVec3::ZERO;
    if is_parallel { center.truncate().normalize().extend(0.0) } else { center / center.w }
}
