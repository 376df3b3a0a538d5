//! The papers' experiments, run by `missionc sim` from `missions/papers`, beside what was published.
//!
//! `cargo test --test papers -- --nocapture` prints the tables that `docs/vehicles` holds.

use std::fmt::Write;

use assert_cmd::cargo::cargo_bin_cmd;
use missionc_chart::{Bearing, Point};
use serde_json::Value;

const CONDITIONS: [&str; 4] = ["I", "II", "III", "IV"];

fn sim(arguments: &str) -> Value {
    let mut command = cargo_bin_cmd!("missionc");
    command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/missions/papers"));
    let output = command
        .args(["sim", "--json"])
        .args(arguments.split(' '))
        .assert()
        .success();
    serde_json::from_slice(&output.get_output().stdout).unwrap()
}

/// The columns of a run's track, from a time on.
fn track(arguments: &str, from: f64) -> impl Fn(&str) -> Vec<f64> + use<> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("track.csv");
    sim(&format!("{arguments} --track {}", path.display()));
    let text = std::fs::read_to_string(path).unwrap();
    move |name| {
        let index = text
            .lines()
            .next()
            .unwrap()
            .split(',')
            .position(|column| column == name)
            .unwrap();
        let cell = |line: &str, index| line.split(',').nth(index).unwrap().parse::<f64>().unwrap();
        text.lines()
            .skip(1)
            .filter(|line| cell(line, 0) >= from)
            .map(|line| cell(line, index))
            .collect()
    }
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// A table in Markdown, and the figures in it that miss their target.
struct Table {
    text: String,
    misses: Vec<String>,
}

impl Table {
    fn new(header: &str) -> Self {
        let rule = "|---".repeat(header.split('|').count());
        Self {
            text: format!("| {header} |\n{rule}|\n"),
            misses: Vec::new(),
        }
    }

    /// Each figure is ours, the published one, the decimals to show, and the share by which they may differ.
    fn row(&mut self, name: &str, figures: &[(f64, f64, usize, f64)]) {
        write!(self.text, "| {name} |").unwrap();
        for &(ours, published, decimals, allowed) in figures {
            let off = ours / published - 1.0;
            let mark = if off.abs() > allowed { ", missed" } else { "" };
            write!(
                self.text,
                " {ours:.decimals$} | {published:.decimals$} | {:+.1} %{mark} |",
                100.0 * off
            )
            .unwrap();
            self.misses
                .extend((off.abs() > allowed).then(|| name.to_owned()));
        }
        self.text.push('\n');
    }

    /// Prints it, and checks that the page has it as it is.
    fn publish(&self, page: &str) {
        println!("\n{}", self.text);
        let text = std::fs::read_to_string(format!(
            "{}/docs/vehicles/{page}.md",
            env!("CARGO_MANIFEST_DIR")
        ))
        .unwrap();
        assert!(
            text.contains(&self.text),
            "docs/vehicles/{page}.md does not have the table above"
        );
    }
}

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
    table.publish("biwako8");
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
    table.publish("biwako8");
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

#[test]
fn lutra_table_4() {
    let published = [
        (21.0, 607.87),
        (16.5, 441.81),
        (18.5, 573.78),
        (29.0, 825.49),
        (30.5, 460.47),
        (32.5, 305.73),
        (33.5, 898.44),
    ];
    let mut table = Table::new("Scenario | Time, s | Paper | | Energy, J | Paper |");
    for (row, (time, energy)) in (1..).zip(published) {
        let speed = if row >= 5 { "1" } else { "max" };
        let run = sim(&format!(
            "lutra-leg.mission --scenario lutra-{row}.toml --set cruise_speed={speed}"
        ));
        let allowed = if row <= 5 { (0.10, 0.15) } else { (0.20, 0.25) };
        let ours = ["time_s", "propulsion_energy_j"].map(|key| run[key].as_f64().unwrap());
        table.row(
            &row.to_string(),
            &[
                (ours[0], time, 1, allowed.0),
                (ours[1], energy, 0, allowed.1),
            ],
        );
    }
    table.publish("lutra");
    assert_eq!(table.misses, [""; 0]);
}

#[test]
fn lutra_power_against_speed() {
    let mut table = Table::new("Speed, m/s | Power, W | Eq. 32 |");
    for speed in [0.25, 0.5, 0.75, 1.0, 1.25, 1.35] {
        let work = |time| {
            sim(&format!(
                "lutra-line.mission --set cruise_speed={speed} --for {time}"
            ))["propulsion_energy_j"]
                .as_f64()
                .unwrap()
        };
        table.row(
            &format!("{speed:.2}"),
            &[(
                (work(100) - work(40)) / 60.0,
                16.30 * speed * speed,
                2,
                0.02,
            )],
        );
    }
    table.publish("lutra");
    assert_eq!(table.misses, [""; 0]);
}

#[test]
fn lutra_identification_manoeuvres() {
    const THRUST: f64 = 11.11;
    // The steady thrusts, and surge, sway and yaw from how the track moves.
    let steady = |name: &str| {
        let column = track(&format!("lutra-{name}.mission --for 100"), 40.0);
        let [east, north, heading] = ["east", "north", "heading"].map(&column);
        let step = |index: usize| {
            let turn = (heading[index + 1] - heading[index] + 540.0) % 360.0 - 180.0;
            let moved = missionc_chart::Point::new(
                east[index + 1] - east[index],
                north[index + 1] - north[index],
            );
            let ahead = missionc_chart::Bearing::from_degrees(heading[index] + turn / 2.0).unit();
            [moved.dot(ahead), moved.perp_dot(ahead), turn.to_radians()].map(|change| change * 10.0)
        };
        let speeds = [0, 1, 2].map(|axis| {
            mean(
                &(0..east.len() - 1)
                    .map(|index| step(index)[axis])
                    .collect::<Vec<_>>(),
            )
        });
        (
            ["port", "starboard"].map(|name| THRUST * mean(&column(name))),
            speeds,
        )
    };
    let mut table = Table::new("Manoeuvre | Coefficient | Paper |");
    let ([port, starboard], [surge, ..]) = steady("line");
    table.row(
        "Linear motion, d11",
        &[((port + starboard) / surge, 16.296, 2, 0.01)],
    );
    let ([port, starboard], [.., yaw]) = steady("spin");
    table.row(
        "Rotation, d33",
        &[((port - starboard) * 0.08 / yaw, 4.63, 2, 0.01)],
    );
    let ([port, starboard], [surge, sway, yaw]) = steady("circle");
    assert!(
        port > 0.98 * THRUST && starboard.abs() < 0.02 * THRUST,
        "{port} {starboard}"
    );
    table.row(
        "Circular motion, d22",
        &[(-9.75 * surge * yaw / sway, 10.193, 2, 0.03)],
    );
    table.publish("lutra");
    assert_eq!(table.misses, [""; 0]);
}

#[test]
fn modboat_experiments() {
    let mut table = Table::new(
        "Experiment | Course, speed, heading | Velocity error, m/s | Heading error, RMS",
    );
    let legs = [
        (1, 30.0, 90.0, 90.0, 0.04, 90.0),
        (2, 30.0, 90.0, 90.0, 0.04, 0.0),
        (3, 30.0, 90.0, 71.6, 0.0316, 90.0),
        (4, 30.0, 60.0, 90.0, 0.04, 90.0),
        (4, 90.0, 120.0, 0.0, 0.04, 90.0),
    ];
    for (experiment, from, to, course, speed, heading) in legs {
        let (column, ticks) = (
            track(&format!("modboat-{experiment}.mission"), from),
            (10.0 * (to - from)) as usize,
        );
        let made_good = Point::from(
            ["east", "north"].map(|axis| (column(axis)[ticks] - column(axis)[0]) / (to - from)),
        );
        let slip = made_good.distance(Bearing::from_degrees(course).unit() * speed);
        let square = |degrees: &f64| ((degrees - heading + 540.0) % 360.0 - 180.0).powi(2);
        let yaw = mean(
            &column("heading")[..ticks]
                .iter()
                .map(square)
                .collect::<Vec<_>>(),
        )
        .sqrt();
        writeln!(
            table.text,
            "| {experiment} | {course}°, {speed} m/s, {heading}° | {slip:.4} | {yaw:.1}° |"
        )
        .unwrap();
        assert!(slip < 0.005 && yaw < 10.0, "{}", table.text);
    }
    table.publish("modboat");
}
