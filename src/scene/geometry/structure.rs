//! The shapes that make no mesh themselves, but gather other objects or name something that is defined elsewhere.

use super::tessellate::Subdivision;
use crate::mesh::normals;
use crate::scene::conventions::{Axis, NamedUnit};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A group, a union, an intersection and a difference have no keys of their own. They act on the object's children.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Group {}

/// An instance of a module.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct ModuleUse {
    /// The name of the module that is drawn here.
    pub module: Option<String>,
    /// Where a module that uses itself is drawn, the number of levels that it goes down there.
    pub depth: Option<u32>,
}

/// A model that is read from a file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct ModelFile {
    /// The file of a model or a point cloud. Its coordinates are taken as they are, unless `up` or `unit` is given.
    pub file: Option<String>,
    /// The model that is shown if the file is a ZIP archive, by its path there or by the end of that. Default: the
    /// largest in the richest format.
    pub entry: Option<String>,
    /// The axis of the scene to which the model's own vertical is turned, so that it stands upright.
    pub up: Option<Axis>,
    /// The unit of the scene, to which the model is scaled if its file has a unit of its own.
    pub unit: Option<NamedUnit>,
    /// The angle between two faces, in degrees, past which their edge stays sharp where normals have to be made.
    #[schemars(range(min = 0, max = 180))]
    pub crease: f64,
    /// The animation clip of the model that plays, by its name or by its number from 0.
    pub animation: NameOrNumber,
    /// The scene of the model that is shown, by its name or by its number from 0. Default: the one that the file names.
    pub scene: Option<NameOrNumber>,
    /// The variant of the model's materials, by its name or by its number from 0. Default: the meshes' own materials.
    pub variant: Option<NameOrNumber>,
    /// Whether the joints and bones of a skinned model are shown. Its meshes are then drawn faintly, to let them be
    /// seen.
    pub skeleton: bool,
    /// The property by which the points of a cloud are coloured, such as `height` or `intensity`. `rasterlab info`
    /// lists them. Default: the points' own colours.
    pub color_by: Option<String>,
    /// The values of that property at the two ends of the scale of colours. Default: all but the lowest and the highest
    /// hundredth of them.
    pub color_range: Option<[f64; 2]>,
    #[serde(flatten)]
    pub subdivision: Subdivision,
}

/// One of the things in a model's file is given by its number, which counts from 0, or by its name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
pub(crate) enum NameOrNumber {
    Number(u32),
    Name(String),
}

impl Default for ModelFile {
    fn default() -> Self {
        Self {
            file: None,
            entry: None,
            up: None,
            unit: None,
            crease: normals::DEFAULT_CREASE_ANGLE,
            animation: NameOrNumber::Number(0),
            scene: None,
            variant: None,
            skeleton: false,
            color_by: None,
            color_range: None,
            subdivision: Subdivision::default(),
        }
    }
}
