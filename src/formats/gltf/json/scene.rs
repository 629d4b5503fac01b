//! The hierarchy, and what hangs on its nodes.

use super::compression::DracoMesh;
use serde::Deserialize;
use std::collections::BTreeMap;

/// The index of the accessor for each of some attributes, by a name such as `POSITION` or `TEXCOORD_0`.
pub(crate) type Attributes = BTreeMap<String, usize>;

/// A set of nodes that are shown together.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Scene {
    pub name: Option<String>,
    /// The indices of the nodes at the top of its hierarchy.
    pub nodes: Vec<usize>,
}

/// A frame of reference within its parent's. It is given by either a matrix or a translation, rotation and scale.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Node {
    pub name: Option<String>,
    /// The indices of the nodes below it.
    pub children: Vec<usize>,
    /// The index of the mesh that it shows.
    pub mesh: Option<usize>,
    /// The index of the skin that bends that mesh.
    pub skin: Option<usize>,
    /// The weights of that mesh's morph targets, if they are not the mesh's own.
    pub weights: Vec<f64>,
    /// The index of the camera that it carries.
    pub camera: Option<usize>,
    /// The transform from the node's space to its parent's, column by column.
    pub matrix: Option<[f64; 16]>,
    pub translation: [f64; 3],
    /// A unit quaternion, as x, y, z and w.
    pub rotation: Option<[f64; 4]>,
    pub scale: Option<[f64; 3]>,
    pub extensions: NodeExtensions,
}

/// The extensions that we read on a node.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct NodeExtensions {
    #[serde(rename = "KHR_lights_punctual")]
    pub punctual: Punctual,
    #[serde(rename = "EXT_mesh_gpu_instancing")]
    pub instancing: Instancing,
}

/// The extension `EXT_mesh_gpu_instancing`, by which a node shows its mesh many times.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Instancing {
    /// The `TRANSLATION`, `ROTATION` and `SCALE` of each copy. With no attributes, the mesh is shown once, as usual.
    pub attributes: Attributes,
}

/// A shape, in as many pieces as it has materials.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Mesh {
    pub primitives: Vec<Primitive>,
    /// The weight of each morph target, where no node or animation gives another. Without them, all are 0.
    pub weights: Vec<f64>,
}

impl Mesh {
    /// How many morph targets it has. Its primitives should agree on that, and one that has fewer lacks the last.
    pub fn target_count(&self) -> usize {
        self.primitives.iter().map(|primitive| primitive.targets.len()).max().unwrap_or(0)
    }
}

/// What one draw call would draw: vertices, a way to join them, and a material.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Primitive {
    /// The attributes of the vertices.
    pub attributes: Attributes,
    /// The accessor for the order in which to take the vertices. Without it, they are taken as they come.
    pub indices: Option<usize>,
    /// The index of its material.
    pub material: Option<usize>,
    /// OpenGL's code for how the vertices are joined into points, lines or triangles.
    pub mode: Option<u32>,
    /// For each morph target, what it adds to the attributes.
    pub targets: Vec<Attributes>,
    pub extensions: PrimitiveExtensions,
}

/// The extensions that we read on a primitive.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct PrimitiveExtensions {
    #[serde(rename = "KHR_draco_mesh_compression")]
    pub draco: Option<DracoMesh>,
    #[serde(rename = "KHR_materials_variants")]
    pub variants: Variants,
}

/// The extension `KHR_materials_variants`, by which a model has several sets of materials.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Variants {
    /// On the root, the list of all variants.
    pub variants: Vec<Variant>,
    /// On a primitive, the materials that it has in some of them.
    pub mappings: Vec<VariantMapping>,
}

/// One of a model's sets of materials.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Variant {
    pub name: Option<String>,
}

/// A material that a primitive has in place of its own.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct VariantMapping {
    /// The index of the material.
    pub material: usize,
    /// The indices of the variants in which the primitive has it.
    pub variants: Vec<usize>,
}

/// A camera, which has one of the two projections. It looks along its node's −z.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Camera {
    pub name: Option<String>,
    pub perspective: Option<ViewVolume>,
    pub orthographic: Option<ViewVolume>,
}

/// How much a camera sees, in either projection.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct ViewVolume {
    /// A perspective camera's vertical field of view, in radians.
    pub yfov: f64,
    /// Half the height of an orthographic camera's view.
    pub ymag: f64,
}

/// The extensions that we read on the root of the document.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct RootExtensions {
    #[serde(rename = "KHR_lights_punctual")]
    pub punctual: Punctual,
    #[serde(rename = "KHR_materials_variants")]
    pub variants: Variants,
}

/// The extension `KHR_lights_punctual`.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Punctual {
    /// On the root, the list of all lights.
    pub lights: Vec<Light>,
    /// On a node, the index of its light.
    pub light: Option<usize>,
}

/// A light with no size. One that has a direction shines along its node's −z.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Light {
    /// One of `point`, `spot` and `directional`.
    #[serde(rename = "type")]
    pub kind: String,
    /// Its linear red, green and blue. The default is white.
    pub color: Option<[f32; 3]>,
    /// The brightness, in lux for a directional light and in candela for the others.
    pub intensity: Option<f64>,
    /// The distance at which the light has faded away. Without it, the light reaches any distance.
    pub range: Option<f64>,
    /// The cones, which count only for a spot light.
    pub spot: Spot,
}

/// A spot light's two cones. Their angles are from the axis, in radians.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Spot {
    /// Inside this cone the light is at its full brightness.
    pub inner_cone_angle: f64,
    /// Outside this cone there is no light.
    pub outer_cone_angle: Option<f64>,
}
