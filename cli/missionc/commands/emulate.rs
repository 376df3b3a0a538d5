//! `missionc emulate`.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use missionc_compiler::Severity;
use missionc_emulator::Emulator;
use missionc_geometry::Position;
use missionc_runtime::Plan;
use missionc_sim::Boat;
use missionc_vehicles::{TICK, default_vehicle};
use rustix::fs::{Mode, OFlags};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{OptionalActions, QueueSelector, tcflush, tcgetattr, tcsetattr};
use tokio::signal::unix::{SignalKind, signal};
use tokio::time::{MissedTickBehavior, interval};

use crate::arguments::{Emulate, MissionFile, VehicleChoice};
use crate::failure::{Failure, remark};
use crate::load;

/// Where the boat lies if nothing says: off Porto, as the examples do.
const USUAL_PLACE: Position = Position {
    lat: 41.15,
    lon: -8.7,
};
/// Bytes that may wait unread. A real line keeps none for a reader that is not there.
const MOST_UNREAD: u64 = 3000;

pub fn emulate(arguments: &Emulate) -> Result<(), Failure> {
    let (plan, boat) = launch(arguments)?;
    let (link, place) = (&arguments.pty, boat.sample().position);
    let terminal = Terminal::open(link).map_err(|error| Failure::cannot("make", link, error))?;
    remark(format_args!(
        "the {} lies at {place}, in {}\nit speaks {} on {}; in boat.toml, write port = \"serial:{}:115200\"",
        plan.profile().name,
        boat.assumptions(),
        arguments.protocol.name(),
        terminal.device.display(),
        std::path::absolute(link)
            .unwrap_or_else(|_| link.clone())
            .display(),
    ));
    let emulator = Emulator::new(boat, plan.profile(), arguments.protocol);
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build();
    runtime
        .and_then(|runtime| runtime.block_on(serve(emulator, terminal)))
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

async fn serve(mut emulator: Emulator, mut terminal: Terminal) -> io::Result<()> {
    let (mut terminate, mut interrupt) = (
        signal(SignalKind::terminate())?,
        signal(SignalKind::interrupt())?,
    );
    let (mut clock, mut buffer) = (interval(Duration::from_secs_f64(TICK)), [0; 4096]);
    clock.set_missed_tick_behavior(MissedTickBehavior::Skip);
    loop {
        tokio::select! {
            _ = terminate.recv() => return Ok(()),
            _ = interrupt.recv() => return Ok(()),
            _ = clock.tick() => {}
        }
        if let Ok(length) = terminal.ours.read(&mut buffer) {
            emulator.handle_bytes(&buffer[..length]);
        }
        if rustix::io::ioctl_fionread(&terminal.theirs)? > MOST_UNREAD {
            tcflush(&terminal.theirs, QueueSelector::IFlush)?;
        }
        // What does not fit is lost, as on a real line.
        _ = terminal.ours.write_all(&emulator.tick());
    }
}

/// A pseudo-terminal and its link, which goes when this does.
struct Terminal {
    ours: File,
    /// Held open, so that the line stays up while the other program restarts.
    theirs: File,
    device: PathBuf,
    link: PathBuf,
}

impl Terminal {
    fn open(link: &Path) -> io::Result<Self> {
        let ours = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY)?;
        grantpt(&ours)?;
        unlockpt(&ours)?;
        rustix::io::ioctl_fionbio(&ours, true)?;
        let device = PathBuf::from(OsStr::from_bytes(ptsname(&ours, Vec::new())?.as_bytes()));
        let theirs = rustix::fs::open(&device, OFlags::RDWR | OFlags::NOCTTY, Mode::empty())?;
        let mut settings = tcgetattr(&theirs)?;
        settings.make_raw();
        tcsetattr(&theirs, OptionalActions::Now, &settings)?;
        // A link to a terminal is what an emulator leaves when it is killed. Nothing else is replaced.
        if fs::read_link(link)
            .is_ok_and(|target| target.parent() == device.parent() || !link.exists())
        {
            fs::remove_file(link)?;
        }
        std::os::unix::fs::symlink(&device, link)?;
        Ok(Self {
            ours: ours.into(),
            theirs: theirs.into(),
            device,
            link: link.to_owned(),
        })
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if fs::read_link(&self.link).is_ok_and(|target| target == self.device) {
            _ = fs::remove_file(&self.link);
        }
    }
}
