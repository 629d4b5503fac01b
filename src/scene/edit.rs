//! Changes to a world.
//!
//! Each edit redoes only what depends on it:
//!
//! | The edit changes | What is redone |
//! | --- | --- |
//! | the camera, a light, the duration or what is hidden | nothing |
//! | a material or the options | nothing, except to read a picture that is new |
//! | the gamma | the objects that have vertex colours |
//! | an object | that object's nodes, and those of its meshes that are new |
//! | the modules, or a whole list of materials or objects | every node, and those meshes that are new |
//!
//! The disk is read only for a picture or a model that the world does not hold. A model with another `crease` counts
//! as another model, since its normals are made while it is read.
//!
//! An edit is atomic. It first makes all that it needs beside the world, which is where it can fail. Only then does
//! it put that in place, which cannot fail.
//!
//! An *object* is what the user describes, and its *node* is what is built from that for the scene graph. A *module* is
//! a named object that others use. An *asset* is a cached mesh, picture or model: whatever uses one *holds* it, and it
//! is dropped when its last user *releases* it.

use super::assets::{Asset, AssetCache, CacheTransaction, Loader};
use super::build::{self, BuiltObject, Definitions, Order};
use super::camera::Camera;
use super::fault::{Checked, Fault, Locate};
use super::light::Light;
use super::material::Material;
use super::object::{Module, Object, ObjectId};
use super::options::Options;
use super::totals::Totals;
use super::world::{TopObject, World};
use crate::color::Gamma;
use std::collections::BTreeMap;
use std::sync::Arc;

/// A change to a world.
#[derive(Clone, Debug)]
pub(crate) enum Edit {
    /// Replaces the options of rendering.
    Options(Box<Options>),
    /// Replaces the camera.
    Camera(Box<Camera>),
    /// Chooses the length of the animation, or leaves it to what is animated.
    Duration(Option<f64>),
    /// Replaces the list of the paths that are left out.
    Hidden(Vec<String>),
    /// Replaces all the lights.
    Lights(Vec<Light>),
    /// Replaces the light that has this index.
    Light(usize, Box<Light>),
    /// Adds a light after all the others.
    AddLight(Box<Light>),
    /// Removes the light that has this index. Those after it move up.
    RemoveLight(usize),
    /// Replaces the material that has the same name, or else adds this one.
    Material(Box<Material>),
    /// Replaces the object at the top of the hierarchy that has the same id, or else adds this one there.
    Object(Arc<Object>),
    /// Removes an object from the top of the hierarchy.
    RemoveObject(ObjectId),
    /// Replaces the materials, the modules and the objects together.
    Contents(Contents),
}

/// The parts of a world that refer to each other by name.
#[derive(Clone, Debug)]
pub(crate) struct Contents {
    /// The named materials, in the order in which they were declared.
    pub materials: Vec<Material>,
    /// The definitions of the modules, by their names.
    pub modules: Arc<BTreeMap<String, Module>>,
    /// The objects at the top of the hierarchy.
    pub objects: Vec<Arc<Object>>,
}

impl World {
    /// Makes a change. `loader` is asked only for files that the world does not hold. After an error, nothing has
    /// changed.
    pub fn apply(&mut self, edit: Edit, loader: &mut dyn Loader) -> Checked<()> {
        match edit {
            Edit::Options(options) => self.set_options(*options, loader)?,
            Edit::Camera(camera) => self.camera = *camera,
            Edit::Duration(seconds) => self.chosen_duration = seconds,
            Edit::Hidden(paths) => {
                self.hidden = paths;
                // The cached bounds of the whole animation count only what is shown, so they must be found again.
                self.swept_bounds.take();
            }
            Edit::Lights(lights) => self.lights = lights,
            Edit::Light(index, light) => {
                self.check_light_index(index)?;
                self.lights[index] = *light;
            }
            Edit::AddLight(light) => self.lights.push(*light),
            Edit::RemoveLight(index) => {
                self.check_light_index(index)?;
                self.lights.remove(index);
            }
            Edit::Material(material) => {
                // The old material's pictures are still held while the new one is loaded, so none is left over.
                let no_previous = AssetCache::default();
                self.set_material(*material, &no_previous, loader);
            }
            Edit::Object(object) => {
                // An object whose id is unknown goes at the end of the list.
                let index = self.object_indices.get(&object.id).copied().unwrap_or(self.objects.len());
                self.replace_objects(&[Order { index, object }], self.options.gamma, loader)?;
            }
            Edit::RemoveObject(id) => self.remove_object(id)?,
            Edit::Contents(contents) => self.set_contents(contents, loader)?,
        }
        Ok(())
    }

    /// The materials, modules and objects as they are, to be changed and handed back in [`Edit::Contents`].
    pub fn contents(&self) -> Contents {
        Contents {
            materials: self.materials.entries().iter().map(|entry| Material::clone(&entry.given)).collect(),
            modules: self.modules.clone(),
            objects: self.objects.iter().map(|top| top.object.clone()).collect(),
        }
    }

    fn check_light_index(&self, index: usize) -> Checked<()> {
        if index >= self.lights.len() {
            return Err(Fault::new(format!("`light` has no `{index}`")).under("light"));
        }
        Ok(())
    }

    /// Replaces the options of rendering, and redoes the two things that depend on them: the environment's pictures,
    /// and the meshes with vertex colours. If either fails, the world stays as it was.
    fn set_options(&mut self, mut options: Options, loader: &mut dyn Loader) -> Checked<()> {
        // Find the environment's pictures. The transaction only reads the world's cache, and records what it uses.
        let no_previous = AssetCache::default();
        let mut cache = CacheTransaction::new(&self.assets, &no_previous, loader);
        if let Some(environment) = &mut options.environment {
            build::load_environment(environment, &mut cache).under("environment").under("render")?;
        }
        let pictures = cache.take_used();

        // A mesh holds its vertex colours decoded, so it must be made again for another gamma.
        if options.gamma != self.options.gamma {
            let mut colored = Vec::new();
            for (index, top) in self.objects.iter().enumerate() {
                if top.assets.iter().any(|asset| asset.depends_on_gamma) {
                    colored.push(Order { index, object: top.object.clone() });
                }
            }
            self.replace_objects(&colored, options.gamma, loader)?;
        }

        // Commit. Holding before releasing keeps a picture that both environments use in the cache.
        self.assets.hold(&pictures);
        self.assets.release(&self.environment_assets);
        self.environment_assets = pictures;
        self.options = options;
        Ok(())
    }

    /// Loads a material's pictures and puts it in the table, in place of any that has the same name. `previous` has
    /// assets that may be used again. This cannot fail, since a missing picture is only a warning.
    fn set_material(&mut self, material: Material, previous: &AssetCache, loader: &mut dyn Loader) {
        let entry = build::load_material(material, CacheTransaction::new(&self.assets, previous, loader));
        self.assets.hold(&entry.assets);
        if let Some(replaced) = self.materials.insert(entry) {
            self.assets.release(&replaced.assets);
        }
    }

    /// Builds some objects and puts them at their indices, in place of any that are there. Each [`Order`] is an object
    /// with its index in the list. After an error, nothing has changed.
    fn replace_objects(&mut self, orders: &[Order], gamma: Gamma, loader: &mut dyn Loader) -> Checked<()> {
        // The old objects' assets move to a cache of their own, where they can be reused but count against no limit.
        let replaced = orders.iter().filter_map(|order| self.objects.get(order.index));
        let retired: Vec<Arc<Asset>> = replaced.flat_map(|top| top.assets.iter().cloned()).collect();
        let mut previous = AssetCache::default();
        previous.hold(&retired);
        self.assets.release(&retired);

        // After a failure the old objects stay, and so must their assets.
        let outcome = self.build_and_install(orders, gamma, &previous, loader);
        if outcome.is_err() {
            self.assets.hold(&retired);
        }
        outcome
    }

    /// Builds some objects and puts them at their indices. An index past the end of the list is the next free one.
    /// `previous` has the assets of what they replace, which may be used again.
    fn build_and_install(
        &mut self,
        orders: &[Order],
        gamma: Gamma,
        previous: &AssetCache,
        loader: &mut dyn Loader,
    ) -> Checked<()> {
        // Build the nodes beside the world, and check that the scene will stay within its limits.
        let definitions = Definitions { gamma, materials: &self.materials, modules: &self.modules };
        let built = build::objects(orders, definitions, CacheTransaction::new(&self.assets, previous, loader))?;
        let totals = self.root_totals_with(&built).check().under("object")?;

        // Nothing can fail from here on. The root is copied only if another world shares it.
        let root = Arc::make_mut(&mut self.root);
        root.totals = totals;

        // Each object goes into the list, and its node into the same place among the root's children.
        for BuiltObject { index, object, node, assets } in built {
            self.assets.hold(&assets);
            self.object_indices.insert(object.id, index);
            let top = TopObject { object, assets };
            if index < self.objects.len() {
                debug_assert_eq!(self.objects[index].object.id, top.object.id);
                self.objects[index] = top;
                root.children[index] = node;
            } else {
                debug_assert_eq!(index, self.objects.len());
                self.objects.push(top);
                root.children.push(node);
            }
        }

        // The cached bounds of the whole animation are out of date.
        self.swept_bounds.take();
        Ok(())
    }

    /// The [`Totals`] (the counts of instances, lights and so on) that the root will have once some nodes are in place.
    fn root_totals_with(&self, built: &[BuiltObject]) -> Totals {
        let children = &self.root.children;
        let (replacements, additions): (Vec<_>, Vec<_>) = built.iter().partition(|new| new.index < children.len());

        // Moving or painting an object leaves its totals as they are. Only otherwise must all be counted again.
        let mut totals = self.root.totals;
        if replacements.iter().any(|new| new.node.totals != children[new.index].totals) {
            let mut by_child: Vec<Totals> = children.iter().map(|child| child.totals).collect();
            for new in replacements {
                by_child[new.index] = new.node.totals;
            }
            totals = by_child.into_iter().fold(Totals::EMPTY_NODE, Totals::with_child);
        }

        for new in additions {
            totals = totals.with_child(new.node.totals);
        }
        totals
    }

    /// Takes an object out of the top level of the scene, with its node, and releases the assets that it used. No other
    /// object is built again.
    fn remove_object(&mut self, id: ObjectId) -> Checked<()> {
        let Some(index) = self.object_indices.remove(&id) else {
            return Err(Fault::new("the object is not in this scene").under("object"));
        };
        let removed = self.objects.remove(index);
        self.assets.release(&removed.assets);

        // The objects after it move up.
        for (new_index, top) in self.objects.iter().enumerate().skip(index) {
            self.object_indices.insert(top.object.id, new_index);
        }

        // Take out its node, count the scene again, and forget the cached bounds of the whole animation.
        let root = Arc::make_mut(&mut self.root);
        root.children.remove(index);
        root.totals = root.children.iter().map(|child| child.totals).fold(Totals::EMPTY_NODE, Totals::with_child);
        self.swept_bounds.take();
        Ok(())
    }

    /// Builds a second world beside this one, which may reuse any of this one's assets, and then takes its place.
    fn set_contents(&mut self, contents: Contents, loader: &mut dyn Loader) -> Checked<()> {
        // Start from everything that is not replaced.
        let mut world = Self {
            options: self.options.clone(),
            camera: self.camera.clone(),
            lights: self.lights.clone(),
            hidden: self.hidden.clone(),
            chosen_duration: self.chosen_duration,
            environment_assets: self.environment_assets.clone(),
            modules: contents.modules,
            ..Self::default()
        };
        world.assets.hold(&self.environment_assets);

        // The materials come first, since the objects refer to them.
        for material in contents.materials {
            world.set_material(material, &self.assets, loader);
        }
        let numbered = contents.objects.into_iter().enumerate();
        let orders: Vec<Order> = numbered.map(|(index, object)| Order { index, object }).collect();
        world.build_and_install(&orders, self.options.gamma, &self.assets, loader)?;

        *self = world;
        Ok(())
    }
}
