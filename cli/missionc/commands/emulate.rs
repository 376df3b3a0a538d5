//! `missionc emulate`.

use missionc_compiler::Severity;
use missionc_emulator::{Emulator, Terminal};
use missionc_geometry::Position;
use missionc_runtime::Plan;
use missionc_sim::Boat;
use missionc_vehicles::default_vehicle;

use crate::arguments::{Emulate, MissionFile, VehicleChoice};
use crate::failure::{Failure, remark};
use crate::load;

/// Where the boat lies if nothing says: off Porto, as the examples do.
const USUAL_PLACE: Position = Position {
    lat: 41.15,
    lon: -8.7,
};

pub fn emulate(arguments: &Emulate) -> Result<(), Failure> {
    let (plan, boat) = launch(arguments)?;
    let (link, place) = (&arguments.pty, boat.sample().position);
    let terminal = Terminal::open(link).map_err(|error| Failure::cannot("make", link, error))?;
    remark(format_args!(
        "the {} lies at {place}, in {}\nit speaks {} on {}; in boat.toml, write port = \"serial:{}:115200\"",
        plan.profile().name,
        boat.assumptions(),
        arguments.protocol.name(),
        terminal.device().display(),
        std::path::absolute(link)
            .unwrap_or_else(|_| link.clone())
            .display(),
    ));
    let emulator = Emulator::new(boat, plan.profile(), arguments.protocol);
    terminal
        .serve(emulator)
        .map_err(|error| Failure::cannot("use", link, error))
}

fn launch(arguments: &Emulate) -> Result<(Plan, Boat), Failure> {
    let chosen = arguments.vehicle.clone();
    let plan = match arguments.mission.clone() {
        Some(path) => load::plan(
            &MissionFile {
                path,
                vehicle: VehicleChoice { chosen },
            },
            Severity::Error,
        )?,
        None => {
            Plan::empty(&load::vehicle(chosen.as_deref())?.unwrap_or(default_vehicle().clone()))
                .map_err(Failure::usage)?
        }
    };
    let mut file = load::ScenarioFile::read(arguments.scenario.as_deref())?;
    file.scenario.start.fallback = USUAL_PLACE;
    let boat = Boat::launch(&plan, &file.scenario, arguments.seed).map_err(|problem| {
        match arguments.mission {
            None => file.reject(
                problem
                    .with_help("give the mission with `--mission`, or give `lat` and `lon` here"),
            ),
            Some(_) => file.reject(problem),
        }
    })?;
    Ok((plan, boat))
}
