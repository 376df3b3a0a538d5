//! What a link to the shore can ask of the ticking thread. One request is served between two ticks.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::time::Duration;

use missionc_autopilot::SetupCheck;
use missionc_runtime::{Command, Plan, State};
use missionc_shore::Status;

use super::Onboard;
use crate::store::Mission;

/// Where the answer to a request goes.
type Answer<T> = SyncSender<T>;

pub(crate) enum Request {
    Status(Answer<Status>),
    /// Answered with warnings, or with the reason for refusing.
    Command(Command, Answer<Result<Vec<String>, String>>),
    /// The mission that `Start` would run.
    StoredPlan(Answer<Option<Arc<Plan>>>),
    /// Have the autopilot's set-up read again, since it may have been changed.
    RecheckSetup(Answer<()>),
    SetupCheck(Answer<SetupCheck>),
    Start(Answer<Result<(), String>>),
    /// Whether this mission, or with `None` any mission, may be put on board now.
    MayInstall {
        mission: Option<Mission>,
        may_replace: bool,
        answer: Answer<Result<(), String>>,
    },
    Install(Mission, Answer<Installed>),
    /// Hand what has been logged so far to the log's thread.
    WriteLog(Answer<()>),
}

pub(crate) struct Installed {
    pub has_ended_a_run: bool,
    /// What holds for every mission on this boat.
    pub warning: Option<String>,
}

/// Hands requests to the ticking thread.
#[derive(Clone)]
pub(crate) struct Requests(SyncSender<Request>);

impl Requests {
    pub fn new() -> (Self, Receiver<Request>) {
        let (sender, receiver) = mpsc::sync_channel(4);
        (Self(sender), receiver)
    }

    /// Sends a request, and waits for its answer.
    pub fn ask<T>(&self, request: impl FnOnce(Answer<T>) -> Request) -> Result<T, String> {
        let (answer, result) = mpsc::sync_channel(1);
        let sent = self.0.send(request(answer)).ok();
        let answered = sent.and_then(|()| result.recv_timeout(Duration::from_secs(30)).ok());
        answered.ok_or_else(|| "missiond is shutting down".to_owned())
    }
}

impl Onboard {
    pub fn serve(&mut self, request: Request) {
        /// Whoever asked may have given up.
        fn give<T>(answer: &Answer<T>, value: T) {
            _ = answer.try_send(value);
        }
        match request {
            Request::Status(answer) => give(&answer, self.status()),
            Request::Command(command, answer) => give(&answer, self.command(command)),
            Request::StoredPlan(answer) => {
                give(&answer, self.mission.as_ref().map(|it| it.plan.clone()))
            }
            Request::RecheckSetup(answer) => {
                self.link.recheck();
                give(&answer, ());
            }
            Request::SetupCheck(answer) => give(&answer, self.link.setup_check()),
            Request::Start(answer) => give(&answer, self.start()),
            Request::MayInstall {
                mission,
                may_replace,
                answer,
            } => give(
                &answer,
                self.objection(mission.as_ref(), may_replace)
                    .map_or(Ok(()), Err),
            ),
            Request::Install(mission, answer) => {
                let has_ended_a_run = self.state() != State::Idle;
                self.install(mission);
                give(
                    &answer,
                    Installed {
                        has_ended_a_run,
                        warning: self.standing_warning(),
                    },
                );
            }
            Request::WriteLog(answer) => {
                self.write_log();
                give(&answer, ());
            }
        }
    }
}
