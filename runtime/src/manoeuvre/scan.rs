//! Covering a polygon line by line.

use missionc_geometry::scan::{self, Layout, TooManyLines};
use missionc_geometry::{Point, Segment, polygon};
use missionc_vehicles::{Capability, DesiredPath, Leg, Purpose};
use serde::{Deserialize, Serialize};

use super::{ProgressTracker, Transit};
use crate::Cause;
use crate::tick_context::TickContext;

/// Metres short of a line's end that count as its end.
const END_OF_LINE: f64 = 0.5;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Scan {
    /// The lines still to run, last first. The one under way is cut back as it is covered.
    lines: Vec<Segment>,
    covered: f64,
    pub altitude: f64,
    /// Points to pass before the first line, last first.
    approach: Vec<Point>,
    /// The way to the next of those points, or to the line.
    link: Option<Transit>,
    is_on_line: bool,
    progress: ProgressTracker,
    waiting: Option<super::Station>,
}

impl Scan {
    pub fn new(
        corners: &[Point],
        spacing: f64,
        tick: &mut TickContext<'_>,
    ) -> Result<Self, TooManyLines> {
        let (profile, position) = (tick.profile(), tick.position());
        let upwind = (tick.navigator.motion.wind.from()).filter(|_| profile.can(Capability::Sails));
        let progress = upwind.map(|upwind| upwind.reversed()).unwrap_or_else(|| {
            let asked = tick.settings.scan_angle.map(|lines| {
                tick.navigator
                    .north
                    .bearing_in_frame(lines)
                    .turned(std::f64::consts::FRAC_PI_2)
            });
            let across = asked.unwrap_or_else(|| polygon::narrowest_direction(corners));
            let (first, last) = polygon::extent(corners, across.unit());
            let is_nearer_last = position.dot(across.unit()) > first.midpoint(last) + 0.1;
            if is_nearer_last {
                across.reversed()
            } else {
                across
            }
        });
        let layout = Layout {
            spacing,
            progress,
            overrun: profile.scan_overrun,
            spans_notches: upwind.is_some(),
            clearance: profile.clearance,
        };
        let mut lines = scan::lines(corners, &layout, tick.area(), position)?;
        let room = profile.scan_overrun + tick.settings.corridor.min(50.0) / 2.0;
        let approach = match lines.first() {
            Some(&first) if upwind.is_some() => {
                scan::approach(corners, &layout, first, position, room)
            }
            Some(_) => Vec::new(),
            None => {
                tick.failsafe(Cause::TargetOutside.alarm([None, Some(0.0)]));
                Vec::new()
            }
        };
        lines.reverse();
        // Going round the side is a nicety, and not worth a detour to the far side of an edge.
        let is_roomy = |point: &Point| tick.area().margin(*point) >= profile.clearance;
        Ok(Self::along(
            lines,
            approach.into_iter().rev().filter(is_roomy).collect(),
        ))
    }

    pub fn along(lines: Vec<Segment>, approach: Vec<Point>) -> Self {
        Self {
            approach,
            lines,
            covered: 0.0,
            altitude: 0.0,
            link: None,
            is_on_line: false,
            progress: ProgressTracker::default(),
            waiting: None,
        }
    }

    pub fn at(self, altitude: f64) -> Self {
        Self { altitude, ..self }
    }

    /// The lines and the approach that are still to be run.
    pub fn remainder(&self) -> (Vec<Segment>, Vec<Point>) {
        let mut rest = Self {
            covered: self.covered,
            ..Self::along(self.lines.clone(), self.approach.clone())
        };
        rest.replan();
        (rest.lines, rest.approach)
    }

    pub fn is_done(&self) -> bool {
        self.lines.is_empty()
    }

    pub fn target(&self) -> Option<Point> {
        (self.link.as_ref().map(Transit::goal)).or(self.lines.last().map(|line| line.to))
    }

    pub fn idle_seconds(&self) -> f64 {
        self.progress.idle_seconds()
    }

    /// Goes back to the furthest point reached, by a fresh route.
    pub fn replan(&mut self) {
        if let Some(line) = self.lines.last_mut() {
            line.from = line.at(std::mem::take(&mut self.covered).min(line.length()));
        }
        (self.link, self.is_on_line) = (None, false);
    }

    pub fn resume(&mut self) {
        self.replan();
        self.progress.rebase();
    }

    /// The supervisor has turned the vehicle back. Near a line's end that serves as the turn.
    pub fn turn_back(&mut self, tick: &TickContext<'_>) {
        let is_nearly_run =
            |line: &mut Segment| line.length() - self.covered < tick.profile().clearance;
        if self.is_on_line && self.lines.pop_if(is_nearly_run).is_some() {
            (self.covered, self.progress) = (0.0, ProgressTracker::default());
        }
        self.replan();
    }

    pub fn path(&mut self, tick: &mut TickContext<'_>) -> DesiredPath {
        let position = tick.position();
        if let Some(&line) = self.lines.last().filter(|_| self.is_on_line) {
            self.follow_line(line, tick);
        }
        let Some(&line) = self.lines.last() else {
            let station = || super::Station::idle(position, tick);
            return self.waiting.get_or_insert_with(station).path(tick);
        };
        if !self.is_on_line {
            if let Some(path) = self.join(line, tick) {
                return path;
            }
            (self.link, self.is_on_line, self.progress) = (None, true, ProgressTracker::default());
        }
        let to_go = (line.length() - line.along(position)).abs();
        self.progress
            .observe(position.distance(line.to), to_go, tick);
        DesiredPath::Leg(Leg {
            line,
            purpose: Purpose::Survey,
        })
    }

    /// Marks off what has been covered, which is only what the vehicle passes close to.
    fn follow_line(&mut self, line: Segment, tick: &TickContext<'_>) {
        let (position, profile) = (tick.position(), tick.profile());
        let off_line = line.cross_track(position).abs();
        if off_line < 2.0 * profile.clearance {
            self.covered = self.covered.max(line.along(position));
        }
        if self.covered >= line.length() - END_OF_LINE * profile.scale() {
            self.lines.pop();
            (self.covered, self.is_on_line, self.progress) =
                (0.0, false, ProgressTracker::default());
        } else if off_line > profile.clearance && !tick.can_see(line.closest(position), 0.01) {
            self.replan();
        }
    }

    /// The order that leads to the start of `line`, until the vehicle can turn onto it.
    fn join(&mut self, line: Segment, tick: &mut TickContext<'_>) -> Option<DesiredPath> {
        let (position, radius) = (tick.position(), tick.profile().turning_radius);
        if self
            .approach
            .pop_if(|point| position.distance(*point) < 3.0 * radius)
            .is_some()
        {
            (self.link, self.progress) = (None, ProgressTracker::default());
        }
        // From the end of one line, the turn alone may reach the next.
        let near = tick.profile().scale() + radius * if self.link.is_none() { 4.0 } else { 2.0 };
        let goal = match self.approach.last() {
            Some(&point) => point,
            None if (position.distance(line.from) < near
                || self.progress.is_balked_near(line.from, tick))
                && tick.height_to_go < 1.0
                && tick.can_see(line.from, 0.01) =>
            {
                return None;
            }
            None => line.from,
        };
        let link = self
            .link
            .get_or_insert_with(|| Transit::new(goal, Purpose::Passage));
        Some(link.path(&mut self.progress, tick))
    }
}
