//! The checkpoint.

use alloc::string::String;
use alloc::vec::Vec;

use serde::Deserialize;

use crate::{FormatError, checkpoint as latest};

type Pair = (f64, f64);

#[derive(Deserialize)]
struct Checkpoint {
    mission: [u8; 32],
    run: u64,
    tick: u64,
    boot: Option<String>,
    arrivals: Vec<u16>,
    progress: Progress,
    link_state: Option<(u16, u32)>,
    pose: Option<(u64, Pair, [f64; 4])>,
}

#[derive(Deserialize)]
pub(super) struct Progress {
    machine: Vec<u8>,
    variables: Vec<(u8, Choice)>,
    actions: Vec<(u64, Task)>,
    steering: Option<u64>,
    rest: Manoeuvre,
    return_home: Option<(Cause, Option<u16>)>,
    origin: Option<Pair>,
    position: Option<Pair>,
    is_idle: bool,
    held: Option<HoldReason>,
    is_paused: bool,
    is_manual: bool,
    has_cut_off: bool,
    has_background_programs: bool,
}

#[derive(Deserialize)]
enum Choice {
    Amount(f64),
    Word(u8),
    Waypoint(u16),
}

#[derive(Deserialize)]
enum Task {
    Navigate(Manoeuvre),
    Program(Option<i32>),
    Wait,
}

#[derive(Deserialize)]
enum Manoeuvre {
    Goto(Pair, Pair),
    Follow(u8, u8, Station),
    Station(Station),
    Scan(Vec<(Pair, Pair)>, Vec<Pair>, f64),
    Hold,
    Steer(f64, f64, f64),
}

type Station = (Pair, f64, f64);

#[derive(Deserialize)]
enum HoldReason {
    Outside,
    Moved,
    Piloted,
    SwitchedOff,
}

/// An index into [`CAUSES`].
#[derive(Deserialize)]
pub(super) struct Cause(u32);

#[rustfmt::skip]
const CAUSES: [&str; 18] = [
    "detour", "no_route", "edge", "target_outside", "station_moved", "battery", "fault", "position_lost", "wild_fix",
    "stall", "budget", "heading_lost", "stale_sensor", "autopilot", "cannot_stop", "restart", "cut_off", "out_of_control",
];

impl Cause {
    /// Alarms had no numbers.
    pub fn alarm(self) -> Result<latest::Alarm, FormatError> {
        CAUSES
            .get(self.0 as usize)
            .map(|name| alarm(name))
            .ok_or(FormatError::Malformed)
    }
}

fn alarm(cause: &str) -> latest::Alarm {
    latest::Alarm {
        cause: cause.into(),
        ..latest::Alarm::default()
    }
}

/// Reads what follows the version.
pub(crate) fn checkpoint(bytes: &[u8]) -> Result<latest::Checkpoint, FormatError> {
    let old: Checkpoint = postcard::from_bytes(bytes)?;
    let link_state = |(switch, uptime_milliseconds)| latest::SavedLinkState {
        switch,
        uptime_milliseconds,
    };
    let pose = |(tick, position, [altitude, heading, battery_percent, watt_hours_used]): (
        _,
        _,
        [f64; 4],
    )| {
        latest::Pose {
            tick,
            position,
            altitude,
            heading,
            battery_percent,
            watt_hours_used,
        }
    };
    Ok(latest::Checkpoint {
        mission: old.mission,
        run: old.run,
        tick: old.tick,
        boot: old.boot,
        arrivals: old.arrivals,
        progress: old.progress.convert()?,
        link_state: old.link_state.map(link_state),
        simulated_pose: old.pose.map(pose),
        ledger: None,
    })
}

impl Progress {
    pub fn convert(self) -> Result<latest::MissionProgress, FormatError> {
        let variable = |(number, choice)| match choice {
            Choice::Amount(amount) => (number, latest::Choice::Amount(amount)),
            Choice::Word(word) => (number, latest::Choice::Word(word)),
            Choice::Waypoint(index) => (number, latest::Choice::Waypoint(index)),
        };
        let action = |(number, task)| {
            let task = match task {
                Task::Navigate(old) => latest::Task::Navigate(manoeuvre(old)),
                Task::Program(exit_code) => latest::Task::Program { exit_code },
                Task::Wait => latest::Task::Wait,
            };
            latest::Action { number, task }
        };
        let return_home = |(cause, bound_for): (Cause, _)| {
            cause
                .alarm()
                .map(|alarm| latest::ReturnHome { alarm, bound_for })
        };
        Ok(latest::MissionProgress {
            machine: super::machine(&self.machine)?,
            variables: self.variables.into_iter().map(variable).collect(),
            actions: self.actions.into_iter().map(action).collect(),
            steering: self.steering,
            rest: manoeuvre(self.rest),
            return_home: self.return_home.map(return_home).transpose()?,
            origin: self.origin,
            position: self.position,
            is_idle: self.is_idle,
            held: self.held.map(|reason| match reason {
                HoldReason::Outside => latest::HoldReason::Outside,
                HoldReason::Moved => latest::HoldReason::Moved,
                HoldReason::Piloted => latest::HoldReason::Piloted,
                HoldReason::SwitchedOff => latest::HoldReason::SwitchedOff,
            }),
            is_paused: self.is_paused,
            is_manual: self.is_manual,
            cut_off: self.has_cut_off.then(|| alarm("cut_off")),
            has_background_programs: self.has_background_programs,
        })
    }
}

fn manoeuvre(old: Manoeuvre) -> latest::Manoeuvre {
    let station = |(centre, radius, altitude)| latest::Station {
        centre,
        radius,
        altitude,
    };
    match old {
        Manoeuvre::Goto(target, (from_altitude, altitude)) => latest::Manoeuvre::Goto {
            target,
            from_altitude,
            altitude,
        },
        Manoeuvre::Follow(lat_register, lon_register, old) => latest::Manoeuvre::Follow {
            lat_register,
            lon_register,
            station: station(old),
        },
        Manoeuvre::Station(old) => latest::Manoeuvre::Station(station(old)),
        Manoeuvre::Scan(lines, approach, altitude) => latest::Manoeuvre::Scan {
            lines,
            approach,
            altitude,
        },
        Manoeuvre::Hold => latest::Manoeuvre::Hold,
        Manoeuvre::Steer(course, speed, altitude) => latest::Manoeuvre::Steer {
            course,
            speed,
            altitude,
        },
    }
}
