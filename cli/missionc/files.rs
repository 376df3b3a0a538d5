//! The files that a dry run or a replay writes. All are opened first, so that a wrong path costs no wait.

use std::io::Write;
use std::path::{Path, PathBuf};

use missionc_convert::TrackFormat;
use missionc_runs::{Findings, Outputs};

use crate::arguments::RunOutputs;
use crate::failure::{Failure, remark};
use crate::output::{self, Output};

pub struct Files {
    trace: Option<Output>,
    track: Option<(Output, TrackFormat)>,
    readings: Option<Output>,
    each: Option<Output>,
    report: Option<(Output, PathBuf)>,
    chart: Option<Output>,
}

impl Files {
    /// No output may replace one of the `inputs`, or another output.
    pub fn create<'a>(
        wanted: &'a RunOutputs,
        each: Option<&'a Path>,
        inputs: impl Iterator<Item = &'a Path>,
    ) -> Result<Self, Failure> {
        let mut used: Vec<_> = inputs.collect();
        // With no `extensions`, any will do.
        let mut open = |path: Option<&'a Path>, extensions: &[&str]| {
            let Some(path) = path else { return Ok(None) };
            if !extensions.is_empty() {
                output::require_extension(path, extensions)?;
            }
            let output = Output::create(path, &used)?;
            used.push(path);
            Ok::<_, Failure>(Some(output))
        };
        let extension = wanted
            .track
            .as_deref()
            .and_then(Path::extension)
            .unwrap_or_default();
        let format = TrackFormat::NAMED
            .into_iter()
            .find(|it| extension.eq_ignore_ascii_case(it.0));
        Ok(Self {
            trace: open(wanted.trace.as_deref(), &[])?,
            track: open(wanted.track.as_deref(), &TrackFormat::NAMED.map(|it| it.0))?
                .zip(Some(format.map_or(TrackFormat::Csv, |it| it.1))),
            readings: open(wanted.readings.as_deref(), &["csv"])?,
            report: open(wanted.report.as_deref(), &["html", "htm"])?.zip(wanted.report.clone()),
            chart: open(wanted.chart.as_deref(), &["svg"])?,
            each: open(each, &[])?,
        })
    }

    pub fn outputs(&mut self) -> Outputs<'_> {
        fn writer(output: &mut Output) -> &mut dyn Write {
            output
        }
        Outputs {
            trace: self.trace.as_mut().map(writer),
            track: self
                .track
                .as_mut()
                .map(|(output, format)| (writer(output), *format)),
            readings: self.readings.as_mut().map(writer),
            each: self.each.as_mut().map(writer),
            wants_pictures: self.report.is_some() || self.chart.is_some(),
        }
    }

    /// Puts every file in its place, and prints the findings.
    pub fn finish(self, findings: &Findings, as_json: bool) -> Result<(), Failure> {
        let written = [
            self.trace,
            self.track.map(|it| it.0),
            self.readings,
            self.each,
        ];
        written.into_iter().flatten().try_for_each(Output::commit)?;
        if let (Some(chart), Some(pictures)) = (self.chart, &findings.pictures) {
            chart.commit_with(pictures.svg.as_bytes())?;
        }
        if let (Some((page, path)), Some(pictures)) = (self.report, &findings.pictures) {
            page.commit_with(pictures.html.as_bytes())?;
            remark(format_args!(
                "wrote {}; open it in a browser",
                path.display()
            ));
        }
        match as_json {
            true => output::print(&format!("{}\n", findings.json)),
            false => output::print(&findings.text),
        }
    }
}
