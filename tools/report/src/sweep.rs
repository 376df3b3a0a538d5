//! The part of a page that sums a sweep up.

use maud::{Markup, html};
use missionc_input::typography::printable;
use missionc_sim::{Bin, Sweep};
use missionc_vm::Mission;

use crate::plots::framed;
use crate::words::{amount, clock, counted, energy};
use crate::{Swept, findings};

const BARS: usize = 24;
const MOST_RANGES: usize = 12;

pub(crate) fn sweep(swept: &Swept<'_>, mission: &Mission) -> Markup {
    let sweep = swept.sweep;
    html! {
        section.card #sweep {
            h2 { "What the " (counted(sweep.runs() as u64, "run")) " showed" }
            dl.findings {
                @for finding in findings(sweep, mission) {
                    dt { (finding.topic) }
                    dd { (finding.text) @for detail in &finding.details { br; small { (detail) } } }
                }
                dt { "Worst run" }
                dd { code { (printable(swept.replay)) } }
            }
        }
    }
}

pub(crate) fn histograms(sweep: &Sweep) -> Markup {
    let drawn = sweep
        .bins()
        .filter(|(_, bins)| bins.iter().any(|it| it.runs > 0));
    html! {
        section.card #spread {
            .histograms {
                (spread("Time", sweep, |(_, _, time, _)| time, clock))
                (spread("Energy", sweep, |(.., joules)| joules, energy))
                @if sweep.ok() < sweep.runs() {
                    @for (range, bins) in drawn.take(MOST_RANGES) {
                        (histogram(&printable(&range.key), &bins, [range.low, range.high].map(|it| amount(it, range))))
                    }
                }
            }
            p.note { "Bars count runs" @if sweep.ok() < sweep.runs() { ": blue were ok, and red were not" } "." }
        }
    }
}

fn spread(
    name: &str,
    sweep: &Sweep,
    of: fn((u64, bool, f64, f64)) -> f64,
    words: fn(f64) -> String,
) -> Markup {
    let values = sweep.each().map(of);
    let (low, high) = (
        values.clone().fold(f64::MAX, f64::min),
        values.fold(0.0, f64::max),
    );
    let mut bins = [Bin::default(); BARS];
    for run in sweep.each() {
        let share = if high > low {
            (of(run) - low) / (high - low)
        } else {
            0.5
        };
        let bin = &mut bins[((share * BARS as f64) as usize).min(BARS - 1)];
        bin.runs += 1;
        bin.failed += usize::from(!run.1);
    }
    histogram(name, &bins, [low, high].map(words))
}

fn histogram(name: &str, bins: &[Bin], [low, high]: [String; 2]) -> Markup {
    let most = bins
        .iter()
        .map(|it| it.runs)
        .max()
        .unwrap_or_default()
        .max(1);
    html! {
        figure.plot {
            figcaption { (name) }
            (framed([0, most].map(|it| it.to_string()), &html! {
                svg viewBox={ "0 0 " (bins.len()) " " (most) } preserveAspectRatio="none" role="img" aria-label=(name) {
                    @for (place, bin) in bins.iter().enumerate() {
                        @for (class, runs) in [("all", bin.runs), ("failed", bin.failed)].into_iter().filter(|it| it.1 > 0) {
                            rect class=(class) x={ (place) ".05" } y=(most - runs) width=".9" height=(runs) {}
                        }
                    }
                }
            }))
            .ticks { span { (low) } span { (high) } }
        }
    }
}
