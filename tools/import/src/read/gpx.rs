//! GPX 1.0 and 1.1.

use missionc_input::sheet::excerpt;
use missionc_input::typography::plain_number;
use roxmltree::Node;

use super::xml::{at, children, contents, descendants, text};
use crate::found::{Found, Role, Spot, position};

pub(super) fn read(root: Node<'_, '_>, found: &mut Found) -> Result<(), String> {
    // Others measure from sea level, which says nothing of the height above a lake.
    let has_heights = root.attribute("creator") == Some("missionc");
    let spots = |node, name| {
        descendants(node, name)
            .map(|it| spot(it, has_heights).map_err(at(it)))
            .collect::<Result<Vec<_>, _>>()
    };
    found.points.extend(spots(root, "wpt")?);
    for route in children(root, "rte") {
        found.add_line(&text(route, "name"), spots(route, "rtept")?, false);
    }
    for track in children(root, "trk") {
        let (name, points) = (text(track, "name"), spots(track, "trkpt")?);
        let spacing = descendants(track, "spacing")
            .next()
            .and_then(|it| plain_number(&contents(it)));
        match Role::named(&text(track, "type"), spacing) {
            Role::Unknown => found.add_line(&name, points, true),
            role => found.add_polygon(
                &name,
                role,
                vec![points.iter().map(|it| it.position).collect()],
            ),
        }
        if children(track, "trkseg").count() > 1 {
            found.warn(format!(
                "track `{}` has gaps, which are crossed in straight lines",
                excerpt(&name)
            ));
        }
    }
    let extras = [
        ("ele", "elevations"),
        ("time", "times"),
        ("planned_speed", "planned speeds"),
        ("arrival_radius", "arrival radii"),
    ];
    let places = root
        .children()
        .filter(|it| ["wpt", "rte", "trk"].contains(&it.tag_name().name()));
    let is_there = |tag| {
        !(tag == "ele" && has_heights)
            && places
                .clone()
                .any(|it| descendants(it, tag).next().is_some())
    };
    let unused: Vec<_> = extras
        .into_iter()
        .filter(|it| is_there(it.0))
        .map(|it| it.1)
        .collect();
    if !unused.is_empty() {
        found.warn(format!("these are not used: {}", unused.join(", ")));
    }
    Ok(())
}

fn spot(node: Node<'_, '_>, has_height: bool) -> Result<Spot, String> {
    let degrees = |name| {
        let value = node
            .attribute(name)
            .ok_or(format!("a point has no `{name}`"))?;
        plain_number(value).ok_or_else(|| format!("`{}` is not a number", excerpt(value)))
    };
    Ok(Spot {
        position: position(degrees("lat")?, degrees("lon")?)?,
        name: text(node, "name"),
        label: Some(text(node, "desc"))
            .filter(|it| !it.is_empty())
            .unwrap_or_else(|| text(node, "cmt")),
        altitude: plain_number(&text(node, "ele"))
            .filter(|_| has_height)
            .unwrap_or_default(),
    })
}
