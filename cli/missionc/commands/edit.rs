//! `missionc edit`: gives the editor its files.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use missionc_editor::{Host, Server, Setup};
use missionc_runs::file_name;
use missionc_sim::Scenario;

use crate::arguments::Edit;
use crate::failure::{Failure, remark};
use crate::load::{self, LARGEST_MISSION, ScenarioFile};
use crate::output;

const LARGEST_SHORELINE: usize = 32 << 20;

struct EditedFiles {
    mission: PathBuf,
    scenario: Option<PathBuf>,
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
        .map(|(to, key)| load::key(&key).map(|key| (to, key)));
    let shoreline = |path: &Path| {
        let parsed = load::text(path, LARGEST_SHORELINE)?.parse();
        parsed
            .map_err(|error| Failure::rejected(path, format_args!("this is not GeoJSON: {error}")))
    };
    let setup = Setup {
        name: file_name(&path),
        boat: boat.transpose()?,
        vehicle: load::vehicle(arguments.vehicle.chosen.as_deref())?,
        shoreline: arguments.shoreline.as_deref().map(shoreline).transpose()?,
    };
    let failure = |error| Failure::usage(format_args!("cannot serve the editor: {error}"));
    let files = Box::new(EditedFiles {
        mission: path,
        scenario,
    });
    let server = Server::bind(arguments.port.unwrap_or(0), setup, files).map_err(failure)?;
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

impl Host for EditedFiles {
    fn read(&self) -> Result<Vec<u8>, String> {
        load::read(&self.mission, LARGEST_MISSION).map_err(in_words)
    }

    fn replace(&self, old: &[u8], new: &[u8]) -> Result<bool, String> {
        output::replace(&self.mission, old, new).map_err(in_words)
    }

    fn scenario(&self) -> Result<Scenario, String> {
        ScenarioFile::read(self.scenario.as_deref())
            .map(|file| file.scenario)
            .map_err(in_words)
    }
}
