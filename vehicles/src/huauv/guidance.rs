//! Steers the HUAUV: keeps to a line where that is clear, plans where it is not, and lands when it must.

use glam::DVec3;
use missionc_geometry::{Point, Segment};
use serde::{Deserialize, Serialize};

use super::aim::Aim;
use super::body::Flow;
use super::control::Controller;
use super::control::Wanted;
use super::costs::{Speeds, Survey};
use super::follow::{Follower, LOOSE};
use super::model::{AFLOAT, Model};
use super::refine::plain_routes;
use super::rehearsal::Rehearsal;
use super::search::{Outlook, Search};
use super::senses::Senses;
use super::space::{Space, closest, is_in_air, keepable, pushed_out};
use crate::{
    Actuators, Context, Cruise, DesiredPath, Guidance, MeasuredCurrent, Order, Planner, Steering,
    Variable,
};

/// Metres that a path keeps between the hull and an obstacle.
const BERTH: f64 = 0.75;
/// Metres from which a leg is worth a few seconds' wait.
const LONG: f64 = 150.0;
/// Ticks without a way after which it waits on the surface, and for which it waits there.
const PATIENCE_TICKS: u32 = 150;
const RESTING_TICKS: u32 = 3000;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct HuauvGuidance {
    model: Model,
    survey: Survey,
    senses: Senses,
    controller: Controller,
    /// The order that is being carried out, and the ticks since it was given.
    order: Order,
    ticks: u64,
    speeds: Speeds,
    on_line: Follower,
    search: Option<Search>,
    ticks_stuck: u32,
    /// While it has given up: the ticks left of that.
    ticks_resting: u32,
    /// The place on the surface that it makes for, to drift or to wait.
    haven: Option<DVec3>,
}

impl Guidance for HuauvGuidance {
    fn steer(&mut self, order: &Order, context: Context<'_>) -> Steering {
        self.senses
            .update(context, self.controller.expected, &self.model);
        self.take(order);
        let (state, flow) = (self.senses.state(context), self.senses.flow(context));
        let is_flying = state.position.z > AFLOAT;
        let wanted = match () {
            // The flight controller has its own height, and lands by it.
            () if !self.senses.has_height() => None,
            () if context.motion.is_lost => {
                self.search = None;
                is_flying.then_some(Wanted {
                    velocity: DVec3::Z * -(0.5 + state.position.z / 2.0).min(1.2),
                    ..Wanted::default()
                })
            }
            () if is_flying && self.senses.is_velocity_stale() => Some(Wanted::default()),
            () => self
                .aim(order, context)
                .map(|aim| self.pursue(&aim, context)),
        };
        let commands = |wanted| self.controller.commands(wanted, state, flow, &self.model);
        let actuators = wanted.map_or(Actuators::NEUTRAL, commands);
        self.senses.note(actuators);
        Steering {
            commands: actuators.into(),
            ..Steering::default()
        }
    }

    /// By the cheapest plain route to the surface, which is the way that a failsafe takes.
    fn current(&self) -> MeasuredCurrent {
        self.senses.measured_current()
    }

    fn energy_for(
        &self,
        line: Segment,
        current: missionc_geometry::Point,
        context: Context<'_>,
    ) -> f64 {
        let (flow, altitudes) = (
            Flow {
                current,
                ..self.senses.flow(context)
            },
            self.senses.altitudes(context),
        );
        let cruise = Some(context.settings.cruise_speed)
            .filter(|_| context.settings.is_set(Variable::CruiseSpeed));
        let speeds = Speeds::new(
            cruise.or(Some(Cruise::Economy)),
            line.direction(),
            flow,
            &self.model,
        );
        let start = line.from.extend(keepable(context.motion.altitude));
        let is_allowed = |path: &&Vec<DVec3>| {
            path.iter()
                .all(|point| point.z <= altitudes.end().max(start.z).max(0.0))
        };
        let routes = plain_routes(start, line.to.extend(0.0));
        let joules = routes
            .iter()
            .filter(is_allowed)
            .map(|path| speeds.path_joules(path, flow, &self.model));
        joules.fold(f64::INFINITY, f64::min) / 3600.0
    }
}

impl HuauvGuidance {
    pub fn new(model: Model) -> Self {
        Self {
            model,
            survey: Survey::of(&model),
            ..Self::default()
        }
    }

    fn take(&mut self, order: &Order) {
        let is_same = match (self.order.path, order.path) {
            (DesiredPath::Station { .. }, DesiredPath::Station { .. })
            | (DesiredPath::Course { .. }, DesiredPath::Course { .. }) => true,
            (DesiredPath::Leg(old), DesiredPath::Leg(new)) => {
                old.line.to == new.line.to && old.purpose == new.purpose
            }
            (old, new) => old == new,
        };
        if !is_same || self.order.altitude != order.altitude {
            (self.search, self.haven, self.on_line) = Default::default();
            (self.ticks, self.ticks_stuck, self.ticks_resting) = Default::default();
        }
        (self.order, self.ticks) = (*order, self.ticks + 1);
    }

    /// What to make for, or nothing if it may float freely.
    fn aim(&mut self, order: &Order, context: Context<'_>) -> Option<Aim> {
        if self.ticks_stuck >= PATIENCE_TICKS {
            (
                self.ticks_stuck,
                self.ticks_resting,
                self.search,
                self.haven,
            ) = (0, RESTING_TICKS, None, None);
        }
        self.ticks_resting = self.ticks_resting.saturating_sub(1);
        let asked = Aim::of(order, context);
        let is_grounded = !self.senses.may_fly()
            && (is_in_air(DVec3::Z * self.order.altitude) || context.motion.altitude > AFLOAT);
        if asked.is_some() && self.ticks_resting == 0 && !is_grounded {
            self.haven = None;
            return asked;
        }
        let (state, berth) = (self.senses.state(context), self.model.radius + BERTH);
        let (position, spheres) = (state.position, self.senses.map.spheres());
        let is_afloat = position.z.abs() < AFLOAT;
        let has_room = |berth: f64| spheres.clone().all(|sphere| sphere.gap(position) > berth);
        if asked.is_none()
            && is_afloat
            && has_room(berth + if self.haven.is_some() { 1.5 } else { 0.5 })
        {
            (self.haven, self.search) = Default::default();
            return None;
        }
        let stop = Follower::stopping(state)
            .path
            .first()
            .map_or(position, |it| it.with_z(0.0));
        let stop = context
            .area
            .nearest_safe(stop.truncate(), context.profile.clearance / 2.0)
            .extend(0.0);
        let haven = *self
            .haven
            .get_or_insert_with(|| pushed_out(stop, spheres, berth + 2.0, position));
        Some(Aim {
            slack: if asked.is_some() {
                context.profile.idle_radius
            } else {
                0.3
            },
            ..Aim::at(haven)
        })
    }

    fn pursue(&mut self, aim: &Aim, context: Context<'_>) -> Wanted {
        let (state, flow, settings) = (
            self.senses.state(context),
            self.senses.flow(context),
            context.settings,
        );
        let here = state.position.with_z(keepable(state.position.z));
        let planner = if self.haven.is_some() {
            Planner::Best
        } else {
            settings.planner
        };
        // Whether to fly a long leg or to swim it depends on the current.
        let is_long = aim.line.is_none() && here.distance(aim.goal) > LONG;
        if is_long
            && planner == Planner::Best
            && self.senses.is_gauging_current(context)
            && self.senses.map.spheres().next().is_none()
        {
            self.ticks = 0;
            return Wanted {
                may_drift: true,
                may_float: true,
                ..Wanted::default()
            };
        }
        if self.ticks % 20 == 1 {
            let cruise = match aim.speed {
                Some(speed) => Some(Cruise::Speed(speed)),
                None if settings.is_set(Variable::CruiseSpeed) => Some(settings.cruise_speed),
                None => (planner == Planner::Best).then_some(Cruise::Economy),
            };
            let course = (aim.goal - here).truncate().normalize_or(Point::Y);
            self.speeds = Speeds::new(cruise, course, flow, &self.model);
            self.speeds.berth += 1.5 * context.motion.uncertainty;
        }
        let follower = match aim.line.filter(|&(_, stretch)| self.is_open(here, stretch)) {
            Some((line, _)) => {
                (self.search, self.ticks_stuck, self.on_line.path) = (None, 0, line.into());
                self.on_line.path.dedup();
                &mut self.on_line
            }
            None => {
                let rehearsal = Rehearsal {
                    model: &self.model,
                    motion: context.motion,
                    state,
                    controller: &self.controller,
                    speeds: &self.speeds,
                    flow,
                    area: context.area,
                };
                let search = Search::toward(&mut self.search, aim, &self.senses, &rehearsal);
                let berth = self.model.radius + BERTH + search.caution;
                let (spheres, room) = (
                    self.senses.map.spheres(),
                    (context.profile.clearance / 2.0).max(self.speeds.berth),
                );
                search.advance(&Outlook {
                    planner,
                    survey: self.survey,
                    space: &Space::new(
                        [here, search.goal],
                        spheres,
                        berth,
                        context.area,
                        room,
                        self.senses.altitudes(context),
                    ),
                    senses: &self.senses,
                    rehearsal: &rehearsal,
                });
                let falls_short = search.goal.distance(aim.goal) > settings.arrival_radius
                    || self.order.altitude < context.motion.lowest() - settings.arrival_radius;
                let is_for_a_leg =
                    self.haven.is_none() && matches!(self.order.path, DesiredPath::Leg(_));
                let is_stuck =
                    !search.has_path || search.has_arrived() && falls_short && is_for_a_leg;
                self.ticks_stuck = if is_stuck {
                    self.ticks_stuck + 1
                } else {
                    self.ticks_stuck.saturating_sub(1)
                };
                &mut search.follower
            }
        };
        // It cannot turn without moving, so beside an obstacle it does not turn for a trifle.
        let is_hemmed_in = self
            .senses
            .map
            .spheres()
            .any(|it| it.gap(state.position) < self.model.radius + BERTH + 0.2);
        follower.slack = if is_hemmed_in {
            aim.slack.max(LOOSE)
        } else {
            aim.slack
        };
        follower.wanted(state, &self.speeds, context.area)
    }

    /// Whether the vehicle can join a stretch of line in its own medium, and run it, with no obstacle near.
    fn is_open(&self, here: DVec3, [from, to]: [DVec3; 2]) -> bool {
        // Once it is going round something, it goes well clear before it makes for the line again.
        let berth = self.model.radius + BERTH + if self.search.is_some() { 0.3 } else { 0.0 };
        let is_clear = |a, b| {
            self.senses
                .map
                .spheres()
                .all(|it| it.gap(closest(a, b, it.centre)) > berth)
        };
        let is_level = is_in_air(here) == is_in_air(from) && (here.z - from.z).abs() < 3.0;
        is_level && is_clear(here, from) && is_clear(here, to) && is_clear(from, to)
    }
}
