//! Staying near a point, and getting back to it.

use missionc_geometry::Point;
use missionc_vehicles::{DesiredPath, Purpose};
use serde::{Deserialize, Serialize};

use super::{ProgressTracker, Transit};
use crate::Cause;
use crate::tick_context::TickContext;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Station {
    centre: Point,
    radius: f64,
    pub altitude: f64,
    /// The circle that is kept, which lies in safe water.
    circle: Option<(Point, f64)>,
    /// How far a young estimate had settled when the centre was last taken from it.
    settled_by: Option<Point>,
    has_reported_move: bool,
    approach: Option<Transit>,
    progress: ProgressTracker,
}

impl Station {
    pub fn new(centre: Point, radius: f64) -> Self {
        Self {
            centre,
            radius,
            altitude: 0.0,
            circle: None,
            settled_by: None,
            has_reported_move: false,
            approach: None,
            progress: ProgressTracker::default(),
        }
    }

    /// Where the vehicle is. If only a few fixes say so, the next ones correct the centre.
    pub fn here(radius: f64, tick: &TickContext<'_>) -> Self {
        Self {
            settled_by: tick.navigator.settled_by(),
            ..Self::new(tick.position(), radius)
        }
    }

    /// The station that a vehicle keeps when it has nothing else to do.
    pub fn idle(centre: Point, tick: &TickContext<'_>) -> Self {
        Self::new(centre, tick.profile().idle_radius)
    }

    pub fn at(self, altitude: f64) -> Self {
        Self { altitude, ..self }
    }

    pub fn centre(&self) -> Point {
        self.centre
    }

    pub fn radius(&self) -> f64 {
        self.radius
    }

    pub fn move_to(&mut self, centre: Point) {
        (self.centre, self.circle) = (centre, None);
        self.progress = ProgressTracker::default();
    }

    pub fn replan(&mut self) {
        self.approach.iter_mut().for_each(Transit::replan);
    }

    /// Seconds for which the vehicle has been off station and not gaining on it.
    pub fn idle_seconds(&self) -> f64 {
        self.progress.idle_seconds()
    }

    /// The largest part of the circle that is safe, moved if even the smallest has no room.
    pub fn fitted(&self, tick: &TickContext<'_>) -> (Point, f64) {
        let (area, profile) = (tick.area(), tick.profile());
        let (least, spare) = (profile.least_station_radius, profile.clearance / 2.0);
        let centre = area.nearest_safe(self.centre, least + spare);
        (
            centre,
            self.radius.min(area.margin(centre) - spare).max(least),
        )
    }

    pub fn path(&mut self, tick: &mut TickContext<'_>) -> DesiredPath {
        let settling = self.settled_by.zip(tick.navigator.settled_by());
        self.settled_by = settling.map(|(_, since)| since);
        if let Some((before, since)) = settling.filter(|(before, since)| before != since) {
            self.move_to(self.centre + since - before);
        }
        let (centre, radius) = self.circle.unwrap_or_else(|| self.fitted(tick));
        self.circle = Some((centre, radius));
        if centre != self.centre && !std::mem::replace(&mut self.has_reported_move, true) {
            tick.failsafe(Cause::StationMoved.alarm([centre.distance(self.centre), radius]));
        }
        let distance = tick.position().distance(centre);
        if distance < 0.7 * radius {
            (self.approach, self.progress) = (None, ProgressTracker::default());
        } else if distance > radius + tick.profile().clearance / 2.0 {
            self.approach
                .get_or_insert_with(|| Transit::new(centre, Purpose::Passage));
        }
        let Some(approach) = &mut self.approach else {
            return DesiredPath::Station { centre, radius };
        };
        // A moving target far away needs no new route for every step that it takes.
        if approach.goal().distance(centre) > distance / 10.0 {
            approach.retarget(centre);
        }
        approach.path(&mut self.progress, tick)
    }
}
