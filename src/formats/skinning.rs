//! Gathering the weights by which a mesh follows its joints, and dealing them out to its primitives.

use super::model::RawModel;
use super::primitive::Primitive;
use crate::error::{Result, ensure};
use crate::mesh::Faces;
use crate::mesh::deform::Deformer;
use crate::mesh::morph::MorphTarget;
use crate::mesh::pieces::picked;
use crate::mesh::skin::Influence;

/// The joints that each position of a mesh follows.
#[derive(Default)]
pub(super) struct Weights {
    /// A list for each position so far. Its weights add up to 1.
    lists: Faces<Influence>,
    /// The influences on the position that is being given.
    current: Vec<Influence>,
}

impl Weights {
    /// Makes the current position follow one more joint, unless its weight is no number above 0.
    pub fn add(&mut self, joint: u32, weight: f64) {
        let weight = weight as f32;
        if weight > 0.0 && weight.is_finite() {
            self.current.push(Influence { joint, weight });
        }
    }

    /// Goes on to the next position. One with no weight would collapse to the origin, so it follows `default_joint`.
    pub fn end_position(&mut self, default_joint: u32) {
        if self.current.is_empty() {
            self.current.push(Influence { joint: default_joint, weight: 1.0 });
        }

        // The weights should add up to 1, but few do so exactly once they are rounded.
        let sum: f64 = self.current.iter().map(|influence| f64::from(influence.weight)).sum();
        let normalized = |Influence { joint, weight }| Influence { joint, weight: (f64::from(weight) / sum) as f32 };
        self.lists.push(self.current.drain(..).map(normalized));
    }

    /// The list of each position.
    pub fn into_lists(self) -> Faces<Influence> {
        self.lists
    }
}

/// All that bends one mesh. Each list is by the positions that its file gives.
#[derive(Default)]
pub(super) struct Bending {
    /// The joints that each position follows. There are no lists if the mesh has no skin.
    pub influences: Faces<Influence>,
    pub targets: Vec<MorphTarget>,
}

impl Bending {
    /// Makes the primitives of a mesh that this bends. After the file's own positions, the mesh has a copy of each of
    /// the `originals`. Where faces meet at more than `crease` degrees and have no normals, their edge stays sharp.
    pub fn primitives_of(&self, mesh: RawModel, originals: &[u32], crease: f64) -> Result<Vec<Primitive>> {
        if self.influences.len() == 0 && self.targets.is_empty() {
            return mesh.into_rigid_primitives(crease);
        }
        let own_count = mesh.builder.positions.len() - originals.len();
        let weighted_count = self.influences.len();
        ensure!(
            weighted_count == 0 || weighted_count >= own_count,
            "its skin has weights for {weighted_count} of its {own_count} positions"
        );

        let original_of = |position: u32| match (position as usize).checked_sub(own_count) {
            Some(copy) => originals[copy],
            None => position,
        };
        let mut primitives = Vec::new();
        for (primitive, sources) in mesh.into_primitives(crease)? {
            let positions: Vec<u32> = sources.into_iter().map(original_of).collect();
            primitives.push(primitive.bent_by(Some(self.deformer_for(&positions))));
        }
        Ok(primitives)
    }

    /// The deformer for a primitive whose vertices are made from these positions. It keeps only what those need.
    fn deformer_for(&self, positions: &[u32]) -> Deformer {
        let mut influences = Faces::default();
        if self.influences.len() > 0 {
            for &position in positions {
                influences.push(self.influences.get(position as usize).iter().copied());
            }
        }
        let target_for = |target: &MorphTarget| MorphTarget {
            positions: picked(&target.positions, positions),
            normals: picked(&target.normals, positions),
            tangents: Vec::new(),
        };
        Deformer {
            sources: (0..positions.len() as u32).collect(),
            influences,
            targets: self.targets.iter().map(target_for).collect(),
            has_flat_faces: false,
        }
    }
}
