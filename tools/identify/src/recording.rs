//! A boat's motion and thrust, one sample a tick.

use missionc_geometry::{Bearing, Point};
use missionc_vehicles::{Actuators, TrueWind, Vehicle};

use crate::clean::clean;

/// Ticks between two headings beyond which nothing is made up.
const LONGEST_GAP: u64 = 30;
/// The latest so many ticks are used: two hours.
const MOST_TICKS: usize = 72_000;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sample {
    pub position: Option<Point>,
    pub velocity: Option<Point>,
    pub heading: Bearing,
    /// The heading as it was read. The one above is filled in and smoothed from these.
    pub compass: Option<Bearing>,
    pub wind: Option<TrueWind>,
    /// What acts from this tick to the next.
    pub actuators: Actuators,
}

/// Ticks that follow each other without a gap.
#[derive(Default)]
pub(crate) struct Stretch {
    /// Over the ground, as far as it is known.
    pub first_velocity: Point,
    pub samples: Vec<Sample>,
}

/// What a log or a track says that a boat did.
pub struct Recording {
    /// The vehicle whose other values are taken as right.
    pub vehicle: Vehicle,
    pub(crate) stretches: Vec<Stretch>,
}

/// Gathers samples that come at any rate.
#[derive(Default)]
pub(crate) struct Gatherer {
    stretches: Vec<Stretch>,
    /// Of the last sample, unless the stretch has been broken.
    last_tick: Option<u64>,
    ticks: usize,
}

impl Gatherer {
    /// `velocity` is used only if this begins a stretch.
    pub fn add(&mut self, tick: u64, sample: Sample, velocity: Point) {
        let gap = self
            .last_tick
            .replace(tick)
            .and_then(|last| tick.checked_sub(last));
        match (gap, self.stretches.last_mut()) {
            (Some(0), _) => return,
            (Some(gap @ ..=LONGEST_GAP), Some(Stretch { samples, .. }))
                if samples.len() < MOST_TICKS / 4 =>
            {
                let last = samples[samples.len() - 1];
                let between = Sample {
                    position: None,
                    velocity: None,
                    compass: None,
                    ..last
                };
                samples.extend((1..gap).map(|_| between).chain([sample]));
                self.ticks += gap as usize;
            }
            _ => {
                self.stretches.push(Stretch {
                    first_velocity: velocity,
                    samples: vec![sample],
                });
                self.ticks += 1;
            }
        }
        while self.ticks > MOST_TICKS {
            self.ticks -= self.stretches.remove(0).samples.len();
        }
    }

    pub fn interrupt(&mut self) {
        self.last_tick = None;
    }

    pub fn finish(mut self, vehicle: &Vehicle) -> Recording {
        self.stretches
            .iter_mut()
            .for_each(|stretch| clean(&mut stretch.samples));
        Recording {
            vehicle: vehicle.clone(),
            stretches: self.stretches,
        }
    }
}
