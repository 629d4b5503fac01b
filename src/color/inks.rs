//! The few colours that a halftoned picture may use.

use super::models::luma;
use glam::Vec3;

/// The colours that the output may use. All values are from 0 to 1.
pub(crate) enum Inks {
    /// Each channel has this many even levels, which is at least two.
    Levels(u32),
    /// There are this many even levels of grey, which is at least two.
    Greys(u32),
    /// There are just these colours.
    Palette(Vec<Vec3>),
}

impl Inks {
    /// Returns the colour that the inks should average to, in order to show `color`. Greys can show only its luma,
    /// which is the grey that looks as bright.
    #[inline]
    pub(super) fn target(&self, color: Vec3) -> Vec3 {
        match self {
            Self::Greys(_) => Vec3::splat(luma(color)),
            Self::Levels(_) | Self::Palette(_) => color,
        }
    }

    /// Returns the ink that is nearest to a colour. This is called quantizing it. If the inks are greys, the colour
    /// must be grey already, as [`Self::target`] makes it.
    #[inline]
    pub(super) fn nearest(&self, color: Vec3) -> Vec3 {
        match self {
            Self::Levels(_) | Self::Greys(_) => {
                // Round each channel to a whole number of steps between levels. A tie goes up, as in the textbooks.
                // Dither may have pushed the colour past black or white, beyond which there is no ink.
                let spacing = self.spacing();
                let level = (color / spacing + 0.5).floor();
                (level * spacing).clamp(Vec3::ZERO, Vec3::ONE)
            }
            Self::Palette(inks) => {
                // Try every ink. An empty palette leaves the colour as it is.
                let distance = |ink: &Vec3| ink.distance_squared(color);
                inks.iter().copied().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(color)
            }
        }
    }

    /// Returns how far apart neighbouring inks are in each channel.
    #[inline]
    pub(super) fn spacing(&self) -> f32 {
        match self {
            Self::Levels(count) | Self::Greys(count) => 1.0 / (count - 1) as f32,
            Self::Palette(inks) => {
                // Suppose that the inks are spread evenly through the RGB cube. Then n inks make ∛n levels in each
                // channel. Fewer than eight count as two levels, a whole channel apart.
                let levels = (inks.len() as f32).cbrt();
                1.0 / (levels - 1.0).max(1.0)
            }
        }
    }
}
