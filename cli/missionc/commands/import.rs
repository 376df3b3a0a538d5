//! `missionc import` and `missionc new`.

use std::path::PathBuf;

use missionc_compiler::{Severity, compile};
use missionc_import::{Input, Options, starter};
use missionc_input::typography::printable;
use missionc_runs::file_name;
use missionc_vehicles::{Vehicle, default_vehicle};

use crate::arguments::{Import, New};
use crate::failure::{Failure, remark};

use crate::{load, output, render};

const LARGEST_IMPORT: usize = 128 << 20;

fn vehicle(name: &str) -> Result<Vehicle, Failure> {
    Ok(load::vehicle(Some(name))?.unwrap_or(default_vehicle().clone()))
}

pub fn import(arguments: &Import) -> Result<(), Failure> {
    arguments
        .output
        .as_deref()
        .map_or(Ok(()), |path| output::require_extension(path, &["mission"]))?;
    let options = Options {
        vehicle: vehicle(&arguments.vehicle)?,
        route: arguments.route.clone(),
        area: arguments.area.clone(),
        keep_outs: arguments.keep_out.clone(),
        tolerance: arguments.tolerance,
        order: arguments.order,
        scans: arguments.scan,
    };
    let read = |path: &PathBuf| Ok((file_name(path), load::read(path, LARGEST_IMPORT)?));
    let files = arguments
        .paths
        .iter()
        .map(read)
        .collect::<Result<Vec<_>, Failure>>()?;
    let inputs: Vec<_> = files
        .iter()
        .map(|(name, bytes)| Input { name, bytes })
        .collect();
    let imported = missionc_import::import(&inputs, &options)
        .map_err(|reason| Failure::REJECTED.saying(reason))?;
    for warning in &imported.warnings {
        remark(format_args!("warning: {}", printable(warning)));
    }
    let Some(path) = &arguments.output else {
        return output::print(&imported.source);
    };
    output::save(
        path,
        imported.source.as_bytes(),
        &arguments
            .paths
            .iter()
            .map(PathBuf::as_path)
            .collect::<Vec<_>>(),
    )?;
    render::compilation(
        path,
        &imported.source,
        &compile(&imported.source, Some(&options.vehicle)),
        Severity::Warning,
    );
    remark(format_args!(
        "wrote {0}, for the {1}; `missionc edit {0}` shows it on a chart",
        path.display(),
        options.vehicle.profile().name
    ));
    Ok(())
}

pub fn new(arguments: &New) -> Result<(), Failure> {
    let given = file_name(&arguments.path);
    let name = given.strip_suffix(".mission").unwrap_or(&given);
    if name.is_empty() {
        return Err(Failure::usage("give the mission a name"));
    }
    let vehicle = vehicle(&arguments.vehicle)?;
    let texts = starter(name, vehicle.profile(), arguments.at);
    let [mission, scenario] = ["mission", "toml"]
        .map(|extension| arguments.path.with_file_name(format!("{name}.{extension}")));
    output::require_new(&[mission.clone(), scenario.clone()])?;
    output::save(&mission, texts.mission.as_bytes(), &[])?;
    output::save(&scenario, texts.scenario.as_bytes(), &[])?;
    let [mission, scenario] = [mission, scenario].map(output::shell_word);
    remark(format_args!(
        "wrote {mission} and {scenario}, for the {} at {}. Next:\n  missionc sim {mission} --scenario {scenario}\n  missionc edit {mission} --scenario {scenario}",
        vehicle.profile().name,
        arguments.at
    ));
    Ok(())
}
