//! A receiver that makes its position up.

use std::io::Write;
use std::net::TcpListener;
use std::time::Duration;

use missionc_autopilot::nmea::write_sentence;
use serde_json::Value;

use super::harness::{Boat, warns_of};

/// Starts a mission on such a receiver, and gives the status once it is in `state` and warns of it.
fn started(setting: &str, state: &str) -> Value {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap();
    let autopilot = format!("protocol = \"nmea\"\nport = \"tcp:{port}\"\n{setting}");
    let mut boat = Boat::new("", &autopilot);
    let mut sentences = Vec::new();
    for body in [
        "GPRMC,,A,4109.0,N,00842.0,W,0.0,,,,,S",
        "HEHDT,90,T",
        "PMSNS,A,90,,,",
    ] {
        write_sentence(&mut sentences, body);
    }
    std::thread::spawn(move || {
        let mut line = listener.accept().unwrap().0;
        while line.write_all(&sentences).is_ok() {
            std::thread::sleep(Duration::from_millis(100));
        }
    });
    boat.boot();
    boat.mission("@initial { goto(buoy); }");
    boat.tell("upload m.mission --start");
    let status = boat.status_when(|it| it["state"] == state && warns_of(it, "simulator mode"));
    assert!(!boat.tell("stop").err.contains("may not have stopped"));
    status
}

#[test]
fn the_boat_waits_and_says_why_unless_its_settings_allow_simulator_mode() {
    let status = started("", "waiting");
    assert!(
        status["awaiting"] == "a position" && status["lat"].is_null(),
        "{status}"
    );
    assert_eq!(
        started("simulator_mode = \"allowed\"", "running")["lat"],
        41.15
    );
}
