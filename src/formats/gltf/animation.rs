//! Keyframe animation. A file may have many animations, or *clips*, of which one plays at a time.
//!
//! Each of a clip's *channels* drives one property of one node from the keyframes of a *sampler*: its translation, its
//! rotation, its scale, or the weights of its mesh's morph targets. A *track* of ours is one value over time.

use super::accessor::read_accessor;
use super::document::Document;
use super::json::{self, item};
use super::pose::Pose;
use super::sizes::element_count;
use crate::error::{Result, ensure, fail, quoted};
use crate::formats::hierarchy::{ImportedClip, MAX_KEYFRAMES};
use crate::scene::animation::{Motion, Turning};
use crate::scene::track::{Interpolation, Track};
use glam::DVec4;
use std::collections::HashMap;
use std::sync::Arc;

/// A cubic spline has three values for each time: the slope into the keyframe, its value, and the slope out of it.
const VALUES_PER_SPLINE_KEY: usize = 3;

/// Reads each of the file's animations. One that is broken, or that the limit leaves no room for, gives an error.
pub(super) fn read_clips(document: &Document) -> Vec<Result<ImportedClip>> {
    let mut keyframes_so_far = 0;
    let mut clips = Vec::new();
    for (index, animation) in document.root.animations.iter().enumerate() {
        let clip = count_keyframes(&document.root, animation, &mut keyframes_so_far)
            .and_then(|()| read_clip(document, animation));
        clips.push(clip.map_err(|error| error.at(format!("animation {index}"))));
    }
    clips
}

/// Adds an animation's keyframes to the count `so_far`, before they are read, or refuses it if they are too many. Many
/// channels can share one sampler, and each counts.
fn count_keyframes(root: &json::Root, animation: &json::Animation, so_far: &mut u64) -> Result<()> {
    let mut total = *so_far;
    for channel in &animation.channels {
        // An index that is out of range counts for nothing here. It is reported when the channel is read.
        if let Some(sampler) = animation.samplers.get(channel.sampler) {
            total = total.saturating_add(element_count(root, sampler.input).max(element_count(root, sampler.output)));
        }
    }
    ensure!(total <= MAX_KEYFRAMES, "{total} keyframes are more than the limit of {MAX_KEYFRAMES}");
    *so_far = total;
    Ok(())
}

/// Reads each channel's keyframes as tracks, and gathers those by node.
fn read_clip(document: &Document, animation: &json::Animation) -> Result<ImportedClip> {
    let root = &document.root;
    let mut clip = ImportedClip::default();
    let mut motions: HashMap<usize, Motion> = HashMap::new();
    for channel in &animation.channels {
        // A channel with no node belongs to an extension.
        let sampler = item(&animation.samplers, channel.sampler, "sampler")?;
        let Some(node_index) = channel.target.node else {
            continue;
        };
        let node = item(&root.nodes, node_index, "node")?;

        // A channel of weights has a track for each morph target, and any other has one. With no targets or no keys,
        // it drives nothing.
        let drives_weights = channel.target.path == "weights";
        let mesh = node.mesh.and_then(|mesh| root.meshes.get(mesh));
        let track_count = if drives_weights { mesh.map_or(0, json::Mesh::target_count) } else { 1 };
        if track_count == 0 {
            continue;
        }
        let mut tracks = read_tracks(document, sampler, channel.sampler, track_count)?;
        let Some(first_track) = tracks.first() else {
            continue;
        };
        clip.duration = clip.duration.max(first_track.end());
        if drives_weights {
            clip.weights.insert(node_index, tracks);
            continue;
        }

        // What no channel drives keeps the node's own value.
        let motion = motions.entry(node_index).or_insert_with(|| motionless(Pose::at_rest(node)));
        match channel.target.path.as_str() {
            "translation" => motion.translation = tracks.pop(),
            "rotation" => motion.turning = tracks.pop().map(Turning::Quaternions),
            "scale" => motion.scale = tracks.pop(),
            other => fail!("{} is not something that can be animated", quoted(other)),
        }
    }
    clip.motions = motions.into_iter().map(|(node, motion)| (node, Arc::new(motion))).collect();
    Ok(clip)
}

/// Reads a sampler's keyframes as `track_count` tracks, or as none if it has no keyframes. `index` is the sampler's,
/// for messages.
///
/// The outputs of one keyframe lie together. With a spline and the two tracks a and b, they are in this order:
///
/// ```text
/// slope into a, slope into b,   a, b,   slope out of a, slope out of b
/// ```
fn read_tracks(
    document: &Document,
    sampler: &json::AnimationSampler,
    index: usize,
    track_count: usize,
) -> Result<Vec<Track>> {
    // An output is kept as it is read, with four components.
    let times = read_accessor(document, sampler.input, |time| time.x)?;
    let outputs = read_accessor(document, sampler.output, |output| output)?;
    let interpolation = match sampler.interpolation.as_str() {
        "STEP" => Interpolation::Step,
        "CUBICSPLINE" => Interpolation::Spline,
        _ => Interpolation::Linear,
    };

    // Check that the two arrays go together.
    let is_spline = interpolation == Interpolation::Spline;
    let outputs_per_time = if is_spline { VALUES_PER_SPLINE_KEY * track_count } else { track_count };
    ensure!(
        outputs.len() == outputs_per_time * times.len(),
        "sampler {index} has {} values for {} times, and needs {outputs_per_time} for each",
        outputs.len(),
        times.len()
    );
    let all_finite = times.iter().all(|time| time.is_finite()) && outputs.iter().all(|output| output.is_finite());
    ensure!(all_finite, "sampler {index} has a number that is not finite");

    // Pair each time with its outputs. A track has its keys in order of time, and the slopes must be in that order too.
    let mut keyframes: Vec<(f64, &[DVec4])> = times.into_iter().zip(outputs.chunks(outputs_per_time)).collect();
    keyframes.sort_by(|(a, _), (b, _)| a.total_cmp(b));

    // Deal the outputs out to the tracks. `Track::new` takes pairs of a time and an optional value, and gives no track
    // if there are no keys.
    let first_value = if is_spline { track_count } else { 0 };
    let mut tracks = Vec::new();
    for number in 0..track_count {
        let keys = keyframes.iter().map(|&(time, outputs)| (time, Some(outputs[first_value + number])));
        let Some(mut track) = Track::new(keys, interpolation) else {
            break;
        };
        if is_spline {
            let slope_out = 2 * track_count + number;
            track.slopes = keyframes.iter().map(|(_, outputs)| [outputs[number], outputs[slope_out]]).collect();
        }
        tracks.push(track);
    }
    Ok(tracks)
}

/// A motion that stays in one pose. A track's values have four components, so a vector is filled out with 0.
fn motionless(pose: Pose) -> Motion {
    Motion {
        scale: Some(Track::constant(pose.scale.extend(0.0))),
        turning: Some(Turning::Quaternions(Track::constant(pose.rotation.into()))),
        translation: Some(Track::constant(pose.translation.extend(0.0))),
        ..Motion::default()
    }
}
