//! Takes over near an edge of the safe area, moves back in, and hands control back.

use missionc_geometry::{Bearing, Point, Segment};
use missionc_vehicles::{Capability, DesiredPath, Leg, Order, Purpose, TICK};
use serde::{Deserialize, Serialize};

use super::monitor::{Finding, Monitor, Proposal};
use super::{CauseInfo, Figure, MissionView};
use crate::manoeuvre::Manoeuvre;
use crate::tick_context::TickContext;

/// Seconds that a drifting vehicle needs to get under way and turn.
const SECONDS_TO_GET_GOING: f64 = 8.0;
/// Seconds for the way that a vehicle had on to stop counting as drift.
const COASTING: f64 = 3.0;
/// Seconds of its way that a sailboat keeps from an edge to leeward, in case it must try twice to go about.
const FAILED_TACK: f64 = 8.0;
/// Metres a second toward the edge, below which a vehicle is lying still.
const STILL: f64 = 0.02;
/// Seconds for which a takeover counts as recent.
const TAKEOVER_MEMORY: f64 = 120.0;
/// Ticks for which a vehicle that is far from any edge is not looked at again.
const QUIET_TICKS: u32 = 5;
/// Ticks after which a refuge is chosen again.
const RETHINK_TICKS: u32 = 100;
/// Metres of doubt from reckoning that are worth surfacing for, and with which it may dive again.
const DOUBT_TO_SURFACE: f64 = 1.0;
const DOUBT_TO_DIVE: f64 = 0.2;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct EdgeMonitor {
    recovery: Option<Recovery>,
    /// Where a diver waits on the surface for fixes, when it no longer knows how near the edge is.
    surfacing_at: Option<Point>,
    /// The velocity averaged over a second or so, and the seconds spent adrift.
    drift: Point,
    seconds_adrift: f64,
    /// How often it has lately had to turn the vehicle back. Each time it takes it further, or the two would take turns for ever.
    recent_takeovers: f64,
    quiet_ticks: u32,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Recovery {
    line: Segment,
    /// The margin at which control goes back.
    release: f64,
    /// The metres that must be made along the line before that.
    retreat: f64,
    ticks: u32,
}

impl Monitor for EdgeMonitor {
    const CAUSE: CauseInfo = CauseInfo {
        name: "edge",
        meaning: "too near the edge; moving back in",
        figures: &[
            Figure("margin_m", "the margin is {} m"),
            Figure("closing_m_s", "closing at {} m/s"),
            Figure("uncertainty_m", "the position may be {} m out"),
        ],
        recovery: None,
        when: "The vehicle is about to leave safe water.",
        response: "The supervisor takes over, moves the vehicle back in, and hands control back. After a long dive the vehicle surfaces for fixes.",
    };

    const WAITS_ITS_TURN: bool = true;

    #[inline]
    fn check(&mut self, mission: &MissionView<'_>, tick: &TickContext<'_>) -> Option<Finding> {
        let asked = &mission.order;
        self.observe(&asked.path, tick);
        if self.quiet_ticks > 0 {
            self.quiet_ticks -= 1;
            return None;
        }
        if self.is_far_from_trouble(mission, tick) {
            self.quiet_ticks = QUIET_TICKS;
            return None;
        }
        let order = match self.surface(tick) {
            Some(path) => Order {
                path,
                altitude: 0.0,
            },
            None => Order {
                path: self.move_in(&asked.path, threatening_run_on(mission, tick), tick)?,
                ..*asked
            },
        };
        let motion = &tick.navigator.motion;
        let closing = -motion.velocity.dot(tick.edge.inward);
        Some(Proposal::Steer(order).because([tick.edge.margin, closing, motion.uncertainty]))
    }

    fn hand_back(manoeuvre: &mut Manoeuvre, tick: &TickContext<'_>) {
        manoeuvre.turn_back(tick);
    }

    fn forget_place(&mut self) {
        *self = Self::default();
    }
}

impl EdgeMonitor {
    #[inline]
    fn observe(&mut self, asked: &DesiredPath, tick: &TickContext<'_>) {
        let is_adrift = matches!(asked, DesiredPath::Drift) && self.recovery.is_none();
        self.seconds_adrift = if is_adrift {
            self.seconds_adrift + TICK
        } else {
            0.0
        };
        self.recent_takeovers = (self.recent_takeovers - TICK / TAKEOVER_MEMORY).max(0.0);
        self.drift = self.drift.lerp(tick.navigator.motion.velocity, TICK);
    }

    /// Whether none of the rules here can apply within [`QUIET_TICKS`].
    fn is_far_from_trouble(&self, mission: &MissionView<'_>, tick: &TickContext<'_>) -> bool {
        let (profile, motion) = (tick.profile(), &tick.navigator.motion);
        let run_on = profile.handling.map_or(0.0, |it| {
            it.longest_run_on(motion, mission.guidance.current().now, tick.level)
        });
        let speed = tick.speed().max(self.drift.length()) + profile.top_speed / 4.0;
        let seconds = SECONDS_TO_GET_GOING.max(FAILED_TACK) + profile.sluggishness + 2.0;
        let reach = 2.0 * profile.clearance
            + spare(tick)
            + profile.half_width
            + profile.turning_radius
            + run_on
            + speed * seconds;
        tick.edge.margin > reach && self.recovery.is_none() && self.surfacing_at.is_none()
    }

    /// Doubt grows for as long as a dive lasts, so no distance from the edge is enough for ever.
    fn surface(&mut self, tick: &TickContext<'_>) -> Option<DesiredPath> {
        let doubt = tick.navigator.reckoning_doubt;
        self.surfacing_at.take_if(|_| doubt < DOUBT_TO_DIVE);
        if tick.navigator.is_reckoning && doubt > DOUBT_TO_SURFACE && is_about_to_leave(tick) {
            self.surfacing_at.get_or_insert_with(|| {
                Recovery::new(false, tick).map_or(tick.position(), |it| it.line.to)
            });
        }
        let centre = self.surfacing_at?;
        self.recovery = None;
        Some(DesiredPath::Station {
            centre,
            radius: tick.profile().least_station_radius,
        })
    }

    fn move_in(
        &mut self,
        asked: &DesiredPath,
        run_on: Option<Point>,
        tick: &TickContext<'_>,
    ) -> Option<DesiredPath> {
        // A vehicle with no goal in safe water is taken further in, as it will come back.
        let is_aimless = is_aimless(asked);

        self.recovery = match (self.recovery, run_on) {
            (Some(recovery), Some(run_on))
                if recovery.line.direction().dot(run_on) < 0.0 && !recovery.is_stale(tick) =>
            {
                Some(recovery.continued())
            }
            (under_way, Some(run_on)) => {
                let retreat = if is_aimless {
                    0.5
                } else {
                    (self.recent_takeovers / 3.0).min(0.8)
                };
                self.recent_takeovers =
                    (self.recent_takeovers + f64::from(u8::from(under_way.is_none()))).min(5.0);
                Some(Recovery::against(run_on, is_aimless, retreat, tick))
            }
            (Some(recovery), None) if recovery.is_over(tick) && !is_about_to_leave(tick) => None,
            (Some(recovery), None) if !recovery.is_stale(tick) => Some(recovery.continued()),
            (Some(_), None) => Recovery::new(is_aimless, tick),
            (None, None) if is_about_to_leave(tick) || self.is_closing(asked, tick) => {
                Recovery::new(is_aimless, tick)
            }
            (None, None) => None,
        };
        self.recovery.map(|Recovery { line, .. }| {
            DesiredPath::Leg(Leg {
                line,
                purpose: Purpose::Passage,
            })
        })
    }

    /// Whether a vehicle that nothing will turn away must be turned now.
    fn is_closing(&self, asked: &DesiredPath, tick: &TickContext<'_>) -> bool {
        let closing = -self.drift.dot(tick.edge.inward);
        let seconds = match asked {
            DesiredPath::Drift if self.seconds_adrift > COASTING => SECONDS_TO_GET_GOING,
            DesiredPath::Course { .. } => 1.0,
            _ => return false,
        };
        let profile = tick.profile();
        let wind = tick.navigator.motion.wind.0;
        let failed_tack = if profile.can(Capability::Sails) {
            FAILED_TACK * (-wind.normalize_or_zero().dot(tick.edge.inward)).max(0.0)
        } else {
            0.0
        };
        let run_on = closing * (seconds.max(failed_tack) + profile.sluggishness);
        closing > STILL * profile.scale() && tick.edge.margin < profile.clearance + run_on
    }
}

/// The margin to take a vehicle back to.
fn refuge_margin(is_aimless: bool, clearance: f64) -> f64 {
    clearance * if is_aimless { 3.0 } else { 1.3 }
}

fn is_aimless(path: &DesiredPath) -> bool {
    matches!(path, DesiredPath::Drift | DesiredPath::Course { .. })
}

/// What is kept from an edge even at the last moment, for the hull and the error in the position.
fn spare(tick: &TickContext<'_>) -> f64 {
    tick.profile().clearance / 10.0 + 1.5 * tick.navigator.motion.uncertainty
}

/// How far its way and the current would carry the vehicle before it could stem them, if that
/// reaches an edge. It need not be the nearest edge, as at the end of a channel.
fn threatening_run_on(mission: &MissionView<'_>, tick: &TickContext<'_>) -> Option<Point> {
    let (profile, motion) = (tick.profile(), &tick.navigator.motion);
    // Nothing else slows a vehicle that has no goal, and it loses nothing by turning early.
    let spare = spare(tick)
        + if is_aimless(&mission.order.path) {
            profile.clearance / 2.0
        } else {
            0.0
        };
    let (handling, current) = (profile.handling.as_ref()?, mission.guidance.current().now);
    let furthest = handling.longest_run_on(motion, current, tick.level) + tick.speed();
    (tick.edge.margin > 0.0 && tick.edge.margin < furthest + spare).then_some(())?;
    let run_on = Some(handling.run_on(motion, current, tick.level))
        .filter(|&it| it != Point::ZERO)?
        + motion.velocity;
    (!tick.can_see(tick.position() + run_on, spare)).then_some(run_on)
}

/// Whether this is the last moment at which a vehicle under way can turn clear.
fn is_about_to_leave(tick: &TickContext<'_>) -> bool {
    let (profile, velocity) = (tick.profile(), tick.navigator.motion.velocity);
    let closing = (-velocity.dot(tick.edge.inward)).max(0.0);
    let room = tick.edge.margin
        - spare(tick)
        - profile.half_width
        - closing * (1.0 + profile.sluggishness);
    room < profile.turning_radius && {
        // A turn from a slant takes less room than one from head on.
        let head_on = closing / velocity.length().max(0.3);
        room < profile.turning_radius * (1.0 - (1.0 - head_on * head_on).max(0.0).sqrt())
    }
}

impl Recovery {
    /// Heads for the nearest open water that can be reached straight, if any is roomier than here.
    fn new(is_aimless: bool, tick: &TickContext<'_>) -> Option<Self> {
        let (area, position, clearance) = (tick.area(), tick.position(), tick.profile().clearance);
        let wanted = refuge_margin(is_aimless, clearance);
        let straight_in = area.nearest_safe(position, wanted);
        let is_handy =
            area.margin(straight_in) >= wanted && position.distance(straight_in) < 1.5 * wanted;
        let refuge =
            if tick.edge.margin <= 0.0 || is_handy && tick.can_see(straight_in, wanted / 3.0) {
                straight_in
            } else {
                area.open_water_in_sight(position, wanted)
            };
        let margin = area.margin(refuge).min(wanted);
        (margin > tick.edge.margin).then_some(Self {
            line: Segment::new(position, refuge),
            release: margin - margin.min(clearance) / 4.0,
            retreat: f64::NEG_INFINITY,
            ticks: 0,
        })
    }

    /// Heads back against `run_on`, by the way that leads to the most room. The share `retreat` of that way must be made.
    fn against(run_on: Point, is_aimless: bool, retreat: f64, tick: &TickContext<'_>) -> Self {
        let (area, position, clearance) = (tick.area(), tick.position(), tick.profile().clearance);
        let (wanted, back) = (refuge_margin(is_aimless, clearance), Bearing::of(-run_on));
        let refuges = (-4..=4).map(|spoke| {
            let ray = Segment::new(
                position,
                position + back.turned(0.3 * f64::from(spoke)).unit() * wanted,
            );
            let refuge = ray.at(area.reach(ray, (0.9 * tick.edge.margin).min(clearance / 3.0)));
            (
                area.margin(refuge).min(wanted) + 0.7 * (refuge - position).dot(back.unit()),
                refuge,
            )
        });
        let line = Segment::new(
            position,
            refuges
                .max_by(|a, b| a.0.total_cmp(&b.0))
                .map_or(position, |it| it.1),
        );
        Self {
            line,
            release: 0.0,
            retreat: retreat * line.length(),
            ticks: 0,
        }
    }

    fn continued(self) -> Self {
        Self {
            ticks: self.ticks + 1,
            ..self
        }
    }

    /// Another edge may have become the danger.
    fn is_stale(self, tick: &TickContext<'_>) -> bool {
        let leads_outward = (self.line.to - tick.position()).dot(tick.edge.inward) < 0.0;
        self.ticks >= RETHINK_TICKS
            || self.ticks >= RETHINK_TICKS / 10 && leads_outward && is_about_to_leave(tick)
    }

    fn is_over(self, tick: &TickContext<'_>) -> bool {
        tick.edge.margin >= self.release && self.line.along(tick.position()) >= self.retreat
    }
}
