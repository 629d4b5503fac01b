//! Keyframe animation. Each of an animation's *channels* drives the translation, rotation or scale of one node, from
//! the keyframes of a *sampler*.

use super::accessor::read_accessor;
use super::document::Document;
use super::json::{self, item};
use super::pose::Pose;
use crate::error::{Result, ensure, fail, quoted};
use crate::limits;
use crate::scene::animation::{Motion, Turning};
use crate::scene::track::{Interpolation, Track};
use glam::DVec4;
use std::collections::HashMap;
use std::sync::Arc;

/// An animation may have as many keyframes as a scene may have instances, which take memory of the same order.
const MAX_KEYFRAMES: u64 = limits::MAX_INSTANCES;
/// A cubic spline has three values for each time: the slope into the keyframe, its value, and the slope out of it.
const VALUES_PER_SPLINE_KEY: usize = 3;

/// The motion of each animated node, by the node's index.
pub(super) type Motions = HashMap<usize, Arc<Motion>>;

/// Reads the file's first animation, if it has any.
pub(super) fn read_first_animation(document: &Document) -> Result<Motions> {
    match document.root.animations.first() {
        Some(animation) => read_animation(document, animation).map_err(|error| error.at("animation 0")),
        None => Ok(Motions::new()),
    }
}

/// Reads each channel's keyframes as a *track*, which is one property's value over time. Returns the tracks gathered by
/// node, as the motion of each node that some channel drives.
fn read_animation(document: &Document, animation: &json::Animation) -> Result<Motions> {
    check_keyframe_count(&document.root, animation)?;

    let mut motions: HashMap<usize, Motion> = HashMap::new();
    for channel in &animation.channels {
        // The weights belong to morph targets, which we do not read. A channel with no node belongs to an extension.
        if channel.target.path == "weights" {
            continue;
        }
        let sampler = item(&animation.samplers, channel.sampler, "sampler")?;
        let Some(node_index) = channel.target.node else {
            continue;
        };
        let track = read_track(document, sampler, channel.sampler)?;

        // What no channel drives keeps the node's own value.
        let node = item(&document.root.nodes, node_index, "node")?;
        let motion = motions.entry(node_index).or_insert_with(|| motionless(Pose::at_rest(node)));
        match channel.target.path.as_str() {
            "translation" => motion.translation = track,
            "rotation" => motion.turning = track.map(Turning::Quaternions),
            "scale" => motion.scale = track,
            other => fail!("{} is not something that can be animated", quoted(other)),
        }
    }
    Ok(motions.into_iter().map(|(node, motion)| (node, Arc::new(motion))).collect())
}

/// Refuses an animation that would be too large, before it is read. Many channels can share one sampler.
fn check_keyframe_count(root: &json::Root, animation: &json::Animation) -> Result<()> {
    let mut total: u64 = 0;
    for channel in &animation.channels {
        // An index that is out of range counts for nothing here. It is reported when the channel is read.
        if let Some(sampler) = animation.samplers.get(channel.sampler)
            && let Some(values) = root.accessors.get(sampler.output)
        {
            total = total.saturating_add(values.count as u64);
        }
    }
    ensure!(total <= MAX_KEYFRAMES, "{total} keyframes are more than the limit of {MAX_KEYFRAMES}");
    Ok(())
}

/// Reads a sampler's keyframes, if it has any. `index` is the sampler's, for messages.
fn read_track(document: &Document, sampler: &json::AnimationSampler, index: usize) -> Result<Option<Track>> {
    // Both arrays are kept as they are read, with four components to an element. A time is in the first.
    let times = read_accessor(document, sampler.input, |time| time)?;
    let outputs = read_accessor(document, sampler.output, |output| output)?;
    let interpolation = match sampler.interpolation.as_str() {
        "STEP" => Interpolation::Step,
        "CUBICSPLINE" => Interpolation::Spline,
        _ => Interpolation::Linear,
    };

    // Check that the two arrays go together.
    let is_spline = interpolation == Interpolation::Spline;
    let outputs_per_time = if is_spline { VALUES_PER_SPLINE_KEY } else { 1 };
    ensure!(
        outputs.len() == outputs_per_time * times.len(),
        "sampler {index} has {} values for {} times",
        outputs.len(),
        times.len()
    );
    let all_finite = times.iter().chain(&outputs).all(|element| element.is_finite());
    ensure!(all_finite, "sampler {index} has a number that is not finite");

    // Pair each time with its outputs. A track has its keys in order of time, and the slopes must be in that order too.
    let times = times.iter().map(|time| time.x);
    let mut keyframes: Vec<(f64, &[DVec4])> = times.zip(outputs.chunks(outputs_per_time)).collect();
    keyframes.sort_by(|(a, _), (b, _)| a.total_cmp(b));

    // Separate a spline's values from its slopes. `Track::new` takes pairs of a time and an optional value, and here
    // every key has its value.
    let mut keys = Vec::new();
    let mut slopes = Vec::new();
    for (time, outputs) in keyframes {
        if let &[slope_in, value, slope_out] = outputs {
            keys.push((time, Some(value)));
            slopes.push([slope_in, slope_out]);
        } else {
            keys.push((time, Some(outputs[0])));
        }
    }

    // There is no track if there are no keys.
    let Some(mut track) = Track::new(keys, interpolation) else {
        return Ok(None);
    };
    track.slopes = slopes;
    Ok(Some(track))
}

/// A motion that stays in one pose. Each of its tracks has one key, at time 0. A track's values have four components,
/// so a vector is filled out with 0.
fn motionless(pose: Pose) -> Motion {
    let constant = |value: DVec4| Track::new([(0.0, Some(value))], Interpolation::Step);
    Motion {
        scale: constant(pose.scale.extend(0.0)),
        turning: constant(pose.rotation.into()).map(Turning::Quaternions),
        translation: constant(pose.translation.extend(0.0)),
        ..Motion::default()
    }
}
