//! How a run of the fuzzer is set up from the environment.

use super::samples::{Sample, samples, samples_in};
use std::hash::{BuildHasher, RandomState};
use std::path::Path;
use std::time::Duration;

const SECONDS: &str = "RASTERLAB_FUZZ_SECONDS";
const SEED: &str = "RASTERLAB_FUZZ_SEED";
const FORMAT: &str = "RASTERLAB_FUZZ_FORMAT";
const FOLDER: &str = "RASTERLAB_FUZZ_FOLDER";

/// The seed of a run that is neither timed nor given one.
const USUAL_SEED: u64 = 0;

pub(super) struct Settings {
    /// How long to go on for, at least.
    pub duration: Duration,
    /// The seed of the first round.
    pub seed: u64,
    /// The extensions of the samples to try, with commas between them. Without it, all are tried.
    formats: Option<String>,
    /// A folder whose files are damaged in place of the usual samples.
    folder: Option<String>,
}

impl Settings {
    pub fn from_environment() -> Self {
        Self::from_variables(|name| std::env::var(name).ok())
    }

    /// `variable` gives the value of each variable that is set.
    fn from_variables(variable: impl Fn(&str) -> Option<String>) -> Self {
        let whole_number = |name: &str| -> Option<u64> {
            let value = variable(name)?;
            Some(value.parse().unwrap_or_else(|_| panic!("{name} must be a whole number, and is {value:?}")))
        };

        let duration = Duration::from_secs(whole_number(SECONDS).unwrap_or(0));
        let seed = match whole_number(SEED) {
            Some(given) => given,
            None if duration.is_zero() => USUAL_SEED,
            None => fresh_seed(),
        };
        Self { duration, seed, formats: variable(FORMAT), folder: variable(FOLDER) }
    }

    pub fn is_timed(&self) -> bool {
        !self.duration.is_zero()
    }

    /// The samples that are to be tried.
    pub fn chosen_samples(&self) -> Vec<Sample> {
        let mut samples = match &self.folder {
            Some(folder) => samples_in(Path::new(folder)),
            None => samples(),
        };
        if let Some(formats) = &self.formats {
            let extensions: Vec<&str> = formats.split(',').collect();
            for extension in &extensions {
                let has_sample = samples.iter().any(|sample| sample.extension == *extension);
                assert!(has_sample, "{FORMAT} names {extension:?}, of which there is no sample");
            }
            samples.retain(|sample| extensions.contains(&sample.extension.as_str()));
        }
        samples
    }

    /// The command for a run whose first round is the one with this seed.
    pub fn replay_command(&self, round_seed: u64) -> String {
        let mut variables = format!("{SEED}={round_seed}");
        if let Some(formats) = &self.formats {
            variables += &format!(" {FORMAT}={formats}");
        }
        if let Some(folder) = &self.folder {
            variables += &format!(" {FOLDER}={folder}");
        }
        format!("{variables} cargo test --lib a_mutated_file")
    }
}

/// A seed that is different each time. The standard library keys its hashers with randomness from the system.
fn fresh_seed() -> u64 {
    RandomState::new().hash_one(())
}

/// The settings that the `NAME=value` words of a shell command give.
fn settings_of(command: &str) -> Settings {
    Settings::from_variables(|wanted| {
        let mut assignments = command.split(' ').filter_map(|word| word.split_once('='));
        let (_name, value) = assignments.find(|(name, _value)| *name == wanted)?;
        Some(value.to_owned())
    })
}

#[test]
fn only_a_timed_run_without_a_seed_takes_a_fresh_one() {
    assert_eq!(settings_of("").seed, USUAL_SEED);
    assert_eq!(settings_of("RASTERLAB_FUZZ_SEED=7").seed, 7);
    assert_eq!(settings_of("RASTERLAB_FUZZ_SEED=7 RASTERLAB_FUZZ_SECONDS=60").seed, 7);

    let first = settings_of("RASTERLAB_FUZZ_SECONDS=60");
    let second = settings_of("RASTERLAB_FUZZ_SECONDS=60");
    assert_ne!(first.seed, second.seed);
}

#[test]
fn the_command_to_replay_starts_from_the_round_with_the_same_samples() {
    let run = settings_of("RASTERLAB_FUZZ_SECONDS=60 RASTERLAB_FUZZ_FORMAT=ply,stl RASTERLAB_FUZZ_FOLDER=models");
    let replay = settings_of(&run.replay_command(u64::MAX));
    assert_eq!(replay.seed, u64::MAX);
    assert_eq!(replay.formats, run.formats);
    assert_eq!(replay.folder, run.folder);
    assert!(!replay.is_timed());
}
