//! The traps of ArduPilot Rover.

use missionc_autopilot::mavlink::messages::*;
use missionc_autopilot::mavlink::{Decoder, Encoder, Frame, mode};
use missionc_autopilot::{Protocol, SetupCheck};
use missionc_runtime::{Awaited, Command, State};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::harness::Trial;
use crate::rig::{LINKS, Rig, fault};

const ACTUATORS: (Protocol, bool) = LINKS[2];
const STEERING: (Protocol, bool) = LINKS[3];

fn frames(bytes: &[u8]) -> Vec<Frame> {
    Decoder::default().feed(bytes).collect()
}

/// How much of what was sent could move the boat, or change who has it.
pub fn commands(sent: &[u8], protocol: Protocol) -> usize {
    let is_command = |frame: &&Frame| {
        frame
            .message::<SET_POSITION_TARGET_LOCAL_NED_DATA>()
            .is_some()
            || frame.message::<RC_CHANNELS_OVERRIDE_DATA>().is_some()
            || frame
                .message::<COMMAND_LONG_DATA>()
                .is_some_and(|it| it.command != MavCmd::MAV_CMD_SET_MESSAGE_INTERVAL)
    };
    match protocol {
        Protocol::Nmea => sent.len(),
        Protocol::Mavlink => frames(sent).iter().filter(is_command).count(),
    }
}

fn rig(vehicle: &str, link: (Protocol, bool)) -> Rig {
    Rig::new(
        &Trial::on_cross(vehicle, "@initial { goto(3); goto(4); }"),
        link,
    )
}

/// As a ground station ashore would.
fn set(rig: &mut Rig, name: &str, param_value: f32) {
    let mut bytes = Vec::new();
    Encoder::new(250, 190).write(
        &mut bytes,
        &PARAM_SET_DATA {
            param_id: name.into(),
            param_value,
            ..PARAM_SET_DATA::DEFAULT
        },
    );
    rig.emulator.handle_bytes(&bytes);
}

fn tell(rig: &mut Rig, command: MavCmd, param1: f32, param2: u32) {
    let mut bytes = Vec::new();
    Encoder::new(250, 190).write(
        &mut bytes,
        &COMMAND_LONG_DATA {
            command,
            param1,
            param2: param2 as f32,
            ..COMMAND_LONG_DATA::DEFAULT
        },
    );
    rig.emulator.handle_bytes(&bytes);
}

#[test]
fn a_set_up_that_can_run_away_is_refused_by_name_until_it_is_mended() {
    for (vehicle, link, name, bad, good) in [
        ("lutra", STEERING, "FS_GCS_ENABLE", 0.0, 1.0),
        ("lutra", STEERING, "FS_ACTION", 0.0, 2.0),
        ("lutra", STEERING, "FS_GCS_TIMEOUT", 120.0, 5.0),
        ("lutra", ACTUATORS, "FS_THR_ENABLE", 0.0, 1.0),
        ("lutra", ACTUATORS, "RC_OVERRIDE_TIME", -1.0, 3.0),
        ("lutra", ACTUATORS, "RC_OVERRIDE_TIME", 0.0, 3.0),
        ("lutra", ACTUATORS, "SERVO5_FUNCTION", 53.0, 0.0),
        ("lutra", ACTUATORS, "SERVO1_FUNCTION", 1.0, 73.0),
        ("lutra", ACTUATORS, "MODE_CH", 3.0, 8.0),
        ("sailboat", ACTUATORS, "SERVO4_FUNCTION", 70.0, 0.0),
        ("sailboat", ACTUATORS, "RC7_OPTION", 207.0, 0.0),
        ("sailboat", STEERING, "SAIL_ENABLE", 0.0, 1.0),
        ("sailboat", STEERING, "WNDVN_SPEED_TYPE", 0.0, 1.0),
    ] {
        let mut rig = rig(vehicle, link);
        set(&mut rig, name, bad);
        assert_eq!(commands(&rig.run_for(20), Protocol::Mavlink), 0, "{name}");
        assert!(
            matches!(rig.autopilot.setup_check(), SetupCheck::Unfit(reason) if reason.contains(name)),
            "{name}"
        );
        assert_eq!(rig.recorder.executive().awaited(), Some(Awaited::Autopilot));
        set(&mut rig, name, good);
        rig.run_until(State::Running);
    }
}

#[test]
fn an_autopilot_that_hears_only_its_own_ground_station_is_still_checked_and_steered() {
    for (link, failsafe) in [(ACTUATORS, 1.0), (STEERING, 1.0), (STEERING, 0.0)] {
        let mut rig = rig("lutra", link);
        set(&mut rig, "FS_GCS_ENABLE", failsafe);
        set(&mut rig, "MAV_GCS_SYSID", 42.0);
        set(&mut rig, "MAV_OPTIONS", 1.0);
        rig.run_for(20);
        let is_fit = rig.autopilot.setup_check() == SetupCheck::Fit;
        let is_moving = rig.truth().velocity.length() > 1.0;
        assert_eq!([is_fit, is_moving], [failsafe == 1.0; 2], "{link:?}");
    }
}

#[test]
fn the_depth_is_asked_for() {
    let sent = frames(&rig("lutra", STEERING).run_for(5));
    let mut commands = sent.iter().filter_map(Frame::message::<COMMAND_LONG_DATA>);
    const WATER_DEPTH: f32 = 11038.0;
    assert!(commands.any(|it| it.param1 == WATER_DEPTH));
}

#[test]
fn a_course_to_the_south_is_never_sent_as_a_negative_speed() {
    let mut rig = rig("lutra", STEERING);
    let sent = frames(&rig.run_for(40));
    let targets: Vec<SET_POSITION_TARGET_LOCAL_NED_DATA> =
        sent.iter().filter_map(Frame::message).collect();
    assert!(
        targets
            .iter()
            .all(|it| it.vx >= 0.0 && it.vy == 0.0 && [2535, 1511].contains(&it.type_mask.bits()))
    );
    let last = targets.last().unwrap();
    assert!(
        (last.yaw.to_degrees() - 180.0).abs() < 5.0 && last.vx > 1.0,
        "{last:?}"
    );
}

#[test]
fn overrides_come_from_the_ground_stations_number_and_end_neutral_before_release() {
    let mut rig = rig("lutra", ACTUATORS);
    set(&mut rig, "MAV_GCS_SYSID", 42.0);
    rig.run_for(20);
    assert!(rig.truth().velocity.length() > 1.0);
    rig.command(Command::Stop).unwrap();
    let sent = frames(&rig.run_for(5));
    let overrides = sent
        .iter()
        .filter_map(Frame::message::<RC_CHANNELS_OVERRIDE_DATA>);
    let mut pulses: Vec<_> = overrides
        .map(|it| (it.chan1_raw, it.chan3_raw, it.chan8_raw))
        .collect();
    pulses.dedup();
    assert_eq!(pulses, [(1500, 1500, u16::MAX), (0, 0, u16::MAX)]);
    assert_eq!(commands(&rig.run_for(5), Protocol::Mavlink), 0);
}

#[test]
fn any_mode_or_disarming_that_we_did_not_ask_for_is_a_pilots() {
    let takeovers = [mode::HOLD, mode::LOITER, mode::RTL, 1]
        .map(|mode| (MavCmd::MAV_CMD_DO_SET_MODE, 1.0, mode));
    for (command, param1, param2) in
        takeovers
            .into_iter()
            .chain([(MavCmd::MAV_CMD_COMPONENT_ARM_DISARM, 0.0, 0)])
    {
        for link in [ACTUATORS, STEERING] {
            let mut rig = rig("lutra", link);
            rig.run_for(20);
            tell(&mut rig, command, param1, param2);
            rig.run_for(1);
            let sent = rig.run_for(60);
            assert_eq!(
                (rig.state(), commands(&sent, Protocol::Mavlink)),
                (State::Manual, 0),
                "{command:?} {param2}"
            );
            assert_eq!(
                frames(&sent)
                    .iter()
                    .filter_map(Frame::message::<HEARTBEAT_DATA>)
                    .count(),
                60
            );
            tell(&mut rig, MavCmd::MAV_CMD_DO_SET_MODE, 1.0, mode::GUIDED);
            tell(&mut rig, MavCmd::MAV_CMD_COMPONENT_ARM_DISARM, 1.0, 0);
            rig.run_until(State::Finished);
        }
    }
}

#[test]
fn a_boat_that_was_disarmed_while_we_were_down_is_not_armed_again() {
    for link in [ACTUATORS, STEERING] {
        let mut rig = rig("lutra", link);
        rig.run_for(20);
        tell(&mut rig, MavCmd::MAV_CMD_COMPONENT_ARM_DISARM, 0.0, 0);
        rig.crash_for(3);
        assert_eq!(commands(&rig.run_for(30), Protocol::Mavlink), 0);
        assert_eq!(rig.state(), State::Manual);
    }
}

#[test]
fn a_takeover_is_not_forgotten_when_the_autopilot_reboots_straight_after() {
    let faults = fault("manual", 20, 100) + &fault("reboot", 21, 2);
    let mut rig = Rig::new(
        &Trial::on_cross("lutra", "@initial { goto(3); }").scenario(&faults),
        STEERING,
    );
    rig.run_until(State::Manual);
    assert_eq!(commands(&rig.run_for(60), Protocol::Mavlink), 0);
}

#[test]
fn the_set_up_is_read_again_for_a_start() {
    let mut rig = rig("lutra", STEERING);
    rig.run_for(5);
    // The answer to the change goes to the ground station's own port.
    set(&mut rig, "FS_GCS_ENABLE", 0.0);
    rig.emulator.tick();
    assert_eq!(rig.autopilot.setup_check(), SetupCheck::Fit);
    rig.autopilot.recheck();
    assert_eq!(rig.autopilot.setup_check(), SetupCheck::Unknown);
    rig.run_for(1);
    assert!(matches!(rig.autopilot.setup_check(), SetupCheck::Unfit(_)));
}

#[test]
fn a_power_cut_that_takes_the_autopilot_too_is_no_takeover() {
    for link in [ACTUATORS, STEERING] {
        let trial =
            Trial::on_cross("lutra", "@initial { goto(3); }").scenario(&fault("reboot", 60, 10));
        let mut rig = Rig::new(&trial, link);
        rig.run_for(55);
        rig.crash_for(40);
        rig.run_until(State::Finished);
    }
}

#[test]
fn a_start_does_not_take_a_boat_that_a_pilot_is_driving() {
    for link in [ACTUATORS, STEERING] {
        let mut rig = rig("lutra", link);
        tell(&mut rig, MavCmd::MAV_CMD_COMPONENT_ARM_DISARM, 1.0, 0);
        let mut sent = rig.run_for(10);
        rig.autopilot.handle_start();
        sent.extend(rig.run_for(10));
        assert_eq!(
            (rig.state(), commands(&sent, Protocol::Mavlink)),
            (State::Manual, 0)
        );
    }
}

/// Field failure 29: a false start byte made the parser throw away good frames.
#[test]
fn every_intact_frame_is_found_among_noise_however_it_is_split() {
    let (mut random, mut encoder, mut stream) =
        (Pcg64Mcg::seed_from_u64(1), Encoder::new(1, 1), Vec::new());
    for time_boot_ms in 0..500 {
        let mut frame = Vec::new();
        encoder.write(
            &mut frame,
            &ATTITUDE_DATA {
                time_boot_ms,
                yaw: 1.0,
                ..ATTITUDE_DATA::DEFAULT
            },
        );
        match time_boot_ms % 3 {
            0 => stream.extend(&frame[..random.random_range(1..frame.len() - 2)]),
            1 => stream.extend([0xFD, 0xFF, 0, 0xFE, 0xFD]),
            _ => stream.extend((0..40).map(|_| random.random::<u8>())),
        }
        stream.extend(frame);
    }
    stream.extend([0; 300]);
    for piece in [1, 7, 64, 5000] {
        let mut decoder = Decoder::default();
        let found = stream
            .chunks(piece)
            .flat_map(|bytes| decoder.feed(bytes).collect::<Vec<_>>());
        assert!(
            found
                .filter_map(|frame| frame.message::<ATTITUDE_DATA>())
                .map(|it| it.time_boot_ms)
                .eq(0..500),
            "{piece}"
        );
    }
}
