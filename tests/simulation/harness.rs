//! Compiles a mission, runs it through the real dry run, and keeps everything that happened.

use std::sync::Arc;

use missionc_compiler::compile;
use missionc_geometry::{Bearing, Frame, Point, Position};
use missionc_input::toml::Document;
use missionc_runtime::{Cause, Event, Plan};
use missionc_sim::{DryRun, Options, Sample, Scenario, Summary};
use missionc_vehicles::{ControlLevel, Variable, Vehicle, vehicle_named, vehicles};
use missionc_vm::{Program, Register};

use crate::scale::Scale;

/// Where the test missions lie.
pub const ORIGIN: Position = Position {
    lat: 41.15,
    lon: -8.7,
};

/// Waypoint 0, and 1 to 4 a hundred metres north, east, south and west of it.
pub const CROSS: &str =
    "defabswpt(0, 41.15, -8.7); defindwpt(1, 0, 100, 0); defindwpt(2, 0, 100, 90);
    defindwpt(3, 0, 100, 180); defindwpt(4, 0, 100, 270); autosafearea(100);\n";

/// Definitions for points given in metres east and north of [`ORIGIN`], numbered from `first`.
pub fn define(definition: &str, first: usize, points: &[Point]) -> String {
    let frame = Frame::new(ORIGIN);
    let line =
        |(id, &point): (usize, &Point)| format!("{definition}({id}, {});\n", frame.position(point));
    (first..).zip(points).map(line).collect()
}

pub fn points(pairs: &[(i32, i32)]) -> Vec<Point> {
    pairs
        .iter()
        .map(|&(east, north)| Point::new(east.into(), north.into()))
        .collect()
}

/// Waypoints from 0, the first of which must be at (0, 0), and a safe area.
pub fn chart(waypoints: &[(i32, i32)], boundary: &[(i32, i32)]) -> String {
    define("defabswpt", 0, &points(waypoints)) + &define("defabssa", 0, &points(boundary))
}

/// Each vehicle's name, with a `setvar` for each word of each variable that it has.
pub fn variants() -> Vec<(&'static str, String)> {
    let mut all = Vec::new();
    for profile in vehicles().map(|vehicle| vehicle.profile()) {
        all.push((profile.name, String::new()));
        for info in Variable::ALL
            .iter()
            .filter(|variable| variable.suits(profile))
            .map(|variable| variable.info())
        {
            all.extend(
                info.words
                    .iter()
                    .map(|word| (profile.name, format!("setvar({}, {word});", info.name))),
            );
        }
    }
    all
}

/// The directions to try the wind from. They matter most to a vehicle that sails.
pub fn wind_directions(vehicle: &str) -> impl Iterator<Item = i32> + use<> {
    let sails = vehicle_named(vehicle)
        .unwrap()
        .profile()
        .can(missionc_vehicles::Capability::Sails);
    (0..360).step_by(if sails { 15 } else { 105 })
}

pub fn wind(speed: f64, from: i32) -> String {
    format!("[wind]\nspeed = {speed}\nfrom = {from}\n")
}

/// The codes of a mission's diagnostics.
pub fn codes(source: &str, vehicle: &str) -> Vec<&'static str> {
    let vehicle = vehicle_named(vehicle).unwrap();
    let diagnostics =
        compile(&Scale::of(vehicle.profile()).source(source), Some(vehicle)).diagnostics;
    diagnostics.iter().map(|found| found.code.id()).collect()
}

#[derive(Clone)]
pub struct Trial {
    pub plan: Arc<Plan>,
    pub scenario: Scenario,
    pub scale: Scale,
    options: Options,
}

impl Trial {
    pub fn new(vehicle: &str, source: &str) -> Self {
        Self::of(vehicle_named(vehicle).unwrap(), source)
    }

    /// The same on a vehicle that has these values in its profile.
    pub fn tuned(vehicle: &str, values: &[(&str, f64)], source: &str) -> Self {
        Self::of(&vehicle_named(vehicle).unwrap().with(values), source)
    }

    fn of(vehicle: &Vehicle, source: &str) -> Self {
        Self::at_scale(
            vehicle,
            source,
            Scale::of(vehicle_named(vehicle.profile().name).unwrap().profile()),
        )
    }

    pub fn at_scale(vehicle: &Vehicle, source: &str, scale: Scale) -> Self {
        let compilation = compile(&scale.source(source), Some(vehicle));
        let mission = compilation
            .mission
            .unwrap_or_else(|| panic!("{source}\n{:?}", compilation.diagnostics));
        let program = Program::load(&mission.to_image()).unwrap();
        Self {
            plan: Arc::new(Plan::new(program, Some(vehicle)).unwrap()),
            scenario: Scenario::default(),
            scale,
            options: Options::default(),
        }
    }

    /// The lists and other definitions in `rest`, on the [`CROSS`] of waypoints.
    pub fn on_cross(vehicle: &str, rest: &str) -> Self {
        Self::new(vehicle, &format!("{CROSS}{rest}"))
    }

    /// With at least 190 Wh, for trials of hours in which a small battery is not the point.
    pub fn enduring(mut self) -> Self {
        let vehicle = self.plan.vehicle().with(&[(
            "battery_capacity",
            self.plan.profile().battery_capacity.max(190.0),
        )]);
        self.plan = Arc::new(Plan::new(self.plan.program().clone(), Some(&vehicle)).unwrap());
        self
    }

    pub fn scenario(mut self, text: &str) -> Self {
        self.scenario = Scenario::read(&Document::new(text)).unwrap();
        self.scale.scenario(&mut self.scenario);
        self
    }

    pub fn at_level(mut self, level: ControlLevel) -> Self {
        self.options.level = level;
        self
    }

    pub fn seed(mut self, seed: u64) -> Self {
        self.options.seed = seed;
        self
    }

    pub fn lasting(mut self, seconds: f64) -> Self {
        self.options.duration = Some(seconds);
        self
    }

    pub fn lingering(mut self, seconds: f64) -> Self {
        self.options.linger = seconds;
        self
    }

    /// For when the track and the events are not wanted.
    pub fn summary(&self) -> Summary {
        let run = DryRun::new(self.plan.clone(), &self.scenario, self.options);
        run.unwrap().finish(&mut |_, _| {})
    }

    pub fn run(&self) -> Log {
        let mut run = DryRun::new(self.plan.clone(), &self.scenario, self.options).unwrap();
        let (mut events, mut track) = (Vec::new(), Vec::new());
        loop {
            let summary = run.step(&mut |time, event| {
                assert_has_numbers(event);
                events.push((time, event))
            });
            track.push(self.scale.full_size(run.sample()));
            if let Some(mut summary) = summary {
                summary.distance /= self.scale.0;
                summary.least_margin = summary.least_margin.map(|margin| margin / self.scale.0);
                let plan = self.plan.clone();
                return Log {
                    plan,
                    summary,
                    events,
                    track,
                };
            }
        }
    }
}

/// Every alarm that any trial raises must say what it rests on.
pub fn assert_has_numbers(event: Event) {
    if let Event::Failsafe(alarm) = event {
        assert!(alarm.numbers().next().is_some(), "{alarm:?}");
    }
}

pub struct Log {
    pub plan: Arc<Plan>,
    pub summary: Summary,
    pub events: Vec<(f64, Event)>,
    pub track: Vec<Sample>,
}

impl Log {
    /// The IDs of the waypoints reached, with spaces between.
    pub fn arrivals(&self) -> String {
        let ids = self
            .summary
            .arrivals
            .iter()
            .map(|&index| self.plan.mission().waypoint_id(index));
        ids.collect::<Vec<_>>().join(" ")
    }

    pub fn register(&self, name: &str) -> i32 {
        let register = Register::named(name).unwrap();
        self.summary
            .registers
            .iter()
            .find(|(held, _)| *held == register)
            .map_or(0, |&(_, value)| value)
    }

    pub fn times(&self, wanted: Event) -> Vec<f64> {
        self.events
            .iter()
            .filter(|(_, event)| *event == wanted)
            .map(|&(time, _)| time)
            .collect()
    }

    pub fn failsafes(&self, cause: Cause) -> Vec<f64> {
        let raised = self
            .events
            .iter()
            .filter(|(_, event)| event.failsafe() == Some(cause));
        raised.map(|&(time, _)| time).collect()
    }

    pub fn positions(&self) -> impl Iterator<Item = Point> + Clone {
        self.track.iter().map(|sample| sample.truth.position)
    }

    /// The samples from one time up to another, or to the end.
    pub fn between(&self, from: f64, to: f64) -> &[Sample] {
        let index = |time: f64| ((time * 10.0).round() as usize).min(self.track.len());
        &self.track[index(from)..index(to)]
    }

    pub fn at(&self, time: f64) -> Point {
        self.between(time, f64::MAX)[0].truth.position
    }

    pub fn end(&self) -> Point {
        self.track[self.track.len() - 1].truth.position
    }
}

/// The share of `items` that pass `test`.
pub fn share<T>(items: impl IntoIterator<Item = T>, test: impl Fn(T) -> bool) -> f64 {
    let (passed, all) = items.into_iter().fold((0, 0), |(passed, all), item| {
        (passed + u32::from(test(item)), all + 1)
    });
    assert!(all > 0, "there is nothing to take a share of");
    f64::from(passed) / f64::from(all)
}

/// Degrees between a heading and where the wind comes from.
pub fn off_the_wind(sample: &Sample, from: i32) -> f64 {
    sample
        .heading
        .turn_to(Bearing::from_degrees(from.into()))
        .abs()
        .to_degrees()
}
