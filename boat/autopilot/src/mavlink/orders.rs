//! The messages that we send.

use missionc_vehicles::Setpoint;

use super::Encoder;
use super::messages::*;
use super::sticks::Sticks;

/// Of a set-point, use only the speed with the heading, or with the rate of turn.
const HEADING_AND_SPEED: u16 = 2535;
const TURN_RATE_AND_SPEED: u16 = 1511;

/// Writes one tick's messages to one autopilot.
pub(super) struct Orders<'a> {
    pub encoder: &'a mut Encoder,
    pub out: &'a mut Vec<u8>,
    pub target: (u8, u8),
}

impl Orders<'_> {
    pub fn heartbeat(&mut self) {
        let heartbeat = HEARTBEAT_DATA {
            custom_mode: 0,
            mavtype: MavType::MAV_TYPE_ONBOARD_CONTROLLER,
            autopilot: MavAutopilot::MAV_AUTOPILOT_INVALID,
            base_mode: MavModeFlag::empty(),
            system_status: MavState::MAV_STATE_ACTIVE,
            mavlink_version: 3,
        };
        self.encoder.write(self.out, &heartbeat);
    }

    pub fn ask_for(&mut self, name: &str) {
        let (target_system, target_component) = self.target;
        let request = PARAM_REQUEST_READ_DATA {
            param_index: -1,
            target_system,
            target_component,
            param_id: name.into(),
        };
        self.encoder.write(self.out, &request);
    }

    pub fn stream(&mut self, message: u32, hertz: u32) {
        self.command(
            MavCmd::MAV_CMD_SET_MESSAGE_INTERVAL,
            message as f32,
            1e6 / hertz as f32,
        );
    }

    pub fn set_mode(&mut self, mode: u32) {
        self.command(MavCmd::MAV_CMD_DO_SET_MODE, 1.0, mode as f32);
    }

    /// Arms, with the autopilot's own checks left on.
    pub fn arm(&mut self) {
        self.command(MavCmd::MAV_CMD_COMPONENT_ARM_DISARM, 1.0, 0.0);
    }

    fn command(&mut self, command: MavCmd, param1: f32, param2: f32) {
        let (target_system, target_component) = self.target;
        let command = COMMAND_LONG_DATA {
            command,
            param1,
            param2,
            target_system,
            target_component,
            ..COMMAND_LONG_DATA::DEFAULT
        };
        self.encoder.write(self.out, &command);
    }

    /// ArduPilot takes the speed from the velocity's length and "astern" from the sign
    /// of its north part, so all of it goes there. A zero velocity would turn the boat north.
    pub fn setpoint(&mut self, setpoint: Option<Setpoint>, tick: u64) {
        let (mask, speed, yaw) = match setpoint {
            Some(Setpoint { heading, speed }) => (
                HEADING_AND_SPEED,
                speed.max(0.0),
                heading.degrees().to_radians(),
            ),
            None => (TURN_RATE_AND_SPEED, 0.0, 0.0),
        };
        let (target_system, target_component) = self.target;
        let message = SET_POSITION_TARGET_LOCAL_NED_DATA {
            time_boot_ms: (tick * 100) as u32,
            vx: speed as f32,
            yaw: yaw as f32,
            type_mask: PositionTargetTypemask::from_bits_retain(mask),
            coordinate_frame: MavFrame::MAV_FRAME_LOCAL_NED,
            target_system,
            target_component,
            ..SET_POSITION_TARGET_LOCAL_NED_DATA::DEFAULT
        };
        self.encoder.write(self.out, &message);
    }

    /// Overrides the two sticks' channels, and leaves the others alone. A pulse of 0 releases.
    pub fn sticks(&mut self, sticks: &Sticks, [steering, throttle]: [u16; 2]) {
        let pulse = |number| match number {
            _ if number == sticks.steering.number => steering,
            _ if number == sticks.throttle.number => throttle,
            _ => u16::MAX,
        };
        let (target_system, target_component) = self.target;
        let message = RC_CHANNELS_OVERRIDE_DATA {
            chan1_raw: pulse(1),
            chan2_raw: pulse(2),
            chan3_raw: pulse(3),
            chan4_raw: pulse(4),
            chan5_raw: pulse(5),
            chan6_raw: pulse(6),
            chan7_raw: pulse(7),
            chan8_raw: pulse(8),
            target_system,
            target_component,
            ..RC_CHANNELS_OVERRIDE_DATA::DEFAULT
        };
        self.encoder.write(self.out, &message);
    }
}
