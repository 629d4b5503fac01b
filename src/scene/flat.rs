//! The world at one moment, as flat lists. This is what the engines draw.
//!
//! The scene graph is *unfolded*: walked along every path, so that each mesh comes out as an [`Instance`] for each
//! place where it is drawn. A [`Shape`] is a mesh that instances share, and a [`Size`] is a scale at which they draw
//! it. The *section* is a plane that cuts the scene open, and a *cap* is a face that closes a solid where it is cut.

use super::camera::{Camera, Pose};
use super::framing::{bounds_with_csg, radius_with_csg, reach_from};
use super::ground::Ground;
use super::instance::{CsgInstance, Instance, Role};
use super::legend::Legend;
use super::light::Light;
use super::material::Material;
use super::options::{Engine, Options, Wireframe};
use super::scene_bounds::SceneBounds;
use super::shape::{Shape, cached};
use super::size::Size;
use super::unfold::{CsgSurfaces, unfold};
use super::world::World;
use crate::accel::coplanar::Body;
use crate::error::{Result, ensure};
use crate::limits;
use crate::math::Bounds;
use crate::memory;
use crate::mesh::Envelope;
use glam::{DAffine3, DVec3, DVec4};
use rayon::prelude::*;
use std::sync::Arc;

/// The name of the ground's material.
pub(crate) const GROUND_NAME: &str = "ground";

/// The bounds of a moving scene are taken from at most this many moments.
const MAX_MOMENTS: u64 = 32;
/// A large scene gets fewer moments, so that they unfold no more than about this many instances in all.
const SAMPLED_INSTANCES: u64 = 4_000_000;
/// To pose this many vertices takes about as long as to unfold one instance.
const POSED_VERTICES_PER_INSTANCE: u64 = 4;
/// Steps of this fraction of the animation spread the moments evenly, and keep step with no periodic motion.
const GOLDEN_RATIO_FRACTION: f64 = 0.618_034;
/// It is not worth handing fewer instances than this to another thread.
const INSTANCES_PER_JOB: usize = 4096;

/// A scene with no hierarchy and no keyframes left.
pub(crate) struct FlatScene {
    /// How the picture is to be made.
    pub options: Options,
    /// The camera as it is at this moment.
    pub camera: Camera,
    /// The name of each camera that an object or a model carries, if it has one. `camera.mounted` is an index into
    /// this.
    pub camera_names: Vec<Option<Arc<str>>>,
    /// What the colours stand for, in the point clouds that are coloured by a property.
    pub legends: Vec<Arc<Legend>>,
    /// The scene's own lights, and then those that its objects carry.
    pub lights: Vec<Light>,
    /// The meshes that the instances refer to. A shape that is drawn at several sizes is here once for each.
    pub shapes: Vec<Arc<Shape>>,
    /// The size of each of `shapes`, unless that is drawn as it is.
    sizes: Vec<Option<Arc<Size>>>,
    /// The materials that the instances refer to, as they are at this moment.
    pub materials: Vec<Material>,
    /// Each placing of a shape in the world. If there is a ground, it is the last of these.
    pub instances: Vec<Instance>,
    /// The solids that are made by constructive solid geometry (CSG), as trees of set operations.
    pub csg: Vec<CsgInstance>,
    /// What the camera frames. For a moving scene, it covers the whole animation.
    pub framing: SceneBounds,
    /// The box round the objects at this moment, without the ground.
    pub bounds: Bounds,
    /// Pixels are shaded in `f32`, in *render space*: the world's axes, with the origin moved here.
    pub origin: DVec3,
    /// The scene's vertical, whichever way a camera is tilted.
    pub up: DVec3,
}

impl FlatScene {
    /// Flattens a world as it is after `time` seconds, with a mesh for everything in it.
    pub fn new(world: &World, time: f64) -> Result<Self> {
        Self::completed(world, time, CsgSurfaces::Wanted)
    }

    /// The same, but without the meshes of CSG solids if the world's engine will not look at them. The tracer does so
    /// only to lay a wireframe over them, to find the caps of a section, or for ambient occlusion.
    pub fn for_drawing(world: &World, time: f64) -> Result<Self> {
        let options = &world.options;
        let has_caps = options.section.as_ref().is_some_and(|section| section.color.is_some());
        let needs_only_trees = options.engine == Engine::Trace
            && options.wireframe == Wireframe::Off
            && !has_caps
            && !options.ambient_occlusion;
        Self::completed(world, time, if needs_only_trees { CsgSurfaces::LeftOut } else { CsgSurfaces::Wanted })
    }

    /// Flattens a world as it is after `time` seconds, and fills in what it does not spell out: the bounds to frame, a
    /// camera that an object carries, default lights and the ground.
    fn completed(world: &World, time: f64, csg_surfaces: CsgSurfaces) -> Result<Self> {
        let (mut scene, mounted_camera) = Self::measured(world, time, csg_surfaces)?;

        // The camera and the ground must not twitch as things move, so they go by the whole animation, whose bounds the
        // world keeps. The extent, which places the near and far planes, must hold this very moment as well.
        if world.root.totals.duration > 0.0 {
            let swept = *cached(&world.swept_bounds, || swept_bounds(world));
            scene.framing = SceneBounds { extent: swept.bounds.union(scene.bounds), ..swept };
        }

        // If the camera has a subject, it is there that the detail is wanted.
        if let Some(subject) = &world.camera.subject {
            scene.framing = subject.within(&scene.framing);
            scene.origin = scene.framing.bounds.local_origin();
        }

        // Supply what the scene leaves to us.
        if let Some(camera) = mounted_camera
            && scene.camera.gives_way()
        {
            scene.camera = aimed_into(camera, &scene.framing);
        }
        if scene.lights.is_empty() {
            scene.lights = Light::default_set(&scene.options);
        }
        if scene.options.ground {
            scene.lay_ground();
        }
        Ok(scene)
    }

    /// Just what the world holds at one moment, with its bounds. Beside it comes the camera that a node carries, if
    /// the world chooses one.
    fn measured(world: &World, time: f64, csg_surfaces: CsgSurfaces) -> Result<(Self, Option<Camera>)> {
        // The root has counted the instances to come. A list that grows by doubling may take twice their room.
        let count = world.root.totals.parts;
        memory::check(2 * count * size_of::<Instance>() as u64, format_args!("{count} instances"))?;

        // Unfold the scene graph, and take the lights and the camera at this moment.
        let unfolded = unfold(world, time, csg_surfaces)?;
        let mut lights: Vec<Light> = world.lights.iter().map(|light| light.at(time, world.options.gamma)).collect();
        lights.extend(unfolded.lights);
        let mut scene = Self {
            options: world.options.clone(),
            camera: world.camera.at(time),
            camera_names: unfolded.camera_names,
            legends: unfolded.legends,
            lights,
            shapes: unfolded.shapes,
            sizes: unfolded.sizes,
            materials: unfolded.materials,
            instances: unfolded.instances,
            csg: unfolded.csg,
            framing: SceneBounds::default(),
            bounds: Bounds::EMPTY,
            origin: DVec3::ZERO,
            up: world.camera.up.normalize(),
        };

        // Measure the scene, and choose an origin near enough to it for `f32` to keep its digits.
        let every_instance = |_: &Instance| true;
        scene.framing = scene.framing_of(every_instance);
        scene.bounds = scene.framing.bounds;
        scene.origin = scene.bounds.local_origin();
        ensure!(scene.is_within_reach(), "the scene reaches farther than {:e} from the origin", limits::MAX_COORDINATE);
        Ok((scene, unfolded.mounted_camera))
    }

    /// Whether every coordinate is finite, and small enough to draw.
    fn is_within_reach(&self) -> bool {
        let csg_leaves = self.csg.iter().flat_map(|csg| &csg.leaves);
        let is_finite = self.instances.iter().chain(csg_leaves).all(|instance| instance.world_from_model.is_finite());
        let farthest = self.bounds.min.abs().max(self.bounds.max.abs()).max_element();
        // The corners of an empty box are no coordinates of anything.
        is_finite && (self.bounds.is_empty() || farthest <= limits::MAX_COORDINATE)
    }

    /// Adds a ground under the objects, as one more instance with a shape and a material of its own. It widens the
    /// scene's extent, but not the bounds that the camera frames.
    fn lay_ground(&mut self) {
        // A scene with no size gets no ground.
        let Some(Ground { shape, world_from_model }) = Ground::under(&self.framing, self.up) else {
            return;
        };
        let instance = Instance {
            world_from_model,
            shape: self.add_shape(shape),
            material: self.materials.len() as u32,
            // A serial number leads back to a node of the scene graph, and the ground has no node.
            serial: u32::MAX,
            role: Role::Ground,
        };
        self.materials.push(Material { name: GROUND_NAME.into(), ..Material::default() });
        self.instances.push(instance);
        self.framing.extent = self.framing.extent.union(self.bounds_of(&instance));
    }

    /// Adds a shape that is to be drawn as it is, and returns its index.
    pub fn add_shape(&mut self, shape: Arc<Shape>) -> u32 {
        self.shapes.push(shape);
        self.sizes.push(None);
        self.shapes.len() as u32 - 1
    }

    /// The shape that an instance draws.
    pub fn shape(&self, instance: &Instance) -> &Arc<Shape> {
        &self.shapes[instance.shape as usize]
    }

    /// The size at which an instance draws its shape, unless it draws that as it is.
    pub fn size(&self, instance: &Instance) -> Option<&Size> {
        self.sizes[instance.shape as usize].as_deref()
    }

    /// What takes the positions of an instance's mesh to the shape's own space, which patterns are fixed to.
    pub fn scale(&self, instance: &Instance) -> DVec3 {
        self.size(instance).map_or(DVec3::ONE, |size| size.scale)
    }

    /// A box round an instance, in the world.
    pub fn bounds_of(&self, instance: &Instance) -> Bounds {
        self.shape(instance).bounds.transformed(&instance.world_from_model)
    }

    /// The transform of an instance into render space.
    pub fn render_from_model(&self, instance: &Instance) -> DAffine3 {
        let translation = instance.world_from_model.translation - self.origin;
        DAffine3 { translation, ..instance.world_from_model }
    }

    /// Describes an instance for [`crate::accel::coplanar`], which chooses between surfaces that lie in one plane so
    /// that they do not z-fight. Returns `None` if the shape has no flat face.
    pub fn body_of(&self, instance: &Instance) -> Option<Body> {
        let body = self.shape(instance).as_body(self.render_from_model(instance))?;
        let Some(size) = self.size(instance) else { return Some(body) };

        // What counts as touching goes by the proportions that the shape has at its own size. So the scale moves out of
        // the transform and into the box.
        Some(Body {
            bounds: size.envelope.bounds,
            render_from_model: size.taken_out_of(&body.render_from_model),
            ..body
        })
    }

    /// All the instances but the ground and the caps.
    pub fn objects(&self) -> impl Iterator<Item = &Instance> {
        self.instances.iter().filter(|instance| !matches!(instance.role, Role::Ground | Role::Cap))
    }

    /// The triangles of the objects, with every instance counted.
    pub fn triangles(&self) -> u64 {
        self.objects().map(|instance| self.shape(instance).mesh.faces.triangle_count()).sum()
    }

    /// The section's plane in render space, as (a, b, c, d). The points that are kept have ax + by + cz + d ≥ 0.
    /// It is `None` if the scene has no section.
    pub fn section(&self) -> Option<DVec4> {
        let section = self.options.section.as_ref()?;
        let bounds = self.framing.bounds;
        let normal = section.normal.normalize();
        let point = section.point.unwrap_or(bounds.center()) - self.origin;

        // An offset of 1 slides the plane by half of the scene's length along the normal.
        let slide = section.offset * normal.abs().dot(bounds.size()) / 2.0;

        // The normal points to the side that is left out, so x is kept if normal · (point − x) + slide ≥ 0.
        Some((-normal).extend(normal.dot(point) + slide))
    }

    /// The section's plane, if it cuts an instance. The ground and the caps are left whole.
    pub fn section_of(&self, instance: &Instance) -> Option<DVec4> {
        if matches!(instance.role, Role::Ground | Role::Cap) { None } else { self.section() }
    }

    /// The box and the sphere round the instances that are chosen. A CSG solid is chosen by its first leaf, and is
    /// measured alike whether or not its surface is among the instances. So every engine frames it alike.
    pub fn framing_of(&self, is_chosen: impl Fn(&Instance) -> bool + Sync) -> SceneBounds {
        // Choose the instances and the solids. The meshes of a solid's surface are passed over, as its tree is used.
        let counts = |instance: &&Instance| instance.role != Role::CsgSurface && is_chosen(instance);
        let chosen = || self.instances.par_iter().with_min_len(INSTANCES_PER_JOB).filter(counts);
        let solids: Vec<&CsgInstance> =
            self.csg.iter().filter(|csg| csg.leaves.first().is_some_and(&is_chosen)).collect();

        // The box holds the boxes of all the instances, and is then widened to hold the solids.
        let bounds = chosen().map(|instance| self.bounds_of(instance)).reduce(Bounds::default, Bounds::union);
        let bounds = bounds_with_csg(bounds, &solids);

        // Two spheres about the box's centre are known to hold everything: one round the spheres of the instances and
        // the solids, and one round the box. The smaller is taken.
        let center = bounds.center();
        let round_spheres = chosen().map(|instance| self.reach_of(instance, center)).reduce(|| 0.0, f64::max);
        let round_spheres = radius_with_csg(round_spheres, bounds, &solids);
        SceneBounds { bounds, radius: round_spheres.min(bounds.radius()), extent: bounds }
    }

    /// A distance from a point within which the whole of an instance lies.
    fn reach_of(&self, instance: &Instance, point: DVec3) -> f64 {
        // An envelope is a box and a sphere round a mesh. That of a size is scaled already, so the scale is taken out
        // of the transform, or it would be applied twice.
        if let Some(size) = self.size(instance) {
            return reach_from(point, &size.envelope, &size.taken_out_of(&instance.world_from_model));
        }
        let shape = self.shape(instance);
        reach_from(point, &Envelope { bounds: shape.bounds, radius: shape.radius }, &instance.world_from_model)
    }
}

/// The room that a moving scene takes up over its whole animation, judged from some moments of it.
fn swept_bounds(world: &World) -> SceneBounds {
    // Measure the scene at each moment. `parts` counts the instances of one, and adding 1 avoids a division by zero.
    let totals = world.root.totals;
    let cost = totals.parts + totals.posed_vertices / POSED_VERTICES_PER_INSTANCE;
    let moments = (SAMPLED_INSTANCES / (cost + 1)).clamp(1, MAX_MOMENTS);
    let mut samples = Vec::new();
    for moment in 0..moments {
        let time = totals.duration * (GOLDEN_RATIO_FRACTION * moment as f64).fract();
        // A moment that cannot be drawn is reported if it is ever asked for.
        if let Ok((scene, _)) = FlatScene::measured(world, time, CsgSurfaces::LeftOut) {
            samples.push(scene.framing);
        }
    }

    // Take the box round all the boxes. The sphere is the smaller of one round all the spheres and one round that box.
    let bounds = samples.iter().fold(Bounds::EMPTY, |all, sample| all.union(sample.bounds));
    let reach = |sample: &SceneBounds| sample.radius + sample.bounds.center().distance(bounds.center());
    let round_spheres = samples.iter().map(reach).fold(0.0, f64::max);
    SceneBounds { bounds, radius: round_spheres.min(bounds.radius()), extent: bounds }
}

/// Slides a carried camera's target along its line of sight to the middle of the scene, so that orbits go round that.
fn aimed_into(camera: Camera, scene: &SceneBounds) -> Camera {
    // A carried camera has an eye, so its pose does not depend on the shape of the picture.
    let any_aspect = 1.0;
    let Pose { eye, mut target } = camera.pose(scene, any_aspect);

    // Find how far along the line of sight the middle of the scene lies. It is negative if that is behind the camera.
    let ahead = (target - eye).normalize_or_zero();
    let distance = ahead.dot(scene.bounds.center() - eye);

    // The picture must not change. It would if the camera gives a window, since that lies on the plane through the
    // target, or if a parallel projection takes its height from the target's distance.
    let takes_height_from_distance = camera.projection.is_parallel() && camera.height.is_none();
    let distance_matters = camera.window.is_some() || takes_height_from_distance;
    if !distance_matters && distance > 0.0 {
        target = eye + ahead * distance;
    }
    Camera { target: Some(target), ..camera }
}
