//! The whole scene, for all time.
//!
//! An *object* is what the user describes, and its *node* is what is built from that for the scene graph. An *asset* is
//! a cached mesh, picture or model.

use super::assets::{Asset, AssetCache, Source};
use super::camera::Camera;
use super::light::Light;
use super::material_table::MaterialTable;
use super::node::Node;
use super::object::{Module, Object, ObjectId};
use super::options::Options;
use super::scene_bounds::SceneBounds;
use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, OnceLock};

/// An object at the top of the hierarchy.
#[derive(Clone)]
pub(crate) struct TopObject {
    /// The object as the user describes it, with all its children.
    pub object: Arc<Object>,
    /// The meshes and the unfolded modules that its node was built from.
    pub assets: Vec<Arc<Asset>>,
}

/// Everything that a picture is made from. It is changed by applying an [`Edit`](super::Edit), which keeps what is
/// built in step with what is described. A copy shares all of its objects, nodes, meshes and pictures.
#[derive(Clone)]
pub(crate) struct World {
    // What the user describes.
    /// How the picture is to be made.
    pub options: Options,
    /// The scene's own camera, with its keyframes.
    pub camera: Camera,
    /// The scene's own lights, without those that objects carry.
    pub lights: Vec<Light>,
    /// The materials that objects can name.
    pub materials: MaterialTable,
    /// The objects that are defined once and drawn wherever another uses them, by their names.
    pub modules: Arc<BTreeMap<String, Module>>,
    /// The objects at the top of the hierarchy.
    pub objects: Vec<TopObject>,
    /// The paths of the nodes that are left out. See [`Node::label`].
    pub hidden: Vec<String>,
    /// The length of the animation in seconds, if the user has chosen it.
    pub chosen_duration: Option<f64>,

    // What is built from that.
    /// The scene graph. Its children are the nodes of `objects`, in the same order.
    pub root: Arc<Node>,
    /// The place of each object in `objects`.
    pub object_indices: HashMap<ObjectId, usize>,
    /// The pictures that the environment uses.
    pub environment_assets: Vec<Arc<Asset>>,
    /// Every asset that anything here uses.
    pub assets: AssetCache,
    /// The room that a moving scene takes up over its whole animation. It is found when it is first needed.
    pub swept_bounds: OnceLock<SceneBounds>,
}

impl Default for World {
    fn default() -> Self {
        Self::of(Arc::default())
    }
}

impl World {
    /// A world that shows a finished scene graph, with every setting at its default. No objects describe that graph,
    /// so unless it is empty, such a world is for drawing and not for editing.
    pub fn of(root: Arc<Node>) -> Self {
        Self {
            options: Options::default(),
            camera: Camera::default(),
            lights: Vec::new(),
            materials: MaterialTable::default(),
            modules: Arc::default(),
            objects: Vec::new(),
            hidden: Vec::new(),
            chosen_duration: None,
            root,
            object_indices: HashMap::new(),
            environment_assets: Vec::new(),
            assets: AssetCache::default(),
            swept_bounds: OnceLock::new(),
        }
    }

    /// The length of the animation in seconds, which is 0 if nothing moves.
    pub fn duration(&self) -> f64 {
        self.chosen_duration.unwrap_or_else(|| self.natural_duration())
    }

    /// Whether one moment can differ from another, whatever duration the user has chosen.
    pub fn moves(&self) -> bool {
        self.natural_duration() > 0.0
    }

    /// The seconds that it takes for everything that is animated to happen once.
    fn natural_duration(&self) -> f64 {
        // The root's totals cover all that the objects do. The camera, the lights and the materials each end with
        // their last keyframe.
        let mut duration = self.root.totals.duration.max(self.camera.animation().end());
        for light in &self.lights {
            duration = duration.max(light.animation().end());
        }
        for material in self.materials.entries() {
            duration = duration.max(material.given.animation().end());
        }
        duration
    }

    /// Where each picture and model came from: the environment's first, then the materials', then the objects'.
    pub fn sources(&self) -> Vec<&Source> {
        let of_materials = self.materials.entries().iter().flat_map(|material| &material.assets);
        let of_objects = self.objects.iter().flat_map(|object| &object.assets);
        Asset::sources(self.environment_assets.iter().chain(of_materials).chain(of_objects))
    }
}
