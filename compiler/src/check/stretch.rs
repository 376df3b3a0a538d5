//! Keep-outs whose corners make an `autosafearea` larger.

use missionc_geometry::{Point, Site, polygon};
use missionc_vm::Instruction;

use crate::Code;
use crate::diagnostic::metres;
use crate::lower::Lowered;
use crate::resolve::Scope;

impl Lowered {
    /// For each waypoint, whether it is a keep-out's corner and no target, home or corner of a scan.
    pub(crate) fn only_marks_keep_out(&self, waypoints: usize) -> Vec<bool> {
        let mut marks = vec![false; waypoints];
        let mut set = |index: u16, value| marks[usize::from(index)] = value;
        (self.keep_outs.iter().flatten().flatten()).for_each(|&index| set(index, true));
        self.homes().for_each(|(index, _)| set(index, false));
        for step in self.steps() {
            match &step.instruction {
                Instruction::Scan { corners, .. } => corners.iter().for_each(|&it| set(it, false)),
                action => action
                    .destination()
                    .into_iter()
                    .for_each(|it| set(it, false)),
            }
        }
        marks
    }
}

pub(super) fn check(scope: &Scope<'_>, lowered: &Lowered, site: &Site) -> Option<()> {
    let (span, margin) = lowered.auto_margin?;
    let (margin, frame) = (margin?, site.frame.as_ref()?);
    let marks = lowered.only_marks_keep_out(site.waypoints.len());
    let others = site.waypoints.iter().zip(&marks).filter(|it| !it.1);
    let others: Vec<_> = others.filter_map(|it| *it.0).collect();
    let low = others.iter().copied().reduce(Point::min)?;
    let high = others.iter().copied().reduce(Point::max)?;
    let beyond = |point: Point| (low - point).max(point - high).max_element();
    let (index, growth) = (site.waypoints.iter().enumerate())
        .filter_map(|(index, point)| Some((index, beyond((*point)?))))
        .max_by(|a, b| a.1.total_cmp(&b.1))?;
    // An island beside the route often juts out a little, and the box is no finer than that.
    if growth <= margin / 2.0 {
        return None;
    }
    let holds =
        |corners: &Option<Vec<u16>>| corners.iter().flatten().any(|&it| usize::from(it) == index);
    let keep_out = &scope.keep_outs.entries[lowered.keep_outs.iter().position(holds)?];
    let message = format!(
        "the corners of keep-out `{}` grow the safe area: it reaches {} beyond the other waypoints, and not {}",
        keep_out.id,
        metres(growth + margin),
        metres(margin)
    );
    let corners = polygon::bounding_box(&others, margin).into_iter().zip(1..);
    let drawn: Vec<_> = corners
        .map(|(corner, id): (_, u8)| format!("defabssa({id}, {})", frame.position(corner)))
        .collect();
    let help =
        "draw the safe area with `defabssa`, so that marking a hazard makes no more water safe";
    scope.sink.report(
        Code::KeepOutStretches
            .at(span, message, help)
            .see(
                scope.waypoints.entries[index].span,
                "this corner is the furthest out",
            )
            .replace_with([drawn.join(";\n")]),
    );
    Some(())
}
