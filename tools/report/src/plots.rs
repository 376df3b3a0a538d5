//! Figures against time. Each plot stretches to its box, so its words are outside the drawing.

use maud::{Markup, html};
use missionc_channels::Channel;
use missionc_geometry::Point;
use missionc_vehicles::Capability;

use crate::words::{clock, round_below, trimmed};
use crate::{Frame, Recording, Report, path};

/// A plot's own units.
const SIZE: Point = Point::new(1000.0, 200.0);

/// Something that is plotted.
pub(crate) struct Quantity {
    pub key: &'static str,
    name: &'static str,
    unit: &'static str,
    pub decimals: i32,
    pub of: Box<dyn Fn(&Frame) -> f64>,
}

/// The vehicle's own figures, and then each sensor of the surroundings that the run has a reading of.
pub(crate) fn quantities(run: &Recording) -> impl Iterator<Item = Quantity> {
    let own = |key, name, unit, decimals, of: fn(&Frame) -> f64| Quantity {
        key,
        name,
        unit,
        decimals,
        of: Box::new(of),
    };
    let sensor = |channel: Channel| Quantity {
        key: channel.name(),
        name: channel.info().meaning,
        unit: channel.info().unit,
        decimals: 2,
        of: Box::new(move |it| it.surroundings.get(channel).unwrap_or(f64::NAN)),
    };
    let has_reading = |&channel: &Channel| {
        run.frames()
            .any(|it| it.surroundings.get(channel).is_some())
    };
    [
        own("speed", "Speed", "m/s", 2, |it| it.speed),
        own("power", "Power", "W", 1, |it| it.power),
        own("battery", "Battery", "%", 1, |it| it.battery),
        own("margin", "Margin to the nearest edge", "m", 1, |it| {
            it.margin
        }),
        own("altitude", "Altitude", "m", 2, |it| it.altitude),
    ]
    .into_iter()
    .chain(
        Channel::of_surroundings()
            .map(|it| it.0)
            .filter(has_reading)
            .map(sensor),
    )
}

/// Round numbers that take in 0 and all of `values`.
pub(crate) fn axis(values: impl Iterator<Item = f64>) -> Option<(f64, f64)> {
    let (low, high) = path::bounds(values.map(Point::splat))?;
    let (low, high) = (low.x.min(0.0), high.x.max(0.0));
    let step = round_below((high - low).max(0.04) / 4.0);
    let (low, high) = ((low / step).floor() * step, (high / step).ceil() * step);
    Some((low, high.max(low + step)))
}

pub(crate) fn plots(report: &Report<'_>) -> Markup {
    let dives = report.plan.profile().can(Capability::Dives);
    let shown = quantities(report.run.0).filter(|it| dives || it.key != "altitude");
    html! {
        @for quantity in shown { (plot(&quantity, report)) }
        .ticks { @for quarter in 0..=4 { span { (clock(report.end() * f64::from(quarter) / 4.0)) } } }
    }
}

fn plot(quantity: &Quantity, report: &Report<'_>) -> Markup {
    let frames = std::iter::once(report.run.0)
        .chain(report.beside)
        .flat_map(Recording::frames);
    let Some((low, high)) = axis(frames.map(&quantity.of)) else {
        return html! {};
    };
    let height = |value: f64| SIZE.y * (high - value) / (high - low);
    let curve = |run: &Recording| {
        let end = report.end().max(0.1);
        let points: Vec<_> = run
            .frames()
            .map(|it| Point::new(SIZE.x * it.time / end, height((quantity.of)(it))))
            .collect();
        path::line(
            points
                .chunk_by(|a, b| a.x.floor() == b.x.floor())
                .flat_map(extremes),
            0,
        )
    };
    html! {
        figure.plot {
            figcaption { (quantity.name) " " output data-of=(quantity.key) {} " " span.unit { (quantity.unit) } }
            (framed([low, high].map(|it| trimmed(it, 3)), &html! {
                svg.timed viewBox={ "0 0 " (SIZE.x) " " (SIZE.y) } preserveAspectRatio="none" role="img" aria-label=(quantity.name) {
                    @if low < 0.0 { path.zero d={ "M0 " (trimmed(height(0.0), 0)) "H" (SIZE.x) } {} }
                    @if let Some(run) = report.beside { path.beside d=(curve(run)) {} }
                    path.played d=(curve(report.run.0)) {}
                }
                .cursor {}
            }))
        }
    }
}

/// A drawing with the ends of its vertical axis beside it.
pub(crate) fn framed([low, high]: [String; 2], drawing: &Markup) -> Markup {
    html! { .framed { .axis { span { (high) } span { (low) } } .drawing { (drawing) } } }
}

/// The lowest and the highest of a column's points, in their order.
fn extremes(column: &[Point]) -> [Point; 2] {
    let known = || column.iter().copied().filter(|it| it.is_finite());
    let by_height = |a: &Point, b: &Point| a.y.total_cmp(&b.y);
    let mut ends =
        [known().min_by(by_height), known().max_by(by_height)].map(|it| it.unwrap_or(Point::NAN));
    ends.sort_by(|a, b| a.x.total_cmp(&b.x));
    ends
}
