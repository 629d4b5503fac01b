//! Sixteen points, directions or colours, stored by component.

use super::{F32s, LANES, Mask, Table, floats, inverse_sqrt, lerp, only, saturate, splat};
use fearless_simd::prelude::*;
use glam::{Affine3A, Mat3A, Vec2, Vec3, Vec4};
use std::ops::{Add, Mul, Neg, Sub};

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

            #[inline(always)]
            pub fn splat(simd: S, v: $one) -> Self {
                Self { $($c: splat(simd, v.$c)),+ }
            }

            #[inline(always)]
            pub fn zero(simd: S) -> Self {
                Self::splat(simd, $one::ZERO)
            }

            pub fn lane(&self, lane: usize) -> $one {
                $one::new($(self.$c[lane]),+)
            }

            /// `self` in the lanes of `mask`, and `other` in the rest.
            #[inline(always)]
            pub fn or(self, mask: Mask<S>, other: Self) -> Self {
                Self { $($c: mask.select(self.$c, other.$c)),+ }
            }

            /// `self · factor + term`
            #[inline(always)]
            pub fn mul_add(self, factor: F32s<S>, term: Self) -> Self {
                Self { $($c: self.$c.mul_add(factor, term.$c)),+ }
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
    #[inline(always)]
    pub fn load(simd: S, [x, y, z]: &[[f32; LANES]; 3]) -> Self {
        Self::new(floats(simd, x), floats(simd, y), floats(simd, z))
    }

    /// One row from each of three tables.
    #[inline(always)]
    pub fn row(simd: S, tables: &[Table], row: usize) -> Self {
        Self::new(floats(simd, tables[0].row(row)), floats(simd, tables[1].row(row)), floats(simd, tables[2].row(row)))
    }

    #[inline(always)]
    pub fn to_arrays(self) -> [[f32; LANES]; 3] {
        [*self.x, *self.y, *self.z]
    }

    #[inline(always)]
    pub fn grey(value: F32s<S>) -> Self {
        Self::new(value, value, value)
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> F32s<S> {
        self.x.mul_add(other.x, self.y.mul_add(other.y, self.z * other.z))
    }

    /// The dot product with one direction.
    #[inline(always)]
    pub fn along(self, axis: Vec3) -> F32s<S> {
        self.x.mul_add(axis.x, self.y.mul_add(axis.y, self.z * axis.z))
    }

    /// The dot product of (x, y, z, 1) with a plane, or with a row of a matrix.
    #[inline(always)]
    pub fn above(self, plane: Vec4) -> F32s<S> {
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

    /// The zero vector stays zero.
    #[inline(always)]
    pub fn normalize(self) -> Self {
        self * inverse_sqrt(self.dot(self).max(1e-36))
    }

    #[inline(always)]
    pub fn length(self) -> F32s<S> {
        self.dot(self).sqrt()
    }

    /// Mirrors a direction in the plane with the given unit normal.
    #[inline(always)]
    pub fn reflect(self, normal: Self) -> Self {
        normal.mul_add(self.dot(normal) * -2.0, self)
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self::new(self.x.abs(), self.y.abs(), self.z.abs())
    }

    #[inline(always)]
    pub fn max_element(self) -> F32s<S> {
        self.x.max(self.y).max(self.z)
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
    pub fn only(self, mask: Mask<S>) -> Self {
        Self::new(only(mask, self.x), only(mask, self.y), only(mask, self.z))
    }

    #[inline(always)]
    pub fn transform_vector(self, m: &Mat3A) -> Self {
        Self::new(self.along(m.row(0).into()), self.along(m.row(1).into()), self.along(m.row(2).into()))
    }

    #[inline(always)]
    pub fn transform_point(self, m: &Affine3A) -> Self {
        let (linear, t) = (&m.matrix3, m.translation);
        Self::new(
            self.above(linear.row(0).extend(t.x)),
            self.above(linear.row(1).extend(t.y)),
            self.above(linear.row(2).extend(t.z)),
        )
    }
}
