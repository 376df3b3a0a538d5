//! How much of a scan lies outside safe water, or in water that the vehicle cannot get to.

use std::cell::OnceCell;
use std::task::Poll;

use missionc_geometry::scan::{self, Layout};
use missionc_geometry::{Point, Router, SafeArea, Search, Segment, Site, polygon};
use missionc_grammar::Span;

use crate::{Code, Diagnostic};

/// The route searches' work for all scans, a few tenths of a second.
const WORK: usize = 40_000_000;
/// The lines that an area is sampled with.
const ROWS: f64 = 50.0;
/// A share of the area that is more than a strip along an edge.
const NOTABLE_SHARE: f64 = 0.05;
/// Metres that keep a sample off the edge itself.
const TOUCHING: f64 = 1e-3;

pub(super) struct ScanLoss<'a> {
    site: &'a Site,
    clearance: f64,
    router: OnceCell<Router>,
    work: usize,
}

impl<'a> ScanLoss<'a> {
    pub fn new(site: &'a Site, clearance: f64) -> Self {
        Self {
            site,
            clearance,
            router: OnceCell::new(),
            work: WORK,
        }
    }

    /// The warning, if much of the area is not safe water.
    pub fn outside(&self, corners: &[Point], span: Span) -> Option<Diagnostic> {
        let share = 1.0 - share_of(corners, &sample(corners, &self.site.area, TOUCHING)?)?;
        (share >= NOTABLE_SHARE).then(|| {
            Code::ScanLeftOut.at(
                span,
                format!(
                    "about {} of this scan area is outside safe water, and will not be scanned",
                    percent(share)
                ),
                "shrink the scan area, or redraw the safe area",
            )
        })
    }

    /// The warning, if no route leads to some of it. The first waypoint stands for the launch.
    pub fn cut_off(&mut self, corners: &[Point], span: Span) -> Option<Diagnostic> {
        let area = &self.site.area;
        // The inside of a fence is all one water.
        area.keep_outs().next().filter(|_| self.work > 0)?;
        let mut waypoints = self.site.waypoints.iter().flatten().copied();
        let mut reached = waypoints.find(|&point| area.margin(point) > 0.01)?;
        let router = (self.router).get_or_init(|| Router::new(area.clone(), self.clearance));
        let mut lost: Vec<Segment> = Vec::new();
        let middle = |line: &Segment| line.from.midpoint(line.to);
        for line in sample(corners, area, self.clearance)? {
            // Neighbours in sight of each other share their fate, which spares most searches.
            let joins = |other: &Segment| {
                area.is_clear(
                    Segment::new(middle(other), middle(&line)),
                    self.clearance / 2.0,
                )
            };
            if lost.last().is_some_and(joins) {
                lost.push(line);
                continue;
            }
            match Search::new(reached, middle(&line)).advance(router, &mut self.work) {
                Poll::Ready(Some(_)) => reached = middle(&line),
                Poll::Ready(None) => lost.push(line),
                Poll::Pending => break,
            }
        }
        let share = share_of(corners, &lost).filter(|&share| share > 0.0)?;
        Some(Code::ScanLeftOut.at(
            span,
            format!("about {} of this scan area is cut off: no safe water leads there from the first waypoint", percent(share)),
            "open a passage to that part, or leave it out of the scan area",
        ))
    }
}

fn sample(corners: &[Point], area: &SafeArea, clearance: f64) -> Option<Vec<Segment>> {
    let progress = polygon::narrowest_direction(corners);
    let (low, high) = polygon::extent(corners, progress.unit());
    let layout = Layout {
        spacing: (high - low) / ROWS,
        progress,
        overrun: 0.0,
        spans_notches: false,
        clearance,
    };
    scan::lines(corners, &layout, area, Point::ZERO).ok()
}

/// The share of the whole area that these lines of a sample stand for.
fn share_of(corners: &[Point], lines: &[Segment]) -> Option<f64> {
    let length = |lines: &[Segment]| lines.iter().map(|line| line.length()).sum::<f64>();
    Some(length(lines) / length(&sample(corners, &SafeArea::default(), TOUCHING)?))
}

fn percent(share: f64) -> String {
    format!("{:.0} %", (100.0 * share).max(1.0))
}
