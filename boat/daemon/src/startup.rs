//! Opens everything, takes up what the last runtime left, and runs.

use std::fmt::Display;
use std::io;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use missionc_autopilot::{Autopilot, SavedLinkState};
use missionc_externals::{Environment, Processes, RegisterPort, end_leftovers};
use missionc_runtime::Plan;
use missionc_shore::Inbox;

use crate::Config;
use crate::config::Backend;
use crate::console::Console;
use crate::onboard::{Onboard, Records};
use crate::shore::{Errands, Listeners, Service};
use crate::store::{Checkpoints, Logs, Mission, Saved, Slots, StateDir};
use crate::ticker::Ticker;
use crate::vehicle_link::{Simulated, VehicleLink, Wired};

/// Why the runtime did not start.
#[derive(Debug, thiserror::Error)]
pub enum StartError {
    /// A file's mistakes, one a line.
    #[error("{}", .0.join("; "))]
    Rejected(Vec<String>),
    /// A file or a port cannot be had.
    #[error("{0}")]
    Unreachable(String),
}

impl StartError {
    pub(crate) fn rejected(path: &Path, reason: impl Display) -> Self {
        Self::Rejected(vec![format!("{}: {reason}", path.display())])
    }

    pub(crate) fn cannot(what: impl Display, error: io::Error) -> Self {
        Self::Unreachable(format!("cannot {what}: {error}"))
    }

    pub(crate) fn advising(self, advice: &str) -> Self {
        match self {
            Self::Unreachable(reason) => Self::Unreachable(format!("{reason}; {advice}")),
            rejected => rejected,
        }
    }
}

impl From<io::Error> for StartError {
    fn from(error: io::Error) -> Self {
        Self::cannot("start", error)
    }
}

/// Runs the boat until SIGTERM or SIGINT.
///
/// # Errors
/// When its folder or a port to listen on cannot be had. An autopilot that is not there yet is no error.
pub fn run(config: &Config) -> Result<(), StartError> {
    let console = Console::new()?;
    console.say(format!(
        "missiond {} steers {}",
        env!("CARGO_PKG_VERSION"),
        config.summary()
    ));
    config
        .warnings()
        .for_each(|warning| console.say(format!("warning: {warning}")));
    let result = run_with(config, &console);
    console.flush();
    result
}

fn run_with(config: &Config, console: &Console) -> Result<(), StartError> {
    let in_use =
        |error| StartError::cannot(format_args!("use {}", config.state_dir.display()), error);
    let folder = Arc::new(StateDir::open(&config.state_dir).map_err(in_use)?);
    let listeners = Listeners::bind(&config.listen, console)?;
    let registers = RegisterPort::bind(config.registers).map_err(|error| {
        StartError::cannot(
            format_args!("open the register port {}", config.registers),
            error,
        )
    })?;
    let address = registers.socket().local_addr()?;
    console.say(format!("registers on {address}"));
    let environment = Environment {
        directory: config.directory.clone(),
        registers: address,
        folder: Some(folder.data()),
    };
    let (slots, record) = Slots::open(&folder.path);
    let (checkpoints, logs) = (
        Checkpoints::new(slots)?,
        Logs::new(folder.path.join("logs"), config.log_bytes)?,
    );
    let records = Records::new(checkpoints.clone(), logs.clone());
    let mut onboard = recover(config, &folder, record, environment, records, console)?;
    let ((errands, queue), shore_heard) = (Errands::new(), Arc::new(AtomicBool::new(false)));
    let service = Service {
        errands,
        vehicle: config.vehicle.clone(),
        directory: config.directory.clone(),
        folder: folder.clone(),
        checkpoints: checkpoints.clone(),
        logs: logs.clone(),
        inbox: Inbox::default(),
    };
    listeners.serve(
        config.key.clone(),
        service,
        shore_heard.clone(),
        console.clone(),
    )?;
    let speedup = match config.backend {
        Backend::Simulated { speedup, .. } => speedup,
        Backend::Wired(..) => 1.0,
    };
    let ticker = Ticker {
        errands: queue,
        shore_heard,
        registers,
        speedup,
    };
    tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()?
        .block_on(ticker.run(&mut onboard))?;
    checkpoints.settle();
    logs.settle();
    Ok(())
}

/// Nothing that is wrong in the folder stops the runtime, since the operator must be able to reach it.
fn recover(
    config: &Config,
    folder: &StateDir,
    record: Result<Option<Vec<u8>>, String>,
    environment: Environment,
    records: Records,
    console: &Console,
) -> Result<Onboard, StartError> {
    let mut warnings = Vec::new();
    let leftovers = end_leftovers(&folder.data());
    warnings.extend((leftovers > 0).then(|| format!("external programs had outlived the last missiond, and were ended ({leftovers} processes)")));
    let saved = record.and_then(|record| record.as_deref().map(Saved::from_bytes).transpose());
    let saved = saved
        .map_err(|reason| warnings.push(format!("the checkpoint was not used: {reason}")))
        .ok()
        .flatten();
    let mission = match folder.read_image() {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        image => image
            .map_err(|error| error.to_string())
            .and_then(|image| Mission::verify(image, &config.vehicle))
            .map(Some),
    };
    let mission = mission
        .map_err(|reason| warnings.push(format!("the stored mission was not loaded: {reason}")))
        .ok()
        .flatten();
    let no_mission = Arc::new(Plan::empty(&config.vehicle).map_err(io::Error::other)?);
    let link = link(
        config,
        &no_mission,
        saved.as_ref().and_then(|saved| saved.link_state),
    )?;
    let runs = records
        .logs
        .files()
        .into_iter()
        .map(|file| file.run)
        .chain(saved.as_ref().map(|saved| saved.run));
    let (last_run, processes) = (runs.max().unwrap_or_default(), Processes::new(environment)?);
    let mut onboard = Onboard::new(
        link,
        processes,
        records,
        console.clone(),
        no_mission,
        config.level(),
        last_run,
    );
    if let Some(mission) = mission {
        onboard.recover(mission, saved, config.recovery);
    }
    warnings
        .into_iter()
        .for_each(|warning| onboard.warn_from_start_up(warning));
    Ok(onboard)
}

fn link(
    config: &Config,
    no_mission: &Arc<Plan>,
    saved_state: Option<SavedLinkState>,
) -> io::Result<Box<dyn VehicleLink>> {
    Ok(match &config.backend {
        Backend::Simulated { scenario, seed, .. } => {
            Box::new(Simulated::new((**scenario).clone(), *seed, no_mission))
        }
        Backend::Wired(setup, ports) => {
            let autopilot = Autopilot::new(config.vehicle.profile(), setup, saved_state)
                .map_err(io::Error::other)?;
            Box::new(Wired::new(autopilot, setup, ports)?)
        }
    })
}
