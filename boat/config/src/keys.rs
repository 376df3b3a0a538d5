//! The keys of `boat.toml`, and what each takes.

use std::net::{Ipv4Addr, SocketAddr};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use missionc_autopilot::{Mismatch, Protocol, Setup};
use missionc_input::toml::{Document, Fields, Problem, Value};
use missionc_input::{Address, Dimension};
use missionc_runtime::Recovery;
use missionc_vehicles::{
    ControlLevel, Vehicle, default_vehicle, profile_file, vehicle_named, vehicle_names,
};

use crate::{Autopilot, BoatFile};

const TOP_KEYS: [&str; 11] = [
    "vehicle",
    "state_dir",
    "key_file",
    "externals_dir",
    "listen",
    "registers",
    "resume_within",
    "after_cut_off",
    "log_megabytes",
    "autopilot",
    "sensors",
];
const WIRED_KEYS: [&str; 6] = [
    "protocol",
    "port",
    "level",
    "variation",
    "checksums",
    "simulator_mode",
];
const SIMULATED_KEYS: [&str; 3] = ["scenario", "speedup", "seed"];

/// Gives every mistake, in the order of the file. Paths are taken from `folder`.
pub(super) fn read(document: &Document, folder: &Path) -> Result<BoatFile, Vec<Problem>> {
    let root = document.root().map_err(|problem| vec![problem])?;
    let mut reader = Reader {
        folder,
        problems: Vec::new(),
        devices: Vec::new(),
    };
    match reader.keys(&root) {
        Some(keys) if reader.problems.is_empty() => Ok(keys),
        _ => {
            reader.problems.sort_by_key(|problem| problem.span.start);
            Err(reader.problems)
        }
    }
}

struct Reader<'a> {
    folder: &'a Path,
    problems: Vec<Problem>,
    /// The serial devices named so far.
    devices: Vec<PathBuf>,
}

impl Reader<'_> {
    fn keys(&mut self, root: &Value) -> Option<BoatFile> {
        let fields = root.fields(&TOP_KEYS, &mut self.problems);
        let named = self.require(root, &fields, "vehicle", "vehicle = \"lutra\"");
        let vehicle = named
            .and_then(|value| self.keep(vehicle(value, self.folder)))
            .unwrap_or(default_vehicle().clone());
        let usual = Recovery::default();
        Some(BoatFile {
            vehicle: vehicle.clone(),
            state_dir: self
                .path(&fields, "state_dir")
                .unwrap_or(self.folder.join("state")),
            key_file: self
                .path(&fields, "key_file")
                .unwrap_or(self.folder.join("boat.key")),
            externals_dir: self.path(&fields, "externals_dir"),
            listen: self.listen(fields.get("listen")),
            registers: fields
                .get("registers")
                .and_then(|value| self.keep(loopback(value)))
                .unwrap_or((Ipv4Addr::LOCALHOST, 0).into()),
            recovery: Recovery {
                within: self
                    .amount(&fields, "resume_within", Dimension::LENGTH, 0.0..=1e6)
                    .unwrap_or(usual.within),
                goes_on_after_cut_off: self
                    .choice(
                        &fields,
                        "after_cut_off",
                        &[("pause", false), ("continue", true)],
                    )
                    .unwrap_or(usual.goes_on_after_cut_off),
                ..usual
            },
            log_bytes: (self
                .amount(&fields, "log_megabytes", Dimension::NONE, 0.25..=1e6)
                .unwrap_or(64.0)
                * 1e6) as u64,
            autopilot: self.autopilot(root, &fields, &vehicle)?,
        })
    }

    fn autopilot(
        &mut self,
        root: &Value,
        top: &Fields<'_>,
        vehicle: &Vehicle,
    ) -> Option<Autopilot> {
        let table = self.require(
            root,
            top,
            "autopilot",
            "an [autopilot] table with protocol = \"sim\"",
        )?;
        let fields = table.fields(
            &[&WIRED_KEYS[..], &SIMULATED_KEYS].concat(),
            &mut self.problems,
        );
        self.require(
            table,
            &fields,
            "protocol",
            "protocol = \"nmea\", \"mavlink\" or \"sim\"",
        );
        let protocols = [
            ("nmea", Some(Protocol::Nmea)),
            ("mavlink", Some(Protocol::Mavlink)),
            ("sim", None),
        ];
        let is_steering = self.choice(
            &fields,
            "level",
            &[("actuators", false), ("steering", true)],
        );
        // The wired keys may stay in the file, so that a rehearsal changes one line.
        let Some(protocol) = self.choice(&fields, "protocol", &protocols)? else {
            let level = match is_steering {
                Some(true) => ControlLevel::HeadingAndSpeed,
                _ => ControlLevel::Actuators,
            };
            if !level.suits(vehicle.profile()) {
                let value = fields.get("level").unwrap_or(table);
                self.problems
                    .push(value.problem(Mismatch::NoHeight(vehicle.profile().name)));
            }
            return Some(Autopilot::Simulated {
                level,
                scenario: self.path(&fields, "scenario"),
                seed: self
                    .amount(&fields, "seed", Dimension::NONE, 0.0..=1e15)
                    .unwrap_or_default() as u64,
                speedup: self
                    .amount(&fields, "speedup", Dimension::NONE, 0.1..=10_000.0)
                    .unwrap_or(1.0),
            });
        };
        for stray in SIMULATED_KEYS.iter().filter_map(|key| fields.get(key)) {
            self.problems.push(
                stray
                    .problem("only protocol = \"sim\" takes this")
                    .with_help("remove it"),
            );
        }
        let port = self.require(
            table,
            &fields,
            "port",
            "port = \"serial:/dev/ttyUSB0:115200\"",
        );
        let mut ports: Vec<_> = port
            .and_then(|port| self.address(port))
            .into_iter()
            .collect();
        let baud = ports.first().and_then(Address::baud);
        let sensors = top
            .get("sensors")
            .map(Value::one_or_more)
            .unwrap_or_default();
        ports.extend(sensors.iter().filter_map(|sensor| self.sensor(sensor)));
        let setup = Setup {
            baud,
            sensor_ports: sensors.len(),
            variation: self.amount(&fields, "variation", Dimension::ANGLE, -180.0..=180.0),
            needs_checksums: self
                .choice(
                    &fields,
                    "checksums",
                    &[("required", true), ("optional", false)],
                )
                .unwrap_or(true),
            allows_simulator: self
                .choice(
                    &fields,
                    "simulator_mode",
                    &[("refused", false), ("allowed", true)],
                )
                .unwrap_or(false),
            ..Setup::new(
                protocol,
                is_steering.unwrap_or(protocol == Protocol::Mavlink),
            )
        };
        self.keep(
            setup
                .check(vehicle.profile())
                .map_err(|mismatch| port.unwrap_or(table).problem(mismatch)),
        );
        Some(Autopilot::Wired(setup, ports))
    }

    fn sensor(&mut self, sensor: &Value) -> Option<Address> {
        if sensor.entries().is_err() {
            return self.address(sensor);
        }
        let fields = sensor.fields(&["port"], &mut self.problems);
        let port = self.require(
            sensor,
            &fields,
            "port",
            "port = \"serial:/dev/ttyUSB1:4800\"",
        )?;
        self.address(port)
    }

    fn listen(&mut self, value: Option<&Value>) -> Vec<Address> {
        let Some(value) = value else {
            return vec![Address::Tcp(Ipv4Addr::LOCALHOST.to_string(), 7400)];
        };
        if value.one_or_more().is_empty() {
            self.problems
                .push(value.problem("with no shore link, nothing could start or stop the boat"));
        }
        let link = |item: &Value| match self.address(item)? {
            Address::Udp(..) => self.keep(Err(item.problem("a shore link is `tcp:` or `serial:`"))),
            address => Some(address),
        };
        value.one_or_more().iter().filter_map(link).collect()
    }

    fn address(&mut self, value: &Value) -> Option<Address> {
        let parsed = value.word().and_then(|word| {
            word.parse::<Address>()
                .map_err(|error| value.problem(error))
        });
        let address = self.keep(parsed)?.relative_to(self.folder);
        if let Address::Serial(device, _) = &address {
            if self.devices.contains(device) {
                self.problems.push(
                    value.problem("this device is named twice, and each link needs one of its own"),
                );
            }
            self.devices.push(device.clone());
        }
        Some(address)
    }

    fn require<'a>(
        &mut self,
        table: &Value,
        fields: &Fields<'a>,
        key: &str,
        example: &str,
    ) -> Option<&'a Value> {
        let missing = || {
            table
                .problem(format!("`{key}` is missing"))
                .with_help(format!("add {example}"))
        };
        self.keep(fields.get(key).ok_or_else(missing))
    }

    fn path(&mut self, fields: &Fields<'_>, key: &str) -> Option<PathBuf> {
        let word = self.keep(fields.get(key)?.word())?;
        Some(self.folder.join(word))
    }

    fn choice<T: Copy>(
        &mut self,
        fields: &Fields<'_>,
        key: &str,
        choices: &[(&str, T)],
    ) -> Option<T> {
        self.keep(fields.get(key)?.choice(key, choices))
    }

    fn amount(
        &mut self,
        fields: &Fields<'_>,
        key: &str,
        dimension: Dimension,
        range: RangeInclusive<f64>,
    ) -> Option<f64> {
        let value = fields.get(key)?;
        self.keep(
            value
                .quantity(dimension)
                .and_then(|amount| value.within(amount, dimension, &range)),
        )
    }

    fn keep<T>(&mut self, result: Result<T, Problem>) -> Option<T> {
        result.map_err(|problem| self.problems.push(problem)).ok()
    }
}

/// A name, or a profile file.
fn vehicle(value: &Value, folder: &Path) -> Result<Vehicle, Problem> {
    let word = value.word()?;
    match vehicle_named(&word) {
        Some(vehicle) => Ok(vehicle.clone()),
        None if profile_file::is_path(&word) => {
            crate::read_toml(&folder.join(word), profile_file::read)
                .map_err(|error| value.problem(error))
        }
        None => Err(value.unknown("vehicle", vehicle_names())),
    }
}

fn loopback(value: &Value) -> Result<SocketAddr, Problem> {
    let word = value
        .word()?
        .to_ascii_lowercase()
        .replace("localhost", "127.0.0.1");
    match word.trim_start_matches("udp:").parse::<SocketAddr>() {
        Ok(address) if address.ip().is_loopback() => Ok(address),
        Ok(_) => Err(value
            .problem("the register port has no key, so it must be on loopback")
            .with_help("use 127.0.0.1")),
        Err(_) => Err(value.problem("expected an address and a port, as in \"127.0.0.1:7401\"")),
    }
}
