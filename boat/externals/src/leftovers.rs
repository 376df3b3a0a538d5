//! Finds and ends the programs that have outlived a crash.

use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, getpgid, getpgrp, getpid, kill_process, kill_process_group};

use crate::worker::GRACE;

/// Programs and their children carry this mark. A list of process numbers could
/// not be written before they exist, and means other processes after a reboot.
pub(crate) const OWNER_VARIABLE: &str = "MISSIOND_STARTED_IN";

/// Ends whatever was started with this working directory, and gives the number found.
/// The caller must hold the lock that keeps any other runtime out of it.
pub fn end_leftovers(folder: &Path) -> usize {
    let mark = [
        OWNER_VARIABLE.as_bytes(),
        b"=",
        folder.as_os_str().as_bytes(),
    ]
    .concat();
    let (found, began) = (marked(&mark), Instant::now());
    found.iter().for_each(|&pid| signal(pid, Signal::TERM));
    let mut left = found.clone();
    while !left.is_empty() && began.elapsed() < GRACE {
        std::thread::sleep(Duration::from_millis(10));
        left = marked(&mark);
    }
    left.into_iter().for_each(|pid| signal(pid, Signal::KILL));
    found.len()
}

fn marked(mark: &[u8]) -> Vec<Pid> {
    let carrier = |entry: fs::DirEntry| {
        let pid = Pid::from_raw(entry.file_name().to_str()?.parse().ok()?)?;
        let environment = fs::read(entry.path().join("environ")).ok()?;
        let mut variables = environment.split(|&byte| byte == 0);
        (pid != getpid() && variables.any(|variable| variable == mark)).then_some(pid)
    };
    fs::read_dir("/proc")
        .into_iter()
        .flatten()
        .flatten()
        .filter_map(carrier)
        .collect()
}

/// A leader's whole group too, in which some may have dropped the mark.
fn signal(pid: Pid, signal: Signal) {
    // It may have gone by itself.
    _ = match getpgid(Some(pid)) {
        Ok(group) if group == pid && group != getpgrp() => kill_process_group(group, signal),
        _ => kill_process(pid, signal),
    };
}
