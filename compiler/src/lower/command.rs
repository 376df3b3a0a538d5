//! The command line of an `external`. It is split as a shell would, but no shell runs it.

use missionc_grammar::Expr;
use missionc_input::typography::plain_text;

use super::Lowerer;
use crate::Code;

impl Lowerer<'_> {
    /// The command's index in the mission's table.
    pub(super) fn command(&mut self, expr: &Expr) -> Option<u16> {
        let (scope, span) = (self.scope, expr.span);
        // A word processor turns `-depth` into `–depth`, which no program expects.
        let command = plain_text(scope.text(expr)?);
        if let Some(mark) = shell_syntax(&command) {
            let message = format!("`{mark}` needs a shell, and no shell runs this command");
            let help = "put the command in a script and name the script here; to pass the character itself, put it in single quotes";
            return scope.sink.reject(Code::Command.at(span, message, help));
        }
        let words = shlex::split(&command);
        let Some(program) = words
            .iter()
            .flatten()
            .next()
            .filter(|program| !program.is_empty())
        else {
            let (message, help) = match words {
                Some(_) => ("the command is empty", "name a program"),
                None => (
                    "a quote in this command is never closed",
                    "close it, or put a backslash before it",
                ),
            };
            return scope.sink.reject(Code::Command.at(span, message, help));
        };
        if let Some((_, name)) = program.rsplit_once('/') {
            let message = "the boat starts programs by name, from its externals folder only";
            scope.sink.report(Code::ProgramPath.at(
                span,
                message,
                format!("put `{name}` in that folder, and leave the path out"),
            ));
        }
        if let Some(&index) = self.command_indices.get(&command) {
            return Some(index);
        }
        let Ok(index) = u16::try_from(self.lowered.commands.len()) else {
            return scope.sink.reject(Code::Limit.at(
                span,
                "more than 65536 different commands",
                "split the mission",
            ));
        };
        self.command_indices.insert(command.clone(), index);
        self.lowered.commands.push(command);
        Some(index)
    }
}

/// The first unquoted character that a shell would act on.
fn shell_syntax(command: &str) -> Option<char> {
    let (mut quote, mut previous) = (None, ' ');
    let mut chars = command.chars();
    while let Some(c) = chars.next() {
        match (quote, c) {
            (None | Some('"'), '\\') => _ = chars.next(),
            (None, '"' | '\'') => quote = Some(c),
            (None, '|' | '&' | ';' | '<' | '>' | '$' | '`' | '(' | ')') => return Some(c),
            // The rest would be dropped as a comment.
            (None, '#') if previous == ' ' => return Some(c),
            (Some(opener), _) if c == opener => quote = None,
            _ => {}
        }
        previous = c;
    }
    None
}
