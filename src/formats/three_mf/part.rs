//! A *model part*: one XML file of a package, with its objects and its properties.

use super::package::Package;
use super::paint::Paint;
use super::properties::Properties;
use crate::error::{Result, ensure, fail, quoted};
use crate::formats::values::check_position;
use crate::formats::xml::{self, Element, Reader, Tag};
use crate::scene::conventions::NamedUnit;
use glam::{DAffine3, DVec3};
use std::collections::HashMap;

/// The ends of the names under which Cura notes that a mesh only changes the settings of what it overlaps.
const CURA_HELPERS: [&str; 3] = [":anti_overhang_mesh", ":infill_mesh", ":cutting_mesh"];

/// A piece of the namespace of each extension that is read.
const KNOWN_EXTENSIONS: [&str; 3] = ["/material/", "/production/", "/beamlattice/"];

/// What a part holds.
pub(super) struct ModelPart {
    pub unit: NamedUnit,
    pub properties: Properties,
    /// The objects, by their ids.
    pub objects: HashMap<u32, Object>,
    /// The objects that are to be built.
    pub items: Vec<Reference>,
}

/// An object. It has either a mesh or components.
#[derive(Default)]
pub(super) struct Object {
    pub name: Option<String>,
    /// The id of the group of properties for the triangles that name none.
    pub group: Option<u32>,
    /// The entry of that group for them.
    pub entry: u32,
    /// Whether it is there only to guide a slicer, and is not printed.
    pub is_helper: bool,
    pub positions: Vec<DVec3>,
    pub triangles: Vec<Triangle>,
    /// The two vertices of each strut of a lattice.
    pub beams: Vec<[u32; 2]>,
    pub components: Vec<Reference>,
}

/// One triangle of a mesh.
#[derive(Default)]
pub(super) struct Triangle {
    /// The index of the vertex at each corner. They have not been checked.
    pub vertices: [u32; 3],
    /// The id of its group of properties, if it has its own.
    pub group: Option<u32>,
    /// The entry of that group at each corner. The first serves for any that is left out.
    pub entries: [Option<u32>; 3],
    pub paint: Paint,
}

/// A use of an object, as a component of another or as an item of the build.
#[derive(Clone)]
pub(super) struct Reference {
    /// The name of the part that has the object, unless it is this one.
    pub part: Option<String>,
    /// The object's id there.
    pub object: u32,
    pub transform: DAffine3,
}

impl ModelPart {
    /// Reads the part that has some name.
    pub fn read(name: &str, package: &mut Package) -> Result<Self> {
        let text = package.text(name)?;
        let mut reader = PartReader { xml: Reader::new(&text), warnings: Vec::new() };
        let part = reader.read_model().map_err(|error| reader.xml.locate(error).in_file(&package.path_of(name)))?;
        for warning in reader.warnings {
            package.warn(name, warning);
        }
        Ok(part)
    }
}

/// The reading of one part. Each method reads the element whose tag it is given.
struct PartReader<'a> {
    xml: Reader<'a>,
    warnings: Vec<String>,
}

impl PartReader<'_> {
    fn read_model(&mut self) -> Result<ModelPart> {
        let model = self.xml.root()?;
        ensure!(model.name() == "model", "it should start with the element `model`");
        let mut part = ModelPart {
            unit: NamedUnit::Millimeter,
            properties: Properties::default(),
            objects: HashMap::new(),
            items: Vec::new(),
        };
        let mut attributes = HashMap::new();
        model.for_each_attribute(|name, value| {
            attributes.insert(name.to_owned(), value.to_owned());
            Ok(())
        })?;
        if let Some(unit) = attributes.get("unit") {
            part.unit = read_unit(unit)?;
        }

        // An extension is required by its prefix, which another attribute ties to its namespace.
        for prefix in attributes.get("requiredextensions").map_or("", String::as_str).split_whitespace() {
            let namespace = attributes.get(prefix).map_or(prefix, String::as_str);
            if !KNOWN_EXTENSIONS.iter().any(|known| namespace.contains(known)) {
                self.warnings.push(format!("it needs the extension {}, which is not read", quoted(prefix)));
            }
        }

        while let Some(child) = self.xml.next_child(&model)? {
            match child.name() {
                "resources" => self.read_resources(&child, &mut part)?,
                "build" => part.items = self.read_list(&child, read_reference)?,
                _ => {}
            }
        }
        Ok(part)
    }

    fn read_resources(&mut self, tag: &Tag, part: &mut ModelPart) -> Result<()> {
        while let Some(resource) = self.xml.next_child(tag)? {
            if resource.name() == "object" {
                let (id, object) = self.read_object(&resource)?;
                part.objects.insert(id, object);
            } else {
                let warning = part.properties.add(&Element::read(&resource, &mut self.xml)?)?;
                self.warnings.extend(warning);
            }
        }
        Ok(())
    }

    /// Returns an object's id, and the object.
    fn read_object(&mut self, tag: &Tag) -> Result<(u32, Object)> {
        let mut id = None;
        let mut object = Object::default();
        tag.for_each_attribute(|name, value| {
            match name {
                "id" => id = Some(xml::index(value)?),
                "name" if !value.is_empty() => object.name = Some(value.into()),
                "pid" => object.group = Some(xml::index(value)?),
                "pindex" => object.entry = xml::index(value)?,
                _ => {}
            }
            Ok(())
        })?;
        let Some(id) = id else {
            fail!("an object lacks its `id`");
        };

        while let Some(child) = self.xml.next_child(tag)? {
            match child.name() {
                "mesh" => self.read_mesh(&child, &mut object)?,
                "components" => object.components = self.read_list(&child, read_reference)?,
                "metadatagroup" => object.is_helper = marks_helper(&Element::read(&child, &mut self.xml)?),
                other => self.warnings.push(format!("an object's {} is left out", quoted(other))),
            }
        }
        Ok((id, object))
    }

    fn read_mesh(&mut self, tag: &Tag, object: &mut Object) -> Result<()> {
        while let Some(list) = self.xml.next_child(tag)? {
            match list.name() {
                "vertices" => object.positions = self.read_list(&list, read_vertex)?,
                "triangles" => object.triangles = self.read_list(&list, read_triangle)?,
                "beamlattice" => object.beams = self.read_lattice(&list)?,
                // These only name some of the triangles.
                "trianglesets" => {}
                other => self.warnings.push(format!("a mesh's {} is left out", quoted(other))),
            }
        }
        Ok(())
    }

    /// Returns the two vertices of each beam.
    fn read_lattice(&mut self, tag: &Tag) -> Result<Vec<[u32; 2]>> {
        self.warnings.push("the beams of a lattice are drawn as lines, with no thickness".into());
        let mut beams = Vec::new();
        while let Some(list) = self.xml.next_child(tag)? {
            if list.name() == "beams" {
                beams = self.read_list(&list, read_beam)?;
            }
        }
        Ok(beams)
    }

    /// Reads each child of an element from its tag alone.
    fn read_list<T>(&mut self, tag: &Tag, read: fn(&Tag) -> Result<T>) -> Result<Vec<T>> {
        let mut list = Vec::new();
        while let Some(child) = self.xml.next_child(tag)? {
            list.push(read(&child)?);
        }
        Ok(list)
    }
}

fn read_unit(written: &str) -> Result<NamedUnit> {
    match NamedUnit::ALL.into_iter().find(|unit| unit.name().eq_ignore_ascii_case(written)) {
        Some(unit) => Ok(unit),
        None => fail!("{} is not a unit", quoted(written)),
    }
}

/// Whether an object's metadata says that it only guides a slicer.
fn marks_helper(metadata: &Element) -> bool {
    let is_mark = |name: &str| CURA_HELPERS.iter().any(|ending| name.ends_with(ending));
    metadata.children.iter().any(|entry| entry.attribute("name").is_some_and(is_mark) && entry.text() == "True")
}

fn read_vertex(tag: &Tag) -> Result<DVec3> {
    // A coordinate that is left out stays NaN, and is refused.
    let mut position = DVec3::NAN;
    tag.for_each_attribute(|name, value| {
        match name {
            "x" => position.x = xml::number(value)?,
            "y" => position.y = xml::number(value)?,
            "z" => position.z = xml::number(value)?,
            _ => {}
        }
        Ok(())
    })?;
    check_position(position)
}

fn read_triangle(tag: &Tag) -> Result<Triangle> {
    let mut triangle = Triangle::default();
    let mut vertices = [None; 3];
    tag.for_each_attribute(|name, value| {
        match name {
            "v1" => vertices[0] = Some(xml::index(value)?),
            "v2" => vertices[1] = Some(xml::index(value)?),
            "v3" => vertices[2] = Some(xml::index(value)?),
            "pid" => triangle.group = Some(xml::index(value)?),
            "p1" => triangle.entries[0] = Some(xml::index(value)?),
            "p2" => triangle.entries[1] = Some(xml::index(value)?),
            "p3" => triangle.entries[2] = Some(xml::index(value)?),
            "mmu_segmentation" | "paint_color" => triangle.paint = Paint::parse(value),
            _ => {}
        }
        Ok(())
    })?;
    let [Some(a), Some(b), Some(c)] = vertices else {
        fail!("a triangle needs `v1`, `v2` and `v3`");
    };
    Ok(Triangle { vertices: [a, b, c], ..triangle })
}

fn read_beam(tag: &Tag) -> Result<[u32; 2]> {
    let mut ends = [0; 2];
    tag.for_each_attribute(|name, value| {
        match name {
            "v1" => ends[0] = xml::index(value)?,
            "v2" => ends[1] = xml::index(value)?,
            _ => {}
        }
        Ok(())
    })?;
    Ok(ends)
}

fn read_reference(tag: &Tag) -> Result<Reference> {
    let mut part = None;
    let mut object = None;
    let mut transform = DAffine3::IDENTITY;
    tag.for_each_attribute(|name, value| {
        match name {
            "path" => part = Some(value.to_owned()),
            "objectid" => object = Some(xml::index(value)?),
            // The format writes the rows of a matrix that multiplies a row from the right. They are the columns of
            // ours.
            "transform" => transform = DAffine3::from_cols_array(&xml::finite_numbers(value)?),
            _ => {}
        }
        Ok(())
    })?;
    match object {
        Some(object) => Ok(Reference { part, object, transform }),
        None => fail!("{} lacks its `objectid`", quoted(tag.name())),
    }
}
