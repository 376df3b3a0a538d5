//! What a boat's log tells, and whether this build decides as the boat did.

mod boat_track;
mod fix_age;
mod judge;
mod picture;
mod story;

use std::io::{BufRead, Seek, Write};
use std::path::PathBuf;

use missionc_convert::add_account;
use missionc_logbook::{BUILD, Entry, LogReader, Replay, Totals};
use missionc_report::words::{clock, counted};
use missionc_runtime::Executive;
use missionc_sim::{Homecoming, Scenario, seconds};
use serde_json::{Map, Value, json};

use crate::{Findings, Outputs, RunError};
use story::{RunStory, Story};

/// How to analyse a log.
pub struct LogSetup {
    /// Its file, for titles.
    pub path: PathBuf,
    /// Whether to run its inputs through the executive. Nothing else needs one.
    pub checks_decisions: bool,
    /// The run whose track, readings and pictures are wanted. Without it, the last.
    pub run: Option<u64>,
    /// That run's source.
    pub source: Option<String>,
    /// The weather of the dry run that is drawn beside it. Without it, the log's mean wind.
    pub scenario: Option<Scenario>,
}

/// How whole a log is, and how its replay went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LogHealth {
    /// Nothing is wrong.
    Sound,
    /// A stretch is damaged, and no block is known to be missing.
    Damaged,
    /// So many blocks come after one that is missing.
    Stranded(u64),
    /// The replay decided otherwise than the boat did.
    Differs,
}

impl LogSetup {
    /// Reads the log, and writes its timeline as it goes. The findings' text is what follows that.
    ///
    /// # Errors
    /// When it is no log or lacks what is asked for, or an output cannot be written.
    pub fn analyse(
        &self,
        log: &mut (impl BufRead + Seek),
        timeline: &mut dyn Write,
        mut outputs: Outputs<'_>,
    ) -> Result<(Findings, LogHealth), RunError> {
        let (mut story, mut replay) = (
            Story::new(timeline, outputs.trace.take()),
            Replay::default(),
        );
        let totals = read(log, |entry| {
            if self.checks_decisions {
                replay.handle(entry);
            }
            story.add(entry)
        })?;
        if totals.ticks == 0 && totals.stranded == 0 {
            return Err(RunError::Log(
                "this is not a boat's log, or holds no run; `missionc logs` fetches one".to_owned(),
            ));
        }
        let (runs, needs_position) = (
            story.runs,
            outputs.wants_pictures || outputs.track.is_some(),
        );
        let mut pictures = None;
        if needs_position || outputs.readings.is_some() {
            log.rewind().map_err(RunError::Read)?;
            pictures = picture::write_run(self, log, self.chosen(&runs, needs_position)?, outputs)?;
        }
        let health = match totals {
            _ if replay.difference().is_some() => LogHealth::Differs,
            Totals { stranded: 1.., .. } => LogHealth::Stranded(totals.stranded),
            Totals { damaged: 1.., .. } => LogHealth::Damaged,
            _ => LogHealth::Sound,
        };
        let is_all_replayed = !self.checks_decisions || replay.checked_ticks() == totals.ticks;
        let is_ok = health == LogHealth::Sound && totals.gaps == 0 && is_all_replayed;
        let (text, json) = (
            self.verdict(totals, &replay, &runs),
            summary(is_ok, totals, &replay, &runs),
        );
        Ok((
            Findings {
                text,
                json,
                is_ok,
                is_complete: runs
                    .last()
                    .is_some_and(|run| run.judge.account().is_complete),
                pictures,
            },
            health,
        ))
    }

    /// The run that is drawn, and its place among the log's: a boat that has lost its state counts from 1 again.
    fn chosen<'a>(
        &self,
        runs: &'a [RunStory],
        needs_position: bool,
    ) -> Result<(usize, &'a RunStory), RunError> {
        let usable = || {
            runs.iter()
                .enumerate()
                .filter(|(_, run)| run.has_position || !needs_position)
        };
        let found =
            usable().rfind(|(_, run)| self.run.is_none_or(|number| run.logged.number == number));
        found.ok_or_else(|| {
            let numbers: Vec<_> = usable()
                .map(|(_, run)| run.logged.number.to_string())
                .collect();
            RunError::Log(match numbers.is_empty() {
                true => "the boat never had a position, so there is nothing to draw".to_owned(),
                false => format!(
                    "there is no such run to draw; choose from {}",
                    numbers.join(", ")
                ),
            })
        })
    }

    fn verdict(&self, totals: Totals, replay: &Replay, runs: &[RunStory]) -> String {
        let amount = format!(
            "{} and {}",
            counted(totals.ticks, "tick"),
            counted(totals.events, "event")
        );
        let mut text: String = runs
            .iter()
            .flat_map(|run| run.surroundings().into_iter().chain([run.work()]))
            .map(|line| format!("\n{line}"))
            .collect();
        if totals.unknown_records > 0 {
            text += &format!(
                "\nPassed over {} that only a later release knows.",
                counted(totals.unknown_records, "record")
            );
        }
        let unchecked = totals.ticks - replay.checked_ticks();
        let verdict = match replay.difference() {
            _ if !self.checks_decisions => {
                format!("Read {amount}. The decisions were not checked.")
            }
            Some(first) => {
                let is_ours = |run: &RunStory| {
                    run.logged.number != first.run
                        || run.builds.iter().all(|it| it.as_deref() == Some(BUILD))
                };
                let cause = match runs.iter().all(is_ours) {
                    true => "This same build wrote the log, so that is a fault in missionc or in the file.".to_owned(),
                    false => format!("Another build wrote the log, and this one is {BUILD}. The track, readings and events are still the boat's own."),
                };
                format!(
                    "Replayed {amount}: the decisions DIFFER, first at {} of run {}. {cause}",
                    clock(seconds(first.tick)),
                    first.run
                )
            }
            None if unchecked == 0 && totals.damaged + totals.gaps > 0 => {
                format!(
                    "Replayed {amount}: no decision differs, but a part of the log is damaged or missing."
                )
            }
            None if unchecked == 0 => format!("Replayed {amount}: every decision is the same."),
            None => format!(
                "Read {amount}. The decisions of {} could not be checked, since what came before them is missing or this build cannot run the mission. No other decision differs.",
                counted(unchecked, "tick")
            ),
        };
        format!("{text}\n{verdict}\n")
    }
}

/// Reads a whole log.
fn read(
    log: &mut impl BufRead,
    mut take: impl FnMut(Entry<'_>) -> std::io::Result<()>,
) -> Result<Totals, RunError> {
    let (mut reader, mut written) = (LogReader::default(), Ok(()));
    while written.is_ok()
        && let bytes @ [_, ..] = log.fill_buf().map_err(RunError::Read)?
    {
        let mut tell = |entry: Entry<'_>| {
            if written.is_ok() {
                written = take(entry);
            }
        };
        reader
            .feed(bytes, &mut tell)
            .map_err(|error| RunError::Log(error.to_string()))?;
        let length = bytes.len();
        log.consume(length);
    }
    reader.finish(&mut |entry| {
        if written.is_ok() {
            written = take(entry);
        }
    });
    Ok(written.map(|()| reader.totals())?)
}

fn summary(is_ok: bool, totals: Totals, replay: &Replay, runs: &[RunStory]) -> Value {
    let registers = replay
        .executive()
        .into_iter()
        .flat_map(Executive::registers_in_use);
    let mut object = json!({
        "ok": is_ok,
        "ticks": totals.ticks,
        "events": totals.events,
        "first_difference": replay.difference().map(|first| json!({ "run": first.run, "t": seconds(first.tick) })),
        "damaged": totals.damaged,
        "not_replayed": totals.stranded,
        "gaps": totals.gaps,
        "checked_ticks": replay.checked_ticks(),
        "unknown_records": totals.unknown_records,
        "state": replay.executive().map(|executive| executive.state().name()),
        "arrivals": runs.last().map_or(&[][..], |run| &run.arrivals),
        "registers": registers.map(|(register, value)| (register.to_string(), value.into())).collect::<Map<_, _>>(),
        "runs": runs.iter().map(RunStory::json).collect::<Vec<_>>(),
        "return_home": runs.last().and_then(|run| run.judge.homecoming()).map(Homecoming::name),
    });
    add_account(
        &mut object,
        &runs
            .last()
            .map(|run| run.judge.account())
            .unwrap_or_default(),
    );
    object
}
