//! The progress monitor.

use missionc_runtime::{Cause, Event};
use missionc_sim::Outcome;
use missionc_vehicles::vehicle_names;

use crate::harness::{Trial, wind};

const DEAD_AT_20: &str = "[[at]]\ntime = 20\nfault = \"thrust_loss\"\n";

/// Field failure: thrust lost between two points, with no alarm.
#[test]
fn lost_thrust_raises_the_alarm_on_time_and_the_fallback_runs() {
    for vehicle in vehicle_names() {
        let lists = "setvar(stall_timeout, 60); @when(1, no_progress > 90s){ abort(); inccounter(c0); } @initial{ enablecond(1); goto(1); }";
        let log = Trial::on_cross(vehicle, lists).scenario(DEAD_AT_20).run();
        let coasts_for = log
            .positions()
            .filter(|at| at.distance(log.end()) > 0.1)
            .count() as f64
            / 10.0;
        assert!(
            matches!(log.failsafes(Cause::Stall)[..], [time] if (75.0..coasts_for.max(35.0) + 65.0).contains(&time)),
            "{vehicle}: {:?}",
            log.events
        );
        assert_eq!(
            (log.summary.outcome, log.register("c0")),
            (Outcome::Finished, 1)
        );
    }
}

#[test]
fn a_stalled_vehicle_keeps_trying_and_an_hour_of_it_ends_the_run() {
    let trial = Trial::on_cross("lutra", "setvar(home, 0); @initial{ goto(2); }");
    let recovered = trial
        .clone()
        .scenario(&format!("{DEAD_AT_20}for = 600"))
        .run();
    assert_eq!(recovered.arrivals(), "2");
    assert_eq!(recovered.times(Event::Recovered(Cause::Stall)).len(), 1);
    let summary = trial.scenario(DEAD_AT_20).run().summary;
    assert!(
        summary.outcome == Outcome::Stalled
            && !summary.is_ok()
            && (3600.0..3630.0).contains(&summary.time)
    );
}

#[test]
fn gps_noise_is_not_taken_for_progress() {
    let log = Trial::on_cross("lutra", "@initial{ goto(2); }")
        .scenario(&format!("[gps]\nsigma = 1.5\n{DEAD_AT_20}"))
        .run();
    assert!(log.failsafes(Cause::Stall)[0] < 150.0 && log.summary.time < 3700.0);
}

/// Field failure: tacking and tacking while the mark gets further away.
#[test]
fn a_losing_beat_is_a_stall_and_a_slow_one_is_not() {
    let source = |corridor| {
        format!(
            "defabswpt(0, 41.15, -8.7); defindwpt(1, 0, 1500, 0); setvar(corridor, {corridor}); @initial{{ goto(1); }}"
        )
    };
    for corridor in [50, 5000] {
        let healthy = Trial::new("sailboat", &source(corridor))
            .scenario(&wind(2.0, 0))
            .run();
        assert!(
            healthy.arrivals() == "1" && healthy.failsafes(Cause::Stall).is_empty(),
            "corridor {corridor}"
        );
    }
    let foul_tide = wind(3.0, 0) + "[current]\nspeed = 1.2\ntoward = 180";
    let losing = Trial::new("sailboat", &source(50))
        .scenario(&foul_tide)
        .run();
    assert!(
        losing.failsafes(Cause::Stall)[0] < 130.0 && losing.summary.outcome == Outcome::Stalled
    );
}

/// Field failure: stuck head to wind, or becalmed.
#[test]
fn a_timeout_interrupts_a_goto_in_a_calm() {
    let lists = "@when(1, t0 == 0){ abort(); inccounter(c0); } @initial{ settimer(t0, 300); enablecond(1); goto(1); }";
    let log = Trial::on_cross("sailboat", lists)
        .scenario("[wind]\nspeed = 0\n[start]\nheading = 0")
        .run();
    assert_eq!(
        (
            log.summary.time,
            log.register("c0"),
            log.arrivals().as_str()
        ),
        (300.0, 1, "")
    );
}

#[test]
fn holding_and_keeping_station_are_no_stall() {
    for vehicle in vehicle_names() {
        let log = Trial::on_cross(
            vehicle,
            "@initial{ stationkeep(20, k0 < 70min); wait(10min); follow(g0, g1, k0 < 90min); }",
        )
        .run();
        assert!(
            log.failsafes(Cause::Stall).is_empty() && log.summary.outcome == Outcome::Finished,
            "{vehicle}"
        );
    }
}
