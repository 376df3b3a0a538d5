//! Finds the mistakes that no single line shows.

mod area;
mod enabling;
mod fit;
mod flow;
mod heights;
mod legs;
mod scan_loss;
mod spread;
mod stretch;
mod targets;
mod unused;

use missionc_grammar::Span;
use missionc_vehicles::{Settings, Variable};
use missionc_vm::{Instruction, Setting, Value};

use crate::lower::{Lowered, Step};
use crate::resolve::Scope;

pub(crate) fn check(scope: &Scope<'_>, lowered: &Lowered) {
    // After an error some actions are missing, and what seems to follow from their absence is false.
    let is_whole = !scope.sink.has_errors();
    enabling::check(scope, lowered, is_whole);
    heights::check(scope, lowered);
    let site = area::site(scope, lowered);
    if let Some(site) = &site {
        targets::check(scope, lowered, site, is_whole);
        fit::check(scope, lowered, site);
        if is_whole {
            stretch::check(scope, lowered, site);
        }
    }
    if is_whole {
        unused::check(scope, lowered);
        let graph = flow::Graph::new(lowered, scope.waypoints.entries.len());
        flow::check(scope, &graph);
        if let Some(site) = site.filter(|_| !scope.sink.has_errors()) {
            legs::check(scope, lowered, &graph, site);
        }
    }
}

impl Lowered {
    fn steps(&self) -> impl Iterator<Item = &Step> {
        self.bodies.iter().flat_map(|body| &body.steps)
    }

    /// Every value that `variable` is given, at the start or later.
    fn values_of(&self, variable: Variable) -> impl Iterator<Item = (&Setting, Span)> {
        let at_start = self
            .settings
            .iter()
            .map(|(number, value, span)| (*number, value, *span));
        let later = self.steps().filter_map(|step| match &step.instruction {
            Instruction::SetVariable(number, value) => Some((*number, value, step.span)),
            _ => None,
        });
        let given = at_start
            .chain(later)
            .filter(move |(number, ..)| *number == variable as u8);
        given.map(|(_, value, span)| (value, span))
    }

    fn homes(&self) -> impl Iterator<Item = (u16, Span)> {
        self.values_of(Variable::Home)
            .filter_map(|(value, span)| match value {
                Setting::Waypoint(index) => Some((*index, span)),
                _ => None,
            })
    }

    /// Every constant arrival radius that the mission sets.
    fn arrival_radii(&self) -> impl Iterator<Item = (f64, Span)> {
        self.values_of(Variable::ArrivalRadius)
            .filter_map(|(value, span)| match value {
                Setting::Number(expr) => Some((constant(expr)?, span)),
                _ => None,
            })
    }

    /// The first arrival radius that the mission sets, or else the vehicle's.
    fn arrival_radius(&self, scope: &Scope<'_>) -> f64 {
        let default = Settings::new(scope.profile()).arrival_radius;
        self.arrival_radii()
            .next()
            .map_or(default, |(radius, _)| radius)
    }
}

fn constant(expr: &missionc_vm::Expr) -> Option<f64> {
    Some(expr.as_constant()?.millionths() as f64 / Value::SCALE as f64)
}
