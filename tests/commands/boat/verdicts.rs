//! The boat keeps account of what it has left undone, and its log says the same.

use serde_json::Value;

use super::harness::Boat;
use crate::verdicts::omissions;

const SURVEY: &str =
    "defindwpt(a, dock, 60m, 0); defindwpt(b, a, 90m, 90); defindwpt(c, dock, 90m, 90);
@initial { external(\"sonde\", 1);
external(\"logger\", 0); hold(g1 == 0);
scanarea(10m, dock, a, b, c); }";

#[test]
fn omissions_and_coverage_last_through_a_crash_and_agree_with_the_log() {
    let mut boat = Boat::simulated("", 60);
    boat.mission(SURVEY);
    boat.program("sonde", "exit 2");
    boat.program("logger", "reg set g1 1; exit 5");
    boat.tell("upload m.mission");
    assert_eq!(boat.status()["complete"], Value::Null);
    boat.tell("start");
    let share = |status: &Value| status["coverage"].as_f64().unwrap_or_default();
    boat.status_when(|status| share(status) > 0.3 && status["omissions"][1].is_object());
    boat.boot();
    let status = boat.reach("finished");
    assert_eq!(omissions(&status), "program_failed@3 program_failed@4");
    assert!(
        status["complete"] == false && share(&status) > 0.95,
        "{status}"
    );
    assert!(
        boat.tell("status")
            .out
            .contains("finished, but not complete")
    );

    boat.tell("stop");
    boat.tell("logs -o boat.log");
    let replay = boat.run("replay boat.log --json --trace t.jsonl").json();
    assert!(
        omissions(&replay).starts_with(&omissions(&status)) && replay["complete"] == false,
        "{replay}"
    );
    assert_eq!(boat.text("t.jsonl").matches("program_failed").count(), 2);

    boat.mission("@initial { wait(1); }");
    boat.tell("upload m.mission --start");
    let status = boat.reach("finished");
    assert!(
        status["complete"] == true && omissions(&status).is_empty() && status["coverage"].is_null(),
        "{status}"
    );
}

#[test]
fn a_run_that_an_earlier_release_began_is_not_called_complete() {
    let mut boat = Boat::new("", "");
    std::fs::remove_file(boat.path("boat.key")).unwrap();
    crate::formats::unpack(&boat, 2);
    boat.boot();
    let status = boat.status();
    assert!(
        status["complete"] == false
            && omissions(&status).starts_with("unknown@")
            && status["coverage"].is_null(),
        "{status}"
    );
}
