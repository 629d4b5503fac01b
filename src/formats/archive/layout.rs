//! The records of a ZIP archive, as in PKWARE's *APPNOTE.TXT: .ZIP File Format Specification*, version 6.3.
//!
//! ```text
//! local header, name, data      for each entry
//! central header, name          for each entry again, with the offset of its local header: the *central directory*
//! ZIP64 end record, locator     only if some number does not fit the end record
//! end record                    with the offset of the central directory
//! ```
//!
//! So an archive is read from its end. Each module here has one record's signature and length, and its fields' offsets.

/// The data of an entry is as it is.
pub(super) const STORED: u16 = 0;
/// The data of an entry is compressed by the method Deflate.
pub(super) const DEFLATED: u16 = 8;

/// A flag: the entry needs a password.
pub(super) const IS_ENCRYPTED: u16 = 1;
/// A flag: the entry's name is in UTF-8.
pub(super) const HAS_UTF8_NAME: u16 = 1 << 11;

/// The id of the *extra field* of a central header that holds its numbers in 64 bits.
pub(super) const ZIP64_FIELD: u16 = 1;

pub(super) mod local_header {
    pub const SIGNATURE: &[u8] = b"PK\x03\x04";
    pub const LENGTH: u64 = 30;
    pub const NAME_LENGTH: usize = 26;
    pub const EXTRA_LENGTH: usize = 28;
}

pub(super) mod central_header {
    pub const SIGNATURE: &[u8] = b"PK\x01\x02";
    pub const LENGTH: u64 = 46;
    pub const FLAGS: usize = 8;
    pub const METHOD: usize = 10;
    pub const CHECKSUM: usize = 16;
    pub const PACKED_SIZE: usize = 20;
    pub const SIZE: usize = 24;
    pub const NAME_LENGTH: usize = 28;
    pub const EXTRA_LENGTH: usize = 30;
    pub const COMMENT_LENGTH: usize = 32;
    pub const LOCAL_OFFSET: usize = 42;
}

pub(super) mod zip64_end {
    pub const SIGNATURE: &[u8] = b"PK\x06\x06";
    pub const LENGTH: u64 = 56;
    pub const ENTRY_COUNT: usize = 32;
    pub const DIRECTORY_OFFSET: usize = 48;
}

pub(super) mod zip64_locator {
    pub const SIGNATURE: &[u8] = b"PK\x06\x07";
    pub const LENGTH: u64 = 20;
    pub const END_OFFSET: usize = 8;
}

pub(super) mod end {
    pub const SIGNATURE: &[u8] = b"PK\x05\x06";
    pub const LENGTH: u64 = 22;
    pub const ENTRY_COUNT: usize = 10;
    pub const DIRECTORY_OFFSET: usize = 16;
}
