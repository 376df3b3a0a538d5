//! `missionc replay`.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use std::sync::Arc;

use missionc_convert::trace_json;
use missionc_input::typography::printable;
use missionc_logbook::{Entry, Replay, Totals};
use missionc_runtime::{Event, Executive, Plan};
use missionc_shore::Hash;
use missionc_sim::seconds;
use serde_json::{Map, Value, json};

use crate::arguments;
use crate::failure::{Failure, remark};
use crate::output::{self, Output};
use crate::timeline::{clock, counted};

struct Run {
    number: u64,
    mission: Hash,
    plan: Arc<Plan>,
    arrivals: Vec<String>,
}

/// What a log tells, gathered as it is read.
struct Account {
    runs: Vec<Run>,
    /// The timeline that has yet to be printed.
    text: String,
    trace: Option<Output>,
    trace_error: Option<io::Error>,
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
                        .or(writeln!(trace, "{object}").err());
                }
            }
            (Entry::Event(..), None) | (Entry::Tick(..) | Entry::Restart, _) => {}
        }
    }
}

pub fn replay(arguments: &arguments::Replay) -> Result<(), Failure> {
    let path = &arguments.path;
    let unreadable = |error| Failure::cannot("read", path, error);
    let mut file = BufReader::new(File::open(path).map_err(unreadable)?);
    let trace = arguments
        .trace
        .as_ref()
        .map(|trace| Output::create(trace, &[path]))
        .transpose()?;
    let (mut replay, mut account) = (
        Replay::default(),
        Account {
            runs: Vec::new(),
            text: String::new(),
            trace,
            trace_error: None,
        },
    );
    while let bytes @ [_, ..] = file.fill_buf().map_err(unreadable)? {
        replay
            .feed(bytes, &mut |entry| account.add(entry))
            .map_err(|error| Failure::rejected(path, error))?;
        let (length, text) = (bytes.len(), std::mem::take(&mut account.text));
        file.consume(length);
        output::print(if arguments.json { "" } else { &text })?;
    }
    let totals = replay.totals();
    if totals.ticks == 0 && totals.stranded == 0 {
        return Err(Failure::rejected(
            path,
            "this is not a boat's log, or holds no run; `missionc logs` fetches one",
        ));
    }
    if let Some((trace, path)) = account.trace.zip(arguments.trace.as_ref()) {
        account
            .trace_error
            .map_or(Ok(()), |error| Err(Failure::cannot("write", path, error)))?;
        trace.commit()?;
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
