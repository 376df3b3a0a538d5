//! Travelling to a point by a safe route.

use std::task::Poll;

use missionc_geometry::{Point, Route, Search, Segment};
use missionc_vehicles::{DesiredPath, Leg, Purpose};
use serde::{Deserialize, Serialize};

use super::ProgressTracker;
use crate::Cause;
use crate::tick_context::TickContext;

/// Ticks between looks for an obstacle, and between searches where there was no route.
const LOOK_AHEAD_TICKS: u32 = 10;
const RETRY_TICKS: u32 = 300;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Transit {
    goal: Point,
    /// Of the last leg.
    purpose: Purpose,
    stage: Stage,
    ticks: u32,
    /// What has been reported, so that planning again says nothing new.
    reported: Option<Cause>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
enum Stage {
    Unplanned,
    /// Searching, or with no route; the vehicle waits at the point.
    Waiting(Point, Option<Search>),
    Underway {
        leg: Segment,
        /// The points after this leg, last first, and the length through them.
        later: Vec<Point>,
        later_length: f64,
    },
}

impl Transit {
    pub fn new(goal: Point, purpose: Purpose) -> Self {
        Self {
            goal,
            purpose,
            stage: Stage::Unplanned,
            ticks: 0,
            reported: None,
        }
    }

    pub fn goal(&self) -> Point {
        self.goal
    }

    /// Plans afresh from wherever the vehicle is at the next order.
    pub fn replan(&mut self) {
        self.stage = Stage::Unplanned;
    }

    pub fn retarget(&mut self, goal: Point) {
        self.goal = goal;
        self.replan();
    }

    pub fn path(
        &mut self,
        progress: &mut ProgressTracker,
        tick: &mut TickContext<'_>,
    ) -> DesiredPath {
        self.ticks = self.ticks.wrapping_add(1);
        self.plan(tick);
        let position = tick.position();
        let (leg, later, later_length) = match &mut self.stage {
            Stage::Underway {
                leg,
                later,
                later_length,
            } => (leg, later, later_length),
            Stage::Waiting(centre, _) => {
                progress.wait();
                let (centre, radius) = (*centre, tick.profile().least_station_radius);
                return DesiredPath::Station { centre, radius };
            }
            Stage::Unplanned => return DesiredPath::Drift,
        };
        while let Some(next) = later.pop_if(|next| {
            has_rounded(*leg, *next, tick)
                || progress.is_balked_near(leg.to, tick) && tick.can_see(*next, 0.01)
        }) {
            *leg = Segment::new(leg.to, next);
            *later_length -= leg.length();
        }
        let (line, purpose) = (
            *leg,
            if later.is_empty() {
                self.purpose
            } else {
                Purpose::Passage
            },
        );
        let along = (line.length() - line.along(position)).abs();
        progress.observe(
            position.distance(line.to) + *later_length,
            along + *later_length,
            tick,
        );
        // A board or a current can carry the vehicle behind something.
        if self.ticks.is_multiple_of(LOOK_AHEAD_TICKS)
            && !tick.can_see(line.closest(position), 0.01)
        {
            self.replan();
        }
        DesiredPath::Leg(Leg { line, purpose })
    }

    fn plan(&mut self, tick: &mut TickContext<'_>) {
        let position = tick.position();
        let search = || Some(Search::new(position, self.goal));
        match &mut self.stage {
            Stage::Unplanned => self.stage = Stage::Waiting(position, search()),
            Stage::Waiting(_, given_up @ None) if self.ticks.is_multiple_of(RETRY_TICKS) => {
                *given_up = search();
            }
            _ => {}
        }
        let Stage::Waiting(centre, Some(search)) = &mut self.stage else {
            return;
        };
        let Poll::Ready(route) = search.advance(tick.plan.router(), &mut tick.search_work) else {
            return;
        };
        let straight = position.distance(self.goal);
        let alarm = match &route {
            Some(route) => {
                (route.turns > 0).then(|| Cause::Detour.alarm([route.length(), straight]))
            }
            None => Some(Cause::NoRoute.alarm([straight])),
        };
        self.stage = match route {
            Some(route) => underway(route),
            None => Stage::Waiting(super::Station::new(*centre, 0.0).fitted(tick).0, None),
        };
        if let Some(alarm) = alarm.filter(|alarm| self.reported != Some(alarm.cause)) {
            self.reported = Some(alarm.cause);
            tick.failsafe(alarm);
        }
    }
}

fn underway(route: Route) -> Stage {
    let leg = route.legs().next().unwrap_or_default();
    Stage::Underway {
        leg,
        later_length: route.length() - leg.length(),
        later: route.points.into_iter().skip(2).rev().collect(),
    }
}

/// Whether the vehicle may leave `leg` for the one that ends at `next`.
fn has_rounded(leg: Segment, next: Point, tick: &TickContext<'_>) -> bool {
    let (position, profile) = (tick.position(), tick.profile());
    let near = profile.turning_radius + profile.clearance / 5.0;
    position.distance(leg.to) < near
        || leg.along(position) > leg.length() - near && tick.can_see(next, profile.clearance / 2.0)
}
