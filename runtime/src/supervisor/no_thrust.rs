//! Says when the thrust has no effect. A current may carry such a vehicle the right way, so progress proves nothing.
//!
//! A sound vehicle in a foul current is slow too, but it draws power, and it turns when it is told to.

use missionc_channels::Channel;
use missionc_vehicles::{Capability, ControlAuthority, Cruise, DesiredPath, TICK, Variable};
use serde::{Deserialize, Serialize};

use super::monitor::{Finding, Monitor, Proposal};
use super::{CauseInfo, Figure, MissionView};
use crate::tick_context::TickContext;

/// Ticks between looks, and the looks from which a verdict is drawn.
const LOOK_TICKS: u32 = 10;
const LOOKS: u32 = 60;
/// Radians of turn that a working vehicle does not leave unmade for a minute.
const UNMADE_TURN: f64 = 0.15;
/// The share of the speed that is asked for by which a vehicle that is too slow falls short.
const SHORTFALL: f64 = 0.2;
/// The share of the thrusters' full power below which they are not running.
const IDLING: f64 = 0.03;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct ThrustMonitor {
    ticks: u32,
    spell: Option<Spell>,
    /// The numbers of the last spell, if it showed no effect.
    verdict: Option<[Option<f64>; 3]>,
}

/// A minute in which the vehicle is told to travel.
#[derive(Serialize, Deserialize)]
struct Spell {
    looks: u32,
    first_watt_hours: Option<f64>,
    /// The sums of the speed made good, and of what it fell short by.
    made: f64,
    shortfall: f64,
    first_turn: f64,
    /// The radians that it has turned that way. A vehicle that is told to circle always has a turn to make.
    turned: f64,
    /// Whether that turn has been wanted all the time, with little of it made.
    is_turn_unmade: bool,
}

impl Monitor for ThrustMonitor {
    const CAUSE: CauseInfo = CauseInfo {
        name: "no_thrust",
        meaning: "the thrust has no effect; the vehicle is adrift",
        figures: &[
            Figure("speed_m_s", "making {} m/s"),
            Figure("power_w", "drawing {} W"),
            Figure("unmade_turn_deg", "a turn of {}° is not made"),
        ],
        recovery: Some("the thrust works again"),
        when: "For a minute a powered vehicle is much too slow, and either draws no power for its thrusters or does not make a turn that is asked of it.",
        response: "The vehicle keeps trying. Fetch it, since the supervisor cannot keep it inside.",
    };

    #[inline]
    fn check(&mut self, mission: &MissionView<'_>, tick: &TickContext<'_>) -> Option<Finding> {
        self.ticks = self.ticks.wrapping_add(1);
        if self.ticks.is_multiple_of(LOOK_TICKS)
            && tick.profile().can(Capability::Powered)
            && self.look(mission, tick).is_none()
        {
            self.spell = None;
        }
        self.verdict
            .map(|numbers| Proposal::AlarmOnly.because(numbers))
    }

    fn forget_place(&mut self) {
        *self = Self::default();
    }
}

impl ThrustMonitor {
    /// Gives `None` when the spell is over, or there is nothing to judge.
    fn look(&mut self, mission: &MissionView<'_>, tick: &TickContext<'_>) -> Option<()> {
        let (motion, profile) = (&tick.navigator.motion, tick.profile());
        (tick.readings.authority == ControlAuthority::Ours).then_some(())?;
        let (course, asked) = match (mission.order.path, tick.settings.cruise_speed) {
            (DesiredPath::Course { course, speed }, _) => (course.unit(), speed),
            (DesiredPath::Leg(leg), cruise) => (
                (leg.line.to - motion.position).normalize_or_zero(),
                match cruise {
                    // These may mean to drift. A planner in air and water is economical unless it is told otherwise.
                    Cruise::Economy => 0.05 * profile.scale(),
                    _ if profile.can(Capability::Dives)
                        && !tick.settings.is_set(Variable::CruiseSpeed) =>
                    {
                        0.05
                    }
                    Cruise::Max => profile.top_speed,
                    Cruise::Speed(speed) => speed,
                    Cruise::Home => 0.25 * profile.top_speed,
                },
            ),
            _ => return None,
        };
        let watt_hours = tick
            .ages
            .age(Channel::EnergyUsed)
            .filter(|&age| age < 5.0)
            .and(crate::status_registers::read(
                mission.machine.registers(),
                Channel::EnergyUsed,
            ));
        let turn = mission.guidance.wanted_turn();
        let spell = self.spell.get_or_insert(Spell {
            looks: 0,
            first_watt_hours: watt_hours,
            made: 0.0,
            shortfall: 0.0,
            first_turn: turn,
            turned: 0.0,
            is_turn_unmade: tick.navigator.has_heading(),
        });
        let made = motion.velocity.dot(course);
        spell.looks += 1;
        spell.turned += motion.turn_rate * spell.first_turn.signum() * f64::from(LOOK_TICKS) * TICK;
        spell.made += made;
        spell.shortfall += asked.min(profile.top_speed) - made;
        spell.is_turn_unmade &=
            turn * spell.first_turn.signum() > UNMADE_TURN.max(0.7 * spell.first_turn.abs());
        if spell.looks <= LOOKS {
            return Some(());
        }
        let (looks, seconds) = (f64::from(spell.looks), f64::from(LOOKS * LOOK_TICKS) * TICK);
        // A count that stands still is a monitor that does not work.
        let watts = watt_hours
            .zip(spell.first_watt_hours)
            .map(|(last, first)| (last - first) * 3600.0 / seconds)
            .filter(|&it| it > 0.0);
        spell.is_turn_unmade &= spell.turned < spell.first_turn.abs();
        let is_idling = watts
            .is_some_and(|watts| watts < profile.resting_power + IDLING * profile.thrust_power);
        let is_slow = spell.shortfall / looks > SHORTFALL * asked.min(profile.top_speed);
        self.verdict = (is_slow && (is_idling || spell.is_turn_unmade)).then_some([
            Some(spell.made / looks),
            watts,
            spell.is_turn_unmade.then_some(turn.abs().to_degrees()),
        ]);
        None
    }
}
