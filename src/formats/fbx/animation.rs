//! The clips, which FBX calls *stacks*. A stack has layers of curves, for Euler angles about pivots among other things.
//! `ufbx` *bakes* them into keyframes of a translation, a quaternion and a scale, between which values change evenly.

use super::bending::{channels_of, stops_of, weight_of_shape};
use super::convert::{name_of, quaternion, vec3};
use super::load::{explained, memory_limit};
use crate::error::{Result, ensure};
use crate::formats::hierarchy::{ImportedClip, MAX_KEYFRAMES};
use crate::scene::animation::{Motion, Turning};
use crate::scene::repertoire::Clip;
use crate::scene::track::{Interpolation, Track, TrackKey};
use glam::DVec4;
use std::collections::HashMap;
use std::sync::Arc;

/// The property of a channel that holds its weight, as a percentage.
const WEIGHT_PROPERTY: &str = "DeformPercent";

/// The reading of a scene's clips.
pub(super) struct ClipReader<'a> {
    scene: &'a ufbx::Scene,
    file_length: usize,
    /// How many keyframes all the clips so far have.
    keyframes: u64,
    /// The time of the last keyframe of the current clip.
    duration: f64,
}

impl<'a> ClipReader<'a> {
    /// A reader for the scene of a file that has some length.
    pub fn new(scene: &'a ufbx::Scene, file_length: usize) -> Self {
        Self { scene, file_length, keyframes: 0, duration: 0.0 }
    }

    /// Reads a stack, unless it moves nothing. Most exporters write an empty one into every file.
    pub fn read(&mut self, stack: &ufbx::AnimStack) -> Result<Option<(Clip, ImportedClip)>> {
        let options = ufbx::BakeOpts {
            temp_allocator: memory_limit(self.file_length),
            result_allocator: memory_limit(self.file_length),
            trim_start_time: true,
            key_reduction_enabled: true,
            ..ufbx::BakeOpts::default()
        };
        let baked = ufbx::bake_anim(self.scene, &stack.anim, options).map_err(explained)?;

        self.duration = 0.0;
        let mut clip = ImportedClip { weights: self.read_weights(&baked)?, ..ImportedClip::default() };
        for node in &baked.nodes {
            clip.motions.insert(node.typed_id as usize, Arc::new(self.read_motion(node)?));
        }
        if clip.motions.is_empty() && clip.weights.is_empty() {
            return Ok(None);
        }
        clip.duration = self.duration;
        Ok(Some((Clip { name: name_of(&stack.element), duration: self.duration }, clip)))
    }

    fn read_motion(&mut self, node: &ufbx::BakedNode) -> Result<Motion> {
        let of_vector = |key: &ufbx::BakedVec3| TrackKey { time: key.time, value: vec3(key.value).extend(0.0) };
        let of_rotation = |key: &ufbx::BakedQuat| TrackKey { time: key.time, value: quaternion(key.value).into() };
        Ok(Motion {
            scale: self.track(node.scale_keys.iter().map(of_vector).collect())?,
            turning: self.track(node.rotation_keys.iter().map(of_rotation).collect())?.map(Turning::Quaternions),
            translation: self.track(node.translation_keys.iter().map(of_vector).collect())?,
            ..Motion::default()
        })
    }

    /// The tracks of the morph targets, by the index of each node whose weights change.
    fn read_weights(&mut self, baked: &ufbx::BakedAnim) -> Result<HashMap<usize, Vec<Track>>> {
        let mut keys_of_channel = HashMap::new();
        for element in &baked.elements {
            let property = element.props.iter().find(|property| property.name == WEIGHT_PROPERTY);
            keys_of_channel.extend(property.map(|property| (element.element_id, &property.keys)));
        }

        let mut tracks_of_node = HashMap::new();
        for node in &self.scene.nodes {
            let Some(mesh) = &node.mesh else {
                continue;
            };
            if !channels_of(mesh).any(|channel| keys_of_channel.contains_key(&channel.element.element_id)) {
                continue;
            }
            let mut tracks = Vec::new();
            for channel in channels_of(mesh) {
                let baked_keys = keys_of_channel.get(&channel.element.element_id).map_or(&[][..], |keys| keys);
                tracks.extend(self.tracks_of_channel(channel, baked_keys)?);
            }
            tracks_of_node.insert(node.element.typed_id as usize, tracks);
        }
        Ok(tracks_of_node)
    }

    /// A track for each shape of a channel, whose weight has these keys or none.
    fn tracks_of_channel(&mut self, channel: &ufbx::BlendChannel, baked: &[ufbx::BakedVec3]) -> Result<Vec<Track>> {
        let stops = stops_of(channel);
        ensure!((baked.len() * stops.len()) as u64 <= MAX_KEYFRAMES, "a blend shape has too many keyframes");
        let mut keys: Vec<TrackKey> = baked.iter().map(|key| weight_key(key.time, key.value.x / 100.0)).collect();
        if keys.is_empty() {
            keys.push(weight_key(0.0, channel.weight));
        }

        // A shape's weight has a corner wherever the channel's passes a stop, so a key is needed there.
        for [from, to] in keys.clone().array_windows() {
            for &stop in &stops {
                let share = (stop - from.value.x) / (to.value.x - from.value.x);
                if share > 0.0 && share < 1.0 {
                    keys.push(weight_key(from.time + share * (to.time - from.time), stop));
                }
            }
        }
        keys.sort_by(|a, b| a.time.total_cmp(&b.time));

        let mut tracks = Vec::new();
        for shape in 0..stops.len() {
            let of_shape = |key: &TrackKey| weight_key(key.time, weight_of_shape(shape, &stops, key.value.x));
            tracks.extend(self.track(keys.iter().map(of_shape).collect())?);
        }
        Ok(tracks)
    }

    /// A track through some keys, if there are any. They are checked, and counted against the limit.
    fn track(&mut self, keys: Vec<TrackKey>) -> Result<Option<Track>> {
        self.keyframes += keys.len() as u64;
        ensure!(
            self.keyframes <= MAX_KEYFRAMES,
            "the animations have more keyframes than the limit of {MAX_KEYFRAMES}"
        );
        ensure!(keys.iter().all(|key| key.time.is_finite() && key.value.is_finite()), "a keyframe is not finite");

        let track = Track::new(keys.into_iter().map(|key| (key.time, Some(key.value))), Interpolation::Linear);
        self.duration = self.duration.max(track.as_ref().map_or(0.0, Track::end));
        Ok(track)
    }
}

fn weight_key(time: f64, weight: f64) -> TrackKey {
    TrackKey { time, value: DVec4::splat(weight) }
}
