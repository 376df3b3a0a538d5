//! The commands that talk to a boat, and the one that makes their key.

use std::fs::File;
use std::io::{ErrorKind, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use missionc_compiler::Severity;
use missionc_input::typography::printable;
use missionc_shore::{Client, ClientError, Key, Request, Terms};
use serde_json::Value;

use crate::arguments::{Boat, Logs, Status, Upload};
use crate::failure::{Failure, remark};
use crate::line::BoatLine;
use crate::output::{self, Output};
use crate::{load, status};

/// How long a boat that has been told to go may take to get a fix and arm, before we say that it waits.
const SETTLING: Duration = Duration::from_millis(2500);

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
    let image = super::image(
        &load::plan(&arguments.mission, Severity::Warning)?,
        arguments.strip,
    );
    let mut client = connect(&arguments.boat)?;
    let (bar, terms) = (
        progress_bar(image.len() as u64),
        Terms {
            replace: arguments.replace,
            start: arguments.start,
        },
    );
    let stored = client.upload(&image, terms, &mut |arrived| bar.set_position(arrived));
    drop(bar);
    let advice = "; the boat has one whole mission, and the same command resumes the upload";
    let stored = stored.map_err(failure(&arguments.boat, advice))?;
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
        None if arguments.start => tell_state(&mut client, &stored.warnings),
        None => Ok(()),
    }
}

pub fn order(boat: &Boat, request: &Request) -> Result<(), Failure> {
    let mut client = connect(boat)?;
    let warnings = client.command(request).map_err(failure(
        boat,
        "; it may have obeyed, which `status` will show",
    ))?;
    warn(&warnings);
    tell_state(&mut client, &warnings)
}

pub fn status(arguments: &Status) -> Result<(), Failure> {
    let status =
        read_status(&mut connect(&arguments.boat)?).map_err(failure(&arguments.boat, ""))?;
    output::print(&if arguments.json {
        format!("{status}\n")
    } else {
        status::table(&status)
    })
}

pub fn logs(arguments: &Logs) -> Result<(), Failure> {
    let (path, lost) = (&arguments.output, failure(&arguments.boat, ""));
    let (mut output, mut client) = (
        Output::create(path, &[&arguments.boat.key])?,
        connect(&arguments.boat)?,
    );
    let mut files = client.log_files().map_err(&lost)?;
    let latest = files.last().map(|file| file.run);
    files.retain(|file| !arguments.latest || Some(file.run) == latest);
    let bar = progress_bar(files.iter().map(|file| file.size).sum());
    for file in files {
        let mut offset = 0;
        // What the boat logs meanwhile is left, or a slow radio would never catch up.
        while offset < file.size {
            let mut bytes = client.read_log(file.number, offset).map_err(&lost)?;
            bytes.truncate(usize::try_from(file.size - offset).unwrap_or(usize::MAX));
            output
                .write_all(&bytes)
                .map_err(|error| Failure::cannot("write", path, error))?;
            bar.inc(bytes.len() as u64);
            offset = if bytes.is_empty() {
                file.size
            } else {
                offset + bytes.len() as u64
            };
        }
    }
    let length = bar.position();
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

pub(super) fn connect(boat: &Boat) -> Result<Client<BoatLine>, Failure> {
    let key = load::key(&boat.key)?;
    let line = BoatLine::open(&boat.to).map_err(ClientError::Line);
    line.and_then(|line| Client::connect(line, &key))
        .map_err(failure(boat, ""))
}

/// `advice` is for a boat that is lost part of the way through.
pub(super) fn failure(boat: &Boat, advice: &str) -> impl Fn(ClientError) -> Failure {
    move |error| match error {
        ClientError::Silent | ClientError::Line(_) => Failure::usage(format_args!(
            "cannot reach the boat at {}: {error}{advice}",
            boat.to
        )),
        _ => Failure::REJECTED.saying(format_args!("the boat refused: {error}")),
    }
}

pub(super) fn read_status(client: &mut Client<BoatLine>) -> Result<Value, ClientError> {
    serde_json::from_str(&client.status()?).map_err(|_| ClientError::Nonsense)
}

/// The command has been carried out, so a link that fails now is no failure.
fn tell_state(client: &mut Client<BoatLine>, told: &[String]) -> Result<(), Failure> {
    let began = Instant::now();
    while let Ok(status) = read_status(client) {
        let is_waiting = status["state"] == "waiting";
        if !is_waiting || began.elapsed() > SETTLING {
            let is_due = |warning: &&str| is_waiting && !told.iter().any(|known| known == warning);
            warn(
                &status::texts(&status["warnings"])
                    .filter(is_due)
                    .collect::<Vec<_>>(),
            );
            warn(&status::alarms(&status).collect::<Vec<_>>());
            return output::print(&format!("{}\n", status::headline(&status)));
        }
    }
    Ok(())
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
