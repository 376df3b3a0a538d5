//! Random hulls, waters, currents and missions, all within the conditions of the promise.

use std::f64::consts::TAU;
use std::fmt::Write;

use missionc_geometry::{Bearing, Point};
use missionc_input::toml::Document;
use missionc_vehicles::{
    Capability, ControlLevel, STRONGEST_CURRENT, Vehicle, profile_file, vehicle_named,
};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::harness::define;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Water {
    /// Sent too far along a river, with a steady current from any side.
    River,
    /// The same in a tide, which the mission gives as `max_current`.
    Tide,
    /// A narrow channel with a bend.
    Channel,
    /// Legs round walls that are less than a metre thick.
    ThinKeepOuts,
    /// Steering and drifting at the edges of a box.
    LeeEdge,
}

pub struct Case {
    pub water: Water,
    pub level: ControlLevel,
    pub profile: String,
    /// `None` if its profile is refused.
    pub vehicle: Option<Vehicle>,
    pub source: String,
    pub scenario: String,
}

/// Evenly in the logarithm.
fn between(random: &mut Pcg64Mcg, least: f64, most: f64) -> f64 {
    least * libm::pow(most / least, random.random())
}

/// A twin-thruster hull of 5 to 300 kg and 0.5 to 5 m/s, with a battery for under an hour.
fn random_hull(random: &mut Pcg64Mcg) -> String {
    let (mass, top_speed) = (between(random, 5.0, 300.0), between(random, 0.5, 5.0));
    let length = 0.5 * mass.cbrt();
    let d11 = mass / between(random, 0.5, 5.0);
    let m33 = mass * length * length * between(random, 0.06, 0.12);
    let (thrust, spacing) = (
        (d11 * top_speed / 2.0).clamp(0.5, 1000.0),
        length * between(random, 0.15, 0.5),
    );
    // It turns round on the spot within about 40 s, and is at worst 20 times too unstable to run straight by itself.
    let d22 = d11 * between(random, 0.6, 6.0);
    let d33 = (m33 / between(random, 0.2, 1.5))
        .min(thrust * spacing / 0.08)
        .clamp(0.2, 1000.0);
    let m22 = (mass * between(random, 1.0, 1.7))
        .min(mass + between(random, 2.0, 20.0) * d22 * d33 / (mass * top_speed * top_speed));
    let power = (thrust * top_speed * 2.0).clamp(1.0, 10_000.0);
    let static_load = (power * between(random, 0.03, 0.3)).min(1000.0);
    let (windage, capacity) = (
        0.05 * length * length,
        (2.0 * power + static_load) * between(random, 0.5, 0.9),
    );
    format!(
        "base = 'lutra'\nm11 = {mass}\nm22 = {m22}\nm33 = {m33}\nd11 = {d11}\nd22 = {d22}\nd33 = {d33}\nthrust = {thrust}\nthruster_spacing = {spacing}\n\
         front_windage = {windage}\nside_windage = {}\nthruster_power = {power}\nstatic_load = {static_load}\nbattery_capacity = {capacity}\n",
        3.0 * windage
    )
}

pub fn case(seed: u64) -> Case {
    use Water::*;
    let random = &mut Pcg64Mcg::seed_from_u64(seed);
    let water = [River, Tide, Channel, ThinKeepOuts, LeeEdge][(seed % 5) as usize];
    let level = [ControlLevel::Actuators, ControlLevel::HeadingAndSpeed][(seed / 5 % 2) as usize];
    let is_long = matches!(water, River | Tide);
    let profile = match seed / 10 % 10 {
        0 | 1 => "base = 'lutra'\nbattery_capacity = 45\n".to_owned(),
        2 => format!(
            "base = 'biwako8'\nbattery_capacity = {}\n",
            if is_long { 25 } else { 100 }
        ),
        3 if !is_long => "base = 'sailboat'\n".to_owned(),
        _ => random_hull(random),
    };
    let vehicle = profile_file::read(&Document::new(&profile)).ok();
    let facts = vehicle
        .as_ref()
        .or(vehicle_named("lutra"))
        .unwrap()
        .profile()
        .clone();
    let sails = facts.can(Capability::Sails);

    // What a sailboat can make is its speed to windward. Half of the currents are near the limit.
    let speed = if sails { 0.75 } else { facts.top_speed };
    let share = if random.random_bool(0.5) {
        random.random_range(0.8..1.0)
    } else {
        random.random()
    };
    let current = share * STRONGEST_CURRENT * speed;
    let (axis, toward) = (
        random.random_range(0.0..360.0),
        random.random_range(0.0..360.0),
    );
    let turned = |points: &[(f64, f64)], size: f64| -> Vec<Point> {
        points
            .iter()
            .map(|&it| Bearing::from_degrees(axis).unit().rotate(Point::from(it)) * size)
            .collect()
    };
    let mut scenario = format!(
        "[start]\nheading = [0, 360]\n[gps]\nsigma = {:.2}\n",
        random.random_range(0.3..1.5)
    );
    if sails {
        scenario += "[wind]\nspeed = [4, 10]\nfrom = [0, 360]\ngust = 0.4\nshift = 5\n";
    }
    let mut settings = String::from("setvar(home, 0); setvar(battery_reserve, 1%);\n");
    if !sails && random.random_bool(0.5) {
        writeln!(
            settings,
            "setvar(cruise_speed, {:.2});",
            speed * random.random_range(0.25..1.0)
        )
        .unwrap();
    }
    if water == Tide {
        // A period of two hours, so that it turns within the life of the battery.
        let phase = random.random_range(0.0..TAU);
        for step in 0..300 {
            let flow = current * libm::cos(phase + TAU * f64::from(step) / 60.0);
            let direction = if flow < 0.0 {
                (toward + 180.0) % 360.0
            } else {
                toward
            };
            writeln!(
                scenario,
                "[[at]]\ntime = {}\ncurrent = {{ speed = {:.3}, toward = {direction:.0} }}",
                120 * step,
                flow.abs()
            )
            .unwrap();
        }
        writeln!(settings, "setvar(max_current, {:.3});", current + 0.001).unwrap();
    } else {
        writeln!(
            scenario,
            "[current]\nspeed = {current:.3}\ntoward = {toward:.0}"
        )
        .unwrap();
    }

    // Lengths are in clearances. A launch has 2.5 of them all round, and a channel is 5 wide.
    let size = facts.clearance;
    let (waypoints, boundary, lists) = match water {
        River | Tide => {
            let far = 40_000.0 / size;
            (
                vec![(0.0, 0.0), (far, 0.0)],
                vec![
                    (-8.0, -4.0),
                    (far + 8.0, -4.0),
                    (far + 8.0, 4.0),
                    (-8.0, 4.0),
                ],
                "goto(1);".to_owned(),
            )
        }
        Channel => {
            let bend = random.random_range(-10.0..12.0);
            let boundary = vec![
                (-2.5, -2.5),
                (27.5, -2.5),
                (27.5, 2.5),
                (27.5 + bend, 24.0),
                (22.0 + bend, 24.0),
                (22.0, 2.5),
                (-2.5, 2.5),
            ];
            (
                vec![(0.0, 0.0), (24.75 + bend * 0.8, 19.7)],
                boundary,
                "goto(1); goto(0);".to_owned(),
            )
        }
        ThinKeepOuts => {
            let (thin, gap) = (0.5 / size, random.random_range(4.0..7.0));
            let wall = |x: f64, y: f64| {
                [
                    (x, 11.0 * y),
                    (x + thin, 11.0 * y),
                    (x + thin, (gap - 10.0) * y),
                    (x, (gap - 10.0) * y),
                ]
            };
            settings += "defkeepout(first, 2, 3, 4, 5); defkeepout(second, 6, 7, 8, 9);\n";
            let waypoints = [
                &[(0.0, 0.0), (18.0, 0.0)][..],
                &wall(3.0, 1.0),
                &wall(12.0, -1.0),
            ]
            .concat();
            (
                waypoints,
                vec![(-6.0, -10.0), (24.0, -10.0), (24.0, 10.0), (-6.0, 10.0)],
                "goto(1); settimer(t0, 2min); hold(t0 > 0); goto(0);".to_owned(),
            )
        }
        LeeEdge => {
            let [first, second] = [(); 2].map(|()| random.random_range(0..360));
            let lists = format!(
                "steer({first}, 10, k0 < 4min); hold(k0 < 7min); steer({toward:.0}, 10, k0 < 10min); stationkeep(10, k0 < 12min); gotorel(500, {second}); goto(0);"
            );
            (
                vec![(0.0, 0.0)],
                vec![(-8.0, -8.0), (8.0, -8.0), (8.0, 8.0), (-8.0, 8.0)],
                lists,
            )
        }
    };
    let source = format!(
        "{}{}{settings}@initial {{ {lists} }}\n",
        define("defabswpt", 0, &turned(&waypoints, size)),
        define("defabssa", 0, &turned(&boundary, size))
    );
    Case {
        water,
        level,
        profile,
        vehicle,
        source,
        scenario,
    }
}
