//! The control-flow graph of a whole mission.
//!
//! A node is an instruction, or the end of a body. The end of a list leads to
//! every place that it can be entered from, which keeps each walk linear.

use std::collections::HashSet;
use std::ops::Range;

use missionc_grammar::Span;
use missionc_vm::{Expr, Instruction, Trigger};

use super::{aborts, is_endless};
use crate::lower::{Body, Lowered};

pub(in crate::check) struct Graph<'a> {
    pub bodies: &'a [Body],
    /// The first node of each body, and after them the number of nodes.
    entries: Vec<usize>,
    owners: Vec<usize>,
    /// The body of each waypoint, and of each event by rank.
    arrivals: Vec<Option<usize>>,
    event_bodies: Vec<usize>,
    /// For each body, the nodes that enter it.
    callers: Vec<Vec<usize>>,
    is_reached: Vec<bool>,
    has_abort: bool,
}

#[derive(Clone, Copy)]
pub(in crate::check) struct Event<'a> {
    pub rank: u8,
    pub body: usize,
    pub condition: &'a Expr,
}

impl Event<'_> {
    pub fn is_enabled_by(&self, action: &Instruction) -> bool {
        [Instruction::Enable(self.rank), Instruction::EnableAll].contains(action)
    }

    pub fn is_disabled_by(&self, action: &Instruction) -> bool {
        [Instruction::Disable(self.rank), Instruction::DisableAll].contains(action)
    }
}

impl<'a> Graph<'a> {
    pub fn new(lowered: &'a Lowered, waypoints: usize) -> Self {
        let bodies = &lowered.bodies[..];
        let mut graph = Self {
            bodies,
            entries: vec![0],
            owners: Vec::new(),
            arrivals: vec![None; waypoints],
            event_bodies: Vec::new(),
            callers: vec![Vec::new(); bodies.len()],
            is_reached: Vec::new(),
            has_abort: lowered.steps().any(|step| aborts(&step.instruction)),
        };
        for (index, body) in bodies.iter().enumerate() {
            graph
                .owners
                .extend(std::iter::repeat_n(index, body.steps.len() + 1));
            graph.entries.push(graph.owners.len());
            match body.trigger {
                Trigger::Arrival(waypoint) => graph.arrivals[usize::from(waypoint)] = Some(index),
                Trigger::When(..) => graph.event_bodies.push(index),
                Trigger::Initial | Trigger::Procedure => {}
            }
        }
        graph.find_reached();
        graph
    }

    /// What follows a call or a `goto` is reached only once the body that it enters can end.
    fn find_reached(&mut self) {
        self.is_reached = vec![false; self.owners.len()];
        let mut open = vec![self.entry(self.initial())];
        while let Some(node) = open.pop() {
            if std::mem::replace(&mut self.is_reached[node], true) {
                continue;
            }
            let Some(action) = self.instruction(node) else {
                open.extend(self.next(node));
                continue;
            };
            if matches!(action, Instruction::Enable(_) | Instruction::EnableAll) {
                let enabled = self
                    .all_events()
                    .filter(|event| event.is_enabled_by(action));
                open.extend(enabled.map(|event| self.entry(event.body)));
            }
            open.extend(self.next(node));
            if let Some(callee) = self.callee(node) {
                self.callers[callee].push(node);
                let can_be_aborted = self.has_abort && action.destination().is_some();
                open.extend((can_be_aborted || self.can_end(callee)).then_some(node + 1));
            }
        }
    }

    pub fn node_count(&self) -> usize {
        self.owners.len()
    }

    pub fn initial(&self) -> usize {
        self.bodies
            .iter()
            .position(|body| body.trigger == Trigger::Initial)
            .unwrap_or_default()
    }

    pub fn entry(&self, body: usize) -> usize {
        self.entries[body]
    }

    pub fn end(&self, body: usize) -> usize {
        self.entries[body + 1] - 1
    }

    pub fn nodes(&self, body: usize) -> Range<usize> {
        self.entry(body)..self.end(body)
    }

    pub fn owner(&self, node: usize) -> usize {
        self.owners[node]
    }

    pub fn is_reached(&self, node: usize) -> bool {
        self.is_reached[node]
    }

    pub fn can_end(&self, body: usize) -> bool {
        self.is_reached[self.end(body)]
    }

    pub fn instruction(&self, node: usize) -> Option<&'a Instruction> {
        let body = self.owner(node);
        self.bodies[body]
            .steps
            .get(node - self.entry(body))
            .map(|step| &step.instruction)
    }

    pub fn span(&self, node: usize) -> Span {
        let body = &self.bodies[self.owner(node)];
        body.steps
            .get(node - self.entry(self.owner(node)))
            .map_or(body.span, |step| step.span)
    }

    /// Every instruction that can run.
    pub fn reached(&self) -> impl Iterator<Item = (usize, &'a Instruction)> {
        (0..self.node_count())
            .filter(|&node| self.is_reached(node))
            .filter_map(|node| Some((node, self.instruction(node)?)))
    }

    fn all_events(&self) -> impl Iterator<Item = Event<'a>> {
        (self.event_bodies.iter().zip(0..=u8::MAX)).filter_map(|(&body, rank)| {
            match &self.bodies[body].trigger {
                Trigger::When(_, condition) => Some(Event {
                    rank,
                    body,
                    condition,
                }),
                _ => None,
            }
        })
    }

    /// Every event that can be enabled.
    pub fn events(&self) -> impl Iterator<Item = Event<'a>> {
        self.all_events()
            .filter(|event| self.is_reached(self.entry(event.body)))
    }

    /// The body that a call or an arrival enters.
    pub fn callee(&self, node: usize) -> Option<usize> {
        match self.instruction(node)? {
            Instruction::Call(procedure) => Some(usize::from(*procedure)),
            action => self.arrivals[usize::from(action.destination()?)],
        }
    }

    /// The nodes that can run straight after `node`. An abort is assumed only where nothing else ends an action.
    pub fn next(&self, node: usize) -> Vec<usize> {
        let body = self.owner(node);
        let target = |offset: u32| self.entry(body) + offset as usize;
        match (self.instruction(node), self.callee(node)) {
            (None, _) => self.callers[body].iter().map(|caller| caller + 1).collect(),
            (Some(Instruction::GotoWhile { .. }), Some(callee)) => {
                vec![self.entry(callee), node + 1]
            }
            (_, Some(callee)) => vec![self.entry(callee)],
            (
                Some(
                    &(Instruction::Jump(offset) | Instruction::JumpUnless(Expr::Whole(0), offset)),
                ),
                _,
            ) => vec![target(offset)],
            (
                Some(
                    &(Instruction::JumpUnless(_, offset) | Instruction::EndRepeat { body: offset }),
                ),
                _,
            ) => vec![node + 1, target(offset)],
            (Some(Instruction::Repeat { count, exit }), _) if count.as_constant().is_none() => {
                vec![node + 1, target(*exit)]
            }
            (Some(action), _) if is_endless(action) && !self.has_abort => Vec::new(),
            _ => vec![node + 1],
        }
    }

    /// Whether nothing is left of its body after `node`.
    pub fn is_last(&self, node: usize) -> bool {
        let mut next = node + 1;
        while let Some(Instruction::Jump(_)) = self.instruction(next) {
            match self.next(next)[..] {
                [target] if target > next => next = target,
                _ => return false,
            }
        }
        self.instruction(next).is_none()
    }

    /// The instructions at `nodes`, and those of every procedure that they call.
    pub fn with_calls(&self, nodes: Range<usize>) -> Vec<&'a Instruction> {
        let mut found: Vec<_> = nodes.filter_map(|node| self.instruction(node)).collect();
        let (mut index, mut called) = (0, HashSet::new());
        while let Some(&action) = found.get(index) {
            if let Instruction::Call(procedure) = *action
                && called.insert(procedure)
            {
                found.extend(
                    self.bodies[usize::from(procedure)]
                        .steps
                        .iter()
                        .map(|step| &step.instruction),
                );
            }
            index += 1;
        }
        found
    }

    /// Walks on from `starts` with a small state, which `visit` changes, or takes away to stop.
    /// Each node is visited once in each state below 8.
    pub fn walk(
        &self,
        starts: impl IntoIterator<Item = usize>,
        state: u8,
        mut visit: impl FnMut(usize, u8) -> Option<u8>,
    ) {
        let mut seen = vec![0_u8; self.node_count()];
        let mut open: std::collections::VecDeque<_> =
            starts.into_iter().map(|node| (node, state)).collect();
        while let Some((node, state)) = open.pop_front() {
            if seen[node] & 1 << state == 0 {
                seen[node] |= 1 << state;
                let onward = visit(node, state).into_iter();
                open.extend(
                    onward.flat_map(|state| {
                        self.next(node).into_iter().map(move |next| (next, state))
                    }),
                );
            }
        }
    }
}
