//! The extension `KHR_draco_mesh_compression`, which puts a primitive's triangles and vertices in one *stream*.
//!
//! Such a primitive still has accessors, which give the counts and types, but they have no buffer view. The extension
//! says under which id the stream has each attribute:
//!
//! ```text
//! { "attributes": { "POSITION": 7, "NORMAL": 8 }, "indices": 6,
//!   "extensions": { "KHR_draco_mesh_compression":
//!                   { "bufferView": 2, "attributes": { "POSITION": 0, "NORMAL": 1 } } } }
//! ```
//!
//! The primitive gets new accessors in place of those. The old ones are not filled in, since primitives with different
//! streams may share them, and since exporters often leave in them the counts from before the mesh was compressed.

use super::draco_stream::{self, Counts, PlainArray, PlainMesh};
use crate::error::{Error, Result, ensure, fail, quoted};
use crate::formats::gltf::buffers::Buffers;
use crate::formats::gltf::codes::TRIANGLES;
use crate::formats::gltf::json::{Accessor, DracoMesh, Primitive, Root, item};
use crate::memory;
use crate::scene::totals::check_triangles;
use rayon::prelude::*;
use std::collections::BTreeMap;

// About how many bytes it takes to expand a mesh.
/// A triangle has the decoder's tables of its corners and their neighbours, and its plain indices.
const BYTES_PER_TRIANGLE: u64 = 96;
/// One attribute of one vertex is held as it is stored, as it is decoded, and as a plain value.
const BYTES_PER_VALUE: u64 = 40;

/// Where a primitive is in the file.
#[derive(Clone, Copy)]
struct Place {
    /// The index of its mesh.
    mesh: usize,
    /// Its number within that mesh.
    primitive: usize,
}

impl Place {
    /// Adds this place to an error.
    fn blame(self, error: Error) -> Error {
        error.at(format!("mesh {}, primitive {}", self.mesh, self.primitive))
    }
}

/// A stream whose header has been checked, and that is ready to be expanded.
struct Stream<'a> {
    /// The compressed bytes.
    bytes: &'a [u8],
    /// The counts in its header.
    counts: Counts,
    /// The primitives that share it, of which there is at least one.
    users: Vec<Place>,
}

/// The accessors for the plain data of one stream, as indices into the file's list.
struct StreamAccessors {
    /// The accessor for the indices of the triangles.
    indices: usize,
    /// The accessor for each attribute, by its id in the stream.
    attributes: BTreeMap<u32, usize>,
}

/// Expands the stream of each compressed primitive into new buffers, and makes it a plain primitive that reads those.
pub(in crate::formats::gltf) fn expand_draco_primitives(root: &mut Root, buffers: &mut Buffers) -> Result<()> {
    let streams = find_streams(root, buffers)?;

    let expand = |stream: Stream| (stream.users, draco_stream::expand(stream.bytes, stream.counts));
    let outcomes: Vec<_> = streams.into_par_iter().map(expand).collect();

    for (users, outcome) in outcomes {
        let mesh = outcome.map_err(|error| users[0].blame(error))?;
        let accessors = add_mesh(mesh, root, buffers);
        for place in users {
            make_plain(place, &accessors, root).map_err(|error| place.blame(error))?;
        }
    }
    Ok(())
}

/// All the streams that primitives use, each of them once. It is an error if they are too large, alone or together.
fn find_streams<'a>(root: &Root, buffers: &'a Buffers) -> Result<Vec<Stream<'a>>> {
    let mut by_view: BTreeMap<usize, Stream> = BTreeMap::new();
    let mut total_bytes: u64 = 0;
    for (index, mesh) in root.meshes.iter().enumerate() {
        for (number, primitive) in mesh.primitives.iter().enumerate() {
            let Some(extension) = &primitive.extensions.draco else {
                continue;
            };
            let place = Place { mesh: index, primitive: number };
            let stream = check_stream(root, buffers, primitive, extension).map_err(|error| place.blame(error))?;

            // A stream takes memory only for the first primitive that uses it.
            if !by_view.contains_key(&extension.buffer_view) {
                total_bytes = total_bytes.saturating_add(estimated_bytes(stream.counts, extension));
            }
            by_view.entry(extension.buffer_view).or_insert(stream).users.push(place);
        }
    }

    memory::check(total_bytes, "the meshes that are compressed with Draco")?;
    Ok(by_view.into_values().collect())
}

/// The stream of a primitive, with no users yet.
///
/// The counts in a file's accessors have been added up and held to the limits already. So it is enough that no stream
/// claims more than its primitive's accessors do.
fn check_stream<'a>(
    root: &Root,
    buffers: &'a Buffers,
    primitive: &Primitive,
    extension: &DracoMesh,
) -> Result<Stream<'a>> {
    let bytes = buffers.view(&root.buffer_views, extension.buffer_view)?;
    let counts = draco_stream::read_counts(bytes)?;
    let Counts { triangles, vertices } = counts;
    check_triangles(triangles)?;

    let declared = declared_counts(root, primitive)?;
    ensure!(
        triangles <= declared.triangles,
        "its Draco stream counts {triangles} triangles, but its accessors only {}",
        declared.triangles
    );

    // An encoder may split vertices without telling the accessors, but has no use for more than one at each corner.
    ensure!(
        vertices <= declared.vertices.max(3 * triangles),
        "its Draco stream counts {vertices} vertices, but its accessors only {}",
        declared.vertices
    );
    Ok(Stream { bytes, counts, users: Vec::new() })
}

/// The most triangles and vertices that a primitive's accessors allow for.
fn declared_counts(root: &Root, primitive: &Primitive) -> Result<Counts> {
    let count_of = |index: usize| item(&root.accessors, index, "accessor").map(|accessor| accessor.count as u64);

    let Some(&positions) = primitive.attributes.get("POSITION") else {
        fail!("it has no POSITION");
    };
    let vertices = count_of(positions)?;

    // Without indices, each vertex is one corner. In a strip, each corner can add a triangle.
    let corners = count_of(primitive.indices.unwrap_or(positions))?;
    let is_list = primitive.mode.unwrap_or(TRIANGLES) == TRIANGLES;
    Ok(Counts { triangles: if is_list { corners / 3 } else { corners }, vertices })
}

/// About how much memory it takes to expand a stream with these counts, and with the attributes that `extension` lists.
fn estimated_bytes(counts: Counts, extension: &DracoMesh) -> u64 {
    let values = counts.vertices * extension.attributes.len() as u64;
    counts.triangles * BYTES_PER_TRIANGLE + values * BYTES_PER_VALUE
}

/// Gives each array of a mesh a buffer, a view and an accessor of its own.
fn add_mesh(mesh: PlainMesh, root: &mut Root, buffers: &mut Buffers) -> StreamAccessors {
    let mut add_array = |array: PlainArray| {
        root.buffer_views.push(buffers.add(array.bytes));
        root.accessors.push(Accessor { buffer_view: Some(root.buffer_views.len() - 1), ..array.accessor });
        root.accessors.len() - 1
    };

    let indices = add_array(mesh.indices);
    let mut attributes = BTreeMap::new();
    for (id, array) in mesh.attributes {
        attributes.insert(id, add_array(array));
    }
    StreamAccessors { indices, attributes }
}

/// Turns a compressed primitive to the accessors of its expanded stream. An attribute that the extension does not list
/// is plain already, and stays as it is.
fn make_plain(place: Place, expanded: &StreamAccessors, root: &mut Root) -> Result<()> {
    let primitive = &mut root.meshes[place.mesh].primitives[place.primitive];
    let extension = primitive.extensions.draco.take().expect("only compressed primitives use a stream");

    // A stream gives separate triangles, even for a primitive that calls itself a strip.
    primitive.indices = Some(expanded.indices);
    primitive.mode = Some(TRIANGLES);

    for (name, accessor) in &mut primitive.attributes {
        let Some(id) = extension.attributes.get(name) else {
            continue;
        };
        let Some(&plain) = expanded.attributes.get(id) else {
            fail!("its Draco stream has no attribute {id} that could be its {}", quoted(name));
        };

        // Whether integers stand for fractions is for the old accessor to say, unless that expected floats.
        let old = item(&root.accessors, *accessor, "accessor")?;
        if old.component_type != Accessor::FLOAT {
            root.accessors[plain].normalized = old.normalized;
        }
        *accessor = plain;
    }
    Ok(())
}
