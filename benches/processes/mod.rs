//! A scratch folder in which the real binaries run. It needs Linux.

#![allow(dead_code, reason = "each benchmark uses a part")]

use std::fs;
use std::net::TcpListener;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};
use tempfile::TempDir;

pub const MISSIONC: &str = env!("CARGO_BIN_EXE_missionc");
pub const MISSIOND: &str = env!("CARGO_BIN_EXE_missiond");

/// It is killed when it is dropped.
pub struct Process(Child);

impl Process {
    pub fn terminate(mut self) {
        kill_process(Pid::from_child(&self.0), Signal::TERM).unwrap();
        assert!(self.0.wait().unwrap().success());
    }

    /// `VmRSS` is resident now, and `VmHWM` at the most.
    pub fn megabytes(&self, key: &str) -> f64 {
        let status = fs::read_to_string(format!("/proc/{}/status", self.0.id())).unwrap();
        let line = status.lines().find_map(|line| line.strip_prefix(key));
        first_number(&line.unwrap()[1..]) * 1024.0 / 1e6
    }

    /// Of all its threads, from the scheduler's count of nanoseconds.
    pub fn processor_seconds(&self) -> f64 {
        let threads = fs::read_dir(format!("/proc/{}/task", self.0.id())).unwrap();
        let counts = threads
            .flatten()
            .map(|it| fs::read_to_string(it.path().join("schedstat")));
        counts.map(|text| first_number(&text.unwrap()) / 1e9).sum()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

pub struct Bench {
    folder: TempDir,
    address: String,
}

impl Bench {
    /// With a key, and a `boat.toml` that listens on a free port.
    pub fn new(settings: &str) -> Self {
        let free = TcpListener::bind("127.0.0.1:0").unwrap().local_addr();
        let (folder, address) = (TempDir::new().unwrap(), format!("tcp:{}", free.unwrap()));
        let bench = Self { folder, address };
        let settings = format!("listen = '{}'\n{settings}", bench.address);
        fs::write(bench.path("boat.toml"), settings).unwrap();
        bench.ask("keygen -o boat.key");
        bench
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Gives it a second in which to open its ports.
    pub fn start(&self, program: &str, words: &str) -> Process {
        let child = self.command(program, words).stderr(Stdio::null()).spawn();
        sleep(Duration::from_secs(1));
        Process(child.unwrap())
    }

    /// What `missionc` prints. It must succeed.
    pub fn ask(&self, words: &str) -> String {
        let output = self.command(MISSIONC, words).output().unwrap();
        assert!(output.status.success(), "{words}: {output:?}");
        String::from_utf8(output.stdout).unwrap()
    }

    fn command(&self, program: &str, words: &str) -> Command {
        let mut command = Command::new(program);
        command
            .args(words.split(' '))
            .current_dir(&self.folder)
            .env("MISSIONC_TO", &self.address)
            .env("MISSIONC_KEY", "boat.key");
        command
    }
}

fn first_number(text: &str) -> f64 {
    text.split_whitespace().next().unwrap().parse().unwrap()
}
