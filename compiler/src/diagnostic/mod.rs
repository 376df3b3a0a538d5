//! Diagnostics, which stay data until a front end prints them.

mod code;
mod lines;
mod sink;
mod syntax;

use missionc_grammar::Span;

pub use code::{Code, Severity};
pub use lines::LineIndex;
pub use sink::MOST_REPORTED;
pub(crate) use sink::{Sink, allowed_by};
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
    /// Changes that an editor can make, any one of which does what the help says.
    pub fixes: Vec<Edit>,
}

/// A change to a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// What goes.
    pub span: Span,
    /// What takes its place.
    pub text: String,
}

impl Edit {
    /// Puts `text` in place of `span`.
    pub fn new(span: Span, text: impl ToString) -> Self {
        let text = text.to_string();
        Self { span, text }
    }

    /// Puts `text` before the byte at `offset`.
    pub fn insert(offset: usize, text: impl ToString) -> Self {
        Self::new(Span::new(offset, offset), text)
    }

    /// `text` after edits that do not overlap.
    pub fn apply(edits: &[Self], text: &str) -> String {
        let (mut in_order, mut done, mut result) = (Vec::from_iter(edits), 0, String::new());
        in_order.sort_by_key(|edit| edit.span);
        for edit in in_order {
            result.extend([
                text.get(done..edit.span.start).unwrap_or_default(),
                &edit.text,
            ]);
            done = edit.span.end.max(done);
        }
        result + &text[done..]
    }
}

impl Code {
    pub(crate) fn at(self, span: Span, message: impl ToString, help: impl ToString) -> Diagnostic {
        Diagnostic {
            code: self,
            message: message.to_string(),
            span,
            help: help.to_string(),
            related: Vec::new(),
            fixes: Vec::new(),
        }
    }
}

impl Diagnostic {
    /// Offers each of `texts` in place of its own span.
    pub(crate) fn replace_with(self, texts: impl IntoIterator<Item: ToString>) -> Self {
        let span = self.span;
        self.offer(texts.into_iter().map(|text| Edit::new(span, text)))
    }

    pub(crate) fn offer(mut self, fixes: impl IntoIterator<Item = Edit>) -> Self {
        self.fixes.extend(fixes);
        self
    }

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
