//! Fuzzes scenarios and profiles.

#![cfg_attr(fuzzing, no_main)]

missionc_fuzz::main!(SETTINGS);
