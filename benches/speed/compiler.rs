//! How the time to compile grows with a mission: from text to a verified image, with every check.

use missionc_compiler::compile;

use crate::dry_run::shoreline;
use crate::{Outcome, median, timed};

const ROUNDS: usize = 15;

/// A survey grid, whose every waypoint is visited.
fn survey(waypoints: u32, area: &str) -> String {
    let waypoint = |index: u32| {
        let (lat, lon) = (
            41.15 + f64::from(index / 100) * 9e-6,
            -8.7 + f64::from(index % 100) * 1.2e-5,
        );
        format!("defabswpt({index}, {lat:.7}, {lon:.7}, \"Station {index}\");\n")
    };
    let places: String = (0..waypoints).map(waypoint).collect();
    let visits: String = (0..waypoints)
        .map(|index| format!("    goto({index});\n"))
        .collect();
    format!("vehicle(lutra); setvar(home, 0); {area}\n{places}@initial {{\n{visits}}}\n")
}

pub fn growth() -> Outcome {
    let (boxed, shore) = ("autosafearea(50);", shoreline(5000));
    let cases = [
        ("100 waypoints", survey(100, boxed)),
        ("1,000 waypoints", survey(1000, boxed)),
        ("10,000 waypoints", survey(10_000, boxed)),
        (
            "10,000 waypoints, 5,000-point shore",
            survey(10_000, &shore),
        ),
    ];
    for (name, source) in cases {
        let round = |_| {
            let (image, seconds) = timed(|| compile(&source, None).mission.map(|it| it.to_image()));
            image
                .map(|_| seconds * 1000.0)
                .ok_or("the mission has errors".into())
        };
        let milliseconds = median((0..ROUNDS).map(round).collect::<Outcome<_>>()?);
        println!("{name:<38}{milliseconds:>8.2} ms");
    }
    Ok(())
}
