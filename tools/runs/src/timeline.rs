//! A dry run in a few lines that a person can read.

use std::collections::VecDeque;

use missionc_report::words::{self, clock, counted};
use missionc_runtime::{Account, Cause, Event};
use missionc_sim::Summary;
use missionc_vehicles::SailTurn;
use missionc_vm::Mission;

/// A long run shows this many entries from its start, and this many from its end.
const FIRST: usize = 28;
const LAST: usize = 12;
const OMISSIONS_SHOWN: usize = 8;

/// What a run has left undone, and what it has covered, each after its heading.
pub fn account_rows(account: &Account) -> Vec<(&'static str, String)> {
    let shown = account.omissions.iter().take(OMISSIONS_SHOWN);
    let more = account.omissions.len() - shown.len();
    let omissions = shown.map(|it| words::omission(it.time, it.line, &it.detail));
    let omissions =
        omissions.chain((more > 0).then(|| format!("and {more} more; --json lists them")));
    let coverage = account
        .coverage
        .map(|share| format!("{} of the scanned safe water", words::coverage(share)));
    let rows = omissions.map(|text| ("Not done", text));
    rows.chain(coverage.map(|text| ("Coverage", text)))
        .collect()
}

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
            Event::Failsafe(alarm) => self.failsafes[alarm.cause as usize] += 1,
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

    pub fn totals(&self, summary: &Summary) -> String {
        let mut rows = vec![(
            "Result",
            format!(
                "{}: {}",
                match (summary.is_ok(), summary.account.is_complete) {
                    (false, _) => "NOT OK",
                    (true, false) => "safe, but not complete",
                    (true, true) => "ok",
                },
                summary.verdict()
            ),
        )];
        rows.extend(account_rows(&summary.account));
        rows.push(("Time", clock(summary.time)));
        let mut distance = words::distance(summary.distance);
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
                "{} drawn; battery at {:.0} %",
                words::energy(summary.energy),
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
        if summary.has_outlasted_weather {
            rows.push((
                "Weather",
                "the run outlasted the file, and kept its last row".to_owned(),
            ));
        }
        rows.retain(|(_, text)| !text.is_empty());
        rows.iter()
            .map(|(name, text)| format!("{name:<10}  {text}\n"))
            .collect()
    }
}
