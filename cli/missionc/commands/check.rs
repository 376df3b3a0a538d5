//! `missionc check`.

use std::path::Path;

use missionc_compiler::{Code, Compilation, LineIndex, Severity};
use serde_json::{Value, json};

use crate::arguments::Check;
use crate::failure::{Failure, remark};
use crate::load::{self, Loaded, load};
use crate::{output, render};

pub fn check(arguments: &Check) -> Result<(), Failure> {
    let failing = if arguments.deny_warnings {
        Severity::Warning
    } else {
        Severity::Error
    };
    let (mut entries, mut is_rejected, mut is_unreachable) = (Vec::new(), false, false);
    let vehicle = load::vehicle(arguments.vehicle.chosen.as_deref())?;
    for path in &arguments.paths {
        let worst = match load(path, vehicle.as_ref()) {
            Ok(Loaded::Image(_)) => None,
            Ok(Loaded::Source { text, compilation }) => {
                if arguments.json {
                    entries.extend(diagnostics_json(path, &text, &compilation));
                } else {
                    render::compilation(path, &text, &compilation, Severity::Note);
                }
                compilation
                    .diagnostics
                    .iter()
                    .map(|found| found.code.severity())
                    .min()
            }
            Err(failure) => {
                failure.report();
                is_unreachable |= !failure.is_rejection();
                let message = failure.message().unwrap_or_default();
                entries.push(entry(
                    path,
                    Code::Syntax,
                    message,
                    "give a mission source or an undamaged image",
                    (1, 1),
                ));
                Some(Severity::Error)
            }
        };
        is_rejected |= worst.is_some_and(|worst| worst <= failing);
        if !arguments.json && worst.is_none_or(|worst| worst == Severity::Note) {
            remark(format_args!("{}: ok", path.display()));
        }
    }
    if arguments.json {
        output::print(&format!("{:#}\n", Value::Array(entries)))?;
    }
    match (is_unreachable, is_rejected) {
        (true, _) => Err(Failure::UNREACHABLE),
        (_, true) => Err(Failure::REJECTED),
        _ => Ok(()),
    }
}

fn diagnostics_json(path: &Path, text: &str, compilation: &Compilation) -> Vec<Value> {
    let lines = LineIndex::new(text);
    let entries = compilation.diagnostics.iter().map(|found| {
        let place = (lines.line(found.span.start), lines.column(found.span.start));
        entry(path, found.code, &found.message, &found.help, place)
    });
    entries.collect()
}

fn entry(
    path: &Path,
    code: Code,
    message: &str,
    help: &str,
    (line, column): (usize, usize),
) -> Value {
    json!({
        "severity": code.severity().name(),
        "code": code.id(),
        // Many tools show the message alone, so it carries the fix.
        "message": format!("{message}; {help}"),
        "line": line,
        "column": column,
        "file": path.to_string_lossy(),
    })
}
