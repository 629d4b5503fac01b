//! COLLADA, as SketchUp, Blender and the descriptions of robots use it. See the Khronos Group's *COLLADA: Digital Asset
//! Schema*, releases 1.4.1 and 1.5.0. A ZAE file is a ZIP archive with such a file in it.
//!
//! A file is XML. It has *libraries* of things, each with an id, and other things *instantiate* them by a URL:
//!
//! ```text
//! <library_geometries> <geometry id="box"> <mesh>
//!   <source id="xyz"> <float_array>0 0 0  1 0 0  0 1 0</float_array> … </source>
//!   <vertices id="corners"> <input semantic="POSITION" source="#xyz"/> </vertices>
//!   <triangles material="paint">                              `paint` is a *symbol*, which each instance binds
//!     <input semantic="VERTEX" source="#corners" offset="0"/> <p>0 1 2</p>
//!   </triangles>
//! </mesh> </geometry> </library_geometries>
//! <library_visual_scenes> <visual_scene id="all"> <node>
//!   <instance_geometry url="#box"> … <instance_material symbol="paint" target="#red"/> … </instance_geometry>
//! </node> </visual_scene> </library_visual_scenes>
//! ```
//!
//! 1. [`document`] finds things by their ids;
//! 2. [`source`] reads the arrays of numbers, [`inputs`] picks a corner's attributes from them, and [`geometry`] makes
//!    polygons of the corners;
//! 3. [`texture`] follows the way from a material to its picture, and [`material`] reads the rest;
//! 4. [`placement`] has a node's transform and its camera, and [`skin`] what ties a mesh to joints;
//! 5. [`meshes`] makes the meshes that a node instantiates, and [`mod@read`] the hierarchy.

mod document;
mod geometry;
mod inputs;
mod material;
mod meshes;
mod placement;
mod read;
mod skin;
mod source;
mod texture;

pub(super) use read::read;
