//! The papers' experiments, run by `missionc sim` from `missions/papers`, beside what was published.
//!
//! `cargo test --test papers -- --nocapture` prints the tables that `docs/vehicles` holds.

mod biwako8;
#[path = "../support/generated_table.rs"]
mod generated_table;
mod huauv;
mod lutra;
mod modboat;
mod runs;
mod table;
