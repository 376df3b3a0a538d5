//! Makes one tick's readings of what several instruments say at their own rates.

use missionc_channels::Channel;
use missionc_geometry::{Bearing, Frame, Point, Position};
use missionc_vehicles::{ApparentWind, Fix, Readings, TICK, TrueWind};

use crate::{Observation, ReceiverMode, Setup};

/// Ticks for which a reading serves to work others out, and holds off a lesser source.
const FRESH_TICKS: u64 = 30;
/// The least ticks between two positions that a velocity is taken from.
const VELOCITY_BASE: u64 = 10;

/// A quantity's latest value from the best source that still speaks.
#[derive(Clone, Default)]
struct Latest<T> {
    latest: Option<(T, u64)>,
    rank: (u8, usize),
}

/// Where an observation came from, and when.
#[derive(Clone, Copy)]
struct Source {
    port: usize,
    tick: u64,
}

impl<T: Copy> Latest<T> {
    /// A better kind of sentence wins, and then the port that is listed later. Two
    /// instruments that differ a little would otherwise look like one that jumps.
    fn offer(&mut self, value: T, quality: u8, Source { port, tick }: Source) -> bool {
        let is_taken = (quality, port) >= self.rank || self.fresh(tick).is_none();
        if is_taken {
            (self.latest, self.rank) = (Some((value, tick)), (quality, port));
        }
        is_taken
    }

    fn fresh(&self, tick: u64) -> Option<T> {
        self.latest
            .filter(|&(_, at)| tick - at < FRESH_TICKS)
            .map(|(value, _)| value)
    }

    /// Takes back what this port has said.
    fn withdraw(&mut self, port: usize) {
        self.latest.take_if(|_| self.rank.1 == port);
    }

    fn new_at(&self, tick: u64) -> Option<T> {
        self.latest
            .filter(|&(_, at)| at == tick)
            .map(|(value, _)| value)
    }
}

#[derive(Clone, Copy)]
enum Wind {
    Apparent(ApparentWind),
    True(TrueWind),
}

impl Default for Wind {
    fn default() -> Self {
        Self::True(TrueWind::default())
    }
}

/// One port's receiver, watched for a repeat of its last fix.
#[derive(Clone, Copy, Default)]
struct Receiver {
    last: Option<(Position, f64)>,
    has_running_clock: bool,
    /// Its last word that it does not measure, and the tick of that.
    unmeasured: Option<(ReceiverMode, u64)>,
}

impl Receiver {
    /// The mode holds for all its sentences, since some have no field for it.
    fn mode(&self, tick: u64) -> Option<ReceiverMode> {
        let (mode, at) = self.unmeasured?;
        (tick - at < FRESH_TICKS).then_some(mode)
    }

    /// A second sentence about the same moment says nothing new, nor does a receiver that has frozen.
    fn repeats(&mut self, position: Position, stamp: Option<f64>) -> bool {
        let Some(stamp) = stamp else { return false };
        let Some((before, stamped)) = self.last.replace((position, stamp)) else {
            return false;
        };
        self.has_running_clock |= stamp != stamped;
        self.has_running_clock && stamp == stamped && position == before
    }
}

#[derive(Default)]
pub(crate) struct Instruments {
    tick: u64,
    /// By port.
    receivers: Vec<Receiver>,
    allows_simulator: bool,
    simulated_heading_at: Option<u64>,
    position: Latest<Position>,
    velocity: Latest<Point>,
    /// An earlier position and its tick, and the velocity that was last taken from such.
    track: Option<(Position, u64, Point)>,
    heading: Latest<Bearing>,
    given_variation: Option<f64>,
    heard_variation: Option<f64>,
    has_magnetic_compass: bool,
    wind: Latest<Wind>,
    /// By channel.
    sensors: Vec<Latest<f64>>,
}

impl Instruments {
    pub fn new(setup: &Setup) -> Self {
        Self {
            given_variation: setup.variation,
            allows_simulator: setup.allows_simulator,
            sensors: vec![Latest::default(); Channel::COUNT],
            ..Self::default()
        }
    }

    pub fn observe(&mut self, port: usize, observation: Observation) {
        if observation.is_plausible() {
            self.take(
                Source {
                    port,
                    tick: self.tick,
                },
                observation,
            );
        }
    }

    fn take(&mut self, source: Source, observation: Observation) -> Option<bool> {
        let variation = self.variation();
        let from_magnetic = |degrees: f64| Some(Bearing::from_degrees(degrees + variation?));
        let blowing = |speed, from| Wind::True(TrueWind::new(speed, from));
        self.receivers.resize(
            self.receivers.len().max(source.port + 1),
            Receiver::default(),
        );
        let mode = self.receivers.get(source.port)?.mode(source.tick);
        let is_refused = mode.is_some_and(|mode| !self.allows(mode));
        Some(match observation {
            Observation::Unmeasured(mode) => {
                self.receivers.get_mut(source.port)?.unmeasured = Some((mode, source.tick));
                if !self.allows(mode) {
                    self.position.withdraw(source.port);
                    self.velocity.withdraw(source.port);
                }
                true
            }
            Observation::Position { .. } | Observation::Velocity(_) if is_refused => false,
            Observation::Position { position, stamp } => {
                let repeats = self
                    .receivers
                    .get_mut(source.port)?
                    .repeats(position, stamp);
                !repeats && self.position.offer(position, 0, source)
            }
            Observation::Velocity(velocity) => self.velocity.offer(velocity, 0, source),
            Observation::Heading(degrees) => {
                self.heading
                    .offer(Bearing::from_degrees(degrees), 1, source)
            }
            Observation::SimulatedHeading(degrees) => {
                self.simulated_heading_at = Some(source.tick);
                self.allows_simulator && self.take(source, Observation::Heading(degrees))?
            }
            Observation::MagneticHeading(degrees) => {
                self.has_magnetic_compass = true;
                self.heading.offer(from_magnetic(degrees)?, 0, source)
            }
            Observation::Variation(_) if is_refused => false,
            Observation::Variation(degrees) => self.heard_variation.replace(degrees).is_some(),
            Observation::ApparentWind { speed, angle } => self.wind.offer(
                Wind::Apparent(ApparentWind::new(speed, angle.to_radians())),
                2,
                source,
            ),
            Observation::TrueWind { speed, from } => {
                self.wind
                    .offer(blowing(speed, Bearing::from_degrees(from)), 1, source)
            }
            Observation::MagneticWind { speed, from } => {
                self.wind
                    .offer(blowing(speed, from_magnetic(from)?), 0, source)
            }
            Observation::WindOffBow { speed, angle } => {
                let from = self.heading.fresh(source.tick)?.turned(angle.to_radians());
                self.wind.offer(blowing(speed, from), 0, source)
            }
            Observation::Sounding(metres) => self
                .sensors
                .get_mut(Channel::Depth as usize)?
                .offer(metres, 0, source),
            Observation::Sensor(channel, value) => self
                .sensors
                .get_mut(channel as usize)?
                .offer(value, 1, source),
        })
    }

    /// The owner's figure comes first, since many receivers give 0 for "unknown".
    fn variation(&self) -> Option<f64> {
        self.given_variation.or(self.heard_variation)
    }

    fn allows(&self, mode: ReceiverMode) -> bool {
        mode == ReceiverMode::Simulator && self.allows_simulator
    }

    /// What is wrong with them now, for the operator.
    pub fn troubles(&self) -> impl Iterator<Item = String> {
        let is_in = |mode| {
            let mut modes = self.receivers.iter().map(|it| it.mode(self.tick));
            modes.any(|it| it == Some(mode))
        };
        let effect = if self.allows_simulator {
            "and `simulator_mode` in boat.toml lets the boat steer by it; this is for a bench only"
        } else {
            "so it is not believed; turn that mode off, or for a bench set simulator_mode = \"allowed\" in boat.toml"
        };
        let is_heading_simulated =
            (self.simulated_heading_at).is_some_and(|at| self.tick - at < FRESH_TICKS);
        [
            is_in(ReceiverMode::Simulator)
                .then(|| format!("a GPS receiver is in simulator mode, {effect}")),
            is_in(ReceiverMode::ManualInput).then(|| {
                "a GPS receiver gives a position from manual input, which is no fix".to_owned()
            }),
            is_heading_simulated.then(|| format!("a compass is in simulator mode, {effect}")),
            self.lacks_variation().then(|| {
                "the compass is magnetic and nothing gives the variation; set `variation` in boat.toml".to_owned()
            }),
        ]
        .into_iter()
        .flatten()
    }

    fn lacks_variation(&self) -> bool {
        self.has_magnetic_compass
            && self.variation().is_none()
            && self.heading.fresh(self.tick).is_none()
    }

    /// What has come since the last call. Nothing is ever given twice.
    pub fn poll_readings(&mut self) -> Readings {
        let tick = self.tick;
        let fix = self.position.new_at(tick).map(|position| Fix {
            position,
            velocity: self
                .velocity
                .fresh(tick)
                .unwrap_or_else(|| self.velocity_from_track(position)),
        });
        let (wind, true_wind) = match self.wind.new_at(tick) {
            Some(Wind::Apparent(wind)) => (Some(wind), None),
            Some(Wind::True(wind)) => (None, Some(wind)),
            None => (None, None),
        };
        self.tick += 1;
        Readings {
            fix,
            heading: self.heading.new_at(tick),
            wind,
            true_wind,
            sensors: Channel::all()
                .zip(&self.sensors)
                .filter_map(|(channel, latest)| Some((channel, latest.new_at(tick)?)))
                .collect(),
            ..Readings::default()
        }
    }

    fn velocity_from_track(&mut self, position: Position) -> Point {
        let (from, since, velocity) = self.track.get_or_insert((position, self.tick, Point::ZERO));
        let ticks = self.tick - *since;
        if ticks >= VELOCITY_BASE {
            let measured = Frame::new(*from).point(position) / (ticks as f64 * TICK);
            // A jump is no speed, and the navigator must still see it as a jump.
            if measured.distance(*velocity) < 5.0 {
                *velocity = velocity.midpoint(measured);
            }
            (*from, *since) = (position, self.tick);
        }
        *velocity
    }
}
