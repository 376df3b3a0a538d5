//! A boat whose files were written by another release.

use missionc_formats::frame::{Deframer, frame};

use super::harness::{Boat, MISSIOND, warns_of};
use crate::formats::{assert_is_complete, unpack};

fn stored_boat(version: u8) -> Boat {
    let boat = Boat::new("", "");
    unpack(&boat, version);
    boat
}

#[test]
fn a_stored_checkpoint_goes_on_with_every_manoeuvre_and_its_log_follows() {
    for version in [1, 2] {
        let mut boat = stored_boat(version);
        boat.boot();
        let status = boat.reach("finished");
        assert_is_complete(&status);
        assert_eq!(
            (&status["run"], &status["simulated"]["breaches"]),
            (&1.into(), &0.into())
        );
        boat.tell("logs -o boat.log");
        let story = boat.run("replay boat.log").out;
        assert!(
            story.contains("restart") && !story.contains("arrive at buoy"),
            "{story}"
        );
    }
}

#[test]
fn a_later_checkpoint_is_set_aside_with_its_mission_and_the_boat_can_still_be_used() {
    let mut boat = stored_boat(1);
    for name in ["state/checkpoint.0", "state/checkpoint.1"] {
        let mut record = Deframer::new(1 << 20).feed(&boat.read(name)).remove(0);
        // After the slot's counter.
        record[8] = 3;
        boat.write(name, frame(&record));
    }
    let files = |boat: &Boat, folder: &str| {
        ["checkpoint.0", "checkpoint.1", "mission.mbc"]
            .map(|name| boat.read(&format!("{folder}/{name}")))
    };
    let later = files(&boat, "state");
    boat.boot();
    let status = boat.status();
    assert!(
        status["state"] == "idle"
            && warns_of(&status, "format version 3")
            && warns_of(&status, "set-aside-1"),
        "{status}"
    );

    boat.write(
        "other.mission",
        "defabswpt(dock, 41.15, -8.7); autosafearea(200m); @initial { wait(5s); }",
    );
    boat.tell("upload other.mission --start");
    boat.reach("finished");
    boat.boot();
    assert!(!warns_of(&boat.status(), "format version"));
    assert!(files(&boat, "state/set-aside-1") == later);
}

#[test]
fn stored_settings_are_accepted_and_later_ones_refused_by_name() {
    let boat = stored_boat(1);
    boat.write("later.toml", "format = 2\nnew_key = 1");
    for (name, code, phrase) in [
        ("boat.toml", 0, "a simulated sailboat, at 200 times"),
        ("wired.toml", 0, "udp:127.0.0.1:10110"),
        ("later.toml", 1, "format version 2"),
    ] {
        let mut command = std::process::Command::new(MISSIOND);
        let output = command
            .args(["--check", "--config"])
            .arg(boat.path(name))
            .output()
            .unwrap();
        let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(
            output.status.code() == Some(code) && said.contains(phrase),
            "{name}: {said}"
        );
    }
}
