//! What a dry run comes to.

use missionc_geometry::{Point, Position};
use missionc_runtime::{Account, Awaited, Cause};
use missionc_vehicles::ControlLevel;
use missionc_vm::Register;

/// How a dry run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The mission ran to its end.
    Finished,
    /// It is blocked for good, with no event enabled.
    Parked,
    /// It was still running when the time was up.
    TimeLimit,
    /// An hour or more passed without progress toward a target, or waiting to start or go on.
    Stalled,
    /// The battery failsafe ended it.
    Battery,
    /// The VM met a fault.
    Fault,
    /// Another failsafe ended it.
    Failsafe(Cause),
}

impl Outcome {
    /// Its name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Finished => "finished",
            Self::Parked => "parked",
            Self::TimeLimit => "time_limit",
            Self::Stalled => "stalled",
            Self::Battery => "battery",
            Self::Fault => "fault",
            Self::Failsafe(_) => "failsafe",
        }
    }
}

/// What came of the way home, after a failsafe ended the mission.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[expect(missing_docs, reason = "`meaning` says it")]
pub enum Homecoming {
    Arrived,
    Flat,
    Stalled,
    UnderWay,
    NoHome,
}

impl Homecoming {
    /// Its name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Arrived => "arrived",
            Self::Flat => "flat",
            Self::Stalled => "stalled",
            Self::UnderWay => "under_way",
            Self::NoHome => "no_home",
        }
    }

    /// What happened, as a phrase.
    pub fn meaning(self) -> &'static str {
        match self {
            Self::Arrived => "the vehicle got home",
            Self::Flat => "the vehicle is adrift with a flat battery",
            Self::Stalled => "the vehicle stalled on the way home",
            Self::UnderWay => "the vehicle was not home by the end",
            Self::NoHome => "the vehicle has no `home`, and keeps station",
        }
    }
}

/// Why a run is not ok.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "`meaning` says it")]
pub enum Trouble {
    Breach,
    Collision,
    Battery,
    Fault,
    Stalled,
    Waiting,
    Failsafe(Cause),
}

impl Trouble {
    /// That of a failsafe that ends the mission.
    pub fn of_failsafe(cause: Cause) -> Self {
        match cause {
            Cause::Battery => Self::Battery,
            Cause::Fault => Self::Fault,
            cause => Self::Failsafe(cause),
        }
    }

    /// Its name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Breach => "breach",
            Self::Collision => "collision",
            Self::Battery => "battery",
            Self::Fault => "fault",
            Self::Stalled => "stalled",
            Self::Waiting => "waiting",
            Self::Failsafe(cause) => cause.name(),
        }
    }

    /// What happened, as a phrase.
    pub fn meaning(self) -> &'static str {
        match self {
            Self::Breach => "the vehicle left safe water",
            Self::Collision => "the vehicle hit an obstacle",
            Self::Battery => "the battery ended the mission",
            Self::Fault => "a fault ended the mission",
            Self::Stalled => "the vehicle made no progress for an hour or more",
            Self::Waiting => "the mission could not start or go on",
            Self::Failsafe(cause) => cause.info().meaning,
        }
    }
}

/// The first thing that went wrong in a run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FirstFailure {
    /// What it was.
    pub trouble: Trouble,
    /// Seconds from the start.
    pub time: f64,
    /// Where the vehicle was, in the mission's frame.
    pub point: Point,
    /// The same, on the globe.
    pub position: Position,
}

/// The totals of one run.
#[derive(Clone, Debug, PartialEq)]
pub struct Summary {
    /// How it ended.
    pub outcome: Outcome,
    /// What it did of its work, judged on the true track.
    pub account: Account,
    /// Absent unless a failsafe ended the mission.
    pub homecoming: Option<Homecoming>,
    /// The seed that it ran with.
    pub seed: u64,
    /// What the autopilot took.
    pub level: ControlLevel,
    /// Simulated seconds.
    pub time: f64,
    /// Metres over ground.
    pub distance: f64,
    /// Joules drawn from the battery.
    pub energy: f64,
    /// Joules by the vehicle's own paper's model.
    pub propulsion_energy: f64,
    /// Per cent of the battery left.
    pub battery: f64,
    /// The waypoints reached, by index.
    pub arrivals: Vec<u16>,
    /// Times that the vehicle left safe water.
    pub breaches: u32,
    /// Times that it touched an obstacle, or that its tails touched.
    pub collisions: u32,
    /// Its least distance from an edge, if there is any edge.
    pub least_margin: Option<f64>,
    /// The counters and general registers that are not 0.
    pub registers: Vec<(Register, i32)>,
    /// Absent if the run was ok.
    pub first_failure: Option<FirstFailure>,
    /// What the mission was waiting for at the end.
    pub awaited: Option<Awaited>,
    /// Whether it was paused, which in a dry run nobody will end.
    pub is_paused: bool,
    /// What was drawn from each of the scenario's ranges, unless the run never came to it.
    pub drawn: Vec<Option<f64>>,
    /// Whether the run went on past the last row of its weather file.
    pub has_outlasted_weather: bool,
}

impl Summary {
    /// Whether nothing went wrong.
    pub fn is_ok(&self) -> bool {
        matches!(
            self.outcome,
            Outcome::Finished | Outcome::Parked | Outcome::TimeLimit
        ) && self.breaches == 0
            && self.collisions == 0
    }

    /// How it went, as a phrase.
    pub fn verdict(&self) -> String {
        let never = |reason: &str| format!("the mission never started, {reason}");
        let outcome = match (self.awaited, self.outcome) {
            (Some(Awaited::SafeWater), _) => return never("as the vehicle is outside its safe area"),
            (Some(Awaited::Fix), _) => never("for want of a position"),
            (Some(Awaited::Sensor(channel)), _) => never(&format!("for want of `{}`", channel.name())),
            (Some(awaited), _) => format!("the mission waits for {awaited}"),
            (None, outcome) => match outcome {
                _ if self.is_paused => "the restart cut a program off, and the mission waits for `resume`",
                Outcome::Finished => "the mission finished",
                Outcome::Parked => "the mission waits here for good; add `--for 2h` to see what the vehicle does meanwhile",
                Outcome::TimeLimit => "the mission was still running when the time was up",
                Outcome::Stalled => Trouble::Stalled.meaning(),
                Outcome::Battery => Trouble::Battery.meaning(),
                Outcome::Fault => Trouble::Fault.meaning(),
                Outcome::Failsafe(cause) => cause.info().meaning,
            }
            .to_owned(),
        };
        let besides = [
            (self.breaches, Trouble::Breach),
            (self.collisions, Trouble::Collision),
        ];
        let besides = besides.into_iter().filter(|&(count, _)| count > 0);
        let homecoming = self.homecoming.map(Homecoming::meaning).into_iter();
        let rest = homecoming.chain(besides.map(|(_, trouble)| trouble.meaning()));
        rest.fold(outcome, |text, phrase| format!("{text}; {phrase}"))
    }
}
