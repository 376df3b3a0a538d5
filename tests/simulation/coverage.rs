//! A scan's coverage is that of the true track, and a scan that leaves much out is not complete.

use missionc_geometry::Point;
use missionc_runtime::OmissionKind::{self, Aborted, ScanIncomplete, ScanOutside};

use crate::harness::{Log, Trial, chart, share};

/// A survey of 120 m by 80 m, with the safe area's eastern edge at `east`.
pub fn survey(east: i32, lists: &str) -> String {
    let boundary = [(-60, -60), (east, -60), (east, 140), (-60, 140)];
    chart(&[(0, 0), (120, 0), (120, 80), (0, 80)], &boundary) + lists
}

/// By brute force, at every metre of the survey's safe water.
pub fn true_coverage(track: &[Point], east: i32, spacing: f64) -> f64 {
    let points =
        (0..east.min(120)).flat_map(|x| (0..80).map(move |y| Point::new(x.into(), y.into()) + 0.5));
    share(points, |point| {
        track
            .iter()
            .step_by(5)
            .any(|it| it.distance_squared(point) <= spacing * spacing / 4.0)
    })
}

fn kinds(log: &Log) -> Vec<OmissionKind> {
    log.summary
        .account
        .omissions
        .iter()
        .map(|it| it.kind)
        .collect()
}

#[test]
fn coverage_is_measured_on_the_true_track() {
    let whole = "@initial { scanarea(10, 0, 1, 2, 3); }";
    let computed = "@initial { setregister(g0, 10); scanarea(g0, 0, 1, 2, 3); }";
    let cut = "@when(late, k0 > 300) { abort(); } @initial { enablecond(late); scanarea(10, 0, 1, 2, 3); goto(0); }";
    for (east, lists, scenario, right) in [
        (180, whole, "", &[][..]),
        (180, computed, "[gps]\nsigma = 1", &[]),
        (180, cut, "", &[Aborted, ScanIncomplete]),
        (70, whole, "", &[ScanOutside]),
    ] {
        let log = Trial::new("lutra", &survey(east, lists))
            .scenario(scenario)
            .run();
        let (account, track) = (&log.summary.account, log.positions().collect::<Vec<_>>());
        let (found, truth) = (account.coverage.unwrap(), true_coverage(&track, east, 10.0));
        assert!((found - truth).abs() < 0.02, "{lists}: {found} for {truth}");
        assert_eq!(
            (&kinds(&log)[..], account.is_complete),
            (right, right.is_empty()),
            "{found}"
        );
    }
}
