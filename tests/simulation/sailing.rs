//! How the two vehicles get from one point to another. With `--nocapture` these print their figures.

use missionc_geometry::{Bearing, Point, Segment};
use missionc_runtime::Event;
use missionc_sim::Outcome;
use missionc_vehicles::{SailTurn, vehicle_names};

use crate::harness::{Trial, off_the_wind, share, wind};

fn leg(vehicle: &str, metres: i32, bearing: i32, settings: &str) -> Trial {
    let source = format!(
        "defabswpt(0, 41.15, -8.7); defindwpt(1, 0, {metres}, {bearing}); {settings} @initial{{ goto(1); }}"
    );
    Trial::new(vehicle, &source)
}

#[test]
fn a_beat_stays_in_its_corridor_from_every_direction() {
    let mut worst = f64::MIN;
    for (from, corridor) in (0..360)
        .step_by(15)
        .flat_map(|from| [20, 50, 100].map(|width| (from, width)))
    {
        let log = leg(
            "sailboat",
            400,
            from,
            &format!("setvar(corridor, {corridor});"),
        )
        .scenario(&wind(5.0, from))
        .run();
        let line = Segment::new(Point::ZERO, log.plan.waypoint(1));
        let furthest = log
            .positions()
            .map(|at| line.cross_track(at).abs())
            .fold(0.0, f64::max);
        worst = worst.max(furthest - f64::from(corridor) / 2.0);
        assert_eq!(log.arrivals(), "1");
        assert!(furthest > f64::from(corridor) / 4.0, "the corridor is used");
        assert!(
            log.times(Event::Turn(SailTurn::Tack)).len() >= 3 && log.summary.time < 700.0,
            "{from} {corridor}"
        );
    }
    println!("400 m beat: at most {worst:.1} m outside its corridor");
    assert!(worst < 10.0);
}

#[test]
fn the_beating_angle_is_kept() {
    let log = leg(
        "sailboat",
        400,
        0,
        "setvar(beating_angle, 65); setvar(corridor, 200);",
    )
    .run();
    assert!(share(&log.track, |sample| off_the_wind(sample, 0) > 60.0) > 0.9);
}

#[test]
fn the_sheet_follows_the_point_of_sail() {
    let boom = |bearing| {
        leg("sailboat", 200, bearing, "").run().between(60.0, 61.0)[0]
            .truth
            .boom
    };
    let [close_hauled, reaching, running] = [55, 100, 175].map(boom);
    assert!(close_hauled < 20.0 && (35.0..60.0).contains(&reaching) && running > 85.0);
}

#[test]
fn the_sailboat_gybes_round_a_leeward_mark() {
    let log = Trial::on_cross(
        "sailboat",
        "@initial{ gotorel(100, 130); gotorel(100, 230); }",
    )
    .run();
    assert_eq!(log.times(Event::Turn(SailTurn::Gybe)).len(), 1);
    assert!(log.times(Event::Turn(SailTurn::Tack)).is_empty());
}

#[test]
fn the_sailboat_gets_out_of_irons_in_any_wind() {
    for (speed, heading) in [1.5, 3.0, 5.0, 10.0, 14.0]
        .into_iter()
        .flat_map(|speed| [0, 5, 340].map(|heading| (speed, heading)))
    {
        let log = leg("sailboat", 100, 0, "")
            .scenario(&format!("{}[start]\nheading = {heading}", wind(speed, 0)))
            .run();
        assert_eq!(log.arrivals(), "1", "{speed} m/s, heading {heading}");
        assert!(
            log.positions().all(|at| at.y > -25.0),
            "{speed} m/s, heading {heading}"
        );
    }
}

/// Over the ground the boat goes ahead, while through the water it goes astern.
#[test]
fn the_sailboat_gets_out_of_irons_when_a_current_carries_it_to_windward() {
    for (speed, current) in [(1.5, 0.2), (2.0, 0.25), (2.5, 0.3), (4.0, 0.5), (4.0, 0.65)] {
        for heading in [0, 10, 340] {
            let scenario = format!(
                "{}[current]\nspeed = {current}\ntoward = 0\n[start]\nheading = {heading}",
                wind(speed, 0)
            );
            let log = leg("sailboat", 100, 180, "")
                .scenario(&scenario)
                .lasting(900.0)
                .run();
            assert_eq!(log.arrivals(), "1", "{scenario}");
            assert!(log.positions().all(|at| at.y < 25.0), "{scenario}");
        }
    }
}

#[test]
fn the_lutra_crabs_across_a_current() {
    let log = leg("lutra", 200, 90, "")
        .scenario("[current]\nspeed = 0.8\ntoward = 0")
        .run();
    assert!(
        log.between(25.0, f64::MAX)
            .iter()
            .all(|sample| sample.truth.position.y.abs() < 0.5)
    );
    // The triangle of velocities: asin(0.8 / 1.35) is 36° into the current.
    assert!((log.between(100.0, 101.0)[0].heading.degrees() - 126.0).abs() < 2.0);
}

/// Field failures: orbiting a waypoint, and sailing on after just missing it.
#[test]
fn a_small_circle_in_a_cross_current_is_reached_without_orbiting() {
    for (vehicle, radius, limit) in [("lutra", 0.25, 45.0), ("sailboat", 2.0, 120.0)] {
        for (metres, bearing) in [3, 6, 25]
            .into_iter()
            .flat_map(|metres| (0..360).step_by(30).map(move |bearing| (metres, bearing)))
        {
            let trial = leg(
                vehicle,
                metres,
                bearing,
                &format!("setvar(arrival_radius, {radius});"),
            );
            let log = trial
                .scenario("[current]\nspeed = 0.3\ntoward = 80")
                .lasting(limit)
                .run();
            assert_eq!(log.arrivals(), "1", "{vehicle}: {metres} m at {bearing}");
            assert!(log.end().distance(log.plan.waypoint(1)) < radius + 0.25);
        }
    }
}

/// Field failure: a point counted as reached from far abeam.
#[test]
fn passing_a_waypoint_abeam_is_no_arrival() {
    let source = "defabswpt(0, 41.15, -8.7); defindwpt(1, 0, 300, 90); @initial{ goto(1); } @1{ inccounter(c0); }";
    let log = Trial::new("lutra", source)
        .scenario("[current]\nspeed = 3\ntoward = 45")
        .lasting(900.0)
        .run();
    assert!(log.end().x > 300.0 && log.end().y > 500.0, "{}", log.end());
    assert_eq!(
        (log.summary.outcome, log.register("c0")),
        (Outcome::TimeLimit, 0)
    );
}

/// Worked on paper: 22.2 N against 16.3 kg/s and a little air gives 1.36 m/s.
#[test]
fn the_lutras_totals_match_a_course_worked_on_paper() {
    let summary = leg("lutra", 1002, 90, "").run().summary;
    assert!((summary.distance - 1000.0).abs() < 0.5);
    assert!((summary.time - 1000.0 / 1.36).abs() < 3.0);
    assert!((summary.propulsion_energy / 22_220.0 - 1.0).abs() < 0.01);
    assert!((summary.energy / (65.0 * summary.time) - 1.0).abs() < 0.01);
}

#[test]
fn cruise_speed_is_over_ground_and_economy_saves_energy() {
    let run = |speed: &str| {
        leg("lutra", 402, 90, &format!("setvar(cruise_speed, {speed});"))
            .scenario("[current]\nspeed = 0.3\ntoward = 270")
            .run()
            .summary
    };
    assert!((run("0.5").time - 800.0).abs() < 10.0);
    assert!(run("economy").energy < run("max").energy.min(run("0.2").energy));
}

#[test]
fn steer_makes_good_a_course() {
    for vehicle in vehicle_names() {
        let trial = Trial::new(
            vehicle,
            "defabswpt(0, 41.15, -8.7); @initial{ steer(110, 0.8, k0 < 200); }",
        );
        let log = trial.scenario("[current]\nspeed = 0.2\ntoward = 200").run();
        let made_good = (log.at(200.0) - log.at(100.0)) / 100.0;
        assert!(
            made_good.distance(Bearing::from_degrees(110.0).unit() * 0.8) < 0.05,
            "{vehicle}: {made_good}"
        );
    }
}
