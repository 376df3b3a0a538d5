//! `missionc sim`.

use std::path::Path;
use std::sync::Arc;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use missionc_compiler::{Severity, compile};
use missionc_config::BoatFile;
use missionc_input::typography::printable;
use missionc_runs::{DryRunSetup, RunError};
use missionc_runtime::{HostedPrograms, Plan};
use missionc_sim::Options;
use missionc_vehicles::ControlLevel;

use crate::arguments::{Level, Sim};
use crate::failure::{Failure, remark};
use crate::files::Files;
use crate::load::{self, ScenarioFile};
use crate::output::shell_word;
use crate::overrides;

pub fn sim(arguments: &Sim) -> Result<(), Failure> {
    let (path, chosen) = (
        &arguments.mission.path,
        arguments.mission.vehicle.chosen.as_deref(),
    );
    let boat = arguments.boat.as_deref().map(BoatFile::read).transpose()?;
    let vehicle =
        load::vehicle(chosen).map(|chosen| chosen.or(boat.as_ref().map(|it| it.vehicle.clone())));
    // Both files are read before either's failure, so that one run shows every mistake.
    let mission = vehicle
        .and_then(|vehicle| load::plan_and_source(path, vehicle.as_ref(), Severity::Warning));
    let file = ScenarioFile::read(arguments.scenario.as_deref());
    let ((mut plan, source), file) = (mission?, file?);
    if let Some(source) = source.as_deref().filter(|_| boat.is_some()) {
        warn_if_for_another_vehicle(source, &plan);
    }
    for assignment in &arguments.set {
        overrides::apply(&mut plan, assignment)?;
    }
    let options = Options {
        seed: arguments.seed,
        duration: arguments.duration,
        linger: arguments.linger.unwrap_or_default(),
        level: level(arguments.level, boat.as_ref(), &plan)?,
        recovery: boat.map(|it| it.recovery).unwrap_or_default(),
    };
    let setup = DryRunSetup {
        path: path.clone(),
        plan: Arc::new(plan),
        source,
        scenario: file.scenario.clone(),
        options,
        overrides: arguments.set.clone(),
    };
    setup
        .warnings()
        .for_each(|warning| remark(format_args!("warning: {}", printable(&warning))));

    let profile = chosen.map(Path::new).filter(|it| it.is_file());
    let inputs = file
        .paths()
        .chain([path.as_path()])
        .chain(profile)
        .chain(arguments.boat.as_deref());
    let mut files = Files::create(&arguments.outputs, arguments.each.as_deref(), inputs)?;
    let findings = match arguments.runs {
        None => setup.run(real_programs(arguments, &setup.plan)?, files.outputs()),
        Some(runs) => {
            let (bar, jobs) = (
                progress_bar(runs),
                arguments.jobs.unwrap_or_default().into(),
            );
            setup.sweep(
                runs,
                jobs,
                &command_line(arguments),
                &|| bar.inc(1),
                files.outputs(),
            )
        }
    };
    let findings = findings.map_err(|error| match error {
        RunError::Scenario(problem) => file.reject(problem),
        error => Failure::usage(error),
    })?;
    files.finish(&findings, arguments.json)?;
    let has_passed = findings.is_ok && (findings.is_complete || !arguments.require_complete);
    has_passed.then_some(()).ok_or(Failure::NOT_OK)
}

/// The dry run would pass, and the boat would then refuse the upload.
fn warn_if_for_another_vehicle(source: &str, plan: &Plan) {
    let name = plan.profile().name;
    if compile(source, None)
        .mission
        .is_none_or(|it| it.vehicle != plan.profile().number)
    {
        remark(format_args!(
            "warning: the boat is a {name}, and the mission does not say so; write `vehicle({name});` in it before you upload it"
        ));
    }
}

/// `--level` comes before the boat's own. Only the boat's file can say that its autopilot has no throttle.
fn level(
    asked: Option<Level>,
    boat: Option<&BoatFile>,
    plan: &Plan,
) -> Result<ControlLevel, Failure> {
    let level = match (asked, boat) {
        (Some(Level::Steering), Some(boat)) => boat.steering_level(),
        (Some(Level::Steering), None) => ControlLevel::HeadingAndSpeed,
        (None, Some(boat)) => boat.level(),
        (Some(Level::Actuators) | None, _) => ControlLevel::Actuators,
    };
    let name = plan.profile().name;
    let unsuited = || {
        Failure::REJECTED.saying(format_args!("the {name} leaves the surface, and `steering` level carries no height; use `--level actuators`"))
    };
    level
        .suits(plan.profile())
        .then_some(level)
        .ok_or_else(unsuited)
}

/// The command that makes one of a sweep's runs, but for its seed.
fn command_line(arguments: &Sim) -> String {
    let shown =
        |path: &Option<std::path::PathBuf>| path.as_ref().map(|it| it.display().to_string());
    let options = [
        ("vehicle", arguments.mission.vehicle.chosen.clone()),
        ("boat", shown(&arguments.boat)),
        (
            "level",
            arguments.level.map(|it| format!("{it:?}").to_lowercase()),
        ),
        ("scenario", shown(&arguments.scenario)),
        ("for", arguments.duration.map(|it| it.to_string())),
        ("linger", arguments.linger.map(|it| it.to_string())),
    ];
    let overrides = arguments.set.iter().map(|it| ("set", Some(it.clone())));
    let options = options
        .into_iter()
        .chain(overrides)
        .filter_map(|(name, value)| Some(format!(" --{name} {}", shell_word(value?))));
    format!(
        "missionc sim {}{}",
        shell_word(&arguments.mission.path),
        options.collect::<String>()
    )
}

fn progress_bar(runs: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30} {pos} of {len} runs, {eta} to go");
    ProgressBar::new(runs)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear)
}

#[cfg(unix)]
fn real_programs(arguments: &Sim, plan: &Plan) -> Result<Option<Box<dyn HostedPrograms>>, Failure> {
    let Some(folder) = &arguments.run_externals else {
        return Ok(None);
    };
    std::fs::read_dir(folder).map_err(|error| Failure::cannot("read", folder, error))?;
    let directory = missionc_externals::ProgramDirectory::new(folder);
    directory
        .check(plan)
        .map_err(|error| Failure::rejected(&arguments.mission.path, error))?;
    let programs = missionc_externals::DryRunPrograms::new(directory)
        .map_err(|error| Failure::cannot("run programs from", folder, error))?;
    Ok(Some(Box::new(programs)))
}

#[cfg(not(unix))]
fn real_programs(_: &Sim, _: &Plan) -> Result<Option<Box<dyn HostedPrograms>>, Failure> {
    Ok(None)
}
