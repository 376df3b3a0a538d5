//! Enters each top-level item in its table.

use missionc_grammar::{Block, Call, Expr, Item, Name, Span};
use missionc_input::nearest;
use missionc_vehicles::{Vehicle, vehicle_named, vehicle_names};
use missionc_vm::{Register, limits};

use super::{Alias, Event, Id, Place, Scope, Table};
use crate::Code;
use crate::diagnostic::Sink;
use crate::vocabulary::{Action, Definition};

impl<'a> Scope<'a> {
    pub(super) fn declare(&mut self, item: &'a Item) {
        match item {
            Item::Definition(call) => self.declare_definition(call),
            Item::Procedure { name, body } => self.declare_procedure(name, body),
            Item::List {
                head,
                arguments,
                body,
            } => self.declare_list(head, arguments.as_deref(), body),
        }
    }

    fn declare_definition(&mut self, call: &'a Call) {
        let Some(definition) = Definition::named(&call.name.text) else {
            return self.reject_definition(call);
        };
        let sound = self.has_arity(call, &definition.form()).then_some(call);
        let place = Place {
            definition,
            call: sound,
            position: None.into(),
        };
        let Some(first) = call.arguments.first() else {
            return;
        };
        match definition {
            Definition::AbsoluteWaypoint | Definition::RelativeWaypoint => {
                let id = self.new_id(first, &["initial", "when"]);
                define(&mut self.waypoints, id, first.span, place, self.sink);
            }
            Definition::AbsoluteCorner
            | Definition::CornerFromCorner
            | Definition::CornerFromWaypoint => {
                let id = self.new_id(first, &[]);
                define(&mut self.corners, id, first.span, place, self.sink);
            }
            Definition::KeepOut => {
                let id = self.new_id(first, &[]).filter(|_| sound.is_some());
                define(&mut self.keep_outs, id, first.span, call, self.sink);
            }
            Definition::Register | Definition::Constant => {
                let alias = Alias {
                    definition,
                    value: sound.map(|call| &call.arguments[1]),
                    meaning: None,
                };
                let id = self.new_alias(first);
                define(&mut self.aliases, id, first.span, alias, self.sink);
            }
            _ => self.others.extend(sound.map(|call| (definition, call))),
        }
        if sound.is_none() {
            self.damaged.insert(definition.form().name.to_owned());
        }
    }

    fn reject_definition(&mut self, call: &Call) {
        let Name { text, span } = &call.name;
        let meant = nearest(text, Definition::names());
        self.sink.report(if Action::named(text).is_some() {
            Code::Misplaced.at(
                *span,
                format!("`{text}` is an action, and stands outside any list"),
                "move it into `@initial { … }`",
            )
        } else {
            let help = meant.map_or(
                "a list starts with `@`, and a procedure with `proc`".to_owned(),
                |meant| format!("did you mean `{meant}`?"),
            );
            Code::UnknownName
                .at(*span, format!("unknown definition `{text}`"), help)
                .replace_with(meant)
        });
        self.damaged
            .extend(call.arguments.iter().filter_map(Id::of).map(|id| id.key()));
        self.damaged.extend(meant.map(str::to_owned));
    }

    fn declare_procedure(&mut self, name: &Name, body: &'a Block) {
        if Action::named(&name.text).is_some() || Definition::named(&name.text).is_some() {
            return self.report_reserved(&name.text, name.span);
        }
        let id = Id::Name(name.text.clone());
        define(&mut self.procedures, Some(id), name.span, body, self.sink);
    }

    fn declare_list(&mut self, head: &'a Expr, arguments: Option<&'a [Expr]>, body: &'a Block) {
        const WHEN: &str = "write `@when(id, condition) { … }`";
        let is = |word: &str| {
            head.name()
                .is_some_and(|name| name.eq_ignore_ascii_case(word))
        };
        match arguments {
            Some([id, condition]) if is("when") => {
                let (condition, span) = (Some(condition), id.span);
                let id = self.new_id(id, &["all"]);
                define(
                    &mut self.events,
                    id,
                    span,
                    Event { condition, body },
                    self.sink,
                );
            }
            _ if is("when") => {
                self.sink.report(Code::ArgumentCount.at(
                    head.span,
                    "`@when` takes an ID and a condition",
                    WHEN,
                ));
                let id = arguments.and_then(|arguments| Id::of(arguments.first()?));
                let id = id.unwrap_or_else(|| Id::Name(format!("@{}", head.span.start)));
                define(
                    &mut self.events,
                    Some(id),
                    head.span,
                    Event {
                        condition: None,
                        body,
                    },
                    self.sink,
                );
            }
            Some([first, ..]) => {
                self.sink
                    .report(Code::Syntax.at(head.span, "only `@when` takes arguments", WHEN));
                self.damaged.extend(Id::of(first).map(|id| id.key()));
            }
            _ if !is("initial") => self.arrivals.push((head, body)),
            _ => match self.initial {
                Some((first, _)) => self.sink.report(duplicate("`@initial`", head.span, first)),
                None => self.initial = Some((head.span, body)),
            },
        }
    }

    fn new_id(&self, expr: &Expr, reserved: &[&str]) -> Option<Id> {
        let id = self.id(expr)?;
        if reserved
            .iter()
            .any(|word| word.eq_ignore_ascii_case(id.name()))
        {
            self.report_reserved(id.name(), expr.span);
        }
        Some(id)
    }

    fn new_alias(&self, expr: &Expr) -> Option<Id> {
        let Some(name) = expr.name() else {
            return self.sink.reject(Code::WrongKind.at(
                expr.span,
                "expected a name",
                "a name starts with a letter",
            ));
        };
        if Register::named(name).is_some()
            || ["true", "false"].contains(&name.to_lowercase().as_str())
        {
            self.report_reserved(name, expr.span);
            return None;
        }
        Some(Id::Name(name.to_owned()))
    }

    fn report_reserved(&self, name: &str, span: Span) {
        self.sink.report(Code::Duplicate.at(
            span,
            format!("`{name}` already has a meaning here"),
            "choose another name",
        ));
    }

    pub(super) fn named_vehicle(&self) -> Option<&'static Vehicle> {
        let name = &self.only(Definition::Vehicle)?.arguments[0];
        let word = self.word(name)?;
        vehicle_named(word)
            .or_else(|| self.reject_word("vehicle", word, name.span, vehicle_names()))
    }

    /// The one call of a definition that a mission may have only once.
    pub fn only(&self, definition: Definition) -> Option<&'a Call> {
        let mut calls = self.definitions(definition);
        let first = calls.next()?;
        let what = format!("`{}`", definition.form().name);
        calls.for_each(|again| {
            self.sink
                .report(duplicate(&what, again.name.span, first.name.span))
        });
        Some(first)
    }

    pub fn report_duplicate(&self, what: &str, span: Span, first: Span) {
        self.sink.report(duplicate(what, span, first));
    }

    pub(super) fn check_counts(&self) -> Option<()> {
        fn within<T>(table: &Table<T>, limit: usize, sink: &Sink<'_>) -> Option<()> {
            let Some(extra) = table.entries.get(limit) else {
                return Some(());
            };
            sink.reject(Code::Limit.at(
                extra.span,
                format!("more than {limit} {}s", table.noun),
                "split the mission",
            ))
        }
        within(&self.waypoints, limits::WAYPOINTS, self.sink)?;
        within(&self.corners, limits::WAYPOINTS, self.sink)?;
        within(&self.events, limits::EVENTS, self.sink)?;
        within(
            &self.procedures,
            limits::ROUTINES - limits::WAYPOINTS - 1000,
            self.sink,
        )
    }
}

fn define<T>(table: &mut Table<T>, id: Option<Id>, span: Span, item: T, sink: &Sink<'_>) {
    let Some(id) = id else { return };
    if let Err((id, first)) = table.define(id, span, item) {
        sink.report(duplicate(&format!("{} `{id}`", table.noun), span, first));
    }
}

fn duplicate(what: &str, span: Span, first: Span) -> crate::Diagnostic {
    let diagnostic = Code::Duplicate.at(
        span,
        format!("{what} is defined twice"),
        "remove one, or give it another ID",
    );
    diagnostic.see(first, "first defined here")
}
