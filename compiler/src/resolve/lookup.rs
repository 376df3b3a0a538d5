//! Finds what an argument refers to, or says what was probably meant.

use missionc_grammar::{Expr, ExprKind, Span};
use missionc_input::nearest;

use super::{Id, Scope, Table};
use crate::diagnostic::excerpt;
use crate::{Code, Edit};

impl Scope<'_> {
    pub fn excerpt(&self, span: Span) -> String {
        excerpt(self.text, span)
    }

    /// The place for what the mission lacks altogether: the end of its text.
    pub fn end(&self) -> Span {
        let end = self.text.trim_end().len();
        Span::new(end, end)
    }

    /// Adds an action at the start of `@initial`.
    pub fn first_action(&self, action: &str) -> Option<Edit> {
        let (head, _) = self.initial?;
        let gap = &self.text[head.end..];
        let rest = gap.trim_start().strip_prefix('{')?;
        let space = &rest[..rest.len() - rest.trim_start().len()];
        let space = space.rfind('\n').map_or(" ", |last| &space[last..]);
        Some(Edit::insert(
            self.text.len() - rest.len(),
            format!("{space}{action}"),
        ))
    }

    pub fn id(&self, expr: &Expr) -> Option<Id> {
        Id::of(expr).or_else(|| {
            let message = format!("`{}` is not an ID", self.excerpt(expr.span));
            self.sink.reject(Code::WrongKind.at(
                expr.span,
                message,
                "an ID is a whole number or a name, without quotes",
            ))
        })
    }

    /// A bare word. Quotes round it do no harm.
    pub fn word<'e>(&self, expr: &'e Expr) -> Option<&'e str> {
        match &expr.kind {
            ExprKind::Name(word) | ExprKind::Text(word) => Some(word),
            _ => self.sink.reject(Code::WrongKind.at(
                expr.span,
                "expected a name",
                "a name starts with a letter",
            )),
        }
    }

    pub fn text<'e>(&self, expr: &'e Expr) -> Option<&'e str> {
        let ExprKind::Text(text) = &expr.kind else {
            let help = format!("put it in quotes: \"{}\"", self.excerpt(expr.span));
            return self.sink.reject(
                Code::WrongKind
                    .at(expr.span, "expected text", help)
                    .replace_with([format!("\"{}\"", &self.text[expr.span.range()])]),
            );
        };
        Some(text)
    }

    /// The index in `table` that `expr` refers to.
    pub fn look_up<T>(&self, table: &Table<T>, expr: &Expr) -> Option<usize> {
        const MOST_LISTED: usize = 12;
        let id = self.id(expr)?;
        table.find_id(&id).or_else(|| {
            let define = format!("define it with {}", table.definer);
            let otherwise = if (1..=MOST_LISTED).contains(&table.entries.len()) {
                let ids: Vec<_> = table
                    .entries
                    .iter()
                    .map(|entry| entry.id.to_string())
                    .collect();
                format!("{define}, or use one of: {}", ids.join(", "))
            } else {
                define
            };
            let candidates = table.names().filter(|_| id.number().is_none());
            self.reject_name(
                table.noun,
                &id.to_string(),
                expr.span,
                candidates,
                &otherwise,
            )
        })
    }

    pub fn waypoint(&self, expr: &Expr) -> Option<u16> {
        self.look_up(&self.waypoints, expr)
            .map(|index| index as u16)
    }

    /// Every waypoint of a polygon, each reported if it is unknown.
    pub fn polygon(&self, corners: &[Expr]) -> Option<Vec<u16>> {
        let found: Vec<_> = corners.iter().map(|corner| self.waypoint(corner)).collect();
        found.into_iter().collect()
    }

    /// Reports an unknown name, with its nearest match or else with `otherwise`.
    pub fn reject_name<'n, T>(
        &self,
        noun: &str,
        name: &str,
        span: Span,
        candidates: impl IntoIterator<Item = &'n str>,
        otherwise: &str,
    ) -> Option<T> {
        if self.damaged.contains(&name.to_lowercase()) {
            return None;
        }
        let meant = (!self.sink.is_full())
            .then(|| nearest(name, candidates))
            .flatten();
        let help = meant.map_or(otherwise.to_owned(), |meant| {
            format!("did you mean `{meant}`?")
        });
        self.sink.reject(
            Code::UnknownName
                .at(
                    span,
                    format!("unknown {noun} `{}`", self.excerpt(span)),
                    help,
                )
                .replace_with(meant),
        )
    }

    /// Reports a word that is none of a fixed few.
    pub fn reject_word<T>(
        &self,
        noun: &str,
        word: &str,
        span: Span,
        choices: Vec<&str>,
    ) -> Option<T> {
        let otherwise = format!("choose from {}", choices.join(", "));
        self.reject_name(noun, word, span, choices, &otherwise)
    }
}
