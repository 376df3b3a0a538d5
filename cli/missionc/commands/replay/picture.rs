//! The report of a boat's log, with a dry run of the same mission beside it.

use std::path::Path;
use std::sync::Arc;

use missionc_compiler::compile;
use missionc_input::toml::Document;
use missionc_logbook::Entry;
use missionc_report::words::{clock, counted, distance, energy};
use missionc_report::{Figure, Recording, Report};
use missionc_runtime::{Cause, Event, Plan};
use missionc_sim::{DryRun, Options, Scenario, Summary, Trouble, seconds};
use missionc_vm::Mission;

use super::voyage::Voyage;
use super::{Run, read};
use crate::arguments::Replay;
use crate::failure::Failure;
use crate::files::Files;
use crate::load::{self, ScenarioFile};
use crate::pictures::{self, Text, figure, file_name};

/// How many times as long as a boat that finished the dry run may take.
const PATIENCE: f64 = 3.0;

/// Reads the log a second time, now that it is known which run to draw.
pub(super) fn draw(
    arguments: &Replay,
    (place, run): (usize, &Run),
    scenario: &ScenarioFile<'_>,
    files: &mut Files,
) -> Result<(), Failure> {
    let (plan, source) = match &arguments.mission {
        Some(path) => with_source(path, run)?,
        None => (run.plan.clone(), None),
    };
    let (mut voyage, mut track) = (Voyage::new(plan.clone()), files.track(&plan, &[])?);
    let (mut runs_begun, mut written) = (0, Ok(()));
    let take = |entry: Entry<'_>| match entry {
        Entry::Run(..) => runs_begun += 1,
        _ if runs_begun != place + 1 => {}
        Entry::Tick(tick, readings, _, executive) => {
            let point = voyage.tick(seconds(tick), readings, executive);
            if let (Some(point), Some(track), Ok(())) = (point, &mut track, &written) {
                written = track.write(point, std::iter::empty());
            }
        }
        Entry::Event(tick, event) => voyage.event(seconds(tick), event),
        Entry::Note(tick, text) => voyage.recording.remark(seconds(tick), text, false),
        Entry::Restart => {}
    };
    read(&arguments.path, take, || Ok(()))?;
    written?;
    track.map_or(Ok(()), |it| it.commit())?;
    if !files.wants_pictures() {
        return Ok(());
    }
    let dry = DryRunBeside::new(
        &voyage,
        arguments.scenario.as_ref().map(|_| &scenario.scenario),
    );
    let mut assumptions = vec!["the track is what the boat's own sensors gave".to_owned()];
    match &dry {
        Some(dry) => {
            assumptions.push(format!(
                "the dry run starts where the boat did, in {}",
                dry.weather
            ));
            assumptions.extend(pictures::assumptions(&plan, &scenario.scenario, true));
        }
        None => assumptions
            .push("there is no dry run, as the log does not have the mission's start".to_owned()),
    }
    let (is_ok, verdict) = verdict(&voyage);
    files.draw(&Report {
        title: format!(
            "{}: run {} of the {}",
            file_name(&arguments.path),
            run.number,
            plan.profile().name
        ),
        is_ok,
        verdict,
        figures: figures(&voyage, dry.as_ref().map(|it| &it.summary)),
        assumptions,
        plan: &plan,
        source: Text::new(source, &plan).source(),
        run: (&voyage.recording, "The boat".to_owned()),
        beside: dry.as_ref().map(|it| &it.recording),
        sweep: None,
    })
}

/// The run's plan with the source's names and lines, which a stripped image does not have.
fn with_source(path: &Path, run: &Run) -> Result<(Arc<Plan>, Option<String>), Failure> {
    let (text, vehicle) = (
        load::text(path, load::LARGEST_MISSION)?,
        Some(run.plan.vehicle()),
    );
    let bare = |mission: &Mission| Mission {
        symbols: None,
        ..mission.clone()
    };
    let mission = compile(&text, vehicle)
        .mission
        .filter(|it| bare(it) == bare(run.plan.mission()));
    let plan = mission.and_then(|it| Plan::load(&it.to_image(), vehicle).ok());
    let other = || {
        Failure::rejected(
            path,
            format_args!("this is not the mission of run {}", run.number),
        )
    };
    Ok((Arc::new(plan.ok_or_else(other)?), Some(text)))
}

struct DryRunBeside {
    recording: Recording,
    summary: Summary,
    weather: String,
}

impl DryRunBeside {
    fn new(voyage: &Voyage, given: Option<&Scenario>) -> Option<Self> {
        let (start, battery) = voyage.start?;
        let (lat, lon, altitude) = (start.position.lat, start.position.lon, start.altitude);
        let heading = start.heading.degrees();
        let battery = if battery.is_nan() {
            100.0
        } else {
            battery.clamp(0.0, 100.0)
        };
        let mut text = format!(
            "start = {{ lat = {lat}, lon = {lon}, altitude = {altitude}, heading = {heading}, battery = '{battery}%' }}\n"
        );
        if let Some((speed, from)) = voyage.mean_wind() {
            text += &format!(
                "wind = {{ speed = {}, from = {} }}",
                speed.min(60.0),
                from.degrees()
            );
        }
        let logged = Scenario::read(&Document::new(&text)).ok()?;
        let scenario = Scenario {
            start: logged.start.clone(),
            ..given.cloned().unwrap_or(logged)
        };
        let has_finished = matches!(voyage.ending, Some((Event::Finish, _)));
        let duration = Some(voyage.time * if has_finished { PATIENCE } else { 1.0 });
        let run = DryRun::new(
            voyage.plan.clone(),
            &scenario,
            Options {
                duration,
                ..Options::default()
            },
        )
        .ok()?;
        let (weather, mut recording) = (run.assumptions(), Recording::new(&voyage.plan));
        let summary = recording.run_through(run, &voyage.plan, start.time);
        Some(Self {
            recording,
            summary,
            weather,
        })
    }
}

fn verdict(voyage: &Voyage) -> (bool, String) {
    let (is_ok, outcome) = match voyage.ending.map(|it| it.0) {
        Some(Event::Finish) => (true, "the mission finished"),
        Some(Event::Stop) => (true, "the operator stopped the mission"),
        Some(Event::Failsafe(Cause::Fault)) => (false, Trouble::Fault.meaning()),
        Some(_) => (false, Trouble::Battery.meaning()),
        None => (true, "the mission had not ended when the log did"),
    };
    match voyage.least_margin {
        ..0.0 => (false, format!("{outcome}; {}", Trouble::Breach.meaning())),
        _ => (is_ok, outcome.to_owned()),
    }
}

fn figures(voyage: &Voyage, dry: Option<&Summary>) -> Vec<Figure> {
    let beside = |text: Option<String>| text.map_or(String::new(), |it| format!("dry run: {it}"));
    let battery = Some(voyage.battery)
        .filter(|it| it.is_finite())
        .map(|it| format!("; battery ends at {it:.0} %"));
    let time = beside(dry.map(|it| clock(it.time))) + "; " + &counted(voyage.arrivals, "arrival");
    let joules = beside(dry.map(|it| energy(it.energy))) + &battery.unwrap_or_default();
    vec![
        figure("Time", clock(voyage.time), time.trim_start_matches("; ")),
        figure(
            "Distance",
            distance(voyage.distance),
            beside(dry.map(|it| distance(it.distance))),
        ),
        figure(
            "Energy",
            voyage.joules.map_or("not logged".to_owned(), energy),
            joules.trim_start_matches("; "),
        ),
        pictures::margin(Some(voyage.least_margin).filter(|it| it.is_finite())),
    ]
}
