//! The keys of a scenario file, and what each takes.

use std::path::Path;

use missionc_channels::Channel;
use missionc_input::toml::{Document, Fields, Problem, Value};
use missionc_input::{Axis, Dimension};

use super::reader::{Kind, Reader};
use super::{
    Change, FASTEST_CURRENT, FASTEST_WIND, Fault, Obstacle, RandomObstacles, Scenario, StandIn,
    Start, StartPlace, World,
};

const DIRECTION: Kind = Kind(Dimension::ANGLE, -720.0..=720.0);
const WIND: Kind = Kind(Dimension::SPEED, 0.0..=FASTEST_WIND);
const CURRENT: Kind = Kind(Dimension::SPEED, 0.0..=FASTEST_CURRENT);
const TIME: Kind = Kind(Dimension::TIME, 0.0..=1e8);
const SHARE: Kind = Kind(Dimension::SHARE, 0.0..=100.0);
const OFFSET: Kind = Kind(Dimension::LENGTH, -1e6..=1e6);
const SIZE: Kind = Kind(Dimension::LENGTH, 0.0..=20_000.0);

/// The tables that describe the world, at the top of the file and in `[[at]]`.
fn world_tables() -> Vec<&'static str> {
    let mut tables = vec!["wind", "current", "gps", "sun"];
    for (_, key) in Channel::of_surroundings() {
        tables.extend((!tables.contains(&key.table)).then_some(key.table));
    }
    tables
}

impl Scenario {
    /// Reads a scenario that is in no file. Any file that it names is found from the present directory.
    ///
    /// # Errors
    /// As [`read_in`](Self::read_in).
    pub fn read(document: &Document) -> Result<Self, Vec<Problem>> {
        Self::read_in(document, Path::new(""))
    }

    /// Reads a scenario file that is in `folder`, and any weather file that it names.
    ///
    /// # Errors
    /// Everything that is wrong with it, in the order of the file.
    pub fn read_in(document: &Document, folder: &Path) -> Result<Self, Vec<Problem>> {
        let root = document.root().map_err(|problem| vec![problem])?;
        let mut reader = Reader::default();
        let own = [
            "start",
            "at",
            "externals",
            "obstacles",
            "random_obstacles",
            "weather",
        ];
        let fields = reader.fields(&root, &[&own[..], &world_tables()].concat());
        let world = reader.world(&fields);
        let scenario = Self {
            start: fields
                .get("start")
                .map(|table| reader.start(table))
                .unwrap_or_default(),
            weather: fields
                .get("weather")
                .and_then(|table| reader.weather_file(table, folder, &world)),
            world,
            changes: reader
                .tables(&fields, "at")
                .iter()
                .map(|table| reader.change(table))
                .collect(),
            stand_ins: fields
                .get("externals")
                .map(|table| reader.stand_ins(table))
                .unwrap_or_default(),
            obstacles: reader
                .tables(&fields, "obstacles")
                .iter()
                .map(|table| reader.obstacle(table))
                .collect(),
            random_obstacles: fields
                .get("random_obstacles")
                .map(|table| reader.random_obstacles(table)),
            ranges: reader.ranges,
        };
        reader.problems.sort_by_key(|problem| problem.span.start);
        if reader.problems.is_empty() {
            Ok(scenario)
        } else {
            Err(reader.problems)
        }
    }
}

impl Reader {
    fn start(&mut self, table: &Value) -> Start {
        let fields = self.fields(
            table,
            &["waypoint", "lat", "lon", "altitude", "heading", "battery"],
        );
        let place = match ["waypoint", "lat", "lon"].map(|key| fields.get(key)) {
            [None, None, None] => None,
            [Some(id), None, None] => self
                .keep(id.word())
                .map(|_| StartPlace::Waypoint(id.clone())),
            [None, Some(source), Some(lon)] => {
                let lat = self.range(source, Dimension::ANGLE, |value| {
                    value.coordinate(Axis::Latitude)
                });
                let lon = self.range(lon, Dimension::ANGLE, |value| {
                    value.coordinate(Axis::Longitude)
                });
                let source = source.clone();
                lat.zip(lon)
                    .map(|(lat, lon)| StartPlace::Position { lat, lon, source })
            }
            _ => self.keep(Err(
                table.problem("give either `waypoint`, or both `lat` and `lon`")
            )),
        };
        Start {
            place,
            altitude: self.amount(
                &fields,
                "altitude",
                Kind(Dimension::LENGTH, -11_000.0..=11_000.0),
            ),
            heading: self.amount(&fields, "heading", DIRECTION),
            battery: self.amount(&fields, "battery", SHARE),
            ..Start::default()
        }
    }

    fn world(&mut self, tables: &Fields<'_>) -> World {
        let mut world = World::default();
        let mut open = |reader: &mut Self, name: &str, own: &[&'static str]| {
            let sensors = Channel::of_surroundings().filter(|(_, it)| it.table == name);
            let keys: Vec<_> = own
                .iter()
                .copied()
                .chain(sensors.clone().map(|(_, it)| it.key))
                .collect();
            let fields = tables
                .get(name)
                .map(|table| reader.fields(table, &keys))
                .unwrap_or_default();
            let given = sensors.filter_map(|(channel, it)| {
                Some((channel, reader.reading(fields.get(it.key)?, channel)?))
            });
            world.surroundings.extend(given);
            fields
        };
        let wind = open(self, "wind", &["speed", "from", "gust", "shift"]);
        let current = open(self, "current", &["speed", "toward", "random"]);
        let gps = open(self, "gps", &["sigma", "correlation", "jump"]);
        let sun = open(self, "sun", &["hour", "strength"]);
        for name in world_tables().into_iter().skip(4) {
            open(self, name, &[]);
        }
        let random = current
            .get("random")
            .map(|table| self.fields(table, &["max", "every"]))
            .unwrap_or_default();
        World {
            wind_speed: self.amount(&wind, "speed", WIND),
            wind_from: self.amount(&wind, "from", DIRECTION),
            gust: self.amount(&wind, "gust", Kind(Dimension::SPEED, 0.0..=20.0)),
            shift: self.amount(&wind, "shift", Kind(Dimension::ANGLE, 0.0..=180.0)),
            current_speed: self.amount(&current, "speed", CURRENT),
            current_toward: self.amount(&current, "toward", DIRECTION),
            random_current_max: self.amount(&random, "max", CURRENT),
            random_current_every: self.amount(&random, "every", Kind(Dimension::TIME, 0.1..=1e8)),
            gps_sigma: self.amount(&gps, "sigma", Kind(Dimension::LENGTH, 0.0..=1000.0)),
            gps_correlation: self.amount(&gps, "correlation", Kind(Dimension::NONE, 0.0..=1.0)),
            gps_jump: self.amount(&gps, "jump", SIZE),
            sun_hour: self.amount(&sun, "hour", Kind(Dimension::NONE, 0.0..=24.0)),
            sun_strength: self.amount(&sun, "strength", SHARE),
            ..world
        }
    }

    fn change(&mut self, table: &Value) -> Change {
        let fields = self.fields(
            table,
            &[&["time", "registers", "fault", "for"], &world_tables()[..]].concat(),
        );
        if let (None, Some(lasts)) = (fields.get("fault"), fields.get("for")) {
            let problem =
                lasts.problem("`for` says how long a fault lasts, and here is no `fault`");
            self.problems
                .push(problem.with_help("to end another change, add a second [[at]]"));
        }
        Change {
            time: self.required(table, &fields, "time", TIME),
            world: self.world(&fields),
            registers: self.registers(fields.get("registers")),
            fault: fields
                .get("fault")
                .and_then(|name| self.keep(name.choice("fault", &Fault::NAMED))),
            lasts: self.amount(&fields, "for", TIME),
        }
    }

    fn stand_ins(&mut self, table: &Value) -> Vec<StandIn> {
        let entries = self.keep(table.entries()).unwrap_or_default();
        let read = |(name, table): &(Value, Value)| {
            let fields = self.fields(table, &["duration", "exit", "registers"]);
            let exit = fields
                .get("exit")
                .and_then(|code| self.integer(code, Kind(Dimension::NONE, -1.0..=255.0)));
            StandIn {
                program: name.word().unwrap_or_default(),
                duration: self.amount(&fields, "duration", TIME).unwrap_or_default(),
                exit: exit.unwrap_or_default(),
                registers: self.registers(fields.get("registers")),
            }
        };
        entries.iter().map(read).collect()
    }

    fn obstacle(&mut self, table: &Value) -> Obstacle {
        let fields = self.fields(table, &["east", "north", "up", "radius"]);
        let [east, north, up] = ["east", "north", "up"]
            .map(|key| self.amount(&fields, key, OFFSET).unwrap_or_default());
        let radius = self.amount(&fields, "radius", SIZE).unwrap_or(1.0.into());
        Obstacle {
            east,
            north,
            up,
            radius,
        }
    }

    fn random_obstacles(&mut self, table: &Value) -> RandomObstacles {
        let fields = self.fields(table, &["count", "radius"]);
        let count = fields
            .get("count")
            .and_then(|count| self.integer(count, Kind(Dimension::NONE, 0.0..=1000.0)));
        RandomObstacles {
            count: count.unwrap_or(10.0.into()),
            radius: self.amount(&fields, "radius", SIZE).unwrap_or(1.0.into()),
        }
    }
}
