//! Parallel lines that cover a polygon, in the order to run them.

use std::ops::Range;

use crate::{Bearing, Point, SafeArea, Segment, polygon};

/// The most rows of lines in one scan.
pub const MOST_ROWS: usize = 10_000;
/// The most times that the rows may meet the polygon's sides.
const MOST_CROSSINGS: usize = 10 * MOST_ROWS;

/// How to lay a scan out.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// Metres between lines.
    pub spacing: f64,
    /// The direction from the first line toward the last.
    pub progress: Bearing,
    /// How far lines run on past the polygon, so that turns happen outside it.
    pub overrun: f64,
    /// Whether a line runs on across a notch, for a vehicle that cannot cheaply go back.
    pub spans_notches: bool,
    /// What lines keep from the safe area's edges.
    pub clearance: f64,
}

/// The spacing is not above zero, or gives more lines than the limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a scan may have at most {MOST_ROWS} lines")]
pub struct TooManyLines;

/// Axes in which lines run along `x` and follow each other along `y`.
#[derive(Clone, Copy)]
struct Axes(Point);

impl Axes {
    fn local(self, point: Point) -> Point {
        Point::new(point.perp_dot(self.0), point.dot(self.0))
    }

    fn world(self, x: f64, y: f64) -> Point {
        self.0 * y - self.0.perp() * x
    }
}

struct Row {
    y: f64,
    spans: Vec<Range<f64>>,
}

/// The lines that cover `corners` inside `area`, starting from the end nearer `from`.
///
/// # Errors
/// When the spacing is too fine for the polygon.
pub fn lines(
    corners: &[Point],
    layout: &Layout,
    area: &SafeArea,
    from: Point,
) -> Result<Vec<Segment>, TooManyLines> {
    let axes = Axes(layout.progress.unit());
    let local: Vec<_> = corners.iter().map(|&corner| axes.local(corner)).collect();
    let mut rows = rows(&local, layout.spacing)?;
    if layout.spans_notches {
        square_off(&mut rows, axes.local(from).x);
    }
    for row in &mut rows {
        let overrun = |span: &Range<f64>| span.start - layout.overrun..span.end + layout.overrun;
        // A notch narrower than the spacing is quicker to cross than to turn at.
        let spans = merged(row.spans.iter().map(overrun).collect(), layout.spacing);
        let safe_parts = spans.into_iter().flat_map(|span| {
            let line = Segment::new(axes.world(span.start, row.y), axes.world(span.end, row.y));
            let stretches = area.clear_stretches(line, layout.clearance).into_iter();
            stretches.map(move |clear| span.start + clear.start..span.start + clear.end)
        });
        row.spans = safe_parts.collect();
    }
    Ok(in_order(rows, axes, axes.local(from).x))
}

/// Each row covers the polygon's whole width within half a spacing of it, so
/// that slanting sides leave no gaps.
fn rows(corners: &[Point], spacing: f64) -> Result<Vec<Row>, TooManyLines> {
    let (low, high) = polygon::extent(corners, Point::Y);
    // The slack saves a line where the width is a whole number of spacings but for rounding.
    let count = ((high - low) / spacing - 0.01).ceil().max(1.0);
    if !(spacing > 0.0 && count <= MOST_ROWS as f64) {
        return Err(TooManyLines);
    }
    let first = (low + high - (count - 1.0) * spacing) / 2.0;
    let row = |index| Row {
        y: first + index as f64 * spacing,
        spans: Vec::new(),
    };
    let mut rows: Vec<_> = (0..count as usize).map(row).collect();
    let mut crossings = vec![Vec::new(); rows.len()];
    let mut met = 0;
    for Segment { from, to } in polygon::sides(corners) {
        let (bottom, top) = (from.y.min(to.y), from.y.max(to.y));
        let row_at = |y: f64| ((y - first) / spacing).round() as usize;
        let x_at = |y: f64| from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y);
        let touched = rows.iter_mut().zip(&mut crossings);
        for (row, crossings) in touched.take(row_at(top) + 1).skip(row_at(bottom)) {
            met += 1;
            let edge_of_strip = |side: f64| (row.y + side * spacing * 0.49).max(bottom).min(top);
            let (a, b) = if top - bottom < 1e-9 {
                (from.x, to.x)
            } else {
                (x_at(edge_of_strip(-1.0)), x_at(edge_of_strip(1.0)))
            };
            if bottom < row.y + spacing * 0.49 && top > row.y - spacing * 0.49 {
                row.spans.push(a.min(b)..a.max(b));
            }
            if (from.y > row.y) != (to.y > row.y) {
                crossings.push(x_at(row.y));
            }
        }
        if met > MOST_CROSSINGS {
            return Err(TooManyLines);
        }
    }
    for (row, mut crossings) in rows.iter_mut().zip(crossings) {
        crossings.sort_by(f64::total_cmp);
        let inside = crossings
            .as_chunks()
            .0
            .iter()
            .map(|&[start, end]| start..end);
        row.spans.extend(inside);
        row.spans = merged(std::mem::take(&mut row.spans), 1e-6);
    }
    Ok(rows)
}

fn merged(mut spans: Vec<Range<f64>>, gap: f64) -> Vec<Range<f64>> {
    spans.sort_by(|a, b| a.start.total_cmp(&b.start));
    spans.dedup_by(|next, kept| {
        let joins = next.start <= kept.end + gap;
        if joins {
            kept.end = kept.end.max(next.end);
        }
        joins
    });
    spans
}

/// Makes each row one line, and brings the two ends of each turn level.
fn square_off(rows: &mut [Row], from_x: f64) {
    for row in rows.iter_mut() {
        row.spans = merged(std::mem::take(&mut row.spans), f64::INFINITY);
    }
    let mut spans = rows.iter_mut().filter_map(|row| row.spans.first_mut());
    let Some(mut previous) = spans.next() else {
        return;
    };
    let mut forward = starts_low(previous, from_x);
    for span in spans {
        if forward {
            span.end = span.end.max(previous.end);
            previous.end = span.end;
        } else {
            span.start = span.start.min(previous.start);
            previous.start = span.start;
        }
        (previous, forward) = (span, !forward);
    }
}

fn starts_low(span: &Range<f64>, from_x: f64) -> bool {
    from_x <= span.start.midpoint(span.end)
}

/// Works down one arm of the polygon before going back for the next.
fn in_order(mut rows: Vec<Row>, axes: Axes, mut x: f64) -> Vec<Segment> {
    let mut lines = Vec::new();
    let mut first_unfinished = 0;
    while let Some(row) = rows.get(first_unfinished) {
        if row.spans.is_empty() {
            first_unfinished += 1;
            continue;
        }
        let mut above = f64::NEG_INFINITY..f64::INFINITY;
        let mut last_forward: Option<bool> = None;
        for row in rows.iter_mut().skip(first_unfinished) {
            let away = |span: &Range<f64>| (span.start - x).abs().min((span.end - x).abs());
            let adjoining = (row.spans.iter().enumerate())
                .filter(|(_, span)| span.start <= above.end && span.end >= above.start);
            let Some((index, _)) = adjoining.min_by(|a, b| away(a.1).total_cmp(&away(b.1))) else {
                break;
            };
            let span = row.spans.swap_remove(index);
            let forward = last_forward.map_or(starts_low(&span, x), |forward| !forward);
            let line = Segment::new(axes.world(span.start, row.y), axes.world(span.end, row.y));
            lines.push(if forward { line } else { line.reversed() });
            x = if forward { span.end } else { span.start };
            (above, last_forward) = (span, Some(forward));
        }
    }
    lines
}

/// Points that lead from `from` round the side of `corners`, keeping `room`, to
/// just beyond the start of the `first` line.
pub fn approach(
    corners: &[Point],
    layout: &Layout,
    first: Segment,
    from: Point,
    room: f64,
) -> Vec<Point> {
    let axes = Axes(layout.progress.unit());
    let local: Vec<_> = corners.iter().map(|&corner| axes.local(corner)).collect();
    let (left, right) = polygon::extent(&local, Point::X);
    let (top, _) = polygon::extent(&local, Point::Y);
    let (from, start, end) = (
        axes.local(from),
        axes.local(first.from),
        axes.local(first.to),
    );
    let outward = if start.x < end.x { -1.0 } else { 1.0 };
    let beyond = top.min(start.y) - layout.overrun / 2.0;
    if from.y < top {
        return vec![axes.world(start.x + outward * layout.overrun, beyond)];
    }
    let side = if start.x < end.x { left } else { right } + outward * room;
    let is_clear_of_side = (from.x - side) * outward > -room / 2.0;
    let abeam = (!is_clear_of_side).then(|| axes.world(side, from.y));
    abeam
        .into_iter()
        .chain([axes.world(side, beyond)])
        .collect()
}
