//! A mesh, with what the engines work out from it once and then keep. All instances of a mesh share one of these.
//!
//! The rasterizer draws a mesh as *meshlets*, which are clusters of a few dozen triangles. The tracer searches it
//! through a bounding volume hierarchy (BVH). A *piece* of a mesh is a set of faces that are connected, and a *sheet*
//! is a piece or a mesh that lies in one plane, as a label does. A *posed* shape is another one, its *rest* shape, as a
//! skin or morph targets bend it. It may last for only one frame, so it borrows all that it can from that.

use crate::accel::coplanar::Body;
use crate::accel::meshlet::Meshlets;
use crate::accel::triangles::TriangleBvh;
use crate::math::Bounds;
use crate::mesh::pieces::connected_pieces;
use crate::mesh::{Envelope, Mesh};
use crate::surface::patch;
use crate::surface::solid::Exact;
use glam::{DAffine3, DMat3, DVec3};
use std::sync::{Arc, OnceLock};

/// For rays, patches are cut so finely that they stray by at most this share of their radius.
const TRACED_TOLERANCE: f64 = 1e-4;
/// The tolerance is loosened until they have no more triangles than this, or than twice their usual mesh.
const TRACED_TRIANGLES: u64 = 8_000_000;

/// A mesh is flat if no vertex is farther from its plane than this share of its radius.
const FLAT_TOLERANCE: f64 = 1e-4;
/// A mesh is searched for flat pieces only if it has no more faces than this,
const MAX_SEARCHED_FACES: usize = 20_000;
/// and no more pieces than this.
const MAX_PIECES: usize = 256;

/// A matrix M counts as keeping angles if no entry of MᵀM differs from that of s²I by more than this share of s².
const SIMILARITY_TOLERANCE: f64 = 1e-9;

/// A mesh with its measurements. Each private field is filled in when it is first asked for.
pub(crate) struct Shape {
    /// The vertices, and the faces, lines and points that join them.
    pub mesh: Mesh,
    /// The surface that the mesh stands in for.
    pub exact: Exact,
    /// The box round the mesh, measured from the mesh's origin.
    pub bounds: Bounds,
    /// The radius of a sphere about the centre of the bounds that holds the mesh.
    pub radius: f64,
    /// Whether some vertex's alpha is below 1.
    pub translucent: bool,
    /// If this is a posed shape, it is the shape that was bent.
    rest: Option<Arc<Shape>>,
    /// The mesh, divided into small clusters that can be culled whole.
    meshlets: OnceLock<Meshlets>,
    /// The hierarchy of boxes by which a ray finds the triangles that it meets.
    triangle_bvh: OnceLock<TriangleBvh>,
    /// For a shape that is made of patches, a finer mesh of them for rays to meet.
    finely_tessellated: OnceLock<Arc<Shape>>,
    /// The area of the mesh, with no transform.
    area: OnceLock<f64>,
    /// The normal of the plane that the whole mesh lies in, if there is one.
    flat_normal: OnceLock<Option<DVec3>>,
    /// The mesh, split into its flat pieces and all the rest. It is empty if the mesh is drawn whole.
    sheets_and_rest: OnceLock<Vec<Arc<Shape>>>,
    /// If this is a part of another shape, it is the number that each face has there.
    faces_in_whole: OnceLock<Vec<u32>>,
}

/// Returns the value in `cell`, which `make` computes if it is not there yet.
///
/// It is like `get_or_init`, but holds no lock meanwhile: `make` waits for other threads, which may want this very
/// cell. So two threads may both compute the value, and the first to finish has its own kept.
pub(crate) fn cached<T>(cell: &OnceLock<T>, make: impl FnOnce() -> T) -> &T {
    if let Some(known) = cell.get() {
        return known;
    }
    let made = make();
    cell.get_or_init(|| made)
}

impl Shape {
    /// Wraps a mesh for sharing, and measures its bounding box and sphere. What is costlier, such as its meshlets and
    /// its BVH, is left until an engine asks for it. `exact` is the true surface that the mesh approximates, if any.
    pub fn new(mesh: Mesh, exact: Exact) -> Arc<Self> {
        Arc::new(Self::measured(mesh, exact))
    }

    /// The shape `rest` in some pose. `bend` is given the mesh of that shape in any pose. It must set its origin,
    /// positions, normals and tangents, and change nothing else.
    ///
    /// `spare` is an earlier pose of the same shape that is no longer needed. To take over its mesh and its meshlets
    /// saves copying all that does not move.
    pub(super) fn posed(rest: &Arc<Self>, spare: Option<Self>, bend: impl FnOnce(&mut Mesh)) -> Arc<Self> {
        let (mut mesh, old_meshlets) = match spare {
            Some(spare) => (spare.mesh, spare.meshlets.into_inner()),
            None => (rest.mesh.clone(), None),
        };
        bend(&mut mesh);
        let shape = Self { rest: Some(rest.clone()), ..Self::measured(mesh, Exact::Mesh) };

        // If the earlier pose was drawn, this one will be too.
        if let Some(meshlets) = old_meshlets {
            cached(&shape.meshlets, || meshlets.refit(&shape.mesh));
        }
        Arc::new(shape)
    }

    /// A shape that has its bounding box and sphere, and nothing that is costlier.
    fn measured(mesh: Mesh, exact: Exact) -> Self {
        let Envelope { bounds, radius } = Envelope::of_stored(&mesh);
        Self {
            radius,
            translucent: mesh.colors.iter().any(|color| color.w < 1.0),
            mesh,
            exact,
            bounds,
            rest: None,
            meshlets: OnceLock::new(),
            triangle_bvh: OnceLock::new(),
            finely_tessellated: OnceLock::new(),
            area: OnceLock::new(),
            flat_normal: OnceLock::new(),
            sheets_and_rest: OnceLock::new(),
            faces_in_whole: OnceLock::new(),
        }
    }

    /// A shape for drawing that must keep the order of the primitives.
    pub fn in_order(mesh: Mesh) -> Arc<Self> {
        let shape = Self::new(mesh, Exact::Mesh);
        // Fill the cell at once, so that the usual meshlets, which regroup the primitives, are never built.
        cached(&shape.meshlets, || Meshlets::in_order(&shape.mesh));
        shape
    }

    /// The mesh's meshlets, which are built on the first call. A posed shape refits those of its rest shape.
    #[inline]
    pub fn meshlets(&self) -> &Meshlets {
        cached(&self.meshlets, || match &self.rest {
            Some(rest) => rest.meshlets().clone().refit(&self.mesh),
            None => Meshlets::new(&self.mesh),
        })
    }

    /// Whether the meshlets have been built already.
    pub fn has_meshlets(&self) -> bool {
        self.meshlets.get().is_some()
    }

    /// The BVH over the mesh's triangles, which is built on the first call. A posed shape refits its rest shape's.
    pub fn triangle_bvh(&self) -> &TriangleBvh {
        cached(&self.triangle_bvh, || match &self.rest {
            Some(rest) => rest.triangle_bvh().refitted(self.meshlets()),
            None => TriangleBvh::new(self.meshlets()),
        })
    }

    /// The shape that rays meet in this one's place. Bézier patches are cut so finely that no pixel shows it, and any
    /// other shape is returned as it is.
    pub fn for_rays(self: &Arc<Self>) -> &Arc<Self> {
        let Exact::Patches(patches) = &self.exact else { return self };
        cached(&self.finely_tessellated, || {
            // The tolerance is how far the triangles may stray from the patches. Start from a fine one, and double it
            // until the mesh would be small enough.
            let most_triangles = TRACED_TRIANGLES.max(2 * self.mesh.faces.triangle_count());
            let mut tolerance = TRACED_TOLERANCE * self.radius;
            while patch::triangle_count(patches, tolerance) > most_triangles {
                tolerance *= 2.0;
            }
            Self::new(patch::tessellate(patches, tolerance), Exact::Mesh)
        })
    }

    /// Describes the shape, as a transform places it, for [`crate::accel::coplanar`]. That chooses between surfaces
    /// that lie in one plane, so that they do not z-fight. Returns `None` if the shape has no flat face.
    pub(super) fn as_body(&self, render_from_model: DAffine3) -> Option<Body> {
        if self.exact.is_curved_all_over() || self.mesh.faces.len() == 0 {
            return None;
        }

        // The transform is taken to change the area as it changes that of the box. For a sheet or a box, it does.
        // The columns below are the box's three edges, and the cross product of two is as long as their face is large.
        let box_area = |bounds: Bounds, linear: DMat3| {
            let DMat3 { x_axis, y_axis, z_axis } = linear * DMat3::from_diagonal(bounds.size());
            x_axis.cross(y_axis).length() + y_axis.cross(z_axis).length() + z_axis.cross(x_axis).length()
        };

        // So is a pose, which spares measuring every face in every frame.
        let rest = self.rest.as_deref().unwrap_or(self);
        let box_at_rest = box_area(rest.bounds, DMat3::IDENTITY);
        let area = rest.area(&DMat3::IDENTITY) * box_area(self.bounds, render_from_model.matrix3) / box_at_rest;
        Some(Body { bounds: self.bounds, render_from_model, area, sheet_normal: self.flat_normal() })
    }

    /// The normal of the plane that the whole mesh lies in, if there is one.
    fn flat_normal(&self) -> Option<DVec3> {
        *cached(&self.flat_normal, || self.mesh.flat_normal(FLAT_TOLERANCE * self.radius))
    }

    /// A shape for each flat piece of the mesh, and one for all the rest. There are none if it can be drawn whole.
    pub fn sheets_and_rest(&self) -> &[Arc<Self>] {
        cached(&self.sheets_and_rest, || self.find_sheets_and_rest()).as_slice()
    }

    /// Splits the mesh into a shape for each flat piece, and one for all the other faces. A label that comes in one
    /// mesh with its wall can then be drawn on top of it, without z-fighting. Returns nothing if there is no flat
    /// piece, or if the mesh is not worth splitting.
    fn find_sheets_and_rest(&self) -> Vec<Arc<Self>> {
        // A posed shape is drawn whole, since its parts would need new meshlets in every frame.
        if self.rest.is_some() {
            return Vec::new();
        }

        // Faces that look alike may share a plane, since no one can tell which of them shows. Only a plain mesh of
        // faces is split: not one that stands in for an exact solid or for patches, or that has lines or points.
        let mesh = &self.mesh;
        let faces_differ = !mesh.colors.is_empty() || !mesh.uvs.is_empty() || !mesh.second_uvs.is_empty();
        let has_only_faces = matches!(self.exact, Exact::Mesh) && mesh.lines.is_empty() && mesh.points.is_empty();
        if !faces_differ || !has_only_faces || mesh.faces.len() > MAX_SEARCHED_FACES {
            return Vec::new();
        }

        // Each piece is a list of the numbers of its faces. A single one needs no splitting, and many cost too much.
        let pieces = connected_pieces(mesh);
        if !(2..=MAX_PIECES).contains(&pieces.len()) {
            return Vec::new();
        }

        // Each flat piece becomes a shape. The others are gathered into one, unless they are the whole mesh.
        let mut parts = Vec::new();
        let mut other_faces = Vec::new();
        for faces in pieces {
            let part = self.part(&faces);
            if part.flat_normal().is_some() {
                parts.push(part);
            } else {
                other_faces.extend(faces);
            }
        }
        if !parts.is_empty() && !other_faces.is_empty() {
            parts.push(self.part(&other_faces));
        }
        parts
    }

    /// A shape that has some of this one's faces, which are given by their numbers. It remembers those numbers.
    fn part(&self, faces: &[u32]) -> Arc<Self> {
        let mut mesh = Mesh { origin: self.mesh.origin, ..Mesh::default() };
        mesh.add_faces_of(&self.mesh, faces.iter().copied());

        let part = Self::new(mesh, Exact::Mesh);
        cached(&part.faces_in_whole, || faces.to_vec());
        part
    }

    /// The number that one of its faces has in the user's mesh. That differs only if this is a part of another shape.
    pub fn face_in_whole(&self, face: u32) -> u32 {
        self.faces_in_whole.get().map_or(face, |faces| faces[face as usize])
    }

    /// The area of the surface after a linear transform.
    pub fn area(&self, transform: &DMat3) -> f64 {
        // If MᵀM = s²I, then M keeps angles, and multiplies every area by s².
        let gram = transform.transpose() * *transform;
        let scale_squared = gram.x_axis.x;
        let tolerance = SIMILARITY_TOLERANCE * scale_squared;
        let keeps_angles = gram.abs_diff_eq(DMat3::from_diagonal(DVec3::splat(scale_squared)), tolerance);

        // Then the area that is kept will serve. Otherwise every face must be transformed and measured.
        if keeps_angles {
            scale_squared * cached(&self.area, || self.mesh.area(&DMat3::IDENTITY))
        } else {
            self.mesh.area(transform)
        }
    }
}
