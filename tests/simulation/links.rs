//! Missions through each protocol and level.

use missionc_autopilot::Protocol;
use missionc_autopilot::nmea::write_sentence;
use missionc_runtime::{Cause, Command, Event, Refusal, State};

use crate::harness::Trial;
use crate::rig::{LINKS, Rig, every_pairing, fault};

const TOUR: &str = "@initial { goto(1); goto(2); settimer(t0, 120); stationkeep(25, t0 > 0);
    scanarea(25, 0, 2, 3); goto(4); goto(0); }";
const TWO_LEGS: &str = "@initial { goto(2); goto(3); }";
const NMEA_ACTUATORS: (Protocol, bool) = LINKS[0];
const NMEA_STEERING: (Protocol, bool) = LINKS[1];

fn without(kind: &'static str) -> Box<dyn FnMut(Vec<u8>) -> Vec<u8>> {
    Box::new(move |bytes| {
        let text = String::from_utf8(bytes).unwrap();
        text.split_inclusive('\n')
            .filter(|line| !line.contains(kind))
            .collect::<String>()
            .into_bytes()
    })
}

#[test]
fn each_protocol_carries_the_water_temperature() {
    let lists = "@initial { setregister(g0, water_temperature / 0.1°C); }";
    for link in LINKS {
        let mut rig = Rig::new(
            &Trial::on_cross("lutra", lists).scenario("[water]\ntemperature = -1.5"),
            link,
        );
        rig.run_until(State::Finished);
        let registers = rig.recorder.executive().registers();
        assert_eq!(
            registers.read(missionc_vm::Register::named("g0").unwrap()),
            -15,
            "{link:?}"
        );
    }
}

#[test]
fn instruments_that_speak_once_a_second_are_enough() {
    for (vehicle, link) in every_pairing().filter(|(_, link)| link.0 == Protocol::Nmea) {
        let (mut rig, mut tick) = (Rig::new(&Trial::on_cross(vehicle, TOUR), link), 0);
        rig.filter = Box::new(move |bytes| {
            tick += 1;
            if tick % 10 == 0 { bytes } else { Vec::new() }
        });
        rig.run_until(State::Finished);
        assert_eq!(rig.arrivals(), [1, 2, 4, 0]);
        assert!(
            rig.events
                .iter()
                .all(|it| it.failsafe() != Some(Cause::WildFix)),
            "{vehicle} {link:?}"
        );
    }
}

/// Field failure 19: going to manual and back lost the current target.
#[test]
fn a_takeover_in_any_action_stops_our_commands_and_time_and_loses_nothing() {
    let actions = [
        "goto(2);",
        "gotorel(80, 90);",
        "whilegoto(true, 2);",
        "follow(g0, g1, k0 < 60);",
        "stationkeep(20, k0 < 60);",
        "scanarea(40, 0, 2, 3);",
        "hold(k0 < 60);",
        "steer(90, 1, k0 < 60);",
        "wait(60);",
        "wait(18); external(\"winch\", 1);",
    ];
    for (action, link) in actions
        .into_iter()
        .flat_map(|action| LINKS.map(|link| (action, link)))
    {
        let trial = Trial::on_cross(
            "lutra",
            &format!("@initial {{ goto(0); gotorel(5, 0); {action} goto(1); }}"),
        );
        let mut undisturbed = Rig::new(&trial, link);
        let mut rig = Rig::new(&trial.scenario(&fault("manual", 25, 20)), link);
        rig.run_until(State::Manual);
        rig.run_for(1);
        let (now, target) = (
            rig.recorder.executive().registers().now(),
            rig.recorder.executive().target(),
        );
        assert_eq!(rig.command(Command::Resume), Err(Refusal::Manual));
        let sent = rig.run_for(15);
        assert_eq!(
            crate::rover::commands(&sent, link.0),
            0,
            "{action} {link:?}"
        );
        assert_eq!(rig.recorder.executive().registers().now(), now);
        rig.run_until(State::Running);
        assert!(
            action.starts_with("scan") || rig.recorder.executive().target() == target,
            "{action} {link:?}"
        );
        let actions = |rig: &mut Rig| {
            rig.run_until(State::Finished);
            rig.events
                .iter()
                .filter(|event| matches!(event, Event::Action(_) | Event::Arrive(_) | Event::Abort))
                .copied()
                .collect::<Vec<_>>()
        };
        assert_eq!(
            actions(&mut rig),
            actions(&mut undisturbed),
            "{action} {link:?}"
        );
    }
}

#[test]
fn a_pause_keeps_station_and_a_stop_lets_go() {
    for link in [LINKS[0], LINKS[2], LINKS[3]] {
        let trial = Trial::on_cross("lutra", TWO_LEGS).scenario("[current]\nspeed = 0.3");
        let mut rig = Rig::new(&trial, link);
        rig.run_for(30);
        rig.command(Command::Pause).unwrap();
        let (place, now) = (
            rig.truth().position,
            rig.recorder.executive().registers().now(),
        );
        rig.run_for(300);
        assert_eq!(
            (rig.state(), rig.recorder.executive().registers().now()),
            (State::Paused, now)
        );
        assert!(rig.truth().position.distance(place) < 5.0, "{link:?}");
        rig.command(Command::Resume).unwrap();
        rig.run_for(90);
        assert_eq!((rig.arrivals(), rig.is_neutral()), (vec![2], false));
        rig.command(Command::Stop).unwrap();
        rig.run_for(1);
        assert_eq!(
            (rig.state(), rig.is_neutral()),
            (State::Idle, true),
            "{link:?}"
        );
        assert_eq!(rig.command(Command::Resume), Err(Refusal::Idle));
    }
}

#[test]
fn a_low_battery_ends_a_pause_and_goes_home() {
    let trial = Trial::on_cross("lutra", &format!("setvar(home, 0); {TWO_LEGS}"));
    let mut rig = Rig::new(
        &trial.scenario("[start]\nbattery = \"11%\""),
        NMEA_ACTUATORS,
    );
    rig.run_for(30);
    rig.command(Command::Pause).unwrap();
    rig.run_until(State::Finished);
    rig.run_for(120);
    assert!(rig.has_alarm(Cause::Battery) && rig.arrivals() == [0]);
}

#[test]
fn one_bad_battery_sample_does_not_end_the_mission() {
    let mut rig = Rig::new(&Trial::on_cross("lutra", TWO_LEGS), NMEA_ACTUATORS);
    rig.run_for(10);
    rig.filter = Box::new(|mut bytes| {
        write_sentence(&mut bytes, "PMSNS,A,0,,,");
        bytes
    });
    rig.run_for(2);
    assert_eq!(rig.state(), State::Running);
    rig.run_for(2);
    assert!(rig.has_alarm(Cause::Battery));
}

/// Field failure 31: expired data kept reaching the autopilot as if fresh.
#[test]
fn a_sensor_that_stops_on_a_live_link_raises_an_alarm() {
    for (kind, cause, stops) in [
        ("RMC", Cause::PositionLost, true),
        ("HDT", Cause::HeadingLost, true),
        ("MWV", Cause::StaleSensor, false),
        ("PMSNS", Cause::Autopilot, false),
    ] {
        let mut rig = Rig::new(&Trial::on_cross("sailboat", TWO_LEGS), NMEA_ACTUATORS);
        rig.run_for(10);
        rig.filter = without(kind);
        rig.run_for(12);
        assert_eq!(
            (rig.has_alarm(cause), rig.is_neutral()),
            (true, stops),
            "{kind}"
        );
        rig.filter = without("nothing");
        rig.run_until(State::Finished);
        assert!(rig.events.contains(&Event::Recovered(cause)), "{kind}");
    }
}

#[test]
fn a_boat_that_swerves_at_twice_its_top_speed_has_its_motors_cut() {
    for (knots, degrees_a_tick, is_cut) in [(8, 12, true), (8, 1, false), (2, 12, false)] {
        let (mut rig, mut tick) = (
            Rig::new(&Trial::on_cross("lutra", TWO_LEGS), NMEA_ACTUATORS),
            0,
        );
        rig.filter = Box::new(move |_| {
            let mut bytes = Vec::new();
            tick += 1;
            let heading = tick * degrees_a_tick % 360;
            write_sentence(
                &mut bytes,
                &format!("GPRMC,,A,4109.0,N,00842.0,W,{knots},{heading},,,"),
            );
            write_sentence(&mut bytes, &format!("HEHDT,{heading},T"));
            bytes
        });
        rig.run_for(2);
        assert_eq!(
            (rig.has_alarm(Cause::OutOfControl), rig.is_neutral()),
            (is_cut, is_cut),
            "{knots} {degrees_a_tick}"
        );
    }
}

#[test]
fn steering_over_nmea_sends_no_course_that_it_does_not_mean() {
    let mut rig = Rig::new(&Trial::on_cross("lutra", TWO_LEGS), NMEA_STEERING);
    let sent = String::from_utf8(rig.run_for(6)).unwrap();
    assert_eq!(
        ["APB", "RMB", "XTE"].map(|kind| sent.matches(kind).count()),
        [10; 3]
    );
    rig.filter = without("RMC");
    rig.run_for(5);
    assert!(rig.run_for(5).is_empty() && rig.has_alarm(Cause::CannotStop));
}

#[test]
fn a_steering_autopilot_needs_no_compass_of_ours() {
    let mut rig = Rig::new(&Trial::on_cross("lutra", TWO_LEGS), NMEA_STEERING);
    rig.filter = without("HDT");
    rig.run_until(State::Finished);
    assert_eq!(rig.arrivals(), [2, 3]);
}

/// Field failure 27: the far end restarts, or the line goes dead.
#[test]
fn an_autopilot_that_reboots_or_falls_silent_is_set_up_again() {
    for (name, link) in ["reboot", "link_loss", "gps_loss"]
        .into_iter()
        .flat_map(|name| LINKS.map(|link| (name, link)))
    {
        let mut rig = Rig::new(
            &Trial::on_cross("lutra", TWO_LEGS).scenario(&fault(name, 20, 20)),
            link,
        );
        rig.run_for(38);
        assert!(rig.has_alarm(Cause::PositionLost), "{name} {link:?}");
        assert!(rig.is_neutral() || link == NMEA_STEERING, "{name} {link:?}");
        rig.run_until(State::Finished);
        assert_eq!(rig.arrivals(), [2, 3]);
        assert!(
            !rig.events.contains(&Event::Manual(true)),
            "{name} {link:?}"
        );
    }
}

#[test]
fn when_we_die_the_boat_stops_and_when_we_are_back_it_goes_on() {
    for (seconds, link) in [1, 12]
        .into_iter()
        .flat_map(|seconds| [LINKS[0], LINKS[2], LINKS[3]].map(|link| (seconds, link)))
    {
        let mut rig = Rig::new(&Trial::on_cross("lutra", TWO_LEGS), link);
        rig.run_for(30);
        rig.crash_for(seconds);
        assert!(rig.is_neutral() || seconds == 1, "{link:?}");
        rig.run_until(State::Finished);
        assert_eq!(rig.arrivals(), [2, 3]);
        assert!(
            !rig.events.contains(&Event::Manual(true)),
            "{seconds} {link:?}"
        );
    }
}

#[test]
fn a_pilot_who_takes_over_while_we_are_down_keeps_the_boat() {
    for link in LINKS {
        let mut rig = Rig::new(
            &Trial::on_cross("lutra", TWO_LEGS).scenario(&fault("manual", 30, 60)),
            link,
        );
        rig.run_until(State::Running);
        while rig.emulator.boat().tick() < 290 {
            rig.tick();
        }
        rig.crash_for(3);
        assert_eq!(
            crate::rover::commands(&rig.run_for(40), link.0),
            0,
            "{link:?}"
        );
        assert_eq!(rig.state(), State::Manual);
        rig.run_until(State::Finished);
    }
}
