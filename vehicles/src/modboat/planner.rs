//! Plans one cycle, a bounded share in each tick.

use serde::{Deserialize, Serialize};

use super::Stroke;
use super::field::{SWEEPS, Search, Setting};
use super::model::{Raft, Wrench};
use super::table::Table;
use super::transition;
use crate::Lattice;

/// Boats stepped in a tick: a millisecond or so.
const STEPS_A_TICK: usize = 12_000;

/// How far the planner had to fall back for a transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resort {
    /// Not at all: the best swings that it found can be reached.
    Best,
    /// To parallel tails, which give the force and no torque.
    InStep,
    /// To turning tails aft, with no thrust in this cycle.
    Gather,
}

/// The planning of one cycle. Call [`advance`](Self::advance) once a tick, and then [`finish`](Self::finish).
#[derive(Serialize, Deserialize)]
pub struct Planner(Search);

impl Planner {
    /// Begins to look for swings that give `wanted`.
    pub fn new(wanted: Wrench, raft: &Raft, lattice: &Lattice) -> Self {
        let table = &Table::of(raft.model.tail());
        Self(Search::new(
            wanted,
            Setting {
                raft,
                lattice,
                table,
            },
        ))
    }

    /// Plans a whole cycle in one call.
    pub fn at_once(
        wanted: Wrench,
        pose: &[f64],
        raft: &Raft,
        lattice: &Lattice,
    ) -> (Vec<Stroke>, Resort) {
        let mut planner = Self::new(wanted, raft, lattice);
        (0..Self::ticks(lattice)).for_each(|_| planner.advance(raft, lattice));
        planner.finish(pose, raft, lattice)
    }

    /// The most ticks that the search needs.
    pub fn ticks(lattice: &Lattice) -> u32 {
        SWEEPS.div_ceil(STEPS_A_TICK / lattice.boats()) as u32
    }

    /// Does one tick's share of the search.
    pub fn advance(&mut self, raft: &Raft, lattice: &Lattice) {
        let table = &Table::of(raft.model.tail());
        let setting = Setting {
            raft,
            lattice,
            table,
        };
        for _ in 0..STEPS_A_TICK / lattice.boats() {
            if self.0.is_done() {
                return;
            }
            self.0.sweep(setting);
        }
    }

    /// The strokes that take the tails from the angles in `pose` through the best swings so far.
    pub fn finish(self, pose: &[f64], raft: &Raft, lattice: &Lattice) -> (Vec<Stroke>, Resort) {
        let table = &Table::of(raft.model.tail());
        let setting = Setting {
            raft,
            lattice,
            table,
        };
        let reach = |swings, resort| Some((transition::to_swings(pose, swings, setting)?, resort));
        reach(self.0.best(), Resort::Best)
            .or_else(|| {
                let strokes =
                    transition::to_swings(pose, &setting.in_step(self.0.wanted()), setting)?;
                Some((strokes, Resort::InStep))
            })
            .unwrap_or_else(|| (transition::gather(pose, setting), Resort::Gather))
    }
}
