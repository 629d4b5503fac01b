//! The steps of an object's transform. Each is an affine map, and a list of them is their product.

use super::fault::{Checked, Locate};
use super::per_axis::PerAxis;
use crate::error::{Result, ensure, fail};
use glam::{DAffine3, DMat3, DMat4, DVec3, DVec4};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A step of a transform takes just one of `translate`, `rotate`, `scale`, `shear`, `reflect`, `matrix` and `frame`.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Step {
    /// The vector by which the object is moved.
    pub translate: Option<[f64; 3]>,
    /// The angle by which the object is turned counter-clockwise about `axis`, in degrees.
    pub rotate: Option<f64>,
    /// The axis of the rotation. Default: y.
    #[schemars(extend("format" = "direction"))]
    pub axis: Option<[f64; 3]>,
    /// The factor by which the object is scaled. An object that a negative factor mirrors keeps its outside.
    pub scale: Option<PerAxis>,
    /// The amounts by which the object is slanted.
    pub shear: Option<Shear>,
    /// The normal of the plane in which the object is mirrored.
    #[schemars(extend("format" = "direction"))]
    pub reflect: Option<[f64; 3]>,
    /// The three rows of an affine matrix that acts on column vectors. A fourth row must be [0, 0, 0, 1].
    #[schemars(length(min = 3, max = 4))]
    pub matrix: Option<Vec<[f64; 4]>>,
    /// The x, y and z axes and the origin of a frame, into whose coordinates the object is taken.
    pub frame: Option<[[f64; 3]; 4]>,
    /// The point about which the step acts. Default: the origin.
    pub pivot: Option<[f64; 3]>,
}

/// A shear adds multiples of some coordinates to others.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Shear {
    /// The multiple of y that is added to x.
    xy: f64,
    /// The multiple of z that is added to x.
    xz: f64,
    /// The multiple of x that is added to y.
    yx: f64,
    /// The multiple of z that is added to y.
    yz: f64,
    /// The multiple of x that is added to z.
    zx: f64,
    /// The multiple of y that is added to z.
    zy: f64,
}

/// A repetition makes copies of an object, each one step of a transform farther along.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Repeat {
    /// How many there are in all, the original included.
    pub count: u64,
    /// The steps that take each copy to the next. They act after the object's own transform.
    pub transform: Vec<Step>,
}

/// The transform that some steps come to. The first step acts on the object first, so it is the rightmost factor.
pub(super) fn compose(steps: &[Step]) -> Checked<DAffine3> {
    let mut product = DAffine3::IDENTITY;
    for (index, step) in steps.iter().enumerate() {
        product = step.transform().under(index)? * product;
    }
    Ok(product)
}

/// The unit axis of a rotation, which is y unless one is given.
pub(super) fn rotation_axis(given: Option<[f64; 3]>) -> DVec3 {
    given.map_or(DVec3::Y, |axis| DVec3::from(axis).normalize())
}

impl Step {
    /// The affine map of this step, which acts about its pivot p: T(p) · M · T(−p), where M is the one transform that
    /// the step gives and T is a translation.
    fn transform(&self) -> Result<DAffine3> {
        ensure!(self.axis.is_none() || self.rotate.is_some(), "`axis` goes with `rotate`");
        let [transform] = self.given_transforms()?[..] else {
            fail!("a step takes just one of translate, rotate, scale, shear, reflect, matrix and frame");
        };
        // Only a change of frame inverts a matrix, and so only that can fail.
        ensure!(transform.is_finite(), "the frame's axes lie in one plane");

        // Move the pivot to the origin, transform, and move it back.
        let pivot = self.pivot.map_or(DVec3::ZERO, DVec3::from);
        Ok(DAffine3::from_translation(pivot) * transform * DAffine3::from_translation(-pivot))
    }

    /// A transform about the origin for each key that gives one.
    fn given_transforms(&self) -> Result<Vec<DAffine3>> {
        let mut given = Vec::new();
        if let Some(offset) = self.translate {
            given.push(DAffine3::from_translation(offset.into()));
        }
        if let Some(degrees) = self.rotate {
            given.push(DAffine3::from_axis_angle(rotation_axis(self.axis), degrees.to_radians()));
        }
        if let Some(factors) = self.scale {
            // Two factors leave z as it is.
            given.push(DAffine3::from_scale(factors.or_z(1.0)));
        }
        if let Some(shear) = &self.shear {
            given.push(shear.transform());
        }
        if let Some(normal) = self.reflect {
            given.push(reflection(DVec3::from(normal).normalize()));
        }
        if let Some(rows) = &self.matrix {
            given.push(from_rows(rows)?);
        }
        if let Some(frame) = self.frame {
            given.push(change_of_frame(frame));
        }
        Ok(given)
    }
}

impl Shear {
    /// The matrix of the shear. Each column is the image of one axis: x, for example, gains `yx` in y and `zx` in z.
    fn transform(&self) -> DAffine3 {
        let x_axis = DVec3::new(1.0, self.yx, self.zx);
        let y_axis = DVec3::new(self.xy, 1.0, self.zy);
        let z_axis = DVec3::new(self.xz, self.yz, 1.0);
        DAffine3::from_mat3(DMat3::from_cols(x_axis, y_axis, z_axis))
    }
}

/// The mirror image in the plane through the origin with the unit normal n: v goes to v − 2 (v·n) n.
fn reflection(normal: DVec3) -> DAffine3 {
    let [x_axis, y_axis, z_axis] = DVec3::AXES.map(|axis| axis.reflect(normal));
    DAffine3::from_mat3(DMat3::from_cols(x_axis, y_axis, z_axis))
}

/// The matrix whose columns are a frame's axes and origin takes the frame's coordinates out to the world's. Its
/// inverse takes them in.
fn change_of_frame(axes_and_origin: [[f64; 3]; 4]) -> DAffine3 {
    DAffine3::from_cols_array_2d(&axes_and_origin).inverse()
}

/// The affine map whose matrix has these rows. There must be three, or four of which the last is [0, 0, 0, 1].
fn from_rows(rows: &[[f64; 4]]) -> Result<DAffine3> {
    let ([x, y, z] | [x, y, z, [0.0, 0.0, 0.0, 1.0]]) = *rows else {
        fail!("a matrix's fourth row must be [0, 0, 0, 1]");
    };
    // glam makes a matrix from its columns, so the rows go in as columns and the result is transposed.
    let transposed = DMat4::from_cols(x.into(), y.into(), z.into(), DVec4::W);
    Ok(DAffine3::from_mat4(transposed.transpose()))
}
