//! Waypoints, with labels that keep out of each other's way.

use std::collections::BTreeSet;

use maud::{Markup, html};
use missionc_geometry::Point;
use missionc_input::typography::printable;
use missionc_runtime::Plan;
use missionc_vm::Instruction;

use super::{View, pair};
use crate::words::trimmed;

/// Any more are plain dots.
const MOST_LABELLED: usize = 400;
const LONGEST_LABEL: usize = 28;
/// Pixels: a letter's width and height, and the gap from a waypoint to its label.
const LETTER: Point = Point::new(7.0, 15.0);
const GAP: f64 = 6.0;
/// The share of the chart's scale that is left on a phone.
const PHONE: f64 = 0.35;

/// A box of pixels about a point of the world, with `y` up.
#[derive(Clone, Copy)]
struct Patch {
    at: Point,
    low: Point,
    high: Point,
}

impl Patch {
    /// The scale from which the two are apart.
    fn parts_at(self, other: Self) -> f64 {
        let along = |axis: usize| {
            let (first, second) = if self.at[axis] <= other.at[axis] {
                (self, other)
            } else {
                (other, self)
            };
            let is_apart = self.high[axis] <= other.low[axis] || other.high[axis] <= self.low[axis];
            match second.at[axis] - first.at[axis] {
                0.0 if is_apart => 0.0,
                0.0 => f64::INFINITY,
                metres => (first.high[axis] - second.low[axis]) / metres,
            }
        };
        along(0).min(along(1)).max(0.0)
    }
}

pub(super) fn waypoints(plan: &Plan, view: View) -> Markup {
    let mission = plan.mission();
    let targets: BTreeSet<_> = mission
        .instructions()
        .filter_map(Instruction::destination)
        .chain(plan.settings().home)
        .collect();
    let mut order: Vec<_> = (0..).take(plan.waypoints().len()).collect();
    order.sort_by_key(|&index| {
        (
            !targets.contains(&index),
            mission.waypoint_label(index).is_none(),
        )
    });
    let (labelled, plain) = order.split_at(order.len().min(MOST_LABELLED));
    let dots: String = plain
        .iter()
        .map(|&index| view.line([plan.waypoint(index)]) + "h0")
        .collect();
    let mut taken = Vec::new();
    let pins = labelled.iter().map(|&index| {
        let (id, at) = (mission.waypoint_id(index), plan.waypoint(index));
let label = mission.waypoint_label(index);
let name = printable(&label.map_or(id.clone(), |label| format!("{id}: {label}")));
// A label says what a name does, but a number is how the source calls it.
let shown = label.filter(|_| id.parse::<u32>().is_err()).map_or(name.clone(), printable);
let mut text: String = shown.chars().take(LONGEST_LABEL).collect();
text.extend((text != shown).then_some('…'));
        let (side, from_scale) = place(at, text.chars().count(), view, &mut taken);
        let content = html! {
            title { (name) }
            circle r="3.5" {}
            text.left[side.x < 0.0].crowded[from_scale > view.scale] data-from-scale=(trimmed(from_scale.min(1e9), 6))
                transform={ "translate(" (pair(Point::new(side.x * GAP, 4.0 - side.y * (GAP + 4.0)), 0)) ")" } { (text) }
        };
        view.pin(if targets.contains(&index) { "waypoint" } else { "waypoint corner" }, at, &content)
    });
    let pins: Vec<_> = pins.collect();
    html! {
        @if !dots.is_empty() {
            g.follows-world transform=(view.matrix()) { path.dots d=(dots) {} }
        }
        @for pin in pins.iter().rev() { (pin) }
    }
}

/// The side of its waypoint on which a label is first clear of those before it, and the scale from which it is.
fn place(at: Point, letters: usize, view: View, taken: &mut Vec<Patch>) -> (Point, f64) {
    let size = Point::new(LETTER.x * letters as f64, LETTER.y);
    // Toward the middle first, so that it stays on the picture.
    let inward = if view.pixel(at).x > 0.55 * view.size.x {
        -1.0
    } else {
        1.0
    };
    let room = (view.size.x / 2.0 - (view.pixel(at).x - view.size.x / 2.0).abs()) * PHONE;
    let sides = [
        (inward, 1.0),
        (inward, -1.0),
        (-inward, 1.0),
        (-inward, -1.0),
    ];
    let placings = sides
        .into_iter()
        .take(if room > size.x { 4 } else { 2 })
        .map(|side| {
            let side = Point::from(side);
            let (near, far) = (side * GAP / 2.0, side * (size + GAP / 2.0));
            let patch = Patch {
                at,
                low: near.min(far),
                high: near.max(far),
            };
            (
                side,
                patch,
                taken
                    .iter()
                    .map(|&it| patch.parts_at(it))
                    .fold(0.0, f64::max),
            )
        });
    let need = |scale: f64| scale.max(PHONE * view.scale);
    let best = placings.min_by(|a, b| need(a.2).total_cmp(&need(b.2)));
    best.map_or((Point::ONE, 0.0), |(side, patch, from_scale)| {
        taken.push(patch);
        (side, from_scale)
    })
}
