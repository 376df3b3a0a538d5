//! Turns byte offsets into lines and columns.

/// Where each line of a text starts.
pub struct LineIndex<'a> {
    text: &'a str,
    starts: Vec<usize>,
}

impl<'a> LineIndex<'a> {
    /// Indexes `text`.
    pub fn new(text: &'a str) -> Self {
        let after_breaks = text.match_indices('\n').map(|(index, _)| index + 1);
        let starts = std::iter::once(0).chain(after_breaks).collect();
        Self { text, starts }
    }

    /// The line of a byte, from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset)
    }

    /// The column of a byte, in characters from 1.
    pub fn column(&self, offset: usize) -> usize {
        self.before(offset).chars().count() + 1
    }

    /// The length in bytes of the line that a byte is on.
    pub fn line_length(&self, offset: usize) -> usize {
        let line = self.line(offset);
        self.starts.get(line).unwrap_or(&self.text.len()) - self.starts[line - 1]
    }

    /// The byte at which a line starts, if there is such a line.
    pub fn start_of(&self, line: usize) -> Option<usize> {
        self.starts.get(line.checked_sub(1)?).copied()
    }

    /// A comment's own line and, if it stands alone, the next.
    pub(crate) fn covered_by(&self, comment: crate::Span) -> impl Iterator<Item = usize> {
        let is_alone = self.before(comment.start).trim_end().is_empty();
        let next = is_alone.then(|| self.line(comment.end) + 1);
        std::iter::once(self.line(comment.start)).chain(next)
    }

    /// The part of its line that comes before a byte.
    pub fn before(&self, offset: usize) -> &'a str {
        self.text
            .get(self.starts[self.line(offset) - 1]..offset)
            .unwrap_or_default()
    }
}
