//! What can be worked out of a scene before the camera is known. It is kept from one picture to the next.

use super::shadows::ShadowMaps;
use crate::accel::coplanar::{Setback, bring_caps_forward, setbacks};
use crate::error::Result;
use crate::ray::SceneBvh;
use crate::reference::{Primitives, ReferenceTexture};
use crate::scene::options::{Engine, Shading};
use crate::scene::{FlatScene, Material, Role, cached};
use crate::shading::PreparedMaterial;
use crate::shading::light::EnvironmentMap;
use crate::simd::{self, Level};
use rayon::prelude::*;
use std::sync::{Arc, OnceLock};

/// All that the views of one scene share.
pub(crate) struct Prepared {
    /// The instruction set to draw with.
    pub level: Level,
    /// One for each of the scene's materials.
    pub(super) materials: Vec<PreparedMaterial>,
    /// For each instance, how far the rasterizer pushes it back, to decide between surfaces that lie in one plane.
    pub(super) setbacks: Vec<Setback>,
    /// The picture that surrounds the scene, if it has one.
    pub(super) environment: Option<Arc<EnvironmentMap>>,
    /// They are there if the rasterizer is to draw shadows.
    pub(super) shadow_maps: Option<ShadowMaps>,
    /// It is built when rays first need it.
    scene_bvh: OnceLock<SceneBvh>,
    /// These are made when a reference renderer first needs them.
    reference_textures: OnceLock<Vec<Option<ReferenceTexture>>>,
    reference_primitives: OnceLock<Result<Primitives>>,
}

impl Prepared {
    /// Prepares what every view needs. Shadow maps and the tracer's hierarchy wait until they are asked for.
    pub(super) fn new(scene: &Arc<FlatScene>) -> Self {
        // Cut the meshes into their small patches now, on all cores, and not when a tile first comes upon each.
        scene.shapes.par_iter().for_each(|shape| {
            shape.meshlets();
        });

        let options = &scene.options;
        let mut environment = options.environment.as_ref().map(|own| EnvironmentMap::new(own, scene.up, options.gamma));
        let level = simd::chosen().level;
        let materials = prepare_materials(scene);

        // Blur the environment only if something is lit by it.
        if let Some(environment) = &mut environment
            && (options.has_studio() || materials.iter().any(PreparedMaterial::is_metallic_roughness))
        {
            environment.prefilter(level);
        }

        let mut shadow_maps = None;
        if options.engine == Engine::Raster && options.casts_shadows() {
            shadow_maps = Some(ShadowMaps::new(level, scene.clone(), materials.clone()));
        }
        Self {
            level,
            materials,
            setbacks: setbacks_of_instances(scene),
            environment: environment.map(Arc::new),
            shadow_maps,
            scene_bvh: OnceLock::new(),
            reference_textures: OnceLock::new(),
            reference_primitives: OnceLock::new(),
        }
    }

    /// The bounding volume hierarchy that rays go through. Here and below, `scene` is the one that this was made for.
    pub(super) fn scene_bvh(&self, scene: &FlatScene) -> &SceneBvh {
        cached(&self.scene_bvh, || SceneBvh::new(scene, &self.materials))
    }

    /// Each material's texture, if it has one, as the plain [reference renderers](crate::reference) read it.
    pub(super) fn reference_textures(&self, scene: &FlatScene) -> &[Option<ReferenceTexture>] {
        let texture_of = |material| ReferenceTexture::of(material, scene.options.gamma);
        cached::<Vec<_>>(&self.reference_textures, || scene.materials.iter().map(texture_of).collect())
    }

    /// The scene as the reference tracer reads it. If that refuses the scene, the error is kept and given each time.
    pub(super) fn reference_primitives(&self, scene: &FlatScene) -> Result<&Primitives> {
        cached(&self.reference_primitives, || Primitives::new(scene)).as_ref().map_err(Clone::clone)
    }
}

/// How far back each instance counts as lying, where it shares a plane with another. The caps that close a scene that
/// is cut open come before all else.
fn setbacks_of_instances(scene: &FlatScene) -> Vec<Setback> {
    let mut setbacks = setbacks(scene.instances.len(), |index| scene.body_of(&scene.instances[index]));
    bring_caps_forward(&mut setbacks, |index| scene.instances[index].role == Role::Cap);
    setbacks
}

/// The scene's materials as the shading code reads them, in the same order.
fn prepare_materials(scene: &FlatScene) -> Vec<PreparedMaterial> {
    let gamma = scene.options.gamma;
    let prepare = |material: &Material| {
        if scene.options.shading == Shading::Unlit {
            PreparedMaterial::new(&Material { unlit: true, ..material.clone() }, gamma)
        } else {
            PreparedMaterial::new(material, gamma)
        }
    };
    let mut materials: Vec<PreparedMaterial> = scene.materials.iter().map(prepare).collect();
    supply_thicknesses(scene, &mut materials);

    // Where a section cuts an object open, its inside must show.
    if scene.options.section.is_some() {
        for material in &mut materials {
            material.one_sided = false;
        }
    }

    // The ground, which is always the last instance, gets a material of its own: a grid that fades out towards its
    // edge.
    if let Some(ground) = scene.instances.last()
        && ground.role == Role::Ground
    {
        let color = scene.materials[ground.material as usize].diffuse(gamma);
        // Its mesh is a square about the origin, so its greatest x is half of its side.
        let radius = scene.shape(ground).bounds.max.x as f32;
        materials[ground.material as usize] = PreparedMaterial::ground(color, radius);
    }
    materials
}

/// Gives a thickness to each solid glass that has none: the least side of the box of the first object that is made of
/// it.
fn supply_thicknesses(scene: &FlatScene, materials: &mut [PreparedMaterial]) {
    let lacks_one = |material: &Material| material.transmission > 0.0 && material.thickness.is_none();
    let mut is_wanted: Vec<bool> = scene.materials.iter().map(lacks_one).collect();
    if !is_wanted.contains(&true) {
        return;
    }

    for instance in &scene.instances {
        let material = instance.material as usize;
        if std::mem::take(&mut is_wanted[material]) {
            // The mesh may be stored at another size than its object's own.
            let size = scene.shape(instance).bounds.size() * scene.scale(instance).abs();
            materials[material].set_thickness(size.min_element() as f32);
        }
    }
}
