//! One dry run.

use std::path::PathBuf;
use std::sync::Arc;

use missionc_channels::Channel;
use missionc_convert::{ReadingsCsv, Track, summary_json, trace_json};
use missionc_geometry::Position;
use missionc_input::nearest;
use missionc_input::toml::Problem;
use missionc_input::typography::printable;
use missionc_report::{Grade, Recording, Report};
use missionc_runtime::{HostedPrograms, Plan};
use missionc_sim::{DryRun, Options, Scenario, Summary};
use missionc_vehicles::ControlLevel;
use serde_json::Value;

use crate::pictures::{self, Text, file_name};
use crate::timeline::Timeline;
use crate::{Findings, Outputs, Pictures, RunError};

/// All that makes a dry run.
pub struct DryRunSetup {
    /// The mission's file, for titles.
    pub path: PathBuf,
    /// The mission on its vehicle.
    pub plan: Arc<Plan>,
    /// Its text, unless it came as an image.
    pub source: Option<String>,
    /// The world that it runs in.
    pub scenario: Scenario,
    /// The seed is that of the one run, or of a sweep's first.
    pub options: Options,
    /// The starting values that have been overridden in the plan, as `NAME=VALUE`.
    pub overrides: Vec<String>,
}

impl DryRunSetup {
    /// Makes one run. Without `programs`, external programs are the scenario's stand-ins.
    ///
    /// # Errors
    /// When the scenario does not suit the mission, or an output cannot be written.
    pub fn run(
        &self,
        programs: Option<Box<dyn HostedPrograms>>,
        mut outputs: Outputs<'_>,
    ) -> Result<Findings, RunError> {
        let (mut run, has_stand_ins) = (self.launch(self.options.seed)?, programs.is_none());
        if let Some(programs) = programs {
            run.use_programs(programs);
        }
        let (weather, mut timeline) = (run.assumptions(), Timeline::new(self.plan.mission()));
        let mut recording = outputs.wants_pictures.then(|| Recording::new(&self.plan));
        let summary = self.follow(run, &mut outputs, &mut timeline, recording.as_mut())?;
        let json = self.summary_json(&summary);
        outputs
            .each
            .map_or(Ok(()), |each| writeln!(each, "{json}"))?;
        let title = self.title(&self.path.display().to_string());
        let (events, totals) = (timeline.events(), timeline.totals(&summary));
        Ok(Findings {
            text: format!(
                "{title}, seed {}\nAt the start: {weather}\n\n{events}\n{totals}",
                summary.seed
            ),
            json,
            is_ok: summary.is_ok(),
            is_complete: summary.account.is_complete,
            pictures: recording.map(|it| self.draw(&it, &summary, &weather, has_stand_ins)),
        })
    }

    /// Makes one run for a map, and gives its report and its track.
    ///
    /// # Errors
    /// When the scenario does not suit the mission.
    pub fn preview(&self) -> Result<(Pictures, Vec<Position>), RunError> {
        let run = self.launch(self.options.seed)?;
        let (weather, frame, mut recording) = (
            run.assumptions(),
            run.frame().clone(),
            Recording::new(&self.plan),
        );
        let summary = recording.run_through(run, &self.plan, 0.0);
        let trail = recording
            .trail()
            .into_iter()
            .map(|point| frame.position(point));
        Ok((
            self.draw(&recording, &summary, &weather, true),
            trail.collect(),
        ))
    }

    /// Stand-ins whose names look misspelt. A scenario may serve several missions, so only a near miss is worth a word.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let commands = self.plan.commands();
        let unused = self
            .scenario
            .stand_ins
            .iter()
            .filter(|stand_in| !commands.iter().any(|words| stand_in.answers_to(words)));
        unused.filter_map(|stand_in| {
            let programs = commands
                .iter()
                .filter_map(|words| words.first().map(String::as_str));
            let meant = nearest(&stand_in.program, programs)?;
            Some(format!(
                "the mission never runs `{}`; did the scenario mean `{meant}`?",
                stand_in.program
            ))
        })
    }

    /// Runs to the end, and hands each tick to all that want it.
    fn follow(
        &self,
        mut run: DryRun,
        outputs: &mut Outputs<'_>,
        timeline: &mut Timeline<'_>,
        mut recording: Option<&mut Recording>,
    ) -> std::io::Result<Summary> {
        let (plan, profile) = (&*self.plan, self.plan.profile());
        let named = profile.outputs.unwrap_or(profile.actuators);
        let tails = (0..profile.docked_boats()).map(|boat| format!("tail{boat}"));
        let columns: Vec<_> = named
            .iter()
            .map(|&name| name.to_owned())
            .chain(tails)
            .collect();
        let mut track = outputs
            .track
            .take()
            .map(|(out, format)| Track::new(out, format, plan, &columns))
            .transpose()?;
        let channels = || Channel::all().filter(|channel| channel.is_reading());
        let headings = channels().map(|channel| (channel.name(), channel.info().unit));
        let mut sheet = outputs
            .readings
            .take()
            .map(|out| ReadingsCsv::new(out, headings))
            .transpose()?;
        let (mut events, mut values) = (Vec::new(), sheet.is_some().then(Default::default));
        loop {
            let summary =
                run.step_and_read(&mut |time, event| events.push((time, event)), |readings| {
                    values
                        .iter_mut()
                        .for_each(|values| *values = readings.values());
                });
            for (time, event) in events.drain(..) {
                timeline.record(time, event);
                if let Some(trace) = &mut outputs.trace
                    && let Some(line) = trace_json(time, event, plan.mission())
                {
                    writeln!(trace, "{line}")?;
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
                let actuators = sample.truth.actuators.0.into_iter().take(named.len());
                track.write(
                    sample.into(),
                    actuators.chain(run.further_outputs().iter().copied()),
                )?;
            }
            if let (Some(sheet), Some(values)) = (&mut sheet, &values) {
                sheet.write(
                    run.sample().time,
                    channels().map(|channel| values.get(channel)),
                )?;
            }
            if let Some(summary) = summary {
                track.map(Track::finish).transpose()?;
                return sheet.map_or(Ok(()), ReadingsCsv::finish).map(|()| summary);
            }
        }
    }

    pub(crate) fn launch(&self, seed: u64) -> Result<DryRun, Problem> {
        DryRun::new(
            self.plan.clone(),
            &self.scenario,
            Options {
                seed,
                ..self.options
            },
        )
    }

    pub(crate) fn summary_json(&self, summary: &Summary) -> Value {
        summary_json(summary, self.plan.mission(), &self.scenario.ranges)
    }

    pub(crate) fn title(&self, name: &str) -> String {
        let level = match self.options.level {
            ControlLevel::Actuators => "",
            ControlLevel::HeadingAndSpeed => " at steering level",
            ControlLevel::Heading => " at steering level over NMEA",
        };
        printable(&format!(
            "{name} on the simulated {}{level}",
            self.plan.profile().name
        ))
    }

    fn draw(
        &self,
        recording: &Recording,
        summary: &Summary,
        weather: &str,
        has_stand_ins: bool,
    ) -> Pictures {
        let mut assumptions = self.assumptions(format!("at the start: {weather}"), has_stand_ins);
        let outlasted = "the run outlasts the weather file, and keeps its last row";
        assumptions.extend(summary.has_outlasted_weather.then(|| outlasted.to_owned()));
        Pictures::of(&Report {
            title: format!(
                "{}, seed {}",
                self.title(&file_name(&self.path)),
                summary.seed
            ),
            grade: Grade::of(summary.is_ok(), summary.account.is_complete),
            omissions: &summary.account.omissions,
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

    pub(crate) fn assumptions(&self, weather: String, has_stand_ins: bool) -> Vec<String> {
        let overrides = (!self.overrides.is_empty())
            .then(|| format!("it is run with {}", self.overrides.join(", ")));
        let rest = pictures::assumptions(
            &self.plan,
            &self.scenario,
            self.options.level,
            has_stand_ins,
        );
        std::iter::once(weather)
            .chain(overrides)
            .chain(rest)
            .collect()
    }
}
