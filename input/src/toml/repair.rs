//! What can be done about text that is nearly TOML.

use crate::typography::{is_invisible, plain};

enum Within {
    Syntax,
    Comment,
    /// A string, with the quote that opened it.
    Text(char),
}

/// Makes typographic marks plain wherever they are syntax, and leaves strings as they are.
pub(super) fn plain_syntax(text: &str) -> String {
    let mut repaired = String::with_capacity(text.len());
    let mut within = Within::Syntax;
    let mut chars = text.chars().filter(|&c| !is_invisible(c));
    while let Some(c) = chars.next() {
        match within {
            _ if c == '\n' => {
                within = Within::Syntax;
                repaired.push(c);
            }
            Within::Comment => repaired.push(c),
            Within::Syntax => {
                match plain(c) {
                    '#' => within = Within::Comment,
                    '"' | '\'' => within = Within::Text(c),
                    _ => {}
                }
                repaired.push(plain(c));
            }
            Within::Text(opener) if c == '\\' && plain(opener) == '"' => {
                repaired.push(c);
                repaired.extend(chars.next());
            }
            Within::Text(opener) if closes(opener, c) => {
                within = Within::Syntax;
                repaired.push(plain(c));
            }
            Within::Text(_) => repaired.push(c),
        }
    }
    repaired
}

fn closes(opener: char, c: char) -> bool {
    let is_prime = matches!(c, '′' | '″');
    c == opener || !opener.is_ascii() && !is_prime && plain(c) == plain(opener)
}

/// A fix for the line with a syntax error at byte `at`, if it is a common slip.
pub(super) fn syntax_hint(text: &str, at: usize) -> Option<String> {
    let line_start = text.get(..at)?.rfind('\n').map_or(0, |index| index + 1);
    let line = text[line_start..].lines().next()?;
    let (_, value) = line.split('#').next()?.split_once('=')?;
    let value = value.trim();
    let is_numeral = |c: char| c.is_ascii_digit() || "+-,".contains(c);
    if value.is_empty() || value.starts_with(['"', '\'', '[', '{']) {
        None
    } else if value.contains(',') && value.chars().all(is_numeral) {
        let fixed = value.replace(',', ".");
        Some(format!("write decimals with a point: {fixed}"))
    } else {
        Some(format!("put it in quotes: \"{value}\""))
    }
}
