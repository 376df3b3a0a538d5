//! Whether this vehicle has room for each scan, station and arrival.

use std::collections::HashSet;

use missionc_geometry::scan::{self, Layout, MOST_ROWS};
use missionc_geometry::{Point, Site, polygon};
use missionc_grammar::Span;
use missionc_vehicles::Capability;
use missionc_vm::{Instruction, limits};

use super::area::waypoint_polygon;
use super::constant;
use super::scan_loss::ScanLoss;
use crate::Code;
use crate::diagnostic::metres;
use crate::lower::Lowered;
use crate::resolve::Scope;

pub(super) fn check(scope: &Scope<'_>, lowered: &Lowered, site: &Site) {
    let profile = scope.profile();
    let at_least = |given: Option<f64>, least: f64, span: Span, trouble: &str| {
        if let Some(given) = given.filter(|&given| given < least) {
            let message = format!("the {} {trouble} of {given} m", profile.name);
            scope
                .sink
                .report(Code::TooTight.at(span, message, format!("use {least} m or more")));
        }
    };
    for (radius, span) in lowered.arrival_radii() {
        at_least(
            Some(radius),
            profile.least_arrival_radius,
            span,
            "may need several passes to hit an arrival radius",
        );
    }
    // A sailboat makes its turn in the overrun, where it may swing wide of the next line.
    let turn_width = profile.turning_radius
        * if profile.can(Capability::Sails) {
            1.0
        } else {
            2.0
        };
    let too_close = if turn_width > profile.least_spacing {
        format!(
            "has a `turning_radius` of {} m, and cannot turn within a spacing",
            profile.turning_radius
        )
    } else {
        "cannot turn within a spacing".to_owned()
    };
    let (mut seen, mut loss) = (HashSet::new(), ScanLoss::new(site, profile.clearance));
    for step in lowered.steps() {
        match &step.instruction {
            Instruction::StationKeep { radius, .. } => {
                at_least(
                    constant(radius),
                    profile.least_station_radius,
                    step.span,
                    "cannot stay within a radius",
                );
            }
            Instruction::Scan { spacing, corners } => {
                at_least(
                    constant(spacing),
                    profile.least_spacing.max(turn_width),
                    step.span,
                    &too_close,
                );
                if seen.insert((
                    corners,
                    spacing.as_constant().map(|value| value.millionths()),
                )) {
                    check_scan(
                        scope,
                        site,
                        &mut loss,
                        constant(spacing),
                        corners,
                        step.span,
                    );
                }
            }
            _ => {}
        }
    }
}

fn check_scan(
    scope: &Scope<'_>,
    site: &Site,
    loss: &mut ScanLoss<'_>,
    spacing: Option<f64>,
    corners: &[u16],
    span: Span,
) -> Option<()> {
    if corners.len() > limits::WAYPOINTS {
        return scope.sink.reject(Code::Limit.at(
            span,
            format!("more than {} corners", limits::WAYPOINTS),
            "simplify the outline",
        ));
    }
    let (profile, area) = (scope.profile(), &site.area);
    let corners = waypoint_polygon(scope, site, "the scan area", corners, span)?;
    // The wind or `scan_angle` may lay the lines any way, so the widest way counts.
    let axes = [Point::X, Point::Y].map(|axis| polygon::extent(&corners, axis));
    let diagonal = Point::from(axes.map(|(low, high)| high - low)).length();
    if spacing.is_some_and(|spacing| diagonal / spacing > MOST_ROWS as f64) {
        let help = format!(
            "use a spacing of {:.3} m or more, or split the area",
            diagonal / MOST_ROWS as f64 + 0.0005
        );
        return scope.sink.reject(Code::Limit.at(
            span,
            format!("this scan may need more than {MOST_ROWS} lines"),
            help,
        ));
    }
    if let Some(warning) = loss.cut_off(&corners, span) {
        scope.sink.report(warning);
    }
    // A sailboat gybes outside the area, and a powered vehicle turns on its edge.
    let room = profile.clearance
        + if profile.can(Capability::Sails) {
            profile.turning_radius
        } else {
            0.0
        };
    if polygon::sides(&corners).all(|side| area.contains(side.from) && area.is_clear(side, room)) {
        return Some(());
    }
    let layout = Layout {
        spacing: spacing.unwrap_or_default().max(diagonal / 100.0),
        progress: polygon::narrowest_direction(&corners),
        overrun: 0.0,
        spans_notches: false,
        clearance: profile.clearance,
    };
    scope.sink.reject(if scan::lines(&corners, &layout, area, Point::ZERO).is_ok_and(|lines| lines.is_empty()) {
        Code::Outside.at(span, "no part of the scan area is in water that can be scanned", "move it into the safe area, clear of the edge")
    } else if let Some(warning) = loss.outside(&corners, span) {
        warning
    } else {
        let message = format!("the {} has no room to turn along part of this area's outline, so its lines stop short there", profile.name);
        Code::ScanRoom.at(span, message, format!("keep the outline {} inside the safe area, and as far from any keep-out", metres(room)))
    })
}
