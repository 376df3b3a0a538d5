//! A log's timeline and trace, and what each of its runs comes to.

use std::io::{self, Write};

use missionc_channels::Channel;
use missionc_convert::{add_account, trace_json};
use missionc_input::typography::printable;
use missionc_logbook::{Column, Entry, LoggedRun, LoggedTick};
use missionc_report::words::{clock, trimmed};
use missionc_runtime::Event;
use missionc_shore::Hash;
use missionc_sim::{Homecoming, seconds};
use serde_json::{Value, json};

use super::judge::Judge;
use crate::timeline::account_rows;

/// What a log tells, gathered as it is read.
pub(super) struct Story<'a, 'b> {
    pub runs: Vec<RunStory>,
    timeline: &'a mut dyn Write,
    trace: Option<&'b mut dyn Write>,
    is_in_gap: bool,
}

pub(super) struct RunStory {
    pub logged: LoggedRun,
    /// A boat may be upgraded in the middle of a run, and its columns with it.
    pub builds: Vec<Option<String>>,
    pub columns: Vec<ColumnRange>,
    /// For each column of the latest build, its place among those.
    places: Vec<usize>,
    pub arrivals: Vec<String>,
    pub has_position: bool,
    pub judge: Judge,
}

/// A column, and the least and the greatest value that it has had.
pub(super) struct ColumnRange {
    pub column: Column,
    range: Option<(f64, f64)>,
}

impl<'a, 'b> Story<'a, 'b> {
    pub fn new(timeline: &'a mut dyn Write, trace: Option<&'b mut dyn Write>) -> Self {
        Self {
            runs: Vec::new(),
            timeline,
            trace,
            is_in_gap: false,
        }
    }

    pub fn add(&mut self, entry: Entry<'_>) -> io::Result<()> {
        self.runs
            .last_mut()
            .into_iter()
            .for_each(|run| run.judge.add(entry));
        let mut line =
            |time: &str, text: &str| writeln!(self.timeline, "{time:>10}  {}", printable(text));
        match (entry, self.runs.last_mut()) {
            (Entry::Run(logged), _) => {
                let vehicle = match &logged.plan_error {
                    None => format!("on the {}", logged.plan.profile().name),
                    Some(error) => format!("on a boat that this build cannot run ({error})"),
                };
                writeln!(
                    self.timeline,
                    "Run {} {vehicle}, of mission {}",
                    logged.number,
                    Hash::of(&logged.image)
                )?;
                self.runs.push(RunStory {
                    logged: logged.clone(),
                    builds: Vec::new(),
                    columns: Vec::new(),
                    places: Vec::new(),
                    arrivals: Vec::new(),
                    has_position: false,
                    judge: Judge::new(logged.plan.clone()),
                });
            }
            (Entry::Begin(tick, logged, _), Some(run)) => {
                run.take_columns(logged);
                if run.builds.last() != Some(&logged.build) {
                    let build = logged.build.as_deref().unwrap_or("of the first release");
                    line(
                        &clock(seconds(tick)),
                        &format!(
                            "logged by missiond {build}, at {} level",
                            logged.level.name()
                        ),
                    )?;
                    run.builds.push(logged.build.clone());
                }
            }
            (Entry::Gap, Some(_)) if !std::mem::replace(&mut self.is_in_gap, true) => {
                line("…", "a part of the log is missing")?
            }
            (Entry::Damage, Some(_)) => line("…", "a stretch of the log is damaged")?,
            (Entry::Note(tick, text), _) => line(&clock(seconds(tick)), text)?,
            (Entry::Event(tick, event), Some(run)) => {
                let mission = run.logged.plan.mission();
                if let Event::Arrive(waypoint) = event {
                    run.arrivals.push(mission.waypoint_id(waypoint));
                }
                if event.is_worth_telling(mission) {
                    line(&clock(seconds(tick)), &event.describe(mission))?;
                }
                if let Some(trace) = &mut self.trace
                    && let Some(mut object) = trace_json(seconds(tick), event, mission)
                {
                    object["run"] = run.logged.number.into();
                    writeln!(trace, "{object}")?;
                }
            }
            (Entry::Tick(tick), Some(run)) => {
                self.is_in_gap = false;
                run.take_tick(tick);
            }
            _ => {}
        }
        Ok(())
    }
}

impl RunStory {
    fn take_columns(&mut self, logged: &LoggedRun) {
        let place = |column: &Column| {
            self.columns
                .iter()
                .position(|it| it.column.name == column.name)
                .unwrap_or_else(|| {
                    self.columns.push(ColumnRange {
                        column: column.clone(),
                        range: None,
                    });
                    self.columns.len() - 1
                })
        };
        self.places = logged.columns.iter().map(place).collect();
    }

    fn take_tick(&mut self, tick: &LoggedTick<'_>) {
        self.has_position |= tick.position.is_some();
        for (&place, value) in self.places.iter().zip(tick.values()) {
            if let Some(value) = value {
                let (least, most) = self.columns[place].range.get_or_insert((value, value));
                (*least, *most) = (least.min(value), most.max(value));
            }
        }
    }

    /// Lines that say whether its work was done.
    pub fn work(&self) -> String {
        let account = self.judge.account();
        let state = if account.is_complete {
            "complete"
        } else {
            "not complete"
        };
        let homecoming = self
            .judge
            .homecoming()
            .map(|it| ("Way home", it.meaning().to_owned()));
        let rows = account_rows(&account).into_iter().chain(homecoming);
        let rows: String = rows
            .map(|(name, text)| format!("\n{name:>10}  {text}"))
            .collect();
        format!("Work of run {}: {state}.{rows}", self.logged.number)
    }

    /// A line with what the sensors of the surroundings read.
    pub fn surroundings(&self) -> Option<String> {
        let phrase = |(channel, _): (Channel, _)| {
            let ColumnRange { column, range } = self
                .columns
                .iter()
                .find(|it| it.column.name == channel.name())?;
            let mut ends = range.map(|(least, most)| vec![trimmed(least, 2), trimmed(most, 2)])?;
            ends.dedup();
            Some(format!(
                "{} {} {}",
                column.name,
                ends.join(" to "),
                printable(&column.unit)
            ))
        };
        let phrases: Vec<_> = Channel::of_surroundings().filter_map(phrase).collect();
        (!phrases.is_empty()).then(|| {
            format!(
                "Readings of run {}: {}.",
                self.logged.number,
                phrases.join(", ")
            )
        })
    }

    pub fn json(&self) -> Value {
        let channel = |ColumnRange { column, range }: &ColumnRange| {
            let (min, max) = (*range)?;
            Some(json!({ "name": column.name, "unit": column.unit, "min": min, "max": max }))
        };
        let mut object = json!({
            "run": self.logged.number,
            "mission": Hash::of(&self.logged.image).to_string(),
            "arrivals": self.arrivals,
            "build": self.builds.last(),
            "level": self.logged.level.name(),
            "channels": self.columns.iter().filter_map(channel).collect::<Vec<_>>(),
            "return_home": self.judge.homecoming().map(Homecoming::name),
        });
        add_account(&mut object, &self.judge.account());
        object
    }
}
