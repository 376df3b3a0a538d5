//! The Modboats' four experiments.

use std::fmt::Write;

use missionc_geometry::{Bearing, Point};

use crate::runs::{mean, track};
use crate::table::Table;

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
    table.publish("modboat", "experiments");
}
