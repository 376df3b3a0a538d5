//! Shrinks a trial to suit a vehicle that is made for a tank.
//!
//! Trials are written for boats that make a metre or so a second. Distances and speeds are
//! all multiplied by one factor, so times stay as they are, and the log is given back at full size.

use missionc_geometry::Position;
use missionc_sim::scenario::{Amount, World};
use missionc_sim::{Sample, Scenario};
use missionc_vehicles::Profile;
use missionc_vm::Register;

use crate::harness::ORIGIN;

/// The calls that take a distance or a speed, and which argument that is.
const SIZED: [(&str, usize); 8] = [
    ("defindwpt(", 2),
    ("autosafearea(", 0),
    ("gotorel(", 0),
    ("stationkeep(", 0),
    ("scanarea(", 0),
    ("steer(", 1),
    ("setvar(arrival_radius,", 0),
    ("setvar(cruise_speed,", 0),
];

#[derive(Clone, Copy, PartialEq)]
pub struct Scale(pub f64);

impl Scale {
    pub const FULL: Self = Self(1.0);

    pub fn of(profile: &Profile) -> Self {
        if profile.top_speed < 0.3 {
            Self(0.09)
        } else {
            Self::FULL
        }
    }

    /// A mission. Its absolute points move toward the first of them, and `follow` has its target in g0 and g1.
    pub fn source(self, source: &str) -> String {
        if self == Self::FULL {
            return source.to_owned();
        }
        let mut text = source.to_owned();
        for (call, index) in SIZED {
            text = rewrite(&text, call, |arguments| {
                if !arguments[index].trim().starts_with(char::is_alphabetic) {
                    arguments[index] = format!("{} * {}", self.0, arguments[index]);
                }
            });
        }
        let mut first = None;
        for call in ["defabswpt(", "defabssa("] {
            text = rewrite(&text, call, |arguments| {
                let [lat, lon] = [1, 2].map(|index| arguments[index].trim().parse().unwrap());
                let Position { lat, lon } = self.toward(
                    *first.get_or_insert(Position { lat, lon }),
                    Position { lat, lon },
                );
                (arguments[1], arguments[2]) = (format!("{lat:.7}"), format!("{lon:.7}"));
            });
        }
        rewrite(&text, "setregister(", |arguments| {
            if let (Some(register), Ok(e7)) =
                (Register::named(&arguments[0]), arguments[1].trim().parse())
            {
                arguments[1] = self.coordinate(register, e7).to_string();
            }
        })
    }

    fn toward(self, origin: Position, position: Position) -> Position {
        Position {
            lat: origin.lat + (position.lat - origin.lat) * self.0,
            lon: origin.lon + (position.lon - origin.lon) * self.0,
        }
    }

    fn coordinate(self, register: Register, e7: f64) -> f64 {
        let origin = match register.to_string().as_str() {
            "g0" if e7.abs() > 1e6 => ORIGIN.lat * 1e7,
            "g1" if e7.abs() > 1e6 => ORIGIN.lon * 1e7,
            _ => return e7,
        };
        (origin + (e7 - origin) * self.0).round()
    }

    pub fn scenario(self, scenario: &mut Scenario) {
        if self == Self::FULL {
            return;
        }
        scenario.world.gps_jump.get_or_insert(50.0.into());
        self.world(&mut scenario.world);
        for change in &mut scenario.changes {
            self.world(&mut change.world);
            for (register, amount) in &mut change.registers {
                *amount = self.coordinate(*register, amount.low).into();
            }
        }
    }

    fn world(self, world: &mut World) {
        let sized = [
            &mut world.wind_speed,
            &mut world.gust,
            &mut world.current_speed,
            &mut world.random_current_max,
            &mut world.gps_sigma,
            &mut world.gps_jump,
        ];
        for Amount { low, high, .. } in sized.into_iter().flatten() {
            (*low, *high) = (*low * self.0, *high * self.0);
        }
    }

    pub fn full_size(self, mut sample: Sample) -> Sample {
        sample.truth.position /= self.0;
        sample.truth.velocity /= self.0;
        sample
    }
}

/// Changes the arguments of each `call`, which have no brackets of their own.
fn rewrite(text: &str, call: &str, mut change: impl FnMut(&mut [String])) -> String {
    let mut parts = text.split(call);
    let mut rewritten = parts.next().unwrap().to_owned();
    for part in parts {
        let (arguments, rest) = part.split_once(')').unwrap();
        let mut arguments: Vec<_> = arguments.split(',').map(str::to_owned).collect();
        change(&mut arguments);
        rewritten += &format!("{call}{}){rest}", arguments.join(","));
    }
    rewritten
}
