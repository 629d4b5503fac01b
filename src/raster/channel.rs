//! Views of the pipeline: false colour for what a sample holds on the way to its colour.

use super::buffer::{Layer, id};
use super::traverse::TileWork;
use super::{Pipeline, shade};
use crate::scene::options::Channel;
use crate::shading::Fragments;
use crate::simd::*;
use glam::Vec3;

/// The colours of 0, 1, 2, … in a scale that runs from cold to hot.
const SCALE: [Vec3; 8] = [
    Vec3::new(0.12, 0.16, 0.50),
    Vec3::new(0.10, 0.48, 0.90),
    Vec3::new(0.10, 0.78, 0.66),
    Vec3::new(0.55, 0.86, 0.20),
    Vec3::new(0.98, 0.84, 0.15),
    Vec3::new(0.98, 0.52, 0.10),
    Vec3::new(0.86, 0.14, 0.12),
    Vec3::new(1.00, 0.90, 0.95),
];

#[inline(always)]
fn heat<S: Simd>(value: F32s<S>) -> Vec3s<S> {
    let mut color = Vec3s::splat(value.simd, SCALE[0]);
    for (step, &next) in SCALE[1..].iter().enumerate() {
        color = color.lerp(Vec3s::splat(value.simd, next), saturate(value - step as f32));
    }
    color
}

/// How many fragments fell on each sample, where any did.
#[inline(always)]
pub(super) fn overdraw<S: Simd>(simd: S, layers: &[Layer]) -> (Vec3s<S>, Mask<S>) {
    let mut count = splat(simd, 0.0);
    for layer in layers {
        count += only(ints(simd, &layer.ids).simd_ge(0), splat(simd, 1.0));
    }
    (heat(count - 1.0), count.simd_gt(0.0))
}

#[simd]
pub(super) fn color<S: Simd>(
    simd: S,
    pipeline: &Pipeline,
    work: &TileWork,
    (mask, ids): (Mask<S>, I32s<S>),
    fragments: &Fragments<S>,
) -> Vec3s<S> {
    let (mut color, mut remaining) = (Vec3s::splat(simd, Vec3::splat(0.35)), mask);
    match pipeline.channel {
        Channel::Depth => {
            let [near, far] = pipeline.depth_range;
            color =
                Vec3s::grey(saturate((-fragments.position.above(pipeline.lighting.depth_plane) + far) / (far - near)));
        }
        Channel::Normal => color = fragments.normal * Vec3::splat(0.5) + Vec3::splat(0.5),
        Channel::Uv => {
            color = Vec3s::new(
                fragments.uv.x - fragments.uv.x.floor(),
                fragments.uv.y - fragments.uv.y.floor(),
                splat(simd, 0.0),
            )
        }
        Channel::MipLevel => {
            while let Some((lane, alike)) = take_alike(&mut remaining, ids >> id::SLOT_SHIFT) {
                if let Some(texture) = &shade::look(work, ids[lane]).1.texture
                    && let Some(level) = texture.level(fragments)
                {
                    color = heat(level).or(alike, color);
                }
            }
        }
        Channel::Triangle => {
            for lane in lanes(mask) {
                // Slots differ from tile to tile, so the colour comes from what the slot stands for.
                let slot = &work.slots[(ids[lane] >> id::SLOT_SHIFT) as usize];
                let triangle = u64::from(slot.cluster_index) << 7 | (ids[lane] >> id::PRIMITIVE_SHIFT & 127) as u64;
                let tint =
                    crate::random::Random::new(u64::from(work.draws[slot.draw as usize].0) << 40 ^ triangle).point();
                [color.x[lane], color.y[lane], color.z[lane]] = (tint.as_vec3() * 0.4 + 0.6).to_array();
            }
        }
        Channel::Color | Channel::Overdraw => {}
    }
    color
}
