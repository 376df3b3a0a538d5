//! The real `missiond`, as a user meets it. These tests wait for conditions, and time nothing.

mod config;
mod crashes;
mod harness;
mod levels;
mod ports;
mod programs;
mod records;
mod sensors;
mod shore;
mod simulator_mode;
mod state_folder;
mod upgrades;
mod verdicts;
