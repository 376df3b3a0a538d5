//! What a run has done of the work that it was given.
//!
//! It needs only events and positions, so a dry run, a boat and the reader of a log all judge by it.

mod fixes;
mod omission;
mod surveys;

use std::sync::Arc;

use missionc_formats::checkpoint as stored;
use missionc_geometry::{Point, Position};
use missionc_vm::{Instruction, Place};

use crate::narrate::program;
use crate::{Alarm, Cause, Event, Plan, Work};
use fixes::Fixes;
use omission::action;
pub use omission::{Omission, OmissionKind};
use surveys::{MOST_SURVEYS, Surveys, fixed_spacing};

/// What a run comes to.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Account {
    /// Whether the mission finished, with no omission.
    pub is_complete: bool,
    /// In the order of their times.
    pub omissions: Vec<Omission>,
    /// The share of the scans' safe water that is within half a spacing of the track.
    /// There is none if no scan has begun, or if a part of the run is not on record.
    pub coverage: Option<f64>,
}

/// Why no more of a run will come, whether or not its mission has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the kinds of omission describe them")]
pub enum CutShort {
    TimeLimit,
    Parked,
    Stalled,
    LogEnds,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    NotStarted,
    UnderWay,
    Finished,
    /// By a failsafe or by the operator.
    Ended,
}

/// Give it every event of a run, and one position a tick. Its size is bounded.
pub struct Ledger {
    plan: Arc<Plan>,
    stage: Stage,
    has_gap: bool,
    omissions: Vec<Omission>,
    most_listed: usize,
    /// How many more there were, and the time of the first of them.
    unlisted: Option<(u64, f64)>,
    surveys: Surveys,
    fixes: Fixes,

    previous: Option<Event>,
    /// The action that began last, and when.
    begun: Option<(Place, f64)>,
    /// The monitors' alarms that are raised, which may tell why a mission is stuck.
    raised: Vec<Cause>,
    is_paused: bool,
    is_manual: bool,
    is_restarting: bool,
    ended_by: Option<Cause>,
}

/// Lists an omission while there is room for it, and otherwise only counts it.
fn list_or_count(
    omission: Omission,
    listed: &mut Vec<Omission>,
    unlisted: &mut Option<(u64, f64)>,
    most: usize,
) {
    if listed.len() < most {
        listed.push(omission);
    } else {
        let (count, _) = unlisted.get_or_insert((0, omission.time));
        *count = count.saturating_add(1);
    }
}

impl Ledger {
    /// As many omissions as a desk has room for.
    pub const MOST_ASHORE: usize = 1000;

    /// Of a run that has not begun. Omissions beyond `most_listed` are only counted.
    pub fn new(plan: Arc<Plan>, most_listed: usize) -> Self {
        Self {
            surveys: Surveys::new(&plan),
            plan,
            stage: Stage::NotStarted,
            has_gap: false,
            omissions: Vec::new(),
            most_listed,
            unlisted: None,
            fixes: Fixes::default(),
            previous: None,
            begun: None,
            raised: Vec::new(),
            is_paused: false,
            is_manual: false,
            is_restarting: false,
            ended_by: None,
        }
    }

    /// Takes a tick's true position, in the mission's frame.
    #[inline]
    pub fn pass(&mut self, point: Point) {
        if self.is_surveying() {
            self.surveys.pass(point, &self.plan);
        }
    }

    /// Takes a tick's believed position, where the true one is not known.
    pub fn pass_believed(&mut self, position: Option<Position>) {
        let frame = self.plan.frame().filter(|_| self.is_surveying());
        match frame.and_then(|frame| self.fixes.track(position, frame)) {
            Some(point) => self.pass(point),
            None => self.surveys.break_track(),
        }
    }

    #[inline]
    fn is_surveying(&self) -> bool {
        !self.surveys.is_empty() && (self.stage == Stage::UnderWay || self.ended_by.is_some())
    }

    /// Takes an event. `place` is that of the action under way at the end of its tick.
    pub fn note(&mut self, time: f64, event: Event, place: Option<Place>) {
        let previous = self.previous.replace(event);
        match event {
            Event::Start => self.stage = Stage::UnderWay,
            Event::Finish => {
                self.stage = Stage::Finished;
                self.surveys.end(None, time);
            }
            Event::Stop => self.end(
                OmissionKind::Stopped,
                time,
                place,
                "the operator stopped the mission",
            ),
            Event::Action(place) => {
                self.begun = Some((place, time));
                // The log of an earlier release has no other word of a scan.
                if let Some(spacing) = self
                    .plan
                    .mission()
                    .instruction(place)
                    .and_then(fixed_spacing)
                {
                    self.begin_scan(time, place, spacing);
                }
            }
            // Nor does it say which action was aborted.
            Event::Abort if !matches!(previous, Some(Event::Work(Work::Aborted(_)))) => {
                self.omit(OmissionKind::Aborted, time, None, "an action was aborted")
            }
            Event::ProgramFailed {
                command,
                code,
                place,
            } => {
                let detail = format!(
                    "exit code {code} from {}",
                    program(command, self.plan.mission())
                );
                self.omit(OmissionKind::ProgramFailed, time, place, &detail);
            }
            Event::Work(work) => self.note_work(time, work, place),
            Event::Failsafe(alarm) => self.note_alarm(time, alarm, place),
            Event::Recovered(cause) => self.raised.retain(|it| *it != cause),
            Event::Manual(is_on) => self.is_manual = is_on,
            Event::Paused(is_on) => self.is_paused = is_on,
            Event::Resume => self.is_restarting = false,
            _ => {}
        }
    }

    fn note_work(&mut self, time: f64, work: Work, under_way: Option<Place>) {
        let name = |place| action(Some(place), self.plan.mission());
        let (kind, place, detail) = match work {
            Work::ScanBegun(place, spacing) => return self.begin_scan(time, place, spacing),
            Work::ScanEnded(place) => return self.surveys.end(Some(place), time),
            Work::EndedBy(cause) => return self.end_by(cause, time, under_way),
            Work::Aborted(place) => (
                OmissionKind::Aborted,
                place,
                format!("{} was aborted", name(place)),
            ),
            Work::GaveUp(place) => (
                OmissionKind::GaveUp,
                place,
                format!("{} was given up", name(place)),
            ),
            Work::Dropped(place) => {
                let detail = format!("{} and the rest of its list were dropped", name(place));
                (OmissionKind::Aborted, place, detail)
            }
        };
        self.surveys.end(Some(place), time);
        self.omit(kind, time, Some(place), &detail);
    }

    fn note_alarm(&mut self, time: f64, alarm: Alarm, under_way: Option<Place>) {
        let just_begun = self.begun.filter(|&(_, at)| at == time);
        let (place, mission) = (just_begun.map(|it| it.0).or(under_way), self.plan.mission());
        let instruction = place.and_then(|place| mission.instruction(place));
        match (alarm.cause, instruction) {
            // A scan is judged by what it covers.
            (Cause::TargetOutside, Some(Instruction::Scan { .. })) => {}
            (Cause::TargetOutside, _)
            | (Cause::StationMoved, Some(Instruction::StationKeep { .. }))
                if self.stage == Stage::UnderWay =>
            {
                let detail = format!(
                    "{} had no room in safe water: {}",
                    action(place, mission),
                    alarm.detail()
                );
                self.omit(OmissionKind::TargetMoved, time, place, &detail);
            }
            (Cause::CutOff, Some(Instruction::Run(_))) => {
                let detail = format!("a restart cut off {}", action(place, mission));
                self.omit(OmissionKind::ProgramCutOff, time, place, &detail);
            }
            (Cause::CutOff, _) => self.omit(
                OmissionKind::ProgramCutOff,
                time,
                None,
                "a restart cut off a program",
            ),
            (Cause::Restart, _) => {
                (self.is_restarting, self.is_manual) = (true, false);
                self.raised.clear();
                self.break_track();
            }
            // An earlier release had only these two endings, and logged no more than their alarms.
            (Cause::Battery | Cause::Fault, _) => self.end_by(alarm.cause, time, under_way),
            (cause, _) if Cause::MONITORED.contains(&cause) && !self.raised.contains(&cause) => {
                self.raised.push(cause)
            }
            _ => {}
        }
    }

    fn begin_scan(&mut self, time: f64, place: Place, spacing: f64) {
        if !self.surveys.begin(place, spacing, &self.plan) && !self.has_gap {
            self.note_gap(
                time,
                &format!("coverage is measured for at most {MOST_SURVEYS} different scans"),
            );
        }
    }

    fn end_by(&mut self, cause: Cause, time: f64, place: Option<Place>) {
        if self.is_open() {
            self.ended_by = Some(cause);
        }
        self.end(OmissionKind::Failsafe, time, place, cause.info().meaning);
    }

    fn end(&mut self, kind: OmissionKind, time: f64, place: Option<Place>, detail: &str) {
        if self.is_open() {
            self.stage = Stage::Ended;
            self.surveys.end(None, time);
            // It is listed however full the list is, since it comes only once.
            self.omissions
                .push(self.omission(kind, time, place, detail));
        }
    }

    /// Whether the mission has yet to end.
    pub fn is_open(&self) -> bool {
        matches!(self.stage, Stage::NotStarted | Stage::UnderWay)
    }

    /// Whether there is anything to tell: the mission has started, or has been stopped before that.
    pub fn has_begun(&self) -> bool {
        self.stage != Stage::NotStarted
    }

    /// Whether the mission's time runs: nothing pauses it, and no pilot or restart holds it up.
    pub fn is_steering(&self) -> bool {
        self.has_begun() && !(self.is_paused || self.is_manual || self.is_restarting)
    }

    /// Whether a pilot has the vehicle.
    pub fn is_manual(&self) -> bool {
        self.is_manual
    }

    /// The failsafe that ended the mission, if one has since the ledger was made or restored.
    pub fn ended_by(&self) -> Option<Cause> {
        self.ended_by
    }

    /// A part of the run is not on record. That matters only while the mission has yet to end.
    pub fn note_gap(&mut self, time: f64, detail: &str) {
        self.break_track();
        if self.is_open() {
            (self.stage, self.has_gap) = (Stage::UnderWay, true);
            // Their ends may have been in the gap.
            (self.is_paused, self.is_manual, self.is_restarting) = (false, false, false);
            self.raised.clear();
            self.omit(OmissionKind::Unknown, time, None, detail);
        }
    }

    fn break_track(&mut self) {
        self.fixes = Fixes::default();
        self.surveys.break_track();
    }

    fn omission(
        &self,
        kind: OmissionKind,
        time: f64,
        place: Option<Place>,
        detail: &str,
    ) -> Omission {
        Omission::new(
            kind,
            time,
            place.and_then(|it| self.plan.mission().line(it)),
            detail,
        )
    }

    fn omit(&mut self, kind: OmissionKind, time: f64, place: Option<Place>, detail: &str) {
        let omission = self.omission(kind, time, place, detail);
        list_or_count(
            omission,
            &mut self.omissions,
            &mut self.unlisted,
            self.most_listed,
        );
    }

    /// The run so far, of which more may come.
    pub fn account(&self) -> Account {
        self.account_with(None)
    }

    /// The whole run, which ends at `time` with the action at `place` under way.
    pub fn close(&self, time: f64, place: Option<Place>, why: CutShort) -> Account {
        self.account_with(self.is_open().then(|| self.unfinished(time, place, why)))
    }

    fn account_with(&self, unfinished: Option<Omission>) -> Account {
        let (coverage, of_scans) = match self.has_gap {
            true => (None, Vec::new()),
            false => self
                .surveys
                .judge(&self.plan, unfinished.as_ref().map(|it| it.time)),
        };
        let (mut omissions, mut unlisted) = (self.omissions.clone(), self.unlisted);
        for omission in of_scans {
            list_or_count(omission, &mut omissions, &mut unlisted, self.most_listed);
        }
        omissions.extend(unlisted.map(|(count, time)| {
            Omission::new(
                OmissionKind::More,
                time,
                None,
                &format!("{count} more are not listed"),
            )
        }));
        omissions.extend(unfinished);
        omissions.sort_by(|a, b| a.time.total_cmp(&b.time));
        Account {
            is_complete: self.stage == Stage::Finished && omissions.is_empty(),
            omissions,
            coverage,
        }
    }

    fn unfinished(&self, time: f64, place: Option<Place>, why: CutShort) -> Omission {
        let mission = self.plan.mission();
        let is_program = matches!(
            place.and_then(|it| mission.instruction(it)),
            Some(Instruction::Run(_))
        );
        let (kind, reason) = match why {
            _ if self.is_manual => (OmissionKind::Manual, "a pilot still had the vehicle"),
            _ if !self.has_begun() => (OmissionKind::NotStarted, "it never started"),
            _ if self.is_paused => (OmissionKind::Paused, "the mission was still paused"),
            _ if self.is_restarting => (
                OmissionKind::Paused,
                "the mission had not gone on after a restart",
            ),
            _ if is_program => (OmissionKind::ProgramRunning, "it still ran at the end"),
            CutShort::Parked => (OmissionKind::Parked, "it waits for good"),
            CutShort::Stalled => (OmissionKind::Stalled, "the vehicle was stalled"),
            CutShort::TimeLimit => (OmissionKind::TimeLimit, "the time was up"),
            CutShort::LogEnds => (OmissionKind::LogEnds, "the log ends here"),
        };
        let subject = place.map_or("the mission".to_owned(), |_| action(place, mission));
        let alarms: Vec<_> = self.raised.iter().map(|it| it.name()).collect();
        let detail = match alarms.is_empty() {
            true => format!("{subject} was not finished: {reason}"),
            false => format!(
                "{subject} was not finished: {reason}; alarms: {}",
                alarms.join(", ")
            ),
        };
        self.omission(kind, time, place, &detail)
    }

    /// As a checkpoint holds it. That is enough for [`account`](Self::account).
    pub fn save(&self) -> stored::Ledger {
        stored::Ledger {
            has_started: self.has_begun(),
            has_finished: self.stage == Stage::Finished,
            was_ended: self.stage == Stage::Ended,
            has_gap: self.has_gap,
            omissions: self.omissions.iter().map(Omission::save).collect(),
            unlisted: self.unlisted,
            surveys: self.surveys.save(),
        }
    }

    /// Takes up a checkpoint's ledger, in place of a run that has not begun.
    pub fn restore(&mut self, saved: &stored::Ledger) {
        self.stage = match *saved {
            stored::Ledger {
                has_finished: true, ..
            } => Stage::Finished,
            stored::Ledger {
                was_ended: true, ..
            } => Stage::Ended,
            stored::Ledger {
                has_started: true, ..
            } => Stage::UnderWay,
            _ => Stage::NotStarted,
        };
        (self.has_gap, self.unlisted) = (saved.has_gap, saved.unlisted);
        let omissions = saved.omissions.iter().take(self.most_listed + 1);
        self.omissions = omissions.map(Omission::restore).collect();
        self.surveys.restore(&saved.surveys, &self.plan);
    }
}
