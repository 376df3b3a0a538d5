//! A profile file: `base`, and the values that differ from that vehicle's.

use missionc_geometry::{Bearing, Point};
use missionc_input::toml::{Document, Problem, Value};
use missionc_input::{Dimension, Unit};

use crate::{
    Actuators, Conditions, Lattice, Launch, Parameter, TrueWind, Vehicle, vehicle_named,
    vehicle_names,
};

/// The speeds in m/s for which guidance and the supervisor are made.
const TOP_SPEEDS: std::ops::RangeInclusive<f64> = 0.03..=15.0;

/// The vehicle that a file describes.
///
/// # Errors
/// Everything that is wrong with the file, in its order.
pub fn read(document: &Document) -> Result<Vehicle, Vec<Problem>> {
    let root = document.root().map_err(|problem| vec![problem])?;
    let base = base(&root)
        .and_then(|base| docked(base, &root))
        .map_err(|problem| vec![problem])?;
    let (parameters, mut problems) = (base.parameters(), Vec::new());
    let keys: Vec<_> = parameters
        .iter()
        .map(|parameter| parameter.key)
        .chain(["base"])
        .chain(base.profile().lattice.as_ref().map(|_| "lattice"))
        .collect();
    let fields = root.fields(&keys, &mut problems);
    let given = |parameter: &Parameter| {
        let amount = amount(fields.get(parameter.key)?, parameter);
        Some((
            parameter.key,
            amount.map_err(|problem| problems.push(problem)).ok()?,
        ))
    };
    let vehicle = base.with(&parameters.iter().filter_map(given).collect::<Vec<_>>());
    let top_speed = vehicle.profile().top_speed;
    if problems.is_empty() && !TOP_SPEEDS.contains(&top_speed) {
        let problem = root.problem(format!(
            "these values give a top speed of {top_speed:.2} m/s"
        ));
        problems.push(problem.with_help("check the thrust and the drag, and their units"));
    }
    if problems.is_empty() && !is_steady(&vehicle) {
        let problem = root.problem("no boat moves as these values say, and it cannot be simulated");
        problems.push(problem.with_help("check that the masses suit each other, and the drag"));
    }
    if let Some((flaw, help)) = vehicle
        .profile()
        .handling
        .and_then(|it| it.flaw())
        .filter(|_| problems.is_empty())
    {
        problems.push(
            root.problem(format!("this boat cannot be steered: {flaw}"))
                .with_help(help),
        );
    }
    problems.sort_by_key(|problem| problem.span.start);
    if problems.is_empty() {
        Ok(vehicle)
    } else {
        Err(problems)
    }
}

/// Whether a word that names no vehicle is meant as a file.
pub fn is_path(word: &str) -> bool {
    word.contains(['/', '\\'])
        || std::path::Path::new(word)
            .extension()
            .is_some_and(|it| !it.is_empty())
}

/// Values that are each in range can together make the equations run away.
fn is_steady(vehicle: &Vehicle) -> bool {
    let mut plant = vehicle.plant(&Launch {
        position: Point::ZERO,
        altitude: 0.0,
        heading: Bearing::default(),
        battery: 100.0,
        halvings: 0,
    });
    let conditions = Conditions {
        wind: TrueWind::new(8.0, Bearing::from_degrees(80.0)),
        ..Conditions::default()
    };
    (0..1200).all(|tick| {
        plant.step(
            &Actuators::new([1.0, if tick < 600 { 1.0 } else { 0.2 }]).into(),
            &conditions,
        );
        plant.truth().velocity.length() < 2.0 * TOP_SPEEDS.end()
    })
}

fn base(root: &Value) -> Result<&'static Vehicle, Problem> {
    let missing = || {
        let help = format!(
            "add base = \"NAME\", with one of {}",
            vehicle_names().join(", ")
        );
        root.problem("`base` is missing").with_help(help)
    };
    let name = root
        .fields(&["base"], &mut Vec::new())
        .get("base")
        .ok_or_else(missing)?;
    vehicle_named(&name.word()?).ok_or_else(|| name.unknown("vehicle", vehicle_names()))
}

/// `base` in the file's lattice, on which the usual values of some other keys depend.
fn docked(base: &Vehicle, root: &Value) -> Result<Vehicle, Problem> {
    let fields = root.fields(&["lattice"], &mut Vec::new());
    let Some(value) = fields
        .get("lattice")
        .filter(|_| base.profile().lattice.is_some())
    else {
        return Ok(base.clone());
    };
    let with_example = |problem: Problem| {
        problem.with_help("give the rows from bow to stern, as in lattice = [\"###\", \"#..\"]")
    };
    let texts: Result<Vec<_>, _> = value.one_or_more().iter().map(Value::text).collect();
    let texts = texts.map_err(with_example)?;
    let rows: Vec<_> = texts.iter().flat_map(|text| text.lines()).collect();
    let lattice = Lattice::new(&rows).map_err(|error| with_example(value.problem(error)))?;
    Ok(base.docked_as(lattice))
}

fn amount(value: &Value, parameter: &Parameter) -> Result<f64, Problem> {
    let dimension = Unit::named(parameter.unit).map(|unit| unit.dimension);
    let in_its_unit = |problem: Problem| {
        problem.with_help(format!("write a plain number, in {}", parameter.unit))
    };
    let amount = match dimension {
        Some(dimension) => value.quantity(dimension)?,
        None => value.quantity(Dimension::NONE).map_err(in_its_unit)?,
    };
    let out_of_range = |problem: Problem| problem.with_help(format!("it is in {}", parameter.unit));
    value
        .within(amount, Dimension::NONE, &parameter.range)
        .map_err(out_of_range)
}

/// A file with the values that `comment` has a word for.
pub fn write(vehicle: &Vehicle, comment: impl Fn(&Parameter) -> Option<String>) -> String {
    let line = |parameter: &Parameter| {
        let setting = format!("{} = {}", parameter.key, parameter.value);
        Some(format!(
            "{setting:<29} # {}, {}; {}\n",
            parameter.unit,
            parameter.meaning,
            comment(parameter)?
        ))
    };
    let lines: String = vehicle.parameters().iter().filter_map(line).collect();
    let profile = vehicle.profile();
    let lattice = (profile.lattice.as_ref()).map(|it| format!("lattice = {:?}\n", it.rows()));
    format!(
        "base = \"{}\"\n{}\n{lines}",
        profile.name,
        lattice.unwrap_or_default()
    )
}

/// The values in which a vehicle differs from the usual one of its kind.
pub fn changes(vehicle: &Vehicle) -> Vec<Parameter> {
    let usual = vehicle_named(vehicle.profile().name)
        .map(|usual| match &vehicle.profile().lattice {
            Some(lattice) => usual.docked_as(lattice.clone()).parameters(),
            None => usual.parameters(),
        })
        .unwrap_or_default();
    vehicle
        .parameters()
        .into_iter()
        .filter(|parameter| !usual.contains(parameter))
        .collect()
}
