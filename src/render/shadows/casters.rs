//! What casts a light's shadows, and how it is drawn into the pages of a map.
//!
//! A [shadow map](crate::shading::light) is a picture of depths that is taken from a light. It has a *face* for each
//! direction in which the light looks. A face is drawn in small squares, its *pages*, and a [`PageWindow`] says which
//! is meant. The *root* is the whole face, in its finest texels. *Render space* has the world's axes, and an origin
//! near the scene.

use super::view::{LightView, views_of};
use crate::raster::{CasterGroups, Draw, DrawList, PolygonOffset, Style};
use crate::scene::{FlatScene, Instance};
use crate::shading::light::{FILTER_REACH, PageCasters, PageWindow, PreparedLight, ShadowFace, ShadowMap};
use crate::shading::{Lighting, PreparedMaterial};
use crate::simd::Level;
use glam::{DMat4, DVec4};
use std::collections::BTreeMap;
use std::sync::Arc;

/// A caster is pushed back until no texel that the filter reads is nearer than the caster is at the filter's middle.
/// The share of the depth is a few roundings of a float, for a caster that faces the light and so has no slope.
const CASTER_OFFSET: PolygonOffset = PolygonOffset { samples: FILTER_REACH, share: 4e-7 };
/// A face is at the edge of the scene if it is within this share of its own radius of that.
const EDGE_TOLERANCE: f64 = 1e-4;

/// A scene that can be drawn into shadow maps. A map keeps it, to draw more pages from.
pub(super) struct CastingScene {
    /// The instruction set to draw with.
    pub level: Level,
    pub scene: Arc<FlatScene>,
    pub materials: Vec<PreparedMaterial>,
}

impl CastingScene {
    /// A map with no pages yet, or `None` if nothing casts a shadow.
    pub fn shadow_map(self: &Arc<Self>, light: &PreparedLight) -> Option<ShadowMap> {
        // Find the box and the sphere round all that casts a shadow. With nothing, the radius is 0. The light's
        // position is homogeneous.
        let position = light.position.as_dvec4();
        let casters = self.scene.framing_of(|instance| self.casts(instance, position));
        if casters.radius == 0.0 {
            return None;
        }

        // A directional light has one view, and any other up to six, through the sides of a cube. Each makes a face.
        // The views are fitted round the casters' box, which is in the world, and `origin` takes it to render space.
        let views = views_of(light, casters.bounds, self.scene.origin);
        let faces = views.iter().filter_map(|view| self.face(position, view)).collect();

        // The map keeps where the light is, to tell which face a point lies in. With the one face of a directional
        // light, it never asks.
        Some(ShadowMap { faces, light: light.position.truncate() })
    }

    /// One face of a map, with its casters culled but no page drawn yet; or `None` if nothing casts a shadow in this
    /// view. `light` is the light's homogeneous position in render space.
    fn face(self: &Arc<Self>, light: DVec4, view: &LightView) -> Option<ShadowFace> {
        // Only depth and alpha are wanted, so there are no lights.
        let darkness = Lighting::default();
        let styles: Vec<Style> = self.materials.iter().map(|material| Style::new(material, &darkness)).collect();
        let draw = |index: u32| {
            let instance = &self.scene.instances[index as usize];
            if !self.casts(instance, light) {
                return None;
            }
            Some(self.draw_of(instance, &styles[instance.material as usize], &view.root_from_render))
        };

        // Cull the casters' patches against the whole face. The face keeps those that are left, to draw its pages from.
        let groups = CasterGroups::new(self.level, &self.draw_list(&draw))?;
        let casters = Casters { source: self.clone(), groups };
        Some(ShadowFace::new(view.side, view.root_from_render, view.finest_texel, Box::new(casters)))
    }

    /// Whether an instance is drawn into a light's map. Here and below, `light` is the light's homogeneous position in
    /// render space.
    fn casts(&self, instance: &Instance, light: DVec4) -> bool {
        let has_faces = self.scene.shape(instance).mesh.faces.len() > 0;
        let material = &self.materials[instance.material as usize];
        has_faces && material.casts_shadows && !self.has_nothing_behind(instance, light)
    }

    /// Whether an instance is a flat floor or wall at the very edge of the scene, which has nothing behind it to
    /// darken. Leaving it out leaves most pages empty, and those cost nothing to draw or to read.
    fn has_nothing_behind(&self, instance: &Instance, light: DVec4) -> bool {
        // The ground lies outside the scene's box, and catches the shadow of anything.
        if self.scene.options.ground {
            return false;
        }
        let own = self.scene.bounds_of(instance);
        let all = self.scene.bounds;
        let tolerance = EDGE_TOLERANCE * own.radius();

        // From a point p, the way to a homogeneous light is its xyz − w·p. That serves for a direction too, with w = 0.
        let corner_in_render_space = own.min - self.scene.origin;
        let to_light = light.truncate() - light.w * corner_in_render_space;

        // The shadow falls between the instance's lit side and the far end of the scene. Along some axis, there may be
        // no room there.
        (0..3).any(|axis| {
            let light_is_above = to_light[axis] > 0.0;
            let room_behind =
                if light_is_above { own.max[axis] - all.min[axis] } else { all.max[axis] - own.min[axis] };
            room_behind <= tolerance
        })
    }

    /// An instance as the rasterizer draws it into a map. What a section's plane cuts away is left out, and the rest is
    /// pushed back, so that it does not shadow itself.
    fn draw_of<'a>(&'a self, instance: &Instance, style: &'a Style<'a>, screen_from_render: &DMat4) -> Draw<'a> {
        let render_from_model = self.scene.render_from_model(instance);
        let draw = Draw::new(self.scene.shape(instance), style, &render_from_model, screen_from_render);
        let draw = draw.cut_by(&render_from_model, self.scene.section_of(instance));
        Draw { front_offset: CASTER_OFFSET, back_offset: CASTER_OFFSET, ..draw }
    }

    /// The list of all the instances, whose draws `get` makes. However small a caster is in the map, it is drawn as it
    /// is, and never as the rough draft's stand-in, the blob.
    fn draw_list<'a>(&self, get: &'a (dyn Fn(u32) -> Option<Draw<'a>> + Sync)) -> DrawList<'a> {
        DrawList { count: self.scene.instances.len() as u32, get, blob_size: 0.0 }
    }
}

/// The part of a scene that may show in one square of a map.
struct Casters {
    source: Arc<CastingScene>,
    /// The patches of meshes that may touch the square.
    groups: CasterGroups,
}

impl PageCasters for Casters {
    fn within(&self, window: PageWindow) -> Option<Box<dyn PageCasters>> {
        let groups = self.groups.within(window)?;
        Some(Box::new(Self { source: self.source.clone(), groups }))
    }

    /// Rasterizes the casters into one page. Returns its depths row by row, or `None` if they cover none of it.
    fn draw(&self, window: PageWindow, page_from_render: &DMat4) -> Option<Vec<f32>> {
        let CastingScene { level, scene, materials } = &*self.source;

        // Make styles only for the materials that are here, since a scene may have far more. They need no lights.
        let darkness = Lighting::default();
        let mut styles = BTreeMap::new();
        for index in self.groups.instances() {
            let material = scene.instances[index as usize].material;
            styles.entry(material).or_insert_with(|| Style::new(&materials[material as usize], &darkness));
        }

        let draw = |index: u32| {
            let instance = &scene.instances[index as usize];
            Some(self.source.draw_of(instance, &styles[&instance.material], page_from_render))
        };
        self.groups.draw(*level, &self.source.draw_list(&draw), window)
    }
}
