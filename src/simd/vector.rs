//! Sixteen points, directions or colours, stored by component: all the x, then all the y, then all the z.
//!
//! In this layout, a *structure of arrays*, each line of a scalar formula becomes one instruction for all sixteen.
//!
//! The place of one of the sixteen is its *lane*. A [`Table`] holds 64 numbers, in four rows of sixteen.

use super::lanes::{Blend, F32s, I32s, LANES, Mask, floats, masked, splat};
use super::math::{inverse_sqrt, lerp, reciprocal, saturate, sign};
use super::table::Table;
use fearless_simd::prelude::*;
use glam::{Affine3A, Mat3A, Vec2, Vec3, Vec4};
use std::ops::{Add, Mul, Neg, Sub};

/// Declares a vector type with the components `$c`, and its arithmetic. `$one` is the type of a single lane.
macro_rules! vector {
    ($name:ident, $one:ident, $($c:ident),+) => {
        #[derive(Clone, Copy)]
        pub(crate) struct $name<S: Simd> {
            $(pub $c: F32s<S>),+
        }

        impl<S: Simd> $name<S> {
            #[inline(always)]
            pub fn new($($c: F32s<S>),+) -> Self {
                Self { $($c),+ }
            }

            /// The same vector in every lane.
            #[inline(always)]
            pub fn splat(simd: S, v: $one) -> Self {
                Self { $($c: splat(simd, v.$c)),+ }
            }

            #[inline(always)]
            pub fn zero(simd: S) -> Self {
                Self::splat(simd, $one::ZERO)
            }

            /// The vector in one lane.
            pub fn lane(&self, lane: usize) -> $one {
                $one::new($(self.$c[lane]),+)
            }

            /// `self · factor + term`
            #[inline(always)]
            pub fn mul_add(self, factor: F32s<S>, term: Self) -> Self {
                Self { $($c: self.$c.mul_add(factor, term.$c)),+ }
            }
        }

        impl<S: Simd> Blend<S> for $name<S> {
            #[inline(always)]
            fn blend(mask: Mask<S>, chosen: Self, otherwise: Self) -> Self {
                Self { $($c: mask.select(chosen.$c, otherwise.$c)),+ }
            }
        }

        vector!(@operator $name, Add, add, +, $($c),+);
        vector!(@operator $name, Sub, sub, -, $($c),+);
        vector!(@operator $name, Mul, mul, *, $($c),+);

        impl<S: Simd> Mul<F32s<S>> for $name<S> {
            type Output = Self;
            #[inline(always)]
            fn mul(self, factor: F32s<S>) -> Self {
                Self { $($c: self.$c * factor),+ }
            }
        }

        impl<S: Simd> Mul<$one> for $name<S> {
            type Output = Self;
            #[inline(always)]
            fn mul(self, factor: $one) -> Self {
                Self { $($c: self.$c * factor.$c),+ }
            }
        }

        impl<S: Simd> Add<$one> for $name<S> {
            type Output = Self;
            #[inline(always)]
            fn add(self, term: $one) -> Self {
                Self { $($c: self.$c + term.$c),+ }
            }
        }

        impl<S: Simd> Sub<$one> for $name<S> {
            type Output = Self;
            #[inline(always)]
            fn sub(self, term: $one) -> Self {
                Self { $($c: self.$c - term.$c),+ }
            }
        }
    };
    (@operator $name:ident, $trait:ident, $method:ident, $op:tt, $($c:ident),+) => {
        impl<S: Simd> $trait for $name<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self { $($c: self.$c $op other.$c),+ }
            }
        }
    };
}

vector!(Vec2s, Vec2, x, y);
vector!(Vec3s, Vec3, x, y, z);

impl<S: Simd> Vec2s<S> {
    #[inline(always)]
    pub fn extend(self, z: F32s<S>) -> Vec3s<S> {
        Vec3s::new(self.x, self.y, z)
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> F32s<S> {
        self.x.mul_add(other.x, self.y * other.y)
    }

    /// Twice the signed area of the triangle that the two span.
    #[inline(always)]
    pub fn cross(self, other: Self) -> F32s<S> {
        self.x.mul_sub(other.y, self.y * other.x)
    }
}

impl<S: Simd> Neg for Vec3s<S> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self::new(-self.x, -self.y, -self.z)
    }
}

impl<S: Simd> Vec3s<S> {
    /// Loads all the x, all the y and all the z, from an array each.
    #[inline(always)]
    pub fn load(simd: S, [x, y, z]: &[[f32; LANES]; 3]) -> Self {
        Self::new(floats(simd, x), floats(simd, y), floats(simd, z))
    }

    /// One row from each of three tables.
    #[inline(always)]
    pub fn row(simd: S, tables: &[Table], row: usize) -> Self {
        Self::new(floats(simd, tables[0].row(row)), floats(simd, tables[1].row(row)), floats(simd, tables[2].row(row)))
    }

    /// Writes one row of each of three tables.
    #[inline(always)]
    pub fn store_row(self, tables: &mut [Table; 3], row: usize) {
        *tables[0].row_mut(row) = *self.x;
        *tables[1].row_mut(row) = *self.y;
        *tables[2].row_mut(row) = *self.z;
    }

    /// The entry at `index % 64` of each of three tables.
    #[inline(always)]
    pub fn lookup(tables: &[Table; 3], index: I32s<S>) -> Self {
        Self::new(tables[0].lookup(index), tables[1].lookup(index), tables[2].lookup(index))
    }

    /// The same value in all three components.
    #[inline(always)]
    pub fn grey(value: F32s<S>) -> Self {
        Self::new(value, value, value)
    }

    /// (1, 1, 1), which as a colour is white.
    #[inline(always)]
    pub fn one(simd: S) -> Self {
        Self::splat(simd, Vec3::ONE)
    }

    #[inline(always)]
    pub fn xy(self) -> Vec2s<S> {
        Vec2s::new(self.x, self.y)
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> F32s<S> {
        self.x.mul_add(other.x, self.y.mul_add(other.y, self.z * other.z))
    }

    /// The dot product with one vector, the same for all lanes.
    #[inline(always)]
    pub fn dot3(self, axis: Vec3) -> F32s<S> {
        self.x.mul_add(axis.x, self.y.mul_add(axis.y, self.z * axis.z))
    }

    /// The dot product of (x, y, z, 1) with a row of a matrix; or with a plane, which gives the height above it.
    #[inline(always)]
    pub fn dot4(self, plane: Vec4) -> F32s<S> {
        self.x.mul_add(plane.x, self.y.mul_add(plane.y, self.z.mul_add(plane.z, plane.w)))
    }

    #[inline(always)]
    pub fn cross(self, other: Self) -> Self {
        Self::new(
            self.y.mul_sub(other.z, self.z * other.y),
            self.z.mul_sub(other.x, self.x * other.z),
            self.x.mul_sub(other.y, self.y * other.x),
        )
    }

    /// Scales to unit length. The zero vector stays zero.
    #[inline(always)]
    pub fn normalize(self) -> Self {
        /// It keeps the factor finite, since 0 · ∞ is not a number.
        const LEAST_SQUARED_LENGTH: f32 = 1e-36;
        self * inverse_sqrt(self.dot(self).max(LEAST_SQUARED_LENGTH))
    }

    #[inline(always)]
    pub fn length(self) -> F32s<S> {
        self.dot(self).sqrt()
    }

    /// Mirrors a direction d in the plane with the unit normal n: d − 2(d·n)n.
    #[inline(always)]
    pub fn reflect(self, normal: Self) -> Self {
        normal.mul_add(self.dot(normal) * -2.0, self)
    }

    /// Two unit vectors that are perpendicular to this unit vector and to each other, found with no branch.
    ///
    /// Turn the sphere by the shortest way that takes its nearer pole, (0, 0, ±1), to this vector. The two are where
    /// that takes the x and y axes, up to sign. Starting from the nearer pole keeps the divisor, ±1 + z, away from 0.
    ///
    /// Duff et al., "Building an Orthonormal Basis, Revisited", Journal of Computer Graphics Techniques 6(1), 2017.
    #[inline(always)]
    pub fn orthonormal_basis(self) -> [Self; 2] {
        let Self { x, y, z } = self;
        let side = sign(z);
        let a = -reciprocal(side + z);
        let b = x * y * a;
        let first = Self::new((side * x * x).mul_add(a, 1.0), side * b, -side * x);
        let second = Self::new(b, (y * y).mul_add(a, side), -y);
        [first, second]
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self::new(self.x.abs(), self.y.abs(), self.z.abs())
    }

    #[inline(always)]
    pub fn max_element(self) -> F32s<S> {
        self.x.max(self.y).max(self.z)
    }

    /// The least of the three components.
    #[inline(always)]
    pub fn min_element(self) -> F32s<S> {
        self.x.min(self.y).min(self.z)
    }

    #[inline(always)]
    pub fn saturate(self) -> Self {
        Self::new(saturate(self.x), saturate(self.y), saturate(self.z))
    }

    #[inline(always)]
    pub fn lerp(self, other: Self, t: F32s<S>) -> Self {
        Self::new(lerp(self.x, other.x, t), lerp(self.y, other.y, t), lerp(self.z, other.z, t))
    }

    /// Zero outside `mask`, even where `self` is not a number.
    #[inline(always)]
    pub fn masked(self, mask: Mask<S>) -> Self {
        Self::new(masked(mask, self.x), masked(mask, self.y), masked(mask, self.z))
    }

    /// The product of a matrix and each vector.
    #[inline(always)]
    pub fn transform_vector(self, m: &Mat3A) -> Self {
        Self::new(self.dot3(m.row(0).into()), self.dot3(m.row(1).into()), self.dot3(m.row(2).into()))
    }

    /// Each point under an affine transform. A coordinate is the dot product of (x, y, z, 1) with a row of the matrix,
    /// whose last entry is the translation.
    #[inline(always)]
    pub fn transform_point(self, m: &Affine3A) -> Self {
        let linear = &m.matrix3;
        let t = m.translation;
        Self::new(
            self.dot4(linear.row(0).extend(t.x)),
            self.dot4(linear.row(1).extend(t.y)),
            self.dot4(linear.row(2).extend(t.z)),
        )
    }
}
