//! The compiler and the `missionc` binary, as a user meets them.

mod checker;
mod commands;
mod desk;
mod diagnostics;
mod dry_runs;
mod examples;
mod limits;
mod manual;
mod spellings;
