//! The paper's Eqs. 13 to 19, which ask once a cycle for the force and torque that hold a velocity and a heading.

use missionc_geometry::{Bearing, Point};
use serde::{Deserialize, Serialize};

use super::Cycle;
use super::Stroke;
use super::model::{DUTY, Raft, Wrench};
use crate::{Motion, TICK};

/// The paper gives no gains. These are in 1/s² and 1/s for yaw, and in 1/s and no unit for velocity.
const YAW_P: f64 = 0.06;
const YAW_D: f64 = 0.2;
const VELOCITY_P: f64 = 0.16;
const VELOCITY_D: f64 = 0.05;
/// Eq. 18's diminishing coefficient, and the share of each acceleration that goes into its sum.
const GAMMA: f64 = 0.9;
const SUMMED: f64 = 0.3;
/// The share of the torque that may be asked for. The rest is kept for making way.
const MOST_TORQUE: f64 = 0.4;

/// What the sensors have shown since the last request.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Controller {
    velocities: Point,
    /// The latest few, averaged.
    velocity: Option<Point>,
    turn_rates: f64,
    ticks: u32,
    last_error: Option<Point>,
    sum: Point,
    /// What was last asked for, in rad/s².
    angular_acceleration: f64,
    /// The torque last asked for, and how much of it the planner's steps could not give.
    asked: f64,
    owed: f64,
    /// Radians from the mean heading of a swing to that at its end.
    rocked: f64,
}

impl Controller {
    pub fn observe(&mut self, motion: &Motion) {
        self.velocities += motion.velocity;
        self.velocity = Some(
            self.velocity
                .map_or(motion.velocity, |it| it.lerp(motion.velocity, 0.25)),
        );
        self.turn_rates += motion.turn_rate;
        self.ticks += 1;
    }

    /// Takes note of what the request has come to.
    pub fn expect(&mut self, strokes: &[Stroke], given: Wrench, raft: &Raft) {
        let one_step = 0.2 * raft.model.thrust_slope * raft.model.radius;
        self.owed = (self.asked - given.z).max(-one_step).min(one_step);
        // Tails that turn in a transition set the hull round a little. That is no rate to be countered.
        let turned: f64 = strokes.iter().map(|stroke| stroke.turn).sum();
        let share = raft.model.tail_inertia / raft.inertia;
        self.turn_rates -= turned * share / TICK;
        self.rocked = strokes.iter().map(|stroke| stroke.amplitude).sum::<f64>() * share;
    }

    /// `velocity` is over ground, in water that moves at `current`.
    pub fn request(
        &mut self,
        velocity: Point,
        heading: Bearing,
        current: Point,
        motion: &Motion,
        raft: &Raft,
    ) -> Wrench {
        let (most_force, most_torque) = raft.capacity();
        let torque = self.torque(heading, MOST_TORQUE * most_torque, motion, raft);
        let spare = most_force * (1.0 - torque.abs() / most_torque);
        let force = self.force(velocity, current, spare, motion, raft);
        (self.velocities, self.turn_rates, self.ticks) = Default::default();
        self.asked = self.owed - torque;
        Wrench::new(force.y, force.x, self.asked)
    }

    /// Clockwise. The tails rock the hull as they swing, so only the mean rate of a cycle says anything.
    fn torque(&mut self, heading: Bearing, most: f64, motion: &Motion, raft: &Raft) -> f64 {
        let mean_rate = self.turn_rates / f64::from(self.ticks.max(1));
        let rate = mean_rate + self.angular_acceleration * Cycle::SECONDS / 2.0;
        // A large error is worked off at a rate that can still be stopped.
        let widest = (DUTY * most / raft.inertia / YAW_P).min(0.8);
        let error = (motion.heading.turn_to(heading) + self.rocked)
            .max(-widest)
            .min(widest)
            - rate * Cycle::SECONDS;
        let drag = raft.drag.yaw * rate.abs() * rate;
        let torque = (raft.inertia * (YAW_P * error - YAW_D * rate) + drag) / DUTY;
        let torque = torque.max(-most).min(most);
        self.angular_acceleration = (DUTY * torque - drag) / raft.inertia;
        torque
    }

    /// Forward and to starboard.
    fn force(
        &mut self,
        velocity: Point,
        current: Point,
        most: f64,
        motion: &Motion,
        raft: &Raft,
    ) -> Point {
        let error = velocity - self.velocity.unwrap_or(motion.velocity);
        let change = error - self.last_error.replace(error).unwrap_or(error);
        let acceleration = error * VELOCITY_P + change * VELOCITY_D / Cycle::SECONDS;
        let commanded = velocity - current + (self.sum + acceleration) * Cycle::PERIOD;
        let axes = motion.axes;
        let commanded = axes.to_body(commanded);
        // The paper asks for drag alone. A large lattice is mostly mass, and would take minutes to answer.
        let force = raft.drag.linear() * commanded * commanded.abs()
            + axes.to_body(acceleration) * raft.mass;
        let mean_error = velocity - self.velocities / f64::from(self.ticks.max(1));
        self.sum *= GAMMA;
        if force.length() < DUTY * most {
            self.sum += mean_error * VELOCITY_P * SUMMED;
        }
        (force / DUTY).clamp_length_max(most.max(0.0))
    }
}
