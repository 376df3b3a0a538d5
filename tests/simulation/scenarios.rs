//! The simulated world does what a scenario says.

use missionc_geometry::Point;
use missionc_sim::Outcome;

use crate::harness::{Trial, wind};

fn adrift(seconds: f64) -> Trial {
    Trial::new(
        "lutra",
        "defabswpt(0, 41.15, -8.7); @initial{ hold(true); }",
    )
    .lasting(seconds)
}

#[test]
fn the_current_goes_toward_and_the_wind_comes_from() {
    let carried = adrift(100.0)
        .scenario("[current]\nspeed = \"1kn\"\ntoward = 90")
        .run()
        .end();
    assert!(carried.distance(Point::X * 51.0) < 0.5, "{carried}");
    assert!(adrift(100.0).scenario(&wind(5.0, 0)).run().end().y < -10.0);
}

#[test]
fn timed_changes_apply_in_order_of_time() {
    let changes = "[[at]]\ntime = 200\ncurrent = { toward = 0 }\n[[at]]\ntime = \"100s\"\ncurrent = { speed = 0.5, toward = 90 }";
    let log = adrift(300.0).scenario(changes).run();
    assert!(log.at(100.0).length() < 1e-6);
    assert!(
        log.at(200.0).distance(Point::X * 50.0) < 2.0
            && log.end().distance(Point::splat(50.0)) < 2.0
    );
}

#[test]
fn a_random_current_is_drawn_anew_within_its_bound() {
    let log = adrift(3000.0)
        .scenario("[current]\nrandom = { max = 0.2, every = 100 }")
        .run();
    let drifts: Vec<_> = log
        .track
        .iter()
        .skip(900)
        .step_by(1000)
        .map(|sample| sample.truth.velocity)
        .collect();
    assert!(drifts.iter().all(|drift| drift.abs().max_element() <= 0.2));
    assert!(drifts.iter().any(|drift| drift.x > 0.1) && drifts.iter().any(|drift| drift.x < -0.1));
}

#[test]
fn gusts_and_gps_noise_have_the_spread_asked_for() {
    // The mission sums squares itself, so the figures are those that a mission would see.
    let lists = "@initial{ repeat(3000) { wait(5);
        setregister(g0, (lat - 411500000)); setcounter(c0, c0 + g0 * g0 / 100);
        setregister(g0, (wind_speed - 6m/s) / 0.01m/s); setcounter(c1, c1 + g0 * g0 / 100); } }";
    let spread = |scenario: &str, counter| {
        (f64::from(
            Trial::on_cross("lutra", lists)
                .scenario(scenario)
                .run()
                .register(counter),
        ) / 30.0)
            .sqrt()
    };
    // 1e-7 degrees of latitude is 11.1 mm. Keeping station on noisy fixes adds a little.
    assert!((1.4..1.9).contains(&(spread("[gps]\nsigma = 1.5", "c0") * 0.0111)));
    assert!((90.0..110.0).contains(&spread("[wind]\nspeed = 6\ngust = 1", "c1")));
}

#[test]
fn ranges_are_drawn_for_each_seed_and_noise_leaves_the_weather_alone() {
    let scenario = "[start]\nheading = [10, 20]\n[wind]\nspeed = [3, 8]\ngust = 1\nshift = 10\n";
    let run = |seed, extra: &str| {
        adrift(60.0)
            .seed(seed)
            .scenario(&format!("{scenario}{extra}"))
            .run()
    };
    let headings = [0, 1, 2].map(|seed| run(seed, "").track[0].heading.degrees());
    assert!(
        headings
            .iter()
            .all(|heading| (10.0..20.0).contains(heading))
            && headings[0] != headings[1]
    );
    assert_eq!(run(1, "").end(), run(1, "[gps]\nsigma = 3").end());
}

#[test]
fn touching_an_obstacle_fails_the_run() {
    let run = |up: i32| {
        let obstacle = format!("[[obstacles]]\neast = 50\nnorth = 0\nup = {up}\nradius = 2");
        Trial::on_cross("lutra", "@initial{ goto(2); goto(0); }")
            .scenario(&obstacle)
            .run()
            .summary
    };
    assert!(run(0).collisions == 2 && !run(0).is_ok() && run(-3).is_ok());
    let strewn = Trial::on_cross("lutra", "@initial{ goto(2); goto(4); }")
        .scenario("[random_obstacles]\ncount = 300\nradius = 5")
        .run();
    assert!(strewn.summary.collisions > 0 && strewn.summary.outcome == Outcome::Finished);
}

#[test]
fn a_mission_is_parked_only_when_nothing_can_move_it() {
    let trial = Trial::on_cross("lutra", "@initial{ stationkeep(9, g0 == 0); }");
    assert_eq!(trial.run().summary.outcome, Outcome::Parked);
    assert_eq!(
        trial.clone().lasting(60.0).run().summary.outcome,
        Outcome::TimeLimit
    );
    let released = trial
        .scenario("[[at]]\ntime = 500\nregisters = { g0 = 1 }")
        .run()
        .summary;
    assert_eq!(
        (released.outcome, released.time),
        (Outcome::Finished, 500.0)
    );
}
