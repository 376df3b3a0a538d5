//! A source as the tokens that its formatted text will have, each with the space before it.

use std::collections::HashSet;

use missionc_grammar::{Span, Token, tokens};

use crate::LineIndex;
use crate::diagnostic::allowed_by;

pub(super) struct Piece<'a> {
    pub token: Token,
    pub text: &'a str,
    /// The line ends that the author put before it.
    pub breaks: usize,
    /// The spaces to put before it, if it stays on the line.
    pub space: usize,
    /// Whether an `allow` covers its line.
    pub is_pinned: bool,
}

/// Every call gets one `;` straight after it, and nothing else has any. The text must parse.
pub(super) fn of(text: &str) -> Vec<Piece<'_>> {
    let (mut tokens, lines) = (tokens(text), LineIndex::new(text));
    let pinned = pinned_lines(text, &tokens, &lines);
    let ends = tokens.iter().scan(Span::default(), |last, (_, span)| {
        Some((std::mem::replace(last, *span).end, span.start))
    });
    let mut gaps: Vec<&str> = ends.map(|(from, to)| &text[from..to]).collect();
    // A `;` that goes leaves its line ends to the next token.
    for index in 1..tokens.len() {
        if tokens[index - 1].0 == Token::Semicolon && breaks(gaps[index - 1]) > breaks(gaps[index])
        {
            gaps[index] = gaps[index - 1];
        }
    }
    let mut kept = tokens.iter().map(|it| it.0 != Token::Semicolon);
    gaps.retain(|_| kept.next() == Some(true));
    tokens.retain(|it| it.0 != Token::Semicolon);

    let (mut pieces, mut parentheses, mut last_if) = (Vec::<Piece<'_>>::new(), 0, None);
    let (mut last, mut was_tight) = (&Token::End, false);
    for (index, (token, span)) in tokens.iter().enumerate() {
        let own = &text[span.range()];
        let is_dotted = matches!(token, Token::Compare(_)) && own.starts_with('.');
        let is_tight = is_dotted && gaps[index].is_empty() && gaps.get(index + 1) == Some(&"");
        let follows_comment = pieces.last().is_some_and(|it| it.token.is_comment());
        let space = match (last, token) {
            // Authors line these up.
            (_, Token::LineComment) => gaps[index]
                .chars()
                .map(|c| if c == '\t' { 4 } else { 1 })
                .sum::<usize>()
                .max(1),
            (_, Token::Comma | Token::Close) => 0,
            _ if follows_comment => 1,
            (Token::Open, _) => 0,
            (_, Token::BlockComment(_)) => 1,
            (Token::At | Token::Not, _) | (Token::Begin, Token::End) => 0,
            (Token::Name(_) | Token::Number(_) | Token::If | Token::Repeat, Token::Open) => 0,
            _ => usize::from(!is_tight && !was_tight),
        };
        let piece = |token: Token, text, breaks, space| Piece {
            token,
            text,
            breaks,
            space,
            is_pinned: pinned.contains(&lines.line(span.start)),
        };
        pieces.push(piece(
            token.clone(),
            own.trim_end(),
            breaks(gaps[index]),
            space,
        ));
        if token.is_comment() {
            continue;
        }
        let is_value = matches!(
            last,
            Token::Name(_) | Token::Number(_) | Token::Text(_) | Token::Close
        );
        was_tight = is_tight || matches!(token, Token::Minus | Token::Plus) && !is_value;
        match token {
            Token::Open if parentheses == 0 => {
                (parentheses, last_if) = (1, (*last == Token::If).then(|| pieces.len() - 1))
            }
            Token::Open => parentheses += 1,
            Token::Close => parentheses -= 1,
            _ => {}
        }
        if *token == Token::Close && parentheses == 0 {
            let next = tokens[index + 1..].iter().find(|it| !it.0.is_comment());
            match (next, last_if) {
                (Some((Token::Begin, _)), Some(open)) => pieces[open].space = 1,
                (Some((Token::Begin, _)), None) => {}
                _ => pieces.push(piece(Token::Semicolon, ";", 0, 0)),
            }
        }
        last = token;
    }
    pieces
}

fn breaks(gap: &str) -> usize {
    gap.matches('\n').count()
}

fn pinned_lines(text: &str, tokens: &[(Token, Span)], lines: &LineIndex<'_>) -> HashSet<usize> {
    let comments = tokens.iter().filter(|it| it.0.is_comment()).map(|it| it.1);
    let allowing = comments.filter(|span| allowed_by(&text[span.range()]).is_some());
    allowing.flat_map(|span| lines.covered_by(span)).collect()
}
