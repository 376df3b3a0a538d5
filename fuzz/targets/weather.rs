//! Fuzzes weather files.

#![cfg_attr(fuzzing, no_main)]

missionc_fuzz::main!(WEATHER);
