//! The polygons and lines of a `mesh`.

use super::document::{Document, Item};
use super::inputs::{Input, Inputs};
use super::source::Source;
use crate::error::{Result, ensure, fail};
use crate::formats::corner_colors::CornerColors;
use crate::formats::model::RawModel;
use crate::formats::values::{ChannelRange, check_index, check_point, decode_srgb, scale_colors, usable_uv};
use crate::formats::xml;
use crate::math::polygon::triangulate;
use crate::mesh::{Corner, FaceStyle, NONE, strip_triangles};
use crate::scene::Material;
use glam::{DVec3, DVec4, Vec4};
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

/// The elements of a mesh that list its corners.
const KINDS: [&str; 7] = ["triangles", "polylist", "polygons", "tristrips", "trifans", "lines", "linestrips"];

/// What an instance of a mesh puts in the place of one of its symbols.
#[derive(Clone, Default)]
pub(super) struct Binding<'a> {
    pub material: Option<Arc<Material>>,
    /// The set of texture coordinates that lays on its picture.
    pub uv_set: Option<&'a str>,
}

/// The attributes that a mesh's builder has a list for, besides the positions.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Attribute {
    Normal,
    Uv,
    Color,
}

/// An input whose source has been added to the end of one of our lists.
struct Column {
    offset: usize,
    /// Where the source's entries are in that list.
    entries: Range<u32>,
}

impl Column {
    /// The place in our list for a corner that has these indices. Exporters write −1 for none.
    fn place(&self, indices: &[i64]) -> u32 {
        let index = usize::try_from(indices[self.offset]).ok();
        index.and_then(|index| self.entries.clone().nth(index)).unwrap_or(NONE)
    }

    /// Whether a corner that has these indices names an entry past the last.
    fn is_overrun_by(&self, indices: &[i64]) -> bool {
        indices[self.offset] >= self.entries.len() as i64
    }
}

/// How the indices of one list make its corners.
struct Layout {
    stride: usize,
    position_offset: usize,
    normals: Option<Column>,
    uvs: Option<Column>,
    colors: Option<Column>,
}

/// The reading of one mesh.
pub(super) struct GeometryReader<'a, 'd> {
    document: &'d Document<'a>,
    /// The mesh's own sources by their ids, which another mesh may have too.
    sources: HashMap<&'a str, Item<'a>>,
    /// Where each source is in our lists, by its URL, once it has been read.
    added: HashMap<(Attribute, &'a str), Range<u32>>,
    /// The entries of all the sources of colours, as amounts of light.
    colors: Vec<Vec4>,
    /// How many positions the file gives.
    position_count: usize,
    /// Whether some list has more corners than its polygons use.
    pub has_spare_corners: bool,
    /// Whether some corner names a normal, texture coordinates or a colour that is not there.
    pub has_bad_attributes: bool,
    pub corner_colors: CornerColors,
    pub model: RawModel,
}

impl<'a, 'd> GeometryReader<'a, 'd> {
    /// Reads a mesh, whose symbols have these bindings.
    pub fn read(mesh: Item<'a>, bindings: &HashMap<&str, Binding>, document: &'d Document<'a>) -> Result<Self> {
        document.count_reading(mesh.children.len())?;
        let mut reader = Self {
            document,
            sources: mesh.all("source").filter_map(|source| Some((source.attribute("id")?, source))).collect(),
            added: HashMap::new(),
            colors: Vec::new(),
            position_count: 0,
            has_spare_corners: false,
            has_bad_attributes: false,
            corner_colors: CornerColors::default(),
            model: RawModel::default(),
        };
        let of_vertices = reader.read_vertices(mesh).map_err(|error| document.locate(error, mesh))?;

        let lists: Vec<Item> = mesh.children.iter().filter(|child| KINDS.contains(&child.name.as_str())).collect();
        for &list in &lists {
            let binding = list.attribute("material").and_then(|symbol| bindings.get(symbol));
            let outcome = reader.read_list(list, &of_vertices, binding.cloned().unwrap_or_default());
            outcome.map_err(|error| document.locate(error, list))?;
        }
        if lists.is_empty() {
            reader.add_bare_points(&of_vertices).map_err(|error| document.locate(error, mesh))?;
        }
        Ok(reader)
    }

    /// Reads the positions, and returns the inputs that go with them.
    fn read_vertices(&mut self, mesh: Item<'a>) -> Result<Inputs<'a>> {
        let inputs = Inputs::of(mesh.required_child("vertices")?, self.document)?;
        for entry in self.source(inputs.required("POSITION")?.url)?.entries() {
            self.model.builder.positions.push(check_point(entry.truncate())?);
        }
        self.position_count = self.model.builder.positions.len();
        self.model.note_first_bad_point(|index| format!("vertex {index}"));
        Ok(inputs)
    }

    /// Makes a point of each vertex, for a mesh that has nothing else.
    fn add_bare_points(&mut self, of_vertices: &Inputs<'a>) -> Result<()> {
        self.column(Attribute::Normal, of_vertices.first("NORMAL"))?;
        self.column(Attribute::Color, of_vertices.first("COLOR"))?;
        self.model.builder.colors = std::mem::take(&mut self.colors);
        self.model.builder.colors.truncate(self.position_count);
        self.model.builder.points_if_bare();
        Ok(())
    }

    fn source(&self, url: &str) -> Result<Source> {
        match self.sources.get(url.trim_start_matches('#')) {
            Some(own) => Source::read(own, self.document),
            None => Source::read(self.document.get("source", url)?, self.document),
        }
    }

    /// Adds the source of an input to our list of that attribute, unless it is there already.
    fn column(&mut self, attribute: Attribute, input: Option<Input<'a>>) -> Result<Option<Column>> {
        let Some(Input { url, offset, .. }) = input else {
            return Ok(None);
        };
        if let Some(entries) = self.added.get(&(attribute, url)) {
            return Ok(Some(Column { offset, entries: entries.clone() }));
        }

        let source = self.source(url)?;
        let builder = &mut self.model.builder;
        let end = match attribute {
            Attribute::Normal => {
                builder.normals.extend(source.entries().map(|entry| entry.truncate().as_vec3()));
                builder.normals.len()
            }
            Attribute::Uv => {
                builder.uvs.extend(source.entries().map(|entry| usable_uv(entry.x, entry.y)));
                builder.uvs.len()
            }
            Attribute::Color => {
                let mut colors: Vec<Vec4> =
                    (0..source.count).map(|index| source.entry(index, DVec4::W).as_vec4()).collect();
                scale_colors(&mut colors, ChannelRange::of_reals);
                decode_srgb(&mut colors);
                self.colors.extend(colors);
                self.colors.len()
            }
        };
        let entries = (end - source.count) as u32..end as u32;
        self.added.insert((attribute, url), entries.clone());
        Ok(Some(Column { offset, entries }))
    }

    /// Reads one list of polygons or lines.
    fn read_list(&mut self, list: Item<'a>, of_vertices: &Inputs<'a>, binding: Binding) -> Result<()> {
        if list.child("p").is_none() && list.child("ph").is_none() {
            return Ok(());
        }
        let inputs = Inputs::of(list, self.document)?.including(of_vertices, self.document)?;
        let layout = Layout {
            stride: inputs.stride,
            position_offset: inputs.required("VERTEX")?.offset,
            normals: self.column(Attribute::Normal, inputs.first("NORMAL"))?,
            uvs: self.column(Attribute::Uv, inputs.texture_coordinates(binding.uv_set))?,
            colors: self.column(Attribute::Color, inputs.first("COLOR"))?,
        };
        let style = FaceStyle { material: self.model.materials.len() as u32, ..FaceStyle::default() };
        self.model.materials.push(binding.material);

        ensure!(list.name != "polylist" || list.all("p").count() <= 1, "a `polylist` can have only one `p`");
        for run in &list.children {
            match run.name.as_str() {
                "p" => {
                    let corners = self.corners(run, &layout)?;
                    self.add_run(list, &corners, style)?;
                }
                "ph" => self.add_polygon_with_holes(run, &layout, style)?,
                _ => {}
            }
        }
        Ok(())
    }

    /// Reads an element that has the indices of some corners.
    fn corners(&mut self, run: Item, layout: &Layout) -> Result<Vec<Corner>> {
        let all_indices = self.document.list(run, xml::integer)?;
        let Layout { stride, .. } = *layout;
        ensure!(all_indices.len() % stride == 0, "{} indices do not make corners of {stride} each", all_indices.len());

        let mut corners = Vec::new();
        for indices in all_indices.chunks_exact(stride) {
            let columns = [&layout.normals, &layout.uvs, &layout.colors];
            self.has_bad_attributes |= columns.into_iter().flatten().any(|column| column.is_overrun_by(indices));

            let place_in = |column: &Option<Column>| column.as_ref().map_or(NONE, |column| column.place(indices));
            let color = self.colors.get(place_in(&layout.colors) as usize).copied();
            let position = check_index(indices[layout.position_offset] as f64, self.position_count)?;
            let position = self.corner_colors.position_with(color, position, &mut self.model.builder);
            corners.push(Corner { position, uv: place_in(&layout.uvs), normal: place_in(&layout.normals) });
        }
        Ok(corners)
    }

    /// Adds what a run of corners makes, by the kind of its list.
    fn add_run(&mut self, list: Item, corners: &[Corner], style: FaceStyle) -> Result<()> {
        let mut add = |element: &[Corner]| self.model.builder.push_element(element, style);
        match list.name.as_str() {
            "triangles" => {
                ensure!(corners.len().is_multiple_of(3), "{} corners do not make whole triangles", corners.len());
                for triangle in corners.chunks_exact(3) {
                    add(triangle);
                }
            }
            "lines" => {
                for line in corners.chunks_exact(2) {
                    add(line);
                }
            }
            "linestrips" => {
                for line in corners.windows(2) {
                    add(line);
                }
            }
            "polygons" => add(corners),
            "trifans" => {
                for next in 2..corners.len() {
                    add(&[corners[0], corners[next - 1], corners[next]]);
                }
            }
            "tristrips" => {
                for triangle in strip_triangles(corners) {
                    add(&triangle);
                }
            }
            "polylist" => {
                let counts = list.required_child("vcount")?;
                let mut rest = corners;
                for count in self.document.list(counts, xml::index)? {
                    let Some(polygon) = rest.split_off(..count as usize) else {
                        fail!("`vcount` asks for more than the {} corners that there are", corners.len());
                    };
                    add(polygon);
                }
                self.has_spare_corners |= !rest.is_empty();
            }
            other => unreachable!("`{other}` is none of the kinds of list"),
        }
        Ok(())
    }

    /// Adds the triangles of a polygon that has an outline `p`, and a hole for each `h`.
    fn add_polygon_with_holes(&mut self, polygon: Item, layout: &Layout, style: FaceStyle) -> Result<()> {
        let mut corners = Vec::new();
        let mut hole_starts = Vec::new();
        for ring in polygon.all("p").take(1).chain(polygon.all("h")) {
            let of_ring = self.corners(ring, layout)?;
            ensure!(of_ring.len() >= 3, "an outline or a hole has fewer than 3 corners");
            if !corners.is_empty() {
                hole_starts.push(corners.len() as u32);
            }
            corners.extend(of_ring);
        }

        let builder = &mut self.model.builder;
        let points: Vec<DVec3> = corners.iter().map(|corner| builder.positions[corner.position as usize]).collect();
        ensure!(!points.is_empty() && points.iter().all(|point| point.is_finite()), "a polygon has no sound outline");
        triangulate(&points, &hole_starts, |triangle| builder.push_face(triangle.map(|index| corners[index]), style));
        Ok(())
    }
}
