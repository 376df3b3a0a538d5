//! Places in a text as the protocol counts them: lines and UTF-16 units, from 0.

use missionc_compiler::{Edit, LineIndex, Span};
use serde_json::{Value, json};

/// A text whose lines end in `\n`.
pub struct Document<'a> {
    /// All of it.
    pub text: &'a str,
    lines: LineIndex<'a>,
}

/// A place is the same whatever ends the lines.
pub(crate) fn with_plain_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

impl<'a> Document<'a> {
    /// Indexes `text`.
    pub fn new(text: &'a str) -> Self {
        let lines = LineIndex::new(text);
        Self { text, lines }
    }

    /// The byte at a position. One that is past the end of its line is at that end.
    pub fn offset(&self, position: &Value) -> Option<usize> {
        let (line, units) = (position["line"].as_u64()?, position["character"].as_u64()?);
        let line = usize::try_from(line).ok()?.saturating_add(1);
        let start = self.lines.start_of(line).unwrap_or(self.text.len());
        let mut passed = 0;
        let end = self.text[start..].find(|c: char| {
            passed += c.len_utf16() as u64;
            c == '\n' || passed > units
        });
        Some(end.map_or(self.text.len(), |end| start + end))
    }

    pub(crate) fn span(&self, range: &Value) -> Option<Span> {
        let (start, end) = (self.offset(&range["start"])?, self.offset(&range["end"])?);
        Some(Span::new(start, end.max(start)))
    }

    /// The range of a span.
    pub fn range(&self, span: Span) -> Value {
        let position = |offset| json!({ "line": self.lines.line(offset) - 1, "character": self.before(offset).encode_utf16().count() });
        json!({ "start": position(span.start), "end": position(span.end) })
    }

    /// An edit as the protocol has it.
    pub fn edit(&self, edit: &Edit) -> Value {
        json!({ "range": self.range(edit.span), "newText": edit.text })
    }

    /// The part of its line that comes before a byte.
    pub(crate) fn before(&self, offset: usize) -> &'a str {
        self.lines.before(offset)
    }
}
