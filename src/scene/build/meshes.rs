//! The meshes of shapes and models, and the limit on their triangles.
//!
//! A scene of many large shapes may pass the limit only with the last of them. It should be refused at once, and not
//! after minutes of making the others. So the first pass over the objects is a *survey*: it makes shapes until there
//! are some millions of triangles, and from there on only counts them. Most scenes never get so far, and are then
//! complete. The others get a second pass, which makes what was put off.

use super::subdivision;
use crate::color::Gamma;
use crate::error::{Result, quoted};
use crate::scene::assets::{
    Asset, AssetData, AssetKey, ByAddress, CacheTransaction, HashedKey, Loaded, Model, Reading,
};
use crate::scene::fault::{Checked, Fault, Locate};
use crate::scene::geometry::{Geometry, ModelFile, StandardForm, Subdivision, Tessellate};
use crate::scene::node::Node;
use crate::scene::repertoire::Selection;
use crate::scene::size::Size;
use crate::scene::totals::check_triangles;
use glam::{DAffine3, DVec3};
use std::collections::HashSet;
use std::sync::Arc;

/// A survey makes shapes until the scene has this many triangles.
const SURVEYED_TRIANGLES: u64 = 4_000_000;

/// What a survey has counted and not made.
#[derive(Default)]
struct Survey {
    /// The cache keys of the shapes that were put off, so that each is counted only once.
    postponed: HashSet<Arc<HashedKey>>,
    /// The triangles that those shapes will have.
    triangles: u64,
}

/// Finds or makes meshes. Each of its methods returns a node that holds them and has no transform or material.
/// A node holds each mesh as a *part*, which is a mesh with a place for a material and a size.
pub(super) struct Mesher<'a> {
    /// The meshes and models that have been made or read already, by what they were made from.
    pub cache: CacheTransaction<'a>,
    /// The curve that decodes vertex colours.
    gamma: Gamma,
    /// This is `None` in the second pass.
    survey: Option<Survey>,
}

impl<'a> Mesher<'a> {
    /// A mesher that starts with a survey.
    pub fn new(cache: CacheTransaction<'a>, gamma: Gamma) -> Self {
        Self { cache, gamma, survey: Some(Survey::default()) }
    }

    /// Ends the survey. Returns whether it put anything off, so that the objects must be built again.
    pub fn end_survey(&mut self) -> bool {
        self.survey.take().is_some_and(|survey| !survey.postponed.is_empty())
    }

    /// The triangles of the scene so far, whether made or only counted.
    fn triangles(&self) -> u64 {
        self.cache.triangles() + self.survey.as_ref().map_or(0, |survey| survey.triangles)
    }

    /// The meshes of a shape that makes its own. `tessellator` is the shape inside `geometry`.
    ///
    /// Shapes that differ only in size share the mesh of one *standard form*, such as the sphere of radius 1, and scale
    /// it. A shape that has no such form is made just as it is given.
    pub fn shape(&mut self, geometry: &Geometry, tessellator: &dyn Tessellate) -> Checked<Arc<Node>> {
        let Some(StandardForm { geometry: standard, scale }) = StandardForm::of(geometry) else {
            return self.find_or_tessellate(geometry, tessellator);
        };
        let tessellator = standard.tessellator().expect("a shape's standard form is a shape of the same kind");
        let node = self.find_or_tessellate(&standard, tessellator)?;
        Ok(if scale == DVec3::ONE { node } else { self.resized(node, scale) })
    }

    /// A node that draws the very meshes of `standard`, at another size.
    fn resized(&mut self, standard: Arc<Node>, scale: DVec3) -> Arc<Node> {
        let key = AssetKey::Resized { standard: ByAddress(standard.clone()), scale }.hashed();
        if let Some(AssetData::Node(node)) = self.cache.get(&key) {
            return node;
        }

        // Copy the node. Each of its parts keeps its mesh, and gets a `Size`: the scale, with the scaled bounds.
        let mut node = Arc::unwrap_or_clone(standard);
        for part in &mut node.parts {
            part.size = Some(Arc::new(Size::new(&part.shape, scale)));
        }
        let node = Arc::new(node);
        self.cache.insert(Asset::new(key, AssetData::Node(node.clone())));
        node
    }

    /// The meshes of a shape just as it is given, from the cache or else by making them.
    fn find_or_tessellate(&mut self, geometry: &Geometry, tessellator: &dyn Tessellate) -> Checked<Arc<Node>> {
        // Look in the cache. The gamma is part of the key only if there are vertex colours for it to decode.
        let depends_on_gamma = tessellator.has_colors();
        let gamma = if depends_on_gamma { Some(self.gamma) } else { None };
        let key = AssetKey::Tessellation { geometry: Box::new(geometry.clone()), gamma }.hashed();
        if let Some(AssetData::Node(node)) = self.cache.get(&key) {
            return self.finished(node, tessellator.subdivision());
        }

        // An empty node stands in for a shape that the survey puts off.
        if self.postpones(&key, tessellator)? {
            return Ok(Node::default().finish()?);
        }

        // Make the meshes, and cache them as they are before any subdivision.
        let node = Node { parts: tessellator.parts(self.gamma)?, ..Node::default() }.finish()?;
        let triangles = subdivision::triangles_under(&node);
        self.cache.insert(Asset { triangles, depends_on_gamma, ..Asset::new(key, AssetData::Node(node.clone())) });
        self.finished(node, tessellator.subdivision())
    }

    /// Refuses a shape that would take the scene past the limit. Otherwise returns whether the survey puts it off.
    fn postpones(&mut self, key: &Arc<HashedKey>, tessellator: &dyn Tessellate) -> Checked<bool> {
        // A shape that was put off before has been counted already.
        if self.survey.as_ref().is_some_and(|survey| survey.postponed.contains(key)) {
            return Ok(true);
        }

        // A shape's cost is about how many triangles it will have, with the key to blame if they are too many. One that
        // foretells no cost is no larger than its description, and so is safe to make.
        let Some(cost) = tessellator.cost()? else {
            return Ok(false);
        };
        let total = self.triangles().saturating_add(cost.triangles);
        check_triangles(total).under(cost.key)?;

        // Past its budget, a survey only counts. The second pass puts nothing off.
        match &mut self.survey {
            Some(survey) if total > SURVEYED_TRIANGLES => {
                survey.postponed.insert(key.clone());
                survey.triangles += cost.triangles;
                Ok(true)
            }
            _ => Ok(false),
        }
    }

    /// The meshes of a model, with whatever hierarchy its file has, and in the way that its keys choose.
    pub fn model(&mut self, file: &ModelFile) -> Checked<Arc<Node>> {
        let Some(reading) = Reading::of(file) else {
            return Err(Fault::new("a model needs `file`"));
        };
        let model = self.read_model(&reading)?;
        let selection = model.repertoire.select(file)?;

        // A cached model may have had its vertex colours decoded by another gamma than the scene has. Those of any
        // other selection than the default are linear.
        let root = if selection != model.repertoire.default_selection() {
            self.selected(&model, selection).map_err(|error| error.at(quoted(&reading.name)))?
        } else if model.suits(self.gamma) {
            model.root.clone()
        } else {
            self.recolored(&model)
        };
        let root = self.finished(root, file.subdivision)?;

        // The object has a transform of its own, so one that turns or scales the model goes on a node under that.
        let transform = model.conventions.converted_from_own(file.up, file.unit);
        if transform == DAffine3::IDENTITY {
            return Ok(root);
        }
        let converted = Node { transform, kind: "model".into(), ..Arc::unwrap_or_clone(root) }.finish()?;
        Ok(Node { children: vec![converted], ..Node::default() }.finish()?)
    }

    /// The model that a reading gives, from the cache or else from the loader.
    fn read_model(&mut self, reading: &Reading) -> Checked<Model> {
        let key = AssetKey::Model(reading.clone()).hashed();
        if let Some(AssetData::Model(model)) = self.cache.get(&key) {
            return Ok(model);
        }

        // The source lists the files that were read, with any warnings about them.
        let Loaded { value: model, source } = self.cache.loader.model(reading, self.gamma)?;
        self.cache.insert(Asset {
            triangles: subdivision::triangles_under(&model.root),
            depends_on_gamma: model.depends_on_gamma(),
            source: Some(source),
            ..Asset::new(key, AssetData::Model(model.clone()))
        });
        Ok(model)
    }

    /// A model's root for another selection than its default, from the cache or else by assembling it.
    fn selected(&mut self, model: &Model, selection: Selection) -> Result<Arc<Node>> {
        let key = AssetKey::Selected { model: ByAddress(model.root.clone()), selection }.hashed();
        if let Some(AssetData::Node(root)) = self.cache.get(&key) {
            return Ok(root);
        }

        // The two roots share most of their meshes, so the cache's entry counts only the triangles that are gained.
        let root = model.assembled(selection)?;
        let triangles = subdivision::triangles_under(&root).saturating_sub(subdivision::triangles_under(&model.root));
        self.cache.insert(Asset { triangles, ..Asset::new(key, AssetData::Node(root.clone())) });
        Ok(root)
    }

    /// A model's root with its vertex colours decoded by the scene's gamma.
    fn recolored(&mut self, model: &Model) -> Arc<Node> {
        let key = AssetKey::Recolored { model: ByAddress(model.root.clone()), gamma: self.gamma }.hashed();
        if let Some(AssetData::Node(root)) = self.cache.get(&key) {
            return root;
        }
        let root = model.recolored(self.gamma);
        self.cache.insert(Asset::new(key, AssetData::Node(root.clone())));
        root
    }

    /// The last steps for any meshes: they are subdivided if they ask for it, and held to the limit.
    fn finished(&mut self, node: Arc<Node>, subdivision: Subdivision) -> Checked<Arc<Node>> {
        let node = if subdivision.steps > 0 { self.find_or_subdivide(node, subdivision)? } else { node };
        check_triangles(self.triangles())?;
        Ok(node)
    }

    /// A smoother copy of the meshes under `coarse`, from the cache or else by subdividing them. Each step multiplies
    /// the faces by about four, so the result is counted, and held to the limit, before it is made.
    fn find_or_subdivide(&mut self, coarse: Arc<Node>, subdivision: Subdivision) -> Checked<Arc<Node>> {
        let key = AssetKey::Subdivided { coarse: ByAddress(coarse.clone()), subdivision }.hashed();
        if let Some(AssetData::Node(smooth)) = self.cache.get(&key) {
            return Ok(smooth);
        }

        // The smooth meshes take the place of the coarse ones, which have been counted already.
        let before = subdivision::triangles_under(&coarse);
        let after = subdivision::triangles_after(&coarse, subdivision);
        let others = self.triangles() - before;
        check_triangles(others.saturating_add(after)).under("subdivide")?;

        // For the same reason, the cache's entry counts only the triangles that are gained.
        let smooth = subdivision::subdivide_hierarchy(&coarse, subdivision)?;
        let triangles = subdivision::triangles_under(&smooth).saturating_sub(before);
        self.cache.insert(Asset { triangles, ..Asset::new(key, AssetData::Node(smooth.clone())) });
        Ok(smooth)
    }
}
