//! Everything that the ticking thread owns, and the order of work in a tick.

mod commands;
mod ledger;
mod records;
mod request;
mod status;

use std::collections::VecDeque;
use std::sync::Arc;

use missionc_externals::{Processes, Registers};
use missionc_geometry::Position;
use missionc_logbook::{Recorder, RunHeader};
use missionc_runtime::{Demand, Event, Ledger, Plan, State};
use missionc_vehicles::ControlLevel;
use missionc_vm::{Register, RegisterFile, TICKS_A_SECOND};

use crate::console::Console;
use crate::store::Mission;
use crate::vehicle_link::VehicleLink;
pub(crate) use records::Records;
pub(crate) use request::{Request, Requests};

const MOST_ARRIVALS: usize = 100;
const SECOND: u64 = TICKS_A_SECOND as u64;

pub(crate) struct Onboard {
    link: Box<dyn VehicleLink>,
    processes: Processes,
    records: Records,
    console: Console,
    recorder: Recorder,
    ledger: Ledger,
    mission: Option<Mission>,
    arrivals: VecDeque<u16>,
    position: Option<Position>,
    ticks: u64,
    shore_heard_at: u64,
    /// What was wrong when that was last looked at.
    troubles: Vec<String>,
    /// What went wrong at start-up, until a mission is uploaded or started.
    start_up_warnings: Vec<String>,
}

impl Onboard {
    /// Idle, with no mission. `run` is the number of the last run.
    pub fn new(
        link: Box<dyn VehicleLink>,
        processes: Processes,
        records: Records,
        console: Console,
        no_mission: Arc<Plan>,
        level: ControlLevel,
        run: u64,
    ) -> Self {
        Self {
            link,
            processes,
            records,
            console,
            ledger: ledger::new(&no_mission),
            recorder: Recorder::idle(
                no_mission,
                RunHeader {
                    run,
                    image: Vec::new(),
                    level,
                    tick: 0,
                },
            ),
            mission: None,
            arrivals: VecDeque::new(),
            position: None,
            ticks: 0,
            shore_heard_at: 0,
            troubles: Vec::new(),
            start_up_warnings: Vec::new(),
        }
    }

    pub fn tick(&mut self) {
        self.records.has_news |= self.processes.collect();
        let is_idle = self.recorder.executive().state() == State::Idle;
        let mut readings = self.link.read(is_idle, &mut |register, value| {
            _ = self.recorder.set_general(register, value)
        });
        readings.link_age = readings
            .link_age
            .max(missionc_sim::seconds(self.ticks - self.shore_heard_at));
        let (state, mut events) = (self.recorder.executive().state(), Vec::new());
        let demand = self
            .recorder
            .tick(&readings, &mut self.processes, &mut |event| {
                events.push(event)
            });
        // With nothing to steer, the operator is shown whatever the receiver says.
        let position = if is_idle {
            readings.fix.map(|fix| fix.position)
        } else {
            self.recorder.executive().position()
        };
        self.position = position.or(self.position);
        self.ledger.pass_believed(position.filter(|_| !is_idle));
        self.link.judge(self.recorder.executive().settings());
        self.send(demand);
        self.witness(&events);
        self.records.has_news |= state != self.recorder.executive().state();
        self.ticks += 1;
        if self.ticks.is_multiple_of(SECOND) {
            self.look_for_trouble();
        }
        self.keep_records();
    }

    /// A tick of shutting down, in which the mission has no turn.
    pub fn let_go(&mut self) {
        self.link.read(true, &mut |_, _| {});
        self.send(Demand::Neutral);
    }

    pub fn handle_shore_heard(&mut self) {
        self.shore_heard_at = self.ticks;
    }

    fn send(&mut self, demand: Demand) {
        let executive = self.recorder.executive();
        self.link.send(&missionc_autopilot::Request {
            demand,
            position: self.position,
            target: executive.target(),
        });
    }

    fn witness(&mut self, events: &[Event]) {
        self.enter_in_ledger(events);
        let mission = self.recorder.executive().plan().mission();
        for &event in events {
            if let Event::Arrive(waypoint) = event {
                self.arrivals
                    .drain(..(self.arrivals.len() + 1).saturating_sub(MOST_ARRIVALS));
                self.arrivals.push_back(waypoint);
            }
            if event.is_worth_telling(mission) {
                self.console.say(event.describe(mission));
            }
            self.records.has_news |= match event {
                Event::Failsafe(alarm) => self
                    .recorder
                    .executive()
                    .return_home()
                    .is_some_and(|it| it.alarm == alarm),
                Event::Action(_) | Event::Turn(_) | Event::Recovered(_) => false,
                _ => true,
            };
        }
    }

    fn present_troubles(&self) -> Vec<String> {
        let of_disk = [
            self.records.checkpoints.trouble(),
            self.records.logs.trouble(),
        ];
        self.link
            .troubles()
            .into_iter()
            .chain(of_disk.into_iter().flatten())
            .collect()
    }

    /// Tells the console and the log of each trouble once, as it begins.
    fn look_for_trouble(&mut self) {
        let troubles = self.present_troubles();
        let before = std::mem::replace(&mut self.troubles, troubles);
        let begun = self
            .troubles
            .iter()
            .filter(|trouble| !before.contains(trouble))
            .cloned();
        let mut lines: Vec<_> = begun
            .chain(self.processes.poll_complaint())
            .map(|line| format!("warning: {line}"))
            .collect();
        lines.extend(
            (self.troubles.is_empty() && !before.is_empty())
                .then(|| "those warnings are over".to_owned()),
        );
        lines.extend(self.link.poll_notes());
        lines.iter().for_each(|line| self.say(line));
    }

    pub fn say(&mut self, line: &str) {
        self.console.say(line);
        self.recorder.note(line);
    }
}

impl Registers for Onboard {
    fn file(&self) -> &RegisterFile {
        self.recorder.executive().registers()
    }

    fn write(&mut self, register: Register, value: i32) -> bool {
        self.recorder.set_general(register, value)
    }
}
