//! Syntax errors, as data.

use crate::Span;

/// A place where the text is not the language.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    /// What is wrong.
    pub kind: SyntaxErrorKind,
    /// Where.
    pub span: Span,
}

/// What is wrong with the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SyntaxErrorKind {
    /// A character that starts no token.
    StrayCharacter,
    /// A string, comment, block or parenthesis that is never closed, with what would close it.
    Unclosed(&'static str),
    /// A token that cannot stand here, with those that could.
    Unexpected(Vec<String>),
    /// The item stops short of one of these tokens.
    Incomplete(Vec<String>),
    /// This name has arguments, where a value should be.
    CallInValue,
    /// An action follows this one with no `;` between.
    MissingSemicolon,
    /// A limit was passed, and parsing stopped.
    Limit {
        /// What there is too much of.
        what: &'static str,
        /// The most that is allowed.
        limit: usize,
    },
}

impl SyntaxErrorKind {
    pub(crate) fn at(self, span: Span) -> SyntaxError {
        SyntaxError { kind: self, span }
    }
}
