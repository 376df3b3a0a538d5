//! Seeded streams of random numbers that are the same on every machine.

use std::sync::{Arc, OnceLock};

use missionc_geometry::Point;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_pcg::Pcg64Mcg;

use crate::Scenario;
use crate::scenario::Amount;

/// Each has numbers of its own, so that adding GPS noise does not change the weather.
#[derive(Clone, Copy)]
pub(crate) enum Stream {
    Start = 1,
    Weather = 2,
    Sensors = 3,
    Changes = 4,
    Programs = 5,
    Obstacles = 6,
    Forecast = 7,
}

/// A run's seed, and what has first been drawn from each of its scenario's ranges.
#[derive(Clone)]
pub(crate) struct ScenarioDraws {
    seed: u64,
    drawn: Arc<[OnceLock<f64>]>,
}

impl ScenarioDraws {
    pub fn new(seed: u64, scenario: &Scenario) -> Self {
        let drawn = scenario.ranges.iter().map(|_| OnceLock::new()).collect();
        Self { seed, drawn }
    }

    pub fn stream(&self, stream: Stream) -> Random {
        let scrambled: u64 = Pcg64Mcg::seed_from_u64(self.seed).random();
        Random(
            Pcg64Mcg::seed_from_u64(scrambled ^ stream as u64),
            self.clone(),
        )
    }

    pub fn drawn(&self) -> Vec<Option<f64>> {
        self.drawn.iter().map(|it| it.get().copied()).collect()
    }
}

pub(crate) struct Random(Pcg64Mcg, ScenarioDraws);

impl Random {
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.random::<f64>()
    }

    /// A fixed amount draws nothing, and comes out exactly.
    pub fn draw(&mut self, Amount { low, high, range }: Amount) -> f64 {
        let value = if low == high {
            low
        } else {
            self.between(low, high)
        };
        if let Some(first) = range.and_then(|index| self.1.drawn.get(index)) {
            first.get_or_init(|| value);
        }
        value
    }

    /// Overwrites `value` if the scenario gives an amount for it.
    pub fn update(&mut self, value: &mut f64, amount: Option<Amount>) {
        *value = amount.map_or(*value, |amount| self.draw(amount));
    }

    pub fn normal(&mut self) -> f64 {
        self.0.sample(StandardNormal)
    }

    pub fn normal_pair(&mut self) -> Point {
        Point::new(self.normal(), self.normal())
    }

    /// The next value of a noise with unit variance and this correlation a tick.
    pub fn wander(&mut self, value: Point, correlation: Point) -> Point {
        let fresh = (Point::ONE - correlation * correlation).map(f64::sqrt);
        value * correlation + self.normal_pair() * fresh
    }
}
