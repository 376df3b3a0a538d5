//! A dry run in a few lines that a person can read.

use std::collections::VecDeque;

use missionc_runtime::{Awaited, Cause, Event};
use missionc_sim::{DryRun, Outcome, Summary};
use missionc_vehicles::SailTurn;
use missionc_vm::Mission;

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
            _ if !event.is_worth_telling(self.mission) => return,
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
            format!("{:>10}  {}\n", clock(time), event.describe(self.mission))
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

    pub fn totals(&self, summary: &Summary, run: &DryRun) -> String {
        let mut rows = vec![
            ("Result", verdict(summary, run)),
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
}

fn verdict(summary: &Summary, run: &DryRun) -> String {
    let awaited = run.awaited();
    let outcome = match (awaited, summary.outcome) {
        (Some(Awaited::SafeWater), _) => {
            "the mission never started, as the vehicle is outside its safe area".to_owned()
        }
        (Some(Awaited::Fix), _) => "the mission never started, for want of a position".to_owned(),
        (Some(Awaited::Sensor(status)), _) => format!(
            "the mission never started, for want of `{}`",
            status.info().name
        ),
        (Some(awaited), _) => format!("the mission waits for {awaited}"),
        _ if run.is_paused() => {
            "the restart cut a program off, and the mission waits for `resume`".to_owned()
        }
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
    let breach = if summary.breaches > 0 && awaited != Some(Awaited::SafeWater) {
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

pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn clock(seconds: f64) -> String {
    let whole = seconds.round() as u64;
    format!("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60)
}
