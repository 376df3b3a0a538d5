//! BIWAKO-8's shapes.

use missionc_sim::Sample;

use crate::harness::{Trial, share};

const CONDITION_IV: &str = include_str!("../../missions/papers/biwako8-4.toml");

fn shape(sample: &Sample) -> f64 {
    sample.truth.actuators.0[4]
}

#[test]
fn auto_folds_once_for_each_long_leg_and_is_open_at_its_end_and_on_station() {
    let mission = "@initial { goto(1); goto(2); gotorel(10, 0); goto(3); settimer(t0, 20min); stationkeep(3, t0 > 0); }";
    for seed in 0..10 {
        let log = Trial::on_cross("biwako8", mission)
            .scenario(CONDITION_IV)
            .seed(seed)
            .run();
        let folds = log
            .track
            .windows(2)
            .filter(|pair| shape(&pair[0]) == 0.0 && shape(&pair[1]) > 0.0);
        assert_eq!(folds.count(), 3, "seed {seed}");
        let arrivals = log
            .events
            .iter()
            .filter(|(_, event)| matches!(event, missionc_runtime::Event::Arrive(_)));
        assert!(
            arrivals
                .clone()
                .all(|&(time, _)| shape(&log.between(time, f64::MAX)[0]) == 0.0),
            "seed {seed}"
        );
        assert!(
            share(
                log.between(0.0, arrivals.map(|it| it.0).fold(0.0, f64::max)),
                |it| shape(it) == 1.0
            ) > 0.85
        );
    }
}

#[test]
fn changing_shape_takes_its_time_and_power_is_the_papers() {
    let log = Trial::on_cross("biwako8", "setvar(shape, travel); @initial { goto(2); }").run();
    assert!((shape(&log.track[5]) - 0.5).abs() < 1e-9 && shape(&log.track[11]) == 1.0);
    // Eq. 4 gives 18 W for each thruster at full speed: four when heading for the target, and two on a diagonal.
    for (heading, watts) in [(90, 72.0), (135, 36.0)] {
        let trial = Trial::on_cross("biwako8", "setvar(shape, keep); @initial { goto(2); }");
        let summary = trial
            .scenario(&format!("[start]\nheading = {heading}"))
            .lasting(50.0)
            .run()
            .summary;
        assert!(
            (summary.propulsion_energy / 50.0 - watts).abs() < 0.01,
            "{summary:?}"
        );
    }
}

#[test]
fn the_papers_controllers_close_a_small_circle_against_a_current_in_the_end() {
    for shape in ["keep", "travel"] {
        let trial = Trial::on_cross(
            "biwako8",
            &format!(
                "setvar(shape, {shape}); setvar(arrival_radius, 0.5); @initial {{ goto(2); }}"
            ),
        );
        assert_eq!(
            trial
                .scenario("[current]\nspeed = 0.3\ntoward = 270")
                .run()
                .arrivals(),
            "2",
            "{shape}"
        );
    }
}
