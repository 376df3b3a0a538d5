//! An executive that can be changed only in ways that its log shows.

use std::sync::Arc;

use missionc_formats::checkpoint::MissionProgress;
use missionc_formats::log::{
    self, Anchor, Begin, BlockHeader, BlockWriter, Column, Origin, Record, Steps,
};
use missionc_geometry::Position;
use missionc_runtime::{
    Command, Demand, Event, Executive, Plan, Programs, Recovery, Refusal, State,
};
use missionc_vehicles::{ControlLevel, Lists, Readings};
use missionc_vm::{ActionId, Place, Register, RestoreError};

use crate::columns::{self, LIST_SCALE};
use crate::{BUILD, stored};

/// Bytes at which a block should be written without waiting for its time.
const FULL_BLOCK: usize = 32 << 10;

/// One run of one mission.
#[derive(Clone, Debug, PartialEq)]
pub struct RunHeader {
    /// The boat counts its runs.
    pub run: u64,
    /// The mission.
    pub image: Vec<u8>,
    /// What the autopilot takes.
    pub level: ControlLevel,
    /// The ticks that the run has had.
    pub tick: u64,
}

/// A part of a log, ready to be appended.
pub struct Block {
    /// The run that it is of.
    pub run: u64,
    /// Whether it can be replayed without what came before.
    pub is_beginning: bool,
    /// Its frame.
    pub bytes: Vec<u8>,
}

/// The block that is being written, and what a reader of it alone would know so far.
struct Draft {
    number: u64,
    writer: BlockWriter,
    steps: Steps,
    latest_fix: Option<Position>,
    place: Option<Option<Place>>,
}

impl Draft {
    fn new(number: u64, header: &RunHeader, layout: u32) -> Self {
        let anchor = Some(Anchor {
            run: header.run,
            tick: header.tick,
            layout,
        });
        Self {
            number,
            writer: BlockWriter::new(BlockHeader { number, anchor }),
            steps: Steps::default(),
            latest_fix: None,
            place: None,
        }
    }

    fn add_events(&mut self, events: Vec<Event>, report: &mut dyn FnMut(Event)) {
        for event in events {
            self.writer.add(&Record::Event(stored::of_event(event)));
            report(event);
        }
    }
}

/// An executive and its log. Nothing is logged while it is idle.
pub struct Recorder {
    executive: Executive,
    header: RunHeader,
    layout: u32,
    draft: Draft,
}

impl Recorder {
    fn new(executive: Executive, header: RunHeader, origin: Origin) -> Self {
        let layout = log::layout(&columns::columns(executive.plan().profile(), header.level));
        let mut recorder = Self {
            draft: Draft::new(0, &header, layout),
            executive,
            header,
            layout,
        };
        recorder.begin(origin);
        recorder
    }

    /// An executive that only keeps the status registers.
    pub fn idle(plan: Arc<Plan>, header: RunHeader) -> Self {
        Self::new(Executive::idle(plan, header.level), header, Origin::Start)
    }

    /// Begins a run.
    pub fn start(plan: Arc<Plan>, header: RunHeader) -> Self {
        Self::new(Executive::new(plan, header.level), header, Origin::Start)
    }

    /// Takes a run up after a restart.
    ///
    /// # Errors
    /// When the checkpoint is damaged, or belongs to another mission.
    pub fn restore(
        plan: Arc<Plan>,
        header: RunHeader,
        progress: MissionProgress,
        recovery: Recovery,
        report: &mut dyn FnMut(Event),
    ) -> Result<Self, RestoreError> {
        let mut events = Vec::new();
        let executive =
            Executive::restore(plan, header.level, &progress, recovery, &mut |event| {
                events.push(event)
            })?;
        let Recovery {
            within: resume_within,
            goes_on_after_cut_off,
            was_switched_off,
        } = recovery;
        let mut recorder = Self::new(
            executive,
            header,
            Origin::Restart {
                progress,
                resume_within,
                goes_on_after_cut_off,
                was_switched_off,
            },
        );
        recorder.draft.add_events(events, report);
        Ok(recorder)
    }

    /// The executive.
    pub fn executive(&self) -> &Executive {
        &self.executive
    }

    /// The run.
    pub fn header(&self) -> &RunHeader {
        &self.header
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
        let (values, mut events) = (columns::rounded(&readings.values()), Vec::new());
        let readings = Readings::from_values(
            &values,
            self.record_lists(&readings.lists),
            readings.authority,
        );
        let (executive, draft) = (&mut self.executive, &mut self.draft);
        let mut programs = LoggedPrograms {
            programs,
            writer: &mut draft.writer,
        };
        let demand = executive.tick(&readings, &mut programs, &mut |event| events.push(event));

        if draft.place.replace(executive.place()) != Some(executive.place()) {
            draft.writer.add(&Record::Place(executive.place()));
        }
        draft.latest_fix = readings.fix.map(|fix| fix.position).or(draft.latest_fix);
        let believed = executive
            .position()
            .filter(|&it| Some(it) != draft.latest_fix);
        let sent = columns::sent_counts(&demand, executive.plan().profile(), self.header.level);
        let counts = columns::tick_counts(&values, readings.authority, believed, sent);
        draft.writer.add(&Record::Tick(draft.steps.pack(&counts)));
        draft.add_events(events, report);
        self.header.tick += 1;
        demand
    }

    /// Gives the lists as the log holds them.
    fn record_lists(&mut self, lists: &Lists) -> Lists {
        let channels = self.executive.plan().profile().own_readings.iter().zip(0..);
        let record = |(channel, list): (&'static _, u8)| {
            let counts: Vec<_> = lists
                .get(channel)?
                .values
                .iter()
                .map(|&it| columns::count(it, LIST_SCALE))
                .collect();
            let rounded: Vec<_> = counts.iter().map(|&it| it as f64 / LIST_SCALE).collect();
            self.draft.writer.add(&Record::List { list, counts });
            Some(channel.list(rounded))
        };
        channels.filter_map(record).collect()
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
        self.record(&Record::Command(stored::of_command(command)));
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
            self.record(&Record::Register {
                register: register.0,
                value,
            });
        }
        is_written
    }

    /// Keeps something that the runtime has said.
    pub fn note(&mut self, text: &str) {
        self.record(&Record::Note(text.to_owned()));
    }

    /// Whether enough has gathered to be written now.
    pub fn is_full(&self) -> bool {
        self.draft.writer.record_bytes() >= FULL_BLOCK
    }

    /// What has been recorded since the last call.
    pub fn poll_block(&mut self) -> Option<Block> {
        (self.draft.writer.record_bytes() > 0).then_some(())?;
        let next = Draft::new(self.draft.number + 1, &self.header, self.layout);
        let Draft { number, writer, .. } = std::mem::replace(&mut self.draft, next);
        Some(Block {
            run: self.header.run,
            is_beginning: number == 0,
            bytes: writer.finish(),
        })
    }

    /// Makes the next block one that needs nothing before it. Call it straight after taking one.
    pub fn begin_anew(&mut self) {
        self.draft = Draft::new(0, &self.header, self.layout);
        self.begin(Origin::Midway {
            progress: self.executive.checkpoint(false),
            replay_state: self.executive.replay_state(),
        });
    }

    fn begin(&mut self, origin: Origin) {
        let (vehicle, header) = (self.executive.plan().vehicle(), &self.header);
        let profile = vehicle.profile();
        self.record(&Record::Begin(Box::new(Begin {
            build: Some(BUILD.to_owned()),
            run: header.run,
            tick: header.tick,
            image: header.image.clone(),
            profile: vehicle
                .parameters()
                .iter()
                .map(|it| (it.key.to_owned(), it.value))
                .collect(),
            lattice: profile
                .lattice
                .as_ref()
                .map_or_else(Vec::new, |it| it.rows().to_vec()),
            level: stored::of_level(header.level),
            columns: columns::columns(profile, header.level),
            lists: profile
                .own_readings
                .iter()
                .map(|it| Column::new(it.name, it.unit, LIST_SCALE))
                .collect(),
            origin,
        })));
    }

    fn record(&mut self, record: &Record) {
        if !self.is_idle() {
            self.draft.writer.add(record);
        }
    }

    fn is_idle(&self) -> bool {
        self.executive.state() == State::Idle
    }
}

/// Passes calls on to the programs, and records what comes back.
struct LoggedPrograms<'a> {
    programs: &'a mut dyn Programs,
    writer: &'a mut BlockWriter,
}

impl Programs for LoggedPrograms<'_> {
    fn spawn(&mut self, words: &[String]) {
        self.programs.spawn(words);
    }

    fn run(&mut self, action: ActionId, words: &[String]) {
        self.programs.run(action, words);
    }

    fn exit_code(&mut self, action: ActionId) -> Option<i32> {
        self.programs.exit_code(action).inspect(|&code| {
            self.writer.add(&Record::Exit {
                action: action.0,
                code,
            })
        })
    }

    fn end(&mut self, action: ActionId) {
        self.programs.end(action);
    }

    /// The mission cannot see this, so a replay needs no more than the event that it gives.
    fn poll_failure(&mut self) -> Option<(String, i32)> {
        self.programs.poll_failure()
    }
}
