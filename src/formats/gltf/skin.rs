//! Skins. A skin lists the nodes that are its *joints*, each with the matrix that takes the mesh into its space.
//!
//! Our [`Skeleton`] has a *link* for each joint and for each node above one, which holds that node's transform.

use super::animation::ImportedClip;
use super::document::Document;
use super::json::{self, item};
use super::matrices::read_matrices;
use super::pose::rest_transform;
use crate::error::{Result, ensure};
use crate::limits;
use crate::scene::skeleton::{Joint, Link, Skeleton, Skin};
use glam::DAffine3;
use std::collections::HashMap;

/// One of a file's skins, with its matrices read.
pub(super) struct ImportedSkin {
    /// The index of each joint's node. All are in range.
    pub joints: Vec<usize>,
    /// For each joint, the transform that takes the mesh at rest into its space.
    inverse_bind_matrices: Vec<DAffine3>,
}

/// Reads the skin with this index.
pub(super) fn read_skin(document: &Document, index: usize) -> Result<ImportedSkin> {
    let given = item(&document.root.skins, index, "skin")?;
    convert_skin(document, given).map_err(|error| error.at(format!("skin {index}")))
}

/// Checks a skin's joints, and reads their matrices.
fn convert_skin(document: &Document, given: &json::Skin) -> Result<ImportedSkin> {
    for &joint in &given.joints {
        item(&document.root.nodes, joint, "node")?;
    }
    let inverse_bind_matrices = match given.inverse_bind_matrices {
        Some(accessor) => read_matrices(document, accessor, given.joints.len())?,
        None => vec![DAffine3::IDENTITY; given.joints.len()],
    };
    Ok(ImportedSkin { joints: given.joints.clone(), inverse_bind_matrices })
}

/// Gathers some of a file's nodes into a skeleton.
pub(super) struct SkeletonBuilder<'a> {
    /// All the file's nodes.
    nodes: &'a [json::Node],
    /// For each of them, the index of its parent, if it has one.
    parents: &'a [Option<usize>],
    /// The animation that moves them.
    clip: &'a ImportedClip,
    /// The links so far.
    pub skeleton: Skeleton,
    /// The index of the link of each node that has one, by the node's index.
    link_of_node: HashMap<usize, usize>,
}

impl<'a> SkeletonBuilder<'a> {
    /// A builder whose skeleton has no links yet.
    pub fn new(nodes: &'a [json::Node], parents: &'a [Option<usize>], clip: &'a ImportedClip) -> Self {
        Self { nodes, parents, clip, skeleton: Skeleton::default(), link_of_node: HashMap::new() }
    }

    /// Makes our skin for the node with the index `holder`, whose mesh a file's `skin` bends.
    pub fn into_skin(mut self, skin: &ImportedSkin, holder: usize) -> Result<Skin> {
        let mut joints = Vec::new();
        for (&node, &joint_from_mesh) in skin.joints.iter().zip(&skin.inverse_bind_matrices) {
            joints.push(Joint { link: self.link(node)?, joint_from_mesh });
        }
        let holder = Some(self.link(holder)?);
        Ok(Skin { skeleton: self.skeleton, joints, holder })
    }

    /// The index of the link of a node. If it has none yet, one is added, after one for each node above it.
    pub fn link(&mut self, node: usize) -> Result<usize> {
        // Climb until a node has a link, or there is no parent. The limit ends the climb if the nodes form a cycle.
        let mut missing = Vec::new();
        let mut next = Some(node);
        while let Some(current) = next
            && !self.link_of_node.contains_key(&current)
        {
            ensure!(
                missing.len() < limits::MAX_NESTING,
                "the nodes above the joint at node {node} form a cycle, or are nested more than {} deep",
                limits::MAX_NESTING
            );
            missing.push(current);
            next = self.parents[current];
        }

        // Add their links on the way back down, so that each comes after its parent's.
        for index in missing.into_iter().rev() {
            let link = Link {
                parent: self.parents[index].map(|parent| self.link_of_node[&parent]),
                transform: rest_transform(&self.nodes[index]),
                motion: self.clip.motions.get(&index).cloned(),
            };
            self.link_of_node.insert(index, self.skeleton.links.len());
            self.skeleton.links.push(link);
        }
        Ok(self.link_of_node[&node])
    }
}
