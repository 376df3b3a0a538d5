//! A track from believed positions, for a boat that has no true one.

use missionc_geometry::{Frame, Point, Position};

/// Ticks without a new position after which the way to the next is not known.
/// The navigator takes longer than this to believe a jump.
const LONGEST_SILENCE: u32 = 35;
/// The share of each tick's position in the mean. A receiver's noise would widen the swath.
const SMOOTHING: f64 = 0.1;

#[derive(Default)]
pub(super) struct Fixes {
    latest: Option<(Position, Point)>,
    silent_ticks: u32,
    mean: Option<Point>,
}

impl Fixes {
    /// Takes a tick's believed position, and gives the track's point unless that is not known.
    pub fn track(&mut self, position: Option<Position>, frame: &Frame) -> Option<Point> {
        let new = position.filter(|&it| self.latest.is_none_or(|(latest, _)| latest != it));
        self.silent_ticks = self.silent_ticks.saturating_add(1);
        if let Some(position) = new {
            (self.latest, self.silent_ticks) = (Some((position, frame.point(position))), 0);
        }
        let fresh = self.latest.filter(|_| self.silent_ticks < LONGEST_SILENCE);
        self.mean = fresh.map(|(_, point)| self.mean.map_or(point, |it| it.lerp(point, SMOOTHING)));
        self.mean
    }
}
