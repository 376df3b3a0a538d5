//! The compiler and the binaries, as a user meets them.

mod architecture;
#[cfg(target_os = "linux")]
mod boat;
mod checker;
mod commands;
mod diagnostics;
mod dry_runs;
mod examples;
mod formats;
mod formatting;
#[path = "../support/generated_table.rs"]
mod generated_table;
mod identify;
mod imports;
mod language_server;
mod levels;
mod limits;
mod manual;
mod outputs;
mod profiles;
mod reference_tables;
mod reports;
mod sensors;
mod spellings;
mod starting;
mod sweeps;
mod verdicts;
mod weather_files;
mod workdir;
