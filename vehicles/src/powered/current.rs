//! Measures the current, as the motion over the ground that the vehicle's own thrust does not explain.

use missionc_channels::Channel;
use missionc_geometry::Point;
use serde::{Deserialize, Serialize};

use super::Propulsion;
use crate::{Context, ControlLevel, Cruise, Motion, TICK};

/// Seconds over which the current is averaged for steering, and for planning energy.
const CURRENT_MEMORY: f64 = 2.0;
const LASTING_CURRENT_MEMORY: f64 = 30.0;
/// The least seconds over which power is taken. A battery monitor counts coarsely.
const POWER_SECONDS: f64 = 15.0;

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Current {
    pub now: Point,
    pub lasting: Point,
    /// Under an autopilot: the motion since the battery's count last gave a power.
    interval: Option<Interval>,
    last_count: Option<f64>,
    counts_energy: bool,
    is_driven: bool,
    /// The speed in still water that the power last came to.
    water_speed: Option<f64>,
}

#[derive(Default, Serialize, Deserialize)]
struct Interval {
    first_watt_hours: f64,
    seconds: f64,
    driven_seconds: f64,
    /// The way made over the ground, less the leeway.
    travel: Point,
    /// The way that 1 m/s along the bow would have made while the vehicle was driven.
    along_bow: Point,
}

impl Current {
    /// For when we set the thrust. `modelled` is the velocity through the water that it gives.
    pub fn observe(&mut self, modelled: Point, motion: &Motion, top_speed: f64) {
        self.now = self
            .now
            .lerp(motion.velocity - modelled, TICK / CURRENT_MEMORY);
        // Dead thrusters look like a current that runs exactly as fast as the boat.
        if self.now.length_squared() < (0.85 * top_speed).powi(2)
            || motion.velocity.length_squared() > (0.5 * top_speed).powi(2)
        {
            self.lasting = self.lasting.lerp(self.now, TICK / LASTING_CURRENT_MEMORY);
        }
    }

    /// For when an autopilot sets the thrust, and does not say what it is. The power drawn tells
    /// the speed through the water, and is known whenever the battery failsafe has a reading.
    pub fn observe_by_power(
        &mut self,
        drive: &impl Propulsion,
        leeway: Point,
        context: Context<'_>,
    ) {
        let motion = context.motion;
        self.interval.take_if(|_| motion.is_lost);
        if let Some(interval) = &mut self.interval {
            let driven = if self.is_driven { TICK } else { 0.0 };
            interval.seconds += TICK;
            interval.driven_seconds += driven;
            interval.travel += (motion.velocity - leeway) * TICK;
            interval.along_bow += motion.axes.forward() * driven;
        }
        // An interval begins and ends as the count steps, which is when it is exact.
        let Some(count) = self.watt_hours_drawn(context) else {
            return;
        };
        let Some(before) = self.last_count.replace(count).filter(|&it| it != count) else {
            return;
        };
        let fresh = Interval {
            first_watt_hours: count,
            ..Interval::default()
        };
        match self.interval.take() {
            // An autopilot that reboots counts from 0 again.
            Some(_) if count < before => {}
            Some(interval) if interval.seconds < POWER_SECONDS => self.interval = Some(interval),
            ended => {
                ended.inspect(|interval| self.measure(interval, count, drive));
                self.interval = Some(fresh);
            }
        }
    }

    fn watt_hours_drawn(&mut self, context: Context<'_>) -> Option<f64> {
        let sensors = &context.readings.sensors;
        let counted = sensors.get(Channel::EnergyUsed).filter(|&it| it > 0.0);
        if counted.is_some() && !std::mem::replace(&mut self.counts_energy, true) {
            (self.interval, self.last_count) = (None, None);
        }
        let by_charge = |percent| (1.0 - percent / 100.0) * context.profile.battery_capacity;
        counted.or(sensors
            .get(Channel::Battery)
            .filter(|_| !self.counts_energy)
            .map(by_charge))
    }

    fn measure(&mut self, interval: &Interval, watt_hours: f64, drive: &impl Propulsion) {
        let at_rest = drive.power_at(0.0);
        let joules = (watt_hours - interval.first_watt_hours) * 3600.0 - at_rest * interval.seconds;
        let speed = drive.speed_at(at_rest + joules / interval.driven_seconds.max(TICK));
        let measured = (interval.travel - interval.along_bow * speed) / interval.seconds;
        let share = match self.water_speed.replace(speed) {
            Some(_) => (interval.seconds / LASTING_CURRENT_MEMORY).min(1.0),
            None => 1.0,
        };
        self.lasting = self.lasting.lerp(measured, share);
        self.now = self.lasting;
    }

    /// Takes note of whether the autopilot has been told to go.
    pub fn note_setpoint(&mut self, is_given: bool, level: ControlLevel) {
        self.is_driven = is_given || !level.can_stop();
    }

    /// The current to cost a leg on `course` with. To the power drawn, a boat that is harder to drive
    /// than its profile looks like one that stems a current, so no help is counted on from that.
    pub fn for_costing(&self, course: Point, level: ControlLevel) -> Point {
        match level {
            ControlLevel::Actuators => self.lasting,
            _ => self.lasting - course * self.lasting.dot(course).max(0.0),
        }
    }

    /// The speed at which `course` would be travelled. An autopilot that takes no speed keeps its
    /// own throttle, whatever the mission sets.
    pub fn cruise(&self, course: Point, leeway: Point, context: Context<'_>) -> Cruise {
        let set = self.for_costing(course, context.level) + leeway;
        match (context.level.can_stop(), self.water_speed) {
            (true, _) => context.settings.cruise_speed,
            (false, None) => Cruise::Max,
            (false, Some(speed)) => {
                let ahead = (speed * speed - set.perp_dot(course).powi(2))
                    .max(0.0)
                    .sqrt();
                Cruise::Speed((ahead + set.dot(course)).max(context.profile.top_speed / 20.0))
            }
        }
    }
}
