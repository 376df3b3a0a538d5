//! `missionc replay`.

use std::fs::File;
use std::io::{self, BufReader, Write};

use missionc_report::words::counted;
use missionc_runs::{LogHealth, LogSetup, RunError};

use crate::arguments::Replay;
use crate::failure::{Failure, remark};
use crate::files::Files;
use crate::load::{self, ScenarioFile};
use crate::output::StandardOutput;

pub fn replay(arguments: &Replay) -> Result<(), Failure> {
    let (path, mission) = (&arguments.path, arguments.mission.as_deref());
    let file = ScenarioFile::read(arguments.scenario.as_deref())?;
    let mut files = Files::create(
        &arguments.outputs,
        None,
        file.paths().chain([path.as_path()]).chain(mission),
    )?;
    let setup = LogSetup {
        path: path.clone(),
        checks_decisions: !arguments.no_check,
        run: arguments.run,
        source: mission
            .map(|it| load::text(it, load::LARGEST_MISSION))
            .transpose()?,
        scenario: arguments.scenario.as_ref().map(|_| file.scenario.clone()),
    };
    let mut log =
        BufReader::new(File::open(path).map_err(|error| Failure::cannot("read", path, error))?);
    let timeline: &mut dyn Write = if arguments.json {
        &mut io::sink()
    } else {
        &mut StandardOutput
    };
    let (findings, health) =
        setup
            .analyse(&mut log, timeline, files.outputs())
            .map_err(|error| match error {
                RunError::Read(error) => Failure::cannot("read", path, error),
                RunError::Write(error) => Failure::usage(error),
                RunError::OtherMission(_) => Failure::rejected(mission.unwrap_or(path), error),
                RunError::Log(_) | RunError::Scenario(_) => Failure::rejected(path, error),
            })?;
    files.finish(&findings, arguments.json)?;
    match health {
        LogHealth::Sound => {}
        LogHealth::Damaged => remark(
            "warning: the log has a damaged stretch, as a power cut leaves; it was passed over",
        ),
        LogHealth::Stranded(blocks) => {
            let lost = counted(blocks, "block");
            return Err(Failure::rejected(
                path,
                format_args!(
                    "a part of the log is damaged or missing, so {lost} after it could not be replayed"
                ),
            ));
        }
        LogHealth::Differs => return Err(Failure::NOT_OK),
    }
    Ok(())
}
