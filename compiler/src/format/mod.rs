//! Lays a source out in the one style. Only white space and `;` change.

mod pieces;

use missionc_grammar::{Token, parse, tokens};

use crate::{Diagnostic, diagnostic};
use pieces::Piece;

const INDENT: &str = "    ";
/// A block that is written on one line stays on it, up to so many characters.
const WIDTH: usize = 100;

/// Formats decoded text.
///
/// # Errors
/// Its syntax errors, since the shape of such a text is not known.
pub fn format(text: &str) -> Result<String, Vec<Diagnostic>> {
    let (_, errors) = parse(text);
    if !errors.is_empty() {
        return Err(errors
            .iter()
            .map(|it| diagnostic::from_syntax(it, text))
            .collect());
    }
    let formatted = write(&pieces::of(text));
    let meaning = |text| {
        let tokens = tokens(text).into_iter().map(|(token, _)| token);
        tokens
            .filter(|token| *token != Token::Semicolon)
            .collect::<Vec<_>>()
    };
    // Spacing can join or part tokens, and no mission is worth changing for its looks.
    Ok(if meaning(&formatted) == meaning(text) {
        formatted
    } else {
        text.to_owned()
    })
}

/// What the writer is inside.
#[derive(Default)]
struct Nesting {
    /// For each block, whether it is on one line.
    blocks: Vec<bool>,
    parentheses: usize,
    /// Whether the last token ended a statement or began a block that is not on one line.
    wants_break: bool,
}

fn write(pieces: &[Piece<'_>]) -> String {
    let (mut out, mut nesting, mut statement) = (String::new(), Nesting::default(), 0);
    for (index, piece) in pieces.iter().enumerate() {
        let closes_lines = piece.token == Token::End && nesting.blocks.pop() == Some(false);
        if let Some(before) = index.checked_sub(1).map(|index| &pieces[index]) {
            match breaks(before, piece, closes_lines, &nesting) {
                0 => out += &" ".repeat(piece.space),
                breaks => {
                    let is_continued =
                        nesting.parentheses > usize::from(piece.token == Token::Close);
                    out += &"\n".repeat(breaks);
                    out += &INDENT.repeat(nesting.blocks.len() + usize::from(is_continued));
                }
            }
        }
        out += piece.text;
        if piece.token.is_comment() {
            statement += usize::from(statement == index);
            continue;
        }
        match piece.token {
            Token::Open => nesting.parentheses += 1,
            Token::Close => nesting.parentheses -= 1,
            Token::Begin => {
                let room = WIDTH.saturating_sub(INDENT.len() * nesting.blocks.len());
                nesting
                    .blocks
                    .push(fits_a_line(&pieces[statement..], index - statement, room));
            }
            _ => {}
        }
        let is_boundary = matches!(piece.token, Token::Begin | Token::End | Token::Semicolon);
        nesting.wants_break = is_boundary && nesting.blocks.last() != Some(&true);
        statement = if is_boundary { index + 1 } else { statement };
    }
    out + if pieces.is_empty() { "" } else { "\n" }
}

/// The line ends between two pieces. A blank line of the author's is kept.
fn breaks(before: &Piece<'_>, piece: &Piece<'_>, closes_lines: bool, nesting: &Nesting) -> usize {
    let most =
        if before.token == Token::Begin || piece.token == Token::End || nesting.parentheses > 0 {
            1
        } else {
            2
        };
    let own = piece.breaks.min(most);
    match (&before.token, &piece.token) {
        (first, second) if second.is_comment() || first.is_comment() && own > 0 => own,
        (Token::Begin, Token::End) | (_, Token::Semicolon | Token::Else) => 0,
        _ if nesting.parentheses > 0 => own,
        // To part a line would take some of it from under its `allow`.
        _ if piece.is_pinned && own == 0 => 0,
        // A comment that leads a statement stays with it.
        (Token::BlockComment(_), _) if before.breaks > 0 && !closes_lines => 0,
        _ if closes_lines || nesting.wants_break => own.max(1),
        _ => 0,
    }
}

/// Whether the block that opens at `begin` was written on one line, and is short enough with its head.
fn fits_a_line(pieces: &[Piece<'_>], begin: usize, room: usize) -> bool {
    let (mut width, mut depth) = (0, 0);
    if pieces[begin + 1].token == Token::End {
        return true;
    }
    for (index, piece) in pieces.iter().enumerate() {
        width += piece.text.chars().count() + usize::from(index > 0 && piece.space > 0);
        depth += i32::from(piece.token == Token::Begin) - i32::from(piece.token == Token::End);
        if index > begin && (piece.breaks > 0 || width > room && !piece.is_pinned) {
            return false;
        }
        if index > begin && depth == 0 {
            break;
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_spaces_indents_and_ends_statements_and_keeps_comments_in_place() {
        let text = "\n// Head\n\n\nvehicle( lutra )defabswpt(1,41°09.5'N,- 8.7 ,\"a  b\")   // why\n\
            @when (1,t0.eq.0&&!(c0<-1+2)){abort()};\n\
            @initial\n{\n\n\tif(c0 .lt.3,1) ;; /* a */ goto(1); \\\n\
            if(g0){hold()}\nelse\n{ wait(1) ;\n// last\n}\n\
            scanarea(5,\n1,2,\n3\n);repeat(2){\n}\n\
            goto(1);goto(1); // allow(W054)\n}";
        let expected = "// Head\n\nvehicle(lutra);\ndefabswpt(1, 41°09.5'N, -8.7, \"a  b\");   // why\n\
            @when(1, t0.eq.0 && !(c0 < -1 + 2)) { abort(); }\n\
            @initial {\n    if(c0 .lt. 3, 1); /* a */\n    goto(1);\n    \
            if (g0) { hold(); } else {\n        wait(1);\n        // last\n    }\n    \
            scanarea(5,\n        1, 2,\n        3\n    );\n    repeat(2) {}\n    \
            goto(1); goto(1); // allow(W054)\n}\n";
        assert_eq!(format(text).unwrap(), expected);
        assert_eq!(format(expected).unwrap(), expected);
    }
}
