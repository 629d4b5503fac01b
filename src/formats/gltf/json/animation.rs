//! Keyframe animation, and the skins that it bends.

use serde::Deserialize;

/// Changes to nodes that play together.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Animation {
    pub name: Option<String>,
    pub channels: Vec<Channel>,
    pub samplers: Vec<AnimationSampler>,
}

/// The link from some keyframes to the property that they drive.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Channel {
    /// An index into the animation's own samplers.
    pub sampler: usize,
    pub target: Target,
}

/// A property of a node.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Target {
    /// The index of the node.
    pub node: Option<usize>,
    /// One of `translation`, `rotation`, `scale` and `weights`.
    pub path: String,
}

/// A list of keyframes.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct AnimationSampler {
    /// The accessor for their times, in seconds.
    pub input: usize,
    /// The accessor for their values.
    pub output: usize,
    /// One of `LINEAR`, `STEP` and `CUBICSPLINE`.
    pub interpolation: String,
}

/// The nodes that the vertices of a mesh follow.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Skin {
    /// The indices of those nodes. A vertex names a joint by its place in this list.
    pub joints: Vec<usize>,
    /// The accessor for a matrix for each joint, which takes the mesh into its space. Without it, each is the identity.
    pub inverse_bind_matrices: Option<usize>,
}
