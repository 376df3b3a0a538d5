//! Each kind of mistake in its other forms, and its near neighbours that are no mistake.

use missionc_compiler::{Edit, compile, layout};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::workdir::{SITE, codes, project_file};

/// Each case is the codes expected, `:`, and what follows the site.
fn check(cases: &str) {
    let failures: Vec<_> = (cases.lines().filter_map(|case| case.split_once(':')))
        .filter_map(|(expected, rest)| {
            let found = codes(&format!("{SITE}defindwpt(9, buoy, 50, 0); proc use_site {{ gotorel(1, 0); goto(9); }} // allow(W010)\n{rest}"));
            (found != expected.trim()).then(|| format!("{rest}\n  gave `{found}`, not `{}`", expected.trim()))
        })
        .collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn help(source: &str) -> String {
    compile(source, None).diagnostics.remove(0).help
}

#[test]
fn one_mistake_hides_no_other_and_causes_no_other() {
    check(
        r#"
        E010 E041 E043 : @initial{ goto(7); inccounter(t0); wait(3m); }
        E001 E010 : @initial{ goto(buoy dock); goto(7); }
        E010 E010 E043 : @initial{ scanarea(8, 5, 6, dock); gotorel(1s, 0); }
        E001 : defindwpt(x, dock 5, 0); @initial{ goto(x); }
        E010 : defindwtp(x, dock, 5, 0); @initial{ goto(x); } @x{}
        E004 : defindwpt(x, dock, 5); defindwpt(y, x, 5, 0); @initial{ goto(y); }
        E001 : @when(1, k0 > 5){} @initial{ enablecond(1) ) ; }
        E010 : defconst(a, nothing); defconst(b, a * 2); @initial{ wait(b); }
        E001 : @initial{ goto(buoy); @buoy{ goto(dock); }
        E001 : @initial{ if (c0 = 1) { goto(buoy); } else { goto(dock); } }
        E001 : @initial{ external("winch, 1); }
        "#,
    );
}

#[test]
fn names() {
    check(
        r#"
        E010 : @initial{ inccounter(c32); }
        E010 : @initial{ setregister($256, 1); }
        E010 : @initial{ enablecond(3); }
        E010 : @initial{} @8{}
        E010 : vehicle(canoe); @initial{}
        E010 : setvar(corridoor, 5); @initial{}
        E011 : @initial{} @INITIAL{}
        E011 : @initial{ goto(9); } @9{} @09{}
        E011 : @when(a, true){} @when(A, true){} @initial{ enablecond(a); }
        E011 : defconst(t0, 5); @initial{}
        E011 : proc goto {} @initial{}
        E011 : defabssa(1, 41.1, -8.7); @initial{}
        E011 : setvar(corridor, 30); setvar(corridor, 40); @initial{}
        E012 : defindwpt(a, b, 5, 0); defindwpt(b, a, 5, 0); @initial{ goto(a); }
        E012 : defconst(a, b + 1); defconst(b, a); @initial{ wait(a); }
        E012 : proc a { b() } proc b { if (g0) { a() } } @initial{ a() }
        W010 W010 W010 : defconst(a, 1); defreg(b, c0); defindwpt(c, dock, 5, 0); @initial{}
        : defindwpt(m, dock, 5m, 0); defconst(depth, 10m); defreg(min, c0); @initial{ goto(m); gotorel(depth, 0); inccounter(min); }
        : defconst(a, b * 2); defconst(b, 5s); defreg(wind, wind_speed); @initial{ wait(a); whilegoto(wind < 5kn, 9); }
        "#,
    );
}

#[test]
fn types() {
    check(
        r#"
        E043 : @initial{ whilegoto(battery > 20, 9); }
        E043 : @initial{ whilegoto(20 < battery, 9); }
        E043 : @initial{ whilegoto(speed > 2m, 9); }
        E043 : @initial{ whilegoto(k0 < 5m, 9); }
        E043 : @initial{ whilegoto(i11 > 20%, 9); }
        E043 : @initial{ whilegoto(lat < 41.2, 9); }
        E043 : @initial{ gotorel(5ft, 0); }
        E043 : setvar(battery_reserve, 0.2); @initial{}
        E040 : @initial{ gotorel(c0 < 1, 0); }
        E040 : @initial{ setregister(g0, (g1 < 1) + 1); }
        E040 : defconst(a, g0); @initial{ wait(a); }
        E040 : @initial{ external(winch, 1); }
        E040 : @initial{ goto("dock"); }
        E041 : @initial{ follow(t0, g1, true); }
        E042 : @initial{ setregister($64, 1); }
        E044 : @initial{ setregister(g0, 2147483648); }
        E044 : @initial{ setregister(g0, 41.15); }
        E044 : @initial{ setregister(g0, g1 / (2 - 2)); }
        E044 : @initial{ settimer(t0, -5); }
        E044 : @initial{ scanarea(0, dock, buoy, 9); }
        E044 : @initial{ external("a", 2); }
        E045 : vehicle(lutra); @initial{ setvar(corridor, 5); }
        E045 : defaltitude(9, -3); @initial{}
        E046 E046 E046 : @initial{ external("a | b", 0); external("a $HOME", 0); external("a 'b", 0); }
        : @initial{ external("a '|' \"b > c\" \\$d e#f", 0); }
        : defaltitude(9, 0); @initial{ whilegoto(speed > 0 && exit_status != 3 && depth > g0 && i11 > 20, 9); }
        : @initial{ steer(wind_from + 90, g0 * 0.01m/s, target_distance / speed < 1min); gotorel(c0 * 10, g1); }
        "#,
    );
}

#[test]
fn flow() {
    check(
        r#"
        E050 : @when(1, k0 > 5){ enablecond(1); } @initial{}
        E050 : @when(1, k0 > 5){ enablecond(all); } @initial{}
        W050 W050 : @when(1, k0 > 5){ enablecond(2); } @when(2, k0 > 5){ enablecond(1); } @initial{}
        W050 : @initial{ stationkeep(20, true); goto(9); }
        W050 : @initial{ goto(9); goto(dock); } @9{ goto(buoy); } @buoy{ goto(9); }
        W050 : @initial{ while (true) { goto(9); goto(dock); } wait(1); }
        : @when(1, k0 > 5){ abort(); } @initial{ enablecond(1); stationkeep(20, t0.eq.t0); goto(9); }
        : defconst(testing, false); @initial{ if (testing) { wait(1); } goto(9); }
        W051 : @initial{ goto(9); } @9{ goto(buoy); } @buoy{ inccounter(c0); if(c0 < 100, 9); goto(dock); }
        : @initial{ goto(9); } @9{ goto(buoy); } @buoy{ inccounter(c0); if(c0 < 6, 9); goto(dock); }
        W051 : @when(1, g0 > 0){ goto(9); } @initial{ enablecond(1); goto(9); } @9{ goto(buoy); } @buoy{ goto(9); }
        : @when(1, g0 > 0){ abortall(); goto(9); } @initial{ enablecond(1); goto(9); } @9{ goto(buoy); } @buoy{ goto(9); }
        W052 : @initial{ while (true) { inccounter(c0); wait(0); } }
        W052 : @initial{ while (k0 < 9) { goto(9); } }
        W052 : @initial{ goto(9); } @9{ goto(9); }
        : @initial{ while (c0 < 9) { inccounter(c0); } }
        : proc nap { wait(1); } @initial{ while (true) { nap(); } }
        W053 : @initial{ stationkeep(20, t3 > 0); }
        W053 : @when(1, t0 == 0){ goto(9); } @initial{ enablecond(1); settimer(t1, 5); goto(dock); }
        W053 : @initial{ setcounter(c0, 5); while (c0 > 0) { goto(9); goto(dock); } }
        W053 : @initial{ settimer(t0, 5); stationkeep(20, t0 >= 0); }
        : @initial{ setcounter(c1, 5); while (c0 < c1) { inccounter(c0); } stationkeep(20, g7 == 0); }
        W054 : @when(1, t0 == 0){ abort(); } @initial{ enablecond(1); settimer(t0, 9); goto(9); } @9{ wait(5); }
        : @when(1, t0 == 0){ abort(); } @initial{ enablecond(1); settimer(t0, 9); goto(9); settimer(t0, 9); goto(dock); }
        : @when(1, t0 == 0){ abort(); } @initial{ settimer(t0, 9); enablecond(1); goto(9); goto(dock); disablecond(1); wait(5); }
        : @when(1, t0 == 0){ abort(); goto(dock); } @initial{ settimer(t0, 9); enablecond(1); goto(9); goto(buoy); }
        : @when(1, t0 == 0){ settimer(t0, 9); inccounter(c0); } @initial{ enablecond(1); goto(9); }
        W056 : @initial{ goto(9); } @9{ hold(); external("ctd", 1); }
        W056 : @initial{ hold(k0 < 9); if(g0 > 0, 9); }
        W056 : @when(1, k0 > 9){ abortall(); hold(); } @initial{ enablecond(1); goto(9); }
        : @initial{ goto(9); goto(dock); } @9{ hold(); external("ctd", 1); }
        : @when(1, k0 > 9){ abort(); goto(dock); } @initial{ enablecond(1); hold(true); }
        "#,
    );
}

fn messages(source: &str) -> String {
    let found = compile(source, None).diagnostics.into_iter();
    found.map(|it| it.message).collect::<Vec<_>>().join("\n")
}

#[test]
fn a_comparison_that_drops_a_remainder_is_reported() {
    check(
        r#"
        W043 : @initial{ whilegoto(g0 / 10 > 7, 9); }
        W043 : @initial{ whilegoto(7 >= g0 / 10, 9); }
        W043 : @initial{ whilegoto(g0 / 10 == 7, 9); }
        W043 : @initial{ whilegoto(g0 / 10 < 0, 9); }
        W043 : @initial{ whilegoto(g0 / g1 * 100 >= 50, 9); }
        W043 : defconst(half, 7 / 2); @initial{ whilegoto(g0 > half, 9); }
        : @initial{ whilegoto(g0 / 10 >= 7 && 7 > g1 / 10 && g0 > 8 / 2, 9); }
        : @initial{ whilegoto(g0 / 10.0 > 7 && g0 / 10 > 7.5 && depth > g0 / 10, 9); }
        : @initial{ setregister(g1, g0 / 10); whilegoto(g0 / 2 * 2 == g0 || g0 - g0 / 3 * 3 > 1, 9); }
        "#,
    );
}

#[test]
fn a_call_in_a_value_is_named_wherever_it_stands() {
    for rest in [
        "@when(e, near(buoy)) { wait(1); } @initial { enablecond(e); }",
        "defconst(c, 2 * near(1, (2))); @initial { wait(c); }",
        "@initial { if (near(buoy) > 1) { wait(1); } }",
        "@initial { wait(near()); }",
    ] {
        assert_eq!(
            messages(&format!("{SITE}{rest}")),
            "unknown function `near`",
            "{rest}"
        );
    }
}

#[test]
fn a_procedure_or_a_list_returns_to_where_it_was_entered() {
    // The rock lies only between `dock` and `buoy`.
    let site = format!(
        "{SITE}defindwpt(north, dock, 150m, 45); defindwpt(a, dock, 90m, 80); defindwpt(b, a, 30m, 180);
        defindwpt(c, b, 20m, 90); defkeepout(rock, a, b, c); proc dip {{ wait(5); }} proc cast {{ dip(); dip(); }}"
    );
    for (lists, expected) in [
        (
            "@initial { goto(dock); cast(); goto(north); cast(); goto(buoy); cast(); }",
            "",
        ),
        (
            "@initial { goto(north); goto(buoy); goto(north); goto(dock); } @buoy { cast(); } @dock { cast(); }",
            "",
        ),
        (
            "@initial { goto(north); cast(); goto(dock); cast(); goto(buoy); }",
            "N030",
        ),
        (
            "proc back { goto(dock); cast(); } @initial { goto(north); back(); goto(buoy); }",
            "N030",
        ),
    ] {
        assert_eq!(codes(&format!("{site}{lists}")), expected, "{lists}");
    }
}

#[test]
fn a_keep_out_that_grows_the_box_is_reported_and_the_fix_draws_the_box_without_it() {
    let with_wreck = |metres: u32, more: &str| {
        format!(
            "{SITE}defindwpt(a, dock, {metres}, 180); defindwpt(b, a, 20, 90); defindwpt(c, a, 10, 0);
            defkeepout(wreck, a, b, c); @initial {{ goto(buoy); {more} }}"
        )
    };
    assert_eq!(codes(&with_wreck(45, "")), "");
    let source = with_wreck(500, "");
    let found = compile(&source, None).diagnostics.remove(0);
    assert!(
        found
            .message
            .contains("`wreck` grow the safe area: it reaches 600 m"),
        "{found:?}"
    );
    let fixed = Edit::apply(&found.fixes, &source);
    assert_eq!(
        (codes(&fixed).as_str(), layout(&fixed, None).corners.len()),
        ("", 4)
    );
    let sailed_to = with_wreck(500, "goto(far);") + "defindwpt(far, buoy, 500, 180);";
    assert_eq!(codes(&sailed_to), "");
}

#[test]
fn a_scan_says_how_much_of_it_is_outside_or_cut_off() {
    // A square of 100 m, in a fence that ends so far to the east of its west side.
    let scan = |east: u32, rest: &str| {
        messages(&format!(
            "vehicle(lutra); defabswpt(a, 50, 1); defindwpt(b, a, 100, 0); defindwpt(c, b, 100, 90); defindwpt(d, a, 100, 90);
            defindsw(1, a, 42.43, 225); defindsa(2, 1, 160, 0); defindsa(3, 2, 30 + {east}, 90); defindsa(4, 3, 160, 180);
            {rest} @initial {{ scanarea(10, a, b, c, d); }}"
        ))
    };
    let wall = |length: u32| {
        format!(
            "defindwpt(w1, a, 84.85, 135); defindwpt(w2, w1, {length}, 0); defindwpt(w3, w2, 4, 90);
            defindwpt(w4, w1, 4, 90); defkeepout(wall, w1, w2, w3, w4);"
        )
    };
    for (found, expected) in [
        (scan(30, ""), "about 70 % of this scan area is outside"),
        (scan(99, ""), "no room to turn"),
        (
            scan(130, &wall(220)),
            "about 30 % of this scan area is cut off",
        ),
    ] {
        assert!(found.contains(expected), "{found}");
    }
    assert_eq!(scan(130, ""), "");
    assert!(!scan(130, &wall(140)).contains("cut off"));
}

#[test]
fn scan_lines_must_be_two_turning_radii_apart() {
    let workdir = crate::workdir::Workdir::new();
    workdir.write("wide.toml", "base = \"lutra\"\nturning_radius = \"5m\"");
    for (spacing, is_warned) in [(9, true), (10, false)] {
        let scan = format!(
            "defindwpt(c, dock, 50, 0); @initial {{ scanarea({spacing}, dock, buoy, c); }}"
        );
        workdir.write("m.mission", format!("{SITE}{scan}"));
        let said = workdir.run("check m.mission --vehicle wide.toml").err;
        assert_eq!(
            said.contains("W031") && said.contains("use 10 m or more"),
            is_warned,
            "{said}"
        );
    }
}

#[test]
fn a_comment_allows_one_warning_at_one_place() {
    let codes = |lists: &str| codes(&format!("{SITE}@initial{{ goto(buoy);\n{lists}\n}}"));
    assert_eq!(
        codes("stationkeep(1, k0 < 9); // allow(W031) the mooring is tiny"),
        ""
    );
    assert_eq!(
        codes("/* Allow(w031) */\nstationkeep(1, k0 < 9);\nstationkeep(1, k0 < 9);"),
        "W031"
    );
    assert_eq!(
        codes("stationkeep(1, t0 > 0); // allow(W031)\nstationkeep(1, k0 < 9);"),
        "W053 W031"
    );
}

/// Field failures: decimal commas, and swapped coordinates.
#[test]
fn a_slip_in_a_coordinate_gets_its_own_fix() {
    let after = |point: &str| {
        help(&format!(
            "defabswpt(0, 51.47, 0.05); defabswpt(1, 51.471, 0.051); autosafearea(9); {point} @initial{{ goto(1); goto(2); }}"
        ))
    };
    assert!(after("defabswpt(2,41,15,-8,68);").contains("defabswpt(2, 41.15, -8.68)"));
    assert!(after("defabswpt(2, 51.47, 0,052);").contains("defabswpt(2, 51.47, 0.052)"));
    assert!(after("defabswpt(2, 51°28,2'N, 0°3,1'E, \"x\");").contains("51°28.2'N"));
    assert!(after("defabswpt(2, 51, 47, 0, 052);").contains("51.47, 0.052"));
    assert!(after("defindwpt(2, 1, 1,5km, 90);").contains("defindwpt(2, 1, 1.5km, 90)"));
    assert!(after("defabswpt(2, 0.052, 51.472);").starts_with("swapping"));
    assert!(after("defabswpt(2, 51.472, -0.052);").contains("sign of the longitude"));
    assert!(after("defabswpt(2, -51.472, 0.052);").contains("sign of the latitude"));
    assert!(after("defabswpt(2, 0.052E, 51.472N);").contains("swap them"));
    assert!(after("defabswpt(2, 5128.2N, 0.052);").contains("51°28.2000'"));
}

#[test]
fn a_long_mission_has_no_far_point() {
    let crossing = "defabswpt(0, 41, -9); defabswpt(1, 40, -12); defabswpt(2, 39, -20); defabswpt(3, 38.5, -28);";
    assert_eq!(
        codes(&format!(
            "{crossing} autosafearea(20km); @initial{{ goto(1); goto(2); goto(3); }}"
        )),
        ""
    );
}

#[test]
fn safe_area_points_join_by_number_unless_one_is_named() {
    let square = |third: &str| {
        format!(
            "defabswpt(0, 41, -8); defindsw(1, 0, 99, 0); defindsw({third}, 0, 99, 180); defindsw(2, 0, 99, 90); defindsw(4, 0, 99, 270); @initial{{}}"
        )
    };
    assert_eq!(
        (
            codes(&square("3")).as_str(),
            codes(&square("south")).as_str()
        ),
        ("", "E031")
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    /// Moves, copies and drops pieces of real missions, which gets far deeper than random text.
    #[test]
    fn no_slip_of_the_hand_panics_the_compiler(
        name in prop::sample::select(&["sampling-survey", "reservoir", "regatta", "virtual-mooring", "follow-tag"][..]),
        edits in prop::collection::vec((any::<prop::sample::Index>(), any::<prop::sample::Index>(), 0..3), 1..4),
    ) {
        let source = project_file(format!("missions/{name}.mission"));
        let code = source.lines().filter_map(|line| line.split("//").next()).collect::<Vec<_>>().join("\n");
        let mut pieces: Vec<_> = code.split_inclusive(['(', ',', ')', ';', '{', '°']).collect();
        for (at, from, kind) in edits {
            let (at, other) = (at.index(pieces.len()), *from.get(&pieces));
            match kind {
                0 => pieces[at] = other,
                1 => pieces.insert(at, other),
                _ => _ = pieces.remove(at),
            }
        }
        let text = pieces.concat();
        let compilation = compile(&text, None);
        prop_assert!(compilation.diagnostics.iter().all(|found| text.get(found.span.range()).is_some() && !found.help.is_empty()));
        let has_error = compilation.diagnostics.iter().any(|found| found.code.id().starts_with('E'));
        prop_assert_eq!(compilation.mission.is_none(), has_error, "{}", text);
        if let Some(mission) = compilation.mission {
            let program = missionc_vm::Program::load(&mission.to_image()).unwrap();
            prop_assert!(missionc_runtime::Plan::new(program, None).is_ok());
        }
    }
}
