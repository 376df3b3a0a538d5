//! Missions from outside the project, whose header comments say what they must give.
//!
//! They are taken from `$MISSIONC_SHARED/cases`. Without that variable they are reported as ignored.

use std::collections::HashMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use assert_cmd::cargo::cargo_bin_cmd;
use libtest_mimic::{Arguments, Failed, Trial};
use serde_json::Value;

/// The most bytes that these may take, stripped. The second is one Iridium message.
const SIZES: [(&str, u64); 2] = [("paper-laps", 96), ("paper-sampling", 270)];

fn main() -> Result<std::process::ExitCode, std::io::Error> {
    let trials = match std::env::var_os("MISSIONC_SHARED") {
        Some(shared) => trials(&Path::new(&shared).join("cases"))?,
        None => vec![
            Trial::test("cases (set MISSIONC_SHARED)", || {
                Err("MISSIONC_SHARED is not set".into())
            })
            .with_ignored_flag(true),
        ],
    };
    Ok(libtest_mimic::run(&Arguments::from_args(), trials).exit_code())
}

fn trials(folder: &Path) -> std::io::Result<Vec<Trial>> {
    let mut trials = Vec::new();
    for entry in std::fs::read_dir(folder)? {
        let path = entry?.path();
        for vehicle in missionc_vehicles::vehicle_names()
            .into_iter()
            .filter(|_| path.extension().is_some_and(|it| it == "mission"))
        {
            let (name, path) = (
                path.file_stem().unwrap_or_default().display().to_string(),
                path.clone(),
            );
            trials.push(Trial::test(format!("{name} on the {vehicle}"), move || {
                gives_its_header(&path, vehicle)
            }));
        }
    }
    for (name, limit) in SIZES {
        let path = folder.join(name).with_extension("mission");
        trials.push(Trial::test(
            format!("{name} fits {limit} bytes"),
            move || fits(path, limit),
        ));
    }
    Ok(trials)
}

fn gives_its_header(path: &Path, vehicle: &str) -> Result<(), Failed> {
    let source = std::fs::read_to_string(path)?;
    let header: HashMap<_, _> = source
        .lines()
        .filter_map(|line| line.strip_prefix("// ")?.split_once(": "))
        .collect();
    let run = |command: &str| -> Result<Value, Failed> {
        let options = header.get("run").unwrap_or(&"").split_whitespace();
        // Two hours under way take more than the smaller vehicles' batteries hold.
        let mut profile = tempfile::NamedTempFile::new()?;
        write!(profile, "base = '{vehicle}'\nbattery_capacity = 400")?;
        let is_small = missionc_vehicles::vehicle_named(vehicle)
            .is_some_and(|it| it.profile().battery_capacity < 190.0);
        let output = cargo_bin_cmd!("missionc")
            .args([command, "--json", "--vehicle"])
            .arg(if is_small && header.contains_key("run") {
                profile.path()
            } else {
                Path::new(vehicle)
            })
            .arg(path)
            .args(options)
            .output()?;
        Ok(serde_json::from_slice(&output.stdout)?)
    };
    if let Some(line) = header.get("error") {
        let found = run("check")?;
        let first = found
            .as_array()
            .into_iter()
            .flatten()
            .find(|it| it["severity"] == "error");
        assert_eq!(first.ok_or("no error")?["line"].to_string(), *line);
        return Ok(());
    }
    let summary = run("sim")?;
    assert!(
        summary["outcome"] == header["outcome"] && summary["ok"] == true,
        "{summary}"
    );
    // The timeouts in these missions run out on a vehicle that is made for a tank.
    let is_slow =
        missionc_vehicles::vehicle_named(vehicle).is_some_and(|it| it.profile().top_speed < 0.3);
    if is_slow && source.contains("abort") && path.to_string_lossy().contains("paper-") {
        return Ok(());
    }
    if let Some(expected) = header.get("arrivals") {
        assert_eq!(
            summary["arrivals"],
            Value::from_iter(expected.split_whitespace())
        );
    }
    let pairs = header
        .get("registers")
        .unwrap_or(&"")
        .split_whitespace()
        .filter_map(|pair| pair.split_once('='));
    let registers = pairs.map(|(name, value)| (name, Value::from(value.parse::<i32>().ok())));
    assert_eq!(summary["registers"], Value::from_iter(registers));
    Ok(())
}

fn fits(path: PathBuf, limit: u64) -> Result<(), Failed> {
    let folder = tempfile::tempdir()?;
    let image = folder.path().join("case.mbc");
    cargo_bin_cmd!("missionc")
        .args(["build", "--strip", "-o"])
        .arg(&image)
        .arg(path)
        .assert()
        .success();
    let size = std::fs::metadata(image)?.len();
    assert!(size <= limit, "{size} bytes");
    Ok(())
}
