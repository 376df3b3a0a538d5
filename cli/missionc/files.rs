//! The files that a dry run or a replay writes. All are opened first, so that a wrong path costs no wait.

use std::path::{Path, PathBuf};

use missionc_convert::{Track, TrackFormat};
use missionc_report::Report;
use missionc_runtime::Plan;

use crate::arguments::RunOutputs;
use crate::failure::{Failure, remark};
use crate::output::{self, Output};

pub struct Files {
    /// What the command reads or writes, none of which another output may replace.
    used: Vec<PathBuf>,
    pub trace: Option<Output>,
    track: Option<(Output, TrackFormat)>,
    report: Option<(Output, PathBuf)>,
    chart: Option<Output>,
}

impl Files {
    pub fn create<'a>(
        wanted: &RunOutputs,
        inputs: impl Iterator<Item = &'a Path>,
    ) -> Result<Self, Failure> {
        let used = inputs.map(Path::to_owned).collect();
        let mut files = Self {
            used,
            trace: None,
            track: None,
            report: None,
            chart: None,
        };
        files.trace = files.open(wanted.trace.as_deref(), &[])?;
        let track = files.open(wanted.track.as_deref(), &TrackFormat::NAMED.map(|it| it.0))?;
        let extension = wanted
            .track
            .as_deref()
            .and_then(Path::extension)
            .unwrap_or_default();
        let format = TrackFormat::NAMED
            .into_iter()
            .find(|it| extension.eq_ignore_ascii_case(it.0));
        files.track = track.zip(Some(format.map_or(TrackFormat::Csv, |it| it.1)));
        files.report = files
            .open(wanted.report.as_deref(), &["html", "htm"])?
            .zip(wanted.report.clone());
        files.chart = files.open(wanted.chart.as_deref(), &["svg"])?;
        Ok(files)
    }

    /// With no `extensions`, any will do.
    pub fn open(
        &mut self,
        path: Option<&Path>,
        extensions: &[&str],
    ) -> Result<Option<Output>, Failure> {
        let Some(path) = path else { return Ok(None) };
        if !extensions.is_empty() {
            output::require_extension(path, extensions)?;
        }
        let output = Output::create(
            path,
            &self.used.iter().map(PathBuf::as_path).collect::<Vec<_>>(),
        )?;
        self.used.push(path.to_owned());
        Ok(Some(output))
    }

    /// Begins the track, if one is wanted and has not been begun.
    pub fn track(&mut self, plan: &Plan, columns: &[String]) -> Result<Option<TrackFile>, Failure> {
        let begin = |(output, format): (Output, _)| {
            let failure = Box::new(output.failure());
            let track = Track::new(output, format, plan, columns).map_err(&failure)?;
            Ok(TrackFile { track, failure })
        };
        self.track.take().map(begin).transpose()
    }

    pub fn wants_pictures(&self) -> bool {
        self.report.is_some() || self.chart.is_some()
    }

    pub fn draw(&mut self, report: &Report<'_>) -> Result<(), Failure> {
        if let Some(mut chart) = self.chart.take() {
            chart.put(&report.svg())?;
            chart.commit()?;
        }
        if let Some((mut page, path)) = self.report.take() {
            page.put(&report.html())?;
            page.commit()?;
            remark(format_args!(
                "wrote {}; open it in a browser",
                path.display()
            ));
        }
        Ok(())
    }

    pub fn commit(self) -> Result<(), Failure> {
        self.trace.map_or(Ok(()), Output::commit)
    }
}

pub struct TrackFile {
    track: Track<Output>,
    failure: Box<dyn Fn(std::io::Error) -> Failure>,
}

impl TrackFile {
    pub fn write(
        &mut self,
        point: missionc_convert::TrackPoint,
        further: impl Iterator<Item = f64>,
    ) -> Result<(), Failure> {
        self.track.write(point, further).map_err(&self.failure)
    }

    pub fn commit(self) -> Result<(), Failure> {
        self.track.finish().map_err(self.failure)?.commit()
    }
}
