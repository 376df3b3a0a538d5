//! Seeded streams of random numbers that are the same on every machine.

use missionc_chart::Point;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_pcg::Pcg64Mcg;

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
}

pub(crate) struct Random(Pcg64Mcg);

impl Random {
    pub fn new(seed: u64, stream: Stream) -> Self {
        let scrambled: u64 = Pcg64Mcg::seed_from_u64(seed).random();
        Self(Pcg64Mcg::seed_from_u64(scrambled ^ stream as u64))
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.random::<f64>()
    }

    /// A fixed amount draws nothing, and comes out exactly.
    pub fn draw(&mut self, Amount { low, high }: Amount) -> f64 {
        if low == high {
            low
        } else {
            self.between(low, high)
        }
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
