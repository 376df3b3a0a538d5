//! `missionc fmt`.

use std::path::Path;

use missionc_compiler::{Compilation, Severity, format};
use missionc_input::encode_like;
use missionc_input::typography::printable;

use crate::arguments::Fmt;
use crate::failure::Failure;
use crate::load::{self, LARGEST_MISSION};
use crate::{output, render};

/// One bad file does not keep the others from their turn.
pub fn fmt(arguments: &Fmt) -> Result<(), Failure> {
    let standard_input = arguments.paths.is_empty().then_some(Path::new("-"));
    let paths = arguments
        .paths
        .iter()
        .map(AsRef::as_ref)
        .chain(standard_input);
    let failures = paths.filter_map(|path| format_file(path, arguments.check).err());
    match failures.map(|failure| failure.report()).max() {
        None => Ok(()),
        Some(1) => Err(Failure::REJECTED),
        Some(_) => Err(Failure::UNREACHABLE),
    }
}

fn format_file(path: &Path, only_checks: bool) -> Result<(), Failure> {
    let is_piped = path == Path::new("-");
    let old = if is_piped {
        let read = missionc_input::read_stream(std::io::stdin(), LARGEST_MISSION);
        read.map_err(|error| Failure::unread(path, error))?
    } else {
        load::read(path, LARGEST_MISSION)?
    };
    let text = load::source(path, &old)?;
    let formatted = format(&text).map_err(|diagnostics| {
        render::compilation(
            path,
            &text,
            &Compilation {
                mission: None,
                diagnostics,
                omitted: 0,
            },
            Severity::Error,
        );
        Failure::REJECTED
    })?;
    match (only_checks, is_piped) {
        (false, true) => output::print(&formatted),
        _ if formatted == text => Ok(()),
        (true, _) => output::print(&(printable(&path.display().to_string()) + "\n"))
            .and(Err(Failure::REJECTED)),
        _ if output::replace(path, &old, &encode_like(&formatted, &old))? => Ok(()),
        _ => Err(Failure::cannot(
            "write",
            path,
            "another program changed it meanwhile",
        )),
    }
}
