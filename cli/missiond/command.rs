//! The command line.

use std::io::Write;
use std::net::SocketAddr;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use missionc_daemon::{Config, ConfigError};
use missionc_externals::{REGISTERS_VARIABLE, ask_register_port};
use missionc_input::typography::printable;

/// Run missions on a boat.
#[derive(Parser)]
#[command(
    name = "missiond",
    version,
    arg_required_else_help = true,
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true,
    after_help = "Exit codes: 0 success; 1 the input was rejected; 2 wrong usage, or a file or a\nport cannot be reached."
)]
struct CommandLine {
    /// The boat's settings
    #[arg(long, value_name = "boat.toml", required = true)]
    config: Option<PathBuf>,
    /// Check the settings, and open no port
    #[arg(long)]
    check: bool,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Read or write a register of the running mission, from a script
    Reg {
        /// The register port
        #[arg(long, global = true, env = REGISTERS_VARIABLE, default_value = "127.0.0.1:7401")]
        port: SocketAddr,
        #[command(subcommand)]
        access: Access,
    },
}

#[derive(Subcommand)]
enum Access {
    /// Print a register, such as g9 or depth
    Get { register: String },
    /// Write a general register, g0 to g63
    Set {
        register: String,
        #[arg(allow_negative_numbers = true)]
        value: String,
    },
}

pub fn run() -> ExitCode {
    let arguments = CommandLine::parse();
    let result = match arguments.command {
        Some(Command::Reg {
            port,
            access: Access::Get { register },
        }) => ask(port, &format!("get {register}")).map(print),
        Some(Command::Reg {
            port,
            access: Access::Set { register, value },
        }) => ask(port, &format!("set {register} {value}")).map(drop),
        None => Config::load(&arguments.config.unwrap_or_default()).and_then(|config| {
            match arguments.check {
                true => {
                    config
                        .warnings()
                        .for_each(|warning| remark("warning", &warning));
                    print(format!("ok: {}", config.summary()));
                    Ok(())
                }
                false => missionc_daemon::run(&config),
            }
        }),
    };
    let (code, lines) = match result {
        Ok(()) => (0, Vec::new()),
        Err(ConfigError::Rejected(lines)) => (1, lines),
        Err(ConfigError::Unreachable(line)) => (2, vec![line]),
    };
    lines.iter().for_each(|line| remark("error", line));
    ExitCode::from(code)
}

fn ask(port: SocketAddr, question: &str) -> Result<String, ConfigError> {
    let answer = ask_register_port(port, question).map_err(|error| {
        ConfigError::cannot(format_args!("reach the register port {port}"), error)
    })?;
    answer.map_err(|reason| ConfigError::Rejected(vec![reason]))
}

// If either stream is closed, there is nobody to tell.
fn print(line: String) {
    _ = writeln!(std::io::stdout(), "{}", printable(&line));
}

fn remark(kind: &str, line: &str) {
    _ = writeln!(std::io::stderr(), "{kind}: {}", printable(line));
}
