//! The skeleton of a skin. It has a *link* for each joint and for each node above one, which holds that node's
//! transform.

use super::contents::{ImportedClip, ImportedNode, ImportedSkin};
use crate::error::{Result, ensure};
use crate::limits;
use crate::scene::skeleton::{Joint, Link, Skeleton, Skin};
use std::collections::HashMap;

/// Gathers some of a file's nodes into a skeleton.
pub(super) struct SkeletonBuilder<'a> {
    /// All the file's nodes.
    nodes: &'a [ImportedNode],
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
    pub fn new(nodes: &'a [ImportedNode], parents: &'a [Option<usize>], clip: &'a ImportedClip) -> Self {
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
                transform: self.nodes[index].transform,
                motion: self.clip.motions.get(&index).cloned(),
            };
            self.link_of_node.insert(index, self.skeleton.links.len());
            self.skeleton.links.push(link);
        }
        Ok(self.link_of_node[&node])
    }
}
