//! `missionc vehicles` and `missionc identify`, which write profiles.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

use missionc_identify::{FittedProfile, LogRecording, Recording, read_track};
use missionc_vehicles::{Parameter, Vehicle, profile_file};

use crate::arguments::Identify;
use crate::failure::{Failure, remark};
use crate::{load, output};

const LARGEST_TRACK: usize = 256 << 20;

pub fn vehicles(name: Option<&str>) -> Result<(), Failure> {
    let Some(vehicle) = load::vehicle(name)? else {
        let line = |vehicle: &Vehicle| {
            format!(
                "{:<10}{}\n",
                vehicle.profile().name,
                vehicle.profile().summary
            )
        };
        return output::print(&missionc_vehicles::vehicles().map(line).collect::<String>());
    };
    let (changes, profile) = (profile_file::changes(&vehicle), vehicle.profile());
    let source = |parameter: &Parameter| {
        Some(
            if changes.contains(parameter) {
                "yours"
            } else {
                parameter.source.name()
            }
            .to_owned(),
        )
    };
    output::print(&format!(
        "# The {}: {}.\n# Its top speed comes to {:.2} m/s. Keep `base` and what you change, and give the file to --vehicle.\n{}",
        profile.name,
        profile.summary,
        profile.top_speed,
        profile_file::write(&vehicle, source)
    ))
}

pub fn identify(arguments: &Identify) -> Result<(), Failure> {
    let path = &arguments.path;
    let recording = recording(path, load::vehicle(arguments.vehicle.as_deref())?.as_ref())?;
    let FittedProfile {
        text,
        values,
        warnings,
    } = FittedProfile::of(&recording).map_err(|error| Failure::rejected(path, error))?;
    warnings
        .iter()
        .for_each(|warning| remark(format_args!("warning: {warning}")));
    let Some(text) = text else {
        return Err(Failure::rejected(
            path,
            "it determines no coefficient. missions/calibration.mission makes a log that does; \
             in a track, check that `t` is in seconds, `heading` in degrees, and each actuator in its own column",
        ));
    };
    match &arguments.output {
        None => output::print(&text),
        Some(file) => {
            output::save(file, text.as_bytes(), &[path])?;

            remark(format_args!(
                "wrote {}: {}",
                file.display(),
                values.join(", ")
            ));
            Ok(())
        }
    }
}

/// Whatever holds no block of a log is taken for a track.
fn recording(path: &Path, vehicle: Option<&Vehicle>) -> Result<Recording, Failure> {
    let unreadable = |error| Failure::cannot("read", path, error);
    let (mut file, mut log) = (
        BufReader::new(File::open(path).map_err(unreadable)?),
        LogRecording::default(),
    );
    while let bytes @ [_, ..] = file.fill_buf().map_err(unreadable)? {
        let length = bytes.len();
        log.feed(bytes)
            .map_err(|error| Failure::rejected(path, error))?;
        file.consume(length);
    }
    match log.finish(vehicle) {
        Some(recording) => recording,
        None => read_track(&load::text(path, LARGEST_TRACK)?, vehicle),
    }
    .map_err(|error| Failure::rejected(path, error))
}
