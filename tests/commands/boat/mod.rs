//! The real `missiond`, as a user meets it. These tests wait for conditions, and time nothing.

mod config;
mod crashes;
mod harness;
mod ports;
mod programs;
mod records;
mod shore;
mod upgrades;
