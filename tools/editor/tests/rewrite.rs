//! Changes on the chart, and the text that they leave.

use missionc_compiler::{Code, Edit, Severity, compile, layout};
use missionc_editor::rewrite::{Change, rewrite};
use missionc_geometry::{Bearing, Position};

const MISSION: &str = "vehicle(lutra);
defabswpt(dock, 41°09.500'N, 8°41.200'W, \"Pontoon\"); // tidal
defindwpt(buoy, dock, 0.3km, 250);
defindwpt(far, buoy, /* measured */ 100m, 0);
defindwpt(r1, dock, 50, 0); defindwpt(r2, r1, 20, 0); defindwpt(r3, r2, 20, 90); defindwpt(r4, r1, 20, 90);
defkeepout(rock, r1, r2, r3, r4);
defindsw(1, dock, 700, 45);
defindsa(2, 1, 1000, 180);
defindsa(3, 2, 1000, 270);
defindsa(5, 3, 1000, 0);
setvar(home, dock);
@initial {
    goto(buoy); // first
    goto(far);
}
";

fn place(text: &str, id: &str) -> (usize, Position) {
    let layout = layout(text, None);
    let mark = layout
        .waypoints
        .iter()
        .chain(&layout.corners)
        .find(|it| it.id == id)
        .unwrap();
    (mark.span().start, mark.position)
}

fn near(id: &str, metres: f64, degrees: f64) -> Position {
    place(MISSION, id)
        .1
        .project(metres, Bearing::from_degrees(degrees))
}

/// The new text, and the lines of it that the old did not have.
fn changed(text: &str, change: Change) -> (String, String) {
    let new = Edit::apply(&rewrite(text, &change, 2.0).unwrap().edits, text);
    // A smaller area may leave a waypoint outside.
    let is_harmless = |code: Code| code == Code::Outside || code.severity() != Severity::Error;
    assert!(
        compile(&new, None)
            .diagnostics
            .iter()
            .all(|it| is_harmless(it.code)),
        "{new}"
    );
    let lines: Vec<_> = new
        .lines()
        .filter(|line| !text.lines().any(|old| old == *line))
        .collect();
    (new.clone(), lines.join("\n"))
}

#[test]
fn a_move_rewrites_two_numbers_in_their_own_style() {
    let moved = |id, to| {
        changed(
            MISSION,
            Change::Move {
                mark: place(MISSION, id).0,
                to,
            },
        )
        .1
    };
    assert_eq!(
        moved("dock", near("dock", 18.5, 0.0)),
        "defabswpt(dock, 41°09.510'N, 8°41.200'W, \"Pontoon\"); // tidal"
    );
    assert_eq!(
        moved("buoy", near("dock", 251.0, 265.5)),
        "defindwpt(buoy, dock, 0.251km, 265.5);"
    );
    assert_eq!(
        moved("far", near("buoy", 120.0, 0.0)),
        "defindwpt(far, buoy, /* measured */ 120m, 0);"
    );
}

#[test]
fn a_new_corner_takes_its_place_in_the_order() {
    let (_, lines) = changed(
        MISSION,
        Change::AddCorner {
            ring: None,
            after: 0,
            at: near("dock", 600.0, 90.0),
        },
    );
    assert_eq!(
        lines,
        "defabssa(2, 41°09.500'N, 8°40.771'W);\ndefindsa(3, 1, 1000, 180);\ndefindsa(4, 3, 1000, 270);\ndefindsa(5, 4, 1000, 0);"
    );
    let ring = MISSION.find("defkeepout");
    let (_, lines) = changed(
        MISSION,
        Change::AddCorner {
            ring,
            after: 1,
            at: near("r2", 15.0, 45.0),
        },
    );
    assert!(
        lines.contains("20, 0); defabswpt(r5, 41°")
            && lines.ends_with("defkeepout(rock, r1, r2, r5, r3, r4);"),
        "{lines}"
    );
}

#[test]
fn a_deletion_moves_nothing_else_and_keeps_the_comments() {
    for id in ["buoy", "far", "r1", "r3", "1", "3"] {
        let text = MISSION.replace("defindsa(5", "defindsa(4, 3, 500, 350); defindsa(5");
        let (new, _) = changed(
            &text,
            Change::Delete {
                mark: place(&text, id).0,
            },
        );
        let [before, after] = [&text, &new].map(|it| layout(it, None));
        assert_eq!(
            after.waypoints.len() + after.corners.len() + 1,
            before.waypoints.len() + before.corners.len()
        );
        for mark in after.waypoints.iter().chain(&after.corners) {
            assert!(
                mark.position.distance_to(place(&text, &mark.id).1) < 0.03,
                "{id}: {new}"
            );
        }
        assert!(
            ["// tidal", "/* measured */", "// first"]
                .iter()
                .all(|it| new.contains(it)),
            "{new}"
        );
    }
    let refusal = rewrite(
        MISSION,
        &Change::Delete {
            mark: place(MISSION, "dock").0,
        },
        2.0,
    )
    .err();
    assert_eq!(refusal.as_deref(), Some("line 11 still needs dock"));
}

#[test]
fn a_mission_can_be_drawn_from_almost_nothing() {
    let square = |metres| {
        [45.0, 135.0, 225.0, 315.0]
            .map(|degrees| near("far", metres, degrees))
            .to_vec()
    };
    let (text, _) = changed(
        "@initial {}",
        Change::AddWaypoint {
            at: Position {
                lat: 41.158,
                lon: 351.313,
            },
        },
    );
    let (text, _) = changed(
        &(text + "\nautosafearea(900); // wide\n"),
        Change::DrawSafeArea {
            corners: square(900.0),
        },
    );
    let (text, _) = changed(
        &text,
        Change::AddKeepOut {
            corners: square(20.0),
        },
    );
    assert!(
        text.contains("defabswpt(p1, 41.15800, -8.68700);")
            && text.contains("defkeepout(keep_out1, k1, k2, k3, k4);"),
        "{text}"
    );
    assert!(
        layout(&text, None).corners.len() == 4 && text.ends_with("); // wide\n"),
        "{text}"
    );
}

#[test]
fn no_change_to_a_keep_out_makes_an_automatic_safe_area_larger() {
    let open = "defabswpt(a, 50, 1);\ndefindwpt(b, a, 400m, 45);\nautosafearea(100m);\n@initial { goto(b); }\n";
    let start = place(open, "a").1;
    let at = |metres, degrees| start.project(metres, Bearing::from_degrees(degrees));
    let rock = |metres: f64| Change::AddKeepOut {
        corners: vec![at(metres, 20.0), at(metres + 30.0, 20.0), at(metres, 30.0)],
    };
    let (within, _) = changed(open, rock(200.0));
    let drag = |id| Change::Move {
        mark: place(&within, id).0,
        to: at(900.0, 10.0),
    };
    assert!(changed(&within, drag("b")).0.contains("autosafearea(100m)"));
    let added = Change::AddCorner {
        ring: within.find("defkeepout"),
        after: 1,
        at: at(900.0, 25.0),
    };
    for (text, change) in [(open, rock(900.0)), (&within, drag("k2")), (&within, added)] {
        let (text, _) = changed(text, change);
        let corners = layout(&text, None).corners;
        let diagonal = corners[0].position.distance_to(corners[2].position);
        assert!((diagonal - 682.8).abs() < 3.0, "{diagonal}: {text}");
    }
}
