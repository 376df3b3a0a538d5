//! What missions mean, from source text to registers and arrivals.

use missionc_runtime::Event;
use missionc_sim::Outcome;
use missionc_vehicles::vehicle_names;

use crate::harness::{Log, Trial};

fn run(lists: &str) -> Log {
    Trial::on_cross("lutra", lists)
        .scenario("[wind]\nspeed = \"10kn\"\nfrom = 350\n[start]\nbattery = 0.755")
        .run()
}

/// The value of an expression, with 7 in g1 and -2 in g2.
fn value(expression: &str) -> i32 {
    run(&format!("defconst(half, 7 / 2); @initial{{ setregister(g1, 7); setregister(g2, -2); setregister(g0, {expression}); }}")).register("g0")
}

#[test]
fn arithmetic_is_whole_and_saturates_whether_folded_or_not() {
    let cases = [
        ("1 + 2 * 3 - -4", 11),
        ("(1 + 2) * g1", 21),
        ("7 / -2", -3),
        ("g1 / g2", -3),
        ("g1 / 2 * 2", 6),
        ("half * 2", 6),
        ("half * 2m", 7),
        ("g1 * 0.5", 4),
        ("g1 / 2 * 10m", 35),
        ("10 - g1 - 1", 2),
        ("-g1", -7),
        ("g1 * 2000000000", i32::MAX),
        ("g2 * 2000000000 - 1", i32::MIN),
        ("-2147483648", i32::MIN),
        ("2min + 1h", 3720),
    ];
    for (expression, expected) in cases {
        assert_eq!(value(expression), expected, "{expression}");
    }
}

#[test]
fn conditions_combine_and_stop_early() {
    let cases = [
        ("g1 > 5 && g2 < 0", 1),
        ("g1 < 5 || g2 > 0 || g1 != 7", 0),
        ("g1 == 7 || g1 == 1 && g2 == 1", 1),
        ("!(g1 >= 7) || !g2.le.-2", 0),
        ("g3 != 0 && g1 / g3 > 1", 0),
        ("g3 == 0 || g1 / g3 > 1", 1),
        ("g1 && true", 1),
        ("5.lt.g1", 1),
    ];
    for (expression, expected) in cases {
        assert_eq!(value(expression), expected, "{expression}");
    }
}

#[test]
fn named_status_registers_count_in_bare_units_and_numbered_ones_are_raw() {
    let cases = [
        ("wind_speed", 5),
        ("wind_speed / 0.01m/s", 514),
        ("i8", 5144),
        ("$72", 5144),
        ("wind_speed > 9.9kn && wind_speed < 18.6km/h", 1),
        ("wind_speed < g1 && wind_speed > g1 * 0.7m/s", 1),
        ("wind_from", 350),
        ("heading + 45", 135),
        ("battery > 75% && battery < 76%", 1),
        ("margin", 200),
        ("lat > 41.149N && lon < 8°41'W && lat == 411500000", 1),
        ("i127", 0),
    ];
    for (expression, expected) in cases {
        assert_eq!(value(expression), expected, "{expression}");
    }
}

#[test]
fn timers_and_clocks_keep_the_phase_that_they_were_set_in() {
    let log = run(
        "@initial{ wait(0.3); settimer(t0, 10); setclock(k1, 5); stationkeep(9, t0 > 0); setregister(g0, k1); }",
    );
    assert_eq!((log.summary.time, log.register("g0")), (10.3, 15));
}

#[test]
fn blocks_and_procedures_run_as_written() {
    let log = run(
        "defreg(n, c0); proc twice { once(); once() } proc once { inccounter(n); wait(1) }
        @initial {
            repeat(3) { repeat(n + 1) { once(); } }
            while (n < 10) { twice(); }
            repeat(0) { goto(1); }
            if (n == 10) { goto(1); } else if (n == 11) { goto(2); } else { goto(3); }
        }",
    );
    assert_eq!((log.register("c0"), log.arrivals().as_str()), (11, "2"));
}

#[test]
fn events_that_fire_together_run_lowest_id_first_and_named_ones_last() {
    let handler =
        |id: &str, digit: u8| format!("@when({id}, true){{ setregister(g0, g0 * 10 + {digit}); }}");
    let handlers = [
        handler("zeta", 3),
        handler("10", 2),
        handler("alpha", 4),
        handler("9", 1),
    ]
    .concat();
    assert_eq!(
        run(&(handlers + "@initial{ enablecond(all); wait(1); }")).register("g0"),
        1234
    );
}

#[test]
fn abortall_drops_everything_beneath() {
    let log = run(
        "@when(1, k0 > 90){ abortall(); goto(0); } @initial{ enablecond(1); goto(2); inccounter(c0); } @2{ goto(1); goto(3); }",
    );
    assert_eq!((log.arrivals().as_str(), log.register("c0")), ("2 0", 0));
}

#[test]
fn a_circuit_runs_in_constant_space_from_inside_blocks_and_procedures() {
    let log = run(
        "proc again { repeat(1) { if (c0 < 500) { goto(0); } else { goto(2); } } } @initial{ goto(0); } @0{ inccounter(c0); again(); }",
    );
    assert_eq!(
        (log.summary.outcome, log.register("c0")),
        (Outcome::Finished, 500)
    );
}

#[test]
fn an_event_sees_the_distance_to_the_target_just_set() {
    let log = run(
        "@when(1, target_distance < 50m){ setregister(g0, k0); } @initial{ enablecond(1); goto(2); }",
    );
    assert!((35..60).contains(&log.register("g0")));
}

#[test]
fn stand_ins_take_their_time_and_leave_their_results() {
    let stand_ins = "[externals.winch]\nduration = 20\nexit = 3\nregisters = { g3 = 7 }\n[externals.log]\nduration = 5\nregisters = { g4 = 1 }";
    let lists = "@when(1, k0 == 30){ abort(); } @initial{ external(\"log\", 0); external(\"winch -depth 10\", 1);
        setregister(g0, exit_status); setregister(g1, g3 + g4); setregister(g2, k0);
        enablecond(1); setregister(g3, 0); external(\"winch\", 1); setregister(g5, exit_status); }";
    let log = Trial::on_cross("lutra", lists).scenario(stand_ins).run();
    assert_eq!(
        ["g0", "g1", "g2", "g3", "g5"].map(|name| log.register(name)),
        [3, 8, 20, 0, -1]
    );
    assert_eq!(log.times(Event::Abort), [30.0]);
}

#[test]
fn a_mission_needs_no_waypoints() {
    for vehicle in vehicle_names() {
        let log = Trial::new(vehicle, "@initial{ gotorel(50, 90); }").run();
        assert!(log.summary.is_ok() && log.summary.least_margin.is_none() && log.end().x > 44.0);
    }
}
