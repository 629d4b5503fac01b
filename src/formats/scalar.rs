//! The types of number that the fields of PLY, PCD and LAS can have.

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
