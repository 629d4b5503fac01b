//! The filaments that have been painted on a triangle in a slicer. PrusaSlicer, Bambu Studio and their kin store them
//! in the same way, as one attribute of hexadecimal digits, which is read from its end.
//!
//! It is a tree. Each digit is a piece of the triangle: its low two bits count the sides along which that is split, and
//! the pieces that this makes follow it. In a piece that is not split, the high two bits give the filament. If both are
//! set, the next digit has that number less 3.

use std::collections::BTreeMap;

/// The low bits of a digit, and how many they are.
const SPLIT_MASK: u32 = 0b11;
const SPLIT_BITS: u32 = 2;
/// The value of the high bits which says that the next digit gives the filament.
const IN_NEXT_DIGIT: u32 = 3;

/// How one triangle is painted.
#[derive(Clone, Copy, Default)]
pub(super) struct Paint {
    /// The number of the filament that covers most of it, counted from 1. It is 0 if that is the object's own.
    pub filament: u8,
    /// Whether other filaments cover the rest.
    pub is_mixed: bool,
}

impl Paint {
    /// Reads a triangle's attribute. One that makes no sense counts as no paint.
    pub fn parse(digits: &str) -> Self {
        let shares = shares_of_filaments(digits).unwrap_or_default();
        let greatest = shares.iter().max_by(|(_, a), (_, b)| a.total_cmp(b));
        Self { filament: greatest.map_or(0, |(&filament, _)| filament), is_mixed: shares.len() > 1 }
    }
}

/// The share of a triangle that each filament covers. The pieces of one split are taken to be of one size.
fn shares_of_filaments(digits: &str) -> Option<BTreeMap<u8, f64>> {
    let mut digits = digits.chars().rev().map(|digit| digit.to_digit(16));
    let mut shares = BTreeMap::new();

    // The stack has the size of each piece that is still to come.
    let mut pieces = vec![1.0];
    while let Some(size) = pieces.pop() {
        let digit = digits.next()??;
        let split_sides = digit & SPLIT_MASK;
        if split_sides > 0 {
            let count = split_sides + 1;
            pieces.extend((0..count).map(|_| size / f64::from(count)));
            continue;
        }

        let mut filament = digit >> SPLIT_BITS;
        if filament == IN_NEXT_DIGIT {
            filament += digits.next()??;
        }
        *shares.entry(filament as u8).or_default() += size;
    }
    Some(shares)
}
