//! The report of a boat's log, with a dry run of the same mission beside it.

use std::io::BufRead;
use std::sync::Arc;

use missionc_compiler::compile;
use missionc_convert::{ReadingsCsv, Track};
use missionc_input::toml::Document;
use missionc_logbook::{Entry, LoggedRun};
use missionc_report::words::{clock, counted, distance, energy};
use missionc_report::{Figure, Recording, Report};
use missionc_runtime::Plan;
use missionc_sim::{DryRun, Options, Outcome, Scenario, Summary, seconds};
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
        runs_begun += usize::from(matches!(entry, Entry::Run(_)));
        if runs_begun != place + 1 {
            return Ok(());
        }
        if let (Some(point), Some(file)) = (track.add(entry), &mut file) {
            file.write(point, std::iter::empty())?;
        }
        match entry {
            Entry::Begin(_, logged, _) => {
                places = columns().map(|it| logged.column(&it.name)).collect()
            }
            Entry::Tick(tick) => {
                if let Some(sheet) = &mut sheet {
                    let values: Vec<_> = tick.values().collect();
                    sheet.write(
                        seconds(tick.tick),
                        places.iter().map(|&place| values[place?]),
                    )?;
                }
            }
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
    let mut assumptions = vec![
        "the track is what the boat's own sensors gave, and is broken where they gave nothing"
            .to_owned(),
    ];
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
    let ((grade, verdict), account) = (
        track.judge.verdict(track.least_margin < 0.0),
        track.judge.account(),
    );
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
        grade,
        omissions: &account.omissions,
        verdict,
        figures: figures(track, account.coverage, dry.as_ref().map(|it| &it.summary)),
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
        let has_finished = track.judge.has_finished();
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

fn figures(track: &BoatTrack, coverage: Option<f64>, dry: Option<&Summary>) -> Vec<Figure> {
    let (judge, remark) = (&track.judge, |parts: [Option<String>; 2]| {
        parts.into_iter().flatten().collect::<Vec<_>>().join("; ")
    });
    // The totals of a dry run that was cut off predict nothing.
    let whole = dry.filter(|it| it.outcome != Outcome::TimeLimit);
    let beside = |words: fn(&Summary) -> String| whole.map(|it| format!("dry run: {}", words(it)));
    let dry_time = dry.map(|it| match it.outcome {
        Outcome::Finished => format!("dry run: {}", clock(it.time)),
        Outcome::TimeLimit => "the dry run was cut off unfinished".to_owned(),
        outcome => format!("dry run: {}, {}", clock(it.time), outcome.name()),
    });
    let at_least = |is_short: bool, value: String| {
        if is_short {
            format!("at least {value}")
        } else {
            value
        }
    };
    let has_hole = judge.restarts > 0 || judge.has_gap || judge.blind >= 1.0;
    let battery = Some(track.battery)
        .filter(|it| it.is_finite())
        .map(|it| format!("battery ends at {it:.0} %"));
    let mut margin = pictures::margin(Some(track.least_margin).filter(|it| it.is_finite()));
    if has_hole && track.least_margin.is_finite() {
        margin.remark += ", where the track is known";
    }
    let usual = [
        figure(
            "Time",
            at_least(judge.restarts > 0, clock(track.time)),
            remark([dry_time, Some(counted(track.arrivals, "arrival"))]),
        ),
        figure(
            "Distance",
            at_least(has_hole, distance(track.distance)),
            beside(|it| distance(it.distance)).unwrap_or_default(),
        ),
        figure(
            "Energy",
            track.joules.map_or("not logged".to_owned(), |it| {
                at_least(judge.restarts > 0 || judge.has_gap, energy(it))
            }),
            remark([beside(|it| energy(it.energy)), battery]),
        ),
        margin,
    ];
    let unknown = || {
        judge
            .has_scanned()
            .then(|| figure("Coverage", "not known".to_owned(), ""))
    };
    usual
        .into_iter()
        .chain(coverage.map(pictures::covered).or_else(unknown))
        .collect()
}
