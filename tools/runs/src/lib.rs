//! Dry runs, sweeps and the analysis of logs, each from its set-up to its words and pages.
//!
//! The command line and the editor both call these. Files come in and go out as readers and writers.

mod dry_run;
mod log;
mod pictures;
mod sweep;
mod timeline;

use std::io::{self, Write};

use missionc_convert::TrackFormat;
use missionc_input::toml::Problem;
use missionc_report::Report;

pub use dry_run::DryRunSetup;
pub use log::{LogHealth, LogSetup};
pub use pictures::file_name;

/// What is to be written besides the summary. Each is written as the run goes.
#[derive(Default)]
pub struct Outputs<'a> {
    /// Every event, one JSON object a line.
    pub trace: Option<&'a mut dyn Write>,
    /// The track.
    pub track: Option<(&'a mut dyn Write, TrackFormat)>,
    /// The sensors' readings, as CSV.
    pub readings: Option<&'a mut dyn Write>,
    /// Each dry run's summary, one JSON object a line.
    pub each: Option<&'a mut dyn Write>,
    /// Whether to draw the report and the chart.
    pub wants_pictures: bool,
}

/// What a dry run, a sweep or a log comes to.
pub struct Findings {
    /// For a person to read.
    pub text: String,
    /// For a program to read.
    pub json: serde_json::Value,
    /// Whether nothing went wrong.
    pub is_ok: bool,
    /// Whether all the work was done.
    pub is_complete: bool,
    /// If they were wanted.
    pub pictures: Option<Pictures>,
}

/// A run that has been drawn.
pub struct Pictures {
    /// The report, which needs no other file.
    pub html: String,
    /// Its chart alone.
    pub svg: String,
}

impl Pictures {
    fn of(report: &Report<'_>) -> Self {
        Self {
            html: report.html(),
            svg: report.svg(),
        }
    }
}

/// Why there are no findings.
#[derive(Debug, thiserror::Error)]
pub enum RunError {
    /// The scenario does not suit the mission.
    #[error("{}", .0.message)]
    Scenario(Problem),
    /// The log cannot be read from its file.
    #[error(transparent)]
    Read(io::Error),
    /// An output cannot be written, or the jobs cannot be started.
    #[error(transparent)]
    Write(#[from] io::Error),
    /// The log does not hold what is asked of it.
    #[error("{0}")]
    Log(String),
    /// The source is not that of the log's run.
    #[error("this is not the mission of run {0}")]
    OtherMission(u64),
}

impl From<Problem> for RunError {
    fn from(problem: Problem) -> Self {
        Self::Scenario(problem)
    }
}
