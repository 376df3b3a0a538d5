//! The link to ArduPilot Rover: finds it, sets it up, and steers through it.

use std::sync::Arc;

use missionc_runtime::Demand;
use missionc_vehicles::{ControlAuthority, ControlLevel, Profile};

use super::audit::Audit;
use super::control::{Control, Heartbeat, Holder};
use super::messages::*;
use super::orders::Orders;
use super::parameters::{ANSWER_TICKS, Parameters};
use super::telemetry::{STREAMS, Telemetry};
use super::texts::Texts;
use super::{Decoder, Encoder, Frame, mode};
use crate::{Driver, Observation, Request, SavedLinkState, SetupCheck};

/// ArduPilot's default ground station, and the component of an onboard computer.
const USUAL_SYSTEM: u8 = 255;
const COMPONENT: u8 = 191;
/// Ticks between heartbeats, and between repeats of a command.
const SECOND: u64 = 10;
/// Ticks without a heartbeat after which the autopilot is silent.
const SILENT_TICKS: u64 = 30;
/// Ticks between asking for the streams, and the parameters, again.
const REFRESH_TICKS: u64 = 300;
const QUESTIONS_A_TICK: usize = 4;
/// Ticks that letting go of the sticks takes: centred at first, then released.
const LETTING_GO_TICKS: u8 = 4;

pub(crate) struct Link {
    profile: Arc<Profile>,
    level: ControlLevel,
    decoder: Decoder,
    encoder: Encoder,
    tick: u64,
    /// The autopilot's system and component, and the tick of its latest heartbeat.
    autopilot: Option<((u8, u8), u64)>,
    is_rover: bool,
    /// The tick from which it has been set up.
    met_at: u64,
    telemetry: Telemetry,
    parameters: Parameters,
    audit: Audit,
    control: Control,
    /// The last command of mode or arming, and when it was sent.
    commanded: Option<(Option<u32>, u64)>,
    letting_go: u8,
    texts: Texts,
    /// When another sender last used our system's number.
    twin_heard_at: Option<u64>,
}

impl Link {
    pub fn new(
        profile: &Arc<Profile>,
        level: ControlLevel,
        saved_state: Option<SavedLinkState>,
    ) -> Self {
        let our_mode = if level == ControlLevel::Actuators {
            mode::MANUAL
        } else {
            mode::GUIDED
        };
        Self {
            profile: profile.clone(),
            level,
            decoder: Decoder::default(),
            encoder: Encoder::new(USUAL_SYSTEM, COMPONENT),
            tick: 0,
            autopilot: None,
            is_rover: true,
            met_at: 0,
            telemetry: Telemetry::default(),
            parameters: Parameters::default(),
            audit: Audit::default(),
            control: Control::new(our_mode, saved_state),
            commanded: None,
            letting_go: 0,
            texts: Texts::default(),
            twin_heard_at: None,
        }
    }

    fn is_heard(&self) -> bool {
        self.autopilot
            .is_some_and(|(_, at)| self.tick - at < SILENT_TICKS)
    }

    fn handle_frame(&mut self, frame: &Frame, observe: &mut dyn FnMut(Observation)) {
        let (system, component) = frame.sender();
        let Ok(sender) = u8::try_from(system).map(|system| (system, component)) else {
            return;
        };
        let is_autopilot = self.autopilot.map(|(known, _)| known == sender);
        if let Some(heartbeat) = frame.message::<HEARTBEAT_DATA>() {
            if is_autopilot.unwrap_or(heartbeat.autopilot != MavAutopilot::MAV_AUTOPILOT_INVALID) {
                self.handle_heartbeat(sender, &heartbeat);
            } else if system == self.encoder.sender().0 && component != COMPONENT {
                self.twin_heard_at = Some(self.tick);
            }
        } else if is_autopilot != Some(true) {
            // Ground stations and other vehicles may share the line.
        } else if let Some(value) = frame.message::<PARAM_VALUE_DATA>() {
            self.parameters.handle_value(
                value.param_id.to_str().unwrap_or_default(),
                value.param_value,
            );
        } else if let Some(channels) = frame.message::<RC_CHANNELS_DATA>() {
            if let Some(channel) = self.audit.mode_channel {
                self.control
                    .handle_switch(pulse_of(&channels, channel), self.tick);
            }
        } else if let Some(text) = frame.message::<STATUSTEXT_DATA>() {
            self.texts.handle(&text);
        } else if self.telemetry.handle(frame, self.tick, observe) {
            self.texts.note("it has rebooted".to_owned());
            self.handle_reboot();
        }
        self.control.uptime_milliseconds = self.telemetry.uptime_milliseconds;
    }

    fn handle_heartbeat(&mut self, sender: (u8, u8), message: &HEARTBEAT_DATA) {
        if !self.is_heard() {
            self.met_at = self.tick;
        }
        self.autopilot = Some((sender, self.tick));
        self.is_rover = message.autopilot == MavAutopilot::MAV_AUTOPILOT_ARDUPILOTMEGA
            && matches!(
                message.mavtype,
                MavType::MAV_TYPE_GROUND_ROVER | MavType::MAV_TYPE_SURFACE_BOAT
            );
        if message.custom_mode == mode::INITIALISING {
            return self.handle_reboot();
        }
        let heartbeat = Heartbeat {
            mode: message.custom_mode,
            is_armed: message
                .base_mode
                .contains(MavModeFlag::MAV_MODE_FLAG_SAFETY_ARMED),
            is_in_failsafe: message.system_status == MavState::MAV_STATE_CRITICAL,
        };
        self.texts.arming_refusal.take_if(|_| heartbeat.is_armed);
        self.control.handle_heartbeat(heartbeat, self.tick);
    }

    /// Rates are not saved, and parameters may have been changed.
    fn handle_reboot(&mut self) {
        (self.met_at, self.telemetry, self.parameters) =
            (self.tick, Telemetry::default(), Parameters::default());
        self.control.handle_reboot(self.tick);
    }

    /// The number that we send as.
    fn system(&self) -> u8 {
        self.audit.ground_station.unwrap_or(USUAL_SYSTEM)
    }

    fn judge(&mut self) {
        if self.parameters.poll_change() {
            self.audit = Audit::new(&mut self.parameters, &self.profile, self.level);
        }
        if self.encoder.sender().0 != u32::from(self.system()) {
            self.encoder.set_system(self.system());
            // What was asked for under the old number may have been ignored.
            self.met_at = self.tick;
        }
    }

    fn set_up(&mut self, target: (u8, u8), out: &mut Vec<u8>) {
        let (is_unfit, system) = (!self.audit.faults.is_empty(), self.system());
        let mut orders = Orders {
            encoder: &mut self.encoder,
            out,
            target,
        };
        let age = self.tick - self.met_at;
        if let Some(&(message, hertz)) = STREAMS.get((age % REFRESH_TICKS) as usize) {
            orders.stream(message, hertz);
        }
        if age.is_multiple_of(if is_unfit { 5 * SECOND } else { REFRESH_TICKS }) {
            self.parameters.refresh();
        }
        // With MAV_OPTIONS, only the vehicle's own number can ask what its ground station's is.
        if self.audit.ground_station.is_none() && !(age / ANSWER_TICKS).is_multiple_of(2) {
            orders.encoder.set_system(target.0);
        }
        for _ in 0..QUESTIONS_A_TICK {
            self.parameters
                .poll_question(self.tick)
                .inspect(|name| orders.ask_for(name));
        }
        self.encoder.set_system(system);
    }

    fn steer(&mut self, demand: &Demand, is_due: bool, target: (u8, u8), out: &mut Vec<u8>) {
        let (holder, tick, is_heard) = (self.control.holder, self.tick, self.is_heard());
        let mut orders = Orders {
            encoder: &mut self.encoder,
            out,
            target,
        };
        let is_driving = matches!(holder, Holder::Ours | Holder::Releasing);
        // Without a receiver, only overrides clear the radio failsafe that bars our way.
        let is_reaching =
            holder == Holder::Taking || matches!(holder, Holder::Failsafe(_)) && is_due;
        let demand = if holder == Holder::Ours {
            demand
        } else {
            &Demand::Neutral
        };
        match &self.audit.sticks {
            None if is_driving && self.level != ControlLevel::Actuators => {
                orders.setpoint(demand.setpoint(), tick)
            }
            None => {}
            Some(sticks) if is_driving || is_reaching => {
                // The autopilot arms only with the throttle centred.
                let pulses = if is_driving {
                    sticks.pulses(self.profile.drive, demand.commands().actuators)
                } else {
                    sticks.centred()
                };
                orders.sticks(sticks, pulses);
                self.letting_go = LETTING_GO_TICKS;
            }
            // Without a receiver the last pulses stay in force, so they must be neutral ones.
            Some(sticks) if self.letting_go > 0 => {
                orders.sticks(
                    sticks,
                    if self.letting_go == LETTING_GO_TICKS {
                        sticks.centred()
                    } else {
                        [0; 2]
                    },
                );
                self.letting_go -= 1;
            }
            Some(_) => {}
        }
        let mode = match (holder, self.control.heartbeat) {
            (Holder::Releasing, _) => Some(mode::HOLD),
            // Unheard, a pilot may have taken over.
            (Holder::Taking, Some(heartbeat)) if is_heard => {
                Some(self.control.our_mode).filter(|&ours| ours != heartbeat.mode)
            }
            _ => return self.commanded = None,
        };
        if self
            .commanded
            .is_none_or(|(last, at)| last != mode || tick - at >= SECOND && is_heard)
        {
            self.commanded = Some((mode, tick));
            match mode {
                Some(mode) => orders.set_mode(mode),
                None => orders.arm(),
            }
        }
    }
}

impl Driver for Link {
    fn handle_bytes(&mut self, bytes: &[u8], observe: &mut dyn FnMut(Observation)) {
        let frames: Vec<_> = self.decoder.feed(bytes).collect();
        frames
            .iter()
            .for_each(|frame| self.handle_frame(frame, observe));
    }

    fn handle_reopen(&mut self) {
        (self.decoder, self.met_at) = (Decoder::default(), self.tick);
    }

    fn handle_start(&mut self) {
        self.control.handle_start();
    }

    fn recheck(&mut self) {
        self.parameters.doubt();
    }

    fn poll_transmit(&mut self, request: &Request, out: &mut Vec<u8>) {
        let target = self.autopilot.map(|(target, _)| target);
        // Under a pilot too: without it the autopilot's failsafe would take the boat from them.
        if self.tick.is_multiple_of(SECOND) {
            Orders {
                encoder: &mut self.encoder,
                out,
                target: (0, 0),
            }
            .heartbeat();
        }
        if let Some(target) = target.filter(|_| self.is_rover) {
            if self.is_heard() {
                self.judge();
                self.set_up(target, out);
            }
            let is_wanted = matches!(request.demand, Demand::Drive { .. });
            let is_fit = self.is_heard() && self.setup_check() == SetupCheck::Fit;
            self.control.advance(is_wanted, is_fit, self.tick);
            self.steer(&request.demand, is_wanted && is_fit, target, out);
        }
        self.tick += 1;
    }

    fn authority(&self) -> ControlAuthority {
        match self.control.authority() {
            ControlAuthority::Ours if !self.is_heard() => ControlAuthority::Pending,
            authority => authority,
        }
    }

    fn setup_check(&self) -> SetupCheck {
        if !self.is_rover {
            SetupCheck::Unfit("the autopilot is not ArduPilot Rover".to_owned())
        } else if !self.parameters.is_settled() {
            SetupCheck::Unknown
        } else if self.audit.faults.is_empty() {
            SetupCheck::Fit
        } else {
            SetupCheck::Unfit(self.audit.faults.join(". "))
        }
    }

    fn trouble(&self) -> Option<String> {
        let has_twin = self
            .twin_heard_at
            .is_some_and(|at| self.tick - at < 10 * SECOND);
        Some(
            match (
                self.setup_check(),
                self.control.holder,
                &self.texts.arming_refusal,
            ) {
                _ if !self.is_heard() => "no heartbeat from the autopilot".to_owned(),
                (SetupCheck::Unfit(faults), ..) => {
                    format!("the autopilot's set-up is refused: {faults}")
                }
                (_, Holder::Failsafe(_), _)
                    if self
                        .control
                        .heartbeat
                        .is_some_and(|heartbeat| heartbeat.is_in_failsafe) =>
                {
                    "the autopilot is in a failsafe of its own".to_owned()
                }
                (_, Holder::Pilot(_), _) => {
                    "a pilot has the boat; arming it and selecting GUIDED hands it back".to_owned()
                }
                (_, Holder::Taking, Some(refusal)) => {
                    format!("the autopilot will not arm ({refusal})")
                }
                _ if has_twin => format!(
                    "a ground station also sends as system {}, so the autopilot would not notice this computer dying; give that station another number",
                    self.encoder.sender().0
                ),
                _ => return None,
            },
        )
    }

    fn poll_notes(&mut self) -> Vec<String> {
        std::mem::take(&mut self.texts.notes)
    }

    fn saved_state(&self) -> Option<SavedLinkState> {
        self.control.saved_state()
    }
}

fn pulse_of(all: &RC_CHANNELS_DATA, channel: i32) -> u16 {
    let low = [
        all.chan1_raw,
        all.chan2_raw,
        all.chan3_raw,
        all.chan4_raw,
        all.chan5_raw,
        all.chan6_raw,
        all.chan7_raw,
        all.chan8_raw,
    ];
    let high = [
        all.chan9_raw,
        all.chan10_raw,
        all.chan11_raw,
        all.chan12_raw,
        all.chan13_raw,
        all.chan14_raw,
        all.chan15_raw,
        all.chan16_raw,
    ];
    let mut numbered = (1..).zip(low.into_iter().chain(high));
    numbered
        .find(|&(number, _)| number == channel)
        .map_or(0, |(_, pulse)| pulse)
}
