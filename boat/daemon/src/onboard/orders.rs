//! What the operator, and start-up, can have the boat do.

use missionc_autopilot::SetupCheck;
use missionc_logbook::{Recorder, Voyage};
use missionc_runtime::{Command, Recovery, State};
use missionc_vehicles::ControlLevel;

use super::Onboard;
use crate::config::CANNOT_STOP;
use crate::store::{Mission, Saved, this_boot};

impl Onboard {
    /// Takes up the stored mission, and its run if the checkpoint is of this image.
    pub fn recover(&mut self, mission: Mission, saved: Option<Saved>, recovery: Recovery) {
        let Some(saved) = saved.filter(|saved| saved.mission == mission.hash) else {
            return self.install(mission);
        };
        let recovery = Recovery {
            was_switched_off: this_boot().is_none() || saved.boot.as_deref() != this_boot(),
            ..recovery
        };
        let (voyage, mut events) = (
            Voyage {
                run: saved.run,
                tick: saved.tick,
                ..self.voyage(&mission)
            },
            Vec::new(),
        );
        match Recorder::restore(
            mission.plan.clone(),
            voyage,
            saved.executive,
            recovery,
            &mut |event| events.push(event),
        ) {
            Ok(recorder) => {
                self.link.handle_mission(&mission.plan, saved.pose);
                self.say(&format!("mission {} is on board", mission.hash));
                (self.recorder, self.arrivals, self.mission) =
                    (recorder, saved.arrivals.into(), Some(mission));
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
        self.recorder = Recorder::idle(mission.plan.clone(), self.voyage(&mission));
        self.mission = Some(mission);
        self.write_records(true);
    }

    pub fn mission(&self) -> Option<&Mission> {
        self.mission.as_ref()
    }

    /// Has the autopilot's set-up read again, since it may have been changed.
    pub fn recheck(&mut self) {
        self.link.recheck();
    }

    /// Why neutral may not stop the boat.
    pub fn doubts_of_stopping(&self) -> Vec<String> {
        let doubt = |trouble| format!("the boat may not have stopped: {trouble}");
        self.standing_warning()
            .into_iter()
            .chain(self.link.troubles().iter().map(doubt))
            .collect()
    }

    pub fn setup_check(&self) -> SetupCheck {
        self.link.setup_check()
    }

    pub fn state(&self) -> State {
        self.recorder.executive().state()
    }

    /// What holds for every mission on this boat.
    pub fn standing_warning(&self) -> Option<String> {
        (self.recorder.voyage().level == ControlLevel::Heading).then(|| CANNOT_STOP.to_owned())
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
        if let SetupCheck::Unfit(faults) = self.setup_check() {
            return Err(format!("the autopilot's set-up is not safe: {faults}"));
        }
        let (plan, voyage) = (mission.plan.clone(), self.voyage(mission));
        self.end_run();
        self.recorder = Recorder::start(
            plan,
            Voyage {
                run: voyage.run + 1,
                ..voyage
            },
        );
        self.link.handle_start();
        self.write_records(true);
        Ok(())
    }

    pub fn command(&mut self, command: Command) -> Result<(), String> {
        let mut events = Vec::new();
        self.recorder
            .command(command, &mut |event| events.push(event))
            .map_err(|refusal| refusal.to_string())?;
        if command == Command::Stop {
            self.processes.end_all();
        }
        self.witness(&events);
        self.write_records(true);
        Ok(())
    }

    fn end_run(&mut self) {
        // A stop is never refused.
        _ = self.recorder.command(Command::Stop, &mut drop);
        self.processes.end_all();
        self.write_log();
        self.arrivals.clear();
        self.start_up_warnings.clear();
    }

    fn voyage(&self, mission: &Mission) -> Voyage {
        let &Voyage { run, level, .. } = self.recorder.voyage();
        Voyage::new(run, mission.image.clone(), mission.plan.vehicle(), level)
    }
}
