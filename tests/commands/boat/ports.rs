//! The autopilot's port: pseudo-terminals, TCP and UDP.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, UdpSocket};
use std::os::unix::net::UnixDatagram;
use std::thread;
use std::time::Instant;

use missionc_autopilot::nmea::write_sentence;

use super::harness::{Boat, MISSIOND, Process, wait_for, warns_of};

const SHORT: &str =
    "defabswpt(a, 41.15, -8.7); defindwpt(b, a, 16m, 90); defindwpt(c, b, 14m, 130);
    autosafearea(80m); @initial { goto(b); goto(c); inccounter(c0); }";

fn lying_at_the_dock() -> Vec<u8> {
    let mut bytes = Vec::new();
    for body in ["GPRMC,,A,4109.0,N,00842.0,W,0.0,,,,", "HEHDT,90,T"] {
        write_sentence(&mut bytes, body);
    }
    bytes
}

fn on_pseudo_terminal(vehicle: &str, protocol: &str, level: &str) -> Boat {
    let autopilot =
        format!("protocol = \"{protocol}\"\nport = \"serial:pilot:115200\"\nlevel = \"{level}\"");
    let mut boat = Boat::new(&format!("vehicle = \"{vehicle}\""), &autopilot);
    boat.write("m.mission", format!("vehicle({vehicle}); {SHORT}"));
    boat.boot();
    boat
}

fn sails_as_the_dry_run_does(vehicle: &str, protocol: &str, level: &str) {
    let boat = on_pseudo_terminal(vehicle, protocol, level);
    let _emulator = Process::emulator(&boat, &format!("--protocol {protocol}"));
    let warning = boat.tell("upload m.mission").err;
    assert_eq!(
        warning.contains("no way to stop"),
        (protocol, level) == ("nmea", "steering")
    );
    boat.tell("start");
    let (status, dry) = (
        boat.reach("finished"),
        boat.run("sim m.mission --json").json(),
    );
    assert_eq!(
        (&status["arrivals"], &status["registers"]),
        (&dry["arrivals"], &dry["registers"])
    );
    boat.tell("logs -o boat.log");
    let replay = boat.run("replay boat.log --json");
    assert_eq!(
        (replay.code, &replay.json()["arrivals"]),
        (0, &dry["arrivals"])
    );
}

/// These run in real time, so they run side by side.
#[test]
fn a_mission_runs_over_a_pseudo_terminal_on_every_vehicle_protocol_and_level() {
    thread::scope(|scope| {
        for (vehicle, protocol) in ["lutra", "sailboat"]
            .into_iter()
            .flat_map(|it| [(it, "nmea"), (it, "mavlink")])
        {
            for level in ["actuators", "steering"] {
                scope.spawn(move || sails_as_the_dry_run_does(vehicle, protocol, level));
            }
        }
        scope.spawn(|| sails_as_the_dry_run_does("biwako8", "nmea", "actuators"));
        for protocol in ["nmea", "mavlink"] {
            scope.spawn(move || a_port_that_is_replaced_is_opened_again(protocol));
        }
        scope.spawn(a_silent_port_is_opened_again_and_sigterm_leaves_it_neutral);
        scope.spawn(a_port_that_reads_as_empty_is_tried_ever_more_slowly);
    });
}

/// Field failure 27: a USB reset left a dead port until someone restarted the program.
fn a_port_that_is_replaced_is_opened_again(protocol: &str) {
    let boat = on_pseudo_terminal("lutra", protocol, "steering");
    let emulator = Process::emulator(&boat, &format!("--protocol {protocol}"));
    boat.tell("upload m.mission --start");
    boat.status_when(|status| status["time_s"].as_f64() > Some(3.0));
    assert_eq!(emulator.terminate(), Some(0));
    boat.status_when(|status| {
        warns_of(status, "trying again") && status["alarms"].to_string().contains("position_lost")
    });
    let _emulator = Process::emulator(&boat, &format!("--protocol {protocol}"));
    boat.status_when(|status| status["arrivals"][0] == "b");
}

fn on_tcp(rest: &str) -> (Boat, TcpListener) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let mut boat = Boat::new(
        "",
        &format!(
            "protocol = \"nmea\"\nport = \"tcp:{}\"",
            listener.local_addr().unwrap()
        ),
    );
    boat.mission(rest);
    boat.boot();
    boat.tell("upload m.mission --start");
    (boat, listener)
}

fn a_silent_port_is_opened_again_and_sigterm_leaves_it_neutral() {
    let (mut boat, listener) = on_tcp("@initial { goto(buoy); }");
    let _silent = listener.accept().unwrap();
    let (mut stream, _) = listener.accept().unwrap();
    let mut lines = BufReader::new(stream.try_clone().unwrap())
        .lines()
        .map_while(Result::ok);
    let is_neutral = |line: &str| line.starts_with("$PMSNA,port,0.000,starboard,0.000*");
    while is_neutral(&lines.next().unwrap()) {
        stream.write_all(&lying_at_the_dock()).unwrap();
    }
    let status = boat.status();
    assert!(status["battery_failsafe"] == false && warns_of(&status, "battery failsafe is off"));
    assert_eq!(boat.terminate(), Some(0));
    assert!(is_neutral(&lines.last().unwrap()));
}

/// Field failure 28: unplugging went unnoticed, and a core spun.
fn a_port_that_reads_as_empty_is_tried_ever_more_slowly() {
    let (boat, listener) = on_tcp("@initial { wait(3); inccounter(c0); }");
    listener
        .accept()
        .unwrap()
        .0
        .write_all(&lying_at_the_dock())
        .unwrap();
    let began = Instant::now();
    (0..5).for_each(|_| drop(listener.accept().unwrap()));
    // Only a least time is asserted, which no load on the machine can fail.
    assert!(began.elapsed().as_secs_f64() > 2.0);
    assert_eq!(boat.reach("finished")["registers"]["c0"], 1);
}

#[test]
fn udp_calls_an_address_that_is_taken_and_a_further_port_gives_the_position() {
    let (pilot, gps) = (
        UdpSocket::bind("127.0.0.1:0").unwrap(),
        TcpListener::bind("127.0.0.1:0").unwrap(),
    );
    let (pilot_at, gps_at) = (pilot.local_addr().unwrap(), gps.local_addr().unwrap());
    let ports = format!(
        "protocol = \"nmea\"\nlevel = \"steering\"\nport = \"udp:{pilot_at}\"\n[[sensors]]\nport = \"tcp:{gps_at}\""
    );
    let mut boat = Boat::new("", &ports);
    boat.mission("@initial { goto(buoy); }");
    boat.boot();
    boat.tell("upload m.mission --start");
    let (mut gps, mut buffer) = (gps.accept().unwrap().0, [0; 512]);
    pilot.set_nonblocking(true).unwrap();
    let length = wait_for("a course", || {
        gps.write_all(&lying_at_the_dock())
            .and_then(|()| pilot.recv(&mut buffer))
            .ok()
    });
    assert!(buffer[..length].starts_with(b"$ECAPB,A,A,0.00,R,N,V,V,90.0,T,"));
}

#[test]
fn systemd_is_told_of_readiness_and_its_watchdog_is_fed() {
    let boat = Boat::new("", "protocol = \"sim\"");
    let (systemd, mut buffer) = (UnixDatagram::bind(boat.path("notify")).unwrap(), [0; 64]);
    let arguments = format!(
        "NOTIFY_SOCKET={} {MISSIOND} --config boat.toml",
        boat.path("notify").display()
    );
    let _daemon = Process::start(&boat, "env", &arguments, "console.txt");
    systemd.set_nonblocking(true).unwrap();
    for message in ["READY=1\n", "WATCHDOG=1\n"] {
        let length = wait_for(message, || systemd.recv(&mut buffer).ok());
        assert_eq!(&buffer[..length], message.as_bytes());
    }
}
