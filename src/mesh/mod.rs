//! Polygon meshes, and what is done to them. Its files, in reading order, are first the mesh that gets drawn:
//!
//! 1. [`faces`] stores lists of corners end to end;
//! 2. [`indexed`] is the [`Mesh`], with one index for all of a vertex's attributes, and cuts it into triangles;
//! 3. [`construct`] adds grids, polygons and lines to a mesh, for shapes that know their own normals;
//!
//! then the way from a file's polygons to such meshes:
//!
//! 4. [`style`] says which material a face has, and with which neighbours it is smooth;
//! 5. [`topology`] finds which vertices are one point, which faces meet there, and which wind the wrong way;
//! 6. [`builder`] is the [`MeshBuilder`], which collects polygons as files give them;
//! 7. [`normals`] makes normals, by averaging over faces or from a surface's formula;
//! 8. [`repair`] turns faces the right way out, and supplies the normals that are missing;
//! 9. [`split`] makes a mesh for each material, with a vertex for each distinct corner, about a good [`origin`];
//!
//! then the operations that make one surface from another:
//!
//! 10. [`adjacency`] gathers what surrounds each edge and each vertex, for
//! 11. [`subdivide`], which has the schemes of Catmull–Clark and of Loop;
//! 12. [`boolean`] takes the union, intersection and difference of closed meshes;
//! 13. [`slice`](mod@slice) finds the faces that a plane leaves where it cuts them;
//! 14. [`pieces`] takes a mesh apart, and puts meshes together, and [`back_to_back`] finds the faces that come in
//!     pairs;
//! 15. [`tangents`] gives a mesh the directions in which a normal map is read;
//!
//! and last what bends a mesh, and leaves its faces joined as they are:
//!
//! 16. a [`vertex`] is moved by [`morph`] targets, and then by the joints of a [`skin`];
//! 17. [`deform`] does that to a whole mesh.
//!
//! An [`envelope`] is the box and the sphere round a mesh. The long loops of all of these are cut into
//! [`jobs`] for the threads.
//!
//! Why so: a mesh has two forms because two jobs pull apart. Drawing wants one index to fetch a whole vertex, so a
//! vertex is repeated wherever a normal or a texture coordinate has a seam. Smoothing and subdividing want to know
//! which faces touch, so there a position must not be repeated. Both forms keep polygons whole, since a wireframe, flat
//! shading and Catmull–Clark all need them. There is no half-edge structure: real files have edges with three faces and
//! neighbours that wind opposite ways, which it cannot hold. Each algorithm gathers what it needs into flat arrays.

mod adjacency;
pub(crate) mod back_to_back;
pub(crate) mod boolean;
mod builder;
mod construct;
pub(crate) mod deform;
mod envelope;
mod faces;
mod indexed;
mod jobs;
pub(crate) mod morph;
pub(crate) mod normals;
pub(crate) mod origin;
pub(crate) mod pieces;
mod repair;
pub(crate) mod skin;
pub(crate) mod slice;
mod split;
mod style;
pub(crate) mod subdivide;
pub(crate) mod tangents;
pub(crate) mod topology;
pub(crate) mod vertex;

#[cfg(test)]
pub(crate) mod tests;

pub(crate) use builder::{Corner, MeshBuilder, NONE};
pub(crate) use construct::GridVertex;
pub(crate) use envelope::Envelope;
pub(crate) use faces::{Faces, edge, strip_triangles};
pub(crate) use indexed::{Mesh, Triangle, WireframeSides};
pub(crate) use jobs::in_jobs;
pub(crate) use split::MaterialMesh;
pub(crate) use style::{FaceStyle, Smoothing};
