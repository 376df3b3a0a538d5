//! A scratch folder to run `missionc` in.

use std::path::{Path, PathBuf};

use assert_cmd::cargo::cargo_bin_cmd;
use missionc_compiler::compile;
use serde_json::Value;
use tempfile::TempDir;

/// Two waypoints 200 m apart, and a safe area, on one line.
pub const SITE: &str =
    "defabswpt(dock, 41.15, -8.7); defindwpt(buoy, dock, 200m, 90); autosafearea(100m);\n";

pub struct Workdir(TempDir);

pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out)
            .unwrap_or_else(|error| panic!("{error}: {}{}", self.out, self.err))
    }
}

impl Workdir {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// A desk with `m.mission`, made of [`SITE`] and `rest`.
    pub fn with(rest: &str) -> Self {
        let workdir = Self::new();
        workdir.write("m.mission", format!("{SITE}{rest}"));
        workdir
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// Runs `missionc` with arguments that hold no spaces.
    pub fn run(&self, arguments: &str) -> Run {
        self.run_in_locale(arguments, "C")
    }

    pub fn run_in_locale(&self, arguments: &str, locale: &str) -> Run {
        let mut command = cargo_bin_cmd!("missionc");
        let output = command
            .current_dir(self.0.path())
            .env("LC_ALL", locale)
            .args(arguments.split_whitespace())
            .output()
            .unwrap();
        Run {
            code: output.status.code().unwrap(),
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

pub fn project_path(path: impl AsRef<Path>) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn project_file(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(project_path(path)).unwrap()
}

/// Every file under a folder of the project, as a path from the project's root.
pub fn project_files(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let Ok(entries) = std::fs::read_dir(project_path(&folder)) else {
        return vec![folder.as_ref().to_owned()];
    };
    let mut files: Vec<_> = entries
        .flat_map(|entry| project_files(folder.as_ref().join(entry.unwrap().file_name())))
        .collect();
    files.sort();
    files
}

/// The codes of a source's diagnostics, with spaces between.
pub fn codes(source: &str) -> String {
    let ids: Vec<_> = compile(source, None)
        .diagnostics
        .iter()
        .map(|found| found.code.id())
        .collect();
    ids.join(" ")
}
