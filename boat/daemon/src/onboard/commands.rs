//! What the operator, and start-up, can have the boat do.

use missionc_autopilot::SetupCheck;
use missionc_formats::checkpoint::Checkpoint;
use missionc_logbook::{Recorder, RunHeader};
use missionc_runtime::{Command, Recovery, State};
use missionc_vehicles::ControlLevel;

use super::Onboard;
use crate::config::CANNOT_STOP;
use crate::store::{Mission, this_boot};

impl Onboard {
    /// Takes up the stored mission, and its run if the checkpoint is of this image.
    pub fn recover(&mut self, mission: Mission, saved: Option<Checkpoint>, recovery: Recovery) {
        let Some(saved) = saved.filter(|saved| saved.mission == mission.hash.0) else {
            return self.install(mission);
        };
        let recovery = Recovery {
            was_switched_off: this_boot().is_none() || saved.boot.as_deref() != this_boot(),
            ..recovery
        };
        let (header, mut events) = (
            RunHeader {
                run: saved.run,
                tick: saved.tick,
                ..self.header(&mission)
            },
            Vec::new(),
        );
        match Recorder::restore(
            mission.plan.clone(),
            header,
            saved.progress,
            recovery,
            &mut |event| events.push(event),
        ) {
            Ok(recorder) => {
                self.link
                    .handle_mission(&mission.plan, saved.simulated_pose);
                self.say(&format!("mission {} is on board", mission.hash));
                (self.recorder, self.arrivals, self.mission) =
                    (recorder, saved.arrivals.into(), Some(mission));
                self.restore_ledger(saved.ledger);
                self.witness(&events);
            }
            Err(error) => {
                self.install(mission);
                self.warn_from_start_up(format!("the mission was not resumed: {error}"));
            }
        }
    }

    pub fn warn_from_start_up(&mut self, warning: String) {
        self.say(&format!("warning: {warning}"));
        self.start_up_warnings.push(warning);
    }

    /// Why a mission may not be put on board now.
    pub fn objection(&self, mission: Option<&Mission>, may_replace: bool) -> Option<String> {
        if self.recorder.executive().is_under_way() && !may_replace {
            let state = self.recorder.executive().state().name();
            return Some(format!(
                "a mission is under way ({state}); `stop` it first, or upload with `--replace`"
            ));
        }
        self.link.objection(&mission?.plan)
    }

    /// Ends any run, and makes the stored image the one that `start` runs.
    pub fn install(&mut self, mission: Mission) {
        self.end_run();
        self.link.handle_mission(&mission.plan, None);
        self.say(&format!("mission {} is on board", mission.hash));
        self.recorder = Recorder::idle(mission.plan.clone(), self.header(&mission));
        self.mission = Some(mission);
        self.open_ledger();
        self.write_records(true);
    }

    /// Why neutral may not stop the boat.
    fn doubts_of_stopping(&self) -> Vec<String> {
        let doubt = |trouble| format!("the boat may not have stopped: {trouble}");
        self.standing_warning()
            .into_iter()
            .chain(self.link.link_troubles().iter().map(doubt))
            .collect()
    }

    pub fn state(&self) -> State {
        self.recorder.executive().state()
    }

    /// What holds for every mission on this boat.
    pub fn standing_warning(&self) -> Option<String> {
        (self.recorder.header().level == ControlLevel::Heading).then(|| CANNOT_STOP.to_owned())
    }

    pub fn start(&mut self) -> Result<(), String> {
        let mission = self
            .mission
            .as_ref()
            .ok_or("no mission is on board; `upload` one")?;
        if self.recorder.executive().is_under_way() {
            let state = self.state().name();
            let is_held = matches!(self.state(), State::Paused | State::Waiting);
            let advice = if is_held {
                "`resume` goes on with it, and "
            } else {
                ""
            };
            return Err(format!(
                "the mission is under way already ({state}); {advice}`stop` ends it"
            ));
        }
        if let SetupCheck::Unfit(faults) = self.link.setup_check() {
            return Err(format!("the autopilot's set-up is not safe: {faults}"));
        }
        let (plan, header) = (mission.plan.clone(), self.header(mission));
        self.end_run();
        self.recorder = Recorder::start(
            plan,
            RunHeader {
                run: header.run + 1,
                ..header
            },
        );
        self.open_ledger();
        self.link.handle_start();
        self.write_records(true);
        Ok(())
    }

    /// Gives the warnings.
    pub fn command(&mut self, command: Command) -> Result<Vec<String>, String> {
        let doubts = (command == Command::Stop).then(|| self.doubts_of_stopping());
        let mut events = Vec::new();
        self.recorder
            .command(command, &mut |event| events.push(event))
            .map_err(|refusal| refusal.to_string())?;
        if command == Command::Stop {
            self.processes.end_all();
        }
        self.witness(&events);
        self.write_records(true);
        Ok(doubts.unwrap_or_default())
    }

    fn end_run(&mut self) {
        // A stop is never refused.
        _ = self.recorder.command(Command::Stop, &mut drop);
        self.processes.end_all();
        self.write_log();
        self.arrivals.clear();
        self.start_up_warnings.clear();
    }

    fn header(&self, mission: &Mission) -> RunHeader {
        let &RunHeader { run, level, .. } = self.recorder.header();
        RunHeader {
            run,
            image: mission.image.clone(),
            level,
            tick: 0,
        }
    }
}
