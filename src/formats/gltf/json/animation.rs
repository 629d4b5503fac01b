//! Keyframe animation.

use serde::Deserialize;

/// Changes to nodes that play together.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Animation {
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
