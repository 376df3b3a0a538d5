//! Turns one run of a log into what a report and a track show.

use std::sync::Arc;

use missionc_channels::Channel;
use missionc_convert::TrackPoint;
use missionc_geometry::{Bearing, Frame as Projection, Point, TrueNorth};
use missionc_report::{Frame, Recording};
use missionc_runtime::{Cause, Event, Executive, Plan};
use missionc_vehicles::{Readings, Sphere, TICK, TrueWind};

/// A battery monitor counts coarsely, so power is the energy of this many seconds.
const POWER_SECONDS: f64 = 5.0;

/// What the boat itself knew, which is all that a log has.
pub(super) struct Voyage {
    pub plan: Arc<Plan>,
    pub recording: Recording,
    projection: Option<Projection>,
    north: TrueNorth,
    latest: Option<(TrackPoint, f64)>,
    /// Where the mission began and the battery then, unless the log takes the run up later.
    pub start: Option<(TrackPoint, f64)>,
    /// What ended the mission, and when.
    pub ending: Option<(Event, f64)>,
    /// These stop with the mission.
    pub time: f64,
    pub distance: f64,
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

impl Voyage {
    pub fn new(plan: Arc<Plan>) -> Self {
        Self {
            recording: Recording::new(&plan),
            projection: plan.frame().cloned(),
            plan,
            north: TrueNorth::default(),
            latest: None,
            start: None,
            ending: None,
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

    /// Gives nothing until the boat has had a position.
    pub fn tick(
        &mut self,
        time: f64,
        readings: &Readings,
        executive: &Executive,
    ) -> Option<TrackPoint> {
        let position = executive.position()?;
        let status = |channel| executive.reading(channel).map(|it| it.0);
        self.count_energy(time, readings.sensors.get(Channel::EnergyUsed));
        let projection = self
            .projection
            .get_or_insert_with(|| Projection::new(position));
        let point = projection.point(position);
        self.north.move_to(projection, point);
        let heading = status(Channel::Heading).or(status(Channel::Course));
        let here = TrackPoint {
            time,
            position,
            point,
            altitude: status(Channel::Altitude).unwrap_or_default(),
            heading: Bearing::from_degrees(heading.unwrap_or_default()),
            speed: Point::new(
                status(Channel::Speed).unwrap_or_default(),
                readings.sensors.get(Channel::Climb).unwrap_or_default(),
            )
            .length(),
            power: self.power,
        };
        let wind = status(Channel::WindSpeed).zip(status(Channel::WindFrom));
        let wind = wind.map(|(speed, from)| TrueWind::new(speed, Bearing::from_degrees(from)).0);
        let frame = Frame {
            time,
            point,
            altitude: here.altitude,
            heading: self.north.bearing_in_frame(here.heading),
            speed: here.speed,
            power: self.power.unwrap_or(f64::NAN),
            battery: status(Channel::Battery).unwrap_or(f64::NAN),
            margin: self.plan.area().margin(point),
            wind: wind.map_or(Point::NAN, |it| self.north.vector_in_frame(it)),
            current: Point::NAN,
            surroundings: Channel::of_surroundings()
                .filter_map(|(it, _)| Some((it, status(it)?)))
                .collect(),
            line: executive
                .place()
                .and_then(|place| self.plan.mission().line(place)),
        };
        self.recording.add(
            frame,
            readings
                .lists
                .get(&missionc_vehicles::modboat::TAILS)
                .map_or(&[], |it| &it.values),
        );
        for seen in Sphere::in_sight(readings) {
            let centre = (point + self.north.vector_in_frame(seen.centre.truncate()))
                .extend(here.altitude + seen.centre.z);
            self.recording.sight(Sphere { centre, ..seen });
        }
        self.sum(&frame, wind);
        self.latest = Some((here, frame.battery));
        Some(here)
    }

    fn count_energy(&mut self, time: f64, watt_hours: Option<f64>) {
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
            .filter(|_| self.ending.is_none())
        {
            *self.joules.get_or_insert_default() += (now - before).max(0.0) * 3600.0;
        }
    }

    fn sum(&mut self, frame: &Frame, wind: Option<Point>) {
        self.least_margin = self.least_margin.min(frame.margin);
        if self.ending.is_some() {
            return;
        }
        // Summing fixes would count their noise as distance.
        (self.time, self.distance) = (self.time + TICK, self.distance + frame.speed * TICK);
        self.battery = frame.battery;
        if let Some(wind) = wind {
            self.wind = (
                self.wind.0 + wind,
                self.wind.1 + wind.length(),
                self.wind.2 + 1.0,
            );
        }
    }

    pub fn event(&mut self, time: f64, event: Event) {
        self.recording.note(time, event, &self.plan);
        match event {
            // What the boat did on the quay is no part of the mission.
            Event::Start => {
                (self.start, self.least_margin) = (self.latest, f64::INFINITY);
                (self.time, self.distance, self.joules, self.wind) = Default::default();
            }
            Event::Arrive(_) => self.arrivals += 1,
            Event::Finish | Event::Stop | Event::Failsafe(Cause::Battery | Cause::Fault) => {
                self.ending.get_or_insert((event, time));
            }
            _ => {}
        }
    }

    /// Its mean speed, and where it came from.
    pub fn mean_wind(&self) -> Option<(f64, Bearing)> {
        let (sum, speeds, ticks) = self.wind;
        (ticks > 0.0).then(|| (speeds / ticks, Bearing::of(-sum)))
    }
}
