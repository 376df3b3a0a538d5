//! The commands that talk to a boat, and the one that makes their key.

use std::fs::File;
use std::io::{ErrorKind, Write};
use std::path::Path;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use missionc_compiler::Severity;
use missionc_input::typography::printable;
use missionc_shore::{BoatState, Key, Request, Terms};
use missionc_station::{Station, StationError, status_text};

use crate::arguments::{Boat, Logs, Status, Upload};
use crate::failure::{Failure, remark};

use crate::load;
use crate::output::{self, Output};

pub fn keygen(path: &Path) -> Result<(), Failure> {
    let key = Key::generate().map_err(Failure::usage)?;
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let mut file = options
        .write(true)
        .create_new(true)
        .open(path)
        .map_err(|error| match error.kind() {
            ErrorKind::AlreadyExists => Failure::cannot(
                "write",
                path,
                "it exists, and a boat may depend on it; remove it first",
            ),
            _ => Failure::cannot("write", path, error),
        })?;
    file.write_all(key.to_file().as_bytes())
        .and_then(|()| file.sync_all())
        .map_err(|error| {
            _ = std::fs::remove_file(path);
            Failure::cannot("write", path, error)
        })?;
    remark(format_args!(
        "wrote {}; copy it to the boat, and show it to nobody else",
        path.display()
    ));
    Ok(())
}

pub fn upload(arguments: &Upload) -> Result<(), Failure> {
    let image = load::plan(&arguments.mission, Severity::Warning)?.image(arguments.strip);
    let mut station = connect(&arguments.boat)?;
    let (bar, terms) = (
        progress_bar(image.len() as u64),
        Terms {
            replace: arguments.replace,
            start: arguments.start,
        },
    );
    let stored = station.upload(&image, terms, &mut |arrived| bar.set_position(arrived))?;
    drop(bar);
    warn(&stored.warnings);
    output::print(&format!(
        "stored {} bytes as {}\n",
        image.len(),
        stored.hash
    ))?;
    match stored.not_started {
        Some(reason) => {
            Err(Failure::REJECTED.saying(format_args!("the boat refused to start: {reason}")))
        }
        None if arguments.start => tell_state(&mut station, &stored.warnings),
        None => Ok(()),
    }
}

pub fn order(boat: &Boat, request: &Request) -> Result<(), Failure> {
    let mut station = connect(boat)?;
    let warnings = station.command(request).map_err(|error| match error {
        // The boat obeys every stop, and the reason says what is still wrong.
        StationError::Refused(reason) if matches!(request, Request::Stop) => {
            Failure::REJECTED.saying(reason)
        }
        error => error.into(),
    })?;
    warn(&warnings);
    tell_state(&mut station, &warnings)
}

pub fn status(arguments: &Status) -> Result<(), Failure> {
    let (status, json) = connect(&arguments.boat)?.status()?;
    output::print(&if arguments.json {
        json + "\n"
    } else {
        status_text::table(&status)
    })
}

pub fn logs(arguments: &Logs) -> Result<(), Failure> {
    let path = &arguments.output;
    let (mut output, bar) = (
        Output::create(path, &[&arguments.boat.key])?,
        progress_bar(0),
    );
    let length = connect(&arguments.boat)?.fetch_log(
        arguments.latest,
        &mut output,
        &mut |fetched, total| {
            bar.set_length(total);
            bar.set_position(fetched);
        },
    )?;
    drop(bar);
    output.commit()?;
    let comment = if length == 0 {
        "; the boat has not run a mission yet"
    } else {
        ""
    };
    remark(format_args!(
        "wrote {}: {length} bytes{comment}",
        path.display()
    ));
    Ok(())
}

fn connect(boat: &Boat) -> Result<Station, Failure> {
    Ok(Station::connect(&boat.to, &load::key(&boat.key)?)?)
}

/// The command has been carried out, so a link that fails now is no failure.
fn tell_state(station: &mut Station, told: &[String]) -> Result<(), Failure> {
    let Ok(status) = station.settled_status() else {
        return Ok(());
    };
    let is_due = |warning: &&String| status.state == BoatState::Waiting && !told.contains(warning);
    warn(&status.warnings.iter().filter(is_due).collect::<Vec<_>>());
    warn(&status_text::alarms(&status).collect::<Vec<_>>());
    output::print(&format!("{}\n", status_text::headline(&status)))
}

fn warn(warnings: &[impl AsRef<str>]) {
    for warning in warnings {
        remark(format_args!("warning: {}", printable(warning.as_ref())));
    }
}

/// It shows only on a terminal.
fn progress_bar(bytes: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {bytes} of {total_bytes}, {eta} left");
    ProgressBar::new(bytes)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear)
}
