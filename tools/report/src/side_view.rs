//! A vehicle that flies and dives, seen from the side.

use maud::{Markup, html};
use missionc_geometry::Point;
use missionc_vehicles::Sphere;

use crate::plots::{axis, framed};
use crate::words::{distance, trimmed};
use crate::{Recording, Report, path};

/// Metres from the track within which an obstacle is drawn solid.
const NEAR: f64 = 3.0;

pub(crate) fn side_view(report: &Report<'_>) -> Markup {
    let (run, settings) = (report.run.0, report.plan.settings());
    let frames = || {
        std::iter::once(run)
            .chain(report.beside)
            .flat_map(Recording::frames)
    };
    let (low, high) = path::bounds(frames().map(|it| it.point)).unwrap_or_default();
    // It looks across the longer side of the track.
    let along = usize::from(high.y - low.y > high.x - low.x);
    let room = ((high - low)[along] / 12.0).max(NEAR);
    let (from, to) = (low[along] - room, high[along] + room);
    let is_in_view = |it: &&Sphere| (from - it.radius..to + it.radius).contains(&it.centre[along]);
    let spheres = || run.obstacles.iter().filter(is_in_view);
    let heights = spheres().flat_map(|it| [it.centre.z - it.radius, it.centre.z + it.radius]);
    let heights = heights.chain(frames().map(|it| it.altitude)).chain([
        -1.0,
        1.0,
        settings.floor,
        settings.ceiling,
    ]);
    let (bottom, top) = axis(heights).unwrap_or_default();
    let track = |run: &Recording| {
        let points: Vec<_> = run
            .frames()
            .map(|it| Point::new(it.point[along], -it.altitude))
            .collect();
        path::line(path::simplified(&points, 20_000.0), 2)
    };
    let is_near = |sphere: &Sphere| {
        run.frames()
            .any(|it| sphere.gap(it.point.extend(it.altitude)) < NEAR)
    };
    let [left, right, width] = [from, to, to - from].map(|it| trimmed(it, 2));
    let [first, last] = [["West", "East"], ["South", "North"]][along];
    html! {
        figure #side-view data-along=(["east", "north"][along]) {
            figcaption { "From the " (["south", "east"][along]) ", with altitudes in metres."
                @if spheres().next().is_some() { " The track may pass before or behind an obstacle; pale ones are over " (NEAR) " m from it." }
            }
            (framed([bottom, top].map(|it| trimmed(it, 1)), &html! {
                svg viewBox={ (left) " " (-top) " " (width) " " (top - bottom) } preserveAspectRatio="none" role="img" aria-label="Side view" {
                    rect.water x=(left) y="0" width=(width) height=(-bottom) {}
                    @for limit in [settings.floor, settings.ceiling].into_iter().filter(|it| it.is_finite()) {
                        path.zero d={ "M" (left) " " (-limit) "H" (right) } {}
                    }
                    @for sphere in spheres() {
                        circle.obstacle.far[!is_near(sphere)] cx=(trimmed(sphere.centre[along], 2)) cy=(trimmed(-sphere.centre.z, 2)) r=(trimmed(sphere.radius, 2)) {}
                    }
                    @if let Some(run) = report.beside { path.beside d=(track(run)) {} }
                    path.played d=(track(run)) {}
                    path.here {}
                }
            }))
            .ticks { span { (first) } span { (distance(to - from)) } span { (last) } }
        }
    }
}
