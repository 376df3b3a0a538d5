//! What manoeuvres and the supervisor work from in one tick.

use missionc_geometry::{Edge, Point, SafeArea, Segment};
use missionc_vehicles::{Context, ControlLevel, Profile, Readings, Settings};

use crate::navigator::Navigator;
use crate::status_registers::ReadingAges;
use crate::{Alarm, Event, Plan};

/// The route search's share of a tick: a millisecond or so.
pub(crate) const SEARCH_WORK: usize = 200_000;

pub(crate) struct TickContext<'a> {
    pub plan: &'a Plan,
    pub navigator: &'a Navigator,
    pub readings: &'a Readings,
    pub ages: &'a ReadingAges,
    pub settings: &'a mut Settings,
    /// The edge nearest to the vehicle.
    pub edge: Edge,
    /// What is left of this tick's [`SEARCH_WORK`].
    pub search_work: usize,
    /// Metres up or down to the altitude of the manoeuvre that steers. They count in its progress.
    pub height_to_go: f64,
    pub level: ControlLevel,
    pub report: &'a mut dyn FnMut(Event),
}

impl<'a> TickContext<'a> {
    pub fn position(&self) -> Point {
        self.navigator.motion.position
    }

    /// The altitude that the vehicle is at, which near the surface is the surface.
    pub fn present_altitude(&self) -> f64 {
        Some(self.navigator.motion.altitude)
            .filter(|it| it.abs() > 0.3)
            .unwrap_or(0.0)
    }

    /// Over ground, in m/s.
    pub fn speed(&self) -> f64 {
        self.navigator.motion.velocity.length()
    }

    pub fn area(&self) -> &'a SafeArea {
        self.plan.area()
    }

    pub fn profile(&self) -> &'a Profile {
        self.plan.profile()
    }

    pub fn context(&self) -> Context<'_> {
        Context {
            motion: &self.navigator.motion,
            readings: self.readings,
            profile: self.profile(),
            north: &self.navigator.north,
            settings: self.settings,
            area: self.area(),
            margin: self.edge.margin,

            level: self.level,
        }
    }

    pub fn failsafe(&mut self, alarm: Alarm) {
        (self.report)(Event::Failsafe(alarm));
    }

    /// Whether the vehicle could go straight to `point`, keeping `room` where it has that much.
    pub fn can_see(&self, point: Point, room: f64) -> bool {
        let room = room.min(0.9 * self.edge.margin);
        // From outside, every way in crosses an edge.
        room <= 0.0
            || self.position().distance(point) + room < self.edge.margin
            || self
                .area()
                .is_clear(Segment::new(self.position(), point), room)
    }

    /// A target worked out at run time, moved into safe water if need be.
    pub fn safe_target(&self, point: Point) -> Point {
        let clearance = self.profile().clearance;
        if self.area().margin(point) < clearance / 2.0 {
            self.area().nearest_safe(point, clearance)
        } else {
            point
        }
    }
}
