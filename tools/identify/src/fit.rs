//! Least squares, and how far its answers can be trusted.

use missionc_geometry::Point;
use missionc_vehicles::TrueWind;
use nalgebra::{DMatrix, DVector};

use crate::misfit::{Kind, Residual, Surroundings, residuals};
use crate::{Error, Recording};

/// A coefficient counts as determined if it is known to within this share.
const GOOD_ENOUGH: f64 = 0.1;
const LEAST_SAMPLES: usize = 100;
const MOST_STEPS: usize = 40;
/// What is thought likely beforehand, as standard deviations. They only keep what the recording
/// cannot show from running off: a coefficient's logarithm, current, wind, and the compass's error.
const DRAG_PRIOR: f64 = 2.0;
const SURROUNDINGS_PRIOR: [f64; 5] = [1.0, 1.0, 3.0, 3.0, 0.1];
/// No instrument is better than this, in metres, m/s and radians. A perfect
/// recording must not make a fit certain of what it never shows.
const LEAST_NOISE: [(Kind, f64); 3] = [
    (Kind::Position, 0.002),
    (Kind::Velocity, 0.005),
    (Kind::Heading, 0.002),
];

/// One drag coefficient.
#[derive(Clone, Debug, PartialEq)]
pub struct Estimate {
    /// Its key in a profile.
    pub key: &'static str,
    /// Its value, to four figures.
    pub value: f64,
    /// The share by which it may be out: three standard errors.
    pub doubt: f64,
    /// The manoeuvre that shows it.
    pub needs: &'static str,
}

impl Estimate {
    /// Whether the recording says what it is.
    pub fn is_determined(&self) -> bool {
        self.doubt <= GOOD_ENOUGH
    }
}

/// The unknowns are each coefficient's logarithm over its present value, and then the surroundings.
struct Problem<'a> {
    recording: &'a Recording,
    drags: Vec<(&'static str, f64)>,
    /// The inverse of each unknown's prior variance.
    priors: DVector<f64>,
}

/// The problem, made linear about one guess. Every row is divided by its kind's noise.
struct Linear {
    slopes: DMatrix<f64>,
    misses: DVector<f64>,
    weights: DVector<f64>,
    windows: Vec<usize>,
}

/// Fits the vehicle's drag coefficients.
///
/// # Errors
/// When it has none that can be fitted, or the recording is too short to try.
pub fn fit(recording: &Recording) -> Result<Vec<Estimate>, Error> {
    let vehicle = &recording.vehicle;
    let drags = vehicle
        .dynamics()
        .ok_or(Error::NoDynamics(vehicle.profile().name))?
        .drags();
    if recording
        .stretches
        .iter()
        .map(|stretch| stretch.samples.len())
        .sum::<usize>()
        < LEAST_SAMPLES
    {
        return Err(Error::TooShort);
    }
    let parameters = vehicle.parameters();
    let parameters: Vec<_> = drags
        .iter()
        .filter_map(|(key, _)| parameters.iter().find(|it| it.key == *key))
        .collect();
    let priors: Vec<_> = drags
        .iter()
        .map(|_| DRAG_PRIOR)
        .chain(SURROUNDINGS_PRIOR)
        .map(|sigma| sigma.powi(-2))
        .collect();
    let problem = Problem {
        recording,
        drags: parameters.iter().map(|it| (it.key, it.value)).collect(),
        priors: priors.into(),
    };
    let (guess, linear) = problem.solve();
    let variances = problem.variances(&linear);
    let estimate = |(index, &(key, needs)): (usize, &(&'static str, &'static str))| {
        let value = parameters[index].value * libm::exp(guess[index]);
        let is_possible = parameters[index].range.contains(&value);
        let doubt = variances
            .as_ref()
            .filter(|_| is_possible)
            .map_or(f64::INFINITY, |all| 3.0 * all[index].sqrt());
        Estimate {
            key,
            value: format!("{value:.3e}").parse().unwrap_or(value),
            doubt,
            needs,
        }
    };
    Ok(drags.iter().enumerate().map(estimate).collect())
}

impl Problem<'_> {
    fn residuals(&self, guess: &DVector<f64>) -> Vec<Residual> {
        let values: Vec<_> = self
            .drags
            .iter()
            .zip(guess)
            .map(|(&(key, value), log)| (key, value * libm::exp(*log)))
            .collect();
        let (vehicle, rest) = (
            self.recording.vehicle.with(&values),
            &guess.as_slice()[self.drags.len()..],
        );
        let surroundings = Surroundings {
            current: Point::new(rest[0], rest[1]),
            wind: TrueWind(Point::new(rest[2], rest[3])),
            compass_error: rest[4],
        };
        vehicle
            .dynamics()
            .map(|dynamics| residuals(self.recording, dynamics, surroundings))
            .unwrap_or_default()
    }

    fn weighted(&self, guess: &DVector<f64>, weights: &DVector<f64>) -> DVector<f64> {
        DVector::from_iterator(
            weights.len(),
            self.residuals(guess).iter().map(|it| it.value),
        )
        .component_mul(weights)
    }

    fn linearise(&self, guess: &DVector<f64>) -> Linear {
        const NUDGE: f64 = 1e-5;
        let residuals = self.residuals(guess);
        let noises = LEAST_NOISE.map(|(kind, least)| {
            let values: Vec<_> = residuals
                .iter()
                .filter(|it| it.kind == kind)
                .map(|it| it.value)
                .collect();
            noise(&values).max(least)
        });
        let weights = DVector::from_iterator(
            residuals.len(),
            residuals.iter().map(|it| 1.0 / noises[it.kind as usize]),
        );
        let misses = self.weighted(guess, &weights);
        let slope = |index| {
            let mut nudged = guess.clone();
            nudged[index] += NUDGE;
            (self.weighted(&nudged, &weights) - &misses) / NUDGE
        };
        let slopes = DMatrix::from_columns(&(0..guess.len()).map(slope).collect::<Vec<_>>());
        Linear {
            slopes,
            misses,
            weights,
            windows: residuals.iter().map(|it| it.window).collect(),
        }
    }

    fn covariance(&self, linear: &Linear) -> Option<DMatrix<f64>> {
        (linear.slopes.tr_mul(&linear.slopes) + DMatrix::from_diagonal(&self.priors)).try_inverse()
    }

    /// Gauss-Newton, with each step halved until it helps.
    fn solve(&self) -> (DVector<f64>, Linear) {
        let mut guess = DVector::zeros(self.priors.len());
        let mut linear = self.linearise(&guess);
        for _ in 0..MOST_STEPS {
            let cost = |guess: &DVector<f64>| {
                self.weighted(guess, &linear.weights).norm_squared()
                    + guess.component_mul(guess).dot(&self.priors)
            };
            let Some(covariance) = self.covariance(&linear) else {
                break;
            };
            let (step, before) = (
                covariance
                    * (linear.slopes.tr_mul(&linear.misses) + guess.component_mul(&self.priors)),
                cost(&guess),
            );
            let mut tries = (0..12).map(|halvings| &guess - &step / f64::from(1 << halvings));
            let Some(better) = tries.find(|tried| cost(tried) < before - 0.01) else {
                break;
            };
            (linear, guess) = (self.linearise(&better), better);
        }
        (guess, linear)
    }

    /// The textbook variance holds only if the model is right. The scatter between
    /// windows shows when it is not, and the larger of the two counts.
    fn variances(&self, linear: &Linear) -> Option<DVector<f64>> {
        let covariance = self.covariance(linear)?;
        let count = linear.windows.last()? + 1;
        let mut pulls = DMatrix::zeros(count, self.priors.len());
        for (row, &window) in linear.windows.iter().enumerate() {
            let mut pull = pulls.row_mut(window);
            pull += linear.slopes.row(row) * linear.misses[row];
        }
        let scatter = &covariance * pulls.tr_mul(&pulls) * &covariance;
        Some(scatter.diagonal().sup(&covariance.diagonal()))
    }
}

/// The independent noise that would say as little as these residuals do. A receiver's
/// errors last for seconds, so ten samples of them are worth far fewer.
fn noise(residuals: &[f64]) -> f64 {
    let squares: f64 = residuals.iter().map(|value| value * value).sum();
    let correlation = (residuals
        .windows(2)
        .map(|pair| pair[0] * pair[1])
        .sum::<f64>()
        / squares)
        .clamp(0.0, 0.99);
    (squares / residuals.len() as f64 * (1.0 + correlation) / (1.0 - correlation)).sqrt()
}
