//! The Lutra's Table 4, power curve and manoeuvres.

use crate::runs::{mean, sim, track};
use crate::table::Table;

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
    table.publish("lutra", "legs");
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
    table.publish("lutra", "power");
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
            let moved = missionc_geometry::Point::new(
                east[index + 1] - east[index],
                north[index + 1] - north[index],
            );
            let ahead =
                missionc_geometry::Bearing::from_degrees(heading[index] + turn / 2.0).unit();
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
    table.publish("lutra", "coefficients");
    assert_eq!(table.misses, [""; 0]);
}
