//! What users have stored still opens, and what a later release writes is refused by name.
//!
//! The files in `tests/formats` were written by a release. They are never changed or made again.

use std::fs;

use missionc_formats::frame::{Deframer, frame};
use missionc_runtime::Cause;
use serde_json::{Value, json};

use crate::sensors::readings;
use crate::workdir::{Workdir, project_files, project_path};

/// Copies the fixtures of `version`. Those of version 1 stand for the formats that have not changed since.
pub fn unpack(workdir: &Workdir, version: u8) {
    fs::create_dir(workdir.path("state")).unwrap();
    for folder in (1..=version).map(|it| format!("tests/formats/{it}")) {
        for path in project_files(&folder) {
            let name = path.strip_prefix(&folder).unwrap().to_str().unwrap();
            workdir.write(name, fs::read(project_path(&path)).unwrap());
        }
    }
}

fn workdir() -> Workdir {
    let workdir = Workdir::new();
    unpack(&workdir, 1);
    workdir
}

/// What the stored mission leaves in its registers, with the stored scenario.
pub fn assert_is_complete(summary: &Value) {
    assert_eq!(summary["arrivals"], json!(["buoy", "dock"]), "{summary}");
    for (register, value) in [("c0", 2), ("c1", 6), ("g0", 3), ("g1", 1), ("g9", 5)] {
        assert_eq!(summary["registers"][register], value, "{summary}");
    }
}

#[test]
fn a_stored_source_and_its_image_run_in_a_stored_scenario() {
    let workdir = workdir();
    for mission in ["stack.mission", "state/mission.mbc"] {
        let run = workdir.run(&format!("sim {mission} --scenario scenario.toml --json"));
        assert_eq!(run.code, 0, "{}", run.err);
        assert_is_complete(&run.json());
    }
    assert!(workdir.run("dis state/mission.mbc").out.contains("Pontão"));
}

#[test]
fn a_stored_profile_keeps_every_value() {
    let workdir = workdir();
    for vehicle in ["sailboat", "lutra", "biwako8", "modboat", "huauv"] {
        let printed = workdir.run(&format!("vehicles {vehicle}.toml")).out;
        let settings: Vec<_> = printed
            .lines()
            .filter_map(|line| line.split(" # ").next())
            .map(str::trim)
            .collect();
        for line in workdir.text(&format!("{vehicle}.toml")).lines() {
            assert!(settings.contains(&line), "{vehicle}: {line}");
        }
    }
}

/// A later release may decide otherwise, and so `ok` is not asked for.
#[test]
fn a_stored_log_tells_its_whole_story() {
    for (version, vehicle, ticks, end) in [
        (1, "sailboat", 3430, [41.149_513, -8.700_465]),
        (1, "modboat", 201, [41.15, -8.699_978]),
        (1, "huauv", 373, [41.150_002, -8.699_865]),
        (2, "sailboat", 3334, [41.149_485, -8.700_359]),
        (2, "modboat", 203, [41.15, -8.699_978]),
        (2, "huauv", 281, [41.15, -8.699_892]),
        (2, "lutra", 149, [41.15, -8.699_78]),
    ] {
        let workdir = Workdir::new();
        unpack(&workdir, version);
        let replay = workdir.run(&format!(
            "replay {vehicle}.log --json --trace t.jsonl --track t.csv --readings r.csv"
        ));
        assert_eq!(replay.json()["runs"][0]["build"].is_string(), version > 1);
        let depth = if vehicle == "sailboat" { "12" } else { "20" };
        assert_eq!(
            readings(&workdir.text("r.csv"), "depth (m)"),
            [depth],
            "{vehicle}"
        );
        let totals = ["ticks", "damaged", "not_replayed"].map(|key| replay.json()[key].as_u64());
        assert_eq!(totals, [ticks, 0, 0].map(Some), "{vehicle}");
        let objects = |name: &str| -> Vec<Value> {
            workdir
                .text(name)
                .lines()
                .map(|line| line.parse().unwrap())
                .collect()
        };
        let (now, then) = (objects("t.jsonl"), objects(&format!("{vehicle}.jsonl")));
        assert_eq!(now.len(), then.len(), "{vehicle}");
        for (now, then) in now.iter().zip(&then) {
            let mut keys = then.as_object().unwrap().iter();
            assert!(
                keys.all(|(key, value)| now[key] == *value),
                "{now} was {then}"
            );
        }
        let track = workdir.text("t.csv");
        let last = track.lines().last().unwrap().split(',').skip(1);
        for (cell, degrees) in last.zip(end) {
            assert!(
                (cell.parse::<f64>().unwrap() - degrees).abs() < 2e-5,
                "{vehicle}: {cell}"
            );
        }
    }
}

#[test]
fn causes_keep_the_names_that_logs_give_them() {
    let released = "detour no_route edge target_outside station_moved battery fault position_lost wild_fix stall budget \
        heading_lost stale_sensor autopilot cannot_stop restart cut_off out_of_control";
    for name in released.split(' ') {
        assert!(Cause::named(name).is_some(), "{name}");
    }
}

#[test]
fn a_later_format_is_refused_by_name_and_the_present_one_may_be_stated() {
    let workdir = workdir();
    let mut image = workdir.read("state/mission.mbc");
    image.truncate(image.len() - 4);
    image[3] = 2;
    image.extend(
        crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC)
            .checksum(&image)
            .to_le_bytes(),
    );
    workdir.write("later.mbc", image);
    let mut block = Deframer::new(1 << 20)
        .feed(&workdir.read("huauv.log"))
        .remove(0);
    block[2] = 3;
    workdir.write("later.log", frame(&block));
    workdir.write("later.key", "missionc key 2\nanything");
    workdir.write("later.toml", "format = 2\nbase = 'lutra'\nnew_key = 1");
    for (command, version) in [
        ("dis later.mbc", 2),
        ("replay later.log", 3),
        ("status --to tcp:127.0.0.1:0 --key later.key", 2),
        ("vehicles later.toml", 2),
        ("sim stack.mission --scenario later.toml", 2),
    ] {
        let run = workdir.run(command);
        assert!(
            run.code == 1
                && run.err.contains(&format!("format version {version}"))
                && !run.err.contains("unknown"),
            "{command}: {}",
            run.err
        );
    }
    for (format, code) in [("1", 0), ("0", 1), ("'toml'", 1)] {
        workdir.write("p.toml", format!("Format = {format}\nbase = 'lutra'"));
        assert_eq!(workdir.run("vehicles p.toml").code, code, "{format}");
    }
}
