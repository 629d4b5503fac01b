//! Setting the engines up for one view of a scene.
//!
//! An *engine* is the rasterizer, the ray tracer, or a plain and slow *reference* for either. *Render space* has the
//! world's axes, and an origin near the scene. A *draft* is a quick picture with one sample in each pixel, and its
//! *coarseness* is how many times it will be enlarged. *False colours* show depth, normals or the like in place of
//! light.

use super::engine::{RasterEngine, ReferenceEngine, TileLoop, TraceEngine};
use super::lighting::{background_for, lighting_for};
use super::prepared::Prepared;
use super::settings::{PassSettings, Purpose, shows_false_color};
use crate::accel::coplanar::Setback;
use crate::error::Result;
use crate::film::{CameraTransform, Film, FilmPixel, Region, TILE, for_each_tile};
use crate::integrator::{FalseColorTracer, Integrator, TracedView, Whitted};
use crate::progress::Progress;
use crate::random::Random;
use crate::raster::{Bins, Draw, DrawList, PolygonOffset, Rasterizer, SortedFaces, Style, groups_touching};
use crate::reference::LitScene;
use crate::scene::options::{Cull, Engine, Overflow, Visibility, Wireframe};
use crate::scene::{FlatScene, Instance, Role};
use crate::shading::light::Background;
use crate::shading::{FalseColor, Lighting, Needs, PreparedMaterial};
use glam::{DAffine3, DVec2, Vec3};

/// A draft draws about this many tiny instances at most, divided by the square of its coarseness.
const CROWD: u64 = 3_000_000;
/// In a coarse draft, a patch of a mesh that is less than this many samples across is drawn as a *blob*: a few samples
/// at one depth, in place of its triangles.
const BLOB_SIZE: f32 = 4.0;
/// A soft light or a rough reflection gets about this many rays for each pixel, and at least the next for each sample.
const SOFT_RAYS_PER_PIXEL: u32 = 32;
const LEAST_SOFT_RAYS: u32 = 4;
/// In a draft it gets only this many.
const SOFT_RAYS_IN_DRAFT: u32 = 2;

/// One view of a scene, with its light worked out.
pub(crate) struct RenderPass<'a> {
    scene: &'a FlatScene,
    prepared: &'a Prepared,
    settings: PassSettings,
    pub(super) camera: CameraTransform,
    pub(super) lighting: Lighting,
    background: Background,
}

impl<'a> RenderPass<'a> {
    /// Works out the camera, the lights and the background for some settings.
    pub(super) fn new(scene: &'a FlatScene, prepared: &'a Prepared, settings: PassSettings) -> Self {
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

    /// The depth of the nearest face at each pixel, row by row, or 0 where there is none. The film must have one sample
    /// for each pixel, and no filter.
    pub(super) fn depths(&self, progress: &Progress) -> Result<Vec<f32>> {
        let [width, height] = self.settings.size.map(|side| side as usize);
        debug_assert_eq!(self.film().tile_side(), TILE);
        let mut depths = vec![0.0; width * height];
        self.with_rasterizer(|rasterizer| {
            let bins = Bins::new(self.prepared.level, &rasterizer.draws, &self.film().bands([width, height]));
            let groups_of_band = |band| bins.nearest_first(band);
            for_each_tile(&mut depths, width, TILE, groups_of_band, |groups, tile| {
                let touching = groups_touching(groups, Region::new(tile.origin, tile.size()));
                if !touching.is_empty() && !progress.is_cancelled() {
                    rasterizer.draw_depths(&touching, tile);
                }
            });
        })?;
        Ok(depths)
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
        Some(Integrator::Whitted(Whitted {
            view,
            max_bounces: options.depth,
            cull,
            cap: self.cap(),
            soft_shadow_rays,
            glossy_rays: soft_shadow_rays,
        }))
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
        let sorts_faces = options.engine == Engine::Raster && options.visibility != Visibility::ZBuffer;
        if sorts_faces && self.settings.purpose != Purpose::Depth {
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

        // A one-sided material has no back faces, but its wireframe alone is drawn whole.
        let hides_backs = material.one_sided && options.wireframe != Wireframe::Only;
        let cull = if hides_backs && self.cull() == Cull::None { Cull::Back } else { self.cull() };
        if self.settings.purpose == Purpose::Depth {
            return Style { cull, ..plain };
        }

        // Widths are given in pixels of the enlarged picture. They become samples of this one, and at least one.
        let samples_per_pixel = self.film().grid as f32 / self.settings.quality.coarseness as f32;
        Style {
            shading: options.shading,
            cull,
            wireframe: options.wireframe,
            // A wireframe over traced surfaces is a hidden-line drawing that is laid on them.
            no_faces: is_traced && options.wireframe == Wireframe::Off,
            blank_faces: is_traced || options.wireframe == Wireframe::Hidden,
            line_color: options.line_color.linear(options.gamma),
            line_width: (options.line_width as f32 * samples_per_pixel).max(1.0),
            point_size: (options.point_size as f32 * samples_per_pixel).max(1.0),
            least_point_size: if options.adaptive_points { Some(samples_per_pixel.max(1.0)) } else { None },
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
        let is_omitted = match self.settings.purpose {
            Purpose::Picture => false,
            Purpose::Capture(material) => instance.material == material,
            Purpose::Backdrop => style.material.interior().is_some(),
            Purpose::Depth => is_ground || shape.mesh.faces.len() == 0,
        };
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
