//! Stand-ins for external programs. No real program is ever started here.

use missionc_runtime::{Executive, HostedPrograms, Programs};
use missionc_vm::{ActionId, Register};

use crate::random::{Random, ScenarioDraws, Stream};
use crate::scenario::StandIn;
use crate::ticks;

/// A mission that spawns programs without end must not fill the memory.
const MOST_SPAWNED: usize = 256;

struct Process {
    /// The action that waits for it.
    action: Option<ActionId>,
    name: String,
    ends_at: u64,
    exit: i32,
    registers: Vec<(Register, i32)>,
    has_exited: bool,
}

pub(crate) struct StandIns {
    scripts: Vec<StandIn>,
    processes: Vec<Process>,
    /// Of programs that no action waits for.
    failures: Vec<(String, i32)>,
    random: Random,
    tick: u64,
}

impl StandIns {
    pub fn new(scripts: Vec<StandIn>, draws: &ScenarioDraws) -> Self {
        Self {
            scripts,
            processes: Vec::new(),
            failures: Vec::new(),
            random: draws.stream(Stream::Programs),
            tick: 0,
        }
    }

    fn start(&mut self, action: Option<ActionId>, words: &[String]) {
        let unscripted = StandIn::default();
        let script = self.scripts.iter().find(|script| script.answers_to(words));
        let (script, random) = (script.unwrap_or(&unscripted), &mut self.random);
        let ends_at = self.tick + ticks(random.draw(script.duration));
        let mut whole = |amount| random.draw(amount).round() as i32;
        self.processes.push(Process {
            action,
            name: words.join(" "),
            ends_at,
            exit: whole(script.exit),
            registers: (script
                .registers
                .iter()
                .map(|&(register, value)| (register, whole(value))))
            .collect(),
            has_exited: false,
        });
    }
}

impl Programs for StandIns {
    fn spawn(&mut self, words: &[String]) {
        if self.processes.len() < MOST_SPAWNED {
            self.start(None, words);
        }
    }

    fn run(&mut self, action: ActionId, words: &[String]) {
        self.start(Some(action), words);
    }

    fn exit_code(&mut self, action: ActionId) -> Option<i32> {
        let process = self
            .processes
            .iter()
            .find(|process| process.action == Some(action))?;
        process.has_exited.then_some(process.exit)
    }

    fn end(&mut self, action: ActionId) {
        self.processes
            .retain(|process| process.action != Some(action));
    }

    fn poll_failure(&mut self) -> Option<(String, i32)> {
        self.failures.pop()
    }
}

impl HostedPrograms for StandIns {
    /// Ends the programs whose time is up. Each writes its registers as it exits.
    fn advance(&mut self, tick: u64, executive: &mut Executive) {
        self.tick = tick;
        self.processes.retain_mut(|process| {
            process.has_exited = tick >= process.ends_at;
            if process.has_exited {
                for (register, value) in process.registers.drain(..) {
                    let is_written = executive.set_general(register, value);
                    debug_assert!(is_written, "a scenario holds only general registers");
                }
            }
            let is_kept = process.action.is_some() || !process.has_exited;
            if !is_kept && process.exit != 0 {
                self.failures
                    .push((std::mem::take(&mut process.name), process.exit));
            }
            is_kept
        });
    }

    /// Afloat, the programs that nothing waits for would run on to their ends.
    fn wind_up(&mut self, _: &mut Executive) {
        let doomed = self
            .processes
            .drain(..)
            .filter(|it| it.action.is_none() && it.exit != 0);
        self.failures.extend(doomed.map(|it| (it.name, it.exit)));
    }

    fn may_write_registers(&self) -> bool {
        self.processes
            .iter()
            .any(|process| !process.registers.is_empty())
    }

    fn cut_off(&mut self) -> bool {
        self.processes
            .drain(..)
            .any(|process| process.action.is_none())
    }
}
