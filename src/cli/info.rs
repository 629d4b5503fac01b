//! `rasterlab info`: what a file holds.

use super::arguments::Info;
use super::failure::Outcome;
use super::terminal::print;
use crate::error::{Error, printable};
use crate::math::Bounds;
use crate::mesh::Mesh;
use crate::scene::conventions::Unit;
use crate::scene::model_objects::ModelObject;
use crate::scene::repertoire::Clip;
use crate::scene::{FlatScene, Instance};
use crate::scene_file::Scene;
use crate::scene_file::value::short;
use glam::DVec3;
use serde::Serialize;
use std::collections::HashMap;
use std::fmt::Display;
use std::path::Path;

/// Two transforms stretch alike if their Gram matrices, scaled to a trace of 1, agree to this.
const STRETCH_PRECISION: f64 = 1e-9;

/// The facts about a scene. The names of the fields are those of the JSON. The ground, which is the floor that the
/// renderer can lay under a scene, counts for nothing in them.
#[derive(Serialize)]
struct Facts<'a> {
    file: String,
    // These four count every instance.
    triangles: u64,
    polygons: u64,
    lines: u64,
    points: u64,
    /// The different meshes, each counted once.
    meshes: usize,
    /// The copies of those meshes that are placed in the scene.
    instances: usize,
    materials: usize,
    /// The scene's own lights, without the default ones.
    lights: u64,
    /// The length of the animation, in seconds.
    duration: f64,
    /// The area of all the surfaces, in the scene's units squared.
    area: f64,
    bounds: Corners,
    /// What the scene's unit is called, if its models say what it is.
    unit: Option<String>,
    /// The length of that unit.
    meters_per_unit: Option<f64>,
    /// The direction that is up.
    up: DVec3,
    /// The name of each camera that an object or a model carries, if it has one, in the order of `camera.mounted`.
    cameras: Vec<Option<String>>,
    /// The model objects that have anything to choose.
    models: Vec<ModelFacts<'a>>,
    warnings: &'a [String],
}

/// What there is to choose in one model object. Each list is in the order of the numbers that its key takes.
#[derive(Serialize)]
struct ModelFacts<'a> {
    /// Where the object is in the scene, such as `object.0`.
    key: String,
    /// What the scene calls the model's file.
    file: &'a str,
    /// The clips, with their lengths.
    animations: &'a [Clip],
    /// The name of each of the model's scenes, if it has one.
    scenes: &'a [Option<String>],
    /// The name of each variant of its materials, if it has one.
    variants: &'a [Option<String>],
    /// If it is a point cloud, the properties that it can be coloured by.
    properties: &'a [String],
    /// If it is in an archive, the names of all the models there.
    entries: &'a [String],
    /// The name of the one of those that is shown.
    entry: Option<&'a String>,
    /// The number of the clip that plays, if there are any.
    animation: Option<usize>,
    /// The number of the scene that is shown, if there are any.
    scene: Option<usize>,
    /// The number of the variant that is shown, if one is.
    variant: Option<usize>,
}

impl<'a> ModelFacts<'a> {
    /// The facts about a model object, unless its file has nothing to list.
    fn of(object: &ModelObject<'a>) -> Option<Self> {
        let &ModelObject { ref key, file, repertoire, selection } = object;
        let has_clips = !repertoire.clips.is_empty();
        let has_scenes = !repertoire.scenes.is_empty();
        let has_others = !repertoire.properties.is_empty() || !repertoire.entries.is_empty();
        if !has_clips && !has_scenes && !has_others && repertoire.variants.is_empty() {
            return None;
        }
        Some(Self {
            key: key.to_string(),
            file,
            animations: &repertoire.clips,
            scenes: &repertoire.scenes,
            variants: &repertoire.variants,
            properties: &repertoire.properties,
            entries: &repertoire.entries,
            entry: repertoire.entries.get(repertoire.entry),
            animation: has_clips.then_some(selection.clip),
            scene: has_scenes.then_some(selection.scene),
            variant: selection.variant,
        })
    }

    /// Prints a row for each thing to choose, under one that names the object. A lone scene is no choice, and is left
    /// out. So is the whole model, if that is all that it has.
    fn print(&self) -> Outcome {
        let scenes = if self.scenes.len() > 1 { self.scenes } else { &[] };
        let has_others = !self.properties.is_empty() || !self.entries.is_empty();
        if self.animations.is_empty() && scenes.is_empty() && self.variants.is_empty() && !has_others {
            return Ok(());
        }

        print_row("model", printable(&format!("{}  {}", self.key, self.file)))?;
        for (number, Clip { name, duration }) in self.animations.iter().enumerate() {
            print_row("animation", format!("{}  {} s", numbered(number, name), readable(*duration)))?;
        }
        for entry in self.entries {
            let mark = if Some(entry) == self.entry { "  (shown)" } else { "" };
            print_row("entry", printable(entry) + mark)?;
        }
        if !self.properties.is_empty() {
            print_row("properties", printable(&self.properties.join(", ")))?;
        }
        print_names("scene", scenes)?;
        print_names("variant", self.variants)
    }
}

/// The two opposite corners of a box that is aligned with the axes of the world.
#[derive(Serialize)]
struct Corners {
    min: DVec3,
    max: DVec3,
}

/// Opens the file, and prints the facts about it as text or as JSON.
pub(super) fn run(arguments: &Info) -> Outcome {
    let scene = arguments.input.open()?;
    let flat = scene.flatten(arguments.input.look.seconds())?;
    let facts = Facts::of(&arguments.input.file, &scene, &flat);
    if arguments.json { print(serde_json::to_string_pretty(&facts).map_err(Error::new)?) } else { facts.print() }
}

impl<'a> Facts<'a> {
    /// Counts and measures the scene that was read from `file`. `flat` is that scene at one moment. A ground that the
    /// renderer adds is not counted, since it is no part of the file.
    fn of(file: &Path, scene: &'a Scene, flat: &FlatScene) -> Self {
        let total = |count: fn(&Mesh) -> usize| -> u64 {
            flat.objects().map(|instance| count(&flat.shape(instance).mesh) as u64).sum()
        };
        // An instance is one placing of a mesh. The objects are all the instances but the ground, which has a mesh and
        // a material of its own.
        let instances = flat.objects().count();
        let grounds = flat.instances.len() - instances;

        // Beside the scene's own lights are those that objects carry, which the root of the scene graph has counted.
        let carried_lights = scene.world.root.totals.lights;

        // An empty scene has no bounds, and is reported as a point at the origin.
        let bounds = exact_bounds(flat);
        let Bounds { min, max } = if bounds.is_empty() { Bounds::around([DVec3::ZERO]) } else { bounds };
        Self {
            file: file.to_string_lossy().into_owned(),
            triangles: flat.triangles(),
            polygons: total(|mesh| mesh.faces.len()),
            lines: total(|mesh| mesh.lines.len()),
            points: total(|mesh| mesh.points.len()),
            meshes: flat.shapes.len() - grounds,
            instances,
            materials: flat.materials.len() - grounds,
            lights: scene.world.lights.len() as u64 + carried_lights,
            duration: scene.duration(),
            area: area(flat),
            bounds: Corners { min, max },
            unit: scene.world.unit().map(|unit| unit.to_string()),
            meters_per_unit: scene.world.unit().map(Unit::meters),
            up: flat.up,
            cameras: flat.camera_names.iter().map(|name| name.as_deref().map(String::from)).collect(),
            models: scene.world.model_objects().iter().filter_map(ModelFacts::of).collect(),
            warnings: scene.warnings(),
        }
    }

    /// Prints the facts for a person. The warnings have been printed already.
    fn print(&self) -> Outcome {
        print(printable(&self.file))?;

        // What there is none of is left out, but for the two figures that every model has.
        print_row("triangles", self.triangles)?;
        let if_any = [
            ("polygons", self.polygons as f64),
            ("lines", self.lines as f64),
            ("points", self.points as f64),
            ("meshes", self.meshes as f64),
            ("instances", self.instances as f64),
            ("materials", self.materials as f64),
            ("lights", self.lights as f64),
            ("duration", self.duration),
        ];
        for (name, number) in if_any {
            if number != 0.0 {
                print_row(name, readable(number))?;
            }
        }
        print_row("area", readable(self.area))?;

        // Coordinates get seven digits of the size, however far from the origin they are. A size from 10ⁿ up to 10ⁿ⁺¹
        // has n + 1 digits before the point, which leaves 6 − n after it. A size of 0 gets the most, which is 16.
        let Corners { min, max } = self.bounds;
        let size = max - min;
        let decimals = (6.0 - size.max_element().log10().floor()).clamp(0.0, 16.0) as usize;
        for (name, vector) in [("min", min), ("max", max), ("size", size)] {
            print_row(name, vector.to_array().map(|number| rounded(number, decimals).to_string()).join("  "))?;
        }
        if let Some(unit) = &self.unit {
            print_row("unit", unit.trim_start_matches("× "))?;
        }

        // Last comes what there is to choose.
        print_names("camera", &self.cameras)?;
        for model in &self.models {
            model.print()?;
        }
        Ok(())
    }
}

/// Prints a row for each of some things of one `kind`, with its number and any name.
fn print_names(kind: &str, names: &[Option<String>]) -> Outcome {
    for (number, name) in names.iter().enumerate() {
        print_row(kind, numbered(number, name))?;
    }
    Ok(())
}

/// A thing's number, followed by its name if it has one.
fn numbered(number: usize, name: &Option<String>) -> String {
    match name {
        Some(name) => format!("{number}  {}", printable(name)),
        None => number.to_string(),
    }
}

/// Prints a name and a value, in two columns.
fn print_row(name: &str, value: impl Display) -> Outcome {
    print(format!("  {name:<11}{value}"))
}

/// A whole number as it is, and any other with about seven digits.
fn readable(number: f64) -> f64 {
    if number.fract() == 0.0 { number } else { short(number) }
}

/// The number that prints with at most so many decimals, and never as −0.
fn rounded(number: f64, decimals: usize) -> f64 {
    // Adding 0 turns −0 into 0, and changes nothing else.
    format!("{number:.decimals$}").parse().unwrap_or(number) + 0.0
}

/// The box round the vertices themselves, in the world. It is empty if there are no objects. The scene's own bounds can
/// be larger, since they are made by turning each mesh's box with its instance.
fn exact_bounds(flat: &FlatScene) -> Bounds {
    // With the outermost first, most of the rest are seen to lie inside without a look at their vertices.
    let mut instances: Vec<&Instance> = flat.objects().collect();
    instances.sort_by_cached_key(|instance| {
        let own = flat.bounds_of(instance);
        // This is how near the instance's box comes to any side of the scene's.
        let clearance = (own.min - flat.bounds.min).min(flat.bounds.max - own.max).min_element();
        // Numbers that are not negative are in the same order as their bits.
        clearance.max(0.0).to_bits()
    });

    // Grow the box by the vertices of each instance whose own box is not yet inside it.
    let mut bounds = Bounds::EMPTY;
    for instance in instances {
        let may_reach_out = bounds.union(flat.bounds_of(instance)) != bounds;
        if may_reach_out {
            let positions = flat.shape(instance).mesh.positions.iter();
            let in_world = positions.map(|position| instance.world_from_model.transform_point3(position.as_dvec3()));
            bounds = bounds.union(Bounds::around(in_world));
        }
    }
    bounds
}

/// A shape, and how a transform stretches it, apart from any rotation and any uniform scale.
#[derive(PartialEq, Eq, Hash)]
struct Stretch {
    /// The index of the shape among the scene's.
    shape: u32,
    /// The Gram matrix, divided by its trace and rounded to whole multiples of [`STRETCH_PRECISION`].
    gram: [i64; 9],
}

/// The area of all the objects.
///
/// A transform M changes lengths, and so areas, only through its Gram matrix MᵀM. Instances whose Gram matrices are
/// multiples of each other have areas in that same ratio, so only the first of them need be measured.
fn area(flat: &FlatScene) -> f64 {
    let mut area_per_trace: HashMap<Stretch, f64> = HashMap::new();
    let mut total = 0.0;
    for instance in flat.objects() {
        let matrix = instance.world_from_model.matrix3;
        let gram = matrix.transpose() * matrix;
        let trace = gram.x_axis.x + gram.y_axis.y + gram.z_axis.z;

        // A uniform scale by s multiplies both the trace and the area by s², so the area over the trace is the same for
        // all instances with one stretch. The least positive divisor keeps a scale of 0 from giving 0/0.
        let gram = gram.to_cols_array().map(|entry| (entry / trace / STRETCH_PRECISION).round() as i64);
        let measure = || flat.shape(instance).area(&matrix) / trace.max(f64::MIN_POSITIVE);
        total += trace * *area_per_trace.entry(Stretch { shape: instance.shape, gram }).or_insert_with(measure);
    }
    total
}
