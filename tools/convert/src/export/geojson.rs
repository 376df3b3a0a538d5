//! A mission's geometry as GeoJSON (RFC 7946).

use geo::{BooleanOps, BoundingRect, Orient, Translate};
use geojson::{Feature, Geometry, GeometryValue};
use missionc_geometry::Position;
use missionc_runtime::Plan;
use serde_json::{Value, json};

use super::{areas, waypoints};
use crate::rounded;

pub(crate) fn features(plan: &Plan) -> Vec<Feature> {
    let points = waypoints(plan).map(|it| {
        let mut properties = json!({ "kind": "waypoint", "id": it.id });
        if let Some(label) = it.label {
            properties["label"] = label.into();
        }
        if it.altitude != 0.0 {
            properties["altitude"] = it.altitude.into();
        }
        feature(
            GeometryValue::new_point([it.position.lon, it.position.lat]),
            properties,
        )
    });
    let polygons = areas(plan).into_iter().map(|it| {
        let mut properties = json!({ "kind": it.kind });
        if it.kind == "keep_out" {
            properties["name"] = it.name.into();
        }
        if let Some(spacing) = it.spacing {
            properties["spacing"] = spacing.into();
        }
        feature(polygon(it.corners), properties)
    });
    points.chain(polygons).collect()
}

fn feature(geometry: GeometryValue, properties: Value) -> Feature {
    Feature {
        geometry: Some(Geometry::new(geometry)),
        properties: properties.as_object().cloned(),
        ..Feature::default()
    }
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
