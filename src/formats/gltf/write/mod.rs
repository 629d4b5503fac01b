//! Writing a scene, as it is at one moment, as a GLB file. Unlike our other formats, this keeps the hierarchy, and
//! stores a mesh once however often it is used.
//!
//! In glTF each object refers to others by their indices, so the files go from what is referred to, to what refers:
//!
//! 1. [`document`] gathers the lists of objects and the buffer, and [`container`] frames them as one file;
//! 2. [`accessor`] stores arrays of numbers, and [`geometry`] the vertices and indices of a mesh, with the tangents
//!    that a normal map needs;
//! 3. [`picture`] makes the pictures, with each map in the channel where glTF looks for it, and [`texture`] says how
//!    they are laid on;
//! 4. [`phong`] finds the metallic-roughness material that is nearest to a Phong one, [`parameters`] puts such a
//!    material in glTF's terms, and [`material`] takes each through those steps and notes what it loses;
//! 5. [`mesh`] joins geometry to materials, while [`light`] and [`camera`] write what else a node can carry;
//! 6. [`placement`] splits a transform into what a node can hold and what it cannot;
//! 7. [`hierarchy`] walks the scene graph, and writes the nodes;
//! 8. [`scene`] takes a whole scene through those steps.
//!
//! Why so: the scene graph gives only the names and the nesting. Every mesh, with its material and its place in the
//! world, comes from the flat scene that the engines draw. So the file shows what they show, whatever has shaped a
//! mesh or moved it.

mod accessor;
mod camera;
mod container;
mod document;
mod geometry;
mod hierarchy;
mod light;
mod material;
mod mesh;
mod parameters;
mod phong;
mod picture;
mod placement;
mod scene;
mod texture;

#[cfg(test)]
mod tests;

pub(in crate::formats) use scene::write;
