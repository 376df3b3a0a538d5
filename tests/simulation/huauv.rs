//! The HUAUV, in three dimensions.

use missionc_geometry::Point;
use missionc_runtime::{Cause, Command, Event, State};
use missionc_sim::{Outcome, Sample};
use missionc_vehicles::Actuators;

use crate::harness::{CROSS, Log, Trial, codes, share};
use crate::rig::{LINKS, Rig, fault};

const PLANNERS: [&str; 4] = ["best", "neutral", "wbeh", "eceh"];
/// Waypoint 0 on the surface; 1 is 12 m east and 5 m up, 2 is 12 m north and 4 m down, and 3 is 12 m east and 4 m down.
const LEVELS: &str = "defabswpt(0, 41.15, -8.7); defindwpt(1, 0, 12, 90); defaltitude(1, 5); defindwpt(2, 0, 12, 0); defaltitude(2, -4);
    defindwpt(3, 0, 12, 90); defaltitude(3, -4); autosafearea(15); setvar(ceiling, 8); setvar(floor, -8);\n";
const ROUGH: &str = "[wind]\nspeed = 6\nfrom = 200\ngust = 1\n[current]\nspeed = 0.15\ntoward = 300\n[gps]\nsigma = 0.5\n";

fn trial(rest: &str) -> Trial {
    Trial::new("huauv", &format!("{LEVELS}{rest}"))
}

fn sphere(east: f64, north: f64, up: f64, radius: f64) -> String {
    format!("[[obstacles]]\neast = {east}\nnorth = {north}\nup = {up}\nradius = {radius}\n")
}

fn last(log: &Log) -> &Sample {
    log.track.last().unwrap()
}

/// The fastest that it comes down onto the water.
fn splash(log: &Log) -> f64 {
    let landing = log
        .track
        .iter()
        .filter(|it| (0.1..0.4).contains(&it.truth.altitude));
    landing.map(|it| -it.truth.climb).fold(0.0, f64::max)
}

#[test]
fn it_reaches_each_altitude_and_crosses_the_surface_gently_and_upright() {
    for (planner, weather) in PLANNERS.into_iter().flat_map(|it| [(it, ""), (it, ROUGH)]) {
        let mission = format!(
            "setvar(planner, {planner}); @initial {{ goto(1); goto(2); goto(1); goto(3); goto(0); }}"
        );
        let log = trial(&mission).scenario(weather).run();
        let case = format!("{planner} {weather}: {:?}", log.summary);
        assert!(
            log.summary.is_ok() && log.arrivals() == "1 2 1 3 0",
            "{case}"
        );
        for (waypoint, altitude) in [(1, 5.0), (2, -4.0), (3, -4.0)] {
            let time = log.times(Event::Arrive(waypoint))[0];
            assert!(
                (log.between(time, time + 0.1)[0].truth.altitude - altitude).abs() < 1.0,
                "{case}"
            );
        }
        let crossing = log
            .track
            .iter()
            .filter(|it| (0.05..0.2).contains(&it.truth.altitude));
        let sideways = crossing
            .map(|it| it.truth.velocity.length())
            .fold(0.0, f64::max);
        assert!(
            sideways < 0.7 && splash(&log) < 1.0,
            "{case}: {sideways} {}",
            splash(&log)
        );
        assert!(
            log.failsafes(Cause::PositionLost).is_empty()
                && log.failsafes(Cause::WildFix).is_empty(),
            "{case}"
        );
        assert!(log.track.iter().all(|it| {
            it.truth
                .actuators
                .0
                .iter()
                .all(|share| (0.0..=1.0).contains(share))
        }));
    }
}

#[test]
fn other_actions_stay_at_the_altitude_at_which_they_begin() {
    let actions = "settimer(t0, 60); stationkeep(2, t0 > 0); settimer(t0, 20); steer(200, 0.4, t0 > 0); gotorel(3, 300); wait(30);";
    for (waypoint, altitude) in [(0, 0.0), (1, 5.0), (2, -4.0)] {
        let log = trial(&format!(
            "@initial {{ goto(3); goto({waypoint}); {actions} }}"
        ))
        .scenario(ROUGH)
        .run();
        let from = log.times(Event::Arrive(waypoint))[0] + 10.0;
        let is_level = |it: &Sample| (it.truth.altitude - altitude).abs() < 0.7;
        assert!(
            log.summary.is_ok() && share(log.between(from, f64::MAX), is_level) > 0.98,
            "{altitude}"
        );
    }
}

#[test]
fn a_scan_keeps_its_corners_depth_and_goes_round_what_is_on_its_lines() {
    let mission = "defindwpt(4, 2, 12, 90); defaltitude(4, -4); @initial { scanarea(3, 2, 3, 4); }";
    for seed in 0..10 {
        let rocks = "[[obstacles]]\neast = [6, 12]\nnorth = [6, 12]\nup = -4\n".repeat(3);
        let log = trial(mission).scenario(&rocks).seed(seed).run();
        assert!(
            log.summary.is_ok() && log.summary.outcome == Outcome::Finished,
            "{seed}: {:?}",
            log.summary
        );
        assert!(
            share(log.between(0.6 * log.summary.time, f64::MAX), |it| (it
                .truth
                .altitude
                + 4.0)
                .abs()
                < 2.0)
                > 0.7,
            "{seed}"
        );
    }
}

#[test]
fn nothing_cuts_its_thrust_in_the_air() {
    let hover = "@initial { goto(1); stationkeep(2, k0 < 200); }";
    for (mission, scenario) in [
        (
            "@initial { goto(1); hold(k0 < 200); }",
            sphere(12.0, 0.0, 2.0, 1.0),
        ),
        (hover, fault("gps_loss", 20, 999)),
        (hover, fault("reboot", 20, 999)),
        (hover, fault("manual", 20, 999)),
        (
            "setvar(battery_reserve, 99%); @initial { goto(1); stationkeep(2, true); }",
            String::new(),
        ),
    ] {
        let log = trial(mission)
            .scenario(&scenario)
            .lasting(100.0)
            .lingering(100.0)
            .run();
        let end = last(&log).truth;
        assert!(
            log.arrivals() == "1" && log.summary.collisions + log.summary.breaches == 0,
            "{scenario}"
        );
        assert!(
            splash(&log) < 1.0 && end.altitude.abs() < 0.05 && end.actuators == Actuators::NEUTRAL,
            "{mission} {scenario}"
        );
    }
}

#[test]
fn with_no_position_it_lands_where_it_is_even_in_a_wind() {
    for at in 2..12 {
        let log = trial("@initial { goto(1); goto(0); goto(1); }")
            .scenario(&(ROUGH.to_owned() + &fault("gps_loss", at, 40)))
            .run();
        let lost = f64::from(at);
        assert!(log.at(lost + 14.0).distance(log.at(lost)) < 10.0, "{at}");
        assert!(
            log.summary.is_ok() && log.arrivals() == "1 0 1",
            "{at}: {:?}",
            log.summary
        );
    }
}

#[test]
fn under_water_it_reckons_and_says_how_old_its_last_fix_is() {
    let mission = "@initial { goto(2); stationkeep(2, k0 < 600); setregister(g0, fix_age); goto(3); goto(0); wait(5); setregister(g1, fix_age); }";
    let log = trial(mission)
        .scenario("[start]\nwaypoint = 3\n[gps]\nsigma = 0.3")
        .run();
    assert!(
        log.summary.is_ok()
            && log
                .events
                .iter()
                .all(|(_, event)| !matches!(event, Event::Failsafe(_))),
        "{:?}",
        log.events
    );
    assert!(log.register("g0") > 400 && log.register("g1") == 0 && log.end().length() < 1.5);
}

/// In these seeds the Doppler log is turned far enough to lead it over the edge.
#[test]
fn on_a_long_dive_beside_an_edge_it_surfaces_for_fixes_and_goes_on() {
    let mission = "defabswpt(0, 41.15, -8.7); defindwpt(1, 0, 3, 0); defaltitude(1, -4); setvar(ceiling, -1);
        defabssa(0, 41.149, -8.7001); defabssa(1, 41.149, -8.698); defabssa(2, 41.17, -8.698); defabssa(3, 41.17, -8.7001);
        @initial { goto(1); settimer(t0, 1h); steer(0, 0.5, t0 > 0); }";
    for seed in [17, 33] {
        let log = Trial::new("huauv", mission)
            .scenario("[gps]\nsigma = 1.5")
            .seed(seed)
            .run();
        assert!(log.summary.is_ok(), "{:?}", log.summary);
        assert!((1..10).contains(&log.failsafes(Cause::Edge).len()));
        assert!(log.end().y > 1500.0 && last(&log).truth.altitude < -3.0);
    }
}

#[test]
fn a_goal_that_cannot_be_reached_raises_the_alarm_and_it_waits_afloat() {
    let cage = |up: f64| -> String {
        let corners = (0..27).map(|n| [n % 3, n / 3 % 3, n / 9].map(|it| f64::from(it - 1) * 2.4));
        corners
            .filter(|it| *it != [0.0; 3])
            .map(|[x, y, z]| sphere(12.0 + x, y, up + z, 1.1))
            .collect()
    };
    let cases = [
        (1, sphere(12.0, 0.0, 5.0, 2.5)),
        (3, sphere(12.0, 0.0, -4.0, 2.5)),
        (1, cage(5.0)),
        (3, cage(-4.0)),
    ];
    // Each takes an hour, so only the default planner meets them all.
    for (index, planner) in PLANNERS.into_iter().enumerate() {
        let chosen = cases
            .iter()
            .enumerate()
            .filter(|it| planner == "best" || it.0 == index);
        for (_, (goal, obstacles)) in chosen {
            let log = trial(&format!(
                "setvar(planner, {planner}); @initial {{ goto({goal}); }}"
            ))
            .scenario(obstacles)
            .run();
            let (summary, case) = (
                &log.summary,
                format!("{planner} to {goal} among {}", obstacles.len()),
            );
            assert!(
                summary.outcome == Outcome::Stalled && log.failsafes(Cause::Stall)[0] < 400.0,
                "{case}: {summary:?}"
            );
            // Its tries cost less than its electronics do, however long it goes on.
            let is_thrifty = summary.propulsion_energy < summary.energy / 2.0;
            assert!(
                summary.collisions + summary.breaches == 0 && is_thrifty,
                "{case}: {summary:?}"
            );
            assert!(
                share(&log.track, |it| it.truth.altitude.abs() < 0.1) > 0.6,
                "{case}"
            );
        }
    }
}

#[test]
fn no_planner_touches_anything_in_a_crowded_world_and_rough_weather() {
    let world = format!("{ROUGH}[random_obstacles]\ncount = 90\nradius = [0.5, 2]");
    for (planner, seed) in PLANNERS
        .into_iter()
        .flat_map(|it| (0..6).map(move |seed| (it, seed)))
    {
        let mission = format!(
            "setvar(planner, {planner}); @initial {{ goto(1); goto(2); goto(3); goto(1); hold(k0 < 600); goto(0); }}"
        );
        let log = trial(&mission).scenario(&world).seed(seed).run();
        assert!(
            log.summary.is_ok() && log.arrivals() == "1 2 3 1 0",
            "{planner} {seed}: {:?}",
            log.summary
        );
    }
}

#[test]
fn limits_and_keep_outs_hold_at_every_altitude() {
    let wall = "defindwpt(5, 0, 30, 60); defindwpt(6, 0, 70, 75); defindwpt(7, 0, 70, 105); defindwpt(8, 0, 30, 120); defkeepout(island, 5, 6, 7, 8);";
    for planner in PLANNERS {
        for (floor, ceiling) in [(-2.0, 0.0), (0.0, 2.0), (0.0, 0.0)] {
            let mission = format!(
                "{wall} setvar(planner, {planner}); setvar(floor, {floor}); setvar(ceiling, {ceiling}); @initial {{ goto(2); }}"
            );
            let log = Trial::on_cross("huauv", &mission)
                .scenario(&sphere(15.0, 10.0, 0.0, 4.0))
                .run();
            let is_between =
                |it: &Sample| (floor - 0.3..ceiling + 0.1).contains(&it.truth.altitude);
            assert!(
                log.summary.is_ok() && log.arrivals() == "2" && log.track.iter().all(is_between),
                "{mission}: {:?}",
                log.summary
            );
        }
    }
    let lowered = trial("@initial { setvar(ceiling, 2); goto(1); }").run();
    assert!(
        lowered.failsafes(Cause::TargetOutside).len() == 1
            && lowered.track.iter().all(|it| it.truth.altitude < 2.0)
    );
    for mistake in [
        "defaltitude(1, 3); setvar(ceiling, 2);",
        "setvar(floor, 1);",
        "setvar(floor, 5); setvar(ceiling, -5);",
    ] {
        assert!(
            codes(
                &format!("{CROSS}{mistake} @initial {{ goto(1); }}"),
                "huauv"
            )
            .contains(&"E030")
        );
    }
}

#[test]
fn a_target_under_the_bottom_is_not_dived_for() {
    let log = trial("@initial { goto(3); }")
        .scenario("[water]\ndepth = 2.5")
        .run();
    assert!(log.summary.outcome == Outcome::Stalled && log.summary.collisions == 0);
}

#[test]
fn the_link_carries_heights_and_obstacles_and_the_log_replays() {
    let rocks =
        sphere(6.0, 0.0, 2.5, 1.2) + &sphere(6.0, 6.0, -4.0, 1.5) + &sphere(6.0, 6.0, 0.5, 1.5);
    for planner in PLANNERS {
        let trial = trial(&format!("setvar(planner, {planner}); @initial {{ goto(1); goto(2); goto(3); goto(1); wait(10); }}")).scenario(&rocks);
        let (mut rig, mut nearest) = (Rig::new(&trial, LINKS[0]), f64::INFINITY);
        for tick in 0..6000 {
            rig.tick();
            let position = rig.truth().position.extend(rig.truth().altitude);
            nearest = rig
                .emulator
                .boat()
                .obstacles()
                .iter()
                .map(|it| it.gap(position))
                .fold(nearest, f64::min);
            if tick == 150 {
                rig.recorder.poll_block();
                rig.recorder.begin_anew();
            }
            if rig.state() == State::Finished {
                break;
            }
        }
        assert!(
            rig.arrivals() == [1, 2, 3, 1] && (0.4..3.0).contains(&nearest),
            "{planner}: {nearest}"
        );
        let replay = crate::logs::replay([&rig.recorder.poll_block().unwrap().bytes[..]])
            .unwrap()
            .replay;
        assert!(
            replay.checked_ticks() > 300 && replay.difference().is_none(),
            "{planner}"
        );
        rig.command(Command::Stop).unwrap();
        rig.run_for(15);
        assert!(
            rig.is_neutral()
                && rig.truth().altitude.abs() < 0.1
                && rig.truth().position.distance(Point::X * 12.0) < 1.0
        );
    }
}

#[test]
fn after_a_restart_it_goes_back_to_its_altitude() {
    for (waypoint, altitude) in [(1, 5.0), (2, -4.0)] {
        let log = trial(&format!(
            "@initial {{ goto({waypoint}); stationkeep(2, k0 < 200); }}"
        ))
        .scenario(&fault("reboot", 60, 5))
        .run();
        assert!(
            log.summary.is_ok()
                && log.times(Event::Resume).len() == 1
                && (last(&log).truth.altitude - altitude).abs() < 0.2
        );
    }
}
