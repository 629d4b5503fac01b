//! From the items of the build to a hierarchy. Each use of an object becomes a node.

use super::mesh::{MeshReader, Printing};
use super::package::Package;
use super::part::{ModelPart, Reference};
use super::slicer::{ObjectSettings, Project, Settings};
use crate::error::{Result, counted, ensure, fail};
use crate::formats::archive::Folder;
use crate::formats::files::Files;
use crate::formats::hierarchy::{Contents, ImportedMesh, ImportedNode};
use crate::limits::MAX_NESTING;
use crate::scene::assets::Model;
use crate::scene::conventions::Conventions;
use glam::DVec3;
use std::collections::HashMap;
use std::path::Path;

/// Reads the package at `path`. Faces that meet at more than `crease` degrees keep a sharp edge.
pub(in crate::formats) fn read(folder: &Folder, path: &Path, crease: f64, files: &mut Files) -> Result<Model> {
    let mut package = Package { folder, files, pictures: HashMap::new() };
    let main_name = plain_name(&package.main_part()?);
    let main = ModelPart::read(&main_name, &mut package)?;
    let project = Project::read(&mut package);
    let items = main.items.clone();
    let conventions = Conventions::stated(DVec3::Z, Some(main.unit.unit()));
    ensure!(
        !items.is_empty(),
        "its build has no items; if it has been sliced, open the project that it was sliced from"
    );

    let mut reader = PackageReader {
        package,
        project: &project,
        parts: HashMap::from([(main_name.clone(), main)]),
        main_name: &main_name,
        crease,
        contents: Contents::default(),
        built: HashMap::new(),
        helpers: 0,
        mixed_triangles: 0,
    };
    let mut top = Vec::new();
    for item in &items {
        top.extend(reader.add_use(item, &main_name, &Settings::default(), 0)?);
    }

    let PackageReader { mut contents, helpers, mixed_triangles, .. } = reader;
    if helpers > 0 {
        files.warn(
            path,
            format!(
                "modifiers, support blockers and negative parts are hidden, and cut no holes: {}",
                counted(helpers, "part")
            ),
        );
    }
    if mixed_triangles > 0 {
        let triangles = counted(mixed_triangles, "triangle");
        files.warn(path, format!("a triangle that is painted in several colours gets the chief one: {triangles}"));
    }
    contents.scenes.push(top);
    contents.into_model(Vec::new(), conventions, path, files)
}

/// A part's name without the slash that it may start with.
fn plain_name(name: &str) -> String {
    name.trim_start_matches('/').to_owned()
}

/// An object as it is printed with one filament.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Printed {
    /// The name of its part.
    part: String,
    id: u32,
    filament: u8,
}

/// What every use of an object has.
#[derive(Clone, Default)]
struct Built {
    name: Option<String>,
    /// The index of its mesh, if it has one.
    mesh: Option<usize>,
    /// The index of the node of each component.
    children: Vec<usize>,
}

/// The reading of all the objects that the build uses.
struct PackageReader<'a> {
    package: Package<'a>,
    project: &'a Project,
    /// The parts that have been read, by their names.
    parts: HashMap<String, ModelPart>,
    main_name: &'a str,
    crease: f64,
    contents: Contents,
    /// Each object is made once, however often it is used. It is `None` if it is a helper.
    built: HashMap<Printed, Option<Built>>,
    /// How many helpers have been hidden.
    helpers: usize,
    /// How many triangles are painted with more than one filament.
    mixed_triangles: usize,
}

impl<'a> PackageReader<'a> {
    /// Adds a node for a reference that is in the part `owner`, under `depth` others, and has these settings. Returns
    /// the node's index, unless it is hidden.
    fn add_use(&mut self, reference: &Reference, owner: &str, given: &Settings, depth: usize) -> Result<Option<usize>> {
        ensure!(depth < MAX_NESTING, "the components form a cycle, or are nested more than {MAX_NESTING} deep");
        if given.is_helper {
            self.helpers += 1;
            return Ok(None);
        }

        let part = plain_name(reference.part.as_deref().unwrap_or(owner));
        let printed = Printed { part, id: reference.object, filament: given.filament };
        if !self.built.contains_key(&printed) {
            let built = self.build_object(&printed, depth)?;
            self.built.insert(printed.clone(), built);
        }
        let Some(Built { name, mesh, children }) = self.built[&printed].clone() else {
            return Ok(None);
        };

        let name = given.name.clone().or(name);
        let node = ImportedNode { name, transform: reference.transform, mesh, children, ..ImportedNode::default() };
        Ok(Some(self.contents.add_node(node)))
    }

    /// Makes the mesh and the components of an object, unless it is a helper.
    fn build_object(&mut self, printed: &Printed, depth: usize) -> Result<Option<Built>> {
        let Printed { part, id, .. } = printed;
        if !self.parts.contains_key(part) {
            self.parts.insert(part.clone(), ModelPart::read(part, &mut self.package)?);
        }
        let Some(object) = self.parts[part].objects.get(id) else {
            fail!("{part} has no object {id}");
        };
        if object.is_helper {
            self.helpers += 1;
            return Ok(None);
        }

        // A project has settings only for the objects of the main part.
        let no_settings = ObjectSettings::default();
        let project: &'a Project = self.project;
        let settings = if part == self.main_name { project.objects.get(id) } else { None }.unwrap_or(&no_settings);
        let filament = settings.own.filament_or(printed.filament);
        let mut built = Built { name: settings.own.name.clone().or(object.name.clone()), ..Built::default() };

        for component in object.components.clone() {
            let own = settings.components.get(&component.object).cloned().unwrap_or_default();
            let given = Settings { filament: own.filament_or(filament), ..own };
            built.children.extend(self.add_use(&component, part, &given, depth + 1)?);
        }

        let printing = Printing { project, volumes: &settings.volumes, filament };
        built.mesh = self.add_mesh(printed, &printing).map_err(|error| error.at(format!("object {id}")))?;
        Ok(Some(built))
    }

    /// Adds the mesh of an object that is known to be there, and returns its index if it has one.
    fn add_mesh(&mut self, printed: &Printed, printing: &Printing) -> Result<Option<usize>> {
        let ModelPart { objects, properties, .. } = self.parts.get_mut(&printed.part).expect("the part has been read");
        let object = &objects[&printed.id];
        if object.triangles.is_empty() && object.beams.is_empty() {
            return Ok(None);
        }
        self.helpers += printing.volumes.iter().filter(|volume| volume.settings.is_helper).count();
        self.mixed_triangles += object.triangles.iter().filter(|triangle| triangle.paint.is_mixed).count();

        let polygons = MeshReader::read(object, properties, printing, &mut self.package)?;
        let primitives = polygons.into_rigid_primitives(self.crease)?;
        self.contents.add_mesh(ImportedMesh { primitives, ..ImportedMesh::default() }).map(Some)
    }
}
