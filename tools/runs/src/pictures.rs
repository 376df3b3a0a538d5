//! The words at the head of a report: its figures, and what they rest on.

use std::path::Path;

use missionc_compiler::listing;
use missionc_report::words::{clock, counted, coverage, distance, energy, span};
use missionc_report::{Figure, Source};
use missionc_runtime::Plan;
use missionc_sim::{Scenario, Summary};
use missionc_vehicles::ControlLevel;
use missionc_vehicles::Source as Provenance;

const MOST_RANGES: usize = 12;

/// A mission's text, or else its bytecode.
pub struct Text(String, bool);

impl Text {
    pub fn new(source: Option<String>, plan: &Plan) -> Self {
        let is_source = source.is_some();
        Self(source.unwrap_or_else(|| listing(plan.program())), is_source)
    }

    pub fn source(&self) -> Source<'_> {
        match self {
            Self(text, true) => Source::Text(text),
            Self(text, false) => Source::Listing(text),
        }
    }
}

/// A page is passed on to others, so it does not tell where its author keeps things.
pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().display().to_string()
}

pub fn figure(name: &'static str, value: String, remark: impl Into<String>) -> Figure {
    let remark = remark.into();
    Figure {
        name,
        value,
        remark,
    }
}

pub fn figures(summary: &Summary) -> Vec<Figure> {
    let speed = summary.distance / summary.time.max(0.1);
    let usual = [
        figure(
            "Time",
            clock(summary.time),
            counted(summary.arrivals.len() as u64, "arrival"),
        ),
        figure(
            "Distance",
            distance(summary.distance),
            format!("{speed:.2} m/s on average"),
        ),
        figure(
            "Energy",
            energy(summary.energy),
            format!("battery ends at {:.0} %", summary.battery),
        ),
        margin(summary.least_margin),
    ];
    usual
        .into_iter()
        .chain(summary.account.coverage.map(covered))
        .collect()
}

pub fn covered(share: f64) -> Figure {
    figure("Coverage", coverage(share), "of the scanned safe water")
}

pub fn margin(least: Option<f64>) -> Figure {
    match least {
        None => figure("Least margin", "–".to_owned(), "there is no safe area"),
        Some(metres @ ..0.0) => figure(
            "Least margin",
            format!("−{}", distance(-metres)),
            "outside safe water",
        ),
        Some(metres) => figure("Least margin", distance(metres), "to the nearest edge"),
    }
}

/// What differs from seed to seed, if anything does.
pub fn ranges(scenario: &Scenario) -> Option<String> {
    let ranges = scenario.ranges.iter().take(MOST_RANGES);
    let mut phrases: Vec<_> = ranges
        .map(|it| format!("{} {}", it.key, span([it.low, it.high], it)))
        .collect();
    let more = scenario.ranges.len() - phrases.len();
    phrases.extend((more > 0).then(|| format!("{more} more")));
    (!phrases.is_empty()).then(|| phrases.join(", "))
}

/// What any dry run rests on, beside its weather at the start.
pub fn assumptions(
    plan: &Plan,
    scenario: &Scenario,
    level: ControlLevel,
    has_stand_ins: bool,
) -> Vec<String> {
    let parameters = plan.vehicle().parameters();
    let assumed = parameters
        .iter()
        .filter(|it| it.source == Provenance::Assumed)
        .count();
    let (changes, name) = (scenario.changes.len() as u64, plan.profile().name);
    [
        scenario
            .weather
            .as_ref()
            .map(|it| format!("the weather follows {}", file_name(&it.path))),
        (changes > 0).then(|| {
            format!(
                "the scenario makes {} on the way",
                counted(changes, "change")
            )
        }),
        (has_stand_ins && !plan.commands().is_empty())
            .then(|| "external programs are stand-ins".to_owned()),
        match level {
            ControlLevel::Actuators => None,
            ControlLevel::HeadingAndSpeed => {
                Some("a model of the autopilot holds the heading and the speed".to_owned())
            }
            ControlLevel::Heading => {
                Some("a model of the autopilot holds the heading, at a fixed throttle".to_owned())
            }
        },
        Some(format!(
            "of the {name}'s {} numbers, {assumed} are assumed",
            parameters.len()
        )),
        Some("there are no waves and no other vessels".to_owned()),
    ]
    .into_iter()
    .flatten()
    .collect()
}
