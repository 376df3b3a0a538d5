//! A mission's waypoints and areas, for maps and plotters.

pub(crate) mod geojson;
pub(crate) mod xml;

use missionc_geometry::Position;
use missionc_runtime::Plan;
use missionc_vm::{Boundary, Instruction, Value};

/// Each format's extension, and what writes it.
pub const EXPORTS: [(&str, Export); 4] = [
    ("geojson", as_geojson),
    ("json", as_geojson),
    ("gpx", xml::as_gpx),
    ("kml", xml::as_kml),
];

type Export = fn(&Plan) -> String;

fn as_geojson(plan: &Plan) -> String {
    format!(
        "{}\n",
        ::geojson::FeatureCollection::from_iter(geojson::features(plan))
    )
}

struct Waypoint<'a> {
    id: String,
    label: Option<&'a str>,
    position: Position,
    altitude: f64,
}

struct Area<'a> {
    kind: &'static str,
    name: Option<&'a str>,
    /// Of a scan's lines, if it is a constant.
    spacing: Option<f64>,
    corners: Vec<Position>,
}

fn position(waypoint: &missionc_vm::Waypoint) -> Position {
    Position::from_e7(waypoint.at.lat, waypoint.at.lon)
}

fn waypoints(plan: &Plan) -> impl Iterator<Item = Waypoint<'_>> {
    let mission = plan.mission();
    mission
        .waypoints
        .iter()
        .zip(0..)
        .map(|(waypoint, index)| Waypoint {
            id: mission.waypoint_id(index),
            label: mission.waypoint_label(index),
            position: position(waypoint),
            altitude: plan.altitude(index),
        })
}

fn areas(plan: &Plan) -> Vec<Area<'_>> {
    let mission = plan.mission();
    let area = |kind, corners| Area {
        kind,
        name: None,
        spacing: None,
        corners,
    };
    let through = |indices: &[u16]| {
        indices
            .iter()
            .map(|&it| position(&mission.waypoints[usize::from(it)]))
            .collect()
    };
    let keep_outs = mission
        .keep_outs
        .iter()
        .enumerate()
        .map(|(index, corners)| Area {
            name: mission
                .symbols
                .as_ref()
                .map(|it| it.keep_outs[index].as_str()),
            ..area("keep_out", through(corners))
        });
    let scans = mission
        .instructions()
        .filter_map(|instruction| match instruction {
            Instruction::Scan { corners, spacing } => Some(Area {
                spacing: spacing
                    .as_constant()
                    .map(|it| it.millionths() as f64 / Value::SCALE as f64),
                ..area("scan_area", through(corners))
            }),
            _ => None,
        });
    let safe_area = boundary(plan).map(|corners| area("safe_area", corners));
    safe_area
        .into_iter()
        .chain(keep_outs)
        .chain(scans)
        .collect()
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
