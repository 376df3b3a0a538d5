//! The paper's Algorithm 1: a search of potential fields for swings that give a force and never collide.
//!
//! Boats step one after another, each seeing the error that the last has left. Stepping all at
//! once, as the paper does, overshoots by as many steps as there are boats.

use missionc_geometry::Point;
use serde::{Deserialize, Serialize};

use super::model::{Raft, Wrench, wrench_at};
use super::stroke::Swing;
use super::table::{CLEAR, ROOMY, Table};
use crate::Lattice;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// The attractive field alone.
    Attract,
    /// That, where the repulsive field does not object.
    Balance,
    /// The repulsive field alone.
    Repel,
    /// Ours: from the best so far, the attractive field wherever it causes no collision.
    Polish,
}

/// Each stage of an epoch, with its sweeps over the boats.
const EPOCH: [(Stage, usize); 3] = [(Stage::Attract, 3), (Stage::Balance, 6), (Stage::Repel, 15)];
const EPOCHS: usize = 3;
const POLISHING: usize = 16;
pub(super) const SWEEPS: usize = EPOCHS * (EPOCH[0].1 + EPOCH[1].1 + EPOCH[2].1) + POLISHING;
/// An error of this share of the request, or of this many newtons, is not worth more search.
const NEAR_ENOUGH: f64 = 0.005;
const NEGLIGIBLE: f64 = 0.0001;

/// Everything that a search works in.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub raft: &'a Raft,
    pub lattice: &'a Lattice,
    pub table: &'a Table,
}

#[derive(Clone, Default, Serialize, Deserialize)]
struct Solution {
    swings: Vec<Swing>,
    /// What is wanted, less what they give.
    error: Wrench,
}

/// A search that can be left after any sweep, and always has an answer that is free of collisions.
#[derive(Serialize, Deserialize)]
pub(super) struct Search {
    wanted: Wrench,
    weights: Wrench,
    sweeps: usize,
    current: Solution,
    best: Solution,
}

impl Search {
    pub fn new(wanted: Wrench, setting: Setting<'_>) -> Self {
        let solution = |swings: Vec<Swing>| {
            let each = swings
                .iter()
                .enumerate()
                .map(|(boat, &it)| setting.wrench(boat, it));
            Solution {
                error: wanted - each.sum::<Wrench>(),
                swings,
            }
        };
        let mut search = Self {
            wanted,
            weights: setting.raft.weights(),
            sweeps: 0,
            current: solution(setting.shared_out(wanted)),
            best: solution(setting.in_step(wanted)),
        };
        search.keep_if_best(setting);
        search
    }

    pub fn wanted(&self) -> Wrench {
        self.wanted
    }

    pub fn best(&self) -> &[Swing] {
        &self.best.swings
    }

    pub fn is_done(&self) -> bool {
        let tolerance = (NEAR_ENOUGH * (self.wanted * self.weights).length()).max(NEGLIGIBLE);
        self.sweeps >= SWEEPS || self.size(self.best.error) <= tolerance * tolerance
    }

    /// Gives each boat one step of centreline and one of amplitude.
    pub fn sweep(&mut self, setting: Setting<'_>) {
        let epoch = EPOCH
            .into_iter()
            .flat_map(|(stage, sweeps)| std::iter::repeat_n(stage, sweeps));
        let mut schedule = epoch.cycle().take(SWEEPS - POLISHING);
        let stage = schedule.nth(self.sweeps).unwrap_or(Stage::Polish);
        if self.sweeps == SWEEPS - POLISHING {
            self.current.clone_from(&self.best);
        }
        self.sweeps += 1;
        for boat in 0..self.current.swings.len() {
            self.step(boat, Swing::turned, stage, setting);
            self.step(boat, Swing::widened, stage, setting);
        }
        self.keep_if_best(setting);
    }

    fn size(&self, error: Wrench) -> f64 {
        (error * self.weights).length_squared()
    }

    fn keep_if_best(&mut self, setting: Setting<'_>) {
        if self.size(self.current.error) < self.size(self.best.error)
            && setting.is_clear(&self.current.swings)
        {
            self.best.clone_from(&self.current);
        }
    }

    fn step(
        &mut self,
        boat: usize,
        moved: fn(Swing, i8) -> Swing,
        stage: Stage,
        setting: Setting<'_>,
    ) -> Option<()> {
        let swings = &self.current.swings;
        let now = *swings.get(boat)?;
        let is_clear = |swing| setting.distances(boat, swing, swings).all(|it| it >= CLEAR);
        (stage != Stage::Repel || !is_clear(now)).then_some(())?;
        let without = self.current.error + setting.wrench(boat, now);
        let mut steps = [1, -1].map(|sign| {
            let swing = moved(now, sign);
            (swing, without - setting.wrench(boat, swing))
        });
        // On a grid, the sign of the gradient is whichever step leaves the smaller error.
        if self.size(steps[1].1) < self.size(steps[0].1) {
            steps.reverse();
        }
        let [attracted, against] = steps;
        let repulsion = |swing| {
            let before = setting.distances(boat, now, swings);
            let pairs = before.zip(setting.distances(boat, swing, swings));
            pairs
                .map(|(before, after)| after.cmp(&before) as i32 * strength(before))
                .sum::<i32>()
        };
        let gains = self.size(attracted.1) < self.size(self.current.error);
        let (swing, error) = match stage {
            Stage::Attract if gains => attracted,
            Stage::Balance if gains && repulsion(attracted.0) >= 0 => attracted,
            Stage::Polish if gains && is_clear(attracted.0) => attracted,
            Stage::Repel if repulsion(attracted.0) > 0 => attracted,
            Stage::Repel if repulsion(against.0) > 0 => against,
            _ => return None,
        };
        (*self.current.swings.get_mut(boat)?, self.current.error) = (swing, error);
        Some(())
    }
}

/// The paper's stepped function, which puts the worst collisions first. Its values are assumed.
fn strength(distance: i8) -> i32 {
    match distance {
        ..-40 => 27,
        -40..-10 => 9,
        -10..CLEAR => 3,
        CLEAR..ROOMY => 1,
        _ => 0,
    }
}

impl Setting<'_> {
    fn wrench(self, boat: usize, swing: Swing) -> Wrench {
        let arm = self.raft.arms.get(boat).copied().unwrap_or_default();
        wrench_at(
            arm,
            swing.push() * self.raft.model.thrust(swing.amplitude()),
        )
    }

    /// From each of a boat's neighbours, if it took `swing`.
    fn distances(self, boat: usize, swing: Swing, swings: &[Swing]) -> impl Iterator<Item = i8> {
        let neighbours = self.lattice.neighbours(boat);
        neighbours.filter_map(move |(other, side)| {
            Some(self.table.distance(swing, *swings.get(other)?, side))
        })
    }

    fn is_clear(self, swings: &[Swing]) -> bool {
        let distance = |(first, second, side): (usize, usize, u8)| {
            Some(
                self.table
                    .distance(*swings.get(first)?, *swings.get(second)?, side),
            )
        };
        self.lattice
            .pairs()
            .all(|pair| distance(pair) >= Some(CLEAR))
    }

    /// Tails that are parallel and swing alike cannot meet. They give the force, and no torque.
    pub fn in_step(self, wanted: Wrench) -> Vec<Swing> {
        Some(self.shared_out(wanted.with_z(0.0)))
            .filter(|swings| self.is_clear(swings))
            .unwrap_or_else(|| vec![Swing::AFT; self.lattice.boats()])
    }

    /// The least thrust that gives `wanted`, whatever collides. What one boat rounds off, the next makes up.
    fn shared_out(self, wanted: Wrench) -> Vec<Swing> {
        let (raft, model, mut owed) = (self.raft, &self.raft.model, 0.0);
        let share = |arm: &Point| {
            let force =
                wanted.truncate() / raft.arms.len() as f64 + arm.perp() * wanted.z / raft.spread;
            let thrust = force.length() + owed;
            let amplitude = (thrust + model.thrust_offset) / model.thrust_slope;
            let mut swing = Swing::pushing(force.normalize_or(Point::Y), amplitude);
            if 2.0 * thrust <= model.thrust(swing.amplitude()) {
                swing.level = 0;
            }
            owed = (thrust - model.thrust(swing.amplitude())).min(0.1 * model.thrust_slope);
            swing
        };
        raft.arms.iter().map(share).collect()
    }
}
