//! Area scans.

use missionc_geometry::{Point, polygon};
use missionc_runtime::Event;
use missionc_sim::Outcome;
use missionc_vehicles::{SailTurn, vehicle_names};

use crate::harness::{
    Log, Trial, codes, define, off_the_wind, points, share, wind, wind_directions,
};

const U_SHAPE: &[(i32, i32)] = &[
    (60, 0),
    (210, 0),
    (210, 120),
    (160, 120),
    (160, 50),
    (110, 50),
    (110, 120),
    (60, 120),
];
const L_SHAPE: &[(i32, i32)] = &[
    (60, 0),
    (180, 0),
    (180, 40),
    (100, 40),
    (100, 110),
    (60, 110),
];

/// A mission that starts at (0, 0), with the corners as waypoints from 1.
fn mission(shape: &[(i32, i32)], spacing: f64, rest: &str) -> String {
    let ids: Vec<_> = (1..=shape.len()).map(|id| id.to_string()).collect();
    let waypoints = define("defabswpt", 0, &points(&[&[(0, 0)], shape].concat()));
    format!(
        "{waypoints} proc scan {{ scanarea({spacing}, {}); }} {rest}",
        ids.join(", ")
    )
}

/// The share of the shape that the track passes within `reach` of.
fn coverage(log: &Log, shape: &[(i32, i32)], reach: f64) -> f64 {
    let (corners, mut track) = (
        points(shape),
        log.positions().step_by(3).collect::<Vec<_>>(),
    );
    track.sort_by(|a, b| a.x.total_cmp(&b.x));
    let grid =
        (20..70).flat_map(|x| (0..40).map(move |y| Point::new(x.into(), y.into()) * 3.0 + 1.3));
    let inside = grid.filter(|&point| polygon::contains(&corners, point));
    share(inside, |point| {
        let first = track.partition_point(|at| at.x < point.x - reach);
        let mut abreast = track[first..]
            .iter()
            .take_while(|at| at.x <= point.x + reach);
        abreast.any(|at| at.distance_squared(point) <= reach * reach)
    })
}

#[test]
fn concave_areas_are_covered_in_wind_from_every_direction() {
    let (mut least_covered, mut least_reaching) = (vec![1.0_f64; vehicle_names().len()], 1.0_f64);
    for (shape, spacing) in [(U_SHAPE, 15.0), (L_SHAPE, 8.0)] {
        let (source, corners) = (
            mission(shape, spacing, "autosafearea(100); @initial{ scan(); }"),
            points(shape),
        );
        for (from, index) in (0..vehicle_names().len()).flat_map(|index| {
            wind_directions(vehicle_names()[index]).map(move |from| (from, index))
        }) {
            let log = Trial::new(vehicle_names()[index], &source)
                .scenario(&wind(5.0, from))
                .run();
            assert_eq!(
                (log.summary.outcome, log.arrivals().as_str()),
                (Outcome::Finished, "")
            );
            least_covered[index] =
                least_covered[index].min(coverage(&log, shape, spacing * 2.0 / 3.0));
            if vehicle_names()[index] == "sailboat" {
                let over_it = log
                    .track
                    .iter()
                    .step_by(5)
                    .filter(|sample| polygon::contains(&corners, sample.truth.position));
                least_reaching = least_reaching.min(share(over_it, |sample| {
                    (70.0..110.0).contains(&off_the_wind(sample, from))
                }));
            }
        }
    }
    let names = vehicle_names();
    println!(
        "scans: least covered {least_covered:.3?} on {names:?}, least time reaching {least_reaching:.3}"
    );
    assert!(least_covered.iter().all(|&covered| covered >= 0.98) && least_reaching >= 0.8);
}

#[test]
fn the_sailboat_works_downwind_and_gybes_outside_the_area() {
    let log = Trial::new("sailboat", &mission(L_SHAPE, 10.0, "@initial{ scan(); }")).run();
    let corners = points(L_SHAPE);
    let over_it: Vec<_> = log
        .positions()
        .filter(|&at| polygon::contains(&corners, at))
        .collect();
    assert!(over_it[0].y > 100.0 && over_it[over_it.len() - 1].y < 10.0);
    let gybes = log.times(Event::Turn(SailTurn::Gybe));
    assert!(
        gybes.len() >= 10
            && gybes
                .iter()
                .all(|&time| !polygon::contains(&corners, log.at(time)))
    );
}

#[test]
fn the_lutra_scans_the_long_way_unless_told_otherwise() {
    let strip = &[(60, 0), (200, 0), (200, 40), (60, 40)];
    let along = |settings: &str, axis: Point| {
        let log = Trial::new(
            "lutra",
            &mission(strip, 10.0, &format!("{settings} @initial{{ scan(); }}")),
        )
        .run();
        share(log.between(60.0, f64::MAX), |sample| {
            sample.heading.unit().dot(axis).abs() > 0.95
        })
    };
    assert!(along("", Point::X) > 0.8);
    assert!(along("setvar(scan_angle, 0);", Point::Y) > 0.6);
}

/// Field failure: survey lines that cut through the notch of a concave area.
#[test]
fn lines_links_and_turns_stay_in_a_safe_area_that_hugs_the_scan() {
    let hugging_u = [
        (-30, -20),
        (230, -20),
        (230, 140),
        (140, 140),
        (140, 70),
        (130, 70),
        (130, 140),
        (40, 140),
        (40, 30),
        (-30, 30),
    ];
    let hugging_l = [
        (-30, -20),
        (200, -20),
        (200, 60),
        (120, 60),
        (120, 130),
        (40, 130),
        (40, 30),
        (-30, 30),
    ];
    for (shape, boundary) in [(U_SHAPE, &hugging_u[..]), (L_SHAPE, &hugging_l[..])] {
        let source = mission(
            shape,
            12.0,
            &(define("defabssa", 0, &points(boundary)) + "@initial{ scan(); }"),
        );
        for (vehicle, from) in vehicle_names()
            .into_iter()
            .flat_map(|vehicle| wind_directions(vehicle).map(move |from| (vehicle, from)))
        {
            let log = Trial::new(vehicle, &source)
                .scenario(&wind(5.0, from))
                .run();
            assert!(
                log.summary.is_ok() && log.summary.outcome == Outcome::Finished,
                "{vehicle}, wind from {from}"
            );
            assert!(
                coverage(&log, shape, 8.0) > 0.98,
                "{vehicle}, wind from {from}"
            );
        }
    }
    let bow_tie = mission(
        &[(60, 0), (100, 40), (100, 0), (60, 40)],
        10.0,
        "@initial{ scan(); }",
    );
    assert!(codes(&bow_tie, "lutra").contains(&"E031"));
}

#[test]
fn an_interrupted_scan_resumes_at_the_line_that_it_had_reached() {
    for vehicle in vehicle_names() {
        let run = |at: u32| {
            let rest =
                format!("@when(1, k0 > {at}){{ goto(0); }} @initial{{ enablecond(1); scan(); }}");
            Trial::new(vehicle, &mission(U_SHAPE, 10.0, &rest)).run()
        };
        let straight = run(100_000);
        let interrupted = run(700.min(straight.summary.time as u32 * 2 / 3));
        assert_eq!(interrupted.arrivals(), "0");
        assert!(coverage(&interrupted, U_SHAPE, 6.7) > 0.98, "{vehicle}");
        // There and back is under 700 m with any beating; starting over would add 1,000 m more.
        assert!(
            interrupted.summary.distance < straight.summary.distance + 700.0,
            "{vehicle}"
        );
    }
}
