//! `missionc`: the tool that is used ashore.

mod arguments;
mod commands;
mod failure;
mod load;
mod output;
mod overrides;
mod render;
mod timeline;

use std::process::ExitCode;

use arguments::Command;

fn main() -> ExitCode {
    let result = match arguments::parse() {
        Command::Build(arguments) => commands::build(&arguments),
        Command::Check(arguments) => commands::check(&arguments),
        Command::Dis(arguments) => commands::dis(&arguments),
        Command::Sim(arguments) => commands::sim(&arguments),
        Command::Export(arguments) => commands::export(&arguments),
        Command::Explain { code } => commands::explain(code.as_deref()),
    };
    result.map_or_else(|failure| failure.report().into(), |()| ExitCode::SUCCESS)
}
