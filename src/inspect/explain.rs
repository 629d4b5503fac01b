//! Finding out a pixel's history, by running the engine again for one of its samples.
//!
//! A pixel is the mean of a square grid of *samples*. The *engine* is the rasterizer or the ray tracer, and the
//! *integrator* is what follows the tracer's rays. Both engines work on *blocks* of sixteen samples, one in each *lane*
//! of a vector, and in *render space*: the world with its origin moved near the scene. An *instance* is a shape with a
//! material, at a place in the world.

use super::history::{Corner, Fragment, PixelHistory, Place, Ray, ToneSteps};
use crate::accel::meshlet::Primitive;
use crate::error::{Result, ensure, fail};
use crate::film::{Block, Film, Region, screen_from_clip};
use crate::frame::Rgba;
use crate::integrator::{Integrator, RayRecord};
use crate::progress::Progress;
use crate::raster::{Bins, ProbedFragment, Rasterizer, TileWork};
use crate::render::layout::{self, Viewport};
use crate::render::{Quality, Renderer};
use crate::scene::options::Engine;
use crate::scene::{Camera, FlatScene, Instance, Node, Role, View};
use crate::shading::ShadingTerms;
use crate::shading::texture::Rgbas;
use crate::simd::*;
use glam::{DAffine3, DMat4, DVec2, DVec3, DVec4, Vec3};

impl Renderer {
    /// The history of a pixel of a picture of some size. `finished` is that pixel as [`Renderer::draw`] left it, and
    /// `root` is the hierarchy that the scene was flattened from.
    pub fn explain(
        &self,
        root: &Node,
        camera: &Camera,
        size: [u32; 2],
        pixel: [u32; 2],
        finished: Rgba,
    ) -> Result<PixelHistory> {
        // The picture may be divided among several viewports. Find the one that has the pixel, and the pixel's place in
        // it.
        let scene = &self.scene;
        let is_reference = matches!(scene.options.engine, Engine::Reference | Engine::ReferenceTrace);
        ensure!(!is_reference, "a reference engine keeps no history of a pixel: choose `raster` or `trace`");
        let viewports = layout::viewports(scene, camera, size);
        let found = viewports.iter().find_map(|viewport| Some((viewport, viewport.local(pixel)?)));
        let Some((viewport, local_pixel)) = found else {
            fail!("pixel {},{} is outside the picture", pixel[0], pixel[1])
        };

        // Take the sample at the middle of the pixel, or just below and to the right of that. A pass is the engines as
        // they are set up for this viewport, and its film has `grid` samples along a side of a pixel.
        let pass = self.pass(viewport, Quality::FULL, &Progress::default())?;
        let film = pass.film();
        let grid = film.grid as u32;
        let [x, y] = local_pixel.map(|coordinate| (coordinate * grid + grid / 2) as i32);
        let within_pixel = (f64::from(grid / 2) + 0.5) / f64::from(grid);
        let probe =
            pass.with_rasterizer(|rasterizer| probe(rasterizer, pass.integrator(), film, Region::of_sample(x, y)))?;

        // Put what was found into the user's terms.
        let names = InWorld { scene, root, viewport, view: viewport.view(scene)? };
        Ok(PixelHistory {
            pixel,
            color: [finished.r(), finished.g(), finished.b()],
            alpha: finished.a(),
            samples: film.grid.pow(2),
            sample: DVec2::from_array(pixel.map(f64::from)) + within_pixel,
            fragments: probe.fragments.into_iter().map(|fragment| names.fragment(fragment)).collect(),
            rays: probe.rays.into_iter().map(|record| names.ray(record)).collect(),
            gamma: film.tone.gamma,
            tone_steps: probe.tone_steps,
        })
    }
}

/// What the engines say of one sample, in their own terms.
struct Probe {
    /// What each primitive that the rasterizer drew put on the sample.
    fragments: Vec<ProbedFragment>,
    /// The rays that the tracer followed, if it is the engine.
    rays: Vec<RayRecord>,
    tone_steps: ToneSteps,
}

/// Draws one sample again, and records its fragments, its rays and the steps from its light to its pixel. `sample` is a
/// region of that one sample, and there is an `integrator` only if rays find the surfaces.
fn probe(rasterizer: &Rasterizer, integrator: Option<Integrator>, film: &Film, sample: Region) -> Probe {
    // Find the groups of primitives that may touch the sample. It is the only band of the picture here, and so band 0.
    let level = rasterizer.level;
    let groups = Bins::new(level, &rasterizer.draws, &[sample]).nearest_first(0);

    // Find what is visible there, and shade it. `dispatch!` runs a kernel with the instruction set `level`.
    let tone_steps = rasterizer.find_visible(&groups, sample, |visible| {
        dispatch!(level, simd => tone_steps(film, sample, light_of_sample(simd, rasterizer, visible, integrator.as_ref(), sample)))
    });

    // Trace the sample once more, this time to record its rays.
    let rays = match &integrator {
        Some(integrator) => dispatch!(level, simd => integrator.ray_tree(sample.sample_centers(simd, Block::FIRST))),
        None => Vec::new(),
    };
    Probe { fragments: rasterizer.probe(&groups, sample), rays, tone_steps }
}

/// The linear light and the alpha of the sample, in lane 0, before any exposure. `visible` is what the rasterizer found
/// there. If the tracer is the engine, that is only lines, points and wireframes, which are laid over its light where
/// they are nearer.
fn light_of_sample<S: Simd>(
    simd: S,
    rasterizer: &Rasterizer,
    visible: &mut TileWork,
    integrator: Option<&Integrator>,
    sample: Region,
) -> Rgbas<S> {
    let Some(integrator) = integrator else { return rasterizer.first_block(simd, visible).light };
    let traced = integrator.trace_block(sample.sample_centers(simd, Block::FIRST));
    rasterizer.over_samples(simd, visible, Block::FIRST, &traced).light
}

/// Takes the light in lane 0 through exposure, tone mapping and gamma, and returns its value at each stage.
fn tone_steps<S: Simd>(film: &Film, sample: Region, light: Rgbas<S>) -> ToneSteps {
    let in_range = film.light_for_screen(light, sample.sample_centers(light.alpha.simd, Block::FIRST).y);
    let pixel = film.tone.encode(in_range).to_array()[0];
    ToneSteps {
        linear: light.color.lane(0),
        exposed: in_range.color.lane(0),
        encoded: [pixel.r(), pixel.g(), pixel.b()],
    }
}

/// Translates from the engines' terms to the user's: from numbers to names, and from render space to the world.
struct InWorld<'a> {
    scene: &'a FlatScene,
    /// The hierarchy that the scene was flattened from, which has the objects' names.
    root: &'a Node,
    viewport: &'a Viewport,
    /// The matrices of the viewport's camera.
    view: View,
}

impl InWorld<'_> {
    /// Names the object and material of a shaded point, and takes its position from render space to the world.
    fn place(&self, instance: &Instance, terms: ShadingTerms) -> Place {
        // The ground is in no node. Any other instance has a serial number, which leads to its node. The path is the
        // labels of the nodes on the way down to that.
        let is_ground = instance.role == Role::Ground;
        let (object, shape) = if is_ground {
            ("ground".into(), "plane".into())
        } else {
            let (path, node) = self.root.path_to(instance.serial.into());
            (path.join("/"), node.kind.clone())
        };
        Place {
            object,
            shape,
            material: self.scene.materials[instance.material as usize].name.clone(),
            position: terms.position.as_dvec3() + self.scene.origin,
            terms,
            is_ground,
        }
    }

    /// Describes a fragment that the rasterizer recorded, with its primitive in the model's own coordinates. The
    /// rasterizer's depth is 1 on the near plane and 0 on the far one, so it is turned round.
    fn fragment(&self, probed: ProbedFragment) -> Fragment {
        let instance = &self.scene.instances[probed.instance as usize];
        let primitive = match probed.kind {
            Primitive::Triangle if probed.is_edge => "edge",
            Primitive::Triangle => "polygon",
            Primitive::Line => "line",
            Primitive::Point => "point",
        };

        // A mesh may be drawn in several parts, each of which numbers its faces afresh.
        let index_in_users_mesh = self.scene.shape(instance).face_in_whole(probed.face);
        Fragment {
            primitive,
            index: index_in_users_mesh,
            visible: probed.is_visible,
            back_face: probed.is_back,
            depth: 1.0 - f64::from(probed.depth),
            weights: probed.weights,
            corners: probed.corners.map(|stored| self.corner(instance, stored)),
            world_from_model: rows(self.world_from_own_space(instance)),
            eye_from_world: rows(self.view.eye_from_world),
            clip_from_eye: rows(self.view.clip_from_eye),
            window_from_normalized: rows(self.window_from_normalized()),
            place: self.place(instance, probed.terms),
        }
    }

    /// An instance's transform, from the coordinates that the user gave. Its mesh may be stored from another origin,
    /// and at another size, and the instance's own matrix makes up for both. This takes them out of it again.
    fn world_from_own_space(&self, instance: &Instance) -> DMat4 {
        let from_mesh = instance.world_from_model * DAffine3::from_translation(-self.scene.shape(instance).mesh.origin);
        match self.scene.size(instance) {
            Some(size) => size.taken_out_of(&from_mesh).into(),
            None => from_mesh.into(),
        }
    }

    /// The viewport transform, with the depth running from 0 on the near plane to 1 on the far one, as the textbooks
    /// have it. The rasterizer's runs the other way, so z is negated first.
    fn window_from_normalized(&self) -> DMat4 {
        let corner = DVec2::from_array(self.viewport.corner.map(f64::from));
        let size = DVec2::from_array(self.viewport.size.map(f64::from));
        screen_from_clip(corner, size) * DMat4::from_scale(DVec3::new(1.0, 1.0, -1.0))
    }

    /// Follows a position, as its mesh stores it, through the pipeline.
    fn corner(&self, instance: &Instance, stored: Vec3) -> Corner {
        // The model's coordinates are the user's. A mesh stores its positions from an origin of its own, and may be
        // shared by shapes of several sizes, so both are undone. The instance's matrix, though, starts from the stored
        // ones.
        let model = (self.scene.shape(instance).mesh.origin + stored.as_dvec3()) * self.scene.scale(instance);
        let world = instance.world_from_model.transform_point3(stored.as_dvec3());
        let eye = self.view.eye_from_world.transform_point3(world);
        let clip = self.view.clip_from_eye * eye.extend(1.0);
        let normalized = clip.project();
        let window = self.window_from_normalized().transform_point3(normalized);
        Corner { model, world, eye, clip, normalized, window }
    }

    /// Takes a ray that the tracer recorded from render space to the world, and names what it hit.
    fn ray(&self, record: RayRecord) -> Ray {
        Ray {
            parent: record.parent,
            kind: record.kind,
            origin: record.origin.as_dvec3() + self.scene.origin,
            direction: record.direction,
            weight: record.weight,
            hit: record.hit.map(|(instance, terms)| self.place(&instance, terms)),
        }
    }
}

/// The rows of a matrix, from the top.
fn rows(matrix: DMat4) -> [DVec4; 4] {
    [0, 1, 2, 3].map(|row| matrix.row(row))
}
