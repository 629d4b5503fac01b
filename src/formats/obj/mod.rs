//! Wavefront's OBJ, as in "Object Files (.obj)", an appendix to the manual of its Advanced Visualizer.
//!
//! A file is a list of statements, one to a line. Positions, texture coordinates and normals are in three separate
//! lists, and each corner of a face chooses from each. So a cube needs only eight positions and six normals.
//!
//! ```text
//! mtllib wall.mtl         # a file of materials
//! v 0 0 0                 # position 1
//! v 1 0 0
//! v 0 1 0
//! vt 0 0                  # texture coordinates 1
//! vt 1 1
//! vn 0 0 1                # normal 1
//! usemtl brick            # the material of the faces that follow
//! f 1/1/1 2/2/1 3/2/1     # a face, with position/texture/normal at each corner
//! f -1 -2 -3              # a face of the last three positions so far
//! ```
//!
//! Two files know the syntax: [`statement`] has the keywords and the three lists, and [`corner`] the words of a face.
//! [`mod@read`] cuts the file into chunks, and takes them through two passes, each on all cores:
//!
//! 1. [`survey`] counts what each chunk adds to the lists, and notes the materials that it names;
//! 2. [`chunk`] parses each chunk, gathering [`warnings`] about what it leaves out;
//!
//! and then joins the pieces, and adds any [`polypaint`]. [`mod@write`] writes a scene.
//!
//! Why two passes: what a line means depends on all the lines before it, through negative indices and the current
//! material. Counting is much quicker than parsing numbers, and it tells each chunk how things stand at its start.

mod chunk;
mod corner;
mod polypaint;
mod read;
mod statement;
mod survey;
mod warnings;
mod write;

pub(super) use read::read;
pub(super) use write::write;
