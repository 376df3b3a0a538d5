//! Opens everything, takes up what the last runtime left, and runs.

use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use missionc_autopilot::{Autopilot, SavedLinkState};
use missionc_config::{Autopilot as Backend, ConfigError};
use missionc_externals::{Environment, Processes, RegisterPort, end_leftovers};
use missionc_logbook::BUILD;
use missionc_runtime::Plan;
use missionc_shore::Inbox;

use crate::Config;

use crate::console::Console;
use crate::onboard::{Onboard, Records, Requests};
use crate::shore::{Listeners, Service};
use crate::store::{Checkpoints, Logs, Slots, StateDir, StoredRun};
use crate::ticker::Ticker;
use crate::vehicle_link::{Simulated, VehicleLink, Wired};

fn cannot_start(error: io::Error) -> ConfigError {
    ConfigError::cannot("start", error)
}

/// Runs the boat until SIGTERM or SIGINT.
///
/// # Errors
/// When its folder or a port to listen on cannot be had. An autopilot that is not there yet is no error.
pub fn run(config: &Config) -> Result<(), ConfigError> {
    let console = Console::new().map_err(cannot_start)?;
    console.say(format!("missiond {BUILD} steers {}", config.summary()));
    config
        .warnings()
        .for_each(|warning| console.say(format!("warning: {warning}")));
    let result = run_with(config, &console);
    console.flush();
    result
}

fn run_with(config: &Config, console: &Console) -> Result<(), ConfigError> {
    let in_use = |error| {
        ConfigError::cannot(
            format_args!("use {}", config.file.state_dir.display()),
            error,
        )
    };
    let folder = Arc::new(StateDir::open(&config.file.state_dir).map_err(in_use)?);
    let listeners = Listeners::bind(&config.file.listen, console)?;
    let registers = RegisterPort::bind(config.file.registers).map_err(|error| {
        ConfigError::cannot(
            format_args!("open the register port {}", config.file.registers),
            error,
        )
    })?;
    let address = registers.socket().local_addr().map_err(cannot_start)?;
    console.say(format!("registers on {address}"));
    let environment = Environment {
        directory: config.directory.clone(),
        registers: address,
        folder: Some(folder.data()),
    };
    let (mut slots, record) = Slots::open(&folder.path);
    let logs = Logs::new(folder.path.join("logs"), config.file.log_bytes).map_err(cannot_start)?;
    let stored = StoredRun::load(&folder, &mut slots, record, &logs, &config.file);
    let checkpoints = Checkpoints::new(slots).map_err(cannot_start)?;
    let records = Records::new(checkpoints.clone(), logs.clone());
    let mut onboard =
        recover(config, &folder, stored, environment, records, console).map_err(cannot_start)?;
    let ((requests, queue), shore_heard) = (Requests::new(), Arc::new(AtomicBool::new(false)));
    let service = Service {
        requests,
        vehicle: config.file.vehicle.clone(),
        directory: config.directory.clone(),
        folder: folder.clone(),
        checkpoints: checkpoints.clone(),
        logs: logs.clone(),
        inbox: Inbox::default(),
    };
    listeners
        .serve(
            config.key.clone(),
            service,
            shore_heard.clone(),
            console.clone(),
        )
        .map_err(cannot_start)?;
    let speedup = match config.file.autopilot {
        Backend::Simulated { speedup, .. } => speedup,
        Backend::Wired(..) => 1.0,
    };
    let ticker = Ticker {
        requests: queue,
        shore_heard,
        registers,
        speedup,
    };
    tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()
        .and_then(|runtime| runtime.block_on(ticker.run(&mut onboard)))
        .map_err(cannot_start)?;
    if let Some(trouble) = checkpoints.settle() {
        console.say(format!("warning: {trouble}"));
    }
    logs.settle();
    Ok(())
}

fn recover(
    config: &Config,
    folder: &StateDir,
    stored: StoredRun,
    environment: Environment,
    records: Records,
    console: &Console,
) -> io::Result<Onboard> {
    let StoredRun {
        mission,
        checkpoint: saved,
        mut warnings,
    } = stored;
    let leftovers = end_leftovers(&folder.data());
    warnings.extend((leftovers > 0).then(|| format!("external programs had outlived the last missiond, and were ended ({leftovers} processes)")));
    let no_mission = Arc::new(Plan::empty(&config.file.vehicle).map_err(io::Error::other)?);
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
        config.file.level(),
        last_run,
    );
    if let Some(mission) = mission {
        onboard.recover(mission, saved, config.file.recovery);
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
    Ok(match &config.file.autopilot {
        Backend::Simulated { level, seed, .. } => Box::new(Simulated::new(
            config.scenario.clone(),
            *seed,
            *level,
            no_mission,
        )),
        Backend::Wired(setup, ports) => {
            let autopilot = Autopilot::new(config.file.vehicle.profile(), setup, saved_state)
                .map_err(io::Error::other)?;
            Box::new(Wired::new(autopilot, setup, ports)?)
        }
    })
}
