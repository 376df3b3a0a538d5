//! `missionc sim`.

mod sweep;

use std::path::Path;
use std::sync::Arc;

use missionc_compiler::Severity;
use missionc_convert::{summary_json, trace_json};
use missionc_editor::Rehearsal;
use missionc_input::nearest;
use missionc_input::typography::printable;
use missionc_report::{Recording, Report};
use missionc_runtime::Plan;
use missionc_sim::{DryRun, Options, Scenario, Summary};

use crate::arguments::Sim;
use crate::failure::{Failure, remark};
use crate::files::Files;
use crate::load::ScenarioFile;
use crate::output::{self, Output};
use crate::pictures::{self, Text};
use crate::timeline::Timeline;
use crate::{load, overrides};

/// All that makes a run, but its seed.
struct Setup<'a> {
    arguments: &'a Sim,
    plan: Arc<Plan>,
    source: Option<String>,
    file: ScenarioFile<'a>,
}

impl<'a> Setup<'a> {
    fn load(arguments: &'a Sim) -> Result<Self, Failure> {
        // Both files are read before either's failure, so that one run shows every mistake.
        let (mission, scenario) = (
            load::plan_and_source(&arguments.mission, Severity::Warning),
            ScenarioFile::read(arguments.scenario.as_deref()),
        );
        let ((mut plan, source), file) = (mission?, scenario?);
        for assignment in &arguments.set {
            overrides::apply(&mut plan, assignment)?;
        }
        warn_of_misspelt_stand_ins(&plan, &file.scenario);
        let plan = Arc::new(plan);
        Ok(Self {
            arguments,
            plan,
            source,
            file,
        })
    }

    fn launch(&self, seed: u64) -> Result<DryRun, missionc_input::toml::Problem> {
        let (duration, linger) = (
            self.arguments.duration,
            self.arguments.linger.unwrap_or_default(),
        );
        DryRun::new(
            self.plan.clone(),
            &self.file.scenario,
            Options {
                seed,
                duration,
                linger,
            },
        )
    }

    fn summary_line(&self, summary: &Summary) -> String {
        format!(
            "{}\n",
            summary_json(summary, self.plan.mission(), &self.file.scenario.ranges)
        )
    }

    fn title(&self, name: &str) -> String {
        printable(&format!(
            "{name} on the simulated {}",
            self.plan.profile().name
        ))
    }

    /// Lends the report of one run to `show`.
    fn report<T>(
        &self,
        recording: &Recording,
        summary: &Summary,
        weather: &str,
        show: impl FnOnce(&Report<'_>) -> T,
    ) -> T {
        let title = self.title(&pictures::file_name(&self.arguments.mission.path));
        let mut assumptions = self.assumptions(format!("at the start: {weather}"));
        let outlasted = "the run outlasts the weather file, and keeps its last row";
        assumptions.extend(summary.has_outlasted_weather.then(|| outlasted.to_owned()));
        show(&Report {
            title: format!("{title}, seed {}", summary.seed),
            is_ok: summary.is_ok(),
            verdict: summary.verdict(),
            figures: pictures::figures(summary),
            assumptions,
            plan: &self.plan,
            source: Text::new(self.source.clone(), &self.plan).source(),
            run: (recording, "Track".to_owned()),
            beside: None,
            sweep: None,
        })
    }

    fn assumptions(&self, weather: String) -> Vec<String> {
        #[cfg(unix)]
        let has_stand_ins = self.arguments.run_externals.is_none();
        #[cfg(not(unix))]
        let has_stand_ins = true;
        let set = &self.arguments.set;
        let overrides = (!set.is_empty()).then(|| format!("it is run with {}", set.join(", ")));
        let rest = pictures::assumptions(&self.plan, &self.file.scenario, has_stand_ins);
        std::iter::once(weather)
            .chain(overrides)
            .chain(rest)
            .collect()
    }
}

pub fn sim(arguments: &Sim) -> Result<(), Failure> {
    let setup = Setup::load(arguments)?;
    let profile = arguments.mission.vehicle.chosen.as_deref().map(Path::new);
    let inputs = setup.file.paths().chain([arguments.mission.path.as_path()]);
    let mut files = Files::create(
        &arguments.outputs,
        inputs.chain(profile.filter(|it| it.is_file())),
    )?;
    let mut each = files.open(arguments.each.as_deref(), &[])?;
    let (text, is_ok) = match arguments.runs {
        Some(runs) => sweep::sweep(&setup, runs, &mut files, each.as_mut())?,
        None => run_once(&setup, &mut files, each.as_mut())?,
    };
    each.map_or(Ok(()), Output::commit)?;
    files.commit()?;
    output::print(&text)?;
    is_ok.then_some(()).ok_or(Failure::NOT_OK)
}

/// One run for the map editor, of a text that may not have been saved.
pub fn rehearse(arguments: &Sim, plan: Plan, source: &str) -> Result<Rehearsal, Failure> {
    let file = ScenarioFile::read(arguments.scenario.as_deref())?;
    let setup = Setup {
        arguments,
        plan: Arc::new(plan),
        source: Some(source.to_owned()),
        file,
    };
    let run = setup
        .launch(arguments.seed)
        .map_err(|problem| Failure::REJECTED.saying(problem.message))?;
    let (weather, frame, mut recording) = (
        run.assumptions(),
        run.frame().clone(),
        Recording::new(&setup.plan),
    );
    let summary = recording.run_through(run, &setup.plan, 0.0);
    Ok(Rehearsal {
        page: setup.report(&recording, &summary, &weather, |report| report.html()),
        trail: recording
            .trail()
            .into_iter()
            .map(|point| frame.position(point))
            .collect(),
    })
}

/// Gives what to print, and whether the run was ok.
fn run_once(
    setup: &Setup<'_>,
    files: &mut Files,
    each: Option<&mut Output>,
) -> Result<(String, bool), Failure> {
    let (arguments, plan) = (setup.arguments, &*setup.plan);
    let mut run = setup
        .launch(arguments.seed)
        .map_err(|problem| setup.file.reject(problem))?;
    #[cfg(unix)]
    if let Some(folder) = &arguments.run_externals {
        run.use_programs(Box::new(real_programs(
            folder,
            plan,
            &arguments.mission.path,
        )?));
    }
    let (weather, mut timeline) = (run.assumptions(), Timeline::new(plan.mission()));
    let mut recording = files.wants_pictures().then(|| Recording::new(plan));
    let summary = follow(run, plan, files, &mut timeline, recording.as_mut())?;
    let line = setup.summary_line(&summary);
    each.map_or(Ok(()), |each| each.put(&line))?;
    if let Some(recording) = &recording {
        setup.report(recording, &summary, &weather, |report| files.draw(report))?;
    }
    let text = if arguments.json {
        line
    } else {
        let title = setup.title(&arguments.mission.path.display().to_string());
        let (events, totals) = (timeline.events(), timeline.totals(&summary));
        format!(
            "{title}, seed {}\nAt the start: {weather}\n\n{events}\n{totals}",
            summary.seed
        )
    };
    Ok((text, summary.is_ok()))
}

/// Runs to the end, and hands each tick to all that want it.
fn follow(
    mut run: DryRun,
    plan: &Plan,
    files: &mut Files,
    timeline: &mut Timeline<'_>,
    mut recording: Option<&mut Recording>,
) -> Result<Summary, Failure> {
    let profile = plan.profile();
    let outputs = profile.outputs.unwrap_or(profile.actuators);
    let tails = (0..profile.docked_boats()).map(|boat| format!("tail{boat}"));
    let columns: Vec<_> = outputs
        .iter()
        .map(|&name| name.to_owned())
        .chain(tails)
        .collect();
    let (mut track, mut events) = (files.track(plan, &columns)?, Vec::new());
    loop {
        let summary = run.step(&mut |time, event| events.push((time, event)));
        for (time, event) in events.drain(..) {
            timeline.record(time, event);
            if let Some(trace) = &mut files.trace {
                trace.put(&format!("{}\n", trace_json(time, event, plan.mission())))?;
            }
            if let Some(recording) = &mut recording {
                recording.note(time, event, plan);
            }
        }
        if let Some(recording) = &mut recording {
            recording.watch(&run, 0.0);
        }
        if let Some(track) = &mut track {
            let sample = run.sample();
            let actuators = sample.truth.actuators.0.into_iter().take(outputs.len());
            track.write(
                sample.into(),
                actuators.chain(run.further_outputs().iter().copied()),
            )?;
        }
        if let Some(summary) = summary {
            return track.map_or(Ok(()), |it| it.commit()).map(|()| summary);
        }
    }
}

#[cfg(unix)]
fn real_programs(
    folder: &Path,
    plan: &Plan,
    mission: &Path,
) -> Result<missionc_externals::Rehearsal, Failure> {
    std::fs::read_dir(folder).map_err(|error| Failure::cannot("read", folder, error))?;
    let directory = missionc_externals::ProgramDirectory::new(folder);
    directory
        .check(plan)
        .map_err(|error| Failure::rejected(mission, error))?;
    missionc_externals::Rehearsal::new(directory)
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
