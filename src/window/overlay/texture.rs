//! egui's textures, which are its atlas of glyphs and any pictures that the overlay shows.

use egui::epaint::{ImageData, ImageDelta};
use egui::{Color32, TextureId, TexturesDelta};
use glam::{Vec2, Vec4};
use std::collections::HashMap;

/// The red, green, blue and alpha of a colour, each from 0 to 255.
pub(super) fn channels(color: Color32) -> Vec4 {
    Vec4::from_array(color.to_array().map(f32::from))
}

/// A picture whose colours are premultiplied. Places on it are in texels from its top left corner.
#[derive(Default)]
pub(super) struct Texture {
    width: usize,
    /// The texels, row by row from the top.
    texels: Vec<Color32>,
}

impl Texture {
    /// The width and the height, in texels.
    pub fn size(&self) -> Vec2 {
        let height = self.texels.len() / self.width;
        Vec2::new(self.width as f32, height as f32)
    }

    /// The texel that holds a place. A place beyond the left, right or top edge gets the texel at that edge, and one
    /// below the last row is transparent.
    #[inline]
    pub fn nearest(&self, at: Vec2) -> Color32 {
        let column = (at.x as usize).min(self.width - 1);
        let row = at.y as usize;
        self.texels.get(row * self.width + column).copied().unwrap_or(Color32::TRANSPARENT)
    }

    /// Bilinear interpolation between the four texels whose centres surround a place. Returns [`channels`].
    pub fn bilinear(&self, at: Vec2) -> Vec4 {
        // Measure from the centre of the first texel, and stay between the outermost centres.
        let at = (at - 0.5).max(Vec2::ZERO).min(self.size() - 1.0);

        let top_left = channels(self.nearest(at));
        let top_right = channels(self.nearest(at + Vec2::X));
        let bottom_left = channels(self.nearest(at + Vec2::Y));
        let bottom_right = channels(self.nearest(at + Vec2::ONE));

        // Interpolate along the two rows, and then between them.
        let top = top_left.lerp(top_right, at.x.fract());
        let bottom = bottom_left.lerp(bottom_right, at.x.fract());
        top.lerp(bottom, at.y.fract())
    }

    /// Replaces the whole picture, or a rectangle of it if the change has a position.
    fn apply(&mut self, change: &ImageDelta) {
        let ImageData::Color(image) = &change.image;
        let Some([left, top]) = change.pos else {
            self.width = image.width();
            self.texels = image.pixels().to_vec();
            return;
        };

        // Copy the rectangle row by row. Chunks cannot have a length of 0, so an empty one counts as 1 wide, and gives
        // no rows.
        let rows = self.texels.chunks_exact_mut(self.width).skip(top);
        let new_rows = image.pixels().chunks_exact(image.width().max(1));
        for (row, new_row) in rows.zip(new_rows) {
            row[left..left + new_row.len()].copy_from_slice(new_row);
        }
    }
}

/// All the textures that egui has handed over and not yet freed.
#[derive(Default)]
pub(super) struct Textures {
    by_id: HashMap<TextureId, Texture>,
    /// Those that egui freed in the last update. The meshes on show may still use them, so they go in the next.
    freed: Vec<TextureId>,
}

impl Textures {
    /// Carries out egui's changes, and takes them out of `delta`.
    pub fn update(&mut self, delta: &mut TexturesDelta) {
        // Drop what the last update freed, apply the new pictures and patches, and note what this one frees.
        for id in self.freed.drain(..) {
            self.by_id.remove(&id);
        }
        for (id, changes) in delta.set.drain() {
            for change in changes {
                self.by_id.entry(id).or_default().apply(&change);
            }
        }
        self.freed.extend(delta.free.drain());
    }

    /// The texture that has this id, unless there is none or it has no texels.
    pub fn get(&self, id: TextureId) -> Option<&Texture> {
        self.by_id.get(&id).filter(|texture| !texture.texels.is_empty())
    }
}
