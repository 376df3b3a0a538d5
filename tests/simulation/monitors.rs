//! The monitors of the thrust, the wind sensor and the shore link, and the battery's check on its own estimate.

use missionc_autopilot::nmea::write_sentence;
use missionc_runtime::{Cause, Event};
use missionc_sim::Outcome;
use missionc_vehicles::{Capability, ControlLevel, vehicle_names, vehicles};

use crate::harness::Trial;
use crate::rig::{LINKS, Rig, fault};

const FAR: &str =
    "defabswpt(0, 41.15, -8.7); defindwpt(1, 0, 30km, 90); autosafearea(500); setvar(home, 0);";
const ONE_LEG: &str = "@initial { goto(1); }";

fn powered() -> impl Iterator<Item = (&'static str, ControlLevel)> {
    let profiles = vehicles()
        .map(|it| it.profile())
        .filter(|it| it.can(Capability::Powered));
    profiles.flat_map(|profile| {
        [ControlLevel::Actuators, ControlLevel::HeadingAndSpeed]
            .into_iter()
            .filter(|it| it.suits(profile))
            .map(|level| (profile.name, level))
    })
}

#[test]
fn lost_thrust_is_found_within_three_minutes_while_the_vehicle_drifts_the_right_way() {
    // Tails that have lost their thrust still draw their power.
    for (vehicle, level) in powered().filter(|it| it.0 != "modboat") {
        let scenario = format!(
            "[current]\nspeed = 0.3\ntoward = 90\n[gps]\nsigma = 1\n{}",
            fault("thrust_loss", 70, 400)
        );
        let log = Trial::new(
            vehicle,
            &format!("{FAR}setvar(cruise_speed, 0.8);{ONE_LEG}"),
        )
        .scenario(&scenario)
        .at_level(level)
        .lasting(700.0)
        .run();
        let (alarms, ends) = (
            log.failsafes(Cause::NoThrust),
            log.times(Event::Recovered(Cause::NoThrust)),
        );
        assert!(
            matches!((&alarms[..], &ends[..]), ([70.0..250.0], [470.0..650.0])),
            "{vehicle} {level:?}: {alarms:?} {ends:?}"
        );
    }
}

#[test]
fn a_sound_vehicle_that_gains_slowly_on_a_foul_current_or_is_carried_by_a_fair_one_raises_nothing()
{
    for (vehicle, level) in powered() {
        for (setting, toward) in [
            ("", 270),
            ("setvar(cruise_speed, 0.3);", 90),
            ("setvar(cruise_speed, economy);", 90),
        ] {
            let trial = Trial::new(vehicle, &format!("{FAR}{setting}{ONE_LEG}"));
            let speed = if toward == 270 {
                0.85 * trial.plan.profile().top_speed.min(1.0)
            } else {
                0.3
            };
            let log = trial
                .scenario(&format!(
                    "[current]\nspeed = {speed}\ntoward = {toward}\n[gps]\nsigma = 1"
                ))
                .at_level(level)
                .lasting(900.0)
                .run();
            assert_eq!(
                log.failsafes(Cause::NoThrust),
                [0.0; 0],
                "{vehicle} {level:?} {setting}"
            );
        }
    }
}

#[test]
fn a_boat_that_is_told_to_circle_has_not_lost_its_thrust() {
    for degrees in [150, -40, 12] {
        let lists = format!(
            "@initial {{ while (k0 < 4min) {{ settimer(t0, 0.1s); steer(heading + {degrees} * 1deg, 2, t0 > 0); }} }}"
        );
        assert_eq!(
            Trial::on_cross("lutra", &lists)
                .run()
                .failsafes(Cause::NoThrust),
            [0.0; 0],
            "{degrees}"
        );
    }
}

type Change = fn(&mut Vec<&str>);

/// The NMEA link, with the fields of one kind of sentence changed.
fn rig_with(trial: &Trial, kind: &'static str, change: Change) -> Rig {
    let mut rig = Rig::new(trial, LINKS[0]);
    rig.filter = Box::new(move |bytes| {
        let mut changed = Vec::new();
        for line in String::from_utf8(bytes).unwrap().lines() {
            let mut fields: Vec<_> = line[1..line.len() - 3].split(',').collect();
            if fields[0].ends_with(kind) {
                change(&mut fields);
            }
            write_sentence(&mut changed, &fields.join(","));
        }
        changed
    });
    rig
}

#[test]
fn lost_thrust_is_found_by_the_heading_alone_where_no_energy_is_counted() {
    let scenario = format!(
        "[current]\nspeed = 0.3\ntoward = 110\n{}",
        fault("thrust_loss", 60, 999)
    );
    let mut rig = rig_with(
        &Trial::new("lutra", &format!("{FAR}{ONE_LEG}")).scenario(&scenario),
        "MSNS",
        |fields| fields[4] = "",
    );
    rig.run_for(240);
    assert!(rig.has_alarm(Cause::NoThrust));
}

#[test]
fn a_stuck_anemometer_or_vane_is_found_and_a_sound_one_is_not() {
    let trial = Trial::on_cross("sailboat", "@initial { repeat(9) { goto(2); goto(4); } }")
        .scenario("[wind]\nspeed = 6");
    let changes: [(Change, bool); 4] = [
        (|it| it[3] = "0.0", true),
        (|it| it[3] = "6.5", true),
        (|it| it[1] = "300.0", true),
        (|_| {}, false),
    ];
    for (number, (change, is_stuck)) in changes.into_iter().enumerate() {
        let mut rig = rig_with(&trial, "MWV", |_| {});
        rig.run_for(30);
        rig.filter = rig_with(&trial, "MWV", change).filter;
        rig.run_for(400);
        assert_eq!(
            rig.events
                .iter()
                .any(|it| it.failsafe() == Some(Cause::WindSensor)),
            is_stuck,
            "{number}"
        );
    }
}

#[test]
fn a_silent_shore_sends_the_vehicle_home_only_if_the_mission_asks_for_that() {
    let scenario = fault("link_loss", 20, 25) + &fault("link_loss", 60, 9999);
    for vehicle in vehicle_names() {
        let run = |setting: &str| {
            Trial::new(vehicle, &format!("{FAR}{setting}{ONE_LEG}"))
                .scenario(&scenario)
                .lasting(600.0)
                .run()
        };
        let log = run("setvar(link_timeout, 30s);");
        assert!(
            matches!(log.failsafes(Cause::LinkLost)[..], [89.0..91.0]) && log.arrivals() == "0",
            "{vehicle}"
        );
        assert_eq!(log.summary.outcome, Outcome::Failsafe(Cause::LinkLost));
        assert!(run("").failsafes(Cause::LinkLost).is_empty());
    }
}

#[test]
fn a_boat_that_draws_twice_what_its_profile_says_still_gets_home() {
    for link in [LINKS[0], LINKS[3]] {
        let trial = Trial::tuned(
            "lutra",
            &[("battery_capacity", 60.0)],
            &format!("{FAR}{ONE_LEG}"),
        );
        let mut rig = Rig::unlike_its_profile(
            &trial,
            link,
            &[("thruster_power", 60.0), ("static_load", 10.0)],
        );
        let is_home = (0..36_000).any(|_| {
            rig.tick();
            rig.arrivals() == [0]
        });
        assert!(is_home, "{link:?}: at {}", rig.truth().position);
    }
}
