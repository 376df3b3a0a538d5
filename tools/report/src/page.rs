//! The page as a whole.

use maud::{DOCTYPE, Markup, PreEscaped, html};
use missionc_input::typography::printable;
use missionc_vehicles::Capability;

use crate::words::{clock, counted, omission, trimmed};
use crate::{Grade, Recording, Report, Source, chart, lattice, playback, plots, side_view, sweep};

/// The page may fetch nothing.
const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";
const OMISSIONS_SHOWN: usize = 12;
const LONGEST_LINE: usize = 400;
const SCRIPTS: [&str; 3] = [
    include_str!("../assets/dom.js"),
    include_str!("../assets/chart.js"),
    include_str!("../assets/playback.js"),
];

pub(crate) fn page(report: &Report<'_>) -> Markup {
    html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                link rel="icon" href="data:,";
                title { (printable(&report.title)) }
                style { (PreEscaped(include_str!("../assets/page.css"))) }
            }
            body {
                (header(report))
                @if let Some(swept) = &report.sweep { (sweep::sweep(swept, report.plan.mission())) }
                (player(report))
                script #data type="application/json" { (PreEscaped(playback::data(report))) }
                script type="module" { @for script in SCRIPTS { (PreEscaped(joined(script))) } }
            }
        }
    }
}

/// The scripts are modules for their linter's sake, and one module in the page.
fn joined(script: &str) -> String {
    let own = script
        .split_inclusive('\n')
        .filter(|line| !line.starts_with("import "));
    own.collect()
}

fn header(report: &Report<'_>) -> Markup {
    let (class, badge) = match report.grade {
        Grade::Complete => ("complete", "OK"),
        Grade::Incomplete => ("incomplete", "Safe, but not complete"),
        Grade::Unknown => ("unknown", "Not known"),
        Grade::NotOk => ("failed", "Not OK"),
    };
    let more = report.omissions.len().saturating_sub(OMISSIONS_SHOWN);
    html! {
        header {
            p.title { (printable(&report.title)) }
            h1 class=(class) { span.badge { (badge) } " " (sentence(&report.verdict)) }
            @if !report.omissions.is_empty() {
                section #omissions {
                    h2 { "Not done" }
                    ul {
                        @for it in report.omissions.iter().take(OMISSIONS_SHOWN) {
                            li { (omission(it.time, it.line, &it.detail)) }
                        }
                        @if more > 0 { li { "and " (more) " more" } }
                    }
                }
            }
            dl.figures {
                @for figure in &report.figures {
                    div { dt { (figure.name) } dd { (figure.value) small { (figure.remark) } } }
                }
            }
            p.assumptions { b { "Assumptions. " } @for text in &report.assumptions { (sentence(text)) ". " } }
        }
    }
}

fn sentence(phrase: &str) -> String {
    let mut letters = phrase.chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    printable(&first.chain(letters).collect::<String>())
}

fn player(report: &Report<'_>) -> Markup {
    let (profile, run) = (report.plan.profile(), report.run.0);
    html! {
        main {
            section.card #map {
                (chart::chart(report))
                .zoom {
                    button #zoom-in type="button" aria-label="Zoom in" { "+" }
                    button #zoom-out type="button" aria-label="Zoom out" { "−" }
                    button #zoom-fit type="button" { "Fit" }
                }
                (chart::key(report))
            }
            section.card.scrolls #mission { (source(report)) }
            @if let Some(swept) = &report.sweep { (sweep::histograms(swept.sweep)) }
            section.card #plots {
                @if profile.can(Capability::Dives) { (side_view::side_view(report)) }
                @if let Some(boats) = &profile.lattice { (lattice::lattice(boats, run)) }
                (plots::plots(report))
                @if run.interval() > 0.5 {
                    p.note { "Drawn every " (run.interval()) " s, with the mean power and the least margin of each step." }
                }
            }
            section.card.scrolls #timeline { (timeline(run)) }
            #transport {
                button #play type="button" { "Play" }
                input #time type="range" min="0" max=(report.end()) step="0.1" value="0" aria-label="Time";
                output #clock { (clock(0.0)) }
                select #pace aria-label="Times real time" {
                    @let usual = [1, 10, 100, 1000].into_iter().find(|&it| report.end() < 120.0 * f64::from(it));
                    @for pace in [1, 10, 100, 1000] {
                        option value=(pace) selected[pace == usual.unwrap_or(1000)] { (pace) "×" }
                    }
                }
            }
        }
    }
}

fn source(report: &Report<'_>) -> Markup {
    let (name, id, text) = match report.source {
        Source::Text(text) => ("Mission", "source", text),
        Source::Listing(text) => ("Bytecode", "listing", text),
    };
    let coverage = report
        .sweep
        .as_ref()
        .map(|it| it.sweep.coverage())
        .filter(|it| !it.is_partial() && id == "source");
    let unreached = coverage
        .map(|it| it.unreached(report.plan.mission()))
        .unwrap_or_default();
    html! {
        h2 { (name) " " output #line {} @if !unreached.is_empty() { small.unreached { "no run reached" } } }
        ol id=(id) tabindex="0" {
            @for (line, number) in text.lines().zip(1..) {
                @let shown: String = line.replace('\t', "    ").chars().take(LONGEST_LINE).collect();
                @let text = printable(&shown) + if line.chars().nth(LONGEST_LINE).is_some() { "…" } else { "" };
                @if unreached.binary_search(&number).is_ok() { li.unreached { (text) } } @else { li { (text) } }
            }
        }
    }
}

fn timeline(run: &Recording) -> Markup {
    html! {
        h2 { "Events" @if run.left_out > 0 { small { (counted(run.left_out, "event")) " from the middle are left out" } } }
        ol #events {
            @for entry in run.entries() {
                li.alarm[entry.is_alarm] data-time=(trimmed(entry.time, 1)) {
                    button type="button" { time { (clock(entry.time)) } span { (printable(&entry.text)) } }
                }
            }
        }
    }
}
