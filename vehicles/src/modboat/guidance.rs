//! Turns orders into a velocity and a heading, and those into one cycle after another.

use std::f64::consts::FRAC_PI_2;

use missionc_geometry::{Bearing, Point, Segment};
use serde::{Deserialize, Serialize};

use super::control::Controller;
use super::cycle::{Cycle, TAILS};
use super::model::{DUTY, Raft, Wrench};
use super::planner::Planner;
use super::table::Table;
use crate::guidance::point_ahead;
use crate::path_follower::PathFollower;
use crate::powered::{Current, Propulsion};
use crate::{
    Actuators, ApparentWind, BodyAxes, Commands, Context, ControlLevel, Cruise, DesiredPath,
    Freedoms, Lattice, List, MeasuredCurrent, Purpose, Setpoint, TICK,
};

/// Seconds in which an offset from a line or a point is closed, at the rate at which that begins.
const CLOSING: f64 = 7.0;
/// The least speed toward a target, in m/s, and the speed that counts as lying still.
const CREEP: f64 = 0.02;
const STILL: f64 = 0.004;
/// A report of the tails sooner than this after a cycle was sent may be from before it.
const REPORT_LAG_TICKS: u32 = 14;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct ModboatGuidance {
    raft: Raft,
    /// The tails' angles once the last cycle is over. Unknown until the boats have said.
    pose: Option<Vec<f64>>,
    cycle: Cycle,
    /// Ticks since that was sent, and its mean push.
    age: u32,
    push: Wrench,
    planning: Option<(Planner, u32)>,
    controller: Controller,
    modelled: Freedoms,
    current: Current,
    heading: Option<Bearing>,
    is_regaining_station: bool,
}

impl PathFollower for ModboatGuidance {
    /// The velocity over ground.
    type Reference = Point;

    fn follow(&mut self, path: &DesiredPath, context: Context<'_>) -> Option<Point> {
        if context.level == ControlLevel::Actuators {
            self.observe(context);
            return self.velocity_for(path, self.current.lasting, context);
        }
        self.current
            .observe_by_power(&self.raft.gait(Point::X), Point::ZERO, context);
        // The autopilot holds the velocity over ground, so it allows for the current itself.
        self.velocity_for(path, Point::ZERO, context)
    }

    fn control(
        &mut self,
        velocity: Option<Point>,
        path: &DesiredPath,
        context: Context<'_>,
    ) -> Commands {
        let Some((velocity, lattice)) = velocity.zip(context.profile.lattice.as_ref()) else {
            (self.planning, self.controller, self.heading) = Default::default();
            return Commands::default();
        };
        let heading = self.heading_for(path, context);
        self.plan(velocity, heading, lattice, context);
        Commands {
            actuators: Actuators::new([1.0]),
            lists: (self.age < Cycle::TICKS)
                .then(|| self.cycle.to_list())
                .into_iter()
                .collect(),
        }
    }

    /// It has no keel, so the bow must also point against the way that it slides.
    fn setpoint(&mut self, velocity: Option<Point>, context: Context<'_>) -> Option<Setpoint> {
        let wanted = velocity.filter(|&it| it != Point::ZERO || !context.level.can_stop());
        self.current.note_setpoint(wanted.is_some(), context.level);
        let wanted = wanted?;
        let slide = context
            .motion
            .velocity
            .reject_from_normalized(wanted.normalize_or(Point::Y));
        Some(Setpoint {
            heading: Bearing::of(wanted - slide.clamp_length_max(wanted.length())),
            speed: wanted.length(),
        })
    }

    fn measured_current(&self) -> MeasuredCurrent {
        self.current.measured()
    }

    fn watt_hours_for(&self, line: Segment, current: Point, context: Context<'_>) -> f64 {
        let current = Current::for_costing(current, line.direction(), context.level);
        let held = match context.level {
            ControlLevel::Actuators => context.settings.hold_heading,
            _ => Some(Bearing::of(line.direction())),
        };
        let heading = held.unwrap_or(self.leading(Bearing::of(line.direction()), context));
        let gait = self
            .raft
            .gait(BodyAxes::new(heading).to_body(line.direction()));
        let cruise = at_this_level(
            self.current.cruise(line.direction(), current, context),
            context,
        );
        gait.energy_for(line.length(), cruise, line.direction(), current)
    }
}

/// An autopilot for tails holds a speed loosely, and would not stem a current at the one that was costed.
fn at_this_level(cruise: Cruise, context: Context<'_>) -> Cruise {
    match cruise {
        Cruise::Home if context.level != ControlLevel::Actuators => Cruise::Max,
        _ => cruise,
    }
}

impl ModboatGuidance {
    pub fn new(raft: Raft) -> Self {
        // Now, so that no tick waits for it.
        Table::of(raft.model.tail());
        Self {
            raft,
            age: Cycle::TICKS,
            ..Self::default()
        }
    }

    fn observe(&mut self, context: Context<'_>) {
        let motion = context.motion;
        let push = if self.age < Cycle::TICKS {
            self.push
        } else {
            Wrench::ZERO
        };
        self.age = self.age.saturating_add(1);
        self.modelled = Freedoms {
            yaw: motion.turn_rate,
            ..self.modelled.accelerated(
                self.raft.load(self.modelled, push, ApparentWind::default()),
                TICK,
            )
        };
        let through_water = motion.axes.to_world(self.modelled.linear());

        (self.current).observe(through_water, motion, context.profile.top_speed);
        let report = context
            .readings
            .lists
            .get(&TAILS)
            .map(|it| &*it.values)
            .filter(|angles| {
                angles.len() == self.raft.arms.len() && angles.iter().all(|it| it.is_finite())
            });
        if let Some(angles) = report.filter(|_| self.age >= REPORT_LAG_TICKS) {
            self.pose = Some(angles.to_vec());
        }
    }

    /// Over ground, or nothing if the tails may rest.
    fn velocity_for(
        &mut self,
        path: &DesiredPath,
        set: Point,
        context: Context<'_>,
    ) -> Option<Point> {
        let motion = context.motion;
        let axes = motion.axes;
        let arriving = |distance: f64| {
            let braking = (0.5 * self.raft.acceleration() * distance).sqrt();
            (distance / CLOSING).min(braking)
        };
        // Its drag depends on which way it goes through the water.
        let gait = |course: Point| {
            let through_water = course * self.raft.top_speed() / 2.0 - set;
            self.raft
                .gait(axes.to_body(through_water.normalize_or(course)))
        };
        let (course, speed) = match *path {
            DesiredPath::Drift => return None,
            DesiredPath::Course { course, speed } => (course.unit(), speed),
            DesiredPath::Leg(leg) => {
                let lookahead = CLOSING * motion.velocity.length().max(2.0 * CREEP)
                    + if leg.is_survey() {
                        0.0
                    } else {
                        10.0 * motion.uncertainty
                    };
                let aim = point_ahead(leg.line, motion.position, lookahead) - motion.position;
                let course = aim.normalize_or(leg.line.direction());
                let cruise = gait(course).cruise_speed(
                    at_this_level(context.settings.cruise_speed, context),
                    course,
                    set,
                );
                let at_end = if leg.purpose == Purpose::Arrival {
                    CREEP
                } else {
                    2.0 * CREEP
                };
                (
                    course,
                    cruise.min(at_end + arriving(motion.position.distance(leg.line.to))),
                )
            }
            DesiredPath::Station { centre, radius } => {
                let offset = centre - motion.position;
                let strayed = (offset.length() - motion.uncertainty) / radius;
                let is_turned = (context.settings.hold_heading).is_some_and(|held| {
                    motion
                        .heading
                        .turn_to(context.north.bearing_in_frame(held))
                        .abs()
                        > 0.06
                });
                let is_restless = motion.velocity.length().max(set.length()) > STILL;
                self.is_regaining_station = is_turned
                    || strayed > 0.5
                    || self.is_regaining_station && (strayed > 0.2 || is_restless)
                    || strayed > 0.2 && is_restless;
                (self.is_regaining_station || !context.level.can_stop()).then_some(())?;
                (offset.normalize_or(Point::Y), arriving(offset.length()))
            }
        };
        Some(gait(course).crab(course, speed, set) + set)
    }

    /// The heading for a course: bow first, or for economy whichever side is narrower.
    fn leading(&self, course: Bearing, context: Context<'_>) -> Bearing {
        let drag = self.raft.drag;
        if context.settings.cruise_speed == Cruise::Economy && drag.sway < drag.surge {
            course.turned(FRAC_PI_2.copysign(course.turn_to(context.motion.heading)))
        } else {
            course
        }
    }

    /// On station and on a short leg it keeps the heading that it has.
    fn heading_for(&mut self, path: &DesiredPath, context: Context<'_>) -> Bearing {
        let held = context.settings.hold_heading;
        let ahead = match *path {
            DesiredPath::Course { course, .. } => Some(course),
            DesiredPath::Leg(leg) if leg.line.length() > 4.0 * self.raft.half_width() => {
                Some(Bearing::of(leg.line.direction()))
            }
            _ => None,
        };
        let heading = held
            .map(|held| context.north.bearing_in_frame(held))
            .or(ahead.map(|course| self.leading(course, context)));
        *(self.heading).insert(heading.or(self.heading).unwrap_or(context.motion.heading))
    }

    /// The search begins so many ticks early that it is done when the cycle under way is.
    fn plan(
        &mut self,
        velocity: Point,
        heading: Bearing,
        lattice: &Lattice,
        context: Context<'_>,
    ) -> Option<()> {
        let (raft, motion, ticks) = (&self.raft, context.motion, Planner::ticks(lattice));
        let pose = self.pose.as_mut()?;
        self.controller.observe(motion);
        (self.age.saturating_add(ticks) > Cycle::TICKS).then_some(())?;
        let (planner, ticks_left) = self.planning.get_or_insert_with(|| {
            let wanted =
                (self.controller).request(velocity, heading, self.current.lasting, motion, raft);
            (Planner::new(wanted, raft, lattice), ticks)
        });
        planner.advance(raft, lattice);
        *ticks_left = ticks_left.saturating_sub(1);
        let (planner, _) = self.planning.take_if(|(_, ticks_left)| *ticks_left == 0)?;
        let (strokes, _) = planner.finish(pose, raft, lattice);
        let given = raft.wrench(&strokes);
        self.controller.expect(&strokes, given, raft);
        *pose = strokes.iter().map(|stroke| stroke.end()).collect();
        (self.age, self.push) = (0, given * DUTY);
        self.cycle = Cycle {
            number: List::number_after(self.cycle.number),
            strokes,
        };
        Some(())
    }
}
