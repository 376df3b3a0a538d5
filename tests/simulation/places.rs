//! Missions anywhere on the globe.

use missionc_geometry::{Bearing, Position};
use missionc_sim::Outcome;
use missionc_vehicles::vehicle_names;

use crate::harness::{Log, Trial};

fn tour(vehicle: &str, origin: &str) -> Log {
    let source = format!(
        "defabswpt(0, {origin}); defindwpt(1, 0, 150, 70); defindwpt(2, 0, 120, 200); defindwpt(3, 0, 90, 320);
         autosafearea(60); @initial{{ goto(1); gotorel(80, 250); goto(2); scanarea(20, 1, 2, 3); goto(0); }}"
    );
    Trial::new(vehicle, &source).run()
}

/// Field failure: a track lost on crossing 180°.
#[test]
fn a_mission_sails_the_same_across_the_antimeridian_the_equator_and_in_the_arctic() {
    for vehicle in vehicle_names() {
        let home = tour(vehicle, "41.15, -8.7");
        for origin in [
            "41.15, 179.9999",
            "-16.5, -180",
            "0.0003, -0.0002",
            "78.2, 15.6",
            "-78.2, 179.999",
        ] {
            let away = tour(vehicle, origin);
            let (a, b) = (&home.summary, &away.summary);
            assert_eq!(
                (b.outcome, away.arrivals()),
                (Outcome::Finished, home.arrivals())
            );
            assert!(
                (a.time / b.time - 1.0).abs() < 0.005
                    && (a.distance / b.distance - 1.0).abs() < 0.005,
                "{vehicle} at {origin}: {a:?} {b:?}"
            );
            assert!((a.least_margin.unwrap() - b.least_margin.unwrap()).abs() < 0.5);
            let mut steps = away.track.windows(2).step_by(7);
            assert!(steps.all(|pair| pair[1].position.is_on_globe()
                && pair[0].position.distance_to(pair[1].position) < 0.35));
        }
    }
}

#[test]
fn a_leg_of_25_km_ends_where_the_geodesic_does() {
    for (vehicle, lat) in vehicle_names()
        .into_iter()
        .flat_map(|vehicle| [(vehicle, 0.1), (vehicle, 78.0)])
    {
        let cruise = if vehicle != "sailboat" {
            "setvar(cruise_speed, economy);"
        } else {
            ""
        };
        let source = format!(
            "defabswpt(0, {lat}, 179.9); defindwpt(1, 0, 25km, 100); autosafearea(200); {cruise} @initial{{ goto(1); }}"
        );
        let trial = Trial::tuned(vehicle, &[("battery_capacity", 500.0)], &source);
        let (scale, log) = (
            trial.scale.0,
            trial.scenario("[current]\nspeed = 0.3\ntoward = 100").run(),
        );
        let expected =
            Position { lat, lon: 179.9 }.project(25_000.0 * scale, Bearing::from_degrees(100.0));
        assert!(
            log.summary.is_ok()
                && log.track[log.track.len() - 1]
                    .position
                    .distance_to(expected)
                    < 5.1 * scale
        );
        assert!(
            (log.summary.distance - 25_000.0).abs() < 10.0,
            "{vehicle}: {}",
            log.summary.distance
        );
    }
}

#[test]
fn bearings_stay_true_far_from_the_first_waypoint() {
    // Here true north is a degree off the frame's, which would put the end 17 m north or south.
    let source = "defabswpt(0, 78, 15); defabswpt(1, 78, 16.1); @initial{ steer(90, 1, k0 < 1000); setregister(g0, wind_from); }";
    let log = Trial::new("lutra", source)
        .scenario("[start]\nwaypoint = 1\n[wind]\nspeed = 2\nfrom = 90")
        .run();
    assert!((log.track[log.track.len() - 1].position.lat - 78.0).abs() < 2e-5);
    assert_eq!(log.register("g0"), 90);
}

/// Field failures: a sign lost near Greenwich, and digits lost to 32-bit floats.
#[test]
fn signs_and_seven_decimals_survive_from_source_to_registers() {
    let cases = [
        ("-0°30', -0.0000001", (-5_000_000, -1)),
        ("0°00'30\"S, 0°30'W", (-83_333, -5_000_000)),
        ("-89.1234567, 179.9999999", (-891_234_567, 1_799_999_999)),
    ];
    for (typed, expected) in cases {
        let log = Trial::new(
            "lutra",
            &format!(
                "defabswpt(0, {typed}); @initial{{ setregister(g0, lat); setregister(g1, lon); }}"
            ),
        )
        .run();
        assert_eq!((log.register("g0"), log.register("g1")), expected);
    }
}
