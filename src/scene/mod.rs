//! What to draw. The typed scene here is the truth: scene files, the command line and the viewer all change it by
//! edits, and the engines draw what it flattens to.
//!
//! ```text
//!   Edit ──▶ World ────────────────────────────────────▶ FlatScene
//!            objects ── build ──▶ nodes ── unfold ──▶    instances at one moment
//!                         ▲
//!                       assets ◀── Loader
//! ```
//!
//! The files, in the order in which to read them:
//!
//! 1. The tables that a user fills in: [`options`]; [`camera`], with its named [`projection`]s and the [`view`] that
//!    it comes to for some [`scene_bounds`]; [`light`]; [`material`] and [`texture`]; and [`object`], with its
//!    [`geometry`], its [`transform`] and its keyframes in [`object_key`]. They share [`choice`] and [`per_axis`].
//! 2. Change with time: a [`track`] interpolates [`keyframes`], a [`route`] follows a curve with the right [`roll`],
//!    and [`animation`] makes a moving transform of both. The [`turntable`] takes the camera round.
//! 3. What is built from the tables: an [`image`] for each picture, and a [`shape`] for each mesh. A [`part`] gives a
//!    shape a [`size`] and a material, [`csg`] combines parts into a [`csg_solid`], and a [`node`] places them. Its
//!    [`totals`] are held to the limits. A node's [`deformation`] bends its parts, with the joints of a [`skeleton`],
//!    which [`bones`] can show. A model's [`repertoire`] says in which ways its nodes can be put together, and
//!    its [`conventions`] which way is up in it. A [`legend`] says what the colours of a point cloud stand for.
//! 4. [`build`] makes nodes from objects, and [`assets`] keeps what was costly to make or was read from a file.
//! 5. The [`world`] holds all that, with its [`material_table`], and [`edit`] changes it. A [`fault`] names its
//!    [`key`], and [`model_objects`] finds what there is to choose.
//! 6. [`posing`] bends the meshes for one moment. [`unfold`] then walks the nodes, and gives an [`instance`] for each
//!    part that it meets. [`flat`] measures those for the [`framing`], and adds the [`ground`].
//! 7. Two things can spoil the first view of a model: [`strays`] far from the rest, and a camera that has little of it
//!    in [`sight`].
//!
//! Why so: an object keeps what the user said, and so can be changed and saved, while a node keeps what is quick to
//! draw. An edit builds only the nodes of what it changes, and finds the meshes among the assets. So its cost does
//! not grow with the rest of the scene, and it does not need the files that the scene was read from.
//!
//! The structs that derive `JsonSchema` are the scene file's own tables. Their fields and doc comments are the one
//! declaration from which the parser, `--set`, the overlay and the reference all work.

pub(crate) mod animation;
pub(crate) mod assets;
pub(crate) mod bones;
mod build;
pub(crate) mod camera;
mod choice;
pub(crate) mod conventions;
pub(crate) mod csg;
mod csg_solid;
pub(crate) mod deformation;
mod edit;
mod fault;
pub(crate) mod flat;
mod framing;
pub(crate) mod geometry;
mod ground;
pub(crate) mod image;
mod instance;
mod key;
mod keyframes;
pub(crate) mod legend;
pub(crate) mod light;
pub(crate) mod material;
mod material_table;
pub(crate) mod model_objects;
pub(crate) mod node;
mod object;
mod object_key;
pub(crate) mod options;
mod part;
pub(crate) mod per_axis;
mod posing;
pub(crate) mod projection;
pub(crate) mod repertoire;
mod roll;
mod route;
pub(crate) mod scene_bounds;
mod shape;
pub(crate) mod sight;
mod size;
pub(crate) mod skeleton;
pub(crate) mod strays;
pub(crate) mod texture;
pub(crate) mod totals;
pub(crate) mod track;
mod transform;
mod turntable;
mod unfold;
mod view;
mod world;

pub(crate) use camera::Camera;
pub(crate) use edit::{Contents, Edit};
pub(crate) use fault::{Checked, Fault, Locate};
pub(crate) use flat::FlatScene;
pub(crate) use image::Image;
pub(crate) use instance::{Instance, Role};
pub(crate) use key::Key;
pub(crate) use light::Light;
pub(crate) use material::Material;
pub(crate) use node::Node;
pub(crate) use object::{Module, Object, ObjectId};
pub(crate) use options::Options;
pub(crate) use part::Part;
pub(crate) use shape::{Shape, cached};
pub(crate) use texture::Texture;
pub(crate) use view::View;
pub(crate) use world::World;
