//! `missionc edit`: gives the editor its file, its dry run and its boat.

use std::io::IsTerminal;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use missionc_compiler::compile;
use missionc_editor::{Host, Order, Rehearsal, Server, Setup};
use missionc_runtime::Plan;
use missionc_shore::{Client, Request, Terms};
use missionc_vehicles::Vehicle;
use serde_json::Value;

use super::boat;
use crate::arguments::{Boat, Edit, MissionFile, Sim};
use crate::failure::{Failure, remark};
use crate::line::BoatLine;
use crate::load::{self, LARGEST_MISSION, ScenarioFile};
use crate::{output, pictures, status};

const LARGEST_SHORELINE: usize = 32 << 20;

struct EditorHost {
    /// The file and the scenario.
    sim: Sim,
    vehicle: Option<Vehicle>,
    boat: Option<Boat>,
    /// Kept open between orders, and opened again after a failure.
    client: Mutex<Option<Client<BoatLine>>>,
}

pub fn edit(arguments: Edit) -> Result<(), Failure> {
    let Edit { path, scenario, .. } = arguments;
    if !path.exists() {
        return Err(Failure::cannot(
            "read",
            &path,
            "there is no such file; `missionc new` makes one",
        ));
    }
    load::source(&path, &load::read(&path, LARGEST_MISSION)?)?;
    ScenarioFile::read(scenario.as_deref())?;
    let boat = arguments
        .to
        .zip(arguments.key)
        .map(|(to, key)| Boat { to, key });
    boat.as_ref().map(|it| load::key(&it.key)).transpose()?;
    let vehicle = load::vehicle(arguments.vehicle.chosen.as_deref())?;
    let shoreline = |path: &Path| {
        let parsed = load::text(path, LARGEST_SHORELINE)?.parse();
        parsed
            .map_err(|error| Failure::rejected(path, format_args!("this is not GeoJSON: {error}")))
    };
    let setup = Setup {
        name: pictures::file_name(&path),
        vehicle: vehicle.clone(),
        shoreline: arguments.shoreline.as_deref().map(shoreline).transpose()?,
        boat: boat.as_ref().map(|it| it.to.to_string()),
    };
    let sim = Sim {
        mission: MissionFile {
            path,
            vehicle: arguments.vehicle,
        },
        scenario,
        ..Sim::default()
    };
    let failure = |error| Failure::usage(format_args!("cannot serve the editor: {error}"));
    let host = EditorHost {
        sim,
        vehicle,
        boat,
        client: Mutex::default(),
    };
    let server =
        Server::bind(arguments.port.unwrap_or(0), setup, Box::new(host)).map_err(failure)?;
    output::print(&format!("{}\n", server.address()))?;
    remark(
        "Open that address in a browser. Changes are saved as you go, and Ctrl-C ends the editor.",
    );
    if !arguments.no_open && std::io::stdout().is_terminal() {
        _ = open::that_detached(server.address());
    }
    server.run().map_err(failure)
}

fn in_words(failure: Failure) -> String {
    failure
        .message()
        .unwrap_or("that failed; the terminal has the reason")
        .to_owned()
}

impl EditorHost {
    fn plan(&self, text: &str) -> Result<Plan, Failure> {
        let mission = compile(text, self.vehicle.as_ref())
            .mission
            .ok_or(Failure::REJECTED.saying("mend the mission's errors first"))?;
        load::lay_out(
            &self.sim.mission.path,
            &mission.to_image(),
            self.vehicle.as_ref(),
        )
    }

    fn command(
        &self,
        boat: &Boat,
        client: &mut Client<BoatLine>,
        order: &Order,
    ) -> Result<Value, Failure> {
        let done = match order {
            Order::Status => Ok(()),
            Order::Upload { text, replace } => {
                let terms = Terms {
                    replace: *replace,
                    start: false,
                };
                client
                    .upload(&super::image(&self.plan(text)?, false), terms, &mut |_| {})
                    .map(drop)
            }
            Order::Start => client.command(&Request::Start).map(drop),
            Order::Pause => client.command(&Request::Pause).map(drop),
            Order::Resume => client.command(&Request::Resume).map(drop),
            Order::Stop => client.command(&Request::Stop).map(drop),
        };
        let advice = if matches!(order, Order::Status) {
            ""
        } else {
            "; it may have obeyed"
        };
        let mut found = done
            .and_then(|()| boat::read_status(client))
            .map_err(boat::failure(boat, advice))?;
        found["headline"] = status::headline(&found).into();
        found["alarms"] = status::alarms(&found).collect();
        Ok(found)
    }
}

impl Host for EditorHost {
    fn read(&self) -> Result<Vec<u8>, String> {
        load::read(&self.sim.mission.path, LARGEST_MISSION).map_err(in_words)
    }

    fn replace(&self, old: &[u8], new: &[u8]) -> Result<bool, String> {
        output::replace(&self.sim.mission.path, old, new).map_err(in_words)
    }

    fn dry_run(&self, text: &str) -> Result<Rehearsal, String> {
        self.plan(text)
            .and_then(|plan| super::sim::rehearse(&self.sim, plan, text))
            .map_err(in_words)
    }

    fn boat(&self, order: &Order) -> Result<Value, String> {
        let boat = self.boat.as_ref().ok_or("no boat was given with --to")?;
        let mut kept = self.client.lock().unwrap_or_else(PoisonError::into_inner);
        let mut client = kept
            .take()
            .map_or_else(|| boat::connect(boat), Ok)
            .map_err(in_words)?;
        let status = self.command(boat, &mut client, order).map_err(in_words)?;
        *kept = Some(client);
        Ok(status)
    }
}
