//! What many dry runs come to.

use std::collections::BTreeMap;

use crate::Summary;

/// How many seeds are named as the worst.
const WORST: usize = 5;

/// How a figure varies from run to run.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[expect(missing_docs, reason = "the mean, and percentiles")]
pub struct Spread {
    pub mean: f64,
    pub p5: f64,
    pub p50: f64,
    pub p95: f64,
}

impl Spread {
    fn of(mut values: Vec<f64>) -> Self {
        values.sort_by(f64::total_cmp);
        let percentile = |share: f64| {
            let place = share * values.len().saturating_sub(1) as f64;
            let [below, above] = [place.floor(), place.ceil()]
                .map(|index| values.get(index as usize).copied().unwrap_or_default());
            below + (above - below) * place.fract()
        };
        let mean = values.iter().sum::<f64>() / values.len().max(1) as f64;
        Self {
            mean,
            p5: percentile(0.05),
            p50: percentile(0.5),
            p95: percentile(0.95),
        }
    }
}

struct Run {
    seed: u64,
    is_ok: bool,
    time: f64,
    energy: f64,
    propulsion_energy: f64,
}

/// The figures of many runs.
#[derive(Default)]
pub struct Sweep {
    runs: Vec<Run>,
    outcomes: BTreeMap<&'static str, usize>,
}

impl Sweep {
    /// Counts a run in.
    pub fn add(&mut self, summary: &Summary) {
        let &Summary {
            seed,
            time,
            energy,
            propulsion_energy,
            ..
        } = summary;
        self.runs.push(Run {
            seed,
            is_ok: summary.is_ok(),
            time,
            energy,
            propulsion_energy,
        });
        *self.outcomes.entry(summary.outcome.name()).or_default() += 1;
    }

    /// The number of runs.
    pub fn runs(&self) -> usize {
        self.runs.len()
    }

    /// The number that were ok.
    pub fn ok(&self) -> usize {
        self.runs.iter().filter(|run| run.is_ok).count()
    }

    /// How many had each outcome, by its name.
    pub fn outcomes(&self) -> &BTreeMap<&'static str, usize> {
        &self.outcomes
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
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn percentiles_lie_between_the_values() {
        let spread = Spread::of((0..=10).rev().map(|step| f64::from(step * 10)).collect());
        assert_eq!(
            spread,
            Spread {
                mean: 50.0,
                p5: 5.0,
                p50: 50.0,
                p95: 95.0
            }
        );
    }
}
