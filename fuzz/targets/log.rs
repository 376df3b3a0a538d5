//! Fuzzes logs.

#![cfg_attr(fuzzing, no_main)]

missionc_fuzz::main!(LOG);
