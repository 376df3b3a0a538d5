//! A boat's motion and thrust, one sample a tick.

use missionc_chart::{Bearing, Point};
use missionc_vehicles::{Actuators, TrueWind, Vehicle};

/// Ticks between two headings beyond which nothing is made up.
const LONGEST_GAP: u64 = 30;
/// The latest so many ticks are used: two hours.
const MOST_TICKS: usize = 72_000;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sample {
    pub position: Option<Point>,
    pub velocity: Option<Point>,
    pub heading: Bearing,
    /// Whether the heading was read, and not filled in.
    pub is_measured: bool,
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
    pub vehicle: &'static dyn Vehicle,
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
                    is_measured: false,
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

    pub fn finish(mut self, vehicle: &'static dyn Vehicle) -> Recording {
        self.stretches.iter_mut().for_each(fill_in_headings);
        Recording {
            vehicle,
            stretches: self.stretches,
        }
    }
}

fn fill_in_headings(Stretch { samples, .. }: &mut Stretch) {
    let measured: Vec<_> = (0..samples.len())
        .filter(|&index| samples[index].is_measured)
        .collect();
    for pair in measured.windows(2) {
        let (from, steps) = (samples[pair[0]].heading, pair[1] - pair[0]);
        let turn = from.turn_to(samples[pair[1]].heading);
        (1..steps).for_each(|step| {
            samples[pair[0] + step].heading = from.turned(turn * step as f64 / steps as f64)
        });
    }
    samples.truncate(measured.last().map_or(0, |last| last + 1));
}
