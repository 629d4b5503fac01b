//! The types of number that a property can have.

use crate::error::{Result, fail, quoted};

/// A type of number, under Rust's name for it.
#[derive(Clone, Copy)]
pub(super) enum Scalar {
    I8,
    I16,
    I32,
    I64,
    U8,
    U16,
    U32,
    U64,
    F32,
    F64,
}

/// The order of a number's bytes in a binary file.
#[derive(Clone, Copy)]
pub(super) enum ByteOrder {
    /// The least significant byte comes first.
    LittleEndian,
    /// The most significant byte comes first.
    BigEndian,
}

impl Scalar {
    /// Recognises a type by its name in C, or by the name that gives its size.
    pub fn parse(word: &str) -> Result<Self> {
        match word {
            "char" | "int8" => Ok(Self::I8),
            "short" | "int16" => Ok(Self::I16),
            "int" | "int32" => Ok(Self::I32),
            "int64" => Ok(Self::I64),
            "uchar" | "uint8" => Ok(Self::U8),
            "ushort" | "uint16" => Ok(Self::U16),
            "uint" | "uint32" => Ok(Self::U32),
            "uint64" => Ok(Self::U64),
            "float" | "float32" => Ok(Self::F32),
            "double" | "float64" => Ok(Self::F64),
            _ => fail!("{} is not a PLY type", quoted(word)),
        }
    }

    /// How many bytes a number of this type takes in a binary file.
    #[inline]
    pub fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::I64 | Self::U64 | Self::F64 => 8,
        }
    }

    /// The number that [`Self::size`] bytes stand for.
    #[inline]
    pub fn decode(self, bytes: &[u8], order: ByteOrder) -> f64 {
        // Gather the bits, from the most significant byte down.
        let append = |bits: u64, &byte: &u8| (bits << 8) | u64::from(byte);
        let bits = match order {
            ByteOrder::BigEndian => bytes.iter().fold(0, append),
            ByteOrder::LittleEndian => bytes.iter().rev().fold(0, append),
        };

        // A cast to a signed type of the same size makes the top bit the sign.
        match self {
            Self::I8 => f64::from(bits as i8),
            Self::I16 => f64::from(bits as i16),
            Self::I32 => f64::from(bits as i32),
            Self::I64 => bits as i64 as f64,
            Self::U8 | Self::U16 | Self::U32 | Self::U64 => bits as f64,
            Self::F32 => f64::from(f32::from_bits(bits as u32)),
            Self::F64 => f64::from_bits(bits),
        }
    }

    /// Whether numbers of this type can have a fraction.
    pub fn is_real(self) -> bool {
        matches!(self, Self::F32 | Self::F64)
    }
}
