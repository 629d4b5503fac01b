//! A run of bytes whose fields lie at fixed offsets, with the least significant byte of each first.

/// A record that is known to be as long as its format says. So reading a field of it cannot fail.
#[derive(Clone, Copy)]
pub(super) struct Record<'a>(pub &'a [u8]);

impl<'a> Record<'a> {
    /// The `length` bytes at some offset in a file, if it has so many.
    pub fn at(file: &'a [u8], offset: u64, length: u64) -> Option<Self> {
        let start = usize::try_from(offset).ok()?;
        let end = usize::try_from(offset.checked_add(length)?).ok()?;
        file.get(start..end).map(Self)
    }

    #[inline]
    fn bytes<const N: usize>(self, offset: usize) -> [u8; N] {
        *self.0[offset..].first_chunk().expect("a record is long enough for its fields")
    }

    #[inline]
    pub fn u8(self, offset: usize) -> u8 {
        self.0[offset]
    }

    #[inline]
    pub fn u16(self, offset: usize) -> u16 {
        u16::from_le_bytes(self.bytes(offset))
    }

    #[inline]
    pub fn u32(self, offset: usize) -> u32 {
        u32::from_le_bytes(self.bytes(offset))
    }

    #[inline]
    pub fn u64(self, offset: usize) -> u64 {
        u64::from_le_bytes(self.bytes(offset))
    }

    #[inline]
    pub fn f64(self, offset: usize) -> f64 {
        f64::from_bits(self.u64(offset))
    }
}
