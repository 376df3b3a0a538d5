//! Writes the chosen route and areas as a source.

use std::collections::HashMap;

use missionc_compiler::outline::Kind;
use missionc_geometry::{Frame, Point, Position, polygon};
use missionc_vehicles::{Capability, Profile};

use crate::Imported;
use crate::choose::{Chosen, visits};
use crate::found::{Spot, Step};
use crate::names::{Ids, one_line, quoted};

/// Characters after which a comment, or a list of corners, goes on to another line.
const WIDTH: usize = 104;

struct Defined {
    id: String,
    /// As the file had it.
    name: String,
    altitude: f64,
}

struct Writer<'a> {
    profile: &'a Profile,
    ids: Ids,
    /// The waypoints at each position.
    defined: HashMap<(i32, i32), Vec<Defined>>,
    /// Their positions, in the order written.
    positions: Vec<Position>,
    definitions: String,
    warnings: Vec<String>,
}

/// What the box goes round, when the files give no safe area.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum BoxRound {
    Waypoints,
    KeepOutsToo,
}

pub(crate) fn write(files: &str, chosen: &Chosen, profile: &Profile, round: BoxRound) -> Imported {
    let mut writer = Writer {
        profile,
        ids: Ids::new(Kind::Waypoint),
        defined: HashMap::new(),
        positions: Vec::new(),
        definitions: String::new(),
        warnings: Vec::new(),
    };
    let mut source = comment(
        "",
        &format!("Imported from {files}. Check it against a chart before it sails."),
    );
    let has_heights = visits(&chosen.steps).iter().any(|it| it.altitude != 0.0)
        && !profile.can(Capability::Dives);
    let heights = has_heights.then(|| {
        format!(
            "altitudes are left out, as the {} keeps to the surface",
            profile.name
        )
    });
    for warning in chosen.warnings.iter().chain(&heights) {
        source += &writer.warn("", warning);
    }
    // The first waypoint is where a dry run starts.
    let home = chosen
        .home
        .as_ref()
        .map(|home| writer.waypoint(home, "home"));
    chosen
        .marks
        .iter()
        .for_each(|spot| drop(writer.waypoint(spot, "p")));
    let actions = writer.actions(&chosen.steps, "    ");
    source += &format!(
        "\nvehicle({});\n\n{}",
        profile.name,
        std::mem::take(&mut writer.definitions)
    );
    let own_waypoints = writer.positions.len();
    let mut ids = Ids::new(Kind::KeepOut);
    for (name, corners) in &chosen.keep_outs {
        let id = ids.give(name, "keep_out");
        let corners = writer.corners(corners, "k", "");
        source += &format!(
            "\n{}defkeepout({id}, {corners});\n",
            std::mem::take(&mut writer.definitions)
        );
    }
    source += "\n";
    source += &match &chosen.boundary {
        Some(corners) => drawn(corners),
        None => writer.safe_box(own_waypoints, round),
    };
    source += &match home {
        Some(home) => format!("setvar(home, {home});\n"),
        None => "// `setvar(home, …)` names the waypoint that a low battery or a fault sends the vehicle to.\n".to_owned(),
    };
    source += &format!("\n@initial {{\n{actions}}}\n");
    Imported {
        source,
        warnings: writer.warnings,
    }
}

fn drawn(corners: &[Position]) -> String {
    let numbered = corners.iter().zip(1..);
    numbered
        .map(|(corner, id): (_, usize)| format!("defabssa({id}, {corner});\n"))
        .collect()
}

/// Joins words with spaces, and with `between` where a line is full.
fn filled<'a>(words: impl Iterator<Item = &'a str>, between: &str) -> String {
    let (mut text, mut width) = (String::new(), 0);
    for word in words {
        if width > 0 && width + word.chars().count() > WIDTH {
            (text, width) = (text + between, 0);
        } else if width > 0 {
            text += " ";
        }
        (text, width) = (text + word, width + word.chars().count() + 1);
    }
    text
}

/// No text from a file may begin a line as an `allow`.
fn comment(indent: &str, text: &str) -> String {
    format!(
        "{indent}// {}\n",
        filled(
            one_line(&text.replace('(', " (")).split(' '),
            &format!("\n{indent}// ")
        )
    )
}

impl Writer<'_> {
    fn warn(&mut self, indent: &str, warning: &str) -> String {
        self.warnings.push(one_line(warning));
        comment(indent, &format!("Warning: {warning}."))
    }

    /// `autosafearea` would go round every waypoint, though those after the first `own` only mark keep-outs.
    fn safe_box(&mut self, own: usize, round: BoxRound) -> String {
        let (margin, frame) = (
            crate::starter::leg(self.profile),
            Frame::new(self.positions.first().copied().unwrap_or_default()),
        );
        let points: Vec<Point> = self.positions.iter().map(|&it| frame.point(it)).collect();
        let [narrow, wide] = [&points[..own], &points].map(|it| polygon::bounding_box(it, margin));
        let remark = "only a box round the waypoints: it knows nothing of land";
        let (heading, corners) = match round {
            _ if narrow == wide || own == 0 => {
                return format!("autosafearea({margin:.0}m); // {remark}\n");
            }
            BoxRound::Waypoints => (comment("", &format!("The safe area is {remark}.")), narrow),
            BoxRound::KeepOutsToo => {
                let warning = "a keep-out lies across the route, so the safe area is a box round the keep-outs too; it knows nothing of land";
                (self.warn("", warning), wide)
            }
        };
        heading
            + &drawn(
                &corners
                    .iter()
                    .map(|&it| frame.position(it))
                    .collect::<Vec<_>>(),
            )
    }

    /// Its ID. It is defined unless it has been already.
    fn waypoint(&mut self, spot: &Spot, otherwise: &str) -> String {
        let altitude = if self.profile.can(Capability::Dives) {
            spot.altitude
        } else {
            0.0
        };
        let here = self.defined.entry(spot.position.to_e7()).or_default();
        let is_same = |it: &&Defined| {
            it.altitude == altitude && (spot.name.is_empty() || it.name == spot.name)
        };
        if let Some(same) = here.iter().find(is_same) {
            return same.id.clone();
        }
        let id = self.ids.give(spot.name.trim(), otherwise);
        here.push(Defined {
            id: id.clone(),
            name: spot.name.clone(),
            altitude,
        });
        self.positions.push(spot.position);
        let parts = [&spot.name, &spot.label].map(|it| one_line(it)).into_iter();
        let mut parts: Vec<_> = parts.filter(|it| !it.is_empty() && *it != id).collect();
        parts.dedup();
        let label = if parts.is_empty() {
            String::new()
        } else {
            format!(", {}", quoted(&parts.join(": ")))
        };
        self.definitions += &format!("defabswpt({id}, {}{label});\n", spot.position);
        if altitude != 0.0 {
            self.definitions += &format!(
                "defaltitude({id}, {}m);\n",
                (altitude * 1000.0).round() / 1000.0
            );
        }
        id
    }

    fn corners(&mut self, corners: &[Position], stem: &str, indent: &str) -> String {
        let mut corner = |&position: &Position| match self
            .defined
            .get(&position.to_e7())
            .and_then(|here| here.first())
        {
            Some(known) => known.id.clone(),
            None => self.waypoint(&Spot::at(position), stem),
        };
        let list = corners
            .iter()
            .map(&mut corner)
            .collect::<Vec<_>>()
            .join(", ");
        filled(list.split(' '), &format!("\n{indent}    "))
    }

    fn actions(&mut self, steps: &[Step], indent: &str) -> String {
        let (mut text, mut last) = (String::new(), String::new());
        for step in steps {
            let line = match step {
                Step::Visit(spot) => format!("{indent}goto({});\n", self.waypoint(spot, "p")),
                Step::Action(action) => format!("{indent}{action};\n"),
                Step::Scan { spacing, corners } => {
                    format!(
                        "{indent}scanarea({}m, {});\n",
                        (spacing * 1000.0).round() / 1000.0,
                        self.corners(corners, "scan", indent)
                    )
                }
                Step::Repeat(count, steps) => {
                    let head = count.map_or("while (true)".to_owned(), |count| {
                        format!("repeat({count})")
                    });
                    format!(
                        "{indent}{head} {{\n{}{indent}}}\n",
                        self.actions(steps, &format!("{indent}    "))
                    )
                }
                Step::Warning(warning) => self.warn(indent, warning),
            };
            if !matches!(step, Step::Visit(_)) || line != last {
                text += &line;
            }
            last = line;
        }
        text
    }
}
