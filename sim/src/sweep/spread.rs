//! Statistics of many runs.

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
    pub(super) fn of(mut values: Vec<f64>) -> Self {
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

/// Wilson's 95 % interval for a share, which is sound even when all of the runs are ok, or none.
pub(super) fn confidence(hits: usize, runs: usize) -> [f64; 2] {
    const Z: f64 = 1.959_964;
    let (hits, runs) = (hits as f64, runs.max(1) as f64);
    let reach = Z * (hits * (runs - hits) / runs + Z * Z / 4.0).sqrt();
    [-reach, reach].map(|off| ((hits + Z * Z / 2.0 + off) / (runs + Z * Z)).clamp(0.0, 1.0))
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

    #[test]
    fn the_interval_is_wilsons() {
        let per_mille = |hits, runs| confidence(hits, runs).map(|it| (it * 1000.0).round());
        // With no failure the bound is n / (n + z²), and with half it is symmetric.
        assert_eq!(per_mille(100, 100), [963.0, 1000.0]);
        assert_eq!(per_mille(50, 100), [404.0, 596.0]);
        assert_eq!(per_mille(0, 1), [0.0, 793.0]);
    }
}
