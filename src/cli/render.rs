//! `rasterlab render`: stills, numbered frames and movies.
//!
//! A [`Pattern`] turns the `--output` into a name for each file's pictures, a [`Sheet`] draws them, and the [`Guard`]
//! sees that none replaces a file that the command reads.

use super::arguments::Render;
use super::batch::Member;
use super::destination::{self, OutputFormat, is_standard_output};
use super::failure::{Failure, Outcome};
use super::guard::Guard;
use super::mentions::mentioned_files;
use super::output_names::{OutputName, Pattern};
use super::sheet::Sheet;
use super::{batch, terminal};
use crate::error::{Error, Result};
use crate::formats::movie::{Movie, MovieFormat};
use crate::frame::Frame;
use crate::progress::Progress;
use image::ImageFormat;
use std::collections::BTreeSet;
use std::ops::Range;
use std::path::Path;

/// Draws each of the files that the command line names. The names of all the outputs are checked before any is drawn.
pub(super) fn run(arguments: &Render) -> Outcome {
    // Refuse what is wrong with the arguments alone. Side by side, each part needs at least one column of pixels.
    let pattern = Pattern::new(arguments).map_err(Failure::Usage)?;
    destination::refuse_terminal(&arguments.output).map_err(Failure::Usage)?;
    let [width, _] = arguments.look.pixels();
    if arguments.side_by_side && (width as usize) < arguments.compare.len() {
        return Err(Failure::usage("the picture is too narrow for so many parts"));
    }

    // List the members, which are the files to draw, including those under any folder. Name an output for each.
    let mut members = batch::members(&arguments.files)?;
    if arguments.assemble {
        members = vec![batch::assembly(members)];
    }
    let outputs = pattern.outputs(&members).map_err(Failure::Usage)?;
    let mut guard = Guard::new(arguments, &members);

    // A lone file's error is the command's own, and needs no count after it.
    if let [member] = &members[..] {
        return Ok(render_file(arguments, &pattern, member, &outputs[0], &mut guard)?);
    }

    // One bad file among several does not stop the rest.
    let mut failures = 0;
    for (member, output) in members.iter().zip(&outputs) {
        if let Err(error) = render_file(arguments, &pattern, member, output, &mut guard) {
            terminal::error(error);
            failures += 1;
        }
    }
    if failures > 0 {
        return Err(Error::new(format!("{failures} of {} files could not be drawn", outputs.len())).into());
    }
    Ok(())
}

/// Draws the scene or model of one member. The pattern decides what is made: a movie if it has a movie's format, a
/// picture for each frame if it has a place for a number, and otherwise one still.
fn render_file(
    arguments: &Render,
    pattern: &Pattern,
    member: &Member,
    output: &OutputName,
    guard: &mut Guard,
) -> Result<()> {
    // A file whose only output is to be skipped is not even opened.
    if let OutputName::Single(path) = output
        && is_skipped(arguments, path)
    {
        return Ok(());
    }
    let sheet = open_sheet(arguments, member, guard)?;

    // A name that stands for many pictures gets its folder made. For a single one, a missing folder is a mistake.
    // Every frame goes to the same folder, and a movie's frames to the same file, so the path of frame 0 will do.
    if pattern.stands_for_many()
        && let Some(folder) = output.path(0).parent()
    {
        std::fs::create_dir_all(folder).map_err(|error| Error::new(error).in_file(folder))?;
    }

    terminal::with_bar("drawing", |progress| {
        let job = Job { arguments, file: &member.file, sheet, progress };
        match pattern.format {
            OutputFormat::Movie(format) => job.save_movie(format, &output.path(0), guard),
            OutputFormat::Still(format) => job.save_pictures(format, output, guard),
        }
    })
}

/// Whether a picture is not to be drawn, because it is there already.
fn is_skipped(arguments: &Render, output: &Path) -> bool {
    arguments.skip_existing && !is_standard_output(output) && output.exists()
}

/// Opens a file, and tells the guard of all that was read for it, even if that ended in a failure.
fn open_sheet<'a>(arguments: &'a Render, member: &Member, guard: &mut Guard) -> Result<Sheet<'a>> {
    let mut files = BTreeSet::new();
    let sheet = arguments.look.open_noting(&member.paths(), &mut files).and_then(|scene| Sheet::new(arguments, scene));
    match &sheet {
        Ok(sheet) => files.extend(sheet.files()),
        // A load that fails stops early, so the rest of its files are guessed from its text.
        Err(_) => files.extend(mentioned_files(&member.file)),
    }
    guard.note_next(files);
    sheet
}

/// The drawing of one file.
struct Job<'a> {
    arguments: &'a Render,
    /// The scene or model that is drawn.
    file: &'a Path,
    sheet: Sheet<'a>,
    /// Counts the pixels that have been drawn, for the progress bar.
    progress: &'a Progress,
}

impl Job<'_> {
    /// Saves all the frames in one movie file. Each is drawn only when the encoder asks for it.
    fn save_movie(mut self, format: MovieFormat, output: &Path, guard: &mut Guard) -> Result<()> {
        guard.check(output)?;
        let numbers = self.frame_numbers();
        let movie = Movie {
            format,
            size: self.arguments.look.pixels(),
            frame_count: numbers.end - numbers.start,
            fps: self.arguments.fps,
            transparent: self.sheet.scene().world.options.transparent,
        };
        if let Some(warning) = movie.warning() {
            terminal::warning(Error::new(warning).in_file(output));
        }

        // A GIF that is too fast leaves some frames out, and those are not drawn.
        self.expect_frames(movie.shown_count());
        destination::save(output, |bytes| movie.write(bytes, |index| self.draw(numbers.start + index)))
    }

    /// Saves one still, or each frame as a picture of its own if the name has a place for its number.
    fn save_pictures(mut self, format: ImageFormat, output: &OutputName, guard: &mut Guard) -> Result<()> {
        // A single still is the first of the frames.
        let mut numbers = self.frame_numbers();
        if let OutputName::Single(_) = output {
            numbers.end = numbers.start + 1;
        }

        // Before the first frame is drawn, count those that are wanted, and see that none would replace an input.
        let mut count = 0;
        for path in numbers.clone().map(|number| output.path(number)) {
            if !is_skipped(self.arguments, &path) {
                guard.check(&path)?;
                count += 1;
            }
        }
        self.expect_frames(count);

        for number in numbers {
            let path = output.path(number);
            if !is_skipped(self.arguments, &path) {
                destination::save_picture(&self.draw(number)?, format, &path)?;
            }
        }
        Ok(())
    }

    /// The frames that were asked for, or else all those of one turn or of the whole animation. A scene that does not
    /// move has one.
    fn frame_numbers(&self) -> Range<u32> {
        let seconds = self.arguments.turntable.unwrap_or(self.sheet.scene().duration());
        let count = (seconds * self.arguments.fps).round() as u32;
        self.arguments.frames.clone().unwrap_or(0..count.max(1))
    }

    /// Tells the progress bar that so many frames are to be drawn. It counts their pixels.
    fn expect_frames(&self, count: usize) {
        self.progress.add_work(self.sheet.pixels_per_frame().saturating_mul(count));
    }

    /// Draws the frame with this number. An error names the file that is drawn.
    fn draw(&mut self, number: u32) -> Result<Frame> {
        self.sheet.draw(number, self.progress).map_err(|error| error.in_file(self.file))
    }
}
