//! Puts an emulator behind a pseudo-terminal.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use missionc_vehicles::TICK;
use rustix::fs::{Mode, OFlags};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{OptionalActions, QueueSelector, tcflush, tcgetattr, tcsetattr};
use tokio::signal::unix::{SignalKind, signal};
use tokio::time::{MissedTickBehavior, interval};

use crate::Emulator;

/// Bytes that may wait unread. A real line keeps none for a reader that is not there.
const MOST_UNREAD: u64 = 3000;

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
pub struct Terminal {
    ours: File,
    /// Held open, so that the line stays up while the other program restarts.
    theirs: File,
    device: PathBuf,
    link: PathBuf,
}

impl Terminal {
    /// The device that the link leads to.
    pub fn device(&self) -> &Path {
        &self.device
    }

    /// Has `emulator` speak on it in real time, until SIGTERM or SIGINT.
    ///
    /// # Errors
    /// When the terminal fails.
    pub fn serve(self, emulator: Emulator) -> io::Result<()> {
        tokio::runtime::Builder::new_current_thread()
            .enable_all()
            .build()?
            .block_on(serve(emulator, self))
    }

    /// Makes a pseudo-terminal, and `link` to it.
    ///
    /// # Errors
    /// When either cannot be made.
    pub fn open(link: &Path) -> io::Result<Self> {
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
