//! The commands and their flags. The doc comments are the help.

use super::destination::{ALL_FORMATS, STILL_FORMATS};
use super::look::{Input, Look};
use super::values::{self, Variant, number_in};
use clap::{Args, Parser, Subcommand, ValueHint, value_parser};
use std::ops::Range;
use std::path::PathBuf;

/// The text that ends the help. The manual page has it too.
const EXAMPLES: &str = "\
Examples:
  rasterlab                                   open the built-in scenes
  rasterlab bunny.obj                         look at a model
  rasterlab base.stl lid.3mf                  look at several as one assembly
  rasterlab render bunny.obj -o bunny.png     take its picture, with no display
  rasterlab render part.stl --view top --wireframe hidden -o plan.png
  rasterlab render builtin:teapot --turntable 4 --size 480x360 -o teapot.gif
  rasterlab render models/*.glb -o 'thumbnails/{}.png' --size 256x256
  rasterlab render models -o thumbnails/      draw a folder, and all under it
  rasterlab export my.toml -o my.glb          hand a scene to another program
  rasterlab new my.toml && rasterlab my.toml  start a scene, and see each save

No command replaces a file that it reads, or one that is read-only.

Exit status: 0 on success, 1 for a bad file or a failed write, 2 for bad usage.";

/// An interactive 3D renderer that draws every pixel on the CPU.
#[derive(Parser)]
#[command(name = "rasterlab", version, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// What to open in a window: a scene (.toml), a model (glTF, OBJ, FBX, COLLADA, 3MF, STL, PLY, OFF), a point cloud
    /// (LAS, LAZ, PCD, XYZ, PTS, CSV), a ZIP or gzip file with one in it, a folder of them, or builtin:NAME.
    #[arg(value_hint = ValueHint::AnyPath)]
    pub file: Option<PathBuf>,
    /// More models, which make one assembly with it.
    #[arg(value_name = "MORE", value_hint = ValueHint::FilePath)]
    pub companions: Vec<PathBuf>,
    #[command(flatten)]
    pub look: Look,
    /// The folder in which screenshots are saved.
    #[arg(long, value_name = "DIR", default_value = ".", value_hint = ValueHint::DirPath)]
    pub screenshot_dir: PathBuf,
    /// Start with the overlay hidden.
    #[arg(long)]
    pub no_overlay: bool,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Draw pictures or a movie, with no display.
    Render(Render),
    /// Say what a file holds.
    Info(Info),
    /// Write a scene or a model as GLB, OBJ, PLY, STL or 3MF.
    Export(Export),
    /// Tell how one pixel got its colour.
    Explain(Explain),
    /// Time the frames of one orbit round a scene.
    Bench(Bench),
    /// Step through the algorithms of a graphics course.
    Lab(Lab),
    /// Write a commented scene to start from.
    New {
        /// The scene file to write, which must not exist yet.
        #[arg(default_value = "scene.toml")]
        file: PathBuf,
    },
    /// List the built-in scenes.
    Scenes,
    /// Print the scene file's JSON Schema, for editors.
    Schema,
    /// Print the script that lets a shell complete rasterlab's arguments.
    Completions {
        /// The shell that the script is for.
        shell: clap_complete::Shell,
    },
    /// Print the manual page.
    Man,
    /// Register rasterlab with a Linux desktop, so that a file manager opens models and shows their thumbnails.
    DesktopFiles {
        /// The data folder to write its files in, such as ~/.local/share.
        #[arg(value_hint = ValueHint::DirPath)]
        folder: PathBuf,
    },
}

#[derive(Args)]
pub(super) struct Render {
    /// The files to draw: scenes, models, folders of them, or builtin:NAME. A bad one is reported, and the rest are
    /// still drawn.
    #[arg(required = true, value_hint = ValueHint::AnyPath)]
    pub files: Vec<PathBuf>,
    /// Draw all the files together, as one assembly, and not each by itself.
    #[arg(long)]
    pub assemble: bool,
    /// The .png, .jpg, .ppm, .bmp, .tiff, .gif or .apng file to write, or a folder, or - for standard output. In its
    /// name, %d or %04d stands for a frame's number, {} for the name of the file that is drawn, and {dir} for that
    /// file's folder.
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    /// The format to write, whatever the output is called [default: by its extension, or png for a folder or -]
    #[arg(long, value_parser = ALL_FORMATS, ignore_case = true)]
    pub format: Option<String>,
    #[command(flatten)]
    pub look: Look,
    /// The frames to draw, from A up to but not including B [default for a movie: all]
    #[arg(long, value_name = "A..B", value_parser = values::frames, help_heading = "Movies")]
    pub frames: Option<Range<u32>>,
    /// The number of frames in each second.
    #[arg(long, value_name = "N", default_value_t = 25.0, value_parser = number_in(0.1..=1000.0))]
    #[arg(help_heading = "Movies")]
    pub fps: f64,
    /// Take the camera once round the scene in this many seconds.
    #[arg(long, value_name = "SECONDS", value_parser = number_in(1e-3..=1e6), help_heading = "Movies")]
    pub turntable: Option<f64>,
    /// Leave the pictures that exist already as they are, and draw only the others.
    #[arg(long, help_heading = "Movies")]
    pub skip_existing: bool,
    /// Add a labelled part to a comparison, as in --compare shading=flat --compare shading=phong. A semicolon joins
    /// several settings in one part.
    #[arg(long, value_name = "KEY=VALUE", value_parser = values::variant, help_heading = "Comparisons")]
    pub compare: Vec<Variant>,
    /// Show each part of a comparison whole, side by side, and not as a strip of one picture.
    #[arg(long, requires = "compare", help_heading = "Comparisons")]
    pub side_by_side: bool,
}

#[derive(Args)]
pub(super) struct Info {
    #[command(flatten)]
    pub input: Input,
    /// Print the facts as JSON.
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub(super) struct Export {
    #[command(flatten)]
    pub input: Input,
    /// The .glb, .obj, .ply, .stl or .3mf file to write, or - for GLB on standard output. GLB holds the hierarchy,
    /// materials, textures, lights and cameras in one file, and 3MF the colours and textures of a print. The others
    /// have their materials and textures beside them.
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    /// The format to write, whatever the output is called [default: by its extension, or glb for -]
    #[arg(long, value_parser = ["glb", "obj", "ply", "stl", "3mf"], ignore_case = true)]
    pub format: Option<String>,
}

#[derive(Args)]
pub(super) struct Explain {
    #[command(flatten)]
    pub input: Input,
    /// The column and the row of the pixel, counted from 0,0 at the top left.
    #[arg(long, value_name = "X,Y", value_parser = values::pixel)]
    pub pixel: [u32; 2],
    /// Print the pixel's history as JSON.
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub(super) struct Bench {
    #[command(flatten)]
    pub input: Input,
    /// The number of frames that the orbit takes.
    #[arg(long, value_name = "N", default_value_t = 24, value_parser = value_parser!(u32).range(1..=1_000_000))]
    pub frames: u32,
    /// Print the times as JSON.
    #[arg(long)]
    pub json: bool,
    /// The file in which the last frame is saved.
    #[arg(long, value_name = "OUT")]
    pub last_frame: Option<PathBuf>,
    /// The format of the last frame, whatever its file is called [default: by its extension]
    #[arg(long, value_parser = STILL_FORMATS, ignore_case = true, requires = "last_frame")]
    pub format: Option<String>,
}

#[derive(Args)]
pub(super) struct Lab {
    /// The topic to open, by the name that --list gives it.
    pub topic: Option<String>,
    /// List the topics, and open no window.
    #[arg(long, conflicts_with_all = ["topic", "output"])]
    pub list: bool,
    /// Save a picture of the topic in this file, or with - send it to standard output, and open no window.
    #[arg(short, long, value_name = "OUT", requires = "topic")]
    pub output: Option<PathBuf>,
    /// The format of the picture, whatever its file is called [default: by its extension, or png for -]
    #[arg(long, value_parser = STILL_FORMATS, ignore_case = true, requires = "output")]
    pub format: Option<String>,
    /// The step of the algorithm to show, counted from 1 [default in a picture: the last]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    pub step: Option<u32>,
    /// The topic's algorithm to show, by the name on its button.
    #[arg(long, value_name = "NAME", requires = "topic")]
    pub method: Option<String>,
    /// The size of the picture or the window, in pixels [default: 1280x720]
    #[arg(long, value_name = "WxH", value_parser = values::size)]
    pub size: Option<[u32; 2]>,
}
