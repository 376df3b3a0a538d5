//! The whole path afloat in virtual time: executive and log, link, and an emulated autopilot.

use std::sync::Arc;

use missionc_autopilot::{Autopilot, Protocol, Request, Setup};
use missionc_emulator::Emulator;
use missionc_logbook::{Recorder, RunHeader};
use missionc_runtime::{Cause, Command, Event, Plan, Programs, Recovery, Refusal, State};
use missionc_sim::Boat;
use missionc_vehicles::{Actuators, Truth, vehicles};
use missionc_vm::ActionId;

use crate::harness::{Trial, assert_has_numbers};

/// Each protocol at each level; `true` is steering.
pub const LINKS: [(Protocol, bool); 4] = [
    (Protocol::Nmea, false),
    (Protocol::Nmea, true),
    (Protocol::Mavlink, false),
    (Protocol::Mavlink, true),
];

/// Every vehicle, on every link that it can work with.
pub fn every_pairing() -> impl Iterator<Item = (&'static str, (Protocol, bool))> {
    let pairs = vehicles().flat_map(|vehicle| LINKS.map(|link| (vehicle.profile(), link)));
    pairs
        .filter(|(profile, link)| Setup::new(link.0, link.1).check(profile).is_ok())
        .map(|(profile, link)| (profile.name, link))
}

/// Programs that exit with 3 when they have been asked after 50 times.
#[derive(Default)]
struct SlowPrograms(u32);

impl Programs for SlowPrograms {
    fn spawn(&mut self, _: &[String]) {}

    fn run(&mut self, _: ActionId, _: &[String]) {
        self.0 = 0;
    }

    fn exit_code(&mut self, _: ActionId) -> Option<i32> {
        self.0 += 1;
        (self.0 >= 50).then_some(3)
    }

    fn end(&mut self, _: ActionId) {}
}

/// Changes bytes on their way.
type Filter = Box<dyn FnMut(Vec<u8>) -> Vec<u8>>;

pub struct Rig {
    pub emulator: Emulator,
    pub autopilot: Autopilot,
    pub recorder: Recorder,
    /// On what the autopilot says, and on what it is told.
    pub filter: Filter,
    pub line: Filter,
    pub events: Vec<Event>,
    /// What has been sent, a tick at a time.
    pub sent: Vec<Vec<u8>>,
    pub least_margin: f64,
    setup: Setup,
    programs: SlowPrograms,
}

impl Rig {
    pub fn new(trial: &Trial, (protocol, is_steering): (Protocol, bool)) -> Self {
        let (plan, setup) = (trial.plan.clone(), Setup::new(protocol, is_steering));
        let header = RunHeader {
            run: 1,
            image: plan.image(false),
            level: setup.level(),
            tick: 0,
        };
        Self {
            emulator: Emulator::new(
                Boat::launch(&plan, &trial.scenario, 0).unwrap(),
                plan.profile(),
                protocol,
            ),
            autopilot: Autopilot::new(plan.profile(), &setup, None).unwrap(),
            recorder: Recorder::start(plan, header),
            filter: Box::new(|bytes| bytes),
            line: Box::new(|bytes| bytes),
            events: Vec::new(),
            sent: Vec::new(),
            least_margin: f64::INFINITY,
            setup,
            programs: SlowPrograms::default(),
        }
    }

    /// The same, with a real boat that differs from its profile by these values.
    pub fn unlike_its_profile(
        trial: &Trial,
        link: (Protocol, bool),
        values: &[(&str, f64)],
    ) -> Self {
        let vehicle = trial.plan.vehicle().with(values);
        let real = Arc::new(Plan::new(trial.plan.program().clone(), Some(&vehicle)).unwrap());
        let boat = Boat::launch(&real, &trial.scenario, 0).unwrap();
        Self {
            emulator: Emulator::new(boat, real.profile(), link.0),
            ..Self::new(trial, link)
        }
    }

    pub fn tick(&mut self) {
        self.autopilot
            .handle_bytes(0, &(self.filter)(self.emulator.tick()));
        let readings = self.autopilot.poll_readings();
        let demand = self
            .recorder
            .tick(&readings, &mut self.programs, &mut |event| {
                assert_has_numbers(event);
                self.events.push(event)
            });
        let executive = self.recorder.executive();
        let bytes = self.autopilot.poll_transmit(&Request {
            demand,
            position: executive.position(),
            target: executive.target(),
        });
        self.least_margin = self
            .least_margin
            .min(executive.plan().area().margin(self.truth().position));
        self.emulator.handle_bytes(&(self.line)(bytes.clone()));
        self.sent.push(bytes);
    }

    /// Runs for so long, and gives all that was sent meanwhile.
    pub fn run_for(&mut self, seconds: u32) -> Vec<u8> {
        let from = self.sent.len();
        (0..seconds * 10).for_each(|_| self.tick());
        self.sent[from..].concat()
    }

    /// Fails if that takes an hour.
    #[track_caller]
    pub fn run_until(&mut self, state: State) {
        let has_reached = (0..36_000).any(|_| {
            self.tick();
            self.state() == state
        });
        assert!(
            has_reached,
            "{:?} is {:?} at {}: {:?}",
            self.setup,
            self.state(),
            self.truth().position,
            self.events
        );
    }

    /// The runtime dies, and comes back after so long with its checkpoint.
    pub fn crash_for(&mut self, seconds: u32) {
        self.restart_after(seconds, false);
    }

    pub fn restart_after(&mut self, seconds: u32, was_switched_off: bool) {
        let recovery = Recovery {
            was_switched_off,
            ..Recovery::default()
        };
        let (plan, checkpoint) = (
            self.recorder.executive().plan().clone(),
            self.recorder.executive().checkpoint(false),
        );
        (0..seconds * 10).for_each(|_| drop(self.emulator.tick()));
        self.autopilot =
            Autopilot::new(plan.profile(), &self.setup, self.autopilot.saved_state()).unwrap();
        let (header, mut report) = (self.recorder.header().clone(), |event| {
            self.events.push(event)
        });
        self.recorder = Recorder::restore(plan, header, checkpoint, recovery, &mut report).unwrap();
    }

    pub fn command(&mut self, command: Command) -> Result<(), Refusal> {
        self.recorder
            .command(command, &mut |event| self.events.push(event))
    }

    pub fn state(&self) -> State {
        self.recorder.executive().state()
    }

    pub fn truth(&self) -> &Truth {
        self.emulator.boat().truth()
    }

    pub fn is_neutral(&self) -> bool {
        self.truth().actuators == Actuators::default()
    }

    pub fn has_alarm(&self, cause: Cause) -> bool {
        self.recorder
            .executive()
            .alarms()
            .any(|raised| raised.cause == cause)
    }

    pub fn arrivals(&self) -> Vec<u16> {
        let arrival = |event: &Event| {
            if let Event::Arrive(index) = event {
                Some(*index)
            } else {
                None
            }
        };
        self.events.iter().filter_map(arrival).collect()
    }
}

pub fn fault(name: &str, at: u32, lasting: u32) -> String {
    format!("[[at]]\ntime = {at}\nfault = \"{name}\"\nfor = {lasting}\n")
}
