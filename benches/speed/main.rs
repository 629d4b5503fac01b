//! `cargo bench` prints the tables of `docs/performance.md`. `cargo bench -- frames` prints one of them.

mod frames;
mod llvmpipe;
#[path = "../../tests/product/osmesa.rs"]
mod osmesa;

mod scaling;
mod scenes;

use std::path::Path;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
}

fn main() -> Outcome {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    if let [command, file, width, height] = &arguments[..]
        && command == scaling::CHILD
    {
        return scaling::child(Path::new(file), width.parse()?, height.parse()?);
    }
    type Table = fn(&Path) -> Outcome;
    let tables: [(&str, Table); 2] = [("frames", frames::table), ("scaling", scaling::table)];
    if let Some(unknown) = arguments.iter().find(|argument| tables.iter().all(|table| table.0 != *argument)) {
        return Err(format!("there is no table `{unknown}`; there are frames and scaling").into());
    }
    let folder = tempfile::tempdir()?;
    for (_, table) in tables.iter().filter(|table| arguments.is_empty() || arguments.contains(&table.0.into())) {
        table(folder.path())?;
        println!();
    }
    Ok(())
}
