//! Reads a log's track, readings and events. No executive is run.

use missionc_formats::FormatError;
use missionc_formats::frame::Deframer;
use missionc_formats::log::{self, Begin, BlockHeader, Column, Counts, Origin, Record, Steps};
use missionc_geometry::Position;
use missionc_runtime::{Command, Event, Navigator, PlanError};
use missionc_vehicles::{Actuators, ControlLevel, Lists, Readings};
use missionc_vm::{ActionId, Place, Register, limits};

use crate::columns::AUTHORITIES;
use crate::{LoggedRun, stored};

/// A block holds at most an image, and the state of a run of it.
const LONGEST_BLOCK: usize = 3 * limits::IMAGE_BYTES;

/// Why a log cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum LogError {
    #[error("the log {0}")]
    Format(#[from] FormatError),
    #[error("the log's mission cannot be loaded: {0}")]
    Mission(#[from] PlanError),
}

/// Something that the log tells of. A number is a tick of the run.
#[derive(Clone, Copy)]
pub enum Entry<'a> {
    /// A run begins, or the log takes it up.
    Run(&'a LoggedRun),
    /// The log can be replayed from here. It follows every `Run` and every restart, and comes now and then between.
    Begin(u64, &'a LoggedRun, &'a Origin),
    /// The computer restarted, after a time that the log cannot tell.
    Restart,
    /// A part of the log is missing here.
    Gap,
    /// A stretch here is no block. A `Gap` follows if it is known that something was lost with it.
    Damage,
    /// One tick.
    Tick(&'a LoggedTick<'a>),
    /// The boat reported this.
    Event(u64, Event),
    /// The runtime said this.
    Note(u64, &'a str),
    /// A program or a scenario wrote a general register.
    Register(Register, i32),
    /// The program that this action waited for exited with this code.
    Exit(ActionId, i32),
    /// The operator gave this command.
    Command(Command),
    /// Every event that the entries so far have caused has been told.
    EndOfBlock,
}

/// What the boat read and sent in one tick.
pub struct LoggedTick<'a> {
    /// The run that it is of.
    pub run: &'a LoggedRun,
    /// Its number in that run.
    pub tick: u64,
    /// What the sensors said.
    pub readings: Readings,
    /// Where the boat took itself to be.
    pub position: Option<Position>,
    /// The action under way.
    pub place: Option<Place>,
    pub(crate) counts: Counts,
}

impl LoggedTick<'_> {
    /// The value in each of the run's columns, those that only a later release knows too.
    pub fn values(&self) -> impl Iterator<Item = Option<f64>> {
        let value =
            |(column, count): (&Column, &Option<i64>)| Some((*count)? as f64 / column.scale);
        self.run.columns.iter().zip(&self.counts).map(value)
    }

    fn value(&self, name: &str) -> Option<f64> {
        self.values().nth(self.run.column(name)?)?
    }

    /// The actuators' values, if the boat set them and no pilot had it.
    pub fn actuators(&self) -> Option<Actuators> {
        let sent = |name: &str| self.value(&format!("{}{name}", Column::SENT));
        (self.run.level == ControlLevel::Actuators && sent("mode")? > 0.0).then_some(())?;
        let names = self.run.plan.profile().actuators.iter();
        Some(Actuators::new(
            names.map(|name| sent(name).unwrap_or_default()),
        ))
    }
}

/// How much of a log has been read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Totals {
    /// Sound blocks.
    pub blocks: u64,
    /// Stretches that are no block, as a power cut leaves.
    pub damaged: u64,
    /// Blocks that cannot be replayed, since one before them is missing. They are still read if they can be.
    pub stranded: u64,
    /// Places where a part of a run is missing.
    pub gaps: u64,
    /// Records that only a later release knows.
    pub unknown_records: u64,
    /// Ticks read.
    pub ticks: u64,
    /// Events read.
    pub events: u64,
}

/// Feed it a log's bytes, in order.
pub struct LogReader {
    deframer: Deframer,
    cursor: Option<Cursor>,
    /// The number of the block that would follow on, and whether none is missing since the last `Begin`.
    next_block: Option<u64>,
    is_whole: bool,
    totals: Totals,
}

/// The place that has been reached in a run.
struct Cursor {
    run: LoggedRun,
    /// The ticks that the run has had, and the one that events now belong to.
    ticks: u64,
    now: u64,
    latest_fix: Option<Position>,
    place: Option<Place>,
    lists: Lists,
    /// Version 1 kept neither the position that was believed nor the action under way.
    navigator: Option<Navigator>,
}

impl Default for LogReader {
    fn default() -> Self {
        Self {
            deframer: Deframer::new(LONGEST_BLOCK),
            cursor: None,
            next_block: None,
            is_whole: false,
            totals: Totals::default(),
        }
    }
}

impl LogReader {
    /// Reads the blocks that these bytes complete.
    ///
    /// # Errors
    /// When a sound block holds what this build cannot use.
    pub fn feed(&mut self, bytes: &[u8], tell: &mut dyn FnMut(Entry<'_>)) -> Result<(), LogError> {
        for &byte in bytes {
            match self.deframer.push(byte) {
                Some(Ok(payload)) => self.block(&payload, tell)?,
                Some(Err(_)) => self.damage(tell),
                None => {}
            }
        }
        Ok(())
    }

    /// The log ends here, perhaps in the middle of a block.
    pub fn finish(&mut self, tell: &mut dyn FnMut(Entry<'_>)) {
        if self.deframer.is_in_frame() {
            // A block that lacks only its last delimiter is whole.
            match self.deframer.push(0) {
                Some(Ok(payload)) if self.block(&payload, tell).is_ok() => {}
                _ => self.damage(tell),
            }
        }
    }

    fn damage(&mut self, tell: &mut dyn FnMut(Entry<'_>)) {
        self.totals.damaged += 1;
        tell(Entry::Damage);
    }

    /// The totals so far.
    pub fn totals(&self) -> Totals {
        self.totals
    }

    fn block(&mut self, payload: &[u8], tell: &mut dyn FnMut(Entry<'_>)) -> Result<(), LogError> {
        let Some((header, mut records)) = log::read_block(payload)? else {
            self.damage(tell);
            return Ok(());
        };
        self.totals.blocks += 1;
        let is_readable = self.find_place(header, tell);
        self.totals.stranded += u64::from(!self.is_whole);
        self.next_block = header.number.checked_add(1).filter(|_| is_readable);
        let mut steps = Steps::default();
        while is_readable && let Some(record) = records.read() {
            match record? {
                Some(Record::Begin(begin)) => self.begin(&begin, tell)?,
                Some(record) => self.record(record, &mut steps, tell)?,
                // Without its beginning, what follows would be taken for a part of the run before.
                None if self.cursor.is_none()
                    || header.number == 0
                        && self.cursor.as_ref().map(|it| it.run.number)
                            != header.anchor.map(|it| it.run) =>
                {
                    return Err(FormatError::Malformed.into());
                }
                None => self.totals.unknown_records += 1,
            }
        }
        tell(Entry::EndOfBlock);
        Ok(())
    }

    /// Says whether the block can be read.
    fn find_place(&mut self, header: BlockHeader, tell: &mut dyn FnMut(Entry<'_>)) -> bool {
        let anchored = self.cursor.as_mut().zip(header.anchor);
        let is_in_step = anchored
            .as_ref()
            .is_none_or(|(cursor, it)| (it.run, it.tick) == (cursor.run.number, cursor.ticks));
        if header.number == 0 || self.next_block == Some(header.number) && is_in_step {
            self.is_whole |= header.number == 0;
            return true;
        }
        self.is_whole = false;
        self.totals.gaps += 1;
        tell(Entry::Gap);
        let same_run = anchored
            .filter(|(cursor, it)| (it.run, it.layout) == (cursor.run.number, cursor.run.layout));
        same_run
            .map(|(cursor, it)| {
                (cursor.ticks, cursor.now, cursor.latest_fix) = (it.tick, it.tick, None)
            })
            .is_some()
    }

    fn begin(&mut self, begin: &Begin, tell: &mut dyn FnMut(Entry<'_>)) -> Result<(), LogError> {
        let (run, before) = (LoggedRun::new(begin)?, self.cursor.take());
        let before =
            before.filter(|it| it.run.number == begin.run && begin.origin != Origin::Start);
        let (is_restart, is_new) = (
            matches!(begin.origin, Origin::Restart { .. }),
            before.is_none(),
        );
        // A power cut can leave a checkpoint that is later than the end of the log.
        let has_lost_ticks = before.as_ref().is_some_and(|it| it.ticks < begin.tick);
        let goes_on = before.filter(|it| !is_restart && it.ticks == begin.tick);
        if is_new {
            tell(Entry::Run(&run));
        }
        if has_lost_ticks || !is_restart && !is_new && goes_on.is_none() {
            self.totals.gaps += 1;
            tell(Entry::Gap);
        }
        if is_restart {
            tell(Entry::Restart);
        }
        tell(Entry::Begin(begin.tick, &run, &begin.origin));
        let (place, navigator) = goes_on
            .map(|it| (it.place, it.navigator))
            .unwrap_or_default();
        let lacks_position = run.column(Column::BELIEVED[0]).is_none();
        let navigator = lacks_position
            .then(|| navigator.unwrap_or_else(|| Navigator::new(run.plan.frame().cloned())));
        self.cursor = Some(Cursor {
            run,
            ticks: begin.tick,
            now: begin.tick,
            latest_fix: None,
            place,
            lists: Lists::NONE,
            navigator,
        });
        Ok(())
    }

    fn record(
        &mut self,
        record: Record,
        steps: &mut Steps,
        tell: &mut dyn FnMut(Entry<'_>),
    ) -> Result<(), FormatError> {
        let cursor = self.cursor.as_mut().ok_or(FormatError::Malformed)?;
        match record {
            Record::Tick(bytes) => {
                tell(Entry::Tick(&cursor.tick(steps.unpack(&bytes)?)));
                self.totals.ticks += 1;
            }
            Record::Event(event) => {
                let event = stored::to_event(event);
                self.totals.events += u64::from(!matches!(event, Ok(Event::Work(_))));
                match event {
                    Ok(event) => {
                        if let (Event::Action(place), Some(_)) = (event, &cursor.navigator) {
                            cursor.place = Some(place);
                        }
                        tell(Entry::Event(cursor.now, event));
                    }
                    Err(text) => tell(Entry::Note(cursor.now, &text)),
                }
            }
            Record::Register { register, value } => {
                tell(Entry::Register(Register(register), value))
            }
            Record::Exit { action, code } => tell(Entry::Exit(ActionId(action), code)),
            Record::Command(command) => tell(Entry::Command(stored::to_command(command))),
            Record::Note(text) => tell(Entry::Note(cursor.now, &text)),
            Record::List { list, counts } => _ = cursor.take_list(list, &counts),
            Record::Place(place) => cursor.place = place,
            Record::Begin(_) => {}
        }
        Ok(())
    }
}

impl Cursor {
    fn take_list(&mut self, index: u8, counts: &[i64]) -> Option<()> {
        let column = self.run.lists.get(usize::from(index))?;
        let channel = self
            .run
            .plan
            .profile()
            .own_readings
            .iter()
            .find(|it| it.name == column.name)?;
        let values: Vec<_> = counts
            .iter()
            .map(|&count| count as f64 / column.scale)
            .collect();
        self.lists.insert(channel.list(values));
        Some(())
    }

    fn tick(&mut self, mut counts: Counts) -> LoggedTick<'_> {
        counts.resize(self.run.columns.len(), None);
        (self.now, self.ticks) = (self.ticks, self.ticks.saturating_add(1));
        let mut tick = LoggedTick {
            run: &self.run,
            tick: self.now,
            readings: Readings::default(),
            position: None,
            place: self.place,
            counts,
        };
        let known = self.run.channels.iter().zip(tick.values());
        let values = known
            .filter_map(|(&channel, value)| channel.zip(value))
            .collect();
        let authority = tick
            .value(Column::AUTHORITY)
            .and_then(|it| AUTHORITIES.get(it as usize));
        tick.readings = Readings::from_values(
            &values,
            std::mem::take(&mut self.lists),
            authority.copied().unwrap_or_default(),
        );

        self.latest_fix = tick
            .readings
            .fix
            .map(|fix| fix.position)
            .or(self.latest_fix);
        let [lat, lon] = Column::BELIEVED.map(|name| tick.value(name));
        let position = match &mut self.navigator {
            Some(navigator) => {
                navigator.update(&tick.readings, self.run.plan.profile().scale());
                navigator.believed_fix()
            }
            None => lat
                .zip(lon)
                .map(|(lat, lon)| Position { lat, lon })
                .or(self.latest_fix),
        };
        tick.position = position.filter(|it| it.is_on_globe());
        tick
    }
}
