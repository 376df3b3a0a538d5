//! The report of a boat's log, with a dry run of the same mission beside it.

use std::io::BufRead;
use std::sync::Arc;

use missionc_compiler::compile;
use missionc_convert::{ReadingsCsv, Track};
use missionc_input::toml::Document;
use missionc_logbook::{Entry, LoggedRun};
use missionc_report::words::{clock, counted, distance, energy};
use missionc_report::{Figure, Recording, Report};
use missionc_runtime::{Cause, Event, Plan};
use missionc_sim::{DryRun, Options, Scenario, Summary, Trouble, seconds};
use missionc_vm::Mission;

use super::boat_track::BoatTrack;
use super::story::RunStory;
use super::{LogSetup, read};
use crate::pictures::{self, Text, figure, file_name};
use crate::{Outputs, Pictures, RunError};

/// How many times as long as a boat that finished the dry run may take.
const PATIENCE: f64 = 3.0;

/// Reads the log a second time, now that it is known which run to write out and draw.
pub(super) fn write_run(
    setup: &LogSetup,
    log: &mut impl BufRead,
    (place, run): (usize, &RunStory),
    outputs: Outputs<'_>,
) -> Result<Option<Pictures>, RunError> {
    let logged = &run.logged;
    let plan = setup
        .source
        .as_deref()
        .map_or(Ok(logged.plan.clone()), |text| with_source(text, logged))?;
    let mut file = outputs
        .track
        .map(|(out, format)| Track::new(out, format, &plan, &[]))
        .transpose()?;
    let columns = || run.columns.iter().map(|it| &it.column);
    let headings = columns().map(|it| (it.name.as_str(), it.unit.as_str()));
    let mut sheet = outputs
        .readings
        .map(|out| ReadingsCsv::new(out, headings))
        .transpose()?;
    let (mut track, mut runs_begun, mut places) = (BoatTrack::new(plan.clone()), 0, Vec::new());
    read(log, |entry| {
        match entry {
            Entry::Run(_) => runs_begun += 1,
            _ if runs_begun != place + 1 => {}
            Entry::Begin(_, logged, _) => {
                places = columns().map(|it| logged.column(&it.name)).collect()
            }
            Entry::Tick(tick) => {
                if let (Some(point), Some(file)) = (track.tick(tick), &mut file) {
                    file.write(point, std::iter::empty())?;
                }
                if let Some(sheet) = &mut sheet {
                    let values: Vec<_> = tick.values().collect();
                    sheet.write(
                        seconds(tick.tick),
                        places.iter().map(|&place| values[place?]),
                    )?;
                }
            }
            Entry::Event(tick, event) => track.event(seconds(tick), event),
            Entry::Note(tick, text) => track.recording.remark(seconds(tick), text, false),
            _ => {}
        }
        Ok(())
    })?;
    file.map(Track::finish).transpose()?;
    sheet.map(ReadingsCsv::finish).transpose()?;
    Ok(outputs.wants_pictures.then(|| draw(setup, logged, &track)))
}

fn draw(setup: &LogSetup, logged: &LoggedRun, track: &BoatTrack) -> Pictures {
    let plan = &*track.plan;
    let dry = DryRunBeside::new(track, logged, setup.scenario.as_ref());
    let mut assumptions = vec!["the track is what the boat's own sensors gave".to_owned()];
    match &dry {
        Some(dry) => {
            assumptions.push(format!(
                "the dry run starts where the boat did, in {}",
                dry.weather
            ));
            assumptions.extend(pictures::assumptions(
                plan,
                &setup.scenario.clone().unwrap_or_default(),
                logged.level,
                true,
            ));
        }
        None if logged.plan_error.is_some() => {
            assumptions.push("there is no dry run, as this build cannot run the mission".to_owned())
        }
        None => assumptions
            .push("there is no dry run, as the log does not have the mission's start".to_owned()),
    }
    assumptions.extend(
        logged
            .build
            .as_ref()
            .map(|build| format!("the log was written by missiond {build}")),
    );
    let (is_ok, verdict) = verdict(track);
    let vehicle = if logged.plan_error.is_some() {
        "boat"
    } else {
        plan.profile().name
    };
    Pictures::of(&Report {
        title: format!(
            "{}: run {} of the {vehicle}",
            file_name(&setup.path),
            logged.number
        ),
        is_ok,
        verdict,
        figures: figures(track, dry.as_ref().map(|it| &it.summary)),
        assumptions,
        plan,
        source: Text::new(setup.source.clone(), plan).source(),
        run: (&track.recording, "The boat".to_owned()),
        beside: dry.as_ref().map(|it| &it.recording),
        sweep: None,
    })
}

/// The run's plan with the source's names and lines, which a stripped image does not have.
fn with_source(text: &str, run: &LoggedRun) -> Result<Arc<Plan>, RunError> {
    let vehicle = Some(run.plan.vehicle());
    let bare = |mission: &Mission| Mission {
        symbols: None,
        ..mission.clone()
    };
    let mission = compile(text, vehicle)
        .mission
        .filter(|it| bare(it) == bare(run.plan.mission()));
    let plan = mission.and_then(|it| Plan::load(&it.to_image(), vehicle).ok());
    plan.map(Arc::new).ok_or(RunError::OtherMission(run.number))
}

struct DryRunBeside {
    recording: Recording,
    summary: Summary,
    weather: String,
}

impl DryRunBeside {
    fn new(track: &BoatTrack, run: &LoggedRun, given: Option<&Scenario>) -> Option<Self> {
        let (start, battery) = track.start.filter(|_| run.plan_error.is_none())?;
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
        if let Some((speed, from)) = track.mean_wind() {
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
        let has_finished = matches!(track.ending, Some((Event::Finish, _)));
        let duration = Some(track.time * if has_finished { PATIENCE } else { 1.0 });
        let run = DryRun::new(
            track.plan.clone(),
            &scenario,
            Options {
                duration,
                level: run.level,
                ..Options::default()
            },
        )
        .ok()?;
        let (weather, mut recording) = (run.assumptions(), Recording::new(&track.plan));
        let summary = recording.run_through(run, &track.plan, start.time);
        Some(Self {
            recording,
            summary,
            weather,
        })
    }
}

fn verdict(track: &BoatTrack) -> (bool, String) {
    let (is_ok, outcome) = match track.ending.map(|it| it.0) {
        Some(Event::Finish) => (true, "the mission finished"),
        Some(Event::Stop) => (true, "the operator stopped the mission"),
        Some(event) if event.failsafe() == Some(Cause::Fault) => (false, Trouble::Fault.meaning()),
        Some(_) => (false, Trouble::Battery.meaning()),
        None => (true, "the mission had not ended when the log did"),
    };
    match track.least_margin {
        ..0.0 => (false, format!("{outcome}; {}", Trouble::Breach.meaning())),
        _ => (is_ok, outcome.to_owned()),
    }
}

fn figures(track: &BoatTrack, dry: Option<&Summary>) -> Vec<Figure> {
    let beside = |text: Option<String>| text.map_or(String::new(), |it| format!("dry run: {it}"));
    let battery = Some(track.battery)
        .filter(|it| it.is_finite())
        .map(|it| format!("; battery ends at {it:.0} %"));
    let time = beside(dry.map(|it| clock(it.time))) + "; " + &counted(track.arrivals, "arrival");
    let joules = beside(dry.map(|it| energy(it.energy))) + &battery.unwrap_or_default();
    vec![
        figure("Time", clock(track.time), time.trim_start_matches("; ")),
        figure(
            "Distance",
            distance(track.distance),
            beside(dry.map(|it| distance(it.distance))),
        ),
        figure(
            "Energy",
            track.joules.map_or("not logged".to_owned(), energy),
            joules.trim_start_matches("; "),
        ),
        pictures::margin(Some(track.least_margin).filter(|it| it.is_finite())),
    ]
}
