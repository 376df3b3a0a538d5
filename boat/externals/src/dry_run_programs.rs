//! Real programs in a dry run, which must slow down for them.

use std::io::{self, Write};
use std::net::Ipv4Addr;
use std::time::{Duration, Instant};

use missionc_input::typography::printable;
use missionc_runtime::{Executive, HostedPrograms, Programs};
use missionc_vm::{ActionId, TICKS_A_SECOND};

use crate::{Environment, Processes, ProgramDirectory, RegisterPort};

const TICK: Duration = Duration::from_millis(1000 / TICKS_A_SECOND as u64);
/// A program that nothing waits for gets this long in real time. After that the
/// run goes on at [`HASTE`] times, as a logger may last the whole mission.
const HEAD_START: Duration = Duration::from_secs(3);
const HASTE: u32 = 100;

/// While a mission waits for a program the run keeps to real time, so that timeouts mean what they do afloat.
pub struct DryRunPrograms {
    processes: Processes,
    port: RegisterPort,
    spawned_at: Instant,
}

impl DryRunPrograms {
    /// Opens a register port, for programs that run in the present directory.
    ///
    /// # Errors
    /// When no port or thread can be had.
    pub fn new(directory: ProgramDirectory) -> io::Result<Self> {
        let port = RegisterPort::bind((Ipv4Addr::LOCALHOST, 0).into())?;
        let environment = Environment {
            directory,
            registers: port.socket().local_addr()?,
            folder: None,
        };
        Ok(Self {
            processes: Processes::new(environment)?,
            port,
            spawned_at: Instant::now(),
        })
    }

    fn tick_length(&self) -> Duration {
        match (
            self.processes.has_blocking(),
            self.processes.has_background(),
        ) {
            (false, false) => Duration::ZERO,
            (false, true) if self.spawned_at.elapsed() > HEAD_START => TICK / HASTE,
            _ => TICK,
        }
    }

    fn start_asked(&mut self) {
        self.processes.record(0);
        self.processes.release(0, true);
    }

    /// Serves the programs for at most `length`, and until one exits.
    fn attend(&mut self, length: Duration, executive: &mut Executive) {
        let (began, mut has_any_exited) = (Instant::now(), false);
        while began.elapsed() < length && !has_any_exited {
            std::thread::sleep(TICK / HASTE);
            has_any_exited = self.processes.collect();
            // After collecting, so that what a program wrote last is not missed.
            (0..256)
                .take_while(|_| self.port.serve(executive).is_ok())
                .for_each(drop);
        }
        if let Some(complaint) = self.processes.poll_complaint() {
            _ = writeln!(io::stderr(), "warning: {}", printable(&complaint));
        }
    }
}

impl Programs for DryRunPrograms {
    fn spawn(&mut self, words: &[String]) {
        self.spawned_at = Instant::now();
        self.processes.spawn(words);
    }

    fn run(&mut self, action: ActionId, words: &[String]) {
        self.processes.run(action, words);
    }

    fn exit_code(&mut self, action: ActionId) -> Option<i32> {
        self.processes.exit_code(action)
    }

    fn end(&mut self, action: ActionId) {
        self.processes.end(action);
    }

    fn poll_failure(&mut self) -> Option<(String, i32)> {
        self.processes.poll_failure()
    }
}

impl HostedPrograms for DryRunPrograms {
    fn advance(&mut self, _tick: u64, executive: &mut Executive) {
        self.start_asked();
        self.processes.collect();
        self.attend(self.tick_length(), executive);
    }

    fn wind_up(&mut self, executive: &mut Executive) {
        self.start_asked();
        while self.processes.has_background() && self.spawned_at.elapsed() < HEAD_START {
            self.attend(TICK, executive);
        }
    }

    fn may_write_registers(&self) -> bool {
        self.processes.has_background() || self.processes.has_blocking()
    }

    fn cut_off(&mut self) -> bool {
        let had_background = self.processes.has_background();
        self.processes.end_all();
        had_background
    }
}
