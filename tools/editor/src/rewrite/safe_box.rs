//! Keeps a change to a keep-out from making an `autosafearea` larger.

use missionc_compiler::{Edit, Layout, layout};
use missionc_geometry::{Frame, Point, polygon};

use super::Rewriter;

/// The waypoints that are only corners of keep-outs, or else all the others.
fn points(layout: &Layout, frame: &Frame, of_keep_outs: bool) -> Vec<Point> {
    let marks = layout.waypoints.iter();
    marks
        .filter(|it| layout.keep_out_corners.binary_search(&it.span()).is_ok() == of_keep_outs)
        .map(|it| frame.point(it.position))
        .collect()
}

impl Rewriter<'_> {
    /// If the edits so far would do that, the box gets four corners of its own.
    pub(super) fn keep_box_from_growing(&mut self) -> Result<(), String> {
        if self.layout.automatic.is_none() || !self.layout.corners.is_empty() {
            return Ok(());
        }
        let changed = layout(&Edit::apply(&self.done.edits, self.text), None);
        let (Some((_, margin)), Some(first)) = (changed.automatic, changed.waypoints.first())
        else {
            return Ok(());
        };
        let frame = Frame::new(first.position);
        let meant = [
            points(&changed, &frame, false),
            points(self.layout, &frame, true),
        ]
        .concat();
        // Rewriting a definition moves its point by up to the resolution.
        let slack = polygon::bounding_box(&meant, self.resolution);
        let is_within = |&point: &Point| polygon::contains(&slack, point);
        if meant.is_empty() || points(&changed, &frame, true).iter().all(is_within) {
            return Ok(());
        }
        let corners = polygon::bounding_box(&meant, margin).into_iter();
        // The user has not placed these corners, so the zoom must not round them.
        self.resolution = self.resolution.min(margin / 100.0);
        self.draw_safe_area(&corners.map(|it| frame.position(it)).collect::<Vec<_>>())?;
        self.done.remarks.push(
            "The safe area now has four corners of its own, since the keep-out would have made `autosafearea` larger.".to_owned(),
        );
        Ok(())
    }
}
