//! Going to a point.

use missionc_geometry::{Bearing, Frame, Point};
use missionc_vehicles::{DesiredPath, Purpose};
use serde::{Deserialize, Serialize};

use super::{ProgressTracker, Station, Transit};
use crate::Cause;
use crate::tick_context::TickContext;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Goto {
    transit: Transit,
    /// That of the action before, and the target's.
    pub altitudes: (f64, f64),
    progress: ProgressTracker,
    /// Kept from reaching the target until the action is on top and can end.
    waiting: Option<Station>,
}

impl Goto {
    /// Goes to a point that the mission gives outright.
    pub fn new(target: Point, tick: &mut TickContext<'_>) -> Self {
        let is_safe = tick.area().contains(target);
        Self::toward(
            target,
            if is_safe {
                target
            } else {
                tick.safe_target(target)
            },
            tick,
        )
    }

    /// Goes to a point taken from where the vehicle is.
    pub fn relative(distance: f64, bearing: Bearing, tick: &mut TickContext<'_>) -> Self {
        let project = |frame: &Frame| {
            let distance = distance.clamp(-Frame::RANGE, Frame::RANGE);
            frame.point(frame.position(tick.position()).project(distance, bearing))
        };
        let target = tick.navigator.frame().map(project).unwrap_or_default();
        Self::toward(target, tick.safe_target(target), tick)
    }

    fn toward(asked: Point, goal: Point, tick: &mut TickContext<'_>) -> Self {
        if goal != asked {
            tick.failsafe(Cause::TargetOutside.alarm([asked.distance(goal)]));
        }
        Self::to_safe(goal)
    }

    /// Goes to a point that is known to be safe.
    pub fn to_safe(goal: Point) -> Self {
        Self {
            transit: Transit::new(goal, Purpose::Arrival),
            altitudes: (0.0, 0.0),
            progress: ProgressTracker::default(),
            waiting: None,
        }
    }

    pub fn target(&self) -> Point {
        self.transit.goal()
    }

    pub fn has_arrived(&self, tick: &TickContext<'_>) -> bool {
        let (radius, rise) = (
            tick.settings.arrival_radius,
            self.altitudes.1 - tick.navigator.motion.altitude,
        );
        rise.abs() < radius
            && (tick.navigator).has_reached(self.target(), (radius * radius - rise * rise).sqrt())
    }

    pub fn between(self, altitudes: (f64, f64)) -> Self {
        Self { altitudes, ..self }
    }

    /// The altitude to stay at if it ends here. The planner's own hops and dives do not count.
    pub fn level(&self, tick: &TickContext<'_>) -> f64 {
        let (from, to) = self.altitudes;
        if self.waiting.is_some() || self.has_arrived(tick) {
            to
        } else {
            tick.present_altitude().max(from.min(to)).min(from.max(to))
        }
    }

    /// The action is on top. If the vehicle has strayed from the target meanwhile, it goes back.
    pub fn stop_waiting(&mut self) {
        if self.waiting.is_some() {
            self.waiting = None;
            self.resume();
        }
    }

    pub fn replan(&mut self) {
        self.transit.replan();
        self.waiting.iter_mut().for_each(Station::replan);
    }

    pub fn resume(&mut self) {
        self.replan();
        self.progress.rebase();
    }

    pub fn idle_seconds(&self) -> f64 {
        (self.waiting.as_ref()).map_or(self.progress.idle_seconds(), Station::idle_seconds)
    }

    pub fn path(&mut self, tick: &mut TickContext<'_>) -> DesiredPath {
        if self.waiting.is_none() && self.has_arrived(tick) {
            self.waiting = Some(Station::idle(self.target(), tick));
        }
        match &mut self.waiting {
            Some(station) => station.path(tick),
            None => self.transit.path(&mut self.progress, tick),
        }
    }
}
