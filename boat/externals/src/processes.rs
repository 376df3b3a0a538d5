//! The executive's side of real programs. Nothing here blocks, but for the drop.

use std::io;
use std::net::SocketAddr;
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};

use missionc_runtime::Programs;
use missionc_vm::ActionId;

use crate::ProgramDirectory;
use crate::worker::{CANNOT_RUN, Exit, Job, work};

/// A mission that starts programs without end must not fill the computer.
const MOST_AT_ONCE: usize = 64;

/// What programs are started with.
pub struct Environment {
    /// Where they are.
    pub directory: ProgramDirectory,
    /// The register port.
    pub registers: SocketAddr,
    /// Their working directory, which also marks them for [`end_leftovers`](crate::end_leftovers).
    pub folder: Option<PathBuf>,
}

enum Stage {
    Asked(Vec<String>),
    /// In the checkpoint with this ticket, which may not be on the disk yet.
    Recorded(Vec<String>, u64),
    Started,
    /// Told to end, and not yet gone.
    Ending,
    Exited(i32),
}

struct Process {
    id: u64,
    name: String,
    /// The action that waits for it.
    action: Option<ActionId>,
    stage: Stage,
}

/// Real programs. None starts before a checkpoint says that it has, so that no
/// crash can start one twice: see [`record`](Self::record) and [`release`](Self::release).
///
/// Dropping this ends them all, and waits for that.
pub struct Processes {
    all: Vec<Process>,
    count: u64,
    complaint: Option<String>,
    /// Of programs that no action waits for. The executive takes them in every tick.
    failures: Vec<(String, i32)>,
    exits: Receiver<Exit>,
    worker: Option<(Sender<Job>, JoinHandle<()>)>,
}

impl Processes {
    /// Starts the thread that does the work.
    ///
    /// # Errors
    /// When it cannot be started.
    pub fn new(environment: Environment) -> io::Result<Self> {
        let ((jobs, inbox), (outbox, exits)) = (mpsc::channel(), mpsc::channel());
        let thread = thread::Builder::new()
            .name("externals".into())
            .spawn(move || work(&environment, &inbox, &outbox))?;
        Ok(Self {
            all: Vec::new(),
            count: 0,
            complaint: None,
            failures: Vec::new(),
            exits,
            worker: Some((jobs, thread)),
        })
    }

    /// Whether a program waits to be put in a checkpoint.
    pub fn has_unrecorded(&self) -> bool {
        self.all
            .iter()
            .any(|process| matches!(process.stage, Stage::Asked(_)))
    }

    /// All that has been asked for is in the checkpoint with this ticket.
    pub fn record(&mut self, ticket: u64) {
        for process in &mut self.all {
            if let Stage::Asked(words) = &mut process.stage {
                process.stage = Stage::Recorded(std::mem::take(words), ticket);
            }
        }
    }

    /// Checkpoints up to `ticket` are done with. Their programs start, unless a restart would repeat them.
    pub fn release(&mut self, ticket: u64, is_safe: bool) {
        for process in &mut self.all {
            if let Stage::Recorded(words, recorded) = &mut process.stage
                && *recorded <= ticket
            {
                let job = Job::Start(process.id, std::mem::take(words));
                let is_sent = is_safe
                    && self
                        .worker
                        .as_ref()
                        .is_some_and(|(jobs, _)| jobs.send(job).is_ok());
                process.stage = if is_sent {
                    Stage::Started
                } else {
                    Stage::Exited(CANNOT_RUN)
                };
                if !is_sent {
                    self.complaint = Some(
                        "a program was not started, since the checkpoint cannot be written"
                            .to_owned(),
                    );
                }
            }
        }
    }

    /// Takes note of the programs that have exited, and says whether any has.
    pub fn collect(&mut self) -> bool {
        let mut has_any_exited = false;
        for Exit {
            id,
            code,
            complaint,
        } in self.exits.try_iter()
        {
            let Some(process) = self.all.iter_mut().find(|process| process.id == id) else {
                continue;
            };
            let was_told_to = matches!(
                std::mem::replace(&mut process.stage, Stage::Exited(code)),
                Stage::Ending
            );
            let failure = (code != 0 && !was_told_to)
                .then(|| format!("`{}` exited with {code}", process.name));
            self.complaint = complaint.or(failure).or(self.complaint.take());
            if was_told_to && process.action.is_none() {
                process.stage = Stage::Exited(0);
            }
            has_any_exited = true;
        }
        self.all
            .retain(|process| match (process.action, &process.stage) {
                (None, &Stage::Exited(code)) => {
                    self.failures
                        .extend((code != 0).then(|| (process.name.clone(), code)));
                    false
                }
                _ => true,
            });
        has_any_exited
    }

    /// How a program last failed, once.
    pub fn poll_complaint(&mut self) -> Option<String> {
        self.complaint.take()
    }

    /// Whether a program runs that an action waits for.
    pub fn has_blocking(&self) -> bool {
        self.live().any(|process| process.action.is_some())
    }

    /// Whether one runs that none waits for.
    pub fn has_background(&self) -> bool {
        self.live().any(|process| process.action.is_none())
    }

    /// Ends every program.
    pub fn end_all(&mut self) {
        self.end_where(|_| true);
        self.worker
            .iter()
            .for_each(|(jobs, _)| _ = jobs.send(Job::EndStrays));
    }

    fn live(&self) -> impl Iterator<Item = &Process> {
        self.all
            .iter()
            .filter(|process| !matches!(process.stage, Stage::Ending | Stage::Exited(_)))
    }

    fn end_where(&mut self, is_meant: impl Fn(&Process) -> bool) {
        self.all.retain_mut(|process| {
            if !is_meant(process) {
                return true;
            }
            let is_running = matches!(process.stage, Stage::Started | Stage::Ending);
            (process.action, process.stage) = (None, Stage::Ending);
            is_running
                && self
                    .worker
                    .as_ref()
                    .is_some_and(|(jobs, _)| jobs.send(Job::End(process.id)).is_ok())
        });
    }

    fn ask(&mut self, action: Option<ActionId>, words: &[String]) {
        let has_room = self.all.len() < MOST_AT_ONCE;
        if !has_room {
            self.complaint = Some(format!(
                "a program was not started, since {MOST_AT_ONCE} are running"
            ));
        }
        if !has_room && action.is_none() {
            self.failures.push((words.join(" "), CANNOT_RUN));
        } else {
            self.count += 1;
            let stage = if has_room {
                Stage::Asked(words.to_vec())
            } else {
                Stage::Exited(CANNOT_RUN)
            };
            self.all.push(Process {
                id: self.count,
                name: words.join(" "),
                action,
                stage,
            });
        }
    }
}

impl Programs for Processes {
    fn spawn(&mut self, words: &[String]) {
        self.ask(None, words);
    }

    fn run(&mut self, action: ActionId, words: &[String]) {
        self.ask(Some(action), words);
    }

    fn exit_code(&mut self, action: ActionId) -> Option<i32> {
        match self
            .all
            .iter()
            .find(|process| process.action == Some(action))?
            .stage
        {
            Stage::Exited(code) => Some(code),
            _ => None,
        }
    }

    fn end(&mut self, action: ActionId) {
        self.end_where(|process| process.action == Some(action));
    }

    fn poll_failure(&mut self) -> Option<(String, i32)> {
        self.failures.pop()
    }
}

impl Drop for Processes {
    fn drop(&mut self) {
        if let Some((jobs, thread)) = self.worker.take() {
            drop(jobs);
            _ = thread.join();
        }
    }
}
