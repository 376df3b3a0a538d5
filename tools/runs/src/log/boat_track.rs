//! Turns one run of a log into what a report and a track show.

use std::sync::Arc;

use missionc_channels::{Channel, ChannelValues};
use missionc_convert::TrackPoint;
use missionc_geometry::{Bearing, Frame as Projection, Point, TrueNorth};
use missionc_logbook::{Entry, LoggedTick};
use missionc_report::{Frame, Recording};
use missionc_runtime::{Event, Plan};
use missionc_sim::seconds;
use missionc_vehicles::modboat::TAILS;
use missionc_vehicles::{BodyAxes, Readings, Sphere, TICK, TrueWind};

use super::fix_age::FixAge;
use super::judge::Judge;

/// A battery monitor counts coarsely, so power is the energy of this many seconds.
const POWER_SECONDS: f64 = 5.0;

/// What the boat itself knew, which is all that a log has.
pub(super) struct BoatTrack {
    pub plan: Arc<Plan>,
    pub recording: Recording,
    pub judge: Judge,
    fix_age: FixAge,
    projection: Option<Projection>,
    north: TrueNorth,
    latest: Option<(TrackPoint, f64)>,
    /// The last reading of each sensor.
    sensors: ChannelValues,
    heading: Option<Bearing>,
    velocity: Point,
    true_wind: Option<TrueWind>,
    /// Where the mission began and the battery then, unless the log takes the run up later.
    pub start: Option<(TrackPoint, f64)>,
    started_at: f64,
    /// These stop with the mission, or at home after a failsafe.
    pub time: f64,
    pub distance: f64,
    /// Metres since the last position, which count only if the next comes in time.
    unconfirmed: f64,
    pub arrivals: u64,
    pub joules: Option<f64>,
    pub battery: f64,
    /// This goes on for as long as the supervisor does.
    pub least_margin: f64,
    /// The sums of the wind, of its speed, and of the ticks that had one.
    wind: (Point, f64, f64),
    /// The time and the Wh of the count that power is next taken from, and the latest power.
    counted: Option<(f64, f64)>,
    power: Option<f64>,
    last_count: Option<f64>,
}

impl BoatTrack {
    pub fn new(plan: Arc<Plan>) -> Self {
        Self {
            recording: Recording::new(&plan),
            judge: Judge::new(plan.clone()),
            fix_age: FixAge::default(),
            projection: plan.frame().cloned(),
            plan,
            north: TrueNorth::default(),
            latest: None,
            sensors: ChannelValues::default(),
            heading: None,
            velocity: Point::ZERO,
            true_wind: None,
            start: None,
            started_at: 0.0,
            unconfirmed: 0.0,
            time: 0.0,
            distance: 0.0,
            arrivals: 0,
            joules: None,
            battery: f64::NAN,
            least_margin: f64::INFINITY,
            wind: Default::default(),
            counted: None,
            power: None,
            last_count: None,
        }
    }

    /// Takes an entry of the run, and gives the position if it is a tick that has one.
    pub fn add(&mut self, entry: Entry<'_>) -> Option<TrackPoint> {
        self.judge.add(entry);
        let now = self.latest.map_or(0.0, |(point, _)| point.time);
        match entry {
            Entry::Tick(tick) => return self.tick(tick),
            Entry::Event(tick, event) => self.event(seconds(tick), event),
            Entry::Note(tick, text) => self.recording.remark(seconds(tick), text, false),
            Entry::Damage => self
                .recording
                .remark(now, "a stretch of the log is damaged", true),
            Entry::Gap if !self.fix_age.is_lost() => {
                self.recording
                    .remark(now, "a part of the log is missing", true);
                self.interrupt();
            }
            Entry::Gap | Entry::Restart => self.interrupt(),
            _ => {}
        }
        None
    }

    /// Time has passed that the log does not tell of, so nothing that was read before still holds.
    fn interrupt(&mut self) {
        self.recording.break_track();
        (self.fix_age, self.sensors, self.unconfirmed) = Default::default();
        (self.heading, self.true_wind, self.counted, self.power) = (None, None, None, None);
    }

    fn tick(&mut self, tick: &LoggedTick<'_>) -> Option<TrackPoint> {
        let (time, readings) = (seconds(tick.tick), &tick.readings);
        self.take_readings(readings);
        self.fix_age.take(tick);
        self.count_energy(time, readings.sensors.get(Channel::EnergyUsed));
        if self.judge.is_under_way() {
            self.time = time - self.started_at;
        }
        let last_known = self.latest.map(|(point, _)| point.position);
        let (position, sensors) = (tick.position.or(last_known)?, self.sensors);
        let projection = self
            .projection
            .get_or_insert_with(|| Projection::new(position));
        let point = projection.point(position);
        self.north.move_to(projection, point);

        let here = TrackPoint {
            time,
            position,
            point,
            altitude: sensors.get(Channel::Altitude).unwrap_or_default(),
            heading: self.heading.unwrap_or(Bearing::of(self.velocity)),
            speed: self
                .velocity
                .extend(readings.sensors.get(Channel::Climb).unwrap_or_default())
                .length(),
            power: self.power,
        };
        let wind = self.true_wind.map(|it| it.0);
        let mut frame = Frame {
            time,
            point,
            altitude: here.altitude,
            heading: self.north.bearing_in_frame(here.heading),
            speed: here.speed,
            power: self.power.unwrap_or(f64::NAN),
            battery: sensors.get(Channel::Battery).unwrap_or(f64::NAN),
            margin: self.plan.area().margin(point),
            wind: wind.map_or(Point::NAN, |it| self.north.vector_in_frame(it)),
            current: Point::NAN,
            surroundings: sensors,
            line: tick.place.and_then(|place| self.plan.mission().line(place)),
        };
        let is_lost = self.fix_age.is_lost();
        if is_lost {
            (frame.point, frame.wind) = (Point::NAN, Point::NAN);
            (frame.speed, frame.margin) = (f64::NAN, f64::NAN);
        }
        self.recording.add(
            frame,
            readings.lists.get(&TAILS).map_or(&[], |it| &it.values),
        );
        for seen in Sphere::in_sight(readings).filter(|_| !is_lost) {
            let centre = (point + self.north.vector_in_frame(seen.centre.truncate()))
                .extend(here.altitude + seen.centre.z);
            self.recording.sight(Sphere { centre, ..seen });
        }
        self.sum(&frame, wind.filter(|_| !is_lost));
        self.latest = Some((here, frame.battery));
        (!is_lost).then_some(here)
    }

    fn take_readings(&mut self, readings: &Readings) {
        readings
            .sensors
            .iter()
            .for_each(|(channel, value)| self.sensors.set(channel, value));
        self.heading = readings.heading.or(self.heading);
        self.velocity = readings
            .fix
            .map(|fix| fix.velocity)
            .or(readings.bottom_track())
            .unwrap_or(self.velocity);
        let axes = BodyAxes::new(self.heading.unwrap_or(Bearing::of(self.velocity)));
        let derived = readings
            .wind
            .map(|felt| felt.true_wind(axes, self.velocity));
        self.true_wind = derived.or(readings.true_wind).or(self.true_wind);
    }

    fn count_energy(&mut self, time: f64, watt_hours: Option<f64>) {
        if self
            .counted
            .is_some_and(|(since, _)| time - since > 3.0 * POWER_SECONDS)
        {
            (self.counted, self.power) = (None, None);
        }
        let Some(now) = watt_hours else { return };
        let (since, then) = *self.counted.get_or_insert((time, now));
        if time - since >= POWER_SECONDS {
            // An autopilot that reboots counts from 0 again.
            self.power = Some((now - then) * 3600.0 / (time - since)).filter(|&it| it >= 0.0);
            self.counted = Some((time, now));
        }
        if let Some(before) = self
            .last_count
            .replace(now)
            .filter(|_| self.judge.is_under_way())
        {
            *self.joules.get_or_insert_default() += (now - before).max(0.0) * 3600.0;
        }
    }

    fn sum(&mut self, frame: &Frame, wind: Option<Point>) {
        self.least_margin = self.least_margin.min(frame.margin);
        if !self.judge.is_under_way() {
            return;
        }
        // Summing fixes would count their noise as distance.
        self.unconfirmed = if frame.speed.is_nan() {
            0.0
        } else {
            self.unconfirmed + frame.speed * TICK
        };
        if self.fix_age.is_new() {
            self.distance += std::mem::take(&mut self.unconfirmed);
        }
        if frame.battery.is_finite() {
            self.battery = frame.battery;
        }
        if let Some(wind) = wind {
            self.wind = (
                self.wind.0 + wind,
                self.wind.1 + wind.length(),
                self.wind.2 + 1.0,
            );
        }
    }

    fn event(&mut self, time: f64, event: Event) {
        self.recording.note(time, event, &self.plan);
        match event {
            // What the boat did on the quay is no part of the mission.
            Event::Start => {
                (self.start, self.least_margin) = (self.latest, f64::INFINITY);
                self.started_at = time;
                (self.time, self.distance, self.joules, self.wind) = Default::default();
            }
            Event::Arrive(_) => self.arrivals += 1,
            _ => {}
        }
    }

    /// Its mean speed, and where it came from.
    pub fn mean_wind(&self) -> Option<(f64, Bearing)> {
        let (sum, speeds, ticks) = self.wind;
        (ticks > 0.0).then(|| (speeds / ticks, Bearing::of(-sum)))
    }
}
