//! `cargo bench` prints the tables of `docs/performance.md`. `cargo bench -- frames` prints one of them.
//!
//! The files, in reading order:
//!
//! 1. [`meshes`] makes the models;
//! 2. [`scenes`] places and lights them, in a form that both renderers can be given;
//! 3. [`measure`] says what is timed, and times rasterlab;
//! 4. [`llvmpipe`] times Mesa's software renderer on the same scenes, through [`osmesa`];
//! 5. [`frames`] prints the table that compares the two;
//! 6. [`scaling`] prints the table of how time and memory grow;
//! 7. [`skinning`] prints the table of what it costs to play the example's [`figure`].

#[path = "../../examples/walker/figure/mod.rs"]
mod figure;
mod frames;
mod llvmpipe;
mod measure;
mod meshes;
#[path = "../../tests/product/osmesa/mod.rs"]
mod osmesa;
mod scaling;
mod scenes;
mod skinning;

use measure::Outcome;
use std::env;
use std::path::Path;

/// A table that can be asked for.
struct Table {
    name: &'static str,
    /// Measures and prints it, with a folder for its scenes.
    print: fn(&Path) -> Outcome,
}

const TABLES: [Table; 3] = [
    Table { name: "frames", print: frames::print_table },
    Table { name: "scaling", print: scaling::print_table },
    Table { name: "skinning", print: skinning::print_table },
];

fn main() -> Outcome {
    // Cargo adds `--bench` to the user's arguments.
    let arguments: Vec<String> = env::args().skip(1).filter(|argument| argument != "--bench").collect();

    // For each row of the scaling table, this program runs itself.
    if let [command, file, width, height] = arguments.as_slice()
        && command == scaling::CHILD_COMMAND
    {
        return scaling::measure_in_child(Path::new(file), width.parse()?, height.parse()?);
    }

    for argument in &arguments {
        if !TABLES.iter().any(|table| table.name == argument) {
            return Err(format!("there is no table `{argument}`; there are frames, scaling and skinning").into());
        }
    }

    let folder = tempfile::tempdir()?;
    for table in TABLES {
        let is_wanted = arguments.is_empty() || arguments.iter().any(|argument| argument == table.name);
        if is_wanted {
            (table.print)(folder.path())?;
            println!();
        }
    }
    Ok(())
}
