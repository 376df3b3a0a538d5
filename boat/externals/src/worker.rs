//! The thread that starts, watches and ends processes, all of which can block.

use std::io;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use rustix::process::{
    Pid, Signal, WaitId, WaitIdOptions, kill_process_group, test_kill_process_group, waitid,
};

use crate::leftovers::OWNER_VARIABLE;
use crate::{Environment, REGISTERS_VARIABLE};

/// From SIGTERM to SIGKILL.
pub(crate) const GRACE: Duration = Duration::from_secs(3);
const POLL: Duration = Duration::from_millis(10);
/// For programs that have run a while, whose end is not worth so many wake-ups.
const SLOW_POLL: Duration = Duration::from_millis(100);
/// The shell's codes for a program that cannot be run, and for one that a signal ended.
pub(crate) const CANNOT_RUN: i32 = 126;
const SIGNALLED: i32 = 128;

pub(crate) enum Job {
    Start(u64, Vec<String>),
    End(u64),
    /// What programs that have exited left running.
    EndStrays,
}

pub(crate) struct Exit {
    pub id: u64,
    pub code: i32,
    /// Why it never ran.
    pub complaint: Option<String>,
}

struct Running {
    id: u64,
    child: Child,
    started_at: Instant,
    ended_at: Option<Instant>,
}

impl Running {
    fn signal(&self, signal: Signal) {
        // The group may be empty already.
        _ = kill_process_group(Pid::from_child(&self.child), signal);
    }

    fn end(&mut self) {
        if self.ended_at.is_none() {
            self.ended_at = Some(Instant::now());
            self.signal(Signal::TERM);
        }
    }

    fn poll(&mut self, is_closing: bool) -> Option<i32> {
        if let Some(ended_at) = self.ended_at {
            // The leader is left unreaped, so that its group's number cannot be given out again.
            let peek = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
            let has_exited = || {
                waitid(WaitId::Pid(Pid::from_child(&self.child)), peek)
                    .is_ok_and(|found| found.is_some())
            };
            if ended_at.elapsed() < GRACE && !(is_closing && has_exited()) {
                return None;
            }
            self.signal(Signal::KILL);
        }
        match self.child.try_wait() {
            Ok(status) => status.map(|status| {
                status
                    .code()
                    .unwrap_or(SIGNALLED + status.signal().unwrap_or_default())
            }),
            Err(_) => Some(-1),
        }
    }
}

/// Groups whose leader has exited, each with when it was told to end. A group's
/// number is not given out again while it has a member.
#[derive(Default)]
struct Strays(Vec<(Pid, Option<Instant>)>);

impl Strays {
    fn end(&mut self) {
        for (group, ended_at) in self.0.iter_mut().filter(|(_, ended_at)| ended_at.is_none()) {
            *ended_at = Some(Instant::now());
            _ = kill_process_group(*group, Signal::TERM);
        }
    }

    fn poll(&mut self) {
        self.0.retain(|&(group, ended_at)| match ended_at {
            Some(ended_at) if ended_at.elapsed() >= GRACE => {
                _ = kill_process_group(group, Signal::KILL);
                false
            }
            _ => test_kill_process_group(group).is_ok(),
        });
    }
}

/// Works until `jobs` is closed, and then ends whatever still runs.
pub(crate) fn work(environment: &Environment, jobs: &Receiver<Job>, exits: &Sender<Exit>) {
    let mut running: Vec<Running> = Vec::new();
    let mut strays = Strays::default();
    let report = |id, code, complaint| {
        _ = exits.send(Exit {
            id,
            code,
            complaint,
        })
    };
    loop {
        let wait = match running.last() {
            None if strays.0.is_empty() => Duration::MAX,
            Some(latest) if latest.started_at.elapsed() < GRACE => POLL,
            _ => SLOW_POLL,
        };
        match jobs.recv_timeout(wait) {
            Ok(Job::Start(id, words)) => match start(environment, &words) {
                Ok(child) => running.push(Running {
                    id,
                    child,
                    started_at: Instant::now(),
                    ended_at: None,
                }),
                Err(error) => report(
                    id,
                    CANNOT_RUN,
                    Some(format!("`{}` did not start: {error}", words.join(" "))),
                ),
            },
            Ok(Job::End(id)) => running
                .iter_mut()
                .filter(|it| it.id == id)
                .for_each(Running::end),
            Ok(Job::EndStrays) => strays.end(),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        running.retain_mut(|it| {
            let Some(code) = it.poll(false) else {
                return true;
            };
            strays.0.push((Pid::from_child(&it.child), None));
            report(it.id, code, None);
            false
        });
        strays.poll();
    }
    running.iter_mut().for_each(Running::end);
    strays.end();
    let began = Instant::now();
    while !(running.is_empty() && strays.0.is_empty()) && began.elapsed() < 2 * GRACE {
        std::thread::sleep(POLL);
        running.retain_mut(|it| it.poll(true).is_none());
        strays.poll();
    }
}

fn start(environment: &Environment, words: &[String]) -> io::Result<Child> {
    let (program, arguments) = words.split_first().ok_or(io::ErrorKind::InvalidInput)?;
    let mut command = Command::new(
        environment
            .directory
            .find(program)
            .map_err(io::Error::other)?,
    );
    command
        .args(arguments)
        .env(REGISTERS_VARIABLE, environment.registers.to_string())
        .env_remove("NOTIFY_SOCKET")
        .stdin(Stdio::null())
        // Standard output is for our own results.
        .stdout(io::stderr());
    if let Some(folder) = &environment.folder {
        command.current_dir(folder).env(OWNER_VARIABLE, folder);
    }
    command.process_group(0).spawn()
}
