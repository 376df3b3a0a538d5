//! What the page draws for a text.

use missionc_compiler::{Diagnostic, Layout, Mark, Ring, compile, layout};
use missionc_geometry::{Frame, Position, polygon};
use missionc_lsp::Document;
use missionc_vehicles::Vehicle;
use serde_json::{Value, json};

pub(crate) fn view(text: &str, vehicle: Option<&Vehicle>) -> Value {
    let (document, layout, compilation) = (
        Document::new(text),
        layout(text, vehicle),
        compile(text, vehicle),
    );
    let mark = |mark: &Mark| {
        json!({
            "key": mark.span().start,
            "id": mark.id,
            "label": mark.label,
            "at": mark.position,
            "range": document.range(mark.call.span),
        })
    };
    let ring = |ring: &Ring| json!({ "key": ring.call.span.start, "corners": ring.corners });
    let diagnostic = |found: &Diagnostic| {
        let fixes = found
            .fixes
            .iter()
            .map(|fix| json!({ "name": missionc_lsp::fix_title(fix), "edit": document.edit(fix) }));
        json!({
            "range": document.range(found.span),
            "severity": found.code.severity().name(),
            "code": found.code.id(),
            "message": found.message,
            "help": found.help,
            "fixes": fixes.collect::<Value>(),
        })
    };
    json!({
        "waypoints": layout.waypoints.iter().map(mark).collect::<Value>(),
        "corners": layout.corners.iter().map(mark).collect::<Value>(),
        "box": automatic_corners(&layout),
        "keepOuts": layout.keep_outs.iter().map(ring).collect::<Value>(),
        "scans": layout.scans.iter().map(ring).collect::<Value>(),
        "legs": layout.legs,
        "diagnostics": compilation.diagnostics.iter().map(diagnostic).collect::<Value>(),
        "vehicle": layout.vehicle.profile().name,
        "bytes": compilation.mission.map(|it| it.to_image().len()),
    })
}

/// Those of an `autosafearea`.
fn automatic_corners(layout: &Layout) -> Option<Vec<Position>> {
    let ((_, margin), frame) = (
        layout.automatic?,
        Frame::new(layout.waypoints.first()?.position),
    );
    let points: Vec<_> = layout
        .waypoints
        .iter()
        .map(|it| frame.point(it.position))
        .collect();
    Some(
        polygon::bounding_box(&points, margin)
            .into_iter()
            .map(|it| frame.position(it))
            .collect(),
    )
}
