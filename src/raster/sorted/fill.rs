//! Collecting a scene's opaque faces, and filling a tile's visibility buffer with them.
//!
//! The *method* is one of the z-buffer's [rivals](super). A *tile* is the square of the picture that one thread draws
//! at a time. Its buffer holds a depth and an id for each sample. An id includes a *slot*: a place in the tile's list
//! of the [meshlets](crate::accel::meshlet), or small patches of meshes, that it shows.

use super::face::{Face, FaceSource};
use super::newell::newells_sort;
use super::painter::painters_sort;
use super::scan_line::scan_line;
use crate::error::{Result, ensure};
use crate::raster::buffer::address;
use crate::raster::clip::{ClipVertex, clip_triangle};
use crate::raster::draw::{Draw, DrawList};
use crate::raster::id::SampleId;
use crate::raster::screen::{SUBSAMPLES, ScreenVertex};
use crate::raster::setup::is_back_face;
use crate::raster::target::OFFSET_FOR_ROUNDING;
use crate::raster::traverse::TileWork;
use crate::scene::options::{Visibility, Wireframe};
use glam::DVec3;
use std::ops::Range;

/// The opaque faces of a picture, ready for one of the methods.
pub(crate) struct SortedFaces {
    /// They are in the order in which to paint them, unless the method is the scan-line one.
    faces: Vec<Face>,
    method: Visibility,
    /// Faces lie this many samples' worth of their slope behind the lines along their sides.
    polygon_offset: f64,
}

impl SortedFaces {
    /// Projects every opaque face of the scene, and puts the faces in the order that `method` needs. It fails if the
    /// method would take too long over them.
    pub fn new(draws: &DrawList, method: Visibility) -> Result<Self> {
        let opaque_draws = || {
            let all = (0..draws.count).filter_map(|instance| Some((instance, (draws.get)(instance)?)));
            all.filter(|(_, draw)| !draw.is_translucent() && draw.style.wireframe != Wireframe::Only)
        };
        check_count(opaque_draws().map(|(_, draw)| draw.shape.mesh.faces.triangle_count()).sum(), method)?;

        let mut faces = Vec::new();
        let mut polygon_offset = 0.0;
        for (instance, draw) in opaque_draws() {
            add_faces(instance, &draw, &mut faces);
            if draw.style.wireframe != Wireframe::Off {
                // A line reaches half its width from a side, and half a sample more is for rounding.
                polygon_offset = f64::from(draw.style.line_width + 1.0) / 2.0;
            }
        }

        match method {
            Visibility::Painter => painters_sort(&mut faces),
            Visibility::Newell => faces = newells_sort(faces)?,
            Visibility::ScanLine | Visibility::ZBuffer => {}
        }
        Ok(Self { faces, method, polygon_offset })
    }

    /// Decides which face each sample of a tile shows, and writes that into the tile's visibility buffer.
    pub(in crate::raster) fn fill(&self, work: &mut TileWork) {
        let region = work.region;
        let faces: Vec<&Face> = self.faces.iter().filter(|face| face.may_touch(region)).collect();

        // A face gets its slot when it is first painted.
        let mut ids = vec![None; faces.len()];
        let mut paint = |index: usize, row: i32, samples: Range<i32>| {
            let face = faces[index];
            let id = *ids[index].get_or_insert_with(|| give_slot(work, face.source));
            let offset = self.depth_offset(face);
            for x in samples {
                let at = address((x - region.x) as usize, (row - region.y) as usize);
                work.buffer.ids.0[at] = id.0;
                work.buffer.depth.0[at] = (face.depth_at(x.into(), row.into()) - offset) as f32;
            }
        };

        // The scan-line algorithm paints each sample once. The other two paint every face, over those before it.
        if self.method == Visibility::ScanLine {
            scan_line(&faces, region, paint);
        } else {
            for (index, face) in faces.iter().enumerate() {
                for row in face.rows(region) {
                    paint(index, row, face.span(row, region));
                }
            }
        }
    }

    /// How far a face is pushed back, so that lines along its sides pass the depth test.
    ///
    /// It goes by the face's slope, with a share of its depth for rounding. The x and y of its plane are the changes of
    /// depth for each sample across and down. A face that is seen edge-on has a huge slope, so that is limited to twice
    /// the face's own extent in depth.
    fn depth_offset(&self, face: &Face) -> f64 {
        let rounding = f64::from(OFFSET_FOR_ROUNDING);
        let slope = face.plane.x.abs() + face.plane.y.abs() + rounding * face.nearest_depth();
        let extent = face.nearest_depth() - face.farthest_depth();
        self.polygon_offset * slope.min(2.0 * extent + rounding)
    }
}

/// Refuses a scene that a method would take more than a few seconds for.
fn check_count(count: u64, method: Visibility) -> Result<()> {
    let (name, limit) = match method {
        Visibility::Newell => ("Newell's depth sort", 20_000),
        Visibility::ScanLine => ("the scan-line algorithm", 150_000),
        Visibility::Painter | Visibility::ZBuffer => ("the painter's algorithm", 300_000),
    };
    ensure!(count <= limit, "{name} is too slow for {count} triangles: its limit is {limit}. Choose the z-buffer");
    Ok(())
}

/// Transforms, clips and culls the triangles of one instance, and adds what is left of each to `faces`.
fn add_faces(instance: u32, draw: &Draw, faces: &mut Vec<Face>) {
    let in_samples = |vertex: &ScreenVertex| {
        let subsamples = f64::from(SUBSAMPLES);
        DVec3::new(vertex.x as f64 / subsamples, vertex.y as f64 / subsamples, vertex.depth.into())
    };
    for (number, meshlet) in draw.meshlets.of_triangles() {
        for primitive in 0..meshlet.primitive_count {
            // Clipping leaves a convex polygon, in fixed point. One that is empty or has no area makes no face below.
            let corners = meshlet.corners(primitive).map(|position| ClipVertex::new(draw, position));
            let first_sample_of_screen = [0, 0];
            let polygon = clip_triangle(corners, first_sample_of_screen);
            let is_back = is_back_face(&polygon, draw);
            if draw.culls(is_back) {
                continue;
            }

            // In a hidden-line drawing, a face hides what is behind it but shows nothing.
            let is_blank = draw.style.blank_faces;
            let id = if is_blank { SampleId::NOTHING } else { SampleId::of_face(primitive, is_back) };
            let source = FaceSource { instance, meshlet: number, id };

            // The draw's offset decides between surfaces that lie in one plane.
            if let Some(face) = Face::new(polygon.iter().map(in_samples).collect(), source) {
                faces.push(face.pushed_back(draw.offset_of(is_back)));
            }
        }
    }
}

/// Adds a face's meshlet to the tile's list, and returns the face's id with that slot in it. It is the id of nothing if
/// the instance is not drawn.
fn give_slot(work: &mut TileWork, source: FaceSource) -> SampleId {
    match work.add_instance(source.instance) {
        Some(drawn_instance) => source.id.in_slot(work.add_slot(drawn_instance, source.meshlet)),
        None => SampleId::NOTHING,
    }
}
