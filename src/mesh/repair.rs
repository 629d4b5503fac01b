//! From what a file says to what can be drawn: faces that wind the right way, with a normal at every corner.

use super::builder::MeshBuilder;
use super::jobs::in_jobs;
use super::split::{self, MaterialMesh};
use super::{normals, topology};
use crate::math::polygon;
use glam::Vec3;
use rayon::prelude::*;

/// A normal opposes a face if the cosine of its angle with the face's own normal is less than this: beyond 120°.
const OPPOSED_COSINE: f64 = -0.5;

impl MeshBuilder {
    /// Makes a mesh for each material that is in use.
    ///
    /// Where normals have to be made, faces that meet at more than `crease` degrees keep a sharp edge.
    pub fn into_meshes(mut self, crease: f64) -> Vec<MaterialMesh> {
        debug_assert_eq!(self.styles.len(), self.faces.len());

        // A file's normals may have any length. `in_jobs` shares a long loop among the threads.
        in_jobs(&mut self.normals).for_each(|normal| *normal = normal.as_dvec3().normalize_or_zero().as_vec3());

        // Where a face's winding and its normals disagree about which side is outside, believe the normals.
        if !self.trusts_winding {
            let all_faces = in_jobs(0..self.faces.len());
            let opposed: Vec<bool> = all_faces.map(|face| self.opposes_its_normals(face)).collect();
            self.turn_over(&opposed);
        }

        // Make normals only if some corner needs one.
        let lacks_normals = in_jobs(&self.faces.corners).any(|corner| self.normal(corner).is_none());
        let made_normals = if lacks_normals { self.orient_and_make_normals(crease) } else { Vec::new() };

        // Give each material a mesh, in which one index serves all the attributes of a vertex.
        split::by_material(&self, &made_normals)
    }

    /// Whether every corner of a face has a normal that points well behind the face.
    fn opposes_its_normals(&self, face: usize) -> bool {
        // The corners' normals are unit vectors, but the face's is not, so the limit on the dot product is scaled by
        // its length. A face with no area has the limit 0 and dot products of 0, and so is never opposed.
        let corners = self.faces.get(face);
        let face_normal = polygon::newell_normal(corners.iter().map(|corner| self.position(corner)));
        let limit = OPPOSED_COSINE * face_normal.length();
        corners
            .iter()
            .all(|corner| self.normal(corner).is_some_and(|normal| normal.as_dvec3().dot(face_normal) < limit))
    }

    /// Turns over each face for which `chosen` is true.
    fn turn_over(&mut self, chosen: &[bool]) {
        for (face, &is_chosen) in chosen.iter().enumerate() {
            if is_chosen {
                self.faces.turn_over(face);
            }
        }
    }

    /// Makes neighbouring faces wind alike, and returns an averaged normal for each corner of each face. The winding
    /// must be put right first, since the normals of neighbours that wind opposite ways would cancel.
    fn orient_and_make_normals(&mut self, crease: f64) -> Vec<Vec3> {
        // Find which faces touch. Welding gives each point one index, and a wedge is one face's corner at a point.
        // `wedges` lists those round each point.
        let mut faces = self.welded_faces();
        let mut wedges = topology::wedges(&faces, self.positions.len());

        // Find, for each face, whether it winds against its neighbours. But a face with normals of its own has said
        // which side is outside, whatever its neighbours do. Its first corner is taken to speak for the rest.
        let mut misoriented = topology::misoriented(&faces, &wedges);
        for (must_turn, corners) in misoriented.iter_mut().zip(self.faces.iter()) {
            if self.trusts_winding || self.normal(&corners[0]).is_some() {
                *must_turn = false;
            }
        }

        // Turning a face over reorders its corners, so what was gathered from them must be gathered again.
        if misoriented.contains(&true) {
            self.turn_over(&misoriented);
            faces = self.welded_faces();
            wedges = topology::wedges(&faces, self.positions.len());
        }

        // A corner's normal is the mean over the faces that join its own smoothly, weighted by their angles there.
        normals::angle_weighted(&self.positions, &faces, &wedges, &self.styles, crease)
    }
}
