//! The values that the variables have now.

use missionc_geometry::Bearing;
use serde::{Deserialize, Serialize};

use crate::{Capability, Profile, Variable};

/// A value for a variable.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Choice {
    /// An amount in the variable's bare unit.
    Amount(f64),
    /// One of its words, by index.
    Word(u8),
    /// A waypoint, by index.
    Waypoint(u16),
}

/// How fast a powered vehicle travels.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Cruise {
    /// As fast as it can.
    Max,
    /// With the least energy a metre.
    Economy,
    /// This many m/s over ground.
    Speed(f64),
    /// A failsafe's: with little energy a metre, yet fast enough to steer well and not to wait for the tide.
    Home,
}

/// How a vehicle that changes shape is steered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Shape {
    /// Each shape where it is best.
    Auto,
    /// Its paper's controller for the open shape.
    Keep,
    /// Its paper's controller for the travel shape.
    Travel,
    /// With as few thrusters as will do.
    Economy,
}

/// How a vehicle that dives and flies finds its way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Planner {
    /// For the least energy that it can.
    Best,
    /// Its paper's plain closed-loop RRT.
    Neutral,
    /// That, biased toward the water.
    Wbeh,
    /// That, with estimated costs and rewiring.
    Eceh,
}

/// The values of the variables, in metres, seconds and per cent.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[expect(missing_docs, reason = "each is named after its variable")]
pub struct Settings {
    pub arrival_radius: f64,
    pub cruise_speed: Cruise,
    pub home: Option<u16>,
    pub battery_reserve: f64,
    pub stall_timeout: f64,
    /// In radians.
    pub beating_angle: f64,
    pub corridor: f64,
    pub scan_angle: Option<Bearing>,
    pub hold_heading: Option<Bearing>,
    pub shape: Shape,
    pub planner: Planner,
    pub ceiling: f64,
    pub floor: f64,
    pub max_current: Option<f64>,
    pub link_timeout: Option<f64>,
    chosen: Vec<(u8, Choice)>,
}

impl Settings {
    /// The defaults for a vehicle.
    pub fn new(profile: &Profile) -> Self {
        Self {
            arrival_radius: profile.arrival_radius,
            cruise_speed: Cruise::Max,
            home: None,
            battery_reserve: 10.0,
            stall_timeout: 120.0,
            beating_angle: 50_f64.to_radians(),
            corridor: 50.0,
            scan_angle: None,
            hold_heading: None,
            shape: Shape::Auto,
            planner: Planner::Best,
            ceiling: f64::INFINITY,
            floor: f64::NEG_INFINITY,
            max_current: None,
            link_timeout: None,
            chosen: Vec::new(),
        }
    }

    /// The number and latest value of each variable that has been set.
    pub fn chosen(&self) -> &[(u8, Choice)] {
        &self.chosen
    }

    /// Whether a variable has been given a value.
    pub fn is_set(&self, variable: Variable) -> bool {
        self.chosen
            .iter()
            .any(|&(number, _)| number == variable as u8)
    }

    /// Drops what the mission chose for the sake of its own work, and would make the way home dear.
    pub fn suit_the_way_home(&mut self, profile: &Profile) {
        // A planner in air and water has speeds of its own for each.
        self.cruise_speed = if profile.can(Capability::Dives) {
            Cruise::Economy
        } else {
            Cruise::Home
        };
        (self.shape, self.planner, self.hold_heading) = (Shape::Auto, Planner::Best, None);
    }

    /// The nearest altitude to `altitude` that is well between floor and ceiling.
    pub fn allowed(&self, altitude: f64) -> f64 {
        // The surface is a limit that keeps itself.
        let inside = |limit: f64, room: f64| if limit == 0.0 { 0.0 } else { limit + room };
        altitude
            .min(inside(self.ceiling, -0.2))
            .max(inside(self.floor, 0.2))
    }

    /// Sets a variable. An amount out of its range is brought to the nearer end,
    /// and a value of the wrong kind changes nothing.
    pub fn set(&mut self, variable: Variable, choice: Choice) {
        self.chosen.retain(|&(number, _)| number != variable as u8);
        self.chosen.push((variable as u8, choice));
        match (variable, choice, variable.info().amounts) {
            (Variable::Home, Choice::Waypoint(index), _) => self.home = Some(index),
            (Variable::CruiseSpeed, Choice::Word(word), _) => {
                let is_economy = variable.word("economy") == Some(word);
                self.cruise_speed = if is_economy {
                    Cruise::Economy
                } else {
                    Cruise::Max
                };
            }
            (Variable::Shape, Choice::Word(word), _) => {
                self.shape = match variable.info().words.get(usize::from(word)) {
                    Some(&"keep") => Shape::Keep,
                    Some(&"travel") => Shape::Travel,
                    Some(&"economy") => Shape::Economy,
                    _ => Shape::Auto,
                };
            }
            (Variable::Planner, Choice::Word(word), _) => {
                self.planner = match variable.info().words.get(usize::from(word)) {
                    Some(&"neutral") => Planner::Neutral,
                    Some(&"wbeh") => Planner::Wbeh,
                    Some(&"eceh") => Planner::Eceh,
                    _ => Planner::Best,
                };
            }
            (_, Choice::Amount(amount), Some((_, range))) => {
                self.set_amount(variable, amount.max(*range.start()).min(*range.end()));
            }
            _ => {}
        }
    }

    fn set_amount(&mut self, variable: Variable, amount: f64) {
        match variable {
            Variable::ArrivalRadius => self.arrival_radius = amount,
            Variable::CruiseSpeed => self.cruise_speed = Cruise::Speed(amount),
            Variable::BatteryReserve => self.battery_reserve = amount,
            Variable::StallTimeout => self.stall_timeout = amount,
            Variable::BeatingAngle => self.beating_angle = amount.to_radians(),
            Variable::Corridor => self.corridor = amount,
            Variable::ScanAngle => self.scan_angle = Some(Bearing::from_degrees(amount)),
            Variable::HoldHeading => self.hold_heading = Some(Bearing::from_degrees(amount)),
            Variable::Ceiling => self.ceiling = amount,
            Variable::Floor => self.floor = amount,
            Variable::MaxCurrent => self.max_current = Some(amount),
            Variable::LinkTimeout => self.link_timeout = Some(amount).filter(|&it| it > 0.0),
            Variable::Home | Variable::Shape | Variable::Planner => {}
        }
    }
}
