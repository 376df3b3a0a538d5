//! How much of a polygon's safe water a track has passed near.

use crate::{Point, SafeArea, Segment, polygon};

/// Rows of samples, and samples in a row. One row is the bits of one word.
const SIDE: usize = 64;

/// A fixed number of sample points over a polygon, each marked once the track comes within reach.
#[derive(Clone, Debug)]
pub struct CoverageGrid {
    corners: Vec<Point>,
    reach: f64,
    /// The grid's `x` axis. It fits the polygon, so that a thin one wastes few samples.
    axis: Point,
    low: Point,
    cell: Point,
    marks: [u64; SIDE],
    /// The rows whose samples have been placed in or out of safe water.
    sounded: Vec<Row>,
}

/// The samples of one row that are in the polygon, and of those the ones in each kind of water.
#[derive(Clone, Copy, Debug, Default)]
struct Row {
    inside: u64,
    safe: u64,
}

/// Square metres.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct CoveredAreas {
    /// The whole polygon.
    pub asked: f64,
    /// Its safe water.
    pub safe: f64,
    /// Its safe water within reach of the track.
    pub covered: f64,
}

impl CoverageGrid {
    /// A grid with nothing covered. `reach` is in metres to each side of the track.
    pub fn new(corners: Vec<Point>, reach: f64) -> Self {
        let axis = polygon::narrowest_direction(&corners).unit();
        let [x, y] = [axis, axis.perp()].map(|it| polygon::extent(&corners, it));
        Self {
            corners,
            reach,
            axis,
            low: Point::new(x.0, y.0),
            cell: Point::new(x.1 - x.0, y.1 - y.0) / SIDE as f64,
            marks: [0; SIDE],
            sounded: Vec::new(),
        }
    }

    /// The marks, as a checkpoint keeps them. They hold only for the same corners and reach.
    pub fn marks(&self) -> &[u64] {
        &self.marks
    }

    /// Takes up what [`marks`](Self::marks) gave.
    pub fn restore(&mut self, marks: &[u64]) {
        self.marks
            .iter_mut()
            .zip(marks)
            .for_each(|(ours, saved)| *ours = *saved);
    }

    /// Marks what is within reach of a piece of the track.
    pub fn sweep(&mut self, piece: Segment) {
        let local = |it: Point| Point::new(it.dot(self.axis), it.dot(self.axis.perp())) - self.low;
        let piece = Segment::new(local(piece.from), local(piece.to));
        let first = (piece.from.min(piece.to) - self.reach) / self.cell;
        let last = (piece.from.max(piece.to) + self.reach) / self.cell + 1.0;
        let columns = first.x as usize..(last.x as usize).min(SIDE);
        let rows = self.marks.iter_mut().enumerate();
        for (row, marks) in rows.take(last.y as usize).skip(first.y as usize) {
            for column in columns.clone() {
                let is_near = || {
                    let point = sample(row, column) * self.cell;
                    piece.closest(point).distance_squared(point) <= self.reach * self.reach
                };
                if *marks & 1 << column == 0 && is_near() {
                    *marks |= 1 << column;
                }
            }
        }
    }

    /// Does a small share of the work of [`areas`](Self::areas) ahead of time.
    pub fn prepare(&mut self, area: &SafeArea) {
        if self.sounded.len() < SIDE {
            self.sounded.push(self.sound(self.sounded.len(), area));
        }
    }

    /// What has been covered so far.
    pub fn areas(&self, area: &SafeArea) -> CoveredAreas {
        let size = |samples: u64| f64::from(samples.count_ones()) * self.cell.x * self.cell.y;
        let mut sum = CoveredAreas::default();
        for (index, marks) in self.marks.iter().enumerate() {
            let known = self.sounded.get(index).copied();
            let row = known.unwrap_or_else(|| self.sound(index, area));
            sum.asked += size(row.inside);
            sum.safe += size(row.safe);
            sum.covered += size(row.safe & marks);
        }
        sum
    }

    fn sound(&self, row: usize, area: &SafeArea) -> Row {
        let mut sounded = Row::default();
        for column in 0..SIDE {
            let point = self.axis.rotate(self.low + sample(row, column) * self.cell);
            let is_crossed = |Segment { from, to }: &Segment| {
                (from.y > point.y) != (to.y > point.y)
                    && ((to - from).perp_dot(point - from) > 0.0) == (to.y > point.y)
            };
            if polygon::sides(&self.corners).filter(is_crossed).count() % 2 == 1 {
                sounded.inside |= 1 << column;
                sounded.safe |= u64::from(area.contains(point)) << column;
            }
        }
        sounded
    }
}

/// A cell's sample, in cells. A regular grid would beat with the scan's lines, so each is
/// moved within its cell, by two irrational steps. Checkpoints rely on these places.
fn sample(row: usize, column: usize) -> Point {
    let index = (row * SIDE + column) as u32;
    let shift = |step: u32| f64::from(index.wrapping_mul(step)) / 4_294_967_296.0;
    Point::new(
        column as f64 + shift(0xC13F_A9A9),
        row as f64 + shift(0x91E1_0DA5),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rectangle(left: f64, right: f64, top: f64) -> Vec<Point> {
        polygon::bounding_box(&[Point::new(left, 0.0), Point::new(right, top)], 0.0)
    }

    #[test]
    fn the_share_is_right_however_the_lines_fall_on_the_grid() {
        for lines in [1, 7, 32, 64, 128, 640] {
            let (area, step) = (SafeArea::default(), 640.0 / f64::from(lines));
            let mut grid = CoverageGrid::new(rectangle(0.0, 640.0, 900.0), 0.35 * step);
            for x in (0..lines).map(|line| (f64::from(line) + 0.5) * step) {
                grid.sweep(Segment::new(Point::new(x, 0.0), Point::new(x, 900.0)));
            }
            let CoveredAreas { safe, covered, .. } = grid.areas(&area);
            assert!(
                (covered / safe - 0.7).abs() < 0.01,
                "{lines}: {}",
                covered / safe
            );
        }
    }

    #[test]
    fn only_safe_water_counts() {
        let area = SafeArea::new(
            Some(rectangle(0.0, 50.0, 300.0)),
            vec![rectangle(0.0, 10.0, 300.0)],
        );
        let mut grid = CoverageGrid::new(rectangle(0.0, 100.0, 200.0), 20.0);
        grid.sweep(Segment::new(Point::ZERO, Point::new(0.0, 200.0)));
        (0..10).for_each(|_| grid.prepare(&area));
        let CoveredAreas {
            asked,
            safe,
            covered,
        } = grid.areas(&area);
        for (found, right) in [(asked, 20_000.0), (safe, 8000.0), (covered, 2000.0)] {
            assert!((found - right).abs() < 60.0, "{found} for {right}");
        }
    }
}
