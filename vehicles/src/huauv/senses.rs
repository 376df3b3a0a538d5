//! What guidance makes of its readings: the obstacles, the current, and whether it is safe to fly.

use std::ops::RangeInclusive;

use missionc_channels::Channel;
use missionc_geometry::Point;
use serde::{Deserialize, Serialize};

use super::body::Flow;
use super::control::State;
use super::map::Map;
use super::model::{AFLOAT, Model, VISCOUS};
use crate::powered::Current;
use crate::{Actuators, Context, MeasuredCurrent, Sphere, TICK};

/// It takes off only if height and velocity have come at least this often, in ticks, for some seconds.
const BRISK_TICKS: u32 = 3;
const WARY_TICKS: u32 = 50;
/// Ticks after which a velocity is too old to fly by, and a height too old for anything.
const STALE_VELOCITY_TICKS: u32 = 6;
const STALE_HEIGHT_TICKS: u32 = 15;
const GAUGING_TICKS: u32 = 60;
/// Metres that paths keep inside the floor and the ceiling.
const HEADROOM: f64 = 0.4;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Senses {
    pub map: Map,
    pub has_map_changed: bool,
    current: Current,
    /// Newtons ahead as last sent, and the velocity through the water that such have given.
    thrust: f64,
    through_water: Point,
    /// The measured velocity, or while there is none, what the commands should have made of it.
    velocity: Point,
    ticks_since_velocity: u32,
    ticks_since_height: u32,
    ticks_wary: u32,
    ticks_in_water: u32,
}

impl Senses {
    pub fn update(&mut self, context: Context<'_>, expected: Point, model: &Model) {
        let (readings, motion) = (context.readings, context.motion);
        let age = |ticks: u32, is_new: bool| if is_new { 0 } else { ticks.saturating_add(1) };
        self.ticks_since_height = age(
            self.ticks_since_height,
            readings.sensors.get(Channel::Altitude).is_some(),
        );
        self.ticks_since_velocity = age(self.ticks_since_velocity, motion.has_new_velocity);
        let is_slow = self.ticks_since_height >= BRISK_TICKS
            || motion.altitude > -0.2 && self.ticks_since_velocity >= BRISK_TICKS;
        self.ticks_wary = if is_slow {
            WARY_TICKS
        } else {
            self.ticks_wary.saturating_sub(1)
        };
        let is_flying = motion.altitude > AFLOAT;
        self.velocity = if is_flying && !motion.has_new_velocity {
            expected
        } else {
            motion.velocity
        };

        let position = motion.position.extend(motion.altitude);
        let in_frame = |seen: Sphere| Sphere {
            centre: position
                + context
                    .north
                    .vector_in_frame(seen.centre.truncate())
                    .extend(seen.centre.z),
            ..seen
        };
        self.has_map_changed = self.map.update(
            Sphere::in_sight(readings).map(in_frame),
            position,
            model.sight,
        );

        if is_flying {
            self.through_water = motion.velocity - self.current.now;
        } else if !motion.is_lost {
            self.ticks_in_water = self.ticks_in_water.saturating_add(1);
            let step = TICK / (2.0 * model.mass);
            let drag = model.water_drag * self.through_water.length().max(VISCOUS);
            let push = motion.axes.forward() * self.thrust * model.water_thrust;
            self.through_water = (self.through_water + push * step) / (1.0 + drag * step);
            let [top_speed, ..] = model.water_speeds();
            self.current.observe(self.through_water, motion, top_speed);
        }
    }

    /// Takes note of what has been sent.
    pub fn note(&mut self, Actuators([.., port, starboard, _]): Actuators) {
        self.thrust = port + starboard;
    }

    pub fn state(&self, context: Context<'_>) -> State {
        let motion = context.motion;
        State {
            position: motion.position.extend(motion.altitude),
            velocity: self.velocity.extend(motion.climb),
            heading: motion.heading,
            turn_rate: motion.turn_rate,
        }
    }

    pub fn flow(&self, context: Context<'_>) -> Flow {
        Flow {
            wind: context.motion.wind.0,
            current: self.current.now,
        }
    }

    pub fn measured_current(&self) -> MeasuredCurrent {
        self.current.measured()
    }

    pub fn has_height(&self) -> bool {
        self.ticks_since_height < STALE_HEIGHT_TICKS
    }

    pub fn is_velocity_stale(&self) -> bool {
        self.ticks_since_velocity >= STALE_VELOCITY_TICKS
    }

    /// Whether it is in the water, and has not been for long enough to know the current.
    pub fn is_gauging_current(&self, context: Context<'_>) -> bool {
        context.motion.altitude < AFLOAT && self.ticks_in_water < GAUGING_TICKS
    }

    pub fn may_fly(&self) -> bool {
        self.ticks_wary == 0
    }

    /// Those that a path may have. The surface is always among them.
    pub fn altitudes(&self, context: Context<'_>) -> RangeInclusive<f64> {
        let (floor, ceiling) = (
            context.settings.floor + HEADROOM,
            context.settings.ceiling - HEADROOM,
        );
        let highest = if self.may_fly() {
            ceiling.max(0.0)
        } else {
            0.0
        };
        floor.max(context.motion.lowest()).min(0.0)..=highest
    }
}
