//! Painting egui's meshes on the CPU, with the canvas's triangles. Colours are premultiplied, and blend as encoded.

use crate::canvas::triangle::Triangle;
use egui::epaint::{ImageData, Primitive, Vertex};
use egui::{ClippedPrimitive, Color32, TextureId, TexturesDelta};
use glam::{DVec2, Vec2, Vec3, Vec4};
use std::collections::HashMap;
use std::ops::Range;

#[derive(Default)]
struct Texture {
    width: usize,
    texels: Vec<Color32>,
}

fn channels(color: Color32) -> Vec4 {
    Vec4::from_array(color.to_array().map(f32::from))
}

impl Texture {
    fn size(&self) -> Vec2 {
        Vec2::new(self.width as f32, (self.texels.len() / self.width) as f32)
    }

    #[inline]
    fn nearest(&self, at: Vec2) -> Color32 {
        self.texels.get(at.y as usize * self.width + (at.x as usize).min(self.width - 1)).copied().unwrap_or_default()
    }

    fn bilinear(&self, at: Vec2) -> Vec4 {
        let at = (at - 0.5).max(Vec2::ZERO).min(self.size() - 1.0);
        let row = |dy: f32| {
            channels(self.nearest(at + Vec2::new(0.0, dy)))
                .lerp(channels(self.nearest(at + Vec2::new(1.0, dy))), at.x.fract())
        };
        row(0.0).lerp(row(1.0), at.y.fract())
    }
}

#[derive(Default)]
pub(super) struct Painter {
    textures: HashMap<TextureId, Texture>,
    /// The meshes on show may still use these, so they go at the next update.
    freed: Vec<TextureId>,
}

impl Painter {
    pub fn update(&mut self, delta: &mut TexturesDelta) {
        for id in self.freed.drain(..) {
            self.textures.remove(&id);
        }
        for (id, change) in
            delta.set.drain().flat_map(|(id, changes)| changes.into_iter().map(move |change| (id, change)))
        {
            let (ImageData::Color(image), texture) = (&change.image, self.textures.entry(id).or_default());
            match change.pos {
                None => *texture = Texture { width: image.width(), texels: image.pixels().to_vec() },
                Some([x, y]) => {
                    let rows = texture.texels.chunks_exact_mut(texture.width).skip(y);
                    rows.zip(image.pixels().chunks_exact(image.width().max(1)))
                        .for_each(|(row, patch)| row[x..x + patch.len()].copy_from_slice(patch));
                }
            }
        }
        self.freed.extend(delta.free.drain());
    }

    pub fn paint(&self, screen: &mut [u32], [width, height]: [u32; 2], primitives: &[ClippedPrimitive], scale: f32) {
        for ClippedPrimitive { clip_rect, primitive } in primitives {
            let Primitive::Mesh(mesh) = primitive else { continue };
            let Some(texture) = self.textures.get(&mesh.texture_id).filter(|texture| !texture.texels.is_empty()) else {
                continue;
            };
            let pixels = |range: egui::Rangef, limit: u32| {
                ((range.min * scale).round() as i32).max(0)..((range.max * scale).round() as i32).min(limit as i32)
            };
            let clip = [pixels(clip_rect.x_range(), width), pixels(clip_rect.y_range(), height)];
            for corners in mesh.indices.as_chunks::<3>().0 {
                paint_triangle(
                    screen,
                    width as usize,
                    &clip,
                    corners.map(|index| &mesh.vertices[index as usize]),
                    texture,
                    scale,
                );
            }
        }
    }
}

/// `top` is premultiplied. Red and blue are scaled together, in one word.
#[inline]
fn blend(below: u32, top: Color32) -> u32 {
    let ([r, g, b, _], through) = (top.to_array().map(u32::from), 256 - u32::from(top.a()) - u32::from(top.a() >> 7));
    let (red_blue, green) = (((below & 0xff_00ff) * through) >> 8 & 0xff_00ff, ((below & 0xff00) * through) >> 16);
    0xff << 24 | ((red_blue >> 16) + r).min(255) << 16 | (green + g).min(255) << 8 | ((red_blue & 255) + b).min(255)
}

fn color(channels: Vec4) -> Color32 {
    let rounded = channels + 0.5;
    Color32::from_rgba_premultiplied(rounded.x as u8, rounded.y as u8, rounded.z as u8, rounded.w as u8)
}

fn paint_triangle(
    screen: &mut [u32],
    width: usize,
    clip: &[Range<i32>; 2],
    corners: [&Vertex; 3],
    texture: &Texture,
    scale: f32,
) {
    let Some(triangle) = Triangle::new(corners.map(|v| DVec2::new((v.pos.x * scale).into(), (v.pos.y * scale).into())))
    else {
        return;
    };
    let (colors, uvs) =
        (corners.map(|v| channels(v.color)), corners.map(|v| Vec2::new(v.uv.x, v.uv.y) * texture.size()));
    let (color_at, uv_at) = (
        |w: Vec3| colors[0] * w.x + colors[1] * w.y + colors[2] * w.z,
        |w: Vec3| uvs[0] * w.x + uvs[1] * w.y + uvs[2] * w.z,
    );
    let (one_color, one_texel) =
        (colors[0] == colors[1] && colors[0] == colors[2], uvs[0] == uvs[1] && uvs[0] == uvs[2]);
    let (color_step, uv_step, texel) = (
        color_at(triangle.slopes[0].as_vec3()),
        uv_at(triangle.slopes[0].as_vec3()),
        channels(texture.nearest(uvs[0])) / 255.0,
    );
    // Glyphs lie texel for pixel, and stay crisp by not being filtered.
    let (unscaled, flat) = (uv_step.abs_diff_eq(Vec2::X, 1e-3), color(colors[0] * texel));
    for (y, columns) in triangle.spans(clip.clone()) {
        if columns.is_empty() {
            continue;
        }
        let pixels = &mut screen[y as usize * width..][columns.start as usize..columns.end as usize];
        if one_color && one_texel {
            if flat.is_opaque() {
                pixels.fill(blend(0, flat))
            } else {
                pixels.iter_mut().for_each(|pixel| *pixel = blend(*pixel, flat))
            }
            continue;
        }
        let weights = triangle.weights(DVec2::new(f64::from(columns.start) + 0.5, f64::from(y) + 0.5)).as_vec3();
        let (mut tint, mut uv) = (color_at(weights), uv_at(weights));
        for pixel in pixels {
            if !unscaled {
                *pixel = blend(*pixel, color(tint * if one_texel { texel } else { texture.bilinear(uv) / 255.0 }));
            } else if let texel = texture.nearest(uv)
                && texel != Color32::TRANSPARENT
            {
                *pixel = blend(*pixel, color(tint * channels(texel) / 255.0));
            }
            (tint, uv) = (tint + color_step, uv + uv_step);
        }
    }
}
