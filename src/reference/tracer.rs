//! Whitted's ray tracer, as a recursive function:
//!
//! ```text
//! light along a ray = light at the point that it hits, from the lights that shadow rays can reach
//!                   + a weight · the light along the reflected ray
//!                   + a weight · the light along the refracted ray
//! ```
//!
//! A *sample* is a point of the screen whose colour is worked out; a pixel is made of one or more.
//!
//! Turner Whitted, "An Improved Illumination Model for Shaded Display", Communications of the ACM 23(6), 1980.

use super::intersect::{Hit, Primitives, Ray};
use super::lighting::{LitScene, SurfacePoint, ToLight};
use super::picture::UvDerivatives;
use super::samples::Samples;
use super::texture::TexturePoint;
use super::vertex::Vertex;
use crate::film::Region;
use crate::scene::{Light, Material};
use glam::{DVec2, DVec3};

/// A new ray starts this fraction of the scene's radius clear of its surface, so that it does not hit that again.
const CLEARANCE: f64 = 1e-7;
/// A ray whose weight in its sample is less than this is not followed.
const MIN_WEIGHT: f64 = 1.0 / 1024.0;
/// A ray is not followed either once its path has passed this many surfaces in all.
const MAX_SURFACES: u32 = 128;

/// Traces a ray through each sample of a region of the screen.
pub(crate) fn trace(lit: &LitScene, primitives: &Primitives, region: Region) -> Samples {
    let world_from_clip = (lit.view.clip_from_eye * lit.view.eye_from_world).inverse();
    let mut samples = Samples::of_background(lit, region);
    for y in region.y..region.bottom() {
        for x in region.x..region.right() {
            // The ray joins the points that the sample's centre stands for on the near and far planes. In normalised
            // coordinates those are at z = −1 and z = 1, and x and y run from −1 to 1 with y up.
            let on_screen = (DVec2::new(f64::from(x), f64::from(y)) + 0.5) / lit.size;
            let normalized = DVec2::new(2.0 * on_screen.x - 1.0, 1.0 - 2.0 * on_screen.y);
            let start = world_from_clip.project_point3(normalized.extend(-1.0));
            let end = world_from_clip.project_point3(normalized.extend(1.0));
            let ray = Ray { origin: start, direction: (end - start).normalize(), near: 0.0, far: start.distance(end) };

            // The ray starts with its full weight and nothing behind it, and the sample is opaque.
            let tracer = Tracer { lit, primitives, height_on_screen: 1.0 - on_screen.y };
            samples.set(x, y, tracer.light_along(ray, Path { weight: 1.0, bounces: 0, surfaces: 0 }), 1.0);
        }
    }
    samples
}

/// What has happened between the eye and a ray.
#[derive(Clone, Copy)]
struct Path {
    /// The fraction of the ray's light that reaches the eye.
    weight: f64,
    /// The number of reflections and refractions.
    bounces: u32,
    /// The number of those, and of the surfaces that were passed straight through.
    surfaces: u32,
}

/// A surface, as the ray that has hit it finds it.
struct Surface {
    /// The unit normal to shade with, on the side that the ray comes from.
    normal: DVec3,
    /// Where a new ray starts on the side that the ray comes from: a little clear of the surface.
    just_in_front: DVec3,
    /// Where a new ray starts on the other side.
    just_behind: DVec3,
    /// The index of refraction that the ray leaves, over the one that it meets. Outside everything the index is 1.
    eta: f64,
}

/// Follows the rays of one sample.
struct Tracer<'a> {
    /// The scene, with its camera and its lights.
    lit: &'a LitScene<'a>,
    /// The spheres and triangles that rays can hit.
    primitives: &'a Primitives,
    /// How high the sample is, from 0 at the bottom of the screen to 1.
    height_on_screen: f64,
}

impl Tracer<'_> {
    /// The light that comes back along a ray, whose direction is of unit length.
    fn light_along(&self, ray: Ray, path: Path) -> DVec3 {
        // Find what the ray hits, and how that surface divides the light. A ray that hits nothing sees the background.
        let Some(hit) = self.primitives.closest_hit(self.lit.scene, ray) else { return self.background(ray, path) };
        let material = self.lit.material(&hit.instance);
        let surface = self.surface_met(&ray, &hit);
        let weights = split_light(material, -ray.direction.dot(surface.normal), surface.eta);
        let reflected = ray.direction.reflect(surface.normal);

        // The light at the point itself.
        let mut light = self.local_light(&ray, &hit, &surface);

        // The light from beyond the surface.
        if surface.eta == 1.0 {
            // The index is the same on both sides, so the ray goes straight on. That does not count as a bounce.
            light += self.follow(self.continued(ray, &hit), weights.transmitted, path);
        } else if let Some(refracted) = refract(ray.direction, surface.normal, surface.eta) {
            light += self.bounce(surface.just_behind, refracted, weights.transmitted, path);
        } else {
            // In total internal reflection, what cannot get out is mirrored too.
            return light
                + self.bounce(surface.just_in_front, reflected, weights.reflected + weights.transmitted, path);
        }

        // The mirror image.
        light + self.bounce(surface.just_in_front, reflected, weights.reflected, path)
    }

    /// Works out which side of a surface a ray has met, and what follows from that.
    fn surface_met(&self, ray: &Ray, hit: &Hit) -> Surface {
        // Normals point outwards, so a ray that runs with the normal is leaving the solid, and for it they are
        // reversed.
        let is_leaving = hit.geometric_normal.dot(ray.direction) > 0.0;
        let side = if is_leaving { -1.0 } else { 1.0 };
        let index_of_refraction = self.lit.material(&hit.instance).ior();
        let offset = side * hit.geometric_normal * self.clearance();
        Surface {
            normal: side * hit.shading_normal,
            just_in_front: ray.at(hit.t) + offset,
            just_behind: ray.at(hit.t) - offset,
            eta: if is_leaving { index_of_refraction } else { 1.0 / index_of_refraction },
        }
    }

    /// The light equation at a hit, with shadows. What is not opaque has less colour of its own, but all its highlight.
    fn local_light(&self, ray: &Ray, hit: &Hit, surface: &Surface) -> DVec3 {
        let material = self.lit.material(&hit.instance);
        let point = SurfacePoint {
            position: ray.at(hit.t),
            normal: surface.normal,
            to_viewer: -ray.direction,
            color: hit.vertex.color,
        };

        // The equation asks how much of each light arrives, and a shadow ray tells it. It returns the highlights apart
        // from the rest, since the texture and the opacity multiply only the rest.
        let transmittance = |light: &Light, to_light| self.shadow_ray(surface.just_in_front, light, to_light);
        let light = self.lit.light_equation(material, &point, transmittance);
        light.diffuse * self.texel(hit) * material.opacity + light.specular
    }

    /// The light along a reflected or a refracted ray, times a weight. It is black once the path has made as many
    /// bounces as the scene's `depth` allows.
    fn bounce(&self, origin: DVec3, direction: DVec3, weight: f64, path: Path) -> DVec3 {
        if path.bounces == self.lit.scene.options.depth {
            return DVec3::ZERO;
        }
        let ray = Ray { origin, direction, near: 0.0, far: f64::INFINITY };
        self.follow(ray, weight, Path { bounces: path.bounces + 1, ..path })
    }

    /// The light along a ray, times a weight; or nothing, if that could not matter.
    fn follow(&self, ray: Ray, weight: f64, path: Path) -> DVec3 {
        let path = Path { weight: path.weight * weight, surfaces: path.surfaces + 1, ..path };
        if path.weight <= MIN_WEIGHT || path.surfaces > MAX_SURFACES {
            return DVec3::ZERO;
        }
        weight * self.light_along(ray, path)
    }

    /// The transmittance from a point to a light: the fraction of red, green and blue that gets through. It is 0 behind
    /// something opaque. What is not opaque passes light in its own hue, and does not bend it.
    fn shadow_ray(&self, origin: DVec3, light: &Light, to_light: ToLight) -> DVec3 {
        let scene = self.lit.scene;
        let mut transmittance = DVec3::ONE;
        // Where shadows are turned off, all the light arrives.
        if !(light.shadows && scene.options.casts_shadows()) {
            return transmittance;
        }

        // Go from surface to surface towards the light, until there are no more or too little is left to matter.
        let mut ray = Ray { origin, direction: to_light.direction, near: 0.0, far: to_light.distance };
        while transmittance.max_element() > MIN_WEIGHT
            && let Some(hit) = self.primitives.closest_hit(scene, ray)
        {
            let material = self.lit.material(&hit.instance);
            if material.casts_shadows {
                // The hue is the surface's colour, scaled so that its brightest channel is 1. Black has none, and tints
                // nothing.
                let color = material.diffuse(scene.options.gamma).as_dvec3() * hit.vertex.color * self.texel(&hit);
                let hue = if color == DVec3::ZERO { DVec3::ONE } else { color / color.max_element() };
                transmittance *= hue * (1.0 - material.opacity);
            }
            ray = self.continued(ray, &hit);
        }
        transmittance
    }

    /// The rest of a ray, from just beyond a hit.
    fn continued(&self, ray: Ray, hit: &Hit) -> Ray {
        Ray { near: hit.t + self.clearance(), ..ray }
    }

    /// The colour of the texture at a hit, or white if there is none. A ray has no width here, so the derivatives are
    /// zero, and a picture is read at its sharpest.
    fn texel(&self, hit: &Hit) -> DVec3 {
        let Vertex { position, uv, .. } = hit.vertex;
        self.lit.texel(&hit.instance, &TexturePoint { local: position, uv, uv_derivatives: UvDerivatives::default() })
    }

    /// The background's colour for a ray that hits nothing. Its gradient runs up the screen; or, for a ray that has
    /// bounced, from straight down to straight up.
    fn background(&self, ray: Ray, path: Path) -> DVec3 {
        let elevation = (1.0 + ray.direction.dot(self.lit.scene.up)) / 2.0;
        self.lit.background(if path.bounces == 0 { self.height_on_screen } else { elevation })
    }

    /// How far from a surface a new ray starts.
    fn clearance(&self) -> f64 {
        CLEARANCE * self.lit.scene.bounds.radius()
    }
}

/// The weights of the two rays that leave a surface.
struct Weights {
    /// The fraction of the light along the mirrored ray that is passed on towards the eye.
    reflected: f64,
    /// The same, for the ray that goes through the surface.
    transmitted: f64,
}

/// Splits the light at a surface, for a ray that meets it at an angle with this cosine.
///
/// Fresnel's equations mirror a fraction F of the light, if the material asks for them. Of the 1 − F that is left, the
/// material mirrors `reflect` at any angle, and lets through as much as is not opaque. `eta` is the index of refraction
/// that the ray leaves, over the one that it meets.
fn split_light(material: &Material, cosine: f64, eta: f64) -> Weights {
    let fresnel = if material.fresnel { fresnel_reflectance(cosine.clamp(0.0, 1.0), eta) } else { 0.0 };
    Weights {
        reflected: fresnel + (1.0 - fresnel) * material.reflect,
        transmitted: (1.0 - fresnel) * (1.0 - material.opacity),
    }
}

/// Snell's law, sin θ₂ = eta · sin θ₁, where eta is the index that the ray leaves over the one that it meets. Given cos
/// θ₁, it returns cos θ₂; or `None` past the critical angle, where the sine would be more than 1.
fn refracted_cosine(cosine: f64, eta: f64) -> Option<f64> {
    let sine_squared = eta * eta * (1.0 - cosine * cosine);
    if sine_squared > 1.0 { None } else { Some((1.0 - sine_squared).sqrt()) }
}

/// The unit direction of the refracted ray, or `None` past the critical angle.
///
/// ```text
///      ╲ θ₁ │ normal
///       ↘   │              A unit direction's part along the surface has the length sin θ. So by Snell's law
///   ─────╲──●────────      that part is multiplied by eta, and the part against the normal, cos θ₂, makes up
///           │╲             the unit length.
///           │θ₂↘
/// ```
fn refract(direction: DVec3, normal: DVec3, eta: f64) -> Option<DVec3> {
    let cosine = -direction.dot(normal);
    let along_surface = direction + cosine * normal;
    Some(eta * along_surface - refracted_cosine(cosine, eta)? * normal)
}

/// Fresnel's equations. Returns the fraction of the light that is mirrored, for a ray that meets a surface at an angle
/// with this `cosine` to the normal. `eta` is as in [`refracted_cosine`].
fn fresnel_reflectance(cosine: f64, eta: f64) -> f64 {
    // At the critical angle and past it, nothing gets through.
    let refracted = refracted_cosine(cosine, eta).unwrap_or(0.0);
    if refracted == 0.0 {
        return 1.0;
    }

    // These are the reflected amplitudes of light that is polarised perpendicular and parallel to the plane of the ray
    // and the normal. Power is the square of amplitude, and ordinary light is half of each.
    let perpendicular = (eta * cosine - refracted) / (eta * cosine + refracted);
    let parallel = (cosine - eta * refracted) / (cosine + eta * refracted);
    (perpendicular.powi(2) + parallel.powi(2)) / 2.0
}
