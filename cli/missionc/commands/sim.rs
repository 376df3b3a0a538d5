//! `missionc sim`.

use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use missionc_compiler::Severity;
use missionc_convert::{CsvTrack, summary_json, trace_json};
use missionc_input::nearest;
use missionc_input::typography::printable;
use missionc_runtime::{Event, Plan};
use missionc_sim::{DryRun, Options, Scenario};

use crate::arguments::Sim;
use crate::failure::{Failure, remark};
use crate::load::ScenarioFile;
use crate::output::{self, Output};
use crate::timeline::Timeline;
use crate::{load, overrides};

pub fn sim(arguments: &Sim) -> Result<(), Failure> {
    let (plan, file) = load_inputs(arguments)?;
    let launch = |seed| {
        let (duration, linger) = (arguments.duration, arguments.linger.unwrap_or_default());
        DryRun::new(
            plan.clone(),
            &file.scenario,
            Options {
                seed,
                duration,
                linger,
            },
        )
    };
    if let Some(runs) = arguments.runs {
        return super::sweep::sweep(arguments, runs, plan.profile().name, launch, |problem| {
            file.reject(problem)
        });
    }
    let mut run = launch(arguments.seed).map_err(|problem| file.reject(problem))?;
    #[cfg(unix)]
    if let Some(folder) = &arguments.run_externals {
        run.use_programs(Box::new(real_programs(
            folder,
            &plan,
            &arguments.mission.path,
        )?));
    }
    run_once(arguments, &plan, run)
}

fn run_once(arguments: &Sim, plan: &Plan, mut run: DryRun) -> Result<(), Failure> {
    let mut files = Files::create(arguments, plan)?;
    let (mission, assumptions) = (plan.mission(), run.assumptions());
    let (mut timeline, mut events) = (Timeline::new(mission), Vec::new());
    let summary = loop {
        let summary = run.step(&mut |time, event| events.push((time, event)));
        files.write(&events, &run, plan)?;
        events
            .drain(..)
            .for_each(|(time, event)| timeline.record(time, event));
        if let Some(summary) = summary {
            break summary;
        }
    };
    files.commit()?;
    output::print(&if arguments.json {
        format!("{}\n", summary_json(&summary, mission))
    } else {
        let (name, vehicle) = (
            printable(&arguments.mission.path.display().to_string()),
            plan.profile().name,
        );
        let (events, totals) = (timeline.events(), timeline.totals(&summary, &run));
        format!(
            "{name} on the simulated {vehicle}, seed {}\nAt the start: {assumptions}\n\n{events}\n{totals}",
            summary.seed
        )
    })?;
    if summary.is_ok() {
        Ok(())
    } else {
        Err(Failure::NOT_OK)
    }
}

fn load_inputs(arguments: &Sim) -> Result<(Arc<Plan>, ScenarioFile<'_>), Failure> {
    // Both files are read before either's failure, so that one run shows every mistake.
    let (plan, scenario) = (
        load::plan(&arguments.mission, Severity::Warning),
        ScenarioFile::read(arguments.scenario.as_deref()),
    );
    let (mut plan, file) = (plan?, scenario?);
    for assignment in &arguments.set {
        overrides::apply(&mut plan, assignment)?;
    }
    warn_of_misspelt_stand_ins(&plan, &file.scenario);
    Ok((Arc::new(plan), file))
}

#[cfg(unix)]
fn real_programs(
    folder: &Path,
    plan: &Plan,
    mission: &Path,
) -> Result<missionc_externals::Rehearsal, Failure> {
    std::fs::read_dir(folder).map_err(|error| Failure::cannot("read", folder, error))?;
    let shelf = missionc_externals::Shelf::new(folder);
    shelf
        .check(plan)
        .map_err(|error| Failure::rejected(mission, error))?;
    missionc_externals::Rehearsal::new(shelf)
        .map_err(|error| Failure::cannot("run programs from", folder, error))
}

/// A scenario may serve several missions, so only a near miss is worth a word.
fn warn_of_misspelt_stand_ins(plan: &Plan, scenario: &Scenario) {
    let commands = || {
        (0..=u16::MAX)
            .take(plan.mission().commands.len())
            .map(|index| plan.command(index))
    };
    for stand_in in scenario
        .stand_ins
        .iter()
        .filter(|stand_in| !commands().any(|words| stand_in.answers_to(words)))
    {
        if let Some(meant) = nearest(
            &stand_in.program,
            commands().filter_map(|words| words.first().map(String::as_str)),
        ) {
            let warning = format!(
                "warning: the mission never runs `{}`; did the scenario mean `{meant}`?",
                stand_in.program
            );
            remark(printable(&warning));
        }
    }
}

/// The trace and the track, each with its path.
struct Files<'a> {
    trace: Option<(Output, &'a Path)>,
    track: Option<(CsvTrack<Output>, &'a Path)>,
}

impl<'a> Files<'a> {
    fn create(arguments: &'a Sim, plan: &Plan) -> Result<Self, Failure> {
        let mut used: Vec<_> = [
            Some(arguments.mission.path.as_path()),
            arguments.scenario.as_deref(),
        ]
        .into_iter()
        .flatten()
        .collect();
        let mut files = Self {
            trace: None,
            track: None,
        };
        if let Some(path) = arguments.trace.as_deref() {
            files.trace = Some((Output::create(path, &used)?, path));
            used.push(path);
        }
        if let Some(path) = arguments.track.as_deref() {
            output::require_extension(path, &["csv"])?;
            files.track = Some((
                CsvTrack::new(Output::create(path, &used)?, plan.profile())
                    .map_err(unwritable(path))?,
                path,
            ));
        }
        Ok(files)
    }

    fn write(&mut self, events: &[(f64, Event)], run: &DryRun, plan: &Plan) -> Result<(), Failure> {
        if let Some((trace, path)) = &mut self.trace {
            for &(time, event) in events {
                writeln!(trace, "{}", trace_json(time, event, plan.mission()))
                    .map_err(unwritable(path))?;
            }
        }
        self.track.as_mut().map_or(Ok(()), |(track, path)| {
            track
                .write(&run.sample(), run.tails())
                .map_err(unwritable(path))
        })
    }

    fn commit(self) -> Result<(), Failure> {
        if let Some((track, path)) = self.track {
            track.finish().map_err(unwritable(path))?.commit()?;
        }
        self.trace.map_or(Ok(()), |(trace, _)| trace.commit())
    }
}

fn unwritable(path: &Path) -> impl Fn(std::io::Error) -> Failure {
    move |error| Failure::cannot("write", path, error)
}
