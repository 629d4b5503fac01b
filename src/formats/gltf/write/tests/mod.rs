//! Each test writes a scene, and looks at the file or at what our reader makes of it. [`support`] has the means.

mod geometry;
mod hierarchy;
mod lights_and_cameras;
mod material;
mod phong;
mod support;
