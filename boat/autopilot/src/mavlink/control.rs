//! Who has the boat: we, a pilot, or the autopilot's own failsafe.
//!
//! A heartbeat gives no reason for a change of mode. So whatever change we did
//! not ask for, and no failsafe explains, is a pilot's, and is never undone.

use missionc_formats::checkpoint::SavedLinkState;
use missionc_vehicles::ControlAuthority;

use super::mode;

/// Microseconds by which the mode switch's pulse must change to have been moved.
const SWITCH_STEP: u16 = 80;
/// Ticks for a change of mode and a move of the switch to have both been reported.
const SETTLING_TICKS: u64 = 8;
/// Ticks of silence in which the autopilot's failsafe may have acted unseen.
const OUTAGE_TICKS: u64 = 50;
/// Ticks to wait for the switch's position and the uptime after a restart.
const RECALL_TICKS: u64 = 30;
/// What looked like a takeover this few ticks before a reboot came to light was the reboot.
const REBOOT_TICKS: u64 = 15;

/// What a heartbeat says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Heartbeat {
    pub mode: u32,
    pub is_armed: bool,
    pub is_in_failsafe: bool,
}

impl Heartbeat {
    /// Whether a failsafe has chosen the mode.
    fn is_rescuing(self) -> bool {
        self.is_in_failsafe
            && matches!(
                self.mode,
                mode::HOLD | mode::LOITER | mode::RTL | mode::SMART_RTL
            )
    }

    /// Whether nobody drives the boat by hand.
    fn is_unattended(self) -> bool {
        !self.is_armed || matches!(self.mode, mode::HOLD | mode::GUIDED)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Holder {
    /// Nobody; we may take it.
    Free,
    /// We have asked for our mode, and to arm.
    Taking,
    Ours,
    /// We have asked for HOLD.
    Releasing,
    /// A failsafe chose this mode. We may take the boat when that clears.
    Failsafe(u32),
    /// A pilot, since this tick.
    Pilot(u64),
    /// We had it before our restart, and have yet to learn what has happened since.
    Recalling(SavedLinkState),
}

pub(super) struct Control {
    /// GUIDED, or MANUAL at the actuators' level.
    pub our_mode: u32,
    pub holder: Holder,
    pub heartbeat: Option<Heartbeat>,
    pub uptime_milliseconds: Option<u32>,
    /// The ticks of the first heartbeat and of the latest.
    met_at: u64,
    heard_at: u64,
    /// The mode that a failsafe last chose, while it is still in force.
    rescue: Option<u32>,
    /// The mode switch's pulse; 0 without a receiver.
    switch: Option<u16>,
    /// When the mode or the switch last changed. Neither message waits for the other.
    stirred_at: u64,
}

impl Control {
    pub fn new(our_mode: u32, saved_state: Option<SavedLinkState>) -> Self {
        Self {
            our_mode,
            holder: saved_state.map_or(Holder::Free, Holder::Recalling),
            heartbeat: None,
            uptime_milliseconds: None,
            met_at: 0,
            heard_at: 0,
            rescue: None,
            switch: None,
            stirred_at: 0,
        }
    }

    pub fn handle_heartbeat(&mut self, heartbeat: Heartbeat, tick: u64) {
        let before = self.heartbeat.replace(heartbeat);
        let has_new_mode = before.is_none_or(|before| before.mode != heartbeat.mode);
        // When the line comes back, our heartbeat may clear the failsafe before we see it.
        let has_timed_out = tick - std::mem::replace(&mut self.heard_at, tick) >= OUTAGE_TICKS
            && heartbeat.mode == mode::HOLD;
        if has_new_mode {
            self.stirred_at = tick;
            self.rescue = (heartbeat.is_rescuing() || has_timed_out).then_some(heartbeat.mode);
        }
        if before.is_none() {
            self.met_at = tick;
        }
        let is_ours = self.is_ours(heartbeat);
        self.holder = match self.holder {
            // Choosing GUIDED is how a pilot hands back.
            Holder::Pilot(_)
                if heartbeat.is_armed
                    && heartbeat.mode == mode::GUIDED
                    && self.is_settled(tick) =>
            {
                Holder::Free
            }
            Holder::Pilot(_) | Holder::Recalling(_) => self.holder,
            Holder::Ours | Holder::Failsafe(_)
                if before.is_some_and(|before| before.is_armed) && !heartbeat.is_armed =>
            {
                Holder::Pilot(tick)
            }
            _ if has_new_mode && self.rescue.is_some() => Holder::Failsafe(heartbeat.mode),
            Holder::Failsafe(chosen) if heartbeat.mode == chosen => self.holder,
            Holder::Free if heartbeat.is_unattended() => Holder::Free,
            Holder::Taking | Holder::Ours if is_ours => Holder::Ours,
            Holder::Taking if !has_new_mode || heartbeat.mode == self.our_mode => Holder::Taking,
            Holder::Releasing if heartbeat.mode == mode::HOLD || !heartbeat.is_armed => {
                Holder::Free
            }
            Holder::Releasing if is_ours || !has_new_mode => Holder::Releasing,
            _ => Holder::Pilot(tick),
        };
    }

    /// At the actuators' level a pilot who selects MANUAL changes no mode, and only the switch shows it.
    pub fn handle_switch(&mut self, pulse: u16, tick: u64) {
        let pulse = if (800..=2200).contains(&pulse) {
            pulse
        } else {
            0
        };
        match self.switch {
            Some(before) if has_moved(before, pulse) => {
                (self.switch, self.stirred_at) = (Some(pulse), tick);
                if !matches!(self.holder, Holder::Free | Holder::Pilot(_)) {
                    self.holder = Holder::Pilot(tick);
                }
            }
            None | Some(0) => self.switch = Some(pulse),
            Some(_) => {}
        }
    }

    pub fn handle_reboot(&mut self, tick: u64) {
        let holder = Some(self.holder)
            .filter(|holder| matches!(holder, Holder::Pilot(since) if tick - since > REBOOT_TICKS));
        *self = Self {
            holder: holder.unwrap_or(Holder::Free),
            ..Self::new(self.our_mode, None)
        };
    }

    /// A new run may take a boat that a pilot has disarmed or left in HOLD.
    pub fn handle_start(&mut self) {
        if matches!(self.holder, Holder::Pilot(_) | Holder::Recalling(_))
            && self.heartbeat.is_some_and(Heartbeat::is_unattended)
        {
            self.holder = Holder::Free;
        }
    }

    /// Moves on by a tick, in which the executive wants the boat or does not.
    pub fn advance(&mut self, is_wanted: bool, is_fit: bool, tick: u64) {
        let Some(heartbeat) = self.heartbeat else {
            return;
        };
        let may_take = is_wanted && is_fit && !heartbeat.is_rescuing() && self.is_settled(tick);
        self.holder = match self.holder {
            Holder::Free | Holder::Failsafe(_) if may_take && self.is_ours(heartbeat) => {
                Holder::Ours
            }
            Holder::Free | Holder::Failsafe(_) if may_take => Holder::Taking,
            Holder::Taking | Holder::Ours if !is_wanted => Holder::Releasing,
            Holder::Recalling(saved_state) => self.recall(saved_state, heartbeat, tick),
            holder => holder,
        };
    }

    fn recall(&self, saved_state: SavedLinkState, heartbeat: Heartbeat, tick: u64) -> Holder {
        let has_run_on = self
            .uptime_milliseconds
            .map(|uptime| uptime >= saved_state.uptime_milliseconds);
        let is_touched = self
            .switch
            .map(|switch| has_moved(saved_state.switch, switch));
        match (has_run_on, is_touched) {
            (None, _) | (_, None) if tick - self.met_at < RECALL_TICKS => self.holder,
            (None | Some(false), _) if !heartbeat.is_armed => Holder::Free,
            (_, Some(true)) => Holder::Pilot(tick),
            (_, None) if heartbeat.mode == mode::MANUAL => Holder::Pilot(tick),
            _ if self.is_ours(heartbeat) => Holder::Ours,
            _ if heartbeat.is_armed && (self.rescue.is_some() || heartbeat.is_unattended()) => {
                Holder::Failsafe(heartbeat.mode)
            }
            _ => Holder::Pilot(tick),
        }
    }

    fn is_ours(&self, heartbeat: Heartbeat) -> bool {
        heartbeat.is_armed && heartbeat.mode == self.our_mode
    }

    fn is_settled(&self, tick: u64) -> bool {
        tick - self.stirred_at >= SETTLING_TICKS
    }

    pub fn authority(&self) -> ControlAuthority {
        match self.holder {
            Holder::Pilot(_) => ControlAuthority::Pilot,
            Holder::Ours => ControlAuthority::Ours,
            _ => ControlAuthority::Pending,
        }
    }

    pub fn saved_state(&self) -> Option<SavedLinkState> {
        match self.holder {
            Holder::Recalling(saved_state) => Some(saved_state),
            Holder::Ours | Holder::Releasing | Holder::Failsafe(_) => Some(SavedLinkState {
                switch: self.switch.unwrap_or_default(),
                uptime_milliseconds: self.uptime_milliseconds.unwrap_or(u32::MAX),
            }),
            Holder::Free | Holder::Taking | Holder::Pilot(_) => None,
        }
    }
}

fn has_moved(from: u16, to: u16) -> bool {
    from != 0 && to != 0 && from.abs_diff(to) > SWITCH_STEP
}
