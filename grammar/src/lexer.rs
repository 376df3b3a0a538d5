//! Splits the source into tokens. Typographic marks count as the plain ones they stand for.

use logos::{Lexer, Logos};
use missionc_input::Literal;
use missionc_input::typography::{is_invisible, plain};

use crate::{Operator, Span, SyntaxError, SyntaxErrorKind, limits};

/// A token. Those that need no look at their text are lexed directly.
#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(skip r"[\s\\\u{ad}\u{200b}-\u{200f}\u{202a}-\u{202e}\u{2060}\u{feff}]+")]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Token {
    #[regex(r"[0-9]|\.[0-9]", number)]
    Number(Literal),
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*|\$[0-9]+", |lexer| lexer.slice().to_owned())]
    Name(String),
    #[regex(r#"["\u{201c}-\u{201f}\u{2033}«»]"#, text)]
    Text(Quoted),
    #[token("//", |lexer| skip_to_line_end(lexer))]
    LineComment,
    /// Holds whether the comment is closed.
    #[token("/*", block_comment)]
    BlockComment(bool),
    #[regex(r"(?i)<|\.lt\.", |_| Operator::Less)]
    #[regex(r"(?i)<=|≤|\.le\.", |_| Operator::LessOrEqual)]
    #[regex(r"(?i)>|\.gt\.", |_| Operator::Greater)]
    #[regex(r"(?i)>=|≥|\.ge\.", |_| Operator::GreaterOrEqual)]
    #[regex(r"(?i)==|\.eq\.", |_| Operator::Equal)]
    #[regex(r"(?i)!=|≠|\.ne\.", |_| Operator::NotEqual)]
    Compare(Operator),
    #[regex(r"[\-\u{2212}\u{2010}-\u{2015}\u{fe63}\u{ff0d}]")]
    Minus,
    #[token("+")]
    Plus,
    #[regex(r"[*×]")]
    Star,
    #[token("/")]
    Slash,
    #[token("&&")]
    And,
    #[token("||")]
    Or,
    #[token("!")]
    Not,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("{")]
    Begin,
    #[token("}")]
    End,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token("@")]
    At,
    If,
    Else,
    While,
    Repeat,
    Proc,
}

/// Text in quotes.
#[derive(Clone, Debug, PartialEq)]
pub struct Quoted {
    /// Without them, or its escapes.
    pub text: String,
    is_closed: bool,
}

/// Reads on from the start of the current token.
fn number(lexer: &mut Lexer<'_, Token>) -> Option<Literal> {
    let (literal, length) = Literal::scan(&lexer.source()[lexer.span().start..])?;
    lexer.bump(length.checked_sub(lexer.span().len())?);
    Some(literal)
}

/// A straight quote is closed only by another, so that a label may hold curly ones.
fn text(lexer: &mut Lexer<'_, Token>) -> Quoted {
    let is_straight = lexer.slice() == "\"";
    let (mut text, mut is_closed, mut length) = (String::new(), false, 0);
    let mut chars = lexer
        .remainder()
        .chars()
        .take_while(|&c| c != '\n')
        .peekable();
    while let Some(c) = chars.next() {
        length += c.len_utf8();
        if c == '"' || !is_straight && plain(c) == '"' {
            is_closed = true;
            break;
        }
        match chars.next_if(|&next| c == '\\' && (plain(next) == '"' || next == '\\')) {
            Some(escaped) => {
                length += escaped.len_utf8();
                text.push(plain(escaped));
            }
            None if is_invisible(c) => {}
            None => text.push(c),
        }
    }
    lexer.bump(length);
    Quoted { text, is_closed }
}

fn skip_to_line_end(lexer: &mut Lexer<'_, Token>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find('\n').unwrap_or(rest.len()));
}

fn block_comment(lexer: &mut Lexer<'_, Token>) -> bool {
    let end = lexer.remainder().find("*/");
    lexer.bump(end.map_or(lexer.remainder().len(), |end| end + 2));
    end.is_some()
}

/// A name may turn out to be a keyword, or the `N` of `N41°09'`.
fn word(name: String, lexer: &mut Lexer<'_, Token>) -> Token {
    const KEYWORDS: &[(&str, Token)] = &[
        ("if", Token::If),
        ("else", Token::Else),
        ("while", Token::While),
        ("repeat", Token::Repeat),
        ("proc", Token::Proc),
    ];
    let keyword = KEYWORDS
        .iter()
        .find(|(keyword, _)| keyword.eq_ignore_ascii_case(&name));
    if let Some((_, keyword)) = keyword {
        return keyword.clone();
    }
    number(lexer).map_or(Token::Name(name), Token::Number)
}

#[derive(Default)]
pub(crate) struct Lexed {
    pub tokens: Vec<(usize, Token, usize)>,
    pub comments: Vec<Span>,
    pub errors: Vec<SyntaxError>,
}

/// The tokens and comments of any text, in order. What is no token is left out.
pub fn tokens(text: &str) -> Vec<(Token, Span)> {
    let Lexed {
        tokens, comments, ..
    } = lex(text);
    let comment = |span: Span| {
        let is_block = text[span.range()].starts_with("/*");
        (
            if is_block {
                Token::BlockComment(true)
            } else {
                Token::LineComment
            },
            span,
        )
    };
    let tokens = tokens
        .into_iter()
        .map(|(start, token, end)| (token, Span::new(start, end)));
    let mut all: Vec<_> = tokens.chain(comments.into_iter().map(comment)).collect();
    all.sort_by_key(|(_, span)| span.start);
    all
}

impl Token {
    /// Whether it is a comment of either kind.
    pub fn is_comment(&self) -> bool {
        matches!(self, Self::LineComment | Self::BlockComment(_))
    }
}

pub(crate) fn lex(source: &str) -> Lexed {
    let mut lexed = Lexed::default();
    let mut lexer = Token::lexer(source);
    while let Some(token) = lexer
        .next()
        .filter(|_| lexed.errors.len() <= limits::ERRORS)
    {
        let token = match token {
            Ok(Token::Name(name)) => Ok(word(name, &mut lexer)),
            other => other,
        };
        let span = Span::new(lexer.span().start, lexer.span().end);
        let mut report = |kind: SyntaxErrorKind| lexed.errors.push(kind.at(span));
        match token {
            Ok(Token::BlockComment(false)) => report(SyntaxErrorKind::Unclosed("*/")),
            Ok(Token::LineComment | Token::BlockComment(true)) => lexed.comments.push(span),
            Ok(token) => {
                if matches!(&token, Token::Text(quoted) if !quoted.is_closed) {
                    report(SyntaxErrorKind::Unclosed("\""));
                }
                lexed.tokens.push((span.start, token, span.end));
            }
            Err(()) => {
                report(SyntaxErrorKind::StrayCharacter);
                // Another language's comment or string would otherwise be an error a word.
                let rest = lexer.remainder();
                match lexer.slice().chars().next().map(plain) {
                    Some('#' | '%') => skip_to_line_end(&mut lexer),
                    Some('\'') => lexer.bump(rest.find([',', ')', '\n']).unwrap_or(0)),
                    _ => {}
                }
            }
        }
    }
    lexed
}
