//! The command line.

mod writing;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};
use missionc_input::{Address, Dimension, parse_quantity};

pub use writing::{Edit, Fmt, Import, Lsp, New};

/// Compile, check, dry-run and upload missions for small marine robots.
#[derive(Parser)]
#[command(
    name = "missionc",
    version,
    arg_required_else_help = true,
    after_help = "`missionc FILE` is short for `missionc build FILE`.\n\n\
        Exit codes: 0 success; 1 the input was rejected, or the boat refused; 2 wrong\n\
        usage, or a file or boat cannot be reached; 3 the dry run or replay was not ok."
)]
pub struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Write a first mission and scenario
    #[command(after_help = "Example:\n  missionc new survey --vehicle lutra --at 41.1583,-8.6867")]
    New(New),
    /// Write out the example missions, scenarios and boat.toml that the manual uses
    #[command(after_help = "Example:\n  missionc examples my-examples")]
    Examples {
        /// The folder to put them in. An existing file is never replaced
        #[arg(default_value = "missionc-examples")]
        folder: PathBuf,
    },
    /// Make a mission from GPX, KML, KMZ, GeoJSON, CSV, .plan or .waypoints files
    #[command(
        after_help = "Example:\n  missionc import route.gpx lake.kml --vehicle lutra -o survey.mission"
    )]
    Import(Import),
    /// Edit a mission on a chart, in your browser
    #[command(
        after_help = "Example:\n  missionc edit survey.mission --scenario survey.toml --shoreline lake.geojson"
    )]
    Edit(Edit),
    /// Lay missions out in the one style
    #[command(after_help = "Example:\n  missionc fmt survey.mission")]
    Fmt(Fmt),
    /// Compile a mission to an image
    #[command(after_help = "Example:\n  missionc build survey.mission --strip -o survey.mbc")]
    Build(Build),
    /// Report a mission's mistakes
    #[command(after_help = "Example:\n  missionc check survey.mission --deny-warnings")]
    Check(Check),
    /// List a mission's bytecode
    #[command(after_help = "Example:\n  missionc dis survey.mbc")]
    Dis(MissionFile),
    /// Dry-run a mission on a simulated vehicle
    #[command(
        after_help = "Example:\n  missionc sim survey.mission --scenario survey.toml --report survey.html\n  missionc sim survey.mission --scenario survey.toml --runs 1000"
    )]
    Sim(Sim),
    /// Write a mission's waypoints and areas as GeoJSON, GPX or KML
    #[command(after_help = "Example:\n  missionc export survey.mission -o survey.gpx")]
    Export(Export),
    /// Make the key that shore and boat share
    #[command(after_help = "Example:\n  missionc keygen -o boat.key")]
    Keygen {
        /// Where to write it. An existing file is never replaced
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
    },
    /// Send a mission to a boat
    #[command(
        after_help = "Example:\n  missionc upload survey.mission --start --to tcp:boat.local:7400 --key boat.key"
    )]
    Upload(Upload),
    /// Run the boat's mission from its beginning
    #[command(after_help = "Example:\n  missionc start --to tcp:boat.local:7400 --key boat.key")]
    Start(Boat),
    /// Stop mission time, and keep station
    #[command(after_help = "Example:\n  missionc pause --to tcp:boat.local:7400 --key boat.key")]
    Pause(Boat),
    /// Go on after a pause or a restart
    #[command(after_help = "Example:\n  missionc resume --to tcp:boat.local:7400 --key boat.key")]
    Resume(Boat),
    /// End the run, and make the actuators neutral
    #[command(after_help = "Example:\n  missionc stop --to tcp:boat.local:7400 --key boat.key")]
    Stop(Boat),
    /// Show what a boat is doing
    #[command(after_help = "Example:\n  missionc status --to tcp:boat.local:7400 --key boat.key")]
    Status(Status),
    /// Fetch a boat's log
    #[command(
        after_help = "Example:\n  missionc logs -o today.log --to tcp:boat.local:7400 --key boat.key"
    )]
    Logs(Logs),
    /// Show a boat's log, and check that this build makes the same decisions
    #[command(after_help = "Example:\n  missionc replay today.log --report today.html")]
    Replay(Replay),
    /// Put a simulated boat behind a pseudo-terminal, as an autopilot
    #[cfg(unix)]
    #[command(
        after_help = "Example:\n  missionc emulate --vehicle lutra --protocol nmea --pty pilot"
    )]
    Emulate(Emulate),
    /// Fit a boat's drag coefficients to its log or track, and write a profile
    #[command(after_help = "Example:\n  missionc identify today.log -o my-boat.toml")]
    Identify(Identify),
    /// List the vehicles, or print one's whole profile
    #[command(after_help = "Example:\n  missionc vehicles lutra > my-boat.toml")]
    Vehicles {
        /// A vehicle, or a profile file
        name: Option<String>,
    },
    /// Explain a diagnostic, or list them all
    #[command(after_help = "Example:\n  missionc explain W054")]
    Explain {
        /// A code such as W054
        code: Option<String>,
    },
    /// Serve a text editor, by the Language Server Protocol
    #[command(after_help = "Example, as the command that the editor runs:\n  missionc lsp")]
    Lsp(Lsp),
    /// Print a shell's completions for missionc
    #[command(
        after_help = "Example:\n  missionc completions bash > ~/.local/share/bash-completion/completions/missionc"
    )]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args, Default)]
pub struct MissionFile {
    /// A source (.mission) or an image (.mbc)
    #[arg(value_name = "MISSION")]
    pub path: PathBuf,
    #[command(flatten)]
    pub vehicle: VehicleChoice,
}

#[derive(Args, Default)]
pub struct VehicleChoice {
    /// Use this vehicle, or profile file, in place of the mission's own
    #[arg(long = "vehicle", value_name = "VEHICLE")]
    pub chosen: Option<String>,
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
    /// Where to write it, as .geojson, .gpx or .kml
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Level {
    /// missiond does, and tells the autopilot each motor and servo
    Actuators,
    /// The autopilot does, as ArduPilot in GUIDED mode
    Steering,
}

#[derive(Args)]
pub struct Sim {
    #[command(flatten)]
    pub mission: MissionFile,
    /// Take the vehicle and the level from a boat's settings
    #[arg(long, value_name = "boat.toml", conflicts_with = "chosen")]
    pub boat: Option<PathBuf>,
    /// Who holds the heading and the speed [default: the boat's level, or actuators]
    #[arg(long, value_enum, ignore_case = true)]
    pub level: Option<Level>,
    /// Start, weather, sensor noise, faults, and stand-ins for external programs
    #[arg(long, value_name = "FILE.toml")]
    pub scenario: Option<PathBuf>,
    /// The seed of everything random
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Make this many runs, with seeds from --seed on, and sum them up
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=1_000_000), conflicts_with_all = ["trace", "track", "readings"])]
    pub runs: Option<u64>,
    /// Make this many of those runs at a time [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub jobs: Option<u16>,
    /// Write each run's summary, one JSON object a line
    #[arg(long, value_name = "FILE.jsonl")]
    pub each: Option<PathBuf>,
    /// Override a variable's starting value, as in corridor=30
    #[arg(long, value_name = "NAME=VALUE")]
    pub set: Vec<String>,
    /// Stop after this long, as in 90min [default: 24h]
    #[arg(long = "for", value_name = "TIME", value_parser = duration)]
    pub duration: Option<f64>,
    /// Run on for this long after the mission ends, under the supervisor alone
    #[arg(long, value_name = "TIME", value_parser = duration)]
    pub linger: Option<f64>,
    /// Exit with 3 unless the mission finishes with no work left undone
    #[arg(long)]
    pub require_complete: bool,
    /// Print the summary as JSON, in place of the timeline
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub outputs: RunOutputs,
    /// Start the real programs in this folder, in place of stand-ins
    #[cfg(unix)]
    #[arg(long, value_name = "DIR", conflicts_with = "runs")]
    pub run_externals: Option<PathBuf>,
}

/// What a dry run and a replay can both write.
#[derive(Args, Default)]
pub struct RunOutputs {
    /// Write a page to look at, with a chart, a time slider and plots
    #[arg(long, value_name = "FILE.html")]
    pub report: Option<PathBuf>,
    /// Write the chart alone
    #[arg(long, value_name = "FILE.svg")]
    pub chart: Option<PathBuf>,
    /// Write the track, as .csv, .gpx, .geojson or .kml
    #[arg(long, value_name = "FILE")]
    pub track: Option<PathBuf>,
    /// Write what each sensor read, one row a tick
    #[arg(long, value_name = "FILE.csv")]
    pub readings: Option<PathBuf>,
    /// Write every event, one JSON object a line
    #[arg(long, value_name = "FILE.jsonl")]
    pub trace: Option<PathBuf>,
}

#[derive(Args)]
pub struct Boat {
    /// The boat: tcp:HOST:PORT, or serial:PATH:BAUD for a radio
    #[arg(long, value_name = "ADDRESS", env = "MISSIONC_TO")]
    pub to: Address,
    /// The key that the boat has too
    #[arg(long, value_name = "FILE", env = "MISSIONC_KEY")]
    pub key: PathBuf,
}

#[derive(Args)]
pub struct Upload {
    #[command(flatten)]
    pub mission: MissionFile,
    #[command(flatten)]
    pub boat: Boat,
    /// Start it as soon as it is stored
    #[arg(long)]
    pub start: bool,
    /// End a mission that is under way
    #[arg(long)]
    pub replace: bool,
    /// Leave out labels, names and line numbers
    #[arg(long)]
    pub strip: bool,
}

#[derive(Args)]
pub struct Status {
    #[command(flatten)]
    pub boat: Boat,
    /// Print it as JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Logs {
    #[command(flatten)]
    pub boat: Boat,
    /// Where to write it
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// Fetch only the latest run
    #[arg(long)]
    pub latest: bool,
}

#[derive(Args)]
pub struct Replay {
    /// What `missionc logs` wrote, or a file from the boat's own logs folder
    #[arg(value_name = "LOG")]
    pub path: PathBuf,
    /// Print the summary as JSON, in place of the timeline
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub outputs: RunOutputs,
    /// Only read the log, and do not check its decisions
    #[arg(long)]
    pub no_check: bool,
    /// The run that the report, chart, track and readings show [default: the last]
    #[arg(long, value_name = "N")]
    pub run: Option<u64>,
    /// That run's source, for the report to show
    #[arg(long, value_name = "FILE.mission")]
    pub mission: Option<PathBuf>,
    /// The weather of the dry run that is drawn beside it [default: the log's mean wind]
    #[arg(long, value_name = "FILE.toml")]
    pub scenario: Option<PathBuf>,
}

#[derive(Args)]
pub struct Identify {
    /// A boat's log, or a track in CSV
    #[arg(value_name = "LOG")]
    pub path: PathBuf,
    /// The vehicle or profile that has the boat's mass and thrust [default: the log's own]
    #[arg(long, value_name = "VEHICLE")]
    pub vehicle: Option<String>,
    /// Where to write the profile [default: standard output]
    #[arg(short, long, value_name = "PROFILE.toml")]
    pub output: Option<PathBuf>,
}

#[cfg(unix)]
#[derive(Args)]
pub struct Emulate {
    /// The vehicle [default: the mission's]
    #[arg(long, value_name = "VEHICLE", required_unless_present = "mission")]
    pub vehicle: Option<String>,
    /// What the autopilot speaks
    #[arg(long, value_name = "nmea|mavlink", value_parser = protocol)]
    pub protocol: missionc_autopilot::Protocol,
    /// The symbolic link to make, for boat.toml to name as its port
    #[arg(long, value_name = "LINK")]
    pub pty: PathBuf,
    /// Start, weather, sensor noise and faults
    #[arg(long, value_name = "FILE.toml")]
    pub scenario: Option<PathBuf>,
    /// Start where a dry run of this mission would
    #[arg(long, value_name = "MISSION")]
    pub mission: Option<PathBuf>,
    /// The seed of everything random
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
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

#[cfg(unix)]
fn protocol(name: &str) -> Result<missionc_autopilot::Protocol, String> {
    use missionc_autopilot::Protocol::{Mavlink, Nmea};
    let known = [Nmea, Mavlink]
        .into_iter()
        .find(|protocol| protocol.name().eq_ignore_ascii_case(name.trim()));
    known.ok_or_else(|| "choose from nmea, mavlink".to_owned())
}

fn duration(text: &str) -> Result<f64, String> {
    const A_YEAR: f64 = 366.0 * 86_400.0;
    match parse_quantity(text, Dimension::TIME) {
        Ok(seconds) if (0.0..=A_YEAR).contains(&seconds) => Ok(seconds),
        Ok(_) => Err("it must be from 0 to a year".to_owned()),
        Err(error) => Err(format!("{error}; write a time such as 600, 90min or 2h")),
    }
}
