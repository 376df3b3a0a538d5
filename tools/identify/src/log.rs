//! Reads a recording from a boat's log.

use missionc_geometry::{Bearing, Frame, Point};
use missionc_logbook::{Entry, LogError, LogReader};
use missionc_vehicles::{
    Actuators, BodyAxes, ControlAuthority, ControlLevel, Readings, TrueWind, Vehicle,
};

use crate::recording::{Gatherer, Sample};
use crate::{Error, Recording};

/// Ticks for which a heading is good enough to work the wind out from.
const FRESH_TICKS: u64 = 30;

/// Feed it a log's bytes, in order. Only the latest run is kept, since each has its own current.
#[derive(Default)]
pub struct LogRecording {
    reader: LogReader,
    run: Option<Run>,
}

struct Run {
    vehicle: Vehicle,
    level: ControlLevel,
    gatherer: Gatherer,
    frame: Option<Frame>,
    /// The latest of each, and the heading's tick.
    heading: Option<(Bearing, u64)>,
    velocity: Point,
    wind: Option<TrueWind>,
}

impl LogRecording {
    /// Takes more of the log.
    ///
    /// # Errors
    /// When a sound block holds what this build cannot use.
    pub fn feed(&mut self, bytes: &[u8]) -> Result<(), LogError> {
        self.reader
            .feed(bytes, &mut |entry| match (entry, &mut self.run) {
                (Entry::Run(logged), run) => {
                    let (vehicle, level, gatherer) = (
                        logged.plan.vehicle().clone(),
                        logged.level,
                        Gatherer::default(),
                    );
                    *run = Some(Run {
                        vehicle,
                        level,
                        gatherer,
                        frame: None,
                        heading: None,
                        velocity: Point::ZERO,
                        wind: None,
                    });
                }
                (Entry::Restart | Entry::Gap, Some(run)) => run.gatherer.interrupt(),
                (Entry::Tick(tick), Some(run)) => {
                    run.add(tick.tick, &tick.readings, tick.actuators())
                }
                _ => {}
            })
    }

    /// The recording, unless the bytes were no log. `vehicle` replaces the log's own profile.
    pub fn finish(self, vehicle: Option<&Vehicle>) -> Option<Result<Recording, Error>> {
        let run = self.run?;
        let vehicle = vehicle.unwrap_or(&run.vehicle);
        let (logged, asked) = (run.vehicle.profile().name, vehicle.profile().name);
        Some(match run.level {
            _ if logged != asked => Err(Error::OtherVehicle { logged, asked }),
            ControlLevel::Actuators => Ok(run.gatherer.finish(vehicle)),
            _ => Err(Error::NoThrust),
        })
    }
}

impl Run {
    fn add(&mut self, tick: u64, readings: &Readings, actuators: Option<Actuators>) {
        self.heading = readings
            .heading
            .map(|heading| (heading, tick))
            .or(self.heading);
        self.velocity = readings.fix.map_or(self.velocity, |fix| fix.velocity);
        let heading = self
            .heading
            .filter(|&(_, at)| tick.saturating_sub(at) < FRESH_TICKS);
        let (Some(actuators), Some((heading, _)), ControlAuthority::Ours) =
            (actuators, heading, readings.authority)
        else {
            return self.gatherer.interrupt();
        };
        self.wind = readings
            .wind
            .map(|felt| felt.true_wind(BodyAxes::new(heading), self.velocity))
            .or(readings.true_wind)
            .or(self.wind);
        let sample = Sample {
            position: readings.fix.map(|fix| {
                self.frame
                    .get_or_insert_with(|| Frame::new(fix.position))
                    .point(fix.position)
            }),
            velocity: readings.fix.map(|fix| fix.velocity),
            heading,
            compass: readings.heading,
            wind: self.wind,
            actuators,
        };
        self.gatherer.add(tick, sample, self.velocity);
    }
}
