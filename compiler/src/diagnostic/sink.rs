//! Collects diagnostics, up to a limit, leaving out those that a comment allows.

use std::cell::{Cell, RefCell};
use std::collections::HashSet;

use missionc_grammar::{Source, Span};

use super::{Code, Diagnostic, LineIndex, Severity};

/// The most diagnostics of each severity that one compilation gives.
pub const MOST_REPORTED: usize = 100;

pub(crate) struct Sink<'a> {
    lines: &'a LineIndex<'a>,
    /// Each line and code that a comment allows.
    allowed: HashSet<(usize, &'static str)>,
    found: RefCell<Vec<Diagnostic>>,
    /// How many of each severity were reported, kept or not.
    counts: [Cell<usize>; 3],
}

/// What stands between the parentheses of an `allow` comment.
pub(crate) fn allowed_by(comment: &str) -> Option<&str> {
    let (word, rest) = comment
        .trim_start_matches(['/', '*'])
        .trim_start()
        .split_once('(')?;
    Some(rest.split_once(')')?.0).filter(|_| word.eq_ignore_ascii_case("allow"))
}

impl<'a> Sink<'a> {
    pub fn new(text: &str, source: &Source, lines: &'a LineIndex<'a>) -> Self {
        let mut sink = Self {
            lines,
            allowed: HashSet::new(),
            found: RefCell::default(),
            counts: Default::default(),
        };
        for &comment in &source.comments {
            sink.read_allow(&text[comment.range()], comment);
        }
        sink
    }

    /// `// allow(W054)` covers its own line or, standing alone, the next.
    fn read_allow(&mut self, comment: &str, span: Span) {
        let Some(ids) = allowed_by(comment) else {
            return;
        };

        for id in ids.split(',') {
            match Code::with_id(id.trim()).filter(|code| code.severity() != Severity::Error) {
                Some(code) => self.allowed.extend(self.lines.covered_by(span).map(|line| (line, code.id()))),
                None => self.report(Code::UnknownAllow.at(
                    span,
                    "this allows nothing",
                    "give the code of a warning or a note, such as allow(W054); an error cannot be allowed",
                )),
            }
        }
    }

    pub fn report(&self, diagnostic: Diagnostic) {
        let place = (self.lines.line(diagnostic.span.start), diagnostic.code.id());
        let mut found = self.found.borrow_mut();
        if self.allowed.contains(&place) || found.contains(&diagnostic) {
            return;
        }
        let count = &self.counts[diagnostic.code.severity() as usize];
        // The reason for giving up must not be among what is left out.
        if count.get() < MOST_REPORTED
            || diagnostic.code == Code::Limit && count.get() < 3 * MOST_REPORTED
        {
            found.push(diagnostic);
        }
        count.set(count.get() + 1);
    }

    /// Reports an error, for a caller that gives up on what it was reading.
    pub fn reject<T>(&self, diagnostic: Diagnostic) -> Option<T> {
        self.report(diagnostic);
        None
    }

    pub fn has_errors(&self) -> bool {
        self.counts[Severity::Error as usize].get() > 0
    }

    /// Whether further errors are only counted, so that work on their wording is wasted.
    pub fn is_full(&self) -> bool {
        self.counts[Severity::Error as usize].get() >= MOST_REPORTED
    }

    /// The diagnostics in source order, and how many were left out.
    pub fn finish(&self) -> (Vec<Diagnostic>, usize) {
        let mut found = self.found.take();
        found.sort_by_key(|diagnostic| diagnostic.span.start);
        let omitted = self.counts.iter().map(Cell::get).sum::<usize>() - found.len();
        (found, omitted)
    }
}
