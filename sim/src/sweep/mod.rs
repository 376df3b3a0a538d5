//! What many dry runs come to.

mod cluster;
mod coverage;
mod spread;

use std::collections::BTreeMap;

use missionc_runtime::{Omission, OmissionKind};
use missionc_vm::Mission;

use crate::scenario::Range;
use crate::{FirstFailure, Homecoming, Scenario, Summary, Trouble};
pub use cluster::{Bin, Cluster};
use cluster::{Counts, bin_of};
pub use coverage::Coverage;
pub use spread::Spread;

/// How many seeds are named as the worst, and how many mishaps of a kind are kept whole.
const WORST: usize = 5;
const FAILURES_KEPT: usize = 200;

struct Run {
    seed: u64,
    is_ok: bool,
    time: f64,
    distance: f64,
    energy: f64,
    propulsion_energy: f64,
}

/// The runs that went wrong in one way.
pub struct Failures {
    trouble: Trouble,
    /// How many did.
    pub runs: usize,
    /// The first few hundred, with their seeds.
    pub examples: Vec<(u64, FirstFailure)>,
    /// For each range, how they are spread over it.
    counts: Vec<Counts>,
}

/// The runs that have one kind of omission.
pub struct Shortfalls {
    /// How many do.
    pub runs: usize,
    /// The first of them.
    pub seed: u64,
    /// Its first omission of that kind.
    pub example: Omission,
}

/// The figures of many runs. It keeps a few numbers a run, however long that was.
pub struct Sweep {
    runs: Vec<Run>,
    outcomes: BTreeMap<&'static str, usize>,
    /// By the trouble's name.
    failures: BTreeMap<&'static str, Failures>,
    complete: usize,
    shortfalls: BTreeMap<OmissionKind, Shortfalls>,
    homecomings: BTreeMap<Homecoming, usize>,
    /// Of the runs that began a scan.
    scan_coverages: Vec<f64>,
    ranges: Vec<(Range, Counts)>,
    coverage: Coverage,
    past_weather: usize,
}

impl Sweep {
    /// A sweep with no runs yet.
    pub fn new(mission: &Mission, scenario: &Scenario) -> Self {
        let ranges = scenario.ranges.iter().cloned();
        Self {
            runs: Vec::new(),
            outcomes: BTreeMap::new(),
            failures: BTreeMap::new(),
            complete: 0,
            shortfalls: BTreeMap::new(),
            homecomings: BTreeMap::new(),
            scan_coverages: Vec::new(),
            ranges: ranges.map(|range| (range, Counts::default())).collect(),
            coverage: Coverage::new(mission),
            past_weather: 0,
        }
    }

    /// Counts a run in.
    pub fn add(&mut self, summary: &Summary, coverage: &Coverage) {
        let &Summary {
            seed,
            time,
            distance,
            energy,
            propulsion_energy,
            ..
        } = summary;
        self.runs.push(Run {
            seed,
            is_ok: summary.is_ok(),
            time,
            distance,
            energy,
            propulsion_energy,
        });
        *self.outcomes.entry(summary.outcome.name()).or_default() += 1;
        self.coverage.merge(coverage);
        self.add_account(summary);
        self.past_weather += usize::from(summary.has_outlasted_weather);
        let mut failures = summary.first_failure.map(|first_failure| {
            let failures = self
                .failures
                .entry(first_failure.trouble.name())
                .or_insert_with(|| Failures {
                    trouble: first_failure.trouble,
                    runs: 0,
                    examples: Vec::new(),
                    counts: vec![Counts::default(); summary.drawn.len()],
                });
            failures.runs += 1;
            failures
                .examples
                .extend((failures.runs <= FAILURES_KEPT).then_some((seed, first_failure)));
            failures
        });
        for (index, ((range, counts), value)) in
            self.ranges.iter_mut().zip(&summary.drawn).enumerate()
        {
            let Some(bin) = value.map(|value| bin_of(value, range)) else {
                continue;
            };
            counts[bin] += 1;
            if let Some(failures) = &mut failures {
                failures.counts[index][bin] += 1;
            }
        }
    }

    fn add_account(&mut self, summary: &Summary) {
        let account = &summary.account;
        self.complete += usize::from(account.is_complete);
        self.scan_coverages.extend(account.coverage);
        if let Some(homecoming) = summary.homecoming {
            *self.homecomings.entry(homecoming).or_default() += 1;
        }
        for &kind in OmissionKind::ALL {
            if let Some(first) = account.omissions.iter().find(|it| it.kind == kind) {
                let new = || Shortfalls {
                    runs: 0,
                    seed: summary.seed,
                    example: first.clone(),
                };
                self.shortfalls.entry(kind).or_insert_with(new).runs += 1;
            }
        }
    }

    /// The number that were complete.
    pub fn complete(&self) -> usize {
        self.complete
    }

    /// The kinds of omission that occurred.
    pub fn shortfalls(&self) -> impl Iterator<Item = &Shortfalls> {
        self.shortfalls.values()
    }

    /// Of the runs that a failsafe ended: how many came to each end.
    pub fn homecomings(&self) -> impl Iterator<Item = (Homecoming, usize)> {
        self.homecomings.iter().map(|(&it, &runs)| (it, runs))
    }

    /// Of the share of the scans that was covered, if any run began one.
    pub fn scan_coverage(&self) -> Option<Spread> {
        (!self.scan_coverages.is_empty()).then(|| Spread::of(self.scan_coverages.clone()))
    }

    /// The number of runs.
    pub fn runs(&self) -> usize {
        self.runs.len()
    }

    /// The number that were ok.
    pub fn ok(&self) -> usize {
        self.runs.iter().filter(|run| run.is_ok).count()
    }

    /// Where the chance of an ok run lies, with 95 % confidence.
    pub fn confidence(&self) -> [f64; 2] {
        spread::confidence(self.ok(), self.runs())
    }

    /// How many had each outcome, by its name.
    pub fn outcomes(&self) -> &BTreeMap<&'static str, usize> {
        &self.outcomes
    }

    /// Each run's seed, whether it was ok, its seconds and its joules.
    pub fn each(&self) -> impl Iterator<Item = (u64, bool, f64, f64)> + Clone {
        self.runs
            .iter()
            .map(|run| (run.seed, run.is_ok, run.time, run.energy))
    }

    /// Of the seconds, of the joules from the battery, and of the joules of propulsion.
    pub fn spreads(&self) -> [Spread; 3] {
        let figures: [fn(&Run) -> f64; 3] = [
            |run| run.time,
            |run| run.energy,
            |run| run.propulsion_energy,
        ];
        figures.map(|figure| Spread::of(self.runs.iter().map(figure).collect()))
    }

    /// Of the metres over ground.
    pub fn distance(&self) -> Spread {
        Spread::of(self.runs.iter().map(|run| run.distance).collect())
    }

    /// A few seeds: those that were not ok first, and then the slowest.
    pub fn worst(&self) -> Vec<u64> {
        let mut runs: Vec<_> = self.runs.iter().collect();
        runs.sort_by(|a, b| {
            a.is_ok
                .cmp(&b.is_ok)
                .then(b.time.total_cmp(&a.time))
                .then(a.seed.cmp(&b.seed))
        });
        runs.iter().take(WORST).map(|run| run.seed).collect()
    }

    /// What first went wrong, the commonest first.
    pub fn failures(&self) -> Vec<(Trouble, &Failures)> {
        let mut all: Vec<_> = self.failures.values().map(|it| (it.trouble, it)).collect();
        all.sort_by_key(|(_, failures)| std::cmp::Reverse(failures.runs));
        all
    }

    /// The conditions in which these failures are commoner than chance can explain, the clearest first.
    pub fn clusters(&self, failures: &Failures) -> Vec<Cluster<'_>> {
        let ranges = self.ranges.iter().zip(&failures.counts);
        let found = ranges.filter_map(|((range, runs), failed)| {
            Cluster::find(range, runs, failed, self.ranges.len())
        });
        let mut clusters: Vec<_> = found.collect();
        clusters.sort_by(|a, b| b.evidence.total_cmp(&a.evidence));
        clusters
    }

    /// Each range in equal parts, with the runs and the failures of any kind in each.
    pub fn bins(&self) -> impl Iterator<Item = (&Range, Vec<Bin>)> {
        self.ranges
            .iter()
            .enumerate()
            .map(|(index, (range, counts))| {
                let bin = |(bin, &runs): (usize, &usize)| Bin {
                    runs,
                    failed: self.failures.values().map(|it| it.counts[index][bin]).sum(),
                };
                (range, counts.iter().enumerate().map(bin).collect())
            })
    }

    /// What any run reached.
    pub fn coverage(&self) -> &Coverage {
        &self.coverage
    }

    /// How many runs went on past the last row of the weather file.
    pub fn past_weather(&self) -> usize {
        self.past_weather
    }
}
