//! Safe areas, routes and scans on shapes whose answers can be worked on paper.

use std::task::Poll;

use missionc_geometry::polygon::{self, Defect};
use missionc_geometry::scan::{self, Layout};
use missionc_geometry::{Bearing, Point, Route, Router, SafeArea, Search, Segment};

fn points(pairs: &[(i32, i32)]) -> Vec<Point> {
    let point = |&(x, y): &(i32, i32)| Point::new(x.into(), y.into());
    pairs.iter().map(point).collect()
}

fn rectangle(left: i32, bottom: i32, right: i32, top: i32) -> Vec<Point> {
    points(&[(left, bottom), (left, top), (right, top), (right, bottom)])
}

fn u_shape() -> Vec<Point> {
    let outside = [(0, 300), (0, 0), (300, 0), (300, 300)];
    points(&[outside, [(200, 300), (200, 100), (100, 100), (100, 300)]].concat())
}

fn route(area: SafeArea, from: (f64, f64), to: (f64, f64)) -> Option<Route> {
    let router = Router::new(area, 10.0);
    let mut search = Search::new(from.into(), to.into());
    loop {
        if let Poll::Ready(route) = search.advance(&router, &mut 500) {
            return route;
        }
    }
}

#[test]
fn margins_are_signed_and_keep_outs_may_overlap() {
    let keep_outs = vec![rectangle(40, 40, 60, 60), rectangle(50, 50, 120, 70)];
    let area = SafeArea::new(Some(rectangle(0, 0, 100, 100)), keep_outs.clone());
    assert_eq!(area.margin(Point::new(10.0, 40.0)), 10.0);
    assert_eq!(area.margin(Point::new(-5.0, 50.0)), -5.0);
    for unsafe_point in [(55.0, 55.0), (45.0, 45.0), (110.0, 60.0)] {
        assert!(!area.contains(unsafe_point.into()));
        assert!(area.margin(area.nearest_safe(unsafe_point.into(), 5.0)) >= 5.0);
    }
    assert_eq!(
        SafeArea::new(None, keep_outs).margin(Point::new(0.0, 50.0)),
        40.0
    );
    assert_eq!(SafeArea::default().margin(Point::ZERO), f64::INFINITY);
}

#[test]
fn a_route_goes_round_a_notch_with_room_to_spare() {
    let area = SafeArea::new(Some(u_shape()), vec![]);
    let found = route(area.clone(), (50.0, 250.0), (250.0, 250.0)).unwrap();
    assert!(found.legs().all(|leg| area.is_clear(leg, 9.4)));
    // Two tangents of 157.8 m, two arcs of 13.1 m and the notch's 100 m.
    assert!(
        (441.0..446.0).contains(&found.length()),
        "{}",
        found.length()
    );
    assert_eq!(route(area, (50.0, 250.0), (50.0, 20.0)).unwrap().turns, 0);
}

#[test]
fn a_narrow_passage_lowers_the_clearance_and_a_wall_leaves_no_route() {
    let walled = |top| {
        SafeArea::new(
            Some(rectangle(0, 0, 300, 100)),
            vec![rectangle(140, -10, 160, top)],
        )
    };
    let through = |top| route(walled(top), (50.0, 50.0), (250.0, 50.0)).map(|r| r.clearance);
    assert_eq!(
        (through(70), through(85), through(110)),
        (Some(10.0), Some(6.0), None)
    );
}

#[test]
fn a_route_rounds_an_island_of_two_thousand_corners() {
    let shore = (0..2000).map(|step| Bearing::from_degrees(f64::from(step) * 0.18).unit() * 500.0);
    let area = SafeArea::new(None, vec![shore.collect()]);
    let found = route(area.clone(), (-600.0, 0.0), (600.0, 0.0)).unwrap();
    assert!(found.legs().all(|leg| area.is_clear(leg, 9.4)));
    assert!(found.length() < 1700.0);
}

#[test]
fn defects_are_found() {
    let bow_tie = points(&[(0, 0), (10, 10), (10, 0), (0, 10)]);
    assert_eq!(polygon::defect(&bow_tie), Some(Defect::Crossing(0, 2)));
    assert_eq!(
        polygon::defect(&points(&[(0, 0), (5, 5), (9, 9)])),
        Some(Defect::Degenerate)
    );
    assert_eq!(
        polygon::defect(&points(&[(0, 0), (9, 0), (9, 9), (0, 0)])),
        None
    );
    assert_eq!(polygon::defect(&u_shape()), None);
}

fn layout(spacing: f64, degrees: i32, spans_notches: bool) -> Layout {
    Layout {
        spacing,
        progress: Bearing::from_degrees(degrees.into()),
        overrun: 0.0,
        spans_notches,
        clearance: 5.0,
    }
}

#[test]
fn scan_lines_pass_within_half_a_spacing_of_everything() {
    let grid =
        (0..60).flat_map(|x| (0..60).map(move |y| Point::new(x.into(), y.into()) * 5.0 + 2.0));
    let inside: Vec<_> = grid
        .filter(|&point| polygon::contains(&u_shape(), point))
        .collect();
    for degrees in (0..360).step_by(15) {
        let layout = layout(20.0, degrees, degrees % 2 == 0);
        let lines = scan::lines(&u_shape(), &layout, &SafeArea::default(), Point::ZERO).unwrap();
        let is_near = |point: Point| lines.iter().any(|line| line.distance_to(point) < 10.2);
        assert!(inside.iter().all(|&point| is_near(point)), "at {degrees}");
    }
}

#[test]
fn a_scan_finishes_one_arm_before_the_other_and_avoids_keep_outs() {
    let area = SafeArea::new(None, vec![rectangle(140, 40, 160, 60)]);
    let lines = scan::lines(&u_shape(), &layout(20.0, 0, false), &area, Point::ZERO).unwrap();
    assert!(lines.iter().all(|&line| area.is_clear(line, 4.9)));
    let in_arms = lines.iter().filter(|line| line.from.y > 100.0);
    let mut arms: Vec<_> = in_arms.map(|line: &Segment| line.from.x < 150.0).collect();
    arms.dedup();
    assert_eq!(arms.len(), 2);
}

#[test]
fn scans_are_limited() {
    let count = |spacing| {
        let (square, layout) = (rectangle(0, 0, 10_000, 10_000), layout(spacing, 0, false));
        scan::lines(&square, &layout, &SafeArea::default(), Point::ZERO).map(|lines| lines.len())
    };
    assert_eq!(count(1.0), Ok(scan::MOST_ROWS));
    for spacing in [0.999, 0.0, -1.0, f64::NAN] {
        assert_eq!(count(spacing), Err(scan::TooManyLines));
    }
}

#[test]
fn a_lookout_sees_just_what_the_area_does() {
    let ragged = |corners: u32, radius: f64| {
        let corner = |index| {
            let bearing = missionc_geometry::Bearing::from_degrees(
                360.0 * f64::from(index) / f64::from(corners),
            );
            bearing.unit() * radius * (1.0 + 0.2 * f64::from(index % 3))
        };
        (0..corners).map(corner).collect::<Vec<_>>()
    };
    let areas =
        [4, 300].map(|corners| SafeArea::new(Some(ragged(corners, 100.0)), vec![ragged(5, 20.0)]));
    for area in areas.iter().chain([&SafeArea::default()]) {
        let mut edge_cache = missionc_geometry::NearestEdgeCache::default();
        // Through the keep-out and over the boundary, and along the axis, where edges tie.
        let spiral = (0..4000).map(|step| {
            missionc_geometry::Bearing::from_degrees(f64::from(step) / 4.0).unit() * f64::from(step)
                / 25.0
        });
        for point in spiral.chain((0..600).map(|step| Point::Y * f64::from(step) / 4.0)) {
            assert!(edge_cache.assured_margin(point) <= area.margin(point) + 1e-9);
            assert_eq!(
                edge_cache.nearest_edge(area, point),
                area.nearest_edge(point),
                "{point}"
            );
        }
    }
}
