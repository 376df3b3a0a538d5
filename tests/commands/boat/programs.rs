//! Real external programs, afloat and in a dry run.

use assert_cmd::Command;
use serde_json::json;

use super::harness::{Boat, MISSIOND, is_gone, wait_for};
use crate::workdir::project_file;

const SAMPLING: &str = r#"@initial {
    setregister(g1, 20); external("./sample 'two words' '$HOME;*'", 1); setregister(g4, exit_status); goto(buoy); }"#;
const SAMPLE: &str = r#"printf '%s|' "$@" > words; reg set g2 -$(( $(reg get g1) + 1 )); reg set c0 1 || reg set g3 1; exit 7"#;

#[test]
fn a_program_gets_its_words_untouched_and_the_registers_afloat_and_ashore_alike() {
    let boat = Boat::simulated("", 100);
    boat.mission(SAMPLING);
    boat.program("sample", SAMPLE);
    assert_eq!(
        boat.run("sim m.mission --json").json()["registers"],
        json!({ "g1": 20 })
    );
    assert!(!boat.path("words").exists());
    let registers = json!({ "g1": 20, "g2": -21, "g3": 1, "g4": 7 });
    assert_eq!(
        boat.run("sim m.mission --json --run-externals bin").json()["registers"],
        registers
    );
    boat.tell("upload m.mission --start");
    assert_eq!(boat.reach("finished")["registers"], registers);
    assert_eq!(
        [boat.text("words"), boat.text("state/data/words")],
        ["two words|$HOME;*|"; 2]
    );
}

#[test]
fn the_register_port_answers_and_refuses() {
    let boat = Boat::simulated("", 1);
    boat.mission("@initial { goto(buoy); }");
    boat.tell("upload m.mission");
    let port = boat.said_after("registers on ");
    let reg = |words: &str| {
        let output = Command::new(MISSIOND)
            .arg("reg")
            .args(words.split(' '))
            .env("MISSION_REGISTERS", &port)
            .output()
            .unwrap();
        (
            output.status.code().unwrap(),
            String::from_utf8(output.stdout).unwrap(),
        )
    };
    assert_eq!(
        (reg("set G9 -5").0, reg("get g9")),
        (0, (0, "-5\n".to_owned()))
    );
    assert_eq!(
        [reg("get lat").1, reg("get depth").1, reg("get i10").1],
        ["411500000\n", "20\n", "20000\n"]
    );
    for words in [
        "set t0 1",
        "set lat 1",
        "set g64 1",
        "set g9 1.5",
        "set g9 9999999999",
        "get dept",
    ] {
        assert_eq!(reg(words).0, 1, "{words}");
    }
}

#[test]
fn an_abort_ends_a_programs_whole_group_even_if_it_ignores_sigterm() {
    let boat = Boat::simulated("", 100);
    boat.program(
        "stubborn",
        "trap '' TERM; sleep 1000 & echo $! > child; reg set g0 1; wait",
    );
    boat.program("logger", "sleep 1000 & echo $! > logger");
    boat.mission(r#"@when(now, g0 == 1) { abort(); }
        @initial { enablecond(now); external("logger", 0); external("stubborn", 1); setregister(g1, exit_status); }"#);
    boat.tell("upload m.mission --start");
    assert_eq!(boat.reach("finished")["registers"]["g1"], -1);
    wait_for("the child to end", || {
        is_gone(&boat.data("child")).then_some(())
    });
    assert!(!is_gone(&boat.data("logger")));
    boat.tell("stop");
    wait_for("the logger to end", || {
        is_gone(&boat.data("logger")).then_some(())
    });
}

#[test]
fn a_program_that_outlives_a_crash_is_ended_and_the_mission_pauses_unless_told_not_to() {
    for (settings, check, state) in [
        ("", "", "paused"),
        ("after_cut_off = \"continue\"", "", "finished"),
        ("", "setregister(g1, exit_status);", "finished"),
    ] {
        let mut boat = Boat::simulated(settings, 200);
        boat.program("winch", "echo $$ >> runs; exec sleep 1000");
        boat.mission(&format!(
            "@initial {{ external(\"winch\", 1); {check} goto(buoy); }}"
        ));
        boat.tell("upload m.mission --start");
        let first = boat.data("runs");
        boat.boot();
        let status = boat.reach(state);
        assert!(
            is_gone(&first) && status["alarms"] == json!(["cut_off"]),
            "{status}"
        );
        assert_eq!(status["registers"]["g1"] == -1, !check.is_empty());
        if state == "paused" {
            boat.tell("resume");
        }
        assert_eq!(
            (&boat.reach("finished")["arrivals"], boat.data("runs")),
            (&json!(["buoy"]), first)
        );
    }
}

#[test]
fn the_example_program_works() {
    let boat = Boat::simulated("", 100);
    let folder = std::path::Path::new(MISSIOND).parent().unwrap().display();
    boat.program(
        "sound",
        &format!(
            "PATH='{folder}':$PATH\n{}",
            project_file("deploy/bin/sound")
        ),
    );
    boat.mission("@initial { external(\"sound dock\", 1); external(\"sound\", 1); setregister(g1, exit_status); }");
    boat.tell("upload m.mission --start");
    assert_eq!(boat.reach("finished")["registers"], json!({ "g0": 20_000 }));
    assert_eq!(
        boat.data("soundings.csv")
            .lines()
            .take(2)
            .collect::<Vec<_>>(),
        ["station,lat,lon,depth_m", "dock,41.1500000,-8.7000000,20"]
    );
}
