//! The computer restarts in the middle of a mission.

use missionc_autopilot::nmea::write_sentence;
use missionc_runtime::{Awaited, Cause, Command, Event, Executive, HoldReason, Recovery, State};
use missionc_sim::Outcome;
use missionc_vehicles::{ControlLevel, vehicle_names};
use missionc_vm::RestoreError;

use crate::harness::{Trial, share};
use crate::rig::{LINKS, Rig, fault};

const WINCH: &str = "[externals.winch]\nduration = 20\n";

/// Field failure 17: progress is lost on a restart, and the route begins again.
#[test]
fn a_restart_at_any_moment_keeps_counters_timers_and_the_leg_and_repeats_no_program() {
    let mission = "@when(halfway, t1 == 0) { disablecond(halfway); inccounter(c2); wait(3); }
        @initial { settimer(t1, 100); enablecond(halfway); setvar(arrival_radius, 8);
            repeat(2) { goto(2); external(\"winch\", 1); if (exit_status == 0) { inccounter(c1); } goto(0); inccounter(c0); }
            scanarea(30, 0, 2, 3); wait(20); goto(0); }";
    for vehicle in vehicle_names() {
        let trial = Trial::on_cross(vehicle, mission);
        let whole = trial.clone().scenario(WINCH).run();
        for at in (1..whole.summary.time as u32).step_by(7.max(whole.summary.time as usize / 50)) {
            let log = trial
                .clone()
                .scenario(&format!("{WINCH}{}", fault("reboot", at, 2)))
                .run();
            let cut_off = log.failsafes(Cause::CutOff).len() as i32;
            assert_eq!(log.arrivals(), whole.arrivals(), "{vehicle} at {at}");
            assert_eq!(
                ["c0", "c1", "c2"].map(|name| log.register(name)),
                [2, 2 - cut_off, 1],
                "{vehicle} at {at}"
            );
            assert_eq!(
                (
                    log.times(Event::External(0)).len(),
                    log.times(Event::Resume).len()
                ),
                (2, 1)
            );
            assert!(
                log.summary.time < whole.summary.time + 75.0
                    || log.summary.energy < 1.03 * whole.summary.energy,
                "{vehicle} at {at} took {}",
                log.summary.time
            );
        }
    }
}

#[test]
fn a_scan_goes_on_from_the_middle_of_its_line() {
    let trial = Trial::on_cross("lutra", "@initial { scanarea(10, 1, 2, 3, 4); }");
    let whole = trial.run();
    let log = trial
        .scenario(&format!(
            "[current]\nspeed = 0.3\ntoward = 20\n{}",
            fault("reboot", 700, 60)
        ))
        .run();
    let is_passed = |point: missionc_geometry::Point| {
        log.positions().any(|passed| passed.distance(point) < 3.0)
    };
    assert!(share(whole.positions().skip(1000).step_by(20), is_passed) > 0.99);
    assert!(log.summary.distance < whole.summary.distance + 100.0);
}

#[test]
fn mission_time_stands_still_while_the_computer_is_off() {
    let log = Trial::on_cross("lutra", "@initial { wait(100); }")
        .scenario(&fault("reboot", 40, 500))
        .run();
    assert_eq!(log.times(Event::Finish), [602.0]);
}

#[test]
fn a_blocking_program_that_is_cut_off_pauses_a_mission_that_does_not_look() {
    let run = |mode: u8| {
        let trial = Trial::on_cross(
            "lutra",
            &format!("@initial {{ external(\"winch\", {mode}); goto(1); }}"),
        );
        trial
            .scenario(&format!("{WINCH}{}", fault("reboot", 10, 5)))
            .run()
    };
    let (blocking, background) = (run(1), run(0));
    assert_eq!(
        (
            blocking.summary.outcome,
            blocking.times(Event::Paused(true))
        ),
        (Outcome::Stalled, vec![15.0])
    );
    assert_eq!(
        (
            background.summary.outcome,
            background.failsafes(Cause::CutOff)
        ),
        (Outcome::Finished, vec![15.0])
    );
}

#[test]
fn a_boat_that_has_drifted_far_or_out_stays_neutral_until_it_is_told() {
    // A current carries it 150 m along the safe area; or 40 m, out of it.
    for (place, toward, seconds, doubt) in [
        ("waypoint = 4", 90, 300, HoldReason::Moved),
        ("lat = 41.1516\nlon = -8.7", 0, 80, HoldReason::Outside),
    ] {
        let trial = Trial::on_cross("lutra", "@initial { gotorel(5, 90); wait(60); goto(0); }");
        let mut rig = Rig::new(
            &trial.scenario(&format!(
                "[start]\n{place}\n[current]\nspeed = 0.5\ntoward = {toward}"
            )),
            LINKS[0],
        );
        rig.run_for(20);
        rig.crash_for(seconds);
        rig.run_for(15);
        // A second restart must not take the new place for the right one.
        rig.crash_for(1);
        rig.run_for(15);
        assert_eq!((rig.state(), rig.is_neutral()), (State::Waiting, true));
        assert_eq!(
            rig.recorder.executive().awaited(),
            Some(Awaited::Resume(doubt))
        );
        rig.command(Command::Resume).unwrap();
        rig.run_until(State::Finished);
        assert_eq!(rig.arrivals(), [0]);
    }
}

#[test]
fn a_boat_that_a_pilot_had_and_has_no_longer_does_not_start_by_itself() {
    let trial = Trial::on_cross("lutra", "@initial { goto(2); }");
    for (lasting, state) in [(15, State::Waiting), (60, State::Finished)] {
        let mut rig = Rig::new(
            &trial.clone().scenario(&fault("manual", 10, lasting)),
            LINKS[0],
        );
        rig.run_for(20);
        rig.crash_for(10);
        rig.run_for(200);
        assert_eq!(rig.state(), state);
    }
}

/// Field failure 18: old progress outlived its mission.
#[test]
fn a_checkpoint_suits_one_image_and_never_brings_back_a_run_that_is_over() {
    let mut rig = Rig::new(&Trial::on_cross("lutra", "@initial { goto(2); }"), LINKS[0]);
    rig.run_for(10);
    let (other, checkpoint) = (
        Trial::on_cross("lutra", "@initial { goto(3); }").plan,
        rig.recorder.executive().checkpoint(false),
    );
    let restored = Executive::restore(
        other,
        ControlLevel::Actuators,
        &checkpoint,
        Recovery::default(),
        &mut drop,
    );
    assert_eq!(restored.err(), Some(RestoreError::OtherMission));
    rig.run_until(State::Finished);
    rig.crash_for(1);
    rig.run_for(60);
    assert_eq!((rig.state(), rig.arrivals()), (State::Finished, vec![2]));
    rig.command(Command::Stop).unwrap();
    rig.crash_for(1);
    rig.run_for(60);
    assert_eq!((rig.state(), rig.is_neutral()), (State::Idle, true));
}

#[test]
fn a_boat_that_is_switched_off_when_finished_or_paused_does_not_move_when_switched_on() {
    for link in LINKS {
        for (seconds, state) in [(30, State::Waiting), (200, State::Idle)] {
            let mut rig = Rig::new(
                &Trial::on_cross("lutra", "@initial { goto(2); }")
                    .scenario("[current]\nspeed = 0.2"),
                link,
            );
            rig.run_for(seconds);
            _ = rig.command(Command::Pause);
            rig.restart_after(20, true);
            rig.run_for(60);
            assert!(
                rig.state() == state && (rig.is_neutral() || link == LINKS[1]),
                "{link:?}"
            );
        }
    }
}

#[test]
fn one_old_fix_after_a_restart_does_not_start_the_motors() {
    let mut rig = Rig::new(&Trial::on_cross("lutra", "@initial { goto(2); }"), LINKS[0]);
    rig.run_for(10);
    rig.crash_for(5);
    rig.tick();
    rig.filter = Box::new(|_| {
        let mut bytes = Vec::new();
        ["GPRMC,,A,4112.0,N,00842.0,W,0,,,,", "HEHDT,90,T"]
            .iter()
            .for_each(|body| write_sentence(&mut bytes, body));
        bytes
    });
    let sent = String::from_utf8(rig.run_for(30)).unwrap();
    assert!(
        sent.lines()
            .all(|line| line.starts_with("$PMSNA,port,0.000,starboard,0.000"))
    );
    assert_eq!(
        rig.recorder.executive().awaited(),
        Some(Awaited::Resume(HoldReason::Outside))
    );
}

#[test]
fn a_mission_can_act_on_a_lost_shore_link() {
    let mission = "@when(lost, link_age > 30s) { abortall(); goto(0); } @initial { enablecond(lost); goto(1); goto(2); }";
    let log = Trial::on_cross("lutra", mission)
        .scenario(&fault("link_loss", 10, 100))
        .run();
    assert_eq!(
        (log.arrivals().as_str(), log.times(Event::Abort)),
        ("0", vec![40.0])
    );
}
