//! A state folder that is read-only, or has lost its files.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;

use super::harness::{Boat, warns_of};

const SLOTS: [&str; 2] = ["state/checkpoint.0", "state/checkpoint.1"];

fn under_way() -> Boat {
    let mut boat = Boat::new("", "protocol = \"sim\"\nspeedup = 20");
    boat.boot_unprivileged();
    assert!(
        !warns_of(&boat.status(), "mission"),
        "a new boat has lost nothing"
    );
    boat.mission("@initial { stationkeep(20, g0 == 0); }");
    boat.tell("upload m.mission --start");
    boat.reach("running");
    boat
}

fn set_writable(boat: &Boat, is_writable: bool) {
    let mode = if is_writable { 0o755 } else { 0o555 };
    let mut names = ["state", SLOTS[0], SLOTS[1]];
    // The folder is never writable while a slot is not, or the boat would remove that slot.
    if is_writable {
        names.reverse();
    }
    for name in names {
        fs::set_permissions(boat.path(name), Permissions::from_mode(mode)).unwrap();
    }
}

#[test]
fn a_stop_that_is_not_stored_fails_and_a_restart_waits_for_resume() {
    let mut boat = under_way();
    set_writable(&boat, false);
    let stop = boat.ask("stop");
    assert!(
        stop.code == 1
            && stop
                .err
                .starts_with("error: the mission has stopped, but the stop is not stored"),
        "{}",
        stop.err
    );
    assert_eq!(boat.status()["state"], "idle");

    let is_held = |boat: &Boat| {
        let status = boat.status();
        let reason = status["awaiting"].to_string();
        assert!(
            status["state"] == "waiting" && reason.contains("could not store its state"),
            "{status}"
        );
    };
    boat.boot_unprivileged();
    is_held(&boat);
    assert!(warns_of(&boat.status(), "Permission denied"));

    // Once the hold is stored, it outlasts the fault.
    set_writable(&boat, true);
    boat.tell("pause");
    boat.boot_unprivileged();
    is_held(&boat);
    boat.tell("resume");
    boat.reach("running");
    boat.tell("logs -o boat.log");
    boat.tell("stop");
    let again = boat.tell("logs -o boat.log").err;
    assert!(!again.contains(".bak"), "{again}");
    let replay = boat.run("replay boat.log --json");
    assert_eq!(
        (replay.code, &replay.json()["first_difference"]),
        (0, &serde_json::Value::Null),
        "{}",
        replay.err
    );
}

#[test]
fn a_stop_is_stored_as_soon_as_the_folder_can_be_written_again() {
    let mut boat = under_way();
    set_writable(&boat, false);
    assert_eq!(boat.ask("stop").code, 1);
    set_writable(&boat, true);
    boat.status_when(|status| !warns_of(status, "checkpoint"));
    boat.boot_unprivileged();
    assert_eq!(boat.status()["state"], "idle");
}

#[test]
fn a_boat_that_has_lost_its_checkpoint_or_its_image_says_so() {
    let image = "state/mission.mbc";
    for (emptied, removed, reason) in [
        (&SLOTS[..], &[][..], "the checkpoint is missing or empty"),
        (&[], &SLOTS, "the checkpoint is missing or empty"),
        (&[image], &[], "the stored mission was not loaded"),
        (&[], &[image], "its image is gone"),
        (&[], &[image, SLOTS[0], SLOTS[1]], "its image is gone"),
    ] {
        let mut boat = under_way();
        boat.tell("logs -o boat.log");
        boat.kill();
        emptied.iter().for_each(|name| boat.write(name, ""));
        for name in removed {
            fs::remove_file(boat.path(name)).unwrap();
        }
        boat.boot();
        let status = boat.status();
        assert!(
            status["state"] == "idle" && warns_of(&status, reason),
            "{status}"
        );
        boat.tell("upload m.mission");
        assert!(!warns_of(&boat.status(), reason));
    }
}
