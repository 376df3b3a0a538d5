//! Measures the current, as the motion over the ground that the vehicle's own thrust does not explain.

use missionc_channels::Channel;
use missionc_geometry::Point;
use serde::{Deserialize, Serialize};

use super::Propulsion;
use super::sideslip::Sideslip;
use crate::{Context, ControlLevel, Cruise, MeasuredCurrent, Motion, TICK};

/// Seconds over which the current is averaged for steering, and for planning energy.
const CURRENT_MEMORY: f64 = 2.0;
const LASTING_CURRENT_MEMORY: f64 = 30.0;
/// The least seconds over which power is taken. A battery monitor counts coarsely.
const POWER_SECONDS: f64 = 15.0;
/// The share of the top speed by which the speed from that power may be wrong.
const POWER_ERROR: f64 = 0.02;
/// Steering draws power too, which passes for speed through the water and so hides this much of a following current.
const UNDERRATING: f64 = 1.1;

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
    sideslip: Sideslip,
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
        if !motion.is_lost {
            self.sideslip.observe(motion.velocity - leeway, context);
        }
        let (shown, ahead) = (self.sideslip.current, motion.axes.forward());
        let is_shown = self.water_speed.is_none()
            || self.sideslip.variance(ahead) < (0.1 * drive.top_speed()).powi(2);
        self.now = if is_shown {
            shown
        } else {
            shown + (self.lasting - shown).project_onto_normalized(ahead)
        };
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
                ended.inspect(|interval| {
                    self.measure(interval, count, drive, context.profile.handling.is_some())
                });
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

    fn measure(
        &mut self,
        interval: &Interval,
        watt_hours: f64,
        drive: &impl Propulsion,
        knows_its_skid: bool,
    ) {
        let at_rest = drive.power_at(0.0);
        let joules = (watt_hours - interval.first_watt_hours) * 3600.0 - at_rest * interval.seconds;
        let speed = drive.speed_at(at_rest + joules / interval.driven_seconds.max(TICK));
        let by_power = (interval.travel - interval.along_bow * speed) / interval.seconds;
        // As far as recent turns have shown the current along the bow, the sideslip is the better measure.
        let (ahead, power_variance) = (
            interval.along_bow.normalize_or(Point::Y),
            (POWER_ERROR * drive.top_speed()).powi(2),
        );
        let trust = power_variance / (power_variance + self.sideslip.variance(ahead));
        let measured = by_power.lerp(
            self.sideslip.current,
            if knows_its_skid { trust } else { 0.0 },
        );
        let share = match self.water_speed.replace(speed) {
            Some(_) => (interval.seconds / LASTING_CURRENT_MEMORY).min(1.0),
            None => 1.0,
        };
        self.lasting = self.lasting.lerp(measured, share);
    }

    /// Under an autopilot: the current as far as the sideslip has shown it.
    pub fn by_sideslip(&self) -> Point {
        self.sideslip.current
    }

    /// Takes note of whether the autopilot has been told to go.
    pub fn note_setpoint(&mut self, is_given: bool, level: ControlLevel) {
        self.is_driven = is_given || !level.can_stop();
    }

    pub fn measured(&self) -> MeasuredCurrent {
        MeasuredCurrent {
            now: self.now,
            lasting: self.lasting,
        }
    }

    /// The part of `current` to cost a leg on `course` with. To the power drawn, a boat that is harder to
    /// drive than its profile looks like one that stems a current, so no help is counted on from that.
    pub fn for_costing(current: Point, course: Point, level: ControlLevel) -> Point {
        match level {
            ControlLevel::Actuators => current,
            _ => (current - course * current.dot(course).max(0.0)) * UNDERRATING,
        }
    }

    /// The speed at which `course` would be travelled. An autopilot that takes no speed keeps its
    /// own throttle, whatever the mission sets.
    pub fn cruise(&self, course: Point, set: Point, context: Context<'_>) -> Cruise {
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
