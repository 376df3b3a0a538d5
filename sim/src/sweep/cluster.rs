//! Finds the part of a range in which failures gather.

use missionc_input::Dimension;

use crate::scenario::Range;

/// The equal parts of a range.
const BINS: usize = 20;
/// The most chance that a sweep names a condition which has nothing to do with a failure.
const FALSE_ALARM: f64 = 0.05;

pub(super) type Counts = [usize; BINS];

pub(super) fn bin_of(value: f64, range: &Range) -> usize {
    let share = (value - range.low) / (range.high - range.low);
    ((share * BINS as f64) as usize).min(BINS - 1)
}

/// Some runs, and how many of them failed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it all")]
pub struct Bin {
    pub runs: usize,
    pub failed: usize,
}

impl Bin {
    /// The share that failed.
    pub fn share(self) -> f64 {
        self.failed as f64 / self.runs.max(1) as f64
    }

    fn log_likelihood(self) -> f64 {
        let term = |count: usize| match count {
            0 => 0.0,
            _ => count as f64 * libm::log(count as f64 / self.runs as f64),
        };
        term(self.failed) + term(self.runs - self.failed)
    }
}

/// A part of a range in which runs fail more often than in the rest.
#[derive(Clone, Debug)]
pub struct Cluster<'a> {
    /// The whole range.
    pub range: &'a Range,
    /// Where the part starts and ends. One of directions may run through north, to end below its start.
    pub span: [f64; 2],
    /// The runs in it.
    pub inside: Bin,
    /// The others.
    pub outside: Bin,
    /// The log of how much likelier the counts are with two rates of failure than with one.
    pub(super) evidence: f64,
}

impl<'a> Cluster<'a> {
    /// Tries every run of bins. The bar rises with the number tried, here and in the sweep's other `ranges`.
    pub(super) fn find(
        range: &'a Range,
        runs: &Counts,
        failed: &Counts,
        ranges: usize,
    ) -> Option<Self> {
        let is_circle = range.dimension == Dimension::ANGLE && range.high - range.low == 360.0;
        let sum = |first: usize, length: usize| {
            let total = |counts: &Counts| counts.iter().cycle().skip(first).take(length).sum();
            Bin {
                runs: total(runs),
                failed: total(failed),
            }
        };
        let edge = |bin: usize| range.low + (range.high - range.low) * bin as f64 / BINS as f64;
        let windows = (1..BINS).flat_map(|length| (0..BINS).map(move |first| (first, length)));
        let windows = windows.filter(|(first, length)| is_circle || first + length <= BINS);
        let bar = libm::log((windows.clone().count() * ranges) as f64 / FALSE_ALARM);
        let clusters = windows.map(|(first, length)| {
            let (inside, outside) = (sum(first, length), sum(first + length, BINS - length));
            Self {
                range,
                span: [edge(first), edge((first + length - 1) % BINS + 1)],
                inside,
                outside,
                evidence: inside.log_likelihood() + outside.log_likelihood()
                    - sum(0, BINS).log_likelihood(),
            }
        });
        clusters
            .filter(|it| it.inside.share() > it.outside.share() && it.evidence > bar)
            .max_by(|a, b| a.evidence.total_cmp(&b.evidence))
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_pcg::Pcg64Mcg;

    use super::*;

    fn span(seed: u64, chance: impl Fn(f64) -> f64) -> Option<[f64; 2]> {
        let (key, dimension) = ("wind.from".to_owned(), Dimension::ANGLE);
        let range = Range {
            key,
            dimension,
            clock: 0.0,
            low: 0.0,
            high: 360.0,
        };
        let (mut runs, mut failed, mut random) =
            ([0; BINS], [0; BINS], Pcg64Mcg::seed_from_u64(seed));
        for _ in 0..500 {
            let value = random.random_range(0.0..360.0);
            runs[bin_of(value, &range)] += 1;
            failed[bin_of(value, &range)] += usize::from(random.random_bool(chance(value)));
        }
        Cluster::find(&range, &runs, &failed, 1).map(|it| it.span)
    }

    #[test]
    fn a_cluster_across_north_is_found_whole() {
        let northerly = |from: f64| {
            if (36.0..324.0).contains(&from) {
                0.02
            } else {
                0.8
            }
        };
        assert_eq!(span(0, northerly), Some([324.0, 36.0]));
    }

    #[test]
    fn failures_that_fall_by_chance_are_seldom_blamed_on_anything() {
        let blamed = (0..100).filter(|&seed| span(seed, |_| 0.2).is_some());
        assert!(blamed.count() <= 5);
    }
}
