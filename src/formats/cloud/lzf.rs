//! Marc Lehmann's LZF, which compresses a PCD file. The data is a series of commands, each with a first byte c:
//!
//! ```text
//! 000LLLLL, bytes                  put out the next L + 1 bytes as they are
//! LLLooooo, oooooooo               put out again the L + 2 bytes that start o + 1 bytes back
//! 111ooooo, LLLLLLLL, oooooooo     the same, for L + 9 bytes
//! ```

/// The low bits of a command's first byte, and how many they are.
const LOW_MASK: usize = 0b1_1111;
const LOW_BITS: u32 = 5;
/// The length in the high bits which says that another byte adds to it.
const LONG: usize = 7;

/// Expands some data, unless it is damaged or does not make just `length` bytes.
pub(super) fn expand(mut data: &[u8], length: usize) -> Option<Vec<u8>> {
    let mut output = Vec::new();
    while let Some(&first) = data.split_off_first() {
        let low = usize::from(first) & LOW_MASK;
        let mut count = usize::from(first) >> LOW_BITS;
        if count == 0 {
            output.extend_from_slice(data.split_off(..low + 1)?);
        } else {
            if count == LONG {
                count += usize::from(*data.split_off_first()?);
            }
            let distance = 256 * low + usize::from(*data.split_off_first()?) + 1;
            let start = output.len().checked_sub(distance)?;

            // The copy goes byte by byte, since it may reach into what it is making.
            for from in start..start + count + 2 {
                output.push(output[from]);
            }
        }
        if output.len() > length {
            return None;
        }
    }
    if output.len() == length { Some(output) } else { None }
}
