//! Runs a log's inputs through the executive, and compares what it decides.

use std::collections::VecDeque;
use std::sync::Arc;

use missionc_framing::Deframer;
use missionc_runtime::{Event, Executive, Plan, PlanError, Programs};
use missionc_vehicles::{Actuators, Lattice, Readings, Sphere};
use missionc_vm::{ActionId, RestoreError, limits};

use crate::channels::{self, Baseline};
use crate::record::{MAGIC, Origin, Record, VERSION, Voyage};

/// A block holds at most an image, and the state of a run of it.
const LONGEST_BLOCK: usize = 3 * limits::IMAGE_BYTES;

/// Why a log cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum ReplayError {
    #[error("the log has format version {0}, and this build reads version {VERSION}")]
    Version(u8),
    #[error("the log's contents are malformed")]
    Malformed,
    #[error("the log's mission cannot be loaded: {0}")]
    Mission(#[from] PlanError),
    #[error("the log's checkpoint cannot be restored: {0}")]
    Checkpoint(#[from] RestoreError),
}

/// Something that the log tells of.
pub enum Entry<'a> {
    /// A run begins, or the log takes it up.
    Run(&'a Voyage, &'a Arc<Plan>),
    /// The computer restarted, after a time that the log cannot tell.
    Restart,
    /// At this tick of the run the boat read these, and sent those unless a pilot had it. The executive is as the tick left it.
    Tick(u64, &'a Readings, Option<Actuators>, &'a Executive),
    /// The boat reported this, at this tick of the run.
    Event(u64, Event),
    /// The runtime said this, at this tick of the run.
    Note(u64, &'a str),
}

/// The first place where the replay decided otherwise than the boat did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Difference {
    /// The run.
    pub run: u64,
    /// The tick of that run.
    pub tick: u64,
}

/// What a replay comes to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Totals {
    /// Sound blocks.
    pub blocks: u64,
    /// Stretches that are no block, as a power cut leaves.
    pub damaged: u64,
    /// Blocks that could not be replayed, since one before them is missing.
    pub stranded: u64,
    /// Ticks replayed.
    pub ticks: u64,
    /// Events compared.
    pub events: u64,
    /// Nothing, if every demand and event was the same.
    pub difference: Option<Difference>,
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

struct Stretch {
    run: u64,
    /// The ticks that the run has had, and the one that events now belong to.
    ticks: u64,
    now: u64,
    executive: Executive,
    exits: Exits,
    tails: Option<Arc<[f64]>>,
    obstacles: Vec<Sphere>,
    /// What the replay has reported, and the log has yet to.
    unmatched: VecDeque<Event>,
}

/// Feed it a log's bytes, in order.
pub struct Replay {
    deframer: Deframer,
    stretch: Option<Stretch>,

    next_block: Option<u64>,
    totals: Totals,
}

impl Default for Replay {
    fn default() -> Self {
        Self {
            deframer: Deframer::new(LONGEST_BLOCK),
            stretch: None,

            next_block: None,
            totals: Totals::default(),
        }
    }
}

impl Replay {
    /// Replays the blocks that these bytes complete.
    ///
    /// # Errors
    /// When a sound block holds what this build cannot use.
    pub fn feed(
        &mut self,
        bytes: &[u8],
        tell: &mut dyn FnMut(Entry<'_>),
    ) -> Result<(), ReplayError> {
        for &byte in bytes {
            match self.deframer.push(byte) {
                Some(Ok(payload)) if payload.starts_with(&MAGIC) => self.block(&payload, tell)?,
                Some(_) => self.totals.damaged += 1,
                None => {}
            }
        }
        Ok(())
    }

    /// The totals so far.
    pub fn totals(&self) -> Totals {
        self.totals
    }

    /// The executive as the last block left it.
    pub fn executive(&self) -> Option<&Executive> {
        self.stretch.as_ref().map(|stretch| &stretch.executive)
    }

    fn block(
        &mut self,
        payload: &[u8],
        tell: &mut dyn FnMut(Entry<'_>),
    ) -> Result<(), ReplayError> {
        let (number, mut rest) = match payload.get(MAGIC.len()..).unwrap_or_default() {
            [VERSION, rest @ ..] => {
                postcard::take_from_bytes::<u64>(rest).map_err(|_| ReplayError::Malformed)?
            }
            [version, ..] => return Err(ReplayError::Version(*version)),
            [] => return Err(ReplayError::Malformed),
        };
        self.totals.blocks += 1;
        if number != 0 && self.next_block != Some(number) {
            (self.next_block, self.totals.stranded) = (None, self.totals.stranded + 1);
            return Ok(());
        }
        self.next_block = number.checked_add(1);
        let mut baselines = [Baseline::default(), Baseline::default()];
        while !rest.is_empty() {
            let (record, after) =
                postcard::take_from_bytes(rest).map_err(|_| ReplayError::Malformed)?;
            rest = after;
            self.record(record, &mut baselines, tell)?;
        }
        self.expect_no_more_events();
        Ok(())
    }

    fn record(
        &mut self,
        record: Record,
        [seen, decided]: &mut [Baseline; 2],
        tell: &mut dyn FnMut(Entry<'_>),
    ) -> Result<(), ReplayError> {
        if !matches!(record, Record::Event(_)) {
            self.expect_no_more_events();
        }
        if let Record::Begin(begin) = record {
            return self.begin(&begin.0, begin.1, tell);
        }
        let Stretch {
            ticks,
            now,
            executive,
            exits,
            tails,
            obstacles,
            unmatched,
            ..
        } = self.stretch.as_mut().ok_or(ReplayError::Malformed)?;
        let (mut report, mut is_same) = (|event| unmatched.push_back(event), true);
        match record {
            Record::Tick {
                authority,
                readings,
                demand,
            } => {
                let readings = Readings {
                    lists: tails
                        .take()
                        .map(|it| missionc_vehicles::modboat::TAILS.list(it))
                        .into_iter()
                        .chain(
                            (!obstacles.is_empty())
                                .then(|| Sphere::reading(&std::mem::take(obstacles))),
                        )
                        .collect(),
                    ..channels::to_readings(&seen.unpack(&readings), authority)
                };
                let replayed = executive.tick(&readings, &mut std::mem::take(exits), &mut report);
                let demand = decided.unpack(&demand);
                let profile = executive.plan().profile();
                is_same = channels::of_demand(&replayed, profile) == demand;
                tell(Entry::Tick(
                    *ticks,
                    &readings,
                    channels::to_actuators(&demand, profile),
                    executive,
                ));
                (*now, *ticks, self.totals.ticks) =
                    (*ticks, ticks.saturating_add(1), self.totals.ticks + 1);
            }
            Record::Register(register, value) => is_same = executive.set_general(register, value),
            Record::Exit(action, code) => exits.0.push((action, code)),
            // A refusal shows as the lack of an event.
            Record::Command(command) => _ = executive.command(command, &mut report),
            Record::Event(event) => {
                is_same = unmatched.pop_front() == Some(event);
                self.totals.events += 1;
                tell(Entry::Event(*now, event));
            }
            Record::Note(text) => tell(Entry::Note(*now, &text)),
            Record::Tails(counts) => *tails = Some(channels::to_list(&counts).collect()),
            Record::Obstacles(counts) => *obstacles = channels::to_obstacles(&counts),
            Record::Begin(_) => {}
        }
        self.expect(is_same);
        Ok(())
    }

    fn begin(
        &mut self,
        voyage: &Voyage,
        origin: Origin,
        tell: &mut dyn FnMut(Entry<'_>),
    ) -> Result<(), ReplayError> {
        let (plan, mut unmatched) = (self.plan(voyage)?, VecDeque::new());
        let is_same_run = self
            .stretch
            .as_ref()
            .is_some_and(|last| last.run == voyage.run);
        if matches!(origin, Origin::Start) || !is_same_run {
            tell(Entry::Run(voyage, &plan));
        }
        if matches!(origin, Origin::Restart(..)) {
            tell(Entry::Restart);
        }
        let executive = match origin {
            Origin::Start => Executive::new(plan, voyage.level),
            Origin::Restart(checkpoint, recovery) => {
                Executive::restore(plan, voyage.level, &checkpoint, recovery, &mut |event| {
                    unmatched.push_back(event)
                })?
            }
            Origin::Midway(checkpoint, state) => {
                Executive::rejoin(plan, voyage.level, &checkpoint, &state)?
            }
        };
        let (run, ticks) = (voyage.run, voyage.tick);
        self.stretch = Some(Stretch {
            run,
            ticks,
            now: ticks,
            executive,
            exits: Exits::default(),
            tails: None,
            obstacles: Vec::new(),
            unmatched,
        });
        Ok(())
    }

    fn plan(&mut self, voyage: &Voyage) -> Result<Arc<Plan>, PlanError> {
        let usual = Plan::load(&voyage.image, None)?;
        let values: Vec<_> = voyage
            .profile
            .iter()
            .map(|(key, value)| (key.as_str(), *value))
            .collect();
        let logged = match Lattice::new(&voyage.lattice) {
            Ok(lattice) => usual.vehicle().docked_as(lattice).with(&values),
            Err(_) => usual.vehicle().with(&values),
        };
        Plan::new(usual.program().clone(), Some(&logged)).map(Arc::new)
    }

    fn expect_no_more_events(&mut self) {
        let has_more = self
            .stretch
            .as_mut()
            .is_some_and(|stretch| stretch.unmatched.drain(..).next().is_some());
        self.expect(!has_more);
    }

    fn expect(&mut self, is_same: bool) {
        if let Some(&Stretch { run, now: tick, .. }) = self.stretch.as_ref().filter(|_| !is_same) {
            self.totals
                .difference
                .get_or_insert(Difference { run, tick });
        }
    }
}
