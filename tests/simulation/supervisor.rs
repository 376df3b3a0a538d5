//! The safe area, the battery, the position, and faults.

use missionc_geometry::Point;
use missionc_runtime::{Cause, Event};
use missionc_sim::Outcome;
use missionc_vehicles::{Actuators, vehicle_names};
use missionc_vm::Fault;

use crate::harness::{CROSS, Trial, chart, codes, wind};

const HORSESHOE: [(i32, i32); 8] = [
    (-40, 40),
    (-40, -200),
    (240, -200),
    (240, 40),
    (160, 40),
    (160, -120),
    (40, -120),
    (40, 40),
];

fn at(time: u32, fault: &str, seconds: u32) -> String {
    format!("[[at]]\ntime = {time}\nfault = \"{fault}\"\nfor = {seconds}\n")
}

/// Field failure: two legal waypoints, and an illegal line between them.
#[test]
fn a_leg_across_a_notch_goes_round_and_the_compiler_says_so() {
    let source = chart(&[(0, 0), (200, 0)], &HORSESHOE) + "@initial{ goto(1); }";
    for vehicle in vehicle_names() {
        assert_eq!(codes(&source, vehicle), ["N030"]);
        let log = Trial::new(vehicle, &source).run();
        assert!(
            log.arrivals() == "1" && log.summary.least_margin > Some(2.0),
            "{vehicle}"
        );
        assert_eq!(log.failsafes(Cause::Detour), [0.0]);
    }
}

/// Field failure: a failsafe that itself drives through the fence.
#[test]
fn home_and_run_time_targets_are_held_to_the_safe_area() {
    let outside = chart(&[(0, 0), (100, 0)], &HORSESHOE) + "setvar(home, 1); @initial{}";
    assert_eq!(codes(&outside, "lutra"), ["E030"]);
    for vehicle in vehicle_names() {
        let run =
            |action: &str| Trial::new(vehicle, &(chart(&[(0, 0)], &HORSESHOE) + action)).run();
        let gotorel = run("@initial{ gotorel(500, 270); }");
        let follow = run(
            "@initial{ setregister(g0, 41.15°N); setregister(g1, 9°W); follow(g0, g1, k0 < 600); }",
        );
        for log in [gotorel, follow] {
            assert!(
                log.summary.is_ok() && log.failsafes(Cause::TargetOutside).len() == 1,
                "{vehicle}"
            );
            assert!(log.positions().any(|at| at.x < -23.0), "{vehicle}");
        }
        let steer = run("@initial{ steer(270, 2, k0 < 20min); }");
        assert!(
            steer.summary.is_ok() && steer.failsafes(Cause::Edge).len() > 1,
            "{vehicle}"
        );
    }
}

/// Field failure: beating along a fence, and stopping at it.
#[test]
fn a_beat_beside_the_edge_tacks_away_from_it() {
    let source = chart(
        &[(0, 0), (0, 400)],
        &[(-10, -60), (200, -60), (200, 460), (-10, 460)],
    ) + "setvar(corridor, 50); @initial{ goto(1); }";
    for (speed, from) in [3.0, 5.0, 10.0]
        .into_iter()
        .flat_map(|speed| [340, 0, 20].map(|from| (speed, from)))
    {
        let log = Trial::new("sailboat", &source)
            .scenario(&wind(speed, from))
            .run();
        assert!(
            log.summary.is_ok() && log.arrivals() == "1" && log.summary.time < 900.0,
            "{speed} from {from}"
        );
    }
}

#[test]
fn a_mission_does_not_start_outside_its_safe_area() {
    let log = Trial::on_cross("lutra", "@initial{ goto(0); }")
        .scenario("[start]\nlat = 41.16\nlon = -8.7")
        .run();
    assert!(log.events.is_empty() && log.summary.distance == 0.0 && !log.summary.is_ok());
}

#[test]
fn a_lutra_sent_too_far_turns_back_in_time() {
    let source = "defabswpt(dock, 41.15, -8.7); defindwpt(far, dock, 30km, 90); setvar(home, dock); setvar(battery_reserve, 0); @initial{ goto(far); }";
    let current =
        |speed: f64, toward: i32| format!("[current]\nspeed = {speed}\ntoward = {toward}\n");
    let noisy = current(0.3, 90) + &wind(8.0, 270) + "gust = 1.5\n[gps]\nsigma = 1.5";
    for scenario in [
        String::new(),
        current(0.6, 90),
        current(0.6, 270),
        current(0.6, 0),
        wind(10.0, 0),
        noisy,
    ] {
        let log = Trial::new("lutra", source).scenario(&scenario).run();
        let (left, furthest) = (
            log.summary.battery,
            log.positions().map(Point::length).fold(0.0, f64::max),
        );
        println!("turned at {furthest:.0} m, home with {left:.1} % in {scenario:?}");
        assert_eq!(
            (log.summary.outcome, log.arrivals().as_str()),
            (Outcome::Battery, "dock")
        );
        assert!(log.end().length() < 4.0 && (2.0..25.0).contains(&left));
    }
}

#[test]
fn the_way_home_is_costed_round_the_shore() {
    let long_horseshoe =
        HORSESHOE.map(|(east, north)| (east, if north < 0 { north - 1000 } else { north }));
    let source = chart(&[(0, 0), (200, 0)], &long_horseshoe)
        + "setvar(home, 0); setvar(battery_reserve, 0); @initial{ goto(1); stationkeep(10, true); }";
    let log = Trial::new("lutra", &source)
        .scenario("[start]\nbattery = \"40%\"")
        .lasting(86_400.0)
        .run();
    assert!(log.arrivals() == "1 0" && log.summary.battery > 2.0 && log.summary.breaches == 0);
}

/// Field failure: failsafes that stop with the mission.
#[test]
fn the_battery_and_the_edge_are_still_watched_after_the_finish() {
    let scenario =
        "[start]\nbattery = \"11.5%\"\n[sun]\nstrength = 0\n[current]\nspeed = 0.2\ntoward = 90";
    for vehicle in vehicle_names() {
        let log = Trial::tuned(
            vehicle,
            &[("battery_capacity", 400.0), ("static_load", 5.0)],
            &format!("{CROSS}setvar(home, 0); @initial{{ goto(2); hold(); }}"),
        )
        .scenario(scenario)
        .lingering(2.0 * 3600.0)
        .run();
        let finish = log.times(Event::Finish)[0];
        assert!(
            log.failsafes(Cause::Edge)[0] > finish && log.failsafes(Cause::Battery)[0] > finish
        );
        assert_eq!(
            (
                log.summary.outcome,
                log.arrivals().as_str(),
                log.summary.breaches
            ),
            (Outcome::Battery, "2 0", 0)
        );
        assert!(log.end().length() < 16.0, "{vehicle}");
    }
}

#[test]
fn with_no_home_the_reserve_stops_the_mission_where_it_is() {
    let lists = "setvar(battery_reserve, 99.8%); @initial{ goto(2); } @2{ inccounter(c0); }";
    let log = Trial::on_cross("lutra", lists).lingering(600.0).run();
    let stopped_at = log.at(log.failsafes(Cause::Battery)[0]);
    assert!(
        log.summary.outcome == Outcome::Battery
            && log.register("c0") == 0
            && log.end().distance(stopped_at) < 3.0
    );
}

#[test]
fn a_fault_ends_the_mission_and_goes_home_without_running_its_list() {
    let faults = [
        (
            "@initial{ goto(2); setregister(g0, 1 / g1); }",
            Fault::DivisionByZero,
        ),
        (
            "@initial{ goto(2); } @2{ goto(2); inccounter(c1); }",
            Fault::StackOverflow,
        ),
        (
            "@initial{ goto(2); scanarea(g0, 1, 2, 3); }",
            Fault::ScanSpacing,
        ),
    ];
    for (lists, expected) in faults {
        let log = Trial::on_cross(
            "lutra",
            &format!("setvar(home, 0); @0{{ inccounter(c0); }} {lists}"),
        )
        .run();
        assert!(
            log.events.iter().any(
                |(_, event)| matches!(event, Event::Fault(fault, Some(_)) if *fault == expected)
            )
        );
        assert!(
            log.summary.outcome == Outcome::Fault
                && log.end().length() < 2.1
                && log.register("c0") == 0
        );
    }
}

#[test]
fn with_no_position_for_five_seconds_the_vehicle_drifts_until_it_is_back() {
    for vehicle in vehicle_names() {
        let log = Trial::on_cross(vehicle, "@initial{ goto(2); }")
            .scenario(&at(20, "gps_loss", 60))
            .run();
        assert!(
            matches!(log.failsafes(Cause::PositionLost)[..], [time] if (24.8..25.2).contains(&time))
        );
        assert!(
            log.between(22.0, 24.8)
                .iter()
                .all(|sample| sample.truth.actuators != Actuators::NEUTRAL)
        );
        assert!(
            log.between(28.0, 80.0)
                .iter()
                .all(|sample| sample.truth.actuators == Actuators::NEUTRAL),
            "{vehicle}"
        );
        assert!(log.arrivals() == "2" && log.end().distance(Point::X * 100.0) < 5.1);
    }
}

/// Field failure: a glitch taken for an arrival or a breach.
#[test]
fn a_wild_fix_changes_nothing_and_a_lasting_shift_is_accepted() {
    for vehicle in vehicle_names() {
        let trial = Trial::on_cross(vehicle, "setvar(arrival_radius, 30); @initial{ goto(2); }");
        let steady = trial.run();
        for (seed, size) in (0..12).flat_map(|seed| [(seed, 60), (seed, 5000)]) {
            let glitch = format!("[gps]\njump = {size}\n[[at]]\ntime = 25\nfault = \"gps_jump\"");
            let log = trial.clone().seed(seed).scenario(&glitch).run();
            assert_eq!(log.failsafes(Cause::WildFix), [25.0]);
            assert!(
                log.summary.time == steady.summary.time && log.failsafes(Cause::Edge).is_empty()
            );
        }
        let shifted = Trial::on_cross(vehicle, "@initial{ goto(2); }")
            .scenario(&at(10, "gps_jump", 9999))
            .run();
        assert!(
            shifted.arrivals() == "2"
                && (shifted.end().distance(Point::X * 100.0) - 50.0).abs() < 6.0
        );
    }
}

#[test]
fn manual_control_stops_mission_time_and_the_same_action_resumes() {
    let lists = "@initial{ goto(2); setregister(g0, k0); }";
    let log = Trial::on_cross("lutra", lists)
        .scenario(&at(20, "manual", 100))
        .run();
    assert!(
        log.between(20.2, 120.0)
            .iter()
            .all(|sample| sample.truth.actuators == Actuators::NEUTRAL)
    );
    assert_eq!(
        (log.arrivals().as_str(), log.register("g0")),
        ("2", (log.summary.time - 100.0) as i32)
    );
}

/// Field failure: a loop with no navigation in it freezing the autopilot.
#[test]
fn a_mission_that_spins_is_still_supervised() {
    let spinners = [
        "@initial{ hold(); while (true) { inccounter(c0); } }",
        "@when(1, true){ inccounter(c0); enablecond(1); } @initial{ enablecond(1); hold(true); }",
    ];
    for lists in spinners {
        let log = Trial::on_cross("lutra", lists)
            .scenario("[current]\nspeed = 0.8")
            .lasting(300.0)
            .run();
        assert!(log.summary.is_ok() && log.register("c0") > 1_000_000 && log.events.len() < 10_000);
        assert!(log.failsafes(Cause::Budget) == [0.0] && !log.failsafes(Cause::Edge).is_empty());
    }
    let cycle = Trial::on_cross(
        "lutra",
        "setvar(battery_reserve, 99.99%); @initial{ goto(0); } @0{ goto(0); }",
    )
    .run();
    assert_eq!(cycle.summary.outcome, Outcome::Battery);
    assert_eq!(
        cycle.summary.arrivals.len() as f64,
        (cycle.summary.time * 10.0).round(),
        "one arrival a tick"
    );
}
