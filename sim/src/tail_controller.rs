//! An autopilot for docked boats that steers them as one boat with a keel.

use missionc_geometry::Point;
use missionc_vehicles::modboat::{Cycle, Planner, Raft, Wrench};
use missionc_vehicles::{Lattice, List};

#[derive(Default)]
pub(crate) struct TailController {
    cycle: Cycle,
    pose: Vec<f64>,
    ticks_left: u32,
}

impl TailController {
    /// Call it every tick, with the tails' angles if they are at rest.
    pub fn observe(&mut self, tails: Option<&[f64]>) {
        self.ticks_left = self.ticks_left.saturating_sub(1);
        if let Some(tails) = tails {
            (self.pose, self.ticks_left) = (tails.to_vec(), 0);
        }
    }

    /// `push` is a share of the most force, forward and to starboard; `turn` is one of the most torque, clockwise.
    pub fn cycle(&mut self, push: Point, turn: f64, lattice: &Lattice) -> List {
        if self.ticks_left == 0 {
            let raft = Raft::usual(lattice);
            let (force, torque) = raft.capacity();
            let wanted = Wrench::new(force * push.y, force * push.x, -torque * turn);
            let (strokes, _) = Planner::at_once(wanted, &self.pose, &raft, lattice);
            self.pose = strokes.iter().map(|stroke| stroke.end()).collect();
            let number = List::number_after(self.cycle.number);
            (self.cycle, self.ticks_left) = (Cycle { number, strokes }, Cycle::TICKS);
        }
        self.cycle.to_list()
    }
}
