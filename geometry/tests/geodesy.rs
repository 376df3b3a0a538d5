//! Projections and the flat frame, against GeographicLib.

use missionc_geometry::{Bearing, Frame, Point, Position, ProjectionCache, TrueNorth};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

#[test]
fn projections_agree_with_geographiclib() {
    // Start, metres, bearing, and the end that GeographicLib's Python package gives.
    let cases = [
        (41.15, -8.7, 80.0, 0.0, 41.150720352, -8.700000000),
        (41.15, -8.7, 1200.0, 250.0, 41.146303592, -8.713432357),
        (-0.0005, 179.9995, 500.0, 45.0, 0.002697429, -179.997323976),
        (78.2, 15.6, 25000.0, 90.0, 78.197906307, 16.694550697),
        (-33.9, 151.2, 1000000.0, 200.0, -42.299238085, 147.065767243),
    ];
    for (lat, lon, metres, bearing, end_lat, end_lon) in cases {
        let end = Position { lat, lon }.project(metres, Bearing::from_degrees(bearing));
        assert!((end.lat - end_lat).abs() < 2e-9, "{end}");
        assert!((end.lon - end_lon).abs() < 2e-9, "{end}");
    }
}

#[test]
fn true_north_leans_toward_the_origins_meridian() {
    let frame = Frame::new(Position {
        lat: 78.0,
        lon: 15.0,
    });
    let mut north = TrueNorth::default();
    north.move_to(&frame, Point::new(25_000.0, 0.0));
    // 25 km × tan(78°) over a radius of 6,399 km.
    let lean = north.bearing_in_frame(Bearing::default());
    assert!((lean.degrees() - (360.0 - 1.053)).abs() < 0.01);
    assert!(
        north
            .vector_in_frame(Point::Y)
            .abs_diff_eq(lean.unit(), 1e-9)
    );
    assert!(north.true_vector(lean.unit()).abs_diff_eq(Point::Y, 1e-9));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_frame_keeps_distance_and_bearing_anywhere(
        lat in -85.0..85.0,
        lon in prop_oneof![Just(179.999), Just(-180.0), -180.0..180.0],
        metres in 1.0..25_000.0,
        degrees in 0.0..360.0,
    ) {
        let (origin, bearing) = (Position { lat, lon }, Bearing::from_degrees(degrees));
        let (frame, there) = (Frame::new(origin), origin.project(metres, bearing));
        let point = frame.point(there);
        prop_assert!(point.distance(bearing.unit() * metres) < 1e-3 + metres * 3e-6);
        prop_assert!(frame.position(point).distance_to(there) < 1e-6);
        prop_assert!(frame.position(point).is_on_globe());
    }

    #[test]
    fn a_tracker_agrees_with_its_frame_and_remembers_nothing(
        lat in prop_oneof![Just(84.9), Just(-89.0), -85.0..85.0],
        lon in prop_oneof![Just(179.999), -180.0..180.0],
        east in -3000.0..3000.0,
    ) {
        let (frame, mut projection_cache) = (Frame::new(Position { lat, lon }), ProjectionCache::default());
        for step in 0..100 {
            let point = Point::new(east / 30.0, east) + Point::new(1.7, -0.9) * f64::from(step);
            let (exact, position) = (frame.position(point), projection_cache.position(&frame, point));
            prop_assert!(position.distance_to(exact) < 5e-4 && position.is_on_globe());
            prop_assert!(projection_cache.point(&frame, exact).distance(point) < 5e-4);
            prop_assert_eq!(position, ProjectionCache::default().position(&frame, point));
            prop_assert_eq!(projection_cache.point(&frame, exact), ProjectionCache::default().point(&frame, exact));
        }
    }
}
