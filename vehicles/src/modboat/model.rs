//! One Modboat's numbers, and what a lattice of them comes to.

use std::f64::consts::TAU;

use missionc_geometry::Point;
use serde::{Deserialize, Serialize};

use super::stroke::{LEAST_AMPLITUDE, MOST_AMPLITUDE};
use super::tail::Tail;
use super::{Cycle, Stroke};
use crate::hull::AIR_DENSITY;
use crate::parameter::model;
use crate::powered::Propulsion;
use crate::{ApparentWind, Freedoms, Lattice, Load, Profile};

model! {
    thrust_slope = 0.022 "N/rad", 0.022..=0.2, Published, "thrust for each radian of amplitude";
    thrust_offset = 0.019 "N", 0.0..=0.0198, Published, "taken off that";
    torque_weight = 10.0 "1/m", 1.0..=100.0, Published, "of torque against force, for three abreast";
    mass = 0.66 "kg", 0.2..=10.0, Assumed, "of one boat";
    inertia = 0.00205 "kg m²", 0.0005..=1.0, Assumed, "of one boat, in yaw";
    tail_inertia = 0.0003 "kg m²", 0.0..=0.001, Assumed, "of the part that swings";
    radius = 0.0762 "m", 0.06..=0.5, Assumed, "of one boat";
    tail_reach = 0.015 "m", 0.001..=0.02, Assumed, "how far a tail's tip sticks out";
    tail_half_angle = 0.62 "rad", 0.1..=0.7, Assumed, "from a tail's tip to its side";
    linear_drag = 7.0 "kg/m", 1.0..=100.0, Assumed, "quadratic, of three abreast";
    yaw_drag = 0.032 "kg m²", 0.001..=1.0, Assumed, "the same in yaw";
    windage = 0.001 "m²", 0.0..=0.1, Assumed, "of one boat, in the shelter of the surface";
    static_load = 0.3 "W", 0.0..=100.0, Assumed, "one boat's computer and radio";
    motor_loss = 0.03 "W s²", 0.001..=1.0, Assumed, "a motor's power at 1 rad/s";
}

/// The drags of one to five boats abreast, as shares of three's.
const LINEAR_DRAGS: [f64; 5] = [2.5 / 7.0, 4.7 / 7.0, 1.0, 9.8 / 7.0, 13.7 / 7.0];
const YAW_DRAGS: [f64; 5] = [0.4 / 32.0, 6.5 / 32.0, 1.0, 107.0 / 32.0, 307.0 / 32.0];
/// Below this many m/s, or rad/s, drag is linear. Quadratic drag alone would never stop a boat.
const VISCOUS: f64 = 0.01;
/// The share of a cycle in which the tails push.
pub(super) const DUTY: f64 = Cycle::PERIOD / Cycle::SECONDS;

/// Newtons to starboard (`x`) and forward (`y`), and newton metres anticlockwise (`z`).
pub type Wrench = glam::DVec3;

impl Model {
    pub(super) fn raft(self, profile: &Profile) -> Raft {
        let lattice = profile.lattice.as_ref();
        lattice.map_or_else(Raft::default, |lattice| Raft::new(self, lattice))
    }

    /// The paper's Eq. 2.
    pub(super) fn thrust(&self, amplitude: f64) -> f64 {
        // The line carries thousandths, and must not round the least swing down to none.
        if amplitude.abs() < LEAST_AMPLITUDE - 0.001 {
            return 0.0;
        }
        self.thrust_slope * amplitude.abs().min(MOST_AMPLITUDE) - self.thrust_offset
    }

    pub(super) fn tail(&self) -> Tail {
        Tail {
            reach: self.tail_reach / self.radius,
            half_angle: self.tail_half_angle,
        }
    }
}

/// A lattice of boats as one rigid body.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Raft {
    pub(super) model: Model,
    /// Each boat's metres from the centre of mass.
    pub(super) arms: Vec<Point>,
    pub(super) mass: f64,
    pub(super) inertia: f64,
    pub(super) drag: Freedoms,
    /// The sum of the arms' squares, and the longest.
    pub(super) spread: f64,
    longest_arm: f64,
    extent: Point,
}

impl Raft {
    /// Usual boats in this lattice.
    pub fn usual(lattice: &Lattice) -> Self {
        Self::new(Model::default(), lattice)
    }

    pub(super) fn new(model: Model, lattice: &Lattice) -> Self {
        let (sites, extent) = (lattice.sites().iter(), lattice.extent());
        let arms: Vec<_> = sites.map(|&site| site * 2.0 * model.radius).collect();
        let spread: f64 = arms.iter().map(|arm| arm.length_squared()).sum();
        // Past five, drag grows as the width does, and in yaw as its fourth power.
        let share = |table: [f64; 5], abreast: f64, power: i32| {
            let [.., last] = table;
            let listed = table.get((abreast as usize).saturating_sub(1)).copied();
            listed.unwrap_or(last * (abreast / 5.0).powi(power))
        };
        let [across, along, alone] = [extent.x, extent.y, 1.0].map(|it| share(YAW_DRAGS, it, 4));
        Self {
            model,
            mass: model.mass * arms.len() as f64,
            inertia: model.inertia * arms.len() as f64 + model.mass * spread,
            drag: Freedoms {
                surge: model.linear_drag * share(LINEAR_DRAGS, extent.x, 1),
                sway: model.linear_drag * share(LINEAR_DRAGS, extent.y, 1),
                yaw: model.yaw_drag * (across + along - alone),
            },
            longest_arm: arms.iter().map(|arm| arm.length()).fold(0.0, f64::max),
            arms,
            spread,
            extent,
        }
    }

    /// The most force that it has, and the most torque if each boat gives its share.
    pub fn capacity(&self) -> (f64, f64) {
        let most = self.model.thrust(MOST_AMPLITUDE);
        (
            most * self.arms.len() as f64,
            most * self.spread / self.longest_arm,
        )
    }

    /// What these strokes give while they swing: the paper's Eq. 7.
    pub fn wrench(&self, strokes: &[Stroke]) -> Wrench {
        let one = |(stroke, &arm): (&Stroke, &Point)| {
            let (sin, cos) = libm::sincos(stroke.centre);
            wrench_at(
                arm,
                Point::new(cos, sin) * -self.model.thrust(stroke.amplitude),
            )
        };
        strokes.iter().zip(&self.arms).map(one).sum()
    }

    /// The paper's weights, with that of torque scaled to the lattice as its lever arms are.
    pub fn weights(&self) -> Wrench {
        let three_abreast = 2.0 * self.model.radius * (2.0_f64 / 3.0).sqrt();
        let arm = (self.spread / self.arms.len() as f64).sqrt();
        Wrench::new(1.0, 1.0, self.model.torque_weight * three_abreast / arm)
    }

    pub(super) fn half_width(&self) -> f64 {
        self.longest_arm + self.model.radius + self.model.tail_reach
    }

    pub(super) fn acceleration(&self) -> f64 {
        DUTY * self.capacity().0 / self.mass
    }

    /// Bow first.
    pub(super) fn top_speed(&self) -> f64 {
        self.gait(Point::X).top_speed()
    }

    /// Of that and sideways: the lesser, and the greater.
    pub(super) fn top_speeds(&self) -> (f64, f64) {
        let (ahead, abeam) = (self.top_speed(), self.gait(Point::Y).top_speed());
        (ahead.min(abeam), ahead.max(abeam))
    }

    /// How it goes in a direction given forward and to starboard.
    pub(super) fn gait(&self, direction: Point) -> Gait<'_> {
        let drag = direction * direction * self.drag.linear();
        Gait {
            raft: self,
            drag: drag.length().max(f64::MIN_POSITIVE),
        }
    }

    /// The velocities through the water one tick on.
    pub(super) fn load(&self, speeds: Freedoms, push: Wrench, wind: ApparentWind) -> Load {
        let windage =
            wind.0 * self.extent * (wind.speed() * self.model.windage * AIR_DENSITY / 2.0);
        let resistance = Freedoms {
            surge: self.drag.surge * speeds.surge.abs().max(VISCOUS),
            sway: self.drag.sway * speeds.sway.abs().max(VISCOUS),
            yaw: self.drag.yaw * speeds.yaw.abs().max(VISCOUS),
        };
        let force = Freedoms {
            surge: push.y + windage.x - resistance.surge * speeds.surge,
            sway: push.x + windage.y - resistance.sway * speeds.sway,
            yaw: -push.z - resistance.yaw * speeds.yaw,
        };
        let mass = Freedoms {
            surge: self.mass,
            sway: self.mass,
            yaw: self.inertia,
        };
        Load {
            mass,
            force,
            stiffness: resistance,
        }
    }
}

/// What a force at the end of an arm comes to.
pub(super) fn wrench_at(arm: Point, force: Point) -> Wrench {
    force.extend(arm.perp_dot(force))
}

/// Steady swimming in one direction.
pub(super) struct Gait<'a> {
    raft: &'a Raft,
    drag: f64,
}

impl Propulsion for Gait<'_> {
    fn top_speed(&self) -> f64 {
        (DUTY * self.raft.capacity().0 / self.drag).sqrt()
    }

    fn power_at(&self, water_speed: f64) -> f64 {
        let (model, boats) = (&self.raft.model, self.raft.arms.len() as f64);
        let thrust = self.drag * water_speed * water_speed / DUTY / boats;
        let amplitude = ((thrust + model.thrust_offset) / model.thrust_slope).max(LEAST_AMPLITUDE);
        // Less than the least thrust is given by only some of the boats.
        let swimming = (thrust / model.thrust(LEAST_AMPLITUDE).max(1e-6)).min(1.0);
        let swing = model.motor_loss * (amplitude * TAU / Cycle::PERIOD).powi(2) / 2.0;
        boats * (model.static_load + DUTY * swimming * swing)
    }
}
