//! The simulated lattice. It swims the cycles that it is sent, and judges collisions by the tails' own shapes.

use missionc_geometry::wrap_angle;

use super::cycle::{Cycle, STROKES, TAILS};
use super::model::{Raft, Wrench};
use super::stroke::Swing;
use super::tail::facing;
use crate::hull::Hull;
use crate::{
    Actuators, Battery, Commands, Conditions, Lattice, Launch, List, Plant, Profile, Readings,
    TICK, Truth,
};

/// Looks for a collision in each tick. The fastest tail moves 0.13 rad between two.
const LOOKS: u32 = 10;
/// Radians by which a cycle may mistake where a tail is, and still be swum.
const TOLERANCE: f64 = 0.02;
/// Ticks between reports of tails that are at rest.
const REPORT_TICKS: u32 = 5;

pub(super) struct ModboatPlant {
    raft: Raft,
    pairs: Vec<(usize, usize, u8)>,
    hull: Hull,
    battery: Battery,
    propulsion_energy: f64,
    tails: Vec<f64>,
    /// The sum of the tails' rates, which the hull answers by turning the other way.
    spin: f64,
    queued: Option<Cycle>,
    last_number: Option<u16>,
    /// The cycle under way, what it gives, and its ticks so far.
    swimming: Option<(Cycle, Wrench, u32)>,
    /// Absent in a tick in which the tails have moved.
    ticks_at_rest: Option<u32>,
    is_touching: bool,
    collisions: u32,
}

impl ModboatPlant {
    pub fn new(raft: Raft, profile: &Profile, launch: &Launch) -> Self {
        Self {
            pairs: profile.lattice.iter().flat_map(Lattice::pairs).collect(),
            hull: Hull::new(launch),
            battery: Battery::new(profile.battery_capacity, launch.battery).with_cells(2),
            propulsion_energy: 0.0,
            tails: vec![Swing::AFT.centreline(); raft.arms.len()],
            raft,
            spin: 0.0,
            queued: None,
            last_number: None,
            swimming: None,
            ticks_at_rest: Some(0),
            is_touching: false,
            collisions: 0,
        }
    }

    fn begin(&mut self) -> Option<(Cycle, Wrench, u32)> {
        let cycle = self.queued.take().filter(|_| !self.battery.is_flat())?;
        let mut starts = cycle.strokes.iter().zip(&self.tails);
        let fits = cycle.strokes.len() == self.tails.len()
            && starts.all(|(stroke, tail)| wrap_angle(stroke.start() - tail).abs() < TOLERANCE);
        let push = self.raft.wrench(&cycle.strokes);
        fits.then_some((cycle, push, 0))
    }

    /// Moves the tails through a tick. Gives the sum of their rates, and of the squares of those.
    fn move_tails(&mut self, cycle: &Cycle, ticks: u32) -> (f64, f64) {
        let (shape, step) = (self.raft.model.tail(), TICK / f64::from(LOOKS));
        let (mut rates, mut squares) = (0.0, 0.0);
        for look in 1..=LOOKS {
            let angles = cycle.angles(f64::from(ticks * LOOKS + look) * step);
            for (tail, angle) in self.tails.iter_mut().zip(angles) {
                let rate = wrap_angle(angle - *tail) / step;
                (*tail, rates, squares) = (wrap_angle(angle), rates + rate, squares + rate * rate);
            }
            let is_touching = self.pairs.iter().any(|&(first, second, side)| {
                let tails = self.tails.get(first).zip(self.tails.get(second));
                let angles = tails.map(|(&first, &second)| facing(first, second, side));
                angles.is_some_and(|angles| shape.overlap(angles.x, angles.y))
            });
            self.collisions += u32::from(is_touching && !self.is_touching);
            self.is_touching = is_touching;
        }
        (rates / f64::from(LOOKS), squares / f64::from(LOOKS))
    }
}

impl Plant for ModboatPlant {
    /// A cycle that has begun is always finished, so that the tails rest where they were planned to.
    fn step(&mut self, commands: &Commands, conditions: &Conditions) {
        let is_new = |list: &&List| self.last_number.replace(list.number) != Some(list.number);
        if let Some(list) = commands.lists.get(&STROKES).filter(is_new) {
            self.queued = Some(Cycle::from_list(list));
        }
        let Actuators([swim, ..]) = commands.actuators;
        if swim < 0.5 {
            self.queued = None;
        }
        let (mut push, mut spin, mut power) = (Wrench::ZERO, 0.0, 0.0);
        self.ticks_at_rest = Some(self.ticks_at_rest.map_or(0, |ticks| ticks.wrapping_add(1)));
        if let Some((cycle, wrench, ticks)) = self.swimming.take().or_else(|| self.begin()) {
            let squares;
            (spin, squares) = self.move_tails(&cycle, ticks);
            (power, self.ticks_at_rest) = (self.raft.model.motor_loss * squares, None);
            if ticks >= Cycle::TRANSITION_TICKS && !conditions.has_lost_thrust {
                push = wrench;
            }
            self.swimming = (ticks + 1 < Cycle::TICKS).then_some((cycle, wrench, ticks + 1));
        }
        push.z -= self.raft.model.tail_inertia * (spin - self.spin) / TICK;
        self.spin = spin;
        self.hull.step(conditions, |speeds, wind, _| {
            self.raft.load(speeds, push, wind)
        });
        self.propulsion_energy += power * TICK;
        (self.battery).run(
            self.raft.model.static_load * self.tails.len() as f64 + power,
            0.0,
        );
    }

    fn truth(&self) -> Truth {
        let swims = Actuators::new([f64::from(u8::from(self.ticks_at_rest.is_none()))]);
        Truth {
            propulsion_energy: self.propulsion_energy,
            collisions: self.collisions,
            ..self.hull.truth(swims, self.battery)
        }
    }

    fn further_outputs(&self) -> &[f64] {
        &self.tails
    }

    fn report(&self, readings: &mut Readings) {
        let is_due = (self.ticks_at_rest).is_some_and(|ticks| ticks.is_multiple_of(REPORT_TICKS));
        if is_due {
            readings.lists.insert(TAILS.list(self.tails.as_slice()));
        }
    }
}
