//! The numbers of one record, by their meanings.
//!
//! An *element* is a kind of record, such as `vertex`. A [`Field`] is the meaning of one of its properties, such as the
//! x of a position.

use super::body::Body;
use super::field::{Field, ListField};
use super::header::{Element, Layout};
use crate::error::{Result, ensure};
use crate::formats::scalar::Scalar;
use crate::formats::values::ChannelRange;
use glam::{DVec3, Vec3, Vec4};

/// The value of the spherical harmonic of degree 0, which is 1 / (2√π).
const CONSTANT_HARMONIC: f64 = 0.282_094_791_773_878_1;

/// The record of an element that was read last. One of these serves for them all, so that none needs an allocation.
pub(super) struct Record<'a> {
    element: &'a Element,
    /// The type of each field that the element has, by the field's number.
    types: [Option<Scalar>; Field::COUNT],
    /// The value of each field, by the field's number. It is 0 for those that the element lacks.
    values: [f64; Field::COUNT],
    /// The list [`ListField::VertexIndices`].
    pub vertex_indices: Vec<f64>,
    /// The list [`ListField::CornerUvs`].
    pub corner_uvs: Vec<f64>,
    /// The value of each property that is one number and no field, in their order.
    pub others: Vec<f64>,
}

impl<'a> Record<'a> {
    /// Makes ready to read the records of an element.
    pub fn of(element: &'a Element) -> Self {
        // If two properties stand for one field, the type of the first is kept.
        let mut types = [None; Field::COUNT];
        for property in &element.properties {
            if let Layout::Single { scalar, field: Some(field) } = property.layout {
                types[field as usize].get_or_insert(scalar);
            }
        }
        Self {
            element,
            types,
            values: [0.0; Field::COUNT],
            vertex_indices: Vec::new(),
            corner_uvs: Vec::new(),
            others: Vec::new(),
        }
    }

    /// Reads the next record in place of this one. A property that we have no use for is read, too, to get past it.
    #[inline]
    pub fn read_next(&mut self, body: &mut Body) -> Result<()> {
        self.vertex_indices.clear();
        self.corner_uvs.clear();
        self.others.clear();

        for property in &self.element.properties {
            match property.layout {
                Layout::Single { scalar, field } => {
                    let value = body.next_number(scalar)?;
                    match field {
                        Some(field) => self.values[field as usize] = value,
                        None => self.others.push(value),
                    }
                }
                Layout::List { length, item, field } => {
                    let item_count = body.next_number(length)?;
                    ensure!(item_count >= 0.0, "a list's length is negative");
                    for _ in 0..item_count as u64 {
                        let value = body.next_number(item)?;
                        match field {
                            Some(ListField::VertexIndices) => self.vertex_indices.push(value),
                            Some(ListField::CornerUvs) => self.corner_uvs.push(value),
                            None => {}
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// Whether the element has a property for this field.
    #[inline]
    pub fn has(&self, field: Field) -> bool {
        self.types[field as usize].is_some()
    }

    /// The value of a field, or 0 if the element lacks it.
    #[inline]
    pub fn value(&self, field: Field) -> f64 {
        self.values[field as usize]
    }

    /// The record's colour as the file has it, if the element has one. A channel that the element lacks is NaN.
    #[inline]
    pub fn color(&self) -> Option<Vec4> {
        if self.has(Field::Red) {
            let channel = |field: Field| if self.has(field) { self.value(field) as f32 } else { f32::NAN };
            return Some(Vec4::from([Field::Red, Field::Green, Field::Blue, Field::Alpha].map(channel)));
        }
        if self.has(Field::SplatRed) {
            // A splat's colour is a sum of harmonics about mid grey. Only the first is the same from every side.
            let coefficients = [Field::SplatRed, Field::SplatGreen, Field::SplatBlue].map(|field| self.value(field));
            let color = 0.5 + CONSTANT_HARMONIC * DVec3::from(coefficients);
            return Some(color.as_vec3().clamp(Vec3::ZERO, Vec3::ONE).extend(1.0));
        }
        None
    }

    /// The function that tells the range of the element's colours from the greatest of their channels.
    pub fn range_of_colors(&self) -> fn(f32) -> ChannelRange {
        let are_integers = self.types[Field::Red as usize].is_some_and(|scalar| !scalar.is_real());
        if are_integers { ChannelRange::of_integers } else { ChannelRange::of_reals }
    }
}
