//! What is known of sixteen points on surfaces.
//!
//! There is one point in each *lane* of a vector: see [`crate::simd`]. A `mask` picks the lanes to change. *Render
//! space* is the world, with its origin moved near the scene.

use crate::math::normal_matrix;
use crate::simd::*;
use glam::{Affine3A, DAffine3, DVec3, Mat3A, Vec3};
use std::ops::BitOr;

/// A value at sixteen samples, with its derivatives on the screen. Texture filtering needs to know how much of a
/// texture one sample covers, and these tell it.
#[derive(Clone, Copy)]
pub(crate) struct Differentiated<T> {
    pub value: T,
    /// How the value changes from one sample to the next on the right.
    pub dx: T,
    /// How it changes from one sample to the next below.
    pub dy: T,
}

impl<T: Copy> Differentiated<T> {
    /// The same for the value and both derivatives. It is meant for zero.
    #[inline(always)]
    pub fn all(value: T) -> Self {
        Self { value, dx: value, dy: value }
    }
}

impl<S: Simd, T: Blend<S>> Blend<S> for Differentiated<T> {
    #[inline(always)]
    fn blend(mask: Mask<S>, chosen: Self, otherwise: Self) -> Self {
        Self {
            value: select(mask, chosen.value, otherwise.value),
            dx: select(mask, chosen.dx, otherwise.dx),
            dy: select(mask, chosen.dy, otherwise.dy),
        }
    }
}

/// Sixteen points. They may lie on different triangles or solids, so they are filled in a few lanes at a time.
#[derive(Clone, Copy)]
pub(crate) struct SurfacePoints<S: Simd> {
    /// The position in render space.
    pub position: Vec3s<S>,
    /// The shading normal, of about unit length. It is zero on a line or a point that has none.
    pub normal: Vec3s<S>,
    /// The normal before any map tilted it. Only a metallic-roughness material notes it, for the inspector.
    pub smooth_normal: Vec3s<S>,
    /// The colour of the vertices, or white if they have none.
    pub color: Vec3s<S>,
    /// The alpha of the vertices, or 1 if they have none.
    pub alpha: F32s<S>,
    /// The texture coordinates.
    pub uv: Differentiated<Vec2s<S>>,
    /// The mesh's second set of them, or the first again if it has only one.
    pub second_uv: Differentiated<Vec2s<S>>,
    /// The direction in which u grows, of any length, if the mesh brings tangents. Otherwise it is zero.
    pub tangent: Vec3s<S>,
    /// It is positive if v grows along normal × tangent, and negative if it grows the other way.
    pub handedness: F32s<S>,
    /// The position in the object's own space, which solid textures are fixed to.
    pub local: Differentiated<Vec3s<S>>,
    /// How `position` changes from one sample to the next on the right.
    pub position_dx: Vec3s<S>,
    /// How it changes from one sample to the next below.
    pub position_dy: Vec3s<S>,
}

/// Which parts of [`SurfacePoints`] are worth working out.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Needs {
    /// The position and the normal.
    pub geometry: bool,
    /// The texture coordinates.
    pub uv: bool,
    /// The second set of texture coordinates.
    pub second_uv: bool,
    /// The tangent and its handedness.
    pub tangent: bool,
    /// The local position, and the derivatives of the position.
    pub local: bool,
}

impl Needs {
    pub const NOTHING: Self = Self { geometry: false, uv: false, second_uv: false, tangent: false, local: false };
    pub const GEOMETRY: Self = Self { geometry: true, ..Self::NOTHING };
    pub const ALL: Self = Self { geometry: true, uv: true, second_uv: true, tangent: true, local: true };

    /// Whether any of the parts that are needed comes with derivatives on the screen.
    pub fn has_derivatives(self) -> bool {
        self.uv || self.second_uv || self.local
    }
}

impl BitOr for Needs {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self {
            geometry: self.geometry | other.geometry,
            uv: self.uv | other.uv,
            second_uv: self.second_uv | other.second_uv,
            tangent: self.tangent | other.tangent,
            local: self.local | other.local,
        }
    }
}

/// The transforms that take the points and the normals of one placed shape into render space.
#[derive(Clone, Copy)]
pub(crate) struct Placement {
    pub render_from_model: Affine3A,
    /// The matrix for normals, which keeps them perpendicular to the surface even under an uneven scale.
    pub normal_matrix: Mat3A,
    /// What takes the points to the object's own space. It is not 1 if their mesh is shared among several sizes.
    local_scale: Vec3,
}

impl Placement {
    /// The placement by this transform, of a mesh that is stored at its object's own size.
    pub fn new(render_from_model: &DAffine3) -> Self {
        Self {
            render_from_model: render_from_model.as_affine3a(),
            normal_matrix: normal_matrix(&render_from_model.matrix3).as_mat3().into(),
            local_scale: Vec3::ONE,
        }
    }

    /// The same placement, for a mesh that this scale brings to the size of its object.
    pub fn with_local_scale(self, scale: DVec3) -> Self {
        Self { local_scale: scale.as_vec3(), ..self }
    }
}

impl<S: Simd> SurfacePoints<S> {
    /// White, opaque points at the origin, for an engine to fill in.
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        let zero = Vec3s::zero(simd);
        Self {
            position: zero,
            normal: zero,
            smooth_normal: zero,
            color: Vec3s::one(simd),
            alpha: splat(simd, 1.0),
            uv: Differentiated::all(Vec2s::zero(simd)),
            second_uv: Differentiated::all(Vec2s::zero(simd)),
            tangent: zero,
            handedness: splat(simd, 1.0),
            local: Differentiated::all(zero),
            position_dx: zero,
            position_dy: zero,
        }
    }

    /// Sets the position and the normal in the lanes of `mask`, from those in the object's space.
    #[inline(always)]
    pub fn set_geometry(&mut self, mask: Mask<S>, position: Vec3s<S>, normal: Vec3s<S>, placement: &Placement) {
        self.position = select(mask, position.transform_point(&placement.render_from_model), self.position);
        self.normal = select(mask, normal.transform_vector(&placement.normal_matrix).normalize(), self.normal);
    }

    /// Sets the local position and the derivatives of the position, in the lanes of `mask`, from the position as the
    /// mesh stores it.
    #[inline(always)]
    pub fn set_local(&mut self, mask: Mask<S>, stored: Differentiated<Vec3s<S>>, placement: &Placement) {
        let scale = placement.local_scale;
        let local = Differentiated { value: stored.value * scale, dx: stored.dx * scale, dy: stored.dy * scale };
        self.local = select(mask, local, self.local);

        // A derivative is a difference of points, so the translation does not act on it.
        let linear = &placement.render_from_model.matrix3;
        self.position_dx = select(mask, stored.dx.transform_vector(linear), self.position_dx);
        self.position_dy = select(mask, stored.dy.transform_vector(linear), self.position_dy);
    }

    #[inline(always)]
    pub fn set_uv(&mut self, mask: Mask<S>, uv: Differentiated<Vec2s<S>>) {
        self.uv = select(mask, uv, self.uv);
    }

    #[inline(always)]
    pub fn set_second_uv(&mut self, mask: Mask<S>, uv: Differentiated<Vec2s<S>>) {
        self.second_uv = select(mask, uv, self.second_uv);
    }

    /// Sets the tangent and its handedness in the lanes of `mask`, from those in the object's space. A tangent lies in
    /// the surface, so it is transformed as a difference of points is. A mirror changes the handedness.
    #[inline(always)]
    pub fn set_tangent(&mut self, mask: Mask<S>, tangent: Vec3s<S>, handedness: F32s<S>, placement: &Placement) {
        let linear = &placement.render_from_model.matrix3;
        self.tangent = select(mask, tangent.transform_vector(linear), self.tangent);
        self.handedness = select(mask, handedness * linear.determinant().signum(), self.handedness);
    }

    /// Notes that the points in the lanes of `mask` bring no tangent.
    #[inline(always)]
    pub fn clear_tangent(&mut self, mask: Mask<S>) {
        self.tangent = self.tangent.masked(!mask);
    }

    #[inline(always)]
    pub fn set_color(&mut self, mask: Mask<S>, color: Vec3s<S>, alpha: F32s<S>) {
        self.color = select(mask, color, self.color);
        self.alpha = select(mask, alpha, self.alpha);
    }

    /// Makes the lanes of `mask` white and opaque, for vertices with no colour of their own.
    #[inline(always)]
    pub fn set_white(&mut self, mask: Mask<S>) {
        self.set_color(mask, Vec3s::one(mask.token()), splat(mask.token(), 1.0));
    }

    #[inline(always)]
    pub fn reverse_normals(&mut self, mask: Mask<S>) {
        self.normal = select(mask, -self.normal, self.normal);
    }
}
