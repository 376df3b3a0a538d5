//! Keeping station, drifting, and what the vehicle does between actions.

use missionc_geometry::Point;
use missionc_runtime::{Cause, Event};
use missionc_sim::Outcome;
use missionc_vehicles::{Actuators, SailTurn, vehicle_names};

use crate::harness::{CROSS, Trial, codes, off_the_wind, share, wind, wind_directions};

const CURRENT: &str = "[current]\nspeed = 0.2\ntoward = 90\n";

#[test]
fn stationkeep_stays_in_its_circle_in_wind_from_every_direction() {
    for vehicle in vehicle_names() {
        let trial = Trial::on_cross(vehicle, "@initial{ stationkeep(25, k0 < 1h); }");
        let inside = |from| {
            share(
                trial.clone().scenario(&wind(5.0, from)).run().positions(),
                |at| at.length() <= 25.0,
            )
        };
        let worst = wind_directions(vehicle).map(inside).fold(1.0, f64::min);
        println!(
            "stationkeep(25) on the {vehicle}: inside for at least {:.1} % of an hour",
            worst * 100.0
        );
        assert!(worst >= 0.95);
    }
}

#[test]
fn the_sailboat_keeps_station_by_reaching_and_gybing() {
    let log = Trial::on_cross("sailboat", "@initial{ stationkeep(50, k0 < 30min); }").run();
    let (west, east) =
        missionc_geometry::polygon::extent(&log.positions().collect::<Vec<_>>(), Point::X);
    assert!(
        (east - west - 80.0).abs() < 5.0,
        "two points 1.6 R apart: {west} to {east}"
    );
    assert!(log.times(Event::Turn(SailTurn::Gybe)).len() > 30);
    assert!(log.times(Event::Turn(SailTurn::Tack)).is_empty());
}

#[test]
fn each_vehicle_keeps_the_least_radius_that_the_compiler_accepts() {
    for (vehicle, speed) in vehicle_names()
        .into_iter()
        .flat_map(|vehicle| [3.0, 5.0, 10.0].map(|speed| (vehicle, speed)))
    {
        let profile = missionc_vehicles::vehicle_named(vehicle).unwrap().profile();
        let radius = profile.least_station_radius / crate::scale::Scale::of(profile).0;
        let trial = Trial::on_cross(
            vehicle,
            &format!("@initial{{ stationkeep({radius}, k0 < 30min); }}"),
        );
        let inside = share(
            trial
                .scenario(&(wind(speed, 20) + CURRENT))
                .run()
                .positions(),
            |at| at.length() <= radius,
        );
        assert!(inside > 0.9, "{vehicle} in {speed} m/s: {inside}");
    }
}

/// Field failure: motoring in circles round a tiny radius.
#[test]
fn a_tiny_station_is_diagnosed_and_wastes_little() {
    let source = format!("{CROSS}@initial{{ stationkeep(0.5, k0 < 1h); }}");
    assert!(codes(&source, "lutra").contains(&"W031"));
    let log = Trial::new("lutra", &source)
        .scenario("[gps]\nsigma = 1.5")
        .run();
    let is_driving = |sample: &missionc_sim::Sample| sample.truth.actuators != Actuators::NEUTRAL;
    let starts = log
        .track
        .windows(2)
        .filter(|pair| !is_driving(&pair[0]) && is_driving(&pair[1]))
        .count();
    // Lying still for an hour takes 18 kJ, and full thrust 234 kJ.
    assert!(
        starts < 60 && log.summary.energy < 36_000.0,
        "{starts} starts, {} J",
        log.summary.energy
    );
    assert!(log.positions().all(|at| at.length() < 5.0));
}

/// Field failure: a loitering sailboat that ends up head to wind.
#[test]
fn a_station_is_laid_again_as_the_wind_veers_for_twelve_hours() {
    let veer: String = (1..=36)
        .map(|step| {
            format!(
                "[[at]]\ntime = {}\nwind = {{ from = {} }}\n",
                step * 1200 - 600,
                step * 5
            )
        })
        .collect();
    let log = Trial::on_cross("sailboat", "@initial{ stationkeep(25, k0 < 12h); }")
        .scenario(&veer)
        .run();
    assert!(share(log.positions(), |at| at.length() <= 25.0) > 0.99);
    assert!(
        log.between(30.0, f64::MAX)
            .iter()
            .all(|sample| sample.truth.velocity.length() > 0.5)
    );
    assert!(
        share(log.between(42_700.0, f64::MAX), |sample| (60.0..120.0)
            .contains(&off_the_wind(sample, 180)))
            > 0.6
    );
}

/// Field failure: expecting `hold` to keep position.
#[test]
fn an_endless_hold_is_warned_of_drifts_and_is_still_supervised() {
    let source = format!("{CROSS}@initial{{ hold(true); }}");
    for vehicle in vehicle_names() {
        assert!(codes(&source, vehicle).contains(&"W056"));
        assert_eq!(
            Trial::new(vehicle, &source).run().summary.outcome,
            Outcome::Parked
        );
        let log = Trial::new(vehicle, &source)
            .enduring()
            .scenario(CURRENT)
            .lasting(4.0 * 3600.0)
            .run();
        assert!(log.at(500.0).length() > 60.0, "{vehicle}");
        assert!(
            log.summary.is_ok() && log.failsafes(Cause::Edge).len() > 1,
            "{vehicle}"
        );
        assert!(
            share(&log.track, |sample| sample.truth.actuators
                == Actuators::NEUTRAL)
                > 0.5,
            "control is handed back"
        );
    }
}

#[test]
fn between_actions_the_vehicle_keeps_station_unless_it_was_in_hold() {
    for vehicle in vehicle_names() {
        let end = |actions: &str| {
            Trial::on_cross(vehicle, actions)
                .scenario(CURRENT)
                .lingering(300.0)
                .run()
                .end()
        };
        assert!(
            end("@initial{ goto(4); wait(300); }").distance(Point::X * -100.0) < 16.0,
            "{vehicle}"
        );
        assert!(
            end("@initial{ external(\"x\", 1); }").length() < 16.0,
            "{vehicle}"
        );
        assert!(
            end("@initial{ hold(k0 < 5); wait(10); }").length() > 30.0,
            "{vehicle}"
        );
        // An abandoned target is not sailed on to.
        assert!(
            end("@initial{ whilegoto(k0 < 20, 2); }").x < 60.0,
            "{vehicle}"
        );
    }
}

#[test]
fn an_interrupted_goto_steers_on_and_waits_at_its_target() {
    for vehicle in vehicle_names() {
        let log = Trial::on_cross(
            vehicle,
            "@when(1, k0 > 5){ wait(400); } @initial{ enablecond(1); goto(2); }",
        )
        .run();
        assert!(
            log.between(120.0, 400.0).iter().all(|sample| sample
                .truth
                .position
                .distance(Point::X * 100.0)
                < 17.0)
        );
        assert!(
            (406.0..440.0).contains(&log.times(Event::Arrive(2))[0]),
            "{vehicle}"
        );
        assert!(log.failsafes(Cause::Stall).is_empty());
    }
}

/// Field failure: setting off for 0, 0.
#[test]
fn follow_keeps_station_until_its_registers_are_written_and_then_tracks_them() {
    let moves = "[[at]]\ntime = 200\nregisters = { g0 = 411509000, g1 = -87000000 }\n\
                 [[at]]\ntime = 500\nregisters = { g1 = -86990000 }";
    for vehicle in vehicle_names() {
        let log = Trial::on_cross(vehicle, "@initial{ follow(g0, g1, k0 < 800); }")
            .scenario(moves)
            .run();
        assert!(
            log.between(0.0, 200.0)
                .iter()
                .all(|sample| sample.truth.position.length() < 15.0)
        );
        assert!(
            log.at(500.0).distance(Point::new(0.0, 100.0)) < 15.0,
            "{vehicle}"
        );
        assert!(
            log.end().distance(Point::new(84.0, 100.0)) < 15.0,
            "{vehicle}"
        );
    }
}
