//! GeoJSON (RFC 7946).

use geojson::{Feature, GeoJson, GeometryValue};
use missionc_geometry::Position;
use missionc_input::sheet::excerpt;
use serde_json::Value;

use crate::found::{Found, Role, Spot, position};
use crate::shapes;

pub(super) fn read(json: Value, found: &mut Found) -> Result<(), String> {
    if let Some(system) = json["crs"]["properties"]["name"].as_str()
        && !["CRS84", "4326", "4979", "4258", "4269"]
            .iter()
            .any(|it| system.ends_with(it))
    {
        return Err(format!(
            "its coordinates are in {}; save it in WGS-84 (EPSG:4326)",
            excerpt(system)
        ));
    }
    let features = match serde_json::from_value(json)
        .map_err(|error| format!("this is not GeoJSON or a plan: {error}"))?
    {
        GeoJson::FeatureCollection(all) => all.features,
        GeoJson::Feature(one) => vec![one],
        GeoJson::Geometry(geometry) => vec![geometry.into()],
    };
    for (feature, number) in features.iter().zip(1..) {
        match &feature.geometry {
            Some(geometry) => add(&geometry.value, feature, found)
                .map_err(|reason| format!("feature {number}: {reason}"))?,
            None => found.warn(format!("feature {number} has no geometry")),
        }
    }
    Ok(())
}

/// The first of `keys` that it has, in any letter case.
fn property(feature: &Feature, keys: &[&str]) -> String {
    let values = keys.iter().flat_map(|key| {
        feature
            .properties_iter()
            .filter(move |it| it.0.eq_ignore_ascii_case(key))
    });
    let mut texts = values.filter_map(|(_, value)| {
        value
            .as_str()
            .map(str::to_owned)
            .or(value.as_number().map(ToString::to_string))
    });
    texts.find(|it| !it.is_empty()).unwrap_or_default()
}

fn place(numbers: &geojson::Position) -> Result<Position, String> {
    match numbers.as_slice() {
        &[lon, lat, ..] => position(lat, lon),
        _ => Err("a position needs two numbers".to_owned()),
    }
}

fn line(points: &[geojson::Position]) -> Result<Vec<Position>, String> {
    points.iter().map(place).collect()
}

fn add(geometry: &GeometryValue, feature: &Feature, found: &mut Found) -> Result<(), String> {
    let (name, kind) = (
        property(feature, &["name", "title", "id"]),
        property(feature, &["kind"]),
    );
    let role = Role::named(&kind, property(feature, &["spacing"]).parse().ok());
    let spot = |position| Spot {
        position,
        name: name.clone(),
        label: property(feature, &["label", "description", "desc"]),
        altitude: property(feature, &["altitude"]).parse().unwrap_or_default(),
    };
    let rings = |rings: &Vec<Vec<geojson::Position>>| {
        rings
            .iter()
            .map(|it| line(it))
            .collect::<Result<Vec<_>, _>>()
    };
    let mut add_line = |line: Vec<_>| {
        found.add_line(
            &name,
            line.into_iter().map(Spot::at).collect(),
            kind == "track",
        )
    };
    match geometry {
        GeometryValue::LineString { coordinates } => add_line(line(coordinates)?),
        GeometryValue::MultiLineString { coordinates } => {
            add_line(rings(coordinates)?.concat());
            if coordinates.len() > 1 {
                found.warn(format!(
                    "line `{}` has gaps, which are crossed in straight lines",
                    excerpt(&name)
                ));
            }
        }
        GeometryValue::Point { coordinates } => found.points.push(spot(place(coordinates)?)),
        GeometryValue::MultiPoint { coordinates } => found
            .points
            .extend(line(coordinates)?.into_iter().map(spot)),
        GeometryValue::Polygon { coordinates } => {
            found.add_polygon(&name, role, rings(coordinates)?)
        }
        GeometryValue::MultiPolygon { coordinates } => {
            for part in shapes::rejoined(coordinates.iter().map(rings).collect::<Result<_, _>>()?) {
                found.add_polygon(&name, role, part);
            }
        }
        GeometryValue::GeometryCollection { geometries } => {
            return geometries
                .iter()
                .try_for_each(|it| add(&it.value, feature, found));
        }
    }
    Ok(())
}
