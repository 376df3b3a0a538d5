//! An executive that can be changed only in ways that its log shows.

use std::sync::Arc;

use missionc_runtime::{
    Checkpoint, Command, Demand, Event, Executive, Plan, Programs, Recovery, Refusal, State,
};
use missionc_vehicles::modboat::TAILS;
use missionc_vehicles::{Readings, Sphere};
use missionc_vm::{ActionId, Register, RestoreError};

use crate::channels::{self, Baseline};
use crate::record::{MAGIC, Origin, Record, VERSION, Voyage};

/// Bytes at which a block should be written without waiting for its time.
const FULL_BLOCK: usize = 32 << 10;

/// A part of a log, ready to be appended.
pub struct Block {
    /// The run that it is of.
    pub run: u64,
    /// Whether it can be replayed without what came before.
    pub is_beginning: bool,
    /// Its frame.
    pub bytes: Vec<u8>,
}

#[derive(Default)]
struct Draft {
    /// The block's number since the last `Begin`.
    number: u64,
    records: Vec<u8>,
    readings: Baseline,
    demand: Baseline,
}

impl Draft {
    fn add(&mut self, record: &Record) {
        // Writing plain data to memory cannot fail.
        self.records =
            postcard::to_extend(record, std::mem::take(&mut self.records)).unwrap_or_default();
    }

    fn add_events(&mut self, events: Vec<Event>, report: &mut dyn FnMut(Event)) {
        for event in events {
            self.add(&Record::Event(event));
            report(event);
        }
    }
}

/// An executive and its log. Nothing is logged while it is idle.
pub struct Recorder {
    executive: Executive,
    voyage: Voyage,
    draft: Draft,
}

impl Recorder {
    /// An executive that only keeps the status registers.
    pub fn idle(plan: Arc<Plan>, voyage: Voyage) -> Self {
        Self {
            executive: Executive::idle(plan, voyage.level),
            voyage,
            draft: Draft::default(),
        }
    }

    /// Begins a run.
    pub fn start(plan: Arc<Plan>, voyage: Voyage) -> Self {
        let mut recorder = Self {
            executive: Executive::new(plan, voyage.level),
            voyage,
            draft: Draft::default(),
        };
        recorder.begin(Origin::Start);
        recorder
    }

    /// Takes a run up after a restart.
    ///
    /// # Errors
    /// When the checkpoint is damaged, or belongs to another mission.
    pub fn restore(
        plan: Arc<Plan>,
        voyage: Voyage,
        checkpoint: Checkpoint,
        recovery: Recovery,
        report: &mut dyn FnMut(Event),
    ) -> Result<Self, RestoreError> {
        let mut events = Vec::new();
        let executive =
            Executive::restore(plan, voyage.level, &checkpoint, recovery, &mut |event| {
                events.push(event)
            })?;
        let mut recorder = Self {
            executive,
            voyage,
            draft: Draft::default(),
        };
        recorder.begin(Origin::Restart(checkpoint, recovery));
        recorder.draft.add_events(events, report);
        Ok(recorder)
    }

    /// The executive.
    pub fn executive(&self) -> &Executive {
        &self.executive
    }

    /// The run.
    pub fn voyage(&self) -> &Voyage {
        &self.voyage
    }

    /// As [`Executive::tick`].
    pub fn tick(
        &mut self,
        readings: &Readings,
        programs: &mut dyn Programs,
        report: &mut dyn FnMut(Event),
    ) -> Demand {
        if self.is_idle() {
            return self.executive.tick(readings, programs, &mut drop);
        }
        let (counts, authority, mut events) = (
            channels::of_readings(readings),
            readings.authority,
            Vec::new(),
        );
        let mut rounded = channels::to_readings(&counts, authority);
        if let Some(tails) = readings
            .lists
            .get(&TAILS)
            .map(|it| channels::of_list(&it.values))
        {
            rounded
                .lists
                .insert(TAILS.list(channels::to_list(&tails).collect::<Vec<_>>()));
            self.draft.add(&Record::Tails(tails));
        }
        if Sphere::in_sight(readings).next().is_some() {
            let counts = channels::of_list(
                &Sphere::reading(&Sphere::in_sight(readings).collect::<Vec<_>>()).values,
            );
            rounded
                .lists
                .insert(Sphere::reading(&channels::to_obstacles(&counts)));
            self.draft.add(&Record::Obstacles(counts));
        }
        let mut programs = Witness {
            programs,
            draft: &mut self.draft,
        };
        let demand = self
            .executive
            .tick(&rounded, &mut programs, &mut |event| events.push(event));
        let record = Record::Tick {
            authority,
            readings: self.draft.readings.pack(&counts),
            demand: self.draft.demand.pack(&channels::of_demand(
                &demand,
                self.executive.plan().profile(),
            )),
        };
        self.draft.add(&record);
        self.draft.add_events(events, report);
        self.voyage.tick += 1;
        demand
    }

    /// As [`Executive::command`].
    ///
    /// # Errors
    /// When the executive refuses.
    pub fn command(
        &mut self,
        command: Command,
        report: &mut dyn FnMut(Event),
    ) -> Result<(), Refusal> {
        let mut events = Vec::new();
        self.record(&Record::Command(command));
        self.executive
            .command(command, &mut |event| events.push(event))?;
        self.draft.add_events(events, report);
        Ok(())
    }

    /// As [`Executive::set_general`].
    #[must_use]
    pub fn set_general(&mut self, register: Register, value: i32) -> bool {
        let is_change = self.executive.registers().read(register) != value;
        let is_written = self.executive.set_general(register, value);
        if is_written && is_change {
            self.record(&Record::Register(register, value));
        }
        is_written
    }

    /// Keeps something that the runtime has said.
    pub fn note(&mut self, text: &str) {
        self.record(&Record::Note(text.to_owned()));
    }

    /// Whether enough has gathered to be written now.
    pub fn is_full(&self) -> bool {
        self.draft.records.len() >= FULL_BLOCK
    }

    /// What has been recorded since the last call.
    pub fn poll_block(&mut self) -> Option<Block> {
        (!self.draft.records.is_empty()).then_some(())?;
        let next = Draft {
            number: self.draft.number + 1,
            ..Draft::default()
        };
        let Draft {
            number, records, ..
        } = std::mem::replace(&mut self.draft, next);
        let header = postcard::to_allocvec(&(MAGIC, VERSION, number)).ok()?;
        let bytes = missionc_framing::frame(&[header, records].concat());
        Some(Block {
            run: self.voyage.run,
            is_beginning: number == 0,
            bytes,
        })
    }

    /// Makes the next block one that needs nothing before it. Call it straight after taking one.
    pub fn begin_anew(&mut self) {
        self.begin(Origin::Midway(
            self.executive.checkpoint(false),
            self.executive.working_state(),
        ));
    }

    fn begin(&mut self, origin: Origin) {
        self.draft = Draft::default();
        self.record(&Record::Begin(Box::new((self.voyage.clone(), origin))));
    }

    fn record(&mut self, record: &Record) {
        if !self.is_idle() {
            self.draft.add(record);
        }
    }

    fn is_idle(&self) -> bool {
        self.executive.state() == State::Idle
    }
}

/// Passes calls on to the programs, and records what comes back.
struct Witness<'a> {
    programs: &'a mut dyn Programs,
    draft: &'a mut Draft,
}

impl Programs for Witness<'_> {
    fn spawn(&mut self, words: &[String]) {
        self.programs.spawn(words);
    }

    fn run(&mut self, action: ActionId, words: &[String]) {
        self.programs.run(action, words);
    }

    fn exit_code(&mut self, action: ActionId) -> Option<i32> {
        self.programs
            .exit_code(action)
            .inspect(|&code| self.draft.add(&Record::Exit(action, code)))
    }

    fn end(&mut self, action: ActionId) {
        self.programs.end(action);
    }
}
