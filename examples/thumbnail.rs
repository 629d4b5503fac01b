//! A thumbnail with no window: `cargo run --release --example thumbnail -- builtin:teapot thumbnail.png`.

use rasterlab::Scene;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [model, picture] = &arguments[..] else { return Err("usage: thumbnail MODEL PICTURE".into()) };
    let mut scene = Scene::open(model)?;
    scene.warnings().iter().for_each(|warning| eprintln!("{warning}"));
    scene.set("render.transparent", "true")?;
    scene.set("render.samples", "16")?;
    Ok(scene.render(256, 256)?.save(picture)?)
}
