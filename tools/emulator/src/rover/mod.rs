//! As much of ArduPilot Rover as the link uses, with its time-outs and failsafes.

mod parameters;
mod telemetry;

use std::sync::Arc;

use missionc_autopilot::mavlink::messages::*;
use missionc_autopilot::mavlink::{Decoder, Encoder, Frame, mode};
use missionc_geometry::Bearing;
use missionc_sim::AutopilotModel;
use missionc_vehicles::{
    Actuators, Commands, ControlAuthority, ControlLevel, Drive, Profile, Readings, Setpoint,
};

use crate::AutopilotProtocol;

use parameters::Parameters;
use telemetry::Telemetry;

/// Ticks after which a set-point or an override lapses, the ground station counts as lost, and the position does.
const LAPSE_TICKS: u64 = 30;
const GCS_FAILSAFE_TICKS: u64 = 65;
const EKF_FAILSAFE_TICKS: u64 = 80;
const BOOT_TICKS: u64 = 10;

pub(crate) struct Rover {
    profile: Arc<Profile>,
    decoder: Decoder,
    encoder: Encoder,
    parameters: Parameters,
    telemetry: Telemetry,
    autopilot_model: AutopilotModel,
    /// Since it booted.
    tick: u64,
    mode: u32,
    is_armed: bool,
    is_in_failsafe: bool,
    /// The pilot's switch is at MANUAL, or else at GUIDED.
    is_switched_to_manual: bool,
    setpoint: Option<(Setpoint, u64)>,
    /// The pulses of channels 1 and 3.
    overrides: Option<([u16; 2], u64)>,
    station_heard_at: Option<u64>,
    fixed_at: u64,
    /// What the last heartbeat said.
    announced: Option<(u32, bool)>,
}

impl Rover {
    pub fn new(profile: &Arc<Profile>) -> Self {
        Self {
            profile: profile.clone(),
            decoder: Decoder::default(),
            encoder: Encoder::new(1, 1),
            parameters: Parameters::new(profile),
            telemetry: Telemetry::default(),
            autopilot_model: AutopilotModel::new(profile, ControlLevel::HeadingAndSpeed),
            tick: 0,
            mode: mode::MANUAL,
            is_armed: false,
            is_in_failsafe: false,
            is_switched_to_manual: false,
            setpoint: None,
            overrides: None,
            station_heard_at: None,
            fixed_at: 0,
            announced: None,
        }
    }

    fn handle(&mut self, frame: &Frame, out: &mut Vec<u8>) {
        let is_station = frame.sender().0 as f32 == self.parameters.get("MAV_GCS_SYSID");
        let is_stranger = !is_station && frame.sender().0 != self.encoder.sender().0;
        if is_stranger && self.parameters.get("MAV_OPTIONS") as u32 & 1 != 0 {
            return;
        }
        if frame.message::<HEARTBEAT_DATA>().is_some() && is_station {
            self.station_heard_at = Some(self.tick);
        } else if let Some(all) = frame
            .message::<RC_CHANNELS_OVERRIDE_DATA>()
            .filter(|_| is_station)
        {
            self.overrides = Some(([all.chan1_raw, all.chan3_raw], self.tick))
                .filter(|(pulses, _)| !pulses.contains(&0));
            self.station_heard_at = Some(self.tick);
        } else if let Some(target) = frame.message::<SET_POSITION_TARGET_LOCAL_NED_DATA>() {
            let has_heading = !target
                .type_mask
                .contains(PositionTargetTypemask::POSITION_TARGET_TYPEMASK_YAW_IGNORE);
            let heading = Bearing::default().turned(target.yaw.into());
            let is_taken = has_heading
                && target.vx > 0.0
                && heading.degrees().is_finite()
                && self.mode == mode::GUIDED;
            self.setpoint = is_taken.then_some((
                Setpoint {
                    heading,
                    speed: target.vx.into(),
                },
                self.tick,
            ));
        } else if let Some(command) = frame.message::<COMMAND_LONG_DATA>() {
            let result = self.obey(&command);
            self.encoder.write(
                out,
                &COMMAND_ACK_DATA {
                    command: command.command,
                    result,
                    ..COMMAND_ACK_DATA::DEFAULT
                },
            );
        } else {
            self.parameters
                .answer(frame)
                .iter()
                .for_each(|value| self.encoder.write(out, value));
        }
    }

    fn obey(&mut self, command: &COMMAND_LONG_DATA) -> MavResult {
        let has_position = self.tick - self.fixed_at < EKF_FAILSAFE_TICKS;
        match command.command {
            MavCmd::MAV_CMD_DO_SET_MODE
                if command.param2 as u32 == mode::GUIDED && self.is_armed && !has_position =>
            {
                return MavResult::MAV_RESULT_FAILED;
            }
            MavCmd::MAV_CMD_DO_SET_MODE => self.mode = command.param2 as u32,
            MavCmd::MAV_CMD_COMPONENT_ARM_DISARM => self.is_armed = command.param1 == 1.0,
            MavCmd::MAV_CMD_SET_MESSAGE_INTERVAL => self
                .telemetry
                .set_interval(command.param1 as u32, command.param2),
            _ => return MavResult::MAV_RESULT_UNSUPPORTED,
        }
        MavResult::MAV_RESULT_ACCEPTED
    }

    fn watch(&mut self, readings: &Readings) {
        let is_manual = readings.authority == ControlAuthority::Pilot;
        // The switch acts only when it is moved.
        if std::mem::replace(&mut self.is_switched_to_manual, is_manual) != is_manual {
            self.mode = if is_manual {
                mode::MANUAL
            } else {
                mode::GUIDED
            };
        }
        if readings.fix.is_some() {
            self.fixed_at = self.tick;
        }
        let has_lost_station = self.parameters.get("FS_GCS_ENABLE") != 0.0
            && self
                .station_heard_at
                .is_some_and(|at| self.tick - at >= GCS_FAILSAFE_TICKS);
        let has_lost_position = self.tick - self.fixed_at >= EKF_FAILSAFE_TICKS;
        if self.is_armed
            && !self.is_in_failsafe
            && (has_lost_station && self.mode != mode::HOLD
                || has_lost_position && self.mode == mode::GUIDED)
        {
            (self.mode, self.is_in_failsafe) = (mode::HOLD, true);
        }
        self.is_in_failsafe &= has_lost_station || has_lost_position;
    }

    /// The mixer in MANUAL, for channels of 1100 to 1900 µs with a dead zone of 30.
    fn mix(&self, pulses: [u16; 2]) -> Actuators {
        let [steering, throttle] = pulses.map(|pulse| {
            let offset = f64::from(pulse) - 1500.0;
            ((offset.abs() - 30.0) / 370.0)
                .clamp(0.0, 1.0)
                .copysign(offset)
        });
        let steering = if throttle < 0.0 { -steering } else { steering };
        Actuators::new(match self.profile.drive {
            Drive::TwinThrusters => [throttle + steering, throttle - steering],
            Drive::RudderAndSheet { full_rudder } => {
                [steering * full_rudder, 1.0 - throttle.max(0.0)]
            }
            _ => [0.0; 2],
        })
    }

    fn heartbeat(&self) -> HEARTBEAT_DATA {
        let armed = if self.is_armed {
            MavModeFlag::MAV_MODE_FLAG_SAFETY_ARMED
        } else {
            MavModeFlag::empty()
        };
        let (custom_mode, system_status) = match self.mode {
            _ if self.tick < BOOT_TICKS => (mode::INITIALISING, MavState::MAV_STATE_CALIBRATING),
            mode if self.is_in_failsafe => (mode, MavState::MAV_STATE_CRITICAL),
            mode::HOLD => (mode::HOLD, MavState::MAV_STATE_STANDBY),
            mode => (mode, MavState::MAV_STATE_ACTIVE),
        };
        HEARTBEAT_DATA {
            custom_mode,
            mavtype: MavType::MAV_TYPE_SURFACE_BOAT,
            autopilot: MavAutopilot::MAV_AUTOPILOT_ARDUPILOTMEGA,
            base_mode: armed | MavModeFlag::MAV_MODE_FLAG_CUSTOM_MODE_ENABLED,
            system_status,
            mavlink_version: 3,
        }
    }
}

impl AutopilotProtocol for Rover {
    fn handle_bytes(&mut self, bytes: &[u8], out: &mut Vec<u8>) {
        let frames: Vec<_> = self.decoder.feed(bytes).collect();
        frames.iter().for_each(|frame| self.handle(frame, out));
    }

    fn tick(&mut self, readings: &Readings, out: &mut Vec<u8>) -> Commands {
        self.watch(readings);
        let state = Some((self.mode, self.is_armed));
        if std::mem::replace(&mut self.announced, state) != state || self.tick.is_multiple_of(10) {
            let heartbeat = self.heartbeat();
            self.encoder.write(out, &heartbeat);
        }
        let switch = if self.is_switched_to_manual {
            1100
        } else {
            1900
        };
        self.telemetry
            .report(readings, switch, self.tick, &mut self.encoder, out);
        self.tick += 1;
        let setpoint = self
            .setpoint
            .filter(|&(_, at)| self.tick - at <= LAPSE_TICKS);
        let steered = self
            .autopilot_model
            .steer(setpoint.map(|(setpoint, _)| setpoint), readings);
        let overrides = self
            .overrides
            .filter(|&(_, at)| self.tick - at <= LAPSE_TICKS);
        match (self.is_armed, self.mode, overrides) {
            (true, mode::GUIDED, _) => steered,
            (true, mode::MANUAL, Some((pulses, _))) => self.mix(pulses).into(),
            _ => Commands::default(),
        }
    }

    fn is_engaged(&self) -> bool {
        self.is_armed
    }

    fn reboot(&mut self) {
        *self = Self {
            parameters: self.parameters.clone(),
            ..Self::new(&self.profile)
        };
    }
}
