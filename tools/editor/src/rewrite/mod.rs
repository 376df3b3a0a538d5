//! Turns a change on the chart into the least edits of the text that make it.

mod add;
mod remove;
mod safe_box;
mod spelling;

use missionc_compiler::{Edit, Layout, Mark, layout};
use missionc_geometry::Position;
use missionc_grammar::Expr;
use missionc_input::{Axis, Dimension};
use serde::Deserialize;

/// Something done on the chart. A `mark` is named by the byte at which its ID stands, and a `ring` by that of its call.
#[derive(Clone, Debug, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Change {
    Move {
        mark: usize,
        to: Position,
    },
    Delete {
        mark: usize,
    },
    AddWaypoint {
        at: Position,
    },
    /// With no ring, to the safe area. `after` counts the corners from 0.
    AddCorner {
        ring: Option<usize>,
        after: usize,
        at: Position,
    },
    AddKeepOut {
        corners: Vec<Position>,
    },
    /// In place of any `autosafearea`.
    DrawSafeArea {
        corners: Vec<Position>,
    },
}

/// The edits, which do not overlap.
#[derive(Default)]
pub struct Rewritten {
    /// In any order.
    pub edits: Vec<Edit>,
    /// What they do beyond what was asked.
    pub remarks: Vec<String>,
}

struct Rewriter<'a> {
    text: &'a str,
    layout: &'a Layout,
    /// Metres that the user can tell apart. Numbers get no more decimals than that takes.
    resolution: f64,
    done: Rewritten,
}

/// `resolution` is in metres.
///
/// # Errors
/// A sentence that says why the change cannot be made.
pub fn rewrite(text: &str, change: &Change, resolution: f64) -> Result<Rewritten, String> {
    let layout = &layout(text, None);
    let mut rewriter = Rewriter {
        text,
        layout,
        resolution,
        done: Rewritten::default(),
    };
    let find = |key: &usize| {
        marks(layout)
            .find(|it| it.span().start == *key)
            .ok_or("that point is no longer in the text")
    };
    let wrapped = |at: &Position| {
        let position = Position {
            lat: at.lat,
            lon: (at.lon + 180.0).rem_euclid(360.0) - 180.0,
        };
        Some(position)
            .filter(|it| it.is_on_globe())
            .ok_or("that is off the globe")
    };
    let all = |corners: &[Position]| corners.iter().map(wrapped).collect::<Result<Vec<_>, _>>();
    match change {
        Change::Move { mark, to } => rewriter.move_mark(find(mark)?, wrapped(to)?),
        Change::Delete { mark } => rewriter.delete(find(mark)?)?,
        Change::AddWaypoint { at } => {
            drop(rewriter.add_waypoints(layout.waypoints.last(), "p", &[wrapped(at)?]))
        }
        Change::AddCorner {
            ring: Some(ring),
            after,
            at,
        } => rewriter.add_to_ring(*ring, *after, wrapped(at)?)?,
        Change::AddCorner {
            ring: None,
            after,
            at,
        } => rewriter.add_to_safe_area(*after, wrapped(at)?)?,
        Change::AddKeepOut { corners } => rewriter.add_keep_out(&all(corners)?),
        Change::DrawSafeArea { corners } => rewriter.draw_safe_area(&all(corners)?)?,
    }
    rewriter.keep_box_from_growing()?;
    Ok(rewriter.done)
}

fn marks(layout: &Layout) -> impl Iterator<Item = &Mark> {
    layout.waypoints.iter().chain(&layout.corners)
}

fn dependants<'a>(layout: &'a Layout, of: &Mark) -> impl Iterator<Item = &'a Mark> {
    marks(layout).filter(|it| it.reference.is_some_and(|(span, _)| span == of.span()))
}

impl Rewriter<'_> {
    fn move_mark(&mut self, mark: &Mark, to: Position) {
        match mark.reference {
            Some((_, from)) => self.measure(mark, from, to),
            None => {
                for (argument, axis, degrees) in
                    [(1, Axis::Latitude, to.lat), (2, Axis::Longitude, to.lon)]
                {
                    let (expr, resolution) = (&mark.call.arguments[argument], self.resolution);
                    self.respell(expr, |old| {
                        spelling::coordinate(old, degrees, axis, resolution)
                    });
                }
            }
        }
        let moved: Vec<_> = dependants(self.layout, mark)
            .take(8)
            .map(|it| it.id.as_str())
            .collect();
        if !moved.is_empty() {
            self.done.remarks.push(format!(
                "What is measured from {} moves with it: {}.",
                mark.id,
                moved.join(", ")
            ));
        }
    }

    /// Rewrites a relative mark's distance and bearing.
    fn measure(&mut self, mark: &Mark, from: Position, to: Position) {
        let ((metres, bearing), resolution) = (from.course_to(to), self.resolution);
        let angle = (resolution / metres.max(resolution)).to_degrees().min(1.0);
        let degrees = Some(bearing.degrees())
            .filter(|it| 360.0 - it > angle / 2.0)
            .unwrap_or(0.0);
        self.respell(&mark.call.arguments[2], |old| {
            spelling::amount(old, metres, Dimension::LENGTH, resolution)
        });
        self.respell(&mark.call.arguments[3], |old| {
            spelling::amount(old, degrees, Dimension::ANGLE, angle)
        });
    }

    fn respell(&mut self, expr: &Expr, spell: impl Fn(&str) -> String) {
        let old = &self.text[expr.span.range()];
        let (new, mut has_names) = (spell(old), false);
        expr.visit_names(&mut |_| has_names = true);
        self.done
            .remarks
            .extend(has_names.then(|| format!("{new} takes the place of {old}.")));
        self.done
            .edits
            .extend((new != old).then(|| Edit::new(expr.span, new)));
    }

    /// A latitude and a longitude, spelt as the mission's first are.
    fn coordinates(&self, at: Position, resolution: f64) -> String {
        let model = marks(self.layout).find(|it| it.reference.is_none());
        let old = |argument: usize| {
            model.map_or("", |it| {
                &self.text[it.call.arguments[argument].span.range()]
            })
        };
        let (lat, lon) = (
            spelling::coordinate(old(1), at.lat, Axis::Latitude, resolution),
            spelling::coordinate(old(2), at.lon, Axis::Longitude, resolution),
        );
        format!("{lat}, {lon}")
    }
}
