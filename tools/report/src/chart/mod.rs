//! The chart. Its world is drawn in metres, and its marks in pixels, so that a zoom leaves them their size.

mod furniture;
mod labels;

use maud::{Markup, PreEscaped, html};
use missionc_geometry::Point;
use missionc_input::typography::printable;
use missionc_vm::Instruction;

use crate::path::{self, bounds, simplified};
use crate::words::{clock, trimmed};
use crate::{Recording, Report};

const WIDTH: f64 = 900.0;
/// Pixels left round what is drawn.
const PADDING: f64 = 48.0;
/// The points of all of a sweep's tracks together.
const MOST_TRAIL_POINTS: usize = 50_000;
/// A safe area that is this many times as wide as the mission is not all in view at first.
const ROOMY: f64 = 4.0;

/// How the world is placed on the picture.
#[derive(Clone, Copy)]
struct View {
    low: Point,
    high: Point,
    size: Point,
    /// Pixels a metre.
    scale: f64,
    /// Those that show the finest detail.
    decimals: i32,
}

impl View {
    fn of(report: &Report<'_>) -> Self {
        let runs = std::iter::once(report.run.0).chain(report.beside);
        let trails = report
            .sweep
            .iter()
            .flat_map(|it| &it.trails)
            .flat_map(|it| it.1.iter().copied());
        let used = runs
            .flat_map(Recording::frames)
            .map(|it| it.point)
            .chain(trails);
        let used = used
            .chain(report.plan.waypoints().iter().copied())
            .chain(mishaps(report).map(|it| it.0));
        let (low, high) = bounds(used).unwrap_or_default();
        let least = Point::splat(report.plan.profile().clearance);
        let (low, high) = (low - least, high + least);
        let boundary = report.plan.area().boundary().unwrap_or_default();
        let whole = bounds(boundary.iter().copied().chain([low, high]));
        let is_snug = |(near, far): &(Point, Point)| {
            (far - near).max_element() < ROOMY * (high - low).max_element()
        };
        let (low, high) = whole.filter(is_snug).unwrap_or((low, high));
        let extent = high - low;
        let size = Point::new(
            WIDTH,
            (WIDTH * extent.y / extent.x + PADDING)
                .clamp(380.0, 620.0)
                .round(),
        );
        let scale = ((size - 2.0 * PADDING) / extent).min_element();
        let decimals = (libm::log10(scale) + 1.5).ceil().clamp(1.0, 3.0) as i32;
        Self {
            low,
            high,
            size,
            scale,
            decimals,
        }
    }

    fn pixel(self, point: Point) -> Point {
        (point - self.low.midpoint(self.high)) * Point::new(self.scale, -self.scale)
            + self.size / 2.0
    }

    fn matrix(self) -> String {
        format!(
            "matrix({0} 0 0 -{0} {1})",
            trimmed(self.scale, 9),
            pair(self.pixel(Point::ZERO), 3)
        )
    }

    fn line(self, points: impl IntoIterator<Item = Point>) -> String {
        path::line(points, self.decimals)
    }

    fn polygon(self, corners: impl IntoIterator<Item = Point>) -> String {
        self.line(corners) + "z"
    }

    fn track(self, run: &Recording) -> String {
        self.line(simplified(
            &run.frames().map(|it| it.point).collect::<Vec<_>>(),
            20_000.0,
        ))
    }

    /// Something that stays at `point`, and keeps its size.
    fn pin(self, class: &str, point: Point, content: &Markup) -> Markup {
        html! {
            g class={ "pin " (class) } data-at=(pair(point, 3)) transform={ "translate(" (pair(self.pixel(point), 1)) ")" } { (content) }
        }
    }
}

fn pair(point: Point, decimals: i32) -> String {
    format!(
        "{} {}",
        trimmed(point.x, decimals),
        trimmed(point.y, decimals)
    )
}

pub(crate) fn chart(report: &Report<'_>) -> Markup {
    let view = View::of(report);
    let has_boundary = report.plan.area().boundary().is_some();
    html! {
        svg #chart xmlns="http://www.w3.org/2000/svg" role="img" aria-label={ "Chart of " (printable(&report.title)) }
            viewBox={ "0 0 " (pair(view.size, 0)) } data-bounds={ (pair(view.low, 3)) " " (pair(view.high, 3)) } {
            style { (PreEscaped(include_str!("../../assets/chart.css"))) }
            rect class=(if has_boundary { "beyond" } else { "water" }) width="100%" height="100%" {}
            g.follows-world transform=(view.matrix()) { (areas(report, view)) (tracks(report, view)) }
            (labels::waypoints(report.plan, view))
            @for (point, text) in mishaps(report) {
                (view.pin("mishap", point, &html! { title { (text) } path d="M-4-4l8 8m0-8l-8 8" {} }))
            }
            @if let Some(run) = report.beside { (vehicle("beside", run, view)) }
            (vehicle("played", report.run.0, view))
            (furniture::furniture(report, view))
        }
    }
}

fn areas(report: &Report<'_>, view: View) -> Markup {
    let plan = report.plan;
    let mut scans: Vec<_> = scans(report).collect();
    scans.sort();
    scans.dedup();
    let keep_outs: String = plan
        .area()
        .keep_outs()
        .map(|it| view.polygon(it.iter().copied()))
        .collect();
    html! {
        @if let Some(corners) = plan.area().boundary() {
            path.safe-area d=(view.polygon(corners.iter().copied())) {}
        }
        @for corners in scans {
            path.scan-area d=(view.polygon(corners.iter().map(|&index| plan.waypoint(index)))) {}
        }
        @if !keep_outs.is_empty() { path.keep-out d=(keep_outs) {} }
        @for sphere in &report.run.0.obstacles {
            circle.obstacle cx=(trimmed(sphere.centre.x, 2)) cy=(trimmed(sphere.centre.y, 2)) r=(trimmed(sphere.radius, 2)) {}
        }
    }
}

fn scans<'a>(report: &Report<'a>) -> impl Iterator<Item = &'a Vec<u16>> {
    report
        .plan
        .mission()
        .instructions()
        .filter_map(|instruction| match instruction {
            Instruction::Scan { corners, .. } => Some(corners),
            _ => None,
        })
}

fn tracks(report: &Report<'_>, view: View) -> Markup {
    let trails = report.sweep.as_ref().map_or(&[][..], |it| &it.trails);
    // Fewer whole tracks say more than many that are cut short.
    let stride = trails
        .iter()
        .map(|it| it.1.len())
        .sum::<usize>()
        .div_ceil(MOST_TRAIL_POINTS)
        .max(1);
    html! {
        @for (is_ok, points) in trails.iter().step_by(stride) {
            path.trail.failed[!is_ok] d=(view.line(points.iter().copied())) {}
        }
        @if let Some(run) = report.beside { path.track.beside d=(view.track(run)) {} }
        path.track.played d=(view.track(report.run.0)) {}
        path #wake {}
    }
}

fn mishaps<'a>(report: &'a Report<'_>) -> impl Iterator<Item = (Point, String)> + 'a {
    let failures = report.sweep.iter().flat_map(|it| it.sweep.failures());
    failures.flat_map(|(_, it)| &it.examples).map(|(seed, it)| {
        (
            it.point,
            format!(
                "Seed {seed} at {}: {}",
                clock(it.time),
                it.trouble.meaning()
            ),
        )
    })
}

fn vehicle(class: &str, run: &Recording, view: View) -> Markup {
    html! {
        @if let Some(frame) = run.first() {
            (view.pin(&format!("vehicle {class}"), frame.point, &html! {
                path transform={ "rotate(" (trimmed(frame.heading.degrees(), 0)) ")" } d="M0-12C5-6 6 0 5 8H-5C-6 0-5-6 0-12z" {}
            }))
        }
    }
}

/// What the colours mean.
pub(crate) fn key(report: &Report<'_>) -> Markup {
    let (area, run) = (report.plan.area(), &report.run);
    let has_failed = mishaps(report).next().is_some();
    let entries = [
        ("played", run.1.as_str(), true),
        ("beside", "Dry run", report.beside.is_some()),
        (
            "trail",
            "A sample of the ok runs",
            report.sweep.as_ref().is_some_and(|it| it.sweep.ok() > 0),
        ),
        ("failed", "Of the failed runs", has_failed),
        ("mishap", "Where runs failed", has_failed),
        ("safe-area", "Safe area", area.boundary().is_some()),
        ("keep-out", "Keep-out", area.keep_outs().next().is_some()),
        ("scan-area", "Scan area", scans(report).next().is_some()),
        ("obstacle", "Obstacle", !run.0.obstacles.is_empty()),
    ];
    html! {
        ul.key { @for (class, name, _) in entries.iter().filter(|it| it.2) { li { i class=(class) {} (name) } } }
    }
}
