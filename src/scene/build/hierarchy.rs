//! From objects to nodes.
//!
//! An *object* is what the user describes, and a *node* is what the scene graph holds for it. A *module* is an object
//! that is defined once under a name and used by others, or by itself. An *unfolding* is the node that is built for a
//! module with some number of levels of recursion left. An *asset* is a cached mesh, model or unfolding.

use super::csg;
use super::meshes::Mesher;
use super::recursion::ModuleStack;
use crate::color::Gamma;
use crate::error::quoted;
use crate::limits;
use crate::mesh::boolean::Operation;
use crate::scene::assets::{Asset, AssetData, AssetKey, CacheTransaction};
use crate::scene::fault::{Checked, Fault, Locate};
use crate::scene::geometry::{Geometry, ModuleUse};
use crate::scene::material::Material;
use crate::scene::material_table::MaterialTable;
use crate::scene::node::{Node, Repetition};
use crate::scene::object::{Module, Object};
use crate::scene::part::MaterialRef;
use crate::scene::transform::{Repeat, compose};
use crate::suggest::did_you_mean;
use std::collections::BTreeMap;
use std::sync::Arc;

/// The most different unfoldings of modules. Only modules that use each other in a tangle come near it.
const MAX_UNFOLDINGS: usize = 50_000;

/// What objects depend on, beside their own keys.
#[derive(Clone, Copy)]
pub(in crate::scene) struct Definitions<'a> {
    /// The curve that decodes vertex colours.
    pub gamma: Gamma,
    /// The materials that objects can name.
    pub materials: &'a MaterialTable,
    /// The modules that objects can use, by their names.
    pub modules: &'a BTreeMap<String, Module>,
}

/// An object to build, and its place among those at the top of the hierarchy.
pub(in crate::scene) struct Order {
    pub index: usize,
    pub object: Arc<Object>,
}

/// An [`Order`] that has been filled: its index and its object, with the node that was built for that.
pub(in crate::scene) struct BuiltObject {
    pub index: usize,
    pub object: Arc<Object>,
    pub node: Arc<Node>,
    /// The assets that the node was built from.
    pub assets: Vec<Arc<Asset>>,
}

/// Builds the nodes of some objects, and returns them in the order of `orders`.
///
/// The first pass is a *survey*. Past some millions of triangles it only counts meshes and does not make them, so that
/// a scene that is too large is refused quickly. If it has put any off, a second pass makes them.
pub(in crate::scene) fn objects(
    orders: &[Order],
    definitions: Definitions,
    cache: CacheTransaction,
) -> Checked<Vec<BuiltObject>> {
    let mut builder = Builder {
        definitions,
        mesher: Mesher::new(cache, definitions.gamma),
        open_modules: ModuleStack::default(),
        unfoldings: 0,
        nesting: 0,
    };
    let surveyed = builder.fill(orders)?;
    let was_anything_postponed = builder.mesher.end_survey();
    if !was_anything_postponed {
        return Ok(surveyed);
    }

    // The survey's nodes have gaps where it put shapes off, and so have the modules that it unfolded.
    builder.mesher.cache.forget_unfoldings();
    builder.unfoldings = 0;
    builder.fill(orders)
}

/// The state of the walk down the objects.
struct Builder<'a, 'b> {
    definitions: Definitions<'a>,
    /// What finds or makes the meshes. It holds the cache of assets.
    mesher: Mesher<'b>,
    /// The modules that the object which is being built lies inside.
    open_modules: ModuleStack,
    /// How many different unfoldings of modules have been made.
    unfoldings: usize,
    /// How many objects the one that is being built lies inside.
    nesting: usize,
}

impl Builder<'_, '_> {
    /// Builds the node of each order's object, and collects with it the assets that it used. A fault is given the key
    /// of its object, such as `object.3`.
    fn fill(&mut self, orders: &[Order]) -> Checked<Vec<BuiltObject>> {
        let mut built = Vec::with_capacity(orders.len());
        for Order { index, object } in orders {
            // The cache records each asset that is looked up or made. Taking the record empties it for the next order.
            let node = self.node(object).under(index).under("object")?;
            let assets = self.mesher.cache.take_used();
            built.push(BuiltObject { index: *index, object: object.clone(), node, assets });
        }
        Ok(built)
    }

    /// Builds a node for each of a list of objects. A fault is given the number of its object in the list.
    fn nodes(&mut self, objects: &[Arc<Object>]) -> Checked<Vec<Arc<Node>>> {
        let mut nodes = Vec::with_capacity(objects.len());
        for (index, object) in objects.iter().enumerate() {
            nodes.push(self.node(object).under(index)?);
        }
        Ok(nodes)
    }

    /// Builds the node of the scene graph that an object describes, with the nodes of all its children under it.
    fn node(&mut self, object: &Object) -> Checked<Arc<Node>> {
        if self.nesting >= limits::MAX_NESTING {
            return Err(Fault::new(format!("objects are nested more than {} deep", limits::MAX_NESTING)));
        }

        // What the object draws: its own shape, and then its children.
        self.nesting += 1;
        let mut node = self.node_of_shape(&object.geometry)?;
        node.children.extend(self.nodes(&object.children).under("children")?);
        self.nesting -= 1;
        if let Some(operation) = csg_operation(&object.geometry) {
            csg::combine(&mut node, operation, &mut self.mesher.cache)?;
        }

        // Where it is, and how it looks. `compose` multiplies the steps of its transform into one matrix.
        node.motion = object.motion()?.map(Arc::new);
        if let Some(repeat) = &object.repeat {
            node.repeat = Some(repetition(repeat).under("repeat")?);
        }
        node.transform = compose(&object.transform).under("transform")?;
        node.material = self.material(object)?;

        // What it carries, and what it is called. Finishing counts all that is under it, and holds that to the limits.
        node.lights = object.light.clone();
        node.camera = object.camera.clone().map(Box::new);
        node.camera_name = object.name.as_deref().map(Arc::from);
        node.name = object.name.clone();
        node.kind = match &object.geometry {
            Geometry::Module(ModuleUse { module: Some(name), .. }) => name.clone(),
            geometry => geometry.kind().name(),
        };
        Ok(node.finish()?)
    }

    /// A node that draws a shape and nothing else. It shares its meshes with every other that draws the same.
    fn node_of_shape(&mut self, geometry: &Geometry) -> Checked<Node> {
        // A shape that makes its own meshes, such as a sphere, has a tessellator. The cached node is copied, so that
        // the caller can give it a transform and a material.
        if let Some(tessellator) = geometry.tessellator() {
            return self.mesher.shape(geometry, tessellator).map(Arc::unwrap_or_clone);
        }
        match geometry {
            Geometry::Model(file) => self.mesher.model(file).map(Arc::unwrap_or_clone),
            Geometry::Module(module) => Ok(Node { children: vec![self.module(module)?], ..Node::default() }),
            // A group or a CSG operation draws nothing but its children.
            _ => Ok(Node::default()),
        }
    }

    /// The material that an object asks for: one of the scene's by its name, or a plain plastic of its `color`. It is
    /// `None` if the object gives neither, and so inherits its material.
    fn material(&self, object: &Object) -> Checked<Option<MaterialRef>> {
        match (&object.material, object.color) {
            (None, None) => Ok(None),
            (Some(_), Some(_)) => Err(Fault::new("give `material` or `color`, not both")),
            (None, Some(color)) => {
                let plastic = Material { name: "color".into(), ..Material::plastic(Some(color)) };
                Ok(Some(MaterialRef::Own(Arc::new(plastic))))
            }
            (Some(name), None) => {
                let table = self.definitions.materials;
                let reference = table.reference_to(name).ok_or_else(|| undefined("material", name, table.names()))?;
                Ok(Some(reference))
            }
        }
    }

    /// The node of a module, which all the objects that use it alike share.
    fn module(&mut self, used: &ModuleUse) -> Checked<Arc<Node>> {
        let Some(name) = &used.module else {
            return Err(Fault::new("a module needs `module`, the name of the one to use"));
        };
        let modules = self.definitions.modules;
        let Some(module) = modules.get(name) else {
            return Err(undefined("module", name, modules.keys().map(String::as_str)));
        };

        // Opening the module counts its recursion down by a level, and refuses a cycle that would never end.
        let levels_left = self.open_modules.enter(name, used.depth, module.depth)?;
        let node = self.unfolding(name, module, levels_left)?;
        self.open_modules.leave();
        Ok(node)
    }

    /// Finds or makes the node of the module that has just been opened.
    /// `levels_left` is how much deeper it may recurse, or `None` if it has no `depth`.
    fn unfolding(&mut self, name: &str, module: &Module, levels_left: Option<u32>) -> Checked<Arc<Node>> {
        // The node depends only on the module and on the levels that the open modules have left, so those are its key.
        let levels_by_module = self.open_modules.levels_left();
        let key = AssetKey::Unfolding { module: name.to_owned(), levels_left: levels_by_module }.hashed();
        if let Some(AssetData::Node(node)) = self.mesher.cache.get(&key) {
            return Ok(node);
        }
        if self.unfoldings >= MAX_UNFOLDINGS {
            return Err(Fault::new(format!("the modules use each other in more than {MAX_UNFOLDINGS} different ways")));
        }

        // Build the node. The assets that are used from the mark on become its dependencies. A fault lies in the
        // definition, at `module.NAME`, and its key is completed there so that the objects above add nothing to it.
        let mark = self.mesher.cache.mark();
        let node = self.definition(module, levels_left).under(name).under("module").map_err(Fault::completed)?;
        let dependencies = self.mesher.cache.take_used_since(mark);

        // Cache the node, so that every other use of the module at these levels shares it.
        let depends_on_gamma = dependencies.iter().any(|dependency| dependency.depends_on_gamma);
        let asset = Asset::new(key, AssetData::Node(node.clone()));
        self.mesher.cache.insert(Asset { dependencies, depends_on_gamma, ..asset });
        self.unfoldings += 1;
        Ok(node)
    }

    /// Builds a module's own object. If it has no levels left, it builds the module's `base` instead: the objects that
    /// end the recursion, as leaves end a tree.
    fn definition(&mut self, module: &Module, levels_left: Option<u32>) -> Checked<Arc<Node>> {
        // A mistake in a definition is held back until the module is used, which is here.
        if let Some(fault) = &module.fault {
            return Err(fault.clone());
        }
        if levels_left != Some(0) {
            return self.node(&module.object);
        }
        let children = self.nodes(&module.base).under("base")?;
        Ok(Node { kind: "base".into(), children, ..Node::default() }.finish()?)
    }
}

/// The set operation that a shape applies to its children, or `None` if it is not one of constructive solid geometry.
fn csg_operation(geometry: &Geometry) -> Option<Operation> {
    match geometry {
        Geometry::Union(_) => Some(Operation::Union),
        Geometry::Intersection(_) => Some(Operation::Intersection),
        Geometry::Difference(_) => Some(Operation::Difference),
        _ => None,
    }
}

/// The key `repeat`, with its steps multiplied into the one transform that takes each copy to the next.
fn repetition(repeat: &Repeat) -> Checked<Repetition> {
    Ok(Repetition { count: repeat.count, step: compose(&repeat.transform).under("transform")? })
}

/// The fault of a key, `material` or `module`, whose value is none of the names that are defined.
fn undefined<'a>(key: &str, name: &str, defined: impl Iterator<Item = &'a str>) -> Fault {
    Fault::new(format!("there is no {key} {}{}", quoted(name), did_you_mean(name, defined))).under(key)
}
