//! Cuts the tokens into items, parses each, and gets past mistakes.

use std::cell::Cell;
use std::rc::Rc;

use lalrpop_util::ParseError;

use crate::lexer::{Token, lex};
use crate::mission::ItemParser;
use crate::{Block, Source, Span, Statement, SyntaxError, SyntaxErrorKind, limits};

type Spanned = (usize, Token, usize);
type Failure = ParseError<usize, Token, ()>;

/// Parses as much as it can, and gives every syntax error in order.
pub fn parse(text: &str) -> (Source, Vec<SyntaxError>) {
    if text.len() > limits::SOURCE_BYTES {
        let error = limit("bytes in a mission", limits::SOURCE_BYTES, Span::default());
        return (Source::default(), vec![error]);
    }
    let lexed = lex(text);
    let items = items(&lexed.tokens);
    if let Some(error) = items.iter().find_map(|tokens| check_limits(tokens).err()) {
        return (Source::default(), vec![error]);
    }
    let mut source = Source {
        comments: lexed.comments,
        ..Source::default()
    };
    let mut errors = lexed.errors;
    let stray: Vec<_> = errors.iter().map(|error| error.span).collect();
    for tokens in items {
        let whole = span_of(tokens);
        let mut recovery = Recovery::default();
        let skipped = Rc::clone(&recovery.skipped);
        let until_hopeless = tokens
            .iter()
            .take_while(|_| skipped.get() <= limits::ERRORS);
        match ItemParser::new().parse(&mut recovery, until_hopeless.cloned()) {
            Ok(item) => source.items.push(item),
            Err(failure) => recovery.fail(failure, tokens),
        }
        for error in &mut recovery.errors {
            if let Some(name) = called_in_value(error, tokens) {
                *error = SyntaxErrorKind::CallInValue.at(name);
            }
        }
        // What the lexer has dropped leaves a hole, which is no second mistake.
        if !stray
            .iter()
            .any(|span| span.start <= whole.end + 1 && span.end >= whole.start)
        {
            errors.append(&mut recovery.errors);
        }
        for damage in recovery.damage {
            let first = tokens.partition_point(|token| token.0 < damage.start);
            let within = tokens[first..]
                .iter()
                .take_while(|token| token.2 <= damage.end);
            let words = within.filter(|token| matches!(token.1, Token::Name(_) | Token::Number(_)));
            source
                .damaged_words
                .extend(words.map(|token| text[token.0..token.2].to_lowercase()));
        }
        if errors.len() > limits::ERRORS {
            let last = errors
                .drain(limits::ERRORS..)
                .next()
                .map_or(whole, |error| error.span);
            errors.push(limit("syntax errors", limits::ERRORS, last));
            break;
        }
    }
    errors.sort_by_key(|error| error.span);
    (source, errors)
}

fn limit(what: &'static str, limit: usize, span: Span) -> SyntaxError {
    SyntaxErrorKind::Limit { what, limit }.at(span)
}

fn span_of(tokens: &[Spanned]) -> Span {
    let ends = tokens.first().zip(tokens.last());
    ends.map_or_else(Span::default, |(first, last)| Span::new(first.0, last.2))
}

/// The name before a `(` that stands where an operator could.
fn called_in_value(error: &SyntaxError, tokens: &[Spanned]) -> Option<Span> {
    let SyntaxErrorKind::Unexpected(expected) = &error.kind else {
        return None;
    };
    let index = tokens.partition_point(|token| token.0 < error.span.start);
    match tokens.get(index.checked_sub(1)?..=index)? {
        [(start, Token::Name(_), end), (_, Token::Open, _)]
            if expected.iter().any(|it| it == "*") =>
        {
            Some(Span::new(*start, *end))
        }
        _ => None,
    }
}

/// For each `(` that is closed before its action ends, the index of its `)`. Every other token has 0.
fn closers(tokens: &[Spanned]) -> Vec<usize> {
    let (mut closers, mut open) = (vec![0; tokens.len()], Vec::new());
    for (index, (_, token, _)) in tokens.iter().enumerate() {
        match token {
            Token::Open => open.push(index),
            Token::Close => open.pop().into_iter().for_each(|at| closers[at] = index),
            Token::Semicolon | Token::Begin | Token::End | Token::At | Token::Proc => open.clear(),
            _ => {}
        }
    }
    closers
}

/// `@` and `proc` always start an item. Outside braces and closed parentheses so does `name(`.
fn items(tokens: &[Spanned]) -> Vec<&[Spanned]> {
    let (mut items, mut start, mut depth) = (Vec::new(), 0, 0_usize);
    let (closers, mut enclosed_until) = (closers(tokens), 0);
    let mut cut = |start: &mut usize, at: usize, skip: usize| {
        items.extend(tokens.get(*start..at).filter(|item| !item.is_empty()));
        *start = at + skip;
    };
    for (index, (_, token, _)) in tokens.iter().enumerate() {
        let is_named = index > 0 && matches!(tokens[index - 1].1, Token::At | Token::Proc);
        let is_called = tokens
            .get(index + 1)
            .is_some_and(|next| next.1 == Token::Open);
        enclosed_until = closers[index].max(enclosed_until);
        let is_outermost = depth == 0 && index >= enclosed_until;
        match token {
            Token::At | Token::Proc => {
                cut(&mut start, index, 0);
                depth = 0;
            }
            Token::Name(_) if is_outermost && is_called && !is_named => cut(&mut start, index, 0),
            Token::Semicolon if depth == 0 => cut(&mut start, index, 1),
            Token::Begin => depth += 1,
            Token::End => {
                depth = depth.saturating_sub(1);
                if depth == 0 {
                    cut(&mut start, index + 1, 0);
                }
            }
            _ => {}
        }
    }
    cut(&mut start, tokens.len(), 0);
    items
}

fn check_limits(tokens: &[Spanned]) -> Result<(), SyntaxError> {
    let (mut blocks, mut parentheses, mut length) = (0_usize, 0_usize, 0);
    for &(start, ref token, end) in tokens {
        match token {
            Token::Begin => (blocks, parentheses, length) = (blocks + 1, 0, 0),
            Token::End => (blocks, parentheses, length) = (blocks.saturating_sub(1), 0, 0),
            Token::Semicolon => (parentheses, length) = (0, 0),
            Token::Comma => length = 0,
            Token::Open if parentheses == 0 => (parentheses, length) = (1, 0),
            Token::Close if parentheses <= 1 => (parentheses, length) = (0, 0),
            Token::Open => (parentheses, length) = (parentheses + 1, length + 1),
            Token::Close => (parentheses, length) = (parentheses - 1, length + 1),
            _ => length += 1,
        }
        let span = Span::new(start, end);
        if blocks.max(parentheses) > limits::NESTING {
            return Err(limit("levels of nesting", limits::NESTING, span));
        }
        if length > limits::EXPRESSION_TOKENS {
            return Err(limit(
                "tokens in an expression",
                limits::EXPRESSION_TOKENS,
                span,
            ));
        }
    }
    Ok(())
}

/// Something between a block's braces.
pub enum Piece {
    Statement(Statement),
    Semicolon,
}

/// The mistakes in one item.
#[derive(Default)]
pub struct Recovery {
    errors: Vec<SyntaxError>,
    damage: Vec<Span>,
    /// How many actions have been skipped, shared with whatever feeds the parser.
    skipped: Rc<Cell<usize>>,
}

impl Recovery {
    /// The grammar takes `;` anywhere, so that a missing one loses no action.
    pub(crate) fn block(&mut self, pieces: Vec<Piece>) -> Block {
        let (mut block, mut unended) = (Vec::new(), None);
        for piece in pieces {
            let previous = unended.take();
            if let Piece::Statement(statement) = piece {
                self.errors
                    .extend(previous.map(|span| SyntaxErrorKind::MissingSemicolon.at(span)));
                if let Statement::Call(call) = &statement {
                    unended = Some(call.span);
                }
                block.push(statement);
            }
        }
        block
    }

    pub(crate) fn skip(&mut self, failure: Failure, span: Span) -> Piece {
        // The `else` of a broken `if` is no second mistake.
        let is_else = matches!(
            failure,
            ParseError::UnrecognizedToken {
                token: (_, Token::Else, _),
                ..
            }
        );
        if !is_else || self.damage.is_empty() {
            self.errors.push(describe(failure));
        }
        self.damage.push(span);
        self.skipped.set(self.errors.len());
        Piece::Semicolon
    }

    fn fail(&mut self, failure: Failure, tokens: &[Spanned]) {
        let is_cut_short = matches!(failure, ParseError::UnrecognizedEof { .. });
        let unclosed = innermost_unclosed(tokens).filter(|_| is_cut_short);
        self.errors
            .push(unclosed.unwrap_or_else(|| describe(failure)));
        self.damage = vec![span_of(tokens)];
    }
}

fn innermost_unclosed(tokens: &[Spanned]) -> Option<SyntaxError> {
    let mut open = Vec::new();
    for &(start, ref token, end) in tokens {
        match token {
            Token::Open => open.push((")", Span::new(start, end))),
            Token::Begin => open.push(("}", Span::new(start, end))),
            Token::Close | Token::End => drop(open.pop()),
            _ => {}
        }
    }
    open.pop()
        .map(|(closer, span)| SyntaxErrorKind::Unclosed(closer).at(span))
}

fn describe(failure: Failure) -> SyntaxError {
    let unquoted = |expected: Vec<String>| {
        let names = expected
            .iter()
            .map(|name| name.trim_matches('"').to_owned());
        names.collect()
    };
    match failure {
        ParseError::UnrecognizedToken {
            token: (start, _, end),
            expected,
        } => SyntaxErrorKind::Unexpected(unquoted(expected)).at(Span::new(start, end)),
        ParseError::UnrecognizedEof { location, expected } => {
            SyntaxErrorKind::Incomplete(unquoted(expected)).at(Span::new(location, location))
        }
        ParseError::ExtraToken {
            token: (start, _, end),
        } => SyntaxErrorKind::Unexpected(Vec::new()).at(Span::new(start, end)),
        // The lexer's errors never reach the parser.
        ParseError::InvalidToken { .. } | ParseError::User { .. } => {
            SyntaxErrorKind::StrayCharacter.at(Span::default())
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn faults(text: &str) -> Vec<&str> {
        parse(text)
            .1
            .iter()
            .map(|error| &text[error.span.range()])
            .collect()
    }

    #[test]
    fn optional_semicolons_and_continuations_parse() {
        let (source, errors) = parse(
            "defabswpt(1, 41°09'30\"N, 8.7W, \"a\") autosafearea(5); \\\n\
             @1{ if($16.lt.200, 1, 2); \\\n IF (g1.GT.-5) { a() } else if (!b) {} else {}; b() };\n\
             proc b() { while (true) { repeat(2) {} } } /* */ //",
        );
        assert_eq!(errors, []);
        assert_eq!((source.items.len(), source.comments.len()), (4, 2));
    }

    #[test]
    fn each_mistake_is_reported_once() {
        let text = "@1{ goto(1 2); hold() goto(3); if (a b) { x(); } else { y(); } }\n\
                    @2{ goto(4);\n\
                    @3{ goto(5); }\n\
                    # it's a comment\n\
                    defabswpt(9, 1, 2\n\
                    vehicle(lutra)";
        assert_eq!(faults(text), ["2", "hold()", "b", "{", "#", "("]);
        let (source, _) = parse(text);
        assert_eq!(source.items.len(), 3);
        assert!(source.damaged_words.contains(&"9".to_owned()));
    }
}
