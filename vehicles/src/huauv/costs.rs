//! How fast to go in each medium, and what an edge of a path then costs.

use glam::DVec3;
use missionc_geometry::{Bearing, Point, SafeArea};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use serde::{Deserialize, Serialize};

use super::body::{Body, Flow};
use super::control::Controller;
use super::follow::Follower;
use super::model::{AIRBORNE, Model, SUBMERGED};
use super::space::is_in_air;
use crate::cache::Cache;
use crate::parameter::Tunable;
use crate::powered::Propulsion;
use crate::{Cruise, Parameter, TICK};

/// The speeds of the paper's planners in air and in water, which it does not give.
const PAPER_SPEEDS: (f64, f64) = (1.5, 0.5);
/// Metres a second, up and down in the air.
const CLIMB: f64 = 1.5;
const DESCENT: f64 = 1.2;
/// Seconds that a crossing loses, and a square corner.
const CROSSING: f64 = 2.0;
const CORNER: f64 = 1.5;

/// Metres a second over ground.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(super) struct Speeds {
    pub air: f64,
    pub surface: f64,
    pub submerged: f64,
    pub rising: f64,
    pub sinking: f64,
    pub descent: f64,
    /// Metres from an edge at which it is to have stopped.
    pub berth: f64,
    /// Metres in which the water takes 63 % off its speed.
    pub coasting: f64,
    pub is_still_water: bool,
}

/// Level travel in one medium, with so many watts spent on staying there.
struct Gait<'a> {
    model: &'a Model,
    staying: f64,
}

impl Propulsion for Gait<'_> {
    fn top_speed(&self) -> f64 {
        let [level, ..] = self.model.water_speeds();
        // Some thrust is kept for steering.
        0.95 * level
    }

    fn power_at(&self, water_speed: f64) -> f64 {
        self.staying
            + self
                .model
                .pair_power(self.model.water_drag * water_speed * water_speed)
    }
}

impl Model {
    /// Of two thrusters that share a force.
    fn pair_power(&self, newtons: f64) -> f64 {
        2.0 * self.thruster_power(newtons.max(0.0) / 2.0)
    }

    fn flying_power(&self, airspeed: f64) -> f64 {
        let thrust = Point::new(self.weight(), self.air_drag * airspeed * airspeed).length();
        self.static_load + 4.0 * self.rotor_power(thrust / 4.0)
    }

    fn diving_power(&self, climb: f64) -> f64 {
        self.pair_power(self.spare_buoyancy - self.heave_drag * climb * climb.abs())
    }
}

impl Speeds {
    /// For travel along `course`. Without a `cruise`, those of the paper's planners.
    pub fn new(cruise: Option<Cruise>, course: Point, flow: Flow, model: &Model) -> Self {
        let in_water = |staying: f64| {
            let gait = Gait { model, staying };
            let asked = gait.cruise_speed(
                cruise.unwrap_or(Cruise::Speed(PAPER_SPEEDS.1)),
                course,
                flow.current,
            );
            (gait.crab(course, asked, flow.current) + flow.current)
                .dot(course)
                .max(gait.creep().min(asked))
        };
        let cheapest = |most: f64, power: &dyn Fn(f64) -> f64| {
            let speeds = (1..=10).map(|step| most * f64::from(step) / 10.0);
            speeds
                .min_by(|&a, &b| (power(a) / a).total_cmp(&(power(b) / b)))
                .unwrap_or(most)
        };
        let [_, rising, sinking] = model.water_speeds();
        let (air, sinking) = match cruise {
            None => (PAPER_SPEEDS.0, PAPER_SPEEDS.1.min(sinking)),
            Some(Cruise::Speed(speed)) => (speed, speed.min(sinking)),
            Some(Cruise::Max) => (model.air_speed, sinking),
            Some(Cruise::Economy | Cruise::Home) => (
                cheapest(model.air_speed, &|speed| {
                    model.flying_power((course * speed).distance(flow.wind))
                }),
                cheapest(sinking, &|speed| {
                    model.static_load + model.diving_power(-speed)
                }),
            ),
        };
        Self {
            air: air.min(model.air_speed),
            surface: in_water(model.static_load),
            submerged: in_water(model.static_load + model.diving_power(0.0)),
            rising,
            sinking,
            descent: DESCENT,
            berth: model.radius + 0.6,
            coasting: 2.0 * model.mass / model.water_drag,
            is_still_water: flow.current.length() < 0.05,
        }
    }

    /// The speed along a unit vector at an altitude.
    pub fn along(&self, direction: DVec3, altitude: f64) -> f64 {
        let (level, up, down) = match altitude {
            ..-0.02 => (self.submerged, self.rising, self.sinking),
            ..=0.0 => (self.surface, self.rising, self.sinking),
            _ => (self.air, CLIMB, self.descent),
        };
        let vertical = if direction.z > 0.0 { up } else { down };
        let seconds = (direction.truncate().length() / level).max(direction.z.abs() / vertical);
        1.0 / seconds.max(0.01)
    }

    /// The joules of an edge, from the vehicle's own equations. One that changes medium is vertical.
    pub fn joules(&self, from: DVec3, to: DVec3, flow: Flow, model: &Model) -> f64 {
        if is_in_air(from) != is_in_air(to) {
            let surface = from.with_z(0.0);
            let [before, after] =
                [(from, surface), (surface, to)].map(|(a, b)| self.within(a, b, flow, model));
            return before + after + CROSSING * model.flying_power(flow.wind.length());
        }
        self.within(from, to, flow, model)
    }

    fn within(&self, from: DVec3, to: DVec3, flow: Flow, model: &Model) -> f64 {
        let (direction, altitude) = ((to - from).normalize_or_zero(), from.z.midpoint(to.z));
        let speed = self.along(direction, altitude);
        let (level, climb) = (direction.truncate() * speed, direction.z * speed);
        let power = if altitude > 0.0 {
            model.flying_power(level.distance(flow.wind))
        } else {
            let staying = if altitude < -0.02 {
                model.diving_power(climb)
            } else {
                0.0
            };
            Gait {
                model,
                staying: model.static_load + staying,
            }
            .power_at(level.distance(flow.current))
        };
        power * from.distance(to) / speed
    }

    /// The joules of a whole path, with what its corners lose.
    pub fn path_joules(&self, path: &[DVec3], flow: Flow, model: &Model) -> f64 {
        let edges = path.iter().zip(path.iter().skip(1));
        let corner = |((&a, &b), &c): ((&DVec3, &DVec3), &DVec3)| {
            let bend = 1.0 - (b - a).normalize_or_zero().dot((c - b).normalize_or_zero());
            let power = if is_in_air(b) {
                model.flying_power(0.0)
            } else {
                2.0 * model.static_load
            };
            // A little for any corner, so that needless ones go.
            (CORNER * bend + 0.05) * power
        };
        edges
            .clone()
            .map(|(&from, &to)| self.joules(from, to, flow, model))
            .sum::<f64>()
            + edges.zip(path.iter().skip(2)).map(corner).sum::<f64>()
    }
}

/// The joules that a flight at `velocity` loses by turning onto a path. Without them, landing at once would seem to save a corner.
pub(super) fn turning_joules(velocity: DVec3, path: &[DVec3], model: &Model) -> f64 {
    let (&[from, to, ..], level) = (path, velocity.with_z(0.0)) else {
        return 0.0;
    };
    let lost = (level.length() - level.dot((to - from).normalize_or_zero())) / model.air_speed;
    let power = if is_in_air(from) {
        model.flying_power(0.0)
    } else {
        0.0
    };
    CORNER * lost * power
}

/// ECEH's costs: joules a metre in air and in water, and joules a crossing.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(super) struct Survey {
    pub air: f64,
    pub water: f64,
    pub crossing: f64,
}

/// The short runs in each medium, and their length.
const RUNS: u32 = 500;
const RUN: f64 = 4.0;

static SURVEYS: Cache<Vec<Parameter>, Survey> = Cache::new();

impl Survey {
    /// The means of many short runs of the controlled body, in every direction: the paper's Section III-D.
    pub fn of(model: &Model) -> Self {
        SURVEYS.get(model.parameters(), || {
            let random = &mut Pcg64Mcg::seed_from_u64(0);
            let mut per_metre = |altitude: f64| {
                let run = |_| {
                    let (heading, rise) = (
                        Bearing::from_degrees(random.random_range(0.0..360.0)),
                        random.random_range(-1.0..1.0_f64),
                    );
                    let direction = (heading.unit() * (1.0 - rise * rise).sqrt()).extend(rise);
                    let from = DVec3::Z * altitude;
                    short_run(
                        from,
                        from + direction * RUN,
                        heading.turned(random.random_range(-1.5..1.5)),
                        model,
                    )
                };
                (0..RUNS).map(run).sum::<f64>() / (f64::from(RUNS) * RUN)
            };
            let [below, above] = [SUBMERGED, AIRBORNE].map(|altitude| DVec3::Z * altitude);
            let crossing = |from, to| short_run(from, to, Bearing::default(), model);
            Self {
                air: per_metre(2.0 * RUN),
                water: per_metre(-2.0 * RUN),
                crossing: crossing(below, above).midpoint(crossing(above, below)),
            }
        })
    }

    pub fn joules(&self, from: DVec3, to: DVec3) -> f64 {
        let rate = |point| {
            if is_in_air(point) {
                self.air
            } else {
                self.water
            }
        };
        if is_in_air(from) == is_in_air(to) {
            return rate(from) * from.distance(to);
        }
        let beyond =
            |point: DVec3| rate(point) * (point.z - AIRBORNE).max(SUBMERGED - point.z).max(0.0);
        beyond(from) + self.crossing + beyond(to)
    }
}

fn short_run(from: DVec3, to: DVec3, heading: Bearing, model: &Model) -> f64 {
    let (flow, area) = (Flow::default(), SafeArea::default());
    let speeds = Speeds::new(None, heading.unit(), flow, model);
    let (mut body, mut controller) = (Body::at_rest(from, heading), Controller::default());
    let mut follower = Follower::new(vec![from, to]);
    let tick = |_| {
        let wanted = follower.wanted(body.state(), &speeds, &area);
        let commands = controller.commands(wanted, body.state(), flow, model);
        let power = model.static_load + body.step(Some(commands), flow, model);
        (!follower.ahead().is_empty()).then_some(power * TICK)
    };
    (0..600).map_while(tick).sum()
}
