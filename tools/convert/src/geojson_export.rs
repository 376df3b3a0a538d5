//! A mission's geometry as GeoJSON (RFC 7946).

use geo::{BooleanOps, BoundingRect, Orient, Translate};
use geojson::{Feature, FeatureCollection, Geometry, GeometryValue};
use missionc_chart::Position;
use missionc_runtime::Plan;
use missionc_vm::{Boundary, Instruction, Mission, Waypoint};
use serde_json::{Value, json};

use crate::rounded;

/// The waypoints as points; the safe area, keep-outs and scan areas as polygons.
pub fn mission_geojson(plan: &Plan) -> String {
    format!(
        "{}\n",
        features(plan).into_iter().collect::<FeatureCollection>()
    )
}

pub(crate) fn features(plan: &Plan) -> Vec<Feature> {
    let mission = plan.mission();
    let waypoints = mission.waypoints.iter().zip(0..).map(|(waypoint, index)| {
        let Position { lat, lon } = position(waypoint);
        let mut properties = json!({ "kind": "waypoint", "id": mission.waypoint_id(index) });
        if let Some(label) = mission.waypoint_label(index) {
            properties["label"] = label.into();
        }
        if plan.altitude(index) != 0.0 {
            properties["altitude"] = plan.altitude(index).into();
        }
        feature(GeometryValue::new_point([lon, lat]), properties)
    });
    let boundary =
        boundary(plan).map(|corners| feature(polygon(corners), json!({ "kind": "safe_area" })));
    let keep_outs = mission
        .keep_outs
        .iter()
        .enumerate()
        .map(|(index, corners)| {
            let name = mission
                .symbols
                .as_ref()
                .map(|symbols| &symbols.keep_outs[index]);
            feature(
                waypoint_polygon(mission, corners),
                json!({ "kind": "keep_out", "name": name }),
            )
        });
    let scans = mission
        .instructions()
        .filter_map(|instruction| match instruction {
            Instruction::Scan { corners, .. } => Some(feature(
                waypoint_polygon(mission, corners),
                json!({ "kind": "scan_area" }),
            )),
            _ => None,
        });
    waypoints
        .chain(boundary)
        .chain(keep_outs)
        .chain(scans)
        .collect()
}

fn position(waypoint: &Waypoint) -> Position {
    Position::from_e7(waypoint.at.lat, waypoint.at.lon)
}

fn feature(geometry: GeometryValue, properties: Value) -> Feature {
    Feature {
        geometry: Some(Geometry::new(geometry)),
        properties: properties.as_object().cloned(),
        ..Feature::default()
    }
}

fn boundary(plan: &Plan) -> Option<Vec<Position>> {
    if let Boundary::Polygon(corners) = &plan.mission().boundary {
        return Some(corners.iter().map(position).collect());
    }
    let (frame, corners) = (plan.frame()?, plan.area().boundary()?);
    Some(
        corners
            .iter()
            .map(|&corner| frame.position(corner))
            .collect(),
    )
}

fn waypoint_polygon(mission: &Mission, corners: &[u16]) -> GeometryValue {
    polygon(
        corners
            .iter()
            .map(|&index| position(&mission.waypoints[usize::from(index)]))
            .collect(),
    )
}

/// Anticlockwise, and cut in two where it crosses the antimeridian, as the RFC asks.
fn polygon(corners: Vec<Position>) -> GeometryValue {
    let crosses = corners
        .iter()
        .any(|corner| (corner.lon - corners[0].lon).abs() > 180.0);
    let unwrapped = corners.iter().map(|&Position { lat, lon }| {
        [
            if crosses && lon < 0.0 {
                lon + 360.0
            } else {
                lon
            },
            lat,
        ]
    });
    let whole = geo::Polygon::new(unwrapped.collect(), Vec::new());
    let rings = |polygon: geo::Polygon| {
        let oriented = polygon.orient(geo::orient::Direction::Default);
        let ring = oriented
            .exterior()
            .coords()
            .map(|corner| [rounded(corner.x, 7), rounded(corner.y, 7)]);
        [ring.collect::<Vec<_>>()]
    };
    let Some(bounds) = whole.bounding_rect().filter(|_| crosses) else {
        return GeometryValue::new_polygon(rings(whole));
    };
    let west = geo::Rect::new(
        (bounds.min().x - 0.01, bounds.min().y - 0.01),
        (180.0, bounds.max().y + 0.01),
    )
    .to_polygon();
    let parts = whole
        .intersection(&west)
        .into_iter()
        .chain(whole.difference(&west).translate(-360.0, 0.0));
    GeometryValue::new_multi_polygon(parts.map(rings))
}
