//! A folder with a boat's files, and the processes that run in it.

use std::fs::{self, File};
use std::ops::Deref;
use std::os::unix::fs::PermissionsExt;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;

use crate::workdir::{Run, SITE, Workdir};

pub const MISSIOND: &str = env!("CARGO_BIN_EXE_missiond");
/// Only a test that is going to fail waits this long.
const PATIENCE: Duration = Duration::from_secs(240);

#[track_caller]
pub fn wait_for<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let began = Instant::now();
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(began.elapsed() < PATIENCE, "gave up waiting for {what}");
        std::thread::sleep(
            began
                .elapsed()
                .clamp(Duration::from_millis(20), Duration::from_secs(5))
                / 10,
        );
    }
}

/// A process that does not outlive its test.
pub struct Process(Child);

impl Process {
    pub fn start(workdir: &Workdir, program: &str, arguments: &str, output: &str) -> Self {
        let mut command = Command::new(program);
        command.args(arguments.split_whitespace());
        Self::spawn(workdir, command, output)
    }

    fn spawn(workdir: &Workdir, mut command: Command, output: &str) -> Self {
        command.current_dir(workdir.path("")).stdout(Stdio::null());
        Self(
            command
                .stderr(File::create(workdir.path(output)).unwrap())
                .spawn()
                .unwrap(),
        )
    }

    pub fn emulator(workdir: &Workdir, arguments: &str) -> Self {
        let arguments = format!("emulate --pty pilot --mission m.mission {arguments}");
        Self::start(
            workdir,
            env!("CARGO_BIN_EXE_missionc"),
            &arguments,
            "emulator.txt",
        )
    }

    /// Sends SIGTERM, and gives the exit code.
    pub fn terminate(mut self) -> Option<i32> {
        kill_process(Pid::from_child(&self.0), Signal::TERM).unwrap();
        self.0.wait().unwrap().code()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

pub struct Boat {
    daemon: Option<Process>,
    workdir: Workdir,
    pub address: String,
}

impl Deref for Boat {
    type Target = Workdir;

    fn deref(&self) -> &Workdir {
        &self.workdir
    }
}

impl Boat {
    /// The files of a Lutra. `settings` come before the `[autopilot]` table, and `autopilot` in it.
    pub fn new(settings: &str, autopilot: &str) -> Self {
        let workdir = Workdir::new();
        assert_eq!(workdir.run("keygen -o boat.key").code, 0);
        fs::create_dir(workdir.path("bin")).unwrap();
        let usual = [
            ("vehicle", "\"lutra\""),
            ("externals_dir", "\"bin\""),
            ("listen", "[\"tcp:127.0.0.1:0\"]"),
        ];
        let usual = usual.map(|(key, value)| {
            if settings.contains(key) {
                String::new()
            } else {
                format!("{key} = {value}\n")
            }
        });
        workdir.write(
            "boat.toml",
            format!("{}{settings}\n[autopilot]\n{autopilot}\n", usual.concat()),
        );
        Self {
            daemon: None,
            workdir,
            address: String::new(),
        }
    }

    /// A simulated Lutra that is switched on.
    pub fn simulated(settings: &str, speedup: u32) -> Self {
        let mut boat = Self::new(
            settings,
            &format!("protocol = \"sim\"\nspeedup = {speedup}"),
        );
        boat.boot();
        boat
    }

    /// Starts `missiond`, after `kill -9` if it runs.
    pub fn boot(&mut self) {
        self.kill();
        self.daemon = Some(Process::start(
            self,
            MISSIOND,
            "--config boat.toml",
            "console.txt",
        ));
        self.address = self.said_after("listening on ");
    }

    /// The same, without root's power to write to what is read-only.
    pub fn boot_unprivileged(&mut self) {
        if !rustix::process::geteuid().is_root() {
            return self.boot();
        }
        self.kill();
        let mut command = Command::new("setpriv");
        command.args(["--bounding-set=-dac_override", "--inh-caps=-dac_override"]);
        command.args([MISSIOND, "--config", "boat.toml"]);
        self.daemon = Some(Process::spawn(self, command, "console.txt"));
        self.address = self.said_after("listening on ");
    }

    pub fn kill(&mut self) {
        self.daemon = None;
    }

    pub fn terminate(&mut self) -> Option<i32> {
        self.daemon.take().unwrap().terminate()
    }

    /// The rest of the first line on the console that starts so.
    pub fn said_after(&self, start: &str) -> String {
        wait_for(start, || {
            let text = self.text("console.txt");
            assert!(
                !text.contains("error:") && !text.contains("panicked"),
                "{text}"
            );
            text.split_inclusive('\n')
                .find_map(|line| Some(line.strip_prefix(start)?.strip_suffix('\n')?.to_owned()))
        })
    }

    /// Writes `m.mission`, for the Lutra on the usual site.
    pub fn mission(&self, rest: &str) {
        self.write("m.mission", format!("vehicle(lutra); {SITE}{rest}"));
    }

    /// Puts a shell script in the externals folder.
    pub fn program(&self, name: &str, script: &str) {
        let name = format!("bin/{name}");
        self.write(
            &name,
            format!("#!/bin/sh\nreg() {{ '{MISSIOND}' reg \"$@\"; }}\n{script}\n"),
        );
        fs::set_permissions(self.path(&name), fs::Permissions::from_mode(0o755)).unwrap();
    }

    /// A file that a program has written, once it has a whole line.
    pub fn data(&self, name: &str) -> String {
        wait_for(name, || {
            fs::read_to_string(self.path("state/data").join(name))
                .ok()
                .filter(|text| text.ends_with('\n'))
        })
    }

    pub fn ask(&self, command: &str) -> Run {
        self.run(&format!("{command} --to {} --key boat.key", self.address))
    }

    #[track_caller]
    pub fn tell(&self, command: &str) -> Run {
        let run = self.ask(command);
        assert_eq!(run.code, 0, "{command}: {}", run.err);
        run
    }

    #[track_caller]
    pub fn is_refused(&self, command: &str, reason: &str) {
        let run = self.ask(command);
        assert!(
            run.code == 1 && run.err.contains(reason),
            "{command}: {} {}",
            run.code,
            run.err
        );
    }

    pub fn status(&self) -> Value {
        self.tell("status --json").json()
    }

    #[track_caller]
    pub fn status_when(&self, is_so: impl Fn(&Value) -> bool) -> Value {
        wait_for("a status", || Some(self.status()).filter(&is_so))
    }

    #[track_caller]
    pub fn reach(&self, state: &str) -> Value {
        self.status_when(|status| status["state"] == state)
    }
}

pub fn warns_of(status: &Value, phrase: &str) -> bool {
    status["warnings"].to_string().contains(phrase)
}

/// Whether the process whose number is in this text has ended.
pub fn is_gone(number: &str) -> bool {
    let stat = fs::read_to_string(format!("/proc/{}/stat", number.trim()));
    stat.map_or(true, |stat| stat.contains(") Z "))
}
