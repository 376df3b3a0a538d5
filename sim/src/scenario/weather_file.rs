//! The `[weather]` table, and the file that it names.

use std::path::Path;
use std::sync::Arc;

use missionc_input::sheet::DateOrder;
use missionc_input::toml::{Fields, Problem, Value};
use missionc_input::{Dimension, decode, read_file};

use super::reader::{Kind, Reader};
use super::{WeatherFile, World};
use crate::forecast::{Forecast, Hints, ROLES, speed_unit};

const LARGEST_FILE: usize = 32 << 20;
const KEYS: [&str; 8] = [
    "file",
    "start",
    "speed_unit",
    "date_order",
    "columns",
    "wind_scale",
    "wind_turn",
    "current_scale",
];
const ORDERS: [(&str, DateOrder); 2] =
    [("dmy", DateOrder::DayFirst), ("mdy", DateOrder::MonthFirst)];
const SCALE: Kind = Kind(Dimension::NONE, 0.0..=5.0);
const TURN: Kind = Kind(Dimension::ANGLE, -180.0..=180.0);

impl Reader {
    /// `table` may be just the file's name.
    pub(super) fn weather_file(
        &mut self,
        table: &Value,
        folder: &Path,
        world: &World,
    ) -> Option<WeatherFile> {
        let fields = match table.text() {
            Ok(_) => Fields::default(),
            Err(_) => self.fields(table, &KEYS),
        };
        let name = fields.get("file").or(table.text().is_ok().then_some(table));
        let name = self.keep(name.ok_or_else(|| table.problem("`file` is missing")))?;
        let (hints, path) = (self.hints(&fields), folder.join(self.keep(name.word())?));
        let forecast = self.keep(read(&path, name, &hints))?;
        let twice = [
            (
                "wind",
                !forecast.wind.is_empty(),
                world.wind_speed.or(world.wind_from),
            ),
            (
                "current",
                !forecast.current.is_empty(),
                world.current_speed.or(world.current_toward),
            ),
        ];
        for (what, ..) in twice.iter().filter(|it| it.1 && it.2.is_some()) {
            let problem = name.problem(format!("both this file and [{what}] give the {what}"));
            let help = format!(
                "take its speed and direction out of [{what}]; `{what}_scale` varies the file's"
            );
            self.problems.push(problem.with_help(help));
        }
        let start = fields
            .get("start")
            .and_then(|start| self.range(start, Dimension::TIME, |it| time_in(&forecast, it)));
        if let Some(range) = start.and_then(|it| self.ranges.get_mut(it.range?)) {
            range.clock = forecast.origin.map_or(0.0, |it| it.clock);
        }
        Some(WeatherFile {
            start: start.unwrap_or_default(),
            wind_scale: self
                .amount(&fields, "wind_scale", SCALE)
                .unwrap_or(1.0.into()),
            wind_turn: self.amount(&fields, "wind_turn", TURN).unwrap_or_default(),
            current_scale: self
                .amount(&fields, "current_scale", SCALE)
                .unwrap_or(1.0.into()),
            forecast: Arc::new(forecast),
            path,
        })
    }

    fn hints(&mut self, fields: &Fields<'_>) -> Hints {
        let unit = |value: &Value| {
            let unknown = || value.unknown("unit", ["m/s", "kn", "km/h", "mph", "cm/s", "ft/s"]);
            speed_unit(&value.word()?).ok_or_else(unknown)
        };
        let named = fields
            .get("columns")
            .map(|it| self.fields(it, &ROLES.map(|it| it.0)));
        let named = named.unwrap_or_default();
        let column = |&(key, role)| Some((role, self.keep(named.get(key)?.word())?));
        Hints {
            columns: ROLES.iter().filter_map(column).collect(),
            speed_unit: fields.get("speed_unit").and_then(|it| self.keep(unit(it))),
            date_order: (fields.get("date_order"))
                .and_then(|it| self.keep(it.choice("order", &ORDERS))),
        }
    }
}

fn read(path: &Path, name: &Value, hints: &Hints) -> Result<Forecast, Problem> {
    let shown = path.display();
    let bytes = read_file(path, LARGEST_FILE)
        .map_err(|error| name.problem(format!("cannot read {shown}: {error}")))?;
    let text = decode(&bytes).map_err(|_| {
        let problem = name.problem(format!("{shown} is not a text file"));
        problem.with_help("save it as CSV")
    })?;
    Forecast::read(&text, hints).map_err(|unclear| {
        let line = unclear
            .line
            .map_or(String::new(), |it| format!(", line {it}"));
        Problem {
            help: Some(unclear.help.to_owned()).filter(|it| !it.is_empty()),
            ..name.problem(format!("{shown}{line}: {}", unclear.message))
        }
    })
}

fn time_in(forecast: &Forecast, start: &Value) -> Result<f64, Problem> {
    let dated = |_| {
        forecast
            .time_of(&start.word()?)
            .map_err(|it| start.problem(it))
    };
    let time = start.quantity(Dimension::TIME).or_else(dated)?;
    let outside = || {
        let hours = forecast.end / 3600.0;
        start.problem(format!(
            "this is outside the file, which covers {hours:.1} h"
        ))
    };
    (0.0..=forecast.end)
        .contains(&time)
        .then_some(time)
        .ok_or_else(outside)
}
