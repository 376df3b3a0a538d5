//! `missionc`: the tool that is used ashore.

mod arguments;
mod commands;
mod failure;
mod files;

mod load;
mod output;
mod overrides;
mod render;
mod replaced;

use std::process::ExitCode;

use arguments::Command;
use missionc_shore::Request;

fn main() -> ExitCode {
    let result = match arguments::parse() {
        Command::New(arguments) => commands::new(&arguments),
        Command::Examples { folder } => commands::examples(&folder),
        Command::Import(arguments) => commands::import(&arguments),
        Command::Edit(arguments) => commands::edit(arguments),
        Command::Fmt(arguments) => commands::fmt(&arguments),
        Command::Lsp(arguments) => commands::lsp(&arguments),
        Command::Completions { shell } => commands::completions(shell),
        Command::Build(arguments) => commands::build(&arguments),
        Command::Check(arguments) => commands::check(&arguments),
        Command::Dis(arguments) => commands::dis(&arguments),
        Command::Sim(arguments) => commands::sim(&arguments),
        Command::Export(arguments) => commands::export(&arguments),
        Command::Keygen { output } => commands::keygen(&output),
        Command::Upload(arguments) => commands::upload(&arguments),
        Command::Start(boat) => commands::order(&boat, &Request::Start),
        Command::Pause(boat) => commands::order(&boat, &Request::Pause),
        Command::Resume(boat) => commands::order(&boat, &Request::Resume),
        Command::Stop(boat) => commands::order(&boat, &Request::Stop),
        Command::Status(arguments) => commands::status(&arguments),
        Command::Logs(arguments) => commands::logs(&arguments),
        Command::Replay(arguments) => commands::replay(&arguments),
        #[cfg(unix)]
        Command::Emulate(arguments) => commands::emulate(&arguments),
        Command::Identify(arguments) => commands::identify(&arguments),
        Command::Vehicles { name } => commands::vehicles(name.as_deref()),
        Command::Explain { code } => commands::explain(code.as_deref()),
    };
    result.map_or_else(|failure| failure.report().into(), |()| ExitCode::SUCCESS)
}
