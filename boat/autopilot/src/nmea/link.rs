//! The link to an autopilot that speaks NMEA 0183.

use std::sync::Arc;

use missionc_runtime::Demand;
use missionc_vehicles::{
    Capability, Commands, ControlAuthority, ControlLevel, List, ListChannel, ListItems, Lists,
    Profile,
};

use super::height::read_height;
use super::route::write_route;
use super::{Fields, Framer, ListReader, Mode, Reply, decode, write_actuators, write_list};
use crate::{Driver, Observation, Request};

/// Ticks between courses. pypilot drops one that comes within 0.5 s of the last.
const ROUTE_TICKS: u32 = 6;
/// Ticks without a reply, or with only the watchdog's, after which the controller does not follow.
const PATIENCE_TICKS: u32 = 30;
/// Ticks between the lists of every docked boat that are passed on. Each takes room in the log.
const LIST_TICKS: u32 = 5;

pub(crate) struct Link {
    profile: Arc<Profile>,
    level: ControlLevel,
    framer: Framer,
    /// Of the latest reply. A marine autopilot gives none.
    mode: Option<Mode>,
    ticks_unheeded: u32,
    ticks_since_route: u32,
    /// For each list that is being sent: its channel, its number, and for how many ticks it has been.
    sending: Vec<(&'static str, u16, usize)>,
    lists: ListReader,
    /// The readings that guidance cannot do without, and the ticks since each was passed on.
    needed: Vec<(&'static ListChannel, Option<u32>)>,
}

impl Link {
    pub fn new(profile: &Arc<Profile>, level: ControlLevel, framer: Framer) -> Self {
        Self {
            profile: profile.clone(),
            level,
            framer,
            mode: None,
            ticks_unheeded: 0,
            ticks_since_route: ROUTE_TICKS,
            sending: Vec::new(),
            lists: ListReader::new(profile.own_readings, profile.docked_boats()),
            needed: profile
                .own_readings
                .iter()
                .filter(|it| matches!(it.items, ListItems::OneForEachBoat { .. }))
                .map(|it| (it, None))
                .collect(),
        }
    }

    fn write_commands(&mut self, Commands { actuators, lists }: Commands, out: &mut Vec<u8>) {
        write_actuators(out, self.profile.actuators.iter().copied().zip(actuators.0));
        let send = |list: &List| {
            let same = self
                .sending
                .iter()
                .find(|it| (it.0, it.1) == (list.channel.name, list.number));
            let ticks = same.map_or(0, |&(.., ticks)| ticks + 1);
            write_list(out, list, ticks);
            (list.channel.name, list.number, ticks)
        };
        self.sending = lists.iter().map(send).collect();
    }

    fn unheard_list(&self) -> Option<&'static ListChannel> {
        let unheard = self.needed.iter().find(|(_, age)| age.is_none());
        unheard
            .filter(|_| self.level == ControlLevel::Actuators)
            .map(|it| it.0)
    }

    fn is_unheeded(&self) -> bool {
        self.ticks_unheeded >= PATIENCE_TICKS
    }
}

impl Driver for Link {
    fn handle_bytes(&mut self, bytes: &[u8], observe: &mut dyn FnMut(Observation)) {
        self.framer.feed(bytes, |body| {
            decode(body, observe);
            let fields = Fields::new(body);
            if self.profile.can(Capability::Dives) {
                read_height(&fields).for_each(&mut *observe);
            }
            self.lists.handle(&fields);
            if let Some(Reply { mode, .. }) = Reply::read(&fields) {
                self.mode = Some(mode);
                if mode != Mode::Watchdog || self.level != ControlLevel::Actuators {
                    self.ticks_unheeded = 0;
                }
            }
        });
    }

    fn handle_reopen(&mut self) {
        self.ticks_since_route = ROUTE_TICKS;
    }

    fn poll_transmit(&mut self, request: &Request, out: &mut Vec<u8>) {
        self.ticks_unheeded = self.ticks_unheeded.saturating_add(1);
        self.ticks_since_route = self.ticks_since_route.saturating_add(1);
        if request.demand == Demand::Silent || self.mode == Some(Mode::Manual) {
            return;
        }
        if self.level == ControlLevel::Actuators {
            self.write_commands(request.demand.commands(), out);
        } else if let Some((setpoint, position)) = request.demand.setpoint().zip(request.position)
            && self.ticks_since_route >= ROUTE_TICKS
        {
            write_route(out, setpoint.heading, position, request.target);
            self.ticks_since_route = 0;
        }
    }

    fn poll_lists(&mut self) -> Lists {
        for (_, age) in &mut self.needed {
            *age = age.map(|ticks| ticks.saturating_add(1));
        }
        let is_due = |list: &&List| {
            let Some((_, age)) = self.needed.iter_mut().find(|it| it.0 == list.channel) else {
                return true;
            };
            let is_due = age.is_none_or(|ticks| ticks >= LIST_TICKS);
            *age = if is_due { Some(0) } else { *age };
            is_due
        };
        self.lists.poll().iter().filter(is_due).cloned().collect()
    }

    fn authority(&self) -> ControlAuthority {
        match self.mode {
            Some(Mode::Manual) => ControlAuthority::Pilot,
            Some(_) if self.is_unheeded() => ControlAuthority::Pending,
            _ if self.unheard_list().is_some() => ControlAuthority::Pending,
            _ => ControlAuthority::Ours,
        }
    }

    fn trouble(&self) -> Option<String> {
        if let Some(ListChannel { name, sentence, .. }) =
            self.unheard_list().filter(|_| self.mode.is_some())
        {
            let boats = self.profile.docked_boats();
            return Some(format!(
                "the controller has not said in ${sentence} where all {boats} {name} are; check `lattice`"
            ));
        }
        let trouble = match self.mode {
            None if self.level != ControlLevel::Actuators => return None,
            None => {
                "the controller sends no $PMSNS, so manual control cannot be seen; a marine autopilot needs level \"steering\""
            }
            Some(Mode::Watchdog) => {
                "the controller's watchdog has tripped: it does not hear our $PMSNA"
            }
            Some(_) => "the controller has gone silent",
        };
        self.is_unheeded().then(|| trouble.to_owned())
    }
}
