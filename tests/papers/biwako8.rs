//! BIWAKO-8's Table II, and beyond it.

use crate::runs::{mean, sim, track};
use crate::table::Table;

const CONDITIONS: [&str; 4] = ["I", "II", "III", "IV"];

/// Mean seconds and kilojoules of 30 seeds.
fn laps(shape: &str, condition: usize) -> (f64, f64) {
    let sweep = sim(&format!(
        "biwako8-square.mission --scenario biwako8-{condition}.toml --set shape={shape} --runs 30"
    ));
    let mean = |key: &str| sweep[key]["mean"].as_f64().unwrap();
    (mean("time_s"), mean("propulsion_energy_j") / 1000.0)
}

#[test]
fn biwako8_table_ii() {
    let published = [
        (
            "keep",
            [
                (1807.5, 87.81),
                (2140.3, 104.67),
                (1737.2, 90.90),
                (1948.3, 95.21),
            ],
        ),
        (
            "travel",
            [
                (1418.8, 95.42),
                (1586.9, 104.89),
                (1494.3, 98.81),
                (1590.6, 105.64),
            ],
        ),
    ];
    let mut table = Table::new("Shape, condition | Time, s | Paper | | Energy, kJ | Paper |");
    for (shape, rows) in published {
        for (index, (time, energy)) in rows.into_iter().enumerate() {
            let ours = laps(shape, index + 1);
            // The drag was calibrated on the first condition's time.
            let allowed = if index == 0 { 0.005 } else { 0.15 };
            table.row(
                &format!("`{shape}`, {}", CONDITIONS[index]),
                &[(ours.0, time, 0, allowed), (ours.1, energy, 1, 0.15)],
            );
        }
    }
    table.publish("biwako8", "shapes");
    assert_eq!(table.misses, [""; 0]);
}

#[test]
fn biwako8_beyond_the_paper() {
    let [keep, travel, auto, economy] =
        ["keep", "travel", "auto", "economy"].map(|shape| laps(shape, 4));
    let mut table = Table::new("Condition IV | Time, s | Against | | Energy, kJ | Against |");
    for (name, ours, theirs) in [
        ("`auto` against `travel`", auto, travel),
        ("`economy` against `keep`", economy, keep),
    ] {
        table.row(
            name,
            &[(ours.0, theirs.0, 0, 1.0), (ours.1, theirs.1, 1, 1.0)],
        );
    }
    table.publish("biwako8", "automatic shape");
    assert!(auto.0 <= travel.0 && economy.0 <= 1.1 * keep.0 && economy.1 <= 0.8 * keep.1);
}

#[test]
fn biwako8_holds_within_three_metres() {
    let inside = |seed| {
        let column = track(
            &format!("biwako8-station.mission --scenario biwako8-4.toml --seed {seed}"),
            0.0,
        );
        let is_inside =
            |(east, north): (f64, f64)| f64::from(u8::from(east * east + north * north <= 9.0));
        mean(
            &column("east")
                .into_iter()
                .zip(column("north"))
                .map(is_inside)
                .collect::<Vec<_>>(),
        )
    };
    let shares: Vec<_> = (0..30).map(inside).collect();
    let least = shares.iter().copied().fold(1.0, f64::min);
    println!(
        "\n`auto` is within 3 m for {:.1} % of an hour; in the worst of 30 seeds, {:.1} %",
        100.0 * mean(&shares),
        100.0 * least
    );
    assert!(least >= 0.95);
}
