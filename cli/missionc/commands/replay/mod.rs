//! `missionc replay`.

mod picture;
mod voyage;

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::sync::Arc;

use missionc_convert::trace_json;
use missionc_input::typography::printable;
use missionc_logbook::{Entry, Replay, Totals};
use missionc_report::words::{clock, counted};
use missionc_runtime::{Event, Executive, Plan};
use missionc_shore::Hash;
use missionc_sim::seconds;
use serde_json::{Map, Value, json};

use crate::arguments;
use crate::failure::{Failure, remark};
use crate::files::Files;
use crate::load::ScenarioFile;
use crate::output::{self, Output};

struct Run {
    number: u64,
    mission: Hash,
    plan: Arc<Plan>,
    arrivals: Vec<String>,
    has_position: bool,
}

/// What a log tells, gathered as it is read.
struct Account {
    runs: Vec<Run>,
    /// The timeline that has yet to be printed.
    text: String,
    trace: Option<Output>,
    trace_error: Option<Failure>,
}

impl Account {
    fn add(&mut self, entry: Entry<'_>) {
        let mut line = |tick: u64, text: &str| {
            self.text += &format!("{:>10}  {}\n", clock(seconds(tick)), printable(text))
        };
        match (entry, self.runs.last_mut()) {
            (Entry::Run(voyage, plan), _) => {
                let (number, mission) = (voyage.run, Hash::of(&voyage.image));
                self.text += &format!(
                    "Run {number} on the {}, of mission {mission}\n",
                    plan.profile().name
                );
                self.runs.push(Run {
                    number,
                    mission,
                    plan: plan.clone(),
                    arrivals: Vec::new(),
                    has_position: false,
                });
            }
            (Entry::Note(tick, text), _) => line(tick, text),
            (Entry::Event(tick, event), Some(run)) => {
                let mission = run.plan.mission();
                if let Event::Arrive(waypoint) = event {
                    run.arrivals.push(mission.waypoint_id(waypoint));
                }
                if event.is_worth_telling(mission) {
                    line(tick, &event.describe(mission));
                }
                if let Some(trace) = &mut self.trace {
                    let mut object = trace_json(seconds(tick), event, mission);
                    object["run"] = run.number.into();
                    self.trace_error = self
                        .trace_error
                        .take()
                        .or(trace.put(&format!("{object}\n")).err());
                }
            }
            (Entry::Tick(.., executive), Some(run)) => {
                run.has_position |= executive.position().is_some()
            }
            (Entry::Event(..), None) | (Entry::Tick(..) | Entry::Restart, _) => {}
        }
    }
}

/// Replays a whole log.
fn read(
    path: &Path,
    mut tell: impl FnMut(Entry<'_>),
    mut pause: impl FnMut() -> Result<(), Failure>,
) -> Result<Replay, Failure> {
    let unreadable = |error| Failure::cannot("read", path, error);
    let mut file = BufReader::new(File::open(path).map_err(unreadable)?);
    let mut replay = Replay::default();
    while let bytes @ [_, ..] = file.fill_buf().map_err(unreadable)? {
        replay
            .feed(bytes, &mut tell)
            .map_err(|error| Failure::rejected(path, error))?;
        let length = bytes.len();
        file.consume(length);
        pause()?;
    }
    Ok(replay)
}

pub fn replay(arguments: &arguments::Replay) -> Result<(), Failure> {
    let (path, scenario) = (
        &arguments.path,
        ScenarioFile::read(arguments.scenario.as_deref())?,
    );
    let inputs = scenario
        .paths()
        .chain([path.as_path()])
        .chain(arguments.mission.as_deref());
    let mut files = Files::create(&arguments.outputs, inputs)?;
    let account = std::cell::RefCell::new(Account {
        runs: Vec::new(),
        text: String::new(),
        trace: files.trace.take(),
        trace_error: None,
    });
    let print = || {
        let text = std::mem::take(&mut account.borrow_mut().text);
        output::print(if arguments.json { "" } else { &text })
    };
    let replay = read(path, |entry| account.borrow_mut().add(entry), print)?;
    let account = account.into_inner();
    let totals = replay.totals();
    if totals.ticks == 0 && totals.stranded == 0 {
        return Err(Failure::rejected(
            path,
            "this is not a boat's log, or holds no run; `missionc logs` fetches one",
        ));
    }
    account.trace_error.map_or(Ok(()), Err)?;
    account.trace.map_or(Ok(()), Output::commit)?;
    if files.wants_pictures() || arguments.outputs.track.is_some() {
        picture::draw(
            arguments,
            chosen(arguments, &account.runs)?,
            &scenario,
            &mut files,
        )?;
    }
    output::print(&if arguments.json {
        format!("{}\n", summary(&totals, &account.runs, replay.executive()))
    } else {
        verdict(&totals)
    })?;
    match totals {
        Totals {
            difference: Some(_),
            ..
        } => Err(Failure::NOT_OK),
        Totals { stranded: 1.., .. } => {
            let lost = counted(totals.stranded, "block");
            Err(Failure::rejected(
                path,
                format_args!(
                    "a part of the log is damaged or missing, so {lost} after it could not be replayed"
                ),
            ))
        }
        Totals { damaged: 1.., .. } => {
            remark(
                "warning: the log has a damaged stretch, as a power cut leaves; it was passed over",
            );
            Ok(())
        }
        _ => Ok(()),
    }
}

/// The run that is drawn, and its place among the log's: a boat that has lost its state counts from 1 again.
fn chosen<'a>(arguments: &arguments::Replay, runs: &'a [Run]) -> Result<(usize, &'a Run), Failure> {
    let placed = || runs.iter().enumerate().filter(|(_, run)| run.has_position);
    let found = placed().rfind(|(_, run)| arguments.run.is_none_or(|number| run.number == number));
    found.ok_or_else(|| {
        let numbers: Vec<_> = placed().map(|(_, run)| run.number.to_string()).collect();
        let reason = match numbers.is_empty() {
            true => "the boat never had a position, so there is nothing to draw".to_owned(),
            false => format!(
                "there is no such run to draw; choose from {}",
                numbers.join(", ")
            ),
        };
        Failure::rejected(&arguments.path, reason)
    })
}

fn verdict(totals: &Totals) -> String {
    let amount = format!(
        "{} and {}",
        counted(totals.ticks, "tick"),
        counted(totals.events, "event")
    );
    match totals.difference {
        None => format!("\nReplayed {amount}: every decision is the same.\n"),
        Some(first) => format!(
            "\nReplayed {amount}: the decisions DIFFER, first at {} of run {}. Was the log made by another release?\n",
            clock(seconds(first.tick)),
            first.run
        ),
    }
}

fn summary(totals: &Totals, runs: &[Run], last: Option<&Executive>) -> Value {
    let run = |run: &Run| json!({ "run": run.number, "mission": run.mission.to_string(), "arrivals": run.arrivals });
    let registers = last.into_iter().flat_map(Executive::registers_in_use);
    json!({
        "ok": totals.difference.is_none() && totals.stranded == 0,
        "ticks": totals.ticks,
        "events": totals.events,
        "first_difference": totals.difference.map(|first| json!({ "run": first.run, "t": seconds(first.tick) })),
        "damaged": totals.damaged,
        "not_replayed": totals.stranded,
        "state": last.map(|executive| executive.state().name()),
        "arrivals": runs.last().map_or(&[][..], |run| &run.arrivals),
        "registers": registers.map(|(register, value)| (register.to_string(), value.into())).collect::<Map<_, _>>(),
        "runs": runs.iter().map(run).collect::<Vec<_>>(),
    })
}
