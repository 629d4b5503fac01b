//! Setting the engines up for one view of a scene.
//!
//! An *engine* is the rasterizer, the ray tracer, or a plain and slow *reference* for either. *Render space* has the
//! world's axes, and an origin near the scene. A *draft* is a quick picture with one sample in each pixel, and its
//! *coarseness* is how many times it will be enlarged. *False colours* show depth, normals or the like in place of
//! light.

use super::engine::{RasterEngine, ReferenceEngine, TileLoop, TraceEngine};
use super::layout::Viewport;
use super::prepared::Prepared;
use super::quality::Quality;
use crate::accel::coplanar::Setback;
use crate::color::{Color, Gamma};
use crate::error::Result;
use crate::film::{CameraTransform, Film, FilmPixel, Outline, Region, Tone};
use crate::integrator::{FalseColorTracer, Integrator, TracedView, Whitted};
use crate::progress::Progress;
use crate::random::Random;
use crate::raster::{Bins, Draw, DrawList, PolygonOffset, Rasterizer, SortedFaces, Style};
use crate::reference::LitScene;
use crate::scene::options::{Channel, Cull, Engine, Overflow, Reconstruction, Shading, Visibility, Wireframe};
use crate::scene::{FlatScene, Instance, Light, Options, Role, View};
use crate::shading::light::{Background, Fog, FogColor, PreparedLight};
use crate::shading::{FalseColor, Lighting, Needs, PreparedMaterial};
use glam::{DAffine3, DVec2, Vec3};

/// A draft draws about this many tiny instances at most, divided by the square of its coarseness.
const CROWD: u64 = 3_000_000;
/// In a coarse draft, a patch of a mesh that is less than this many samples across is drawn as a *blob*: a few samples
/// at one depth, in place of its triangles.
const BLOB_SIZE: f32 = 4.0;
/// An outline is this many times as wide as a line, but only for lines up to the next width.
const OUTLINE_FACTOR: f64 = 1.5;
const WIDEST_OUTLINED_LINE: f64 = 4.0;
/// A soft light gets about this many shadow rays for each pixel, and at least the next for each sample.
const SOFT_RAYS_PER_PIXEL: u32 = 32;
const LEAST_SOFT_RAYS: u32 = 4;
/// In a draft it gets only this many.
const SOFT_RAYS_IN_DRAFT: u32 = 2;

/// What a pass is to draw.
#[derive(Clone, Copy)]
pub(super) struct PassSettings {
    /// The camera's matrices, which start from render space.
    pub view: View,
    /// The view that lights follow. It differs from the other only when a cube map of the surroundings is taken.
    pub lit_from: View,
    /// The width and the height of the picture, in pixels.
    pub size: [u32; 2],
    pub film: Film,
    pub quality: Quality,
    /// What has this material is left out.
    pub omitted_material: Option<u32>,
}

impl PassSettings {
    /// The settings for an ordinary picture of a viewport. It fails if the camera is not a valid one.
    pub fn new(scene: &FlatScene, viewport: &Viewport, quality: Quality) -> Result<Self> {
        let view = viewport.view(scene)?.measured_from(scene.origin);
        let film = film_for(&scene.options, quality);
        Ok(Self { view, lit_from: view, size: viewport.size, film, quality, omitted_material: None })
    }
}

/// Whether the picture shows a stage of the engine in place of the colour.
fn shows_false_color(options: &Options) -> bool {
    options.show != Channel::Color && matches!(options.engine, Engine::Raster | Engine::Trace)
}

/// The film that the options ask for. A draft has one sample in each pixel, and no filter.
fn film_for(options: &Options, quality: Quality) -> Film {
    // A pixel's samples lie on a square grid, whose side is the root of their number.
    let mut film = Film {
        grid: if quality.draft { 1 } else { options.samples.isqrt() as usize },
        filter: if quality.draft { Reconstruction::Box } else { options.filter },
        tone: Tone {
            exposure: options.exposure as f32,
            overflow: options.overflow,
            gamma: options.gamma,
            transparent: options.transparent,
        },
        outline: None,
    };

    if shows_false_color(options) {
        // False colours are numbers, to be read off the picture as they are.
        film.tone = Tone { exposure: 1.0, overflow: Overflow::Clamp, gamma: Gamma::None, ..film.tone };
    } else if options.has_outline() {
        // The width goes from pixels of the enlarged picture to samples of this one, and is at least one sample.
        let pixels = OUTLINE_FACTOR * options.line_width.min(WIDEST_OUTLINED_LINE);
        let samples = pixels * film.grid as f64 / f64::from(quality.coarseness);
        let color = options.line_color.linear(options.gamma);
        film.outline = Some(Outline { color, width: samples.round().max(1.0) as usize });
    }
    film
}

/// One view of a scene, with its light worked out.
pub(crate) struct RenderPass<'a> {
    scene: &'a FlatScene,
    prepared: &'a Prepared,
    settings: PassSettings,
    camera: CameraTransform,
    lighting: Lighting,
    background: Background,
}

impl<'a> RenderPass<'a> {
    /// The pass that draws a viewport. It fails if the camera is not a valid one.
    pub fn new(scene: &'a FlatScene, prepared: &'a Prepared, viewport: &Viewport, quality: Quality) -> Result<Self> {
        Ok(Self::with_settings(scene, prepared, PassSettings::new(scene, viewport, quality)?))
    }

    /// Works out the camera, the lights and the background for some settings.
    pub(super) fn with_settings(scene: &'a FlatScene, prepared: &'a Prepared, settings: PassSettings) -> Self {
        let samples = DVec2::from_array(settings.size.map(f64::from)) * settings.film.grid as f64;
        let camera = CameraTransform::new(&settings.view, samples, scene.section());
        let lighting = lighting_for(scene, prepared, &settings, &camera);
        let background = background_for(&scene.options, prepared, &settings.film);
        Self { scene, prepared, settings, camera, lighting, background }
    }

    pub fn film(&self) -> &Film {
        &self.settings.film
    }

    /// Fills the pixels of the whole view. Returns the number of triangles that were not culled early.
    pub(super) fn draw<P: FilmPixel>(&self, pixels: &mut [P], progress: &Progress) -> Result<u64> {
        let level = self.prepared.level;
        let film = self.film();
        let [width, height] = self.settings.size.map(|side| side as usize);
        debug_assert_eq!(pixels.len(), width * height);
        let tile_loop = TileLoop { level, film, progress };
        let bands = film.bands([width, height]);

        // A reference renderer culls nothing early, so all the triangles count.
        if let Some(reference) = self.reference(&bands)? {
            tile_loop.run(&reference, pixels, width);
            return Ok(self.scene.triangles());
        }

        // The rasterizer runs in either case, since it draws the tracer's lines and points. Its draws are sorted into
        // bands, which are the rows of tiles.
        self.with_rasterizer(|rasterizer| {
            let bins = Bins::new(level, &rasterizer.draws, &bands);
            let raster = RasterEngine { rasterizer, bins };
            match self.integrator() {
                Some(integrator) => {
                    tile_loop.run(&TraceEngine { integrator, lines_and_points: &raster, progress }, pixels, width)
                }
                None => tile_loop.run(&raster, pixels, width),
            }
            raster.bins.triangle_count()
        })
    }

    /// A reference renderer, if one is the engine. `bands` are the samples of each row of tiles. It fails if the
    /// reference tracer refuses the scene.
    fn reference<'b>(&'b self, bands: &'b [Region]) -> Result<Option<ReferenceEngine<'b>>> {
        let Self { scene, prepared, .. } = *self;
        let primitives = match scene.options.engine {
            Engine::Raster | Engine::Trace => return Ok(None),
            Engine::Reference => None,
            Engine::ReferenceTrace => Some(prepared.reference_primitives(scene)?),
        };

        // The reference renderers work in the world's own space, so the view is taken back there.
        let view_of_world = self.settings.view.measured_from(-scene.origin);
        let scene = LitScene::new(scene, prepared.reference_textures(scene), view_of_world, self.camera.size);
        Ok(Some(ReferenceEngine { level: prepared.level, scene, primitives, bands }))
    }

    /// The integrator, which follows rays and adds up their light; or `None` unless the ray tracer finds the surfaces.
    pub fn integrator(&self) -> Option<Integrator<'_>> {
        let options = &self.scene.options;
        if !options.traces_surfaces() {
            return None;
        }
        let false_color = self.false_color();
        let view = TracedView {
            scene: self.prepared.scene_bvh(self.scene),
            materials: &self.prepared.materials,
            lighting: &self.lighting,
            camera: &self.camera,
            background: &self.background,
            up: self.scene.up.as_vec3(),
            wanted: if false_color.is_some() { Needs::ALL } else { Needs::GEOMETRY },
        };
        let cull = self.cull();
        if let Some(false_color) = false_color {
            return Some(Integrator::FalseColor(FalseColorTracer { view, false_color, cull }));
        }

        // A pixel's shadow rays are shared among its samples.
        let at_full_quality = (SOFT_RAYS_PER_PIXEL / options.samples).max(LEAST_SOFT_RAYS);
        let soft_shadow_rays = if self.settings.quality.draft { SOFT_RAYS_IN_DRAFT } else { at_full_quality };
        Some(Integrator::Whitted(Whitted { view, max_bounces: options.depth, cull, cap: self.cap(), soft_shadow_rays }))
    }

    /// Calls `run` with the rasterizer. If rays find the surfaces, the rasterizer is given only lines, points and
    /// wireframes. This fails if the scene is too much for a rival of the z-buffer that the options have chosen.
    pub fn with_rasterizer<R>(&self, run: impl FnOnce(&Rasterizer) -> R) -> Result<R> {
        let options = &self.scene.options;
        let materials = &self.prepared.materials;
        let styles: Vec<Style> = materials.iter().map(|material| self.style(material)).collect();
        let thinning = self.thinning();

        let draw = |index: u32| self.draw_of(index, &styles, thinning);
        let has_blobs = self.settings.quality.coarseness > 1 && options.wireframe == Wireframe::Off;
        let blob_size = if has_blobs { BLOB_SIZE } else { 0.0 };
        let draws = DrawList { count: self.scene.instances.len() as u32, get: &draw, blob_size };

        // The painter's algorithm and its kin need all the faces of the picture beforehand.
        let mut sorted_faces = None;
        if options.engine == Engine::Raster && options.visibility != Visibility::ZBuffer {
            sorted_faces = Some(SortedFaces::new(&draws, options.visibility)?);
        }

        Ok(run(&Rasterizer {
            level: self.prepared.level,
            draws,
            camera: &self.camera,
            background: &self.background,
            sorted_faces,
            hides_own_lines: options.wireframe != Wireframe::Off,
            false_color: self.false_color(),
        }))
    }

    /// The colour of the *caps*, if there are any: the faces that close the solids that a section's plane cuts.
    fn cap(&self) -> Option<Vec3> {
        let options = &self.scene.options;
        Some(options.section.as_ref()?.color?.linear(options.gamma))
    }

    /// Which faces are culled. With caps, the backs of faces are painted, so none are.
    fn cull(&self) -> Cull {
        if self.cap().is_some() { Cull::None } else { self.scene.options.cull }
    }

    /// How the rasterizer is to draw what has this material.
    fn style<'b>(&'b self, material: &'b PreparedMaterial) -> Style<'b> {
        let options = &self.scene.options;
        let is_traced = options.traces_surfaces();
        let plain = Style::new(material, &self.lighting);
        // The ground is seen only from above, and takes none of the options of shading or wireframe.
        if material.is_ground() {
            return Style { cull: Cull::Back, no_faces: is_traced, ..plain };
        }

        // Widths are given in pixels of the enlarged picture. They become samples of this one, and at least one.
        let samples_per_pixel = self.film().grid as f32 / self.settings.quality.coarseness as f32;
        Style {
            shading: options.shading,
            cull: self.cull(),
            wireframe: options.wireframe,
            // A wireframe over traced surfaces is a hidden-line drawing that is laid on them.
            no_faces: is_traced && options.wireframe == Wireframe::Off,
            blank_faces: is_traced || options.wireframe == Wireframe::Hidden,
            line_color: options.line_color.linear(options.gamma),
            line_width: (options.line_width as f32 * samples_per_pixel).max(1.0),
            point_size: (options.point_size as f32 * samples_per_pixel).max(1.0),
            // Light above white is cut off early only if the film would cut it off anyway.
            clamp_vertices: options.overflow == Overflow::Clamp && options.exposure >= 1.0,
            affine: options.affine,
            cap: if material.is_clear() { None } else { self.cap() },
            ..plain
        }
    }

    /// The draw of the instance with some number, or `None` if the rasterizer leaves that out. `styles` has one for
    /// each material. Of the tiny instances, only about one in `thinning` is kept.
    fn draw_of<'b>(&'b self, index: u32, styles: &'b [Style<'b>], thinning: u64) -> Option<Draw<'b>> {
        let scene = self.scene;
        let instance = &scene.instances[index as usize];
        let shape = scene.shape(instance);
        let style = &styles[instance.material as usize];
        let is_ground = instance.role == Role::Ground;

        let has_nothing_to_draw = style.no_faces && shape.mesh.lines.is_empty() && shape.mesh.points.is_empty();
        let is_omitted = self.settings.omitted_material == Some(instance.material);
        if has_nothing_to_draw || is_omitted || (is_ground && shows_false_color(&scene.options)) {
            return None;
        }

        // The choice is seeded by the instance's number, so the same ones are kept in every frame.
        if thinning > 1 && !Random::new(index.into()).bits().is_multiple_of(thinning) && self.is_speck(instance) {
            return None;
        }

        // Place the shape, and add the eye, for culling, and the plane that cuts this instance, if any. A mesh may be
        // shared by instances of several sizes, and the local scale brings it to this one's, for solid textures.
        let render_from_model = scene.render_from_model(instance);
        let draw = Draw::new(shape, style, &render_from_model, &self.camera.screen_from_render);
        let draw = draw.seen_by(&render_from_model, self.camera.viewer, scene.section_of(instance));
        let draw = Draw { placement: draw.placement.with_local_scale(scene.scale(instance)), ..draw };

        // Push its faces back by the steps that decide between surfaces in one plane.
        let Setback { front, back } = self.prepared.setbacks[index as usize];
        Some(Draw { front_offset: PolygonOffset::of_steps(front), back_offset: PolygonOffset::of_steps(back), ..draw })
    }

    /// Of how many *specks*, or instances less than two pixels across, only one is drawn. A crowd of instances costs as
    /// much at any resolution, so a coarse draft thins it out. It is 1 if all are drawn.
    fn thinning(&self) -> u64 {
        let coarseness = u64::from(self.settings.quality.coarseness);
        if coarseness == 1 {
            return 1;
        }
        (self.scene.instances.len() as u64 * coarseness.pow(2) / CROWD).max(1)
    }

    /// Whether an instance is less than two pixels across.
    fn is_speck(&self, instance: &Instance) -> bool {
        // Its radius in the world is the shape's, times the most that the transform stretches an axis.
        let shape = self.scene.shape(instance);
        let transform = &instance.world_from_model;
        let axes = [transform.x_axis, transform.y_axis, transform.z_axis];
        let stretch = axes.iter().map(|axis| axis.length_squared()).fold(0.0, f64::max).sqrt();

        // On the screen, that radius is divided by w, and must come to less than one pixel. Behind the eye, w < 0 and
        // the test fails. The matrix's last row gives w. The projection's y scale takes a length to clip space, which
        // is 2 tall.
        let center = transform.transform_point3(shape.bounds.center()) - self.scene.origin;
        let w = self.camera.screen_from_render.row(3).dot(center.extend(1.0));
        let pixels_per_unit_at_w_1 = self.settings.view.clip_from_eye.y_axis.y * f64::from(self.settings.size[1]) / 2.0;
        shape.radius * stretch * pixels_per_unit_at_w_1 < w
    }

    /// What `show` paints in place of the shaded picture, if it asks for anything.
    fn false_color(&self) -> Option<FalseColor> {
        if !shows_false_color(&self.scene.options) {
            return None;
        }
        // The depth channel spends its greys on the range that the scene takes up. The camera looks down −z, so the
        // greatest z of the scene's box is its nearest.
        let view = &self.settings.view;
        let eye_from_world = DAffine3::from_mat4(view.eye_from_world) * DAffine3::from_translation(-self.scene.origin);
        let seen = self.scene.framing.bounds.transformed(&eye_from_world);
        Some(FalseColor {
            channel: self.scene.options.show,
            depth_plane: self.lighting.depth_plane,
            nearest: view.near.max(-seen.max.z) as f32,
            farthest: view.far.min(-seen.min.z) as f32,
        })
    }
}

/// The lights, fog and environment of this view, in render space.
fn lighting_for(scene: &FlatScene, prepared: &Prepared, settings: &PassSettings, camera: &CameraTransform) -> Lighting {
    let options = &scene.options;
    let gamma = options.gamma;

    // Take the lights into render space. One that follows the camera is given in the eye's space, and any other in the
    // world.
    let render_from_eye = DAffine3::from_mat4(settings.lit_from.eye_from_world).inverse();
    let render_from_world = DAffine3::from_translation(-scene.origin);
    let prepare = |light: &Light| {
        let placed = light.clone().carried(if light.follow_camera { &render_from_eye } else { &render_from_world });
        PreparedLight::new(&placed, gamma, options.casts_shadows())
    };
    let mut lights: Vec<PreparedLight> = scene.lights.iter().map(prepare).collect();

    // Give them their shadow maps, if the engine uses those, and choose how fine the texels are for this view.
    let mut shadow_texels = None;
    if let Some(maps) = &prepared.shadow_maps {
        let map_count = maps.give_to(&mut lights);
        if map_count > 0 {
            shadow_texels = Some(maps.texel_size(&settings.view, camera, map_count));
        }
    }

    // The length of linear fog is divided by, so it is kept above 0.
    let fog = options.fog.as_ref().map(|fog| Fog {
        color: fog_color(fog.color, options, prepared),
        start: fog.start as f32,
        length: fog.end.map(|end| ((end - fog.start) as f32).max(1e-30)),
        density: fog.density as f32,
    });
    Lighting {
        lights,
        ambient: options.ambient.linear(gamma),
        viewer: camera.viewer.as_vec4(),
        // The camera looks down −z, so this row gives a point's distance along its axis.
        depth_plane: -settings.view.eye_from_world.row(2).as_vec4(),
        highlight: options.specular,
        bands: if options.shading == Shading::Cel { Some(options.bands as f32) } else { None },
        fog,
        environment: prepared.environment.clone(),
        shadow_texels,
        samples_across_pixel: settings.film.grid as f32,
    }
}

/// The colour of the fog. Unless one is `given`, it is that of what the fog fades into: the sky if that is seen, or
/// else the background.
fn fog_color(given: Option<Color>, options: &Options, prepared: &Prepared) -> FogColor {
    let is_sky_seen = options.environment.as_ref().is_some_and(|environment| environment.visible);
    match (given, &prepared.environment) {
        (None, Some(environment)) if is_sky_seen => environment.fog_color(prepared.level),
        _ => FogColor::Plain(given.unwrap_or(options.background).linear(options.gamma)),
    }
}

/// What shows where no surface does: a gradient, the environment, or nothing.
fn background_for(options: &Options, prepared: &Prepared, film: &Film) -> Background {
    // A film for false colours has no gamma, so the background is encoded here, to look as it always does.
    let light_of = |color: Color| {
        let light = color.linear(options.gamma);
        if film.tone.gamma == options.gamma { light } else { light.map(|channel| options.gamma.encode(channel)) }
    };
    let transparent = film.tone.transparent;
    let shows_environment = !transparent && options.environment.as_ref().is_some_and(|environment| environment.visible);
    Background {
        bottom: light_of(options.background),
        top: light_of(options.background_top.unwrap_or(options.background)),
        environment: if shows_environment { prepared.environment.clone() } else { None },
        transparent,
    }
}
