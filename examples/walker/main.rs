//! Makes the astronaut of `builtin:walker`: a glTF file with a skin, a morph target, three clips and two variants.
//!
//! ```sh
//! cargo run --example walker -- assets/walker.glb
//! ```

mod figure;

use std::error::Error;
use std::{env, fs};

/// The fineness of the meshes of the built-in figure.
const DETAIL: f32 = 1.0;

fn main() -> Result<(), Box<dyn Error>> {
    let path = env::args_os().nth(1).ok_or("give the name of the GLB file to write")?;
    fs::write(path, figure::to_glb(DETAIL))?;
    Ok(())
}
