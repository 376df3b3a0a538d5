//! Carries out the shore's requests, one at a time, on a thread that may wait for the disk.

use std::io;
use std::sync::Arc;
use std::time::{Duration, Instant};

use missionc_autopilot::SetupCheck;
use missionc_externals::ProgramDirectory;
use missionc_runtime::Command;
use missionc_shore::{Hash, Inbox, Reply, Request, Stored, Terms};
use missionc_vehicles::Vehicle;
use tokio::sync::{mpsc, oneshot};

use crate::onboard::{Request as TickRequest, Requests};
use crate::store::{Checkpoints, Logs, Mission, StateDir};

/// How long a start waits for the autopilot's set-up to be judged, so as to refuse with the reason.
const AUDIT_PATIENCE: Duration = Duration::from_secs(7);

pub(super) type Call = (Request, oneshot::Sender<Reply>);

pub(crate) struct Service {
    pub requests: Requests,
    pub vehicle: Vehicle,
    pub directory: ProgramDirectory,
    pub folder: Arc<StateDir>,
    pub checkpoints: Checkpoints,
    pub logs: Logs,
    pub inbox: Inbox,
}

impl Service {
    pub(super) fn spawn(mut self) -> io::Result<mpsc::Sender<Call>> {
        let (sender, mut calls) = mpsc::channel::<Call>(1);
        let work = move || {
            while let Some((request, caller)) = calls.blocking_recv() {
                // The caller may have hung up.
                _ = caller.send(self.serve(request).unwrap_or_else(Reply::Refused));
            }
        };
        std::thread::Builder::new()
            .name("service".into())
            .spawn(work)?;
        Ok(sender)
    }

    fn serve(&mut self, request: Request) -> Result<Reply, String> {
        Ok(match request {
            Request::Status => Reply::Status(self.requests.ask(TickRequest::Status)?.to_json()),
            Request::Start => self.start().map(|()| Reply::Done(self.settle()))?,
            Request::Pause => self.command(Command::Pause)?,
            Request::Resume => self.command(Command::Resume)?,
            Request::Stop => self.stop()?,
            Request::Offer { hash, size, terms } => {
                // Before a slow radio has carried it all for nothing.
                self.check_may_install(None, terms)?;
                self.inbox.offer(hash, size)
            }
            Request::Chunk { tag, offset, bytes } => self.inbox.chunk(tag, offset, &bytes),
            Request::Commit { hash, terms } => Reply::Stored(self.commit(hash, terms)?),
            Request::ListLogs => {
                self.requests.ask(TickRequest::WriteLog)?;
                self.logs.settle();
                Reply::Logs(self.logs.files())
            }
            Request::ReadLog { number, offset } => Reply::Log(
                self.logs
                    .read(number, offset)
                    .map_err(|error| format!("the log cannot be read: {error}"))?,
            ),
        })
    }

    /// A request is answered only once a power cut would not undo it. Gives the warnings.
    fn settle(&self) -> Vec<String> {
        self.checkpoints.settle().into_iter().collect()
    }

    /// A stop that is not on the disk is a refusal, since every release of `missionc` fails on that.
    fn stop(&self) -> Result<Reply, String> {
        let doubts = self
            .requests
            .ask(|answer| TickRequest::Command(Command::Stop, answer))??;
        let Some(trouble) = self.checkpoints.settle() else {
            return Ok(Reply::Done(doubts));
        };
        let unstored = format!("the mission has stopped, but the stop is not stored: {trouble}");
        Err([vec![unstored], doubts].concat().join("; "))
    }

    fn command(&self, command: Command) -> Result<Reply, String> {
        let doubts = self
            .requests
            .ask(|answer| TickRequest::Command(command, answer))??;
        Ok(Reply::Done([doubts, self.settle()].concat()))
    }

    fn start(&self) -> Result<(), String> {
        let began = Instant::now();
        if let Some(plan) = self.requests.ask(TickRequest::StoredPlan)? {
            self.directory
                .check(&plan)
                .map_err(|error| error.to_string())?;
            self.requests.ask(TickRequest::RecheckSetup)?;
            // Each request takes a tick.
            while self.requests.ask(TickRequest::SetupCheck)? == SetupCheck::Unknown
                && began.elapsed() < AUDIT_PATIENCE
            {}
        }
        self.requests.ask(TickRequest::Start)?
    }

    fn check_may_install(&self, mission: Option<Mission>, terms: Terms) -> Result<(), String> {
        let may_replace = terms.replace;
        self.requests.ask(|answer| TickRequest::MayInstall {
            mission,
            may_replace,
            answer,
        })?
    }

    fn commit(&mut self, hash: Hash, terms: Terms) -> Result<Stored, String> {
        let mission = Mission::verify(self.inbox.take(hash)?, &self.vehicle)?;
        self.directory
            .check(&mission.plan)
            .map_err(|error| error.to_string())?;
        self.check_may_install(Some(mission.clone()), terms)?;
        self.folder
            .write_image(&mission.image)
            .map_err(|error| format!("the image cannot be stored: {error}"))?;
        let installed = self
            .requests
            .ask(|answer| TickRequest::Install(mission, answer))?;
        let not_started = terms.start.then(|| self.start().err()).flatten();
        let is_let_go = installed.has_ended_a_run && (!terms.start || not_started.is_some());
        let adrift = is_let_go
            .then(|| "the last run has ended, so the boat drifts until `start`".to_owned());
        let warnings = self
            .settle()
            .into_iter()
            .chain(installed.warning)
            .chain(adrift)
            .collect();
        Ok(Stored {
            hash,
            warnings,
            not_started,
        })
    }
}
