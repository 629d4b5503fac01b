//! A picture that is laid on a surface by its texture coordinates. Its own pixels are called *texels*, and a *sample*
//! is a point of the screen whose colour is worked out.
//!
//! Where one sample covers many texels, reading a few of them would alias. So the picture is kept at every power of two
//! smaller, as a *mipmap*, and is read at the size where a sample covers about one texel.
//!
//! Lance Williams, "Pyramidal Parametrics", SIGGRAPH 1983.

use crate::color::Gamma;
use crate::frame::Frame;
use crate::scene::Texture;
use crate::scene::texture::{Filter, Wrap};
use glam::{DAffine2, DVec2, DVec3, Vec3};

/// The level of a mipmap that is the whole picture.
const FULL_SIZE: usize = 0;

/// How the texture coordinates change from one sample to the next on the right, and below.
#[derive(Clone, Copy, Default)]
pub(super) struct UvDerivatives {
    pub dx: DVec2,
    pub dy: DVec2,
}

/// One level of a mipmap, in linear light. Its rows run from the bottom.
struct Level {
    width: usize,
    height: usize,
    texels: Vec<Vec3>,
}

impl Level {
    /// The texel in column `x` and row `y`. Past the last column or row, that one is repeated, which lets a level that
    /// is one texel wide or high be halved.
    fn texel(&self, x: usize, y: usize) -> Vec3 {
        self.texels[y.min(self.height - 1) * self.width + x.min(self.width - 1)]
    }

    /// The next smaller level, in which each texel is the mean of four. An odd last column or row is dropped, and no
    /// side shrinks below one texel.
    fn halved(&self) -> Self {
        let width = (self.width / 2).max(1);
        let height = (self.height / 2).max(1);
        let mut texels = Vec::with_capacity(width * height);
        for y in 0..height {
            for x in 0..width {
                let lower = self.texel(2 * x, 2 * y) + self.texel(2 * x + 1, 2 * y);
                let upper = self.texel(2 * x, 2 * y + 1) + self.texel(2 * x + 1, 2 * y + 1);
                texels.push((lower + upper) / 4.0);
            }
        }
        Self { width, height, texels }
    }
}

/// A picture with its mipmap, and the settings by which it is read.
pub(crate) struct PictureTexture {
    /// The mipmap, from the whole picture down to one texel.
    levels: Vec<Level>,
    /// How texels are blended into the colour at a point.
    filter: Filter,
    /// What lies beyond the edges of the picture, along u and along v.
    wrap: [Wrap; 2],
    /// Scales, turns and moves the mesh's texture coordinates into the picture's, in which the picture runs from 0 to
    /// 1.
    transform: DAffine2,
}

impl PictureTexture {
    /// Decodes a picture and builds its mipmap. `texture` says how it is to be read.
    pub(super) fn new(picture: &Frame, texture: &Texture, gamma: Gamma) -> Self {
        // Turn the pixels into amounts of light, and drop their alpha. A picture's rows run from the top but v runs
        // upwards, so take them in reverse.
        let mut texels = Vec::new();
        for y in (0..picture.height()).rev() {
            for pixel in picture.row(y) {
                texels.push(pixel.to_vec4().truncate().map(|channel| gamma.decode(channel)));
            }
        }

        // Halve it again and again, down to a single texel.
        let mut levels = vec![Level { width: picture.width() as usize, height: picture.height() as usize, texels }];
        while let Some(last) = levels.last().filter(|last| last.texels.len() > 1) {
            levels.push(last.halved());
        }

        // A picture is flat, so the z of the scale and of the offset is dropped. The wrap along v is that along u,
        // unless it is given.
        let scale = texture.scale.or_z(1.0).truncate();
        let offset = texture.offset.or_z(0.0).truncate();
        Self {
            levels,
            filter: texture.filter,
            wrap: texture.wraps(),
            transform: DAffine2::from_scale_angle_translation(scale, texture.rotate.to_radians(), offset),
        }
    }

    /// The colour at `uv`, by the texture's filter.
    pub(super) fn color(&self, uv: DVec2, derivatives: UvDerivatives) -> DVec3 {
        let uv = self.transform.transform_point2(uv);
        let color = match self.filter {
            Filter::Nearest => self.nearest(uv),
            Filter::Bilinear => self.bilinear(FULL_SIZE, uv),
            Filter::Trilinear => self.trilinear(uv, derivatives),
        };
        color.as_dvec3()
    }

    /// The width and the height of a level, in texels.
    fn size(&self, level: usize) -> DVec2 {
        DVec2::new(self.levels[level].width as f64, self.levels[level].height as f64)
    }

    /// The texel that the point is in.
    fn nearest(&self, uv: DVec2) -> Vec3 {
        self.wrapped_texel(FULL_SIZE, (uv * self.size(FULL_SIZE)).floor())
    }

    /// A blend of the four texels whose centres are round the point.
    fn bilinear(&self, level: usize, uv: DVec2) -> Vec3 {
        // A texel's centre is half a texel from its corner. Find the lower left of the four, and how far past its
        // centre the point is.
        let from_first_center = uv * self.size(level) - 0.5;
        let corner = from_first_center.floor();
        let fraction = (from_first_center - corner).as_vec2();

        // Blend along each of the two rows, and then between the rows.
        let texel = |right: f64, up: f64| self.wrapped_texel(level, corner + DVec2::new(right, up));
        let lower = texel(0.0, 0.0).lerp(texel(1.0, 0.0), fraction.x);
        let upper = texel(0.0, 1.0).lerp(texel(1.0, 1.0), fraction.x);
        lower.lerp(upper, fraction.y)
    }

    /// A blend of the two levels in which the step from one sample to the next is nearest to one texel long.
    fn trilinear(&self, uv: DVec2, derivatives: UvDerivatives) -> Vec3 {
        // Each level halves the number of texels in a step, so the logarithm gives the level. The longer of the two
        // steps decides. A step of less than one texel, or of none, reads the whole picture.
        let in_texels = |step: DVec2| (self.transform.transform_vector2(step) * self.size(FULL_SIZE)).length();
        let across = in_texels(derivatives.dx);
        let down = in_texels(derivatives.dy);
        let last_level = self.levels.len() - 1;
        let level = across.max(down).log2().clamp(0.0, last_level as f64);

        // Read the levels on either side, and blend them by the fraction.
        let finer = level as usize;
        let coarser = (finer + 1).min(last_level);
        self.bilinear(finer, uv).lerp(self.bilinear(coarser, uv), level.fract() as f32)
    }

    /// The texel with some column and row, which may be outside the picture.
    fn wrapped_texel(&self, level: usize, place: DVec2) -> Vec3 {
        let size = self.size(level);
        let x = wrap(place.x, size.x, self.wrap[0]);
        let y = wrap(place.y, size.y, self.wrap[1]);
        self.levels[level].texel(x as usize, y as usize)
    }
}

/// Brings a texel's index into the range from 0 to `count` − 1.
fn wrap(index: f64, count: f64, wrap: Wrap) -> f64 {
    match wrap {
        Wrap::Repeat => index.rem_euclid(count),
        Wrap::Clamp => index.clamp(0.0, count - 1.0),
        Wrap::Mirror => {
            // The picture and its mirror image repeat as a pair. In the second half of the pair, count back from its
            // end.
            let in_pair = index.rem_euclid(2.0 * count);
            in_pair.min(2.0 * count - 1.0 - in_pair)
        }
    }
}
