//! A run, a log or a sweep, for people to look at.
//!
//! Everything is drawn here, so the page prints and reads without its script.
//! The script only moves what is drawn, and is given nothing but numbers.

mod chart;
mod findings;
mod lattice;
mod page;
mod path;
mod playback;
mod plots;
mod recording;
mod side_view;
mod sweep;
pub mod words;

use missionc_geometry::Point;
use missionc_runtime::{Omission, Plan};
use missionc_sim::Sweep;

pub use findings::{Finding, findings};
pub use recording::{Frame, Recording};

/// What the map editor takes of the chart, each with the path that it is served at.
pub const SHARED_ASSETS: [(&str, &str); 2] = [
    (
        "/report/assets/chart.css",
        include_str!("../assets/chart.css"),
    ),
    ("/report/assets/dom.js", include_str!("../assets/dom.js")),
];

/// All that a page shows.
pub struct Report<'a> {
    /// What was run, and on what.
    pub title: String,
    /// How it went, in a word.
    pub grade: Grade,
    /// What it left undone.
    pub omissions: &'a [Omission],
    /// How it went, as a phrase.
    pub verdict: String,
    /// The few that lead the page.
    pub figures: Vec<Figure>,
    /// What they rest on, a sentence each.
    pub assumptions: Vec<String>,
    /// The mission.
    pub plan: &'a Plan,
    /// Its text. Without that the page lists its bytecode.
    pub source: Source<'a>,
    /// The run that is played, and its name in the chart's key.
    pub run: (&'a Recording, String),
    /// A dry run to draw beside it.
    pub beside: Option<&'a Recording>,
    /// The sweep that it is one of.
    pub sweep: Option<Swept<'a>>,
}

/// How a run went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grade {
    /// The vehicle was safe, and all its work is done.
    Complete,
    /// It was safe, and left work undone.
    Incomplete,
    /// Nothing is known to have gone wrong, but too little is known.
    Unknown,
    /// Something went wrong.
    NotOk,
}

impl Grade {
    /// Of a run that is known in full.
    pub fn of(is_ok: bool, is_complete: bool) -> Self {
        match (is_ok, is_complete) {
            (false, _) => Self::NotOk,
            (true, false) => Self::Incomplete,
            (true, true) => Self::Complete,
        }
    }
}

/// A figure, with a remark in small print.
#[expect(missing_docs, reason = "the names say it all")]
pub struct Figure {
    pub name: &'static str,
    pub value: String,
    pub remark: String,
}

/// What stands beside the chart.
#[derive(Clone, Copy)]
pub enum Source<'a> {
    /// The mission as it was written.
    Text(&'a str),
    /// Its bytecode, whose lines are not the source's.
    Listing(&'a str),
}

/// A sweep, with some of its tracks.
pub struct Swept<'a> {
    /// Its figures.
    pub sweep: &'a Sweep,
    /// The command that replays its worst seed.
    pub replay: &'a str,
    /// Each with whether its run was ok.
    pub trails: Vec<(bool, Vec<Point>)>,
}

impl Report<'_> {
    /// The page, which needs no other file.
    pub fn html(&self) -> String {
        page::page(self).into_string()
    }

    /// The seconds that the slider covers.
    fn end(&self) -> f64 {
        self.beside
            .map_or(0.0, Recording::end)
            .max(self.run.0.end())
    }

    /// The chart alone.
    pub fn svg(&self) -> String {
        chart::chart(self).into_string() + "\n"
    }
}
