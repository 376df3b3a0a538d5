//! Each kind of run that once left safe water or went flat.

use missionc_input::toml::Document;
use missionc_runtime::Cause;
use missionc_sim::Outcome;
use missionc_vehicles::{ControlLevel, profile_file};

use crate::harness::Trial;

const LEVELS: [ControlLevel; 2] = [ControlLevel::Actuators, ControlLevel::HeadingAndSpeed];
const RIVER: &str =
    "defabswpt(0, 41.15, -8.7); defindwpt(1, 0, 50km, 90); autosafearea(150); setvar(home, 0);";
const BOX: &str = "defabswpt(0, 41.15, -8.7); autosafearea(90);";
/// 4.5 m/s, and it does not run straight by itself.
const FAST: &[(&str, f64)] = &[
    ("m11", 40.0),
    ("m22", 60.0),
    ("m33", 9.0),
    ("d11", 48.0),
    ("d22", 110.0),
    ("d33", 24.0),
    ("thrust", 108.0),
    ("thruster_spacing", 0.55),
    ("thruster_power", 550.0),
    ("battery_capacity", 900.0),
];
const HEAVY: &[(&str, f64)] = &[
    ("m11", 260.0),
    ("m22", 330.0),
    ("m33", 190.0),
    ("d11", 70.0),
    ("d22", 380.0),
    ("d33", 220.0),
    ("thrust", 80.0),
    ("thruster_spacing", 1.3),
];

fn current(speed: f64, toward: u32) -> String {
    format!("[gps]\nsigma = 1.5\n[current]\nspeed = {speed}\ntoward = {toward}\n")
}

#[track_caller]
fn assert_gets_home(trial: Trial) {
    for level in LEVELS {
        let summary = trial.clone().at_level(level).summary();
        assert!(
            summary.outcome == Outcome::Battery && summary.arrivals == [0] && summary.battery > 1.0,
            "{summary:?}"
        );
    }
}

#[test]
fn the_way_home_is_not_sailed_at_the_speed_of_the_survey() {
    for (speed, scenario) in [(0.1, current(0.45, 90)), (0.55, current(0.5, 270))] {
        let source = format!("{RIVER} @initial {{ setvar(cruise_speed, {speed}); goto(1); }}");
        assert_gets_home(
            Trial::tuned("lutra", &[("battery_capacity", 40.0)], &source).scenario(&scenario),
        );
    }
}

#[test]
fn a_fast_hull_runs_straight_and_gets_home_up_a_river() {
    for level in LEVELS {
        let log = Trial::tuned("lutra", FAST, &format!("{RIVER} @initial {{ goto(1); }}"))
            .scenario("[start]\nheading = 20")
            .at_level(level)
            .lasting(120.0)
            .run();
        assert!(
            log.between(30.0, 120.0)
                .iter()
                .all(|it| (it.heading.degrees() - 90.0).abs() < 2.0),
            "{level:?}"
        );
        assert!(log.end().x > 0.93 * 4.5 * 120.0, "{level:?}");
    }
    assert_gets_home(
        Trial::tuned("lutra", FAST, &format!("{RIVER} @initial {{ goto(1); }}"))
            .scenario(&current(2.0, 90)),
    );
}

#[test]
fn a_rising_tide_is_allowed_for_by_its_trend_or_by_max_current() {
    let step = |minute: u32| {
        format!(
            "[[at]]\ntime = {}\ncurrent = {{ speed = {}, toward = 90 }}\n",
            60 * minute,
            0.75 * libm::sin(f64::from(minute) / 119.0)
        )
    };
    let tide: String = (0..370).step_by(2).map(step).collect();
    for setting in ["", "setvar(max_current, 0.75);"] {
        assert_gets_home(
            Trial::new(
                "lutra",
                &format!("{RIVER} {setting} @initial {{ goto(1); }}"),
            )
            .scenario(&tide),
        );
    }
}

#[test]
fn a_heavy_hull_that_is_steered_at_an_edge_turns_back_in_time() {
    for (hull, speed) in [
        (HEAVY, 1.4),
        (FAST, 3.0),
        (&[("m11", 120.0), ("m22", 120.0)], 0.0),
        (&[], 0.9),
    ] {
        for level in LEVELS {
            let trial = Trial::tuned(
                "lutra",
                hull,
                &format!("{BOX} @initial {{ steer(90, 9, k0 < 6min); hold(k0 < 10min); }}"),
            );
            let log = trial.scenario(&current(speed, 90)).at_level(level).run();
            assert!(
                log.summary.breaches == 0 && log.failsafes(Cause::Edge).len() > 1,
                "{hull:?} {level:?}: {:?}",
                log.summary
            );
        }
    }
}

#[test]
fn a_sailboat_keeps_room_for_a_failed_tack_by_a_lee_edge() {
    let weather = format!(
        "{}[wind]\nspeed = 4.3\nfrom = 260\ngust = 0.4\nshift = 5\n[start]\nheading = [0, 360]",
        current(0.5, 95)
    );
    for seed in 0..20 {
        let trial = Trial::new(
            "sailboat",
            &format!("{BOX} @initial {{ steer(85, 4, k0 < 10min); goto(0); }}"),
        );
        let summary = trial.scenario(&weather).seed(seed).summary();
        assert!(summary.is_ok(), "{summary:?}");
    }
}

#[test]
fn a_boat_with_a_turning_circle_does_not_pivot() {
    let hull = [HEAVY, &[("turning_radius", 7.0)]].concat();
    for level in LEVELS {
        let source = format!(
            "{}@initial {{ scanarea(5, 0, 1, 2); goto(0); }}",
            crate::harness::CROSS
        );
        let log = Trial::tuned("lutra", &hull, &source).at_level(level).run();
        let radius = |turn: &[missionc_sim::Sample]| {
            let steps = turn.windows(2).map(|it| {
                (
                    it[0].truth.position.distance(it[1].truth.position),
                    it[0].heading.turn_to(it[1].heading),
                )
            });
            let (metres, radians) = steps.fold((0.0, 0.0), |sum, it| (sum.0 + it.0, sum.1 + it.1));
            metres / radians.abs()
        };
        let tightest = log
            .track
            .chunks_exact(100)
            .map(radius)
            .fold(f64::INFINITY, f64::min);
        assert!(
            log.summary.is_ok() && log.arrivals() == "0" && tightest > 5.5,
            "{level:?}: {tightest}"
        );
    }
}

#[test]
fn a_profile_that_cannot_be_steered_is_refused_with_the_reason() {
    for (values, reason) in [
        ("thruster_spacing = 0.02\nd33 = 30", "to turn round"),
        (
            "m11 = 30\nm22 = 60\nm33 = 0.3\nd22 = 60\nthrust = 30",
            "swerve",
        ),
    ] {
        let problems = profile_file::read(&Document::new(&format!("base = 'lutra'\n{values}")))
            .err()
            .unwrap();
        assert!(
            problems[0].message.contains(reason),
            "{}",
            problems[0].message
        );
    }
}

#[test]
fn the_sun_is_counted_on_only_when_it_has_been_seen_to_pay() {
    let source = "defabswpt(0, 41.15, -8.7); defindwpt(1, 0, 400km, 90); autosafearea(50km); setvar(home, 0); @initial { goto(1); }";
    let under = |sky: &str| {
        Trial::new("sailboat", source)
            .scenario(sky)
            .lasting(150.0 * 3600.0)
            .summary()
    };
    assert_eq!(under("").arrivals, [1]);
    for sky in [
        "[sun]\nstrength = 0.05",
        "[[at]]\ntime = '10h'\nsun = { strength = 0 }",
    ] {
        let summary = under(sky);
        assert!(
            summary.arrivals == [0] && summary.battery > 1.0,
            "{sky}: {summary:?}"
        );
    }
}
