//! How normals are transformed.

use glam::DMat3;

/// The matrix that transforms normals when `linear` transforms points: its inverse transpose, up to a positive factor.
/// A normal must be made a unit vector again afterwards.
///
/// A normal n is perpendicular to every tangent t of its surface: nᵀt = 0. A matrix M takes t to M t, but M n need not
/// be perpendicular to that: stretching a slope sideways makes it flatter, and its normal should become steeper. The
/// vector n′ = (M⁻¹)ᵀ n is perpendicular, because n′ᵀ(M t) = nᵀM⁻¹M t = 0.
///
/// If the columns of M are x, y and z, then
///
/// ```text
/// (M⁻¹)ᵀ = [ y × z   z × x   x × y ] / det M.
/// ```
///
/// The cross products are the cofactors of M. Only a normal's direction matters, so we use only the sign of the
/// determinant. That way the result also serves a matrix that flattens, and has no inverse.
pub(crate) fn normal_matrix(linear: &DMat3) -> DMat3 {
    let x = linear.x_axis;
    let y = linear.y_axis;
    let z = linear.z_axis;
    let cofactors = DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y));

    // Make the largest entry 1, so that the matrix fits in `f32` however much `linear` enlarges or shrinks. Starting
    // just above 0 avoids 0 / 0 when every cofactor is 0.
    let mut largest = f64::MIN_POSITIVE;
    for cofactor in cofactors.to_cols_array() {
        largest = largest.max(cofactor.abs());
    }

    // A matrix that mirrors has a negative determinant, and its cofactors alone would turn the normals inwards.
    let mirrors = linear.determinant() < 0.0;
    let divisor = if mirrors { -largest } else { largest };
    cofactors / divisor
}
