//! Turns lists and definitions into bytecode that remembers its source.

mod action;
mod block;
mod command;
mod variable;

use std::collections::HashMap;

use missionc_grammar::{Block, Span};
use missionc_input::Dimension;
use missionc_vehicles::Capability;
use missionc_vm::{Expr, Instruction, Setting, Trigger};

use crate::Code;
use crate::resolve::Scope;
use crate::vocabulary::Definition;

/// An instruction and the source that it came from.
pub(crate) struct Step {
    pub instruction: Instruction,
    pub span: Span,
}

/// A list or a procedure.
pub(crate) struct Body {
    pub trigger: Trigger,
    /// The name of an event or a procedure.
    pub name: String,
    /// Its ID or, for `@initial`, that word.
    pub span: Span,
    pub condition_span: Span,
    pub steps: Vec<Step>,
}

/// A whole mission. After an error it lacks whatever could not be read.
#[derive(Default)]
pub(crate) struct Lowered {
    /// Procedures, `@initial`, waypoint lists, and events by rank.
    pub bodies: Vec<Body>,
    pub settings: Vec<(u8, Setting, Span)>,
    pub commands: Vec<String>,
    pub keep_outs: Vec<Option<Vec<u16>>>,
    /// The `autosafearea`, with its distance if that could be read.
    pub auto_margin: Option<(Span, Option<f64>)>,
    pub altitudes: Vec<(u16, i32)>,
    pub labels: Vec<String>,
}

struct Lowerer<'a> {
    scope: &'a Scope<'a>,
    lowered: Lowered,
    command_indices: HashMap<String, u16>,
    /// The body being written.
    steps: Vec<Step>,
}

pub(crate) fn lower(scope: &Scope<'_>) -> Lowered {
    let mut lowerer = Lowerer {
        scope,
        lowered: Lowered::default(),
        command_indices: HashMap::new(),
        steps: Vec::new(),
    };
    lowerer.bodies();
    lowerer.starting_settings();
    lowerer.altitudes();
    let auto_margin = scope.only(Definition::AutoSafeArea).map(|call| {
        (
            call.span,
            scope.fixed_amount(&call.arguments[0], Dimension::LENGTH, 0.0..=1_000_000.0),
        )
    });
    let labels = scope.waypoints.entries.iter().map(|waypoint| {
        let label = waypoint.item.call.and_then(|call| {
            call.arguments
                .get(*waypoint.item.definition.form().arity.start())
        });
        label
            .and_then(|label| scope.text(label))
            .unwrap_or_default()
            .to_owned()
    });
    let keep_outs = scope.keep_outs.entries.iter();
    Lowered {
        keep_outs: keep_outs
            .map(|keep_out| scope.polygon(&keep_out.item.arguments[1..]))
            .collect(),
        auto_margin,
        labels: labels.collect(),
        ..lowerer.lowered
    }
}

impl Lowerer<'_> {
    fn bodies(&mut self) {
        let scope = self.scope;
        for procedure in &scope.procedures.entries {
            self.body(
                Trigger::Procedure,
                procedure.id.name(),
                procedure.span,
                procedure.item,
            );
        }
        match scope.initial {
            Some((span, block)) => self.body(Trigger::Initial, "", span, block),
            None => self.report_no_initial(),
        }
        let mut heads = HashMap::new();
        for &(head, block) in &scope.arrivals {
            let is_initial = scope.initial.is_none() && head.name().is_some_and(misspells_initial);
            let waypoint = (!is_initial).then(|| scope.waypoint(head)).flatten();
            if let Some(&first) = waypoint.and_then(|waypoint| heads.get(&waypoint)) {
                scope.report_duplicate(
                    &format!("the list `@{}`", scope.excerpt(head.span)),
                    head.span,
                    first,
                );
            }
            heads.extend(waypoint.map(|waypoint| (waypoint, head.span)));
            self.body(
                waypoint.map_or(Trigger::Procedure, Trigger::Arrival),
                "",
                head.span,
                block,
            );
        }
        for event in &scope.events.entries {
            let condition = event
                .item
                .condition
                .and_then(|condition| scope.condition(condition));
            let trigger = Trigger::When(event.id.number(), condition.unwrap_or(Expr::Whole(0)));
            self.body(trigger, event.id.name(), event.span, event.item.body);
            if let (Some(body), Some(condition)) =
                (self.lowered.bodies.last_mut(), event.item.condition)
            {
                body.condition_span = condition.span;
            }
        }
    }

    fn body(&mut self, trigger: Trigger, name: &str, span: Span, block: &Block) {
        self.block(block);
        self.lowered.bodies.push(Body {
            trigger,
            name: name.to_owned(),
            span,
            condition_span: span,
            steps: std::mem::take(&mut self.steps),
        });
    }

    fn report_no_initial(&self) {
        let scope = self.scope;
        let misspelt = scope
            .arrivals
            .iter()
            .find(|(head, _)| head.name().is_some_and(misspells_initial));
        let (span, help) = match misspelt {
            Some((head, _)) => (head.span, "did you mean `@initial`?"),
            None if scope.damaged.contains("initial") => return,
            None => (scope.end(), "add `@initial { … }` with the first actions"),
        };
        scope.sink.report(
            Code::NoInitial
                .at(
                    span,
                    "the mission has no `@initial` list, so nothing would run",
                    help,
                )
                .replace_with([if misspelt.is_some() {
                    "initial"
                } else {
                    "\n\n@initial {\n}"
                }]),
        );
    }

    fn altitudes(&mut self) {
        let (scope, mut seen) = (self.scope, HashMap::new());
        for call in scope.definitions(Definition::Altitude) {
            let waypoint = scope.waypoint(&call.arguments[0]);
            let height =
                scope.fixed_amount(&call.arguments[1], Dimension::LENGTH, -11_000.0..=11_000.0);
            let (Some(waypoint), Some(height)) = (waypoint, height) else {
                continue;
            };
            if let Some(first) = seen.insert(waypoint, call.span) {
                scope.report_duplicate("this waypoint's altitude", call.span, first);
            } else if height != 0.0 && scope.profile().can(Capability::Dives) {
                self.lowered
                    .altitudes
                    .push((waypoint, (height * 1000.0).round() as i32));
            } else if height != 0.0 {
                let message = format!("the {} cannot leave the surface", scope.profile().name);
                let help = format!(
                    "remove it; altitudes are for {}",
                    Capability::Dives.holders()
                );
                scope
                    .sink
                    .report(Code::VehicleLacks.at(call.span, message, help));
            }
        }
    }
}

fn misspells_initial(name: &str) -> bool {
    missionc_input::nearest(name, ["initial"]).is_some()
}
