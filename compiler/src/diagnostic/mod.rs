//! Diagnostics, which stay data until a front end prints them.

mod code;
mod lines;
mod sink;
mod syntax;

use missionc_grammar::Span;

pub use code::{Code, Severity};
pub use lines::LineIndex;
pub use sink::MOST_REPORTED;
pub(crate) use sink::Sink;
pub(crate) use syntax::from_syntax;

/// One finding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Its kind.
    pub code: Code,
    /// What is wrong.
    pub message: String,
    /// The text to change.
    pub span: Span,
    /// What to do.
    pub help: String,
    /// Other places that bear on it, each with a remark.
    pub related: Vec<(Span, String)>,
}

impl Code {
    pub(crate) fn at(self, span: Span, message: impl ToString, help: impl ToString) -> Diagnostic {
        Diagnostic {
            code: self,
            message: message.to_string(),
            span,
            help: help.to_string(),
            related: Vec::new(),
        }
    }
}

impl Diagnostic {
    pub(crate) fn see(mut self, span: Span, remark: impl ToString) -> Self {
        self.related.push((span, remark.to_string()));
        self
    }
}

/// The source at `span`, cut short if it is too long to quote in a message.
pub(crate) fn excerpt(text: &str, span: Span) -> String {
    const LONGEST: usize = 40;
    let mut chars = text[span.range()]
        .chars()
        .map(|c| if c.is_control() { ' ' } else { c });
    let start: String = chars.by_ref().take(LONGEST).collect();
    start + if chars.next().is_some() { "…" } else { "" }
}

/// A distance as a reader would say it.
pub(crate) fn metres(distance: f64) -> String {
    match distance.abs() {
        size if size >= 10_000.0 => format!("{:.0} km", size / 1000.0),
        size if size >= 10.0 => format!("{size:.0} m"),
        size => format!("{size:.1} m"),
    }
}
