//! A sensor of the table of channels, in a boat's status and its log.

use serde_json::json;

use super::harness::Boat;
use crate::sensors::{COLD_WATER, TURN_BACK_WHEN_COLD, readings};

#[test]
fn water_temperature_is_in_the_status_and_the_log() {
    let mut boat = Boat::new("", "protocol = 'sim'\nspeedup = 100\nscenario = 's.toml'");
    boat.write("s.toml", COLD_WATER);
    boat.boot();
    boat.mission(TURN_BACK_WHEN_COLD);
    boat.tell("upload m.mission --start");
    let status = boat.reach("finished");
    let sensor = &status["sensors"]["water_temperature"];
    assert_eq!(
        (&sensor["value"], &sensor["unit"]),
        (&json!(7.25), &json!("°C"))
    );
    assert!(
        boat.tell("status")
            .out
            .contains("water_temperature 7.25 °C")
    );

    boat.tell("logs -o boat.log");
    let replay = boat.run("replay boat.log --json --readings r.csv").json();
    assert!(
        replay["ok"] == true
            && replay["runs"][0]["build"] == status["build"]
            && status["build"].is_string(),
        "{replay}"
    );
    assert_eq!(
        readings(&boat.text("r.csv"), "water_temperature (°C)"),
        ["14.5", "7.25"]
    );
}
