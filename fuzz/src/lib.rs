//! What each fuzz target does with its bytes, and the inputs that it starts from.
//!
//! A target goes past any checksum, and uses what it has read: an image is run, and a reading is steered by.

mod links;
mod project;
mod shore;
mod stored;
mod texts;

use std::path::Path;

pub use links::{MAVLINK, NMEA};
pub use shore::SHORE;
pub use stored::{IMAGE, LOG};
pub use texts::{IMPORT, SETTINGS, SOURCE, WEATHER};

/// One reader of outside bytes.
pub struct Target {
    /// Panics on a fault, and says whether the input was accepted.
    pub run: fn(&[u8]) -> bool,
    seeds: fn() -> Vec<Vec<u8>>,
}

impl Target {
    /// Fills a folder with the seeds, or runs the input in a file.
    pub fn seed_or_repeat(&self, path: &Path) {
        if path.is_dir() {
            for (number, seed) in (self.seeds)().iter().enumerate() {
                std::fs::write(path.join(format!("seed-{number}")), seed).unwrap();
            }
        } else {
            let is_accepted = (self.run)(&std::fs::read(path).unwrap());
            println!("{}: accepted: {is_accepted}", path.display());
        }
    }
}

/// The `main` of a target: libFuzzer's under cargo-fuzz, and otherwise [`Target::seed_or_repeat`].
#[macro_export]
macro_rules! main {
    ($target:ident) => {
        #[cfg(fuzzing)]
        libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
            ($crate::$target.run)(bytes);
        });

        #[cfg(not(fuzzing))]
        fn main() {
            for path in std::env::args_os().skip(1) {
                $crate::$target.seed_or_repeat(path.as_ref());
            }
        }
    };
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A target that refused all its seeds would fuzz only the first check.
    #[test]
    fn each_target_accepts_most_of_its_seeds_and_not_noise() {
        let all = [
            SOURCE, IMAGE, SHORE, NMEA, MAVLINK, IMPORT, LOG, SETTINGS, WEATHER,
        ];
        for (index, Target { run, seeds }) in all.into_iter().enumerate() {
            let seeds = seeds();
            let accepted = seeds.iter().filter(|seed| run(seed)).count();
            assert!(
                2 * accepted > seeds.len(),
                "target {index}: {accepted} of {}",
                seeds.len()
            );
            assert!(!run(b"\x07\xffnoise"), "target {index}");
        }
    }
}
