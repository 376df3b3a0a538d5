//! A run that leaves work undone says so, however safe it was.

use serde_json::{Value, json};

use crate::workdir::Workdir;

const SAMPLING: &str = "@initial {\ngoto(buoy);\nexternal(\"sonde '<b>'\", 1);\ngoto(dock);\n}";
const FAILING: &str = "[externals.sonde]\nduration = 3\nexit = 4";

/// A Lutra's mission, whose `lists` begin on line 2.
fn desk(lists: &str, scenario: &str) -> Workdir {
    let workdir = Workdir::with(&format!("vehicle(lutra); {lists}"));
    workdir.write("s.toml", scenario);
    workdir
}

fn sim(workdir: &Workdir, options: &str) -> crate::workdir::Run {
    workdir.run(&format!("sim m.mission --scenario s.toml {options}"))
}

/// Each as its kind and its line.
pub fn omissions(summary: &Value) -> String {
    let each = summary["omissions"].as_array().unwrap().iter();
    let words = each.map(|it| format!("{}@{}", it["kind"].as_str().unwrap(), it["line"]));
    words.collect::<Vec<_>>().join(" ")
}

fn at(time: u32, fault: &str) -> String {
    format!("[[at]]\ntime = {time}\nfault = '{fault}'\n")
}

#[test]
fn a_run_that_does_all_its_work_is_complete() {
    let workdir = desk(SAMPLING, "");
    let run = sim(&workdir, "--json --require-complete --report r.html");
    assert_eq!(run.code, 0);
    let keys =
        ["complete", "omissions", "coverage", "return_home"].map(|key| run.json()[key].clone());
    assert_eq!(keys, [json!(true), json!([]), Value::Null, Value::Null]);
    assert!(sim(&workdir, "").out.contains("ok: the mission finished"));
    assert!(workdir.text("r.html").contains(">OK<"));
}

#[test]
fn each_kind_of_undone_work_is_named_with_its_line() {
    let slow = "[externals.sonde]\nduration = '3h'\n";
    let late = |action: &str| {
        format!(
            "@when(late, k0 > 20) {{ {action}; }} @initial {{ enablecond(late);\ngoto(buoy);\ngoto(dock); }}"
        )
    };
    for (lists, scenario, options, right) in [
        (SAMPLING, FAILING, "", "program_failed@4"),
        (SAMPLING, slow, "--for 20min", "program_running@4"),
        (
            SAMPLING,
            &format!("{slow}{}", at(400, "reboot")),
            "--for 20min",
            "program_cut_off@4 paused@4",
        ),
        (SAMPLING, &at(20, "manual"), "--for 20min", "manual@3"),
        (
            SAMPLING,
            &at(20, "thrust_loss"),
            "--for 10min",
            "time_limit@3",
        ),
        (
            SAMPLING,
            &at(0, "gps_loss"),
            "--for 10min",
            "not_started@null",
        ),
        (
            "@initial {\nexternal(\"sonde\", 0);\ngoto(buoy); }",
            FAILING,
            "",
            "program_failed@3",
        ),
        (
            "@initial { goto(buoy);\nexternal(\"sonde\", 0); }",
            FAILING,
            "",
            "program_failed@3",
        ),
        (
            "@initial {\nstationkeep(8m, g2 == 0);\ngoto(buoy); }",
            "",
            "",
            "parked@3",
        ),
        (
            "@initial {\ngotorel(900m, 0);\ngoto(dock); }",
            "",
            "",
            "target_moved@3",
        ),
        (
            "@initial {\nwhilegoto(k0 < 30, buoy); }",
            "",
            "",
            "gave_up@3",
        ),
        (&late("abort()"), "", "", "aborted@3"),
        (&late("abortall()"), "", "", "aborted@3"),
        (
            "@buoy { abortall(); } @initial { goto(buoy);\ngoto(dock); }",
            "",
            "",
            "aborted@3",
        ),
    ] {
        let workdir = desk(lists, scenario);
        let run = sim(&workdir, &format!("--json {options}"));
        let summary = run.json();
        assert_eq!(omissions(&summary), right, "{lists} {summary}");
        assert!(
            run.code == 0 && summary["ok"] == true && summary["complete"] == false,
            "{summary}"
        );
        let strict = sim(
            &workdir,
            &format!("--require-complete --report r.html {options}"),
        );
        assert!(
            strict.code == 3 && strict.out.contains("not complete") && !strict.out.contains("ok:"),
            "{}",
            strict.out
        );
        let page = workdir.text("r.html");
        assert!(
            page.contains("Not done") && !page.contains(">OK<") && !page.contains("'<b>'"),
            "{right}"
        );
    }
}

#[test]
fn a_failed_program_is_in_the_timeline_and_the_trace() {
    let workdir = desk(SAMPLING, FAILING);
    let run = sim(&workdir, "--trace t.jsonl");
    assert!(
        run.out
            .contains("FAILED: `sonde '<b>'` exited with 4 (line 4)"),
        "{}",
        run.out
    );
    let line = r#""event":"program_failed","command":"sonde '<b>'","exit":4,"line":4}"#;
    assert_eq!(workdir.text("t.jsonl").matches(line).count(), 1);
}

#[test]
fn a_list_without_end_is_cut_short_and_says_so() {
    let workdir = desk(
        "@initial { repeat (1200) { external(\"sonde\", 1); } }",
        FAILING,
    );
    let summary = sim(&workdir, "--json").json();
    let listed = summary["omissions"].as_array().unwrap();
    assert_eq!(
        (listed.len(), &listed[1000]["detail"]),
        (1001, &json!("200 more are not listed"))
    );
}

#[test]
fn a_sweep_counts_complete_beside_ok() {
    let workdir = desk(SAMPLING, "[externals.sonde]\nexit = [0, 1]");
    let run = sim(&workdir, "--runs 12 --json --each e.jsonl");
    let (sweep, complete) = (
        run.json(),
        workdir
            .text("e.jsonl")
            .matches(r#""complete":true"#)
            .count(),
    );
    assert!(
        run.code == 0
            && sweep["ok"] == 12
            && sweep["complete"] == complete
            && (1..12).contains(&complete),
        "{sweep}"
    );
    assert!(
        sweep["omissions"][0]["kind"] == "program_failed"
            && sweep["omissions"][0]["runs"] == 12 - complete
    );
    let strict = sim(&workdir, "--runs 12 --require-complete --report r.html");
    assert!(
        strict.code == 3
            && strict
                .out
                .contains(&format!("12 of 12 runs ok, {complete} complete"))
    );
    assert!(!workdir.text("r.html").contains(">OK<"));
}

#[test]
fn a_flat_boat_and_one_that_got_home_read_differently() {
    let lists = "setvar(home, dock); @initial { goto(buoy); stationkeep(8m, true); }";
    let low = "[start]\nbattery = '25%'\n";
    let adrift = format!("{low}{}", at(600, "thrust_loss"));
    for (scenario, name, words) in [
        (low, "arrived", "the vehicle got home"),
        (&adrift, "flat", "flat battery"),
    ] {
        let workdir = desk(lists, scenario);
        let options = "--for 100h --set stall_timeout=100h";
        let summary = sim(&workdir, &format!("{options} --json --report r.html")).json();
        assert!(
            summary["outcome"] == "battery" && summary["return_home"] == name,
            "{summary}"
        );
        assert_eq!(omissions(&summary), "aborted@2 failsafe@2");
        assert!(
            workdir.text("r.html").contains(words) && sim(&workdir, options).out.contains(words)
        );
        let sweep = format!("{options} --runs 2");
        assert!(sim(&workdir, &sweep).out.contains(words));
        assert_eq!(
            sim(&workdir, &format!("{sweep} --json")).json()["return_home"],
            json!({ name: 2 })
        );
    }
}

#[test]
fn a_dry_run_waits_out_a_calm_that_the_mission_expects() {
    let workdir = Workdir::with("@initial { goto(buoy); }");
    workdir.write(
        "s.toml",
        "[wind]\nspeed = 0\n[[at]]\ntime = '2h'\nwind = { speed = 5 }",
    );
    for (timeout, outcome, about) in [
        ("2min", "stalled", 3600.0),
        ("90min", "stalled", 6000.0),
        ("3h", "finished", 7400.0),
    ] {
        let summary = sim(&workdir, &format!("--json --set stall_timeout={timeout}")).json();
        let time = summary["time_s"].as_f64().unwrap();
        assert!(
            summary["outcome"] == outcome && (time - about).abs() < 200.0,
            "{summary}"
        );
    }
}
