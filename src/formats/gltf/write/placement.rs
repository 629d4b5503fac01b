//! The part of a transform that a node can hold.
//!
//! A node of glTF scales along its axes, then rotates, then translates. It cannot shear. But any matrix M is a rotation
//! R times a triangular matrix U, which is its *QR decomposition*:
//!
//! ```text
//!                  ┌ sx  0   0  ┐
//! M = R U,     U = │ a   sy  0  │
//!                  └ b   c   sz ┘
//! ```
//!
//! If a, b and c are 0, then U is a scale, and the node holds all of M. Otherwise it holds R, and U is *left over*. The
//! node's children are placed from where it really is, so they make up for that. In the end it reaches a mesh, and is
//! *baked*: applied to the vertices.

use crate::limits;
use glam::{DAffine3, DMat3, DQuat, DVec3};
use serde_json::{Value, json};

/// A shear of less than this slope is taken for an error of rounding. Many files give a matrix only six digits.
const SHEAR_TOLERANCE: f64 = 1e-5;
/// A rotation or a scale that is this near to none is not written.
const IDENTITY_TOLERANCE: f64 = 1e-9;
/// A transform counts as flattening space if it leaves a cube less than this share of the volume of a cube on its
/// longest side.
const MIN_VOLUME_SHARE: f64 = 1e-12;

/// Where a node is within its parent.
pub(super) struct Placement {
    /// The factors along the node's own axes, which act first.
    scale: DVec3,
    /// The rotation, which acts next.
    rotation: DQuat,
    /// The translation, which acts last. JSON keeps all its digits, so a mesh that is far away loses none.
    translation: DVec3,
    /// What must act before all those, to give the transform that was wanted. It is `None` if they are enough.
    pub left_over: Option<DMat3>,
    /// The transform from the node's space to the world's, as the file has it. It always has an inverse.
    pub world_from_node: DAffine3,
}

impl Placement {
    /// Places a node as near to the transform `wanted` as it can be, under a parent whose transform in the file is
    /// `world_from_parent`. Both of those lead to the world's space.
    pub fn new(world_from_parent: &DAffine3, wanted: &DAffine3) -> Self {
        // Find the transform within the parent. The translations are subtracted first, since both may be huge.
        let parent_from_world = world_from_parent.matrix3.inverse();
        let mut linear = parent_from_world * wanted.matrix3;
        let mut translation = parent_from_world * (wanted.translation - world_from_parent.translation);

        // Only an empty group can have overflowed, or the scene would have been refused. It stays where its parent is.
        if !linear.is_finite() || !translation.is_finite() {
            linear = DMat3::IDENTITY;
            translation = DVec3::ZERO;
        }

        // A node that flattened space would leave its children no way to be placed, so such a scale is left over too.
        let rotation = rotation_of(&linear);
        let triangular = DMat3::from_quat(rotation).transpose() * linear;
        let is_held = is_diagonal(&triangular) && is_invertible(&wanted.matrix3);
        let scale = if is_held { triangular.diagonal() } else { DVec3::ONE };
        let left_over = if is_held { None } else { Some(triangular) };

        let world_from_node =
            *world_from_parent * DAffine3::from_scale_rotation_translation(scale, rotation, translation);
        Self { scale, rotation, translation, left_over, world_from_node }
    }

    /// Whether the node is just where its parent is, apart from what is left over. `slack` is the distance, in the
    /// parent's units, that counts as none.
    pub fn is_at_parent(&self, slack: f64) -> bool {
        !self.scales() && !self.rotates() && self.translation.length() <= slack
    }

    /// Whether its scale makes any difference.
    fn scales(&self) -> bool {
        !self.scale.abs_diff_eq(DVec3::ONE, IDENTITY_TOLERANCE)
    }

    /// Whether its rotation makes any difference. A quaternion's x, y and z are the axis times the sine of half the
    /// angle.
    fn rotates(&self) -> bool {
        self.rotation.xyz().length() > IDENTITY_TOLERANCE
    }

    /// A node that has this placement, and nothing else yet.
    pub fn to_node(&self) -> Value {
        let mut node = json!({});
        if self.scales() {
            node["scale"] = json!(self.scale);
        }
        if self.rotates() {
            node["rotation"] = json!(self.rotation);
        }
        if self.translation != DVec3::ZERO {
            node["translation"] = json!(self.translation);
        }
        node
    }
}

/// The rotation of a matrix's QR decomposition, by the method of Gram and Schmidt.
///
/// It starts from z and then takes y, so a light or a camera keeps both its direction and its vertical. A rotation
/// cannot mirror, so a mirror ends up as a negative scale along x. A matrix that flattens y and z into one line gives
/// too few axes, and gets no rotation.
fn rotation_of(linear: &DMat3) -> DQuat {
    let z_axis = linear.z_axis.normalize_or_zero();
    let Some(x_axis) = linear.y_axis.cross(z_axis).try_normalize() else {
        return DQuat::IDENTITY;
    };
    DQuat::from_mat3(&DMat3::from_cols(x_axis, z_axis.cross(x_axis), z_axis)).normalize()
}

/// Whether a matrix only scales: each column strays from its own axis by no more than [`SHEAR_TOLERANCE`].
fn is_diagonal(matrix: &DMat3) -> bool {
    (0..3).all(|axis| {
        let column = matrix.col(axis);
        let off_axis = column.reject_from_normalized(DVec3::AXES[axis]);
        off_axis.length() <= SHEAR_TOLERANCE * column[axis].abs()
    })
}

/// Whether a matrix has an inverse that can be trusted. It must not flatten space, nor enlarge or shrink it so much
/// that coordinates would leave the range of an `f32`.
fn is_invertible(matrix: &DMat3) -> bool {
    let longest = matrix.x_axis.length().max(matrix.y_axis.length()).max(matrix.z_axis.length());
    let is_in_range = (1.0 / limits::MAX_COORDINATE..=limits::MAX_COORDINATE).contains(&longest);
    is_in_range && matrix.determinant().abs() > MIN_VOLUME_SHARE * longest.powi(3)
}
