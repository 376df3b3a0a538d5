//! Dry runs at `steering` level, where a model of the autopilot holds the heading and the speed.

use missionc_autopilot::Setup;
use missionc_runtime::{Cause, Event, State};
use missionc_sim::Outcome;
use missionc_vehicles::{Capability, ControlLevel, vehicle_named, vehicles};

use crate::harness::Trial;
use crate::rig::{LINKS, Rig, every_pairing};

const LEVELS: [ControlLevel; 2] = [ControlLevel::HeadingAndSpeed, ControlLevel::Heading];
const TOUR: &str = "@initial { goto(1); goto(2); settimer(t0, 120); stationkeep(25, t0 > 0); scanarea(25, 0, 2, 3); goto(4); goto(0); }";
const WEATHER: &str =
    "[wind]\nspeed = 5\nfrom = 10\n[current]\nspeed = 0.2\ntoward = 70\n[gps]\nsigma = 1\n";
const TOO_FAR: &str = "defabswpt(0, 41.15, -8.7); defindwpt(1, 0, 100km, 90); autosafearea(500);
    setvar(home, 0); setvar(battery_reserve, 1%); @initial { goto(1); }";

fn surface_vehicles() -> impl Iterator<Item = &'static str> {
    vehicles()
        .map(|it| it.profile())
        .filter(|it| !it.can(Capability::Dives))
        .map(|it| it.name)
}

fn sent_too_far(vehicle: &str, settings: &str) -> Trial {
    Trial::tuned(
        vehicle,
        &[("battery_capacity", 20.0), ("solar_panel", 0.0)],
        &format!("{TOO_FAR}{settings}"),
    )
}

#[test]
fn every_surface_vehicle_does_its_tour() {
    for (vehicle, level) in surface_vehicles().flat_map(|it| LEVELS.map(|level| (it, level))) {
        let log = Trial::on_cross(vehicle, TOUR)
            .scenario(WEATHER)
            .at_level(level)
            .run();
        assert!(
            log.summary.is_ok() && log.arrivals() == "1 2 4 0",
            "{vehicle} {level:?}: {:?}",
            log.summary
        );
    }
}

#[test]
fn a_dry_run_at_the_level_of_a_link_takes_as_long_as_the_boat_on_that_link() {
    for (vehicle, link) in every_pairing() {
        let trial = Trial::on_cross(vehicle, TOUR)
            .scenario(WEATHER)
            .at_level(Setup::new(link.0, link.1).level());
        let (dry, mut rig) = (trial.summary(), Rig::new(&trial, link));
        rig.run_until(State::Finished);
        let ratio = rig.sent.len() as f64 / 10.0 / dry.time;
        println!(
            "{vehicle} {link:?}: {ratio:.3} of the dry run's time, margin {:.0} m",
            rig.least_margin
        );
        assert_eq!(rig.arrivals(), dry.arrivals, "{vehicle} {link:?}");
        assert!(
            rig.least_margin > 0.0 && (ratio - 1.0).abs() < 0.05,
            "{vehicle} {link:?}"
        );
    }
}

#[test]
fn sent_too_far_it_turns_back_in_time_whichever_way_the_current_runs() {
    for (vehicle, level) in surface_vehicles().flat_map(|it| LEVELS.map(|level| (it, level))) {
        let profile = vehicle_named(vehicle).unwrap().profile();
        let full_size = Trial::on_cross(vehicle, TOUR).scale.0;
        // Half of what a powered vehicle can stem. A sailboat cannot measure a current.
        let strongest = if profile.can(Capability::Sails) {
            0.2
        } else {
            0.5 * profile.top_speed / full_size
        };
        for (speed, toward) in [
            (strongest, 90),
            (strongest, 270),
            (strongest, 0),
            (0.2, 90),
            (0.0, 0),
        ] {
            let scenario =
                format!("[current]\nspeed = {speed}\ntoward = {toward}\n[gps]\nsigma = 1");
            let summary = sent_too_far(vehicle, "")
                .scenario(&scenario)
                .at_level(level)
                .summary();
            let case = format!(
                "{vehicle} {level:?}, {speed:.2} m/s toward {toward}: {:.1} % left",
                summary.battery
            );
            println!("{case}");
            assert!(
                summary.outcome == Outcome::Battery
                    && summary.arrivals == [0]
                    && summary.battery > 1.0,
                "{case}: {summary:?}"
            );
        }
    }
}

/// A real link rounds the battery's figures, and sends them seldom.
#[test]
fn with_home_upstream_the_boat_gets_back_on_every_link() {
    for (link, cruise) in LINKS.into_iter().flat_map(|it| [(it, "max"), (it, "0.8")]) {
        let trial = sent_too_far("lutra", &format!("setvar(cruise_speed, {cruise});"))
            .scenario("[current]\nspeed = 0.5\ntoward = 90");
        let mut rig = Rig::new(&trial, link);
        let is_home = (0..108_000).any(|_| {
            rig.tick();
            rig.arrivals() == [0]
        });
        assert!(
            is_home && rig.has_alarm(Cause::Battery),
            "{link:?} {cruise}: at {}",
            rig.truth().position
        );
    }
}

#[test]
fn a_boat_that_draws_more_than_its_profile_does_not_expect_a_current_to_carry_it_home() {
    let link = LINKS[3];
    let watt_hours_a_metre = |thruster_power: f64| {
        let trial = sent_too_far("lutra", "setvar(cruise_speed, 0.9);");
        let mut rig = Rig::unlike_its_profile(&trial, link, &[("thruster_power", thruster_power)]);
        assert!((0..36_000).any(|_| {
            rig.tick();
            rig.has_alarm(Cause::Battery)
        }));
        let Some(Event::Failsafe(alarm)) = rig
            .events
            .iter()
            .find(|it| it.failsafe() == Some(Cause::Battery))
        else {
            unreachable!()
        };
        alarm.numbers().find(|it| it.0 == "needed_wh").unwrap().1 / rig.truth().position.length()
    };
    let [as_in_profile, twice] = [30.0, 60.0].map(watt_hours_a_metre);
    assert!(
        twice > 0.95 * as_in_profile,
        "{twice} against {as_in_profile}"
    );
}
