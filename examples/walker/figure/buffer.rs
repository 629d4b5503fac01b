//! The binary part of a glTF file, with the *accessors* that say how to read each array in it.

use serde_json::{Value, json};
use std::collections::HashMap;

/// A type of number that an accessor can have.
pub trait Component: bytemuck::Pod {
    /// OpenGL's code for the type.
    const CODE: u32;
}

impl Component for u8 {
    const CODE: u32 = 5121;
}
impl Component for i16 {
    const CODE: u32 = 5122;
}
impl Component for u16 {
    const CODE: u32 = 5123;
}
impl Component for u32 {
    const CODE: u32 = 5125;
}
impl Component for f32 {
    const CODE: u32 = 5126;
}

/// glTF wants each array, and each element of a vertex's attribute, to start at a multiple of this many bytes.
pub const ALIGNMENT: usize = 4;

/// The arrays of a file so far.
#[derive(Default)]
pub struct Buffer {
    /// The bytes of one array after another.
    pub bytes: Vec<u8>,
    /// The JSON of the buffer view that says where each array is.
    pub views: Vec<Value>,
    /// The JSON of the accessor for each array.
    pub accessors: Vec<Value>,
    /// The index of each array, by its accessor's own keys and its bytes. So one that comes twice is stored once.
    known: HashMap<(String, Vec<u8>), usize>,
}

impl Buffer {
    /// Adds an array of scalars, vectors or 4×4 matrices, and returns the index of its accessor. `accessor` has any
    /// keys that cannot be told from the array, such as `normalized`.
    pub fn add<T: Component, const N: usize>(&mut self, elements: &[[T; N]], mut accessor: Value) -> usize {
        accessor["componentType"] = T::CODE.into();
        accessor["count"] = elements.len().into();
        accessor["type"] = match N {
            1 => "SCALAR".into(),
            16 => "MAT4".into(),
            _ => format!("VEC{N}").into(),
        };

        // Lay the elements out, in little-endian order. Vectors are padded, and then the view must give their stride.
        let size = size_of::<[T; N]>();
        let stride = if N == 1 { size } else { size.next_multiple_of(ALIGNMENT) };
        let mut bytes = Vec::new();
        for element in elements {
            for component in element {
                let mut own = bytemuck::bytes_of(component).to_vec();
                if cfg!(target_endian = "big") {
                    own.reverse();
                }
                bytes.extend(own);
            }
            bytes.resize(bytes.len().next_multiple_of(stride), 0);
        }
        let mut view = json!({ "buffer": 0, "byteOffset": self.bytes.len(), "byteLength": bytes.len() });
        if stride != size {
            view["byteStride"] = stride.into();
        }

        *self.known.entry((accessor.to_string(), bytes.clone())).or_insert_with(|| {
            self.bytes.extend(bytes);
            self.bytes.resize(self.bytes.len().next_multiple_of(ALIGNMENT), 0);
            accessor["bufferView"] = self.views.len().into();
            self.views.push(view);
            self.accessors.push(accessor);
            self.accessors.len() - 1
        })
    }

    /// Adds an array of floats with its least and greatest components, which glTF wants of positions and of times.
    pub fn add_bounded<const N: usize>(&mut self, elements: &[[f32; N]]) -> usize {
        let components = |axis: usize| elements.iter().map(move |element| element[axis]);
        let min: Vec<f32> = (0..N).map(|axis| components(axis).fold(f32::INFINITY, f32::min)).collect();
        let max: Vec<f32> = (0..N).map(|axis| components(axis).fold(f32::NEG_INFINITY, f32::max)).collect();
        self.add(elements, json!({ "min": min, "max": max }))
    }

    /// Adds an array of unit vectors or quaternions, with 16 bits for each component.
    pub fn add_unit<const N: usize>(&mut self, elements: &[[f32; N]]) -> usize {
        let quantize = |component: f32| (component * f32::from(i16::MAX)).round() as i16;
        let quantized: Vec<[i16; N]> = elements.iter().map(|element| element.map(quantize)).collect();
        self.add(&quantized, json!({ "normalized": true }))
    }
}
