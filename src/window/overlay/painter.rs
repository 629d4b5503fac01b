//! Painting egui's meshes on the CPU.
//!
//! egui reduces every widget to triangles that have a colour and a texture coordinate at each corner. A pixel of one
//! gets the product of the interpolated colour and the texel, and that is put [`over`] the screen.

use super::blend::over;
use super::texture::{Texture, Textures, channels};
use crate::canvas::triangle::{Span, Triangle};
use egui::epaint::{Primitive, Vertex};
use egui::{ClippedPrimitive, Color32, Rangef};
use glam::{DVec2, UVec2, Vec2, Vec3, Vec4, dvec2};
use std::ops::{Add, Mul, Range};

/// A texture lies texel for pixel if a step of one pixel moves one texel, to within this.
const TEXEL_STEP_TOLERANCE: f32 = 1e-3;

/// The pixels that are being painted.
pub(super) struct Painter<'a> {
    /// Words of the form 0xAARRGGBB, row by row from the top.
    pub pixels: &'a mut [u32],
    /// The width and the height, in pixels.
    pub size: UVec2,
    /// egui's coordinates are in points, each of which is this many pixels.
    pub pixels_per_point: f32,
}

/// The rectangle of pixels outside which a mesh must not be painted.
struct Scissor {
    columns: Range<i32>,
    rows: Range<i32>,
}

impl Painter<'_> {
    /// Paints the meshes in their order, so that a later one covers an earlier one. A mesh whose texture is missing is
    /// left out.
    pub fn paint(&mut self, primitives: &[ClippedPrimitive], textures: &Textures) {
        debug_assert_eq!(self.pixels.len(), self.size.x as usize * self.size.y as usize);
        for ClippedPrimitive { clip_rect, primitive } in primitives {
            // The other kind of primitive is a callback that draws with the GPU.
            let Primitive::Mesh(mesh) = primitive else { continue };
            let Some(texture) = textures.get(mesh.texture_id) else { continue };

            let scissor = Scissor {
                columns: self.to_pixels(clip_rect.x_range(), self.size.x),
                rows: self.to_pixels(clip_rect.y_range(), self.size.y),
            };
            let (triangles, _) = mesh.indices.as_chunks::<3>();
            for indices in triangles {
                let corners = indices.map(|index| &mesh.vertices[index as usize]);
                self.paint_triangle(corners, texture, &scissor);
            }
        }
    }

    /// A range of points as a range of pixels, cut to a screen that has `limit` of them.
    fn to_pixels(&self, points: Rangef, limit: u32) -> Range<i32> {
        let start = (points.min * self.pixels_per_point).round() as i32;
        let end = (points.max * self.pixels_per_point).round() as i32;
        start.max(0)..end.min(limit as i32)
    }

    /// Where a corner is, in pixels.
    fn position(&self, corner: &Vertex) -> DVec2 {
        let position = corner.pos * self.pixels_per_point;
        dvec2(position.x.into(), position.y.into())
    }

    /// Scan-converts a triangle, as far as it is inside the scissor: each row of it is one span of pixels. A triangle
    /// with no area paints nothing.
    fn paint_triangle(&mut self, corners: [&Vertex; 3], texture: &Texture, scissor: &Scissor) {
        let Some(triangle) = Triangle::new(corners.map(|corner| self.position(corner))) else { return };
        let shader = SpanShader::new(&triangle, corners, texture);

        // `spans` gives each row of the scissor that the triangle reaches, with the columns whose centres it holds.
        for Span { row: y, columns } in triangle.spans(scissor.columns.clone(), scissor.rows.clone()) {
            if columns.is_empty() {
                continue;
            }
            let row = &mut self.pixels[y as usize * self.size.x as usize..];
            let span = &mut row[columns.start as usize..columns.end as usize];
            let first_center = dvec2(columns.start.into(), y.into()) + 0.5;
            shader.paint_span(span, first_center);
        }
    }
}

/// What has to be worked out at each pixel of a triangle. Most of the overlay's pixels need very little.
#[derive(Clone, Copy)]
enum Fill {
    /// Nothing: every pixel gets this colour, as in the body of a panel.
    Flat(Color32),
    /// The colour, which multiplies this one texel, as in the soft edge of a shape. The texel runs from 0 to 1.
    Graded(Vec4),
    /// The colour and the nearest texel. Glyphs lie texel for pixel, and stay crisp by not being filtered.
    Unfiltered,
    /// The colour and a bilinear sample, as in a picture that is scaled.
    Filtered,
}

/// All that is needed to paint any span of one triangle.
struct SpanShader<'a> {
    triangle: &'a Triangle,
    texture: &'a Texture,
    fill: Fill,
    /// The colour of each corner, as [`channels`]: premultiplied red, green, blue and alpha, each from 0 to 255.
    colors: [Vec4; 3],
    /// The texture coordinates of each corner, in texels.
    uvs: [Vec2; 3],
    /// How the colour changes from a pixel to the one on its right.
    color_step: Vec4,
    /// How the texture coordinates change from a pixel to the one on its right.
    uv_step: Vec2,
}

impl<'a> SpanShader<'a> {
    /// Works out what is the same all over a triangle: how its colour and texture coordinates change from one pixel to
    /// the next, and which fill it needs.
    #[inline]
    fn new(triangle: &'a Triangle, corners: [&Vertex; 3], texture: &'a Texture) -> Self {
        let colors = corners.map(|corner| channels(corner.color));
        let uvs = corners.map(|corner| Vec2::new(corner.uv.x, corner.uv.y) * texture.size());

        // Interpolation is linear, so a step in the barycentric weights gives the step in any value. `along_x` is how
        // the three weights change from a pixel to the one on its right.
        let weights_step = triangle.along_x.as_vec3();
        let color_step = interpolate(colors, weights_step);
        let uv_step = interpolate(uvs, weights_step);

        // Choose the cheapest fill that is right for this triangle.
        let has_one_color = colors[0] == colors[1] && colors[0] == colors[2];
        let has_one_texel = uvs[0] == uvs[1] && uvs[0] == uvs[2];
        let lies_texel_for_pixel = uv_step.abs_diff_eq(Vec2::X, TEXEL_STEP_TOLERANCE);
        let first_texel = channels(texture.nearest(uvs[0])) / 255.0;
        let fill = if has_one_color && has_one_texel {
            Fill::Flat(round_to_color(colors[0] * first_texel))
        } else if lies_texel_for_pixel {
            Fill::Unfiltered
        } else if has_one_texel {
            Fill::Graded(first_texel)
        } else {
            Fill::Filtered
        };
        Self { triangle, texture, fill, colors, uvs, color_step, uv_step }
    }

    /// Paints a run of pixels in one row, of which the leftmost has its centre at `first_center`.
    #[inline]
    fn paint_span(&self, span: &mut [u32], first_center: DVec2) {
        match self.fill {
            // An opaque colour hides what is below, so it is blended once, over anything, and then copied.
            Fill::Flat(color) if color.is_opaque() => span.fill(over(color, 0)),
            Fill::Flat(color) => {
                for pixel in span {
                    *pixel = over(color, *pixel);
                }
            }
            Fill::Graded(texel) => self.walk(span, first_center, |pixel, color, _| {
                *pixel = over(round_to_color(color * texel), *pixel);
            }),
            Fill::Unfiltered => self.walk(span, first_center, |pixel, color, uv| {
                // Most of a glyph's rectangle is empty.
                let texel = self.texture.nearest(uv);
                if texel != Color32::TRANSPARENT {
                    *pixel = over(round_to_color(color * channels(texel) / 255.0), *pixel);
                }
            }),
            Fill::Filtered => self.walk(span, first_center, |pixel, color, uv| {
                let texel = self.texture.bilinear(uv) / 255.0;
                *pixel = over(round_to_color(color * texel), *pixel);
            }),
        }
    }

    /// Calls `paint` with each pixel of a span, its colour and its texture coordinates. Those are interpolated at the
    /// first pixel only; after that, they are found by forward differencing, which takes one addition each.
    #[inline]
    fn walk(&self, span: &mut [u32], first_center: DVec2, paint: impl Fn(&mut u32, Vec4, Vec2)) {
        let weights = self.triangle.weights(first_center).as_vec3();
        let mut color = interpolate(self.colors, weights);
        let mut uv = interpolate(self.uvs, weights);
        for pixel in span {
            paint(pixel, color, uv);
            color += self.color_step;
            uv += self.uv_step;
        }
    }
}

/// Barycentric interpolation: the sum of the three corners' values, each times its weight.
#[inline]
fn interpolate<T: Mul<f32, Output = T> + Add<Output = T>>(values: [T; 3], weights: Vec3) -> T {
    let [a, b, c] = values;
    a * weights.x + b * weights.y + c * weights.z
}

/// The colour that is nearest to these premultiplied [`channels`].
#[inline]
fn round_to_color(channels: Vec4) -> Color32 {
    // A cast rounds down, so add a half first. It also keeps each channel from 0 to 255.
    let rounded = channels + 0.5;
    Color32::from_rgba_premultiplied(rounded.x as u8, rounded.y as u8, rounded.z as u8, rounded.w as u8)
}
