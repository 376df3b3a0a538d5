//! Judges one run of a log by the rules of a dry run, as far as the log tells.

use std::sync::Arc;

use missionc_channels::Channel;
use missionc_logbook::{Entry, LoggedTick};
use missionc_report::Grade;
use missionc_report::words::{clock, counted};
use missionc_runtime::{Account, Cause, CutShort, Event, Ledger, Plan};
use missionc_sim::{Homecoming, STALLED_AFTER, Trouble, seconds, stalled_after};
use missionc_vehicles::TICK;
use missionc_vm::{Instruction, Place};

use super::fix_age::FixAge;

/// Seconds without a position beyond which the log cannot vouch for the vehicle's safety.
const LONGEST_BLIND: f64 = 60.0;
/// Per cent of the battery that count as none.
const FLAT: f64 = 0.5;

/// Give it every entry of its run.
pub(super) struct Judge {
    plan: Arc<Plan>,
    ledger: Ledger,
    /// The latest tick, and the action under way in it.
    tick: Option<u64>,
    place: Option<Place>,
    battery: Option<f64>,
    fix_age: FixAge,
    /// The latest action that waits for a program, with its command.
    awaited: Option<(Place, u16)>,
    /// Failures that the log has an exit code of, and so far no event. An earlier release logged none.
    unreported: Vec<(f64, Event)>,

    /// The mission's own end, or the operator's.
    ending: Option<Event>,
    is_home: bool,
    /// While the stall alarm is raised: the seconds left before a dry run would give up.
    patience: Option<f64>,
    has_stalled: bool,
    /// Seconds for which the mission has been waiting to start or go on.
    waited: f64,

    /// Seconds of the mission in which the position was not known.
    pub blind: f64,
    pub restarts: u64,
    pub has_gap: bool,
    is_in_gap: bool,
    is_damaged: bool,
    has_scanned: bool,
}

impl Judge {
    pub fn new(plan: Arc<Plan>) -> Self {
        Self {
            ledger: Ledger::new(plan.clone(), Ledger::MOST_ASHORE),
            plan,
            tick: None,
            place: None,
            battery: None,
            fix_age: FixAge::default(),
            awaited: None,
            unreported: Vec::new(),
            ending: None,
            is_home: false,
            patience: None,
            has_stalled: false,
            waited: 0.0,
            blind: 0.0,
            restarts: 0,
            has_gap: false,
            is_in_gap: false,
            is_damaged: false,
            has_scanned: false,
        }
    }

    pub fn add(&mut self, entry: Entry<'_>) {
        match entry {
            Entry::Begin(tick @ 1.., ..) if self.tick.is_none() => {
                self.tick = Some(tick);
                self.gap("the log begins here, and lacks the start of the run");
            }
            Entry::Gap => self.gap("a part of the log is missing here"),
            Entry::Damage => self.is_damaged = true,
            Entry::Restart => {
                self.restarts += u64::from(self.is_under_way());
                (self.patience, self.fix_age) = Default::default();
            }
            Entry::Exit(_, code) if code != 0 => {
                let failure = self.awaited.map(|(place, command)| Event::ProgramFailed {
                    command,
                    code,
                    place: Some(place),
                });
                self.unreported.extend(failure.map(|it| (self.time(), it)));
            }
            Entry::EndOfBlock => {
                for (time, failure) in self.unreported.drain(..) {
                    self.ledger.note(time, failure, None);
                }
            }
            Entry::Tick(tick) => self.take_tick(tick),
            Entry::Event(tick, event) => self.take_event(seconds(tick), event),
            _ => {}
        }
    }

    fn gap(&mut self, detail: &str) {
        // What follows a stop is of another run.
        if !std::mem::replace(&mut self.is_in_gap, true) && self.ending != Some(Event::Stop) {
            (self.has_gap, self.patience, self.fix_age) = (true, None, FixAge::default());
            self.ledger.note_gap(self.time(), detail);
        }
    }

    fn take_tick(&mut self, tick: &LoggedTick<'_>) {
        (self.tick, self.place, self.is_in_gap) = (Some(tick.tick), tick.place, false);
        self.battery = tick.readings.sensors.get(Channel::Battery).or(self.battery);
        self.ledger.pass_believed(tick.position);
        self.fix_age.take(tick);
        if !self.is_under_way() {
            return;
        }
        if self.ledger.has_begun() && self.fix_age.is_lost() {
            self.blind += TICK;
        }
        let is_waiting = !self.ledger.is_steering() && !self.ledger.is_manual();
        self.waited = if is_waiting { self.waited + TICK } else { 0.0 };
        if let Some(patience) = self.patience.as_mut().filter(|_| self.ledger.is_steering()) {
            *patience -= TICK;
            self.has_stalled |= *patience <= 0.0;
        }
    }

    fn take_event(&mut self, time: f64, event: Event) {
        match event {
            Event::Finish | Event::Stop if self.ledger.is_open() => self.ending = Some(event),
            Event::Arrive(_) => self.is_home = self.ledger.ended_by().is_some(),
            Event::Failsafe(alarm) if alarm.cause == Cause::Stall => {
                // The alarm comes as the mission's `stall_timeout` runs out.
                let stalled_for = alarm.numbers().find(|it| it.0 == "no_progress_s");
                let timeout = stalled_for.map_or(self.plan.settings().stall_timeout, |it| it.1);
                self.patience = Some(stalled_after(timeout) - timeout);
            }
            Event::Recovered(Cause::Stall) => self.patience = None,
            Event::ProgramFailed { .. } => self.unreported.clear(),
            Event::Action(place) => match self.plan.mission().instruction(place) {
                Some(Instruction::Scan { .. }) => self.has_scanned = true,
                Some(&Instruction::Run(command)) => self.awaited = Some((place, command)),
                _ => {}
            },
            _ => {}
        }
        self.ledger.note(time, event, self.place);
    }

    fn time(&self) -> f64 {
        seconds(self.tick.unwrap_or_default())
    }

    /// The way home after a failsafe is a part of the run, as it is of a dry run.
    pub fn is_under_way(&self) -> bool {
        self.ledger.is_open() || self.ledger.ended_by().is_some() && !self.is_home
    }

    pub fn has_finished(&self) -> bool {
        self.ending == Some(Event::Finish)
    }

    /// Whether a scan began, even if its coverage is not known.
    pub fn has_scanned(&self) -> bool {
        self.has_scanned
    }

    pub fn account(&self) -> Account {
        self.ledger
            .close(self.time(), self.place, CutShort::LogEnds)
    }

    pub fn homecoming(&self) -> Option<Homecoming> {
        self.ledger.ended_by().map(|_| match self.battery {
            _ if self.is_home => Homecoming::Arrived,
            Some(..=FLAT) => Homecoming::Flat,
            _ if self.patience.is_some_and(|it| it <= 0.0) => Homecoming::Stalled,
            _ => Homecoming::UnderWay,
        })
    }

    /// How the run went, in a word and as a phrase.
    pub fn verdict(&self, has_left_safe_water: bool) -> (Grade, String) {
        let failsafe = self.ledger.ended_by().map(Trouble::of_failsafe);
        let outcome = match (failsafe, self.ending) {
            (Some(trouble), _) => trouble.meaning(),
            (_, Some(Event::Finish)) => "the mission finished",
            (_, Some(_)) => "the operator stopped the mission",
            _ if self.has_gap => "the log does not have the end of the mission",
            _ => "the mission had not ended when the log did",
        };
        let troubles = [
            (self.has_stalled, Trouble::Stalled),
            (
                self.waited >= STALLED_AFTER && !self.has_finished(),
                Trouble::Waiting,
            ),
            (has_left_safe_water, Trouble::Breach),
        ];
        let troubles: Vec<_> = troubles
            .iter()
            .filter(|it| it.0)
            .map(|it| it.1.meaning())
            .collect();
        let is_ok = failsafe.is_none() && troubles.is_empty();
        let grade = match self.is_damaged || self.has_gap || self.blind > LONGEST_BLIND {
            true if is_ok => Grade::Unknown,
            _ => Grade::of(is_ok, self.account().is_complete),
        };
        let homecoming = self.homecoming().map(Homecoming::meaning);
        let known = [outcome]
            .into_iter()
            .chain(homecoming)
            .chain(troubles)
            .map(str::to_owned);
        (
            grade,
            known.chain(self.doubts()).collect::<Vec<_>>().join("; "),
        )
    }

    fn doubts(&self) -> impl Iterator<Item = String> {
        let loss = match (self.is_damaged, self.has_gap) {
            (true, _) => Some("a part of the log is damaged"),
            (_, true) => Some("a part of the log is missing"),
            _ => None,
        };
        let blind = (self.blind >= 1.0)
            .then(|| format!("the position was not known for {}", clock(self.blind)));
        let restarts = (self.restarts > 0)
            .then(|| format!("the computer restarted {}", counted(self.restarts, "time")));
        [loss.map(str::to_owned), blind, restarts]
            .into_iter()
            .flatten()
    }
}
