//! A mission's geometry as GPX 1.1 or KML 2.2.

use missionc_geometry::Position;
use missionc_runtime::Plan;
use missionc_vehicles::Capability;

use super::{Area, areas, waypoints};
use crate::rounded;

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;

/// Text that XML can hold, and that stays text.
fn escaped(text: &str) -> String {
    let is_barred = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    quick_xml::escape::escape(text.replace(is_barred, "\u{fffd}")).into_owned()
}

/// Latitude, longitude and altitude.
pub(crate) fn coordinates(Position { lat, lon }: Position, altitude: f64) -> [f64; 3] {
    // GPX has no longitude of +180.
    let lon = Some(rounded(lon, 7))
        .filter(|&it| it < 180.0)
        .unwrap_or(-180.0);
    [rounded(lat, 7), lon, rounded(altitude, 3)]
}

fn closed(area: &Area<'_>) -> impl Iterator<Item = [f64; 3]> {
    area.corners
        .iter()
        .chain(area.corners.first())
        .map(|&it| coordinates(it, 0.0))
}

/// The start of a file, with the waypoints.
pub(crate) fn gpx_head(plan: &Plan) -> String {
    let points = waypoints(plan).map(|it| {
        let ([lat, lon, altitude], id, label) = (coordinates(it.position, it.altitude), escaped(&it.id), escaped(it.label.unwrap_or_default()));
        format!("<wpt lat=\"{lat}\" lon=\"{lon}\"><ele>{altitude}</ele><name>{id}</name><desc>{label}</desc></wpt>\n")
    });
    let root =
        r#"<gpx version="1.1" creator="missionc" xmlns="http://www.topografix.com/GPX/1/1">"#;
    format!("{DECLARATION}\n{root}\n{}", points.collect::<String>())
}

/// GPX has no polygons, so each is a closed track with a type.
pub(super) fn as_gpx(plan: &Plan) -> String {
    let tracks = areas(plan).into_iter().map(|area| {
        let (name, kind) = (escaped(area.name.unwrap_or(area.kind)), area.kind);
        let spacing = area.spacing.map(|it| format!("<extensions><spacing xmlns=\"urn:missionc\">{it}</spacing></extensions>")).unwrap_or_default();
        let points: String = closed(&area).map(|[lat, lon, _]| format!("<trkpt lat=\"{lat}\" lon=\"{lon}\"/>\n")).collect();
        format!("<trk><name>{name}</name><type>{kind}</type>{spacing}<trkseg>\n{points}</trkseg></trk>\n")
    });
    format!("{}{}</gpx>\n", gpx_head(plan), tracks.collect::<String>())
}

pub(crate) fn altitude_mode(plan: &Plan) -> &'static str {
    if plan.profile().can(Capability::Dives) {
        "<altitudeMode>relativeToGround</altitudeMode>"
    } else {
        ""
    }
}

/// Viewers take a description for HTML, so a label goes here.
fn data(fields: [(&str, Option<String>); 2]) -> String {
    let given = fields.into_iter().filter_map(|(name, value)| {
        Some(format!(
            "<Data name=\"{name}\"><value>{}</value></Data>",
            escaped(&value?)
        ))
    });
    format!("<ExtendedData>{}</ExtendedData>", given.collect::<String>())
}

/// The start of a file, with the waypoints.
pub(crate) fn kml_head(plan: &Plan) -> String {
    let points = waypoints(plan).map(|it| {
        let ([lat, lon, altitude], id, mode) = (coordinates(it.position, it.altitude), escaped(&it.id), altitude_mode(plan));
        let data = data([("kind", Some("waypoint".to_owned())), ("label", it.label.map(str::to_owned))]);
        format!("<Placemark><name>{id}</name>{data}<Point>{mode}<coordinates>{lon},{lat},{altitude}</coordinates></Point></Placemark>\n")
    });
    format!(
        "{DECLARATION}\n<kml xmlns=\"http://www.opengis.net/kml/2.2\"><Document>\n{}",
        points.collect::<String>()
    )
}

pub(super) fn as_kml(plan: &Plan) -> String {
    let polygons = areas(plan).into_iter().map(|area| {
        let colour = match area.kind {
            "keep_out" => "3f50c4",
            "scan_area" => "578b2e",
            _ => "b8935b",
        };
        let style = format!("<Style><LineStyle><color>ff{colour}</color><width>2</width></LineStyle><PolyStyle><color>33{colour}</color></PolyStyle></Style>");
        let data = data([("kind", Some(area.kind.to_owned())), ("spacing", area.spacing.map(|it| it.to_string()))]);
        let points: String = closed(&area).map(|[lat, lon, _]| format!("{lon},{lat}\n")).collect();
        let ring = format!("<outerBoundaryIs><LinearRing><coordinates>\n{points}</coordinates></LinearRing></outerBoundaryIs>");
        format!("<Placemark><name>{}</name>{style}{data}<Polygon>{ring}</Polygon></Placemark>\n", escaped(area.name.unwrap_or(area.kind)))
    });
    format!(
        "{}{}</Document></kml>\n",
        kml_head(plan),
        polygons.collect::<String>()
    )
}
