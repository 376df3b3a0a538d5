//! One piece of work that was asked for and not done.

use missionc_formats::checkpoint as stored;
use missionc_input::typography::printable;
use missionc_vm::{Instruction, Mission, Place};

use crate::narrate::program;

/// The most bytes of a detail. A boat's whole status must fit one frame.
const LONGEST_DETAIL: usize = 200;

macro_rules! kinds {
    ($($kind:ident: $name:literal, $meaning:literal;)*) => {
        /// Why work was not done.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum OmissionKind { $(#[doc = $meaning] $kind,)* }

        impl OmissionKind {
            /// Every kind.
            pub const ALL: &[Self] = &[$(Self::$kind,)*];

            /// Its name in JSON and in checkpoints, which never changes.
            pub fn name(self) -> &'static str {
                match self { $(Self::$kind => $name,)* }
            }

            /// A sentence for the manual.
            pub fn meaning(self) -> &'static str {
                match self { $(Self::$kind => $meaning,)* }
            }
        }
    };
}

kinds! {
    ProgramFailed: "program_failed", "A program exited with a code other than 0.";
    ProgramCutOff: "program_cut_off", "A restart cut a program off.";
    Aborted: "aborted", "`abort()`, `abortall()` or a failsafe cut an action off, or dropped a list that had more to do.";
    GaveUp: "gave_up", "The condition of a `whilegoto` turned false before the vehicle arrived.";
    TargetMoved: "target_moved", "A target or a station had no room in safe water, and the vehicle used another point.";
    ScanIncomplete: "scan_incomplete", "A scan is over, and less than 90 % of its safe water is covered.";
    ScanOutside: "scan_outside", "More than a quarter of a scan's polygon is not safe water.";
    Failsafe: "failsafe", "A failsafe ended the mission.";
    Stopped: "stopped", "The operator stopped the mission.";
    NotStarted: "not_started", "The run ended before the mission could start.";
    Manual: "manual", "The run ended while a pilot had the vehicle.";
    Paused: "paused", "The run ended in a pause, or in the wait after a restart.";
    ProgramRunning: "program_running", "The run ended while the mission waited for a program.";
    Parked: "parked", "The mission waits for something that cannot come.";
    Stalled: "stalled", "The dry run was given up, for lack of progress.";
    TimeLimit: "time_limit", "The dry run's time was up.";
    LogEnds: "log_ends", "The log ends before the mission does.";
    Unknown: "unknown", "A part of the run is not on record, so work may have been left out in it.";
    More: "more", "The list is full. The detail says how many are left off.";
}

/// Work that was asked for and not done.
#[derive(Clone, Debug, PartialEq)]
pub struct Omission {
    /// Why.
    pub kind: OmissionKind,
    /// Seconds of the run.
    pub time: f64,
    /// The source line that asked for it, if that is known.
    pub line: Option<u32>,
    /// What it was, as a phrase that is safe to print.
    pub detail: String,
}

impl Omission {
    pub(super) fn new(kind: OmissionKind, time: f64, line: Option<u32>, detail: &str) -> Self {
        let mut detail = printable(detail);
        while detail.len() > LONGEST_DETAIL {
            detail.pop();
        }
        Self {
            kind,
            time,
            line,
            detail,
        }
    }

    pub(super) fn save(&self) -> stored::Omission {
        stored::Omission {
            kind: self.kind.name().to_owned(),
            time: self.time,
            line: self.line,
            detail: self.detail.clone(),
        }
    }

    /// A kind that only a later release has keeps its words.
    pub(super) fn restore(saved: &stored::Omission) -> Self {
        let kind = OmissionKind::ALL.iter().find(|it| it.name() == saved.kind);
        Self::new(
            *kind.unwrap_or(&OmissionKind::Unknown),
            saved.time,
            saved.line,
            &saved.detail,
        )
    }
}

/// The action at `place`, as the subject of a phrase.
pub(super) fn action(place: Option<Place>, mission: &Mission) -> String {
    let Some(instruction) = place.and_then(|place| mission.instruction(place)) else {
        return "an action".to_owned();
    };
    match (
        instruction,
        instruction.destination(),
        instruction.action_name(),
    ) {
        (Instruction::Run(command), ..) => format!("the program {}", program(*command, mission)),
        (_, Some(waypoint), _) => format!("the leg to {}", mission.waypoint_id(waypoint)),
        (.., Some(name)) => format!("`{name}`"),
        _ => "an action".to_owned(),
    }
}
