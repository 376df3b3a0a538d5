//! Gathers every definition, and works out what each name stands for.

mod arity;
mod declare;
mod lookup;
mod order;
mod places;
mod table;

use std::cell::Cell;
use std::collections::HashSet;
use std::sync::Arc;

use missionc_geometry::Position;
use missionc_grammar::{Block, Call, Expr, Source, Span, visit_calls};
use missionc_vehicles::{Profile, Vehicle, default_vehicle};

use crate::diagnostic::Sink;
use crate::value::Meaning;
use crate::vocabulary::Definition;
pub(crate) use order::cycles_last;
pub(crate) use table::{Entry, Id, Table};

/// A waypoint, or a corner of the safe area.
pub(crate) struct Place<'a> {
    pub definition: Definition,
    /// Absent where the definition is too broken to read.
    pub call: Option<&'a Call>,
    /// Not rounded, so that a chain of projections gathers no error.
    pub position: Cell<Option<Position>>,
}

/// A `defreg` or a `defconst`.
pub(crate) struct Alias<'a> {
    pub definition: Definition,
    pub value: Option<&'a Expr>,
    pub meaning: Option<Meaning>,
}

pub(crate) struct Event<'a> {
    pub condition: Option<&'a Expr>,
    pub body: &'a Block,
}

/// Everything that a mission defines.
pub(crate) struct Scope<'a> {
    pub text: &'a str,
    pub sink: &'a Sink<'a>,
    pub vehicle: Vehicle,
    pub waypoints: Table<Place<'a>>,
    /// In the order of the polygon.
    pub corners: Table<Place<'a>>,
    pub keep_outs: Table<&'a Call>,
    pub aliases: Table<Alias<'a>>,
    /// In order of rank.
    pub events: Table<Event<'a>>,
    /// Each before its callers.
    pub procedures: Table<&'a Block>,
    pub arrivals: Vec<(&'a Expr, &'a Block)>,
    pub initial: Option<(Span, &'a Block)>,
    /// The definitions that name nothing new.
    pub others: Vec<(Definition, &'a Call)>,
    /// Words in text that could not be read. Nothing is said about their being unknown or unused.
    pub damaged: HashSet<String>,
}

impl<'a> Scope<'a> {
    /// There is no scope for a mission that is past a limit.
    pub fn new(
        text: &'a str,
        source: &'a Source,
        vehicle: Option<&Vehicle>,
        sink: &'a Sink<'a>,
    ) -> Option<Self> {
        let mut scope = Self {
            text,
            sink,
            vehicle: default_vehicle().clone(),
            waypoints: Table::new("waypoint", "`defabswpt` or `defindwpt`"),
            corners: Table::new("safe-area point", "`defabssa`, `defindsa` or `defindsw`"),
            keep_outs: Table::new("keep-out", "`defkeepout`"),
            aliases: Table::new("name", "`defreg` or `defconst`"),
            events: Table::new("event", "`@when`"),
            procedures: Table::new("procedure", "`proc`"),
            arrivals: Vec::new(),
            initial: None,
            others: Vec::new(),
            damaged: source.damaged_words.iter().cloned().collect(),
        };
        source.items.iter().for_each(|item| scope.declare(item));
        scope.check_counts()?;
        let named = scope.named_vehicle();
        scope.vehicle = vehicle.or(named).cloned().unwrap_or(scope.vehicle);
        // Named events rank after numbered ones, and the sort keeps their source order.
        scope
            .events
            .sort_by_key(|event| (event.id.number().is_none(), event.id.number()));
        if scope
            .corners
            .entries
            .iter()
            .all(|corner| corner.id.number().is_some())
        {
            scope.corners.sort_by_key(|corner| corner.id.number());
        }
        scope.order_procedures();
        scope.evaluate_aliases();
        scope.locate_places();
        Some(scope)
    }

    pub fn profile(&self) -> &Arc<Profile> {
        self.vehicle.profile()
    }

    pub fn definitions(&self, wanted: Definition) -> impl Iterator<Item = &'a Call> {
        let matching = self
            .others
            .iter()
            .filter(move |(definition, _)| *definition == wanted);
        matching.map(|&(_, call)| call)
    }

    fn order_procedures(&mut self) {
        let callees = |body: &&Block| {
            let mut callees = Vec::new();
            visit_calls(body, &mut |call| {
                callees.extend(self.procedures.index_of(&call.name.text))
            });
            callees
        };
        let order = order::in_dependency_order(&self.procedures, callees, self.sink);
        let spans = order
            .iter()
            .map(|&index| self.procedures.entries[index].span);
        let ranks: std::collections::BTreeMap<Span, usize> = spans.zip(0..).collect();
        self.procedures
            .sort_by_key(|procedure| ranks.get(&procedure.span).copied());
    }

    fn evaluate_aliases(&mut self) {
        let needs = |alias: &Alias<'_>| {
            let mut needed = Vec::new();
            if let Some(value) = alias.value {
                value.visit_names(&mut |name| needed.extend(self.aliases.index_of(name)));
            }
            needed
        };
        for index in order::in_dependency_order(&self.aliases, needs, self.sink) {
            let Alias {
                definition, value, ..
            } = self.aliases.entries[index].item;
            self.aliases.entries[index].item.meaning = value.and_then(|value| match definition {
                Definition::Register => self.register_meaning(value),
                _ => self.constant_meaning(value),
            });
        }
    }
}
