//! Words for the parser's errors.

use missionc_grammar::{SyntaxError, SyntaxErrorKind};
use missionc_input::typography::{plain_text, printable};

use super::{Code, Diagnostic, Edit, excerpt};

pub(crate) fn from_syntax(error: &SyntaxError, text: &str) -> Diagnostic {
    let found = excerpt(text, error.span);
    let (message, help) = match &error.kind {
        SyntaxErrorKind::Limit { what, limit } => {
            let message = format!("more than {limit} {what}");
            let help = if *what == "syntax errors" {
                "checking stops here; is this a mission file?"
            } else {
                "split it into smaller parts"
            };
            return Code::Limit.at(error.span, message, help);
        }
        SyntaxErrorKind::StrayCharacter => {
            let found = printable(&text[error.span.range()]);
            (
                format!("`{found}` means nothing here"),
                stray_help(&plain_text(&found)).to_owned(),
            )
        }
        SyntaxErrorKind::Unclosed(closer) => (
            "this is never closed".to_owned(),
            format!("add the missing `{closer}`"),
        ),
        SyntaxErrorKind::CallInValue => (
            format!("unknown function `{found}`"),
            "a value or a condition is made of numbers, registers, constants and operators, and calls nothing".to_owned(),
        ),
        SyntaxErrorKind::MissingSemicolon => (
            "a `;` is missing after this action".to_owned(),
            format!("write `{found};`"),
        ),
        SyntaxErrorKind::Unexpected(expected) => (
            format!("`{found}` cannot stand here"),
            unexpected_help(&found, expected),
        ),
        SyntaxErrorKind::Incomplete(expected) => {
            ("this stops short".to_owned(), unexpected_help("", expected))
        }
    };
    Code::Syntax
        .at(error.span, message, help)
        .offer(fix(error, text))
}

fn fix(SyntaxError { kind, span }: &SyntaxError, text: &str) -> Option<Edit> {
    let meant = match (kind, text[span.range()].to_lowercase().as_str()) {
        (SyntaxErrorKind::MissingSemicolon, _) => return Some(Edit::insert(span.end, ";")),
        (SyntaxErrorKind::StrayCharacter, "#" | "%") => "//",
        (SyntaxErrorKind::StrayCharacter, "=") => "==",
        (SyntaxErrorKind::StrayCharacter, "&") | (SyntaxErrorKind::Unexpected(_), "and") => "&&",
        (SyntaxErrorKind::StrayCharacter, "|") | (SyntaxErrorKind::Unexpected(_), "or") => "||",
        _ => return None,
    };
    Some(Edit::new(*span, meant))
}

fn stray_help(found: &str) -> &'static str {
    match found.chars().next() {
        Some('#' | '%') => "a comment starts with `//`",
        Some('=') => "compare with `==`; give a register a value with `setregister`",
        Some('&') => "write `&&`",
        Some('|') => "write `||`",
        Some('\'') => "text goes in double quotes, and minutes after degrees: 41°09.5'N",
        Some('.') => {
            "the dotted comparisons are .lt. .le. .gt. .ge. .eq. and .ne.; join them with `&&` or `||`"
        }
        Some(':') => "write a time as `90min`, and a coordinate as 41°09.5'N",
        Some('[' | ']') => "arguments go in `( )`, and actions in `{ }`",
        _ => "remove it",
    }
}

fn unexpected_help(found: &str, expected: &[String]) -> String {
    let expects = |token: &str| expected.iter().any(|candidate| candidate == token);
    let follows_value = expects("*");
    match found.to_lowercase().as_str() {
        "and" if follows_value => return "write `&&`".to_owned(),
        "or" if follows_value => return "write `||`".to_owned(),
        "<" | "<=" | ">" | ">=" if follows_value => {
            return "compare two things at a time: `a < b && b < c`".to_owned();
        }
        "}" if expects("@") || expected.is_empty() => {
            return "remove it, or add the `{` that it closes".to_owned();
        }
        _ => {}
    }
    if expects("@") || expected.is_empty() {
        "a mission is made of definitions such as `defabswpt(…)` and lists such as `@initial { … }`"
            .to_owned()
    } else if expects("while") {
        "expected an action, or `}`".to_owned()
    } else if expects("a string") {
        "expected a value".to_owned()
    } else if follows_value {
        "expected `,`, `)` or an operator before it".to_owned()
    } else {
        let quoted = |token: &String| {
            if token.starts_with("a ") {
                token.clone()
            } else {
                format!("`{token}`")
            }
        };
        format!(
            "expected {}",
            expected.iter().map(quoted).collect::<Vec<_>>().join(" or ")
        )
    }
}
