//! The way from each waypoint to those that may follow it.

use std::collections::HashSet;
use std::task::Poll;

use missionc_geometry::{Point, Router, Search, Site};
use missionc_grammar::Span;
use missionc_vm::Instruction;

use super::flow::{self, Graph};
use crate::Code;
use crate::diagnostic::metres;
use crate::lower::Lowered;
use crate::resolve::Scope;

/// The route searches' work in all, a few tenths of a second. The boat plans every leg regardless.
const WORK: usize = 40_000_000;
/// Instructions looked through for what follows one `goto`.
const LOOKAHEAD: usize = 64;

struct Legs<'a> {
    scope: &'a Scope<'a>,
    points: Vec<Point>,
    router: Router,
    seen: HashSet<(u16, u16)>,
    work: usize,
}

pub(super) fn check(scope: &Scope<'_>, lowered: &Lowered, graph: &Graph<'_>, site: Site) {
    let points: Vec<_> = site.waypoints.iter().flatten().copied().collect();
    let start = points
        .iter()
        .position(|&point| site.area.margin(point) > 0.01)
        .map(|index| index as u16);
    let mut legs = Legs {
        scope,
        points,
        router: Router::new(site.area, scope.profile().clearance),
        seen: HashSet::new(),
        work: WORK,
    };
    for (node, instruction) in graph.reached() {
        if let Instruction::Goto(from) = *instruction {
            next_targets(graph, onward(graph, (node, Vec::new())))
                .for_each(|(to, span)| legs.check(from, to, span, true));
        }
    }
    // The launch, an event or a failsafe can set off from anywhere; the first waypoint stands for that.
    let Some(start) = start else { return };
    let entries = std::iter::once(graph.initial()).chain(graph.events().map(|event| event.body));
    let first_targets =
        entries.flat_map(|body| next_targets(graph, vec![(graph.entry(body), Vec::new())]));
    first_targets
        .chain(lowered.homes())
        .for_each(|(to, span)| legs.check(start, to, span, false));
}

/// A node, and where the bodies that were entered on the way to it return to.
type Visit = (usize, Vec<usize>);

/// A body that was seen to be entered returns only there, and not to its other callers.
fn onward(graph: &Graph<'_>, (node, mut returns): Visit) -> Vec<Visit> {
    if graph.instruction(node).is_none()
        && let Some(back) = returns.pop()
    {
        return vec![(back, returns)];
    }
    let entry = graph.callee(node).map(|body| graph.entry(body));
    let visit = |next| {
        let back = (Some(next) == entry).then_some(node + 1);
        (next, returns.iter().copied().chain(back).collect())
    };
    graph.next(node).into_iter().map(visit).collect()
}

fn next_targets(graph: &Graph<'_>, from: Vec<Visit>) -> impl Iterator<Item = (u16, Span)> {
    let (mut open, mut seen, mut targets) = (from, Vec::new(), Vec::new());
    while let Some(visit) = open.pop().filter(|_| seen.len() < LOOKAHEAD) {
        if !seen.contains(&visit) {
            seen.push(visit.clone());
            match graph.instruction(visit.0) {
                Some(action) if flow::travels(action) => {
                    targets.extend(action.destination().map(|to| (to, graph.span(visit.0))))
                }
                _ => open.extend(onward(graph, visit).into_iter().take(LOOKAHEAD)),
            }
        }
    }
    targets.into_iter()
}

impl Legs<'_> {
    fn check(&mut self, from: u16, to: u16, span: Span, is_certain: bool) {
        if from == to || !self.seen.insert((from.min(to), from.max(to))) {
            return;
        }
        let [start, goal] = [from, to].map(|index| self.points[usize::from(index)]);
        let Poll::Ready(route) = Search::new(start, goal).advance(&self.router, &mut self.work)
        else {
            return;
        };
        let (scope, profile) = (self.scope, self.scope.profile());
        let [from, to] = [from, to].map(|index| &scope.waypoints.entries[usize::from(index)].id);
        let widen = format!("widen it to {} or more", metres(profile.narrowest_passage));
        scope.sink.report(match route {
            None => {
                let code = if is_certain {
                    Code::NoRoute
                } else {
                    Code::NarrowPassage
                };
                code.at(
                    span,
                    format!("no safe water joins `{from}` to `{to}`"),
                    "move a waypoint, or open a passage between them",
                )
            }
            Some(route) if 2.0 * route.clearance < profile.narrowest_passage => Code::NarrowPassage
                .at(
                    span,
                    format!(
                        "the water from `{from}` to `{to}` is too narrow for the {}",
                        profile.name
                    ),
                    widen,
                ),
            Some(route) if route.turns > 0 => {
                let (round, straight) = (metres(route.length()), metres(start.distance(goal)));
                let message = format!(
                    "the leg from `{from}` to `{to}` must go round: {round} in place of {straight}"
                );
                Code::Detour.at(
                    span,
                    message,
                    "the vehicle finds the way itself; add a waypoint to choose another",
                )
            }
            Some(_) => return,
        });
    }
}
