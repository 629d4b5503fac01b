//! Seeded random numbers that are the same on every machine and in every release.

use glam::DVec3;

/// What the counter gains at each step: 2⁶⁴ over the golden ratio. It is odd, so the counter takes every value in turn.
const GOLDEN_GAMMA: u64 = 0x9e37_79b9_7f4a_7c15;
/// The multipliers of the two rounds that scramble the counter.
const FIRST_MULTIPLIER: u64 = 0xbf58_476d_1ce4_e5b9;
const SECOND_MULTIPLIER: u64 = 0x94d0_49bb_1331_11eb;

/// The SplitMix64 generator. Its state is only a counter, and each number is that counter with its bits scrambled.
///
/// G. L. Steele, D. Lea and C. H. Flood, "Fast splittable pseudorandom number generators", OOPSLA, 2014.
pub(crate) struct Random {
    /// The seed, plus [`GOLDEN_GAMMA`] for each number that has been drawn, modulo 2⁶⁴.
    counter: u64,
}

impl Random {
    pub fn new(seed: u64) -> Self {
        Self { counter: seed }
    }

    /// Returns 64 random bits.
    pub fn bits(&mut self) -> u64 {
        self.counter = self.counter.wrapping_add(GOLDEN_GAMMA);

        // A shift lets the high bits change the low ones, and a product lets the low bits change the high ones.
        // The lengths of the shifts, like the multipliers, are part of the generator's definition.
        let mut z = self.counter;
        z = (z ^ (z >> 30)).wrapping_mul(FIRST_MULTIPLIER);
        z = (z ^ (z >> 27)).wrapping_mul(SECOND_MULTIPLIER);
        z ^ (z >> 31)
    }

    /// Returns a number that is evenly distributed from `low` to `high`.
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        // Take as many bits as an `f64` holds exactly, as the numerator of a fraction that is less than 1.
        let numerator = self.bits() >> (u64::BITS - f64::MANTISSA_DIGITS);
        let denominator = 1u64 << f64::MANTISSA_DIGITS;
        low + (high - low) * numerator as f64 / denominator as f64
    }

    /// Returns a point of the cube from −1 to 1.
    pub fn point(&mut self) -> DVec3 {
        let x = self.between(-1.0, 1.0);
        let y = self.between(-1.0, 1.0);
        let z = self.between(-1.0, 1.0);
        DVec3::new(x, y, z)
    }

    /// Returns a whole number that is less than `count`.
    pub fn below(&mut self, count: usize) -> usize {
        (self.bits() % count as u64) as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sequence_is_that_of_splitmix64() {
        let mut random = Random::new(1_234_567);
        assert_eq!(random.bits(), 6_457_827_717_110_365_317);
        assert_eq!(random.bits(), 3_203_168_211_198_807_973);
        assert_eq!(random.bits(), 9_817_491_932_198_370_423);
    }
}
