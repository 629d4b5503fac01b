mod error; mod limits; mod random; mod simd; mod suggest; mod color; mod frame;  mod geometry; mod scene; mod progress; mod formats; mod shading; mod film; mod raster; mod trace; mod render; mod load; pub mod canvas; mod cli;
pub use error::{Error, Result};
pub use frame::{Frame, Rgba};
pub use load::{Object, Scene}; pub use geometry::spline::Spline; pub use glam;
pub use cli::run_command_line;
