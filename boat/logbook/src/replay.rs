//! Runs a log's inputs through the executive, and compares what it decides.

use std::collections::VecDeque;

use missionc_formats::log::Origin;
use missionc_runtime::{Event, Executive, Programs, Recovery};
use missionc_vm::{ActionId, RestoreError};

use crate::{BUILD, Entry, LoggedRun, LoggedTick, columns};

/// The first place where the replay decided otherwise than the boat did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Difference {
    /// The run.
    pub run: u64,
    /// The tick of that run.
    pub tick: u64,
}

/// Give it every entry of a log, in order.
#[derive(Default)]
pub struct Replay {
    stretch: Option<Stretch>,
    checked_ticks: u64,
    difference: Option<Difference>,
}

/// A part of a run that is replayed by one executive.
struct Stretch {
    executive: Executive,
    /// Where it has got to.
    at: Difference,
    /// Whether it has had all that the boat's executive had. Only then must it decide the same.
    is_exact: bool,
    /// The log's column for each value that is sent.
    sent_columns: Vec<Option<usize>>,
    exits: Exits,
    /// What the replay has reported, and the log has yet to.
    unmatched: VecDeque<Event>,
}

impl Replay {
    /// Takes the next entry.
    pub fn handle(&mut self, entry: Entry<'_>) {
        let is_same =
            match (entry, &mut self.stretch) {
                (Entry::Begin(tick, run, origin), _) => {
                    self.stretch = Stretch::begin(self.stretch.take(), tick, run, origin).ok();
                    return;
                }
                (_, None)
                | (Entry::Run(_) | Entry::Restart | Entry::Damage | Entry::Note(..), _) => return,
                (Entry::Event(_, event), _) if !is_decision(event) => return,
                (Entry::Gap, Some(stretch)) => return stretch.is_exact = false,
                // Numbers are left out, as the first release logged none.
                (Entry::Event(_, logged), Some(stretch)) => stretch
                    .unmatched
                    .pop_front()
                    .is_some_and(|event| match event.failsafe() {
                        Some(cause) => logged.failsafe() == Some(cause),
                        None => logged == event,
                    }),
                (input, Some(stretch)) => {
                    self.checked_ticks +=
                        u64::from(stretch.is_exact && matches!(input, Entry::Tick(_)));
                    let has_no_more_events = stretch.unmatched.drain(..).next().is_none();
                    stretch.take_input(input) && has_no_more_events
                }
            };
        if let Some(stretch) = self.stretch.as_ref().filter(|it| it.is_exact && !is_same) {
            self.difference.get_or_insert(stretch.at);
        }
    }

    /// The ticks whose decisions have been compared.
    pub fn checked_ticks(&self) -> u64 {
        self.checked_ticks
    }

    /// Nothing, if every demand and event that was compared was the same.
    pub fn difference(&self) -> Option<Difference> {
        self.difference
    }

    /// The executive as the last entry left it.
    pub fn executive(&self) -> Option<&Executive> {
        self.stretch.as_ref().map(|stretch| &stretch.executive)
    }
}

impl Stretch {
    fn begin(
        before: Option<Self>,
        tick: u64,
        run: &LoggedRun,
        origin: &Origin,
    ) -> Result<Self, RestoreError> {
        let (plan, level, mut unmatched) = (run.plan.clone(), run.level, VecDeque::new());
        let is_own_build = run.build.as_deref() == Some(BUILD);
        let (executive, is_exact) = match *origin {
            _ if run.plan_error.is_some() => return Err(RestoreError::OtherMission),
            Origin::Start => (Executive::new(plan, level), true),
            Origin::Restart {
                ref progress,
                resume_within: within,
                goes_on_after_cut_off,
                was_switched_off,
            } => {
                let recovery = Recovery {
                    within,
                    goes_on_after_cut_off,
                    was_switched_off,
                };
                (
                    Executive::restore(plan, level, progress, recovery, &mut |event| {
                        unmatched.push_back(event)
                    })?,
                    true,
                )
            }
            Origin::Midway {
                ref progress,
                ref replay_state,
            } => match before.filter(|it| it.is_exact && it.at.run == run.number) {
                // What another build had learnt cannot be read, but this one has learnt it too.
                Some(before) if !is_own_build => return Ok(before),
                _ => {
                    Executive::rejoin(plan, level, progress, is_own_build.then_some(replay_state))?
                }
            },
        };
        let sent = columns::sent_columns(run.plan.profile(), level);
        Ok(Self {
            executive,
            at: Difference {
                run: run.number,
                tick,
            },
            is_exact,
            sent_columns: sent.iter().map(|column| run.column(&column.name)).collect(),
            exits: Exits::default(),
            unmatched,
        })
    }

    /// Says whether the executive did with it what the boat's did.
    fn take_input(&mut self, input: Entry<'_>) -> bool {
        match input {
            Entry::Tick(tick) => return self.tick(tick),
            Entry::Register(register, value) => return self.executive.set_general(register, value),
            Entry::Exit(action, code) => self.exits.0.push((action, code)),
            // A refusal shows as the lack of an event.
            Entry::Command(command) => {
                _ = self
                    .executive
                    .command(command, &mut |event| self.unmatched.push_back(event))
            }
            _ => {}
        }
        true
    }

    fn tick(&mut self, logged: &LoggedTick<'_>) -> bool {
        self.at.tick = logged.tick;
        let mut exits = std::mem::take(&mut self.exits);
        let demand = self
            .executive
            .tick(&logged.readings, &mut exits, &mut |event| {
                self.unmatched.extend(is_decision(event).then_some(event))
            });
        let sent = self
            .sent_columns
            .iter()
            .map(|&index| *logged.counts.get(index?)?);
        sent.eq(columns::sent_counts(
            &demand,
            logged.run.plan.profile(),
            logged.run.level,
        ))
    }
}

/// The rest only tell what came of a decision, and earlier releases did not log them.
fn is_decision(event: Event) -> bool {
    !matches!(event, Event::ProgramFailed { .. } | Event::Work(_))
}

/// The exit codes that the log gives for the coming tick. No program is started.
#[derive(Default)]
struct Exits(Vec<(ActionId, i32)>);

impl Programs for Exits {
    fn spawn(&mut self, _: &[String]) {}

    fn run(&mut self, _: ActionId, _: &[String]) {}

    fn exit_code(&mut self, action: ActionId) -> Option<i32> {
        self.0
            .iter()
            .find(|(exited, _)| *exited == action)
            .map(|&(_, code)| code)
    }

    fn end(&mut self, _: ActionId) {}
}
