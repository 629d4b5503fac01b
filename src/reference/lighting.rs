//! A scene with its camera and its lights in place, and the light equation for one point of it.
//!
//! An [`Instance`] is a shape with a material, at a place in the world. A *sample* is a point of the screen whose
//! colour is worked out; a pixel is made of one or more.

use super::texture::{ReferenceTexture, TexturePoint};
use crate::color::Color;
use crate::math::projection;
use crate::scene::light::LightKind;
use crate::scene::options::{Highlight, Shading};
use crate::scene::{FlatScene, Instance, Light, Material, View};
use glam::{DAffine3, DVec2, DVec3};

/// A scene as one camera sees it. Everything here is in world space.
pub(crate) struct LitScene<'a> {
    /// The instances, materials, lights and options.
    pub(super) scene: &'a FlatScene,
    /// The main texture of each material, if it has one that is drawn.
    textures: &'a [Option<ReferenceTexture>],
    /// The camera's matrices.
    pub(super) view: View,
    /// The size of the whole screen, in samples.
    pub(super) size: DVec2,
    /// Where the camera sees from.
    viewer: Viewer,
    /// The lights, with those that follow the camera put in their places.
    lights: Vec<Light>,
}

/// Where the scene is seen from.
#[derive(Clone, Copy)]
enum Viewer {
    /// A perspective view has its eye at this point.
    At(DVec3),
    /// A parallel view has it infinitely far away in this direction.
    Towards(DVec3),
}

/// A point to be lit.
#[derive(Clone, Copy)]
pub(super) struct SurfacePoint {
    pub position: DVec3,
    /// n: the unit normal, on the side that is seen.
    pub normal: DVec3,
    /// v: the unit direction towards the viewer.
    pub to_viewer: DVec3,
    /// The colour of the mesh's vertices there, which multiplies the material's. It is white if they have none.
    pub color: DVec3,
}

/// The two parts of the light that leaves a point. A texture multiplies only the first.
#[derive(Clone, Copy)]
pub(super) struct Reflected {
    /// Emission, and ambient and diffuse reflection.
    pub diffuse: DVec3,
    /// The highlights.
    pub specular: DVec3,
}

/// The way from a point to a light.
#[derive(Clone, Copy)]
pub(super) struct ToLight {
    /// l: the unit direction.
    pub direction: DVec3,
    /// How far away the light is. For a directional light, that is infinite.
    pub distance: f64,
}

impl<'a> LitScene<'a> {
    /// Puts the lights and the viewer in place, for a view on a screen of some size.
    pub fn new(scene: &'a FlatScene, textures: &'a [Option<ReferenceTexture>], view: View, size: DVec2) -> Self {
        // A light that follows the camera is given in the eye's space, and must be carried into the world.
        let world_from_eye = view.eye_from_world.inverse();
        let mut lights = Vec::new();
        for light in scene.lights.iter().cloned() {
            lights.push(if light.follow_camera { light.carried(&DAffine3::from_mat4(world_from_eye)) } else { light });
        }

        // The eye is a homogeneous point, which is at infinity if its w is 0.
        let eye = world_from_eye * projection::viewer(&view.clip_from_eye);
        let viewer = if eye.w == 0.0 { Viewer::Towards(eye.truncate()) } else { Viewer::At(eye.truncate() / eye.w) };
        Self { scene, textures, view, size, viewer, lights }
    }

    /// The material of an instance.
    pub(super) fn material(&self, instance: &Instance) -> &Material {
        &self.scene.materials[instance.material as usize]
    }

    /// The colour of an instance's texture at a point, or white if it has none. The point is given as the mesh stores
    /// it. One mesh may serve shapes of several sizes, so the point is first scaled to this shape's own size, to which
    /// a pattern such as the checker is fixed.
    pub(super) fn texel(&self, instance: &Instance, point: &TexturePoint) -> DVec3 {
        match &self.textures[instance.material as usize] {
            Some(texture) => texture.color(&TexturePoint { local: point.local * self.scene.scale(instance), ..*point }),
            None => DVec3::ONE,
        }
    }

    /// The amounts of red, green and blue light that a colour stands for, under the scene's gamma.
    pub(super) fn linear(&self, color: Color) -> DVec3 {
        color.linear(self.scene.options.gamma).as_dvec3()
    }

    /// v: the unit direction from a point to the viewer.
    pub(super) fn to_viewer(&self, position: DVec3) -> DVec3 {
        match self.viewer {
            Viewer::At(eye) => (eye - position).normalize(),
            Viewer::Towards(direction) => direction.normalize(),
        }
    }

    /// The background's colour at a height from 0, at the bottom, to 1. With no colour of its own for the top, it is
    /// the same all over.
    pub(super) fn background(&self, height: f64) -> DVec3 {
        let options = &self.scene.options;
        let bottom = self.linear(options.background);
        let top = self.linear(options.background_top.unwrap_or(options.background));
        bottom.lerp(top, height.clamp(0.0, 1.0))
    }

    /// Returns the light that leaves a point towards the viewer, by the Phong reflection model:
    ///
    /// ```text
    ///     l   h  n
    ///      ╲   ╲ │    r   v       l points to the light, and v to the viewer.
    ///        ╲  ╲│  ╱  ╱          r is l mirrored in the normal n, and h is half way between l and v.
    ///    ────────●────────
    ///
    /// emission + ambient light · ambient + Σ arriving · (diffuse · (n·l) + specular · (n·h)^shininess)
    /// ```
    ///
    /// Phong's own highlight has r·v in place of Blinn's n·h. `transmittance` gives the fraction of a light that gets
    /// past whatever is in its way.
    ///
    /// Bui Tuong Phong, "Illumination for Computer Generated Pictures", Communications of the ACM 18(6), 1975.
    pub(super) fn light_equation(
        &self,
        material: &Material,
        point: &SurfacePoint,
        transmittance: impl Fn(&Light, ToLight) -> DVec3,
    ) -> Reflected {
        let options = &self.scene.options;
        let own_diffuse = material.diffuse(options.gamma).as_dvec3();
        let diffuse_color = own_diffuse * point.color;

        // What is unlit just shows its diffuse colour.
        if material.unlit || options.shading == Shading::Unlit {
            return Reflected { diffuse: diffuse_color, specular: DVec3::ZERO };
        }

        // Start with what does not depend on the lights. A material with no ambient colour uses its diffuse one.
        let ambient_color = material.ambient.map_or(own_diffuse, |ambient| self.linear(ambient)) * point.color;
        let ambient = self.linear(options.ambient) * ambient_color;
        let emission = self.linear(material.emission);

        // Add up what each light gives.
        let mut diffuse = DVec3::ZERO;
        let mut specular = DVec3::ZERO;
        for light in &self.lights {
            // A light that is behind the surface gives nothing.
            let to_light = way_to_light(light, point.position);
            let n_dot_l = point.normal.dot(to_light.direction);
            if n_dot_l <= 0.0 {
                continue;
            }

            // What arrives is what the light gives off, less what distance, a spot's cone and shadows take.
            let emitted = self.linear(light.color) * light.intensity;
            let arriving = emitted * attenuation(light, to_light) * transmittance(light, to_light);

            // Lambert's law: a slanted surface catches less light, by the cosine of the slant.
            diffuse += arriving * diffuse_color * n_dot_l;

            // The highlight is brightest where the surface would mirror the light straight at the viewer.
            let half_way = (to_light.direction + point.to_viewer).normalize();
            let mirrored = (-to_light.direction).reflect(point.normal);
            let cosine = match options.specular {
                Highlight::Blinn => point.normal.dot(half_way),
                Highlight::Phong => mirrored.dot(point.to_viewer),
            };
            specular += arriving * self.linear(material.specular) * cosine.max(0.0).powf(material.shininess);
        }
        Reflected { diffuse: emission + ambient + diffuse, specular }
    }
}

/// The direction and the distance from a point to a light. A directional light is infinitely far away, against the
/// direction in which it shines.
fn way_to_light(light: &Light, position: DVec3) -> ToLight {
    if light.kind == LightKind::Directional {
        ToLight { direction: -light.direction.normalize(), distance: f64::INFINITY }
    } else {
        ToLight { direction: (light.position - position).normalize(), distance: light.position.distance(position) }
    }
}

/// The fraction of a light that is left by distance, 1 / (a + b·d + c·d²), and by a spot's cone.
fn attenuation(light: &Light, to_light: ToLight) -> f64 {
    // A directional light does not fade.
    if light.kind == LightKind::Directional {
        return 1.0;
    }

    // A point light fades with distance alone.
    let [constant, linear, quadratic] = light.attenuation;
    let by_distance = 1.0 / (constant + linear * to_light.distance + quadratic * to_light.distance.powi(2));
    if light.kind == LightKind::Point {
        return by_distance;
    }

    // A spot also fades away from its axis, as a power of the cosine of the angle, and gives nothing past its cutoff
    // angle.
    let cosine = -to_light.direction.dot(light.direction.normalize());
    if cosine >= light.cutoff.to_radians().cos() { by_distance * cosine.powf(light.exponent) } else { 0.0 }
}
