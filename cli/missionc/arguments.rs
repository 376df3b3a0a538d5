//! The command line.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{Args, CommandFactory, Parser, Subcommand};
use missionc_input::{Dimension, nearest, parse_quantity};
use missionc_vehicles::{Vehicle, vehicle_named, vehicle_names};

/// Compile, check and dry-run missions for small marine robots.
#[derive(Parser)]
#[command(
    version,
    arg_required_else_help = true,
    after_help = "`missionc FILE` is short for `missionc build FILE`.\n\n\
        Exit codes: 0 success; 1 the input was rejected; 2 wrong usage, or a file\n\
        cannot be reached; 3 the dry run was not ok."
)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compile a mission to an image
    Build(Build),
    /// Report a mission's mistakes
    Check(Check),
    /// List a mission's bytecode
    Dis(MissionFile),
    /// Dry-run a mission on a simulated vehicle
    Sim(Sim),
    /// Write a mission's waypoints and areas as GeoJSON
    Export(Export),
    /// Explain a diagnostic, or list them all
    Explain {
        /// A code such as W054
        code: Option<String>,
    },
}

#[derive(Args)]
pub struct MissionFile {
    /// A source (.mission) or an image (.mbc)
    #[arg(value_name = "MISSION")]
    pub path: PathBuf,
    #[command(flatten)]
    pub vehicle: VehicleChoice,
}

#[derive(Args, Clone, Copy)]
pub struct VehicleChoice {
    /// Use this vehicle in place of the mission's own
    #[arg(long = "vehicle", value_name = "VEHICLE", value_parser = vehicle)]
    pub chosen: Option<&'static dyn Vehicle>,
}

#[derive(Args)]
pub struct Build {
    #[command(flatten)]
    pub mission: MissionFile,
    /// Where to write the image [default: the mission's name, with .mbc]
    #[arg(short, long, value_name = "OUT.mbc")]
    pub output: Option<PathBuf>,
    /// Leave out labels, names and line numbers
    #[arg(long)]
    pub strip: bool,
}

#[derive(Args)]
pub struct Check {
    /// Sources or images
    #[arg(required = true, value_name = "FILE")]
    pub paths: Vec<PathBuf>,
    #[command(flatten)]
    pub vehicle: VehicleChoice,
    /// Fail on a warning too
    #[arg(long)]
    pub deny_warnings: bool,
    /// Print the diagnostics as a JSON array
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Export {
    #[command(flatten)]
    pub mission: MissionFile,
    /// Where to write it
    #[arg(short, long, value_name = "OUT.geojson")]
    pub output: PathBuf,
}

#[derive(Args)]
pub struct Sim {
    #[command(flatten)]
    pub mission: MissionFile,
    /// Start, weather, sensor noise, faults, and stand-ins for external programs
    #[arg(long, value_name = "FILE.toml")]
    pub scenario: Option<PathBuf>,
    /// The seed of everything random
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Override a variable's starting value, as in corridor=30
    #[arg(long, value_name = "NAME=VALUE")]
    pub set: Vec<String>,
    /// Stop after this long, as in 90min [default: 24h]
    #[arg(long = "for", value_name = "TIME", value_parser = duration)]
    pub duration: Option<f64>,
    /// Run on for this long after the mission ends, under the supervisor alone
    #[arg(long, value_name = "TIME", value_parser = duration)]
    pub linger: Option<f64>,
    /// Print the summary as JSON, in place of the timeline
    #[arg(long)]
    pub json: bool,
    /// Write every event, one JSON object a line
    #[arg(long, value_name = "FILE.jsonl")]
    pub trace: Option<PathBuf>,
    /// Write the true state, one row a tick
    #[arg(long, value_name = "FILE.csv")]
    pub track: Option<PathBuf>,
}

pub fn parse() -> Command {
    let mut words: Vec<OsString> = std::env::args_os().collect();
    if words
        .get(1)
        .is_some_and(|first| implies_build(Path::new(first)))
    {
        words.insert(1, "build".into());
    }
    CommandLine::parse_from(words).command
}

/// A bare word that names no file is more likely a mistyped command.
fn implies_build(first: &Path) -> bool {
    let is_build_flag = ["-o", "--output", "--strip", "--vehicle"]
        .iter()
        .any(|flag| first.to_string_lossy().starts_with(flag));
    let is_command = CommandLine::command().find_subcommand(first).is_some();
    is_build_flag || !is_command && (first.extension().is_some() || first.is_file())
}

fn vehicle(name: &str) -> Result<&'static dyn Vehicle, String> {
    vehicle_named(name.trim()).ok_or_else(|| match nearest(name, vehicle_names()) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => format!("choose from {}", vehicle_names().join(", ")),
    })
}

fn duration(text: &str) -> Result<f64, String> {
    const A_YEAR: f64 = 366.0 * 86_400.0;
    match parse_quantity(text, Dimension::TIME) {
        Ok(seconds) if (0.0..=A_YEAR).contains(&seconds) => Ok(seconds),
        Ok(_) => Err("it must be from 0 to a year".to_owned()),
        Err(error) => Err(format!("{error}; write a time such as 600, 90min or 2h")),
    }
}
