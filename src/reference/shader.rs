//! The rasterizer's last stage: the colour of a fragment, which is what one sample of the screen sees of a triangle, by
//! flat, Gouraud or Phong shading.
//!
//! All three use the same light equation. They differ in where they work it out:
//!
//! ```text
//!      ╱╲            ●             ╱╲
//!     ╱ ● ╲         ╱ ╲           ╱●●●╲
//!    ╱─────╲       ●───●         ╱●●●●●╲
//!     flat        Gouraud         Phong
//! ```
//!
//! Henri Gouraud, "Continuous Shading of Curved Surfaces", IEEE Transactions on Computers C-20(6), 1971.

use super::lighting::{LitScene, Reflected, SurfacePoint, ToLight};
use super::picture::UvDerivatives;
use super::texture::TexturePoint;
use super::vertex::Vertex;
use crate::math::{normal_matrix, polygon};
use crate::mesh::{Mesh, Triangle};
use crate::scene::options::{Overflow, Shading};
use crate::scene::{Instance, Light};
use glam::{DVec2, DVec3};

/// What one sample sees of a triangle.
pub(super) struct Fragment {
    /// The weights of the three corners there.
    pub barycentric: DVec3,
    /// How those change from one sample to the next on the right.
    pub dx: DVec3,
    /// How they change from one sample to the next below.
    pub dy: DVec3,
}

/// Colours the fragments of one triangle.
pub(super) struct Shader<'a> {
    /// The scene, with its camera and its lights.
    pub lit: &'a LitScene<'a>,
    /// The object that the triangle belongs to, which gives its material and its place in the world.
    pub instance: &'a Instance,
    /// That object's mesh.
    pub mesh: &'a Mesh,
    pub triangle: Triangle,
    /// Whether the triangle is seen from behind.
    pub is_back: bool,
}

impl Shader<'_> {
    /// The light that leaves a fragment. A texture multiplies all of it but the highlight.
    pub fn color(&self, fragment: &Fragment) -> DVec3 {
        let corners = self.triangle.corners.map(|index| Vertex::of(self.mesh, index));
        let here = Vertex::interpolate(&corners, fragment.barycentric);
        let light = match self.lit.scene.options.shading {
            Shading::Flat => self.flat_shading(),
            Shading::Gouraud => self.gouraud_shading(&corners, fragment.barycentric),
            // Phong shading interpolates the position and the normal, and lights the point itself. The light equation
            // itself sees to what is unlit, and cel shading is not drawn here.
            Shading::Phong | Shading::Unlit | Shading::Cel => self.light(&here),
        };

        // Interpolation is linear, so the derivatives of the weights give those of the texture coordinates.
        let uv_derivatives = UvDerivatives {
            dx: Vertex::interpolate(&corners, fragment.dx).uv,
            dy: Vertex::interpolate(&corners, fragment.dy).uv,
        };
        let texel = self.lit.texel(self.instance, &TexturePoint { local: here.position, uv: here.uv, uv_derivatives });
        light.diffuse * texel + light.specular
    }

    /// Flat shading lights each polygon once, at its centroid and with its own normal.
    fn flat_shading(&self) -> Reflected {
        // The triangle may be one of several that a polygon is cut into. Fetch all the corners of that polygon.
        let face = self.mesh.faces.get(self.triangle.face as usize);
        let corners: Vec<Vertex> = face.iter().map(|&index| Vertex::of(self.mesh, index)).collect();
        let outline: Vec<DVec3> = corners.iter().map(|corner| corner.position).collect();

        // Stand one vertex in for the whole polygon, with the mean of its colours. Newell's method gives the normal
        // from all the corners. Lighting does not read the texture coordinates.
        let middle = Vertex {
            position: polygon::centroid(&outline),
            normal: polygon::newell_normal(outline.iter().copied()),
            color: corners.iter().map(|corner| corner.color).sum::<DVec3>() / corners.len() as f64,
            uv: DVec2::ZERO,
        };
        self.clamped(self.light(&middle))
    }

    /// Gouraud shading lights the three corners, and interpolates the light.
    fn gouraud_shading(&self, corners: &[Vertex; 3], barycentric: DVec3) -> Reflected {
        let mut sum = Reflected { diffuse: DVec3::ZERO, specular: DVec3::ZERO };
        for (corner, weight) in corners.iter().zip(barycentric.to_array()) {
            let light = self.clamped(self.light(corner));
            sum.diffuse += weight * light.diffuse;
            sum.specular += weight * light.specular;
        }
        sum
    }

    /// Takes a point of the model into the world, and lights the side of it that is seen. Nothing casts a shadow.
    fn light(&self, vertex: &Vertex) -> Reflected {
        let world_from_model = &self.instance.world_from_model;
        let position = world_from_model.transform_point3(vertex.position);
        let outward = (normal_matrix(&world_from_model.matrix3) * vertex.normal).normalize_or_zero();
        let normal = if self.is_back { -outward } else { outward };
        let point = SurfacePoint { position, normal, to_viewer: self.lit.to_viewer(position), color: vertex.color };
        let all_light_arrives = |_: &Light, _: ToLight| DVec3::ONE;
        self.lit.light_equation(self.lit.material(self.instance), &point, all_light_arrives)
    }

    /// Returns the light with each channel cut off at 1, as OpenGL does before it spreads light over a polygon. It is
    /// left whole if what lies above 1 can still show in the finished picture: if an exposure below 1 will dim it, or
    /// the scene brings bright colours into range by some other way than clamping.
    fn clamped(&self, light: Reflected) -> Reflected {
        let options = &self.lit.scene.options;
        if options.overflow != Overflow::Clamp || options.exposure < 1.0 {
            return light;
        }
        Reflected { diffuse: light.diffuse.min(DVec3::ONE), specular: light.specular.min(DVec3::ONE) }
    }
}
