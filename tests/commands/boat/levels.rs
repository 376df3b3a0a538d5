//! A simulated boat runs at the level that its `boat.toml` gives.

use super::harness::Boat;

#[test]
fn a_simulated_boat_obeys_its_level_and_does_what_its_dry_run_does() {
    for (level, sent) in [("actuators", "sent_port"), ("steering", "sent_heading")] {
        let mut boat = Boat::new(
            "",
            &format!("protocol = 'sim'\nspeedup = 200\nlevel = '{level}'"),
        );
        boat.boot();
        boat.mission("@initial { goto(buoy); goto(dock); setregister(g0, k0); }");
        boat.tell("upload m.mission --start");
        let status = boat.reach("finished");
        let dry = boat.run("sim m.mission --boat boat.toml --json").json();
        assert!(
            status["level"] == level && dry["level"] == level,
            "{status}"
        );
        assert_eq!(status["registers"], dry["registers"], "{level}");

        boat.tell("logs -o boat.log");
        let replay = boat.run("replay boat.log --json").json();
        assert!(
            replay["ok"] == true && replay["runs"][0]["level"] == level,
            "{replay}"
        );
        let log = boat.read("boat.log");
        assert!(
            log.windows(sent.len()).any(|it| it == sent.as_bytes()),
            "{level}"
        );
    }
}
