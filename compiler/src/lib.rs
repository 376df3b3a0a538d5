//! Resolves, checks and compiles missions.
//!
//! [`compile`] takes text and gives data: it opens no file and prints nothing.
//! The passes are parse, `resolve` (names and places), `lower` (actions to
//! bytecode), `check` (geometry and flow, on that bytecode) and `emit`.

mod check;
mod diagnostic;
mod emit;
mod format;
mod layout;
mod listing;
mod lower;
pub mod outline;
mod resolve;
mod value;
pub mod vocabulary;

use missionc_grammar::SyntaxErrorKind;
use missionc_vehicles::Vehicle;
use missionc_vm::Mission;

use diagnostic::Sink;
pub use diagnostic::{Code, Diagnostic, Edit, LineIndex, MOST_REPORTED, Severity};
pub use format::format;
pub use layout::{Layout, Mark, Ring, layout};
pub use listing::listing;
pub use missionc_grammar::{Span, limits};

/// What came of compiling.
#[derive(Clone, Debug)]
pub struct Compilation {
    /// The mission with its symbols, unless there was an error. It passes the verifier.
    pub mission: Option<Mission>,
    /// Errors, warnings and notes, in the order of the source.
    pub diagnostics: Vec<Diagnostic>,
    /// How many more there were than [`MOST_REPORTED`] of a severity.
    pub omitted: usize,
}

/// Compiles decoded text, for `vehicle` or else for the one that it names.
pub fn compile(text: &str, vehicle: Option<&Vehicle>) -> Compilation {
    let (source, syntax_errors) = missionc_grammar::parse(text);
    let lines = LineIndex::new(text);
    let sink = Sink::new(text, &source, &lines);
    for error in &syntax_errors {
        sink.report(diagnostic::from_syntax(error, text));
    }
    let is_cut_off = syntax_errors
        .iter()
        .any(|error| matches!(error.kind, SyntaxErrorKind::Limit { .. }));
    let scope = (!is_cut_off).then(|| resolve::Scope::new(text, &source, vehicle, &sink));
    let mission = scope.flatten().and_then(|scope| {
        let lowered = lower::lower(&scope);
        check::check(&scope, &lowered);
        (!sink.has_errors()).then(|| emit::emit(&scope, lowered, &lines))?
    });
    let (diagnostics, omitted) = sink.finish();
    Compilation {
        mission,
        diagnostics,
        omitted,
    }
}
