//! The table of monitors, and the rule that decides between their proposals.

use missionc_vehicles::{DesiredPath, Order};
use serde::{Deserialize, Serialize};

use super::monitor::{Finding, Monitor, Proposal};
use super::*;
use crate::Event;
use crate::manoeuvre::Manoeuvre;
use crate::tick_context::TickContext;

/// When in a tick a monitor looks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stage {
    /// The mission has had its turn. This stage is left out once a failsafe has ended the mission.
    AfterMission,
    /// A manoeuvre that is handed back here plans afresh in the same tick.
    BeforeManoeuvre,
    /// The manoeuvre has given its order.
    AfterManoeuvre,
}

macro_rules! arbiter_table {
    (monitors { $($cause:ident: $file:ident::$monitor:ident, $stage:ident;)* } notices { $($notice:ident: $info:path;)* }) => {
        /// Why the supervisor acted. Logs and checkpoints give a cause by its name.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        #[expect(missing_docs, reason = "`info` says it")]
        pub enum Cause { $($cause,)* $($notice,)* }

        impl Cause {
            /// Every cause, beginning with the [`MONITORED`](Self::MONITORED) ones.
            pub const ALL: &[Self] = &[$(Self::$cause,)* $(Self::$notice,)*];

            /// The causes that have a monitor, by priority.
            pub const MONITORED: &[Self] = &[$(Self::$cause,)*];

            /// Its words.
            pub fn info(self) -> &'static CauseInfo {
                match self { $(Self::$cause => &$file::$monitor::CAUSE,)* $(Self::$notice => &$info,)* }
            }
        }

        #[derive(Default, Serialize, Deserialize)]
        struct Monitors { $($file: $file::$monitor,)* }

        impl Supervisor {
            /// Has each monitor of `stage` look. One whose alarm ends hands back to `manoeuvre`.
            #[inline(always)]
            pub fn check(&mut self, stage: Stage, mut mission: MissionView<'_>, manoeuvre: &mut Manoeuvre, tick: &mut TickContext<'_>) {
                $(if stage == Stage::$stage {
                    self.arbiter.ask(Cause::$cause, &mut self.monitors.$file, &mut mission, manoeuvre, tick);
                })*
            }

            /// A pilot has moved the vehicle.
            pub fn forget_place(&mut self) {
                $(self.monitors.$file.forget_place();)*
            }
        }
    };
}

// Of two monitors that want to steer, or to end the mission, the one in the earlier row wins.
#[rustfmt::skip]
arbiter_table! {
    monitors {
        Fault:        fault::FaultMonitor,                   AfterMission;
        Battery:      battery::BatteryMonitor,               AfterMission;
        LinkLost:     link_lost::LinkMonitor,                AfterMission;
        Autopilot:    autopilot::AutopilotMonitor,           BeforeManoeuvre;
        StaleSensor:  stale_sensor::StaleSensorMonitor,      BeforeManoeuvre;
        Budget:       budget::BudgetMonitor,                 BeforeManoeuvre;
        WildFix:      wild_fix::WildFixMonitor,              BeforeManoeuvre;
        PositionLost: position_lost::PositionMonitor,        BeforeManoeuvre;
        HeadingLost:  heading_lost::HeadingMonitor,          BeforeManoeuvre;
        OutOfControl: out_of_control::OutOfControlMonitor,   BeforeManoeuvre;
        Stall:        stall::StallMonitor,                   AfterManoeuvre;
        Edge:         edge::EdgeMonitor,                     AfterManoeuvre;
        CannotStop:   cannot_stop::CannotStopMonitor,        AfterManoeuvre;
        NoThrust:     no_thrust::ThrustMonitor,              AfterManoeuvre;
        WindSensor:   wind_sensor::WindSensorMonitor,        AfterManoeuvre;
    }
    notices {
        Detour:        notices::DETOUR;
        NoRoute:       notices::NO_ROUTE;
        TargetOutside: notices::TARGET_OUTSIDE;
        StationMoved:  notices::STATION_MOVED;
        Restart:       notices::RESTART;
        CutOff:        notices::CUT_OFF;
    }
}

/// The monitors and their arbiter.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Supervisor {
    monitors: Monitors,
    arbiter: Arbiter,
}

impl Supervisor {
    /// The alarm that ends the mission, if a monitor has proposed that.
    pub fn poll_return_home(&mut self) -> Option<Alarm> {
        self.arbiter.return_home.take()
    }

    /// The order for this tick: the winning monitor's, or else the one that the manoeuvre has asked for.
    pub fn order(&self, asked: Order) -> Order {
        self.arbiter.order(asked)
    }

    /// Forgets the last tick's winner.
    pub fn begin_tick(&mut self) {
        self.arbiter.winner = None;
    }

    /// The alarms that are raised, each with its latest numbers.
    pub fn alarms(&self) -> &[Alarm] {
        &self.arbiter.raised
    }
}

#[derive(Default, Serialize, Deserialize)]
struct Arbiter {
    raised: Vec<Alarm>,
    return_home: Option<Alarm>,
    /// Who steers in this tick in place of the manoeuvre, and how.
    #[serde(skip)]
    winner: Option<(Cause, Proposal)>,
}

impl Arbiter {
    #[inline(always)]
    fn ask<M: Monitor>(
        &mut self,
        cause: Cause,
        monitor: &mut M,
        mission: &mut MissionView<'_>,
        manoeuvre: &mut Manoeuvre,
        tick: &mut TickContext<'_>,
    ) {
        if M::WAITS_ITS_TURN && self.is_outranked(cause) {
            return;
        }
        match monitor.check(mission, tick) {
            Some(finding) => {
                self.weigh(cause, finding, tick.report);
                mission.order = self.order(mission.order);
            }
            None if !self.raised.is_empty() && self.clear(cause, tick.report) => {
                M::hand_back(manoeuvre, tick)
            }
            None => {}
        }
    }

    fn is_outranked(&self, cause: Cause) -> bool {
        self.winner
            .is_some_and(|(winner, _)| (winner as u8) < cause as u8)
    }

    #[cold]
    fn weigh(
        &mut self,
        cause: Cause,
        Finding { evidence, proposal }: Finding,
        report: &mut dyn FnMut(Event),
    ) {
        let alarm = Alarm { cause, evidence };
        match proposal {
            // The executive reports this one, as it ends the mission.
            Proposal::ReturnHome => return self.return_home = self.return_home.or(Some(alarm)),
            Proposal::Drift | Proposal::Steer(_) if !self.is_outranked(cause) => {
                self.winner = Some((cause, proposal))
            }
            _ => {}
        }
        match self.raised.iter_mut().find(|raised| raised.cause == cause) {
            Some(raised) => *raised = alarm,
            None => {
                self.raised.push(alarm);
                report(Event::Failsafe(alarm));
            }
        }
    }

    /// Says whether the alarm was raised.
    #[cold]
    fn clear(&mut self, cause: Cause, report: &mut dyn FnMut(Event)) -> bool {
        let place = self.raised.iter().position(|raised| raised.cause == cause);
        place
            .map(|place| report(Event::Recovered(self.raised.remove(place).cause)))
            .is_some()
    }

    fn order(&self, asked: Order) -> Order {
        match self.winner {
            Some((_, Proposal::Steer(order))) => order,
            Some(_) => Order {
                path: DesiredPath::Drift,
                ..asked
            },
            None => asked,
        }
    }
}

#[cfg(test)]
mod tests {
    use missionc_geometry::Point;

    use super::*;

    #[test]
    fn the_earlier_row_steers_whichever_looks_first_and_both_alarms_are_raised_once() {
        let station = DesiredPath::Station {
            centre: Point::ZERO,
            radius: 3.0,
        };
        let steer = Proposal::Steer(Order {
            path: station,
            altitude: 0.0,
        });
        let findings = [(Cause::PositionLost, Proposal::Drift), (Cause::Edge, steer)];
        for findings in [findings, [findings[1], findings[0]]] {
            let (mut arbiter, mut events) = (Arbiter::default(), Vec::new());
            for seconds in [5.0, 6.0] {
                for (cause, proposal) in findings {
                    arbiter.weigh(cause, proposal.because([seconds]), &mut |event| {
                        events.push(event)
                    });
                }
            }
            let order = arbiter.order(Order {
                path: station,
                altitude: -2.0,
            });
            assert_eq!((order.path, order.altitude), (DesiredPath::Drift, -2.0));
            assert_eq!(
                events,
                findings.map(|(cause, _)| Event::Failsafe(cause.alarm([5.0])))
            );
            assert_eq!(
                arbiter.raised,
                findings.map(|(cause, _)| cause.alarm([6.0]))
            );
        }
    }
}
