//! Posing all the meshes that a scene bends, before its graph is unfolded.
//!
//! A [`Deformation`] says how the meshes of one node bend over time. Finding them all first lets the cores share them,
//! however small each is. It also poses each only once, so a crowd of copies of one figure shares its posed meshes.

use super::deformation::Deformation;
use super::node::Node;
use super::shape::Shape;
use crate::error::Result;
use rayon::prelude::*;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// The meshes of every deformation in a scene graph, as they are at one moment.
pub(super) struct PosedShapes(HashMap<*const Deformation, Vec<Arc<Shape>>>);

impl PosedShapes {
    /// Poses all that bends under `root`, as it is after `time` seconds.
    pub fn under(root: &Node, time: f64) -> Result<Self> {
        let deformations = deformations_under(root);
        let posed: Vec<_> = deformations.par_iter().map(|deformation| deformation.shapes_at(time)).collect();

        // A deformation's address serves only to identify it.
        let mut by_address = HashMap::new();
        for (deformation, shapes) in deformations.into_iter().zip(posed) {
            by_address.insert(Arc::as_ptr(deformation), shapes?);
        }
        Ok(Self(by_address))
    }

    /// The posed shape for the part with some index in a node that has this deformation.
    pub fn get(&self, deformation: &Arc<Deformation>, part: usize) -> Arc<Shape> {
        self.0[&Arc::as_ptr(deformation)][part].clone()
    }
}

/// The different deformations of a node and of all that is under it. Nodes and deformations may be shared, so those
/// that have been seen are remembered by their addresses.
fn deformations_under(root: &Node) -> Vec<&Arc<Deformation>> {
    let mut found = Vec::new();
    let mut seen_deformations = HashSet::new();
    let mut seen_nodes = HashSet::new();
    let mut waiting = vec![root];
    while let Some(node) = waiting.pop() {
        if let Some(deformation) = &node.deformation
            && seen_deformations.insert(Arc::as_ptr(deformation))
        {
            found.push(deformation);
        }

        // The totals tell where nothing bends, which is nearly everywhere.
        for child in &node.children {
            if child.totals.posed_vertices > 0 && seen_nodes.insert(Arc::as_ptr(child)) {
                waiting.push(child);
            }
        }
    }
    found
}
