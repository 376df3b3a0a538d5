//! Who has the boat: we, a pilot, or the autopilot's own failsafe.
//!
//! A heartbeat gives no reason for a change of mode. So whatever change we did
//! not ask for, and no failsafe explains, is a pilot's, and is never undone.

use missionc_vehicles::Helm;

use super::mode;

/// Microseconds by which the mode switch's pulse must change to have been moved.
const SWITCH_STEP: u16 = 80;
/// Ticks after the switch has moved until the heartbeat can be trusted to show the result.
const SETTLING_TICKS: u64 = 15;
/// Ticks to wait for the switch's position after a restart.
const RECALL_TICKS: u64 = 30;
/// What looked like a takeover this few ticks before a reboot came to light was the reboot.
const REBOOT_TICKS: u64 = 50;

/// What a heartbeat says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Pulse {
    pub mode: u32,
    pub is_armed: bool,
    pub is_in_failsafe: bool,
}

impl Pulse {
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
    /// In MANUAL after our restart, since this tick: ours, if the switch has not been moved.
    Recalling(u64),
}

pub(super) struct Control {
    /// GUIDED, or MANUAL at the actuators' level.
    pub our_mode: u32,
    pub holder: Holder,
    pub pulse: Option<Pulse>,
    /// The mode switch's pulse, or 0 without a receiver.
    switch: u16,
    switch_moved_at: Option<u64>,
    /// What the switch was at, if we had the boat when we last ran.
    memo: Option<u16>,
}

impl Control {
    pub fn new(our_mode: u32, memo: Option<u16>) -> Self {
        Self {
            our_mode,
            holder: Holder::Free,
            pulse: None,
            switch: 0,
            switch_moved_at: None,
            memo,
        }
    }

    pub fn handle_pulse(&mut self, pulse: Pulse, tick: u64) {
        let before = self.pulse.replace(pulse);
        let is_ours = pulse.is_armed && pulse.mode == self.our_mode;
        let has_new_mode = before.is_some_and(|before| before.mode != pulse.mode);
        let is_settled = self
            .switch_moved_at
            .is_none_or(|at| tick - at >= SETTLING_TICKS);
        self.holder = match self.holder {
            // Choosing GUIDED is how a pilot hands back.
            Holder::Pilot(_) if pulse.is_armed && pulse.mode == mode::GUIDED && is_settled => {
                Holder::Free
            }
            Holder::Pilot(since) => Holder::Pilot(since),
            _ if pulse.is_rescuing() && (has_new_mode || before.is_none()) => {
                Holder::Failsafe(pulse.mode)
            }
            Holder::Failsafe(chosen) if pulse.mode == chosen => self.holder,
            Holder::Failsafe(_) if pulse.mode == mode::GUIDED => Holder::Free,
            Holder::Free if before.is_none() && is_ours && self.memo.is_some() => {
                if pulse.mode == mode::MANUAL {
                    Holder::Recalling(tick)
                } else {
                    Holder::Ours
                }
            }
            Holder::Free if pulse.is_unattended() => Holder::Free,
            Holder::Taking if is_ours => Holder::Ours,
            Holder::Taking
                if !has_new_mode && pulse.is_unattended() || pulse.mode == self.our_mode =>
            {
                Holder::Taking
            }
            Holder::Releasing if pulse.mode == mode::HOLD || !pulse.is_armed => Holder::Free,
            Holder::Releasing if is_ours || !has_new_mode => Holder::Releasing,
            Holder::Ours | Holder::Recalling(_) if is_ours => self.holder,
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
        let differs = |from: u16| from != 0 && pulse != 0 && from.abs_diff(pulse) > SWITCH_STEP;
        if let Holder::Recalling(_) = self.holder {
            let is_untouched = self
                .memo
                .is_some_and(|memo| memo.abs_diff(pulse) <= SWITCH_STEP);
            self.holder = if is_untouched {
                Holder::Ours
            } else {
                Holder::Pilot(tick)
            };
        }
        if differs(self.switch) {
            (self.switch, self.switch_moved_at) = (pulse, Some(tick));
            if matches!(
                self.holder,
                Holder::Taking | Holder::Ours | Holder::Releasing | Holder::Failsafe(_)
            ) {
                self.holder = Holder::Pilot(tick);
            }
        } else if self.switch == 0 {
            self.switch = pulse;
        }
    }

    pub fn handle_reboot(&mut self, tick: u64) {
        if !matches!(self.holder, Holder::Pilot(since) if tick - since > REBOOT_TICKS) {
            self.holder = Holder::Free;
        }
        (self.pulse, self.switch, self.memo) = (None, 0, None);
    }

    /// A new run may take a boat that a pilot has disarmed or left in HOLD.
    pub fn handle_start(&mut self) {
        if matches!(self.holder, Holder::Pilot(_)) && self.pulse.is_some_and(Pulse::is_unattended) {
            self.holder = Holder::Free;
        }
    }

    /// Moves on by a tick, in which the executive wants the boat or does not.
    pub fn advance(&mut self, is_wanted: bool, is_fit: bool, tick: u64) {
        let may_take = is_wanted && is_fit && self.pulse.is_some_and(|pulse| !pulse.is_rescuing());
        self.holder = match self.holder {
            Holder::Free | Holder::Failsafe(_) if may_take => Holder::Taking,
            Holder::Taking | Holder::Ours if !is_wanted => Holder::Releasing,
            Holder::Recalling(since) if tick - since >= RECALL_TICKS => Holder::Pilot(tick),
            holder => holder,
        };
        if self.holder == Holder::Taking
            && self
                .pulse
                .is_some_and(|pulse| pulse.is_armed && pulse.mode == self.our_mode)
        {
            self.holder = Holder::Ours;
        }
    }

    pub fn helm(&self) -> Helm {
        match self.holder {
            Holder::Pilot(_) => Helm::Pilot,
            Holder::Ours => Helm::Ours,
            _ => Helm::Pending,
        }
    }

    pub fn memo(&self) -> Option<u16> {
        match self.holder {
            Holder::Taking | Holder::Ours | Holder::Releasing => Some(self.switch),
            Holder::Recalling(_) => self.memo,
            _ => self.memo.filter(|_| self.pulse.is_none()),
        }
    }
}
