//! The history of one pixel. The names of these fields are those of `rasterlab explain --json`, and stay as they are.

use crate::color::Gamma;
use crate::integrator::RayKind;
use crate::shading::ShadingTerms;
use glam::{DVec2, DVec3, DVec4, Vec3};
use serde::Serialize;

/// How one pixel got its colour. The pixel is the mean of its samples, and one of those is followed in detail.
#[derive(Clone, Serialize)]
pub(crate) struct PixelHistory {
    /// Its column and its row, from the top left of the picture.
    pub pixel: [u32; 2],
    /// The finished pixel, of all its samples.
    pub color: [u8; 3],
    /// The finished pixel's alpha, from 0 for transparent to 255 for opaque.
    pub alpha: u8,
    /// How many samples the pixel has.
    pub samples: usize,
    /// The sample that the rest is about, in pixels from the top left of the picture.
    pub sample: DVec2,
    /// What the rasterizer drew there, nearest first.
    pub fragments: Vec<Fragment>,
    /// What the tracer followed, each ray after its parent.
    pub rays: Vec<Ray>,
    /// The curve that encodes linear light as bytes.
    pub gamma: Gamma,
    /// The steps from the sample's light to its bytes.
    #[serde(rename = "development")]
    pub tone_steps: ToneSteps,
}

/// One sample's colour on its way to being a pixel.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct ToneSteps {
    /// The light, with all layers and the background blended.
    pub linear: Vec3,
    /// The same after exposure and tone mapping.
    pub exposed: Vec3,
    /// The same after gamma.
    pub encoded: [u8; 3],
}

/// A point on an object.
#[derive(Clone, Serialize)]
pub(crate) struct Place {
    /// The object's path in the hierarchy.
    pub object: String,
    /// The kind of its shape, such as `sphere`.
    pub shape: String,
    /// The name of its material.
    pub material: String,
    /// Where the point is in the world.
    pub position: DVec3,
    /// The numbers that went into its colour.
    #[serde(flatten)]
    pub terms: ShadingTerms,
    /// Whether it is on the grid under the scene, and not on an object of the user's.
    #[serde(skip)]
    #[cfg_attr(not(feature = "window"), allow(dead_code, reason = "only the viewer asks"))]
    pub is_ground: bool,
}

/// What one primitive put on the sample.
#[derive(Clone, Serialize)]
pub(crate) struct Fragment {
    /// The point of the surface that the sample shows.
    #[serde(flatten)]
    pub place: Place,
    /// `polygon`, `edge`, `line` or `point`.
    pub primitive: &'static str,
    /// The number of its polygon, line or point in the mesh, from 0.
    pub index: u32,
    /// If it is not visible, it lost the depth test.
    pub visible: bool,
    /// Whether the primitive is seen from behind.
    pub back_face: bool,
    /// It runs from 0 on the near plane to 1 on the far one, as in the textbooks.
    pub depth: f64,
    /// The barycentric coordinates of the sample.
    pub weights: Vec3,
    /// The corners of the triangle that the sample is in.
    pub corners: [Corner; 3],
    /// The matrices between the spaces, row by row.
    pub world_from_model: [DVec4; 4],
    pub eye_from_world: [DVec4; 4],
    pub clip_from_eye: [DVec4; 4],
    pub window_from_normalized: [DVec4; 4],
}

/// One corner of a triangle, in each space of the pipeline.
#[derive(Clone, Copy, Serialize)]
pub(crate) struct Corner {
    /// In the object's own space.
    pub model: DVec3,
    /// After the model matrix.
    pub world: DVec3,
    /// After the view matrix. The eye is at the origin, and looks along −z.
    pub eye: DVec3,
    /// After the projection matrix, in homogeneous coordinates.
    pub clip: DVec4,
    /// After the division by w. What is in view runs from −1 to 1 along each axis.
    pub normalized: DVec3,
    /// After the viewport transform: pixels from the top left, and a depth from 0 to 1.
    pub window: DVec3,
}

/// One ray of the sample's tree, in the world.
#[derive(Clone, Serialize)]
pub(crate) struct Ray {
    /// The index of the ray that it branches from.
    pub parent: Option<usize>,
    /// Why it was cast, such as from the camera or as a reflection.
    pub kind: RayKind,
    pub origin: DVec3,
    pub direction: Vec3,
    /// The share of what it finds that reaches the pixel.
    pub weight: f32,
    /// The point that it meets, or `None` if it goes off into the background.
    pub hit: Option<Place>,
}

impl PixelHistory {
    /// The first object that is seen straight ahead. It is a visible fragment's, or else that of a ray from the camera
    /// or one that goes straight through a surface. The ground is passed over, and so is any point whose alpha is 0.
    #[cfg(feature = "window")]
    pub fn place(&self) -> Option<&Place> {
        let drawn = self.fragments.iter().filter(|fragment| fragment.visible).map(|fragment| &fragment.place);
        let straight_rays = self.rays.iter().filter(|ray| matches!(ray.kind, RayKind::Camera | RayKind::Transmitted));
        let traced = straight_rays.filter_map(|ray| ray.hit.as_ref());
        drawn.chain(traced).find(|place| !place.is_ground && place.terms.alpha > 0.0)
    }
}
