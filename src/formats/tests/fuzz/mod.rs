//! Damaged files. Whatever is done to a file, it must either open and draw, or be refused with a proper message.
//!
//! 1. [`samples`] has sound files that use most of each format;
//! 2. [`mutation`] damages a file at random;
//! 3. [`trial`] tries a file;
//! 4. [`settings`] says how long to go on, with which formats and from which seed.
//!
//! An ordinary `cargo test` tries the same two thousand or so files each time. These variables change that:
//!
//! | Variable | Meaning |
//! | --- | --- |
//! | `RASTERLAB_FUZZ_SECONDS` | Go on for this long, from a fresh seed unless one is given. The seed is printed. |
//! | `RASTERLAB_FUZZ_SEED` | Start from this seed, which is a whole number. |
//! | `RASTERLAB_FUZZ_FORMAT` | Try only the samples with these extensions, such as `ply` or `gltf,glb`. |
//! | `RASTERLAB_FUZZ_FOLDER` | Take the files in this folder as the samples. Each must be whole in itself. |
//!
//! A run goes in rounds, in each of which every sample is damaged once. A round depends only on its own seed, and
//! gives the seed of the next. A failure prints the command that starts from its round, so however long it took to
//! find, it is replayed at once.

mod mutation;
mod samples;
mod settings;
mod trial;

use crate::random::Random;
use mutation::mutated;
use samples::{Sample, samples};
use settings::Settings;
use std::io::Write;
use std::time::Instant;
use trial::{Outcome, TrialFolder};

#[test]
fn a_truncated_file_never_panics_and_a_counted_one_is_always_refused() {
    /// Each sample is cut at about this many places.
    const CUTS: usize = 150;

    let folder = TrialFolder::new();
    for sample in samples() {
        if sample.extension == "toml" {
            continue;
        }
        let Sample { extension, bytes } = &sample;
        assert_eq!(folder.try_file(extension, bytes), Outcome::Opened, "the whole of a sample of {extension}");

        for length in (0..bytes.len()).step_by(1 + bytes.len() / CUTS) {
            match folder.try_file(extension, &bytes[..length]) {
                Outcome::Refused => {}
                Outcome::Opened => assert!(may_pass_for_whole(&sample, length), "{extension} cut to {length} opened"),
                Outcome::Failed(what) => panic!("{extension} cut to {length}: {what}"),
            }
        }
    }
}

/// Whether a reader cannot be expected to notice that a sample is cut to this length.
fn may_pass_for_whole(sample: &Sample, length: usize) -> bool {
    /// The last few bytes of a file may be a line end, padding, a name, or a colour that is optional.
    const OPTIONAL_ENDING: usize = 3;
    /// Text STL is complete once its last word has begun.
    const STL_ENDING: &[u8] = b"endfacet\nend";

    let has_no_counts = matches!(sample.extension.as_str(), "obj" | "mtl" | "csv" | "fbx");
    let lost_little = sample.bytes.len() - length <= OPTIONAL_ENDING;
    let has_ended = sample.bytes[..length].windows(STL_ENDING.len()).any(|bytes| bytes == STL_ENDING);
    has_no_counts || lost_little || has_ended
}

#[test]
fn a_mutated_file_never_panics() {
    /// However short a run is, it tries this many files.
    const MIN_FILES: usize = 1800;

    let settings = Settings::from_environment();
    let samples = settings.chosen_samples();
    if settings.is_timed() {
        // The test harness holds back what `println!` prints, and would lose it if a file made the program hang.
        writeln!(std::io::stderr(), "fuzzing with RASTERLAB_FUZZ_SEED={}", settings.seed).unwrap();
    }

    let folder = TrialFolder::new();
    let start = Instant::now();
    let mut round_seed = settings.seed;
    let mut opened = 0;
    let mut refused = 0;
    while opened + refused < MIN_FILES || start.elapsed() < settings.duration {
        let mut random = Random::new(round_seed);
        for sample in &samples {
            let extension = &sample.extension;
            let damaged = mutated(sample, &mut random);
            match folder.try_file(extension, &damaged) {
                Outcome::Opened => opened += 1,
                Outcome::Refused => refused += 1,
                Outcome::Failed(what) => panic!(
                    "{what}\nThe {extension} file was b\"{}\"\nTo replay this, run\n    {}",
                    damaged.escape_ascii(),
                    settings.replay_command(round_seed)
                ),
            }
        }
        round_seed = random.bits();
    }

    // The damage must be neither so great that no reader gets far, nor so slight that none notices. A material
    // library is never refused, though: its faults are only warnings.
    let tried = opened + refused;
    println!("{tried} files tried, of which {opened} opened");
    assert!(opened > tried / 20, "only {opened} of {tried} files opened");
    let can_be_refused = samples.iter().any(|sample| sample.extension != "mtl");
    assert_eq!(refused > 0, can_be_refused, "{refused} of {tried} files were refused");
}
