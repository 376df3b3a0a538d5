//! Prints diagnostics with the source that they point at.

use std::io::IsTerminal;
use std::path::Path;

use codespan_reporting::diagnostic::{Diagnostic, Label, Severity as Level};
use codespan_reporting::files::SimpleFile;
use codespan_reporting::term::termcolor::{BufferedStandardStream, ColorChoice};
use codespan_reporting::term::{self, Config};
use missionc_compiler::{Compilation, LineIndex, MOST_REPORTED, Severity};
use missionc_input::toml::{Document, Problem};
use missionc_input::typography::printable;

use crate::failure::remark;

/// A longer line, or a longer stretch, is given by its number and not quoted.
const LONGEST_QUOTED: usize = 500;

pub fn compilation(path: &Path, text: &str, compilation: &Compilation, least: Severity) {
    let shown = compilation
        .diagnostics
        .iter()
        .filter(|found| found.code.severity() <= least);
    let diagnostics = shown.clone().map(|found| {
        let level = match found.code.severity() {
            Severity::Error => Level::Error,
            Severity::Warning => Level::Warning,
            Severity::Note => Level::Note,
        };
        let related = found
            .related
            .iter()
            .map(|(span, remark)| Label::secondary((), span.range()).with_message(remark));
        Diagnostic::new(level)
            .with_code(found.code.id())
            .with_message(printable(&found.message))
            .with_label(Label::primary((), found.span.range()))
            .with_labels_iter(related)
            .with_note(format!("help: {}", printable(&found.help)))
    });
    emit(path, text, diagnostics);
    if shown.clone().count() >= MOST_REPORTED {
        report_omitted(compilation.omitted);
    }
    if let Some(first) = shown
        .min_by_key(|found| found.code.severity())
        .filter(|found| found.code.severity() < Severity::Note)
    {
        remark(format_args!(
            "`missionc explain {}` gives the reason and an example.\n",
            first.code.id()
        ));
    }
}

pub fn problems(path: &Path, document: &Document, problems: &[Problem]) {
    let diagnostics = problems.iter().take(MOST_REPORTED).map(|problem| {
        Diagnostic::error()
            .with_message(printable(&problem.message))
            .with_label(Label::primary((), problem.span.clone()))
            .with_notes_iter(
                problem
                    .help
                    .iter()
                    .map(|help| format!("help: {}", printable(help))),
            )
    });
    emit(path, document.text(), diagnostics);
    report_omitted(problems.len().saturating_sub(MOST_REPORTED));
}

fn report_omitted(count: usize) {
    if count > 0 {
        remark(format_args!(
            "{count} more are not shown: the limit is {MOST_REPORTED} of each severity."
        ));
    }
}

fn emit(path: &Path, text: &str, diagnostics: impl Iterator<Item = Diagnostic<()>>) {
    let name = printable(&path.display().to_string());
    let (file, lines) = (SimpleFile::new(&name, harmless(text)), LineIndex::new(text));
    let colour = if std::io::stderr().is_terminal() {
        ColorChoice::Auto
    } else {
        ColorChoice::Never
    };
    let mut out = BufferedStandardStream::stderr(colour);
    for mut diagnostic in diagnostics {
        let is_long = |label: &Label<()>| {
            let longest_line = lines
                .line_length(label.range.start)
                .max(lines.line_length(label.range.end));
            longest_line.max(label.range.len() / 10) > LONGEST_QUOTED
        };
        if let Some(start) = diagnostic
            .labels
            .first()
            .filter(|label| is_long(label))
            .map(|label| label.range.start)
        {
            diagnostic.notes.insert(
                0,
                format!("at {name}:{}:{}", lines.line(start), lines.column(start)),
            );
        }
        diagnostic.labels.retain(|label| !is_long(label));
        // If standard error is closed, there is nobody to tell.
        _ = term::emit_to_write_style(&mut out, &Config::default(), &file, &diagnostic);
    }
    _ = std::io::Write::flush(&mut out);
}

/// Replaces control characters, which could command a terminal, by marks as many bytes long.
fn harmless(text: &str) -> String {
    let replace = |c: char| match c {
        '\n' | '\t' => c,
        _ if c.is_ascii_control() => '?',
        _ if c.is_control() => '¿',
        _ => c,
    };
    text.chars().map(replace).collect()
}
