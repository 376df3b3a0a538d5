//! What every vehicle must do, in every way that it can be steered. A new vehicle joins by being listed.
//!
//! The other modules here run over the same list, for stations, scans, the supervisor, links and restarts.

use missionc_geometry::{Bearing, Point};
use missionc_input::toml::Document;
use missionc_runtime::{Cause, Event, State};
use missionc_sim::Outcome;
use missionc_vehicles::{Capability, profile_file, vehicles};

use crate::harness::{Trial, share, variants};
use crate::rig::{LINKS, Rig};

const WEATHER: &str =
    "[start]\nheading = 200\n[current]\nspeed = 0.15\ntoward = 60\n[gps]\nsigma = 1\n";

#[test]
fn every_action_does_what_it_says() {
    let mission = "@initial {
        goto(1); gotorel(60, 90);
        settimer(t0, 30); whilegoto(t0 > 0, 3); if(true, 0, 4);
        settimer(t0, 100); stationkeep(20, t0 > 0);
        settimer(t0, 60); steer(270, 0.4, t0 > 0);
        settimer(t0, 30); hold(t0 > 0);
        setregister(g0, 411505000); setregister(g1, -87000000); settimer(t0, 400); follow(g0, g1, t0 > 0);
        scanarea(30, 0, 2, 3); wait(20); external(\"winch\", 1); goto(0); }";
    for (vehicle, setting) in variants() {
        let trial = Trial::on_cross(vehicle, &format!("{setting} {mission}")).scenario(WEATHER);
        let (log, case) = (trial.run(), format!("{vehicle} {setting}"));
        let begun = |wanted: &str| {
            let is_it = |place| {
                log.plan
                    .mission()
                    .instruction(place)
                    .and_then(|it| it.action_name())
                    == Some(wanted)
            };
            log.events
                .iter()
                .find(|(_, event)| matches!(event, Event::Action(place) if is_it(*place)))
                .unwrap()
                .0
        };
        assert!(
            log.summary.is_ok() && log.failsafes(Cause::Stall).is_empty(),
            "{case}: {:?}",
            log.summary
        );
        assert_eq!(log.arrivals(), "1 0 0", "{case}");
        assert!(
            log.at(begun("whilegoto"))
                .distance(log.at(begun("gotorel")) + Point::X * 60.0)
                < 7.0,
            "{case}"
        );
        assert!(
            log.at(begun("steer"))
                .distance(log.at(begun("stationkeep")))
                < 20.0,
            "{case}"
        );
        let steered = log.at(begun("hold")) - log.at(begun("steer") + 30.0);
        assert!(
            Bearing::of(steered)
                .turn_to(Bearing::from_degrees(270.0))
                .abs()
                < 0.45,
            "{case}: {steered}"
        );
        assert!(
            log.between(begun("hold") + 4.0, begun("follow"))
                .iter()
                .all(|it| it.truth.actuators == Default::default()),
            "{case}"
        );
        assert!(
            log.at(begun("scanarea")).distance(Point::Y * 55.5) < 12.0,
            "{case}"
        );
    }
}

#[test]
fn the_supervisor_goes_round_a_keep_out_and_back_from_an_edge() {
    let island = "defindwpt(5, 0, 30, 60); defindwpt(6, 0, 70, 75); defindwpt(7, 0, 70, 105); defindwpt(8, 0, 30, 120);
        defkeepout(island, 5, 6, 7, 8); @initial { goto(2); settimer(t0, 20min); hold(t0 > 0); goto(4); }";
    for (vehicle, setting) in variants() {
        let log = Trial::on_cross(vehicle, &format!("{setting} {island}"))
            .scenario(WEATHER)
            .run();
        assert!(
            log.summary.is_ok() && log.arrivals() == "2 4",
            "{vehicle} {setting}: {:?}",
            log.summary
        );
        assert!(
            !log.failsafes(Cause::Detour).is_empty() && !log.failsafes(Cause::Edge).is_empty(),
            "{vehicle} {setting}"
        );
    }
}

#[test]
fn sent_too_far_it_turns_back_in_time_with_the_current_or_against_it() {
    let far = "defabswpt(0, 41.15, -8.7); defindwpt(1, 0, 100km, 90); autosafearea(500); setvar(home, 0); setvar(battery_reserve, 1%);
        @initial { goto(1); }";
    for ((vehicle, setting), toward) in variants()
        .into_iter()
        .flat_map(|it| [(it.clone(), 90), (it, 270)])
    {
        let trial = Trial::tuned(
            vehicle,
            &[("battery_capacity", 20.0), ("solar_panel", 0.0)],
            &format!("{setting} {far}"),
        );
        let summary = trial
            .scenario(&format!("[current]\nspeed = 0.2\ntoward = {toward}"))
            .run()
            .summary;
        let case = format!("{vehicle} {setting} {toward}: {summary:?}");
        assert!(
            summary.outcome == Outcome::Battery && summary.arrivals == [0] && summary.battery > 1.0,
            "{case}"
        );
    }
}

#[test]
fn the_serial_link_carries_its_actuators() {
    for (vehicle, setting) in variants() {
        let mut rig = Rig::new(
            &Trial::on_cross(
                vehicle,
                &format!("{setting} @initial {{ goto(1); goto(2); }}"),
            )
            .scenario(WEATHER),
            LINKS[0],
        );
        rig.run_until(State::Finished);
        let sent = String::from_utf8(rig.sent.concat()).unwrap();
        assert_eq!(rig.arrivals(), [1, 2], "{vehicle} {setting}");
        assert!(
            rig.recorder
                .executive()
                .plan()
                .profile()
                .actuators
                .iter()
                .all(|name| sent.contains(&format!(",{name},")))
        );
    }
}

#[test]
fn no_value_that_a_profile_may_have_breaks_the_arithmetic() {
    let mut refused = 0;
    for vehicle in vehicles() {
        for (key, value) in vehicle
            .parameters()
            .into_iter()
            .flat_map(|it| [(it.key, *it.range.start()), (it.key, *it.range.end())])
        {
            let (name, source) = (
                vehicle.profile().name,
                "@initial { gotorel(50, 0); gotorel(50, 170); }",
            );
            if profile_file::read(&Document::new(&format!("base = '{name}'\n{key} = {value}")))
                .is_err()
            {
                refused += 1;
                continue;
            }
            let log = Trial::tuned(name, &[(key, value)], source)
                .scenario("[wind]\nspeed = 6")
                .lasting(200.0)
                .run();
            assert!(
                log.track.iter().all(|it| it.truth.velocity.length() < 60.0),
                "{name}: {key} = {value}"
            );
        }
    }
    assert!((1..15).contains(&refused), "{refused}");
}

#[test]
fn economy_is_within_three_per_cent_of_the_best_fixed_speed() {
    // A vehicle that plans its way, or has tails, takes far longer to simulate.
    compare_economy(|profile| {
        if profile.can(Capability::Dives) || profile.docked_boats() > 0 {
            13
        } else {
            1
        }
    });
}

#[test]
#[ignore = "a study of some minutes; docs/figures.md has the command"]
fn economy_in_every_weather() {
    compare_economy(|_| 1);
}

/// Each vehicle meets one in `stride` of the weathers.
fn compare_economy(stride: fn(&missionc_vehicles::Profile) -> usize) {
    let mut misses = Vec::new();
    let weathers = [
        "",
        "[current]\nspeed = 0.3\ntoward = 90",
        "[current]\nspeed = 0.3\ntoward = 270",
        "[current]\nspeed = 0.3\ntoward = 0",
        "[wind]\nspeed = 8\nfrom = 90",
        "[wind]\nspeed = 7\nfrom = 270",
        "[wind]\nspeed = 10\nfrom = 255",
        "[wind]\nspeed = 3\nfrom = 270",
        "[wind]\nspeed = 5\nfrom = 275\ngust = 1\nshift = 8",
        "[wind]\nspeed = 6\nfrom = 225",
        "[wind]\nspeed = 8\nfrom = 180",
        "[current]\nspeed = 0.6\ntoward = 240\n[gps]\nsigma = 1.5",
        "[wind]\nspeed = 5\nfrom = 270\n[gps]\nsigma = 1.5",
        "[current]\nspeed = 0.2\ntoward = 90\n[gps]\nsigma = 1.5",
        "[current]\nspeed = 0.4\ntoward = 80\n[gps]\nsigma = 1.5",
        "[current]\nspeed = 0.5\ntoward = 90\n[gps]\nsigma = 0.5",
        "[wind]\nspeed = 6\nfrom = 330\n[current]\nspeed = 0.2\ntoward = 220\n[gps]\nsigma = 1.5",
    ];
    for profile in vehicles()
        .map(|vehicle| vehicle.profile())
        .filter(|profile| profile.can(Capability::Powered))
    {
        // For economy Modboats lead with the narrow side. Unless all do, that gain hides a poor speed.
        let stance = if profile.docked_boats() > 0 {
            "setvar(hold_heading, 0);"
        } else {
            ""
        };
        for weather in weathers.into_iter().step_by(stride(profile)) {
            let energy = |speed: &str| {
                let leg = format!(
                    "defabswpt(0, 41.15, -8.7); defindwpt(1, 0, 500, 90); autosafearea(100); {stance} setvar(cruise_speed, {speed}); @initial {{ goto(1); }}"
                );
                let summary = Trial::new(profile.name, &leg).scenario(weather).summary();
                if summary.outcome == Outcome::Finished {
                    summary.energy
                } else {
                    f64::INFINITY
                }
            };
            let mut best = f64::INFINITY;
            for step in (2..=34).chain([40, 50, 60]).rev() {
                let energy = energy(&format!("{:.2}", f64::from(step) * 0.05));
                best = best.min(energy);
                // Crawling takes long to simulate, and once it costs this much it only gets worse.
                if step < 8 && energy > 1.3 * best {
                    break;
                }
            }
            let economy = energy("economy");
            let (excess, saved) = (economy / best - 1.0, 1.0 - economy / energy("max"));
            println!(
                "{} in {weather:?}: {:+.1} % on the best fixed speed, and {:.0} % less than at `max`",
                profile.name,
                100.0 * excess,
                100.0 * saved
            );
            misses.extend((excess >= 0.03).then_some((profile.name, weather)));
        }
    }
    assert_eq!(misses, []);
}

#[test]
fn a_slow_speed_is_held_without_a_struggle_in_any_wind() {
    for profile in vehicles()
        .map(|vehicle| vehicle.profile())
        .filter(|profile| profile.can(Capability::Powered))
    {
        for (speed, wind, from) in [0.3, 0.5].into_iter().flat_map(|speed| {
            [4, 6, 8, 10]
                .into_iter()
                .flat_map(move |wind| [0, 200, 255, 270].map(|from| (speed, wind, from)))
        }) {
            let run = |speed: &str| {
                let trial = Trial::on_cross(
                    profile.name,
                    &format!("setvar(cruise_speed, {speed}); @initial {{ goto(2); }}"),
                );
                trial.scenario(&format!("[start]\nheading = 260\n[gps]\nsigma = 0.5\n[wind]\nspeed = {wind}\nfrom = {from}")).run().summary
            };
            let (slow, fast) = (run(&speed.to_string()), run("max"));
            let case = format!(
                "{} at {speed} in {wind} from {from}: {:.0} s, {:.0} J",
                profile.name, slow.time, slow.energy
            );
            assert!((0.75..1.25).contains(&(slow.time * speed / 98.0)), "{case}");
            assert!(
                slow.energy / slow.time < 0.95 * fast.energy / fast.time,
                "{case}"
            );
        }
    }
}

#[test]
fn a_holonomic_vehicle_holds_a_heading_while_it_moves_and_on_station() {
    for profile in vehicles()
        .map(|vehicle| vehicle.profile())
        .filter(|profile| profile.can(Capability::Holonomic))
    {
        let mission =
            "setvar(hold_heading, 20); @initial { goto(2); goto(3); stationkeep(5, k0 < 600); }";
        let log = Trial::on_cross(profile.name, mission)
            .scenario(WEATHER)
            .run();
        let turned = log
            .between(10.0 + 12.0 * profile.sluggishness, f64::MAX)
            .iter();
        let off = turned.map(|it| it.heading.turn_to(Bearing::from_degrees(20.0)).abs());
        let (worst, near) = (off.clone().fold(0.0, f64::max), share(off, |off| off < 0.1));
        assert!(
            log.arrivals() == "2 3" && worst < 0.25 && near > 0.97,
            "{}: {worst} {near}",
            profile.name
        );
    }
}

#[test]
fn halving_the_plants_step_moves_time_and_energy_by_under_one_per_cent() {
    // A sampling planner grows another tree from a start that is a millimetre off.
    for (vehicle, setting) in variants()
        .into_iter()
        .filter(|it| !it.1.contains("planner"))
    {
        let mission =
            format!("{setting} @initial {{ goto(1); goto(2); goto(3); goto(4); goto(0); }}");
        let mut trial = Trial::on_cross(vehicle, &mission).scenario(WEATHER);
        // A tack or a turn that falls a tick later changes one run by more than the step does.
        let mut totals = |halvings| {
            trial.scenario.start.halvings = halvings;
            let runs = (0..8).map(|seed| trial.clone().seed(seed).summary());
            runs.map(|it| Point::new(it.time, it.energy)).sum::<Point>()
        };
        let change = (totals(1) / totals(0) - 1.0) * 100.0;
        println!(
            "{vehicle} {setting}: time {:+.2} %, energy {:+.2} %",
            change.x, change.y
        );
        assert!(
            change != Point::ZERO && change.abs().max_element() < 1.0,
            "{vehicle} {setting}: {change}"
        );
    }
}
