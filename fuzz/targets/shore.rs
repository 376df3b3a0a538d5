//! Fuzzes the shore link.

#![cfg_attr(fuzzing, no_main)]

missionc_fuzz::main!(SHORE);
