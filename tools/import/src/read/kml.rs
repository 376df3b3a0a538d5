//! KML 2.2 with Google's tracks, and KMZ.

use std::io::{Cursor, Read};

use missionc_input::sheet::excerpt;
use missionc_input::typography::plain_number;
use roxmltree::Node;
use zip::ZipArchive;

use super::xml::{at, contents, descendants, text};
use crate::found::{Found, Role, Spot, position};

/// Bytes that an archive's documents may unpack to.
const LARGEST: u64 = 128 << 20;

/// The documents in a KMZ.
pub(super) fn unpack(bytes: &[u8]) -> Result<Vec<Vec<u8>>, String> {
    let damaged = |error: zip::result::ZipError| format!("the archive cannot be read: {error}");
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut documents, mut room) = (Vec::new(), LARGEST);
    for index in 0..archive.len() {
        let name = archive
            .by_index_raw(index)
            .map_err(damaged)?
            .name_raw()
            .to_ascii_lowercase();
        if name.ends_with(b"workbook.xml") || name == b"content.xml" {
            return Err("this is a spreadsheet's own format; save it as CSV".to_owned());
        }
        if name.ends_with(b".kml") && !name.starts_with(b"__macosx") {
            let (file, mut document) = (archive.by_index(index).map_err(damaged)?, Vec::new());
            room -= file
                .take(room)
                .read_to_end(&mut document)
                .map_err(|error| damaged(error.into()))? as u64;
            documents.push(document);
        }
    }
    match (room, documents.len()) {
        (0, _) => Err(format!("it unpacks to more than {} MiB", LARGEST >> 20)),
        (_, 0) => Err("this archive holds no .kml file".to_owned()),
        _ => Ok(documents),
    }
}

pub(super) fn read(root: Node<'_, '_>, found: &mut Found) -> Result<(), String> {
    for node in root.descendants().filter(Node::is_element) {
        match node.tag_name().name() {
            "Placemark" => placemark(node, found)?,
            kind @ ("NetworkLink" | "GroundOverlay" | "PhotoOverlay" | "Model") => {
                found.warn(format!(
                    "a {kind} is left out: `{}`",
                    excerpt(&text(node, "name"))
                ));
            }
            _ => {}
        }
    }
    Ok(())
}

fn placemark(node: Node<'_, '_>, found: &mut Found) -> Result<(), String> {
    let data = |key| {
        let mut all = descendants(node, "Data").chain(descendants(node, "SimpleData"));
        all.find(|it| it.attribute("name") == Some(key))
            .map(contents)
            .unwrap_or_default()
    };
    let (name, role) = (
        text(node, "name"),
        Role::named(&data("kind"), plain_number(&data("spacing"))),
    );
    // A description is often a page of HTML.
    let description = Some(text(node, "description")).filter(|it| !it.contains('<'));
    let label = Some(data("label"))
        .filter(|it| !it.is_empty())
        .or(description)
        .unwrap_or_default();
    let ring = |node| Ok(spots(node)?.into_iter().map(|it| it.position).collect());
    let (mut track, mut is_empty) = (Vec::new(), true);
    for shape in node.descendants().filter(Node::is_element) {
        match shape.tag_name().name() {
            "Point" => found
                .points
                .extend(spots(shape)?.into_iter().map(|it| Spot {
                    label: label.clone(),
                    ..it.named(&name)
                })),
            "LineString" => found.add_line(&name, spots(shape)?, false),
            "Track" => track.extend(spots(shape)?),
            "Polygon" => {
                let sides = ["outerBoundaryIs", "innerBoundaryIs"]
                    .into_iter()
                    .flat_map(|side| descendants(shape, side));
                let rings = sides
                    .flat_map(|side| descendants(side, "LinearRing"))
                    .map(ring);
                found.add_polygon(&name, role, rings.collect::<Result<_, String>>()?);
            }
            "LinearRing" if !shape.ancestors().any(|it| super::xml::is(it, "Polygon")) => {
                found.add_polygon(&name, role, vec![ring(shape)?])
            }
            _ => continue,
        }
        is_empty = false;
    }
    found.add_line(&name, track, true);
    if is_empty {
        found.warn(format!(
            "placemark `{}` has no position, and is left out",
            excerpt(&name)
        ));
    }
    Ok(())
}

fn spots(shape: Node<'_, '_>) -> Result<Vec<Spot>, String> {
    let has_heights = text(shape, "altitudeMode") == "relativeToGround";
    // Hand-written files put spaces after their commas.
    let listed = descendants(shape, "coordinates").flat_map(|it| {
        let joined = contents(it)
            .split(',')
            .map(str::trim)
            .collect::<Vec<_>>()
            .join(",");
        joined
            .split_whitespace()
            .map(str::to_owned)
            .collect::<Vec<_>>()
    });
    let tuples = listed.chain(
        descendants(shape, "coord")
            .map(contents)
            .filter(|it| !it.is_empty()),
    );
    let spot = |tuple: String| {
        let parts = tuple.split([',', ' ', '\n']).filter(|it| !it.is_empty());
        match parts
            .map(plain_number)
            .collect::<Option<Vec<_>>>()
            .as_deref()
        {
            Some(&[lon, lat, ref height @ ..]) if height.len() < 2 => Ok(Spot {
                altitude: height
                    .first()
                    .copied()
                    .filter(|_| has_heights)
                    .unwrap_or_default(),
                ..Spot::at(position(lat, lon)?)
            }),
            _ => Err(format!(
                "`{}` is not a longitude and a latitude",
                excerpt(&tuple)
            )),
        }
    };
    tuples
        .map(spot)
        .collect::<Result<_, _>>()
        .map_err(at(shape))
}
