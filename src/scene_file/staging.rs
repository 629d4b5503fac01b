//! The scene that is made up to show *bare models*: files that are opened by themselves, with no scene file.
//!
//! It is written as the text of a scene file, so the user can change any of it by its key, and save it. What it should
//! say depends on the models, and so it is settled in steps, with the scene loaded after each. The meshes are read only
//! the first time.
//!
//! 1. [`Staging::new`] only names the files.
//! 2. [`Staging::arrange`] goes by what each file says of itself: it stands them up, and brings them to one unit.
//! 3. [`Staging::frame`] goes by the scene that this makes: it chooses the light, and mends a poor first view.
//!
//! Whatever the user has set is left out of it.

use super::change::Change;
use super::document::Document;
use super::paths;
use crate::error::{Error, Result, counted};
use crate::scene::assets::Model;
use crate::scene::camera::Subject;
use crate::scene::conventions::{Axis, NamedUnit};
use crate::scene::geometry::Geometry;
use crate::scene::repertoire::{HEIGHT, property_name};
use crate::scene::sight::shows_little;
use crate::scene::strays::find_strays;
use crate::scene::{FlatScene, Key, Node, Part, World};
use glam::{DVec3, Vec3};
use std::path::PathBuf;

/// The gradient behind the models.
const BACKGROUND: &str = "background = \"#1d2026\"\nbackground_top = \"#434a56\"\n";
/// The tone mapping for a model whose materials are physically based.
const NEUTRAL_LOOK: &str = "overflow = \"neutral\"\n";
/// The light for such a model. The studio lights every side, so there is no need for ambient light.
const STUDIO: &str = "ambient = 0\nenvironment = { studio = true, visible = false }\n";
/// The files of an assembly that have no colours of their own take these in turn, so that they can be told apart.
const PART_COLORS: [&str; 6] = ["#cbcdd1", "#e0a458", "#6fa8dc", "#8fc07f", "#d98585", "#b19cd9"];
/// Where the points of a cloud are far apart, they grow to this many pixels.
const LARGEST_POINTS: i64 = 8;
/// The keys by which a user chooses where the picture is taken from.
const VIEWPOINT_KEYS: [&str; 4] = ["camera.eye", "camera.view", "camera.mounted", "camera.fit"];

/// What the made-up scene says.
pub(super) struct Staging<'a> {
    /// The models' files. There is at least one.
    paths: &'a [PathBuf],
    /// The changes that the user makes to the scene.
    changes: &'a [Change],
    /// For each model, the lines of its object other than `shape` and `file`.
    object_keys: Vec<String>,
    /// Whether the studio lights it, and not the three default lights, which suit Phong materials.
    is_in_studio: bool,
    /// How many of the models are point clouds.
    cloud_count: usize,
    up: DVec3,
    /// Whether a camera that a model carries is passed over.
    is_fitted: bool,
    /// What is framed, if that is not everything.
    subject: Option<Subject>,
    /// The warnings about what has been assumed or mended.
    notes: Vec<String>,
}

impl<'a> Staging<'a> {
    /// The plainest scene that shows some models.
    pub fn new(paths: &'a [PathBuf], changes: &'a [Change]) -> Self {
        Self {
            paths,
            changes,
            object_keys: vec![String::new(); paths.len()],
            is_in_studio: false,
            cloud_count: 0,
            up: DVec3::Y,
            is_fitted: false,
            subject: None,
            notes: Vec::new(),
        }
    }

    /// Whether the user has set or removed a key, or anything in it or round it.
    fn is_set(&self, key: &str) -> bool {
        self.changes.iter().any(|change| change.normalized().key.overlaps(&Key::of(key)))
    }

    /// Settles what the files themselves say. `world` is that of the plainest scene.
    pub fn arrange(&mut self, world: &World) {
        // The user may have removed an object, or made another shape of it. The models are then left as they are.
        let models: Option<Vec<&Model>> = (0..self.paths.len()).map(|index| model_at(world, index)).collect();
        let Some(models) = models else { return };
        self.is_in_studio = models.iter().any(|model| model.conventions.is_physically_based);

        self.agree_on_up(&models);
        self.agree_on_unit(&models);
        if models.len() > 1 {
            self.tell_parts_apart(&models);
        }
        self.cloud_count = models.iter().filter(|model| is_cloud(model)).count();
        match first_coloring(world) {
            Some(property) => self.color_other_clouds(&models, property),
            None => self.color_bare_clouds(&models, world.camera.up),
        }
    }

    /// Takes the up axis of the first file that has one, and converts those that state another. A format that neither
    /// states one nor has a custom of its own counts as having y.
    fn agree_on_up(&mut self, models: &[&Model]) {
        let mut conventions = models.iter().map(|model| model.conventions);
        self.up = conventions.find(|own| own.states_up || own.up != DVec3::Y).map_or(DVec3::Y, |leader| leader.up);
        if models.iter().all(|model| !model.conventions.states_up || model.conventions.up == self.up) {
            return;
        }

        let axis = Axis::nearest(self.up);
        self.up = axis.direction();
        for (keys, model) in self.object_keys.iter_mut().zip(models) {
            if model.conventions.states_up {
                *keys += &line("up", axis.name());
            }
        }
    }

    /// Takes the unit of the first file that has one, and converts those that have another.
    fn agree_on_unit(&mut self, models: &[&Model]) {
        let Some(mut unit) = models.iter().find_map(|model| model.conventions.unit) else { return };
        if models.iter().any(|model| model.conventions.unit.is_some_and(|own| own != unit)) {
            let named = unit.named().unwrap_or(NamedUnit::Meter);
            unit = named.unit();
            for (keys, model) in self.object_keys.iter_mut().zip(models) {
                if model.conventions.unit.is_some() {
                    *keys += &line("unit", named.name());
                }
            }
        }

        // A file that says nothing is taken to fit already. Parts for printing are nearly always in millimetres, so
        // among those that needs no warning.
        if unit.named() != Some(NamedUnit::Millimeter)
            && let Some(index) = models.iter().position(|model| model.conventions.unit.is_none())
        {
            let warning = format!("it has no unit, and is taken to be in that of the assembly, which is {unit}");
            self.notes.push(Error::new(warning).in_file(&self.paths[index]).to_string());
        }
    }

    /// Colours the other clouds by the property that the user has chosen for the first, if they have it.
    fn color_other_clouds(&mut self, models: &[&Model], property: &str) {
        for (keys, model) in self.object_keys.iter_mut().zip(models).skip(1) {
            if model.repertoire.properties.contains(&property_name(property)) {
                *keys += &line("color_by", property);
            }
        }
    }

    /// Colours by height each cloud that has neither colours nor normals. Several such are most likely tiles of one
    /// survey, and so they share a scale.
    fn color_bare_clouds(&mut self, models: &[&Model], camera_up: DVec3) {
        // If the user says which axis is up, the height is along that.
        let chosen_axis = if self.is_set("camera.up") { Some(Axis::nearest(camera_up)) } else { None };
        let property = chosen_axis.map_or(HEIGHT.into(), Axis::name);

        let mut bare = Vec::new();
        let mut lowest = f64::INFINITY;
        let mut highest = f64::NEG_INFINITY;
        for (index, model) in models.iter().enumerate().filter(|(_, model)| is_cloud(model)) {
            let mesh = &model.root.parts[0].shape.mesh;
            let is_chosen = |key: &str| self.is_set(&format!("object.{index}.{key}"));
            let has_look =
                ["color_by", "color", "material"].into_iter().any(is_chosen) || self.is_set("material.default");
            if mesh.colors.is_empty() && mesh.normals.iter().all(|&normal| normal == Vec3::ZERO) && !has_look {
                bare.push(index);
                let bounds = mesh.bounds();
                let up = chosen_axis.map_or(model.conventions.up, Axis::direction);
                lowest = lowest.min((mesh.origin + bounds.min).dot(up));
                highest = highest.max((mesh.origin + bounds.max).dot(up));
            }
        }

        for &index in &bare {
            self.object_keys[index] += &line("color_by", &property);
            if bare.len() > 1 && lowest < highest {
                self.object_keys[index] += &format!("color_range = [{lowest:?}, {highest:?}]\n");
            }
        }
    }

    /// Names each model of an assembly after its file, and gives a colour to each that has none.
    fn tell_parts_apart(&mut self, models: &[&Model]) {
        let mut colors = PART_COLORS.into_iter().cycle();
        for (index, model) in models.iter().enumerate() {
            let stem = self.paths[index].file_stem().unwrap_or_default().to_string_lossy();
            self.object_keys[index] += &line("name", &*stem);

            let has_material = self.is_set(&format!("object.{index}.material")) || self.is_set("material.default");
            if is_plain_solid(&model.root) && !has_material {
                self.object_keys[index] += &line("color", colors.next().unwrap_or_default());
            }
        }
    }

    /// Settles what depends on the scene as it is drawn. `flat` is the arranged `world` at its start.
    pub fn frame(&mut self, world: &World, flat: &FlatScene) {
        self.is_in_studio |= flat.materials.iter().any(|material| material.is_metallic_roughness());

        // A camera that moves may well come to the model later.
        let has_own_camera = !flat.camera_names.is_empty() && !VIEWPOINT_KEYS.iter().any(|key| self.is_set(key));
        let shows_little_later =
            || FlatScene::new(world, world.duration() / 2.0).is_ok_and(|later| shows_little(&later));
        if has_own_camera && shows_little(flat) && (!world.moves() || shows_little_later()) {
            self.is_fitted = true;
            self.note(
                "its own camera shows little or none of it, so the view is fitted; `camera.mounted=0` keeps that",
            );
        }

        // What moves is framed over its whole animation, and has no one place to stray from.
        if !world.moves()
            && !self.is_set("camera.subject")
            && let Some(strays) = find_strays(flat)
        {
            self.subject = Some(strays.rest);
            let strays = counted(strays.count, "stray point");
            self.note(&format!("the fitted view leaves out {strays} far from the rest"));
        }
    }

    /// Adds a warning about the first model.
    fn note(&mut self, warning: &str) {
        self.notes.push(Error::new(warning).in_file(&self.paths[0]).to_string());
    }

    /// The scene, as far as it has been settled.
    pub fn document(&self) -> Result<Document> {
        let mut text = format!("version = 1\n\n[render]\n{}", self.render_keys());
        let camera_keys = self.camera_keys();
        if !camera_keys.is_empty() {
            text += &format!("\n[camera]\n{camera_keys}");
        }
        for (path, keys) in self.paths.iter().zip(&self.object_keys) {
            let file = line("file", paths::name_from(&self.paths[0], path));
            text += &format!("\n[[object]]\nshape = \"model\"\n{file}{keys}");
        }
        Document::of_models(self.paths, text, self.notes.clone())
    }

    /// The lines of the table `[render]`.
    fn render_keys(&self) -> String {
        // Ambient occlusion needs faces. Whoever gives the size of points means just that size.
        let mut keys = String::new();
        if self.cloud_count < self.paths.len() {
            keys += &line("ambient_occlusion", true);
        }
        if self.cloud_count > 0 {
            keys += &line("eye_dome", true);
            if !self.is_set("render.point_size") {
                keys += &line("adaptive_points", true);
                keys += &line("point_size", LARGEST_POINTS);
            }
        }

        // Whoever asks for a background means all of it, and not just the bottom of a gradient.
        if !self.changes.iter().any(|change| change.key == Key::of("render.background")) {
            keys += BACKGROUND;
        }

        // Likewise, an environment that is asked for takes the studio's place, and is seen.
        if self.is_in_studio {
            keys += NEUTRAL_LOOK;
            if !self.changes.iter().any(chooses_environment) {
                keys += STUDIO;
            }
        }
        keys
    }

    /// The lines of the table `[camera]`.
    fn camera_keys(&self) -> String {
        let vector = |vector: DVec3| format!("[{}, {}, {}]", vector.x + 0.0, vector.y + 0.0, vector.z + 0.0);
        let mut keys = String::new();
        if self.up != DVec3::Y {
            keys += &format!("up = {}\n", vector(self.up));
        }
        if self.is_fitted {
            keys += &line("fit", true);
        }
        if let Some(Subject { min, max, radius: Some(radius) }) = self.subject {
            keys += &format!("subject = {{ min = {}, max = {}, radius = {radius} }}\n", vector(min), vector(max));
        }
        keys
    }
}

/// A line that gives a key a value. Passing that through a TOML value quotes and escapes it.
fn line(key: &str, value: impl Into<toml_edit::Value>) -> String {
    format!("{key} = {}\n", value.into())
}

/// The model of the object with this index at the top of a world, if that is one.
fn model_at(world: &World, index: usize) -> Option<&Model> {
    match &world.objects.get(index)?.object.geometry {
        Geometry::Model(keys) => world.model(keys),
        _ => None,
    }
}

/// The property by which the first object of a world is coloured, if any.
fn first_coloring(world: &World) -> Option<&str> {
    match &world.objects.first()?.object.geometry {
        Geometry::Model(keys) => keys.color_by.as_deref(),
        _ => None,
    }
}

fn is_cloud(model: &Model) -> bool {
    !model.repertoire.properties.is_empty()
}

/// Whether a model is only faces, with no hierarchy, no material and no colours.
fn is_plain_solid(root: &Node) -> bool {
    let is_plain = |part: &Part| part.has_faces() && part.material.is_none() && part.shape.mesh.colors.is_empty();
    root.children.is_empty() && root.parts.iter().all(is_plain)
}

/// Whether a change says what the environment is, and not only how bright it is, how it is turned or whether it is
/// seen.
fn chooses_environment(change: &Change) -> bool {
    match &change.key.steps[..] {
        [render, environment, rest @ ..] if render == "render" && environment == "environment" => {
            rest.first().is_none_or(|key| !matches!(key.as_str(), "intensity" | "rotate" | "visible" | "studio"))
        }
        _ => false,
    }
}
