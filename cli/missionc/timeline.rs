//! A dry run in a few lines that a person can read.

use std::collections::VecDeque;

use missionc_input::typography::printable;
use missionc_runtime::{Awaited, Cause, Event};
use missionc_sim::{Outcome, Summary};
use missionc_vehicles::SailTurn;
use missionc_vm::{Instruction, Mission, Place};

/// A long run shows this many entries from its start, and this many from its end.
const FIRST: usize = 28;
const LAST: usize = 12;

pub struct Timeline<'a> {
    mission: &'a Mission,
    first: Vec<(f64, Event)>,
    last: VecDeque<(f64, Event)>,
    left_out: u64,
    tacks: u64,
    gybes: u64,
    /// How often the supervisor acted, for each cause.
    failsafes: Vec<u64>,
}

impl<'a> Timeline<'a> {
    pub fn new(mission: &'a Mission) -> Self {
        Self {
            mission,
            first: Vec::new(),
            last: VecDeque::new(),
            left_out: 0,
            tacks: 0,
            gybes: 0,
            failsafes: vec![0; Cause::ALL.len()],
        }
    }

    pub fn record(&mut self, time: f64, event: Event) {
        match event {
            Event::Turn(SailTurn::Tack) => return self.tacks += 1,
            Event::Turn(SailTurn::Gybe) => return self.gybes += 1,
            Event::Action(place) if self.activity(place).is_none() => return,
            Event::Recovered(cause) if recovery(cause).is_none() => return,
            Event::Failsafe(cause) => self.failsafes[cause as usize] += 1,
            _ => {}
        }
        if self.first.len() < FIRST {
            return self.first.push((time, event));
        }
        if self.last.len() == LAST {
            self.last.pop_front();
            self.left_out += 1;
        }
        self.last.push_back((time, event));
    }

    pub fn events(&self) -> String {
        let line = |&(time, event): &(f64, Event)| {
            format!(
                "{:>10}  {}\n",
                clock(time),
                printable(&self.describe(event))
            )
        };
        let gap = (self.left_out > 0).then(|| {
            format!(
                "{:>10}  {} more events; --trace writes them all\n",
                "…", self.left_out
            )
        });
        self.first
            .iter()
            .map(line)
            .chain(gap)
            .chain(self.last.iter().map(line))
            .collect()
    }

    pub fn totals(&self, summary: &Summary, awaited: Option<Awaited>) -> String {
        let mut rows = vec![
            ("Result", verdict(summary, awaited)),
            ("Time", clock(summary.time)),
        ];
        let mut distance = match summary.distance {
            metres if metres < 1000.0 => format!("{metres:.0} m"),
            metres => format!("{:.2} km", metres / 1000.0),
        };
        if self.tacks + self.gybes > 0 {
            distance += &format!(
                ", with {} and {}",
                counted(self.tacks, "tack"),
                counted(self.gybes, "gybe")
            );
        }
        rows.push(("Distance", distance));
        rows.push((
            "Energy",
            format!(
                "{:.1} Wh drawn; battery at {:.0} %",
                summary.energy / 3600.0,
                summary.battery
            ),
        ));
        rows.push((
            "Safe area",
            match summary.least_margin {
                None => "none".to_owned(),
                Some(margin) if summary.breaches == 0 => {
                    format!("never nearer than {margin:.1} m to an edge")
                }
                Some(margin) => format!(
                    "left {}, by up to {:.1} m",
                    counted(summary.breaches.into(), "time"),
                    -margin
                ),
            },
        ));
        let acts = Cause::ALL
            .iter()
            .zip(&self.failsafes)
            .filter(|(_, count)| **count > 0);
        rows.push((
            "Supervisor",
            acts.map(|(cause, count)| format!("{} × {count}", cause.name()))
                .collect::<Vec<_>>()
                .join(", "),
        ));
        let registers = summary
            .registers
            .iter()
            .map(|(register, value)| format!("{register} = {value}"));
        rows.push(("Registers", registers.collect::<Vec<_>>().join(", ")));
        rows.retain(|(_, text)| !text.is_empty());
        rows.iter()
            .map(|(name, text)| format!("{name:<10}  {text}\n"))
            .collect()
    }

    fn describe(&self, event: Event) -> String {
        let mission = self.mission;
        let line = |place: Option<Place>| {
            place
                .and_then(|place| mission.line(place))
                .map_or(String::new(), |line| format!(" (line {line})"))
        };
        match event {
            Event::Start => "start".to_owned(),
            Event::Action(place) => format!(
                "{}{}",
                self.activity(place).unwrap_or_default(),
                line(Some(place))
            ),
            Event::Arrive(index) => {
                let label = mission
                    .waypoint_label(index)
                    .map_or(String::new(), |label| format!(" \"{label}\""));
                format!("arrive at {}{label}", mission.waypoint_id(index))
            }
            Event::When(routine) => format!("event {} fires", mission.routine_id(routine)),
            Event::Abort => "the action under way is aborted".to_owned(),
            Event::External(index) => format!("run `{}`", mission.commands[usize::from(index)]),
            Event::Turn(_) => "turn".to_owned(),
            Event::Failsafe(cause) => format!("SUPERVISOR: {}", cause.meaning()),
            Event::Recovered(cause) => recovery(cause).unwrap_or_default().to_owned(),
            Event::Manual(true) => "a pilot takes over".to_owned(),
            Event::Manual(false) => "the pilot hands back".to_owned(),
            Event::Fault(fault, place) => format!("FAULT: {fault}{}", line(place)),
            Event::Finish => "finish".to_owned(),
        }
    }

    /// The actions worth a line. A `goto` shows as its arrival.
    fn activity(&self, place: Place) -> Option<&'static str> {
        Some(match self.mission.instruction(place)? {
            Instruction::GotoRelative { .. } => "go to a point taken from here",
            Instruction::Follow { .. } => "follow a target",
            Instruction::StationKeep { .. } => "keep station",
            Instruction::Scan { .. } => "scan an area",
            Instruction::Drift | Instruction::Hold(_) => "hold, adrift",
            Instruction::Steer { .. } => "steer a course",
            Instruction::Wait(_) => "wait",
            _ => return None,
        })
    }
}

fn recovery(cause: Cause) -> Option<&'static str> {
    match cause {
        Cause::PositionLost => Some("the position is back"),
        Cause::Stall => Some("the stall is over"),
        _ => None,
    }
}

fn verdict(summary: &Summary, awaited: Option<Awaited>) -> String {
    let outcome = match (awaited, summary.outcome) {
        (Some(Awaited::SafeWater), _) => {
            "the mission never started, as the vehicle is outside its safe area".to_owned()
        }
        (Some(Awaited::Fix), _) => "the mission never started, for want of a position".to_owned(),
        (Some(Awaited::Sensor(status)), _) => format!(
            "the mission never started, for want of `{}`",
            status.info().name
        ),
        (_, Outcome::Finished) => "the mission finished".to_owned(),
        (_, Outcome::Parked) => {
            "the mission waits here for good; add `--for 2h` to see what the vehicle does meanwhile"
                .to_owned()
        }
        (_, Outcome::TimeLimit) => "the mission was still running when the time was up".to_owned(),
        (_, Outcome::Stalled) => "the vehicle made no progress for an hour".to_owned(),
        (_, Outcome::Battery) => "the battery ended the mission".to_owned(),
        (_, Outcome::Fault) => "a fault ended the mission".to_owned(),
    };
    let breach = if summary.breaches > 0 && awaited.is_none() {
        "; the vehicle left safe water"
    } else {
        ""
    };
    let collision = if summary.collisions > 0 {
        "; the vehicle hit an obstacle"
    } else {
        ""
    };
    format!(
        "{}: {outcome}{breach}{collision}",
        if summary.is_ok() { "ok" } else { "NOT OK" }
    )
}

fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn clock(seconds: f64) -> String {
    let whole = seconds.round() as u64;
    format!("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60)
}
