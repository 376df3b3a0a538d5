//! `boat.toml`.

use assert_cmd::Command;

use super::harness::{Boat, MISSIOND};
use crate::workdir::{Workdir, project_file};

fn check(workdir: &Workdir, arguments: &str) -> (i32, String) {
    let output = Command::new(MISSIOND)
        .current_dir(workdir.path(""))
        .args(arguments.split(' '))
        .output()
        .unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    )
}

#[test]
fn each_mistake_is_named_with_its_line_and_its_fix() {
    let serial = "protocol = \"nmea\"\nport = \"serial:x:115200\"";
    for (settings, autopilot, said) in [
        (
            "vehicle = \"lutr\"",
            serial,
            "boat.toml:3: unknown vehicle `lutr`; did you mean `lutra`?",
        ),
        (
            "vehicle = \"biwako8\"",
            "protocol = \"mavlink\"\nport = \"serial:x:57600\"\nlevel = \"actuators\"",
            "more actuators than two sticks",
        ),
        ("vehicle = \"boat.toml\"", serial, "`base` is missing"),
        ("state_dri = \"s\"", serial, "did you mean `state_dir`?"),
        (
            "registers = \"0.0.0.0:7401\"",
            serial,
            "must be on loopback",
        ),
        (
            "listen = \"udp:127.0.0.1:1\"",
            serial,
            "`tcp:` or `serial:`",
        ),
        ("listen = [\"serial:x:9600\"]", serial, "named twice"),
        ("key_file = \"boat.toml\"", serial, "this is not a key"),
        ("", "protocol = \"nmea\"", "`port` is missing"),
        (
            "",
            "protocol = \"nmea\"\nport = \"/dev/ttyUSB0\"",
            "serial:/dev/ttyUSB0:57600",
        ),
        (
            "",
            "protocol = \"nmea\"\nport = \"serial:x:4800\"",
            "it needs at least 9600",
        ),
        (
            "",
            "protocol = \"mavlink\"\nport = \"tcp:127.0.0.1:1\"\nspeedup = 10",
            "only protocol = \"sim\"",
        ),
        (
            "",
            "protocol = \"sim\"\nscenario = \"boat.toml\"",
            "unknown key `vehicle`",
        ),
    ] {
        let (code, text) = check(&Boat::new(settings, autopilot), "--config boat.toml");
        assert!(
            code == 1 && text.contains(said),
            "{settings} {autopilot}: {code} {text}"
        );
    }
    let (code, text) = check(
        &Boat::new("key_file = \"none\"", serial),
        "--config boat.toml",
    );
    assert!(code == 2 && text.contains("missionc keygen"), "{text}");
}

#[test]
fn a_file_that_was_typed_in_a_word_processor_reads_the_same() {
    let boat = Boat::new(
        "",
        "protocol = \"nmea\"\nport = \"serial:x:4800\"\nlevel = \"steering\"",
    );
    let (code, plain) = check(&boat, "--check --config boat.toml");
    assert!(code == 0 && plain.contains("no way to stop"), "{plain}");
    let typed = boat
        .text("boat.toml")
        .replace("\"steering\"", "“Steering”")
        .replace("port =", "Port\u{a0}=")
        .replace('\n', "\r\n");
    boat.write(
        "boat.toml",
        format!("\u{feff}{typed}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>(),
    );
    assert_eq!(check(&boat, "--check --config boat.toml"), (0, plain));
}

#[test]
fn the_settings_that_come_with_the_project_are_sound() {
    let boat = Boat::new("", "");
    let in_manual = crate::manual::blocks("docs/boat.md", "toml");
    for settings in in_manual
        .into_iter()
        .chain([project_file("deploy/boat.toml")])
    {
        boat.write("boat.toml", &settings);
        let (code, text) = check(&boat, "--check --config boat.toml");
        assert_eq!(code, 0, "{settings}\n{text}");
    }
}

#[test]
fn two_runtimes_cannot_share_a_folder() {
    let boat = Boat::simulated("", 1);
    let (code, text) = check(&boat, "--config boat.toml");
    assert!(code == 2 && text.contains("another missiond"), "{text}");
}
